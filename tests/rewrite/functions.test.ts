import { describe } from 'vitest';
import { dedent } from '../support/dedent.js';
import { CONVERTED_PARSE, ERRORS, fixCases, PARSE } from '../support/rewrite-cases.js';

const RUN = `export function run(text: string) {
  try {
    return step(text);
  } catch (e) {
    if (e instanceof InvalidInput) return e.message;
    throw e;
  }
}`;

const CONVERTED_RUN = `export function run(text: string) {
  const stepResult = step(text);
  if (stepResult.isErr()) return stepResult.error.message;
  return stepResult.value;
}`;

const STEP = `function step(text: string) {
  if (text === 'bad') throw new InvalidInput('bad input');
}`;

const CONVERTED_STEP = `export function step(text: string): Result<number, InvalidInput> {
  if (text === 'bad') throw new InvalidInput('bad input');
  return ok(1);
}`;

describe('the kinds of function that --fix converts', () => {
  fixCases({
    'an arrow with an inferred type': {
      code: dedent`
        ${ERRORS}

        const step = (text: string) => {
          if (text === 'bad') throw new InvalidInput('bad input');
          return { size: text.length, tags: [text] };
        };

        export function run(text: string) {
          try {
            return step(text).size;
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';

        ${ERRORS}

        const step = (text: string) => {
          if (text === 'bad') return err(new InvalidInput('bad input'));
          return ok({ size: text.length, tags: [text] });
        };

        export function run(text: string) {
          const stepResult = step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return stepResult.value.size;
        }
      `,
    },
    'an inferred union of literals': {
      code: dedent`
        ${ERRORS}

        function step(text: string) {
          if (text === 'bad') throw new InvalidInput('bad input');
          if (text) return 'some';
          return 'none';
        }

        ${RUN}
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        function step(text: string): Result<'some' | 'none', InvalidInput> {
          if (text === 'bad') return err(new InvalidInput('bad input'));
          if (text) return ok('some');
          return ok('none');
        }

        ${CONVERTED_RUN}
      `,
    },
    'an inferred type that cannot be written': {
      code: dedent`
        ${ERRORS}

        function step(text: string) {
          if (text === 'bad') throw new InvalidInput('bad input');
          return () => text;
        }

        export function run(text: string) {
          try {
            return step(text)();
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok } from 'neverthrow';

        ${ERRORS}

        function step(text: string) {
          if (text === 'bad') return err(new InvalidInput('bad input'));
          return ok(() => text);
        }

        export function run(text: string) {
          const stepResult = step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return stepResult.value();
        }
      `,
    },
    'a function expression': {
      code: dedent`
        ${ERRORS}

        const step = function (text: string): string {
          if (text === 'bad') throw new InvalidInput('bad input');
          return text;
        };

        ${RUN}
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        const step = function (text: string): Result<string, InvalidInput> {
          if (text === 'bad') return err(new InvalidInput('bad input'));
          return ok(text);
        };

        ${CONVERTED_RUN}
      `,
    },
    'a void function with an early return': {
      code: dedent`
        ${ERRORS}

        function step(text: string): void {
          if (!text) return;
          if (text === 'bad') throw new InvalidInput('bad input');
        }

        ${RUN}
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        function step(text: string): Result<void, InvalidInput> {
          if (!text) return ok(undefined);
          if (text === 'bad') return err(new InvalidInput('bad input'));
          return ok(undefined);
        }

        ${CONVERTED_RUN}
      `,
    },
    'a generic function': {
      code: dedent`
        ${ERRORS}

        function step<T>(text: string, value: T): T[] {
          if (text === 'bad') throw new InvalidInput('bad input');
          return [value];
        }

        export function run(text: string) {
          try {
            return step(text, 1);
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        function step<T>(text: string, value: T): Result<T[], InvalidInput> {
          if (text === 'bad') return err(new InvalidInput('bad input'));
          return ok([value]);
        }

        export function run(text: string) {
          const stepResult = step(text, 1);
          if (stepResult.isErr()) return stepResult.error.message;
          return stepResult.value;
        }
      `,
    },
    'a recursive function': {
      code: dedent`
        ${ERRORS}

        function step(text: string, n = 2): number {
          if (n > 0) return 1 + step(text, n - 1);
          if (text === 'bad') throw new InvalidInput('bad input');
          return 0;
        }

        ${RUN}
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        function step(text: string, n = 2): Result<number, InvalidInput> {
          if (n > 0) {
            const stepResult = step(text, n - 1);
            if (stepResult.isErr()) return err(stepResult.error);
            return ok(1 + stepResult.value);
          }
          if (text === 'bad') return err(new InvalidInput('bad input'));
          return ok(0);
        }

        ${CONVERTED_RUN}
      `,
    },
    'a tail call': {
      code: dedent`
        ${ERRORS}

        ${PARSE}

        function step(text: string): number {
          return parse(text);
        }

        ${RUN}
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        ${CONVERTED_PARSE}

        function step(text: string): Result<number, InvalidInput> {
          return parse(text);
        }

        ${CONVERTED_RUN}
      `,
    },
    'a nested function': {
      code: dedent`
        ${ERRORS}

        export function run(text: string) {
          function step(): number {
            if (text === 'bad') throw new InvalidInput('bad input');
            return 1;
          }
          try {
            return step();
          } catch (e) {
            if (e instanceof InvalidInput) return 0;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        export function run(text: string) {
          function step(): Result<number, InvalidInput> {
            if (text === 'bad') return err(new InvalidInput('bad input'));
            return ok(1);
          }
          const stepResult = step();
          if (stepResult.isErr()) return 0;
          return stepResult.value;
        }
      `,
    },
    'private methods': {
      code: dedent`
        ${ERRORS}

        class Form {
          #check(text: string): void {
            if (text === 'bad') throw new InvalidInput('bad input');
          }
          private async load(text: string) {
            this.#check(text);
            return text.length;
          }
          async submit(text: string) {
            try {
              return await this.load(text);
            } catch (e) {
              if (e instanceof InvalidInput) return -1;
              throw e;
            }
          }
        }

        const run = (text: string) => new Form().submit(text);
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        class Form {
          #check(text: string): Result<void, InvalidInput> {
            if (text === 'bad') return err(new InvalidInput('bad input'));
            return ok(undefined);
          }
          private async load(text: string) {
            const checkResult = this.#check(text);
            if (checkResult.isErr()) return err(checkResult.error);
            return ok(text.length);
          }
          async submit(text: string) {
            const loadResult = await this.load(text);
            if (loadResult.isErr()) return -1;
            return loadResult.value;
          }
        }

        const run = (text: string) => new Form().submit(text);
      `,
    },
    'an async function that returns a promise': {
      code: dedent`
        ${ERRORS}

        async function step(text: string): Promise<number> {
          if (text === 'bad') throw new InvalidInput('bad input');
          return Promise.all([1]).then(([n]) => n);
        }

        export async function run(text: string) {
          try {
            return await step(text);
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        async function step(text: string): Promise<Result<number, InvalidInput>> {
          if (text === 'bad') return err(new InvalidInput('bad input'));
          return ok(await Promise.all([1]).then(([n]) => n));
        }

        export async function run(text: string) {
          const stepResult = await step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return stepResult.value;
        }
      `,
    },
    'a promise returned from inside a try': {
      code: dedent`
        ${ERRORS}

        async function step(text: string): Promise<number> {
          if (text === 'bad') throw new InvalidInput('bad input');
          try {
            return Promise.all([1]).then(() => {
              console.log('late');
              return 1;
            });
          } finally {
            console.log('early');
          }
        }

        export async function run(text: string) {
          try {
            return await step(text);
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        async function step(text: string): Promise<Result<number, InvalidInput>> {
          if (text === 'bad') return err(new InvalidInput('bad input'));
          try {
            return Promise.all([1]).then(() => {
              console.log('late');
              return 1;
            }).then((value) => ok(value));
          } finally {
            console.log('early');
          }
        }

        export async function run(text: string) {
          const stepResult = await step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return stepResult.value;
        }
      `,
    },
    'Promise.reject': {
      code: dedent`
        ${ERRORS}

        function step(text: string): Promise<number> {
          return text === 'bad' ? Promise.reject(new InvalidInput('no')) : Promise.resolve(1);
        }

        export async function run(text: string) {
          try {
            return await step(text);
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { errAsync, okAsync, type ResultAsync } from 'neverthrow';

        ${ERRORS}

        function step(text: string): ResultAsync<number, InvalidInput> {
          return text === 'bad' ? errAsync(new InvalidInput('no')) : okAsync(1);
        }

        export async function run(text: string) {
          const stepResult = await step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return stepResult.value;
        }
      `,
    },
    'Promise.reject beside another promise': {
      code: dedent`
        ${ERRORS}

        function step(text: string): Promise<string[]> {
          if (text === 'bad') return Promise.reject(new InvalidInput('no'));
          return Promise.all([text]);
        }

        export async function run(text: string) {
          try {
            return await step(text);
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { errAsync, ResultAsync } from 'neverthrow';

        ${ERRORS}

        function step(text: string): ResultAsync<string[], InvalidInput> {
          if (text === 'bad') return errAsync(new InvalidInput('no'));
          return ResultAsync.fromSafePromise(Promise.all([text]));
        }

        export async function run(text: string) {
          const stepResult = await step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return stepResult.value;
        }
      `,
    },
    'Promise.reject in plain objects': {
      dependencies: [],
      code: dedent`
        ${ERRORS}

        function step(text: string): Promise<string[]> {
          if (text === 'bad') return Promise.reject(new InvalidInput('no'));
          return Promise.all([text]);
        }

        export async function run(text: string) {
          try {
            return await step(text);
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        type Result<T, E> = { ok: true; value: T } | { ok: false; error: E };

        ${ERRORS}

        function step(text: string): Promise<Result<string[], InvalidInput>> {
          if (text === 'bad') return Promise.resolve({ ok: false, error: new InvalidInput('no') });
          return Promise.all([text]).then((value) => ({ ok: true, value }));
        }

        export async function run(text: string) {
          const stepResult = await step(text);
          if (!stepResult.ok) return stepResult.error.message;
          return stepResult.value;
        }
      `,
    },
    "an executor's reject": {
      code: dedent`
        ${ERRORS}

        function step(text: string): Promise<number> {
          return new Promise<number>((resolve, reject) => {
            if (text === 'bad') reject(new InvalidInput('no'));
            else resolve(1);
          });
        }

        export async function run(text: string) {
          try {
            return await step(text);
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        function step(text: string): Promise<Result<number, InvalidInput>> {
          return new Promise((resolve) => {
            if (text === 'bad') resolve(err(new InvalidInput('no')));
            else resolve(ok(1));
          });
        }

        export async function run(text: string) {
          const stepResult = await step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return stepResult.value;
        }
      `,
    },
    'a promise that is passed through': {
      code: dedent`
        ${ERRORS}

        async function inner(text: string) {
          if (text === 'bad') throw new InvalidInput('bad input');
          return 1;
        }

        const step = (text: string) => inner(text);

        export async function run(text: string) {
          try {
            return await step(text);
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        async function inner(text: string) {
          if (text === 'bad') return err(new InvalidInput('bad input'));
          return ok(1);
        }

        const step = (text: string): Promise<Result<number, InvalidInput>> => inner(text);

        export async function run(text: string) {
          const stepResult = await step(text);
          if (stepResult.isErr()) return stepResult.error.message;
          return stepResult.value;
        }
      `,
    },
    'a JSDoc that says what it throws': {
      code: dedent`
        ${ERRORS}

        /**
         * Counts.
         * @throws {InvalidInput} if it is bad
         * @throws {RangeError} on a bug
         */
        function step(text: string): number {
          if (text === 'bad') throw new InvalidInput('bad input');
          return 1;
        }

        ${RUN}
      `,
      output: dedent`
        import { err, ok, type Result } from 'neverthrow';

        ${ERRORS}

        /**
         * Counts.
         * @returns Fails with {@link InvalidInput} if it is bad
         * @throws {RangeError} on a bug
         */
        function step(text: string): Result<number, InvalidInput> {
          if (text === 'bad') return err(new InvalidInput('bad input'));
          return ok(1);
        }

        ${CONVERTED_RUN}
      `,
    },
  });
});

