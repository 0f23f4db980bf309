import { describe } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { CHECK, FIND, joinCases } from '../../support/split-cases.js';

const SPLIT_FIND = dedent`
  import { err, ok, type Result } from 'neverthrow';

  export function tryFind(id: number): Result<string, ItemNotFound> {
    if (id === 0) return err(new ItemNotFound());
    return ok('item');
  }

  /** Finds an item. */
  export function find(id: number): string {
    const result = tryFind(id);
    if (result.isErr()) throw result.error;
    return result.value;
  }
`;

const LABEL = dedent`
  export function label(id: number): string {
    try {
      return find(id);
    } catch (error) {
      if (error instanceof ItemNotFound) return 'none';
      throw error;
    }
  }
`;

const SHELF = `export class Shelf {\n  private readonly size = 1;\n\n  take(id: number): number {\n    ${CHECK}\n    return id * this.size;\n  }\n}\n`;

describe('migrate joins a wrapper with its Result version', () => {
  joinCases({
    'with the calls of both': {
      files: {
        'items.ts': SPLIT_FIND,
        'labels.ts': LABEL,
        'sizes.ts': 'export const size = (id: number) => tryFind(id).unwrapOr(0);\n',
      },
      call: '[label(id), size(id)]',
      has: [
        `from 'neverthrow'; /** Finds an item. */ export function find(id: number): Result<string, ItemNotFound> { if (id === 0) return err(new ItemNotFound()); return ok('item'); } import`,
        `import { find } from './items.js'; export const size = (id: number) => find(id).unwrapOr(0);`,
      ],
      lacks: ['tryFind', 'catch (error)'],
    },
    'a whole chain that `--fix` has split': {
      isSplitFirst: true,
      files: {
        'items.ts': FIND,
        'sizes.ts':
          'export const size = async (id: number) => {\n  if (id === 2) throw new ItemConflict();\n  return find(id).length;\n};\n',
        'totals.ts': 'async function total(id: number) {\n  return (await size(id)) * 2;\n}\nexport default total;\n',
      },
      setUp: `import total from './totals.js';`,
      call: 'await total(id)',
      has: 'orThrow(await total(id))',
      lacks: ['tryFind', 'trySize', 'tryTotal'],
    },
    'a default export': {
      isSplitFirst: true,
      files: {
        'items.ts': FIND.replace('export', 'export default'),
        'labels.ts': `import find from './items.js';\n${LABEL}`,
      },
      call: 'label(id)',
      has: ['export default function find(id: number): Result<', `import find from './items.js';`],
      lacks: 'tryFind',
    },
    'a method, and the members of an object': {
      isSplitFirst: true,
      files: {
        'items.ts': SHELF,
        'desk.ts': `export const desk = {\n  lend(id: number) {\n    return new Shelf().take(id);\n  },\n  size: 1,\n};\n`,
      },
      call: 'desk.lend(id)',
      has: ['take(id: number): Result<number, ItemNotFound>', '}, size: 1'],
      lacks: ['tryTake', 'tryLend'],
    },
    'a method, with its interface and the other implementations': {
      isSplitFirst: true,
      files: {
        'store.ts': 'export interface Store {\n  take(id: number): number;\n}\n',
        'items.ts': SHELF.replace('Shelf', 'Shelf implements Store'),
        'empty.ts': 'export class Empty implements Store {\n  take(id: number): number {\n    return -id;\n  }\n}\n',
      },
      setUp: 'const stores: Store[] = [new Empty(), new Shelf()];',
      call: 'stores[id % 2 === 0 ? 1 : 0].take(id)',
      has: ['interface Store { take(id: number): Result<number, ItemNotFound>;', 'return ok(-id);'],
      lacks: 'tryTake',
    },
    'one that gives nothing, where the compiler is not strict': {
      isSplitFirst: true,
      compilerOptions: { strict: false },
      dependencies: [],
      files: {
        'items.ts': `export function find(id: number) {\n  ${CHECK}\n}\n`,
        'labels.ts': LABEL.replace('find(id)', 'String([find(id)])'),
      },
      call: 'label(id)',
      lacks: ['tryFind', 'catch (error)'],
    },
    'a method whose type is inferred, with its override': {
      isSplitFirst: true,
      files: {
        'items.ts': `export class Shelf {\n  size = 1;\n  take(id: number) {\n    ${CHECK}\n    return this.size;\n  }\n}\n`,
        'deep.ts': `export class Deep extends Shelf {\n  override take(id: number) {\n    return super.take(id) + 1;\n  }\n}\n`,
        'labels.ts': LABEL.replace('find(id)', 'String(new Deep().take(id))'),
      },
      call: 'label(id)',
      has: '{ size = 1; take(id: number): Result<number, ItemNotFound> {',
      lacks: 'tryTake',
    },
    'with no library': {
      isSplitFirst: true,
      dependencies: [],
      files: { 'items.ts': FIND.replace(': string', ''), 'labels.ts': LABEL },
      call: '[label(id), find(id)]',
      lacks: 'tryFind',
    },
    'with no library, and no import of the file in which the split declared `Result`': {
      isSplitFirst: true,
      dependencies: [],
      files: {
        'items.ts': `console.log('items are loaded');\n${FIND}export const first = () => [1].map((id) => find(id));\n`,
        'sizes.ts': `export function size(id: number): number {\n  ${CHECK}\n  return id;\n}\n`,
      },
      call: 'size(id)',
      has: "import { orThrow } from './result.js';",
      lacks: 'trySize',
    },
    'a Result version that still has a throw': {
      files: {
        'items.ts': SPLIT_FIND.replace(
          `return ok('item')`,
          `if (id === 2) throw new ItemConflict();\n  return ok('item')`,
        ),
        'labels.ts': LABEL.replace(
          'throw error',
          'if (error instanceof ItemConflict) return error.owner;\n    throw error',
        ),
      },
      call: 'label(id)',
      has: 'Result<string, ItemNotFound | ItemConflict>',
      lacks: ['tryFind', 'throw new'],
    },
  });
});

