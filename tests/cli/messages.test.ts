import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLEAN, configWith, inProject, SWALLOWS } from '../support/command.js';
import { runCli, runEslint } from '../support/in-process.js';
import { repository } from '../support/sandbox.js';

const STOCK = `export class ItemNotFound extends Error {}
export function price(sku: string): number {
  if (sku !== 'tea') throw new ItemNotFound(sku);
  return 3;
}\n`;
const CART = `import { price } from './stock.js';\nexport function total() {\n  return price('a') * 2;\n}\n`;
const CONFLICT = CART.replace(/ {2}return.*\n/, '<<<<<<< HEAD\n$&=======\n$&>>>>>>> other\n');
const latin1 = (text) => Buffer.from(`${text}// café\n`, 'latin1');

describe('a file that `migrate` may not change', () => {
  test.each([
    ['is not saved as UTF-8', 'Save that file as UTF-8', { 'stock.ts': latin1(STOCK), 'cart.ts': CART }],
    ['is not saved as UTF-8', 'Save that file as UTF-8', { 'stock.ts': STOCK, 'cart.ts': latin1(CART) }],
    ['is generated', 'Split the function', { 'stock.ts': STOCK, 'cart.ts': `// @generated\n${CART}` }],
    ['does not parse', 'merge conflict', { 'stock.ts': STOCK, 'cart.ts': CONFLICT }],
    ['has conflict markers', 'Resolve the merge conflict', { 'stock.ts': `${STOCK}<<<<<<< HEAD\n`, 'cart.ts': CART }],
  ])('gets its one cause: it %s', (cause, remedy, files) =>
    inProject(files, {}, async ({ directory }) => {
      const { left } = JSON.parse((await runCli(directory, ['migrate', '--format=json'])).stdout);
      expect(left).toMatchObject([
        { reason: expect.stringMatching(`${cause}$`), wayOut: expect.stringContaining(remedy) },
      ]);
    }),
  );

  test('with conflict markers is left alone by a split', () =>
    inProject({ 'stock.ts': STOCK, 'cart.ts': CONFLICT }, {}, async (sandbox) => {
      const { stdout } = await runCli(sandbox.directory, ['migrate', '--split', '--write']);
      expect(sandbox.read('stock.ts')).toContain('tryPrice');
      expect(sandbox.read('cart.ts')).toBe(CONFLICT);
      expect(stdout).not.toMatch(/compiler error|return type/);
    }));
});

test.each([
  ['--error=Nope', '"npx error-policy inventory" lists the error classes.'],
  ['--error=prize', '"npx error-policy inventory" lists the error classes.'],
  ['--error=price', '"npx error-policy inventory" lists the error classes.'],
  ['--error=ItemNotFund', 'Did you mean "ItemNotFound"?'],
  ['--error=NotFound', 'Did you mean "ItemNotFound"?'],
  ['--function=prize', 'Did you mean "price"?'],
  ['--function=Nope', 'in the selected files.'],
])('migrate %s ends in: %s', (flag, ending) =>
  inProject({ 'stock.ts': STOCK, 'cart.ts': CART }, {}, async ({ directory }) => {
    const { status, stderr } = await runCli(directory, ['migrate', flag]);
    expect([status, stderr.trimEnd().slice(-ending.length)]).toEqual([2, ending]);
  }),
);

test.runIf(fs.existsSync('/dev/full'))('output that cannot be written gets one sentence', () =>
  inProject({ 'stock.ts': STOCK }, {}, ({ directory }) => {
    const full = fs.openSync('/dev/full', 'w');
    const { status, stderr } = spawnSync(process.execPath, [path.join(repository, 'dist/cli/bin.js'), 'inventory'], {
      cwd: directory,
      stdio: ['ignore', full, 'pipe'],
      encoding: 'utf8',
    });
    fs.closeSync(full);
    expect([status, stderr]).toEqual([2, 'error-policy: the output could not be written: the disk is full.\n']);
  }),
);

