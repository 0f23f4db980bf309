import fs from 'node:fs';
import { expect, test } from 'vitest';
import { migrate } from '../../support/migrate.js';
import { COMPILER_OPTIONS, inSandbox } from '../../support/sandbox.js';

const STOCK = `export class ItemNotFound extends Error {}
export function price(sku: string): number { if (sku !== 'tea') throw new ItemNotFound(sku); return 3; }
export class Shelf { size = 0; take(sku: string): number { if (sku !== 'tea') throw new ItemNotFound(sku); return 1; } }
export const sample = () => [price('tea'), new Shelf().take('tea')].map(String);
`;
const tsconfig = (rest, options) =>
  JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, lib: ['es2022'], ...options }, ...rest });

/** Migrates the package `stock`, which `till` uses, and gives the reason for each function that is left. */
function leftIn({ till, stock = {}, tillManifest = {}, include = ['packages/stock/src'], files = {} }) {
  const all = {
    'package.json': JSON.stringify({ private: true, type: 'module', workspaces: ['packages/*'] }),
    'tsconfig.json': tsconfig({ include }),
    'packages/stock/package.json': JSON.stringify({
      name: '@shop/stock',
      private: true,
      exports: './src/index.ts',
      ...stock,
    }),
    'packages/stock/src/index.ts': STOCK,
    'packages/till/package.json': JSON.stringify({
      name: '@shop/till',
      private: true,
      exports: './src/index.ts',
      ...tillManifest,
    }),
    'packages/till/tsconfig.json': tsconfig({}, { paths: { '~stock': ['../stock/src/index.ts'], '~/*': ['./src/*'] } }),
    'packages/till/src/index.ts': till ?? 'export {};',
    ...files,
  };
  return inSandbox(all, {}, async (sandbox) => {
    fs.unlinkSync(sandbox.path('node_modules'));
    fs.mkdirSync(sandbox.path('node_modules/@shop'), { recursive: true });
    fs.symlinkSync(sandbox.path('packages/stock'), sandbox.path('node_modules/@shop/stock'), 'junction');
    const { left, converted } = await migrate(sandbox);
    expect(left.length + converted.length).toBe(2);
    return Object.fromEntries(left.map((entry) => [entry.function, entry.reason]));
  });
}

const because = (text) => expect.stringContaining(text);
const BUILT = { exports: { types: './dist/index.d.ts', default: './dist/index.js' } };
const CALLS = `import { price } from '@shop/stock';\nexport const total = price('tea') * 2;\n`;
const BOTH = ['packages/*/src'];

const PUBLIC = { price: because('public API'), 'Shelf.take': because('public API') };

/** A published package whose main entry exports nothing. */
const publishedWith = (stock, files = {}) => ({
  stock: { private: false, version: '1.0.0', exports: './dist/empty.js', ...stock },
  files: { 'packages/stock/src/empty.ts': 'export {};', ...files },
});

