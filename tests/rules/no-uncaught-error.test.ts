import rule from '../../src/rules/no-uncaught-error.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester({ compilerOptions: { types: ['node'] } });

ruleTester.run('no-uncaught-error: promises', rule, {
  valid: [
    {
      name: 'a module that is loaded late',
      code: dedent`
        const load = async () => await import('./app.js');

        export function run() {
          void load().then((app) => app.order);
        }
      `,
    },
    {
      name: 'the `reject` of a promise around it',
      code: dedent`
        import { compute } from './app.js';

        export const run = () =>
          new Promise((resolve, reject) => {
            const work = async () => {
              if (compute() < 0) reject(new Error('negative'));
              resolve(1);
            };
            void work();
          });
      `,
    },
    {
      name: 'in a page, which only logs it',
      code: dedent`
        import { mustFindLater } from './app.js';

        export function run() {
          void mustFindLater(window.name);
        }
      `,
    },
    {
      name: 'under a listener that only logs it',
      code: dedent`
        import { log, mustFindLater } from './app.js';

        process.on('unhandledRejection', (reason) => log.error(reason));
        export function run() {
          void mustFindLater('1');
        }
      `,
    },
    {
      name: 'a wait, further down, for something to be ready',
      code: dedent`
        import { use } from './app.js';

        declare const isReady: Promise<void>;
        async function settings() {
          await isReady;
          return 1;
        }
        async function refresh() {
          use(await settings());
        }
        export function run() {
          void refresh();
        }
      `,
    },
    {
      name: 'a handler',
      code: dedent`
        import { log, mustFindLater } from './app.js';

        export function run() {
          void mustFindLater('1').catch((e) => log.error(e));
        }
      `,
    },
    {
      name: 'a callee that catches for itself',
      code: dedent`
        import { computeLater, log } from './app.js';

        async function refresh() {
          try {
            await computeLater();
          } catch (e) {
            log.error(e);
          }
        }
        export function run() {
          void refresh();
        }
      `,
    },
    {
      name: 'a callee whose code is not seen',
      code: dedent`
        import { computeLater } from './app.js';

        export function run() {
          void computeLater();
        }
      `,
    },
    {
      name: 'a wait for a Result',
      code: dedent`
        import { placeLater, use, order } from './app.js';

        async function refresh() {
          use(await placeLater(order));
        }
        export function run() {
          void refresh();
        }
      `,
    },
    {
      name: 'a bare promise, which is for `no-floating-promises`',
      code: dedent`
        import { mustFindLater } from './app.js';

        export function run() {
          mustFindLater('1');
        }
      `,
    },
    {
      name: 'a program that cannot start is meant to end',
      code: dedent`
        import { computeLater } from './app.js';

        async function main() {
          await computeLater();
        }
        void main();
      `,
    },
  ],
  invalid: [
    {
      name: 'a function that throws',
      code: dedent`
        import { mustFindLater } from './app.js';

        export function run() {
          void mustFindLater('1');
        }
      `,
      errors: [
        {
          messageId: 'rejection',
          data: { failure: 'the code in app.ts:31 throws' },
          line: 4,
          column: 3,
          endColumn: 7,
          suggestions: [
            {
              messageId: 'logIt',
              output: dedent`
                import { mustFindLater } from './app.js';

                export function run() {
                  void mustFindLater('1').catch(console.error);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a function that waits for what can reject',
      code: dedent`
        import { computeLater, use } from './app.js';

        async function refresh() {
          use(await computeLater());
        }
        export function run() {
          void refresh();
        }
      `,
      errors: [
        {
          messageId: 'rejection',
          data: { failure: '`computeLater` in file.ts:4 fails' },
          line: 7,
          column: 3,
          endColumn: 7,
          suggestions: [
            {
              messageId: 'logIt',
              output: dedent`
                import { computeLater, use } from './app.js';

                async function refresh() {
                  use(await computeLater());
                }
                export function run() {
                  void refresh().catch(console.error);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a wait before the `try`',
      code: dedent`
        import { computeLater, use, log } from './app.js';

        async function refresh() {
          const count = await computeLater();
          try {
            use(count);
          } catch (e) {
            log.error(e);
          }
        }
        export function run() {
          void refresh();
        }
      `,
      errors: [
        {
          messageId: 'rejection',
          data: { failure: '`computeLater` in file.ts:4 fails' },
          line: 12,
          column: 3,
          endColumn: 7,
          suggestions: [
            {
              messageId: 'logIt',
              output: dedent`
                import { computeLater, use, log } from './app.js';

                async function refresh() {
                  const count = await computeLater();
                  try {
                    use(count);
                  } catch (e) {
                    log.error(e);
                  }
                }
                export function run() {
                  void refresh().catch(console.error);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'the second promise that `finally` makes',
      code: dedent`
        import { use, mustFindLater } from './app.js';

        export function run() {
          const done = mustFindLater('1');
          void done.finally(() => use());
          return done;
        }
      `,
      errors: [
        {
          messageId: 'rejection',
          data: { failure: 'the code in app.ts:31 throws' },
          line: 5,
          column: 3,
          endColumn: 7,
          suggestions: [
            {
              messageId: 'logIt',
              output: dedent`
                import { use, mustFindLater } from './app.js';

                export function run() {
                  const done = mustFindLater('1');
                  void done.finally(() => use()).catch(console.error);
                  return done;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a function that is written in place',
      code: dedent`
        export function run() {
          void (async () => {
            await fetch('/orders');
          })();
        }
      `,
      errors: [
        {
          messageId: 'rejection',
          data: { failure: '`fetch` in file.ts:3 fails' },
          line: 2,
          column: 3,
          endColumn: 7,
          suggestions: [
            {
              messageId: 'logIt',
              output: dedent`
                export function run() {
                  void (async () => {
                    await fetch('/orders');
                  })().catch(console.error);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'in a page, where that excuses nothing',
      code: dedent`
        import { mustFindLater } from './app.js';

        export function run() {
          void mustFindLater(window.name);
        }
      `,
      options: [{ allowLoggedByHost: false }],
      errors: [
        {
          messageId: 'rejection',
          data: { failure: 'the code in app.ts:31 throws' },
          line: 4,
          column: 3,
          endColumn: 7,
          suggestions: [
            {
              messageId: 'logIt',
              output: dedent`
                import { mustFindLater } from './app.js';

                export function run() {
                  void mustFindLater(window.name).catch(console.error);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'under a listener that ends the process',
      code: dedent`
        import { mustFindLater } from './app.js';

        process.on('unhandledRejection', () => process.exit(1));
        export function run() {
          void mustFindLater('1');
        }
      `,
      errors: [
        {
          messageId: 'rejection',
          data: { failure: 'the code in app.ts:31 throws' },
          line: 5,
          column: 3,
          endColumn: 7,
          suggestions: [
            {
              messageId: 'logIt',
              output: dedent`
                import { mustFindLater } from './app.js';

                process.on('unhandledRejection', () => process.exit(1));
                export function run() {
                  void mustFindLater('1').catch(console.error);
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});

ruleTester.run('no-uncaught-error: callbacks', rule, {
  valid: [
    {
      name: 'caught in the callback',
      code: dedent`
        import { OrderNotFoundError, compute, log } from './app.js';

        export function run() {
          setTimeout(() => {
            try {
              if (compute()) throw new OrderNotFoundError();
            } catch (e) {
              log.error(e);
            }
          }, 10);
        }
      `,
    },
    {
      name: 'thrown there so as to be uncaught',
      code: dedent`
        export function report(error: unknown) {
          setTimeout(() => {
            throw error;
          });
        }
      `,
    },
    {
      name: 'a bug',
      code: dedent`
        import { compute } from './app.js';

        export function run() {
          setTimeout(() => {
            if (compute()) throw new TypeError();
          }, 10);
        }
      `,
    },
    {
      name: 'a function that has callers as well',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';

        function check() {
          if (compute()) throw new OrderNotFoundError();
        }
        export function run() {
          check();
          setTimeout(check, 10);
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a timer',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';

        export function run() {
          setTimeout(() => {
            if (compute()) throw new OrderNotFoundError();
          }, 10);
        }
      `,
      errors: [{ messageId: 'thrown', data: { host: 'a timer' }, line: 5, column: 20, endColumn: 48 }],
    },
    {
      name: 'an error-first callback',
      code: dedent`
        import { use } from './app.js';
        import { readFile } from 'node:fs';

        export function run() {
          readFile('orders', (error, text) => {
            if (error) throw error;
            use(text);
          });
        }
      `,
      errors: [{ messageId: 'thrown', data: { host: 'an error-first callback' }, line: 6, column: 16, endColumn: 27 }],
    },
    {
      name: 'a listener of `node:http`, given by name',
      code: dedent`
        import { InvalidCouponError } from './app.js';
        import { createServer, type IncomingMessage } from 'node:http';

        function serve(request: IncomingMessage) {
          if (!request.url) throw new InvalidCouponError();
        }
        createServer(serve);
      `,
      errors: [
        { messageId: 'thrown', data: { host: 'a listener of a Node server' }, line: 5, column: 21, endColumn: 49 },
      ],
    },
  ],
});

ruleTester.run('no-uncaught-error: emitters', rule, {
  valid: [
    {
      name: 'a listener, further down a chain',
      code: dedent`
        import { use } from './app.js';
        import { spawn } from 'node:child_process';

        export function run() {
          const child = spawn('ls');
          child.on('exit', use).on('error', use);
        }
      `,
    },
    {
      name: 'the running Node, which is there to be started',
      code: dedent`
        import { use } from './app.js';
        import { spawn } from 'node:child_process';

        export function run() {
          const child = spawn(process.execPath);
          child.on('exit', use);
        }
      `,
    },
    {
      name: 'handed on',
      code: dedent`
        import { use } from './app.js';
        import { connect } from 'node:net';

        export function run() {
          const socket = connect(80);
          use(socket);
        }
      `,
    },
    {
      name: 'an HTTP server listens on its sockets by itself',
      code: dedent`
        import { use } from './app.js';
        import { createServer } from 'node:http';

        createServer().on('connection', (socket) => {
          socket.on('data', use);
        });
      `,
    },
  ],
  invalid: [
    {
      name: 'a child process',
      code: dedent`
        import { use } from './app.js';
        import { spawn } from 'node:child_process';

        export function run() {
          const child = spawn('ls');
          child.on('exit', use);
        }
      `,
      errors: [
        {
          messageId: 'emitter',
          data: { name: 'child' },
          line: 5,
          column: 9,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'logIt',
              output: dedent`
                import { use } from './app.js';
                import { spawn } from 'node:child_process';

                export function run() {
                  const child = spawn('ls');
                  child.on('error', console.error);
                  child.on('exit', use);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an accepted socket',
      code: dedent`
        import { use } from './app.js';
        import { createServer } from 'node:net';

        createServer((socket) => {
          socket.on('data', use);
        });
      `,
      errors: [
        {
          messageId: 'emitter',
          data: { name: 'socket' },
          line: 4,
          column: 15,
          endColumn: 21,
          suggestions: [
            {
              messageId: 'logIt',
              output: dedent`
                import { use } from './app.js';
                import { createServer } from 'node:net';

                createServer((socket) => {
                  socket.on('error', console.error);
                  socket.on('data', use);
                });
              `,
            },
          ],
        },
      ],
    },
  ],
});
