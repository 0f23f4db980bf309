import { expect, test } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { expectSameAnswers, notesThrowing, PATHS, STATUSES } from './support.js';

const HTTP_ERRORS = notesThrowing(
  "import createError from 'http-errors';",
  'new createError.NotFound(`No note ${id}`)',
  'new createError.Conflict()',
);

/** Serves a function from `Request` to `Response` through Node's own server. */
const SERVE = dedent`
  import { createServer } from 'node:http';

  export const serve = (answer: (request: Request) => Response | Promise<Response>) =>
    createServer(async ({ url }, outgoing) => {
      const response = await answer(new Request(\`http://localhost\${url}\`));
      outgoing.writeHead(response.status, [...response.headers].flat()).end(await response.text());
    });
`;

test.each([
  {
    name: 'Express',
    notes: HTTP_ERRORS,
    ends: 'return next(toHttpError(note.error));',
    endings: { answered: 2, translated: 0, rethrown: 0 },
    main: dedent`
      import { createServer } from 'node:http';
      import express, { type ErrorRequestHandler } from 'express';
      import { ask, log } from './client.js';
      import { getNote, lockNote } from './notes.js';

      const app = express();
      app.get('/notes/:id', async (req, res) => {
        res.set('x-early', 'kept');
        const note = await getNote(req.params.id);
        res.json(note);
      });
      app.get('/lock/:id', async (req, res) => res.json(await lockNote(req.params.id)));
      const answerError: ErrorRequestHandler = (error, _req, res, _next) => {
        log(error);
        res.status(error.status ?? 500).json({ ...error, message: error.message });
      };
      app.use(answerError);
      export const main = () => ask(createServer(app), ${PATHS});
    `,
  },
  {
    name: 'Fastify',
    notes: notesThrowing(
      "import { httpErrors } from '@fastify/sensible';",
      "httpErrors.notFound('No such note')",
      'httpErrors.conflict()',
    ),
    ends: 'if (note.isErr()) return toHttpError(note.error);',
    endings: { answered: 2, translated: 0, rethrown: 0 },
    main: dedent`
      import { fastify } from 'fastify';
      import { ask, log } from './client.js';
      import { getNote, lockNote } from './notes.js';

      const app = fastify();
      app.addHook('onError', async (_request, _reply, error) => log(error));
      app.get<{ Params: { id: string } }>('/notes/:id', async (request, reply) => {
        reply.header('x-early', 'kept');
        const note = await getNote(request.params.id);
        return note;
      });
      app.route<{ Params: { id: string } }>({ method: 'GET', url: '/lock/:id', handler: (request) => lockNote(request.params.id) });
      export async function main() {
        await app.ready();
        await ask(app.server, ${PATHS});
      }
    `,
  },
  {
    name: 'Koa',
    notes: HTTP_ERRORS,
    ends: 'throw toHttpError(note.error);',
    main: dedent`
      import { createServer } from 'node:http';
      import Koa from 'koa';
      import { ask, log } from './client.js';
      import { getNote, lockNote } from './notes.js';

      const app = new Koa().on('error', log);
      app.use(async (context, next) => {
        await next();
        context.set('x-late', 'only on success');
      });
      app.use(async (context) => {
        const [, action, id = ''] = context.path.split('/');
        if (action === 'lock') {
          context.body = await lockNote(id);
          return;
        }
        const note = await getNote(id);
        context.body = note;
      });
      export const main = () => ask(createServer(app.callback()), ${PATHS});
    `,
  },
  {
    name: 'Hono',
    notes: notesThrowing(
      "import { HTTPException } from 'hono/http-exception';",
      "new HTTPException(404, { message: `No note ${id}`, cause: 'gone' })",
      'new HTTPException(409)',
    ),
    ends: 'if (note.isErr()) throw toHttpError(note.error);',
    main: dedent`
      import { Hono } from 'hono';
      import { HTTPException } from 'hono/http-exception';
      import { ask, log } from './client.js';
      import { getNote, lockNote } from './notes.js';
      import { serve } from './serve.js';

      const app = new Hono();
      app.onError((error, c) => {
        log(error);
        return error instanceof HTTPException ? error.getResponse() : c.text('Sorry', 500);
      });
      app.get('/notes/:id', async (c) => {
        const note = await getNote(c.req.param('id'));
        return c.json(note);
      });
      app.get('/lock/:id', async (c) => c.json(await lockNote(c.req.param('id'))));
      export const main = () => ask(serve(app.fetch), ${PATHS});
    `,
  },
  {
    name: 'tRPC',
    notes: notesThrowing(
      "import { TRPCError } from '@trpc/server';",
      "new TRPCError({ code: 'NOT_FOUND', cause: new Error('sent in place of a message') })",
      "new TRPCError({ message: 'Locked', code: 'CONFLICT' })",
    ),
    ends: 'if (note.isErr()) throw toHttpError(note.error);',
    main: dedent`
      import { initTRPC } from '@trpc/server';
      import { createHTTPServer } from '@trpc/server/adapters/standalone';
      import { ask, log } from './client.js';
      import { getNote, lockNote } from './notes.js';

      const t = initTRPC.create({ isDev: false });
      const router = t.router({
        notes: t.procedure.input(String).query(({ input }) => getNote(input)),
        lock: t.procedure.input(String).query(async ({ input }) => lockNote(input)),
      });
      const paths = ${PATHS}.map((path) => path.replace(/\\/(\\w+)$/, '?input="$1"'));
      export const main = () => ask(createHTTPServer({ router, onError: ({ error }) => log(error) }), paths);
    `,
  },
  {
    name: 'NestJS',
    notes: notesThrowing(
      "import { HttpException, HttpStatus, NotFoundException } from '@nestjs/common';",
      "new NotFoundException('No such note', { cause: 'gone' })",
      "new HttpException('Locked', HttpStatus.CONFLICT)",
    ),
    ends: "async get(@Param('id') id: string) {",
    main: dedent`
      import 'reflect-metadata';
      import { Catch, Controller, Get, Module, Param, type ArgumentsHost } from '@nestjs/common';
      import { BaseExceptionFilter, NestFactory } from '@nestjs/core';
      import { ask, log } from './client.js';
      import { getNote, lockNote } from './notes.js';

      @Catch()
      class Logged extends BaseExceptionFilter {
        override catch(error: unknown, host: ArgumentsHost) {
          log(error);
          super.catch(error, host);
        }
      }

      @Controller()
      class Notes {
        @Get('notes/:id')
        get(@Param('id') id: string) {
          return getNote(id);
        }

        @Get('lock/:id')
        async lock(@Param('id') id: string) {
          return await lockNote(id);
        }
      }

      @Module({ controllers: [Notes] })
      class App {}

      export async function main() {
        const app = await NestFactory.create(App, { logger: false });
        await app.useGlobalFilters(new Logged(app.getHttpAdapter())).init();
        await ask(app.getHttpServer(), ${PATHS});
      }
    `,
  },
])('$name answers and logs as it did', async ({ notes, main, ends, endings }) => {
  const { report, code } = await expectSameAnswers(
    { 'notes.ts': notes, 'serve.ts': SERVE, 'main.ts': main },
    { statuses: STATUSES },
  );
  expect(report.endings).toEqual(endings ?? { answered: 0, translated: 2, rethrown: 0 });
  expect(code['main.ts']).toContain(ends);
  expect(code['notes.ts'].match(/from '.*'/g)).toEqual(["from 'neverthrow'", "from './failure.js'"]);
  expect(Object.values(code).join()).not.toContain('orThrow');
});
