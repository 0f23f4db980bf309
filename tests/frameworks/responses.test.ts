import rule from '../../src/rules/no-error-leak.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';
import { FRAMEWORKS } from './project.js';

const ruleTester = createRuleTester(FRAMEWORKS);

ruleTester.run('no-error-leak: responses of frameworks', rule, {
  valid: [
    {
      name: 'Hono: a cause',
      code: dedent`
        import { compute } from './app.js';
        import { HTTPException } from 'hono/http-exception';

        export function run() {
          try {
            compute();
          } catch (e: any) {
            throw new HTTPException(500, { cause: e });
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'Express: end',
      code: dedent`
        import { compute } from './app.js';
        import type { Response } from 'express';

        export function run(response: Response) {
          try {
            compute();
          } catch (e: any) {
            response.status(500).end(e.stack);
          }
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 8,
          column: 30,
          endColumn: 37,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { compute } from './app.js';
                import type { Response } from 'express';

                export function run(response: Response) {
                  try {
                    compute();
                  } catch (e: any) {
                    console.error(e);
                    response.status(500).end('Internal Server Error');
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'Fastify',
      code: dedent`
        import { compute } from './app.js';
        import type { FastifyReply } from 'fastify';

        export function run(reply: FastifyReply) {
          try {
            compute();
          } catch (e: any) {
            reply.code(500).send({ e });
          }
        }
      `,
      errors: [{ messageId: 'leak', line: 8, column: 28, endColumn: 29 }],
    },
    {
      name: 'Fastify: the error handler',
      code: dedent`
        import Fastify from 'fastify';

        Fastify().setErrorHandler((error: Error, _request, reply) => {
          reply.send(error.stack);
        });
      `,
      errors: [
        {
          messageId: 'leak',
          line: 4,
          column: 14,
          endColumn: 25,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import Fastify from 'fastify';

                Fastify().setErrorHandler((error: Error, _request, reply) => {
                  console.error(error);
                  reply.send('Internal Server Error');
                });
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'Koa',
      code: dedent`
        import { compute } from './app.js';
        import type { Context } from 'koa';

        export function run(context: Context) {
          try {
            compute();
          } catch (e: any) {
            context.body = { text: e.message };
          }
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 8,
          column: 28,
          endColumn: 37,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { compute } from './app.js';
                import type { Context } from 'koa';

                export function run(context: Context) {
                  try {
                    compute();
                  } catch (e: any) {
                    console.error(e);
                    context.body = { text: 'Internal Server Error' };
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'Hono: onError',
      code: dedent`
        import { Hono } from 'hono';

        new Hono().onError((error, c) => c.text(error.message, 500));
      `,
      errors: [
        {
          messageId: 'leak',
          line: 3,
          column: 41,
          endColumn: 54,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { Hono } from 'hono';

                new Hono().onError((error, c) => {
                  console.error(error);
                  return c.text('Internal Server Error', 500);
                });
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'Hono: an exception',
      code: dedent`
        import { compute } from './app.js';
        import { HTTPException } from 'hono/http-exception';

        export function run() {
          try {
            compute();
          } catch (e: any) {
            throw new HTTPException(500, { message: e.message });
          }
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 8,
          column: 45,
          endColumn: 54,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { compute } from './app.js';
                import { HTTPException } from 'hono/http-exception';

                export function run() {
                  try {
                    compute();
                  } catch (e: any) {
                    console.error(e);
                    throw new HTTPException(500, { message: 'Internal Server Error' });
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'NestJS: an exception',
      code: dedent`
        import { compute } from './app.js';
        import { InternalServerErrorException } from '@nestjs/common';

        export function run() {
          try {
            compute();
          } catch (e: any) {
            throw new InternalServerErrorException(e.message);
          }
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 8,
          column: 44,
          endColumn: 53,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { compute } from './app.js';
                import { InternalServerErrorException } from '@nestjs/common';

                export function run() {
                  try {
                    compute();
                  } catch (e: any) {
                    console.error(e);
                    throw new InternalServerErrorException('Internal Server Error');
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'NestJS: a filter for everything',
      code: dedent`
        import { Catch } from '@nestjs/common';
        import type { Response } from 'express';

        @Catch()
        export class Filter {
          catch(exception: Error, response: Response) {
            response.json(exception.stack);
          }
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 7,
          column: 19,
          endColumn: 34,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { Catch } from '@nestjs/common';
                import type { Response } from 'express';

                @Catch()
                export class Filter {
                  catch(exception: Error, response: Response) {
                    console.error(exception);
                    response.json('Internal Server Error');
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'tRPC',
      code: dedent`
        import { compute } from './app.js';
        import { TRPCError } from '@trpc/server';

        export function run() {
          try {
            compute();
          } catch (e: any) {
            throw new TRPCError({ code: 'CONFLICT', message: e.message, cause: e });
          }
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 8,
          column: 54,
          endColumn: 63,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { compute } from './app.js';
                import { TRPCError } from '@trpc/server';

                export function run() {
                  try {
                    compute();
                  } catch (e: any) {
                    throw new TRPCError({ code: 'CONFLICT', message: 'Internal Server Error', cause: e });
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'Next',
      code: dedent`
        import { compute } from './app.js';
        import { NextResponse } from 'next/server';

        export function run() {
          try {
            compute();
          } catch (e: any) {
            return NextResponse.json({ text: e.message });
          }
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 8,
          column: 38,
          endColumn: 47,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { compute } from './app.js';
                import { NextResponse } from 'next/server';

                export function run() {
                  try {
                    compute();
                  } catch (e: any) {
                    console.error(e);
                    return NextResponse.json({ text: 'Internal Server Error' });
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'Next: an API route',
      code: dedent`
        import { compute } from './app.js';
        import type { NextApiResponse } from 'next';

        export function run(response: NextApiResponse) {
          try {
            compute();
          } catch (e: any) {
            response.status(500).json(e);
          }
        }
      `,
      errors: [{ messageId: 'leak', line: 8, column: 31, endColumn: 32 }],
    },
    {
      name: 'React Router',
      code: dedent`
        import { compute } from './app.js';
        import { data } from 'react-router';

        export function run() {
          try {
            compute();
          } catch (e: any) {
            return data(e.message, 500);
          }
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 8,
          column: 17,
          endColumn: 26,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { compute } from './app.js';
                import { data } from 'react-router';

                export function run() {
                  try {
                    compute();
                  } catch (e: any) {
                    console.error(e);
                    return data('Internal Server Error', 500);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'SvelteKit',
      code: dedent`
        import { compute } from './app.js';
        import { fail } from '@sveltejs/kit';

        export function run() {
          try {
            compute();
          } catch (e: any) {
            return fail(500, { text: e.message });
          }
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 8,
          column: 30,
          endColumn: 39,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { compute } from './app.js';
                import { fail } from '@sveltejs/kit';

                export function run() {
                  try {
                    compute();
                  } catch (e: any) {
                    console.error(e);
                    return fail(500, { text: 'Internal Server Error' });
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