describe('a wrapper stays where somebody needs it, and its calls still move', () => {
  joinCases({
    'it is passed as a value': {
      refusal: 'used-as-value',
      files: { 'items.ts': SPLIT_FIND, 'labels.ts': LABEL },
      call: '[label(id), [id].map(find)]',
      has: ['export function find(id: number): string', `import { tryFind } from './items.js';`],
    },
    'it is published': {
      refusal: 'public-api',
      manifest: { name: 'shop', private: false, version: '1.0.0', exports: './items.js' },
      files: { 'items.ts': SPLIT_FIND, 'labels.ts': LABEL },
      call: 'label(id)',
      has: 'export function find(id: number): string',
      lacks: 'catch (error)',
    },
    'it has a default of its own': {
      refusal: 'wrapper-differs',
      files: {
        'items.ts': SPLIT_FIND.replace('find(id: number)', 'find(id = 1)'),
        'labels.ts': LABEL,
        'other.ts': `export function other(id: number) {\n  ${CHECK}\n}\n`,
      },
      call: '[label(id), other(id)]',
      has: 'return find(id);',
    },
  });
});

describe('a second slice adds its class to a Result, and keeps each branch', () => {
  const RESERVE = dedent`
    import { err, ok, type Result } from 'neverthrow';

    export function reserve(id: number): Result<number, ItemNotFound> {
      if (id === 0) return err(new ItemNotFound());
      if (id === 2) throw new ItemConflict();
      return ok(id);
    }
  `;
  joinCases({
    'through a caller that passes failures on': {
      files: {
        'stock.ts': RESERVE,
        'orders.ts': dedent`
          import { err, ok, type Result } from 'neverthrow';

          export function order(id: number): Result<number, ItemNotFound> {
            const count = reserve(id);
            if (count.isErr()) return err(count.error);
            return ok(count.value * 2);
          }
        `,
        'answers.ts': dedent`
          export function answer(id: number): string {
            try {
              const total = order(id);
              if (total.isErr()) return '404';
              return String(total.value);
            } catch (error) {
              if (error instanceof ItemConflict) return error.owner;
              throw error;
            }
          }
        `,
      },
      call: 'answer(id)',
      has: [
        'order(id: number): Result<number, ItemNotFound | ItemConflict>',
        `if (total.isErr()) { if (total.error instanceof ItemConflict) return total.error.owner; return '404'; }`,
      ],
      lacks: 'catch (error)',
    },
    'a default does not swallow it': {
      files: {
        'stock.ts': RESERVE,
        'sizes.ts':
          'export function sizeOrThrow(id: number) {\n  const count = reserve(id);\n  return count.unwrapOr(-1);\n}\n',
      },
      call: 'sizeOrThrow(id)',
      has: 'if (count.isErr() && count.error instanceof ItemConflict) throw count.error;',
    },
    'not where the old failures may be of that class': {
      refusal: 'caller-needs-new-check',
      isLeft: true,
      files: {
        'stock.ts': RESERVE.replace('err(new ItemNotFound())', `err(JSON.parse('{}') as ItemNotFound)`),
        'sizes.ts':
          'export function size(id: number) {\n  const count = reserve(id);\n  return count.unwrapOr(-1);\n}\n',
      },
      call: 'size(id)',
    },
  });
});
