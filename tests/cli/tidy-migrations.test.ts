import { describe } from 'vitest';
import { dedent } from '../support/dedent.js';
import { migrateCases } from '../support/rewrite-cases.js';

const FIND = dedent`
  import { ItemNotFound } from './errors.js';

  export class ItemAlreadySold extends Error {}

  export async function findItem(id: number): Promise<{ name: string }> {
    if (id === 0) throw new ItemNotFound('none');
    if (id === 2) throw new ItemAlreadySold('sold');
    return { name: 'tea' };
  }
`;

const CONVERTED_FIND = dedent`
  import { err, ok, type Result } from 'neverthrow';
  import { ItemNotFound } from './errors.js';

  export class ItemAlreadySold extends Error {}

  export async function findItem(id: number): Promise<Result<{ name: string }, ItemAlreadySold | ItemNotFound>> {
    if (id === 0) return err(new ItemNotFound('none'));
    if (id === 2) return err(new ItemAlreadySold('sold'));
    return ok({ name: 'tea' });
  }
`;

const IMPORTS = `import { ItemNotFound } from './errors.js';\nimport { findItem, ItemAlreadySold } from './find.js';`;
const OR_THROW = `import { orThrow } from './result.js';`;

/** Cases whose `run` is also used as a value, so that a failure stops there. */
function atBoundary(cases) {
  const whole = (code) => `${code}\nexport const handlers = [run];\n`;
  migrateCases(
    Object.fromEntries(
      Object.entries(cases).map(([name, { code, output, files, changedFiles }]) => [
        name,
        {
          code: whole(code),
          output: whole(output),
          files: { 'find.ts': FIND, ...files },
          changedFiles: { 'find.ts': CONVERTED_FIND, ...changedFiles },
        },
      ]),
    ),
  );
}

describe('where a failure stops', () => {
  atBoundary({
    'the call stays one expression, wherever it stands': {
      code: dedent`
        import { findItem } from './find.js';

        export async function run(id: number, fallback = findItem(1)) {
          const name = (await findItem(id)).name;
          if (id > 5) return findItem(id);
          try {
            return id > 9 ? findItem(id) : [name, await fallback, id && (await findItem(id))];
          } finally {
            console.log('done');
          }
        }
      `,
      output: dedent`
        import { findItem } from './find.js';
        ${OR_THROW}

        export async function run(id: number, fallback = findItem(1).then(orThrow)) {
          const name = orThrow(await findItem(id)).name;
          if (id > 5) return orThrow(await findItem(id));
          try {
            return id > 9 ? findItem(id).then(orThrow) : [name, await fallback, id && orThrow(await findItem(id))];
          } finally {
            console.log('done');
          }
        }
      `,
    },
    'a catch for one class becomes one branch, and `orThrow` takes the rest': {
      code: dedent`
        import { ItemNotFound } from './errors.js';
        import { findItem } from './find.js';

        export async function run(id: number) {
          try {
            const item = await findItem(id);
            return item.name;
          } catch (error) {
            if (error instanceof ItemNotFound) return 'missing';
            throw error;
          }
        }
      `,
      output: dedent`
        import { ItemNotFound } from './errors.js';
        import { findItem } from './find.js';
        ${OR_THROW}

        export async function run(id: number) {
          const itemResult = await findItem(id);
          if (itemResult.isErr() && itemResult.error instanceof ItemNotFound) return 'missing';
          const item = orThrow(itemResult);
          return item.name;
        }
      `,
    },
    'a branch that two calls share keeps its `try`': {
      code: dedent`
        ${IMPORTS}

        export async function run(id: number) {
          try {
            return [await findItem(1), await findItem(id)];
          } catch (error) {
            if (error instanceof ItemNotFound || error instanceof ItemAlreadySold) return [];
            throw error;
          }
        }
      `,
      output: dedent`
        ${IMPORTS}
        ${OR_THROW}

        export async function run(id: number) {
          try {
            return [orThrow(await findItem(1)), orThrow(await findItem(id))];
          } catch (error) {
            if (error instanceof ItemNotFound || error instanceof ItemAlreadySold) return [];
            throw error;
          }
        }
      `,
    },
    'a `.catch` for everything stays as it is': {
      code: dedent`
        import { findItem } from './find.js';

        export const run = (id: number) => findItem(id).catch(() => null);
      `,
      output: dedent`
        import { findItem } from './find.js';
        ${OR_THROW}

        export const run = (id: number) => findItem(id).then(orThrow).catch(() => null);
      `,
    },
    'a branch with nothing in it is turned round, and the imports that it needed go': {
      code: dedent`
        ${IMPORTS}

        export async function run(id: number) {
          try {
            const item = await findItem(id);
            console.log(item.name);
          } catch (error) {
            if (!(error instanceof ItemNotFound || error instanceof ItemAlreadySold)) throw error;
          }
        }
      `,
      output: dedent`
        import { findItem } from './find.js';

        export async function run(id: number) {
          const item = await findItem(id);
          if (item.isOk()) {
            console.log(item.value.name);
          }
        }
      `,
    },
    'a test keeps its helpers and its catches, and keeps no branch alive': {
      files: {
        'find.test.ts': dedent`
          import { test } from 'vitest';
          import { findItem } from './find.js';

          const tea = async () => await findItem(1);
          test('finds', async () => {
            await tea();
          });
        `,
      },
      changedFiles: {
        'find.test.ts': dedent`
          import { test } from 'vitest';
          import { findItem } from './find.js';
          ${OR_THROW}

          const tea = async () => orThrow(await findItem(1));
          test('finds', async () => {
            await tea();
          });
        `,
      },
      code: dedent`
        ${IMPORTS}

        export async function run(id: number, note = (_: unknown) => {}) {
          try {
            note(await findItem(id));
            return 'found';
          } catch (error) {
            if (error instanceof ItemNotFound || error instanceof ItemAlreadySold) return error.message;
            throw error;
          }
        }
      `,
      output: dedent`
        import { findItem } from './find.js';

        export async function run(id: number, note = (_: unknown) => {}) {
          const item = await findItem(id);
          if (item.isErr()) return item.error.message;
          note(item.value);
          return 'found';
        }
      `,
    },
    "unless the test hands its own call to the program's `try`": {
      files: {
        'find.test.ts': dedent`
          import { findItem } from './find.js';
          import { run } from './main.js';

          await run(1, async () => await findItem(0));
        `,
      },
      changedFiles: {
        'find.test.ts': dedent`
          import { findItem } from './find.js';
          import { run } from './main.js';
          ${OR_THROW}

          await run(1, async () => orThrow(await findItem(0)));
        `,
      },
      code: dedent`
        ${IMPORTS}

        export async function run(id: number, more = async (): Promise<unknown> => 1) {
          try {
            return [await findItem(id), await more()];
          } catch (error) {
            if (error instanceof ItemNotFound || error instanceof ItemAlreadySold) return [];
            throw error;
          }
        }
      `,
      output: dedent`
        ${IMPORTS}
        ${OR_THROW}

        export async function run(id: number, more = async (): Promise<unknown> => 1) {
          try {
            return [orThrow(await findItem(id)), await more()];
          } catch (error) {
            if (error instanceof ItemNotFound || error instanceof ItemAlreadySold) return [];
            throw error;
          }
        }
      `,
    },
  });
});

