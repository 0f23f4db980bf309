import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { projectOf } from '../src/compiler/project.js';
import { filesAffectedBy } from '../src/session/affected-files.js';
import { OpenProject } from '../src/session/open-project.js';
import { select } from '../src/session/selection.js';
import { Session } from '../src/session/session.js';
import { inSandbox, repository } from './support/sandbox.js';

const TSCONFIG = JSON.stringify({ compilerOptions: { strict: true, module: 'preserve', types: [], lib: ['es2022'] } });

function inWorkspace(workspaces, packages, use) {
  const files = Object.entries(packages).flatMap(([folder, own]) =>
    Object.entries({ 'package.json': '{}', 'tsconfig.json': TSCONFIG, ...own }).map(([name, text]) => [
      `${folder}/${name}`,
      text,
    ]),
  );
  return inSandbox(Object.fromEntries(files), { manifest: { workspaces } }, (sandbox) => {
    fs.rmSync(sandbox.path('tsconfig.json'));
    return use(new Session(select([], undefined, sandbox.directory)), sandbox);
  });
}

const ONE = { 'index.ts': 'export const one = 1;\n' };

test('a workspace may list its packages with braces, at any depth, and with exceptions', () =>
  inWorkspace(
    ['{apps,libs}/*', 'tools/**', '!libs/old'],
    { 'apps/web': ONE, 'libs/db': ONE, 'libs/old': ONE, 'tools/a/b': ONE, other: ONE },
    ({ selection }, sandbox) =>
      expect(selection.members.map(({ directory }) => directory)).toEqual(
        ['apps/web', 'libs/db', 'tools/a/b'].map((folder) => sandbox.path(folder)),
      ),
  ));

test('programs share a parsed file until its text differs, and a project has only the files that it was asked for', () => {
  const uses = { 'index.ts': "import type { Result } from 'neverthrow';\nexport type Own = Result<1, 2>;\n" };
  return inWorkspace(['*'], { a: uses, b: uses }, (session, sandbox) => {
    const [a, b] = session.selection.configs;
    const libraryIn = (program) => program.getSourceFiles().find(({ fileName }) => fileName.includes('neverthrow'));
    const [own, other] = ['a/index.ts', 'b/index.ts'].map((name) => sandbox.path(name));
    const open = new OpenProject(session, a);
    const file = open.program.getSourceFile(own);
    expect(libraryIn(open.program).text).toContain('Result');
    expect(libraryIn(session.programOf(b))).toBe(libraryIn(open.program));
    expect(open.program.getSourceFile(other)).toBeUndefined();
    expect([open.extend([other]), open.extend([other])]).toEqual([true, false]);
    expect(open.program.getSourceFile(own)).toBe(file);
    expect(session.programOf(a, new Map([[own, 'export {};']])).getSourceFile(own).text).toBe('export {};');
    expect(file.text).toBe(uses['index.ts']);
  });
});

describe('a change affects the files that can see another type', () => {
  const STOCK = `export class Stock { price() { return 1; } }
export const tax = () => 2;
export function total() { return String(new Stock().price()); }
`;
  const affectedAmong = (files, outside = {}) =>
    inWorkspace(['*'], { a: { 'stock.ts': STOCK, ...files }, b: { ...ONE, ...outside } }, (session, sandbox) => {
      const [config] = session.selection.configs;
      const changed = [sandbox.path('a/stock.ts')];
      const overlay = new Map([[changed[0], STOCK.replace('return 1', "return '1'")]]);
      const [before, after] = [undefined, overlay].map((texts) =>
        projectOf(session.programOf(config, texts), {}, sandbox.directory),
      );
      const affected = filesAffectedBy(before, after, changed, changed);
      return [...affected.inProgram.slice(1), ...affected.outside].map((name) => path.basename(name, '.ts')).sort();
    });
  const importing = (name, from, code = `export const own = ${name};`) =>
    `import { ${name} } from '${from}';\n${code}\n`;

  test('and stops at an export that is as it was', async () => {
    const files = {
      'sees.ts': importing('Stock', './stock', 'export const isFree = (): boolean => !new Stock().price();'),
      'past-it.ts': importing('isFree', './sees'),
      'same-inferred.ts': importing('total', './stock'),
      'unrelated.ts': importing('tax', './stock'),
    };
    expect(await affectedAmong(files)).toEqual(['sees']);
  });

  test('through a barrel, and into another package', async () => {
    const outside = { 'sees.ts': importing('Stock', '../a/barrel'), 'unrelated.ts': importing('tax', '../a/barrel') };
    expect(await affectedAmong({ 'barrel.ts': "export * from './stock';\n" }, outside)).toEqual(['barrel', 'sees']);
  });

  test.each([
    ['an inferred value', 'export const passed = { stocks: [new Stock()] };'],
    ['a derived type', 'export type passed = ReturnType<Stock[keyof Stock]>;'],
    ['a parameter', 'export const passed = (use: (stock: Stock) => void): void => use(new Stock());'],
    ['a generic lookup', 'export type passed<Key extends keyof Stock> = Stock[Key];'],
    ['a conditional type', 'export type passed<T> = T extends string ? Stock : never;'],
    ['a generic mapped type', 'export type passed<T> = { [Key in keyof T]: Stock };'],
    ['a constraint', 'export const passed = <T extends Stock>(stock: T): T => stock;'],
    ['a namespace', 'export namespace passed { export type Inner = Stock; }'],
  ])('through %s', async (_name, code) => {
    const files = {
      'middle.ts': importing('Stock', './stock', code),
      'end.ts': "export type { passed } from './middle';\n",
    };
    expect(await affectedAmong(files)).toEqual(['end', 'middle']);
  });

  test('through a global, but only one whose type changes', async () => {
    const withGlobal = (type) => ({
      ...ONE,
      'global.ts': importing('Stock', './stock', `declare global { var shared: ${type}; }`),
    });
    expect(await affectedAmong(withGlobal('Stock'))).toEqual(['global', 'index']);
    expect(await affectedAmong(withGlobal('string'))).toEqual(['global']);
  });
});

test('no folder of the source but the rules holds more than 15 files', () => {
  const files = fs
    .readdirSync(path.join(repository, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.ts'));
  const folders = files.map((name) => path.dirname(name));
  const crowded = folders.filter((folder) => folders.filter((other) => other === folder).length > 15);
  expect([...new Set(crowded)]).toEqual(['rules']);
});
