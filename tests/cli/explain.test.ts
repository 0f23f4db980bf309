import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { configWith, inProject } from '../support/command.js';
import { inTurn, runCli } from '../support/in-process.js';

const STOCK = `export class ItemNotFound extends Error {}
export function price(sku: string): number {
  if (sku !== 'tea') throw new ItemNotFound(sku);
  return 3;
}
`;
const SHOP = {
  'stock.ts': STOCK,
  'cart.ts': `import { price } from './stock.js';
export const total = (sku: string): number => price(sku) * 2;
`,
  'till.ts': `import { total } from './cart.js';
import { ItemNotFound } from './stock.js';
/** @errorBoundary */
export const sell = (): number => total('tea');
export function quote(): number {
  try {
    return total('tea');
  } catch (error) {
    if (error instanceof ItemNotFound) return 0;
    throw error;
  }
}
`,
  'cart.test.ts': `import { total } from './cart.js';\ntotal('tea');\n`,
};

const explain = (sandbox, ...args) => runCli(sandbox.directory, ['explain', ...args]);
const explanationsOf = async (sandbox, place) =>
  JSON.parse((await explain(sandbox, place, '--format', 'json')).stdout).explanations;

describe('a throw', () => {
  test('gets its kind, its paths, its finding, and a command that converts it', () =>
    inProject(SHOP, { dependencies: ['neverthrow'] }, async (sandbox) => {
      const { status, stdout } = await explain(sandbox, 'stock.ts:3');
      expect(status).toBe(0);
      expect(stdout).toContain(`stock.ts:3  A throw in price
\`ItemNotFound\` is an expected outcome (by its name).

How it propagates
  stock.ts:3  price throws it
  cart.ts:2  total calls \`price\`
  ├─ till.ts:4  sell calls \`total\`
  │  till.ts:4  sell: it leaves a declared boundary
  └─ till.ts:7  quote calls \`total\`
     till.ts:8  quote: a handler singles it out
  It ends at 1 handler and 1 boundary.

Reported
  error-policy/no-throw-expected (error)
`);
      const [, args] = /npx error-policy (migrate .*)/.exec(stdout);
      await runCli(sandbox.directory, [...args.split(' '), '--write']);
      expect(sandbox.read('stock.ts')).toContain('return err(new ItemNotFound(sku))');
    }));

  test('is a list of steps in JSON', () =>
    inProject(SHOP, {}, async (sandbox) => {
      const [{ errors, conversion }] = await explanationsOf(sandbox, 'stock.ts:3');
      expect(errors).toMatchObject([{ name: 'ItemNotFound', kind: 'outcome', source: 'name' }]);
      expect(errors[0].steps.map(({ id, type, next, fates }) => [id, type, next, fates])).toEqual([
        [0, 'throw', [1], undefined],
        [1, 'call', [2, 3], undefined],
        [2, 'call', [4], undefined],
        [3, 'call', [5], undefined],
        [4, 'boundary', [], undefined],
        [5, 'handler', [], ['handled']],
      ]);
      expect(conversion).toMatchObject({ status: 'converts', checked: true });
    }));

  test('says what keeps it a throw', () => {
    const text = `export class SeatTaken extends Error {}
declare function transaction(work: () => void): void;
export class Seat { constructor() { throw new SeatTaken(); } }
export const seat = () => new Seat();
export const book = () => transaction(() => { throw new SeatTaken(); });
export function odd() { throw new Error(); }
export function broken() { throw new TypeError(); }
export function allowed() {
  // eslint-disable-next-line error-policy/no-throw-expected
  throw new SeatTaken(
  );
}
`;
    return inProject({ 'a.ts': text }, {}, async (sandbox) => {
      const [blocked, ...others] = await inTurn(
        [3, 5, 6, 7, 11],
        async (line) => (await explanationsOf(sandbox, `a.ts:${line}`))[0],
      );
      expect(blocked.conversion).toMatchObject({ status: 'blocked', obstacle: 'fixed-signature' });
      expect(others.map(({ conversion }) => conversion.reason)).toEqual([
        'it is in a transaction',
        expect.stringContaining('no known kind'),
        'only a validation failure or an outcome is returned',
        'an ESLint comment turns its rule off',
      ]);
      expect(others.at(-1)).toMatchObject({ line: 10, findings: [{ isDisabled: true }] });
    });
  });

  test('with many paths gets a short tree that has each sort of end, and all of them with --all', () => {
    const callers = Array.from({ length: 60 }, (_, n) => `export function f${n}() { try { price('a'); } catch {} }\n`);
    return inProject({ 'a.ts': `${STOCK}${callers.join('')}price('b');\n` }, {}, async (sandbox) => {
      const { stdout } = await explain(sandbox, 'a.ts:3');
      expect(stdout.split('\n').length).toBeLessThan(50);
      expect(stdout).toMatch(
        /a\.ts:66 .*top of the module\n.*more places; --all shows them\n.*60 handlers and 1 module/,
      );
      expect((await explain(sandbox, 'a.ts:3', '--all')).stdout.match(/drops it/g)).toHaveLength(60);
    });
  });

  test('is followed into the other packages of a workspace, each with its own aliases and policy', () => {
    const member = (name, options = {}) => ({
      [`packages/${name}/package.json`]: JSON.stringify({
        name: `@shop/${name}`,
        private: true,
        exports: './index.ts',
      }),
      [`packages/${name}/tsconfig.json`]: JSON.stringify({
        compilerOptions: { strict: true, types: [], module: 'preserve', ...options },
      }),
    });
    const files = {
      ...member('stock'),
      ...member('till', { paths: { '~/*': ['./*'] } }),
      'packages/stock/index.ts': STOCK,
      'packages/till/eslint.config.mjs': configWith({ boundaries: ['index.ts'] }),
      'packages/till/cart.ts': SHOP['cart.ts'].replace('./stock.js', '@shop/stock'),
      'packages/till/index.ts': `import { total } from '~/cart';\nexport const sell = () => total('tea');\n`,
    };
    return inProject(files, { manifest: { workspaces: ['packages/*'] } }, async (sandbox) => {
      fs.rmSync(sandbox.path('tsconfig.json'));
      fs.symlinkSync(sandbox.path('packages'), sandbox.path('node_modules/@shop'), 'junction');
      const end = 'sell: it leaves a declared boundary';
      expect((await explain(sandbox, 'packages/stock/index.ts:3')).stdout).toContain(
        `packages/till/index.ts:2  ${end}`,
      );
      expect((await runCli(sandbox.path('packages/stock'), ['explain', 'index.ts:3'])).stdout).toContain(
        `../till/index.ts:2  ${end}`,
      );
    });
  });
});

