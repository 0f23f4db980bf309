import { describe } from 'vitest';
import { fixCases } from '../support/rewrite-cases.js';

const PROGRAM = `
  function check(text: string): void {
    if (text === 'gone') throw new ItemNotFound('gone');
  }
  async function load(text: string): Promise<{ sizes: number[] }> {
    check(text);
    return { sizes: [parse(text)] };
  }
  export async function run(text: string) {
    try {
      const { sizes } = await load(text);
      return sizes.push(1);
    } catch (e) {
      if (e instanceof ItemNotFound) return e.id;
      if (e instanceof InvalidInput) return e.message;
      throw e;
    }
  }`;

const written = (has, more) => ({
  code: PROGRAM,
  has,
  lacks: ['throw new InvalidInput', 'throw new ItemNotFound', 'catch (e)'],
  ...more,
});
const inLibrary = (name, has) => [name, written(has, { dependencies: [name] })];

describe("each library's own idiom", () => {
  fixCases({
    ...Object.fromEntries([
      inLibrary('neverthrow', [`import { err, ok, type Result } from 'neverthrow';`, '.isErr())']),
      inLibrary('true-myth', [`from 'true-myth/result';`, '.isErr)']),
      inLibrary('ts-results-es', 'return Err(new InvalidInput'),
      inLibrary('oxide.ts', '.unwrapErr()'),
      inLibrary('typescript-result', 'Result.error(new InvalidInput'),
      inLibrary('better-result', 'Result.err(new InvalidInput'),
      inLibrary('@praha/byethrow', 'Result.Result<number, InvalidInput>'),
      inLibrary('@badrap/result', 'Result.err(new InvalidInput'),
      inLibrary('fp-ts', [`import * as E from 'fp-ts/lib/Either.js';`, 'E.Either<InvalidInput, number>']),
      inLibrary('purify-ts', 'Either<InvalidInput, number>'),
      inLibrary('effect', 'Result.fail(new InvalidInput'),
      inLibrary('try', 'Result<number>'),
    ]),
    'no library': written('type Result<T, E> = { ok: true; value: T } | { ok: false; error: E };', {
      dependencies: [],
    }),
    'no strictNullChecks': written('.ok === false', { dependencies: [], compilerOptions: { strict: false } }),
  });
});

describe('which Result is chosen', () => {
  const own = (source, names, has, more) =>
    written(has, {
      header: `import { ${names} } from './result.js';\nexport type Own = Outcome<1, Error>;\n`,
      files: { 'result.ts': source },
      ...more,
    });
  const UNION = 'export type Outcome<T, E> = { status: "ok"; data: T } | { status: "error"; error: E };\n';
  const CONSTRUCTORS = `export const success = <T>(data: T): Outcome<T, never> => ({ status: 'ok', data });
export const failure = <E>(error: E): Outcome<never, E> => ({ status: 'error', error });\n`;
  fixCases({
    "the policy's, over a dependency": written('true-myth', { policy: { result: 'true-myth' } }),
    'plain objects by policy': written('{ ok: false, error: new InvalidInput', { policy: { result: 'plain' } }),
    'one that the file imports': written('O.left(new InvalidInput', {
      header: `import * as O from 'fp-ts/lib/Either.js';\nexport const one = O.right(1);\n`,
    }),
    'a type import that now needs the value': written(`import { Result } from 'better-result';`, {
      header: `import type { Result } from 'better-result';\nexport type One = Result<1, 2>;\n`,
    }),
    "the project's own, with its functions": own(UNION + CONSTRUCTORS, 'type Outcome', [
      'return failure(new InvalidInput',
      `.status === 'error'`,
    ]),
    "the project's own, as literals": own(UNION, 'type Outcome', `{ status: 'error', error: new InvalidInput`),
    "the project's own tuples": own(
      'export type Outcome<T, E> = [error: E, value: null] | [error: null, value: T];\n',
      'type Outcome',
      `return [new InvalidInput('bad input'), null];`,
      {
        code: PROGRAM,
      },
    ),
    "the project's own classes": own(
      `export class Ok<T> { constructor(readonly value: T) {} isErr(): this is Err<never> { return false; } }
export class Err<E> { constructor(readonly error: E) {} isErr(): this is Err<E> { return true; } }
export type Outcome<T, E> = Ok<T> | Err<E>;\n`,
      'type Outcome',
      'return new Err(new InvalidInput',
    ),
    'one that the policy points at': written(`import { failure, success, type Outcome } from './lib/result.js';`, {
      files: { 'lib/result.ts': UNION + CONSTRUCTORS },
      policy: { result: { from: './lib/result.ts', type: 'Outcome', ok: 'success', err: 'failure' } },
    }),
    'no classes in server functions': written([`'use server';`, '{ ok: false, error: new InvalidInput'], {
      header: `'use server';\n`,
    }),
    "none, if the policy's cannot be found": {
      code: PROGRAM,
      isLeft: true,
      policy: { result: { from: './nowhere.ts', type: 'R', ok: 'ok', err: 'err' } },
    },
  });
});
