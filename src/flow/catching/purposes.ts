import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isWritten, referencesTo, variableNamed } from '../../compiler/references.js';
import { callOn, callTaking, isInvocation } from '../../compiler/syntax/calls.js';
import { conditionOf, isInFinally, isTested, targetOfJump, tryGuarding } from '../../compiler/syntax/control.js';
import { functionName, nearestFunctionName } from '../../compiler/syntax/functions.js';
import { isAssignment, isMemberAccess, nameOf, outermost, unwrap } from '../../compiler/syntax/nodes.js';
import { alternativesOf } from '../../compiler/syntax/operators.js';
import { contains, enclosingFunction, findOwn, someNode } from '../../compiler/syntax/traversal.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { isFloating } from '../../taxonomy/places.js';
import { exitsAfter, isThrowing } from '../paths/exits.js';
import { throwSiteAt } from '../throwing/throw-sites.js';
import { carriesOn } from './error-state.js';
import { pathsOf } from './handler-paths.js';
import { handlersAround, type Handler } from './handlers.js';

/** Whether every path from a node ends in a throw or a rejection. */
export function isFollowedByThrow(project: Project, node: ts.Node): boolean {
  const exits = exitsAfter(project, node);
  const rejects = ({ node: exit }: { node: ts.Node }): boolean =>
    ts.isReturnStatement(exit) &&
    exit.expression !== undefined &&
    throwSiteAt(project, unwrap(exit.expression)) !== undefined;
  return exits.length > 0 && exits.every((exit) => isThrowing(exit) || rejects(exit));
}

/** Whether some code assigns a variable that a loop's condition reads, as in `while (!sent) { ...; sent = true; }`. */
function setsConditionOf(loop: ts.Node, code: ts.Node): boolean {
  const condition = conditionOf(loop);
  const isRead = (name: string | undefined): boolean =>
    !!condition && name !== undefined && someNode(condition, (node) => nameOf(node) === name);
  return someNode(code, (node) => isAssignment(node) && isRead(nameOf(node.left)));
}

/** Whether a handler is part of a retry that throws after the last attempt. */
export function isRetry(project: Project, handler: Handler): boolean {
  const { owner, body } = handler;
  const fn = enclosingFunction(owner);
  const givesUp = !pathsOf(project, handler).exitStates.every(carriesOn);
  const loop = ts.findAncestor(owner, (node) => (node === fn ? 'quit' : ts.isIterationStatement(node, false)));
  if (!loop) {
    const name = fn && functionName(fn);
    const callsAgain = (node: ts.Node): boolean =>
      ts.isCallExpression(node) &&
      (nameOf(node.expression) === name || guesses.retryCall.matches(nameOf(node.expression)));
    // A poll calls its own function again until that succeeds.
    const polls = (node: ts.Node): boolean =>
      ts.isCallExpression(node) &&
      ts.isIdentifier(node.expression) &&
      node.expression.text === name &&
      node.arguments.length === 0;
    return body !== undefined && someNode(body, givesUp ? callsAgain : polls);
  }
  const isOutsideHandler = (node: ts.Node): boolean => !body || !contains(body, node);

  const leaves = (node: ts.Node): node is ts.Statement =>
    ts.isReturnStatement(node) || (ts.isBreakStatement(node) && (!!node.label || targetOfJump(node) === loop));
  const stopsOnSuccess = findOwn(loop, leaves).some(isOutsideHandler) || setsConditionOf(loop, handler.guarded);
  const isCaughtInLoop = (node: ts.Node): boolean => {
    const guard = tryGuarding(node);
    return guard !== undefined && contains(loop, guard);
  };
  const throwsInLoop = findOwn(loop, ts.isThrowStatement).some(
    (node) => !contains(owner, node) && !isCaughtInLoop(node),
  );
  return stopsOnSuccess && (givesUp || throwsInLoop || isFollowedByThrow(project, loop));
}

