import rule from '../../src/rules/must-check-response.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester();

ruleTester.run('must-check-response: responses', rule, {
  valid: [
    {
      name: 'a font that ships with the program',
      code: dedent`
        export const load = (base: string) => fetch(new URL(\`\${base}/fonts/inter.ttf\`)).then((res) => res.arrayBuffer());
      `,
    },
    {
      name: '`ok` is read',
      code: dedent`
        import { ConnectionError } from './app.js';

        export async function load() {
          const response = await fetch('/orders');
          if (!response.ok) throw new ConnectionError();
          return response.json();
        }
      `,
    },
    {
      name: 'the status is read after the body',
      code: dedent`
        export async function load() {
          const response = await fetch('/orders');
          const body = await response.text();
          return response.status === 200 ? body : '';
        }
      `,
    },
    {
      name: 'destructured',
      code: dedent`
        export async function save() {
          const { ok: isSaved } = await fetch('/orders');
          return isSaved;
        }
      `,
    },
    {
      name: 'returned',
      code: dedent`
        export const load = () => fetch('/orders');
      `,
    },
    {
      name: 'handed on',
      code: dedent`
        import { use } from './app.js';

        export async function load() {
          const response = await fetch('/orders');
          use(response);
          return response.json();
        }
      `,
    },
    {
      name: 'a wrapper that checks',
      code: dedent`
        import { ConnectionError } from './app.js';

        async function api(path: string) {
          const response = await fetch(path);
          if (!response.ok) throw new ConnectionError();
          return response;
        }
        export const load = async () => (await api('/orders')).json();
      `,
    },
    {
      name: "the body's own flag is read",
      code: dedent`
        export async function verify() {
          const { success } = await (await fetch('/verify')).json();
          return success;
        }
      `,
    },
    {
      name: 'a schema checks the body',
      code: dedent`
        import { z } from 'zod';

        export const load = async () =>
          z.array(z.string()).parse(await (await fetch('/orders')).json());
      `,
    },
    {
      name: 'an address that gives no status',
      code: dedent`
        export const load = async (file: Blob) => (await fetch(URL.createObjectURL(file))).blob();
      `,
    },
    {
      name: 'an opaque response',
      code: dedent`
        export async function ping() {
          await fetch('/seen', { mode: 'no-cors' });
        }
      `,
    },
    {
      name: 'discarded with `void`',
      code: dedent`
        export function ping() {
          void fetch('/seen');
        }
      `,
    },
    {
      name: 'a comment gives the reason',
      code: dedent`
        export async function load() {
          // A refusal has a body too, and the form shows its error.
          return (await fetch('/orders')).text();
        }
      `,
    },
    {
      name: 'another function of that name',
      code: dedent`
        export async function load(cache: { fetch(): Promise<{ json(): unknown }> }) {
          return (await cache.fetch()).json();
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'a body that is read with no check',
      code: dedent`
        export async function load() {
          const response = await fetch('/orders');
          return response.json();
        }
      `,
      errors: [
        {
          messageId: 'body',
          line: 2,
          column: 26,
          endColumn: 31,
          suggestions: [
            {
              messageId: 'check',
              output: dedent`
                export async function load() {
                  const response = await fetch('/orders');
                  if (!response.ok) throw new Error(\`Request failed with status \${String(response.status)}\`);
                  return response.json();
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a chain',
      code: dedent`
        export const load = () => fetch('/orders').then((response) => response.json());
      `,
      errors: [{ messageId: 'body', line: 1, column: 27, endColumn: 32 }],
    },
    {
      name: 'a body that is read at once',
      code: dedent`
        export const load = async () => (await fetch('/orders')).text();
      `,
      errors: [{ messageId: 'body', line: 1, column: 40, endColumn: 45 }],
    },
    {
      name: 'a write whose answer is dropped',
      code: dedent`
        export async function save() {
          await fetch('/orders', { method: 'PUT' });
        }
      `,
      errors: [{ messageId: 'dropped', line: 2, column: 9, endColumn: 14 }],
    },
    {
      name: 'a check on one path only',
      code: dedent`
        export async function load(isCareful: boolean) {
          const response = await fetch('/orders');
          if (isCareful && !response.ok) return '';
          return response.text();
        }
      `,
      errors: [
        {
          messageId: 'body',
          line: 2,
          column: 26,
          endColumn: 31,
          suggestions: [],
        },
      ],
    },
    {
      name: 'a header is no status',
      code: dedent`
        import { use } from './app.js';

        export async function load() {
          const response = await fetch('/orders');
          use(response.headers.get('etag'));
          return response.json();
        }
      `,
      errors: [
        {
          messageId: 'body',
          line: 4,
          column: 26,
          endColumn: 31,
          suggestions: [
            {
              messageId: 'check',
              output: dedent`
                import { use } from './app.js';

                export async function load() {
                  const response = await fetch('/orders');
                  if (!response.ok) throw new Error(\`Request failed with status \${String(response.status)}\`);
                  use(response.headers.get('etag'));
                  return response.json();
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'through a thin wrapper',
      code: dedent`
        const api = (path: string) => fetch(\`/api\${path}\`);
        export const load = async () => (await api('/orders')).json();
      `,
      errors: [{ messageId: 'body', line: 2, column: 40, endColumn: 43 }],
    },
    {
      name: 'a comment, where comments excuse nothing',
      code: dedent`
        export async function load() {
          // A refusal has a body too, and the form shows its error.
          return (await fetch('/orders')).text();
        }
      `,
      options: [{ allowCommented: false }],
      errors: [{ messageId: 'body', line: 3, column: 17, endColumn: 22 }],
    },
  ],
});

ruleTester.run('must-check-response: suggestions that pass the usual presets', rule, {
  valid: [],
  invalid: [
    {
      name: 'a request in a catch clause',
      code: dedent`
        import { compute, log } from './app.js';

        export async function load() {
          try {
            return compute();
          } catch (error) {
            log.error(error);
            const response = await fetch('/orders');
            return response.text();
          }
        }
      `,
      errors: [
        {
          messageId: 'body',
          line: 8,
          suggestions: [
            {
              messageId: 'check',
              output: dedent`
                import { compute, log } from './app.js';

                export async function load() {
                  try {
                    return compute();
                  } catch (error) {
                    log.error(error);
                    const response = await fetch('/orders');
                    if (!response.ok) {
                      throw new Error(\`Request failed with status \${String(response.status)}\`, { cause: error });
                    }
                    return response.text();
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a request in a `finally`',
      code: dedent`
        import { compute, use } from './app.js';

        export async function load() {
          try {
            compute();
          } finally {
            const response = await fetch('/orders');
            use(await response.text());
          }
        }
      `,
      errors: [{ messageId: 'body', line: 7, suggestions: [] }],
    },
  ],
});
