import { expect, test } from 'vitest';
import { inProject } from '../support/command.js';
import { runCli } from '../support/in-process.js';

const FILES = {
  'shop.ts': `import { err } from 'neverthrow';
export class Order_Not_Found extends Error {}
export class Wobble extends Error {}
export function find() { throw new Order_Not_Found(); }
export const refuse = () => err(new Wobble());
export function quiet() { try { find(); } catch (e) { if (!(e instanceof Order_Not_Found)) throw e; } }
declare function on(event: string, listener: () => void): void;
on('a|b"]<i>', () => { find(); });
`,
};

test('gives each class its kind and its places, and each boundary what can escape it', () =>
  inProject(FILES, {}, async (sandbox) => {
    expect(JSON.parse((await runCli(sandbox.directory, ['inventory', '--format', 'json'])).stdout)).toMatchObject({
      errors: [
        {
          name: 'Order_Not_Found',
          kind: 'outcome',
          source: 'name',
          declared: { file: 'shop.ts', line: 2 },
          thrown: [{ line: 4 }],
          returned: [],
          caught: [{ line: 6 }],
        },
        { name: 'Wobble', kind: null, thrown: [], returned: [{ line: 5 }], caught: [] },
      ],
      boundaries: [{ line: 8, escapes: [{ name: 'Order_Not_Found', kind: 'outcome', from: { line: 4 } }] }],
    });
    expect((await runCli(sandbox.directory, ['inventory'])).stdout).toMatch(
      /Wobble +unclassified[^]*2 error classes, 1 unclassified; 1 boundary\.\n/,
    );
  }));

test('names stay text in Markdown and in Mermaid', () =>
  inProject(FILES, {}, async (sandbox) => {
    const { stdout } = await runCli(sandbox.directory, ['inventory', '--format', 'markdown']);
    expect(stdout).toContain('| Order\\_Not\\_Found | outcome |');
    expect(stdout).toContain('| on a\\|b"\\]&#60;i&#62; |');
    expect(stdout).toContain('b0(["on a#124;b#34;#93;#60;i#62;"])\n  e0 --> b0');
  }));

const DEEP = 'src/warehouse/replenishment/suppliers/catalogues/imports/nightly/reconciliation';
const LONG_NAME = 'SupplierCatalogueEntryNotFoundError';
const WIDE = {
  [`${DEEP}/errors.ts`]: `/** @errorKind outcome */
export class ${'Very'.repeat(30)}Long extends Error {}
export class ${LONG_NAME} extends ${'Very'.repeat(30)}Long {}
export function entry(n: number): void {
  if (n === 1) throw new ${LONG_NAME}();
  if (n === 2) throw new ${LONG_NAME}();
  if (n === 3) throw new TypeError();
}
declare function on(event: string, listener: () => void): void;
on('${'an event with a long name '.repeat(5)}\\u001b[2J', () => entry(1));
`,
};

test('the table fits 100 columns, and has counts', () =>
  inProject(WIDE, {}, async (sandbox) => {
    const { stdout } = await runCli(sandbox.directory, ['inventory']);
    expect(stdout.split('\n').filter((line) => line.length > 100)).toEqual([]);
    expect(stdout).toMatch(new RegExp(`^${LONG_NAME} +outcome .* 2 +- +-$`, 'm'));
    expect(stdout).toMatch(/…\S+reconciliation\/errors\.ts:10 +1 outcome, 1 bug$/m);
    expect(stdout).not.toContain('\u001b');
  }));

test('--places lists each place whole', () =>
  inProject(WIDE, {}, async (sandbox) => {
    const { stdout } = await runCli(sandbox.directory, ['inventory', '--places']);
    expect(stdout).toContain(
      `  declared  ${DEEP}/errors.ts:3\n  thrown    ${DEEP}/errors.ts:5\n  thrown    ${DEEP}/errors.ts:6\n`,
    );
    expect(stdout).toContain(`  TypeError (bug) can escape, from ${DEEP}/errors.ts:7\n`);
  }));

test("what escapes is followed through interfaces and transactions, and not from a test's fake", () =>
  inProject(
    {
      'store.ts': `export class RowNotFound extends Error {}
export class SeatTaken extends Error {}
export interface Store { get(id: string): string }
export class Rows implements Store { get(id: string): string { throw new RowNotFound(id); } }\n`,
      'store.test.ts': `import type { Store } from './store.js';
export class Fake implements Store { get(): string { throw new RangeError(); } }\n`,
      'api/route.ts': `import { SeatTaken, type Store } from '../store.js';
declare const store: Store;
declare function transaction(work: () => Promise<void>): Promise<void>;
/** @errorBoundary */
export async function book() {
  await transaction(async () => { throw new SeatTaken(store.get('a')); });
}\n`,
    },
    {},
    async (sandbox) => {
      const { boundaries } = JSON.parse(
        (await runCli(sandbox.directory, ['inventory', 'api', '--format', 'json'])).stdout,
      );
      expect(boundaries.map(({ name, escapes }) => [name, ...escapes.map((escape) => escape.name).sort()])).toEqual([
        ['book', 'RowNotFound', 'SeatTaken'],
      ]);
    },
  ));
