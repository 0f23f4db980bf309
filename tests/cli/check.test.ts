import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CLEAN, configWith, errorPolicy, findingsOf, FIXABLE, inProject, SWALLOWS } from '../support/command.js';
import { runCli, runEslint } from '../support/in-process.js';

const CATCHES_ALL = `declare const log: { error(error: unknown): void };
export function run(work: () => void) {
  try { work(); work(); } catch (error) { log.error(error); }
}
`;
const JSON_FORMAT = ['--format', 'json'];

const check = (sandbox, ...args) => runCli(sandbox.directory, ['check', ...args]);
const found = async (sandbox, ...args) => findingsOf(await check(sandbox, ...JSON_FORMAT, ...args), sandbox.directory);

test('needs nothing but a tsconfig', () =>
  inProject({ 'a.ts': `// eslint-disable-next-line other/rule\n${SWALLOWS}`, 'b.ts': CLEAN }, {}, async (sandbox) => {
    const { status, stdout, stderr } = errorPolicy(sandbox.directory, ['check', '--format', 'json']);
    expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
    expect(JSON.parse(stdout).flatMap(({ messages }) => messages)).toMatchObject([
      { ruleId: 'error-policy/no-swallowed-error', line: 4 },
    ]);
    expect(await runCli(sandbox.directory, ['check', 'b.ts'])).toEqual({ status: 0, stdout: '', stderr: '' });
  }));

test("uses the project's policy", () =>
  inProject(
    {
      'eslint.config.js': configWith({ adapters: ['infra/**'] }),
      'infra/a.ts': SWALLOWS,
      'b.ts': 'export function run() { throw new Error(); }\n',
    },
    {},
    async (sandbox) => {
      expect((await runCli(sandbox.directory, ['check'])).status).toBe(0);
      expect(
        errorPolicy(sandbox.directory, ['check', '--preset', 'strict'], { NO_COLOR: '1', FORCE_COLOR: '1' }).stdout,
      ).toMatch(/b\.ts\n {2}1:25 {2}error .*no-unclassified-throw\n\n✖ 1 problem /);
    },
  ));

describe('agrees with eslint', () => {
  async function expectAgreement(sandbox, args, status, findings) {
    const ours = await check(sandbox, ...JSON_FORMAT, ...args);
    const theirs = await runEslint(sandbox.directory, [...JSON_FORMAT, ...args]);
    expect(findingsOf(ours, sandbox.directory)).toEqual(findings);
    expect(JSON.parse(ours.stdout)).toEqual(JSON.parse(theirs.stdout));
    expect([ours.status, theirs.status]).toEqual([status, status]);
  }

  test('on ignores, and on a config in a folder', () =>
    inProject(
      {
        'eslint.config.js': configWith({}).replace('[errorPolicy', "[{ ignores: ['old/**'] }, errorPolicy"),
        'lenient/eslint.config.js': configWith({ adapters: ['*.ts'] }),
        'a.ts': SWALLOWS,
        'old/b.ts': SWALLOWS,
        'lenient/c.ts': SWALLOWS,
      },
      {},
      async (sandbox) => {
        await expectAgreement(sandbox, [], 1, ['a.ts:3 no-swallowed-error']);
        await expectAgreement(sandbox, ['lenient'], 0, []);
      },
    ));

  test('on warnings, with --quiet and --max-warnings', () =>
    inProject({ 'eslint.config.js': configWith({}), 'a.ts': CATCHES_ALL }, {}, async (sandbox) => {
      await expectAgreement(sandbox, [], 0, ['a.ts:3 no-catch-all']);
      await expectAgreement(sandbox, ['--quiet'], 0, []);
      await expectAgreement(sandbox, ['--quiet', '--max-warnings', '0'], 1, []);
    }));

  test('on suppressions: those that hold, a new finding, and one that is gone', () =>
    inProject({ 'eslint.config.js': configWith({}), 'a.ts': SWALLOWS }, {}, async (sandbox) => {
      expect((await runEslint(sandbox.directory, ['--suppress-all'])).status).toBe(0);
      await expectAgreement(sandbox, [], 0, []);
      sandbox.write({ 'b.ts': SWALLOWS });
      await expectAgreement(sandbox, [], 1, ['b.ts:3 no-swallowed-error']);
      sandbox.write({ 'a.ts': CLEAN, 'b.ts': CLEAN });
      await expectAgreement(sandbox, [], 2, []);
      await expectAgreement(sandbox, ['--pass-on-unpruned-suppressions'], 0, []);
    }));

  test('on a file that only the config knows how to read', () => {
    const processor = `{ files: ['*.txt'], processor: { preprocess: (text) => [text], postprocess: (all) => all.flat() }, plugins: { 'error-policy': errorPolicy }, rules: { 'no-unsafe-finally': 'error' } }`;
    const config = configWith({}).replace('[errorPolicy', `[${processor}, errorPolicy`);
    const files = { 'eslint.config.js': config, 'a.ts': CLEAN, 'b.txt': 'function f() { try {} finally { return; } }' };
    return inProject(files, {}, (sandbox) => expectAgreement(sandbox, [], 1, ['b.txt:1 no-unsafe-finally']));
  });
});

