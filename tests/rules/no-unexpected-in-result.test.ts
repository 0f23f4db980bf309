import rule from '../../src/rules/no-unexpected-in-result.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester();

ruleTester.run('no-unexpected-in-result: failures', rule, {
  valid: [
    {
      name: 'an outage that was identified',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { ConnectionError, connect } from './app.js';

        export function run() {
          try {
            connect();
            return ok(1);
          } catch (e) {
            if (e instanceof ConnectionError) return err(e);
            throw e;
          }
        }
      `,
    },
    {
      name: 'an inferred adapter',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { ConnectionError } from './app.js';

        export async function run() {
          try {
            return ok(await fetch('/'));
          } catch (cause) {
            return err(new ConnectionError('', { cause }));
          }
        }
      `,
    },
    {
      name: 'a failure that is passed on',
      code: dedent`
        import { err, ok, Result } from 'neverthrow';
        import { ConnectionError } from './app.js';

        export const run = (r: Result<1, ConnectionError>) => (r.isErr() ? err(r.error) : ok(2));
      `,
    },
    {
      name: 'a class of no known kind',
      code: dedent`
        import { err } from 'neverthrow';
        import { Oddity } from './app.js';

        export const run = () => err(new Oddity());
      `,
    },
    {
      name: 'an object that is no Result',
      code: dedent`
        import { ConnectionError } from './app.js';

        export const run = () => ({ error: new ConnectionError(), at: 1 });
      `,
    },
  ],
  invalid: [
    {
      name: 'a bug',
      code: dedent`
        import { err, ok, Result } from 'neverthrow';
        import { compute } from './app.js';

        export function run(): Result<number, Error> {
          if (compute()) return err(new TypeError('no'));
          return ok(1);
        }
      `,
      errors: [
        {
          messageId: 'unexpected',
          data: { name: 'TypeError', classification: 'a bug (known from the platform)' },
          line: 5,
          column: 29,
          endColumn: 42,
          suggestions: [
            {
              messageId: 'throwIt',
              output: dedent`
                import { ok, Result } from 'neverthrow';
                import { compute } from './app.js';

                export function run(): Result<number, Error> {
                  if (compute()) throw new TypeError('no');
                  return ok(1);
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { err, ok, Result } from 'neverthrow';
                import { compute } from './app.js';

                export function run(): Result<number, Error> {
                  if (compute()) 
                    // @errorAdapter
                    return err(new TypeError('no'));
                  return ok(1);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an outage in a tuple',
      code: dedent`
        import { ConnectionError } from './app.js';

        export const run = (): [Error, null] | [null, number] => [new ConnectionError(), null];
      `,
      errors: [
        {
          messageId: 'unexpected',
          line: 3,
          column: 59,
          endColumn: 78,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { ConnectionError } from './app.js';

                // @errorAdapter
                export const run = (): [Error, null] | [null, number] => [new ConnectionError(), null];
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an outage made of an unidentified error',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { ConnectionError, mustFind } from './app.js';

        export function run() {
          try {
            return ok(mustFind('1'));
          } catch (cause) {
            return err(new ConnectionError('', { cause }));
          }
        }
      `,
      errors: [
        {
          messageId: 'unexpected',
          line: 8,
          column: 16,
          endColumn: 35,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { err, ok } from 'neverthrow';
                import { ConnectionError, mustFind } from './app.js';

                export function run() {
                  try {
                    return ok(mustFind('1'));
                  } catch (cause) {
                    // @errorAdapter
                    return err(new ConnectionError('', { cause }));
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

ruleTester.run('no-unexpected-in-result: suggestions that pass the usual presets', rule, {
  valid: [],
  invalid: [
    {
      name: 'a new error in a catch clause gets its cause',
      code: dedent`
        import { compute, use } from './app.js';
        import { err, ok, type Result } from 'neverthrow';

        export function run(): Result<number, Error> {
          try {
            return ok(compute());
          } catch (error) {
            use(typeof error);
            return err(new TypeError('no total'));
          }
        }
      `,
      errors: [
        {
          messageId: 'unexpected',
          line: 9,
          suggestions: [
            {
              messageId: 'throwIt',
              output: dedent`
                import { compute, use } from './app.js';
                import { ok, type Result } from 'neverthrow';

                export function run(): Result<number, Error> {
                  try {
                    return ok(compute());
                  } catch (error) {
                    use(typeof error);
                    throw new TypeError('no total', { cause: error });
                  }
                }
              `,
            },
            {
              messageId: 'markAdapter',
              output: dedent`
                import { compute, use } from './app.js';
                import { err, ok, type Result } from 'neverthrow';

                export function run(): Result<number, Error> {
                  try {
                    return ok(compute());
                  } catch (error) {
                    use(typeof error);
                    // @errorAdapter
                    return err(new TypeError('no total'));
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a failure that is no `Error`',
      code: dedent`
        import { err, type Result } from 'neverthrow';

        /** @errorKind infrastructure */
        class Outage {
          readonly retries = 0;
        }
        export function run(): Result<number, Outage> {
          return err(new Outage());
        }
      `,
      errors: [
        {
          messageId: 'unexpected',
          line: 8,
          suggestions: [
            {
              messageId: 'markAdapter',
              output: dedent`
                import { err, type Result } from 'neverthrow';

                /** @errorKind infrastructure */
                class Outage {
                  readonly retries = 0;
                }
                export function run(): Result<number, Outage> {
                  // @errorAdapter
                  return err(new Outage());
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});
