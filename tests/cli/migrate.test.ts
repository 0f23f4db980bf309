import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { copyExample, original } from '../../scripts/example-copy.mjs';
import { configWith, inProject } from '../support/command.js';
import { gitIn } from '../support/git.js';
import { runCli } from '../support/in-process.js';
import { inSandbox } from '../support/sandbox.js';

const thrower = (name, error) =>
  `export class ${error} extends Error {}\nexport function ${name}(id: number): number {\n  if (id === 0) throw new ${error}();\n  return id;\n}\nexport const first = ${name}(1);\n`;
const FILES = { 'src/a.ts': thrower('findA', 'ANotFound'), 'src/b/b.ts': thrower('findB', 'BNotFound') };
const changedBy = async (sandbox, ...args) =>
  JSON.parse((await runCli(sandbox.directory, ['migrate', '--format', 'json', ...args])).stdout)
    .files.map(({ file }) => file)
    .filter((file) => file !== 'src/result.ts');

test('by default it prints a diff and what it left, and changes nothing', () =>
  inProject(
    { ...FILES, 'src/c.ts': `import { findB } from './b/b.js';\nexport const all = [1].map(findB);\n` },
    {},
    async (sandbox) => {
      const { status, stdout, stderr } = await runCli(sandbox.directory, ['migrate']);
      expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      expect(stdout).toContain('--- a/src/a.ts\n+++ b/src/a.ts\n');
      expect(stdout).toContain('src/b/b.ts:3  BNotFound in findB: `findB` is used as a value, in src/c.ts:2.');
      expect(sandbox.read('src/a.ts')).toBe(FILES['src/a.ts']);
    },
  ));

test('paths, --error and --function pick a slice', () =>
  inProject(FILES, {}, async (sandbox) => {
    expect(await changedBy(sandbox, 'src/b')).toEqual(['src/b/b.ts']);
    expect(await changedBy(sandbox, '--error', 'ANotFound')).toEqual(['src/a.ts']);
    expect(await changedBy(sandbox, '--function', 'findB')).toEqual(['src/b/b.ts']);
    expect(await runCli(sandbox.directory, ['migrate', '--error', 'ANotFond'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean "ANotFound"?'),
    });
  }));

test("--write follows the project's policy and its Prettier, and keeps a byte-order mark and CRLF", () => {
  const files = {
    'eslint.config.js': configWith({ errors: { outcome: ['Wobble'] }, result: 'neverthrow' }),
    '.prettierrc': '{ "semi": false, "endOfLine": "crlf" }',
    'a.ts': `\uFEFF${thrower('findA', 'Wobble').replaceAll(';', '').replaceAll('\n', '\r\n')}`,
    'untidy.ts': thrower('findB', 'BNotFound'),
  };
  return inProject(files, { dependencies: ['prettier'] }, async (sandbox) => {
    expect((await runCli(sandbox.directory, ['migrate', '--write'])).stdout).toContain(
      'Converted 2 throws in 3 files; 0 left.',
    );
    expect(sandbox.read('a.ts')).toMatch(
      /^\uFEFFimport \{ err, ok, type Result \} from "neverthrow"\r\n[^]*return err\(new Wobble\(\)\)\r\n/,
    );
    // It was not formatted before, and its other lines are not the migration's business.
    expect(sandbox.read('untidy.ts')).toContain('return ok(id);');
    expect(fs.readdirSync(sandbox.directory).filter((name) => name.includes('error-policy'))).toEqual([]);
  });
});

test.each([
  ['.prettierignore', { '.prettierignore': 'a.ts' }, {}, false],
  ['.gitignore', { '.gitignore': 'a.ts' }, {}, false],
  ['the file that its script names', { skipped: 'a.ts' }, { format: 'prettier -w . --ignore-path skipped' }, false],
  ['no other, if its script names one', { '.gitignore': 'a.ts' }, { format: 'prettier -w . --ignore-path no' }, true],
])("the project's Prettier skips what is in %s", (_name, ignoreFiles, scripts, isFormatted) => {
  const files = {
    ...ignoreFiles,
    '.prettierrc': '{ "semi": false }',
    'a.ts': thrower('findA', 'ANotFound').replaceAll(';', ''),
  };
  return inProject(files, { dependencies: ['prettier', 'neverthrow'], manifest: { scripts } }, async (sandbox) => {
    await runCli(sandbox.directory, ['migrate', '--write']);
    expect(sandbox.read('a.ts')).toContain(isFormatted ? '"neverthrow"' : "'neverthrow'");
  });
});

test('a caller in another project of the solution is converted too', () => {
  const project = (references) =>
    JSON.stringify({
      compilerOptions: { composite: true, strict: true, module: 'nodenext', types: [], lib: ['es2022'] },
      references,
    });
  const files = {
    'tsconfig.json': JSON.stringify({ files: [], references: [{ path: './core' }, { path: './app' }] }),
    'core/tsconfig.json': project([]),
    'core/a.ts': FILES['src/a.ts'],
    'core/b.ts': FILES['src/b/b.ts'],
    'app/tsconfig.json': project([{ path: '../core' }]),
    'app/main.ts': `import { findA } from '../core/a.js';\nexport const one = findA(1);\n`,
  };
  return inProject(files, {}, async (sandbox) => {
    const { files: changed, left } = JSON.parse((await runCli(sandbox.directory, ['migrate', '--format=json'])).stdout);
    expect(changed.map(({ file }) => file)).toEqual(['app/main.ts', 'core/a.ts', 'core/b.ts', 'core/result.ts']);
    expect(left).toEqual([]);
  });
});

test('a file that is not UTF-8 is left as it is', () => {
  const bytes = Buffer.from(`// caf\xE9\n${FILES['src/a.ts']}`, 'latin1');
  return inProject({ 'a.ts': bytes }, {}, async (sandbox) => {
    expect((await runCli(sandbox.directory, ['migrate', '--write'])).stdout).toContain('is not saved as UTF-8');
    expect(fs.readFileSync(sandbox.path('a.ts'))).toEqual(bytes);
  });
});

test('the summary tells real checks from rethrows, and groups what is left, the largest first', () => {
  const files = {
    ...FILES,
    'src/check.ts': `import { ANotFound, findA } from './a.js';
export function has(id: number) {
  try { return findA(id) > 0; } catch (e) { if (e instanceof ANotFound) return false; throw e; }
}\n`,
    'src/stay.ts': `class NameNotFound extends Error {}
export class Name { constructor(text: string) { if (!text) throw new NameNotFound(); } }
export function unused(n: number) { if (n) throw new NameNotFound(); if (!n) throw new NameNotFound(); }\n`,
  };
  return inProject(files, {}, async (sandbox) => {
    const { stdout } = await runCli(sandbox.directory, ['migrate']);
    expect(stdout).toContain('End in an answer\n  src/a.ts:3  ANotFound in findA\n');
    expect(stdout).toMatch(
      /Left as throws \(2\): Nothing .* calls it[^]*Way out: [^]*Left as throws \(1\): Its signature/,
    );
    expect(stdout).toContain('1 failure ends in an answer; 0 are translated at a route; 1 is thrown again below one.');
    expect(
      JSON.parse((await runCli(sandbox.directory, ['migrate', '--only-checked', '--format=json'])).stdout),
    ).toMatchObject({
      converted: [{ function: 'findA', checked: true }],
      left: [{ function: 'findB', obstacle: 'only-rethrown' }, { obstacle: 'fixed-signature' }, {}, {}],
      obstacles: [{ id: 'no-caller', count: 2 }, { count: 1 }, { count: 1 }],
    });
  });
});

test('it warns of uncommitted edits in the files that it changes', () =>
  inProject({ ...FILES, 'src/other.ts': 'export {};\n' }, {}, async (sandbox) => {
    const git = (...args) => gitIn(sandbox.directory, ...args);
    for (const args of [['init'], ['add', 'src'], ['commit', '--no-gpg-sign', '-m', 'start']]) git(...args);
    sandbox.write({ 'src/other.ts': 'export const edited = 1;\n' });
    expect((await runCli(sandbox.directory, ['migrate'])).stderr).toBe('');
    sandbox.write({ 'src/a.ts': `${FILES['src/a.ts']}// edited\n` });
    expect(await runCli(sandbox.directory, ['migrate', '--write'])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('uncommitted edits in src/a.ts, and'),
    });
  }));

