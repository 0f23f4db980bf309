import rule from '../../src/rules/wrap-throwing-calls.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';
import { FRAMEWORKS } from './project.js';

const ruleTester = createRuleTester(FRAMEWORKS);

ruleTester.run('wrap-throwing-calls: throwing calls of frameworks', rule, {
  valid: [],
  invalid: [
    {
      name: 'Koa: a 4xx',
      code: dedent`
        import { find, compute } from './app.js';
        import type { Context } from 'koa';

        export function run(context: Context) {
          if (compute()) context.throw(404);
          return find('1');
        }
      `,
      errors: [{ messageId: 'escapes', line: 5, column: 26, endColumn: 31 }],
    },
    {
      name: 'Hono: a body',
      code: dedent`
        import { find } from './app.js';
        import type { Context } from 'hono';

        export async function run(c: Context) {
          return find(await c.req.json());
        }
      `,
      errors: [{ messageId: 'escapes', line: 5, column: 27, endColumn: 31 }],
    },
    {
      name: 'yaml',
      code: dedent`
        import { find } from './app.js';
        import { parse } from 'yaml';

        export const run = (text: string) => find(parse(text));
      `,
      errors: [{ messageId: 'escapes', line: 4, column: 43, endColumn: 48 }],
    },
  ],
});

ruleTester.run('wrap-throwing-calls: parsers', rule, {
  valid: [],
  invalid: [
    {
      name: 'joi',
      code: dedent`
        import { find } from './app.js';
        import Joi from 'joi';

        export const run = (text: string) => find(Joi.attempt(text, Joi.string()));
      `,
      errors: [{ messageId: 'escapes', line: 4, column: 47, endColumn: 54 }],
    },
    {
      name: 'arktype',
      code: dedent`
        import { find } from './app.js';
        import { type } from 'arktype';

        export const run = (text: unknown) => find(type('string').assert(text));
      `,
      errors: [{ messageId: 'escapes', line: 4, column: 59, endColumn: 65 }],
    },
    {
      name: 'graphql',
      code: dedent`
        import { find } from './app.js';
        import { parse } from 'graphql';

        export const run = (text: string) => find(parse(text).kind);
      `,
      errors: [{ messageId: 'escapes', line: 4, column: 43, endColumn: 48 }],
    },
    {
      name: 'jsonwebtoken',
      code: dedent`
        import { find } from './app.js';
        import { verify } from 'jsonwebtoken';

        export const run = (token: string) => find(String(verify(token, 'secret')));
      `,
      errors: [{ messageId: 'escapes', line: 4, column: 51, endColumn: 57 }],
    },
  ],
});
