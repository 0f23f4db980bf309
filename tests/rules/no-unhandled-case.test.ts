import rule from '../../src/rules/no-unhandled-case.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester();

ruleTester.run('no-unhandled-case: switches and chains', rule, {
  valid: [
    {
      name: 'a chain whose branches all leave',
      code: dedent`
        type Failure = { kind: 'a' | 'b' | 'c' };
        export function run(f: Failure) {
          if (f.kind === 'a') return 1;
          else if (f.kind === 'b') return 2;
          return 3;
        }
      `,
    },
    {
      name: 'a chain with a throw below it',
      code: dedent`
        import { use } from './app.js';

        type Failure = { kind: 'a' | 'b' | 'c' };
        export function run(f: Failure) {
          if (f.kind === 'a') use();
          else if (f.kind === 'b') use();
          throw new RangeError();
        }
      `,
    },
    {
      name: 'a switch on true',
      code: dedent`
        import { use } from './app.js';

        export function run(n: number) {
          switch (true) {
            case n > 1:
              use();
          }
        }
      `,
    },
    {
      name: 'a switch on any',
      code: dedent`
        import { use } from './app.js';

        export function run(n: any) {
          switch (n) {
            case 1:
              use();
          }
        }
      `,
    },
    {
      name: 'cases that are constants',
      code: dedent`
        import { use } from './app.js';

        const A = 'a';
        export function run(x: 'a' | 'b') {
          switch (x) {
            case A:
            case 'b':
              use();
          }
        }
      `,
    },
    {
      name: 'a default that falls into a case',
      code: dedent`
        import { type Refusal, use } from './app.js';

        export function run(f: Refusal) {
          switch (f.kind) {
            default:
            case 'blocked':
              use();
          }
        }
      `,
    },
    {
      name: 'a property that an earlier test narrowed',
      code: dedent`
        import { type Refusal, use } from './app.js';

        export function run(f: Refusal) {
          if (f.kind === 'blocked') return;
          switch (f.kind) {
            case 'sold-out':
            case 'too-late':
              use();
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'missing members',
      code: dedent`
        import { use } from './app.js';

        export function run(size: 's' | 'm' | "l'x" | undefined) {
          switch (size) {
            case 's':
              use(1);
          }
        }
      `,
      errors: [
        {
          messageId: 'missing',
          data: { members: '`undefined`, `"m"`, `"l\'x"`' },
          line: 4,
          column: 11,
          endColumn: 15,
          suggestions: [
            {
              messageId: 'addCases',
              output: dedent`
                import { use } from './app.js';

                export function run(size: 's' | 'm' | "l'x" | undefined) {
                  switch (size) {
                    case 's':
                      use(1);
                      break;
                    case undefined:
                    case 'm':
                    case 'l\\'x':
                      // TODO: handle these cases
                      break;
                  }
                }
              `,
            },
            {
              messageId: 'addThrow',
              output: dedent`
                import { use } from './app.js';

                export function run(size: 's' | 'm' | "l'x" | undefined) {
                  switch (size) {
                    case 's':
                      use(1);
                      break;
                    default:
                      throw new RangeError('Unhandled case of size');
                  }
                }
              `,
            },
            {
              messageId: 'addBreak',
              output: dedent`
                import { use } from './app.js';

                export function run(size: 's' | 'm' | "l'x" | undefined) {
                  switch (size) {
                    case 's':
                      use(1);
                      break;
                    default:
                      break;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a missing member of an enum',
      code: dedent`
        enum Tier {
          Free,
          Pro,
        }
        export function run(tier: Tier) {
          switch (tier) {
            case Tier.Free:
              break;
          }
        }
      `,
      errors: [
        {
          messageId: 'missing',
          line: 6,
          column: 11,
          endColumn: 15,
          suggestions: [
            {
              messageId: 'addCases',
              output: dedent`
                enum Tier {
                  Free,
                  Pro,
                }
                export function run(tier: Tier) {
                  switch (tier) {
                    case Tier.Free:
                      break;
                    case Tier.Pro:
                      // TODO: handle this case
                      break;
                  }
                }
              `,
            },
            {
              messageId: 'addThrow',
              output: dedent`
                enum Tier {
                  Free,
                  Pro,
                }
                export function run(tier: Tier) {
                  switch (tier) {
                    case Tier.Free:
                      break;
                    default:
                      throw new RangeError('Unhandled case of tier');
                  }
                }
              `,
            },
            {
              messageId: 'addBreak',
              output: dedent`
                enum Tier {
                  Free,
                  Pro,
                }
                export function run(tier: Tier) {
                  switch (tier) {
                    case Tier.Free:
                      break;
                    default:
                      break;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an open type',
      code: dedent`
        import { use } from './app.js';

        export function run(code: number) {
          switch (code) {
            case 1:
              use();
          }
        }
      `,
      errors: [
        {
          messageId: 'open',
          line: 4,
          column: 11,
          endColumn: 15,
          suggestions: [
            {
              messageId: 'addThrow',
              output: dedent`
                import { use } from './app.js';

                export function run(code: number) {
                  switch (code) {
                    case 1:
                      use();
                      break;
                    default:
                      throw new RangeError('Unhandled case of code');
                  }
                }
              `,
            },
            {
              messageId: 'addBreak',
              output: dedent`
                import { use } from './app.js';

                export function run(code: number) {
                  switch (code) {
                    case 1:
                      use();
                      break;
                    default:
                      break;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a silent default over a failure',
      code: dedent`
        import { find, use } from './app.js';

        export function run() {
          const found = find('1');
          if (found.isOk()) return;
          switch (found.error.kind) {
            case 'blocked':
              return use();
            default:
              return;
          }
        }
      `,
      errors: [
        {
          messageId: 'hidden',
          data: { members: '`"sold-out"`, `"too-late"`' },
          line: 9,
          column: 5,
          endColumn: 12,
          suggestions: [
            {
              messageId: 'addCases',
              output: dedent`
                import { find, use } from './app.js';

                export function run() {
                  const found = find('1');
                  if (found.isOk()) return;
                  switch (found.error.kind) {
                    case 'blocked':
                      return use();
                    case 'sold-out':
                    case 'too-late':
                      // TODO: handle these cases
                      break;
                    default:
                      return;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a silent default in a failure callback',
      code: dedent`
        import { find, use } from './app.js';

        export const run = () =>
          find('1').mapErr((failure) => {
            switch (failure.kind) {
              case 'blocked':
                use();
                break;
              default:
            }
          });
      `,
      errors: [
        {
          messageId: 'hidden',
          line: 9,
          column: 7,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'addCases',
              output: dedent`
                import { find, use } from './app.js';

                export const run = () =>
                  find('1').mapErr((failure) => {
                    switch (failure.kind) {
                      case 'blocked':
                        use();
                        break;
                      case 'sold-out':
                      case 'too-late':
                        // TODO: handle these cases
                        break;
                      default:
                    }
                  });
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a chain over classes',
      code: dedent`
        import { OrderNotFoundError, InvalidCouponError, use } from './app.js';

        export function run(e: OrderNotFoundError | (InvalidCouponError & { code: 1 }) | RangeError) {
          if (e instanceof OrderNotFoundError) use(1);
          else if (e instanceof RangeError) use(2);
        }
      `,
      errors: [{ messageId: 'chain', line: 4, column: 7, endColumn: 8 }],
    },
    {
      name: 'a chain with an or',
      code: dedent`
        import { use } from './app.js';

        type Failure = { kind: 'a' | 'b' | 'c' | 'd' };
        export function run(f: Failure) {
          if (f.kind === 'a' || f.kind === 'b') use(1);
          else if (f.kind === 'c') use(2);
        }
      `,
      errors: [{ messageId: 'chain', line: 5, column: 7, endColumn: 13 }],
    },
    {
      name: 'an optional chain',
      code: dedent`
        import { type Refusal, use } from './app.js';

        export function run(f?: Refusal) {
          switch (f?.kind) {
            case 'blocked':
            case 'sold-out':
            case 'too-late':
              use();
          }
        }
      `,
      errors: [
        {
          messageId: 'missing',
          line: 4,
          column: 11,
          endColumn: 18,
          suggestions: [
            {
              messageId: 'addCases',
              output: dedent`
                import { type Refusal, use } from './app.js';

                export function run(f?: Refusal) {
                  switch (f?.kind) {
                    case 'blocked':
                    case 'sold-out':
                    case 'too-late':
                      use();
                      break;
                    case undefined:
                      // TODO: handle this case
                      break;
                  }
                }
              `,
            },
            {
              messageId: 'addThrow',
              output: dedent`
                import { type Refusal, use } from './app.js';

                export function run(f?: Refusal) {
                  switch (f?.kind) {
                    case 'blocked':
                    case 'sold-out':
                    case 'too-late':
                      use();
                      break;
                    default:
                      throw new RangeError('Unhandled case of f.kind');
                  }
                }
              `,
            },
            {
              messageId: 'addBreak',
              output: dedent`
                import { type Refusal, use } from './app.js';

                export function run(f?: Refusal) {
                  switch (f?.kind) {
                    case 'blocked':
                    case 'sold-out':
                    case 'too-late':
                      use();
                      break;
                    default:
                      break;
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

ruleTester.run('no-unhandled-case: requireAssertNever', rule, {
  valid: [
    {
      name: 'a helper that takes never',
      options: [{ requireAssertNever: true }],
      code: dedent`
        declare function absurd(x: never): never;
        export function run(x: 'a' | 'b') {
          switch (x) {
            case 'a':
            case 'b':
              break;
            default:
              absurd(x);
          }
        }
      `,
    },
    {
      name: 'an assertion below the switch',
      options: [{ requireAssertNever: true }],
      code: dedent`
        export function run(x: 'a' | 'b') {
          switch (x) {
            case 'a':
            case 'b':
              return 1;
          }
          return x satisfies never;
        }
      `,
    },
    {
      name: 'a default for the rest of something that is no failure',
      options: [{ requireAssertNever: true }],
      code: dedent`
        import { use } from './app.js';

        export function run(x: 'a' | 'b') {
          switch (x) {
            case 'a':
              break;
            default:
              use(x);
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a complete switch with no default',
      options: [{ requireAssertNever: true }],
      code: dedent`
        import { type Refusal } from './app.js';

        export function run(f: Refusal): number | undefined {
          switch (f.kind) {
            case 'blocked':
              return 1;
            case 'sold-out':
            case 'too-late':
              return 2;
          }
        }
      `,
      errors: [
        {
          messageId: 'notAsserted',
          line: 4,
          column: 11,
          endColumn: 17,
          suggestions: [
            {
              messageId: 'addNever',
              output: dedent`
                import { type Refusal } from './app.js';

                export function run(f: Refusal): number | undefined {
                  switch (f.kind) {
                    case 'blocked':
                      return 1;
                    case 'sold-out':
                    case 'too-late':
                      return 2;
                    default:
                      throw new RangeError(\`Unhandled case: \${JSON.stringify(f satisfies never)}\`);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a default that asserts nothing',
      options: [{ requireAssertNever: true }],
      code: dedent`
        import { use } from './app.js';

        export function run(x: 'a' | 'b') {
          switch (x) {
            case 'a':
            case 'b':
              break;
            default:
              use(x);
          }
        }
      `,
      errors: [{ messageId: 'notAsserted', line: 8, column: 5, endColumn: 12 }],
    },
  ],
});

ruleTester.run('no-unhandled-case: switches that are open-ended on purpose', rule, {
  valid: [
    {
      name: 'the flags of a command line',
      code: dedent`
        import { use } from './app.js';

        export function read(word: string) {
          switch (word) {
            case '--force':
              use('force');
              break;
            case '-q':
              use('quiet');
              break;
          }
        }
      `,
    },
    {
      name: 'keys of the keyboard',
      code: dedent`
        import { use } from './app.js';

        export function run(event: KeyboardEvent) {
          switch (event.key) {
            case 'Enter':
              use();
          }
        }
      `,
    },
    {
      name: 'the code of a character',
      code: dedent`
        import { use } from './app.js';

        export function run(text: string) {
          const code = text.charCodeAt(0);
          switch (code) {
            case 34:
              use();
          }
        }
      `,
    },
    {
      name: '`typeof` with a case for each type that the value can have',
      code: dedent`
        import { use } from './app.js';

        export function run(value: string | Date | (() => void)) {
          switch (typeof value) {
            case 'string':
            case 'object':
            case 'function':
              use();
          }
        }
      `,
    },
    {
      name: 'a complete switch that its return type holds to every member',
      options: [{ requireAssertNever: true }],
      code: dedent`
        export function run(size: 'small' | 'large'): number {
          switch (size) {
            case 'small':
              return 1;
            case 'large':
              return 2;
          }
        }
      `,
    },
    {
      name: '`typeof` of a value that could be anything',
      code: dedent`
        import { use } from './app.js';

        export function run(value: unknown) {
          switch (typeof value) {
            case 'string':
              use();
          }
        }
      `,
    },
    {
      name: 'a few members of a large union',
      code: dedent`
        import { use } from './app.js';

        export function run(day: 'mon' | 'tue' | 'wed' | 'thu' | 'fri' | 'sat' | 'sun') {
          switch (day) {
            case 'sat':
            case 'sun':
              use();
          }
        }
      `,
    },
    {
      name: 'a value that is set before the switch',
      code: dedent`
        export function run(size: 's' | 'm' | 'l') {
          let width = 1;
          switch (size) {
            case 'l':
              width = 2;
          }
          return width;
        }
      `,
    },
    {
      name: 'a value that is set before a chain',
      code: dedent`
        export function run(failure: { kind: 'a' | 'b' | 'c' }) {
          let status = 500;
          if (failure.kind === 'a') status = 404;
          else if (failure.kind === 'b') status = 409;
          return status;
        }
      `,
    },
    {
      name: 'the default follows the `if` around the switch',
      code: dedent`
        export function run(name?: string) {
          if (name) {
            switch (name) {
              case 'serif':
                return 1;
            }
          }
          return 0;
        }
      `,
    },
    {
      name: 'no failure, where only failures count',
      code: dedent`
        import { use } from './app.js';

        export function run(size: 's' | 'm') {
          switch (size) {
            case 's':
              use();
          }
        }
      `,
      options: [{ onlyFailures: true }],
    },
  ],
  invalid: [
    {
      name: 'keys, where every switch needs a default',
      code: dedent`
        import { use } from './app.js';

        export function run(event: KeyboardEvent) {
          switch (event.key) {
            case 'Enter':
              use();
          }
        }
      `,
      options: [{ allowOpenEnded: false }],
      errors: [
        {
          messageId: 'open',
          line: 4,
          column: 11,
          endColumn: 20,
          suggestions: [
            {
              messageId: 'addThrow',
              output: dedent`
                import { use } from './app.js';

                export function run(event: KeyboardEvent) {
                  switch (event.key) {
                    case 'Enter':
                      use();
                      break;
                    default:
                      throw new RangeError('Unhandled case of event.key');
                  }
                }
              `,
            },
            {
              messageId: 'addBreak',
              output: dedent`
                import { use } from './app.js';

                export function run(event: KeyboardEvent) {
                  switch (event.key) {
                    case 'Enter':
                      use();
                      break;
                    default:
                      break;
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

ruleTester.run('no-unhandled-case: suggestions that pass the usual presets', rule, {
  valid: [],
  invalid: [
    {
      name: 'a switch in a catch clause',
      code: dedent`
        import { compute, log, use } from './app.js';

        export function run(mode: 'a' | 'b') {
          try {
            compute();
          } catch (error) {
            log.error(error);
            switch (mode) {
              case 'a':
                use();
                break;
            }
          }
        }
      `,
      errors: [
        {
          messageId: 'missing',
          line: 8,
          suggestions: [
            {
              messageId: 'addCases',
              output: dedent`
                import { compute, log, use } from './app.js';

                export function run(mode: 'a' | 'b') {
                  try {
                    compute();
                  } catch (error) {
                    log.error(error);
                    switch (mode) {
                      case 'a':
                        use();
                        break;
                      case 'b':
                        // TODO: handle this case
                        break;
                    }
                  }
                }
              `,
            },
            {
              messageId: 'addThrow',
              output: dedent`
                import { compute, log, use } from './app.js';

                export function run(mode: 'a' | 'b') {
                  try {
                    compute();
                  } catch (error) {
                    log.error(error);
                    switch (mode) {
                      case 'a':
                        use();
                        break;
                      default:
                        throw new RangeError('Unhandled case of mode', { cause: error });
                    }
                  }
                }
              `,
            },
            {
              messageId: 'addBreak',
              output: dedent`
                import { compute, log, use } from './app.js';

                export function run(mode: 'a' | 'b') {
                  try {
                    compute();
                  } catch (error) {
                    log.error(error);
                    switch (mode) {
                      case 'a':
                        use();
                        break;
                      default:
                        break;
                    }
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a switch in a `finally`',
      code: dedent`
        import { compute, use } from './app.js';

        export function run(mode: 'a' | 'b') {
          try {
            compute();
          } finally {
            switch (mode) {
              case 'a':
                use();
                break;
            }
          }
        }
      `,
      errors: [
        {
          messageId: 'missing',
          line: 7,
          suggestions: [
            {
              messageId: 'addCases',
              output: dedent`
                import { compute, use } from './app.js';

                export function run(mode: 'a' | 'b') {
                  try {
                    compute();
                  } finally {
                    switch (mode) {
                      case 'a':
                        use();
                        break;
                      case 'b':
                        // TODO: handle this case
                        break;
                    }
                  }
                }
              `,
            },
            {
              messageId: 'addBreak',
              output: dedent`
                import { compute, use } from './app.js';

                export function run(mode: 'a' | 'b') {
                  try {
                    compute();
                  } finally {
                    switch (mode) {
                      case 'a':
                        use();
                        break;
                      default:
                        break;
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
