import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { select } from '../../src/session/selection.js';
import { configWith, inProject } from '../support/command.js';
import { runCli } from '../support/in-process.js';
import { migrate } from '../support/migrate.js';
import { repository } from '../support/sandbox.js';

const STOCK = `export class ItemNotFound extends Error {}
export function price(sku: string) {
  if (sku !== 'tea') throw new ItemNotFound(sku);
  return 3;
}\n`;
const caller = (from) => `import { price } from '${from}';\nexport const total = price('tea') * 2;\n`;

function member(name, files, manifest = {}, options = {}) {
  const compilerOptions = {
    strict: true,
    module: 'esnext',
    moduleResolution: 'bundler',
    types: [],
    lib: ['es2022'],
    rootDir: '../..',
    ...options,
  };
  const all = {
    'package.json': JSON.stringify({ name: `@shop/${name}`, private: true, type: 'module', ...manifest }),
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    ...files,
  };
  return Object.fromEntries(Object.entries(all).map(([file, text]) => [`packages/${name}/${file}`, text]));
}

/** A workspace with no tsconfig at its root, whose packages are linked as a package manager links them. */
function inWorkspace(files, use, manifest = { workspaces: ['packages/*'] }) {
  return inProject(files, { manifest }, (sandbox) => {
    fs.rmSync(sandbox.path('tsconfig.json'));
    fs.symlinkSync(sandbox.path('packages'), sandbox.path('node_modules/@shop'), 'junction');
    const tsc = (name, ...args) =>
      spawnSync(
        process.execPath,
        [
          path.join(repository, 'node_modules/typescript/bin/tsc'),
          '-p',
          `packages/${name}`,
          '--skipDefaultLibCheck',
          ...args,
        ],
        {
          cwd: sandbox.directory,
          encoding: 'utf8',
        },
      ).stdout;
    const run = async () => {
      const { texts, left } = await migrate(sandbox, select([], undefined, sandbox.directory));
      return { left, changed: [...texts.keys()].map((file) => path.relative(sandbox.path('packages'), file)).sort() };
    };
    return use(sandbox, run, tsc);
  });
}

const ENTRY = { exports: './src/index.ts' };
const BASE = {
  ...member('stock', { 'src/index.ts': STOCK }, ENTRY),
  ...member('till', { 'src/index.ts': caller('@shop/stock') }),
};

describe('private packages migrate together, with one module', () => {
  test('through the entry of the package that the others load', () =>
    inWorkspace(BASE, async (sandbox, run, tsc) => {
      expect(await run()).toEqual({
        left: [],
        changed: ['stock/src/index.ts', 'stock/src/result.ts', 'till/src/index.ts'],
      });
      expect(sandbox.read('packages/till/src/index.ts')).toContain("import { orThrow, price } from '@shop/stock';");
      expect(tsc('till', '--noEmit')).toBe('');
      expect((await run()).changed).toEqual([]);
    }));

  test('in the shared package, by a path such as its other files have', () => {
    const clock = "import { now } from '@shop/shared/clock';\nexport const at = now;\n";
    const files = {
      ...member('shared', { 'src/clock.ts': 'export const now = 1;\n' }, { exports: { './*': './src/*.ts' } }),
      ...member('stock', { 'src/index.ts': clock + STOCK }, ENTRY),
      ...member('till', {
        'src/index.ts': clock + caller('@shop/stock'),
        'src/own.ts': `${STOCK}export const tea = price('tea');\n`,
      }),
      'pnpm-workspace.yaml': "packages:\n  - 'packages/*' # all of them\n",
    };
    const use = async (sandbox, run, tsc) => {
      expect((await run()).changed).toEqual([
        'shared/src/result.ts',
        'stock/src/index.ts',
        'till/src/index.ts',
        'till/src/own.ts',
      ]);
      expect(sandbox.read('packages/till/src/own.ts')).toContain(
        "import { err, ok, orThrow } from '@shop/shared/result';",
      );
      expect(tsc('till', '--noEmit')).toBe('');
    };
    return inWorkspace(files, use, {});
  });

  test.each(['built', 'not built yet'])('where a package is used from its build, %s', (state) => {
    const built = member(
      'stock',
      { 'src/index.ts': STOCK },
      { main: 'dist/index.js', types: 'dist/index.d.ts' },
      { rootDir: 'src', outDir: 'dist', declaration: true },
    );
    return inWorkspace({ ...BASE, ...built }, async (_sandbox, run, tsc) => {
      if (state === 'built') tsc('stock');
      expect((await run()).left).toEqual([]);
      expect(tsc('stock') + tsc('till', '--noEmit')).toBe('');
    });
  });
});

