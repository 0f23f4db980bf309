import rule from '../../src/rules/no-caught-signal.js';
import { placeInApp } from '../support/app.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester({
  policy: { errors: { signal: ['Halt'] } },
  files: {
    'deep.ts': dedent`
      import { mayRerun as inner } from './app.js';
      export default function () {
        [1].forEach(() => inner());
      }
    `,
  },
});

ruleTester.run('no-caught-signal: signals', rule, {
  valid: [
    {
      name: 'one of the many codes of a class, though its word is that of an abort',
      code: dedent`
        import { log } from './app.js';

        class LinkError extends Error {
          constructor(readonly code: 'CANCELLED' | 'TIMEOUT') {
            super();
          }
        }
        export function prepare(isClosed: boolean, connect: () => void) {
          try {
            if (isClosed) throw new LinkError('CANCELLED');
            connect();
          } catch (e) {
            log.error(e);
          }
        }
      `,
    },
    {
      name: 'an abort that is singled out',
      code: dedent`
        import { log } from './app.js';

        export function run(signal: AbortSignal) {
          try {
            signal.throwIfAborted();
          } catch (e: any) {
            if (e.name === 'AbortError') return;
            log.error(e);
          }
        }
      `,
    },
    {
      name: 'an abort at a boundary',
      code: dedent`
        import { log } from './app.js';

        export const run = (signal: AbortSignal) =>
          setTimeout(() => {
            try {
              signal.throwIfAborted();
            } catch (e) {
              log.error(e);
            }
          });
      `,
    },
    {
      name: 'a helper that rethrows it',
      code: dedent`
        import { Rerun, log, mayRerun } from './app.js';

        function passOn(e: unknown) {
          if (e instanceof Rerun) throw e;
        }
        export function run() {
          try {
            mayRerun();
          } catch (e) {
            passOn(e);
            log.error(e);
          }
        }
      `,
    },
    {
      name: 'a predicate that cannot be read',
      code: dedent`
        import { log, mayRerun } from './app.js';

        declare function isControl(e: unknown): boolean;
        export function run() {
          try {
            mayRerun();
          } catch (e) {
            if (isControl(e)) throw e;
            log.error(e);
          }
        }
      `,
    },
    {
      name: 'a signal that is forwarded',
      code: dedent`
        import { mayRerun } from './app.js';

        export const run = () =>
          new Promise((_, reject) => {
            try {
              mayRerun();
            } catch (e) {
              reject(e);
            }
          });
      `,
    },
    {
      name: 'a signal that an inner catch receives',
      code: dedent`
        import { Rerun, log, mayRerun } from './app.js';

        export function run() {
          try {
            try {
              mayRerun();
            } catch (e) {
              if (!(e instanceof Rerun)) throw e;
            }
          } catch (e) {
            log.error(e);
          }
        }
      `,
    },
    {
      name: 'a callback that runs later',
      code: dedent`
        import { log, mayRerun } from './app.js';

        export function run() {
          try {
            setTimeout(() => mayRerun());
          } catch (e) {
            log.error(e);
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a signal that is logged away',
      code: dedent`
        import { log, mayRerun } from './app.js';

        export function run() {
          try {
            mayRerun();
          } catch (e) {
            log.error(e);
          }
        }
      `,
      errors: [
        {
          messageId: 'caught',
          data: { name: 'Rerun', place: placeInApp('throw new Rerun'), reason: 'by its tag' },
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { log, mayRerun, Rerun } from './app.js';

                export function run() {
                  try {
                    mayRerun();
                  } catch (e) {
                    if (e instanceof Rerun) throw e;
                    log.error(e);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a signal that is wrapped',
      code: dedent`
        import { mayRerun } from './app.js';

        export function run() {
          try {
            mayRerun();
          } catch (e) {
            throw new Error('failed', { cause: e });
          }
        }
      `,
      errors: [
        {
          messageId: 'caught',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { mayRerun, Rerun } from './app.js';

                export function run() {
                  try {
                    mayRerun();
                  } catch (e) {
                    if (e instanceof Rerun) throw e;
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
      name: 'a signal behind an alias and a default export',
      code: dedent`
        import { use } from './app.js';
        import step from './deep.js';

        export function run() {
          try {
            step();
          } catch {
            use();
          }
        }
      `,
      errors: [
        {
          messageId: 'caught',
          line: 7,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { Rerun, use } from './app.js';
                import step from './deep.js';

                export function run() {
                  try {
                    step();
                  } catch (error) {
                    if (error instanceof Rerun) throw error;
                    use();
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a signal from a method',
      code: dedent`
        import { log, mayRerun } from './app.js';

        class Flow {
          private go() {
            mayRerun();
          }
          run() {
            try {
              this.go();
            } catch (e) {
              log.error(e);
            }
          }
        }
      `,
      errors: [
        {
          messageId: 'caught',
          line: 10,
          column: 7,
          endColumn: 16,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { log, mayRerun, Rerun } from './app.js';

                class Flow {
                  private go() {
                    mayRerun();
                  }
                  run() {
                    try {
                      this.go();
                    } catch (e) {
                      if (e instanceof Rerun) throw e;
                      log.error(e);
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
      name: 'a signal that the policy names',
      code: dedent`
        import { log } from './app.js';

        class Halt extends Error {}
        class Pause extends Halt {}
        export function run() {
          try {
            throw new Pause();
          } catch (e) {
            log.error(e);
          }
        }
      `,
      errors: [
        {
          messageId: 'caught',
          line: 8,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { log } from './app.js';

                class Halt extends Error {}
                class Pause extends Halt {}
                export function run() {
                  try {
                    throw new Pause();
                  } catch (e) {
                    if (e instanceof Pause) throw e;
                    log.error(e);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a thrown Response',
      code: dedent`
        import { compute, use } from './app.js';

        export function run() {
          try {
            if (compute()) throw new Response();
          } catch {
            use();
          }
        }
      `,
      errors: [
        {
          messageId: 'caught',
          line: 6,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, use } from './app.js';

                export function run() {
                  try {
                    if (compute()) throw new Response();
                  } catch (error) {
                    if (error instanceof Response) throw error;
                    use();
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an abort',
      code: dedent`
        import { log } from './app.js';

        export function run(signal: AbortSignal) {
          try {
            signal.throwIfAborted();
          } catch (e) {
            log.error(e);
          }
        }
      `,
      errors: [{ messageId: 'caught', line: 6, column: 5, endColumn: 14 }],
    },
    {
      name: 'a promise handler',
      code: dedent`
        import { computeLater, log, mayRerun } from './app.js';

        export const run = () =>
          computeLater()
            .then(() => mayRerun())
            .catch(log.error);
      `,
      errors: [{ messageId: 'caught', line: 6, column: 6, endColumn: 11 }],
    },
    {
      name: 'a test for another code',
      code: dedent`
        import { log, mayRerun } from './app.js';

        export function run() {
          try {
            mayRerun();
          } catch (e: any) {
            if (e.code === 'X') return;
            log.error(e);
          }
        }
      `,
      errors: [
        {
          messageId: 'caught',
          line: 6,
          column: 5,
          endColumn: 19,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { log, mayRerun, Rerun } from './app.js';

                export function run() {
                  try {
                    mayRerun();
                  } catch (e: any) {
                    if (e instanceof Rerun) throw e;
                    if (e.code === 'X') return;
                    log.error(e);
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

ruleTester.run('no-caught-signal: comments', rule, {
  valid: [
    {
      name: 'an abort, in a step that is best effort',
      code: dedent`
        import { compute } from './app.js';

        export function run(signal: AbortSignal) {
          try {
            signal.throwIfAborted();
            compute();
          } catch {
            // Only a decoration.
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'any other signal',
      code: dedent`
        import { mayRerun } from './app.js';

        export function run() {
          try {
            mayRerun();
          } catch {
            // Only a decoration.
          }
        }
      `,
      errors: [
        {
          messageId: 'caught',
          line: 6,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { mayRerun, Rerun } from './app.js';

                export function run() {
                  try {
                    mayRerun();
                  } catch (error) {
                    if (error instanceof Rerun) throw error;
                    // Only a decoration.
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

ruleTester.run('no-caught-signal: suggestions that pass the usual presets', rule, {
  valid: [],
  invalid: [
    {
      name: 'no throw out of a `finally`',
      code: dedent`
        import { log, use, mayRerun } from './app.js';

        export function run() {
          try {
            use();
          } finally {
            try {
              mayRerun();
            } catch (error) {
              log.error(error);
            }
          }
        }
      `,
      errors: [{ messageId: 'caught', line: 9, suggestions: [] }],
    },
  ],
});