describe('a handler', () => {
  const HANDLERS = `import { price, ItemNotFound } from './stock.js';
declare function send(): Promise<void>;
export async function a() { try { price('a'); JSON.parse(String(await send())); } catch {} }
export async function b() { try { await send(); } catch { /* mail is optional, since the order is saved */ } }
export async function c() { for (const _ of [1]) try { await send(); } catch (e) { console.error(e); } }
export async function d() { try { await send(); } catch (e) { if (!(e instanceof ItemNotFound)) throw e; } }
export async function e() { try { await send(); } catch (cause) { throw new Error('no', { cause }); } }
export async function f() { try { await send(); } catch (e) { console.error(e); throw new Error('no'); } }
export async function g() { try { await send(); } catch { throw new Error('no'); } }
export const h = () => send().catch(() => { throw new Error('no'); });
`;
  const FILES = { 'stock.ts': STOCK, 'a.ts': HANDLERS };
  const options = { compilerOptions: { lib: ['es2022', 'dom'] } };

  test('gets what can reach it, and its finding', () =>
    inProject(FILES, options, async (sandbox) => {
      const { stdout } = await explain(sandbox, 'a.ts:3');
      expect(stdout).toContain('  ItemNotFound (outcome): the handler drops it\n    from stock.ts:3\n');
      expect(stdout).toContain('  JSON.parse() (validation): the handler drops it\n');
      expect(stdout).toContain('  a.ts:3  send: a call whose errors are not known\n');
      expect(stdout).toContain('Reported\n  error-policy/no-swallowed-error (error)\n');
    }));

  test('gets the reason for which it is not reported', () =>
    inProject(FILES, options, async (sandbox) => {
      const silenceAt = async (line) =>
        (await explanationsOf(sandbox, `a.ts:${line}`)).find(({ type }) => type === 'handler').silence;
      expect(await inTurn([4, 5, 6, 7, 8, 9], silenceAt)).toEqual([
        { status: 'excused', reason: 'a comment gives the reason', option: 'allowCommented' },
        { status: 'excused', reason: 'it records the error and goes on to the next item', option: 'allowReported' },
        { status: 'sound', reason: 'it carries on only after an error that it has singled out', option: null },
        { status: 'sound', reason: 'it passes every error on', option: null },
        { status: 'excused', reason: 'it records the whole error before it throws another', option: 'allowLogged' },
        null,
      ]);
    }));

  test("is judged by the project's own rules", () => {
    const off = "{ rules: { 'error-policy/no-catch-all': 'off' } }];";
    const config = configWith({ preset: 'strict' }).replace(/\];\n$/, `, ${off}`);
    return inProject({ ...FILES, 'eslint.config.js': config }, options, async (sandbox) => {
      expect((await explanationsOf(sandbox, 'a.ts:4'))[0].findings).toMatchObject([
        { rule: 'error-policy/no-swallowed-error' },
      ]);
      expect((await explain(sandbox, 'a.ts:5')).stdout).toContain(
        '`no-catch-all` would report it, and is off for this file.',
      );
    });
  });

  test('gets the findings of every rule that its verdict names, and none that is about other code in it', () => {
    const text = `import { ItemNotFound } from './stock.js';
export async function GET(request: Request): Promise<Response> {
  try { return Response.json(await (await fetch('/a')).json()); } catch (error) {
    switch (request.method as 'GET' | 'PUT') { case 'GET': break; }
    return Response.json({ error: String(error), name: ItemNotFound.name }, { status: 500 });
  }
}
`;
    return inProject({ 'stock.ts': STOCK, 'a.ts': text }, options, async (sandbox) => {
      const [{ findings }] = await explanationsOf(sandbox, 'a.ts:3');
      expect(findings.map(({ rule }) => rule)).toEqual(['error-policy/no-error-leak']);
    });
  });

  test('gets what the summaries know of each call', () => {
    const text = `declare function send(): Promise<void>;
async function logs() { try { await fetch('/a'); } catch (e) { console.error(e); throw e; } }
async function partlyKnown() { await fetch('/a'); await send(); }
export async function a() { try { await logs(); await partlyKnown(); } catch {} }
`;
    return inProject({ 'a.ts': text }, options, async (sandbox) => {
      const { stdout } = await explain(sandbox, 'a.ts:4');
      expect(stdout).toMatch(/logs: a service.*; it logs or shows its own failures\n/);
      expect(stdout).toMatch(/partlyKnown: a service.*; it also runs code whose errors are not known\n/);
    });
  });

  test('is told from a throw on its line by a column', () =>
    inProject(FILES, options, async (sandbox) => {
      const typesAt = async (place) => (await explanationsOf(sandbox, place)).map(({ type }) => type);
      expect(await inTurn(['a.ts:10', 'a.ts:10:32', 'a.ts:10:50'], typesAt)).toEqual([
        ['handler', 'throw'],
        ['handler'],
        ['throw'],
      ]);
    }));
});

