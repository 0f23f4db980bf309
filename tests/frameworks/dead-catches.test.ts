import rule from '../../src/rules/no-dead-catch.js';
import { dedent } from '../support/dedent.js';
import { checkReports } from '../support/marked-reports.js';
import { createRuleTester } from '../support/rule-tester.js';
import { FRAMEWORKS } from './project.js';

checkReports(
  'a call that resolves with its failure',
  {
    ...FRAMEWORKS,
    header: `
      import { computeLater, log, use } from './app.js';
      declare const toast: { success(text: string): void; error(text: string): void };
    `,
  },
  {
    'TanStack Query': `
      import type { QueryClient, QueryObserver } from '@tanstack/query-core';
      export async function refetched(stock: QueryObserver) {
        try {
          await stock.refetch();
          toast.success('Fresh');
        } catch { // <- resolved
          toast.error('Stale');
        }
      }
      export const chained = (client: QueryClient) => client.refetchQueries().catch(() => toast.error('Stale')); // <- resolved
      export const asked = (stock: QueryObserver) => stock.refetch({ throwOnError: true }).catch(() => toast.error('Stale'));
      export function forTheLinter(client: QueryClient) {
        client.invalidateQueries().catch(log.error);
      }
      export async function afterOtherWork(stock: QueryObserver) {
        try {
          await computeLater();
          await stock.refetch();
        } catch {
          toast.error('Not saved');
        }
      }
      export async function looked(stock: QueryObserver) {
        try {
          const { isError } = await stock.refetch();
          if (isError) toast.error('Stale');
        } catch {
          toast.error('Stale');
        }
      }
    `,
    Hono: `
      import { Hono } from 'hono';
      new Hono().use(async (c, next) => {
        try {
          await next();
        } catch (error) { // <- resolved
          log.error(error);
          return c.json({ error: 'Internal error' }, 500);
        }
      });
      new Hono().use(async (c, next) => {
        try {
          await next();
          if (c.error) log.error(c.error);
        } catch (error) {
          log.error(error);
        }
      });
    `,
    tRPC: `
      import { initTRPC } from '@trpc/server';
      export const logged = initTRPC.create().middleware(async (options) => {
        try {
          return await options.next();
        } catch (error) { // <- resolved
          log.error(error);
          throw error;
        }
      });
    `,
    'Koa, whose `next` does throw': `
      import Koa from 'koa';
      new Koa().use(async (context, next) => {
        try {
          await next();
        } catch (error) {
          log.error(error);
          context.status = 500;
        }
      });
    `,
    'a query that is returned, or let go': `
      import type { Knex } from 'knex';
      import type { Pool } from 'pg';
      export async function returned(knex: Knex) {
        try {
          return knex('plots').delete();
        } catch (error) { // <- returned
          throw new RangeError('Not removed', { cause: error });
        }
      }
      export function floating(pool: Pool) {
        try {
          void pool.query('delete from plots');
        } catch (error) { // <- floating
          log.error(error);
        }
      }
    `,
    Supabase: `
      import type { SupabaseClient } from '@supabase/supabase-js';
      export async function removed(client: SupabaseClient) {
        try {
          await client.from('plots').delete().eq('id', 1);
          toast.success('Removed');
        } catch { // <- resolved
          toast.error('Not removed');
        }
      }
    `,
    'a branch that a migration left, beside a query': `
      import { err, ok } from 'neverthrow';
      import type { Pool } from 'pg';
      class SeatGone extends Error {}
      interface Seats {
        take(): Promise<unknown>;
      }
      export class StoredSeats implements Seats {
        constructor(private readonly pool: Pool) {}
        async take() {
          const { rowCount } = await this.pool.query('delete from seats');
          return rowCount ? ok(rowCount) : err(new SeatGone());
        }
      }
      export async function book(seats: Seats) {
        try {
          return await seats.take();
        } catch (error) {
          if (error instanceof SeatGone) return 0; // <- nowReturned
          throw error;
        }
      }
    `,
  },
);

createRuleTester(FRAMEWORKS).run('no-dead-catch: the check that it suggests', rule, {
  valid: [],
  invalid: [
    {
      name: 'a refetch',
      code: dedent`
        import type { QueryObserver } from '@tanstack/query-core';
        import { log } from './app.js';

        export async function run(stock: QueryObserver) {
          try {
            await stock.refetch();
          } catch (error) {
            log.error(error);
          }
        }
      `,
      errors: [
        {
          messageId: 'resolved',
          line: 7,
          suggestions: [
            {
              messageId: 'askToReject',
              output: dedent`
                import type { QueryObserver } from '@tanstack/query-core';
                import { log } from './app.js';

                export async function run(stock: QueryObserver) {
                  try {
                    await stock.refetch({ throwOnError: true });
                  } catch (error) {
                    log.error(error);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: "a stored outcome of tRPC's `next`",
      code: dedent`
        import { initTRPC } from '@trpc/server';
        import { log } from './app.js';

        export const logged = initTRPC.create().middleware(async ({ next }) => {
          try {
            const outcome = await next();
            return outcome;
          } catch (error) {
            log.error(error);
            throw error;
          }
        });
      `,
      errors: [
        {
          messageId: 'resolved',
          line: 8,
          suggestions: [
            {
              messageId: 'throwFailure',
              output: dedent`
                import { initTRPC } from '@trpc/server';
                import { log } from './app.js';

                export const logged = initTRPC.create().middleware(async ({ next }) => {
                  try {
                    const outcome = await next();
                    if (!outcome.ok) throw outcome.error;
                    return outcome;
                  } catch (error) {
                    log.error(error);
                    throw error;
                  }
                });
              `,
            },
          ],
        },
      ],
    },
    {
      name: "a returned outcome of tRPC's `next`",
      code: dedent`
        import { initTRPC } from '@trpc/server';
        import { log } from './app.js';

        export const logged = initTRPC.create().middleware(async ({ next }) => {
          try {
            return await next();
          } catch (error) {
            log.error(error);
            throw error;
          }
        });
      `,
      errors: [
        {
          messageId: 'resolved',
          line: 7,
          suggestions: [
            {
              messageId: 'throwFailure',
              output: dedent`
                import { initTRPC } from '@trpc/server';
                import { log } from './app.js';

                export const logged = initTRPC.create().middleware(async ({ next }) => {
                  try {
                    const result = await next();
                    if (!result.ok) throw result.error;
                    return result;
                  } catch (error) {
                    log.error(error);
                    throw error;
                  }
                });
              `,
            },
          ],
        },
      ],
    },
  ],
});
