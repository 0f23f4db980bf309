import noCatchAll from '../../src/rules/no-catch-all.js';
import noThrowExpected from '../../src/rules/no-throw-expected.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';
import { FRAMEWORKS } from './project.js';

const ruleTester = createRuleTester(FRAMEWORKS);

ruleTester.run('no-throw-expected: handlers, which may throw', noThrowExpected, {
  valid: [
    {
      name: 'Express: a route',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import express from 'express';

        express().get('/', () => {
          if (compute()) throw new OrderNotFoundError();
        });
      `,
    },
    {
      name: 'Express: a wrapped route on a router',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import { Router } from 'express';

        const wrap = <F>(f: F) => f;
        const list = () => {
          if (compute()) throw new OrderNotFoundError();
        };
        Router().post('/', wrap(list));
      `,
    },
    {
      name: 'Express: a declared type',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { RequestHandler } from 'express';

        export const run: RequestHandler = () => {
          if (compute()) throw new OrderNotFoundError();
        };
      `,
    },
    {
      name: 'Fastify: a route object',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import Fastify from 'fastify';

        Fastify().route({
          method: 'GET',
          url: '/',
          async handler() {
            if (compute()) throw new OrderNotFoundError();
          },
        });
      `,
    },
    {
      name: 'Fastify: a typed request',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { FastifyReply, FastifyRequest } from 'fastify';

        export function run(_request: FastifyRequest, _reply: FastifyReply) {
          if (compute()) throw new OrderNotFoundError();
        }
      `,
    },
    {
      name: 'Koa: a middleware',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import Koa from 'koa';

        new Koa().use(() => {
          if (compute()) throw new OrderNotFoundError();
        });
      `,
    },
    {
      name: 'Koa: a context',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { Context } from 'koa';

        export function run(_context: Context) {
          if (compute()) throw new OrderNotFoundError();
        }
      `,
    },
    {
      name: 'Koa: a route',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import Router from '@koa/router';

        new Router().get('/', () => {
          if (compute()) throw new OrderNotFoundError();
        });
      `,
    },
    {
      name: 'Hono: a middleware',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import { createMiddleware } from 'hono/factory';

        export const run = createMiddleware(async () => {
          if (compute()) throw new OrderNotFoundError();
        });
      `,
    },
    {
      name: 'NestJS: a guard',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { CanActivate } from '@nestjs/common';

        export class Guard implements CanActivate {
          canActivate() {
            if (compute()) throw new OrderNotFoundError();
            return true;
          }
        }
      `,
    },
    {
      name: 'NestJS: a controller',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import { Controller } from '@nestjs/common';

        @Controller()
        export class Orders {
          list() {
            if (compute()) throw new OrderNotFoundError();
          }
        }
      `,
    },
    {
      name: 'tRPC: a mutation and a middleware',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import { initTRPC } from '@trpc/server';

        export const run = initTRPC
          .create()
          .procedure.use(({ next }) => {
            if (compute()) throw new OrderNotFoundError();
            return next();
          })
          .mutation(() => {
            if (compute()) throw new OrderNotFoundError();
          });
      `,
    },
    {
      name: 'h3: an event handler',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import { defineEventHandler } from 'h3';

        export default defineEventHandler(() => {
          if (compute()) throw new OrderNotFoundError();
        });
      `,
    },
    {
      name: 'GraphQL: a resolver',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { GraphQLResolveInfo } from 'graphql';

        export function run(_a: 1, _b: 2, _c: 3, _info: GraphQLResolveInfo) {
          if (compute()) throw new OrderNotFoundError();
        }
      `,
    },
    {
      name: 'AWS Lambda: a handler',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { APIGatewayProxyEvent } from 'aws-lambda';

        export function run(_event: APIGatewayProxyEvent) {
          if (compute()) throw new OrderNotFoundError();
        }
      `,
    },
    {
      name: 'commander: an action',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import { Command } from 'commander';

        export const run = () =>
          new Command().action(() => {
            if (compute()) throw new OrderNotFoundError();
          });
      `,
    },
    {
      name: 'Node: a server',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import { createServer } from 'node:http';

        export const run = () =>
          createServer(() => {
            if (compute()) throw new OrderNotFoundError();
          });
      `,
    },
    {
      name: 'Next: a request',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { NextRequest } from 'next/server';

        export function run(_request: NextRequest) {
          if (compute()) throw new OrderNotFoundError();
          return new Response();
        }
      `,
    },
    {
      name: 'Next: an API route',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { NextApiResponse } from 'next';

        export default function run(_request: 1, _response: NextApiResponse) {
          if (compute()) throw new OrderNotFoundError();
        }
      `,
    },
    {
      name: 'Next: a route file',
      filename: 'app/orders/route.ts',
      code: dedent`
        class RowNotFound extends Error {}
        export function DELETE() {
          throw new RowNotFound();
        }
      `,
    },
    {
      name: 'React Router: typed arguments',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { LoaderFunctionArgs } from 'react-router';

        export function run(_args: LoaderFunctionArgs) {
          if (compute()) throw new OrderNotFoundError();
        }
      `,
    },
    {
      name: 'React Router: a loader by name',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';

        export function loader() {
          if (compute()) throw new OrderNotFoundError();
        }
      `,
    },
    {
      name: 'SvelteKit: an event',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { RequestEvent } from '@sveltejs/kit';

        export function run(_event: RequestEvent) {
          if (compute()) throw new OrderNotFoundError();
        }
      `,
    },
    {
      name: 'SvelteKit: actions',
      filename: 'routes/+page.server.ts',
      code: dedent`
        class RowNotFound extends Error {}
        export const actions = {
          save() {
            throw new RowNotFound();
          },
        };
      `,
    },
  ],
  invalid: [
    {
      name: 'Express: a helper that only reads the request',
      code: dedent`
        import { OrderNotFoundError } from './app.js';
        import type { Request } from 'express';

        export function run(request: Request) {
          if (request.ip) throw new OrderNotFoundError();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 5,
          column: 19,
          endColumn: 47,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { OrderNotFoundError } from './app.js';
                import type { Request } from 'express';

                export function tryRun(request: Request) {
                  if (request.ip) return { ok: false as const, error: new OrderNotFoundError() };
                  return { ok: true as const, value: undefined };
                }

                export function run(request: Request) {
                  const result = tryRun(request);
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'NestJS: a namesake of the decorator',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';

        const Controller = () => (_target: object) => {};
        @Controller()
        export class Orders {
          list() {
            if (compute()) throw new OrderNotFoundError();
          }
        }
      `,
      errors: [{ messageId: 'expected', line: 7, column: 20, endColumn: 48 }],
    },
    {
      name: 'Next: a helper in a route file',
      filename: 'app/rows/route.ts',
      code: dedent`
        class RowNotFound extends Error {}
        export function helper() {
          throw new RowNotFound();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 3,
          column: 3,
          endColumn: 24,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                export type Result<T, E> = { ok: true; value: T } | { ok: false; error: E };

                class RowNotFound extends Error {}
                export function tryHelper(): Result<void, RowNotFound> {
                  return { ok: false, error: new RowNotFound() };
                }

                export function helper() {
                  const result = tryHelper();
                  if (!result.ok) throw result.error;
                }
              `,
            },
            {
              messageId: 'tagAsBug',
              output: dedent`
                /** @errorKind bug */
                class RowNotFound extends Error {}
                export function helper() {
                  throw new RowNotFound();
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: "a route on the project's own object",
      code: dedent`
        import { OrderNotFoundError } from './app.js';

        const app = { get(_path: string, _f: () => void) {} };
        app.get('/', () => {
          throw new OrderNotFoundError();
        });
      `,
      errors: [{ messageId: 'expected', line: 5, column: 3, endColumn: 31 }],
    },
  ],
});

ruleTester.run('no-catch-all: user interfaces', noCatchAll, {
  valid: [
    {
      name: 'React: an effect',
      code: dedent`
        import { compute, log } from './app.js';
        import { useEffect } from 'react';

        export function useOrders() {
          useEffect(() => {
            const load = () => {
              try {
                compute();
              } catch (e) {
                log.error(e);
              }
            };
            load();
          });
        }
      `,
    },
    {
      name: 'React: a memoised event callback',
      filename: 'button.tsx',
      code: dedent`
        import { useCallback } from 'react';
        import { compute, log } from './app.js';

        export function Button() {
          const save = useCallback(() => {
            try {
              compute();
            } catch (e) {
              log.error(e);
            }
          }, []);
          return <button onClick={save} />;
        }
      `,
    },
    {
      name: 'Vue: a watcher',
      code: dedent`
        import { compute, log } from './app.js';
        import { watchEffect } from 'vue';

        export const run = () =>
          watchEffect(() => {
            try {
              compute();
            } catch (e) {
              log.error(e);
            }
          });
      `,
    },
  ],
  invalid: [
    {
      name: 'React: a memo, which is no boundary',
      code: dedent`
        import { compute, log } from './app.js';
        import { useMemo } from 'react';

        export const useTotal = () =>
          useMemo(() => {
            try {
              compute();
            } catch (e) {
              log.error(e);
            }
          }, []);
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
                import { compute, log } from './app.js';
                import { useMemo } from 'react';

                export const useTotal = () =>
                  useMemo(() => {
                    try {
                      compute();
                    } catch (e) {
                      log.error(e);
                      throw e;
                    }
                  }, []);
              `,
            },
            {
              messageId: 'markBoundary',
              output: dedent`
                import { compute, log } from './app.js';
                import { useMemo } from 'react';

                export const useTotal = () =>
                  useMemo(() => {
                    // @errorBoundary
                    try {
                      compute();
                    } catch (e) {
                      log.error(e);
                    }
                  }, []);
              `,
            },
          ],
        },
      ],
    },
  ],
});
