import ts from 'typescript';
import { promiseMethodOf, runsCallbackAtOnce } from '../../compiler/callbacks.js';
import type { Project } from '../../compiler/project.js';
import { constantValue, declarationOf } from '../../compiler/symbols.js';
import { isInvocation, receiverOf, type Invocation } from '../../compiler/syntax/calls.js';
import { tryGuarding } from '../../compiler/syntax/control.js';
import { returnedFrom } from '../../compiler/syntax/functions.js';
import { isAsync, unwrap } from '../../compiler/syntax/nodes.js';
import { alternativesOf } from '../../compiler/syntax/operators.js';
import { contains, enclosingFunctions, findOwn } from '../../compiler/syntax/traversal.js';
import { isPlatformType, isThenable, membersOf, typeOf } from '../../compiler/types.js';
import { resultAt } from '../../results/recognise.js';
import { calleesOf } from '../calls/callees.js';
import { hasHandler } from '../catching/handlers.js';
import { apiCalledBy, failureOfCall } from '../sources/call-failures.js';
import { sourcesOfFunction, sourcesOfPromise, type FailureSource } from '../summaries/sources.js';
import { throwSiteAt } from './throw-sites.js';

/** Whether a call that gives a promise may throw before it does. */
export function mayThrowAtOnce(project: Project, call: Invocation): boolean {
  const receiver = promiseMethodOf(project, call) ? receiverOf(call) : undefined;
  if (receiver) return isInvocation(receiver) && mayThrowAtOnce(project, receiver);
  const functions = calleesOf(project, call.expression).map(({ fn }) => fn);
  const failsAtOnce = ({ isWaitedFor, origin }: FailureSource): boolean =>
    !isWaitedFor && !throwSiteAt(project, origin)?.promise && !enclosingFunctions(origin).some(isAsync);
  if (functions.length > 0)
    return functions.some((fn) => !isAsync(fn) && sourcesOfFunction(project, fn).some(failsAtOnce));
  // A function that is handed in may be any function, and a `try` around it is often meant for just that.
  const declaration = declarationOf(project, call.expression);
  return (
    !declaration ||
    !!ts.findAncestor(declaration, (node) =>
      ts.isBindingElement(node) || ts.isObjectBindingPattern(node) ? false : ts.isParameter(node) || 'quit',
    )
  );
}

/** A promise that leaves a `try` block with no `await`. */
export interface UnawaitedPromise {
  kind: 'returned' | 'floating';
  call: Invocation;
}

function canReject(project: Project, { kind, call }: UnawaitedPromise): boolean {
  if (throwSiteAt(project, call) || hasHandler(project, call)) return false;
  const runsAsyncCallback = runsCallbackAtOnce(project, call) && !!call.arguments?.some(isAsync);
  if (runsAsyncCallback) return kind === 'floating' && sourcesOfPromise(project, call).length > 0;
  // A query that is only a thenable is not sent until someone waits for it.
  const isStarted = (type: ts.Type): boolean =>
    kind === 'returned' ? isThenable(project, type) : isPlatformType(project, type, 'Promise');
  if (!membersOf(project, typeOf(project, call)).every(isStarted)) return false;
  const own = calleesOf(project, call.expression).map(({ fn }) => fn);
  if (own.length > 0) return own.some((fn) => sourcesOfFunction(project, fn).length > 0);
  if (resultAt(project, call)) return false;
  // A client's call that nobody waits for is no source by itself.
  const isOfService = !!apiCalledBy(project, unwrap(call.expression))?.framework.service;
  return isOfService || failureOfCall(project, call) !== undefined || sourcesOfPromise(project, call).length > 0;
}

/** The promises that leave a `try` block with no `await`: those that it returns, and those that it lets go. */
export function promisesLeaving(project: Project, block: ts.Block): UnawaitedPromise[] {
  const isDirect = (node: ts.Node): boolean => tryGuarding(node)?.tryBlock === block;
  const returned = returnedFrom(block)
    .filter(isDirect)
    .flatMap(alternativesOf)
    .map((value) => ({ kind: 'returned' as const, call: constantValue(project, value) }));
  const floating = findOwn(block, ts.isExpressionStatement)
    .filter(isDirect)
    .map(({ expression }) => ({
      kind: 'floating' as const,
      call: unwrap(ts.isVoidExpression(expression) ? expression.expression : expression),
    }));
  return [...returned, ...floating].flatMap(({ kind, call }) =>
    isInvocation(call) && contains(block, call) && canReject(project, { kind, call }) ? { kind, call } : [],
  );
}