test("leaves out other plugins' rules, and their fixes", () => {
  const config = configWith({}).replace('[errorPolicy', "[{ rules: { 'no-var': 'error' } }, errorPolicy");
  const text = 'export function one() {\n  var n = 1;\n  return n;\n}\n';
  return inProject({ 'eslint.config.js': config, 'a.ts': text }, {}, async (sandbox) => {
    expect((await check(sandbox, '--fix')).status).toBe(0);
    expect(sandbox.read('a.ts')).toBe(text);
    expect((await runEslint(sandbox.directory)).status).toBe(1);
  });
});

describe.each([
  ['with no config', {}],
  ['with a config', { 'eslint.config.js': configWith({}) }],
])('%s', (_name, config) => {
  test('every built-in formatter works, and a machine format is all that is printed', () =>
    inProject({ ...config, 'a.ts': SWALLOWS }, {}, async (sandbox) => {
      const html = await check(sandbox, '--format', 'html');
      const metadata = await check(sandbox, '--format', 'json-with-metadata');
      expect(html.stdout.trim()).toMatch(/^<!DOCTYPE html>[^]*no-swallowed-error[^]*<\/html>$/);
      expect(JSON.parse(metadata.stdout).metadata.rulesMeta['error-policy/no-swallowed-error'].type).toBe('problem');
      expect([html.stderr, metadata.stderr]).toEqual(['', '']);
    }));

  test('--fix writes the fixes, and reports what is left', () =>
    inProject({ ...config, 'a.ts': FIXABLE, 'b.ts': SWALLOWS }, { dependencies: ['neverthrow'] }, async (sandbox) => {
      expect(await found(sandbox, '--fix')).toEqual(['b.ts:3 no-swallowed-error']);
      expect(sandbox.read('a.ts')).toContain('return err(new ItemNotFound(sku));');
    }));
});

test('ends with a count for each rule, and next steps that work', () =>
  inProject(
    { 'eslint.config.js': configWith({}), 'a.ts': FIXABLE, 'b.ts': SWALLOWS, 'c.ts': SWALLOWS, 'd.ts': CATCHES_ALL },
    { dependencies: ['neverthrow'] },
    async (sandbox) => {
      const { stdout, stderr } = await check(sandbox);
      expect(stdout).not.toContain('Findings by rule');
      expect(stderr).toContain(
        'Findings by rule\n  2  error-policy/no-swallowed-error\n  1  error-policy/no-catch-all (warning)\n',
      );
      const steps = [...stderr.matchAll(/^ {2}npx (\S+) (.*)/gm)].map(([, program, args]) => [
        program,
        args.split(' '),
      ]);
      expect(steps.map(([, [first]]) => first)).toEqual(['check', 'explain', '--suppress-all']);
      const run = ([program, args]) => (program === 'eslint' ? runEslint : runCli)(sandbox.directory, args);
      for (const step of steps.toReversed()) expect((await run(step)).status).toBe(0);
    },
  ));

describe('JavaScript', () => {
  const FILES = {
    'a.js': 'export function attempt(run) {\n  try { return run(); } catch { return 0; }\n}\n',
    'b.js': '// @ts-check\nexport function attempt(run) {\n  try { return run(); } catch { return 0; }\n}\n',
  };
  const withJsconfig = (files, checkJs, use) =>
    inProject(
      { ...files, 'jsconfig.json': JSON.stringify({ compilerOptions: { checkJs, types: [] } }) },
      {},
      (sandbox) => {
        fs.rmSync(sandbox.path('tsconfig.json'));
        return use(sandbox);
      },
    );

  test('is linted under a jsconfig with checkJs', () =>
    withJsconfig(FILES, true, async (sandbox) =>
      expect(await found(sandbox)).toEqual(['a.js:2 no-swallowed-error', 'b.js:3 no-swallowed-error']),
    ));

  test('is linted without it only where a file asks to be checked', () =>
    withJsconfig(FILES, false, async (sandbox) => expect(await found(sandbox)).toEqual(['b.js:3 no-swallowed-error'])));

  test('gets the way out where none is checked', () =>
    withJsconfig({ 'a.js': FILES['a.js'] }, false, async (sandbox) =>
      expect(await check(sandbox)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('set "checkJs" to true'),
      }),
    ));
});
