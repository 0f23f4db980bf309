import rule from '../../src/rules/no-wrong-status.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester();

ruleTester.run('no-wrong-status', rule, {
  valid: [
    {
      name: 'an outage as a 502',
      code: dedent`
        import { log } from './app.js';

        export async function POST(request: Request): Promise<Response> {
          try {
            return await fetch('https://bank.example/charges', { method: 'POST' });
          } catch (error) {
            log.error(error);
            return new Response(null, { status: 502 });
          }
        }
      `,
    },
    {
      name: 'a 4xx that asks for another try',
      code: dedent`
        import { log } from './app.js';

        export async function POST(request: Request): Promise<Response> {
          try {
            return await fetch('https://bank.example/charges', { method: 'POST' });
          } catch (error) {
            log.error(error);
            return new Response(null, { status: 429 });
          }
        }
      `,
    },
    {
      name: 'a 4xx for a body that cannot be read',
      code: dedent`
        import { log } from './app.js';

        export async function POST(request: Request): Promise<Response> {
          try {
            return Response.json(await request.json());
          } catch (error) {
            log.error(error);
            return new Response(null, { status: 400 });
          }
        }
      `,
    },
    {
      name: 'a 500 for a body that is no JSON, with no schema',
      code: dedent`
        import { log } from './app.js';

        export async function POST(request: Request): Promise<Response> {
          try {
            return Response.json(await request.json());
          } catch (error) {
            log.error(error);
            return new Response(null, { status: 500 });
          }
        }
      `,
    },
    {
      name: 'a 4xx with a reason',
      code: dedent`
        import { log } from './app.js';

        export async function POST(request: Request): Promise<Response> {
          try {
            return await fetch('https://bank.example/charges', { method: 'POST' });
          } catch (error) {
            // The bank answers a card that it does not know by closing the connection.
            log.error(error);
            return new Response(null, { status: 400 });
          }
        }
      `,
    },
    {
      name: 'a 4xx from far below',
      code: dedent`
        import { log } from './app.js';

        class NoCart extends Error {
          readonly status = 404;
        }
        function cartOf(id: string) {
          if (!id) throw new NoCart();
        }
        const totalOf = (id: string) => cartOf(id);
        export async function POST(request: Request): Promise<Response> {
          try {
            return Response.json(totalOf(request.url));
          } catch (error) {
            log.error(error);
            return new Response(null, { status: 500 });
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: "a route's own 403 that a thrown 500 replaces",
      code: dedent`
        class Refused extends Error {
          readonly status = 403;
        }
        class Broken extends Error {
          readonly status = 500;
        }
        export async function POST(request: Request): Promise<Response> {
          try {
            if (!request.url) throw new Refused();
            return await fetch('https://bank.example/charges', { method: 'POST' });
          } catch (error) {
            throw new Broken('No charge', { cause: error });
          }
        }
      `,
      errors: [
        {
          messageId: 'refusal',
          suggestions: [
            {
              messageId: 'rethrowIt',
              output: dedent`
                class Refused extends Error {
                  readonly status = 403;
                }
                class Broken extends Error {
                  readonly status = 500;
                }
                export async function POST(request: Request): Promise<Response> {
                  try {
                    if (!request.url) throw new Refused();
                    return await fetch('https://bank.example/charges', { method: 'POST' });
                  } catch (error) {
                    if (error instanceof Refused) throw error;
                    throw new Broken('No charge', { cause: error });
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an outage that shares the answer of a known error',
      code: dedent`
        class Refused extends Error {
          readonly status = 403;
        }
        export async function POST(request: Request): Promise<Response> {
          try {
            if (!request.url) throw new Refused();
            return await fetch('https://bank.example/charges', { method: 'POST' });
          } catch (error) {
            return new Response(null, { status: 403 });
          }
        }
      `,
      errors: [
        {
          messageId: 'outage',
          suggestions: [
            {
              messageId: 'catchOnly',
              output: dedent`
                class Refused extends Error {
                  readonly status = 403;
                }
                export async function POST(request: Request): Promise<Response> {
                  try {
                    if (!request.url) throw new Refused();
                    return await fetch('https://bank.example/charges', { method: 'POST' });
                  } catch (error) {
                    if (!(error instanceof Refused)) throw error;
                    return new Response(null, { status: 403 });
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'an outage as a 400',
      code: dedent`
        import { log } from './app.js';

        export async function POST(request: Request): Promise<Response> {
          try {
            return await fetch('https://bank.example/charges', { method: 'POST' });
          } catch (error) {
            log.error(error);
            return new Response(null, { status: 400 });
          }
        }
      `,
      errors: [
        {
          messageId: 'outage',
          suggestions: [
            {
              messageId: 'serverError',
              output: dedent`
                import { log } from './app.js';

                export async function POST(request: Request): Promise<Response> {
                  try {
                    return await fetch('https://bank.example/charges', { method: 'POST' });
                  } catch (error) {
                    log.error(error);
                    return new Response(null, { status: 500 });
                  }
                }
              `,
            },
          ],
          line: 8,
          data: { failure: '`fetch` fails', status: 400 },
        },
      ],
    },
    {
      name: 'a 4xx with a reason, where comments excuse nothing',
      code: dedent`
        import { log } from './app.js';

        export async function POST(request: Request): Promise<Response> {
          try {
            return await fetch('https://bank.example/charges', { method: 'POST' });
          } catch (error) {
            // The bank answers a card that it does not know by closing the connection.
            log.error(error);
            return new Response(null, { status: 400 });
          }
        }
      `,
      options: [{ allowCommented: false }],
      errors: [
        {
          messageId: 'outage',
          suggestions: [
            {
              messageId: 'serverError',
              output: dedent`
                import { log } from './app.js';

                export async function POST(request: Request): Promise<Response> {
                  try {
                    return await fetch('https://bank.example/charges', { method: 'POST' });
                  } catch (error) {
                    // The bank answers a card that it does not know by closing the connection.
                    log.error(error);
                    return new Response(null, { status: 500 });
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: "a route's own 404 as a 500",
      code: dedent`
        import { log } from './app.js';

        class NoCart extends Error {
          readonly status = 404;
        }
        export async function POST(request: Request): Promise<Response> {
          try {
            if (!request.url) throw new NoCart();
            return await fetch('https://bank.example/charges', { method: 'POST' });
          } catch (error) {
            log.error(error);
            return new Response(null, { status: 500 });
          }
        }
      `,
      errors: [{ messageId: 'refusal', line: 12, data: { own: 404, place: 'file.ts:8', status: 500 } }],
    },
    {
      name: 'a rejected body as a 500',
      code: dedent`
        import { z } from 'zod';
        import { log } from './app.js';

        export async function POST(request: Request): Promise<Response> {
          try {
            const body: unknown = await request.json();
            return Response.json(z.string().parse(body));
          } catch (error) {
            log.error(error);
            return new Response(null, { status: 500 });
          }
        }
      `,
      errors: [{ messageId: 'input', line: 10, data: { parser: '`z.string`', status: 500 } }],
    },
  ],
});
