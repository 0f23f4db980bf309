import noThrowExpected from '../../src/rules/no-throw-expected.js';
import noUnclassifiedThrow from '../../src/rules/no-unclassified-throw.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';
import { FRAMEWORKS } from './project.js';

const ruleTester = createRuleTester(FRAMEWORKS);

ruleTester.run('no-throw-expected: errors of frameworks and drivers', noThrowExpected, {
  valid: [
    {
      name: 'NestJS: a 5xx status',
      code: dedent`
        import { compute } from './app.js';
        import { HttpException } from '@nestjs/common';

        export function run() {
          if (compute()) throw new HttpException('no', 503);
        }
      `,
    },
    {
      name: 'tRPC: a server code',
      code: dedent`
        import { compute } from './app.js';
        import { TRPCError } from '@trpc/server';

        export function run() {
          if (compute()) throw new TRPCError({ code: 'INTERNAL_SERVER_ERROR' });
        }
      `,
    },
    {
      name: 'Hono: no status',
      code: dedent`
        import { compute } from './app.js';
        import { HTTPException } from 'hono/http-exception';

        export function run() {
          if (compute()) throw new HTTPException();
        }
      `,
    },
    {
      name: 'h3: a 5xx',
      code: dedent`
        import { compute } from './app.js';
        import { createError } from 'h3';

        export function run() {
          if (compute()) throw createError({ statusCode: 500 });
        }
      `,
    },
    {
      name: 'GraphQL: no code',
      code: dedent`
        import { compute } from './app.js';
        import { GraphQLError } from 'graphql';

        export function run() {
          if (compute()) throw new GraphQLError('no');
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'NestJS: a 4xx class',
      code: dedent`
        import { compute } from './app.js';
        import { ConflictException } from '@nestjs/common';

        export function run() {
          if (compute()) throw new ConflictException();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          data: {
            name: 'ConflictException',
            classification: 'an expected outcome (by its status, 409)',
            correction: 'throw it at a boundary',
          },
          line: 5,
          column: 18,
          endColumn: 45,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';
                import { ConflictException } from '@nestjs/common';

                export function tryRun() {
                  if (compute()) return { ok: false as const, error: new ConflictException() };
                  return { ok: true as const, value: undefined };
                }

                export function run() {
                  const result = tryRun();
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'NestJS: a status in a subclass',
      code: dedent`
        import { compute } from './app.js';
        import { HttpException, HttpStatus } from '@nestjs/common';

        class Nope extends HttpException {
          constructor() {
            super('no', HttpStatus.FORBIDDEN);
          }
        }
        export function run() {
          if (compute()) throw new Nope();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 10,
          column: 18,
          endColumn: 32,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';
                import { HttpException, HttpStatus } from '@nestjs/common';

                class Nope extends HttpException {
                  constructor() {
                    super('no', HttpStatus.FORBIDDEN);
                  }
                }
                export function tryRun() {
                  if (compute()) return { ok: false as const, error: new Nope() };
                  return { ok: true as const, value: undefined };
                }

                export function run() {
                  const result = tryRun();
                  if (!result.ok) throw result.error;
                }
              `,
            },
            {
              messageId: 'tagAsBug',
              output: dedent`
                import { compute } from './app.js';
                import { HttpException, HttpStatus } from '@nestjs/common';

                /** @errorKind bug */
                class Nope extends HttpException {
                  constructor() {
                    super('no', HttpStatus.FORBIDDEN);
                  }
                }
                export function run() {
                  if (compute()) throw new Nope();
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'tRPC: a client code',
      code: dedent`
        import { compute } from './app.js';
        import { TRPCError } from '@trpc/server';

        export function run() {
          if (compute()) throw new TRPCError({ code: 'BAD_REQUEST' });
        }
      `,
      errors: [
        {
          messageId: 'expected',
          data: {
            name: 'TRPCError',
            classification: 'an expected validation failure (by its code, BAD_REQUEST)',
            correction: 'throw it at a boundary',
          },
          line: 5,
          column: 18,
          endColumn: 37,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';
                import { TRPCError } from '@trpc/server';

                export function tryRun() {
                  if (compute()) return { ok: false as const, error: new TRPCError({ code: 'BAD_REQUEST' }) };
                  return { ok: true as const, value: undefined };
                }

                export function run() {
                  const result = tryRun();
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'Hono: a 4xx status',
      code: dedent`
        import { compute } from './app.js';
        import { HTTPException } from 'hono/http-exception';

        export function run() {
          if (compute()) throw new HTTPException(401);
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 5,
          column: 18,
          endColumn: 41,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';
                import { HTTPException } from 'hono/http-exception';

                export function tryRun() {
                  if (compute()) return { ok: false as const, error: new HTTPException(401) };
                  return { ok: true as const, value: undefined };
                }

                export function run() {
                  const result = tryRun();
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'h3: a factory',
      code: dedent`
        import { compute } from './app.js';
        import { createError } from 'h3';

        export function run() {
          if (compute()) throw createError({ statusCode: 404 });
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 5,
          column: 18,
          endColumn: 35,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';
                import { createError } from 'h3';

                export function tryRun() {
                  if (compute()) return { ok: false as const, error: createError({ statusCode: 404 }) };
                  return { ok: true as const, value: undefined };
                }

                export function run() {
                  const result = tryRun();
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'http-errors: by status',
      code: dedent`
        import { compute } from './app.js';
        import createError from 'http-errors';

        export function run() {
          if (compute()) throw createError(404);
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 5,
          column: 18,
          endColumn: 35,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';
                import createError from 'http-errors';

                export function tryRun() {
                  if (compute()) return { ok: false as const, error: createError(404) };
                  return { ok: true as const, value: undefined };
                }

                export function run() {
                  const result = tryRun();
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'http-errors: by name',
      code: dedent`
        import { compute } from './app.js';
        import createError from 'http-errors';

        export function run() {
          if (compute()) throw new createError.Forbidden();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 5,
          column: 18,
          endColumn: 49,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';
                import createError from 'http-errors';

                export function tryRun() {
                  if (compute()) return { ok: false as const, error: new createError.Forbidden() };
                  return { ok: true as const, value: undefined };
                }

                export function run() {
                  const result = tryRun();
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'Boom: a factory',
      code: dedent`
        import { compute } from './app.js';
        import * as Boom from '@hapi/boom';

        export function run() {
          if (compute()) throw Boom.notFound();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 5,
          column: 18,
          endColumn: 37,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';
                import * as Boom from '@hapi/boom';

                export function tryRun() {
                  if (compute()) return { ok: false as const, error: Boom.notFound() };
                  return { ok: true as const, value: undefined };
                }

                export function run() {
                  const result = tryRun();
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'Fastify: sensible',
      code: dedent`
        import { compute } from './app.js';
        import '@fastify/sensible';
        import Fastify from 'fastify';

        export function run() {
          if (compute()) throw Fastify().httpErrors.notFound();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 6,
          column: 18,
          endColumn: 53,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';
                import '@fastify/sensible';
                import Fastify from 'fastify';

                export function tryRun() {
                  if (compute()) return { ok: false as const, error: Fastify().httpErrors.notFound() };
                  return { ok: true as const, value: undefined };
                }

                export function run() {
                  const result = tryRun();
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'GraphQL: a client code',
      code: dedent`
        import { compute } from './app.js';
        import { GraphQLError } from 'graphql';

        export function run() {
          if (compute()) throw new GraphQLError('no', { extensions: { code: 'BAD_USER_INPUT' } });
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 5,
          column: 18,
          endColumn: 40,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';
                import { GraphQLError } from 'graphql';

                export function tryRun() {
                  if (compute()) return { ok: false as const, error: new GraphQLError('no', { extensions: { code: 'BAD_USER_INPUT' } }) };
                  return { ok: true as const, value: undefined };
                }

                export function run() {
                  const result = tryRun();
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'Kysely: no result',
      code: dedent`
        import { compute } from './app.js';
        import { NoResultError } from 'kysely';

        export function run() {
          if (compute()) throw new NoResultError(null as never);
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 5,
          column: 18,
          endColumn: 41,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';
                import { NoResultError } from 'kysely';

                export function tryRun() {
                  if (compute()) return { ok: false as const, error: new NoResultError(null as never) };
                  return { ok: true as const, value: undefined };
                }

                export function run() {
                  const result = tryRun();
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'Sequelize: a duplicate',
      code: dedent`
        import { compute } from './app.js';
        import { UniqueConstraintError } from 'sequelize';

        export function run() {
          if (compute()) throw new UniqueConstraintError({});
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 5,
          column: 18,
          endColumn: 49,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';
                import { UniqueConstraintError } from 'sequelize';

                export function tryRun() {
                  if (compute()) return { ok: false as const, error: new UniqueConstraintError({}) };
                  return { ok: true as const, value: undefined };
                }

                export function run() {
                  const result = tryRun();
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'TypeORM: no entity',
      code: dedent`
        import { compute } from './app.js';
        import { EntityNotFoundError } from 'typeorm';

        export function run() {
          if (compute()) throw new EntityNotFoundError('a', 1);
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 5,
          column: 18,
          endColumn: 47,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';
                import { EntityNotFoundError } from 'typeorm';

                export function tryRun() {
                  if (compute()) return { ok: false as const, error: new EntityNotFoundError('a', 1) };
                  return { ok: true as const, value: undefined };
                }

                export function run() {
                  const result = tryRun();
                  if (!result.ok) throw result.error;
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});

const testerErrorsThatAre = createRuleTester({ ...FRAMEWORKS, policy: { infer: false } });

testerErrorsThatAre.run('no-unclassified-throw: errors that are known and not expected', noUnclassifiedThrow, {
  valid: [
    {
      name: 'pg',
      code: dedent`
        import { compute } from './app.js';
        import { DatabaseError } from 'pg';

        export function run() {
          if (compute()) throw new DatabaseError('no', 1, 'error');
        }
      `,
    },
    {
      name: 'Prisma',
      code: dedent`
        import { compute } from './app.js';
        import { PrismaClientKnownRequestError } from '@prisma/client/runtime/library';

        export function run() {
          if (compute()) throw new PrismaClientKnownRequestError('no', null as never);
        }
      `,
    },
    {
      name: 'Drizzle',
      code: dedent`
        import { compute } from './app.js';
        import { TransactionRollbackError } from 'drizzle-orm';

        export function run() {
          if (compute()) throw new TransactionRollbackError();
        }
      `,
    },
    {
      name: 'Knex',
      code: dedent`
        import { compute } from './app.js';
        import { KnexTimeoutError } from 'knex';

        export function run() {
          if (compute()) throw new KnexTimeoutError();
        }
      `,
    },
    {
      name: 'MongoDB',
      code: dedent`
        import { compute } from './app.js';
        import { MongoNetworkError } from 'mongodb';

        export function run() {
          if (compute()) throw new MongoNetworkError('no');
        }
      `,
    },
    {
      name: 'Postgres.js',
      code: dedent`
        import { compute } from './app.js';
        import postgres from 'postgres';

        export function run() {
          if (compute()) throw new postgres.PostgresError('no');
        }
      `,
    },
    {
      name: 'axios',
      code: dedent`
        import { compute } from './app.js';
        import { AxiosError } from 'axios';

        export function run() {
          if (compute()) throw new AxiosError();
        }
      `,
    },
    {
      name: 'p-retry',
      code: dedent`
        import { compute } from './app.js';
        import { AbortError } from 'p-retry';

        export function run() {
          if (compute()) throw new AbortError('stop');
        }
      `,
    },
    {
      name: 'TanStack Query',
      code: dedent`
        import { compute } from './app.js';
        import { CancelledError } from '@tanstack/query-core';

        export function run() {
          if (compute()) throw new CancelledError();
        }
      `,
    },
    {
      name: 'Node',
      code: dedent`
        import { compute } from './app.js';
        import { AssertionError } from 'node:assert';

        export function run() {
          if (compute()) throw new AssertionError({});
        }
      `,
    },
    {
      name: 'React Router',
      code: dedent`
        import { compute } from './app.js';
        import { data } from 'react-router';

        export function run() {
          if (compute()) throw data(null, 404);
        }
      `,
    },
    {
      name: 'TanStack Router',
      code: dedent`
        import { compute } from './app.js';
        import { notFound } from '@tanstack/router-core';

        export function run() {
          if (compute()) throw notFound();
        }
      `,
    },
  ],
  invalid: [
    {
      name: "a namesake of a driver's class",
      code: dedent`
        import { compute } from './app.js';

        class DatabaseError extends Error {}
        export function run() {
          if (compute()) throw new DatabaseError();
        }
      `,
      errors: [
        {
          messageId: 'unclassified',
          line: 5,
          column: 18,
          endColumn: 41,
          suggestions: [
            {
              messageId: 'tag',
              output: dedent`
                import { compute } from './app.js';

                /** @errorKind validation */
                class DatabaseError extends Error {}
                export function run() {
                  if (compute()) throw new DatabaseError();
                }
              `,
            },
            {
              messageId: 'tag',
              output: dedent`
                import { compute } from './app.js';

                /** @errorKind outcome */
                class DatabaseError extends Error {}
                export function run() {
                  if (compute()) throw new DatabaseError();
                }
              `,
            },
            {
              messageId: 'tag',
              output: dedent`
                import { compute } from './app.js';

                /** @errorKind infrastructure */
                class DatabaseError extends Error {}
                export function run() {
                  if (compute()) throw new DatabaseError();
                }
              `,
            },
            {
              messageId: 'tag',
              output: dedent`
                import { compute } from './app.js';

                /** @errorKind bug */
                class DatabaseError extends Error {}
                export function run() {
                  if (compute()) throw new DatabaseError();
                }
              `,
            },
            {
              messageId: 'tag',
              output: dedent`
                import { compute } from './app.js';

                /** @errorKind signal */
                class DatabaseError extends Error {}
                export function run() {
                  if (compute()) throw new DatabaseError();
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});
