import { expect, test } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { runCli } from '../../support/in-process.js';
import { expectSameAnswers, inServer, migrateIn, sourcesOf } from './support.js';

const FILES = {
  'notes.ts': dedent`
    import { HTTPException } from 'hono/http-exception';

    export class Notes {
      /** Finds a note. */
      async get(id: string): Promise<string> {
        if (id === 'none') throw new HTTPException(404, { message: 'No such note' });
        return id;
      }

      async lock(id: string): Promise<string> {
        const note = await this.get(id);
        if (id === 'locked') throw new HTTPException(409);
        return note.toUpperCase();
      }
    }
  `,
  'users.ts': dedent`
    /** @errorKind outcome */
    export class UserBanned extends Error {}

    export const age = 1;

    export function findUser(id: string) {
      if (id === 'banned') throw new UserBanned();
      return { id };
    }
  `,
  'routes.ts': dedent`
    import { Hono } from 'hono';
    import { Notes } from './notes.js';
    import { findUser, age } from './users.js';

    const notes = new Notes();
    export const routes = new Hono();

    routes.get('/:id', async (c) => c.json(await notes.get(c.req.param('id'))));

    routes.get('/:id/lock', async (c) => {
      const user = findUser(c.req.param('id'));
      const note = await notes.lock(user.id);
      return c.json(note);
    });

    routes.get('/:id/owner', (c) => c.json([findUser(c.req.param('id')), age]));
  `,
  'main.ts': dedent`
    import { Hono } from 'hono';
    import { routes } from './routes.js';

    const app = new Hono().onError((error, c) => c.text(error.constructor.name + error.message, 400));
    app.route('/notes', routes);

    export async function main() {
      for (const id of ['1', 'none', 'locked', 'banned'])
        for (const end of ['', '/lock', '/owner']) console.log(await (await app.request(\`/notes/\${id}\${end}\`)).text());
    }
  `,
};

const GET = 'GET /notes/:id';
const LOCK = 'GET /notes/:id/lock';
const OWNER = 'GET /notes/:id/owner';

const whole = () => expectSameAnswers(FILES);

test('a route splits what others call, leaves the rest, and names the next', async () => {
  const { code, report } = await expectSameAnswers(FILES, { args: ['--route', GET] });
  expect(code['users.ts']).toBe(FILES['users.ts']);
  expect(code['routes.ts']).toContain('await notes.tryGet(');
  expect(report.converted).toMatchObject([{ step: 'split', ending: 'translated', code: 'not_found' }]);
  expect(report.nextRoute).toMatchObject({ route: OWNER, functions: 2, files: 2 });
});

test.each([
  [GET, LOCK, OWNER],
  [OWNER, GET, LOCK],
  [LOCK, OWNER, GET],
])('%s, %s and %s end in the code of one whole run', async (...routes) => {
  const { code } = await whole();
  await inServer(FILES, async (sandbox) => {
    const before = await sandbox.run();
    for (const route of routes) {
      await migrateIn(sandbox, '--route', route);
      expect(await sandbox.run()).toEqual(before);
    }
    expect(sourcesOf(sandbox)).toEqual(code);
  });
});

const convertedFor = async (sandbox, route) => {
  const { stdout } = await runCli(sandbox.directory, ['migrate', '--route', route, '--format=json']);
  return JSON.parse(stdout).converted.map((entry) => entry.function);
};

test('a route is named with or without its prefix, or by a line of it', () =>
  inServer(FILES, async (sandbox) => {
    for (const route of ['get /notes/{noteId}/owner', 'GET /:id/owner', 'GET /api/notes/:id/owner', 'routes.ts:16'])
      expect(await convertedFor(sandbox, route)).toEqual(['findUser']);
  }));

test('a procedure is named by its keys', () => {
  const main = dedent`
    import { initTRPC } from '@trpc/server';
    import { Notes } from './notes.js';
    import { findUser } from './users.js';

    const t = initTRPC.create();
    const users = t.router({ get: t.procedure.query(() => findUser('ann')) });
    export const router = t.router({ users, notes: t.router({ get: t.procedure.query(() => new Notes().get('1')) }) });
  `;
  return inServer({ ...FILES, 'routes.ts': '', 'main.ts': main }, async (sandbox) => {
    expect(await convertedFor(sandbox, 'users.get')).toEqual(['findUser']);
    const { status, stderr } = await runCli(sandbox.directory, ['migrate', '--route', 'get']);
    expect(status).toBe(2);
    expect(stderr).toMatch(/fits several routes.*\n {2}users\.get {2}main\.ts:6\n {2}notes\.get {2}main\.ts:7/);
  });
});

