import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { configWith, errorPolicy, eslint, inProject } from '../support/command.js';
import { repository } from '../support/sandbox.js';

const SWALLOWS = 'declare function work(): void;\nexport function run() {\n  try { work(); } catch {}\n}\n';
const CLEAN = 'export const one = 1;\n';

describe('check', () => {
  test('needs nothing but a tsconfig', () =>
    inProject({ 'a.ts': `// eslint-disable-next-line other/rule\n${SWALLOWS}`, 'b.ts': CLEAN }, {}, (sandbox) => {
      const { status, stdout, stderr } = errorPolicy(sandbox.directory, ['check', '--format', 'json']);
      expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
      expect(JSON.parse(stdout).flatMap(({ messages }) => messages)).toMatchObject([
        { ruleId: 'error-policy/no-swallowed-error', line: 4 },
      ]);
      expect(errorPolicy(sandbox.directory, ['check', 'b.ts'])).toEqual({ status: 0, stdout: '', stderr: '' });
    }));

  test("uses the project's policy", () =>
    inProject(
      {
        'eslint.config.js': configWith({ adapters: ['infra/**'] }),
        'infra/a.ts': SWALLOWS,
        'b.ts': 'export function run() { throw new Error(); }\n',
      },
      {},
      (sandbox) => {
        expect(errorPolicy(sandbox.directory, ['check']).status).toBe(0);
        expect(
          errorPolicy(sandbox.directory, ['check', '--preset', 'strict'], { NO_COLOR: '1', FORCE_COLOR: '1' }).stdout,
        ).toMatch(/b\.ts\n {2}1:25 {2}error .*no-unclassified-throw\n\n✖ 1 problem /);
      },
    ));
});

describe('init', () => {
  const FILES = {
    'src/errors.ts': 'export class OrderNotFound extends Error {}\nexport class Wobble extends Error {}\n',
    'src/routes/(shop)/get.ts': `import { OrderNotFound } from '../../errors.js';\nexport function get() { throw new OrderNotFound(); }\n`,
    'src/run.ts': SWALLOWS,
    'vite.config.ts': CLEAN,
    'tsconfig.json': JSON.stringify({ compilerOptions: { strict: true, types: [] }, include: ['src'] }),
  };

  test('writes a policy that loads and lints at once, and never writes over it', () =>
    inProject(FILES, { dependencies: ['neverthrow'] }, (sandbox) => {
      expect(JSON.parse(errorPolicy(sandbox.directory, ['init', '--format', 'json']).stdout)).toEqual({
        file: 'eslint.config.mjs',
        policy: {
          errors: { outcome: ['OrderNotFound'] },
          boundaries: ['src/routes/**'],
          adapters: [],
          result: 'neverthrow',
        },
        unclassified: ['Wobble'],
      });
      const messages = JSON.parse(eslint(sandbox.directory, ['--format=json']).stdout).flatMap(
        (result) => result.messages,
      );
      expect(messages).toMatchObject([{ ruleId: 'error-policy/no-swallowed-error' }]);
      const written = sandbox.read('eslint.config.mjs');
      expect(errorPolicy(sandbox.directory, ['init'])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('has a policy already'),
      });
      expect(sandbox.read('eslint.config.mjs')).toBe(written);
    }));

  test('writes the kinds of statuses and codes, and none that would speak for another error', () => {
    const errors = `export class Problem extends Error { statusCode = 500; }
export class Closed extends Problem { override statusCode = 409; }
export class Loose extends Error { constructor(readonly status: number) { super(); } }
export class AppError extends Error { constructor(readonly code: string) { super(); } }
export function run(n: number) {
  if (n === 1) throw new AppError('NOT_FOUND');
  if (n === 2) throw new AppError('UPSTREAM_TIMEOUT');
  if (n === 3) throw new Loose(404);
}\n`;
    return inProject({ 'errors.ts': errors }, {}, (sandbox) => {
      const kindsOf = () =>
        JSON.parse(errorPolicy(sandbox.directory, ['inventory', '--format', 'json']).stdout).errors.map(
          ({ name, code, kind, source }) => [name, code, kind, source],
        );
      expect(kindsOf()).toEqual([
        ['AppError', 'NOT_FOUND', 'outcome', 'code'],
        ['AppError', 'UPSTREAM_TIMEOUT', 'infrastructure', 'code'],
        ['Closed', null, 'outcome', 'status'],
        ['Loose', null, 'outcome', 'status'],
        ['Problem', null, 'bug', 'status'],
      ]);
      expect(JSON.parse(errorPolicy(sandbox.directory, ['init', '--format', 'json']).stdout).policy.errors).toEqual({
        outcome: ['Closed', { name: 'AppError', code: ['NOT_FOUND'] }],
        infrastructure: [{ name: 'AppError', code: ['UPSTREAM_TIMEOUT'] }],
      });
      expect(sandbox.read('eslint.config.mjs')).toContain('status that each throw gives:\n  //   Loose\n');
      expect(kindsOf().map((entry) => entry.slice(2).join())).toEqual([
        'outcome,policy',
        'infrastructure,policy',
        'outcome,policy',
        'outcome,status',
        'bug,status',
      ]);
    });
  });

  test("writes beside a config that is there, and finds the project's own Result", () => {
    const result = `export type Outcome<T, E> = { ok: true; value: T } | { ok: false; error: E };
export const succeed = <T>(value: T): Outcome<T, never> => ({ ok: true, value });
export const fail = <E>(error: E): Outcome<never, E> => ({ ok: false, error });\n`;
    return inProject(
      { ...FILES, 'eslint.config.js': 'export default [{}];\n', "src/it's.ts": result },
      {},
      (sandbox) => {
        expect(errorPolicy(sandbox.directory, ['init']).stdout).toContain(
          `import policy from './error-policy.config.mjs';`,
        );
        expect(sandbox.read('eslint.config.js')).toBe('export default [{}];\n');
        expect(sandbox.read('error-policy.config.mjs')).toContain(`from: "./src/it's.ts"`);
        expect(eslint(sandbox.directory, ['--config', 'error-policy.config.mjs']).status).toBe(1);
      },
    );
  });
});

