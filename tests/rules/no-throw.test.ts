import rule from '../../src/rules/no-throw.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester({ dependencies: ['neverthrow'] });

ruleTester.run('no-throw: throws', rule, {
  valid: [
    {
      name: 'a signal that is thrown on',
      code: dedent`
        import { Rerun, use, mayRerun } from './app.js';

        export function run() {
          try {
            mayRerun();
          } catch (e) {
            if (e instanceof Rerun) throw e;
            use(e);
          }
        }
      `,
    },
    {
      name: 'the reason for an abort',
      code: dedent`
        export function run(signal: AbortSignal) {
          throw signal.reason;
        }
      `,
    },
    {
      name: 'a function that takes never',
      code: dedent`
        export function absurd(x: never): never {
          throw new Error(String(x));
        }
      `,
    },
    {
      name: 'a query function',
      code: dedent`
        import { ConnectionError } from './app.js';

        export const query = {
          queryFn() {
            throw new ConnectionError();
          },
        };
      `,
    },
  ],
  invalid: [
    {
      name: 'an outage',
      code: dedent`
        import { ConnectionError, compute, use } from './app.js';

        export function run(): number {
          if (compute()) throw new ConnectionError();
          return 1;
        }
        use(run());
      `,
      errors: [
        {
          messageId: 'thrown',
          line: 4,
          column: 18,
          endColumn: 43,
          suggestions: [
            {
              messageId: 'convert',
              output: dedent`
                import { err, ok, type Result } from 'neverthrow';
                import { ConnectionError, compute, use } from './app.js';

                export function run(): Result<number, ConnectionError> {
                  if (compute()) return err(new ConnectionError());
                  return ok(1);
                }
                const runResult = run();
                if (runResult.isErr()) throw runResult.error;
                use(runResult.value);
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a rethrow',
      code: dedent`
        import { compute } from './app.js';

        export function run() {
          try {
            compute();
          } catch (e) {
            throw e;
          }
        }
      `,
      errors: [{ messageId: 'thrown', line: 7, column: 5, endColumn: 12 }],
    },
    {
      name: 'a throw at a boundary',
      code: dedent`
        setTimeout(() => {
          throw new RangeError();
        });
        export {};
      `,
      errors: [{ messageId: 'thrown', line: 2, column: 3, endColumn: 23 }],
    },
    {
      name: 'a mistyped kind',
      code: dedent`
        /** @errorKind bugs */
        export class Wobble extends Error {}
      `,
      errors: [
        {
          messageId: 'unknownKind',
          line: 1,
          column: 5,
          endColumn: 20,
          suggestions: [
            {
              messageId: 'correctKind',
              output: dedent`
                /** @errorKind bug */
                export class Wobble extends Error {}
              `,
            },
          ],
        },
      ],
    },
  ],
});
