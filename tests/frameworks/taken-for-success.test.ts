import { checkReports } from '../support/marked-reports.js';
import { PRISMA_CLIENT } from './prisma-client.js';
import { FRAMEWORKS } from './project.js';

checkReports(
  'a Result that a framework takes for a success',
  {
    ...FRAMEWORKS,
    header: `
      import { err, ok, type Result } from 'neverthrow';
      import { find, log, order, place, placeLater, ship, use, type Order, type Refusal } from './app.js';
    `,
  },
  {
    Express: `
      import express from 'express';
      const app = express();
      app.get('/', (_request, response) => response.json({ count: find('a') })); // <- sent
      app.get('/', (_request, response) => response.status(201).send(find('a'))); // <- sent
      app.get('/', (_request, response) => find('a').map((found) => response.json(found)).mapErr(() => response.sendStatus(404)));
    `,
    'Express, with a replacer for Results': `
      import express from 'express';
      import { Ok } from 'neverthrow';
      const app = express();
      app.set('json replacer', (_key: string, value: unknown) => (value instanceof Ok ? value.value : value));
      app.get('/', (_request, response) => response.json(find('a')));
    `,
    Koa: `
      import Koa from 'koa';
      new Koa().use((context) => {
        context.body = find('a'); // <- sent
      });
    `,
    Fastify: `
      import Fastify from 'fastify';
      const app = Fastify();
      const named = async () => find('a');
      app.get('/', async () => find('a')); // <- answered
      app.post('/', { bodyLimit: 9 }, named); // <- answered
      app.route({ method: 'GET', url: '/', handler: () => ship(order) }); // <- answered
      app.get('/', async () => ({ found: find('a') })); // <- answered
      app.get('/', async (_request, reply) => reply.send(find('a'))); // <- sent
      app.get('/', async () => {
        const found = find('a');
        if (found.isErr()) return err(found.error); // <- answered
        return found.value;
      });
      app.get('/', async () => {
        const found = find('a');
        if (found.isErr()) return found; // <- answered
        return found.value;
      });
      app.get('/', async (_request, reply) => {
        const found = find('a');
        if (found.isErr()) reply.code(404);
        return found;
      });
    `,
    'Fastify, with a hook for Results': `
      import Fastify from 'fastify';
      import { Err } from 'neverthrow';
      const app = Fastify();
      app.addHook('preSerialization', async (_request, reply, payload) => {
        if (payload instanceof Err) reply.code(400);
        return payload;
      });
      app.get('/', async () => find('a'));
    `,
    tRPC: `
      import { initTRPC, TRPCError } from '@trpc/server';
      const t = initTRPC.create();
      declare function reserve(): { ok: true; value: number } | { ok: false; error: 'full' };
      const logged = t.procedure.use(async ({ next }) => {
        const outcome = await next();
        if (!outcome.ok) log.error(outcome.error);
        return outcome;
      });
      export const router = t.router({
        found: logged.query(() => find('a')), // <- answered
        placed: logged.mutation(async () => await placeLater(order)), // <- answered
        plain: logged.mutation(() => reserve()),
        folded: logged.query(() => find('a').match((found) => found, () => null)),
      });
    `,
    'tRPC, with a middleware for Results': `
      import { initTRPC, TRPCError } from '@trpc/server';
      import { Err } from 'neverthrow';
      const unwrapping = initTRPC.create().procedure.use(async ({ next }) => {
        const outcome = await next();
        if (outcome.ok && outcome.data instanceof Err) throw new TRPCError({ code: 'BAD_REQUEST' });
        return outcome;
      });
      export const found = unwrapping.query(() => find('a'));
    `,
    NestJS: `
      import { Controller, Get, Post, Res } from '@nestjs/common';
      import type { Response } from 'express';
      @Controller()
      export class Orders {
        @Get() one() {
          return this.load(); // <- answered
        }
        @Post() async byHand(@Res() response: Response) {
          return ship(order).map(() => response.end());
        }
        private load() {
          return find('a');
        }
      }
    `,
    'NestJS, with an interceptor for Results': `
      import { BadRequestException, Controller, Get, type CallHandler, type NestInterceptor } from '@nestjs/common';
      import { map } from 'rxjs';
      function open(value: Result<unknown, unknown>) {
        if (value.isErr()) throw new BadRequestException();
        return value.value;
      }
      export class Opening implements NestInterceptor {
        intercept(_context: unknown, next: CallHandler) {
          return next.handle().pipe(map(open));
        }
      }
      @Controller()
      export class Orders {
        @Get() one() {
          return find('a');
        }
      }
    `,
    'Hono, h3 and hapi': `
      import Hapi from '@hapi/hapi';
      import { defineEventHandler } from 'h3';
      import { Hono } from 'hono';
      new Hono().get('/', (c) => c.json({ found: find('a') })); // <- sent
      export default defineEventHandler(() => find('a')); // <- answered
      Hapi.server().route({ method: 'GET', path: '/', handler: () => find('a') }); // <- answered
    `,
    'React Router, whose components get the type of what is sent': `
      import { data } from 'react-router';
      declare function reserve(): { ok: true; value: number } | { ok: false; error: 'full' };
      export const action = () => data(reserve());
      export const loader = () => data(find('a')); // <- sent
    `,
    "a client's answer that is sent on": `
      import type { SupabaseClient } from '@supabase/supabase-js';
      export const GET = async (client: SupabaseClient) => Response.json(await client.from('plots').select()); // <- sent
    `,
    'Bull, and the processors of NestJS': `
      import { Process } from '@nestjs/bull';
      import { WorkerHost } from '@nestjs/bullmq';
      import type { Queue } from 'bull';
      export const start = (queue: Queue) => queue.process(() => placeLater(order)); // <- completed
      export class OnBull {
        @Process() run() {
          return placeLater(order); // <- completed
        }
      }
      export class OnBullMQ extends WorkerHost {
        process() {
          return placeLater(order); // <- completed
        }
      }
    `,
    BullMQ: `
      import { Worker } from 'bullmq';
      declare const options: { connection: { host: string } };
      const job = () => placeLater(order);
      export const inPlace = new Worker('orders', async () => placeLater(order), options); // <- completed
      export const named = new Worker('orders', job, options); // <- completed
      export const summed = new Worker('orders', async () => ({ placed: await placeLater(order) }), options);
      export const givenUp = new Worker('orders', async () => {
        const placed = await placeLater(order);
        if (placed.isErr()) log.error(placed.error);
        return placed;
      }, options);
    `,
    'a function that makes an HTTP answer of a Result': `
      import { ConflictException, NotFoundException } from '@nestjs/common';
      import type { Response } from 'express';
      import { HTTPException } from 'hono/http-exception';
      export function valueOrStatus<T>(result: Result<T, Refusal>): T {
        if (result.isOk()) return result.value;
        if (result.error.kind === 'sold-out') throw new ConflictException();
        throw new NotFoundException();
      }
      export const folded = <T>(result: Result<T, Refusal>) =>
        result.match((value) => value, () => { throw new HTTPException(404); });
      function refuse(refusal: Refusal): never {
        throw new HTTPException(409, { message: refusal.kind });
      }
      export function total(): number {
        const found = find('a');
        return found.isErr() ? refuse(found.error) : found.value.total;
      }
      function respond<T>(response: Response, result: Result<T, Refusal>) {
        return result.isOk() ? response.json(result.value) : response.status(409).json(result.error);
      }
      function replyOf<T>(result: Result<T, Refusal>) {
        return result.isOk() ? { status: 200, data: result.value } : { status: 409, error: result.error };
      }
      export function route(_request: unknown, response: Response) {
        respond(response, find('a'));
        const reply = replyOf(find('a'));
        response.status(reply.status).json(reply);
      }
      export function service(): Order {
        const found = find('a');
        if (found.isErr()) throw new NotFoundException(); // <- expected
        return found.value;
      }
    `,
  },
);

