import { describe } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { CHECK, FIND, splitCases } from '../../support/split-cases.js';

const SHELF = `export class Shelf {\n  private readonly size = 1;\n\n  take(id: number): number {\n    ${CHECK}\n    return id * this.size;\n  }\n}\n`;

const guarded = (call, parameters = '') => `export function label(id: number${parameters}): string {
  try {
    return String(${call});
  } catch (error) {
    if (error instanceof ItemNotFound) return 'none';
    throw error;
  }
}
`;

describe('the finding climbs', () => {
  splitCases({
    'to an async caller that returns a method which gives nothing': {
      files: {
        'items.ts': `export class Shelf {\n  check(id: number): void {\n    ${CHECK}\n  }\n}\nexport class Other {\n  check(): void {}\n}\n`,
        'labels.ts': `export async function check(id: number): Promise<void> {\n  await Promise.resolve();\n  return new Shelf().check(id);\n}\n`,
      },
      call: 'check(id)',
      has: 'return new Shelf().tryCheck(id);',
    },
    'to a call of a method that a test only binds': {
      files: {
        'items.ts': SHELF,
        'labels.ts': guarded('shelf.take(id)', ', shelf: Shelf'),
        'labels.test.ts': 'const shelf = new Shelf();\nexport const take = shelf.take.bind(shelf);\n',
      },
      call: 'label(id, new Shelf())',
      has: 'shelf.tryTake(id)',
    },
    'through a caller, to a catch that becomes a branch': {
      files: {
        'items.ts': FIND,
        'sizes.ts':
          'export async function size(id: number): Promise<number> {\n  const item = find(id);\n  return item.length;\n}\n',
        'labels.ts': guarded('await size(id)')
          .replace('function', 'async function')
          .replace(': string', ': Promise<string>'),
      },
      call: 'label(id)',
      has: [
        'const item = tryFind(id); if (item.isErr()) return err(item.error); return ok(item.value.length);',
        `import { trySize } from './sizes.js';`,
        `if (sizeResult.isErr()) return 'none';`,
      ],
      lacks: ['catch (error)', 'tryLabel'],
    },
    'from a function that has a throw of its own, whichever file is fixed first': {
      files: {
        'labels.ts': dedent`
          export function label(id: number): string {
            try {
              return String(order(id));
            } catch (error) {
              if (error instanceof ItemNotFound) return 'none';
              if (error instanceof ItemConflict) return error.owner;
              throw error;
            }
          }
        `,
        'orders.ts':
          'export function order(id: number): number {\n  if (id === 2) throw new ItemConflict();\n  return find(id).length;\n}\n',
        'items.ts': FIND,
      },
      call: 'label(id)',
      has: 'Result<number, ItemConflict | ItemNotFound>',
      lacks: 'catch (error)',
    },
    'in a published package, whose Result versions cannot grow later': {
      manifest: { name: 'shop', private: false, version: '1.0.0', exports: './orders.js' },
      files: {
        'orders.ts':
          'export function order(id: number): number {\n  if (id === 2) throw new ItemConflict();\n  return find(id).length;\n}\n',
        'items.ts': FIND,
      },
      call: 'order(id)',
      has: 'tryFind(id)',
    },
    'in a published package, to a function that calls a private one too': {
      manifest: { name: 'shop', private: false, version: '1.0.0', exports: './orders.js' },
      files: {
        'orders.ts': dedent`
          function checkStock(id: number): void {
            if (id === 2) throw new ItemConflict();
          }

          export function order(id: number): number {
            checkStock(id);
            return find(id).length;
          }
        `,
        'items.ts': FIND,
      },
      call: 'order(id)',
      has: ['tryFind(id)', 'function checkStock(id: number): Result<void, ItemConflict>'],
    },
    'from a function with two verbs, whose Result gets its whole name': {
      files: {
        'items.ts': `export function checkAndSave(id: number): void {\n  ${CHECK}\n}\n`,
        'labels.ts': 'export function label(id: number): number {\n  checkAndSave(id);\n  return id;\n}\n',
      },
      call: 'label(id)',
      has: 'const checkAndSaveResult = tryCheckAndSave(id);',
    },
    'through two files that call each other': {
      files: {
        'even.ts': `export function even(id: number): boolean {\n  ${CHECK}\n  return id === 2 || odd(id - 1);\n}\n`,
        'odd.ts': `export function odd(id: number): boolean {\n  ${CHECK}\n  return even(id - 1);\n}\n`,
      },
      call: 'even(id)',
      has: ['tryOdd(id - 1)', 'tryEven(id - 1)'],
    },
    'through a local function, which changes in place': {
      files: {
        'items.ts': FIND,
        'sizes.ts':
          'function measure(id: number): number {\n  return find(id).length;\n}\nexport const size = (id: number) => measure(id) + 1;\n',
      },
      call: 'size(id)',
      has: ['function measure(id: number): Result<number, ItemNotFound>', 'trySize'],
      lacks: 'tryMeasure',
    },
    'through a namespace, an alias and a barrel': {
      files: {
        'items.ts': FIND,
        'index.ts': `export { find as lookUp } from './items.js';\n`,
        'sizes.ts': `import * as items from './items.js';\nimport { lookUp } from './index.js';\n\nexport const size = (id: number) => items.find(id) + lookUp(id + 1);\n`,
      },
      call: 'size(id)',
      has: ['items.tryFind(id)', 'items.tryFind(id + 1)'],
    },
    'from a method': {
      files: { 'items.ts': SHELF, 'labels.ts': guarded('shelf.take(id)', ', shelf: Shelf') },
      call: 'label(id, new Shelf())',
      has: 'shelf.tryTake(id)',
      lacks: 'catch (error)',
    },
    'to a `.catch`': {
      files: {
        'items.ts': FIND.replace('function', 'async function').replace(': string', ': Promise<string>'),
        'labels.ts': `export const label = (id: number) =>\n  find(id).catch((error: unknown) => {\n    if (error instanceof ItemNotFound) return 'none';\n    throw error;\n  });\n`,
      },
      call: 'label(id)',
      has: 'tryFind(id).then(',
    },
    'and stops at a boundary, a transaction, and a name that promises a throw': {
      files: {
        'items.ts': FIND,
        'uses.ts': dedent`
          const transaction = <T>(work: () => T) => work();
          export const findOrThrow = (id: number) => find(id);
          export const save = (id: number) => transaction(() => find(id));
          /** @errorBoundary */
          export const route = (id: number) => find(id);
        `,
      },
      call: '[findOrThrow(id), save(id), route(id)]',
      has: 'tryFind',
      lacks: ['trySave', 'tryRoute', 'tryFindOrThrow'],
    },
  });
});

