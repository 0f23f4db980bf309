import rule from '../../src/rules/no-dead-catch.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester({
  files: {
    'coupons/package.json': '{ "name": "coupons" }',
    'coupons/index.ts':
      'export class Expired extends Error {}\nexport const percentOf = (code: string) => code.length;\n',
  },
});

ruleTester.run('no-dead-catch', rule, {
  valid: [
    {
      name: "a class that a stream's transform may throw",
      code: dedent`
        import { InvalidCouponError } from './app.js';

        export const check = () => Promise.reject(new InvalidCouponError());
        export async function run(codes: ReadableStream, checked: WritableStream) {
          try {
            await codes.pipeTo(checked);
          } catch (error) {
            if (!(error instanceof InvalidCouponError)) throw error;
          }
        }
      `,
    },
    {
      name: "a precaution against an outage's class",
      code: dedent`
        import { ConnectionError, mustFind } from './app.js';

        export function run() {
          try {
            return mustFind('a');
          } catch (error) {
            if (error instanceof ConnectionError) return undefined;
            throw error;
          }
        }
      `,
    },
    {
      name: 'a class that another package of the workspace may start to throw',
      code: dedent`
        import { Expired, percentOf } from './coupons/index.js';

        export function run() {
          try {
            return percentOf('a');
          } catch (error) {
            if (error instanceof Expired) return 0;
            throw error;
          }
        }
      `,
    },
    {
      name: 'an awaited promise',
      code: dedent`
        import { computeLater, log } from './app.js';

        export async function run() {
          try {
            return await computeLater();
          } catch (error) {
            log.error(error);
          }
        }
      `,
    },
    {
      name: 'other work can fail in the `try`',
      code: dedent`
        import { computeLater, log, mustFindLater, use } from './app.js';

        export async function run() {
          try {
            use(await mustFindLater('a'));
            return computeLater();
          } catch (error) {
            log.error(error);
          }
        }
      `,
    },
    {
      name: 'an argument can throw',
      code: dedent`
        import { log, mustFind, mustFindLater } from './app.js';

        export async function run() {
          try {
            void mustFindLater(mustFind('a').id);
          } catch (error) {
            log.error(error);
          }
        }
      `,
    },
    {
      name: 'a function that is handed in may throw at once',
      code: dedent`
        import { log } from './app.js';

        export function run(work: () => Promise<number>) {
          try {
            return work();
          } catch (error) {
            log.error(error);
          }
        }
      `,
    },
    {
      name: 'a function that checks before it starts its promise',
      code: dedent`
        import { computeLater, log, mustFind } from './app.js';

        function start(id: string) {
          mustFind(id);
          return computeLater();
        }
        export async function run() {
          try {
            return start('a');
          } catch (error) {
            log.error(error);
          }
        }
      `,
    },
    {
      name: 'a catch that turns a throw into a rejection',
      code: dedent`
        import { computeLater } from './app.js';

        export function run() {
          try {
            return computeLater();
          } catch (error) {
            return Promise.reject(new Error("no count", { cause: error }));
          }
        }
      `,
    },
    {
      name: 'a promise with a handler of its own',
      code: dedent`
        import { computeLater, log } from './app.js';

        export async function run() {
          try {
            void computeLater().catch(log.error);
          } catch (error) {
            log.error(error);
          }
        }
      `,
    },
    {
      name: 'a promise that cannot reject',
      code: dedent`
        import { log } from './app.js';

        const ready = async () => 1;
        export async function run() {
          try {
            return ready();
          } catch (error) {
            log.error(error);
          }
        }
      `,
    },
    {
      name: 'a returned promise, where that is left to `return-await`',
      code: dedent`
        import { computeLater, log } from './app.js';

        export async function run() {
          try {
            return computeLater();
          } catch (error) {
            log.error(error);
          }
        }
      `,
      options: [{ checkReturns: false }],
    },
    {
      name: 'a Result of a function whose code is not seen',
      code: dedent`
        import { log, order, placeLater } from './app.js';

        export async function run() {
          try {
            await placeLater(order);
          } catch (error) {
            log.error(error);
          }
        }
      `,
    },
    {
      name: 'a Result that is checked',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { InvalidCouponError, log, use } from './app.js';

        const percentOf = (code: string) => (code ? ok(10) : err(new InvalidCouponError()));
        export async function run() {
          try {
            if (percentOf('a').isErr()) use(0);
          } catch (error) {
            log.error(error);
          }
        }
      `,
    },
    {
      name: 'a class that is still thrown further down',
      code: dedent`
        import { mustFind, OrderNotFoundError } from './app.js';

        export async function run() {
          try {
            return [1].map(() => mustFind('a'));
          } catch (error) {
            if (error instanceof OrderNotFoundError) return 0;
            throw error;
          }
        }
      `,
    },
    {
      name: 'a class that a callee which is not seen may throw',
      code: dedent`
        import { compute, InvalidCouponError } from './app.js';

        export async function run() {
          try {
            return compute();
          } catch (error) {
            if (error instanceof InvalidCouponError) return 0;
            throw error;
          }
        }
      `,
    },
    {
      name: 'a class that an `orThrow` throws again',
      code: dedent`
        import { err, ok, type Result } from 'neverthrow';
        import { InvalidCouponError } from './app.js';

        const percentOf = (code: string) => (code ? ok(10) : err(new InvalidCouponError()));
        function orThrow<T, E>(result: Result<T, E>): T {
          if (result.isErr()) throw result.error;
          return result.value;
        }
        export async function run() {
          try {
            return orThrow(percentOf('a'));
          } catch (error) {
            if (error instanceof InvalidCouponError) return 0;
            throw error;
          }
        }
      `,
    },
    {
      name: "a class that a library's unwrap may throw",
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { InvalidCouponError } from './app.js';

        const percentOf = (code: string) => (code ? ok(10) : err(new InvalidCouponError()));
        export async function run() {
          try {
            return percentOf('a')._unsafeUnwrap();
          } catch (error) {
            if (error instanceof InvalidCouponError) return 0;
            throw error;
          }
        }
      `,
    },
    {
      name: 'a class that a getter throws',
      code: dedent`
        import { InvalidCouponError } from './app.js';

        const cart = {
          get total(): number {
            throw new InvalidCouponError();
          },
        };
        export async function run() {
          try {
            return cart.total;
          } catch (error) {
            if (error instanceof InvalidCouponError) return 0;
            throw error;
          }
        }
      `,
    },
    {
      name: 'a class that an override throws',
      code: dedent`
        import { InvalidCouponError } from './app.js';

        class Till {
          total() {
            return 1;
          }
        }
        export class StrictTill extends Till {
          override total(): number {
            throw new InvalidCouponError();
          }
        }
        export function run(till: Till) {
          try {
            return till.total();
          } catch (error) {
            if (error instanceof InvalidCouponError) return 0;
            throw error;
          }
        }
      `,
    },
    {
      name: 'a class that a promise from elsewhere may reject with',
      code: dedent`
        import { InvalidCouponError } from './app.js';

        export async function run(pending: Promise<number>) {
          try {
            return await pending;
          } catch (error) {
            if (error instanceof InvalidCouponError) return 0;
            throw error;
          }
        }
      `,
    },
    {
      name: 'a subclass that is thrown',
      code: dedent`
        import { InvalidCouponError } from './app.js';

        class Expired extends InvalidCouponError {}
        function check(days: number) {
          if (days > 9) throw new Expired();
        }
        export async function run() {
          try {
            return check(1);
          } catch (error) {
            if (error instanceof InvalidCouponError) return 0;
            throw error;
          }
        }
      `,
    },
    {
      name: 'a test that only lets the error through',
      code: dedent`
        import { InvalidCouponError, mustFind, order } from './app.js';

        export async function run() {
          try {
            return mustFind('a');
          } catch (error) {
            if (error instanceof InvalidCouponError) throw error;
            throw new Error('no order', { cause: error });
          }
        }
      `,
    },
    {
      name: 'a branch in a responder that handlers share',
      code: dedent`
        import { InvalidCouponError, mustFind } from './app.js';

        function answerTo(error: unknown) {
          if (error instanceof InvalidCouponError) return 0;
          throw error;
        }
        export async function run() {
          try {
            return mustFind('a');
          } catch (error) {
            return answerTo(error);
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a returned promise',
      code: dedent`
        import { computeLater, log } from './app.js';

        export async function run() {
          try {
            return computeLater();
          } catch (error) {
            log.error(error);
          }
        }
      `,
      errors: [
        {
          messageId: 'returned',
          line: 6,
          data: { call: '`computeLater`' },
          suggestions: [
            {
              messageId: 'awaitIt',
              output: dedent`
                import { computeLater, log } from './app.js';

                export async function run() {
                  try {
                    return await computeLater();
                  } catch (error) {
                    log.error(error);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a returned promise in a function that is not async',
      code: dedent`
        import { log, mustFindLater } from './app.js';

        export function run() {
          try {
            return mustFindLater('a').then((found) => found.id);
          } catch (error) {
            log.error(error);
          }
        }
      `,
      errors: [{ messageId: 'returned', line: 6 }],
    },
    {
      name: 'a promise that is returned from a constant',
      code: dedent`
        import { log, mustFindLater } from './app.js';

        export async function run() {
          try {
            const found = mustFindLater('a');
            return found;
          } catch (error) {
            log.error(error);
          }
        }
      `,
      errors: [{ messageId: 'returned', line: 7 }],
    },
    {
      name: 'a promise under `void`',
      code: dedent`
        import { log, mustFindLater, use } from './app.js';

        export async function run() {
          try {
            void mustFindLater('a');
            use('started');
          } catch (error) {
            log.error(error);
          }
        }
      `,
      errors: [
        {
          messageId: 'floating',
          line: 7,
          suggestions: [
            {
              messageId: 'awaitIt',
              output: dedent`
                import { log, mustFindLater, use } from './app.js';

                export async function run() {
                  try {
                    await mustFindLater('a');
                    use('started');
                  } catch (error) {
                    log.error(error);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a promise that is a statement',
      code: dedent`
        import { computeLater, log } from './app.js';

        export async function run() {
          try {
            computeLater();
          } catch (error) {
            log.error(error);
          }
        }
      `,
      errors: [
        {
          messageId: 'floating',
          line: 6,
          suggestions: [
            {
              messageId: 'awaitIt',
              output: dedent`
                import { computeLater, log } from './app.js';

                export async function run() {
                  try {
                    await computeLater();
                  } catch (error) {
                    log.error(error);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'the async callback of a `forEach`',
      code: dedent`
        import { log, mustFindLater } from './app.js';

        export async function run() {
          try {
            ['a'].forEach(async (id) => {
              await mustFindLater(id);
            });
          } catch (error) {
            log.error(error);
          }
        }
      `,
      errors: [{ messageId: 'floating', line: 8 }],
    },
    {
      name: 'a Result that is dropped',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { InvalidCouponError, log, use } from './app.js';

        const percentOf = (code: string) => (code ? ok(10) : err(new InvalidCouponError()));
        export function run() {
          try {
            percentOf('a');
            use('done');
          } catch (error) {
            log.error(error);
          }
        }
      `,
      errors: [
        {
          messageId: 'resolved',
          line: 9,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { err, ok } from 'neverthrow';
                import { InvalidCouponError, log, use } from './app.js';

                const percentOf = (code: string) => (code ? ok(10) : err(new InvalidCouponError()));
                export function run() {
                  try {
                    const result = percentOf('a');
                    if (result.isErr()) {
                      // TODO: handle the failure
                    }
                    use('done');
                  } catch (error) {
                    log.error(error);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a class that is now returned',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { InvalidCouponError } from './app.js';

        const percentOf = (code: string) => (code ? ok(10) : err(new InvalidCouponError()));
        export async function run() {
          try {
            return percentOf('a').unwrapOr(0);
          } catch (error) {
            if (error instanceof InvalidCouponError) return 0;
            throw error;
          }
        }
      `,
      errors: [{ messageId: 'nowReturned', line: 9, data: { name: 'InvalidCouponError', place: 'file.ts:4' } }],
    },
    {
      name: 'a class that nothing throws',
      code: dedent`
        import { InvalidCouponError, mustFind } from './app.js';

        export async function run() {
          try {
            return mustFind('a');
          } catch (error) {
            if (error instanceof InvalidCouponError) return 0;
            throw error;
          }
        }
      `,
      errors: [{ messageId: 'neverThrown', line: 7 }],
    },
    {
      name: 'a guard for a class that is now returned',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { InvalidCouponError } from './app.js';

        const percentOf = (code: string) => (code ? ok(10) : err(new InvalidCouponError()));
        const percentLater = async () => percentOf('a');
        export async function run() {
          try {
            return await percentLater();
          } catch (error) {
            if (!(error instanceof InvalidCouponError)) throw error;
            return 0;
          }
        }
      `,
      errors: [{ messageId: 'nowReturned', line: 10 }],
    },
    {
      name: 'one of two classes, which is now returned',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { InvalidCouponError, mustFind, OrderNotFoundError } from './app.js';

        const percentOf = (code: string) => (code ? ok(10) : err(new InvalidCouponError()));
        export async function run() {
          try {
            return percentOf(mustFind('a').id);
          } catch (error) {
            if (error instanceof OrderNotFoundError || error instanceof InvalidCouponError) return 0;
            throw error;
          }
        }
      `,
      errors: [{ messageId: 'nowReturned', line: 9 }],
    },
    {
      name: 'a branch of a promise handler',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { InvalidCouponError } from './app.js';

        const percentOf = async (code: string) => (code ? ok(10) : err(new InvalidCouponError()));
        export const run = () =>
          percentOf('a').catch((error: unknown) => {
            if (error instanceof InvalidCouponError) return 0;
            throw error;
          });
      `,
      errors: [{ messageId: 'nowReturned', line: 7 }],
    },
  ],
});
