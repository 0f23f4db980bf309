// Runs the packed plugin under the other linters that load ESLint's rules, and beside the plugins whose rules overlap.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { stripVTControlCharacters } from 'node:util';
import { exampleWith } from '../support/manual.js';
import { FINDINGS, fixed } from './project.js';
import { command, COMPILER, install, lint, project, tarball, write } from './support.js';

const BASICS = [tarball, 'eslint@10', 'typescript@~6.0'];
const assertFixed = (cwd) => assert.equal(fs.readFileSync(path.join(cwd, 'orders.ts'), 'utf8'), fixed('./errors.js'));

test('Rslint', () => {
  const host = install('rslint', ...BASICS, '@rslint/core@0.11');
  const cwd = project(host, { 'rslint.config.mjs': exampleWith('// rslint.config.mjs') });
  const findings = command(host, 'rslint', cwd, '--format=jsonline')
    .stdout.trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .map(
      ({ filePath, range: { start }, ruleName }) =>
        `${filePath}:${start.line}:${start.column} ${ruleName.split('/')[1]}`,
    );
  assert.deepEqual(findings.sort(), FINDINGS.toSorted());
  command(host, 'rslint', cwd, '--fix');
  assertFixed(cwd);
});

test('TSSLint', () => {
  // TSSLint 3 needs Node 22. The converter of version 2 has another name.
  const [major, converter] = parseInt(process.versions.node) >= 22 ? [3, 'compat-eslint'] : [2, 'eslint'];
  const host = install(
    'tsslint',
    ...BASICS,
    ...['cli', 'config', converter].map((name) => `@tsslint/${name}@${major}`),
  );
  const config = exampleWith('// tsslint.config.ts').replace('compat-eslint', converter);
  const tsslint = (cwd, ...args) =>
    [
      ...stripVTControlCharacters(
        command(host, 'tsslint', cwd, '--project', 'tsconfig.json', '--force', ...args).stdout,
      ).matchAll(/(\S+:\d+:\d+) - \w+ error-policy\/([\w-]+)/g),
    ].map(([, place, rule]) => `${place} ${rule}`);
  const cwd = project(host, { 'tsslint.config.ts': config });
  assert.deepEqual(tsslint(cwd).sort(), FINDINGS.toSorted());
  tsslint(cwd, '--fix');
  assertFixed(cwd);
  // Version 2 brings its own ESLint, whose types differ.
  if (major === 2) return;
  write(cwd, { 'config.json': { compilerOptions: { ...COMPILER, noEmit: true }, files: ['tsslint.config.ts'] } });
  assert.equal(command(host, 'tsc', cwd, '-p', 'config.json').stdout, '');
});

test("beside SonarJS's and unicorn's presets, `withoutOverlaps` leaves one report of each fault", () => {
  const host = install(
    'plugins',
    ...BASICS,
    '--legacy-peer-deps',
    'eslint-plugin-sonarjs@4',
    'eslint-plugin-unicorn@65',
  );
  const configOf = (wrap) => `import errorPolicy, { withoutOverlaps } from 'eslint-plugin-error-policy';
import sonarjs from 'eslint-plugin-sonarjs';
import unicorn from 'eslint-plugin-unicorn';
export default ${wrap}([errorPolicy.configs.parser, ...errorPolicy.configs.recommended, sonarjs.configs.recommended, unicorn.configs.recommended]);\n`;
  const main = `declare function work(): Promise<void>;
const load = async (url: string) => await fetch(url);
export function start(): void {
  try { load('/'); } catch (error) { throw new Error('failed', { cause: error }); }
}
export async function finish(): Promise<void> {
  try { await work(); await work(); } catch (error) { console.info('done'); }
}\n`;
  const rulesUnder = (wrap) =>
    lint(host, project(host, { 'eslint.config.mjs': configOf(wrap), 'main.ts': main }), 'main.ts')
      .map((finding) => finding.split(' ')[1])
      // This one is about style, and fixes itself.
      .filter((rule) => rule !== 'unicorn/prefer-optional-catch-binding');
  assert.deepEqual(rulesUnder(''), [
    'sonarjs/no-try-promise',
    'no-dead-catch',
    'no-swallowed-error',
    'sonarjs/no-ignored-exceptions',
  ]);
  assert.deepEqual(rulesUnder('withoutOverlaps'), ['no-dead-catch', 'no-swallowed-error']);
});