test('a line with neither names the nearest', () =>
  inProject(SHOP, {}, async (sandbox) => {
    expect(await explain(sandbox, 'till.ts:4')).toEqual({
      status: 2,
      stdout: '',
      stderr:
        'error-policy: till.ts:4 has no throw and no handler. The nearest:\n  till.ts:8  a handler\n  till.ts:10  a throw\n',
    });
    expect((await explain(sandbox, 'stock.ts:99')).stderr).toContain(
      'stock.ts has only 5 lines. The nearest:\n  stock.ts:3',
    );
  }));

test('a dead catch, a dead branch and a wrong status are the findings of their handlers', () => {
  const files = {
    'stock.ts': STOCK,
    'a.ts': `import { ItemNotFound } from './stock.js';
const charge = async () => fetch('https://bank.example/charges', { method: 'POST' });
export async function passedBy() {
  try { return charge(); } catch { return undefined; }
}
export async function POST() {
  try { return await charge(); } catch (error) {
    return new Response(String(error), { status: 400 });
  }
}
export function leftBehind(text: string) {
  try { return JSON.parse(text); } catch (error) {
    if (error instanceof ItemNotFound) return 0;
    throw error;
  }
}
`,
  };
  return inProject(files, { compilerOptions: { lib: ['es2022', 'dom'] } }, async (sandbox) => {
    const rulesAt = async (place) => (await explanationsOf(sandbox, place))[0].findings.map(({ rule }) => rule);
    expect(await inTurn(['a.ts:4', 'a.ts:7', 'a.ts:12'], rulesAt)).toEqual([
      ['error-policy/no-dead-catch'],
      ['error-policy/no-wrong-status'],
      ['error-policy/no-dead-catch'],
    ]);
  });
});
