import ts from 'typescript';
import { isDeclaredIn } from '../../compiler/files/packages.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { boundNames, nodesNamed, referencesTo, variableNamed } from '../../compiler/references.js';
import { constantValue, declarationOf } from '../../compiler/symbols.js';
import { callOn, callTaking, isInvocation } from '../../compiler/syntax/calls.js';
import { regionAround, tryGuarding } from '../../compiler/syntax/control.js';
import { dottedName, isFunctionLiteral, isMemberAccess, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { isDiscarded } from '../../compiler/syntax/operators.js';
import { contains, enclosingFunctions, findOwn, someNode } from '../../compiler/syntax/traversal.js';
import { calleesOf } from '../../flow/calls/callees.js';
import { ErrorState } from '../../flow/catching/error-state.js';
import { isLogger } from '../../flow/catching/forwarding.js';
import { pathsOf } from '../../flow/catching/handler-paths.js';
import { handlerAt, type Handler } from '../../flow/catching/handlers.js';
import { isFollowedByAssertion } from '../../flow/paths/tests.js';
import { stepsOf } from '../../flow/results/chains.js';
import { carrierOf, useOf } from '../../flow/results/uses.js';
import { libraryResolvingFailureOf } from '../../flow/sources/call-failures.js';
import { failureSitesIn, failureSitesOfPromise } from '../../flow/sources/failure-sites.js';
import {
  everySourceOf,
  sourcesOf,
  sourcesOfFunction,
  sourcesOfSite,
  type FailureSource,
} from '../../flow/summaries/sources.js';
import { throwSiteAt } from '../../flow/throwing/throw-sites.js';
import { mayThrowAtOnce, promisesLeaving, type UnawaitedPromise } from '../../flow/throwing/unawaited-promises.js';
import { ANSWERING_CLIENTS } from '../../results/libraries.js';
import { resultAt } from '../../results/recognise.js';
import { knownThrowOf } from '../../taxonomy/errors.js';
import type { Framework } from '../../taxonomy/frameworks/framework.js';
import { apiOf, isListed } from '../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { TELLING_KEYS } from '../../taxonomy/guesses/result-shapes.js';
import { isFloating } from '../../taxonomy/places.js';
import { lossOfAnswer } from '../results/unchecked.js';
import type { RuleOptions } from '../verdict.js';

/** A handler that the failure of its only fallible call cannot reach. */
export type DeadCatch =
  /** The promise leaves the `try` before it can reject. */
  | UnawaitedPromise
  /** The call resolves with its failure. `library` says how to see it; with none, the call gives a Result. */
  | { kind: 'resolved'; call: ts.CallExpression; library: Framework | undefined };

/** Whether a call only tells someone what has happened, so that no catch is written for it. */
function onlyTells(project: Project, { node, isWaitedFor, kind }: FailureSource): boolean {
  if (!ts.isCallExpression(node) || isWaitedFor || kind === 'service') return false;
  const name = dottedName(node.expression) ?? nameOf(node.expression);
  return (
    isLogger(node.expression) ||
    [guesses.notifier, guesses.successCall, guesses.telemetry].some((guess) => guess.matches(name)) ||
    guesses.stateSetter.matches(nameOf(node.expression)) ||
    isListed(apiOf(project, node.expression), ({ responses = [] }) => [...responses, 'status'])
  );
}

/** Whether something can fail in a handler's guarded code, besides some calls and what follows from their success. */
function hasOtherFailure(project: Project, handler: Handler, calls: readonly ts.Expression[]): boolean {
  const own = new Set(calls.flatMap((call) => failureSitesOfPromise(project, call)));
  // The search for sources skips what is under `void`, and its arguments are worked out at once.
  const given = calls
    .flatMap((call) => (isInvocation(call) ? (call.arguments ?? []) : []))
    .filter((each) => !isFunctionLiteral(each));
  const sources = [
    ...sourcesOf(project, handler),
    ...given.flatMap((each) => failureSitesIn(project, each)).flatMap((site) => sourcesOfSite(project, site)),
  ];
  const isAftermath = ({ node, kind, isWaitedFor }: FailureSource): boolean =>
    (kind === 'other' || kind === 'lookup') &&
    !isWaitedFor &&
    isDiscarded(node) &&
    calls.every(({ end }) => end <= node.pos) &&
    !(isInvocation(node) && knownThrowOf(project, node));
  const isInCall = ({ node }: FailureSource): boolean =>
    own.has(node) || calls.some((call) => node === call || enclosingFunctions(node).some((fn) => contains(call, fn)));
  const waitsForOther = findOwn(handler.guarded, ts.isAwaitExpression).some(
    (wait) => !isInvocation(unwrap(wait.expression)) && !calls.includes(constantValue(project, wait.expression)),
  );
  return (
    waitsForOther || sources.some((source) => !isInCall(source) && !onlyTells(project, source) && !isAftermath(source))
  );
}

function unawaitedIn(project: Project, handler: Handler): UnawaitedPromise[] {
  const { guarded, node } = handler;
  // A catch that rejects is there to turn a synchronous throw into a rejection.
  const rejects = (inner: ts.Node): boolean => !!throwSiteAt(project, inner)?.promise;
  if (!ts.isCatchClause(node) || !ts.isBlock(guarded) || someNode(node, rejects)) return [];
  // Most catches wait for something that can fail, which spares the type queries.
  const awaited = findOwn(guarded, ts.isAwaitExpression).map(({ expression }) => unwrap(expression));
  if (!everySourceOf(project, handler, (source) => !awaited.some((call) => call === source.node))) return [];
  const promises = promisesLeaving(project, guarded);
  const calls = promises.map(({ call }) => call);
  const isDead =
    calls.length > 0 &&
    !calls.some((call) => mayThrowAtOnce(project, call)) &&
    !hasOtherFailure(project, handler, calls);
  return isDead ? promises : [];
}

/** Whether the code looks at what a call resolves with, or at the error that Hono keeps in its context. */
function looksAtOutcome(project: Project, call: ts.CallExpression): boolean {
  const use = useOf(call);
  const variable = use.kind === 'stored' ? variableNamed(project, use.name) : undefined;
  const names =
    use.kind === 'destructured'
      ? boundNames(use.pattern)
      : (variable ? referencesTo(project, variable) : [carrierOf(call)]).map(({ parent }) => parent);
  const isPassedOn = variable && referencesTo(project, variable).some((reference) => callTaking(reference));
  const readsContext = nodesNamed(regionAround(call), 'error').some(
    ({ parent }) => isMemberAccess(parent) && !callOn(parent),
  );
  return !!isPassedOn || readsContext || names.some((node) => TELLING_KEYS.has(nameOf(node) ?? ''));
}

/** Whether a call gives a Result that is lost, and is known not to throw. */
function losesOnlyResult(project: Project, call: ts.CallExpression): boolean {
  const context = { project, allowVoid: true, allowReported: true, leavesUnsafeAccess: false };
  if (!['dropped', 'never-read'].includes(lossOfAnswer(context, call)?.reason ?? '')) return false;
  const own = calleesOf(project, call.expression).map(({ fn }) => fn);
  if (own.length > 0) return own.every((fn) => sourcesOfFunction(project, fn).length === 0);
  // A library's own async Result carries its failure as a value.
  const result = resultAt(project, call);
  if (result?.library && result.form === 'thenable') return true;
  const declaration = declarationOf(project, call.expression);
  return (
    !!declaration &&
    (isDeclaredIn(project, declaration, ANSWERING_CLIENTS) || nameOf(call.expression)?.startsWith('safeParse') === true)
  );
}

function resolvedFailureIn(project: Project, handler: Handler): DeadCatch | undefined {
  const { guarded, node } = handler;
  if (handler.isMapper) return undefined;
  // A handler on a promise that nobody waits for is most often there to satisfy a linter.
  const isShown = (): boolean => pathsOf(project, handler).exitStates.some((state) => state & ErrorState.shown);
  if (ts.isCallExpression(node) && isFloating(node) && !isShown()) return undefined;
  for (const call of findOwn(guarded, ts.isCallExpression)) {
    const library = libraryResolvingFailureOf(project, call);
    const isLost = library ? !looksAtOutcome(project, call) : ts.isCatchClause(node) && losesOnlyResult(project, call);
    if (!isLost) continue;
    // The calls that build a query are a part of it.
    return hasOtherFailure(project, handler, library ? [call] : stepsOf(call))
      ? undefined
      : { kind: 'resolved', call, library };
  }
  return undefined;
}

const missedFailuresOf = cachedInProject((project: Project, handler: Handler): DeadCatch[] => {
  // A test may check just this: that nothing is thrown.
  if (isFollowedByAssertion(handler.owner)) return [];
  const promises = unawaitedIn(project, handler);
  const resolved = promises.length === 0 && resolvedFailureIn(project, handler);
  return resolved ? [resolved] : promises;
});

export function deadCatchOf(
  project: Project,
  handler: Handler,
  { checkReturns = true }: RuleOptions,
): DeadCatch | undefined {
  return missedFailuresOf(project, handler).find(({ kind }) => checkReturns || kind !== 'returned');
}

/** Whether the catch around a call is dead, and is reported for that call. */
export function isReportedOnCatch(project: Project, call: ts.Node, options: RuleOptions): boolean {
  const guard = tryGuarding(call);
  const handler = guard && handlerAt(project, guard.catchClause);
  return !!handler && deadCatchOf(project, handler, options)?.call === call;
}