describe('a call stays with the wrapper', () => {
  const stays = (refusal, setUp, call, more = {}) => ({
    refusal,
    files: { 'items.ts': SHELF, 'labels.ts': guarded('shelf.take(id)', ', shelf: Shelf'), ...more },
    setUp,
    call,
    has: ['this.tryTake(id)', 'String(shelf.take(id))'],
  });
  splitCases({
    'where a subclass overrides it': stays(
      'wrapper-replaced',
      'class Free extends Shelf {\n  override take() {\n    return 9;\n  }\n}',
      '[label(id, new Free()), label(id, new Shelf())]',
    ),
    'where it is assigned to': stays(
      'wrapper-replaced',
      'const stubbed = new Shelf();\nstubbed.take = () => 9;',
      'label(id, stubbed)',
    ),
    'where it is defined anew under a computed key': stays(
      'unknown-receiver',
      "const stubbed = new Shelf();\nObject.defineProperty(stubbed, ['ta', 'ke'].join(''), { value: () => 9 });",
      'label(id, stubbed)',
    ),
    'where an object that inherits it has its own': stays(
      'unknown-receiver',
      'const stubbed = Object.create(new Shelf(), { take: { value: () => 9 } }) as Shelf;',
      'label(id, stubbed)',
    ),
    'where a test spies on it': stays('wrapper-replaced', '', 'label(id, new Shelf())', {
      'labels.test.ts': `import { vi } from 'vitest';\nvi.spyOn(Shelf.prototype, 'take');\n`,
    }),
    'where a cast object stands in': stays(
      'other-callee',
      'const fake = { take: () => 9 } as unknown as Shelf;',
      '[label(id, fake), label(id, new Shelf())]',
    ),
    'where the object comes from a library': stays(
      'unknown-receiver',
      `import { z } from 'zod';\nconst parsed: Shelf = z.any().parse(new Shelf());`,
      'label(id, parsed)',
    ),
    'where its module is mocked': {
      refusal: 'wrapper-replaced',
      files: {
        'items.ts': FIND,
        'labels.ts': guarded('find(id)'),
        'labels.test.ts': `import { vi } from 'vitest';\nvi.mock('./items.js');\n`,
      },
      call: 'label(id)',
      has: ['tryFind(id: number)', 'String(find(id))'],
    },
    'where it is called through an interface': {
      refusal: 'wrapper-not-named',
      files: {
        'items.ts': SHELF,
        'labels.ts': `interface Store {\n  take(id: number): number;\n}\n${guarded('store.take(id)', ', store: Store')}`,
      },
      call: 'label(id, new Shelf())',
      has: 'String(store.take(id))',
    },
    'where a decorator stands before it': {
      refusal: 'wrapper-intercepted',
      files: {
        'items.ts': `const logged = (method: (id: number) => number, _context: unknown) => (id: number) => (console.log('called'), method(id));\nexport class Shelf {\n  @logged\n  take(id: number): number {\n    ${CHECK}\n    return id;\n  }\n}\n`,
        'labels.ts': guarded('new Shelf().take(id)'),
      },
      call: 'label(id)',
      has: 'String(new Shelf().take(id))',
    },
    'where its promise is not awaited on the spot': {
      refusal: 'promise-not-awaited',
      files: {
        'items.ts': FIND.replace('function', 'async function').replace(': string', ': Promise<string>'),
        'both.ts': 'export const both = async (id: number) => await Promise.all([find(id), find(1)]);\n',
      },
      call: 'both(id)',
      has: '[find(id), find(1)]',
    },
  });
});

