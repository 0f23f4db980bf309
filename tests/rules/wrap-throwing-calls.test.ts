import rule from '../../src/rules/wrap-throwing-calls.js';
import { placeInApp } from '../support/app.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester();

ruleTester.run('wrap-throwing-calls: expected failures', rule, {
  valid: [
    {
      name: 'a copy through JSON',
      code: dedent`
        import { ok, Result } from 'neverthrow';
        import { order } from './app.js';

        export async function run(text: string): Promise<Result<unknown, string>> {
          return ok(JSON.parse(JSON.stringify(order)));
        }
      `,
    },
    {
      name: 'a promise that the library wraps',
      code: dedent`
        import { Result } from 'neverthrow';
        import { mustFindLater } from './app.js';
        import { fromPromise } from 'neverthrow';

        export async function run(text: string): Promise<Result<unknown, string>> {
          return fromPromise(mustFindLater(text), String);
        }
      `,
    },
    {
      name: 'a promise with a catch',
      code: dedent`
        import { err, ok, Result } from 'neverthrow';
        import { mustFindLater } from './app.js';

        export async function run(text: string): Promise<Result<unknown, string>> {
          return mustFindLater(text)
            .then((found) => ok(found))
            .catch(() => err('no'));
        }
      `,
    },
    {
      name: 'an outage',
      code: dedent`
        import { ok, Result } from 'neverthrow';
        import { connect } from './app.js';

        export async function run(text: string): Promise<Result<unknown, string>> {
          connect();
          return ok(1);
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a parser',
      code: dedent`
        import { ok, Result } from 'neverthrow';

        export async function run(text: string): Promise<Result<unknown, string>> {
          const value = JSON.parse(text);
          return ok(value);
        }
      `,
      errors: [
        {
          messageId: 'escapes',
          line: 4,
          column: 22,
          endColumn: 27,
          suggestions: [
            {
              messageId: 'wrap',
              output: dedent`
                import { err, ok, Result } from 'neverthrow';

                export async function run(text: string): Promise<Result<unknown, string | SyntaxError>> {
                  let value;
                  try {
                    value = JSON.parse(text);
                  } catch (cause) {
                    return err(new SyntaxError('JSON.parse() failed', { cause }));
                  }
                  return ok(value);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: "one of the project's throwers",
      code: dedent`
        import { ok, Result } from 'neverthrow';
        import { mustFindLater } from './app.js';

        export async function run(text: string): Promise<Result<unknown, Error>> {
          return ok(await mustFindLater(text));
        }
      `,
      errors: [
        {
          messageId: 'escapes',
          data: {
            callee: '`mustFindLater`',
            what: `\`OrderNotFoundError\` from ${placeInApp('throw new OrderNotFoundError')}, an expected outcome (by its name)`,
          },
          line: 5,
          column: 19,
          endColumn: 32,
          suggestions: [
            {
              messageId: 'wrap',
              output: dedent`
                import { err, ok, Result } from 'neverthrow';
                import { mustFindLater, OrderNotFoundError } from './app.js';

                export async function run(text: string): Promise<Result<unknown, Error>> {
                  try {
                    return ok(await mustFindLater(text));
                  } catch (error) {
                    if (error instanceof OrderNotFoundError) return err(error);
                    throw error;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a documented thrower',
      code: dedent`
        import { ok, Result } from 'neverthrow';
        import { InvalidCouponError } from './app.js';

        /** @throws {InvalidCouponError} if it has expired */
        declare function redeem(code: string): number;
        export async function run(text: string): Promise<Result<unknown, string>> {
          return ok(redeem(text));
        }
      `,
      errors: [
        {
          messageId: 'escapes',
          line: 7,
          column: 13,
          endColumn: 19,
          suggestions: [
            {
              messageId: 'wrap',
              output: dedent`
                import { err, ok, Result } from 'neverthrow';
                import { InvalidCouponError } from './app.js';

                /** @throws {InvalidCouponError} if it has expired */
                declare function redeem(code: string): number;
                export async function run(text: string): Promise<Result<unknown, string | InvalidCouponError>> {
                  try {
                    return ok(redeem(text));
                  } catch (error) {
                    if (error instanceof InvalidCouponError) return err(error);
                    throw error;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a constructor',
      code: dedent`
        import { ok, Result } from 'neverthrow';

        export async function run(text: string): Promise<Result<unknown, string>> {
          return ok(new URL(text));
        }
      `,
      errors: [
        {
          messageId: 'escapes',
          line: 4,
          column: 13,
          endColumn: 20,
          suggestions: [
            {
              messageId: 'wrap',
              output: dedent`
                import { err, ok, Result } from 'neverthrow';

                export async function run(text: string): Promise<Result<unknown, string | SyntaxError>> {
                  try {
                    return ok(new URL(text));
                  } catch (cause) {
                    return err(new SyntaxError('new URL() failed', { cause }));
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a call in an array callback',
      code: dedent`
        import { ok, Result } from 'neverthrow';
        import { mustFind } from './app.js';

        export async function run(text: string): Promise<Result<unknown, string>> {
          return ok([text].map((each) => mustFind(each)));
        }
      `,
      errors: [{ messageId: 'escapes', line: 5, column: 34, endColumn: 42 }],
    },
    {
      name: 'a call in a step of a Result',
      code: dedent`
        import { find } from './app.js';

        export const run = () => find('1').map(({ id }) => JSON.parse(id));
      `,
      errors: [{ messageId: 'escapes', line: 3, column: 57, endColumn: 62 }],
    },
    {
      name: 'a catch for another class',
      code: dedent`
        import { err, ok, Result } from 'neverthrow';
        import { mustFind } from './app.js';

        export async function run(text: string): Promise<Result<unknown, string>> {
          try {
            return ok(mustFind(text));
          } catch (e) {
            if (e instanceof RangeError) return err('no');
            throw e;
          }
        }
      `,
      errors: [
        {
          messageId: 'escapes',
          line: 6,
          column: 15,
          endColumn: 23,
          suggestions: [
            {
              messageId: 'wrap',
              output: dedent`
                import { err, ok, Result } from 'neverthrow';
                import { mustFind, OrderNotFoundError } from './app.js';

                export async function run(text: string): Promise<Result<unknown, string | OrderNotFoundError>> {
                  try {
                    try {
                      return ok(mustFind(text));
                    } catch (error) {
                      if (error instanceof OrderNotFoundError) return err(error);
                      throw error;
                    }
                  } catch (e) {
                    if (e instanceof RangeError) return err('no');
                    throw e;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});

const testerEveryCall = createRuleTester({ compilerOptions: { types: ['node'] } });

testerEveryCall.run('wrap-throwing-calls: every call', rule, {
  valid: [
    {
      name: 'the callback form of the file system',
      options: [{ calls: 'all' }],
      code: dedent`
        import { use } from './app.js';
        import { readFile } from 'node:fs';

        export const run = () => readFile('a', use);
      `,
    },
    {
      name: 'an adapter',
      options: [{ calls: 'all' }],
      code: dedent`
        import { connect } from './app.js';

        /** @errorAdapter */
        export function run() {
          connect();
        }
      `,
    },
    {
      name: "the project's own wrapper",
      options: [{ calls: 'all' }],
      code: dedent`
        import { Result } from 'neverthrow';
        import { connect } from './app.js';

        declare function attempt<T>(f: () => T): Result<T, unknown>;
        export const run = () => attempt(() => connect());
      `,
    },
    {
      name: 'an assertion',
      options: [{ calls: 'all' }],
      code: dedent`
        import { order } from './app.js';

        function assert(x: unknown): asserts x {
          if (!x) throw new Error('no');
        }
        export function run() {
          assert(order);
        }
      `,
    },
    {
      name: 'a signal',
      options: [{ calls: 'all' }],
      code: dedent`
        import { mayRerun } from './app.js';

        export function run() {
          mayRerun();
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'an outage in any function',
      options: [{ calls: 'all' }],
      code: dedent`
        import { connect } from './app.js';

        export function run() {
          connect();
        }
      `,
      errors: [{ messageId: 'escapes', line: 4, column: 3, endColumn: 10 }],
    },
    {
      name: 'the file system',
      options: [{ calls: 'all' }],
      code: dedent`
        import { use } from './app.js';
        import { readFile } from 'node:fs/promises';

        export const run = async () => use(await readFile('a'));
      `,
      errors: [{ messageId: 'escapes', line: 4, column: 42, endColumn: 50 }],
    },
    {
      name: 'the top level',
      options: [{ calls: 'all' }],
      code: dedent`
        import { compute, use } from './app.js';

        use(JSON.parse(String(compute())));
      `,
      errors: [{ messageId: 'escapes', line: 3, column: 10, endColumn: 15 }],
    },
  ],
});

ruleTester.run('wrap-throwing-calls: suggestions that pass the usual presets', rule, {
  valid: [],
  invalid: [
    {
      name: 'a promise that is returned from the new `try`',
      code: dedent`
        import { type Order, mustFind, order } from './app.js';
        import type { Result } from 'neverthrow';

        declare function save(order: Order): Promise<Result<void, Error>>;
        export async function run(id: string): Promise<Result<void, Error>> {
          return save(mustFind(id));
        }
      `,
      errors: [
        {
          messageId: 'escapes',
          line: 6,
          suggestions: [
            {
              messageId: 'wrap',
              output: dedent`
                import { err } from 'neverthrow';
                import { OrderNotFoundError, type Order, mustFind, order } from './app.js';
                import type { Result } from 'neverthrow';

                declare function save(order: Order): Promise<Result<void, Error>>;
                export async function run(id: string): Promise<Result<void, Error>> {
                  try {
                    return await save(mustFind(id));
                  } catch (error) {
                    if (error instanceof OrderNotFoundError) return err(error);
                    throw error;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});