describe('the functions that --fix leaves alone', () => {
  fixCases({
    'an exported one': {
      refusal: 'visible-outside-file',
      code: dedent`
        ${ERRORS}

        export function step(text: string) {
          if (text === 'bad') throw new InvalidInput('bad input');
        }

        ${RUN}
      `,
    },
    'one that is exported by a list': {
      refusal: 'visible-outside-file',
      code: dedent`
        ${ERRORS}

        ${STEP}

        export { step as check };

        ${RUN}
      `,
    },
    'one that is passed as a value': {
      refusal: 'used-as-value',
      code: dedent`
        ${ERRORS}

        ${STEP}

        export function run(text: string) {
          try {
            return [text].map(step);
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'one whose whole type is used': {
      refusal: 'used-as-value',
      code: dedent`
        ${ERRORS}

        ${STEP}

        export type Step = typeof step;

        ${RUN}
      `,
    },
    'one with a declared type': {
      refusal: 'declared-type',
      code: dedent`
        ${ERRORS}

        const step: (text: string) => void = (text) => {
          if (text === 'bad') throw new InvalidInput('bad input');
        };

        ${RUN}
      `,
    },
    'an overloaded one': {
      refusal: 'overloaded',
      code: dedent`
        ${ERRORS}

        function step(text: string): void;
        function step(text: string, n: 1): void;

        ${STEP}

        ${RUN}
      `,
    },
    'an assertion': {
      refusal: 'type-predicate',
      code: dedent`
        ${ERRORS}

        function step(text: unknown): asserts text is string {
          if (text === 'bad') throw new InvalidInput('bad input');
        }

        ${RUN}
      `,
    },
    'a generator': {
      refusal: 'generator',
      code: dedent`
        ${ERRORS}

        function* step(text: string) {
          if (text === 'bad') throw new InvalidInput('bad input');
          yield 1;
        }

        export function run(text: string) {
          try {
            return [...step(text)];
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'a constructor': {
      refusal: 'in-constructor',
      code: dedent`
        ${ERRORS}

        class Step {
          constructor(text: string) {
            if (text === 'bad') throw new InvalidInput('bad input');
          }
        }

        export function run(text: string) {
          try {
            return typeof new Step(text);
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'a public method': {
      refusal: 'visible-outside-file',
      code: dedent`
        ${ERRORS}

        class Step {
          go(text: string) {
            if (text === 'bad') throw new InvalidInput('bad input');
          }
        }

        export function run(text: string) {
          try {
            return new Step().go(text);
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'one called from a callback': {
      refusal: 'in-callback',
      code: dedent`
        ${ERRORS}

        ${STEP}

        export function run(text: string) {
          try {
            return [text].map((each) => step(each));
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'one called in a transaction': {
      refusal: 'reaches-must-throw',
      code: dedent`
        ${ERRORS}

        ${STEP}

        const transaction = (f: () => void) => f();

        export function run(text: string) {
          try {
            return transaction(() => {
              step(text);
            });
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'one called for a default value': {
      refusal: 'no-room-for-statement',
      code: dedent`
        ${ERRORS}

        function step(text: string) {
          if (text === 'bad') throw new InvalidInput('bad input');
          return 1;
        }

        const other = (text: string, n = step(text)) => n;

        export function run(text: string) {
          try {
            return other(text);
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'one whose type comes from the call site': {
      refusal: 'contextual-call',
      code: dedent`
        ${ERRORS}

        function step<T>(text: string): T[] {
          if (text === 'bad') throw new InvalidInput('bad input');
          return [];
        }

        export function run(text: string) {
          try {
            return step(text) satisfies number[];
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'one whose failure is not caught': {
      refusal: 'visible-outside-file',
      code: dedent`
        ${ERRORS}

        ${STEP}

        export const run = (text: string) => step(text);
      `,
    },
    'a throw whose report is turned off': {
      code: dedent`
        ${ERRORS}

        function step(text: string) {
          // eslint-disable-next-line error-policy/no-throw-expected
          if (text === 'bad') throw new InvalidInput('bad input');
        }

        ${RUN}
      `,
    },
    'a throw before the promise, which a caller can tell': {
      refusal: 'throws-before-promise',
      code: dedent`
        ${ERRORS}

        function step(text: string): Promise<number> {
          if (text === 'bad') throw new InvalidInput('bad input');
          return Promise.resolve(1);
        }

        export const run = (text: string) =>
          step(text).catch((e) => {
            if (e instanceof InvalidInput) return 0;
            throw e;
          });
      `,
    },
  });
});

describe('a function that returns a Result already', () => {
  fixCases({
    'returns its throw': {
      logs: ['1', '1', 'bad input', '1', '1'],
      code: dedent`
        import { ok, okAsync, type Result, type ResultAsync } from 'neverthrow';
        ${ERRORS}

        ${CONVERTED_STEP}

        const run = (text: string) => step(text).match(String, (error) => error.message);
      `,
      output: dedent`
        import { err, ok, okAsync, type Result, type ResultAsync } from 'neverthrow';
        ${ERRORS}

        export function step(text: string): Result<number, InvalidInput> {
          if (text === 'bad') return err(new InvalidInput('bad input'));
          return ok(1);
        }

        const run = (text: string) => step(text).match(String, (error) => error.message);
      `,
    },
    'returns it in its own promise': {
      logs: ['1', '1', 'bad input', '1', '1'],
      code: dedent`
        import { ok, okAsync, type Result, type ResultAsync } from 'neverthrow';
        ${ERRORS}

        export function step(text: string): ResultAsync<number, Error> {
          if (text === 'bad') throw new InvalidInput('bad input');
          return okAsync(1);
        }

        const run = (text: string) => step(text).match(String, (error) => error.message);
      `,
      output: dedent`
        import { errAsync, ok, okAsync, type Result, type ResultAsync } from 'neverthrow';
        ${ERRORS}

        export function step(text: string): ResultAsync<number, Error> {
          if (text === 'bad') return errAsync(new InvalidInput('bad input'));
          return okAsync(1);
        }

        const run = (text: string) => step(text).match(String, (error) => error.message);
      `,
    },
    'takes the failure of a private function, though another caller catches it': {
      code: dedent`
        import { ok, okAsync, type Result, type ResultAsync } from 'neverthrow';
        ${ERRORS}

        ${PARSE}

        export function step(text: string): Result<number, InvalidInput> {
          return ok(parse(text));
        }

        export const size = (text: string) => step(text).match(String, (error) => error.message);

        export function run(text: string) {
          try {
            return parse(text);
          } catch (e) {
            if (e instanceof InvalidInput) return 0;
            throw e;
          }
        }
      `,
      output: dedent`
        import { err, ok, okAsync, type Result, type ResultAsync } from 'neverthrow';
        ${ERRORS}

        ${CONVERTED_PARSE}

        export function step(text: string): Result<number, InvalidInput> {
          const parseResult = parse(text);
          if (parseResult.isErr()) return err(parseResult.error);
          return ok(parseResult.value);
        }

        export const size = (text: string) => step(text).match(String, (error) => error.message);

        export function run(text: string) {
          const parseResult = parse(text);
          if (parseResult.isErr()) return 0;
          return parseResult.value;
        }
      `,
    },
    'is left if its type names a class of the same shape': {
      refusal: 'result-does-not-admit',
      code: dedent`
        import { ok, okAsync, type Result, type ResultAsync } from 'neverthrow';
        ${ERRORS}

        class OtherInvalid extends Error {}

        export function step(text: string): Result<number, OtherInvalid> {
          if (text === 'bad') throw new InvalidInput('bad input');
          return ok(1);
        }

        const run = (text: string) => step(text).isOk();
      `,
    },
    'is left if a catch relies on the throw': {
      refusal: 'catch-relies-on-throw',
      code: dedent`
        import { ok, okAsync, type Result, type ResultAsync } from 'neverthrow';
        ${ERRORS}

        ${CONVERTED_STEP}

        export function run(text: string) {
          try {
            return step(text).isOk();
          } catch (e) {
            if (e instanceof InvalidInput) return e.message;
            throw e;
          }
        }
      `,
    },
    'is left if a middleware relies on it': {
      refusal: 'catch-relies-on-throw',
      code: dedent`
        import { ok, okAsync, type Result, type ResultAsync } from 'neverthrow';
        ${ERRORS}

        ${CONVERTED_STEP}

        export const isClients = (e: unknown) => e instanceof InvalidInput;
        const run = (text: string) => step(text).isOk();
      `,
    },
    'is left if a transaction reaches it': {
      refusal: 'run-from-must-throw',
      code: dedent`
        import { ok, okAsync, type Result, type ResultAsync } from 'neverthrow';
        ${ERRORS}

        ${CONVERTED_STEP}

        const save = (text: string) => step(text).isOk();
        const transaction = <T>(f: () => T) => f();
        const run = (text: string) => transaction(() => save(text));
      `,
    },
    'is left if a caller drops the Result': {
      refusal: 'result-dropped',
      code: dedent`
        import { ok, okAsync, type Result, type ResultAsync } from 'neverthrow';
        ${ERRORS}

        ${CONVERTED_STEP}

        const run = (text: string) => {
          step(text);
          return 'saved';
        };
      `,
    },
  });
});
