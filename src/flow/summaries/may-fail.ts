import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isInvocation, type Invocation } from '../../compiler/syntax/calls.js';
import { dottedName, isAsync, isFunctionLiteral, isFunctionNode, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { resultAt } from '../../results/recognise.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { calleesOf } from '../calls/callees.js';
import { mayBeResult } from '../results/candidates.js';
import { isInAssertionFunction, isUnreachable } from '../throwing/assertions.js';
import { functionsAt } from '../values/value-flow.js';
import { sourcesOfFunction } from './sources.js';
import { errorsThrownAt } from './thrown-errors.js';

function cannotReject(project: Project, promise: ts.Expression): boolean {
  if (!isInvocation(promise)) return false;
  const name = nameOf(promise.expression) ?? '';
  const [first] = promise.arguments ?? [];
  const callback = first && isFunctionLiteral(first) ? first : undefined;
  if (name === 'Promise') return callback !== undefined && callback.parameters.length < 2;
  if (name === 'catch') return !first || !someNode(first, ts.isThrowStatement);
  if (guesses.neverRejects.matches(name)) return true;
  if (dottedName(promise.expression) === 'Promise.resolve') return !first;
  // A library's own async Result carries its failure as a value.
  const result = mayBeResult(project, promise) ? resultAt(project, promise) : undefined;
  return result?.library !== undefined && result.form === 'thenable';
}

export function mayFail(project: Project, node: ts.Node): boolean {
  if (ts.isAwaitExpression(node)) return !cannotReject(project, unwrap(node.expression));
  if (ts.isThrowStatement(node) || (ts.isForOfStatement(node) && node.awaitModifier)) return true;
  // In a library's generator, `yield*` of a failure ends the function.
  if (ts.isYieldExpression(node))
    return !!node.asteriskToken && !!node.expression && !!resultAt(project, node.expression)?.canFail;
  // An async function only ever rejects, which counts where its promise is awaited.
  if (!isInvocation(node) || calleesOf(project, node.expression).some(({ fn }) => isAsync(fn))) return false;
  // A failed assertion is a bug, and so, as far as can be told, is a plain `Error`: after which no state is to be trusted anyway.
  return errorsThrownAt(project, node).some(
    ({ error, source, isOwn, isRejection }) =>
      !isRejection &&
      error.classification?.kind !== 'bug' &&
      !isAssertionCall(node) &&
      !(isOwn && (!error.classification || isInAssertionFunction(source) || isUnreachable(project, source))),
  );
}

function isAssertionCall(call: ts.CallExpression | ts.NewExpression): boolean {
  return guesses.assertionCall.matches(nameOf(call.expression));
}

/** Whether every function that a call can run is seen, and catches for itself: a parameter's, a prop's or a field's. */
export function runsOnlySafeFunctions(project: Project, call: Invocation): boolean {
  const { made, unknown } = functionsAt(project, call.expression);
  const isSafe = (fn: ts.Node): boolean => isFunctionNode(fn) && sourcesOfFunction(project, fn).length === 0;
  return unknown.length === 0 && made.size > 0 && [...made].every(isSafe);
}
