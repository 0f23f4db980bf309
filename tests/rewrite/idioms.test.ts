import { describe } from 'vitest';
import { dedent } from '../support/dedent.js';
import { CONVERTED_PARSE, ERRORS, fixCases, guarded, PARSE } from '../support/rewrite-cases.js';

const LOAD = `async function load(text: string): Promise<{ sizes: number[] }> {
  check(text);
  return { sizes: [parse(text)] };
}`;

const RUN = `export async function run(text: string) {
  try {
    const { sizes } = await load(text);
    return sizes.push(1);
  } catch (e) {
    if (e instanceof ItemNotFound) return e.id;
    if (e instanceof InvalidInput) return e.message;
    throw e;
  }
}`;

const CONVERTED_RUN = `export async function run(text: string) {
  const sizesResult = await load(text);
  if (sizesResult.isErr()) {
    const e = sizesResult.error;
    if (e instanceof ItemNotFound) return e.id;
    return e.message;
  }
  const { sizes } = sizesResult.value;
  return sizes.push(1);
}`;

const CONVERTED_CHECK = `function check(text: string): Result<void, ItemNotFound> {
  if (text === 'gone') return { ok: false, error: new ItemNotFound('gone') };
  return { ok: true, value: undefined };
}`;

describe("each library's own idiom", () => {
  fixCases({
    neverthrow: {
      dependencies: ['neverthrow'],
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        function check(text: string): Result<void, ItemNotFound> {
          if (text === 'gone') return err(new ItemNotFound('gone'));
          return ok(undefined);
        }

        async function load(text: string): Promise<Result<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (checkResult.isErr()) return err(checkResult.error);
          const parseResult = parse(text);
          if (parseResult.isErr()) return err(parseResult.error);
          return ok({ sizes: [parseResult.value] });
        }

        ${CONVERTED_RUN}
      `,
    },
    'true-myth': {
      dependencies: ['true-myth'],
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { err, ok, type Result } from 'true-myth/result';

        ${ERRORS}

        ${CONVERTED_PARSE}

        function check(text: string): Result<void, ItemNotFound> {
          if (text === 'gone') return err(new ItemNotFound('gone'));
          return ok(undefined);
        }

        async function load(text: string): Promise<Result<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (checkResult.isErr) return err(checkResult.error);
          const parseResult = parse(text);
          if (parseResult.isErr) return err(parseResult.error);
          return ok({ sizes: [parseResult.value] });
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (sizesResult.isErr) {
            const e = sizesResult.error;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.value;
          return sizes.push(1);
        }
      `,
    },
    'ts-results-es': {
      dependencies: ['ts-results-es'],
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { Err, Ok, type Result } from 'ts-results-es';

        ${ERRORS}

        function parse(text: string): Result<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return Err(new InvalidInput('bad input'));
          return Ok(text.length);
        }

        function check(text: string): Result<void, ItemNotFound> {
          if (text === 'gone') return Err(new ItemNotFound('gone'));
          return Ok(undefined);
        }

        async function load(text: string): Promise<Result<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (checkResult.isErr()) return Err(checkResult.error);
          const parseResult = parse(text);
          if (parseResult.isErr()) return Err(parseResult.error);
          return Ok({ sizes: [parseResult.value] });
        }

        ${CONVERTED_RUN}
      `,
    },
    'oxide.ts': {
      dependencies: ['oxide.ts'],
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { Err, Ok, type Result } from 'oxide.ts';

        ${ERRORS}

        function parse(text: string): Result<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return Err(new InvalidInput('bad input'));
          return Ok(text.length);
        }

        function check(text: string): Result<void, ItemNotFound> {
          if (text === 'gone') return Err(new ItemNotFound('gone'));
          return Ok(undefined);
        }

        async function load(text: string): Promise<Result<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (checkResult.isErr()) return Err(checkResult.unwrapErr());
          const parseResult = parse(text);
          if (parseResult.isErr()) return Err(parseResult.unwrapErr());
          return Ok({ sizes: [parseResult.unwrap()] });
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (sizesResult.isErr()) {
            const e = sizesResult.unwrapErr();
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.unwrap();
          return sizes.push(1);
        }
      `,
    },
    'typescript-result': {
      dependencies: ['typescript-result'],
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { Result } from 'typescript-result';

        ${ERRORS}

        function parse(text: string): Result<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return Result.error(new InvalidInput('bad input'));
          return Result.ok(text.length);
        }

        function check(text: string): Result<void, ItemNotFound> {
          if (text === 'gone') return Result.error(new ItemNotFound('gone'));
          return Result.ok(undefined);
        }

        async function load(text: string): Promise<Result<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (!checkResult.ok) return Result.error(checkResult.error);
          const parseResult = parse(text);
          if (!parseResult.ok) return Result.error(parseResult.error);
          return Result.ok({ sizes: [parseResult.value] });
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (!sizesResult.ok) {
            const e = sizesResult.error;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.value;
          return sizes.push(1);
        }
      `,
    },
    'better-result': {
      dependencies: ['better-result'],
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { Result } from 'better-result';

        ${ERRORS}

        function parse(text: string): Result<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return Result.err(new InvalidInput('bad input'));
          return Result.ok(text.length);
        }

        function check(text: string): Result<void, ItemNotFound> {
          if (text === 'gone') return Result.err(new ItemNotFound('gone'));
          return Result.ok(undefined);
        }

        async function load(text: string): Promise<Result<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (checkResult.isErr()) return Result.err(checkResult.error);
          const parseResult = parse(text);
          if (parseResult.isErr()) return Result.err(parseResult.error);
          return Result.ok({ sizes: [parseResult.value] });
        }

        ${CONVERTED_RUN}
      `,
    },
    '@praha/byethrow': {
      dependencies: ['@praha/byethrow'],
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { Result } from '@praha/byethrow';

        ${ERRORS}

        function parse(text: string): Result.Result<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return Result.fail(new InvalidInput('bad input'));
          return Result.succeed(text.length);
        }

        function check(text: string): Result.Result<void, ItemNotFound> {
          if (text === 'gone') return Result.fail(new ItemNotFound('gone'));
          return Result.succeed(undefined);
        }

        async function load(text: string): Promise<Result.Result<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (Result.isFailure(checkResult)) return Result.fail(checkResult.error);
          const parseResult = parse(text);
          if (Result.isFailure(parseResult)) return Result.fail(parseResult.error);
          return Result.succeed({ sizes: [parseResult.value] });
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (Result.isFailure(sizesResult)) {
            const e = sizesResult.error;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.value;
          return sizes.push(1);
        }
      `,
    },
    '@badrap/result': {
      dependencies: ['@badrap/result'],
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { Result } from '@badrap/result';

        ${ERRORS}

        function parse(text: string): Result<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return Result.err(new InvalidInput('bad input'));
          return Result.ok(text.length);
        }

        function check(text: string): Result<void, ItemNotFound> {
          if (text === 'gone') return Result.err(new ItemNotFound('gone'));
          return Result.ok(undefined);
        }

        async function load(text: string): Promise<Result<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (checkResult.isErr) return Result.err(checkResult.error);
          const parseResult = parse(text);
          if (parseResult.isErr) return Result.err(parseResult.error);
          return Result.ok({ sizes: [parseResult.value] });
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (sizesResult.isErr) {
            const e = sizesResult.error;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.value;
          return sizes.push(1);
        }
      `,
    },
    'fp-ts': {
      dependencies: ['fp-ts'],
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import * as E from 'fp-ts/lib/Either.js';

        ${ERRORS}

        function parse(text: string): E.Either<InvalidInput, number> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return E.left(new InvalidInput('bad input'));
          return E.right(text.length);
        }

        function check(text: string): E.Either<ItemNotFound, void> {
          if (text === 'gone') return E.left(new ItemNotFound('gone'));
          return E.right(undefined);
        }

        async function load(text: string): Promise<E.Either<InvalidInput | ItemNotFound, { sizes: number[] }>> {
          const checkResult = check(text);
          if (E.isLeft(checkResult)) return checkResult;
          const parseResult = parse(text);
          if (E.isLeft(parseResult)) return parseResult;
          return E.right({ sizes: [parseResult.right] });
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (E.isLeft(sizesResult)) {
            const e = sizesResult.left;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.right;
          return sizes.push(1);
        }
      `,
    },
    'purify-ts': {
      dependencies: ['purify-ts'],
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { Left, Right, type Either } from 'purify-ts';

        ${ERRORS}

        function parse(text: string): Either<InvalidInput, number> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return Left(new InvalidInput('bad input'));
          return Right(text.length);
        }

        function check(text: string): Either<ItemNotFound, void> {
          if (text === 'gone') return Left(new ItemNotFound('gone'));
          return Right(undefined);
        }

        async function load(text: string): Promise<Either<InvalidInput | ItemNotFound, { sizes: number[] }>> {
          const checkResult = check(text);
          if (checkResult.isLeft()) return Left(checkResult.extract());
          const parseResult = parse(text);
          if (parseResult.isLeft()) return Left(parseResult.extract());
          return Right({ sizes: [parseResult.unsafeCoerce()] });
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (sizesResult.isLeft()) {
            const e = sizesResult.extract();
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.unsafeCoerce();
          return sizes.push(1);
        }
      `,
    },
    effect: {
      dependencies: ['effect'],
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { Result } from 'effect';

        ${ERRORS}

        function parse(text: string): Result.Result<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return Result.fail(new InvalidInput('bad input'));
          return Result.succeed(text.length);
        }

        function check(text: string): Result.Result<void, ItemNotFound> {
          if (text === 'gone') return Result.fail(new ItemNotFound('gone'));
          return Result.succeed(undefined);
        }

        async function load(text: string): Promise<Result.Result<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (Result.isFailure(checkResult)) return Result.fail(checkResult.failure);
          const parseResult = parse(text);
          if (Result.isFailure(parseResult)) return Result.fail(parseResult.failure);
          return Result.succeed({ sizes: [parseResult.success] });
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (Result.isFailure(sizesResult)) {
            const e = sizesResult.failure;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.success;
          return sizes.push(1);
        }
      `,
    },
    try: {
      dependencies: ['try'],
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { Result } from 'try';

        ${ERRORS}

        function parse(text: string): Result<number> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return Result.error(new InvalidInput('bad input'));
          return Result.ok(text.length);
        }

        function check(text: string): Result<void> {
          if (text === 'gone') return Result.error(new ItemNotFound('gone'));
          return Result.ok(undefined);
        }

        async function load(text: string): Promise<Result<{ sizes: number[] }>> {
          const checkResult = check(text);
          if (!checkResult.ok) return Result.error(checkResult.error);
          const parseResult = parse(text);
          if (!parseResult.ok) return Result.error(parseResult.error);
          return Result.ok({ sizes: [parseResult.value] });
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (!sizesResult.ok) {
            if (!(sizesResult.error instanceof InvalidInput || sizesResult.error instanceof ItemNotFound)) {
              throw sizesResult.error;
            }
            const e = sizesResult.error;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.value;
          return sizes.push(1);
        }
      `,
    },
    'no library': {
      dependencies: [],
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        type Result<T, E> = { ok: true; value: T } | { ok: false; error: E };

        ${ERRORS}

        function parse(text: string): Result<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return { ok: false, error: new InvalidInput('bad input') };
          return { ok: true, value: text.length };
        }

        ${CONVERTED_CHECK}

        async function load(text: string): Promise<Result<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (!checkResult.ok) return checkResult;
          const parseResult = parse(text);
          if (!parseResult.ok) return parseResult;
          return { ok: true, value: { sizes: [parseResult.value] } };
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (!sizesResult.ok) {
            const e = sizesResult.error;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.value;
          return sizes.push(1);
        }
      `,
    },
    'no strictNullChecks': {
      dependencies: [],
      compilerOptions: { strict: false },
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        type Result<T, E> = { ok: true; value: T } | { ok: false; error: E };

        ${ERRORS}

        function parse(text: string): Result<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return { ok: false, error: new InvalidInput('bad input') };
          return { ok: true, value: text.length };
        }

        ${CONVERTED_CHECK}

        async function load(text: string): Promise<Result<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (checkResult.ok === false) return checkResult;
          const parseResult = parse(text);
          if (parseResult.ok === false) return parseResult;
          return { ok: true, value: { sizes: [parseResult.value] } };
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (sizesResult.ok === false) {
            const e = sizesResult.error;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.value;
          return sizes.push(1);
        }
      `,
    },
  });
});

