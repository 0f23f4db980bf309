import rule from '../../src/rules/no-throw-expected.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

// The throws stand in generators, for which there is no rewrite: the subject here is the kind.
const ruleTester = createRuleTester({
  policy: {
    errors: {
      outcome: [
        'Listed',
        { from: 'file', name: ['InOneFile'], path: 'errors/index.ts' },
        { from: 'package', package: '@shop/errors', name: 'FromPackage' },
      ],
      bug: ['Overruled', { from: 'package', package: 'yup', name: 'ValidationError' }],
    },
  },
  files: {
    'errors/index.ts': 'export class InOneFile extends Error {}\n',
    'barrel.ts': "export { InOneFile as Renamed } from './errors/index.js';\n",
    'shop-errors/package.json': '{ "name": "@shop/errors" }\n',
    'shop-errors/index.ts': 'export class FromPackage extends Error {}\n',
  },
});

ruleTester.run('no-throw-expected: where a kind comes from', rule, {
  valid: [
    {
      name: 'a namesake in another file',
      code: dedent`
        import { compute } from './app.js';

        class InOneFile extends Error {}
        export function* run() {
          if (compute()) throw new InOneFile();
        }
      `,
    },
    {
      name: 'a tag that the policy overrules',
      code: dedent`
        import { compute } from './app.js';

        /** @errorKind outcome */
        class Overruled extends Error {}
        export function* run() {
          if (compute()) throw new Overruled();
        }
      `,
    },
    {
      name: "a stated kind on the base, against the class's own name",
      code: dedent`
        import { compute } from './app.js';

        class RowNotFound extends RangeError {}
        export function* run() {
          if (compute()) throw new RowNotFound();
        }
      `,
    },
    {
      name: "a library's error that the policy overrules",
      code: dedent`
        import { ValidationError } from 'yup';

        export function* run() {
          throw new ValidationError('no');
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a class that the policy lists',
      code: dedent`
        import { compute } from './app.js';

        class Listed extends Error {}
        export function* run() {
          if (compute()) throw new Listed();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          data: {
            name: 'Listed',
            classification: 'an expected outcome (by the policy)',
            correction: 'give it another kind in the policy',
          },
          line: 5,
          column: 18,
          endColumn: 34,
        },
      ],
    },
    {
      name: 'its subclass',
      code: dedent`
        import { compute } from './app.js';

        class Listed extends Error {}
        class Sub extends Listed {}
        export function* run() {
          if (compute()) throw new Sub();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          data: {
            name: 'Sub',
            classification: 'an expected outcome (by the policy on `Listed`)',
            correction: 'give it another kind in the policy',
          },
          line: 6,
          column: 18,
          endColumn: 31,
        },
      ],
    },
    {
      name: 'a re-export of a class in a named file',
      code: dedent`
        import { compute } from './app.js';
        import { Renamed } from './barrel.js';

        export function* run() {
          if (compute()) throw new Renamed();
        }
      `,
      errors: [{ messageId: 'expected', line: 5, column: 18, endColumn: 35 }],
    },
    {
      name: "a sibling package's class",
      code: dedent`
        import { compute } from './app.js';
        import { FromPackage } from './shop-errors/index.js';

        export function* run() {
          if (compute()) throw new FromPackage();
        }
      `,
      errors: [{ messageId: 'expected', line: 5, column: 18, endColumn: 39 }],
    },
    {
      name: 'a nearer tag than the policy',
      code: dedent`
        import { compute } from './app.js';

        class Overruled extends Error {}
        /** @errorKind outcome */
        class Sub extends Overruled {}
        export function* run() {
          if (compute()) throw new Sub();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          data: { name: 'Sub', classification: 'an expected outcome (by its tag)', correction: 'correct the tag' },
          line: 7,
          column: 18,
          endColumn: 31,
          suggestions: [
            {
              messageId: 'tagAsBug',
              output: dedent`
                import { compute } from './app.js';

                class Overruled extends Error {}
                /** @errorKind bug */
                class Sub extends Overruled {}
                export function* run() {
                  if (compute()) throw new Sub();
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a tag on a class expression',
      code: dedent`
        import { compute } from './app.js';

        /** @errorKind validation */
        const Made = class extends Error {};
        export function* run() {
          if (compute()) throw new Made();
        }
      `,
      errors: [{ messageId: 'expected', line: 6, column: 18, endColumn: 32 }],
    },
    {
      name: 'the name of a base class',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';

        class Gone extends OrderNotFoundError {}
        export function* run() {
          if (compute()) throw new Gone();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          data: {
            name: 'Gone',
            classification: 'an expected outcome (by the name of `OrderNotFoundError`)',
            correction: 'tag the class `@errorKind bug`',
          },
          line: 5,
          column: 18,
          endColumn: 32,
          suggestions: [
            {
              messageId: 'tagAsBug',
              output: dedent`
                import { OrderNotFoundError, compute } from './app.js';

                /** @errorKind bug */
                class Gone extends OrderNotFoundError {}
                export function* run() {
                  if (compute()) throw new Gone();
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: "valibot's error",
      code: dedent`
        import { ValiError } from 'valibot';

        export function* run(e: { error: ValiError<never> }) {
          throw e.error;
        }
      `,
      errors: [{ messageId: 'expected', line: 4, column: 3, endColumn: 16 }],
    },
  ],
});

const testerInferFalse = createRuleTester({ policy: { infer: false } });

testerInferFalse.run('no-throw-expected: infer: false', rule, {
  valid: [
    {
      name: 'a name',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';

        export function* run() {
          if (compute()) throw new OrderNotFoundError();
        }
      `,
    },
    {
      name: 'a message',
      code: dedent`
        import { type Order } from './app.js';

        export function* run(all: Set<string>, id: string) {
          if (!all.has(id)) throw new Error('Order not found');
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a tag',
      code: dedent`
        import { compute } from './app.js';

        /** @errorKind outcome */
        class Tagged extends Error {}
        export function* run() {
          if (compute()) throw new Tagged();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 6,
          column: 18,
          endColumn: 34,
          suggestions: [
            {
              messageId: 'tagAsBug',
              output: dedent`
                import { compute } from './app.js';

                /** @errorKind bug */
                class Tagged extends Error {}
                export function* run() {
                  if (compute()) throw new Tagged();
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: "yup's error",
      code: dedent`
        import { ValidationError } from 'yup';

        export function* run() {
          throw new ValidationError('no');
        }
      `,
      errors: [{ messageId: 'expected', line: 4, column: 3, endColumn: 28 }],
    },
  ],
});
