import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLEAN, eslint, findingsOf, inProject, SWALLOWS } from '../support/command.js';
import { runCli, runEslint } from '../support/in-process.js';
import { repository } from '../support/sandbox.js';

const FILES = {
  'src/errors.ts': 'export class OrderNotFound extends Error {}\nexport class Wobble extends Error {}\n',
  'src/routes/(shop)/get.ts': `import { OrderNotFound } from '../../errors.js';\nexport function get() { throw new OrderNotFound(); }\n`,
  'src/run.ts': SWALLOWS,
  'vite.config.ts': CLEAN,
  'tsconfig.json': JSON.stringify({ compilerOptions: { strict: true, types: [] }, include: ['src'] }),
};

test('writes a policy that loads and lints at once, and never writes over it', () =>
  inProject(FILES, { dependencies: ['neverthrow'] }, async (sandbox) => {
    expect(JSON.parse((await runCli(sandbox.directory, ['init', '--format', 'json'])).stdout)).toEqual({
      file: 'eslint.config.mjs',
      policy: {
        errors: { outcome: ['OrderNotFound'] },
        boundaries: [],
        adapters: [],
        result: 'neverthrow',
      },
      unclassified: ['Wobble'],
      findings: { 'error-policy/no-swallowed-error': 1, 'error-policy/no-throw-expected': 1 },
      lines: [{ file: 'eslint.config.mjs', line: "errors.outcome: 'OrderNotFound'", removes: 0, adds: 0 }],
    });
    const messages = JSON.parse(eslint(sandbox.directory, ['--format=json']).stdout).flatMap(
      (result) => result.messages,
    );
    expect(messages).toMatchObject([
      { ruleId: 'error-policy/no-throw-expected' },
      { ruleId: 'error-policy/no-swallowed-error' },
    ]);
    const written = sandbox.read('eslint.config.mjs');
    expect(await runCli(sandbox.directory, ['init'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('has a policy already'),
    });
    expect(sandbox.read('eslint.config.mjs')).toBe(written);
  }));

describe('a folder', () => {
  const ROUTE = `export function GET(request: Request): Response {\n  return new Response(request.url);\n}\n`;
  const SERVICE = `export class ItemNotFound extends Error {}\nexport function price() {\n  throw new ItemNotFound();\n}\n`;
  const ADAPTER = `import { err, ok, type Result } from 'neverthrow';
export async function load(url: string): Promise<Result<string, Error>> {
  try { return ok((await fetch(url)).statusText); } catch { return err(new Error('down')); }
}\n`;
  const initIn = (files, ...args) =>
    inProject(
      files,
      { dependencies: ['neverthrow'], compilerOptions: { lib: ['es2022', 'dom'] } },
      async ({ directory }) => ({
        ...(await runCli(directory, ['init', ...args])),
        findings: findingsOf(await runCli(directory, ['check', '--format=json']), directory),
      }),
    );

  test('is a boundary or an adapter only where it holds no ordinary code', async () => {
    const files = {
      'src/routes/(shop)/get.ts': ROUTE,
      'src/routes/get.test.ts': SERVICE,
      'src/routes/paths.ts': CLEAN,
      'src/tea/controllers/get.ts': ROUTE,
      'src/tea/controllers/price.ts': SERVICE,
      'src/jobs/names.ts': CLEAN,
      'src/adapters/load.ts': ADAPTER,
      'src/gateways/run.ts': SWALLOWS,
      // A glob is also tried from each package's folder.
      'src/handlers/get.ts': ROUTE,
      'other/package.json': '{ "type": "module" }',
      'other/src/handlers/price.ts': SERVICE,
    };
    const { stdout, findings } = await initIn(files, '--format=json');
    expect(JSON.parse(stdout).policy).toMatchObject({ boundaries: ['src/routes/**'], adapters: ['src/adapters/**'] });
    expect(findings).toEqual([
      'other/src/handlers/price.ts:3 no-throw-expected',
      'src/gateways/run.ts:3 no-swallowed-error',
      'src/tea/controllers/price.ts:3 no-throw-expected',
    ]);
    expect(JSON.parse(stdout).findings).toEqual({
      'error-policy/no-throw-expected': 2,
      'error-policy/no-swallowed-error': 1,
    });
  });

  test('that is written is listed with the findings that it takes away', async () => {
    const hiding = ADAPTER.replace("err(new Error('down'))", "ok('')");
    const { stdout } = await initIn({ 'src/adapters/load.ts': hiding, 'src/price.ts': SERVICE });
    expect(stdout.slice(stdout.indexOf('Findings by rule'))).toBe(`Findings by rule, under this policy
  1  error-policy/no-throw-expected

Findings that each line of the policy takes away
  1  adapters: 'src/adapters/**'
  0  every other kind, boundary and adapter (1 line)
`);
  });
});

test('names the rules of the config that report the same faults', () =>
  inProject(
    {
      'a.ts': CLEAN,
      'eslint.config.js': `export default [{ rules: { 'no-empty': 'error', 'default-case': 'off' } }];\n`,
    },
    {},
    async ({ directory }) => {
      expect((await runCli(directory, ['init'])).stdout).toMatch(/`no-empty` there reports .*`withoutOverlaps/);
    },
  ));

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
  return inProject({ 'errors.ts': errors }, {}, async (sandbox) => {
    const kindsOf = async () =>
      JSON.parse((await runCli(sandbox.directory, ['inventory', '--format', 'json'])).stdout).errors.map(
        ({ name, code, kind, source }) => [name, code, kind, source],
      );
    expect(await kindsOf()).toEqual([
      ['AppError', 'NOT_FOUND', 'outcome', 'code'],
      ['AppError', 'UPSTREAM_TIMEOUT', 'infrastructure', 'code'],
      ['Closed', null, 'outcome', 'status'],
      ['Loose', null, 'outcome', 'status'],
      ['Problem', null, 'bug', 'status'],
    ]);
    expect(JSON.parse((await runCli(sandbox.directory, ['init', '--format', 'json'])).stdout).policy.errors).toEqual({
      outcome: ['Closed', { name: 'AppError', code: ['NOT_FOUND'] }],
      infrastructure: [{ name: 'AppError', code: ['UPSTREAM_TIMEOUT'] }],
    });
    expect(sandbox.read('eslint.config.mjs')).toContain('status that each throw gives:\n  //   Loose\n');
    expect((await kindsOf()).map((entry) => entry.slice(2).join())).toEqual([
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
    async (sandbox) => {
      expect((await runCli(sandbox.directory, ['init'])).stdout).toContain(
        `import policy from './error-policy.config.mjs';`,
      );
      expect(sandbox.read('eslint.config.js')).toBe('export default [{}];\n');
      expect(sandbox.read('error-policy.config.mjs')).toContain(`from: "./src/it's.ts"`);
      expect((await runEslint(sandbox.directory, ['--config', 'error-policy.config.mjs'])).status).toBe(1);
    },
  );
});

test.each([
  ['8.57.0', '4.9.5', 'eslint@10 typescript@~6.0'],
  ['9.22.0', '7.0.2', 'typescript@~6.0 @typescript/native@npm:typescript@7'],
])('beside ESLint %s and TypeScript %s, it says what to install', (eslintVersion, typescriptVersion, packages) =>
  inProject({ 'a.ts': CLEAN }, {}, async (sandbox) => {
    for (const [name, version] of Object.entries({ eslint: eslintVersion, typescript: typescriptVersion })) {
      fs.unlinkSync(sandbox.path(`node_modules/${name}`));
      sandbox.write({ [`node_modules/${name}/package.json`]: JSON.stringify({ version }) });
    }
    expect((await runCli(sandbox.directory, ['init'])).stdout).toContain(`npm install -D ${packages}\n`);
  }),
);

test('never tells anyone to install the plugin by its name, which is not on the registry', () =>
  inProject({ 'a.ts': CLEAN }, {}, async (sandbox) => {
    fs.unlinkSync(sandbox.path('node_modules/eslint-plugin-error-policy'));
    const { stdout } = await runCli(sandbox.directory, ['init']);
    expect(stdout).toContain('from the git URL or the tarball');
    expect(stdout).not.toContain('npm install');
  }));

describe('its advice, followed to the letter, lints', () => {
  const TYPED = `{ files: ['src/**/*.ts'], languageOptions: { parser, parserOptions: { project: './tsconfig.json' } } }`;
  const options = { dependencies: ['@typescript-eslint/parser'] };
  const tsconfig = (compilerOptions, include = ['src']) =>
    JSON.stringify({
      compilerOptions: { strict: true, types: [], skipLibCheck: true, noEmit: true, ...compilerOptions },
      include,
    });
  const SOURCES = { 'tsconfig.json': tsconfig(), 'src/run.ts': SWALLOWS };

  /** Runs `init`, and edits each config as it says. */
  async function follow(sandbox) {
    const { stdout, stderr } = await runCli(sandbox.directory, ['init']);
    expect(stderr).toBe('');
    for (const [, host, line] of stdout.matchAll(/^(\S+) is left as it is.*\n {2}(.*)/gm))
      sandbox.write({ [host]: `${line}\n${sandbox.read(host).replace(/\];\n$/, ', ...policy];\n')}` });
  }
  const lint = async (sandbox, folder = '.') =>
    findingsOf(await runEslint(sandbox.path(folder), ['--format=json']), sandbox.directory);

  test.each([
    [
      'beside `parserOptions.project`',
      'eslint.config.mjs',
      `import parser from '@typescript-eslint/parser';\nexport default [${TYPED}];\n`,
    ],
    [
      'in a .cjs config',
      'eslint.config.cjs',
      `const parser = require('@typescript-eslint/parser');\nmodule.exports = [${TYPED}];\n`,
    ],
    ['beside a config with no types', 'eslint.config.js', 'export default [{}];\n'],
  ])('%s', (_name, host, text) =>
    inProject({ ...SOURCES, [host]: text, 'scripts/stray.ts': CLEAN }, options, async (sandbox) => {
      await follow(sandbox);
      expect(await lint(sandbox)).toEqual(['src/run.ts:3 no-swallowed-error']);
    }),
  );

  test('in a .ts config, which still compiles', () =>
    inProject(
      {
        ...SOURCES,
        'tsconfig.json': tsconfig({ module: 'nodenext' }, ['src', '*.ts']),
        'eslint.config.ts': 'export default [{}];\n',
      },
      { dependencies: ['jiti'] },
      async (sandbox) => {
        await follow(sandbox);
        expect(await lint(sandbox)).toEqual(['src/run.ts:3 no-swallowed-error']);
        const tsc = path.join(repository, 'node_modules/typescript/bin/tsc');
        expect(spawnSync(process.execPath, [tsc], { cwd: sandbox.directory, encoding: 'utf8' }).stdout).toBe('');
      },
    ));

  test("where comments name another linter's rules", () => {
    const files = {
      ...SOURCES,
      'src/a.ts': `/* eslint-disable react/no-danger,
  @next/next/no-img-element -- they are ours, too/so */
// eslint-disable-next-line @typescript-eslint/no-explicit-any, no-console\r\n${CLEAN}`,
      'tool.js': `${CLEAN.trim()} // eslint-disable-line n/no-sync\n`,
    };
    return inProject(files, {}, async (sandbox) => {
      await follow(sandbox);
      expect(await lint(sandbox)).toEqual(['src/run.ts:3 no-swallowed-error']);
    });
  });

  test('with checkJs', () =>
    inProject(
      {
        'tsconfig.json': tsconfig({ checkJs: true }),
        'src/a.js': 'export function attempt(run) {\n  try { run(); } catch {}\n}\n',
      },
      {},
      async (sandbox) => {
        await follow(sandbox);
        expect(await lint(sandbox)).toEqual(['src/a.js:2 no-swallowed-error']);
      },
    ));

  test('in a workspace, where one package has a config of its own', () => {
    const member = (name) => ({
      [`packages/${name}/package.json`]: JSON.stringify({ name, type: 'module' }),
      [`packages/${name}/tsconfig.json`]: tsconfig(),
      [`packages/${name}/src/run.ts`]: SWALLOWS,
    });
    const files = { ...member('a'), ...member('b'), 'packages/b/eslint.config.js': 'export default [{}];\n' };
    return inProject(files, { manifest: { workspaces: ['packages/*'] } }, async (sandbox) => {
      fs.rmSync(sandbox.path('tsconfig.json'));
      await follow(sandbox);
      const findings = ['a', 'b'].map((name) => `packages/${name}/src/run.ts:3 no-swallowed-error`);
      expect(await lint(sandbox)).toEqual(findings);
      expect(await lint(sandbox, 'packages/b')).toEqual(findings.slice(1));
    });
  });
});
