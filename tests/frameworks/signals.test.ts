import rule from '../../src/rules/no-caught-signal.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';
import { FRAMEWORKS } from './project.js';

const ruleTester = createRuleTester(FRAMEWORKS);

ruleTester.run('no-caught-signal: signals of frameworks', rule, {
  valid: [
    {
      name: 'Next: the guard',
      code: dedent`
        import { compute, log } from './app.js';
        import { notFound, unstable_rethrow } from 'next/navigation';

        export function run() {
          try {
            if (compute()) notFound();
          } catch (e) {
            unstable_rethrow(e);
            log.error(e);
          }
        }
      `,
    },
    {
      name: 'React Router: a returned redirect',
      code: dedent`
        import { compute, log } from './app.js';
        import { redirect } from 'react-router';

        export function run() {
          try {
            if (compute()) return redirect('/');
          } catch (e) {
            log.error(e);
          }
        }
      `,
    },
    {
      name: 'React Router: a Response that is thrown on',
      code: dedent`
        import { compute, log } from './app.js';
        import { redirect } from 'react-router';

        export function run() {
          try {
            if (compute()) throw redirect('/');
          } catch (e) {
            if (e instanceof Response) throw e;
            log.error(e);
          }
        }
      `,
    },
    {
      name: 'SvelteKit: the guard',
      code: dedent`
        import { compute, log } from './app.js';
        import { isRedirect, redirect } from '@sveltejs/kit';

        export function run() {
          try {
            if (compute()) redirect(303, '/');
          } catch (e) {
            if (isRedirect(e)) throw e;
            log.error(e);
          }
        }
      `,
    },
    {
      name: 'TanStack Router: one that does not',
      code: dedent`
        import { compute, use, log } from './app.js';
        import { notFound } from '@tanstack/router-core';

        export function run() {
          try {
            if (compute()) use(notFound());
          } catch (e) {
            log.error(e);
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'Next: a redirect',
      code: dedent`
        import { compute, log } from './app.js';
        import { permanentRedirect } from 'next/navigation';

        export function run() {
          try {
            if (compute()) permanentRedirect('/');
          } catch (e) {
            log.error(e);
          }
        }
      `,
      errors: [
        {
          messageId: 'caught',
          line: 7,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, log } from './app.js';
                import { permanentRedirect, unstable_rethrow } from 'next/navigation';

                export function run() {
                  try {
                    if (compute()) permanentRedirect('/');
                  } catch (e) {
                    unstable_rethrow(e);
                    log.error(e);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'React Router: a thrown redirect',
      code: dedent`
        import { compute, log } from './app.js';
        import { redirect } from 'react-router';

        export function run() {
          try {
            if (compute()) throw redirect('/');
          } catch (e) {
            log.error(e);
          }
        }
      `,
      errors: [
        {
          messageId: 'caught',
          line: 7,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, log } from './app.js';
                import { redirect } from 'react-router';

                export function run() {
                  try {
                    if (compute()) throw redirect('/');
                  } catch (e) {
                    if (e instanceof Response) throw e;
                    log.error(e);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'SvelteKit: an error',
      code: dedent`
        import { compute, log } from './app.js';
        import { error } from '@sveltejs/kit';

        export function run() {
          try {
            if (compute()) error(404);
          } catch (e) {
            log.error(e);
          }
        }
      `,
      errors: [
        {
          messageId: 'caught',
          line: 7,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, log } from './app.js';
                import { error, isHttpError } from '@sveltejs/kit';

                export function run() {
                  try {
                    if (compute()) error(404);
                  } catch (e) {
                    if (isHttpError(e)) throw e;
                    log.error(e);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'TanStack Router: a redirect that throws',
      code: dedent`
        import { compute, log } from './app.js';
        import { notFound } from '@tanstack/router-core';

        export function run() {
          try {
            if (compute()) notFound({ throw: true });
          } catch (e) {
            log.error(e);
          }
        }
      `,
      errors: [{ messageId: 'caught', line: 7, column: 5, endColumn: 14 }],
    },
    {
      name: 'React: use',
      code: dedent`
        import { compute, computeLater, log } from './app.js';
        import * as React from 'react';

        export function run() {
          try {
            if (compute()) React.use(computeLater());
          } catch (e) {
            log.error(e);
          }
        }
      `,
      errors: [{ messageId: 'caught', line: 7, column: 5, endColumn: 14 }],
    },
    {
      name: 'Drizzle: a rollback',
      code: dedent`
        import { compute, log } from './app.js';
        import type { NodePgDatabase } from 'drizzle-orm/node-postgres';

        export const run = (db: NodePgDatabase) =>
          db.transaction(async (tx) => {
            try {
              if (compute()) tx.rollback();
            } catch (e) {
              log.error(e);
            }
          });
      `,
      errors: [{ messageId: 'caught', line: 8, column: 7, endColumn: 16 }],
    },
  ],
});

ruleTester.run('no-caught-signal: namesakes and newer signals', rule, {
  valid: [
    {
      name: 'Next: the `redirect` of an API route throws nothing',
      code: dedent`
        import { log } from './app.js';
        import type { NextApiResponse } from 'next';

        export function run(response: NextApiResponse) {
          try {
            response.redirect('/');
          } catch (e) {
            log.error(e);
          }
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'SvelteKit: `invalid`',
      code: dedent`
        import { compute, log } from './app.js';
        import { invalid } from '@sveltejs/kit';

        export function run() {
          try {
            if (compute()) invalid('no');
          } catch (e) {
            log.error(e);
          }
        }
      `,
      errors: [
        {
          messageId: 'caught',
          line: 7,
          column: 5,
          endColumn: 14,
          suggestions: [
            {
              messageId: 'rethrow',
              output: dedent`
                import { compute, log } from './app.js';
                import { invalid, isValidationError } from '@sveltejs/kit';

                export function run() {
                  try {
                    if (compute()) invalid('no');
                  } catch (e) {
                    if (isValidationError(e)) throw e;
                    log.error(e);
                  }
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});
