import { test } from 'vitest';
import { dedent } from '../support/dedent.js';
import { expectReportToHold } from './run-host.js';

test.each([
  {
    name: 'Express sends it with 200',
    messageId: 'sent',
    prints: ['200'],
    code: dedent`
      import { once } from 'node:events';
      import type { AddressInfo } from 'node:net';
      import express from 'express';
      import { book } from './booking.js';

      export async function main() {
        const app = express().get('/', (_request, response) => response.json(book(1)));
        const server = app.listen(0, '127.0.0.1');
        await once(server, 'listening');
        const { status } = await fetch(\`http://127.0.0.1:\${(server.address() as AddressInfo).port}\`);
        server.close();
        console.log(status);
      }
    `,
  },
  {
    name: 'Koa sends it with 200',
    messageId: 'sent',
    prints: ['200'],
    code: dedent`
      import { once } from 'node:events';
      import type { AddressInfo } from 'node:net';
      import Koa from 'koa';
      import { book } from './booking.js';

      export async function main() {
        const app = new Koa().use((context) => {
          context.body = book(1);
        });
        const server = app.listen(0, '127.0.0.1');
        await once(server, 'listening');
        const { status } = await fetch(\`http://127.0.0.1:\${(server.address() as AddressInfo).port}\`);
        server.close();
        console.log(status);
      }
    `,
  },
  {
    name: 'Hono sends it with 200',
    messageId: 'sent',
    prints: ['200'],
    code: dedent`
      import { Hono } from 'hono';
      import { book } from './booking.js';

      export async function main() {
        const app = new Hono().get('/', (c) => c.json(book(1)));
        console.log((await app.request('/')).status);
      }
    `,
  },
  {
    name: 'Hono makes no response of it',
    messageId: 'noResponse',
    prints: ['false'],
    code: dedent`
      import { Hono } from 'hono';
      import { book } from './booking.js';

      export async function main() {
        const app = new Hono().get('/', () => book(1));
        console.log((await app.request('/')) instanceof Response);
      }
    `,
  },
  {
    name: 'Fastify answers with 200',
    messageId: 'answered',
    prints: ['200 {"error":"sold-out"}'],
    code: dedent`
      import Fastify from 'fastify';
      import { book } from './booking.js';

      export async function main() {
        const { statusCode, body } = await Fastify().get('/', async () => book(1)).inject('/');
        console.log(statusCode, body);
      }
    `,
  },
  {
    name: 'tRPC answers with 200',
    messageId: 'answered',
    prints: ['200'],
    code: dedent`
      import { initTRPC } from '@trpc/server';
      import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
      import { book } from './booking.js';

      export async function main() {
        const t = initTRPC.create();
        const router = t.router({ seat: t.procedure.query(() => book(1)) });
        const req = new Request('http://localhost/api/seat');
        console.log((await fetchRequestHandler({ endpoint: '/api', router, req })).status);
      }
    `,
  },
  {
    name: 'NestJS answers with 200',
    messageId: 'answered',
    prints: ['200'],
    code: dedent`
      import 'reflect-metadata';
      import { Controller, Get, Module } from '@nestjs/common';
      import { NestFactory } from '@nestjs/core';
      import { ExpressAdapter } from '@nestjs/platform-express';
      import { book } from './booking.js';

      export async function main() {
        @Controller()
        class Seats {
          @Get() take() {
            return book(1);
          }
        }
        @Module({ controllers: [Seats] })
        class App {}
        const app = await NestFactory.create(App, new ExpressAdapter(), { logger: false });
        await app.listen(0, '127.0.0.1');
        console.log((await fetch(await app.getUrl())).status);
        await app.close();
      }
    `,
  },
  {
    name: 'h3 answers with 200',
    messageId: 'answered',
    prints: ['200'],
    code: dedent`
      import { createApp, defineEventHandler, toWebHandler } from 'h3';
      import { book } from './booking.js';

      export async function main() {
        const app = createApp().use(defineEventHandler(() => book(1)));
        console.log((await toWebHandler(app)(new Request('http://localhost/'))).status);
      }
    `,
  },
  {
    name: 'hapi answers with 200',
    messageId: 'answered',
    prints: ['200'],
    code: dedent`
      import { server } from '@hapi/hapi';
      import { book } from './booking.js';

      export async function main() {
        const app = server();
        app.route({ method: 'GET', path: '/', handler: () => book(1) });
        console.log((await app.inject('/')).statusCode);
      }
    `,
  },
  {
    name: 'Drizzle commits the write',
    messageId: 'committed',
    prints: ['1'],
    code: dedent`
      import { PGlite } from '@electric-sql/pglite';
      import { sql } from 'drizzle-orm';
      import { drizzle } from 'drizzle-orm/pglite';
      import { book } from './booking.js';

      export async function main() {
        const database = new PGlite();
        await database.exec('create table seats (id int)');
        const booked = await drizzle(database).transaction(async (tx) => {
          await tx.execute(sql\`insert into seats values (1)\`);
          return book(1);
        });
        if (booked.isOk()) return;
        console.log((await database.query('table seats')).rows.length);
        await database.close();
      }
    `,
  },
  {
    name: 'Kysely commits the write',
    messageId: 'committed',
    prints: ['1'],
    code: dedent`
      import { PGlite } from '@electric-sql/pglite';
      import { Kysely, PostgresDialect } from 'kysely';
      import { book } from './booking.js';

      export async function main() {
        const database = new PGlite();
        await database.exec('create table seats (id int)');
        const client = { query: (text: string, values: unknown[]) => database.query(text, values), release() {} };
        const dialect = new PostgresDialect({ pool: { connect: async () => client } as never });
        const db = new Kysely<{ seats: { id: number } }>({ dialect });
        const booked = await db.transaction().execute(async (trx) => {
          await trx.insertInto('seats').values({ id: 1 }).execute();
          return book(1);
        });
        if (booked.isOk()) return;
        console.log((await database.query('table seats')).rows.length);
        await database.close();
      }
    `,
  },
  {
    name: 'pg-boss completes the job',
    messageId: 'completed',
    prints: ['completed'],
    code: dedent`
      import { setTimeout } from 'node:timers/promises';
      import { PGlite } from '@electric-sql/pglite';
      import PgBoss from 'pg-boss';
      import { book } from './booking.js';

      export async function main() {
        const database = new PGlite();
        const executeSql = async (text: string, values: unknown[]) =>
          values ? database.query(text, values) : { rows: (await database.exec(text)).flatMap(({ rows }) => rows) };
        const boss = await new PgBoss({ db: { executeSql }, supervise: false, schedule: false }).start();
        boss.on('error', console.log);
        await boss.createQueue('seats');
        const id = String(await boss.send('seats', {}));
        await boss.work('seats', async () => book(1));
        while (!(await boss.getJobById('seats', id))?.output) await setTimeout(20);
        console.log((await boss.getJobById('seats', id))?.state);
        await boss.stop({ graceful: false });
        await database.close();
      }
    `,
  },
])('a failure is reported, and $name', ({ code, ...expected }) => expectReportToHold(code, expected));