test('a file over the size limit is named by every command, and the others are still read', () => {
  const large = `${SWALLOWS}// ${'x'.repeat(2 * 1024 * 1024)}\n`;
  return inProject({ 'large.ts': large, 'stock.ts': STOCK }, {}, async (sandbox) => {
    const run = (...args) => runCli(sandbox.directory, args);
    expect((await run('check')).stdout).toMatch(
      /large\.ts\n +1:1 +error +This file is over the limit of 2 MB[^]*ItemNotFound/,
    );
    for (const command of ['inventory', 'migrate'])
      expect(await run(command)).toMatchObject({
        status: 0,
        stdout: expect.stringContaining('ItemNotFound'),
        stderr: 'error-policy: warning: large.ts is over the limit of 2 MB, and is left out.\n',
      });
    expect(await run('explain', 'large.ts:3')).toMatchObject({ status: 2, stderr: expect.stringContaining('2 MB') });
    sandbox.write({ 'eslint.config.js': configWith({}) });
    const [{ messages }] = JSON.parse((await runEslint(sandbox.directory, ['--format=json', 'large.ts'])).stdout);
    expect(messages).toMatchObject([{ messageId: 'tooLarge' }]);
  });
});

describe('names stay what they are', () => {
  test("a file name's control characters are escaped in all that `migrate` prints", () => {
    const name = 'a\u001b[2Jb';
    const files = { [`${name}.ts`]: STOCK, 'cart.ts': CART.replace('stock', 'a\\u001b[2Jb'), [`${name}2.ts`]: STOCK };
    return inProject(files, {}, async ({ directory }) => {
      for (const args of [[], ['--error=Nope', `${name}3.ts`], ['--write']]) {
        const { stdout, stderr } = await runCli(directory, ['migrate', ...args]);
        expect(stdout + stderr).toContain('a\\x1b[2Jb');
        expect(stdout + stderr).not.toContain('\u001b');
      }
    });
  });

  test("a class's own `$1` is kept, and a bundler's is not", () => {
    const files = {
      'bundle.d.ts': 'declare class GatewayError$1 extends Error {}\nexport { GatewayError$1 as GatewayError };\n',
      'pay.ts': `import { GatewayError } from './bundle.js';
class PaymentError$1 extends Error {}
export function pay(n: number) { throw n > 0 ? new PaymentError$1() : new GatewayError(); }\n`,
      'other.ts': CLEAN,
    };
    return inProject(files, {}, async ({ directory }) => {
      const { errors } = JSON.parse((await runCli(directory, ['inventory', '--format=json'])).stdout);
      expect(errors.map(({ name }) => name)).toEqual(['GatewayError', 'PaymentError$1']);
    });
  });

  test('two classes of one name each have their own node and arrows in the diagram', () => {
    const module = (name) =>
      `export class NotFound extends Error {}\nexport function ${name}() { throw new NotFound(); }\n`;
    const files = {
      'orders.ts': module('order'),
      'users.ts': module('user'),
      'routes.ts': `import { order } from './orders.js';
import { user } from './users.js';
/** @errorBoundary */
export function getUser() { user(); }
/** @errorBoundary */
export function getBoth(n: number) { if (n > 0) order(); else user(); }\n`,
    };
    return inProject(files, {}, async ({ directory }) => {
      const { stdout } = await runCli(directory, ['inventory', '--format=markdown']);
      const labelOf = (id) => new RegExp(`${id}\\(?\\["(?:NotFound #40;)?(\\w+)`).exec(stdout)[1];
      const arrows = [...stdout.matchAll(/(e\d+) --> (b\d+)/g)].map(
        ([, from, to]) => `${labelOf(from)} ${labelOf(to)}`,
      );
      expect(arrows.sort()).toEqual(['orders getBoth', 'users getBoth', 'users getUser']);
    });
  });
});

describe('projects that share one package.json, as in Nx', () => {
  const files = {
    'apps/api/tsconfig.json': JSON.stringify({ compilerOptions: { strict: true, module: 'nodenext', types: [] } }),
    'apps/api/src/shop/stock.ts': STOCK,
    'apps/api/src/shop/cart.ts': CART,
    'apps/api/src/main.ts': `import { one } from '../../../libs/common/one.js';\nexport const two = one + 1;\n`,
    'libs/common/one.ts': CLEAN,
  };

  test('the root, which has no tsconfig, names a folder that has', () =>
    inProject(files, {}, async (sandbox) => {
      fs.rmSync(sandbox.path('tsconfig.json'));
      expect((await runCli(sandbox.directory, ['check'])).stderr).toContain('a folder that has one, such as apps/api,');
    }));

  test.each([true, false])('a new module goes into the project that is migrated (root tsconfig: %s)', (hasRootConfig) =>
    inProject(files, {}, async (sandbox) => {
      if (!hasRootConfig) fs.rmSync(sandbox.path('tsconfig.json'));
      const { stdout } = await runCli(sandbox.path('apps/api'), ['migrate', '--write']);
      expect(stdout.match(/Created .*/g)).toEqual(['Created src/result.ts']);
    }),
  );
});
