import { installFixturePackages } from '../support/fixture-packages.js';
import { ruleCases } from '../support/rule-cases.js';

const project = {
  packagesOf: installFixturePackages(import.meta.dirname),
  dependencies: ['next', 'react-router', '@sveltejs/kit'],
  compilerOptions: { types: ['node'], experimentalDecorators: true },
};

const THROW = 'if (compute()) throw new OrderNotFoundError();';
const OWN = `class RowNotFound extends Error {}\n`;
const CATCH_ALL = 'try { compute(); } catch (e) { log.error(e); }';
const inService = (header, thrown) => `${header}\nexport function run() { if (compute()) ${thrown}; }`;

ruleCases('no-throw-expected', 'errors of frameworks and drivers', {
  ...project,
  cases: {
    'NestJS: a 4xx class': {
      code: inService(`import { ConflictException } from '@nestjs/common';`, '«throw new ConflictException»()'),
      message: '(by its status, 409)',
    },
    'NestJS: a status in a subclass': inService(
      `import { HttpException, HttpStatus } from '@nestjs/common';\nclass Nope extends HttpException { constructor() { super('no', HttpStatus.FORBIDDEN); } }`,
      '«throw new Nope»()',
    ),
    'NestJS: a 5xx status': inService(
      `import { HttpException } from '@nestjs/common';`,
      `throw new HttpException('no', 503)`,
    ),
    'tRPC: a client code': {
      code: inService(`import { TRPCError } from '@trpc/server';`, `«throw new TRPCError»({ code: 'BAD_REQUEST' })`),
      message: 'validation failure (by its code, BAD_REQUEST)',
    },
    'tRPC: a server code': inService(
      `import { TRPCError } from '@trpc/server';`,
      `throw new TRPCError({ code: 'INTERNAL_SERVER_ERROR' })`,
    ),
    'Hono: a 4xx status': inService(
      `import { HTTPException } from 'hono/http-exception';`,
      '«throw new HTTPException»(401)',
    ),
    'Hono: no status': inService(`import { HTTPException } from 'hono/http-exception';`, 'throw new HTTPException()'),
    'h3: a factory': inService(`import { createError } from 'h3';`, '«throw createError»({ statusCode: 404 })'),
    'h3: a 5xx': inService(`import { createError } from 'h3';`, 'throw createError({ statusCode: 500 })'),
    'http-errors: by status': inService(`import createError from 'http-errors';`, '«throw createError»(404)'),
    'http-errors: by name': inService(`import createError from 'http-errors';`, '«throw new createError.Forbidden»()'),
    'Boom: a factory': inService(`import * as Boom from '@hapi/boom';`, '«throw Boom.notFound»()'),
    'Fastify: sensible': inService(
      `import '@fastify/sensible';\nimport Fastify from 'fastify';`,
      '«throw Fastify().httpErrors.notFound»()',
    ),
    'GraphQL: a client code': inService(
      `import { GraphQLError } from 'graphql';`,
      `«throw new GraphQLError»('no', { extensions: { code: 'BAD_USER_INPUT' } })`,
    ),
    'GraphQL: no code': inService(`import { GraphQLError } from 'graphql';`, `throw new GraphQLError('no')`),
    'Kysely: no result': inService(
      `import { NoResultError } from 'kysely';`,
      '«throw new NoResultError»(null as never)',
    ),
    'Sequelize: a duplicate': inService(
      `import { UniqueConstraintError } from 'sequelize';`,
      '«throw new UniqueConstraintError»({})',
    ),
    'TypeORM: no entity': inService(
      `import { EntityNotFoundError } from 'typeorm';`,
      `«throw new EntityNotFoundError»('a', 1)`,
    ),
  },
});

