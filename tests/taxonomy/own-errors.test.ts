import { describe, expect, test } from 'vitest';
import { inSandbox } from '../support/sandbox.js';

/** For each thrown expression, what `no-throw-expected` says of its kind, or null where it is quiet. */
function kindsIn(declarations, cases, policy = {}) {
  const thrown = Object.keys(cases);
  const throws = thrown.map((code, index) => `export function run${index}(given: never) { if (given) throw ${code}; }`);
  return inSandbox({ 'errors.ts': `${declarations}\n${throws.join('\n')}\n` }, {}, (sandbox) => {
    expect(sandbox.compilerErrors()).toEqual([]);
    const messages = sandbox.lint('errors.ts', { policy }).filter(({ ruleId }) => ruleId.endsWith('no-throw-expected'));
    const first = declarations.split('\n').length + 1;
    const said = (line) => /is an expected (.*?\))\. /.exec(messages.find((each) => each.line === line)?.message)?.[1];
    expect(Object.fromEntries(thrown.map((code, index) => [code, said(first + index) ?? null]))).toEqual(cases);
  });
}

describe('a status that the error carries', () => {
  test('as an argument, a default, a field, a getter or a `super` call', () =>
    kindsIn(
      `enum Http { Gone = 410, Down = 503 }
      class Problem extends Error { constructor(message: string, readonly statusCode = 500) { super(message); } }
      class Closed extends Problem { constructor() { super('closed', 409); } }
      class Relay extends Problem { constructor(status: number) { super('relayed', status); } }
      class OrderNotFound extends Problem {}
      class Teapot extends Problem { override statusCode = 418; }
      class Lazy extends Error { get status() { return Http.Gone; } }
      class Exit extends Error { exitCode = 404; }
      const problem = (status: number) => new Problem('made', status);`,
      {
        "new Problem('blank', 400)": 'validation failure (by its status, 400)',
        "new Problem('gone', Http.Gone)": 'outcome (by its status, 410)',
        "new Problem('down', Http.Down)": null,
        "new Problem('not ready')": null,
        "new Problem('any', given)": null,
        "new Problem(...(['a', 404] as const))": null,
        'new Closed()': 'outcome (by its status, 409)',
        'new Relay(403)': 'outcome (by its status, 403)',
        'new Relay(502)': null,
        "new OrderNotFound('left at 500')": null,
        "new Teapot('short')": 'outcome (by its status, 418)',
        'new Lazy()': 'outcome (by its status, 410)',
        'new Exit()': null,
        'problem(404)': 'outcome (by its status, 404)',
        'problem(500)': null,
        "new Problem('Mail is not configured', 400)": null,
        "new Problem('You have to define a MAIL_KEY', 403)": null,
        "new Problem('You lack the SEND_MAIL permission', 403)": 'outcome (by its status, 403)',
      },
    ));

  test("from deep in a callback's parameter, where its type is a literal", () =>
    kindsIn(
      `class Problem extends Error { constructor(readonly status: number) { super(); } }
      declare const replies: { head: { gone: 410; status: number } }[];`,
      {
        'replies.map((reply) => { throw new Problem(reply.head.gone); })': 'outcome (by its status, 410)',
        'replies.map((reply) => { throw new Problem(reply.head.status); })': null,
      },
    ));

  test('in options', () =>
    kindsIn(
      `class Loose extends Error {
        status: number;
        constructor(options?: { status?: number }) { super(); this.status = options?.status ?? 500; }
      }
      class Unpacked extends Error {
        status = 400;
        constructor({ status }: { status?: number } = {}) { super(); if (status) this.status = status; }
      }
      class Rewritten extends Error {
        status: number;
        constructor(status: number) { super(); if (Math.random()) status = 500; this.status = status; }
      }`,
      {
        'new Loose({ status: 404 })': 'outcome (by its status, 404)',
        'new Loose({})': null,
        'new Loose()': null,
        'new Loose({ status: 404, ...(given as object) })': null,
        'new Unpacked()': 'validation failure (by its status, 400)',
        'new Unpacked({ status: 503 })': null,
        'new Unpacked({ status: given })': null,
        'new Rewritten(404)': null,
      },
    ));

  test('by a table or a switch on its code', () =>
    kindsIn(
      `enum Code { Late, Broke }
      const STATUSES = { NO_WALLET: 404, LEDGER_DOWN: 503 } as const;
      const DETAILS = Object.freeze({ [Code.Late]: { status: 409 }, [Code.Broke]: { status: 500 } });
      function statusOf(code: string) { switch (code) { case 'A': case 'B': return 402; default: return 500; } }
      class Tabled extends Error { status; constructor(code: keyof typeof STATUSES) { super(); this.status = STATUSES[code]; } }
      class Detailed extends Error { constructor(readonly code: Code) { super(); } get status() { return DETAILS[this.code].status; } }
      class Switched extends Error { status; constructor(code: string) { super(); this.status = statusOf(code); } }`,
      {
        "new Tabled('NO_WALLET')": 'outcome (by its status, 404)',
        "new Tabled('LEDGER_DOWN')": null,
        'new Detailed(Code.Late)': 'outcome (by its status, 409)',
        'new Detailed(Code.Broke)': null,
        "new Switched('A')": 'outcome (by its status, 402)',
        "new Switched('C')": null,
      },
    ));

  test('put on a plain error', () =>
    kindsIn(
      `function refusal(status: number) { const error: Error & { status?: number } = new Error(); error.status = status; return error; }
      function sometimes() { const error: Error & { status?: number } = new Error(); if (Math.random()) error.status = 404; return error; }`,
      {
        "Object.assign(new Error('no'), { statusCode: 403 })": 'outcome (by its status, 403)',
        'refusal(404)': 'outcome (by its status, 404)',
        'refusal(500)': null,
        'sometimes()': null,
      },
    ));
});