describe('a Result is named', () => {
  const checks = (throwing) => dedent`
    ${throwing ? '' : `import { err, ok } from 'neverthrow';\n`}import { ItemNotFound } from './errors.js';${throwing ? '' : `\n${OR_THROW}`}
    function validateShelf(id: number) {
      if (!id) ${throwing ? 'throw new ItemNotFound()' : 'return err(new ItemNotFound())'};${throwing ? '' : '\n  return ok(undefined);'}
    }
  `;
  atBoundary({
    'after what is checked, and then after what tells two calls apart': {
      files: { 'find.ts': 'export {};\n' },
      changedFiles: { 'find.ts': 'export {};\n' },
      code: dedent`
        ${checks(true)}function move(from: number, to: number) {
          validateShelf(from);
          validateShelf(to);
          return to - from;
        }
        export const run = (id: number) => move(1, id);
      `,
      output: dedent`
        ${checks(false)}function move(from: number, to: number) {
          const shelfCheck = validateShelf(from);
          if (shelfCheck.isErr()) return err(shelfCheck.error);
          const toShelfCheck = validateShelf(to);
          if (toShelfCheck.isErr()) return err(toShelfCheck.error);
          return ok(to - from);
        }
        export const run = (id: number) => orThrow(move(1, id));
      `,
    },
  });
});

describe('a check that a function ends with', () => {
  const program = (imports, check, body, call) => dedent`
    ${imports}
    function ensureKnown(id: number)${check}
    function sell(id: number) {
      console.log('selling');
      ${body}
    }
    export const run = (id: number) => ${call};
  `;
  atBoundary({
    'is returned as it is': {
      files: { 'find.ts': 'export {};\n' },
      changedFiles: { 'find.ts': 'export {};\n' },
      code: program(
        `import { ItemNotFound } from './errors.js';`,
        ` {\n  if (!id) throw new ItemNotFound();\n}`,
        'ensureKnown(id);',
        'sell(id)',
      ),
      output: program(
        `import { err, ok } from 'neverthrow';\nimport { ItemNotFound } from './errors.js';\n${OR_THROW}`,
        ` {\n  if (!id) return err(new ItemNotFound());\n  return ok(undefined);\n}`,
        'return ensureKnown(id);',
        'orThrow(sell(id))',
      ),
    },
  });
});

describe('a return type that was inferred', () => {
  const IMPORT = `import { ItemNotFound } from './errors.js';`;
  atBoundary({
    'stays so, unless something would be lost or would not compile': {
      files: { 'find.ts': 'export {};\n' },
      changedFiles: { 'find.ts': 'export {};\n' },
      code: dedent`
        ${IMPORT}

        function size(id: number) {
          if (id === 0) throw new ItemNotFound();
          if (id > 5) return 'many';
          return id;
        }

        function label(id: number) {
          if (id < 0) throw new ItemNotFound();
          if (id > 5) return String(id);
          return [id];
        }

        export const run = (id: number) => [label(id).length, size(id)];
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';
        ${IMPORT}
        ${OR_THROW}

        function size(id: number): Result<number | 'many', ItemNotFound> {
          if (id === 0) return err(new ItemNotFound());
          if (id > 5) return ok('many');
          return ok(id);
        }

        function label(id: number) {
          if (id < 0) return err(new ItemNotFound());
          if (id > 5) return ok(String(id));
          return ok([id]);
        }

        export const run = (id: number) => [orThrow(label(id)).length, orThrow(size(id))];
      `,
    },
  });
});
