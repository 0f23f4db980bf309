import ts from 'typescript';
import { isNewPromise, promiseMethodOf } from '../../compiler/callbacks.js';
import type { Project } from '../../compiler/project.js';
import { constantValue, functionOf } from '../../compiler/symbols.js';
import { callTaking, isInvocation, receiverOf } from '../../compiler/syntax/calls.js';
import { dottedName, isAsync, nameOf, unwrap, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { isPlatformType, isThenable, typeOf } from '../../compiler/types.js';
import { hasHandler } from '../../flow/catching/handlers.js';
import { failureOfCall } from '../../flow/sources/call-failures.js';
import { runsOnlySafeFunctions } from '../../flow/summaries/may-fail.js';
import {
  isLikelyToFail,
  sourcesOfFunction,
  sourcesOfPromise,
  type FailureSource,
} from '../../flow/summaries/sources.js';
import { isInAssertionFunction, isUnreachable } from '../../flow/throwing/assertions.js';
import { nonCatchingHostOf } from '../../flow/throwing/hosts.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import { resultAt } from '../../results/recognise.js';
import { symbolsBehind } from '../../taxonomy/entry-points.js';
import { errorIfAll, errorsOf, isPlatformClass } from '../../taxonomy/errors.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { runsInBrowser, survivesRejections } from '../../taxonomy/runtimes.js';

/** Describes the host of the callback around a throw, if that host does not catch it. */
export function uncaughtThrowAt(project: Project, { node, value }: ThrowSite): string | undefined {
  const host = nonCatchingHostOf(project, node);
  if (!host || !value || isUnreachable(project, node)) return undefined;
  const fn = enclosingFunction(node);
  const body = fn?.body;
  // A server that cannot listen is meant to end its process.
  if (nameOf(fn && callTaking(fn)?.call.expression) === 'listen') return undefined;
  // `setTimeout(() => { throw error; })` is the usual way to make an error uncaught on purpose.
  if (body && ts.isBlock(body) && body.statements.length === 1 && body.statements[0] === node) return undefined;
  return errorIfAll(errorsOf(project, value), ({ classification }) => classification?.kind === 'bug')
    ? undefined
    : host;
}

/** Whether the source of the code that creates a promise is available. */
function hasVisibleSource(project: Project, promise: ts.Expression): boolean {
  let root = constantValue(project, promise);
  while (ts.isCallExpression(root) && promiseMethodOf(project, root))
    root = constantValue(project, receiverOf(root) ?? root.expression);
  return isInvocation(root) && (isNewPromise(project, root) || functionOf(project, root.expression) !== undefined);
}

/** Whether a call is a client's, and is under way at once. A query that is only a thenable waits for an `await`. */
function startsRequest(project: Project, promise: ts.Expression): boolean {
  const call = unwrap(promise);
  const failure = isInvocation(call) ? failureOfCall(project, call) : undefined;
  // A `void fetch` is the usual beacon.
  const isOfClient = failure !== 'own' && failure?.kind === 'service' && !failure.http;
  return isOfClient && isPlatformType(project, typeOf(project, call), 'Promise');
}

/** Whether a promise is a top-level `void main()`. A program that cannot start is meant to crash. */
function startsProgram(promise: ts.Expression): boolean {
  return (
    ts.isCallExpression(promise) && !enclosingFunction(promise) && guesses.startUp.matches(nameOf(promise.expression))
  );
}

function isDynamicImport(node: ts.Node): boolean {
  return ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
}

function isLikelyRejection(project: Project, source: FailureSource): boolean {
  const { kind, origin, isWaitedFor, distance } = source;
  if (!isLikelyToFail(source)) return false;
  if (kind === 'own-throw') return !isUnreachable(project, origin) && !isInAssertionFunction(origin);
  if (!isWaitedFor || kind === 'release' || isDynamicImport(origin)) return false;
  // A promise in a field usually only signals readiness, and is not reported.
  if (!isInvocation(origin)) return kind === 'service' || distance <= 1;
  return resultAt(project, origin) === undefined && (kind !== 'other' || !runsOnlySafeFunctions(project, origin));
}

export interface UncaughtOptions {
  allowLoggedByHost: boolean;
}

/** What can reject a promise that is discarded with `void`. A bare one is for `no-floating-promises`. */
export function rejectionOfVoided(
  project: Project,
  { expression }: ts.VoidExpression,
  { allowLoggedByHost }: Partial<UncaughtOptions>,
): FailureSource | undefined {
  if (!ts.isCallExpression(unwrap(expression)) || hasHandler(project, expression) || startsProgram(expression))
    return undefined;
  if (allowLoggedByHost && survivesRejections(project, expression.getSourceFile())) return undefined;
  const canBeSeen = hasVisibleSource(project, expression) || startsRequest(project, expression);
  if (!canBeSeen || !isThenable(project, typeOf(project, expression))) return undefined;
  const sources = sourcesOfPromise(project, expression).filter((source) => isLikelyRejection(project, source));
  const source = sources.find(({ kind }) => kind === 'service') ?? sources[0];
  return source && !(allowLoggedByHost && runsInBrowser(project, source.origin.getSourceFile())) ? source : undefined;
}

/** The service whose failure rejects an async listener. An emitter does not wait for its listeners. */
export function rejectionOfListener(
  project: Project,
  fn: FunctionNode,
  { allowLoggedByHost }: UncaughtOptions,
): FailureSource | undefined {
  const call = isAsync(fn) ? callTaking(fn)?.call : undefined;
  const emitter = call && guesses.takesEventFirst.matches(nameOf(call.expression)) ? receiverOf(call) : undefined;
  if (!emitter || (allowLoggedByHost && survivesRejections(project, fn.getSourceFile()))) return undefined;
  const isNodes = (symbol: ts.Symbol): boolean => isPlatformClass(project, symbol, 'EventEmitter');
  if (!symbolsBehind(project, typeOf(project, emitter)).some(isNodes)) return undefined;
  // A listener for a signal of the process is closing it down already.
  return dottedName(emitter) === 'process'
    ? undefined
    : sourcesOfFunction(project, fn).find(({ kind }) => kind === 'service');
}
