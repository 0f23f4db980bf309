import rule from '../../src/rules/preserve-error-cause.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester();

ruleTester.run('preserve-error-cause: new errors', rule, {
  valid: [
    {
      name: 'an error whose stack is erased',
      code: dedent`
        import { Oddity, compute } from './app.js';

        export function run() {
          try {
            compute();
          } catch (e) {
            const shown = new Oddity(String(e));
            shown.stack = undefined;
            throw shown;
          }
        }
      `,
    },
    {
      name: 'a mask over an error that is logged',
      code: dedent`
        import { compute, log } from './app.js';

        export function run() {
          try {
            compute();
          } catch (e) {
            log.error(e);
            throw new Error('Internal server error');
          }
        }
      `,
    },
    {
      name: 'an identified error turned into a class of no known kind',
      code: dedent`
        import { ok } from 'neverthrow';
        import { Oddity, compute } from './app.js';

        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            if (e instanceof RangeError) throw new Oddity('odd');
            throw e;
          }
        }
      `,
    },
    {
      name: 'a parser turned into an expected error',
      code: dedent`
        import { InvalidCouponError } from './app.js';

        export function run(text: string) {
          try {
            return JSON.parse(text);
          } catch {
            throw new InvalidCouponError();
          }
        }
      `,
    },
    {
      name: 'an aggregate',
      code: dedent`
        import { ok } from 'neverthrow';
        import { compute } from './app.js';

        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            throw new AggregateError([e]);
          }
        }
      `,
    },
    {
      name: 'Object.assign',
      code: dedent`
        import { ok } from 'neverthrow';
        import { compute } from './app.js';

        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            throw Object.assign(new Error('failed'), { original: e });
          }
        }
      `,
    },
    {
      name: 'a variable from outside',
      code: dedent`
        import { compute } from './app.js';

        export function run() {
          let last;
          try {
            compute();
          } catch (e) {
            last = e;
            throw new Error('failed', { cause: last });
          }
        }
      `,
    },
    {
      name: 'something that is no Error',
      code: dedent`
        import { ok } from 'neverthrow';
        import { compute } from './app.js';

        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            if (e instanceof Error) throw e;
            throw new Error(String(e));
          }
        }
      `,
    },
    {
      name: 'a signal',
      code: dedent`
        import { ok } from 'neverthrow';
        import { Rerun, compute } from './app.js';

        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            throw new Rerun();
          }
        }
      `,
    },
    {
      name: 'an error that says the work was called off',
      code: dedent`
        import { ok } from 'neverthrow';
        import { compute } from './app.js';

        declare const job: { isKilled: boolean };
        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            if (job.isKilled) throw new Error('stopped');
            throw e;
          }
        }
      `,
    },
    {
      name: 'the outer error, kept by an inner handler',
      code: dedent`
        import { ok } from 'neverthrow';
        import { compute } from './app.js';

        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            try {
              compute();
            } catch {
              throw new Error('both', { cause: e });
            }
            throw e;
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a message that is gathered in a variable',
      code: dedent`
        import { Oddity, compute } from './app.js';

        export function run() {
          try {
            compute();
          } catch (e) {
            let text = '?';
            if (e instanceof Error) text = e.message;
            else if (typeof e === 'string') text = e;
            throw new Oddity(text);
          }
        }
      `,
      errors: [
        {
          messageId: 'lost',
          line: 10,
          column: 11,
          endColumn: 21,
          suggestions: [
            {
              messageId: 'addCause',
              output: dedent`
                import { Oddity, compute } from './app.js';

                export function run() {
                  try {
                    compute();
                  } catch (e) {
                    let text = '?';
                    if (e instanceof Error) text = e.message;
                    else if (typeof e === 'string') text = e;
                    throw new Oddity(text, { cause: e });
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a mask over an error that is lost',
      code: dedent`
        import { compute } from './app.js';

        export function run() {
          try {
            compute();
          } catch {
            throw new Error('Internal server error');
          }
        }
      `,
      errors: [
        {
          messageId: 'lost',
          line: 7,
          column: 11,
          endColumn: 20,
          suggestions: [
            {
              messageId: 'addCause',
              output: dedent`
                import { compute } from './app.js';

                export function run() {
                  try {
                    compute();
                  } catch (cause) {
                    throw new Error('Internal server error', { cause });
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'no cause',
      code: dedent`
        import { ok } from 'neverthrow';
        import { compute } from './app.js';

        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            throw new Error('failed');
          }
        }
      `,
      errors: [
        {
          messageId: 'lost',
          line: 8,
          column: 11,
          endColumn: 20,
          suggestions: [
            {
              messageId: 'addCause',
              output: dedent`
                import { ok } from 'neverthrow';
                import { compute } from './app.js';

                export function run() {
                  try {
                    return ok(compute());
                  } catch (e) {
                    throw new Error('failed', { cause: e });
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'no binding',
      code: dedent`
        import { ok } from 'neverthrow';
        import { Oddity, compute } from './app.js';

        export function run() {
          try {
            return ok(compute());
          } catch {
            throw new Oddity('failed');
          }
        }
      `,
      errors: [
        {
          messageId: 'lost',
          line: 8,
          column: 11,
          endColumn: 21,
          suggestions: [
            {
              messageId: 'addCause',
              output: dedent`
                import { ok } from 'neverthrow';
                import { Oddity, compute } from './app.js';

                export function run() {
                  try {
                    return ok(compute());
                  } catch (cause) {
                    throw new Oddity('failed', { cause });
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'options with no cause',
      code: dedent`
        import { ok } from 'neverthrow';
        import { compute } from './app.js';

        class Coded extends Error {
          constructor(text: string, options: { code: number; cause?: unknown }) {
            super(text, options);
          }
        }
        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            throw new Coded('failed', { code: 1 });
          }
        }
      `,
      errors: [
        {
          messageId: 'lost',
          line: 13,
          column: 11,
          endColumn: 20,
          suggestions: [
            {
              messageId: 'addCause',
              output: dedent`
                import { ok } from 'neverthrow';
                import { compute } from './app.js';

                class Coded extends Error {
                  constructor(text: string, options: { code: number; cause?: unknown }) {
                    super(text, options);
                  }
                }
                export function run() {
                  try {
                    return ok(compute());
                  } catch (e) {
                    throw new Coded('failed', { code: 1, cause: e });
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a constructor with no place for one',
      code: dedent`
        import { ok } from 'neverthrow';
        import { compute } from './app.js';

        class Bare extends Error {
          constructor(text: string) {
            super(text);
          }
        }
        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            throw new Bare('failed');
          }
        }
      `,
      errors: [{ messageId: 'lost', line: 13, column: 11, endColumn: 19 }],
    },
    {
      name: 'a callback',
      code: dedent`
        import { computeLater } from './app.js';

        export const run = () => computeLater().catch(() => Promise.reject(new Error('failed')));
      `,
      errors: [
        {
          messageId: 'lost',
          line: 3,
          column: 68,
          endColumn: 77,
          suggestions: [
            {
              messageId: 'addCause',
              output: dedent`
                import { computeLater } from './app.js';

                export const run = () => computeLater().catch((cause: unknown) => Promise.reject(new Error('failed', { cause })));
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'the message as the cause',
      code: dedent`
        import { ok } from 'neverthrow';
        import { compute } from './app.js';

        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            throw new Error('failed', { cause: String(e) });
          }
        }
      `,
      errors: [{ messageId: 'lost', line: 8, column: 11, endColumn: 20 }],
    },
    {
      name: 'an error built in a variable',
      code: dedent`
        import { ok } from 'neverthrow';
        import { compute } from './app.js';

        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            const wrapped = new Error(\`failed: \${e}\`);
            throw wrapped;
          }
        }
      `,
      errors: [
        {
          messageId: 'lost',
          line: 8,
          column: 21,
          endColumn: 30,
          suggestions: [
            {
              messageId: 'addCause',
              output: dedent`
                import { ok } from 'neverthrow';
                import { compute } from './app.js';

                export function run() {
                  try {
                    return ok(compute());
                  } catch (e) {
                    const wrapped = new Error(\`failed: \${e}\`, { cause: e });
                    throw wrapped;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a factory that is not given it',
      code: dedent`
        import { ok } from 'neverthrow';
        import { Oddity, compute } from './app.js';

        const failure = (text: string) => new Oddity(text);
        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            throw failure('failed');
          }
        }
      `,
      errors: [{ messageId: 'lost', line: 9, column: 11, endColumn: 18 }],
    },
    {
      name: 'a failure',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { compute } from './app.js';

        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            return err(new Error('failed'));
          }
        }
      `,
      errors: [
        {
          messageId: 'lost',
          line: 8,
          column: 16,
          endColumn: 25,
          suggestions: [
            {
              messageId: 'addCause',
              output: dedent`
                import { err, ok } from 'neverthrow';
                import { compute } from './app.js';

                export function run() {
                  try {
                    return ok(compute());
                  } catch (e) {
                    return err(new Error('failed', { cause: e }));
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an identified error turned into an outage',
      code: dedent`
        import { ok } from 'neverthrow';
        import { ConnectionError, Oddity, compute } from './app.js';

        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            if (e instanceof Oddity) throw new ConnectionError('down');
            throw e;
          }
        }
      `,
      errors: [
        {
          messageId: 'lost',
          line: 8,
          column: 36,
          endColumn: 55,
          suggestions: [
            {
              messageId: 'addCause',
              output: dedent`
                import { ok } from 'neverthrow';
                import { ConnectionError, Oddity, compute } from './app.js';

                export function run() {
                  try {
                    return ok(compute());
                  } catch (e) {
                    if (e instanceof Oddity) throw new ConnectionError('down', { cause: e });
                    throw e;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an identified error turned into a plain one',
      code: dedent`
        import { ok } from 'neverthrow';
        import { Oddity, compute } from './app.js';

        export function run() {
          try {
            return ok(compute());
          } catch (e) {
            if (e instanceof Oddity) throw new Error('odd');
            throw e;
          }
        }
      `,
      errors: [
        {
          messageId: 'lost',
          line: 8,
          column: 36,
          endColumn: 45,
          suggestions: [
            {
              messageId: 'addCause',
              output: dedent`
                import { ok } from 'neverthrow';
                import { Oddity, compute } from './app.js';

                export function run() {
                  try {
                    return ok(compute());
                  } catch (e) {
                    if (e instanceof Oddity) throw new Error('odd', { cause: e });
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

ruleTester.run('preserve-error-cause: excuses and other ways out', rule, {
  valid: [
    {
      name: 'the message in a property that is set later, with `allowMessageOnly`',
      code: dedent`
        import { compute } from './app.js';

        export function run() {
          try {
            return compute();
          } catch (e) {
            const error: Error & { detail?: string } = new Error('no total');
            error.detail = (e as Error).message;
            throw error;
          }
        }
      `,
      options: [{ allowMessageOnly: true }],
    },
    {
      name: 'a cancellation, which has nothing to tell',
      code: dedent`
        import { compute } from './app.js';

        export function run() {
          try {
            return compute();
          } catch (e) {
            if (e instanceof Error && e.name === 'Canceled') throw new Error('Stopped.');
            throw e;
          }
        }
      `,
    },
    {
      name: 'bad input, with `allowIdentified`',
      code: dedent`
        export function read(text: string) {
          try {
            return JSON.parse(text);
          } catch {
            throw new Error('Could not read the settings.');
          }
        }
      `,
      options: [{ allowIdentified: true }],
    },
    {
      name: 'an identified error, with `allowIdentified`',
      code: dedent`
        import { connect, ConnectionError } from './app.js';

        export function run() {
          try {
            connect();
          } catch (e) {
            if (e instanceof ConnectionError) throw new Error('The store is down.');
            throw e;
          }
        }
      `,
      options: [{ allowIdentified: true }],
    },
    {
      name: 'the whole error is recorded first',
      code: dedent`
        import { ConnectionError, compute, log } from './app.js';

        export function run() {
          try {
            compute();
          } catch (e) {
            log.error(e);
            throw new ConnectionError();
          }
        }
      `,
    },
    {
      name: 'the message alone, where that is enough',
      code: dedent`
        import { ConnectionError, compute } from './app.js';

        export function run() {
          try {
            compute();
          } catch (e) {
            throw new ConnectionError(String(e));
          }
        }
      `,
      options: [{ allowMessageOnly: true }],
    },
    {
      name: 'an abort, whose error has nothing to tell',
      code: dedent`
        import { compute } from './app.js';

        export function run() {
          try {
            compute();
          } catch (e) {
            if (e instanceof Error && e.name === 'AbortError') throw new Error('timed out');
            throw e;
          }
        }
      `,
    },
    {
      name: 'bad input that is called so',
      code: dedent`
        export function run(text: string) {
          try {
            return new URL(text);
          } catch {
            throw new Error(\`Invalid address: \${text}\`);
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'only its text is recorded',
      code: dedent`
        import { ConnectionError, compute, log } from './app.js';

        export function run() {
          try {
            compute();
          } catch (e) {
            log.error(String(e));
            throw new ConnectionError('no count');
          }
        }
      `,
      errors: [
        {
          messageId: 'lost',
          line: 8,
          column: 11,
          endColumn: 30,
          suggestions: [
            {
              messageId: 'addCause',
              output: dedent`
                import { ConnectionError, compute, log } from './app.js';

                export function run() {
                  try {
                    compute();
                  } catch (e) {
                    log.error(String(e));
                    throw new ConnectionError('no count', { cause: e });
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an error that was made beforehand',
      code: dedent`
        import { compute } from './app.js';

        const UNAVAILABLE = new Error('unavailable');
        export function run() {
          try {
            compute();
          } catch {
            throw UNAVAILABLE;
          }
        }
      `,
      errors: [{ messageId: 'lost', line: 8, column: 11, endColumn: 22 }],
    },
    {
      name: 'a call that never returns',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { compute } from './app.js';

        export function run(tx: { rollback(): never }) {
          try {
            return ok(compute());
          } catch (e) {
            tx.rollback();
            return err(e);
          }
        }
      `,
      errors: [{ messageId: 'lost', line: 8, column: 8, endColumn: 16 }],
    },
    {
      name: 'the mapper of a `fromPromise`',
      code: dedent`
        import { computeLater } from './app.js';
        import { ResultAsync } from 'neverthrow';

        export const run = () => ResultAsync.fromPromise(computeLater(), () => new Error('no count'));
      `,
      errors: [
        {
          messageId: 'lost',
          line: 4,
          column: 72,
          endColumn: 81,
          suggestions: [
            {
              messageId: 'addCause',
              output: dedent`
                import { computeLater } from './app.js';
                import { ResultAsync } from 'neverthrow';

                export const run = () => ResultAsync.fromPromise(computeLater(), (cause: unknown) => new Error('no count', { cause }));
              `,
            },
          ],
        },
      ],
    },
  ],
});