test('--result-module chooses the path, and is never written over', () =>
  inProject(FILES, {}, async (sandbox) => {
    const run = (given) => runCli(sandbox.directory, ['migrate', '--write', '--result-module', given]);
    expect(await run('src/a.ts')).toMatchObject({ status: 2, stderr: expect.stringContaining('never written over') });
    expect(await run('src/outcome')).toMatchObject({ status: 2, stderr: expect.stringContaining('is no source file') });
    expect(await run('../result.ts')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('outside the project'),
    });
    expect((await run('src/support/outcome.ts')).stdout).toContain('Created src/support/outcome.ts');
    expect(sandbox.read('src/b/b.ts')).toContain("from '../support/outcome.js';");
    expect((await run('src/support/outcome.ts')).stdout).toContain('Converted 0 throws');
  }));

describe('the example service', () => {
  const SCENARIO = `import { postOrder } from './src/http/routes.js';
import { Orders } from './src/orders.js';
import { Stock } from './src/stock.js';
export async function main() {
  const stock = new Stock(new Map([['tea', { cents: 400, left: 3 }]]));
  const orders = new Orders(stock, async (text) => console.log('mail', text));
  const post = async (order: object) => {
    const response = await postOrder(orders, new Request('http://shop/orders', { method: 'POST', body: JSON.stringify({ sku: 'tea', quantity: 1, card: '4241', ...order }) }));
    console.log(response.status, await response.text());
  };
  for (const order of [{}, { coupon: 'SAVE25' }, { coupon: 'SAVE99' }, { quantity: 5 }, { sku: 'oil' }]) await post(order);
  stock.isOnline = false;
  await post({});
}\n`;

  function behaviourOf(folder) {
    const names = fs.readdirSync(path.join(folder, 'src'), { recursive: true }).filter((name) => name.endsWith('.ts'));
    const sources = Object.fromEntries(
      names.map((name) => [`src/${name}`, fs.readFileSync(path.join(folder, 'src', name), 'utf8')]),
    );
    return inSandbox({ ...sources, 'main.ts': SCENARIO }, {}, async (sandbox) => [
      ...sandbox.compilerErrors(),
      ...(await sandbox.run()),
    ]);
  }

  const mail = 'mail You ordered 1 of tea.';
  const EXPECTED = [
    ...[400, 300, 400].flatMap((total) => [mail, `201 {"total":${total}}`]),
    '409 {"left":0}',
    '404 {"error":"No product oil"}',
    '500 {"error":"Error: connect ECONNREFUSED db.internal:5432"}',
  ];

  test('behaves the same before and after it is migrated', async () => {
    const copy = copyExample();
    try {
      expect((await runCli(copy, ['migrate', '--write'])).stdout).toContain('Converted 3 throws in 5 files; 0 left.');
      expect(await behaviourOf(original)).toEqual(EXPECTED);
      expect(await behaviourOf(copy)).toEqual(EXPECTED);
    } finally {
      fs.rmSync(copy, { recursive: true });
    }
  });
});
