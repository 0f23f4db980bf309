import rule from '../../src/rules/no-unsafe-result-access.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester({
  files: {
    'outcome.ts': dedent`
      export class Outcome<T> {
        constructor(
          readonly isSuccess: boolean,
          readonly value: T,
          readonly error?: string,
        ) {}
        get isFailure() {
          return !this.isSuccess;
        }
        getValue() {
          if (this.isFailure) throw new RangeError('failed');
          return this.value;
        }
        static ok<T>(value: T) {
          return new Outcome(true, value);
        }
        static combine(all: Outcome<unknown>[]) {
          return all.find((each) => each.isFailure) ?? Outcome.ok(0);
        }
      }
      export declare function pay(): Outcome<number>;
      export declare function query(): { data: string; error: null } | { data: null; error: Error };
    `,
  },
});

ruleTester.run('no-unsafe-result-access: accesses', rule, {
  valid: [
    {
      name: 'a short circuit',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          const paid = pay();
          return paid.isSuccess && paid.value;
        }
      `,
    },
    {
      name: 'a comparison with false',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          const paid = pay();
          if (paid.isSuccess === false) return 0;
          return paid.value;
        }
      `,
    },
    {
      name: 'a check kept in a constant',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          const paid = pay();
          const failed = paid.isFailure;
          return failed ? 0 : paid.value;
        }
      `,
    },
    {
      name: 'a closure after the check',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          const paid = pay();
          if (paid.isFailure) return 0;
          return () => paid.value;
        }
      `,
    },
    {
      name: 'Results that were combined and checked',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          const a = pay();
          if (Outcome.combine([a]).isFailure) return 0;
          return a.value;
        }
      `,
    },
    {
      name: 'a filtered list',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          return [pay()].filter((each) => each.isSuccess).map((each) => each.value);
        }
      `,
    },
    {
      name: 'an assertion',
      code: dedent`
        import { use } from './app.js';
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          const paid = pay();
          const assert = use;
          assert(paid.isSuccess);
          return paid.value;
        }
      `,
    },
    {
      name: 'a success that was just built',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          return Outcome.ok(1).value;
        }
      `,
    },
    {
      name: 'an assertion that the compiler makes needless',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          const reply = query();
          if (reply.error) return 0;
          return reply.data!.length;
        }
      `,
    },
    {
      name: 'a value of something else',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          return new Set([1]).values().next().value!;
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'the value of a call',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          return pay().value;
        }
      `,
      errors: [{ messageId: 'unsafe', line: 4, column: 16, endColumn: 21 }],
    },
    {
      name: 'a throwing getter',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          const paid = pay();
          return paid.getValue();
        }
      `,
      errors: [{ messageId: 'unsafe', line: 5, column: 15, endColumn: 23 }],
    },
    {
      name: 'a check on one path',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          const paid = pay();
          if (flag && paid.isFailure) return 0;
          return paid.value;
        }
      `,
      errors: [{ messageId: 'unsafe', line: 6, column: 15, endColumn: 20 }],
    },
    {
      name: 'a read in the failure branch',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          const paid = pay();
          return paid.isFailure ? paid.value : 0;
        }
      `,
      errors: [{ messageId: 'unsafe', line: 5, column: 32, endColumn: 37 }],
    },
    {
      name: 'a new Result after the check',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          let paid = pay();
          if (paid.isFailure) return 0;
          paid = pay();
          return paid.value;
        }
      `,
      errors: [{ messageId: 'unsafe', line: 7, column: 15, endColumn: 20 }],
    },
    {
      name: 'a closure with no check before it',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          const paid = pay();
          return () => paid.value;
        }
      `,
      errors: [{ messageId: 'unsafe', line: 5, column: 21, endColumn: 26 }],
    },
    {
      name: 'a non-null assertion',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          const reply = query();
          return reply.data!.length;
        }
      `,
      errors: [{ messageId: 'unsafe', line: 5, column: 16, endColumn: 20 }],
    },
    {
      name: 'a cast of the value',
      code: dedent`
        import { Outcome, pay, query } from './outcome.js';

        export function run(flag: boolean) {
          return query().data as string;
        }
      `,
      errors: [{ messageId: 'unsafe', line: 4, column: 18, endColumn: 22 }],
    },
    {
      name: 'a cast to the success type',
      code: dedent`
        import { type Order, find } from './app.js';
        import type { Ok } from 'neverthrow';

        export const run = () => {
          const found = find('1') as Ok<Order, never>;
          return found;
        };
      `,
      errors: [{ messageId: 'unsafe', line: 5, column: 30, endColumn: 46 }],
    },
    {
      name: 'an unwrap in a function that returns a Result',
      code: dedent`
        import { ok, Result } from 'neverthrow';
        import { type Refusal, find } from './app.js';

        export function run(): Result<string, Refusal> {
          const found = find('1')._unsafeUnwrap();
          return ok(found.id);
        }
      `,
      errors: [
        {
          messageId: 'unsafe',
          line: 5,
          column: 27,
          endColumn: 40,
          suggestions: [
            {
              messageId: 'check',
              output: dedent`
                import { err, ok, Result } from 'neverthrow';
                import { type Refusal, find } from './app.js';

                export function run(): Result<string, Refusal> {
                  const result = find('1');
                  if (result.isErr()) return err(result.error);
                  const found = result._unsafeUnwrap();
                  return ok(found.id);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an unwrap in a void function',
      code: dedent`
        import { Result } from 'neverthrow';
        import { type Order, type Refusal, use } from './app.js';

        export function run(found: Result<Order, Refusal>): void {
          use(found._unsafeUnwrap());
        }
      `,
      errors: [
        {
          messageId: 'unsafe',
          line: 5,
          column: 13,
          endColumn: 26,
          suggestions: [
            {
              messageId: 'check',
              output: dedent`
                import { Result } from 'neverthrow';
                import { type Order, type Refusal, use } from './app.js';

                export function run(found: Result<Order, Refusal>): void {
                  if (found.isErr()) return;
                  use(found._unsafeUnwrap());
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});

ruleTester.run('no-unsafe-result-access: suggestions that pass the usual presets', rule, {
  valid: [],
  invalid: [
    {
      name: 'each `!` that the check makes idle goes',
      code: dedent`
        import { use } from './app.js';
        import { z } from 'zod';

        export function run(body: unknown): void {
          const parsed = z.string().safeParse(body);
          use(parsed.data!);
          use(parsed.data!.length);
        }
      `,
      errors: [
        {
          messageId: 'unsafe',
          line: 6,
          suggestions: [
            {
              messageId: 'check',
              output: dedent`
                import { use } from './app.js';
                import { z } from 'zod';

                export function run(body: unknown): void {
                  const parsed = z.string().safeParse(body);
                  if (!parsed.success) return;
                  use(parsed.data);
                  use(parsed.data.length);
                }
              `,
            },
          ],
        },
        {
          messageId: 'unsafe',
          line: 7,
          suggestions: [
            {
              messageId: 'check',
              output: dedent`
                import { use } from './app.js';
                import { z } from 'zod';

                export function run(body: unknown): void {
                  const parsed = z.string().safeParse(body);
                  use(parsed.data!);
                  if (!parsed.success) return;
                  use(parsed.data.length);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a cast of a value that is not stored',
      code: dedent`
        import { use } from './app.js';
        import { z } from 'zod';

        export function run(body: unknown): void {
          use(z.string().safeParse(body).data as string);
        }
      `,
      errors: [
        {
          messageId: 'unsafe',
          line: 5,
          suggestions: [
            {
              messageId: 'check',
              output: dedent`
                import { use } from './app.js';
                import { z } from 'zod';

                export function run(body: unknown): void {
                  const result = z.string().safeParse(body);
                  if (!result.success) return;
                  use(result.data);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a later test of the flag',
      code: dedent`
        import { use } from './app.js';
        import { z } from 'zod';

        export function run(body: unknown): void {
          const parsed = z.string().safeParse(body);
          use(parsed.data!);
          if (!parsed.success) use();
        }
      `,
      errors: [{ messageId: 'unsafe', line: 6, suggestions: [] }],
    },
    {
      name: 'a new variable in a `case`',
      code: dedent`
        import { find, use } from './app.js';

        export function run(step: number): void {
          switch (step) {
            case 1:
              use(find('1')._unsafeUnwrap());
          }
        }
      `,
      errors: [
        {
          messageId: 'unsafe',
          line: 6,
          suggestions: [
            {
              messageId: 'check',
              output: dedent`
                import { find, use } from './app.js';

                export function run(step: number): void {
                  switch (step) {
                    case 1:
                      {
                        const result = find('1');
                        if (result.isErr()) return;
                        use(result._unsafeUnwrap());
                      }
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