/** Whether a handler guards a clean-up whose failure must not mask an error that is already propagating. */
export function guardsCleanUp(project: Project, handler: Handler): boolean {
  const { owner, guarded } = handler;
  if (isInFinally(owner)) return true;
  const [outer] = handlersAround(project, owner);
  if (outer && !pathsOf(project, outer).exitStates.some(carriesOn)) return true;
  return (
    findOwn(guarded, ts.isReturnStatement).length === 0 &&
    !skipsWhatFollows(handler) &&
    isFollowedByThrow(project, owner)
  );
}

/** Whether a catch clause jumps past the code that follows its `try`. */
export function skipsWhatFollows({ node }: Handler): boolean {
  const jumps = (child: ts.Node): child is ts.Statement =>
    ts.isReturnStatement(child) || ts.isBreakOrContinueStatement(child);
  return ts.isCatchClause(node) && findOwn(node, jumps).length > 0;
}

/** The existing promise that a handler waits on, where it guards nothing else. */
function onlyGuardedPromise({ guarded }: Handler): ts.Expression | undefined {
  if (!ts.isBlock(guarded)) return unwrap(guarded as ts.Expression);
  const [only, ...others] = findOwn(guarded, ts.isAwaitExpression);
  return only && others.length === 0 && !someNode(guarded, isInvocation) ? unwrap(only.expression) : undefined;
}

/** Whether a handler only marks a promise as handled, while other code awaits it and sees the failure. */
export function onlyMarksHandled(project: Project, handler: Handler): boolean {
  const promise = onlyGuardedPromise(handler);
  if (!promise) return false;
  const variable = variableNamed(project, promise);
  if (!variable || !ts.isVariableDeclaration(variable.parent)) {
    // Other code can reach a field or a parameter, and await it.
    return (
      (variable !== undefined || isMemberAccess(promise)) &&
      ts.isCallExpression(handler.node) &&
      isFloating(handler.node)
    );
  }
  const { initializer } = variable.parent;
  if (initializer && alternativesOf(initializer).some(isMemberAccess)) return true;
  return referencesTo(project, variable).some((use) => {
    const { parent } = outermost(use);
    const isAbsorbed = isMemberAccess(parent) && nameOf(parent) === 'catch' && callOn(parent) !== undefined;
    return use !== promise && !isAbsorbed && !isWritten(use) && !isTested(use);
  });
}

/** Whether a handler keeps one listener's failure from the others: each listener is a unit of work of its own. */
export function isolatesListener({ guarded }: Handler): boolean {
  const [only, ...others] = findOwn(guarded, isInvocation);
  return (
    only !== undefined &&
    others.length === 0 &&
    ts.isIdentifier(only.expression) &&
    guesses.listener.matches(only.expression.text)
  );
}

/** Whether a handler is a queue's `.then(job, job)`, which runs the next job however the last one ended. */
export function runsNextJob({ node, callback }: Handler): boolean {
  return (
    ts.isCallExpression(node) && node.arguments[0] !== callback && node.arguments[0]?.getText() === callback?.getText()
  );
}

/** Whether a handler guards one item of a batch, which goes on with the next. */
export function guardsOneItem({ owner, node }: Handler): boolean {
  const around = ts.findAncestor(owner, (inner) => ts.isFunctionLike(inner) || ts.isIterationStatement(inner, false));
  if (!around || ts.isFunctionLike(around))
    return !!around && guesses.eachItem.matches(nameOf(callTaking(around)?.call.expression));
  const leavesLoop = (jump: ts.Node): jump is ts.Statement =>
    ts.isReturnStatement(jump) || (ts.isBreakStatement(jump) && targetOfJump(jump) === around);
  return !ts.isCatchClause(node) || !node.block.statements.some(leavesLoop);
}

/** Whether a handler is in a shutdown function. */
export function isClosingDown({ owner }: Handler): boolean {
  return guesses.closingDown.matches(nearestFunctionName(owner));
}