test.each(
  Object.entries({
    'a private package has no public API': [{}, {}],
    'a published one keeps it, whichever tsconfig holds it': [{ stock: { private: false }, include: BOTH }, PUBLIC],
    'so does one whose bundler renames its entry': [
      { stock: { private: false, version: '1.0.0', exports: './dist/stock.mjs' }, include: BOTH },
      PUBLIC,
    ],
    'or only one of its entries': [
      {
        stock: { private: false, exports: { '.': './src/empty.ts', './stock': './dist/stock.mjs' } },
        files: { 'packages/stock/src/empty.ts': 'export {};' },
      },
      PUBLIC,
    ],
    'or the entry for one environment': [
      publishedWith({ exports: { node: './dist/empty.js', browser: './dist/web.js' } }),
      PUBLIC,
    ],
    'or its `browser` field': [publishedWith({ browser: './dist/web.min.js' }), PUBLIC],
    'but not one format of an entry that is traced': [
      publishedWith({ exports: { import: './dist/empty.js', require: './dist/stock.umd.cjs' } }),
      {},
    ],
    'an entry that only `publishConfig` lists is public': [
      publishedWith({ publishConfig: { exports: { '.': './dist/empty.js', './stock': './dist/index.js' } } }),
      PUBLIC,
    ],
    "so is what a build script gives its bundler, under another source's name": [
      publishedWith(
        { scripts: { build: 'node build.mjs' } },
        {
          'packages/stock/build.mjs':
            "import { build } from 'esbuild';\nawait build({ entryPoints: { empty: 'src/index.ts' } });",
        },
      ),
      PUBLIC,
    ],
    'a file that does not parse may be given an instance': [
      { files: { 'packages/stock/src/broken.ts': "export function use(shelf) { const a = `;\nshelf.take('oil'); }" } },
      { 'Shelf.take': because('broken.ts, which does not parse') },
    ],
    'its import may be what is broken': [
      { files: { 'packages/stock/src/broken.ts': "import { price } from './index.js;\nprice('oil');" } },
      { price: because('broken.ts, which does not parse') },
    ],
    'a file that does not parse may hide a caller': [
      {
        files: {
          'packages/stock/src/broken.ts':
            "import { price } from './index.js';\nexport const a = `;\nprice('oil'); shelf.take('oil');",
        },
      },
      { price: because('packages/stock/src/broken.ts'), 'Shelf.take': because('packages/stock/src/broken.ts') },
    ],
    'a published sibling that passes on a private one keeps that too': [
      { till: `export { price } from '@shop/stock';`, tillManifest: { private: false }, include: BOTH },
      { price: because('public API') },
    ],
    'so does one that is outside the tsconfig': [
      { till: `export * from '@shop/stock';`, tillManifest: { private: false } },
      PUBLIC,
    ],
    'a caller in the tsconfig converts too': [{ till: CALLS, include: BOTH }, {}],
    'a caller outside it counts': [
      { till: CALLS },
      { price: because('packages/till/src/index.ts:2 may not be changed') },
    ],
    'so does one that goes by its own path mapping': [
      { till: CALLS.replace('@shop/stock', '~stock') },
      { price: because('packages/till/src/index.ts:2') },
    ],
    'and one that gets a build': [
      {
        till: CALLS,
        include: BOTH,
        stock: BUILT,
        files: { 'packages/stock/dist/index.d.ts': 'export declare function price(sku: string): number;' },
      },
      { price: because('may be called from packages/till/src/index.ts') },
    ],
    'and one whose build is missing': [
      { till: CALLS, stock: BUILT },
      { price: because('may be called from packages/till/src/index.ts') },
    ],
    'and one behind a barrel of its own': [
      {
        till: CALLS.replace('@shop/stock', '~/all.js'),
        files: { 'packages/till/src/all.ts': `export * from '@shop/stock';` },
      },
      { price: because('packages/till/src/index.ts:2') },
    ],
    'a sibling that only holds an instance stops nothing': [
      { till: `import { Shelf } from '@shop/stock';\nexport const take = () => new Shelf().size;` },
      {},
    ],
    'one that wraps it does': [
      { till: `import { Shelf } from '@shop/stock';\nexport const shelf = new Proxy(new Shelf(), {});` },
      { 'Shelf.take': because('`new Proxy` at packages/till/src/index.ts:2') },
    ],
    'a file that cannot be read as TypeScript may do anything with what it imports': [
      { files: { 'packages/till/src/Page.vue': `<script setup>import { Shelf } from '@shop/stock';</script>` } },
      { 'Shelf.take': because('may be called from packages/till/src/Page.vue') },
    ],
    'a name alone is no use of it': [{ till: 'export const price = 1, take = 2;' }, {}],
  }),
)('%s', async (_name, [workspace, expected]) => {
  expect(await leftIn(workspace)).toEqual(expected);
});

test('--fix returns no failure to a caller in another package', () => {
  const stock = `import { ok, type Result } from 'neverthrow';\nexport class ItemNotFound extends Error {}
export function price(sku: string): Result<number, ItemNotFound> { if (!sku) throw new ItemNotFound(); return ok(3); }
export const tea = price('tea').match(String, (error) => error.message);\n`;
  const fixedBeside = (files) => inSandbox({ 'stock.ts': stock, ...files }, {}, (sandbox) => sandbox.fix('stock.ts'));
  return Promise.all([
    expect(fixedBeside({})).resolves.toContain('return err('),
    expect(fixedBeside({ 'till/main.mjs': `import { price } from '../stock.js';\nprice('');` })).resolves.toBe(stock),
  ]);
});

test.each([
  ['private price', "new Till()['price']('tea');", [because('may be called from till.test.mjs')]],
  ['private price', 'new Till().ring();', []],
  ['#price', "new Till()['#price'];", []],
])('a file outside the program can reach a private method with brackets: %s, %s', (method, use, reasons) => {
  const till = `class ItemNotFound extends Error {}
export class Till {
  ${method}(sku: string): number { if (sku !== 'tea') throw new ItemNotFound(sku); return 3; }
  ring() { try { return this.${method.replace('private ', '')}('oil'); } catch (e) { if (e instanceof ItemNotFound) return 0; throw e; } }
}
export const till = new Till();\n`;
  return inSandbox(
    { 'till.ts': till, 'till.test.mjs': `import { Till } from './till.js';\n${use}` },
    {},
    async (sandbox) => {
      expect(sandbox.fix('till.ts') === till).toBe(reasons.length > 0);
      sandbox.write({ 'till.ts': till });
      expect((await migrate(sandbox)).left.map(({ reason }) => reason)).toEqual(reasons);
    },
  );
});
