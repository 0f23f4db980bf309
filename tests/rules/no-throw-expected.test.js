import { ruleCases } from '../support/rule-cases.js';

ruleCases('no-throw-expected', 'throws', {
  cases: {
    'a message that tells of a time-out':
      'export function run() { throw new InvalidCouponError("no answer before the timeout"); }',
    'an "invalid" default':
      'export function run(kind: string) { switch (kind) { case "a": return; default: throw new InvalidCouponError(kind); } }',

    'a class that its name gives away': {
      code: 'export function run() { if (compute()) «throw new OrderNotFoundError»(); }',
      message:
        '`OrderNotFoundError` is an expected outcome (by its name). Return it in a Result, or tag the class `@errorKind bug`.',
    },
    'either of two expected classes':
      'export function run(flag: boolean) { if (compute()) «throw» flag ? new OrderNotFoundError() : new InvalidCouponError(); }',
    'a static factory':
      'class SeatTakenError extends Error { static of(): Error { return new SeatTakenError(); } }\nexport function run() { if (compute()) «throw SeatTakenError.of»(); }',
    'a rejection':
      'export const run = (): Promise<number> => (compute() ? Promise.resolve(1) : «Promise.reject(new InvalidCouponError»()));',
    "an executor's second parameter":
      'export const run = () => new Promise<number>((done, giveUp) => { if (compute()) done(1); else «giveUp(new InvalidCouponError»()); });',
    'the failure of a validator': `import { z } from 'zod';\nexport function run(x: unknown) { const parsed = z.string().safeParse(x); if (!parsed.success) «throw parsed.error»; }`,
    'a class in this file': {
      code: '/** Raised for a stale link. */\nclass LinkExpiredError extends Error {}\nexport class Link { constructor() { «throw new LinkExpiredError»(); } }',
      suggests: ['tagAsBug'],
      output: '/** * Raised for a stale link. * @errorKind bug */ class LinkExpiredError',
    },
    'an exported function': {
      code: 'export function run(): number { if (compute()) «throw new InvalidCouponError»(); return 1; }\nexport const twice = () => run() * 2;',
      suggests: ['convert'],
      output: 'const result = run(); if (!result.ok) throw result.error; return result.value * 2;',
    },
    'a Result that has to be widened': {
      code: 'export function run(): Result<number, "empty"> { if (compute()) «throw new InvalidCouponError»(); return ok(1); }\nuse(run().isOk());',
      output: 'Result<number, "empty" | InvalidCouponError> { if (compute()) return err(new InvalidCouponError());',
    },
    'a mistyped kind': {
      code: '/** «@errorKind outcom» */\nclass GoneNotFound extends Error {}\nexport function run() { if (compute()) throw new GoneNotFound(); }',
      message: '"outcom" is no kind of error. Did you mean "outcome"?',
      output: '@errorKind outcome */',
    },
    'a tag with no kind': '/** «@errorKind »*/\nclass Blank extends Error {}',
    'a kind with prose after it':
      '/** @errorKind bug: the caller checked. */\nclass RowNotFound extends Error {}\nexport function run() { throw new RowNotFound(); }',
    'an expected class or a bug':
      'export function run(flag: boolean) { throw flag ? new OrderNotFoundError() : new RangeError(); }',
    'an error that was passed in': 'export function run(e: OrderNotFoundError) { throw e; }',
    'an unreachable default':
      'export function run(side: "a" | "b") { switch (side) { case "a": case "b": return; default: throw new InvalidCouponError(); } }',
    'a throw that the control-flow rule reports':
      'export function run() { try { throw new InvalidCouponError(); } catch { use(); } }',
    'a function that is only named reject':
      'export function run(reject: (e: Error) => void) { reject(new InvalidCouponError()); }',
    'a callback of anything named for a transaction':
      'export const run = (db: { withTransaction(f: () => void): void }) => db.withTransaction(() => { throw new InvalidCouponError(); });',
    'a function passed to a retry helper by name':
      'declare function withRetry(f: () => void): void;\nfunction once() { throw new InvalidCouponError(); }\nexport const run = () => withRetry(once);',
    'a list that is only named transactions':
      'export const run = (transactions: number[]) => transactions.map(() => { «throw new InvalidCouponError»(); });',
  },
});

ruleCases('no-throw-expected', 'plain errors', {
  cases: {
    "a lookup by the caller's key": {
      code: 'export function run(all: Map<string, Order>, id: string) { const found = all.get(id); if (!found) «throw new Error»(`Order ${id} not found`); return found; }',
      message: '(by its message)',
    },
    'a search with the key in a callback':
      'export function run(all: Order[], input: { id: string }) { if (all.some((each) => each.id === input.id)) «throw new Error»("Order already exists"); }',
    'a lookup by a constant':
      'export function run(all: Map<string, Order>) { if (!all.has("root")) throw new Error("Order not found"); }',
    "one of the program's own parts":
      'export function run(all: Map<string, Order>, id: string) { if (!all.has(id)) throw new Error(`Handler ${id} not found`); }',
    'an element of the page':
      'export function run(id: string) { const node = document.getElementById(id); if (!node) throw new Error("Node not found"); }',
    'a message that says it cannot happen':
      'export function run(all: Map<string, Order>, id: string) { if (!all.has(id)) throw new Error("Order not found; this should not happen"); }',
  },
});

ruleCases('no-throw-expected', 'a query function in another file', {
  files: {
    'queries.ts': `import { loadOrder as load } from './load.js';\nexport const query = { queryKey: ['order'], queryFn: load };\n`,
  },
  cases: {
    'a function that is imported under another name': {
      file: 'load.ts',
      code: `import { OrderNotFoundError } from './app.js';\nexport function loadOrder() { throw new OrderNotFoundError(); }`,
    },
  },
});
