import rule from '../../src/rules/no-throw-expected.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';
import { FRAMEWORKS } from './project.js';

const ruleTester = createRuleTester(FRAMEWORKS);

ruleTester.run('no-throw-expected: callbacks that must throw', rule, {
  valid: [
    {
      name: 'Kysely',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { TransactionBuilder } from 'kysely';

        export const run = (builder: TransactionBuilder<object>) =>
          builder.execute(async () => {
            if (compute()) throw new OrderNotFoundError();
          });
      `,
    },
    {
      name: 'Drizzle',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { NodePgDatabase } from 'drizzle-orm/node-postgres';

        export const run = (db: NodePgDatabase) =>
          db.transaction(async () => {
            if (compute()) throw new OrderNotFoundError();
          });
      `,
    },
    {
      name: 'Knex',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { Knex } from 'knex';

        export const run = (db: Knex) =>
          db.transaction(async () => {
            if (compute()) throw new OrderNotFoundError();
          });
      `,
    },
    {
      name: 'TypeORM',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { DataSource } from 'typeorm';

        export const run = (db: DataSource) =>
          db.transaction(async () => {
            if (compute()) throw new OrderNotFoundError();
          });
      `,
    },
    {
      name: 'Sequelize',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { Sequelize } from 'sequelize';

        export const run = (db: Sequelize) =>
          db.transaction(async () => {
            if (compute()) throw new OrderNotFoundError();
          });
      `,
    },
    {
      name: "Prisma's generated client",
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';

        export const run = (db: { $transaction(f: () => Promise<void>): void }) =>
          db.$transaction(async () => {
            if (compute()) throw new OrderNotFoundError();
          });
      `,
    },
    {
      name: 'Postgres.js',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { Sql } from 'postgres';

        export const run = (sql: Sql) =>
          sql.begin(async () => {
            if (compute()) throw new OrderNotFoundError();
          });
      `,
    },
    {
      name: 'pg-promise',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import type { IDatabase } from 'pg-promise';

        export const run = (db: IDatabase<object>) =>
          db.txIf(async () => {
            if (compute()) throw new OrderNotFoundError();
          });
      `,
    },
    {
      name: 'TanStack Query',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import { MutationObserver, QueryClient } from '@tanstack/query-core';

        async function save() {
          if (compute()) throw new OrderNotFoundError();
        }
        export const run = () => new MutationObserver(new QueryClient(), { mutationFn: save });
      `,
    },
    {
      name: 'SWR',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import useSWR from 'swr';

        export const run = () =>
          useSWR('a', () => {
            if (compute()) throw new OrderNotFoundError();
          });
      `,
    },
    {
      name: 'Redux Toolkit',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import { createAsyncThunk } from '@reduxjs/toolkit';

        export const run = createAsyncThunk('a', () => {
          if (compute()) throw new OrderNotFoundError();
        });
      `,
    },
    {
      name: 'p-retry, under any name',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import again from 'p-retry';

        export const run = () =>
          again(() => {
            if (compute()) throw new OrderNotFoundError();
          });
      `,
    },
  ],
  invalid: [],
});

ruleTester.run('no-throw-expected: validators, queues and queries', rule, {
  valid: [
    {
      name: 'joi: a custom rule',
      code: dedent`
        import { InvalidCouponError } from './app.js';
        import Joi from 'joi';

        Joi.string().custom(() => {
          throw new InvalidCouponError();
        });
      `,
    },
    {
      name: 'BullMQ: a processor',
      code: dedent`
        import { OrderNotFoundError } from './app.js';
        import { Worker } from 'bullmq';

        new Worker('plots', async () => {
          throw new OrderNotFoundError();
        });
      `,
    },
    {
      name: 'Mongoose: a hook',
      code: dedent`
        import { InvalidCouponError } from './app.js';
        import { Schema } from 'mongoose';

        new Schema().pre('save', () => {
          throw new InvalidCouponError();
        });
      `,
    },
    {
      name: 'hapi: a route',
      code: dedent`
        import { OrderNotFoundError } from './app.js';
        import type { Server } from '@hapi/hapi';

        export function register(server: Server) {
          server.route({
            method: 'GET',
            path: '/',
            handler() {
              throw new OrderNotFoundError();
            },
          });
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'RTK Query: a `queryFn` has to return its failure',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import { createApi, fakeBaseQuery } from '@reduxjs/toolkit/query';

        createApi({
          baseQuery: fakeBaseQuery(),
          endpoints: (build) => ({
            plot: build.query<number, void>({
              queryFn() {
                if (compute()) throw new OrderNotFoundError();
                return { data: 1 };
              },
            }),
          }),
        });
      `,
      errors: [{ messageId: 'expected', line: 9, column: 24, endColumn: 52 }],
    },
    {
      name: 'Boom: `resourceGone`',
      code: dedent`
        import { compute } from './app.js';
        import { resourceGone } from '@hapi/boom';

        export function run() {
          if (compute()) throw resourceGone();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 5,
          column: 18,
          endColumn: 36,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';
                import { resourceGone } from '@hapi/boom';

                export function tryRun() {
                  if (compute()) return { ok: false as const, error: resourceGone() };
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
      name: 'Boom: `entityTooLarge`',
      code: dedent`
        import { compute } from './app.js';
        import { entityTooLarge } from '@hapi/boom';

        export function run() {
          if (compute()) throw entityTooLarge();
        }
      `,
      errors: [
        {
          messageId: 'expected',
          line: 5,
          column: 18,
          endColumn: 38,
          suggestions: [
            {
              messageId: 'split',
              output: dedent`
                import { compute } from './app.js';
                import { entityTooLarge } from '@hapi/boom';

                export function tryRun() {
                  if (compute()) return { ok: false as const, error: entityTooLarge() };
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
