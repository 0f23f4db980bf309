import { describe } from 'vitest';
import { POOL_AND_LOGGER, reportTester } from './reports.js';

const expectReports = reportTester(POOL_AND_LOGGER);

describe('an error gets to the client', () => {
  expectReports({
    'as the cause of a `TRPCError` with no message': [
      `
      import { initTRPC, TRPCError } from '@trpc/server';
      export const router = { notes: initTRPC.create().procedure.query(async () => {
        try { return await pool.query('select id from notes'); } catch (cause) { throw new TRPCError({ code: 'INTERNAL_SERVER_ERROR', cause }); }
      }) };
      `,
      'no-error-leak',
    ],
    'but not with one': [
      `
      import { initTRPC, TRPCError } from '@trpc/server';
      export const router = { notes: initTRPC.create().procedure.query(async () => {
        try { return await pool.query('select id from notes'); } catch (cause) { throw new TRPCError({ code: 'INTERNAL_SERVER_ERROR', message: 'Failed', cause }); }
      }) };
      `,
    ],
    'but not from a route that tests a connection': [
      `
      import { initTRPC, TRPCError } from '@trpc/server';
      export const router = { testConnection: initTRPC.create().procedure.query(async () => {
        try { return await pool.query('select id from notes'); } catch (cause) { throw new TRPCError({ code: 'INTERNAL_SERVER_ERROR', cause }); }
      }) };
      `,
    ],
    "through the project's own responder": [
      `
      import express, { type Response } from 'express';
      function answer(res: Response, failure: unknown) { res.status(500).json({ detail: String(failure) }); }
      express().get('/', async (_req, res) => {
        try { res.json(await pool.query('select id from notes')); } catch (error) { answer(res, error); }
      });
      `,
      'no-error-leak',
    ],
    'but not through one that sends a fixed text': [
      `
      import express, { type Response } from 'express';
      function answer(res: Response, failure: unknown) { logger.error(failure); res.status(500).json({}); }
      express().get('/', async (_req, res) => {
        try { res.json(await pool.query('select id from notes')); } catch (error) { answer(res, error); }
      });
      `,
    ],
    'but not as an error that Fastify gives to its handler': [
      `
      import Fastify, { type FastifyError } from 'fastify';
      Fastify().get('/', async (_request, reply) => {
        try { return await pool.query('select id from notes'); } catch (error) { return reply.send(error); }
      });
      `,
    ],
    'but not under a status that is tested to be below 500': [
      `
      import Fastify, { type FastifyError } from 'fastify';
      Fastify().setErrorHandler((error: FastifyError, _request, reply) => {
        reply.code(error.statusCode ?? 500);
        return reply.send({ message: reply.statusCode < 500 ? error.message : 'Failed' });
      });
      `,
    ],
    'under one that is tested to be 500 or more': [
      `
      import Fastify, { type FastifyError } from 'fastify';
      Fastify().setErrorHandler((error: FastifyError, _request, reply) => {
        return reply.send({ message: reply.statusCode >= 500 ? error.message : 'Refused' });
      });
      `,
      'no-error-leak',
    ],
  });
});

describe('a responder that other files share', () => {
  const route = `
    import express from 'express';
    import { answer } from './file.js';
    express().get('/', async (_req, res) => {
      try { res.json(await fetch('https://notes.example/')); } catch (error) { answer(res, error); }
    });
  `;
  reportTester('', { 'route.ts': route })({
    'is reported once, where it sends the error': [
      `export function answer(res: import('express').Response, error: unknown) { res.status(500).send(String(error)); }`,
      'no-error-leak',
    ],
  });
});
