import ts from 'typescript';
import { classOfMember, membersNamed } from '../../compiler/members.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { constantValue, declarationOf, functionOf } from '../../compiler/symbols.js';
import {
  isAsync,
  isFunctionLiteral,
  isFunctionNode,
  isInvocation,
  nameOf,
  unwrap,
  type FunctionNode,
  type Invocation,
} from '../../compiler/syntax/nodes.js';
import { isMember } from '../../compiler/uses.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import type { Handler } from '../catching/handlers.js';
import { throwSiteAt } from '../throwing/throw-sites.js';
import { failureOfCall, failureOfPromise, isWaitedFor, type CallFailure } from './call-failures.js';
import { failureSitesIn, failureSitesOfPromise } from './failure-sites.js';

/** One way in which some code can fail. */
export interface FailureSource extends CallFailure {
  /** The call, wait or throw in that code. */
  node: ts.Node;
  /** Where it starts, which may be some calls further down. */
  origin: ts.Node;
  /** Whether it starts as a rejection. */
  isWaitedFor: boolean;
  /** How many of the project's functions lie between the two. */
  distance: number;
}

/** Past this many of the project's functions, a call counts as `other`. */
const MAX_DEPTH = 5;
/** Services are waited for, so a synchronous call is not worth following as far. */
const MAX_SYNCHRONOUS_DEPTH = 3;
const MAX_IMPLEMENTATIONS = 4;

/** The code that a call runs: its callee's, or for a method of an interface, that of the classes which implement it. */
function functionsBehind(project: Project, callee: ts.Expression): FunctionNode[] {
  const direct = functionOf(project, callee);
  if (direct) return [direct];
  const declaration = declarationOf(project, callee);
  const name = nameOf(callee);
  if (!declaration || name === undefined || !isMember(declaration) || !ts.isFunctionLike(declaration)) return [];
  const owner = nameOf((declaration.parent as ts.NamedDeclaration).name);
  const namesOwner = (member: ts.Node): boolean =>
    classOfMember(member)?.heritageClauses?.some(({ types }) =>
      types.some(({ expression }) => nameOf(expression) === owner),
    ) ?? false;
  const methods: ts.Node[] = membersNamed(project, name).filter(namesOwner);
  const inProduction = methods.filter((method) => !isInTestFile(project, method));
  return inProduction.filter(isFunctionNode).slice(0, MAX_IMPLEMENTATIONS);
}

const sourcesByDepth = cachedInProject<FunctionNode, FailureSource[][]>(() => []);

/** The nearest source of each kind that gets out of a function. They are kept by depth, so they do not depend on who asked first. */
function sourcesOfFunction(project: Project, fn: FunctionNode, depth: number): FailureSource[] {
  return (sourcesByDepth(project, fn)[depth] ??= firstOfEachKind(project, failureSitesIn(project, fn.body), depth));
}

function firstOfEachKind(project: Project, sites: readonly ts.Node[], depth: number): FailureSource[] {
  const found = new Map<string, FailureSource>();
  for (const node of sites) {
    if (found.has('service')) break;
    for (const source of sourcesAt(project, node, depth)) {
      const key = source.kind === 'service' ? source.kind : `${source.kind} ${String(source.isWaitedFor)}`;
      if (source.distance < (found.get(key)?.distance ?? Infinity)) found.set(key, source);
    }
  }
  return [...found.values()];
}

