import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';
import { declaredTypeOfCall } from '../../src/compiler/call-types.js';
import { projectOf } from '../../src/compiler/project.js';
import { isVariableReference, referencesTo } from '../../src/compiler/references.js';
import { findAll } from '../../src/compiler/syntax/traversal.js';
import { Sandbox } from '../support/sandbox.js';

// What is read from syntax and declarations, to spare the checker, must be what the checker would say.

const sandbox = new Sandbox({
  'calls.ts': `
class Base extends Error {
  static from<T extends typeof Base>(this: T, text: string): InstanceType<T>;
  static from<T extends typeof Base>(this: T, cause: unknown): InstanceType<T>;
  static from(): unknown { return new this(); }
  static like<T extends typeof Base>(this: T, other: T): InstanceType<T> { return new other() as InstanceType<T>; }
  static plain() { return new Base(); }
}
class Sold extends Base { seat = 1; }
declare function count(value: unknown): number;
declare function pick(value: string): string;
declare function pick(value: number): number;
declare function same<T>(value: T): T;
declare let varying: (() => 1) | (() => 2);
export const known = [Sold.from('x'), Sold.from(1), Sold.plain(), count(1)];
export const unknown = [pick(1), same(1), varying(), Sold.like(Sold)];`,
  'names.tsx': `
declare global { namespace JSX { interface IntrinsicElements { label: object } } }
const item = 0;
export function plain(item: number, { size, rest: [first] }: { size: number; rest: number[] }) {
  const row = { item, size: first, other: { item: size } };
  return row.item + item;
}
export function hidden(item: number) {
  { const item = 1; void item; }
  try { void item; } catch (item) { void item; }
  enum Kind { item, next = item }
  return [item, Kind, (item: string) => item, function item() { return item; }];
}
export function typed(label: string, Row: number) {
  type Row = string;
  const row: Row = label;
  return [<label />, row, Row];
}
export class Holder {
  constructor(readonly count: number) { void count; }
  [item](item: string) { return item; }
}`,
});
afterAll(() => sandbox.remove());

const { program } = sandbox;
const project = projectOf(program, {}, sandbox.directory);
const { checker } = project;

test('the declared type of a call is the type that the checker gives it', () => {
  const lists = findAll(program.getSourceFile(sandbox.path('calls.ts')), ts.isArrayLiteralExpression);
  const [known, unknown] = lists.map(({ elements }) => elements);
  expect(sandbox.compilerErrors(['calls.ts'])).toEqual([]);
  expect(known.filter((call) => declaredTypeOfCall(project, call) !== checker.getTypeAtLocation(call))).toHaveLength(0);
  expect(unknown.filter((call) => declaredTypeOfCall(project, call)).map((call) => call.getText())).toEqual([]);
});

test('the references to a variable are those that the checker resolves to it', () => {
  const file = program.getSourceFile(sandbox.path('names.tsx'));
  const declares = (node) => ts.isParameter(node) || ts.isVariableDeclaration(node) || ts.isBindingElement(node);
  const names = findAll(file, declares).flatMap(({ name }) => (ts.isIdentifier(name) ? name : []));
  const declarationAt = (node) =>
    (ts.isShorthandPropertyAssignment(node.parent)
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node)
    )?.valueDeclaration;
  const mentions = findAll(file, isVariableReference);
  const byChecker = (name) => mentions.filter((node) => declarationAt(node) === name.parent);
  const places = (find) => names.map((name) => `${name.text}: ${find(name).map(({ pos }) => pos)}`);
  expect(places((name) => referencesTo(project, name))).toEqual(places(byChecker));
});
