import { describe, expect, test } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { expectSameAnswers, inServer, migrateIn } from './support.js';

const USERS = dedent`
  export class UserBanned extends Error {}

  export async function findUser(id: string): Promise<string> {
    if (id === 'down') throw new Error('connect ECONNREFUSED');
    if (id === 'banned') throw new UserBanned('Banned');
    return id;
  }
`;

/** Migrates one route of Express, and gives its new code. */
async function migrated(route, users = USERS) {
  const main = dedent`
    import { createServer } from 'node:http';
    import express, { type NextFunction, type Request, type RequestHandler, type Response } from 'express';
    import { ask, log } from './client.js';
    import { findUser, UserBanned } from './users.js';

    const app = express();
    ${route}
    app.use((error: Error, _req: Request, res: Response, _next: NextFunction) => {
      log(error);
      res.status(error instanceof UserBanned ? 403 : 500).send(error.message);
    });
    export const main = () => ask(createServer(app), ['/ann', '/banned', '/down', '/none', '/poor']);
  `;
  const { code } = await expectSameAnswers({ 'users.ts': users, 'main.ts': main });
  return code['main.ts'].replace(/\s+/g, ' ');
}

describe('a route of Express', () => {
  test.each([
    [
      'that is declared apart gets a typed `next`',
      "async function show(req: Request<{ id: string }>, res: Response) { res.json(await findUser(req.params.id)); }\napp.get('/:id', show);",
      'res: Response, next: NextFunction) { const user = await findUser(req.params.id); if (user.isErr()) return next(user.error);',
    ],
    [
      'gets it behind a wrapper that only passes rejections to `next`',
      dedent`
        const wrap = (handler: RequestHandler): RequestHandler => (req, res, next) => Promise.resolve(handler(req, res, next)).catch(next);
        app.get('/:id', wrap(async (req, res) => { res.json(await findUser(String(req.params.id))); }));
      `,
      'return next(user.error)',
    ],
    [
      'throws behind a wrapper that watches for throws',
      dedent`
        const timed = (handler: RequestHandler): RequestHandler => async (req, res, next) => { await handler(req, res, next); console.log('succeeded'); };
        app.get('/:id', timed(async (req, res) => { res.json(await findUser(String(req.params.id))); }));
      `,
      'throw user.error',
    ],
    [
      'throws where a `finally` has to run before the error middleware',
      "app.get('/:id', async (req, res) => { try { res.json(await findUser(req.params.id)); } finally { console.log('done'); } });",
      'throw user.error',
    ],
    [
      'throws where `next` means something else',
      "const next = 2;\napp.get('/:id', async (req, res) => { res.json([await findUser(req.params.id), next]); });",
      'throw user.error',
    ],
    [
      'repeats the logging of its catch in the branch',
      "app.get('/:id', async (req, res) => { try { res.json(await findUser(req.params.id)); } catch (error) { log(error); res.sendStatus(500); } });",
      'if (user.isErr()) { log(user.error); res.sendStatus(500); return; }',
    ],
    [
      'throws to a catch whose responder can throw',
      dedent`
        function respond(res: Response, error: unknown) { log(error); if (error instanceof Error) throw new TypeError('again'); res.end(); }
        app.get('/:id', async (req, res) => { try { res.json(await findUser(req.params.id)); } catch (error) { respond(res, error); } });
      `,
      'throw user.error',
    ],
    [
      'keeps `orThrow` for code that cannot be reached',
      "app.get('/:id', async (req, res) => { throw new UserBanned('Closed'); res.json(await findUser(req.params.id)); });",
      'findUser(req.params.id).then(orThrow)',
    ],
    [
      'keeps `orThrow` for a callback',
      "app.get('/:id', async (req, res) => { res.json(await Promise.all([req.params.id].map(async (id) => await findUser(id)))); });",
      'orThrow(await findUser(id))',
    ],
  ])('%s', async (_name, route, expected) => {
    expect(await migrated(route)).toContain(expected);
  });
});

describe('a plain Error', () => {
  const users = (outage) => dedent`
    export class UserBanned extends Error {}
    const users = new Map([['ann', 5], ['poor', 0], ['banned', 1], ['down', 1]]);

    export async function findUser(id: string): Promise<number> {
      if (id === 'down') throw ${outage};
      const credit = users.get(id);
      if (credit === undefined) throw new Error(\`User \${id} not found\`);
      if (credit === 0) throw new Error('Insufficient funds');
      return credit;
    }
  `;
  const route = dedent`
    app.get('/:id', async (req, res, next) => {
      try {
        res.json(await findUser(req.params.id));
      } catch (error) {
        if (error instanceof Error && error.message === 'Insufficient funds') return res.status(422).send(error.message);
        if ((error as Error).message.includes('ECONNREFUSED')) return res.sendStatus(503);
        next(error);
      }
    });
  `;
  const simple = route.replace(/.*ECONNREFUSED.*\n/, '');

  test('gets a code, which takes the place of the test of its message', async () => {
    const code = await migrated(simple, users("new Error('connect ECONNREFUSED')"));
    expect(code).toContain(
      "if (user.error.code === 'insufficient_funds') return res.status(422).send(user.error.message);",
    );
    expect(code).not.toContain("'Insufficient funds'");
  });

  test('keeps its branch in the catch, where another throw may have the same message', async () => {
    expect(await migrated(simple, users("new Error(['Insufficient', 'funds'].join(' '))"))).toContain(
      "error.message === 'Insufficient funds'",
    );
  });

  test('stays a throw where its catch answers with a 5xx', async () => {
    expect(await migrated(route, users("new Error('connect ECONNREFUSED')"))).toContain('res.sendStatus(503)');
  });
});

test.each([
  ['4.22.0', true],
  ['5.1.0', false],
])('the report says whether `next` mends a hang in an async route of Express %s', async (version, mendsHang) => {
  const files = {
    'users.ts': `/** @errorKind outcome */\n${USERS}`,
    'server/node_modules/express/package.json': JSON.stringify({ name: 'express', version }),
    'server/main.ts': dedent`
      import express from '${mendsHang ? 'express4' : 'express'}';
      import { findUser } from '../users.js';

      express().get('/:id', async (req, res) => { res.json(await findUser(req.params.id)); });
    `,
  };
  const { ended } = await inServer(files, (sandbox) => migrateIn(sandbox));
  expect(ended).toMatchObject([{ by: 'next', mendsHang }]);
});
