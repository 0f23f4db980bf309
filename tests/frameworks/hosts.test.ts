import rule from '../../src/rules/no-uncaught-error.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';
import { FRAMEWORKS } from './project.js';

const ruleTester = createRuleTester({
  ...FRAMEWORKS,
  // The real hosts' tests install Express 5, so this folder says that it has 4.
  files: { 'old/node_modules/express/package.json': '{ "name": "express", "version": "4.22.0" }' },
});

ruleTester.run('no-uncaught-error: emitters of libraries', rule, {
  valid: [
    {
      name: 'pg: a pool with a listener',
      code: dedent`
        import { use } from './app.js';
        import { Pool } from 'pg';

        const pool = new Pool();
        pool.on('error', use);
      `,
    },
    {
      name: 'Express 5 waits for an async handler',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import express from 'express';

        express().get('/', async () => {
          if (compute()) throw new OrderNotFoundError();
        });
      `,
    },
    {
      name: 'Express 4 catches a synchronous throw',
      code: dedent`
        import { OrderNotFoundError, compute } from './app.js';
        import express from 'express4';

        express().get('/', () => {
          if (compute()) throw new OrderNotFoundError();
        });
      `,
    },
    {
      name: 'pg-boss: the listener is added to what `start` gives back',
      code: dedent`
        import PgBoss from 'pg-boss';

        const boss = await new PgBoss('postgres://localhost').start();
        boss.on('error', console.error);
      `,
    },
  ],
  invalid: [
    {
      name: 'pg-boss: what `start` gives back gets no listener',
      code: dedent`
        import PgBoss from 'pg-boss';

        const boss = await new PgBoss('postgres://localhost').start();
        export const run = () => boss.send('seats', {});
      `,
      errors: [
        {
          messageId: 'emitter',
          data: { name: 'boss' },
          line: 3,
          suggestions: [
            {
              messageId: 'logIt',
              output: dedent`
                import PgBoss from 'pg-boss';

                const boss = await new PgBoss('postgres://localhost').start();
                boss.on('error', console.error);
                export const run = () => boss.send('seats', {});
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'pg: a pool',
      code: dedent`
        import { Pool } from 'pg';

        const pool = new Pool();
        export const run = () => pool.query('select 1');
      `,
      errors: [
        {
          messageId: 'emitter',
          data: { name: 'pool' },
          line: 3,
          column: 7,
          endColumn: 11,
          suggestions: [
            {
              messageId: 'logIt',
              output: dedent`
                import { Pool } from 'pg';

                const pool = new Pool();
                pool.on('error', console.error);
                export const run = () => pool.query('select 1');
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'Redis: a client',
      code: dedent`
        import { createClient } from 'redis';

        const client = createClient();
        export const run = () => client.get('plot');
      `,
      errors: [
        {
          messageId: 'emitter',
          data: { name: 'client' },
          line: 3,
          column: 7,
          endColumn: 13,
          suggestions: [
            {
              messageId: 'logIt',
              output: dedent`
                import { createClient } from 'redis';

                const client = createClient();
                client.on('error', console.error);
                export const run = () => client.get('plot');
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'ws: a socket',
      code: dedent`
        import { use } from './app.js';
        import { WebSocket } from 'ws';

        export function run() {
          const socket = new WebSocket('ws://localhost');
          socket.on('message', use);
        }
      `,
      errors: [
        {
          messageId: 'emitter',
          data: { name: 'socket' },
          line: 5,
          column: 9,
          endColumn: 15,
          suggestions: [
            {
              messageId: 'logIt',
              output: dedent`
                import { use } from './app.js';
                import { WebSocket } from 'ws';

                export function run() {
                  const socket = new WebSocket('ws://localhost');
                  socket.on('error', console.error);
                  socket.on('message', use);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'Express 4 does not',
      filename: 'old/file.ts',
      code: dedent`
        import { OrderNotFoundError, compute } from '../app.js';
        import express from 'express4';

        express().get('/', async () => {
          if (compute()) throw new OrderNotFoundError();
        });
      `,
      errors: [
        { messageId: 'thrown', data: { host: 'an async handler of Express 4' }, line: 5, column: 18, endColumn: 46 },
      ],
    },
  ],
});
