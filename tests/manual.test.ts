// Each example of the manual is run. Those of the rules' pages are in docs.test.ts.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { copyExample } from '../scripts/example-copy.mjs';
import { rules } from '../src/index.js';
import { findingsOf, inProject, SWALLOWS } from './support/command.js';
import { gitIn } from './support/git.js';
import { runCli, runEslint } from './support/in-process.js';
import { asConfigFile, EXAMPLES, exampleWith } from './support/manual.js';
import { applyFix, repository } from './support/sandbox.js';

/** The examples that need packages which only another suite installs: a part of each, and the file that runs it. */
const RUN_ELSEWHERE = {
  'prisma.user.findFirstOrThrow({': 'tests/frameworks/services.test.ts',
  'If `prisma.user': 'tests/frameworks/services.test.ts',
  '// rslint.config.mjs': 'tests/hosts/linters.js',
  '// tsslint.config.ts': 'tests/hosts/linters.js',
  'import vue from': 'tests/hosts/run.js',
};

const examples = EXAMPLES.filter(({ code }) => !Object.keys(RUN_ELSEWHERE).some((part) => code.includes(part)));
const inLanguage = (wanted) => examples.filter(({ language }) => language === wanted);

test('no example is left out', () => {
  expect([...new Set(examples.map(({ language }) => language))].sort().join()).toBe('diff,js,json,sh,text,yaml');
  for (const [part, file] of Object.entries(RUN_ELSEWHERE))
    expect(fs.readFileSync(path.join(repository, file), 'utf8')).toContain(`exampleWith('${part}')`);
});

function compilerErrors(fileNames, options) {
  const common = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, skipLibCheck: true };
  const program = ts.createProgram(fileNames, { ...common, types: [], noEmit: true, ...options });
  return ts.getPreEmitDiagnostics(program).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
}

async function inExample(use) {
  const copy = copyExample();
  try {
    await use(copy);
    const sources = ts.sys.readDirectory(path.join(copy, 'src'), ['.ts']);
    expect(compilerErrors(sources)).toEqual([]);
  } finally {
    fs.rmSync(copy, { recursive: true });
  }
}

test('each config compiles, and lints', () => {
  const configs = inLanguage('js').map(({ code }, index) => [`config${index}.mjs`, asConfigFile(code)]);
  const files = { ...Object.fromEntries(configs), 'a.ts': SWALLOWS };
  return inProject(files, { dependencies: ['@eslint/js', 'typescript-eslint'] }, async (sandbox) => {
    const paths = configs.map(([name]) => sandbox.path(name));
    expect(compilerErrors(paths, { allowJs: true, checkJs: true })).toEqual([]);
    for (const config of paths) {
      const linted = await runEslint(sandbox.directory, ['--config', config, '--format=json', 'a.ts']);
      expect(findingsOf(linted, sandbox.directory)).toEqual(['a.ts:3 no-swallowed-error']);
    }
  });
});

test("the editor's setting names rules that exist", () => {
  const [patterns] = inLanguage('json').flatMap(({ code }) => Object.values(JSON.parse(code)));
  expect(patterns.filter((pattern) => !(pattern.replace('!error-policy/', '') in rules))).toEqual(['*']);
});

test('each command prints what is shown', () =>
  inExample(async (copy) => {
    for (const { code } of inLanguage('text')) {
      const [, args, shown] = /^\$ npx error-policy (.*)\n([^]*)/.exec(code);
      expect((await runCli(copy, args.split(' '))).stdout).toBe(shown);
    }
  }));

/** A diff's text before and after. */
function sidesOf(diff) {
  const without = (sign) => diff.replace(new RegExp(`^\\${sign}.*\\n`, 'gm'), '').replace(/^./gm, '');
  return { before: without('+'), after: without('-') };
}

const sourcesIn = (copy) =>
  ts.sys
    .readDirectory(path.join(copy, 'src'), ['.ts'])
    .map((file) => fs.readFileSync(file, 'utf8'))
    .join('');

/** Checks that a page's diffs are what some work does to the example. */
async function expectDiffsOf(page, copy, work) {
  const diffs = inLanguage('diff').filter((diff) => diff.page === page);
  const original = sourcesIn(copy);
  await work();
  for (const { before, after } of diffs.map(({ code }) => sidesOf(code))) {
    expect(original).toContain(before);
    expect(sourcesIn(copy)).toContain(after);
  }
}

test('only the README and the guide have diffs', () => {
  expect([...new Set(inLanguage('diff').map(({ page }) => page))]).toEqual(['README.md', 'docs/guide.md']);
});

test("the README's diff is the quick fix of that throw", () =>
  inExample((copy) =>
    expectDiffsOf('README.md', copy, async () => {
      const file = path.join(copy, 'src/catalogue.ts');
      const lint = async () => JSON.parse((await runEslint(copy, ['--format=json', file])).stdout)[0].messages;
      const [{ suggestions }] = await lint();
      const { fix } = suggestions.find(({ messageId }) => messageId === 'split');
      fs.writeFileSync(file, applyFix(fs.readFileSync(file, 'utf8'), fix));
      expect(await lint()).toEqual([]);
    }),
  ));

test('the guide, followed to the letter, ends in a green CI and a migrated route', () =>
  inExample(async (copy) => {
    const git = (...args) => gitIn(copy, ...args);
    const run = (command) =>
      runCli(copy, command.replace('npx error-policy ', '').replaceAll('"', '').trim().split(' '));
    const { steps } = parse(exampleWith('on: pull_request')).jobs['error-policy'];
    const runCi = () => run(steps.at(-1).run.replace('$GITHUB_BASE_REF', 'main'));
    const [look, init, preview, write, ...others] = inLanguage('sh')
      .filter(({ page }) => page === 'docs/guide.md')
      .map(({ code }) => code);
    expect(others).toEqual([]);
    fs.rmSync(path.join(copy, 'eslint.config.js'));
    fs.writeFileSync(path.join(copy, '.gitignore'), 'node_modules\n');
    git('init', '--quiet');
    git('add', '.');
    git('commit', '--quiet', '--message', 'Start');
    git('update-ref', 'refs/remotes/origin/main', 'HEAD');

    expect((await run(look)).stdout).toContain('error-policy/');
    expect((await run(init)).stdout).toContain('Findings by rule');
    expect(await runCi()).toMatchObject({ status: 0, stdout: '' });
    expect((await run(preview)).stdout).toMatch(/--route postOrder\n$/);
    await expectDiffsOf('docs/guide.md', copy, () => run(write));
    expect(await runCi()).toMatchObject({ status: 0, stdout: '' });

    fs.writeFileSync(path.join(copy, 'src/new.ts'), SWALLOWS);
    expect(await runCi()).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^::error file=src\/new.ts,line=3,/),
    });
  }));