ruleCases('no-unclassified-throw', 'errors that are known and not expected', {
  ...project,
  policy: { preset: 'strict', infer: false },
  cases: {
    pg: inService(`import { DatabaseError } from 'pg';`, `throw new DatabaseError('no', 1, 'error')`),
    Prisma: inService(
      `import { PrismaClientKnownRequestError } from '@prisma/client/runtime/library';`,
      `throw new PrismaClientKnownRequestError('no', null as never)`,
    ),
    Drizzle: inService(
      `import { TransactionRollbackError } from 'drizzle-orm';`,
      'throw new TransactionRollbackError()',
    ),
    Knex: inService(`import { KnexTimeoutError } from 'knex';`, 'throw new KnexTimeoutError()'),
    MongoDB: inService(`import { MongoNetworkError } from 'mongodb';`, `throw new MongoNetworkError('no')`),
    'Postgres.js': inService(`import postgres from 'postgres';`, `throw new postgres.PostgresError('no')`),
    axios: inService(`import { AxiosError } from 'axios';`, 'throw new AxiosError()'),
    'p-retry': inService(`import { AbortError } from 'p-retry';`, `throw new AbortError('stop')`),
    'TanStack Query': inService(`import { CancelledError } from '@tanstack/query-core';`, 'throw new CancelledError()'),
    Node: inService(`import { AssertionError } from 'node:assert';`, 'throw new AssertionError({})'),
    'React Router': inService(`import { data } from 'react-router';`, 'throw data(null, 404)'),
    'TanStack Router': inService(`import { notFound } from '@tanstack/router-core';`, 'throw notFound()'),
    "a namesake of a driver's class": inService('class DatabaseError extends Error {}', '«throw new DatabaseError»()'),
  },
});

ruleCases('no-throw-expected', 'handlers, which may throw', {
  ...project,
  cases: {
    'Express: a route': `import express from 'express';\nexpress().get('/', () => { ${THROW} });`,
    'Express: a wrapped route on a router': `import { Router } from 'express';\nconst wrap = <F>(f: F) => f;\nconst list = () => { ${THROW} };\nRouter().post('/', wrap(list));`,
    'Express: a declared type': `import type { RequestHandler } from 'express';\nexport const run: RequestHandler = () => { ${THROW} };`,
    'Express: a helper that only reads the request': `import type { Request } from 'express';\nexport function run(request: Request) { if (request.ip) «throw new OrderNotFoundError»(); }`,
    'Fastify: a route object': `import Fastify from 'fastify';\nFastify().route({ method: 'GET', url: '/', async handler() { ${THROW} } });`,
    'Fastify: a typed request': `import type { FastifyRequest } from 'fastify';\nexport function run(_request: FastifyRequest) { ${THROW} }`,
    'Koa: a middleware': `import Koa from 'koa';\nnew Koa().use(() => { ${THROW} });`,
    'Koa: a context': `import type { Context } from 'koa';\nexport function run(_context: Context) { ${THROW} }`,
    'Koa: a route': `import Router from '@koa/router';\nnew Router().get('/', () => { ${THROW} });`,
    'Hono: a middleware': `import { createMiddleware } from 'hono/factory';\nexport const run = createMiddleware(async () => { ${THROW} });`,
    'NestJS: a guard': `import type { CanActivate } from '@nestjs/common';\nexport class Guard implements CanActivate { canActivate() { ${THROW} return true; } }`,
    'NestJS: a controller': `import { Controller } from '@nestjs/common';\n@Controller()\nexport class Orders { list() { ${THROW} } }`,
    'NestJS: a namesake of the decorator': `const Controller = () => (_target: object) => {};\n@Controller()\nexport class Orders { list() { if (compute()) «throw new OrderNotFoundError»(); } }`,
    'tRPC: a mutation and a middleware': `import { initTRPC } from '@trpc/server';\nexport const run = initTRPC.create().procedure.use(({ next }) => { ${THROW} return next(); }).mutation(() => { ${THROW} });`,
    'h3: an event handler': `import { defineEventHandler } from 'h3';\nexport default defineEventHandler(() => { ${THROW} });`,
    'GraphQL: a resolver': `import type { GraphQLResolveInfo } from 'graphql';\nexport function run(_a: 1, _b: 2, _c: 3, _info: GraphQLResolveInfo) { ${THROW} }`,
    'AWS Lambda: a handler': `import type { APIGatewayProxyEvent } from 'aws-lambda';\nexport function run(_event: APIGatewayProxyEvent) { ${THROW} }`,
    'commander: an action': `import { Command } from 'commander';\nexport const run = () => new Command().action(() => { ${THROW} });`,
    'Node: a server': `import { createServer } from 'node:http';\nexport const run = () => createServer(() => { ${THROW} });`,
    'Next: a request': `import type { NextRequest } from 'next/server';\nexport function run(_request: NextRequest) { ${THROW} }`,
    'Next: an API route': `import type { NextApiResponse } from 'next';\nexport default function run(_request: 1, _response: NextApiResponse) { ${THROW} }`,
    'Next: a route file': {
      file: 'app/orders/route.ts',
      code: `${OWN}export function DELETE() { throw new RowNotFound(); }`,
    },
    'Next: a helper in a route file': {
      file: 'app/rows/route.ts',
      code: `${OWN}export function helper() { «throw new RowNotFound»(); }`,
    },
    'React Router: typed arguments': `import type { LoaderFunctionArgs } from 'react-router';\nexport function run(_args: LoaderFunctionArgs) { ${THROW} }`,
    'React Router: a loader by name': `export function loader() { ${THROW} }`,
    'SvelteKit: an event': `import type { RequestEvent } from '@sveltejs/kit';\nexport function run(_event: RequestEvent) { ${THROW} }`,
    'SvelteKit: actions': {
      file: 'routes/+page.server.ts',
      code: `${OWN}export const actions = { save() { throw new RowNotFound(); } };`,
    },
    "a route on the project's own object": `const app = { get(_path: string, _f: () => void) {} };\napp.get('/', () => { «throw new OrderNotFoundError»(); });`,
  },
});

