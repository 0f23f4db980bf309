import { describe, expect, test } from 'vitest';
import { migrate } from '../support/migrate.js';
import { checkRewrite } from '../support/check-rewrite.js';
import { inSandbox } from '../support/sandbox.js';

const ERRORS = 'export class ItemNotFound extends Error {}\n';
const IMPORT = `import { ItemNotFound } from './errors.js';\n`;
const CHECK = `if (id === 0) throw new ItemNotFound('none');`;
const FIND = `${IMPORT}export function find(id: number): string { ${CHECK} return 'item'; }\n`;

/** A `main` that logs a call for a missing item and for one that is there. */
const mainWith = (imports, call, more = '') => `${imports}\n${IMPORT}${more}
export async function main() {
  for (const id of [0, 1]) {
    try { console.log(${call}); } catch (e) { if (!(e instanceof ItemNotFound)) throw e; console.log('missing', e.message); }
  }
}\n`;

const rewrite = async (sandbox) => {
  const { left } = await migrate(sandbox);
  expect(left.filter(({ reason }) => reason.includes('compiler error'))).toEqual([]);
};

describe('migrate converts', () => {
  const STORE = `export interface Store { find(id: number): Promise<string> }\n`;
  test.each(
    Object.entries({
      'a call under a catch-all, in a function that returns the same class itself': {
        files: {
          'find.ts': FIND,
          'main.ts': mainWith(
            `import { find } from './find.js';`,
            'label(id - 1)',
            `function label(id: number) {
  if (id < 0) throw new ItemNotFound('negative');
  let text: string;
  try { text = find(id); } catch { text = String(new Date(0).getTime()); console.log('fallback', JSON.parse(text)); }
  return text;
}`,
          ),
        },
        has: 'try { text = orThrow(find(id)); } catch {',
      },
      'a generic error, by its bare name': {
        files: {
          'find.ts': `export class EntryNotFound<Info = object> extends Error { constructor(readonly info: Info) { super('none'); } }
export function find(id: number): string { if (id === 0) throw new EntryNotFound({ id, at: { table: 'items' } }); return 'item'; }\n`,
          'main.ts': `import { EntryNotFound, find } from './find.js';
export function main() { for (const id of [0, 1]) { try { console.log(find(id)); } catch (e) { if (!(e instanceof EntryNotFound)) throw e; console.log(e.message); } } }\n`,
        },
        has: 'Result<string, EntryNotFound>',
      },
      'a default export': {
        files: {
          'find.ts': FIND.replace('export function', 'export default function'),
          'main.ts': mainWith(`import look from './find.js';`, 'look(id)'),
        },
        has: 'const lookResult = look(id);',
      },
      'through a path mapping and a barrel': {
        files: {
          'find.ts': FIND,
          'lib/index.ts': `export * as items from '../find.js';\n`,
          'main.ts': mainWith(`import { items } from '@/lib/index.js';`, 'items.find(id)'),
        },
        compilerOptions: { paths: { '@/*': ['./*'] } },
        has: 'const findResult = items.find(id);',
      },
      'an interface with its classes and literals': {
        files: {
          'store.ts': STORE,
          'disk.ts': `${IMPORT}import type { Store } from './store.js';\nexport class Disk implements Store { async find(id: number) { ${CHECK} return 'item'; } }\n`,
          'main.ts': mainWith(
            `import { Disk } from './disk.js';\nimport type { Store } from './store.js';`,
            'await stores[0].find(id), await stores[1].find(id), await stores[2].find(id)',
            `class Quiet { find() { return Promise.resolve('quiet'); } }\nconst stores: Store[] = [{ find: async () => 'fixed' }, new Quiet(), new Disk()];`,
          ),
        },
        has: [
          'find(id: number): Promise<Result<string, ItemNotFound>> }',
          `Promise.resolve(ok('quiet'))`,
          `=> ok('fixed')`,
        ],
      },
      'a method with its overrides': {
        files: {
          'main.ts': mainWith(
            '',
            'make().find(id)',
            `abstract class Base { abstract find(id: number): string; }\nclass Disk extends Base { find(id: number): string { ${CHECK} return 'item'; } }\nconst make = (): Base => new Disk();`,
          ),
        },
        has: 'abstract find(id: number): Result<string, ItemNotFound>;',
      },
      'a class that another file now has to name': {
        files: {
          'find.ts': `class RowNotFound extends Error {}\nexport function find(id: number): number { if (id === 0) throw new RowNotFound('none'); return id; }\n`,
          'twice.ts': `import { find } from './find.js';\nexport const twice = (id: number): number => find(id) * 2;\n`,
          'main.ts': `import { twice } from './twice.js';\nexport function main() { for (const id of [0, 1]) { try { console.log(twice(id)); } catch (e) { console.log(String(e)); } } }\n`,
        },
        has: ['export class RowNotFound', `import { find, type RowNotFound } from './find.js';`],
      },
      'up to a transaction, which still gets a throw': {
        files: {
          'find.ts': FIND,
          'main.ts': mainWith(
            `import { find } from './find.js';`,
            'transaction(() => find(id))',
            `function transaction<T>(work: () => T): T { try { return work(); } catch (e) { console.log('rolled back'); throw e; } }`,
          ),
        },
        has: 'transaction(() => orThrow(find(id)))',
      },
      'up to a constructor and a getter': {
        files: {
          'find.ts': FIND,
          'main.ts': mainWith(
            `import { find } from './find.js';`,
            'new Item(1, id).other',
            'class Item { name: string; constructor(id: number, private next: number) { this.name = find(id); } get other() { return find(this.next); } }',
          ),
        },
        has: ['this.name = orThrow(find(id));', 'return orThrow(find(this.next));'],
      },
      'a promise that is stored': {
        files: {
          'find.ts': `${IMPORT}export async function find(id: number) { ${CHECK} return 'item'; }\n`,
          'main.ts': mainWith(`import { find } from './find.js';`, '(await Promise.all([find(id), find(2)])).length'),
        },
        has: '[find(id).then(orThrow), find(2).then(orThrow)]',
      },
      'a catch whose import is then unused': {
        files: { 'find.ts': FIND, 'main.ts': mainWith(`import { find } from './find.js';`, 'find(id)') },
        compilerOptions: { noUnusedLocals: true },
        lacks: `import { find } from './find.js';\nimport { ItemNotFound }`,
      },
    }),
  )('%s', async (_name, { files, ...spec }) => {
    expect(await checkRewrite(rewrite, { files: { 'errors.ts': ERRORS, ...files }, ...spec })).not.toContain(
      'throw new',
    );
  });
});

