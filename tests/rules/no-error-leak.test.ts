import rule from '../../src/rules/no-error-leak.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester({ compilerOptions: { types: ['node'] } });

ruleTester.run('no-error-leak: responses', rule, {
  valid: [
    {
      name: 'only the code',
      code: dedent`
        import { compute } from './app.js';
        import type { Request, Response } from 'express';

        export function run(_request: Request, response: Response) {
          try {
            compute();
          } catch (e: any) {
            response.json({ code: e.code });
          }
        }
      `,
    },
    {
      name: 'what a helper makes of it',
      code: dedent`
        import { compute } from './app.js';

        declare function publicFace(e: unknown): object;
        import type { Request, Response } from 'express';
        export function run(_request: Request, response: Response) {
          try {
            compute();
          } catch (e: any) {
            response.json(publicFace(e));
          }
        }
      `,
    },
    {
      name: 'a message taken only from an identified error',
      code: dedent`
        import { InvalidCouponError, compute } from './app.js';
        import type { Request, Response } from 'express';

        export function run(_request: Request, response: Response) {
          try {
            compute();
          } catch (e: any) {
            const text = e instanceof InvalidCouponError ? e.message : 'Sorry';
            response.json({ text });
          }
        }
      `,
    },
    {
      name: 'code below a return in production',
      code: dedent`
        import { compute } from './app.js';
        import type { Request, Response } from 'express';

        export function run(_request: Request, response: Response) {
          try {
            compute();
          } catch (e: any) {
            if (process.env.NODE_ENV === 'production') {
              response.send('Sorry');
              return;
            }
            response.send(e.stack);
          }
        }
      `,
    },
    {
      name: 'the error of a parser',
      code: dedent`
        import type { Response } from 'express';

        export function run(text: string, response: Response) {
          try {
            JSON.parse(text);
          } catch (e) {
            response.send(String(e));
          }
        }
      `,
    },
    {
      name: 'a helper whose first parameter is an error',
      code: dedent`
        import { InvalidCouponError } from './app.js';
        import type { Response } from 'express';

        export function refuse(error: InvalidCouponError, response: Response) {
          response.send(error.message);
        }
      `,
    },
  ],
  invalid: [
    {
      name: 'the whole error',
      code: dedent`
        import { compute } from './app.js';
        import type { Request, Response } from 'express';

        export function run(_request: Request, response: Response) {
          try {
            compute();
          } catch (e: any) {
            response.json(e);
          }
        }
      `,
      errors: [{ messageId: 'leak', line: 8, column: 19, endColumn: 20 }],
    },
    {
      name: 'the message in an object',
      code: dedent`
        import { compute, log } from './app.js';
        import type { Request, Response } from 'express';

        export function run(_request: Request, response: Response) {
          try {
            compute();
          } catch (e: any) {
            log.error(e);
            response.json({ error: { text: e.message } });
          }
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 9,
          column: 36,
          endColumn: 45,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { compute, log } from './app.js';
                import type { Request, Response } from 'express';

                export function run(_request: Request, response: Response) {
                  try {
                    compute();
                  } catch (e: any) {
                    log.error(e);
                    response.json({ error: { text: 'Internal Server Error' } });
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a destructured stack',
      code: dedent`
        import { compute } from './app.js';
        import type { Request, Response } from 'express';

        export function run(_request: Request, response: Response) {
          try {
            compute();
          } catch (e: any) {
            const { stack } = e;
            response.json({ stack });
          }
        }
      `,
      errors: [{ messageId: 'leak', line: 9, column: 21, endColumn: 26 }],
    },
    {
      name: 'the error as JSON',
      code: dedent`
        import { compute } from './app.js';
        import type { Request, Response } from 'express';

        export function run(_request: Request, response: Response) {
          try {
            compute();
          } catch (e: any) {
            response.send(JSON.stringify(e));
          }
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 8,
          column: 19,
          endColumn: 36,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { compute } from './app.js';
                import type { Request, Response } from 'express';

                export function run(_request: Request, response: Response) {
                  try {
                    compute();
                  } catch (e: any) {
                    console.error(e);
                    response.send('Internal Server Error');
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a message that is cut short',
      code: dedent`
        import { compute } from './app.js';
        import type { Request, Response } from 'express';

        export function run(_request: Request, response: Response) {
          try {
            compute();
          } catch (e: any) {
            response.send(e.message.slice(0, 80));
          }
        }
      `,
      errors: [{ messageId: 'leak', line: 8, column: 19, endColumn: 41 }],
    },
    {
      name: "Node's own response",
      code: dedent`
        import { compute } from './app.js';
        import type { ServerResponse } from 'node:http';

        export function run(response: ServerResponse) {
          try {
            compute();
          } catch (e) {
            response.end(String(e));
          }
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 8,
          column: 18,
          endColumn: 27,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { compute } from './app.js';
                import type { ServerResponse } from 'node:http';

                export function run(response: ServerResponse) {
                  try {
                    compute();
                  } catch (e) {
                    console.error(e);
                    response.end('Internal Server Error');
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'the production side of a test',
      code: dedent`
        import { compute } from './app.js';
        import type { Request, Response } from 'express';

        export function run(_request: Request, response: Response) {
          try {
            compute();
          } catch (e: any) {
            if (process.env.NODE_ENV !== 'production') return;
            response.send(e.stack);
          }
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 9,
          column: 19,
          endColumn: 26,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { compute } from './app.js';
                import type { Request, Response } from 'express';

                export function run(_request: Request, response: Response) {
                  try {
                    compute();
                  } catch (e: any) {
                    if (process.env.NODE_ENV !== 'production') return;
                    console.error(e);
                    response.send('Internal Server Error');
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

ruleTester.run('no-error-leak: suggestions that pass the usual presets', rule, {
  valid: [],
  invalid: [
    {
      name: 'a variable that only the answer reads',
      code: dedent`
        import { compute } from './app.js';
        import type { Request, Response } from 'express';

        export function run(_request: Request, response: Response) {
          try {
            compute();
          } catch (error) {
            const text = String(error);
            response.json({ text });
          }
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 9,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { compute } from './app.js';
                import type { Request, Response } from 'express';

                export function run(_request: Request, response: Response) {
                  try {
                    compute();
                  } catch (error) {
                    const text = String(error);
                    console.error(text);
                    response.json({ text: 'Internal Server Error' });
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a helper that only the answer calls',
      code: dedent`
        import { compute, log } from './app.js';
        import type { Request, Response } from 'express';

        const prefix = () => 'Failed: ';
        export function run(_request: Request, response: Response) {
          try {
            compute();
          } catch (error) {
            log.error(error);
            response.send(prefix() + String(error));
          }
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 10,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { compute, log } from './app.js';
                import type { Request, Response } from 'express';

                const prefix = () => 'Failed: ';
                export function run(_request: Request, response: Response) {
                  try {
                    compute();
                  } catch (error) {
                    log.error(error);
                    console.error(prefix() + String(error));
                    response.send('Internal Server Error');
                  }
                }
              `,
            },
          ],
        },
      ],
    },
    {
      name: 'a callback with no block',
      code: dedent`
        import { computeLater } from './app.js';
        import type { Request, Response } from 'express';

        export function run(_request: Request, response: Response) {
          computeLater().catch((error: unknown) => response.send(String(error)));
        }
      `,
      errors: [
        {
          messageId: 'leak',
          line: 5,
          suggestions: [
            {
              messageId: 'fixedText',
              output: dedent`
                import { computeLater } from './app.js';
                import type { Request, Response } from 'express';

                export function run(_request: Request, response: Response) {
                  computeLater().catch((error: unknown) => {
                    console.error(error);
                    return response.send('Internal Server Error');
                  });
                }
              `,
            },
          ],
        },
      ],
    },
  ],
});