ruleCases('no-throw-expected', 'callbacks that must throw', {
  ...project,
  cases: {
    Kysely: `import type { TransactionBuilder } from 'kysely';\nexport const run = (builder: TransactionBuilder<object>) => builder.execute(async () => { ${THROW} });`,
    Drizzle: `import type { NodePgDatabase } from 'drizzle-orm/node-postgres';\nexport const run = (db: NodePgDatabase) => db.transaction(async () => { ${THROW} });`,
    Knex: `import type { Knex } from 'knex';\nexport const run = (db: Knex) => db.transaction(async () => { ${THROW} });`,
    TypeORM: `import type { DataSource } from 'typeorm';\nexport const run = (db: DataSource) => db.transaction(async () => { ${THROW} });`,
    Sequelize: `import type { Sequelize } from 'sequelize';\nexport const run = (db: Sequelize) => db.transaction(async () => { ${THROW} });`,
    "Prisma's generated client": `export const run = (db: { $transaction(f: () => Promise<void>): void }) => db.$transaction(async () => { ${THROW} });`,
    'Postgres.js': `import type { Sql } from 'postgres';\nexport const run = (sql: Sql) => sql.begin(async () => { ${THROW} });`,
    'pg-promise': `import type { IDatabase } from 'pg-promise';\nexport const run = (db: IDatabase<object>) => db.txIf(async () => { ${THROW} });`,
    'TanStack Query': `import { MutationObserver, QueryClient } from '@tanstack/query-core';\nasync function save() { ${THROW} }\nexport const run = () => new MutationObserver(new QueryClient(), { mutationFn: save });`,
    SWR: `import useSWR from 'swr';\nexport const run = () => useSWR('a', () => { ${THROW} });`,
    'Redux Toolkit': `import { createAsyncThunk } from '@reduxjs/toolkit';\nexport const run = createAsyncThunk('a', () => { ${THROW} });`,
    'p-retry, under any name': `import again from 'p-retry';\nexport const run = () => again(() => { ${THROW} });`,
  },
});

ruleCases('no-catch-all', 'user interfaces', {
  ...project,
  cases: {
    'React: an effect': `import { useEffect } from 'react';\nexport function useOrders() { useEffect(() => { const load = () => { ${CATCH_ALL} }; load(); }); }`,
    'React: a memoised event callback': {
      file: 'button.tsx',
      code: `import { useCallback } from 'react';\nimport { compute, log } from './app.js';\nexport function Button() { const save = useCallback(() => { ${CATCH_ALL} }, []); return <button onClick={save} />; }`,
    },
    'React: a memo, which is no boundary': `import { useMemo } from 'react';\nexport const useTotal = () => useMemo(() => { try { compute(); } «catch (e)» { log.error(e); } }, []);`,
    'Vue: a watcher': `import { watchEffect } from 'vue';\nexport const run = () => watchEffect(() => { ${CATCH_ALL} });`,
  },
});

const catching = (header, code, handler = '«catch (e)» { log.error(e); }') =>
  `${header}\nexport function run() { try { if (compute()) ${code}; } ${handler} }`;

