import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeAllOrNone } from '../../src/cli/migrate/write-files.js';
import { copyExample, original } from '../../scripts/example-copy.mjs';
import { configWith, errorPolicy, inProject } from '../support/command.js';
import { inSandbox } from '../support/sandbox.js';

const thrower = (name, error) =>
  `export class ${error} extends Error {}\nexport function ${name}(id: number): number {\n  if (id === 0) throw new ${error}();\n  return id;\n}\nexport const first = ${name}(1);\n`;
const FILES = { 'src/a.ts': thrower('findA', 'ANotFound'), 'src/b/b.ts': thrower('findB', 'BNotFound') };
const changedBy = (sandbox, ...args) =>
  JSON.parse(errorPolicy(sandbox.directory, ['migrate', '--format', 'json', ...args]).stdout).files.map(
    ({ file }) => file,
  );

test('by default it prints a diff and what it left, and changes nothing', () =>
  inProject(
    { ...FILES, 'src/c.ts': `import { findB } from './b/b.js';\nexport const all = [1].map(findB);\n` },
    {},
    (sandbox) => {
      const { status, stdout, stderr } = errorPolicy(sandbox.directory, ['migrate']);
      expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      expect(stdout).toContain('--- a/src/a.ts\n+++ b/src/a.ts\n');
      expect(stdout).toContain('src/b/b.ts:3  BNotFound in findB: `findB` is used as a value, in src/c.ts:2.');
      expect(sandbox.read('src/a.ts')).toBe(FILES['src/a.ts']);
    },
  ));

test('paths, --error and --function pick a slice', () =>
  inProject(FILES, {}, (sandbox) => {
    expect(changedBy(sandbox, 'src/b')).toEqual(['src/b/b.ts']);
    expect(changedBy(sandbox, '--error', 'ANotFound')).toEqual(['src/a.ts']);
    expect(changedBy(sandbox, '--function', 'findB')).toEqual(['src/b/b.ts']);
    expect(errorPolicy(sandbox.directory, ['migrate', '--error', 'ANotFond'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean "ANotFound"?'),
    });
  }));

test("--write follows the project's policy and its Prettier, and keeps a byte-order mark and CRLF", () => {
  const files = {
    'eslint.config.js': configWith({ errors: { outcome: ['Wobble'] }, result: 'neverthrow' }),
    '.prettierrc': '{ "semi": false, "endOfLine": "crlf" }',
    'a.ts': `\uFEFF${thrower('findA', 'Wobble').replaceAll('\n', '\r\n')}`,
  };
  return inProject(files, { dependencies: ['prettier'] }, (sandbox) => {
    expect(errorPolicy(sandbox.directory, ['migrate', '--write']).stdout).toContain(
      'Converted 1 throw in 1 file; 0 left.',
    );
    expect(sandbox.read('a.ts')).toMatch(
      /^\uFEFFimport \{ err, ok, type Result \} from "neverthrow"\r\n[^]*return err\(new Wobble\(\)\)\r\n/,
    );
    expect(fs.readdirSync(sandbox.directory).filter((name) => name.includes('error-policy'))).toEqual([]);
  });
});

test('a caller in another project of the solution stops a conversion', () => {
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
  return inProject(files, {}, (sandbox) => {
    const { files: changed, left } = JSON.parse(errorPolicy(sandbox.directory, ['migrate', '--format=json']).stdout);
    expect(changed).toMatchObject([{ file: 'core/b.ts' }]);
    expect(left).toMatchObject([
      { file: 'core/a.ts', line: 3, reason: expect.stringMatching(/^app\/main.ts:2 may not be changed/) },
    ]);
  });
});

test('a file that is not UTF-8 is left as it is', () => {
  const bytes = Buffer.from(`// caf\xE9\n${FILES['src/a.ts']}`, 'latin1');
  return inProject({ 'a.ts': bytes }, {}, (sandbox) => {
    expect(errorPolicy(sandbox.directory, ['migrate', '--write']).stdout).toContain('is not UTF-8');
    expect(fs.readFileSync(sandbox.path('a.ts'))).toEqual(bytes);
  });
});

describe('all files are written, or none', () => {
  test.each([
    ['changed while the migration ran', (file) => fs.writeFileSync(file, 'edited')],
    ['is read-only', (file) => fs.chmodSync(file, 0o444)],
    ['no such file', (file) => fs.rmSync(file)],
  ])('%s', (problem, disturb) =>
    inSandbox({ 'a.txt': 'old', 'b.txt': 'old' }, {}, (sandbox) => {
      disturb(sandbox.path('b.txt'));
      const before = fs.readdirSync(sandbox.directory);
      const changes = ['a.txt', 'b.txt'].map((name) => ({ fileName: sandbox.path(name), before: 'old', after: 'new' }));
      expect(() => writeAllOrNone(changes)).toThrow(new RegExp(`no file was changed, because .*${problem}`));
      expect(sandbox.read('a.txt')).toBe('old');
      expect(fs.readdirSync(sandbox.directory)).toEqual(before);
    }),
  );
});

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
      expect(errorPolicy(copy, ['migrate', '--write']).stdout).toContain('Converted 3 throws in 4 files; 0 left.');
      expect(await behaviourOf(original)).toEqual(EXPECTED);
      expect(await behaviourOf(copy)).toEqual(EXPECTED);
    } finally {
      fs.rmSync(copy, { recursive: true });
    }
  });
});
