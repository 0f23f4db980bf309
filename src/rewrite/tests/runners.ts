import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { nodesNamed } from '../../compiler/references.js';
import { callsOwnCode } from '../../compiler/symbols.js';
import { endOfChain } from '../../compiler/syntax/calls.js';
import { dottedName, isMemberAccess, nameOf } from '../../compiler/syntax/nodes.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';

// The parts of Vitest, Jest and `node:test` that a migration rewrites. Their globals often have no types, so a name
// counts unless the project declares it itself.

/** The name of the library function that a call runs: `vi.fn`, `expect`, `t.mock.method`. */
export function libraryCalleeOf(project: Project, call: ts.Node): string {
  return ts.isCallExpression(call) && !callsOwnCode(project, call) ? (dottedName(call.expression) ?? '') : '';
}

function isAmong(project: Project, call: ts.Node, names: readonly string[]): call is ts.CallExpression {
  const callee = libraryCalleeOf(project, call);
  return names.some((name) => callee === name || callee.endsWith(`.${name}`));
}

export function makesMock(project: Project, call: ts.Node): boolean {
  return isAmong(project, call, ['vi.fn', 'jest.fn', 'mock.fn']);
}

export function makesSpy(project: Project, call: ts.Node): boolean {
  return isAmong(project, call, ['vi.spyOn', 'jest.spyOn', 'mock.method']);
}

/** `vi.mocked(x)` gives `x`, under the type of a mock. */
export function retypesAsMock(project: Project, call: ts.Node): boolean {
  return isAmong(project, call, ['vi.mocked', 'jest.mocked']);
}

export function mocksModule(project: Project, call: ts.Node): boolean {
  return isAmong(project, call, ['vi.mock', 'jest.mock', 'vi.doMock', 'jest.doMock']);
}

/** The call around a node that its runner moves above the file's imports. */
export function hoistedCallAround(project: Project, node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, (outer) => isAmong(project, outer, ['vi.mock', 'jest.mock', 'vi.hoisted']));
}

/** What a method of a mock sets it to give. */
export type Setting = 'value' | 'promised-value' | 'rejection' | 'implementation' | 'nothing';

const SETTINGS = new Map<string | undefined, Setting>([
  ['mockReturnValue', 'value'],
  ['mockResolvedValue', 'promised-value'],
  ['mockRejectedValue', 'rejection'],
  ['mockImplementation', 'implementation'],
  ['mockClear', 'nothing'],
  ['mockReset', 'nothing'],
  ['mockRestore', 'nothing'],
  ['mockName', 'nothing'],
]);

export function settingOf(call: ts.Node): Setting | undefined {
  return ts.isCallExpression(call) && isMemberAccess(call.expression)
    ? SETTINGS.get(nameOf(call.expression)?.replace(/Once$/, ''))
    : undefined;
}

/** Whether an origin is a test's `vi.fn()` that gives some object, in a file that has no word of one of its members. */
export function isMockWithout(project: Project, origin: ts.Node, member: string): boolean {
  const isMock = isInTestFile(project, origin) && someNode(endOfChain(origin), (node) => makesMock(project, node));
  return isMock && nodesNamed(origin.getSourceFile(), member).length === 0;
}
