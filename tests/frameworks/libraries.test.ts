import { describe } from 'vitest';
import { POOL_AND_LOGGER, reportTester } from './reports.js';

const expectReports = reportTester(POOL_AND_LOGGER);

describe('a client is a service', () => {
  expectReports({
    'ky, whose last link is `json`': [
      `
      import ky from 'ky';
      export async function run(url: string) { try { return await ky.post(url).json(); } catch { return null; } }
      `,
      'no-hidden-failure',
    ],
    "undici's `request`": [
      `
      import { request } from 'undici';
      export async function run(url: string) { try { return await request(url); } catch { return []; } }
      `,
      'no-hidden-failure',
    ],
    "Nest's `HttpService`": [
      `
      import type { HttpService } from '@nestjs/axios';
      import { firstValueFrom } from 'rxjs';
      export async function run(http: HttpService) { try { return await firstValueFrom(http.post('/notes')); } catch { return []; } }
      `,
      'no-hidden-failure',
    ],
    'a remote key set': [
      `
      import { createRemoteJWKSet, jwtVerify } from 'jose';
      export async function run(keys: ReturnType<typeof createRemoteJWKSet>) { try { return await jwtVerify('token', keys); } catch { return null; } }
      `,
      'no-hidden-failure',
    ],
    'but not a local key': [
      `
      import { jwtVerify } from 'jose';
      export async function run(key: Uint8Array) { try { return await jwtVerify('token', key); } catch { return null; } }
      `,
    ],
    "Stripe's `close`, which is a request": [
      `
      import type Stripe from 'stripe';
      export async function run(stripe: Stripe) { try { return await stripe.disputes.close('id'); } catch { return null; } }
      `,
      'no-hidden-failure',
    ],
    "but not the check of a webhook's signature": [
      `
      import type OpenAI from 'openai';
      export async function run(openai: OpenAI) { try { return await openai.webhooks.unwrap('', new Headers()); } catch { return null; } }
      `,
    ],
    'but not the request of an Azure Function': [
      `
      import type { HttpRequest } from '@azure/functions';
      export async function run(request: HttpRequest) { try { return await request.json(); } catch { return null; } }
      `,
    ],
  });
});

describe('`fetch` is known by its declaration', () => {
  expectReports({
    'under another name': [
      `
      import get from 'cross-fetch';
      export const run = async () => (await get('/notes')).json();
      `,
      'must-check-response',
    ],
    'as a parameter': [
      `export const run = async (get: typeof fetch) => (await get('/notes')).json();`,
      'must-check-response',
    ],
    "undici's `request`, destructured": [
      `
      import { request } from 'undici';
      export async function run() { const { body } = await request('/'); return body.json(); }
      `,
      'must-check-response',
    ],
    'but not where its status is read': [
      `
      import { request } from 'undici';
      export async function run() { const { body, statusCode } = await request('/'); return [statusCode, await body.json()]; }
      `,
    ],
    "Hono's typed client": [
      `
      import { Hono } from 'hono';
      import { hc } from 'hono/client';
      const app = new Hono().delete('/notes', (c) => c.body(null, 204));
      export async function run() { await hc<typeof app>('/').notes.$delete(); }
      `,
      'must-check-response',
    ],
    'but not ky, which rejects on a bad status': [
      `
      import ky from 'ky';
      export const run = async () => (await ky.get('/notes')).json();
      `,
    ],
  });
});

describe('an emitter ends the process', () => {
  expectReports({
    'a client that is connected in one chain': [
      `
      import { createClient as connect } from 'redis';
      export async function run() { const cache = await connect().connect(); await cache.get('a'); }
      `,
      '`cache` has no `error` listener',
    ],
    'but not with a listener in that chain': [
      `
      import { createClient } from 'redis';
      export async function run() { const cache = await createClient().on('error', show).connect(); await cache.get('a'); }
      `,
    ],
    'a stream that is only piped': [
      `
      import { createReadStream } from 'node:fs';
      export function run() { createReadStream('a').pipe(process.stdout); }
      `,
      '`createReadStream(...)` has no `error` listener',
    ],
    'but not one in a `pipeline`': [
      `
      import { createReadStream } from 'node:fs';
      import { pipeline } from 'node:stream/promises';
      export async function run() { const file = createReadStream('a'); await pipeline(file, process.stdout); }
      `,
    ],
    'a socket that ws accepts': [
      `
      import type { WebSocketServer } from 'ws';
      export function run(server: WebSocketServer) { server.on('connection', (socket) => { socket.on('message', show); }); }
      `,
      '`socket` has no',
    ],
    'but not with an `onerror`': [
      `
      import WebSocket from 'ws';
      export function run() { const socket = new WebSocket('/'); socket.onerror = show; }
      `,
    ],
    'an async listener that asks a service': [
      `pool.on('connect', async () => { await pool.query('set role app'); });`,
      'this listener rejects',
    ],
    "a client's call that is let go": [
      `export function run() { void pool.query('update rooms set seen = now()'); }`,
      'this promise rejects',
    ],
    "but not a throw in `listen`'s callback": [
      `
      import express from 'express';
      express().listen(80, (error) => { show(error); if (error) throw error; });
      `,
    ],
  });
});

