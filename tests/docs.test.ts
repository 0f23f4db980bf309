import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { OVERLAPPING_RULES } from '../src/configs/overlaps.js';
import { rules } from '../src/index.js';
import { APP, asModule } from './support/app.js';
import { repository, Sandbox } from './support/sandbox.js';

const read = (name) => fs.readFileSync(path.join(repository, name), 'utf8');
const namesIn = (folder, suffix) =>
  fs
    .readdirSync(path.join(repository, folder))
    .filter((name) => name.endsWith(suffix) && name !== 'index.ts')
    .map((name) => name.slice(0, -suffix.length))
    .sort();
const RULES = Object.keys(rules).sort();

test('each rule has one name: in the plugin, its source, its test and its page', () => {
  expect(namesIn('src/rules', '.ts')).toEqual(RULES);
  expect(namesIn('tests/rules', '.test.ts')).toEqual(RULES);
  expect(namesIn('docs/rules', '.md')).toEqual(RULES);
  expect(RULES.filter((rule) => !rules[rule].meta.docs.url.endsWith(`/docs/rules/${rule}.md`))).toEqual([]);
});

const examples = RULES.flatMap((rule) =>
  [...read(`docs/rules/${rule}.md`).matchAll(/```ts\n\/\/ (Wrong|Right)\n([^]*?)```/g)].map(
    ([, label, code], index) => ({ rule, label, file: `${rule}-${index}.ts`, text: asModule(code) }),
  ),
);
const sandbox = new Sandbox({ 'app.ts': APP, ...Object.fromEntries(examples.map(({ file, text }) => [file, text])) });
afterAll(() => sandbox.remove());

test.each(RULES)('the examples of %s compile, and only the wrong ones are reported', (rule) => {
  const ruleId = `error-policy/${rule}`;
  const own = examples.filter((example) => example.rule === rule);
  const isReported = ({ file }) =>
    sandbox
      .lint(file, {
        policy: { preset: 'essential' },
        rules: { [ruleId]: ['error', ...(rules[rule].meta.defaultOptions ?? [])] },
      })
      .some((message) => message.ruleId === ruleId);
  expect(own.map(({ label }) => label).join('')).toMatch(/^(WrongRight)+$/);
  expect(sandbox.compilerErrors(own.map(({ file }) => file))).toEqual([]);
  expect(own.map((example) => (isReported(example) ? 'Wrong' : 'Right'))).toEqual(own.map(({ label }) => label));
});

test('every link between the pages leads to a page and a heading', () => {
  const pages = fs
    .readdirSync(path.join(repository, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'));
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md', ...pages.map((name) => `docs/${name}`)].flatMap(
    (page) =>
      [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
        .filter(([, file, anchor]) => {
          const target = file ? path.join(path.dirname(page), file) : page;
          return !fs.existsSync(path.join(repository, target)) || (anchor && !anchorsOf(target).includes(anchor));
        })
        .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test("the changelog starts with the package's version", () => {
  expect(/^## (.*)/m.exec(read('CHANGELOG.md'))[1]).toBe(JSON.parse(read('package.json')).version);
});

test("the README's figures of speed are the benchmark's", () => {
  const figures = /adds \*\*([\d.]+)\*\* in time and \*\*([\d.]+)\*\* in memory/.exec(read('docs/performance.md'));
  expect(/adds ([\d.]+) of the time and ([\d.]+) of the memory/.exec(read('README.md')).slice(1)).toEqual(
    figures.slice(1),
  );
});

test('the table of overlaps names the rules that `withoutOverlaps` acts on', () => {
  const [, table] = read('docs/presets.md').split('| Their rule');
  const named = [...table.matchAll(/^\| (`.*?) \|/gm)].flatMap(([, cell]) => cell.match(/[^`, ]+/g));
  expect([...new Set(named)].sort()).toEqual(OVERLAPPING_RULES.toSorted());
});
