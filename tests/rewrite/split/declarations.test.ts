import { describe } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { CHECK, FIND, splitCases } from '../../support/split-cases.js';

describe('a function is split', () => {
  splitCases({
    'a declaration, with its JSDoc': {
      files: {
        'items.ts': dedent`
          /**
           * Finds an item.
           * @throws {ItemNotFound} for the id 0
           */
          export async function find(id: number): Promise<string> {
            // No item has this id.
            ${CHECK}
            return 'item';
          }
        `,
      },
      call: 'find(id)',
      outputs: {
        'items.ts': dedent`
          import { err, ok, type Result } from 'neverthrow';
          import { ItemNotFound } from './errors.js';

          /**
           * Finds an item.
           * @returns Fails with {@link ItemNotFound} for the id 0
           */
          export async function tryFind(id: number): Promise<Result<string, ItemNotFound>> {
            // No item has this id.
            if (id === 0) return err(new ItemNotFound());
            return ok('item');
          }

          /**
           * Finds an item.
           * @throws {ItemNotFound} for the id 0
           */
          export async function find(id: number): Promise<string> {
            const result = await tryFind(id);
            if (result.isErr()) throw result.error;
            return result.value;
          }
        `,
      },
    },
    'an arrow that gives nothing': {
      files: { 'items.ts': `export const check = (id: number) => {\n  ${CHECK}\n};\n` },
      call: '[check(id), check.name, check.length]',
      has: [
        'export const tryCheck = (id: number) => {',
        'export const check = (id: number) => { const result = tryCheck(id); if (result.isErr()) throw result.error; };',
      ],
    },
    'a function expression': {
      files: { 'items.ts': `export const find = function (id: number) {\n  ${CHECK}\n  return id;\n};\n` },
      call: 'find(id)',
      has: 'export const tryFind = function (id: number) {',
    },
    'an arrow that takes its types from its variable': {
      files: {
        'items.ts': `type Finder = (id: number) => string;\nexport const find: Finder = (id) => {\n  ${CHECK}\n  return 'item';\n};\n`,
      },
      call: 'find(id)',
      has: ['export const tryFind = (id: number) => {', 'export const find: Finder = (id) => {'],
    },
    'a default export with a name': {
      files: { 'items.ts': FIND.replace('export', 'export default') },
      setUp: `import find from './items.js';`,
      call: 'find(id)',
      has: ['export function tryFind(', 'export default function find('],
    },
    'a default export with none': {
      files: { 'find-item.ts': FIND.replace('export function find', 'export default function ') },
      setUp: `import find from './find-item.js';`,
      call: 'find(id)',
      has: [
        'export function tryFindItem(',
        'export default function (id: number): string { const result = tryFindItem(id);',
      ],
    },
    'a default export that is an arrow': {
      files: { 'lend.ts': `export default async (id: number) => {\n  ${CHECK}\n  return id;\n};\n` },
      setUp: `import lend from './lend.js';`,
      call: 'lend(id)',
      has: [
        'export const tryLend = async (id: number) => {',
        'export default async (id: number) => { const result = await tryLend(id);',
      ],
    },
    'one that is exported by a list': {
      files: { 'items.ts': `${FIND.replace('export ', '')}export { find as lookUp };\n` },
      setUp: `import { lookUp } from './items.js';`,
      call: 'lookUp(id)',
      has: ['export function tryFind(', '} function find('],
    },
    'a nested one that is passed as a value': {
      files: {
        'items.ts': dedent`
          export function findAll(ids: number[]) {
            /** @throws {ItemNotFound} */
            function find(id: number) {
              ${CHECK}
              return id;
            }
            return ids.map(find);
          }
        `,
      },
      call: 'findAll([id])',
      has: [
        '/** @returns Fails with {@link ItemNotFound} */ function tryFind(',
        '/** @throws {ItemNotFound} */ function find(',
      ],
    },
    'one whose JSDoc says when it throws, which only the wrapper still does': {
      files: { 'items.ts': `/** Finds an item. Throws if there is none. */\n${FIND}` },
      call: 'find(id)',
      has: [
        '/** Finds an item. */ export function tryFind(',
        '/** Finds an item. Throws if there is none. */ export function find(',
      ],
    },
    'a generic one': {
      files: {
        'items.ts': `export function pick<const T extends object, K extends keyof T>(item: T, key: K, id: number): T[K] {\n  ${CHECK}\n  return item[key];\n}\n`,
      },
      call: `pick({ size: 3 }, 'size', id).toFixed()`,
      has: 'tryPick<T, K>(item, key, id)',
    },
    'an overloaded one': {
      files: {
        'items.ts': dedent`
          /** By its number. */
          export function find(id: number): number;
          export function find(id: string): string;
          export function find(id: number | string): number | string {
            ${CHECK}
            return id;
          }
        `,
      },
      call: `find(id).toFixed() + find('a').trim()`,
      has: [
        'export function tryFind(id: string): Result<string, ItemNotFound>; export function tryFind(id: number | string): Result<number | string, ItemNotFound>; export function tryFind(',
        '/** By its number. */ export function find(id: number): number; export function find(id: string): string; export function find(',
      ],
    },
    'one that rejects, and is not async': {
      files: {
        'items.ts': `export const find = (id: number) => (id === 0 ? Promise.reject(new ItemNotFound()) : Promise.resolve(id));\n`,
      },
      call: 'find(id).finally(() => console.log(id))',
      has: 'return tryFind(id).then((result) => {',
    },
    'a recursive one': {
      files: {
        'items.ts': `export function depth(id: number): number {\n  ${CHECK}\n  return id === 1 ? 1 : depth(id - 1) + 1;\n}\n`,
      },
      call: 'depth(id)',
      has: 'tryDepth(id - 1)',
    },
    'in checked JavaScript': {
      compilerOptions: { allowJs: true, checkJs: true },
      files: {
        'items.js': `import { ItemNotFound } from './errors.js';\n\n/**\n * @param {number} id\n * @returns {string}\n */\nexport function find(id) {\n  ${CHECK}\n  return 'item';\n}\n`,
      },
      setUp: `import { find } from './items.js';`,
      call: 'find(id).trim()',
      has: [
        `@returns {import('neverthrow').Result<string, ItemNotFound>} */ export function tryFind(id)`,
        '@returns {string} */ export function find(id)',
      ],
    },
  });
});