checkReports(
  'a failure that is returned from a transaction',
  {
    files: PRISMA_CLIENT,
    ...FRAMEWORKS,
    header: `
      import type { Kysely, Transaction } from 'kysely';
      import { err, ok, type Result } from 'neverthrow';
      import { find, order, place, placeLater } from './app.js';
      type Tables = { seats: { id: number; left?: number } };
      declare const db: Kysely<Tables>;
      declare const isFull: boolean;
      const addSeat = (to: Transaction<Tables>) => to.insertInto('seats').values({ id: 1 }).execute();
    `,
  },
  {
    'after a write, in place or further down': `
      export const built = () => db.transaction().execute(async (trx) => {
        await addSeat(trx);
        if (isFull) return err('full'); // <- committed
        return ok(1);
      });
      export const passedOn = () => db.transaction().execute(async (trx) => {
        await trx.deleteFrom('seats').execute();
        return placeLater(order); // <- committed
      });
      export const checked = () => db.transaction().execute(async (trx) => {
        await Promise.all([1, 2].map(() => addSeat(trx)));
        const placed = place(order);
        if (placed.isErr()) return placed; // <- committed
        return ok(1);
      });
      export const overdrawn = () => db.transaction().execute(async (trx) => {
        const row = await trx.updateTable('seats').set({ left: -1 }).returningAll().executeTakeFirstOrThrow();
        if (Number(row.left) < 0) return err('full'); // <- committed
        return ok(1);
      });
      export const secondMissed = () => db.transaction().execute(async (trx) => {
        await addSeat(trx);
        const { numUpdatedRows } = await trx.updateTable('seats').set({ id: 2 }).executeTakeFirst();
        if (numUpdatedRows === 0n) return err('gone'); // <- committed
        return ok(1);
      });
    `,
    'with nothing to undo': `
      export const before = () => db.transaction().execute(async (trx) => {
        await trx.selectFrom('seats').selectAll().forUpdate().execute();
        if (isFull) return err('full');
        await addSeat(trx);
        return ok(1);
      });
      export const noRow = () => db.transaction().execute(async (trx) => {
        const updated = await trx.updateTable('seats').set({ id: 2 }).executeTakeFirst();
        return updated.numUpdatedRows === 0n ? err('gone') : ok(1);
      });
      export const counted = () => db.transaction().execute(async (trx) => {
        if (isFull) {
          await addSeat(trx);
          return err('full');
        }
        return ok(1);
      });
      export const onSuccess = () => db.transaction().execute(async (trx) => {
        const placed = place(order);
        if (placed.isOk()) await addSeat(trx);
        return placed;
      });
      async function addOrFail(trx: Transaction<Tables>) {
        try {
          return ok(await trx.insertInto('seats').values({ id: 2 }).execute());
        } catch (error) {
          return err(error);
        }
      }
      export const aborted = () => db.transaction().execute(async (trx) => {
        await addSeat(trx);
        return addOrFail(trx);
      });
      export const outside = () => db.transaction().execute(async (trx) => {
        await db.insertInto('seats').values({ id: 1 }).execute();
        return isFull ? err('full') : ok(1);
      });
    `,
    'Prisma, Knex and Drizzle': `
      import type { PrismaClient } from './generated/client.js';
      import type { NodePgDatabase } from 'drizzle-orm/node-postgres';
      import { sql } from 'drizzle-orm';
      import type { Knex } from 'knex';
      export const prisma = (client: PrismaClient) => client.$transaction(async (tx) => {
        await tx.$executeRaw\`delete from seats\`;
        return place(order); // <- committed
      });
      export const locked = (client: PrismaClient) => client.$transaction(async (tx) => {
        await tx.$executeRaw\`select 1 from seats for update\`;
        return place(order);
      });
      export const knex = (client: Knex) => client.transaction(async (trx) => {
        await trx('seats').update({ id: 2 });
        return place(order); // <- committed
      });
      export const rolledBack = (client: Knex) => client.transaction(async (trx) => {
        await trx('seats').update({ id: 2 });
        if (!isFull) return ok(1);
        await trx.rollback();
        return err('full');
      });
      export const drizzle = (client: NodePgDatabase) => client.transaction(async (tx) => {
        await tx.execute(sql\`update seats set id = 2\`);
        return place(order); // <- committed
      });
    `,
    "through the project's own helper": `
      const inTransaction = <T>(work: (trx: Transaction<Tables>) => Promise<T>) => db.transaction().execute(work);
      const inResultTransaction = <T, E>(work: (trx: Transaction<Tables>) => Promise<Result<T, E>>) =>
        db.transaction().execute(async (trx) => {
          const result = await work(trx);
          if (result.isErr()) throw result.error;
          return result;
        });
      export const commits = () => inTransaction(async (trx) => {
        await addSeat(trx);
        return place(order); // <- committed
      });
      export const rollsBack = () => inResultTransaction(async (trx) => {
        await addSeat(trx);
        return place(order);
      });
    `,
  },
);
