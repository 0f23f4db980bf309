import rule from '../../src/rules/must-use-result.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';
import { FRAMEWORKS } from './project.js';

const ruleTester = createRuleTester(FRAMEWORKS);

ruleTester.run('must-use-result: clients and validators that do not throw', rule, {
  valid: [
    {
      name: 'simple-git, whose answer is shaped like a Result, and which rejects',
      code: dedent`
        import type { SimpleGit } from 'simple-git';

        export async function run(git: SimpleGit) {
          await git.deleteLocalBranch('draft');
        }
      `,
    },
    {
      name: 'Supabase: told to throw',
      code: dedent`
        import type { SupabaseClient } from '@supabase/supabase-js';

        export async function run(client: SupabaseClient) {
          await client.from('plots').delete().throwOnError();
        }
      `,
    },
    {
      name: 'better-auth: a callback for the failure',
      code: dedent`
        import { use } from './app.js';
        import { createAuthClient } from 'better-auth/client';

        export async function run() {
          await createAuthClient().signIn.email({ email: '', password: '' }, { onError: use });
        }
      `,
    },
    {
      name: 'arktype: checked',
      code: dedent`
        import { type } from 'arktype';

        const Plot = type({ id: 'string' });
        export function run(body: unknown) {
          const plot = Plot(body);
          return plot instanceof type.errors ? '' : plot.id;
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'Supabase: a chain',
      code: dedent`
        import type { SupabaseClient } from '@supabase/supabase-js';

        export async function run(client: SupabaseClient) {
          await client.from('plots').delete().eq('id', 1);
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 39,
          endColumn: 41,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import type { SupabaseClient } from '@supabase/supabase-js';

                export async function run(client: SupabaseClient) {
                  const result = await client.from('plots').delete().eq('id', 1);
                  if (!result.success) {
                    // TODO: handle the failure
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'Supabase: the data alone',
      code: dedent`
        import type { SupabaseClient } from '@supabase/supabase-js';

        export async function run(client: SupabaseClient) {
          const { data } = await client.from('plots').select();
          return data;
        }
      `,
      errors: [{ messageId: 'unchecked', line: 4, column: 9, endColumn: 17 }],
    },
    {
      name: 'openapi-fetch',
      code: dedent`
        import type { Client } from 'openapi-fetch';

        interface Paths {
          '/plots': {
            delete: {
              responses: { 204: { content?: never }; 404: { content: { 'application/json': string } } };
            };
          };
        }
        export async function run(client: Client<Paths>) {
          await client.DELETE('/plots');
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 11,
          column: 16,
          endColumn: 22,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import type { Client } from 'openapi-fetch';

                interface Paths {
                  '/plots': {
                    delete: {
                      responses: { 204: { content?: never }; 404: { content: { 'application/json': string } } };
                    };
                  };
                }
                export async function run(client: Client<Paths>) {
                  const result = await client.DELETE('/plots');
                  if (result.error) {
                    // TODO: handle the failure
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'better-auth',
      code: dedent`
        import { createAuthClient } from 'better-auth/client';

        export async function run() {
          await createAuthClient().signIn.email({ email: '', password: '' });
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 4,
          column: 35,
          endColumn: 40,
          suggestions: [
            {
              messageId: 'branch',
              output: dedent`
                import { createAuthClient } from 'better-auth/client';

                export async function run() {
                  const result = await createAuthClient().signIn.email({ email: '', password: '' });
                  if (result.error) {
                    // TODO: handle the failure
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'arktype',
      code: dedent`
        import { type } from 'arktype';

        const Plot = type({ id: 'string' });
        export function run(body: unknown) {
          Plot(body);
        }
      `,
      errors: [
        {
          messageId: 'unchecked',
          line: 5,
          column: 3,
          endColumn: 7,
          suggestions: [
            {
              messageId: 'discard',
              output: dedent`
                import { type } from 'arktype';

                const Plot = type({ id: 'string' });
                export function run(body: unknown) {
                  void Plot(body);
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'joi',
      code: dedent`
        import Joi from 'joi';

        export function run(body: unknown) {
          const { value } = Joi.object().validate(body);
          return value;
        }
      `,
      errors: [{ messageId: 'unchecked', line: 4, column: 9, endColumn: 18 }],
    },
  ],
});
