import { describe, expect, test } from 'vitest';
import { applyFix, inSandbox } from '../../support/sandbox.js';
import { CHECK } from '../../support/split-cases.js';

const ERRORS = 'export class ItemNotFound extends Error {}\n';

const SPLIT = `import { err, ok, type Result } from 'neverthrow';
import { ItemNotFound } from './errors.js';

export function tryFind(id: number): Result<string, ItemNotFound> {
  if (id === 0) return err(new ItemNotFound());
  return ok('item');
}

export function find(id: number): string {
  const result = tryFind(id);
  if (result.isErr()) throw result.error;
  return result.value;
}
`;

const IMPORTS =
  "import { ItemNotFound } from './errors.js';\nimport { find } from './store.js';\nexport { ItemNotFound };\n";

function findingsIn(name, files, policy) {
  return inSandbox(
    { 'errors.ts': ERRORS, 'store.ts': SPLIT, ...files },
    { dependencies: ['neverthrow'] },
    (sandbox) => {
      expect(sandbox.compilerErrors()).toEqual([]);
      return sandbox.lint(name, { policy });
    },
  );
}

const findingsInCaller = (code, policy, name = 'page.ts') => findingsIn(name, { [name]: IMPORTS + code }, policy);
const idsOf = (findings) => findings.map(({ ruleId, messageId }) => `${ruleId.split('/')[1]} ${messageId}`);

describe('the finding of a split function', () => {
  test('leaves its wrapper', async () => expect(await findingsIn('store.ts', {})).toEqual([]));

  test('stays on a function that only looks like one', async () => {
    const files = { 'store.ts': SPLIT.replace('tryFind(id);', 'tryFind(id + 1);') };
    expect(idsOf(await findingsIn('store.ts', files))).toEqual(['no-throw-expected expected']);
  });

  test('climbs to a call, and names the Result version', async () => {
    expect(await findingsInCaller('export const show = (id: number) => find(id).length;')).toMatchObject([
      {
        messageId: 'wrapperCall',
        message: expect.stringMatching(/^`find` throws `ItemNotFound`, .* Call `tryFind`, and check its Result\.$/),
        suggestions: [{ messageId: 'split', desc: expect.stringContaining('from a new `tryShow`') }],
      },
    ]);
  });

  test('is reported once, though `wrap-throwing-calls` is on', async () => {
    const code = `import { ok, type Result } from 'neverthrow';
export const show = (id: number): Result<string, ItemNotFound> => ok(find(id));`;
    expect(idsOf(await findingsInCaller(code, { preset: 'strict' }))).toEqual(['no-throw-expected wrapperCall']);
  });

  test.each([
    ['a boundary', '/** @errorBoundary */\nexport const route = (id: number) => find(id);'],
    ['a name that promises a throw', 'export const findOrThrow = (id: number) => find(id).length;'],
    ['a test', 'export const sample = () => find(1);', 'page.test.ts'],
  ])('ends at %s', async (_name, code, file) => expect(await findingsInCaller(code, {}, file)).toEqual([]));
});

describe('a throw in an exported function', () => {
  const store = `import { ItemNotFound } from './errors.js';

export function find(id: number): string {
  ${CHECK}
  return 'item';
}
`;
  const files = { 'store.ts': store, 'page.ts': `${IMPORTS}export const show = (id: number) => find(id).length;` };

  test('gets the split as a suggestion, with the command that converts its callers too', async () => {
    const [{ fix, suggestions }] = await findingsIn('store.ts', files);
    expect(fix).toBeUndefined();
    expect(suggestions[0].messageId).toBe('split');
    expect(suggestions[0].desc).toContain('`error-policy migrate store.ts --function find`');
    expect(applyFix(store, suggestions[0].fix)).toContain(SPLIT.slice(SPLIT.indexOf('export')));
  });

  test("gets it as a fix under `autofix: 'split'`", async () => {
    const [{ fix }] = await findingsIn('store.ts', files, { autofix: 'split' });
    expect(applyFix(store, fix)).toContain(SPLIT.slice(SPLIT.indexOf('export')));
  });

  test('gets `convert` in its place where that is proved', async () => {
    const alone = { 'store.ts': `${store}export const first = () => find(1);\n` };
    const [{ suggestions }] = await findingsIn('store.ts', alone);
    const ids = suggestions.map(({ messageId }) => messageId);
    expect(ids).toContain('convert');
    expect(ids).not.toContain('split');
  });
});

// Under `--concurrency`, each file is fixed without sight of the other's fix.
test('of a method and its override in another file, `--fix` splits only the base', async () => {
  const method = `take(id: number): number {\n    ${CHECK}\n    return this.size;\n  }`;
  const imports = "import { ItemNotFound } from './errors.js';\n";
  const files = {
    'base.ts': `${imports}export class Base {\n  size = 1;\n  ${method}\n}\n`,
    'shelf.ts': `${imports}import { Base } from './base.js';\nexport class Shelf extends Base {\n  override ${method}\n}\n`,
  };
  const [inBase] = await findingsIn('base.ts', files, { autofix: 'split' });
  const [inShelf] = await findingsIn('shelf.ts', files, { autofix: 'split' });
  expect(inBase.fix.text).toContain('tryTake');
  expect(inShelf.fix).toBeUndefined();
});

describe('a call through an interface', () => {
  const storeNamed = (name, contract) => `export class ${name} implements ${contract} {
  readonly kind = '${contract}';
  tryGet(id: number) {
    return id === 0 ? err(new ItemNotFound()) : ok('item');
  }
  get(id: number): string {
    const result = this.tryGet(id);
    if (result.isErr()) throw result.error;
    return result.value;
  }
}`;
  const findingsOfCallOn = (contract) =>
    findingsIn('page.ts', {
      'stores.ts': `import { err, ok } from 'neverthrow';
import { ItemNotFound } from './errors.js';
export interface Store<T> { get(id: number): T }
export interface Items extends Store<string> { kind: 'Items' }
export interface Tags extends Store<string> { kind: 'Tags' }
export interface Users extends Store<string> { kind: 'Users' }
export type TagReader = Pick<Tags, 'get'>;
${storeNamed('ItemStore', 'Items')}
${storeNamed('FakeUserStore', 'Users')}`,
      'page.ts': `import type { ${contract} } from './stores.js';\nexport const show = (store: ${contract}) => store.get(1).length;\n`,
    });

  test('is told which type lacks the Result version', async () =>
    expect(await findingsOfCallOn('Items')).toMatchObject([
      { messageId: 'interfaceCall', message: expect.stringContaining('Add `tryGet` to `Items`') },
    ]));
  test('has no finding for a store that only shares its base interface', async () =>
    expect(await findingsOfCallOn('Tags')).toEqual([]));
  test('has none for a store that only fits a part of another', async () =>
    expect(await findingsOfCallOn('TagReader')).toEqual([]));
  test('has none for a fake', async () => expect(await findingsOfCallOn('Users')).toEqual([]));
});
