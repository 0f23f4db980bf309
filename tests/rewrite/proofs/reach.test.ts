import { describe } from 'vitest';
import { CHECK, FIND, joinCases } from '../../support/split-cases.js';

const SHOW = `export function show(id: number): string {
  try {
    return find(id);
  } catch (error) {
    if (error instanceof ItemNotFound) return 'none';
    throw error;
  }
}
`;

describe('a safe rewrite is not refused for', () => {
  joinCases({
    'a call in `??=`': {
      files: {
        'store.ts': FIND,
        'page.ts': SHOW.replace(
          'return find(id);',
          'let name = id === 2 ? "two" : undefined;\n    name ??= find(id);\n    return name;',
        ),
      },
      call: 'show(id)',
      has: 'function find(id: number): Result<string, ItemNotFound>',
    },
    'a type that is made of its parameters': {
      files: {
        'store.ts': FIND,
        'page.ts': `${SHOW}export type Id = Parameters<typeof find>[0];\nexport const id: Id = 1;\n`,
      },
      call: 'show(id)',
      has: ['function find(id: number): Result<string, ItemNotFound>', 'Parameters<typeof find>[0]'],
    },
    'a type that is made of its return type': {
      files: {
        'store.ts': FIND,
        'page.ts': `${SHOW}export type Item = ReturnType<typeof find>;\nexport const item: Item = 'tea';\n`,
      },
      call: 'show(id)',
      has: 'function find(id: number): Result<string, ItemNotFound>',
    },
    'a method of the same name on an object that never meets it': {
      files: {
        'store.ts': `export class Store {\n  find(id: number): string {\n    ${CHECK}\n    return 'item';\n  }\n}\n`,
        'page.ts': SHOW.replace('find(id)', 'new Store().find(id)'),
        'index.ts': `const first = (index: { find(id: number): string }) => index.find(1);\nexport const word = first({ find: String });\n`,
      },
      call: 'show(id)',
      has: 'find(id: number): Result<string, ItemNotFound>',
    },
  });
});