describe('inventory', () => {
  const FILES = {
    'shop.ts': `import { err } from 'neverthrow';
export class Order_Not_Found extends Error {}
export class Wobble extends Error {}
export function find() { throw new Order_Not_Found(); }
export const refuse = () => err(new Wobble());
export function quiet() { try { find(); } catch (e) { if (!(e instanceof Order_Not_Found)) throw e; } }
declare function on(event: string, listener: () => void): void;
on('a|b"]<i>', () => { find(); });
`,
  };

  test('gives each class its kind and its places, and each boundary what can escape it', () =>
    inProject(FILES, {}, (sandbox) => {
      expect(JSON.parse(errorPolicy(sandbox.directory, ['inventory', '--format', 'json']).stdout)).toMatchObject({
        errors: [
          {
            name: 'Order_Not_Found',
            kind: 'outcome',
            source: 'name',
            declared: { file: 'shop.ts', line: 2 },
            thrown: [{ line: 4 }],
            returned: [],
            caught: [{ line: 6 }],
          },
          { name: 'Wobble', kind: null, thrown: [], returned: [{ line: 5 }], caught: [] },
        ],
        boundaries: [{ line: 8, escapes: [{ name: 'Order_Not_Found', kind: 'outcome', from: { line: 4 } }] }],
      });
      expect(errorPolicy(sandbox.directory, ['inventory']).stdout).toMatch(
        /Wobble +unclassified[^]*2 error classes, 1 unclassified; 1 boundary\.\n$/,
      );
    }));

  test('names stay text in Markdown and in Mermaid', () =>
    inProject(FILES, {}, (sandbox) => {
      const { stdout } = errorPolicy(sandbox.directory, ['inventory', '--format', 'markdown']);
      expect(stdout).toContain('| Order\\_Not\\_Found | outcome |');
      expect(stdout).toContain('| on a\\|b"\\]&#60;i&#62; |');
      expect(stdout).toContain('b0(["on a#124;b#34;#93;#60;i#62;"])\n  e0 --> b0');
    }));
});

describe('manners', () => {
  test('--help has examples, and --version is the version', () => {
    expect(errorPolicy(repository, ['migrate', '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Examples:\n {2}error-policy migrate/),
    });
    expect(errorPolicy(repository, ['--version']).stdout.trim()).toBe(
      JSON.parse(fs.readFileSync(`${repository}/package.json`)).version,
    );
  });

  test.each([
    ['an unknown option', {}, ['check', '--wrte'], "unknown option '--wrte'"],
    ['an unknown format', {}, ['inventory', '--format', 'xml'], 'Allowed choices are table, json, markdown'],
    ['an unknown formatter', {}, ['check', '--format', 'xml'], 'there is no formatter "xml"'],
    ['a path that matches nothing', {}, ['migrate', 'lib'], '"lib" matches no source file of tsconfig.json'],
    ['a missing --project', {}, ['check', '-p', 'no.json'], 'no.json, which does not exist'],
    ['a broken tsconfig', { 'tsconfig.json': '{ "compilerOptions": ' }, ['check'], 'tsconfig.json cannot be used: '],
    ['a tsconfig that extends nothing', { 'tsconfig.json': '{ "extends": "./base.json" }' }, ['init'], 'base.json'],
    [
      'a reference to nothing',
      { 'tsconfig.json': '{ "files": [], "references": [{ "path": "./gone" }] }' },
      ['check'],
      'gone/tsconfig.json cannot be used',
    ],
    [
      'a tsconfig with no files',
      { 'tsconfig.json': '{ "include": ["gone"] }' },
      ['inventory'],
      'includes no source files',
    ],
    [
      'a wrong policy',
      { 'eslint.config.js': configWith({ infr: true }) },
      ['migrate'],
      'eslint.config.js does not load: policy has an unknown key "infr"',
    ],
  ])('%s gets one sentence and exit code 2', (_name, files, args, sentence) =>
    inProject({ 'a.ts': CLEAN, ...files }, {}, (sandbox) => {
      const { status, stdout, stderr } = errorPolicy(sandbox.directory, args);
      expect({ status, stdout, lines: stderr.trim().split('\n').length }).toEqual({ status: 2, stdout: '', lines: 1 });
      expect(stderr).toContain(sentence);
    }),
  );

  test('so does a folder with no tsconfig', () =>
    inProject({}, {}, (sandbox) => {
      fs.rmSync(sandbox.path('tsconfig.json'));
      expect(errorPolicy(sandbox.directory, ['check'])).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/^error-policy: there is no tsconfig\.json .*\n$/),
      });
    }));
});
