import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { isWritten, referencesTo, variableNamed } from '../../compiler/references.js';
import { constantValue } from '../../compiler/symbols.js';
import { callTaking, receiverOf } from '../../compiler/syntax/calls.js';
import { isTested, regionAround } from '../../compiler/syntax/control.js';
import { dottedName, isAssignment, nameOf, outermost, unwrap, unwrapAwaited } from '../../compiler/syntax/nodes.js';
import { enclosingFunction, someNode } from '../../compiler/syntax/traversal.js';
import { sideConstructedBy, unwrappedBy } from '../../results/operations.js';
import { sideTestOf } from '../../results/side-tests.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { isLogger } from '../catching/forwarding.js';
import { onFeasiblePaths } from '../paths/exits.js';
import type { PathVisitor } from '../paths/visitor.js';
import { walkPaths, walkPathsAfter } from '../paths/walk.js';

/** Whether a Result goes somewhere that may check it: into a call, as in `assertOk(r)` or `combine([a, b])`. */
function isHandedOver(node: ts.Node): boolean {
  const value = outermost(node);
  return (
    ts.isArrayLiteralExpression(value.parent) ||
    ts.isSwitchStatement(value.parent.parent) ||
    callTaking(value) !== undefined
  );
}

/** The nodes that are reachable before any check shows that the Result named `path` is a success. */
function reachedUnchecked(
  project: Project,
  path: string,
  starts: readonly ts.Node[],
  region: ts.Node | undefined,
): Set<ts.Node> {
  const reached = new Set<ts.Node>();
  const provesSuccess = (condition: ts.Expression, truth: boolean): boolean => {
    const value = constantValue(project, condition);
    if (!value.getText().includes(path)) return false;
    const test = sideTestOf(project, value);
    if (!test) return value !== condition || ts.isCallExpression(value);
    return dottedName(test.subject) === path && (truth ? test.whenTrue : test.whenFalse) === 'success';
  };
  const visitor: PathVisitor<true> = onFeasiblePaths(project, {
    entersEveryCatch: true,
    after(node) {
      reached.add(node);
      if (isAssignment(node) && dottedName(node.left) === path) return undefined;
      if (!ts.isCallExpression(node) || isTested(node) || unwrappedBy(project, node) || isLogger(node.expression))
        return true;
      const mayAssert = guesses.checksItsArgument.matches(nameOf(node.expression));
      const mentions = (child: ts.Node): boolean =>
        ts.isExpression(child) && dottedName(child) === path && (mayAssert || isHandedOver(child));
      return (mayAssert ? [node] : node.arguments).some((part) => someNode(part, mentions)) ? undefined : true;
    },
    assume: (condition, truth) => (provesSuccess(condition, truth) ? undefined : true),
    choose: (statement) => (dottedName(statement.expression)?.startsWith(`${path}.`) ? undefined : true),
  });
  if (region) walkPaths(region, true, visitor);
  for (const start of starts) walkPathsAfter(start, true, visitor);
  return reached;
}

const walksIn = cachedInProject<ts.Node, Map<ts.Node | string, Set<ts.Node>>>(() => new Map());

/** Whether a variable is an element of a list whose Results were checked together. */
function comesFromCheckedList(project: Project, variable: ts.Identifier): boolean {
  const declaration = variable.parent;
  const loop = declaration.parent.parent;
  const taker = ts.isParameter(declaration) ? callTaking(declaration.parent)?.call : undefined;
  const list = ts.isForOfStatement(loop) ? loop.expression : taker && receiverOf(taker);
  if (!list) return false;
  const named = variableNamed(project, unwrap(list));
  const isSifted = guesses.siftedList.matches(constantValue(project, list).getText());
  return isSifted || (named !== undefined && referencesTo(project, named).some((use) => use.pos < list.pos));
}

/** Whether a node is reachable before any check shows that a Result is a success. */
export function isUnchecked(project: Project, subject: ts.Expression, at: ts.Node): boolean {
  const value = unwrapAwaited(subject);
  const source = constantValue(project, value);
  if (ts.isCallExpression(source) && sideConstructedBy(project, source) === 'success') return false;
  const path = dottedName(value);
  if (path === undefined || path === 'this') return ts.isCallExpression(value);
  const variable = variableNamed(project, value);
  if (variable && comesFromCheckedList(project, variable)) return false;

  const region = regionAround(at);
  const owner = enclosingFunction(at);
  const isLocal = variable !== undefined && enclosingFunction(variable) === owner;
  const declaration =
    isLocal && ts.findAncestor(variable, (node) => ts.isVariableDeclaration(node) || ts.isParameter(node));
  const walks = walksIn(project, region);
  let reached = walks.get(variable ?? path);
  if (!reached) {
    const writes = (variable ? referencesTo(project, variable) : []).filter(
      (use) => isWritten(use) && enclosingFunction(use) === owner,
    );
    const isDeclaredHere =
      declaration && ts.isVariableDeclaration(declaration) && declaration.initializer !== undefined;
    const starts = [...(isDeclaredHere ? [declaration] : []), ...writes.map((write) => write.parent)];
    walks.set(
      variable ?? path,
      (reached = reachedUnchecked(project, path, starts, isDeclaredHere ? undefined : region)),
    );
  }
  if (!reached.has(at)) return false;
  // A field may have been checked by the caller; a closure's variable, before the closure was made.
  if (!variable) return !path.startsWith('this.') && (!owner || !enclosingFunction(owner));
  return isLocal || !owner || isUnchecked(project, subject, owner);
}