function sourcesOfOwnCall(project: Project, call: Invocation, depth: number): FailureSource[] {
  const name = nameOf(call.expression);
  const here = { node: call, origin: call, isWaitedFor: isWaitedFor(project, call), distance: 0 };
  // The code of a function that is written in place is among the raisers already.
  if (isFunctionLiteral(unwrap(call.expression))) return [];
  const functions = functionsBehind(project, call.expression);
  const left = Math.min(depth, here.isWaitedFor ? MAX_DEPTH : MAX_SYNCHRONOUS_DEPTH) - 1;
  // The rejection of a promise that is left to itself goes elsewhere.
  if (!here.isWaitedFor && functions.length > 0 && functions.every(isAsync)) return [];
  // A state setter cannot fail, and neither, as far as is known, can synchronous code that lies too deep to read.
  const isHarmless = !here.isWaitedFor && (functions.length > 0 || guesses.stateSetter.matches(name));
  const unseen = isHarmless ? [] : [{ ...here, kind: 'other' as const }];
  const inner =
    functions.length > 0 && left >= 0 ? functions.flatMap((fn) => sourcesOfFunction(project, fn, left)) : unseen;
  if (inner.length > 0 && !inner.some(({ kind }) => kind === 'service')) {
    if (guesses.release.matches(name)) return [{ ...here, kind: 'release' }];
    if (guesses.parser.matches(name) && !here.isWaitedFor) return [{ ...here, kind: 'input' }];
  }
  return inner === unseen ? inner : inner.map((source) => ({ ...source, node: call, distance: source.distance + 1 }));
}

function sourcesAt(project: Project, node: ts.Node, depth: number): FailureSource[] {
  const here = { node, origin: node, distance: 0 };
  if (throwSiteAt(project, node)) return [{ ...here, kind: 'own-throw', isWaitedFor: false }];
  if (isInvocation(node)) {
    const failure = failureOfCall(project, node);
    if (failure === 'own') return sourcesOfOwnCall(project, node, depth);
    return failure ? [{ ...here, ...failure, isWaitedFor: isWaitedFor(project, node) }] : [];
  }
  const promise = constantValue(
    project,
    ts.isAwaitExpression(node) || ts.isForOfStatement(node) ? node.expression : (node as ts.Expression),
  );
  const made =
    isInvocation(promise) && depth > 0 && !ts.isForOfStatement(node)
      ? failureSitesOfPromise(project, promise)
      : undefined;
  return made
    ? made.flatMap((each) => sourcesAt(project, each, depth - 1))
    : [{ ...here, ...failureOfPromise(project, promise), isWaitedFor: true }];
}

/** Further down than this, nearly all code waits for something, and only a service is known to fail. */
const MAX_LIKELY_DISTANCE = 2;

export function isLikelyToFail({ kind, distance }: FailureSource): boolean {
  return kind === 'service' || distance <= MAX_LIKELY_DISTANCE;
}

const sourcesOfRaiser = cachedInProject((project: Project, node: ts.Node) => sourcesAt(project, node, MAX_DEPTH));

/** How a promise can reject. */
export function sourcesOfPromise(project: Project, promise: ts.Expression): FailureSource[] {
  return failureSitesOfPromise(project, promise).flatMap((node) => sourcesOfRaiser(project, node));
}

function raisersGuardedBy(project: Project, { guarded, isMapper }: Handler): readonly ts.Node[] {
  return ts.isBlock(guarded) || (isMapper && ts.isFunctionLike(guarded.parent))
    ? failureSitesIn(project, guarded)
    : failureSitesOfPromise(project, guarded as ts.Expression);
}

/** How a handler's guarded code can fail, in source order. Calls that cannot fail in practice are left out. */
export const sourcesOf = cachedInProject((project: Project, handler: Handler): FailureSource[] =>
  raisersGuardedBy(project, handler).flatMap((node) => sourcesOfRaiser(project, node)),
);

/** Whether all of a handler's sources pass a test. It follows no call past the first that fails. */
export function everySourceOf(project: Project, handler: Handler, test: (source: FailureSource) => boolean): boolean {
  return raisersGuardedBy(project, handler).every((node) => sourcesOfRaiser(project, node).every(test));
}

/** The source that a reader would most want named: a service, or else the first that is no mere lookup. */
export function mainSourceOf(project: Project, handler: Handler): FailureSource | undefined {
  const sources = sourcesOf(project, handler);
  return sources.find(({ kind }) => kind === 'service') ?? sources.find((source) => source.isWaitedFor) ?? sources[0];
}
