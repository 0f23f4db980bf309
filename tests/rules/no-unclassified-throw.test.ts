import rule from '../../src/rules/no-unclassified-throw.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester();

ruleTester.run('no-unclassified-throw: throws', rule, {
  valid: [
    {
      name: 'a stored error',
      code: dedent`
        export function run(job: { error: Error }) {
          throw job.error;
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
      name: 'the end of a complete if chain',
      code: dedent`
        export function run(x: 'a') {
          if (x === 'a') return;
          throw new Error(\`no \${x}\`);
        }
      `,
    },
    {
      name: 'a throw below a complete switch',
      code: dedent`
        export function run(x: 'a' | 'b') {
          switch (x) {
            case 'a':
            case 'b':
              return;
          }
          throw new Error('no');
        }
      `,
    },
    {
      name: 'a transaction',
      code: dedent`
        export const run = (transaction: (f: () => void) => void) =>
          transaction(() => {
            throw new Error('no');
          });
      `,
    },
  ],
  invalid: [
    {
      name: 'a plain Error',
      code: dedent`
        export function run() {
          throw new Error('no');
        }
      `,
      errors: [{ messageId: 'plain', line: 2, column: 3, endColumn: 18 }],
    },
    {
      name: 'a string',
      code: dedent`
        export function run() {
          throw 'no';
        }
      `,
      errors: [{ messageId: 'plain', line: 2, column: 3, endColumn: 8 }],
    },
    {
      name: 'a rejection',
      code: dedent`
        import { Oddity } from './app.js';

        export const run = () => Promise.reject(new Oddity());
      `,
      errors: [{ messageId: 'unclassified', line: 3, column: 26, endColumn: 51 }],
    },
    {
      name: 'a class in this file',
      code: dedent`
        export class Wobble extends Error {}
        export function run() {
          throw new Wobble();
        }
      `,
      errors: [
        {
          messageId: 'unclassified',
          line: 3,
          column: 3,
          endColumn: 19,
          suggestions: [
            {
              messageId: 'tag',
              output: dedent`
                /** @errorKind validation */
                export class Wobble extends Error {}
                export function run() {
                  throw new Wobble();
                }
              `,
            },
            {
              messageId: 'tag',
              output: dedent`
                /** @errorKind outcome */
                export class Wobble extends Error {}
                export function run() {
                  throw new Wobble();
                }
              `,
            },
            {
              messageId: 'tag',
              output: dedent`
                /** @errorKind infrastructure */
                export class Wobble extends Error {}
                export function run() {
                  throw new Wobble();
                }
              `,
            },
            {
              messageId: 'tag',
              output: dedent`
                /** @errorKind bug */
                export class Wobble extends Error {}
                export function run() {
                  throw new Wobble();
                }
              `,
            },
            {
              messageId: 'tag',
              output: dedent`
                /** @errorKind signal */
                export class Wobble extends Error {}
                export function run() {
                  throw new Wobble();
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'the default of an open switch',
      code: dedent`
        export function run(n: number) {
          switch (n) {
            default:
              throw new Error('no');
          }
        }
      `,
      errors: [{ messageId: 'plain', line: 4, column: 7, endColumn: 22 }],
    },
  ],
});