describe('a hook refuses only by a throw', () => {
  expectReports({
    "Sequelize's": [
      `
      import type { Sequelize } from 'sequelize';
      class InvalidEmailError extends Error {}
      export function run(db: Sequelize) { db.addHook('beforeCreate', () => { throw new InvalidEmailError(); }); }
      `,
    ],
    "TypeORM's listener and subscriber, but not a method beside them": [
      `
      import { BeforeInsert, type EntitySubscriberInterface } from 'typeorm';
      class InvalidEmailError extends Error {}
      export class Account implements EntitySubscriberInterface {
        @BeforeInsert() check() { throw new InvalidEmailError(); }
        beforeUpdate() { throw new InvalidEmailError(); }
        rename() { throw new InvalidEmailError(); }
      }
      `,
      'no-throw-expected',
    ],
    "tRPC's middleware, through a variable": [
      `
      import { initTRPC, TRPCError } from '@trpc/server';
      const t = initTRPC.create();
      const middleware = t.middleware;
      export const limit = () => middleware(() => { throw new TRPCError({ code: 'TOO_MANY_REQUESTS' }); });
      `,
    ],
    'an action of next-safe-action': [
      `
      import { createSafeActionClient } from 'next-safe-action';
      class InviteNotFound extends Error {}
      export const accept = createSafeActionClient().action(async () => { throw new InviteNotFound(); });
      `,
    ],
    "tRPC's `createContext`": [
      `
      import { TRPCError, type AnyRouter } from '@trpc/server';
      import { createHTTPHandler } from '@trpc/server/adapters/standalone';
      function createContext() { if (Date.now() % 2) throw new TRPCError({ code: 'UNAUTHORIZED' }); return {}; }
      export const serve = (router: AnyRouter) => createHTTPHandler({ router, createContext });
      `,
    ],
    'but an error of http-errors is expected under any name': [
      `
      import createError, { NotFound } from 'http-errors';
      export function run(a: boolean) { if (a) throw new NotFound(); throw new createError[409](); }
      `,
      'no-throw-expected',
      'no-throw-expected',
    ],
  });
});

describe('a signal has to get out', () => {
  expectReports({
    "Temporal's `continueAsNew`, which is no cancellation": [
      `
      import { continueAsNew, isCancellation } from '@temporalio/workflow';
      export async function run() {
        try { await continueAsNew(); } catch (cause) { if (isCancellation(cause)) throw cause; throw new Error('Failed', { cause }); }
      }
      `,
      'no-caught-signal',
    ],
    'but a cancellation that is let through does': [
      `
      import { isCancellation, sleep } from '@temporalio/workflow';
      export async function run() {
        try { await sleep(1); } catch (cause) { if (isCancellation(cause)) throw cause; throw new Error('Failed', { cause }); }
      }
      `,
    ],
    'but a cancellation may be absorbed for a reason': [
      `
      import { sleep } from '@temporalio/workflow';
      export async function run() {
        try { await sleep(1); } catch {
          // The post is out, so it must not be sent again.
        }
      }
      `,
    ],
    "BullMQ's `DelayedError`": [
      `
      import { DelayedError } from 'bullmq';
      export async function run() {
        try { await pool.query('select id from jobs'); throw new DelayedError(); } catch (cause) { throw new Error('Failed', { cause }); }
      }
      `,
      'no-caught-signal',
    ],
    'a redirect, which `isRouteErrorResponse` does not know': [
      `
      import { isRouteErrorResponse, redirect } from 'react-router';
      export function guard() {
        try { throw redirect('/login'); } catch (error) { if (isRouteErrorResponse(error)) throw error; logger.error(error); }
      }
      `,
      'no-caught-signal',
    ],
  });
});