describe('the status that the project answers with', () => {
  test('in an error handler, its helper, or the catch of a boundary', () =>
    kindsIn(
      `import type { ErrorRequestHandler } from 'express';
      class PastCutOff extends Error {} class Later extends PastCutOff {} class MissingInDb extends Error {} class StockNotFound extends Error {}
      class Helped extends Error {} class Listed extends Error {} class Guarded extends Error {} class Sometimes extends Error {}
      class Disputed extends Error {} class Elsewhere extends Error {} class Slept extends Error {} class Down extends PastCutOff { status = 503; }
      const TABLE = new Map<unknown, number>([[Listed, 410]]);
      const statusOf = (error: unknown) => (error instanceof Helped ? 403 : 500);
      export const handle: ErrorRequestHandler = (error, request, response, _next) => {
        if (error instanceof PastCutOff || error instanceof Disputed) response.status(422).end();
        else if (error instanceof MissingInDb) response.sendStatus(404);
        else if (error instanceof StockNotFound) response.status(503).end();
        else if (error instanceof Sometimes && request.xhr) response.status(400).end();
        else if (error instanceof Slept) setTimeout(() => response.end(), 400);
        else response.status(TABLE.get(error.constructor) ?? statusOf(error)).end();
      };
      export async function POST(request: Request): Promise<Response> {
        try { return Response.json(await request.json()); } catch (error) {
          if (error instanceof Disputed) return new Response('', { status: 502 });
          if (!(error instanceof Guarded)) throw error;
          return new Response('', { status: 409 });
        }
      }
      export const score = (error: unknown) => (error instanceof Elsewhere ? 404 : 0);`,
      {
        'new PastCutOff()': 'validation failure (by the status 422 that errors.ts:8 gives it)',
        'new Later()': 'validation failure (by the status 422 that errors.ts:8 gives `PastCutOff`)',
        'new Down()': null,
        'new MissingInDb()': 'outcome (by the status 404 that errors.ts:9 gives it)',
        'new StockNotFound()': null,
        'new Helped()': 'outcome (by the status 403 that errors.ts:6 gives it)',
        'new Listed()': 'outcome (by the status 410 that errors.ts:5 gives it)',
        'new Guarded()': 'outcome (by the status 409 that errors.ts:18 gives it)',
        'new Sometimes()': null,
        'new Disputed()': null,
        'new Elsewhere()': null,
        'new Slept()': null,
      },
    ));

  test('for one code of a class', () =>
    kindsIn(
      `class Fault extends Error { constructor(readonly code: string) { super(); } }
      class Other extends Error { constructor(readonly code: string) { super(); } }
      const STATUS_BY_CODE: Record<string, number> = { E1: 404, NOT_FOUND: 502 };
      const DELAY_BY_CODE: Record<string, number> = { E4: 400 };
      export function answer(error: Fault) {
        if (error.code === 'E2') return { status: 409 };
        switch (error.code) { case 'E3': case 'E5': return { status: 403 }; }
        return { status: STATUS_BY_CODE[error.code], after: DELAY_BY_CODE[error.code] };
      }`,
      {
        "new Fault('E1')": 'outcome (by the status 404 that errors.ts:3 gives E1)',
        "new Fault('E2')": 'outcome (by the status 409 that errors.ts:6 gives E2)',
        "new Fault('E3')": 'outcome (by the status 403 that errors.ts:7 gives E3)',
        "new Fault('E4')": null,
        "new Fault('NOT_FOUND')": null,
        "new Other('E1')": null,
      },
    ));
});