describe('a Result version takes no failure that a caller has no branch for', () => {
  const ORDERS = dedent`
    import { err, ok, type Result } from 'neverthrow';

    export function tryOrder(id: number): Result<number, Error> {
      if (id === 2) return err(new ItemConflict());
      return ok(find(id).length);
    }

    export function order(id: number): number {
      const result = tryOrder(id);
      if (result.isErr()) throw result.error;
      return result.value;
    }
  `;
  splitCases({
    'though its type has room for it': {
      refusal: 'caller-needs-new-check',
      files: {
        'items.ts': FIND,
        'orders.ts': ORDERS,
        'labels.ts': `export function label(id: number) {\n  const count = tryOrder(id);\n  if (count.isErr()) return 'taken';\n  return String(count.value);\n}\n`,
      },
      call: 'label(id)',
      has: 'ok(find(id).length)',
    },
  });
});

describe('a wrapper that was written by hand keeps its calls', () => {
  const shelfWith = (wrapper, more = '') => `import { err, ok, type Result } from 'neverthrow';
export class Shelf {
  size = 1;
  tryTake(id: number): Result<number, ItemNotFound> {
    return id === 0 ? err(new ItemNotFound()) : ok(this.size);
  }
  ${wrapper}
}
${more}`;
  const wrapperOn = (receiver, type = 'number', last = 'return result.value;') =>
    `take(id: number): ${type} {\n    const result = ${receiver}.tryTake(id);\n    if (result.isErr()) throw result.error;\n    ${last}\n  }`;
  const stays = (refusal, items, shelf = 'new Shelf()') => ({
    refusal,
    files: {
      'items.ts': items,
      'labels.ts': guarded('shelf.take(id)', ', shelf: Shelf'),
      'other.ts': `export function other(id: number) {\n  ${CHECK}\n}\n`,
    },
    call: `label(id, ${shelf})`,
    has: 'String(shelf.take(id))',
  });
  splitCases({
    'where it drops the value': stays('wrapper-differs', shelfWith(wrapperOn('this', 'void', ''))),
    'where it gives its Result version another `this`': stays(
      'wrapper-differs',
      shelfWith(wrapperOn('Shelf.prototype')),
    ),
    'where a subclass overrides its Result version': stays(
      'version-overridden',
      shelfWith(
        wrapperOn('this'),
        'export class Locked extends Shelf {\n  override tryTake(): Result<number, ItemNotFound> {\n    return err(new ItemConflict());\n  }\n}\n',
      ),
      'new Locked()',
    ),
    'where it asks another object, and so is no wrapper': stays(
      'name-taken',
      shelfWith(wrapperOn('spare'), 'const spare = new Shelf();\nspare.size = 9;\n'),
    ),
  });
});