test('a published package keeps its API, and exports no helper', () => {
  const files = {
    ...member(
      'stock',
      {
        'src/index.ts': `${STOCK}export { tea } from './own.js';\n`,
        'src/own.ts': `${STOCK}export const tea = price('tea');\n`,
      },
      { ...ENTRY, private: false },
    ),
    ...member('till', {
      'src/index.ts': caller('@shop/stock'),
      'src/own.ts': `import '@shop/stock';\n${STOCK}export const tea = price('tea');\n`,
    }),
  };
  return inWorkspace(files, async (_sandbox, run) =>
    expect(await run()).toMatchObject({
      left: [{ reason: expect.stringContaining('public API') }],
      changed: ['stock/src/own.ts', 'stock/src/result.ts', 'till/src/own.ts', 'till/src/result.ts'],
    }),
  );
});

test('a change that breaks a package which it does not edit is left out', () => {
  const files = {
    ...member(
      'stock',
      {
        'src/index.ts': "export type { Shape } from './shape.js';\n",
        'src/price.ts': `${STOCK}export const tea = price('tea');\n`,
        'src/shape.ts': "export type Shape = typeof import('./price.js');\n",
      },
      ENTRY,
    ),
    ...member('till', {
      'src/index.ts':
        "import type { Shape } from '@shop/stock';\nexport const cents: ReturnType<Extract<Shape[keyof Shape], (sku: string) => unknown>> = 1;\n",
    }),
  };
  return inWorkspace(files, async (_sandbox, run) =>
    expect(await run()).toMatchObject({ left: [{ reason: expect.stringContaining('compiler error') }], changed: [] }),
  );
});

test('a namesake in a package that cannot import the function is no obstacle', () =>
  inWorkspace(
    {
      ...BASE,
      ...member('front', {
        'src/page.vue': "<script>import { price } from './price.js'; price();</script>",
        'src/price.ts': 'export const price = () => 1;\n',
      }),
    },
    async (_sandbox, run) => expect((await run()).left).toEqual([]),
  ));

test('each command works from the root, and holds each package to its own policy', () => {
  const files = {
    ...BASE,
    ...member('report', {
      'src/index.ts': `${STOCK}export const tea = price('tea');\n`,
      'eslint.config.js': configWith({ errors: { bug: ['ItemNotFound'] } }),
    }),
    'packages/site/package.json': '{}',
    'packages/site/tsconfig.json': '{ "extends": "not-installed" }',
  };
  return inWorkspace(files, async (sandbox) => {
    const json = async (...args) => JSON.parse((await runCli(sandbox.directory, [...args, '--format=json'])).stdout);
    const checked = await runCli(sandbox.directory, ['check']);
    expect(checked.stdout.match(/packages.\w+/g)).toEqual([path.join('packages', 'stock')]);
    expect(checked.stderr).toMatch(/warning: packages\/site\/tsconfig.json cannot be used.*left out/);
    expect((await json('inventory')).errors.map(({ kind }) => kind).sort()).toEqual(['bug', 'outcome']);
    expect((await json('migrate', 'packages/stock')).files).toHaveLength(3);
    expect((await json('migrate', 'packages/report')).converted).toEqual([]);
    fs.rmSync(sandbox.path('packages/report/eslint.config.js'));
    expect(await json('init')).toMatchObject({
      file: 'eslint.config.mjs',
      policy: { errors: { outcome: ['ItemNotFound'] } },
    });
  });
});