const CODED = `enum Code { OutOfStock, Internal }
class AppError extends Error { constructor(readonly code: string | Code) { super(); } }
class ServiceError extends AppError {} class PluginError extends AppError {} class ConfigError extends AppError {}
class InvalidOrder extends AppError {}
class Refusal extends Error { constructor(readonly reason: string) { super(); } }`;

test("a code's own words", () =>
  kindsIn(CODED, {
    "new AppError('NOT_FOUND')": 'outcome (by its code, NOT_FOUND)',
    "new AppError('auth/invalid-email')": 'validation failure (by its code, auth/invalid-email)',
    "new AppError('TOO_MANY_REQUESTS')": 'outcome (by its code, TOO_MANY_REQUESTS)',
    'new AppError(Code.OutOfStock)': 'outcome (by its code, OutOfStock)',
    'new AppError(Code.Internal)': null,
    "new AppError('TIMEOUT')": null,
    'new AppError(given)': null,
    "new ServiceError('NOT_FOUND')": 'outcome (by its code, NOT_FOUND)',
    "new PluginError('NOT_FOUND')": null,
    "new ConfigError('NOT_FOUND')": null,
    "new InvalidOrder('INTERNAL')": null,
    "new Refusal('expired')": 'outcome (by its code, expired)',
    "new Refusal('the lock has expired')": null,
  }));

test('the policy gives a kind to a code, with `infer: false` too', () =>
  kindsIn(
    CODED,
    {
      "new AppError('E1')": 'outcome (by the policy on the code E1)',
      'new ServiceError(Code.Internal)': 'validation failure (by the policy on the code Internal)',
      "new Refusal('late')": 'outcome (by the policy)',
      "new Refusal('broken')": null,
      "new AppError('NOT_FOUND')": null,
    },
    {
      infer: false,
      errors: {
        outcome: [{ code: ['E1', 'E2'] }, 'Refusal'],
        validation: [{ name: 'AppError', code: 'Internal' }],
        bug: [{ from: 'file', name: 'Refusal', code: 'broken' }],
      },
    },
  ));

test('a status gives no kind to a missing setting, or to whatever a wait has failed with', () => {
  const code = `class Problem extends Error { status = 400; }
declare const MAIL_KEY: string, send: () => Promise<void>;
export function keyed() { if (!MAIL_KEY) throw new Problem(); }
export async function sent() { try { await send(); } catch { throw new Problem(); } }
export function answered(response: Response) { if (!response.ok) throw new Problem(); }
export function parsed(text: string) { try { return new URL(text); } catch { throw new Problem(); } }\n`;
  return inSandbox({ 'mail.ts': code }, {}, (sandbox) =>
    expect(sandbox.lint('mail.ts').filter(({ ruleId }) => ruleId.endsWith('no-throw-expected'))).toMatchObject([
      { line: 6 },
    ]),
  );
});
