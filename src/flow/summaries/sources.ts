import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { constantValue } from '../../compiler/symbols.js';
import { callOn, isInvocation, type Invocation } from '../../compiler/syntax/calls.js';
import {
  isAsync,
  isFunctionLiteral,
  isMemberAccess,
  nameOf,
  unwrap,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { outermostChoice } from '../../compiler/syntax/operators.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { calleesOf } from '../calls/callees.js';
import type { Handler } from '../catching/handlers.js';
import {
  failureOfCall,
  failureOfCallback,
  failureOfPromise,
  isPassedAsCallback,
  isWaitedFor,
  type CallFailure,
} from '../sources/call-failures.js';
import { failureSitesIn, failureSitesOfPromise } from '../sources/failure-sites.js';
import { throwSiteAt } from '../throwing/throw-sites.js';
import { solved, type FactsOf } from './fixpoint.js';

/** One cause for which some code can fail. */
export interface FailureSource extends CallFailure {
  /** The call, wait or throw in that code. */
  node: ts.Node;
  /** Where it starts, which may be some calls further down. */
  origin: ts.Node;
  /** Whether it starts as a rejection. */
  isWaitedFor: boolean;
  /** How many of the project's functions lie between `node` and `origin`. */
  distance: number;
}

/** Services are awaited, so a synchronous call is not worth following as far. */
const MAX_SYNCHRONOUS_DISTANCE = 3;

/** Past this many variables, where an awaited promise was made is unknown. */
const MAX_PROMISE_HOPS = 5;

/** The project's functions that a site runs, where it is a call of the project's own code. */
export function ownCalleesAt(project: Project, site: ts.Node): FunctionNode[] {
  return isInvocation(site) && failureOfCall(project, site) === 'own'
    ? calleesOf(project, site.expression).map(({ fn }) => fn)
    : [];
}

function sourcesOfOwnCall(project: Project, call: Invocation, factsOf: FactsOf<FailureSource>): FailureSource[] {
  const name = nameOf(call.expression);
  const here = { node: call, origin: call, isWaitedFor: isWaitedFor(project, call), distance: 0 };
  // The code of a function that is written in place is among the sites already.
  if (isFunctionLiteral(unwrap(call.expression))) return [];
  const functions = calleesOf(project, call.expression).map(({ fn }) => fn);
  const isSeen = functions.length > 0;
  // The rejection of a promise that nobody awaits goes elsewhere.
  if (!here.isWaitedFor && isSeen && functions.every(isAsync)) return [];
  const isStateSetter = !here.isWaitedFor && guesses.stateSetter.matches(name);
  const unseen = isStateSetter ? [] : [{ ...here, kind: 'other' as const }];
  const below = functions
    .flatMap((fn) => factsOf(project, fn))
    .map((source) => ({ ...source, node: call, distance: source.distance + 1 }))
    .filter(({ distance }) => here.isWaitedFor || distance <= MAX_SYNCHRONOUS_DISTANCE);
  const sources = isSeen ? below : unseen;
  if (sources.length > 0 && !sources.some(({ kind }) => kind === 'service')) {
    if (guesses.release.matches(name)) return [{ ...here, kind: 'release' }];
    if (guesses.parser.matches(name) && !here.isWaitedFor) return [{ ...here, kind: 'input' }];
  }
  return sources;
}

/** How a function can fail that is passed by name, to be run at once: `.then(orThrow)`, `fromThrowable(JSON.parse)`. */
function sourcesOfCallback(project: Project, name: ts.Expression, factsOf: FactsOf<FailureSource>): FailureSource[] {
  const below = calleesOf(project, name).map(({ fn }) => factsOf(project, fn));
  if (below.length > 0) return below.flat().map((source) => ({ ...source, node: name, distance: source.distance + 1 }));
  const failure = failureOfCallback(project, name);
  return failure ? [{ ...failure, node: name, origin: name, isWaitedFor: true, distance: 0 }] : [];
}

function sourcesAt(project: Project, node: ts.Node, factsOf: FactsOf<FailureSource>, hops = 0): FailureSource[] {
  const here = { node, origin: node, distance: 0 };
  if (throwSiteAt(project, node)) return [{ ...here, kind: 'own-throw', isWaitedFor: false }];
  if (isInvocation(node)) {
    const failure = failureOfCall(project, node);
    if (failure === 'own') return sourcesOfOwnCall(project, node, factsOf);
    return failure ? [{ ...here, ...failure, isWaitedFor: isWaitedFor(project, node) }] : [];
  }
  if (ts.isExpression(node) && isPassedAsCallback(project, node)) return sourcesOfCallback(project, node, factsOf);
  const awaited = ts.isAwaitExpression(node) || ts.isForOfStatement(node) ? node.expression : (node as ts.Expression);
  const promise = constantValue(project, awaited);
  return isInvocation(promise) && hops < MAX_PROMISE_HOPS && !ts.isForOfStatement(node)
    ? failureSitesOfPromise(project, promise).flatMap((each) => sourcesAt(project, each, factsOf, hops + 1))
    : [{ ...here, ...failureOfPromise(project, promise), isWaitedFor: true }];
}

/** The nearest source of each kind that gets out of a function, up to its first service. */
export const sourcesOfFunction = solved<FailureSource>({
  sitesOf: (project, fn) => failureSitesIn(project, fn.body),
  factsAt: (project, site, factsOf) => sourcesAt(project, site, factsOf),
  keyOf: (source) =>
    source.kind === 'service' ? source.kind : [source.kind, source.isWaitedFor, source.isCommand].join(),
  isEnough: (sources) => sources.has('service'),
});

/** Further down than this, nearly all code waits for something, and only a service is known to fail. */
const MAX_LIKELY_DISTANCE = 2;

export function isLikelyToFail({ kind, distance }: FailureSource): boolean {
  return kind === 'service' || distance <= MAX_LIKELY_DISTANCE;
}

/** How one call, `await` or throw can fail. */
export const sourcesOfSite = cachedInProject((project: Project, node: ts.Node) =>
  sourcesAt(project, node, sourcesOfFunction),
);

/** How a promise can reject. */
export function sourcesOfPromise(project: Project, promise: ts.Expression): FailureSource[] {
  return failureSitesOfPromise(project, promise).flatMap((node) => sourcesOfSite(project, node));
}

function sitesGuardedBy(project: Project, { guarded, isMapper }: Handler): readonly ts.Node[] {
  if (isMapper && ts.isExpression(guarded) && isPassedAsCallback(project, guarded)) return [guarded];
  return ts.isBlock(guarded) || (isMapper && ts.isFunctionLike(guarded.parent))
    ? failureSitesIn(project, guarded)
    : failureSitesOfPromise(project, guarded as ts.Expression);
}

/** Whether a `try` statement returns the promise of a call with no `await`, so that its rejection passes the catch by. */
function isReturnedFrom(statement: ts.Node, call: ts.Node): boolean {
  const { parent } = outermostChoice(call);
  const chained = isMemberAccess(parent) && callOn(parent);
  if (chained) return isReturnedFrom(statement, chained);
  return (
    ts.isTryStatement(statement) &&
    ts.isReturnStatement(parent) &&
    enclosingFunction(call) === enclosingFunction(statement)
  );
}

function sourcesReaching(project: Project, { owner }: Handler, site: ts.Node): FailureSource[] {
  const sources = sourcesOfSite(project, site);
  if (sources.length === 0 || !isInvocation(site) || !isReturnedFrom(owner, site)) return sources;
  const callees = calleesOf(project, site.expression);
  if (callees.length > 0 && callees.every(({ fn }) => isAsync(fn))) return [];
  return sources.filter(({ kind, isWaitedFor }) => kind !== 'service' || !isWaitedFor);
}

/** How a handler's guarded code can fail, in source order. Calls that cannot fail in practice are left out. */
export const sourcesOf = cachedInProject((project: Project, handler: Handler): FailureSource[] =>
  sitesGuardedBy(project, handler).flatMap((node) => sourcesReaching(project, handler, node)),
);

/** Whether all of a handler's sources pass a test. It follows no call past the first that fails. */
export function everySourceOf(project: Project, handler: Handler, test: (source: FailureSource) => boolean): boolean {
  return sitesGuardedBy(project, handler).every((node) => sourcesReaching(project, handler, node).every(test));
}

/** The source that a reader would most want named: a service, or else the first that is no mere lookup. */
export function mainSourceOf(project: Project, handler: Handler): FailureSource | undefined {
  const sources = sourcesOf(project, handler);
  return sources.find(({ kind }) => kind === 'service') ?? sources.find((source) => source.isWaitedFor) ?? sources[0];
}
