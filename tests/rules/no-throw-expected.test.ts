import rule from '../../src/rules/no-throw-expected.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester();

ruleTester.run('no-throw-expected: throws', rule, {
  valid: [
    {
      name: 'a message that tells of a time-out',
      code: dedent`
        import { InvalidCouponError } from './app.js';

        export function run() {
          throw new InvalidCouponError('no answer before the timeout');
        }
      `,
    },
    {
      name: 'an "invalid" default',
      code: dedent`
        import { InvalidCouponError } from './app.js';

        export function run(kind: string) {
          switch (kind) {
            case 'a':
              return;
            default:
              throw new InvalidCouponError(kind);
          }
        }
      `,
    },
    {
      name: 'a kind with prose after it',
      code: dedent`
        /** @errorKind bug: the caller checked. */
        class RowNotFound extends Error {}
        export function run() {
          throw new RowNotFound();
        }
      `,
    },
    {
      name: 'an expected class or a bug',
      code: dedent`
        import { OrderNotFoundError } from './app.js';

        export function run(flag: boolean) {
          throw flag ? new OrderNotFoundError() : new RangeError();
        }
      `,
    },
    {
      name: 'an error that was passed in',
      code: dedent`
        import { OrderNotFoundError } from './app.js';

        export function run(e: OrderNotFoundError) {
          throw e;
        }
      `,
    },
    {
      name: 'an unreachable default',
      code: dedent`
        import { InvalidCouponError } from './app.js';

        export function run(side: 'a' | 'b') {
          switch (side) {
            case 'a':
            case 'b':
              return;
            default:
              throw new InvalidCouponError();
          }
        }
      `,
    },
    {
      name: 'a function that is only named reject',
      code: dedent`
        import { InvalidCouponError } from './app.js';

        export function run(reject: (e: Error) => void) {
          reject(new InvalidCouponError());
        }
      `,
    },
    {
      name: 'a callback of anything named for a transaction',
      code: dedent`
        import { InvalidCouponError } from './app.js';

        export const run = (db: { withTransaction(f: () => void): void }) =>
          db.withTransaction(() => {
            throw new InvalidCouponError();
          });
      `,
    },
    {
      name: 'a function passed to a retry helper by name',
      code: dedent`
        import { InvalidCouponError } from './app.js';

        declare function withRetry(f: () => void): void;
        function once() {
          throw new InvalidCouponError();
        }
        export const run = () => withRetry(once);
      `,
    },
  ],
  invalid: [
    {
      name: 'a class that its name gives away',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';

        export function run() {
          if (compute()) throw new OrderNotFoundError();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          data: {
            name: 'OrderNotFoundError',
            classification: 'an expected outcome (by its name)',
            correction: 'tag the class `@errorKind bug`',
          },
          line: 4,
          column: 18,
          endColumn: 46,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { OrderNotFoundError, compute } from './app.js';

                export function tryRun() {
                  if (compute()) return { ok: false as const, error: new OrderNotFoundError() };
                  return { ok: true as const, value: undefined };
                }

                export function run() {
                  const result = tryRun();
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'either of two expected classes',
      code: dedent`
        import { OrderNotFoundError, InvalidCouponError, compute } from './app.js';

        export function run(flag: boolean) {
          if (compute()) throw flag ? new OrderNotFoundError() : new InvalidCouponError();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 4,
          column: 18,
          endColumn: 23,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { OrderNotFoundError, InvalidCouponError, compute } from './app.js';

                export type Result<T, E> = { ok: true; value: T } | { ok: false; error: E };

                export function tryRun(flag: boolean): Result<void, InvalidCouponError | OrderNotFoundError> {
                  if (compute()) return { ok: false, error: flag ? new OrderNotFoundError() : new InvalidCouponError() };
                  return { ok: true, value: undefined };
                }

                export function run(flag: boolean) {
                  const result = tryRun(flag);
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a static factory',
      code: dedent`
        import { compute } from './app.js';

        class SeatTakenError extends Error {
          static of(): Error {
            return new SeatTakenError();
          }
        }
        export function run() {
          if (compute()) throw SeatTakenError.of();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 9,
          column: 18,
          endColumn: 41,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';

                class SeatTakenError extends Error {
                  static of(): Error {
                    return new SeatTakenError();
                  }
                }
                export function tryRun() {
                  if (compute()) return { ok: false as const, error: SeatTakenError.of() };
                  return { ok: true as const, value: undefined };
                }

                export function run() {
                  const result = tryRun();
                  if (!result.ok) throw result.error;
                }
              `,
            },
            {
              messageId: 'tagAsBug',
              output: dedent`
                import { compute } from './app.js';

                /** @errorKind bug */
                class SeatTakenError extends Error {
                  static of(): Error {
                    return new SeatTakenError();
                  }
                }
                export function run() {
                  if (compute()) throw SeatTakenError.of();
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a rejection',
      code: dedent`
        import { InvalidCouponError, compute } from './app.js';

        export const run = (): Promise<number> => (compute() ? Promise.resolve(1) : Promise.reject(new InvalidCouponError()));
      `,
      errors: [
        {
          messageId: 'expected',
          line: 3,
          column: 77,
          endColumn: 114,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { InvalidCouponError, compute } from './app.js';

                export type Result<T, E> = { ok: true; value: T } | { ok: false; error: E };

                export const tryRun = (): Promise<Result<number, InvalidCouponError>> => compute() ? Promise.resolve({ ok: true, value: 1 }) : Promise.resolve({ ok: false, error: new InvalidCouponError() });

                export const run = (): Promise<number> => {
                  return tryRun().then((result) => {
                    if (!result.ok) throw result.error;
                    return result.value;
                  });
                };
              `,
            },
          ],
        },
      ],
    },
    {
      name: "an executor's second parameter",
      code: dedent`
        import { InvalidCouponError, compute } from './app.js';

        export const run = () =>
          new Promise<number>((done, giveUp) => {
            if (compute()) done(1);
            else giveUp(new InvalidCouponError());
          });
      `,
      errors: [
        {
          messageId: 'expected',
          line: 6,
          column: 10,
          endColumn: 39,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { InvalidCouponError, compute } from './app.js';

                export type Result<T, E> = { ok: true; value: T } | { ok: false; error: E };

                export const tryRun = (): Promise<Result<number, InvalidCouponError>> =>
                  new Promise((done) => {
                    if (compute()) done({ ok: true, value: 1 });
                    else done({ ok: false, error: new InvalidCouponError() });
                  });

                export const run = () => {
                  return tryRun().then((result) => {
                    if (!result.ok) throw result.error;
                    return result.value;
                  });
                };
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'the failure of a validator',
      code: dedent`
        import { z } from 'zod';

        export function run(x: unknown) {
          const parsed = z.string().safeParse(x);
          if (!parsed.success) throw parsed.error;
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 5,
          column: 24,
          endColumn: 42,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { z } from 'zod';

                export function tryRun(x: unknown) {
                  const parsed = z.string().safeParse(x);
                  if (!parsed.success) return { ok: false as const, error: parsed.error };
                  return { ok: true as const, value: undefined };
                }

                export function run(x: unknown) {
                  const result = tryRun(x);
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a class in this file',
      code: dedent`
        /** Raised for a stale link. */
        class LinkExpiredError extends Error {}
        export class Link {
          constructor() {
            throw new LinkExpiredError();
          }
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 5,
          column: 5,
          endColumn: 31,
          suggestions: [
            {
              messageId: 'tagAsBug',
              output: dedent`
                /**
                 * Raised for a stale link.
                 * @errorKind bug
                 */
                class LinkExpiredError extends Error {}
                export class Link {
                  constructor() {
                    throw new LinkExpiredError();
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an exported function',
      code: dedent`
        import { InvalidCouponError, compute } from './app.js';

        export function run(): number {
          if (compute()) throw new InvalidCouponError();
          return 1;
        }
        export const twice = () => run() * 2;
      `,
      errors: [
        {
          messageId: 'expected',
          line: 4,
          column: 18,
          endColumn: 46,
          suggestions: [
            {
              messageId: 'convert',
              output: dedent`
                import { InvalidCouponError, compute } from './app.js';

                type Result<T, E> = { ok: true; value: T } | { ok: false; error: E };

                export function run(): Result<number, InvalidCouponError> {
                  if (compute()) return { ok: false, error: new InvalidCouponError() };
                  return { ok: true, value: 1 };
                }
                export const twice = () => {
                  const runResult = run();
                  if (!runResult.ok) throw runResult.error;
                  return runResult.value * 2;
                };
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a Result that has to be widened',
      code: dedent`
        import { ok, Result } from 'neverthrow';
        import { InvalidCouponError, compute, use } from './app.js';

        export function run(): Result<number, 'empty'> {
          if (compute()) throw new InvalidCouponError();
          return ok(1);
        }
        run().match(use, use);
      `,
      errors: [
        {
          messageId: 'expected',
          line: 5,
          column: 18,
          endColumn: 46,
          suggestions: [
            {
              messageId: 'convert',
              output: dedent`
                import { err, ok, Result } from 'neverthrow';
                import { InvalidCouponError, compute, use } from './app.js';

                export function run(): Result<number, 'empty' | InvalidCouponError> {
                  if (compute()) return err(new InvalidCouponError());
                  return ok(1);
                }
                run().match(use, use);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a mistyped kind',
      code: dedent`
        import { compute } from './app.js';

        /** @errorKind outcom */
        class GoneNotFound extends Error {}
        export function run() {
          if (compute()) throw new GoneNotFound();
        }
      `,
      errors: [
        {
          messageId: 'unknownKind',
          data: { word: 'outcom', nearest: 'outcome', kinds: 'validation, outcome, infrastructure, bug, signal' },
          line: 3,
          column: 5,
          endColumn: 22,
          suggestions: [
            {
              messageId: 'correctKind',
              output: dedent`
                import { compute } from './app.js';

                /** @errorKind outcome */
                class GoneNotFound extends Error {}
                export function run() {
                  if (compute()) throw new GoneNotFound();
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a tag with no kind',
      code: dedent`
        /** @errorKind */
        class Blank extends Error {}
        export {};
      `,
      errors: [{ messageId: 'unknownKind', line: 1, column: 5, endColumn: 16 }],
    },
    {
      name: 'a list that is only named transactions',
      code: dedent`
        import { InvalidCouponError } from './app.js';

        export const run = (transactions: number[]) =>
          transactions.map(() => {
            throw new InvalidCouponError();
          });
      `,
      errors: [{ messageId: 'expected', line: 5, column: 5, endColumn: 33 }],
    },
  ],
});

ruleTester.run('no-throw-expected: plain errors', rule, {
  valid: [
    {
      name: 'a lookup by a constant',
      code: dedent`
        import { type Order } from './app.js';

        export function run(all: Map<string, Order>) {
          if (!all.has('root')) throw new Error('Order not found');
        }
      `,
    },
    {
      name: "one of the program's own parts",
      code: dedent`
        import { type Order } from './app.js';

        export function run(all: Map<string, Order>, id: string) {
          if (!all.has(id)) throw new Error(\`Handler \${id} not found\`);
        }
      `,
    },
    {
      name: 'an element of the page',
      code: dedent`
        export function run(id: string) {
          const node = document.getElementById(id);
          if (!node) throw new Error('Node not found');
        }
      `,
    },
    {
      name: 'a message that says it cannot happen',
      code: dedent`
        import { type Order } from './app.js';

        export function run(all: Map<string, Order>, id: string) {
          if (!all.has(id)) throw new Error('Order not found; this should not happen');
        }
      `,
    },
  ],
  invalid: [
    {
      name: "a lookup by the caller's key",
      code: dedent`
        import { type Order } from './app.js';

        export function run(all: Map<string, Order>, id: string) {
          const found = all.get(id);
          if (!found) throw new Error(\`Order \${id} not found\`);
          return found;
        }
      `,
      errors: [
        {
          messageId: 'expected',
          data: {
            name: 'Error',
            classification: 'an expected outcome (by its message)',
            correction: 'throw a class whose kind is `bug`',
          },
          line: 5,
          column: 15,
          endColumn: 30,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { type Order } from './app.js';

                export function tryRun(all: Map<string, Order>, id: string) {
                  const found = all.get(id);
                  if (!found) return { ok: false as const, error: new Error(\`Order \${id} not found\`) };
                  return { ok: true as const, value: found };
                }

                export function run(all: Map<string, Order>, id: string) {
                  const result = tryRun(all, id);
                  if (!result.ok) throw result.error;
                  return result.value;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a search with the key in a callback',
      code: dedent`
        import { type Order } from './app.js';

        export function run(all: Order[], input: { id: string }) {
          if (all.some((each) => each.id === input.id)) throw new Error('Order already exists');
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 4,
          column: 49,
          endColumn: 64,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { type Order } from './app.js';

                export function tryRun(all: Order[], input: { id: string }) {
                  if (all.some((each) => each.id === input.id)) return { ok: false as const, error: new Error('Order already exists') };
                  return { ok: true as const, value: undefined };
                }

                export function run(all: Order[], input: { id: string }) {
                  const result = tryRun(all, input);
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});

const testerAQueryFunction = createRuleTester({
  files: {
    'queries.ts': dedent`
      import { loadOrder as load } from './load.js';
      export const query = { queryKey: ['order'], queryFn: load };
    `,
  },
});

testerAQueryFunction.run('no-throw-expected: a query function in another file', rule, {
  valid: [
    {
      name: 'a function that is imported under another name',
      filename: 'load.ts',
      code: dedent`
        import { OrderNotFoundError } from './app.js';

        export function loadOrder() {
          throw new OrderNotFoundError();
        }
      `,
    },
  ],
  invalid: [],
});