ruleCases('no-caught-signal', 'signals of frameworks', {
  ...project,
  cases: {
    'Next: a redirect': {
      code: catching(`import { permanentRedirect } from 'next/navigation';`, `permanentRedirect('/')`),
      output: `import { permanentRedirect, unstable_rethrow } from 'next/navigation';`,
    },
    'Next: the guard': catching(
      `import { notFound, unstable_rethrow } from 'next/navigation';`,
      'notFound()',
      'catch (e) { unstable_rethrow(e); log.error(e); }',
    ),
    'React Router: a thrown redirect': catching(`import { redirect } from 'react-router';`, `throw redirect('/')`),
    'React Router: a returned redirect': catching(
      `import { redirect } from 'react-router';`,
      `return redirect('/')`,
      'catch (e) { log.error(e); }',
    ),
    'React Router: a Response that is thrown on': catching(
      `import { redirect } from 'react-router';`,
      `throw redirect('/')`,
      'catch (e) { if (e instanceof Response) throw e; log.error(e); }',
    ),
    'SvelteKit: an error': {
      code: catching(`import { error } from '@sveltejs/kit';`, 'error(404)'),
      output: 'if (isRedirect(e) || isHttpError(e)) throw e;',
    },
    'SvelteKit: the guard': catching(
      `import { isRedirect, redirect } from '@sveltejs/kit';`,
      `redirect(303, '/')`,
      'catch (e) { if (isRedirect(e)) throw e; log.error(e); }',
    ),
    'TanStack Router: a redirect that throws': catching(
      `import { notFound } from '@tanstack/router-core';`,
      'notFound({ throw: true })',
    ),
    'TanStack Router: one that does not': catching(
      `import { notFound } from '@tanstack/router-core';`,
      'use(notFound())',
      'catch (e) { log.error(e); }',
    ),
    'React: use': catching(`import * as React from 'react';`, 'React.use(computeLater())'),
    'Drizzle: a rollback': `import type { NodePgDatabase } from 'drizzle-orm/node-postgres';\nexport const run = (db: NodePgDatabase) => db.transaction(async (tx) => { try { if (compute()) tx.rollback(); } «catch (e)» { log.error(e); } });`,
  },
});

const leaking = (header, parameters, code) =>
  `${header}\nexport function run(${parameters}) { try { compute(); } catch (e: any) { ${code}; } }`;

ruleCases('no-error-leak', 'responses of frameworks', {
  ...project,
  cases: {
    'Express: end': leaking(
      `import type { Response } from 'express';`,
      'response: Response',
      'response.status(500).end(«e.stack»)',
    ),
    Fastify: leaking(
      `import type { FastifyReply } from 'fastify';`,
      'reply: FastifyReply',
      'reply.code(500).send(«e»)',
    ),
    'Fastify: the error handler': `import Fastify from 'fastify';\nFastify().setErrorHandler((error: Error, _request, reply) => { reply.send(«error.stack»); });`,
    Koa: leaking(`import type { Context } from 'koa';`, 'context: Context', 'context.body = { text: «e.message» }'),
    'Hono: onError': `import { Hono } from 'hono';\nnew Hono().onError((error, c) => c.text(«error.message», 500));`,
    'Hono: an exception': leaking(
      `import { HTTPException } from 'hono/http-exception';`,
      '',
      'throw new HTTPException(500, { message: «e.message» })',
    ),
    'Hono: a cause': leaking(
      `import { HTTPException } from 'hono/http-exception';`,
      '',
      'throw new HTTPException(500, { cause: e })',
    ),
    'NestJS: an exception': leaking(
      `import { InternalServerErrorException } from '@nestjs/common';`,
      '',
      'throw new InternalServerErrorException(«e.message»)',
    ),
    'NestJS: a filter for everything': `import { Catch } from '@nestjs/common';\nimport type { Response } from 'express';\n@Catch()\nexport class Filter { catch(exception: Error, response: Response) { response.json(«exception.stack»); } }`,
    tRPC: leaking(
      `import { TRPCError } from '@trpc/server';`,
      '',
      `throw new TRPCError({ code: 'CONFLICT', message: «e.message», cause: e })`,
    ),
    Next: leaking(`import { NextResponse } from 'next/server';`, '', 'return NextResponse.json({ text: «e.message» })'),
    'Next: an API route': leaking(
      `import type { NextApiResponse } from 'next';`,
      'response: NextApiResponse',
      'response.status(500).json(«e»)',
    ),
    'React Router': leaking(`import { data } from 'react-router';`, '', 'return data(«e.message», 500)'),
    SvelteKit: leaking(`import { fail } from '@sveltejs/kit';`, '', 'return fail(500, { text: «e.message» })'),
  },
});

ruleCases('wrap-throwing-calls', 'throwing calls of frameworks', {
  ...project,
  policy: { preset: 'strict' },
  cases: {
    'Koa: a 4xx': `import type { Context } from 'koa';\nexport function run(context: Context) { if (compute()) context.«throw»(404); return find('1'); }`,
    'Hono: a body': `import type { Context } from 'hono';\nexport async function run(c: Context) { return find(await c.req.«json»()); }`,
    yaml: `import { parse } from 'yaml';\nexport const run = (text: string) => find(«parse»(text));`,
  },
});