describe('which Result is chosen', () => {
  fixCases({
    "the policy's, over a dependency": {
      policy: { result: 'true-myth' },
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { err, ok, type Result } from 'true-myth/result';

        ${ERRORS}

        ${CONVERTED_PARSE}

        function check(text: string): Result<void, ItemNotFound> {
          if (text === 'gone') return err(new ItemNotFound('gone'));
          return ok(undefined);
        }

        async function load(text: string): Promise<Result<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (checkResult.isErr) return err(checkResult.error);
          const parseResult = parse(text);
          if (parseResult.isErr) return err(parseResult.error);
          return ok({ sizes: [parseResult.value] });
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (sizesResult.isErr) {
            const e = sizesResult.error;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.value;
          return sizes.push(1);
        }
      `,
    },
    'plain objects by policy': {
      policy: { result: 'plain' },
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        type Result<T, E> = { ok: true; value: T } | { ok: false; error: E };

        ${ERRORS}

        function parse(text: string): Result<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return { ok: false, error: new InvalidInput('bad input') };
          return { ok: true, value: text.length };
        }

        ${CONVERTED_CHECK}

        async function load(text: string): Promise<Result<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (!checkResult.ok) return checkResult;
          const parseResult = parse(text);
          if (!parseResult.ok) return parseResult;
          return { ok: true, value: { sizes: [parseResult.value] } };
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (!sizesResult.ok) {
            const e = sizesResult.error;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.value;
          return sizes.push(1);
        }
      `,
    },
    'one that the file imports': {
      code: dedent`
        import * as O from 'fp-ts/lib/Either.js';
        export const one = O.right(1);
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import * as O from 'fp-ts/lib/Either.js';
        export const one = O.right(1);
        ${ERRORS}

        function parse(text: string): O.Either<InvalidInput, number> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return O.left(new InvalidInput('bad input'));
          return O.right(text.length);
        }

        function check(text: string): O.Either<ItemNotFound, void> {
          if (text === 'gone') return O.left(new ItemNotFound('gone'));
          return O.right(undefined);
        }

        async function load(text: string): Promise<O.Either<InvalidInput | ItemNotFound, { sizes: number[] }>> {
          const checkResult = check(text);
          if (O.isLeft(checkResult)) return checkResult;
          const parseResult = parse(text);
          if (O.isLeft(parseResult)) return parseResult;
          return O.right({ sizes: [parseResult.right] });
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (O.isLeft(sizesResult)) {
            const e = sizesResult.left;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.right;
          return sizes.push(1);
        }
      `,
    },
    'a type import that now needs the value': {
      code: dedent`
        import type { Result } from 'better-result';
        export type One = Result<1, 2>;
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { Result } from 'better-result';
        export type One = Result<1, 2>;
        ${ERRORS}

        function parse(text: string): Result<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return Result.err(new InvalidInput('bad input'));
          return Result.ok(text.length);
        }

        function check(text: string): Result<void, ItemNotFound> {
          if (text === 'gone') return Result.err(new ItemNotFound('gone'));
          return Result.ok(undefined);
        }

        async function load(text: string): Promise<Result<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (checkResult.isErr()) return Result.err(checkResult.error);
          const parseResult = parse(text);
          if (parseResult.isErr()) return Result.err(parseResult.error);
          return Result.ok({ sizes: [parseResult.value] });
        }

        ${CONVERTED_RUN}
      `,
    },
    "the project's own, with its functions": {
      files: {
        'result.ts': dedent`
          export type Outcome<T, E> = { status: 'ok'; data: T } | { status: 'error'; error: E };
          export const success = <T>(data: T): Outcome<T, never> => ({ status: 'ok', data });
          export const failure = <E>(error: E): Outcome<never, E> => ({ status: 'error', error });
        `,
      },
      code: dedent`
        import { type Outcome } from './result.js';
        export type Own = Outcome<1, Error>;
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { failure, success, type Outcome } from './result.js';
        export type Own = Outcome<1, Error>;
        ${ERRORS}

        function parse(text: string): Outcome<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return failure(new InvalidInput('bad input'));
          return success(text.length);
        }

        function check(text: string): Outcome<void, ItemNotFound> {
          if (text === 'gone') return failure(new ItemNotFound('gone'));
          return success(undefined);
        }

        async function load(text: string): Promise<Outcome<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (checkResult.status === 'error') return failure(checkResult.error);
          const parseResult = parse(text);
          if (parseResult.status === 'error') return failure(parseResult.error);
          return success({ sizes: [parseResult.data] });
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (sizesResult.status === 'error') {
            const e = sizesResult.error;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.data;
          return sizes.push(1);
        }
      `,
    },
    "the project's own, as literals": {
      files: {
        'result.ts': "export type Outcome<T, E> = { status: 'ok'; data: T } | { status: 'error'; error: E };\n",
      },
      code: dedent`
        import { type Outcome } from './result.js';
        export type Own = Outcome<1, Error>;
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { type Outcome } from './result.js';
        export type Own = Outcome<1, Error>;
        ${ERRORS}

        function parse(text: string): Outcome<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return { status: 'error', error: new InvalidInput('bad input') };
          return { status: 'ok', data: text.length };
        }

        function check(text: string): Outcome<void, ItemNotFound> {
          if (text === 'gone') return { status: 'error', error: new ItemNotFound('gone') };
          return { status: 'ok', data: undefined };
        }

        async function load(text: string): Promise<Outcome<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (checkResult.status === 'error') return { status: 'error', error: checkResult.error };
          const parseResult = parse(text);
          if (parseResult.status === 'error') return { status: 'error', error: parseResult.error };
          return { status: 'ok', data: { sizes: [parseResult.data] } };
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (sizesResult.status === 'error') {
            const e = sizesResult.error;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.data;
          return sizes.push(1);
        }
      `,
    },
    "the project's own tuples": {
      files: {
        'result.ts': 'export type Outcome<T, E> = [error: E, value: null] | [error: null, value: T];\n',
      },
      code: dedent`
        import { type Outcome } from './result.js';
        export type Own = Outcome<1, Error>;
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { type Outcome } from './result.js';
        export type Own = Outcome<1, Error>;
        ${ERRORS}

        function parse(text: string): Outcome<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return [new InvalidInput('bad input'), null];
          return [null, text.length];
        }

        function check(text: string): Outcome<void, ItemNotFound> {
          if (text === 'gone') return [new ItemNotFound('gone'), null];
          return [null, undefined];
        }

        async function load(text: string): Promise<Outcome<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (checkResult[0]) return [checkResult[0], null];
          const parseResult = parse(text);
          if (parseResult[0]) return [parseResult[0], null];
          return [null, { sizes: [parseResult[1]] }];
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (sizesResult[0]) {
            const e = sizesResult[0];
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult[1];
          return sizes.push(1);
        }
      `,
    },
    "the project's own classes": {
      files: {
        'result.ts': dedent`
          export class Ok<T> {
            constructor(readonly value: T) {}
            isErr(): this is Err<never> {
              return false;
            }
          }

          export class Err<E> {
            constructor(readonly error: E) {}
            isErr(): this is Err<E> {
              return true;
            }
          }

          export type Outcome<T, E> = Ok<T> | Err<E>;
        `,
      },
      code: dedent`
        import { type Outcome } from './result.js';
        export type Own = Outcome<1, Error>;
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { Err, Ok, type Outcome } from './result.js';
        export type Own = Outcome<1, Error>;
        ${ERRORS}

        function parse(text: string): Outcome<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return new Err(new InvalidInput('bad input'));
          return new Ok(text.length);
        }

        function check(text: string): Outcome<void, ItemNotFound> {
          if (text === 'gone') return new Err(new ItemNotFound('gone'));
          return new Ok(undefined);
        }

        async function load(text: string): Promise<Outcome<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (checkResult.isErr()) return new Err(checkResult.error);
          const parseResult = parse(text);
          if (parseResult.isErr()) return new Err(parseResult.error);
          return new Ok({ sizes: [parseResult.value] });
        }

        ${CONVERTED_RUN}
      `,
    },
    'one that the policy points at': {
      policy: { result: { from: './lib/result.ts', type: 'Outcome', ok: 'success', err: 'failure' } },
      files: {
        'lib/result.ts': dedent`
          export type Outcome<T, E> = { status: 'ok'; data: T } | { status: 'error'; error: E };
          export const success = <T>(data: T): Outcome<T, never> => ({ status: 'ok', data });
          export const failure = <E>(error: E): Outcome<never, E> => ({ status: 'error', error });
        `,
      },
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        import { failure, success, type Outcome } from './lib/result.js';

        ${ERRORS}

        function parse(text: string): Outcome<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return failure(new InvalidInput('bad input'));
          return success(text.length);
        }

        function check(text: string): Outcome<void, ItemNotFound> {
          if (text === 'gone') return failure(new ItemNotFound('gone'));
          return success(undefined);
        }

        async function load(text: string): Promise<Outcome<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (checkResult.status === 'error') return failure(checkResult.error);
          const parseResult = parse(text);
          if (parseResult.status === 'error') return failure(parseResult.error);
          return success({ sizes: [parseResult.data] });
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (sizesResult.status === 'error') {
            const e = sizesResult.error;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.data;
          return sizes.push(1);
        }
      `,
    },
    'no classes in a cached function': {
      code: `${ERRORS}

async function step(text: string): Promise<number> {
  'use cache';
  if (text === 'bad') throw new InvalidInput('bad input');
  return text.length;
}

${guarded('return await step(text);')}`,
      has: "return { ok: false, error: new InvalidInput('bad input') };",
    },
    'no classes in server functions': {
      code: dedent`
        'use server';
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
      output: dedent`
        'use server';
        type Result<T, E> = { ok: true; value: T } | { ok: false; error: E };

        ${ERRORS}

        function parse(text: string): Result<number, InvalidInput> {
          console.log('parse', text);
          if (text === 'bug') throw new RangeError('bug');
          if (text === 'bad') return { ok: false, error: new InvalidInput('bad input') };
          return { ok: true, value: text.length };
        }

        ${CONVERTED_CHECK}

        async function load(text: string): Promise<Result<{ sizes: number[] }, InvalidInput | ItemNotFound>> {
          const checkResult = check(text);
          if (!checkResult.ok) return checkResult;
          const parseResult = parse(text);
          if (!parseResult.ok) return parseResult;
          return { ok: true, value: { sizes: [parseResult.value] } };
        }

        export async function run(text: string) {
          const sizesResult = await load(text);
          if (!sizesResult.ok) {
            const e = sizesResult.error;
            if (e instanceof ItemNotFound) return e.id;
            return e.message;
          }
          const { sizes } = sizesResult.value;
          return sizes.push(1);
        }
      `,
    },
    "none, if the policy's cannot be found": {
      refusal: 'result-module-missing',
      policy: { result: { from: './nowhere.ts', type: 'R', ok: 'ok', err: 'err' } },
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function check(text: string): void {
          if (text === 'gone') throw new ItemNotFound('gone');
        }

        ${LOAD}

        ${RUN}
      `,
    },
  });
});
