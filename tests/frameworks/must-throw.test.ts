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