test.each([
  ['GET /notes/:id/lok', /no route of the project\. The nearest are:\n {2}GET \/notes\/:id\/lock {2}routes\.ts:10/],
  ['routes.ts:2', /where there is no route\. The nearest are:\n {2}GET \/notes\/:id {2}routes\.ts:8/],
  ['nowhere.ts:2', /nowhere\.ts, which is no file of the project/],
])('%s is not found', (route, message) =>
  inServer(FILES, async (sandbox) => {
    expect(await runCli(sandbox.directory, ['migrate', '--route', route])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  }),
);

test('--split moves the known calls of a function that a hook may call too', async () => {
  const hooked = {
    ...FILES,
    'routes.ts': `${FILES['routes.ts']}\ndeclare const hook: ((notes: object) => void) | undefined;\nif (typeof hook === 'function') hook(notes);\n`,
  };
  expect((await expectSameAnswers(hooked)).report.left).toHaveLength(2);
  const { code, report } = await expectSameAnswers(hooked, { args: ['--split'] });
  expect(report).toMatchObject({ left: [], endings: { translated: 3 } });
  expect(code['notes.ts']).toContain('await this.tryGet(id)');
  expect(code['routes.ts']).toContain('await notes.tryLock(');
});

test('the summary says so where every throw lies in a route', () => {
  const main = dedent`
    import { Hono } from 'hono';
    import { HTTPException } from 'hono/http-exception';

    export const app = new Hono().get('/', () => {
      throw new HTTPException(404);
    });
  `;
  return inServer({ 'main.ts': main }, async (sandbox) => {
    expect((await runCli(sandbox.directory, ['migrate'])).stdout).toContain('1 expected throw lies in routes');
  });
});

test('a method is split though another class has a method of its name, which takes other arguments', async () => {
  const other =
    'export class Drafts { get(id: number) { return id; } lock(id: number) { return id; } }\nexport let shelf: Notes | undefined;\n';
  const { report } = await expectSameAnswers(
    { ...FILES, 'notes.ts': FILES['notes.ts'] + other },
    { args: ['--route', GET] },
  );
  expect(report.converted).toMatchObject([{ step: 'split' }]);
});

test('the wrapper of a function that is not `async` ends in `orThrow`, and a later run joins it', async () => {
  const files = {
    'notes.ts': dedent`
      import createError from 'http-errors';

      async function load(id: string): Promise<string> {
        if (id === 'none') throw new createError.NotFound('No such note');
        return id;
      }

      export function getNote(id: string): Promise<string> {
        return load(id);
      }
    `,
    'main.ts': dedent`
      import { createServer } from 'node:http';
      import express, { type NextFunction, type Request, type Response } from 'express';
      import { ask } from './client.js';
      import { getNote } from './notes.js';

      const app = express();
      app.get('/a/:id', async (req, res) => { res.json(await getNote(req.params.id)); });
      app.get('/b/:id', async (req, res) => { res.json(await getNote(req.params.id)); });
      app.use((error: Error & { status: number }, _req: Request, res: Response, _next: NextFunction) => {
        res.status(error.status).send(error.message);
      });
      export const main = () => ask(createServer(app), ['/a/1', '/a/none', '/b/1', '/b/none']);
    `,
  };
  await inServer(files, async (sandbox) => {
    const before = await sandbox.run();
    await migrateIn(sandbox, '--route', 'GET /a/:id');
    expect(sandbox.read('notes.ts')).toContain('return tryGetNote(id).then(orThrow);');
    expect(await sandbox.run()).toEqual(before);
    await migrateIn(sandbox);
    expect(sandbox.read('notes.ts')).not.toMatch(/tryGetNote|orThrow/);
    expect(sandbox.compilerErrors()).toEqual([]);
    expect(await sandbox.run()).toEqual(before);
  });
});
