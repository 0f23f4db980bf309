import rule from '../../src/rules/no-catch-all.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester({ compilerOptions: { types: ['node'] } });

ruleTester.run('no-catch-all: ordinary code', rule, {
  valid: [
    {
      name: 'an adapter that builds errors of its own',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { Oddity } from './app.js';

        export async function get(url: string) {
          try {
            const reply = await fetch(url);
            return reply.ok ? ok(reply) : err(new Oddity());
          } catch (e) {
            return err(e);
          }
        }
      `,
    },
    {
      name: 'a listener that is kept in a field',
      code: dedent`
        import { compute, log } from './app.js';

        export class Page {
          private seen = () => {};
          start() {
            this.seen = () => {
              try {
                compute();
              } catch (e) {
                log.error(e);
              }
            };
            addEventListener('focus', this.seen);
          }
        }
      `,
    },
    {
      name: 'a Result around one call and its body',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { Oddity } from './app.js';

        async function run() {
          try {
            const response = await fetch('/');
            return ok(await response.json());
          } catch (cause) {
            return err(new Oddity('no', { cause }));
          }
        }
      `,
    },
    {
      name: 'a plain Result around a callback',
      code: dedent`
        function attempt<T>(run: () => T) {
          try {
            return { ok: true as const, value: run() };
          } catch (error) {
            return { ok: false as const, error };
          }
        }
        export {};
      `,
    },
    {
      name: 'a tuple around a callback',
      code: dedent`
        function attempt<T>(run: () => T): [error: unknown, value: null] | [error: null, value: T] {
          try {
            return [null, run()];
          } catch (e) {
            return [e, null];
          }
        }
        export {};
      `,
    },
    {
      name: 'an error event',
      code: dedent`
        import { compute } from './app.js';

        function run(emitter: NodeJS.EventEmitter) {
          try {
            compute();
          } catch (e) {
            emitter.emit('error', e);
          }
        }
      `,
    },
    {
      name: 'a stream controller',
      code: dedent`
        import { compute } from './app.js';

        function run(controller: ReadableStreamDefaultController) {
          try {
            compute();
          } catch (e) {
            controller.error(e);
          }
        }
      `,
    },
    {
      name: 'an onError option',
      code: dedent`
        import { compute } from './app.js';

        function run(options: { onError?(e: unknown): void }) {
          try {
            compute();
          } catch (e) {
            options.onError?.(e);
          }
        }
      `,
    },
    {
      name: 'a failing exit code',
      code: dedent`
        import { compute, log } from './app.js';

        function run() {
          try {
            compute();
          } catch (e) {
            log.error(e);
            process.exitCode = 1;
          }
        }
      `,
    },
    {
      name: 'a throw right after',
      code: dedent`
        import { compute, log } from './app.js';

        function run() {
          try {
            return compute();
          } catch (e) {
            log.error(e);
          }
          throw new RangeError('none');
        }
      `,
    },
    {
      name: 'errors that are collected and thrown',
      code: dedent`
        import { compute } from './app.js';

        function run() {
          const all = [];
          try {
            compute();
          } catch (e) {
            all.push(e);
          }
          if (all.length) throw new RangeError('some');
        }
      `,
    },
    {
      name: 'an error sent as the response',
      code: dedent`
        import { compute } from './app.js';

        function run(peer: { sendErrorResponse(e: unknown): void }) {
          try {
            compute();
          } catch (e) {
            peer.sendErrorResponse(e);
          }
        }
      `,
    },
    {
      name: 'listeners kept apart',
      code: dedent`
        import { log } from './app.js';

        function notify(listeners: (() => void)[]) {
          for (const listener of listeners) {
            try {
              listener();
            } catch (e) {
              log.error(e);
            }
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'logging and carrying on',
      code: dedent`
        import { compute, log } from './app.js';

        function run() {
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
        }
      `,
      errors: [
        {
          messageId: 'catchAll',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, log } from './app.js';

                function run() {
                  try {
                    compute();
                  } catch (e) {
                    log.error(e);
                    throw e;
                  }
                }
              `,
            },
            {
              messageId: 'markBoundary',
              output: dedent`
                import { compute, log } from './app.js';

                function run() {
                  // @errorBoundary
                  try {
                    compute();
                  } catch (e) {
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
      name: 'a fallback after one class',
      code: dedent`
        import { Oddity, compute, log } from './app.js';

        function run(): number {
          try {
            return compute();
          } catch (e) {
            if (e instanceof Oddity) return 0;
            log.error(e);
            return -1;
          }
        }
      `,
      errors: [
        {
          messageId: 'catchAll',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { Oddity, compute, log } from './app.js';

                function run(): number {
                  try {
                    return compute();
                  } catch (e) {
                    if (e instanceof Oddity) return 0;
                    log.error(e);
                    throw e;
                  }
                }
              `,
            },
            {
              messageId: 'markBoundary',
              output: dedent`
                import { Oddity, compute, log } from './app.js';

                function run(): number {
                  // @errorBoundary
                  try {
                    return compute();
                  } catch (e) {
                    if (e instanceof Oddity) return 0;
                    log.error(e);
                    return -1;
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'logging only Errors',
      code: dedent`
        import { compute, log } from './app.js';

        function run() {
          try {
            compute();
          } catch (e) {
            if (e instanceof Error) log.error(e.message);
          }
        }
      `,
      errors: [
        {
          messageId: 'catchAll',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, log } from './app.js';

                function run() {
                  try {
                    compute();
                  } catch (e) {
                    if (e instanceof Error) log.error(e.message);
                    throw e;
                  }
                }
              `,
            },
            {
              messageId: 'markBoundary',
              output: dedent`
                import { compute, log } from './app.js';

                function run() {
                  // @errorBoundary
                  try {
                    compute();
                  } catch (e) {
                    if (e instanceof Error) log.error(e.message);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'storing it',
      code: dedent`
        import { compute } from './app.js';

        class Job {
          last: unknown;
          run() {
            try {
              compute();
            } catch (e) {
              this.last = e;
            }
          }
        }
      `,
      errors: [
        {
          messageId: 'catchAll',
          line: 8,
          column: 7,
          endColumn: 16,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute } from './app.js';

                class Job {
                  last: unknown;
                  run() {
                    try {
                      compute();
                    } catch (e) {
                      this.last = e;
                      throw e;
                    }
                  }
                }
              `,
            },
            {
              messageId: 'markBoundary',
              output: dedent`
                import { compute } from './app.js';

                class Job {
                  last: unknown;
                  run() {
                    // @errorBoundary
                    try {
                      compute();
                    } catch (e) {
                      this.last = e;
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
      name: "a Result around the project's own code",
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { mustFind } from './app.js';

        function run() {
          try {
            return ok(mustFind('1'));
          } catch (e) {
            return err(e);
          }
        }
      `,
      errors: [
        {
          messageId: 'catchAll',
          line: 7,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'catchOnly',
              output: dedent`
                import { err, ok } from 'neverthrow';
                import { mustFind, OrderNotFoundError } from './app.js';

                function run() {
                  try {
                    return ok(mustFind('1'));
                  } catch (e) {
                    if (!(e instanceof OrderNotFoundError)) throw e;
                    return err(e);
                  }
                }
              `,
            },
            {
              messageId: 'markBoundary',
              output: dedent`
                import { err, ok } from 'neverthrow';
                import { mustFind } from './app.js';

                function run() {
                  // @errorBoundary
                  try {
                    return ok(mustFind('1'));
                  } catch (e) {
                    return err(e);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a Result of the message alone',
      code: dedent`
        import { err, ok } from 'neverthrow';

        async function run() {
          try {
            return ok(await fetch('/'));
          } catch (e) {
            return err(String(e));
          }
        }
      `,
      errors: [
        {
          messageId: 'catchAll',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'markBoundary',
              output: dedent`
                import { err, ok } from 'neverthrow';

                async function run() {
                  // @errorBoundary
                  try {
                    return ok(await fetch('/'));
                  } catch (e) {
                    return err(String(e));
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a Result around two outside calls',
      code: dedent`
        import { err, ok } from 'neverthrow';

        async function run() {
          try {
            await fetch('/a');
            return ok(await fetch('/b'));
          } catch (e) {
            return err(e);
          }
        }
      `,
      errors: [
        {
          messageId: 'catchAll',
          line: 7,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'markBoundary',
              output: dedent`
                import { err, ok } from 'neverthrow';

                async function run() {
                  // @errorBoundary
                  try {
                    await fetch('/a');
                    return ok(await fetch('/b'));
                  } catch (e) {
                    return err(e);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a logger by name',
      code: dedent`
        import { computeLater, log } from './app.js';

        async function run() {
          await computeLater().catch(log.error);
        }
      `,
      errors: [
        {
          messageId: 'catchAll',
          line: 4,
          column: 24,
          endColumn: 29,
          suggestions: [
            {
              messageId: 'markBoundary',
              output: dedent`
                import { computeLater, log } from './app.js';

                async function run() {
                  // @errorBoundary
                  await computeLater().catch(log.error);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a function that is only declared at the top level',
      code: dedent`
        import { compute, log } from './app.js';

        const run = [
          () => {
            try {
              compute();
            } catch (e) {
              log.error(e);
            }
          },
        ];
      `,
      errors: [
        {
          messageId: 'catchAll',
          line: 7,
          column: 7,
          endColumn: 16,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, log } from './app.js';

                const run = [
                  () => {
                    try {
                      compute();
                    } catch (e) {
                      log.error(e);
                      throw e;
                    }
                  },
                ];
              `,
            },
            {
              messageId: 'markBoundary',
              output: dedent`
                import { compute, log } from './app.js';

                const run = [
                  () => {
                    // @errorBoundary
                    try {
                      compute();
                    } catch (e) {
                      log.error(e);
                    }
                  },
                ];
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an awaited private task',
      code: dedent`
        import { compute, log } from './app.js';

        async function task() {
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
        }
        export async function run() {
          await task();
        }
      `,
      errors: [
        {
          messageId: 'catchAll',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, log } from './app.js';

                async function task() {
                  try {
                    compute();
                  } catch (e) {
                    log.error(e);
                    throw e;
                  }
                }
                export async function run() {
                  await task();
                }
              `,
            },
            {
              messageId: 'markBoundary',
              output: dedent`
                import { compute, log } from './app.js';

                async function task() {
                  // @errorBoundary
                  try {
                    compute();
                  } catch (e) {
                    log.error(e);
                  }
                }
                export async function run() {
                  await task();
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});

const testerBoundaries = createRuleTester({
  policy: { boundaries: ['jobs/**', '!jobs/lib/**'], adapters: ['./infra'] },
  files: {
    'log.ts': dedent`
      export declare const log: { error(e: unknown): void };
      export declare function compute(): number;
    `,
  },
});

testerBoundaries.run('no-catch-all: boundaries', rule, {
  valid: [
    {
      name: 'a timer',
      code: dedent`
        import { compute, log } from './app.js';

        function run() {
          setTimeout(() => {
            try {
              compute();
            } catch (e) {
              log.error(e);
            }
          });
        }
      `,
    },
    {
      name: 'a listener passed by name',
      code: dedent`
        import { compute, log } from './app.js';

        function onClick() {
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
        }
        export const start = () => addEventListener('click', onClick);
      `,
    },
    {
      name: 'a bound method',
      code: dedent`
        import { compute, log } from './app.js';

        class View {
          start() {
            window.onload = this.draw.bind(this);
          }
          draw() {
            try {
              compute();
            } catch (e) {
              log.error(e);
            }
          }
        }
      `,
    },
    {
      name: 'an async task that nobody waits for',
      code: dedent`
        import { compute, log } from './app.js';

        async function task() {
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
        }
        export function run() {
          void task();
        }
      `,
    },
    {
      name: 'a task that is all a timer does',
      code: dedent`
        import { compute, log } from './app.js';

        class Meter {
          start() {
            setInterval(() => this.poll());
          }
          async poll() {
            try {
              compute();
            } catch (e) {
              log.error(e);
            }
          }
        }
      `,
    },
    {
      name: 'a main function',
      code: dedent`
        import { compute, log } from './app.js';

        async function main() {
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
        }
        await main();
      `,
    },
    {
      name: 'a callback that the top level runs',
      code: dedent`
        import { compute, log } from './app.js';

        [1].forEach(() => {
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
        });
      `,
    },
    {
      name: 'a Request to a Response',
      code: dedent`
        import { compute, log } from './app.js';

        async function serve(request: Request): Promise<Response> {
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
          return new Response();
        }
      `,
    },
    {
      name: 'a function that is named for a request, and gives a response',
      code: dedent`
        import { compute, log } from './app.js';

        interface RpcResponse {
          total?: number;
        }
        function handleRpcRequest(): RpcResponse {
          try {
            return { total: compute() };
          } catch (e) {
            log.error(e);
            return {};
          }
        }
      `,
    },
    {
      name: 'a server action',
      code: dedent`
        import { compute, log } from './app.js';

        async function save() {
          'use server';
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
        }
      `,
    },
    {
      name: 'a tagged class',
      code: dedent`
        import { compute, log } from './app.js';

        /** @errorBoundary */
        class Worker2 {
          run() {
            try {
              compute();
            } catch (e) {
              log.error(e);
            }
          }
        }
      `,
    },
    {
      name: 'a tagged arrow function',
      code: dedent`
        import { compute, log } from './app.js';

        /** Runs one job.
         * @errorBoundary */
        const run = () => {
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
        };
      `,
    },
    {
      name: 'a file that the policy names',
      filename: 'jobs/nightly.ts',
      code: dedent`
        import { compute, log } from '../log.js';

        export function run() {
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
        }
      `,
    },
    {
      name: 'a folder of adapters',
      filename: 'infra/disk.ts',
      code: dedent`
        import { compute, log } from '../log.js';

        export function run() {
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a tag that is only mentioned',
      code: dedent`
        import { compute, log } from './app.js';

        /** Not an \`@errorBoundary\`. */
        function run() {
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
        }
      `,
      errors: [
        {
          messageId: 'catchAll',
          line: 7,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, log } from './app.js';

                /** Not an \`@errorBoundary\`. */
                function run() {
                  try {
                    compute();
                  } catch (e) {
                    log.error(e);
                    throw e;
                  }
                }
              `,
            },
            {
              messageId: 'markBoundary',
              output: dedent`
                import { compute, log } from './app.js';

                /** Not an \`@errorBoundary\`. */
                function run() {
                  // @errorBoundary
                  try {
                    compute();
                  } catch (e) {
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
      name: 'a file that the policy takes out again',
      filename: 'jobs/lib/sum.ts',
      code: dedent`
        import { compute, log } from '../../log.js';

        export function run() {
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
        }
      `,
      errors: [
        {
          messageId: 'catchAll',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, log } from '../../log.js';

                export function run() {
                  try {
                    compute();
                  } catch (e) {
                    log.error(e);
                    throw e;
                  }
                }
              `,
            },
            {
              messageId: 'markBoundary',
              output: dedent`
                import { compute, log } from '../../log.js';

                export function run() {
                  // @errorBoundary
                  try {
                    compute();
                  } catch (e) {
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

ruleTester.run('no-catch-all: excuses', rule, {
  valid: [
    {
      name: 'a step of a chain that nobody waits for',
      code: dedent`
        import { compute, computeLater, log } from './app.js';

        export function start() {
          void computeLater().then(() => {
            try {
              compute();
            } catch (e) {
              log.error(e);
            }
          });
        }
      `,
    },
    {
      name: 'a reply that is built around the message',
      code: dedent`
        import { computeLater } from './app.js';

        declare const Reply: { create(fields: { text: string }): object };

        export async function run() {
          try {
            return Reply.create({ text: String(await computeLater()) });
          } catch (e) {
            return Reply.create({ text: \`Failed: \${(e as Error).message}\` });
          }
        }
      `,
    },
    {
      name: 'one item of a batch',
      code: dedent`
        import { use, log } from './app.js';

        export function run(ids: string[]) {
          for (const id of ids) {
            try {
              use(id);
            } catch (e) {
              log.error(e);
            }
          }
        }
      `,
    },
    {
      name: 'shown through the state of a view',
      code: dedent`
        import { compute } from './app.js';

        export function run(setProblem: (text: string) => void) {
          try {
            compute();
          } catch (e) {
            setProblem(String(e));
          }
        }
      `,
    },
    {
      name: 'an answer that tells what went wrong, and is no Result',
      code: dedent`
        import { compute } from './app.js';

        export function run() {
          try {
            return { text: String(compute()) };
          } catch (e) {
            return { text: \`No count: \${String(e)}\` };
          }
        }
      `,
    },
    {
      name: 'an outage that is recorded whole, and returned as a plain failure',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { log } from './app.js';

        export async function save() {
          try {
            return ok(await fetch('/orders'));
          } catch (e) {
            log.error(e);
            return err('SAVE_FAILED');
          }
        }
      `,
    },
    {
      name: 'a log line that says what is done instead',
      code: dedent`
        import { compute, log } from './app.js';

        export function run() {
          try {
            compute();
          } catch (e) {
            log.error('No count, skipping it', e);
          }
        }
      `,
    },
    {
      name: 'closing down',
      code: dedent`
        import { compute, log } from './app.js';

        export function dispose() {
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
        }
      `,
    },
    {
      name: 'a scheduled job',
      code: dedent`
        import { computeLater } from './app.js';

        declare function schedule(job: () => Promise<unknown>): void;
        export function start() {
          schedule(() => computeLater().catch(console.error));
        }
      `,
    },
    {
      name: 'a middleware with no types',
      code: dedent`
        import { use, log } from './app.js';

        export function counting() {
          return (req: unknown, res: unknown, next: () => void) => {
            try {
              use(req, res);
            } catch (e) {
              log.error(e);
            }
            next();
          };
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a handler that ends the batch',
      code: dedent`
        import { use, log } from './app.js';

        export function run(ids: string[]) {
          for (const id of ids) {
            try {
              use(id);
            } catch (e) {
              log.error(e);
              break;
            }
          }
        }
      `,
      errors: [
        {
          messageId: 'catchAll',
          line: 7,
          column: 7,
          endColumn: 16,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { use, log } from './app.js';

                export function run(ids: string[]) {
                  for (const id of ids) {
                    try {
                      use(id);
                    } catch (e) {
                      log.error(e);
                      throw e;
                    }
                  }
                }
              `,
            },
            {
              messageId: 'markBoundary',
              output: dedent`
                import { use, log } from './app.js';

                export function run(ids: string[]) {
                  for (const id of ids) {
                    // @errorBoundary
                    try {
                      use(id);
                    } catch (e) {
                      log.error(e);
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
      name: 'the same, returned as an outcome',
      code: dedent`
        import { err, ok } from 'neverthrow';
        import { log } from './app.js';

        export async function load() {
          try {
            return ok(await fetch('/orders'));
          } catch (e) {
            log.error(e);
            return err('NOT_FOUND');
          }
        }
      `,
      errors: [
        {
          messageId: 'catchAll',
          line: 7,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'markBoundary',
              output: dedent`
                import { err, ok } from 'neverthrow';
                import { log } from './app.js';

                export async function load() {
                  // @errorBoundary
                  try {
                    return ok(await fetch('/orders'));
                  } catch (e) {
                    log.error(e);
                    return err('NOT_FOUND');
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'the same, where a reason excuses nothing',
      code: dedent`
        import { compute, log } from './app.js';

        export function run() {
          try {
            compute();
          } catch (e) {
            log.error('No count, skipping it', e);
          }
        }
      `,
      options: [{ allowCommented: false }],
      errors: [
        {
          messageId: 'catchAll',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, log } from './app.js';

                export function run() {
                  try {
                    compute();
                  } catch (e) {
                    log.error('No count, skipping it', e);
                    throw e;
                  }
                }
              `,
            },
            {
              messageId: 'markBoundary',
              output: dedent`
                import { compute, log } from './app.js';

                export function run() {
                  // @errorBoundary
                  try {
                    compute();
                  } catch (e) {
                    log.error('No count, skipping it', e);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a boundary, where boundaries excuse nothing',
      code: dedent`
        import { compute, log } from './app.js';

        setTimeout(() => {
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
        });
      `,
      options: [{ allowAdaptersAndBoundaries: false }],
      errors: [
        {
          messageId: 'catchAll',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, log } from './app.js';

                setTimeout(() => {
                  try {
                    compute();
                  } catch (e) {
                    log.error(e);
                    throw e;
                  }
                });
              `,
            },
            {
              messageId: 'markBoundary',
              output: dedent`
                import { compute, log } from './app.js';

                setTimeout(() => {
                  // @errorBoundary
                  try {
                    compute();
                  } catch (e) {
                    log.error(e);
                  }
                });
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a name alone makes no request handler',
      code: dedent`
        import { compute, log } from './app.js';

        export function processRefundRequest() {
          try {
            compute();
          } catch (e) {
            log.error(e);
          }
        }
      `,
      errors: [
        {
          messageId: 'catchAll',
          line: 6,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, log } from './app.js';

                export function processRefundRequest() {
                  try {
                    compute();
                  } catch (e) {
                    log.error(e);
                    throw e;
                  }
                }
              `,
            },
            {
              messageId: 'markBoundary',
              output: dedent`
                import { compute, log } from './app.js';

                export function processRefundRequest() {
                  // @errorBoundary
                  try {
                    compute();
                  } catch (e) {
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
