import rule from '../../src/rules/no-hidden-failure.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester();

ruleTester.run('no-hidden-failure: outages', rule, {
  valid: [
    {
      name: 'a read over HTTP that falls back on no settings',
      code: dedent`
        export async function load() {
          try {
            return await fetch('/settings');
          } catch {
            return {};
          }
        }
      `,
    },
    {
      name: 'the error is recorded',
      code: dedent`
        import { log } from './app.js';

        export async function load() {
          try {
            return await fetch('/orders');
          } catch (e) {
            log.error(e);
            return [];
          }
        }
      `,
    },
    {
      name: 'a comment gives the reason',
      code: dedent`
        export async function warm() {
          try {
            await fetch('/orders', { method: 'POST' });
          } catch {
            // The first visitor fills the cache anyway.
          }
        }
      `,
    },
    {
      name: 'no service is behind the call',
      code: dedent`
        import { computeLater } from './app.js';

        export async function load() {
          try {
            return await computeLater();
          } catch {
            return [];
          }
        }
      `,
    },
    {
      name: 'the callee lets no outage out',
      code: dedent`
        import { log } from './app.js';

        async function tryLoad() {
          try {
            return await fetch('/orders');
          } catch (e) {
            log.error(e);
            return [];
          }
        }
        export async function load() {
          try {
            return await tryLoad();
          } catch {
            return [];
          }
        }
      `,
    },
    {
      name: 'a request that nobody waits for rejects elsewhere',
      code: dedent`
        async function send() {
          await fetch('/orders');
        }
        export function load() {
          try {
            void send();
          } catch {
            return [];
          }
          return 1;
        }
      `,
    },
    {
      name: 'a health check, by its function',
      code: dedent`
        export async function isServerUp() {
          try {
            await fetch('/orders');
            return true;
          } catch {
            return false;
          }
        }
      `,
    },
    {
      name: 'a health check, by its address',
      code: dedent`
        export async function status() {
          try {
            return await fetch('http://localhost:8080/healthz');
          } catch {
            return [];
          }
        }
      `,
    },
    {
      name: 'a read over HTTP that answers with nothing, which may be a probe',
      code: dedent`
        export async function icon() {
          try {
            return await fetch('/favicon.ico');
          } catch {
            return null;
          }
        }
      `,
    },
    {
      name: 'a request from a page',
      code: dedent`
        export async function load() {
          try {
            return await fetch(window.name);
          } catch {
            return [];
          }
        }
      `,
    },
    {
      name: 'a log line that says what is done instead',
      code: dedent`
        import { log } from './app.js';

        export async function load() {
          try {
            return await fetch('/orders');
          } catch {
            log.error('No orders, using the cached ones');
            return [];
          }
        }
      `,
    },
    {
      name: 'a person is told',
      code: dedent`
        export async function load() {
          try {
            await fetch('/orders');
          } catch {
            alert('The orders could not be loaded');
          }
        }
      `,
    },
    {
      name: 'a new error of no expected kind, which has only lost its cause',
      code: dedent`
        import { ConnectionError } from './app.js';

        export async function load() {
          try {
            return await fetch('/orders');
          } catch {
            throw new ConnectionError();
          }
        }
      `,
    },
    {
      name: 'a declared adapter',
      code: dedent`
        /** @errorAdapter */
        export async function load() {
          try {
            return await fetch('/orders');
          } catch {
            return [];
          }
        }
      `,
    },
    {
      name: 'functions that call each other',
      code: dedent`
        async function ping(): Promise<void> {
          await pong();
        }
        async function pong(): Promise<void> {
          await ping();
        }
        export async function load() {
          try {
            await ping();
          } catch {
            return [];
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'an outage that reads as "not found"',
      code: dedent`
        export async function load(id: string) {
          try {
            return await fetch(\`/orders/\${id}\`, { method: 'POST' });
          } catch {
            return null;
          }
        }
      `,
      errors: [
        {
          messageId: 'hidden',
          data: { failure: '`fetch` fails', outcome: 'returns `null`', mistake: 'an outage reads as "not found"' },
          line: 4,
          column: 5,
          endColumn: 10,
        },
      ],
    },
    {
      name: 'an outage that reads as "no", two calls down',
      code: dedent`
        const get = (path: string) => fetch(path);
        async function ownerOf(id: string) {
          return (await get(id)).text();
        }
        export async function mayOpen(id: string) {
          try {
            return (await ownerOf(id)) === 'me';
          } catch {
            return false;
          }
        }
      `,
      errors: [
        {
          messageId: 'hidden',
          data: {
            failure: '`ownerOf` fails (`fetch`, in file.ts:1)',
            outcome: 'returns `false`',
            mistake: 'an outage reads as "no"',
          },
          line: 8,
          column: 5,
          endColumn: 10,
        },
      ],
    },
    {
      name: 'an empty list, in the promise form',
      code: dedent`
        export const list = () =>
          fetch('/orders')
            .then((response) => response.text())
            .catch(() => []);
      `,
      errors: [
        {
          messageId: 'hidden',
          data: { failure: '`fetch` fails', outcome: 'returns `[]`', mistake: 'an outage reads as "there are none"' },
          line: 4,
          column: 6,
          endColumn: 11,
        },
      ],
    },
    {
      name: 'behind an interface that one class implements',
      code: dedent`
        interface Store {
          load(): Promise<unknown>;
        }
        export class RemoteStore implements Store {
          load() {
            return fetch('/orders', { method: 'POST' });
          }
        }
        export async function load(store: Store) {
          try {
            return await store.load();
          } catch {
            return undefined;
          }
        }
      `,
      errors: [
        {
          messageId: 'hidden',
          data: {
            failure: '`store.load` fails (`fetch`, in file.ts:6)',
            outcome: 'returns `undefined`',
            mistake: 'an outage reads as "not found"',
          },
          line: 12,
          column: 5,
          endColumn: 10,
        },
      ],
    },
    {
      name: 'a failure code that says "not found"',
      code: dedent`
        import { err, ok } from 'neverthrow';

        export async function load() {
          try {
            return ok(await fetch('/orders'));
          } catch {
            return err('ORDER_NOT_FOUND');
          }
        }
      `,
      errors: [
        {
          messageId: 'hidden',
          data: {
            failure: '`fetch` fails',
            outcome: "returns `err('ORDER_NOT_FOUND')`",
            mistake: 'an outage reads as "not found"',
          },
          line: 6,
          column: 5,
          endColumn: 10,
        },
      ],
    },
    {
      name: 'thrown on as an expected error',
      code: dedent`
        import { OrderNotFoundError } from './app.js';

        export async function load() {
          try {
            return await fetch('/orders');
          } catch {
            throw new OrderNotFoundError();
          }
        }
      `,
      errors: [
        {
          messageId: 'hidden',
          data: {
            failure: '`fetch` fails',
            outcome: 'answers with `OrderNotFoundError`',
            mistake: "an outage reads as the caller's mistake",
          },
          line: 6,
          column: 5,
          endColumn: 10,
        },
      ],
    },
    {
      name: 'an answer that nobody takes',
      code: dedent`
        export async function save() {
          await fetch('/orders', { method: 'PUT' }).catch(() => ({}));
        }
      `,
      errors: [
        {
          messageId: 'lostWrite',
          data: { failure: '`fetch` fails', success: '' },
          line: 2,
          column: 45,
          endColumn: 50,
        },
      ],
    },
    {
      name: 'what is left once one class is singled out',
      code: dedent`
        import { ConnectionError, use } from './app.js';

        export async function load() {
          try {
            return await fetch('/orders');
          } catch (e) {
            if (e instanceof ConnectionError) use();
            return [];
          }
        }
      `,
      errors: [
        {
          messageId: 'hidden',
          data: { failure: '`fetch` fails', outcome: 'returns `[]`', mistake: 'an outage reads as "there are none"' },
          line: 6,
          column: 5,
          endColumn: 14,
        },
      ],
    },
    {
      name: 'a comment, where comments excuse nothing',
      code: dedent`
        export async function warm() {
          try {
            await fetch('/orders', { method: 'POST' });
          } catch {
            // The first visitor fills the cache anyway.
          }
        }
      `,
      options: [{ allowCommented: false }],
      errors: [
        {
          messageId: 'lostWrite',
          data: { failure: '`fetch` fails', success: '' },
          line: 4,
          column: 5,
          endColumn: 10,
          suggestions: [
            {
              messageId: 'removeCatch',
              output: dedent`
                export async function warm() {
                  await fetch('/orders', { method: 'POST' });
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a comment above that only tells what the code does',
      code: dedent`
        export async function load() {
          // Load the orders
          try {
            return await fetch('/orders');
          } catch {
            return [];
          }
        }
      `,
      errors: [
        {
          messageId: 'hidden',
          data: { failure: '`fetch` fails', outcome: 'returns `[]`', mistake: 'an outage reads as "there are none"' },
          line: 5,
          column: 5,
          endColumn: 10,
        },
      ],
    },
  ],
});

ruleTester.run('no-hidden-failure: announced successes', rule, {
  valid: [
    {
      name: 'the main work has succeeded, and a side effect is best effort',
      code: dedent`
        import { computeLater, log } from './app.js';

        export async function save() {
          await computeLater();
          try {
            await fetch('/audit');
          } catch (e) {
            log.error(e);
          }
          return { success: true };
        }
      `,
    },
    {
      name: 'the handler leaves',
      code: dedent`
        import { computeLater, log } from './app.js';

        export async function save() {
          try {
            await computeLater();
          } catch (e) {
            log.error(e);
            return { success: false };
          }
          return { success: true };
        }
      `,
    },
    {
      name: 'the announcement depends on what happened',
      code: dedent`
        import { computeLater, log } from './app.js';

        export async function save() {
          let isSaved = true;
          try {
            await computeLater();
          } catch (e) {
            log.error(e);
            isSaved = false;
          }
          if (isSaved) console.log('Saved successfully');
        }
      `,
    },
    {
      name: 'only an identified error is passed over',
      code: dedent`
        import { OrderNotFoundError, computeLater } from './app.js';

        export async function remove() {
          try {
            await computeLater();
          } catch (e) {
            if (!(e instanceof OrderNotFoundError)) throw e;
          }
          return { success: true };
        }
      `,
    },
    {
      name: 'a comment gives the reason',
      code: dedent`
        import { computeLater, log } from './app.js';

        export async function reset() {
          try {
            await computeLater();
          } catch (e) {
            // The answer must not show whether the address is known.
            log.error(e);
          }
          return { success: true };
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a notice after the catch',
      code: dedent`
        import { computeLater } from './app.js';

        declare const toast: Record<'success' | 'error', (text: string) => void>;
        export async function save() {
          try {
            await computeLater();
          } catch (e) {
            toast.error(String(e));
          }
          toast.success('Saved');
        }
      `,
      errors: [
        {
          messageId: 'announced',
          data: { failure: '`computeLater` fails', line: '10' },
          line: 7,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'moveInside',
              output: dedent`
                import { computeLater } from './app.js';

                declare const toast: Record<'success' | 'error', (text: string) => void>;
                export async function save() {
                  try {
                    await computeLater();
                    toast.success('Saved');
                  } catch (e) {
                    toast.error(String(e));
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an answer that says so',
      code: dedent`
        import { computeLater, log } from './app.js';

        export async function save() {
          try {
            await computeLater();
          } catch (e) {
            log.error(e);
          }
          return { success: true };
        }
      `,
      errors: [
        {
          messageId: 'announced',
          data: { failure: '`computeLater` fails', line: '9' },
          line: 6,
          column: 5,
          endColumn: 14,
        },
      ],
    },
    {
      name: 'the promise form',
      code: dedent`
        import { computeLater, log } from './app.js';

        export async function save() {
          await computeLater().catch((e) => log.error(e));
          console.log('Saved successfully');
        }
      `,
      errors: [
        {
          messageId: 'announced',
          data: { failure: '`computeLater` fails', line: '5' },
          line: 4,
          column: 24,
          endColumn: 29,
        },
      ],
    },
    {
      name: 'after a call that only reads',
      code: dedent`
        import { computeLater } from './app.js';

        declare function hasRoom(): Promise<boolean>;
        export async function save() {
          if (!(await hasRoom())) return { text: 'Full' };
          await computeLater().catch(console.log);
          return { text: 'Success.' };
        }
      `,
      errors: [
        {
          messageId: 'announced',
          data: { failure: '`computeLater` fails', line: '7' },
          line: 6,
          column: 24,
          endColumn: 29,
        },
      ],
    },
    {
      name: 'a boundary is no excuse',
      code: dedent`
        import { computeLater, log } from './app.js';

        /** @errorBoundary */
        export async function save() {
          try {
            await computeLater();
          } catch (e) {
            log.error(e);
          }
          return { ok: true };
        }
      `,
      errors: [
        {
          messageId: 'announced',
          data: { failure: '`computeLater` fails', line: '10' },
          line: 7,
          column: 5,
          endColumn: 14,
        },
      ],
    },
  ],
});