describe('migrate leaves a throw, and says why', () => {
  const API = {
    name: 'shop',
    private: false,
    exports: { '.': { types: './dist/index.d.ts', default: './dist/index.js' } },
  };
  test.each(
    Object.entries({
      "`find` is part of the package's public API": [
        { 'src/index.ts': `export * from '../find.js';\n` },
        { manifest: API },
      ],
      "`load` is part of the package's public API": [
        {
          'find.ts': `${IMPORT}class Shop { load(id: number) { ${CHECK} } }\nexport const open = () => new Shop();\n`,
          'index.ts': `export { open } from './find.js';\n`,
        },
        { manifest: API },
      ],
      'may be called from': [{ 'Page.vue': `<script setup>import { find } from './find.js';</script>` }],
      '`find` is used as a value, in all.ts:2': [
        { 'all.ts': `import { find } from './find.js';\nexport const all = [1].map(find);\n` },
      ],
      '`items` is handed to `Reflect.ownKeys` at all.ts:2': [
        { 'all.ts': `import * as items from './find.js';\nexport const all = Reflect.ownKeys(items);\n` },
      ],
      '`find` is used as a value, in lazy.ts:1': [
        {
          'lazy.ts': `export const lazy = async () => { const { find } = await import('./find.js'); return find(1); };\n`,
        },
      ],
      'client.ts:3 may not be changed': [
        { 'client.ts': `// @generated\nimport { find } from './find.js';\nexport const first = () => find(1);\n` },
      ],
      'its file may not be changed': [{ 'find.ts': `/* Code generated by a tool. DO NOT EDIT. */\n${FIND}` }],
      "implements a library's interface": [
        {
          'find.ts': `${IMPORT}export class Shelf extends Map<number, string> { override has(id: number) { ${CHECK} return true; } }\n`,
        },
      ],
      '`load` may be called on a value whose type does not show it, at find.ts:3': [
        {
          'find.ts': `${IMPORT}export class Shelf { load(id: number) { ${CHECK} } }\nexport const run = (shelf: any) => shelf.load(1);\nrun(new Shelf());\n`,
        },
      ],
      '`load` may be called by a computed key, at find.ts:4': [
        {
          'find.ts': `${IMPORT}interface Hooks { load(id: number): void; save(id: number): void }
const hooks: Hooks = { load(id) { ${CHECK} }, save() {} };
function fire(all: Hooks, name: keyof Hooks) { all[name](0); }
export const start = () => fire(hooks, 'load');\n`,
        },
      ],
      'converting it would add a compiler error': [
        {
          'find.ts': `${IMPORT}export class Shelf { load(id: number) { ${CHECK} return id; } }\nexport const size: ReturnType<Shelf[keyof Shelf]> = 1;\nnew Shelf().load(1);\n`,
        },
      ],
    }),
  )('%s', (reason, [files, options = {}]) =>
    inSandbox({ 'errors.ts': ERRORS, 'find.ts': FIND, ...files }, options, async (sandbox) => {
      const { left, texts } = await migrate(sandbox);
      expect(left).toMatchObject([{ error: 'ItemNotFound', reason: expect.stringContaining(reason) }]);
      expect(texts.size).toBe(0);
      expect(left[0].obstacle).not.toBe('other');
    }),
  );
});

test('an implementation that cannot be written stops its interface, and nothing else', () => {
  const files = {
    'errors.ts': ERRORS,
    'find.ts': `${FIND}export const first = [find(1)];\n`,
    'store.ts': `${IMPORT}export interface Store { load(id: number): string }
class Disk implements Store { load(id: number) { ${CHECK} return 'item'; } }
export const all: Store[] = [new Disk()];\nexport const loaded = [all[0].load(1)];\n`,
    'fake.ts': `import type { Store } from './store.js';
export class Fake implements Store {\n  load(): string {\n    // @ts-expect-error\n    return 1;\n  }\n}\n`,
  };
  return inSandbox(files, {}, async (sandbox) => {
    const { left, converted } = await migrate(sandbox);
    expect(left).toMatchObject([{ function: 'Disk.load', reason: expect.stringContaining('(fake.ts:3)') }]);
    expect(converted).toMatchObject([{ function: 'find' }]);
  });
});

test('a function that is a whole CommonJS module stays', () => {
  const files = {
    'find.cts': `class ItemNotFound extends Error {}\nfunction find(id: number): void { ${CHECK} }\nfind(1);\nexport = find;\n`,
    'main.cts': `import look = require('./find.cjs');\nlook(0);\n`,
  };
  return inSandbox(
    files,
    { compilerOptions: { module: 'nodenext', moduleResolution: 'nodenext' } },
    async (sandbox) => {
      expect(sandbox.compilerErrors()).toEqual([]);
      expect((await migrate(sandbox)).left).toMatchObject([{ reason: expect.stringContaining('`export =`') }]);
    },
  );
});