describe('the wrapper keeps the type that was inferred', () => {
  splitCases({
    'and the Result version names two error classes of one shape': {
      files: {
        'items.ts': `class InvalidId extends Error {}\nexport function find(id: number) {\n  ${CHECK}\n  if (id === 2) throw new InvalidId();\n  return id;\n}\n`,
      },
      call: 'find(id)',
      has: 'function tryFind(id: number): Result<number, InvalidId | ItemNotFound>',
    },
    literals: {
      files: {
        'items.ts': `export function state(id: number) {\n  ${CHECK}\n  if (id === 1) return 'new';\n  return null;\n}\n`,
      },
      call: `state(id) satisfies 'new' | null`,
      has: `Result<'new' | null, ItemNotFound>`,
    },
    'one boolean beside an object': {
      files: {
        'items.ts': `export function find(id: number) {\n  ${CHECK}\n  if (id === 1) return false;\n  return new Date(id);\n}\n`,
      },
      call: '(find(id) || new Date(0)).getTime()',
      has: 'tryFind',
    },
    'keys that only one nested object has': {
      files: {
        'items.ts': `export function find(id: number) {\n  ${CHECK}\n  if (id === 1) return { of: { a: 1 } };\n  return { of: { b: 2 } };\n}\n`,
      },
      call: 'find(id).of.a',
      has: 'tryFind',
    },
  });
});

describe('parameters are handed on', () => {
  splitCases({
    'patterns get a name': {
      files: {
        'items.ts': `interface FindInput { id: number }\nexport function find({ id }: FindInput, [size = 1]: number[], { deep = false } = {}) {\n  ${CHECK}\n  return [size, deep];\n}\n`,
      },
      call: '[find({ id }, []), find.length]',
      has: 'tryFind(input, values, options)',
    },
    'a default that has an effect runs once': {
      files: {
        'items.ts': `let next = 0;\nexport function find(id: number, ticket = ++next, ...rest: string[]) {\n  ${CHECK}\n  return [ticket, rest];\n}\n`,
      },
      call: `[find(id), find(id, undefined, 'a'), find.length]`,
      has: 'tryFind(id, ticket, ...rest)',
    },
    'so does one that gives nothing': {
      files: {
        'items.ts': `function hint(): string | undefined {\n  console.log('asked');\n  return undefined;\n}\nexport function find(id: number, tag = hint()) {\n  ${CHECK}\n  return tag;\n}\n`,
      },
      call: '[find(id), find.length]',
      has: 'find(id: number, ...rest: [tag?: string | undefined])',
    },
    'a default that reads a pattern': {
      files: {
        'items.ts': `export function find({ id }: { id: number }, size = id) {\n  ${CHECK}\n  return size;\n}\n`,
      },
      call: '[find({ id }), find.length]',
      has: 'tryFind(options, ...rest)',
    },
    'one that is called `result`': {
      files: { 'items.ts': `export function find(id: number, result: string) {\n  ${CHECK}\n  return result;\n}\n` },
      call: `find(id, 'a')`,
      has: 'const outcome = tryFind(id, result);',
    },
  });
});