test.each([
  {
    name: 'a refetch resolves',
    messageId: 'resolved',
    prints: ['fresh'],
    code: dedent`
      import { QueryClient, QueryObserver } from '@tanstack/query-core';

      export async function main() {
        const queryFn = () => Promise.reject(new RangeError('down'));
        const stock = new QueryObserver(new QueryClient(), { queryKey: ['stock'], queryFn, retry: false });
        try {
          await stock.refetch();
          console.log('fresh');
        } catch {
          console.log('stale');
        }
      }
    `,
  },
  {
    name: "tRPC's `next` resolves",
    messageId: 'resolved',
    prints: ['done', 'RangeError'],
    code: dedent`
      import { initTRPC } from '@trpc/server';

      export async function main() {
        const t = initTRPC.create();
        const logged = t.procedure.use(async ({ next }) => {
          try {
            const outcome = await next();
            console.log('done');
            return outcome;
          } catch (error) {
            console.log('failed');
            throw error;
          }
        });
        const router = t.router({ seat: logged.query(() => Promise.reject(new RangeError('down'))) });
        const [outcome] = await Promise.allSettled([router.createCaller({}).seat()]);
        console.log(outcome.status === 'rejected' && outcome.reason.cause.name);
      }
    `,
  },
  {
    name: "Hono's `next` resolves",
    messageId: 'resolved',
    prints: ['done', '500'],
    code: dedent`
      import { Hono } from 'hono';

      export async function main() {
        const app = new Hono().onError((_error, c) => c.text('Internal error', 500));
        app.use(async (_c, next) => {
          try {
            await next();
            console.log('done');
          } catch (error) {
            console.log('failed', error);
          }
        });
        app.get('/', () => Promise.reject(new RangeError('down')));
        console.log((await app.request('/')).status);
      }
    `,
  },
])('a catch is reported as dead, and $name', ({ code, ...expected }) => expectReportToHold(code, expected));
