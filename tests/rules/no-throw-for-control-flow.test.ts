import rule from '../../src/rules/no-throw-for-control-flow.js';
import { placeInApp } from '../support/app.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester({
  files: {
    'client.ts': dedent`
      export class ClientError extends Error {
        constructor(readonly code: string) {
          super(code);
        }
      }
      export class NetworkError extends ClientError {}
      export const isClientError = (e: unknown): e is ClientError => e instanceof ClientError;
      export function request(n: number) {
        if (n > 1) throw new NetworkError('down');
        if (n > 0) throw new ClientError('GONE');
      }
      export function lookUp(n: number) {
        if (n > 0) throw new ClientError('GONE');
      }
    `,
  },
});

ruleTester.run('no-throw-for-control-flow: throws and catches', rule, {
  valid: [
    {
      name: 'a branch for another code',
      code: dedent`
        import { lookUp } from './client.js';

        function run() {
          try {
            lookUp(1);
          } catch (e: any) {
            if (e.code !== 'BUSY') throw e;
          }
        }
      `,
    },
    {
      name: 'a branch that outages take too',
      code: dedent`
        import { isClientError, request } from './client.js';

        function run() {
          try {
            request(1);
          } catch (e) {
            if (!isClientError(e)) throw e;
          }
        }
      `,
    },
    {
      name: 'a promise that is not awaited in the try',
      code: dedent`
        import { OrderNotFoundError, mustFindLater } from './app.js';

        function run() {
          try {
            return mustFindLater('1');
          } catch (e) {
            if (e instanceof OrderNotFoundError) return null;
            throw e;
          }
        }
      `,
    },
    {
      name: 'a throw that a callee catches itself',
      code: dedent`
        import { OrderNotFoundError, mustFind } from './app.js';

        function quiet() {
          try {
            mustFind('1');
          } catch {
            return;
          }
        }
        function run() {
          try {
            quiet();
          } catch (e) {
            if (!(e instanceof OrderNotFoundError)) throw e;
          }
        }
      `,
    },
    {
      name: 'a catch that translates',
      code: dedent`
        import { OrderNotFoundError, Oddity, mustFind } from './app.js';

        function run() {
          try {
            mustFind('1');
          } catch (e) {
            if (e instanceof OrderNotFoundError) throw new Oddity('', { cause: e });
            throw e;
          }
        }
      `,
    },
    {
      name: 'a time-out that rejects later',
      code: dedent`
        import { computeLater, use } from './app.js';

        async function run() {
          try {
            await Promise.race([
              computeLater(),
              new Promise((_, reject) => setTimeout(() => reject(new Error('late')))),
            ]);
          } catch {
            use();
          }
        }
      `,
    },
    {
      name: 'a throw that a helper converts like any other',
      code: dedent`
        import { Oddity, compute } from './app.js';

        function normalise(e: unknown) {
          if (e instanceof Oddity) return e;
          return new Oddity('', { cause: e });
        }
        function run() {
          try {
            if (compute()) throw new Oddity();
          } catch (e) {
            return normalise(e);
          }
        }
      `,
    },
    {
      name: 'an outage caught by type',
      code: dedent`
        import { ConnectionError, connect } from './app.js';

        function run() {
          try {
            connect();
          } catch (e) {
            if (!(e instanceof ConnectionError)) throw e;
          }
        }
      `,
    },
    {
      name: 'mutual recursion',
      code: dedent`
        import { Oddity } from './app.js';

        function even(n: number): boolean {
          return n === 0 || odd(n - 1);
        }
        function odd(n: number): boolean {
          return n !== 0 && even(n - 1);
        }
        function run() {
          try {
            even(4);
          } catch (e) {
            if (!(e instanceof Oddity)) throw e;
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a throw that is the only way in',
      code: dedent`
        import { log } from './app.js';

        function run(name: string) {
          try {
            if (!name.trim()) throw new Error('empty');
          } catch (e) {
            log.error(e);
          }
        }
      `,
      errors: [
        {
          messageId: 'jump',
          data: { place: 'file.ts:6', why: 'has no other way in' },
          line: 5,
          column: 23,
          endColumn: 38,
        },
      ],
    },
    {
      name: 'a throw that the catch ignores',
      code: dedent`
        import { compute, use } from './app.js';

        function run() {
          try {
            if (compute()) throw new Error();
          } catch {
            use();
          }
        }
      `,
      errors: [
        {
          messageId: 'jump',
          data: { place: 'file.ts:6', why: 'never looks at it' },
          line: 5,
          column: 20,
          endColumn: 35,
        },
      ],
    },
    {
      name: 'a sentinel out of a callback',
      code: dedent`
        import { compute } from './app.js';

        const STOP = {};
        function run() {
          try {
            [1].some(() => {
              compute();
              throw STOP;
            });
          } catch (e) {
            if (e !== STOP) throw e;
          }
        }
      `,
      errors: [{ messageId: 'jump', line: 8, column: 7, endColumn: 17 }],
    },
    {
      name: 'a throw in a then, singled out by the catch',
      code: dedent`
        import { Oddity, computeLater } from './app.js';

        const run = () =>
          computeLater()
            .then(() => {
              throw new Oddity();
            })
            .catch((e) => {
              if (e instanceof Oddity) return 0;
              throw e;
            });
      `,
      errors: [{ messageId: 'jump', line: 6, column: 7, endColumn: 23 }],
    },
    {
      name: 'a throw through an inner catch that rethrows',
      code: dedent`
        import { Oddity, compute, use } from './app.js';

        function run() {
          try {
            try {
              compute();
              throw new Oddity();
            } catch (e) {
              use();
              throw e;
            }
          } catch (e) {
            if (!(e instanceof Oddity)) throw e;
          }
        }
      `,
      errors: [{ messageId: 'jump', line: 7, column: 7, endColumn: 23 }],
    },
    {
      name: 'a branch on a throw in another file',
      code: dedent`
        import { OrderNotFoundError, mustFind } from './app.js';

        function run() {
          try {
            return mustFind('1');
          } catch (e) {
            if (e instanceof OrderNotFoundError) return null;
            throw e;
          }
        }
      `,
      errors: [
        {
          messageId: 'branch',
          data: { name: 'OrderNotFoundError', place: placeInApp('throw new OrderNotFoundError') },
          line: 6,
          column: 5,
          endColumn: 14,
        },
      ],
    },
    {
      name: 'a branch by a code that the constructor is given',
      code: dedent`
        import { lookUp } from './client.js';

        function run() {
          try {
            lookUp(1);
          } catch (e: any) {
            if (e.code !== 'GONE') throw e;
          }
        }
      `,
      errors: [{ messageId: 'branch', line: 6, column: 5, endColumn: 19 }],
    },
    {
      name: 'a branch by a predicate',
      code: dedent`
        import { isClientError, lookUp } from './client.js';

        function run() {
          try {
            lookUp(1);
          } catch (e) {
            if (!isClientError(e)) throw e;
          }
        }
      `,
      errors: [{ messageId: 'branch', line: 6, column: 5, endColumn: 14 }],
    },
    {
      name: 'a branch on one of several awaited calls',
      code: dedent`
        import { OrderNotFoundError, mustFindLater } from './app.js';

        async function run() {
          try {
            await Promise.all(['1'].map((id) => mustFindLater(id)));
          } catch (e) {
            if (!(e instanceof OrderNotFoundError)) throw e;
          }
        }
      `,
      errors: [{ messageId: 'branch', line: 6, column: 5, endColumn: 14 }],
    },
  ],
});

ruleTester.run('no-throw-for-control-flow: wrapped outages', rule, {
  valid: [
    {
      name: 'a failure of I/O that is caught by its class',
      code: dedent`
        import { Oddity } from './app.js';

        async function load() {
          try {
            return await fetch('/orders');
          } catch (cause) {
            throw new Oddity('no orders', { cause });
          }
        }
        export async function run() {
          try {
            await load();
          } catch (e) {
            if (e instanceof Oddity) return;
            throw e;
          }
        }
      `,
    },
  ],
  invalid: [],
});
