import { describe } from 'vitest';
import { CHECK, FIND, splitCases } from '../../support/split-cases.js';

const SHELF = `export class Shelf {\n  take(id: number): number {\n    ${CHECK}\n    return id;\n  }\n}\n`;
const OBJECT = `export const shelf = {\n  take(id: number) {\n    ${CHECK}\n    return id;\n  },\n};\n`;

/** Cases in which nothing may change. */
function leftCases(cases) {
  splitCases(Object.fromEntries(Object.entries(cases).map(([name, given]) => [name, { isLeft: true, ...given }])));
}

describe('no split where a new export means something', () => {
  leftCases({
    'a file of server actions': {
      refusal: 'exports-have-meaning',
      files: { 'items.ts': `'use server';\nexport async function find(id: number) {\n  ${CHECK}\n  return id;\n}\n` },
      call: 'find(id)',
    },
    'a cached function': {
      refusal: 'function-directive',
      files: {
        'items.ts': `export async function find(id: number) {\n  'use cache: remote';\n  ${CHECK}\n  return id;\n}\n`,
      },
      call: 'find(id)',
    },
    'a file whose exports a framework fixes': {
      refusal: 'exports-have-meaning',
      dependencies: ['neverthrow', 'next'],
      files: {
        'app/route.ts': `import { ItemNotFound } from '../errors.js';\n${FIND}export const GET = () => new Response('');\n`,
      },
      call: 'find(id)',
    },
    'a name that the file has': {
      refusal: 'name-taken',
      files: { 'items.ts': `${FIND}export const tryFind = () => 1;\n` },
      call: 'find(id)',
    },
    'a name that clashes through two barrels': {
      refusal: 'name-taken',
      files: {
        'items.ts': FIND,
        'lenient.ts': 'export const tryFind = () => 1;\n',
        'inner.ts': `export * from './items.js';\n`,
        'index.ts': `export * from './inner.js';\nexport * from './lenient.js';\n`,
      },
      call: 'find(id)',
    },
    'a module that is gone through': {
      refusal: 'container-is-table',
      files: { 'items.ts': FIND },
      setUp: `import * as items from './items.js';`,
      call: 'Object.values(items).map((each) => each(id))',
    },
    'a module whose keys are listed': {
      refusal: 'container-is-table',
      files: { 'items.ts': FIND },
      setUp: `import * as items from './items.js';`,
      call: '[Object.keys(items), items.find(id)]',
    },
  });
});

describe('no split where a new member means something', () => {
  leftCases({
    'a subclass has the name': {
      refusal: 'name-taken',
      files: { 'items.ts': `${SHELF}export class Lenient extends Shelf {\n  tryTake() {\n    return 1;\n  }\n}\n` },
      call: 'new Lenient().take(id)',
    },
    'a class implements it': {
      refusal: 'container-is-implemented',
      files: {
        'items.ts': SHELF,
        'fake.ts': 'export class Fake implements Shelf {\n  take(id: number) {\n    return id;\n  }\n}\n',
      },
      call: 'new Shelf().take(id)',
    },
    'an object stands in for it': {
      refusal: 'container-is-implemented',
      files: { 'items.ts': SHELF },
      setUp:
        'const fake = { take: (id: number) => id };\nconst pass = <T>(value: T) => value;\nconst use = (shelf = new Shelf()) => shelf;',
      call: '[use(pass(fake)).take(id), use().take(id)]',
    },
    'a table has a key for each member': {
      refusal: 'container-is-implemented',
      files: { 'items.ts': SHELF.replace('{', '{\n  private size = 1;') },
      setUp: `const rights: Record<keyof Shelf, string> = { take: 'read' };`,
      call: '[rights, new Shelf().take(id)]',
    },
    'a proxy sees each method that is read': {
      refusal: 'container-is-table',
      files: { 'items.ts': SHELF },
      setUp:
        'const shelf = new Proxy(new Shelf(), { get: (target, key) => (console.log(key), Reflect.get(target, key)) });',
      call: 'shelf.take(id)',
    },
    'its prototype is gone through': {
      refusal: 'container-is-table',
      files: { 'items.ts': SHELF },
      call: '[Object.getOwnPropertyNames(Shelf.prototype), new Shelf().take(id)]',
    },
    'its fields are gone through': {
      refusal: 'container-is-table',
      files: { 'items.ts': `export class Shelf {\n  take = (id: number) => {\n    ${CHECK}\n  };\n}\n` },
      call: '[Object.keys(new Shelf()), new Shelf().take(id)]',
    },
    'the class has an unknown decorator': {
      refusal: 'container-is-table',
      files: {
        'items.ts': `const exposed = (_class: unknown, _context: unknown) => undefined;\nexport @exposed ${SHELF.replace('export ', '')}`,
      },
      setUp: `import { Shelf } from './items.js';`,
      call: 'new Shelf().take(id)',
    },
    'an object in a `for in`': {
      refusal: 'container-is-table',
      files: { 'items.ts': OBJECT },
      setUp: 'for (const key in shelf) console.log(key);',
      call: 'shelf.take(id)',
    },
    'an object that is read by a computed key': {
      refusal: 'container-is-table',
      files: { 'items.ts': OBJECT },
      setUp: 'const actions: Record<string, (id: number) => unknown> = shelf;',
      call: `actions[String('take')](id)`,
    },
    'an object that a library is given': {
      refusal: 'container-is-table',
      files: { 'items.ts': OBJECT },
      setUp: `import { z } from 'zod';\nz.any().parse(shelf);`,
      call: 'shelf.take(id)',
    },
    'an object with a declared type': {
      refusal: 'declared-type',
      files: { 'items.ts': OBJECT.replace('shelf =', 'shelf: { take(id: number): number } =') },
      call: 'shelf.take(id)',
    },
  });
});

describe('no split where a wrapper would run differently', () => {
  leftCases({
    'it reads `arguments`': {
      refusal: 'implicit-arguments',
      files: { 'items.ts': `export function find(id: number) {\n  ${CHECK}\n  return arguments.length;\n}\n` },
      call: '[id].map(find)',
    },
    'a method that needs `this` only on some paths is called detached': {
      refusal: 'detached-method',
      files: { 'items.ts': SHELF.replace('return id', 'return id > 5 ? this.take(1) : id') },
      call: '[id].map(new Shelf().take)',
    },
    'it throws before it makes its promise': {
      refusal: 'throws-before-promise',
      files: { 'items.ts': `export function find(id: number) {\n  ${CHECK}\n  return Promise.resolve(id);\n}\n` },
      call: 'find(id).catch(() => -1)',
    },
    'it is a hook': {
      refusal: 'calls-hooks',
      files: {
        'items.ts': `const useCount = () => 1;\nexport function useItem(id: number) {\n  ${CHECK}\n  return useCount();\n}\n`,
      },
      call: 'useItem(id)',
    },
    'it narrows its argument': {
      refusal: 'type-predicate',
      files: { 'items.ts': `export function check(id: unknown): asserts id is number {\n  ${CHECK}\n}\n` },
      call: '{ check(id); }',
    },
  });
});