describe('a member is split', () => {
  splitCases({
    'a method that uses `this`': {
      files: {
        'items.ts': `export class Shelf {\n  private readonly size = 3;\n\n  async take(id: number): Promise<number> {\n    ${CHECK}\n    return this.size;\n  }\n}\n`,
      },
      call: 'new Shelf().take(id)',
      has: 'async take(id: number): Promise<number> { const result = await this.tryTake(id);',
    },
    'one that does not, and is called detached': {
      files: {
        'items.ts': `export class Shelf {\n  take(id: number) {\n    ${CHECK}\n    return id;\n  }\n  static open(id: number) {\n    ${CHECK}\n    return id;\n  }\n}\n`,
      },
      call: '[[id].map(Shelf.open), [id].map(new Shelf().take)]',
      has: ['Shelf.prototype.tryTake(id)', 'Shelf.tryOpen(id)'],
    },
    'a field that holds an arrow': {
      files: {
        'items.ts': `export class Shelf {\n  readonly take = (id: number) => {\n    ${CHECK}\n    return id;\n  };\n}\n`,
      },
      call: '[id].map(new Shelf().take)',
      has: ['readonly tryTake = (id: number) => {', 'this.tryTake(id)'],
    },
    'one that uses `this` only through `super`': {
      files: {
        'items.ts': `class Base {\n  size = 3;\n  take(id: number) {\n    return this.size + id;\n  }\n}\nexport class Shelf extends Base {\n  override take(id: number) {\n    ${CHECK}\n    return super.take(id);\n  }\n}\n`,
      },
      call: 'new Shelf().take(id)',
      has: 'const result = this.tryTake(id);',
    },
    'an override, whose base has no Result version': {
      compilerOptions: { noImplicitOverride: true },
      files: {
        'items.ts': `class Base {\n  protected size = 1;\n  take(id: number) {\n    return id;\n  }\n}\nexport class Shelf extends Base {\n  override take(id: number) {\n    ${CHECK}\n    return super.take(id) + this.size;\n  }\n}\n`,
      },
      call: 'new Shelf().take(id)',
      has: ['{ tryTake(id: number) {', 'override take(id: number) {'],
    },
    'one of two classes behind an interface': {
      files: {
        'items.ts': `export interface Store {\n  take(id: number): number;\n}\nexport class Shelf implements Store {\n  take(id: number) {\n    ${CHECK}\n    return id;\n  }\n}\nexport class Empty implements Store {\n  take(id: number) {\n    return -id;\n  }\n}\n`,
      },
      setUp: 'const stores: Store[] = [new Shelf(), new Empty()];',
      call: 'stores.map((store) => store.take(id))',
      has: 'tryTake',
    },
    'a decorated method keeps its decorator on the wrapper': {
      compilerOptions: { experimentalDecorators: false },
      files: {
        'items.ts': `const logged = <T>(method: (id: number) => T, _context: unknown) => (id: number) => (console.log('called'), method(id));\nexport class Shelf {\n  @logged\n  take(id: number): number {\n    ${CHECK}\n    return id;\n  }\n}\n`,
      },
      call: 'new Shelf().take(id)',
      has: ['{ tryTake(id: number)', '@logged take(id: number): number {'],
    },
    'the members of an object': {
      files: {
        'items.ts': `export const shelf = {\n  size: 3,\n  take(id: number) {\n    ${CHECK}\n    return this.size;\n  },\n  peek: async (id: number) => {\n    ${CHECK}\n    return id;\n  },\n};\n`,
      },
      call: '[await shelf.peek(id), shelf.take(id)]',
      has: ['this.tryTake(id)', 'await shelf.tryPeek(id)'],
    },
  });
});

describe('a plain object', () => {
  splitCases({
    'gets a line for each member around a value of several lines': {
      dependencies: [],
      files: { 'items.ts': `export function find(id: number): object {\n  ${CHECK}\n  return {\n    id,\n  };\n}\n` },
      call: 'find(id)',
      has: 'return { ok: true, value: { id, }, };',
    },
  });
});

describe('with no library, files share one Result type', () => {
  splitCases({
    'which the first split exports': {
      dependencies: [],
      files: {
        'items.ts': FIND,
        'orders.ts': `export function order(id: number): number {\n  if (id === 2) throw new ItemConflict();\n  return find(id).length;\n}\n`,
      },
      call: 'order(id)',
      has: [`import { tryFind, type Result } from './items.js';`, 'export type Result<T, E> ='],
      lacks: `js'; export type Result<T, E> = { ok: true; value: T } | { ok: false; error: E }; export function tryOrder`,
    },
  });
});
