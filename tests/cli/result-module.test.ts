import { describe, expect, test } from 'vitest';
import { RESULT_LIBRARY_NAMES } from '../../src/policy/policy.js';
import { checkRewrite } from '../support/check-rewrite.js';
import { migrate } from '../support/migrate.js';
import { inSandbox } from '../support/sandbox.js';

const FIND = `export class ItemNotFound extends Error {}
export class InvalidId extends Error { readonly id = 1; }
export async function find(id: number) {
  if (id < 0) throw new InvalidId('negative');
  if (id === 0) throw new ItemNotFound('none');
  return { id };
}
export async function twice(id: number) {
  const item = await find(id);
  return item.id * 2;
}\n`;

const mainFrom = (specifier) => `import { twice } from '${specifier}';
export async function main() {
  for (const id of [-1, 0, 1]) {
    await Promise.all([twice(id)]).then(console.log, (error) => console.log(error.constructor.name, error.message));
    await (async () => console.log((await twice(id)).toFixed()))().catch((error) => console.log(error.message));
  }
}\n`;

/** Migrates a program, with all of the usual checks, and gives every file that is changed or made. */
async function migrated(files, options = {}) {
  let written;
  const rewrite = async (sandbox) => {
    const { texts, left } = await migrate(sandbox);
    expect(left).toEqual([]);
    written ??= Object.fromEntries([...texts].map(([file, text]) => [file.slice(sandbox.directory.length + 1), text]));
  };
  await checkRewrite(rewrite, { files, dependencies: [], ...options });
  return written;
}

const FLAT = { 'find.ts': FIND, 'main.ts': mainFrom('./find.js') };

describe('the same error is thrown again', () => {
  const HAS_ITS_OWN = ['typescript-result', '@praha/byethrow', '@badrap/result', 'effect'];
  test.each([...RESULT_LIBRARY_NAMES, 'plain'])('with %s', async (library) => {
    const written = await migrated(FLAT, { dependencies: [library] });
    expect('result.ts' in written).toBe(!HAS_ITS_OWN.includes(library));
    expect(written['main.ts']).not.toMatch(/\bthrow /);
    if (!['try', 'oxide.ts'].includes(library)) expect(written['find.ts']).toContain('function twice(id: number) {');
  });

  test('without strictNullChecks', async () =>
    expect((await migrated(FLAT, { compilerOptions: { strict: false } }))['result.ts']).toContain(
      'result.ok === false',
    ));

  test('in checked JavaScript', async () => {
    const files = { 'find.js': FIND.replaceAll(': number', '').replace('readonly ', ''), 'main.js': FLAT['main.ts'] };
    const compilerOptions = { allowJs: true, checkJs: true, noImplicitAny: false };
    expect((await migrated(files, { entry: 'main.js', compilerOptions }))['result.js']).toContain('@typedef');
  });
});

describe("the project's own module", () => {
  const OWN = `export type Result<T, E> = { status: 'ok'; data: T } | { status: 'error'; error: E };
export const success = <T>(data: T): Result<T, never> => ({ status: 'ok', data });
export const failure = <E>(error: E): Result<never, E> => ({ status: 'error', error });\n`;
  const orThrow = (thrown) =>
    `export function orThrow<T>(given: Result<T, unknown>): T {\n  if (given.status === 'ok') return given.data;\n  throw ${thrown};\n}\n`;

  test('gets `orThrow` added', async () => {
    const written = await migrated({ ...FLAT, 'lib/outcomes.ts': OWN });
    expect(Object.keys(written).sort()).toEqual(['find.ts', 'lib/outcomes.ts', 'main.ts']);
    expect(written['lib/outcomes.ts']).toMatch(
      /\}\);\n\n\/\*\*.*\nexport function orThrow<T>\(result: Result<T, unknown>\): T \{[^]*\}\n$/,
    );
    expect(written['find.ts']).toContain("import { failure, success } from './lib/outcomes.js';");
  });

  test('is used as it is where it has one', async () =>
    expect(Object.keys(await migrated({ ...FLAT, 'outcomes.ts': OWN + orThrow('given.error') })).sort()).toEqual([
      'find.ts',
      'main.ts',
    ]));

  test('but not one that only has the name', async () =>
    expect(
      (await migrated({ ...FLAT, 'outcomes.ts': OWN + orThrow('new Error(String(given.error))') }))['main.ts'],
    ).toContain("import { orThrow } from './result.js';"));
});

describe('a new module', () => {
  test.each([
    ['joins the helpers', { 'src/lib/clock.ts': 'export {};\n' }, 'src/lib/result.ts', './lib/result.js'],
    ['or else the sources', {}, 'src/result.ts', './result.js'],
    ['takes no name that is taken', { 'src/Result.tsx': 'export {};\n' }, 'src/results.ts', './results.js'],
  ])('%s', async (_name, more, path, specifier) => {
    const files = { 'src/find.ts': FIND, 'src/main.ts': FLAT['main.ts'], 'vite.config.ts': 'export {};\n', ...more };
    const written = await migrated(files, { entry: 'src/main.ts' });
    expect(Object.keys(written).sort()).toEqual([path, 'src/find.ts', 'src/main.ts'].sort());
    expect(written['src/main.ts']).toContain(`import { orThrow } from '${specifier}';`);
  });

  test.each([
    ['with no extension', '../find', {}, '../result'],
    ['with `.ts`', '../find.ts', { allowImportingTsExtensions: true }, '../result.ts'],
    ['by an alias', '@/find', { paths: { '@/*': ['./*'] } }, '@/result'],
    ['not by an alias that leads elsewhere', '@/find', { paths: { '@/find': ['./find.ts'] } }, '../result'],
  ])('is imported %s', async (_name, example, compilerOptions, specifier) => {
    const written = await migrated(
      { 'find.ts': FIND, 'app/main.ts': mainFrom(example) },
      { entry: 'app/main.ts', compilerOptions },
    );
    expect(written['app/main.ts']).toContain(`import { orThrow } from '${specifier}';`);
  });

  test('is the one that a later migration and `--fix` use', () =>
    inSandbox(FLAT, {}, async (sandbox) => {
      await migrate(sandbox);
      const thrower = `class RowNotFound extends Error {}\nfunction row(id: number): number { if (!id) throw new RowNotFound(); return id; }\n`;
      sandbox.write({
        'later.ts': `${thrower}export const first = row(1);\n`,
        'fixed.ts': `${thrower}export function has() { try { return row(0); } catch (e) { if (e instanceof RowNotFound) return 0; throw e; } }\n`,
      });
      expect(sandbox.fix('fixed.ts')).toContain("import { err, ok, type Result } from './result.js';");
      expect([...(await migrate(sandbox)).texts.keys()]).toEqual([sandbox.path('later.ts')]);
      expect(sandbox.compilerErrors()).toEqual([]);
    }));
});
