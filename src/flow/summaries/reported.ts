import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { referencesTo, variableNamed } from '../../compiler/references.js';
import { callTaking, isInvocation, receiverOf, type Invocation } from '../../compiler/syntax/calls.js';
import { ownerOfStatement } from '../../compiler/syntax/control.js';
import {
  dottedName,
  isFunctionLiteral,
  nameOf,
  unwrap,
  unwrapAwaited,
  withAwait,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { isDiscarded, isNegation } from '../../compiler/syntax/operators.js';
import {
  contains,
  enclosingFunction,
  enclosingFunctions,
  someNode,
  visitOwn,
} from '../../compiler/syntax/traversal.js';
import { isExpected } from '../../policy/policy.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { caughtValueOf } from '../catching/caught-value.js';
import { ErrorState } from '../catching/error-state.js';
import { absorbsAll, pathsOf } from '../catching/handler-paths.js';
import { handlerAt, handlersAround, handlersGuarding, type Handler } from '../catching/handlers.js';
import { isWaitedFor } from '../sources/call-failures.js';
import { failureSitesIn } from '../sources/failure-sites.js';
import { mayBeFunction } from '../throwing/harmless-calls.js';
import { throwSiteAt } from '../throwing/throw-sites.js';
import { solved, type FactsOf } from './fixpoint.js';
import { everySourceOf, ownCalleesAt, sourcesOf, sourcesOfSite, type FailureSource } from './sources.js';
import { errorsThrownAt } from './thrown-errors.js';
import { writesData } from './writes.js';

/** What becomes of one of a function's failures before it gets out. `callback`: a callback of its caller is told. */
interface Reporting {
  how: 'reported' | 'callback' | 'unreported';
  distance: 0;
}

const fact = (how: Reporting['how']): Reporting[] => [{ how, distance: 0 }];

/** Whether a handler logs the error, raises an alert or tells someone, on every path that has not identified it. */
export function reportsError(project: Project, handler: Handler): boolean {
  const unidentified = pathsOf(project, handler).exitStates.filter((state) => !(state & ErrorState.identified));
  return unidentified.length > 0 && unidentified.every((state) => state & (ErrorState.noted | ErrorState.shown));
}

/** Whether all that a handler gives its error to are callbacks of its function's caller. */
function tellsOnlyCallbacks(project: Project, handler: Handler): boolean {
  const calls = [...caughtValueOf(project, handler).uses].flatMap((use) => callTaking(use)?.call ?? []);
  const told = calls.filter((call) => isDiscarded(withAwait(call)));
  const isCallback = ({ expression }: Invocation): boolean =>
    variableNamed(project, unwrap(expression))?.parent.kind === ts.SyntaxKind.Parameter;
  return told.length > 0 && told.every(isCallback);
}

/** Whether a log call stands before a node in its block, and that block is a branch of its function. */
export function followsLogCall(node: ts.Node): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  const block = statement?.parent;
  const isLog = (other: ts.Statement): boolean => {
    const call = ts.isExpressionStatement(other) ? unwrapAwaited(other.expression) : undefined;
    return !!call && ts.isCallExpression(call) && guesses.failureLog.matches(dottedName(call.expression));
  };
  return (
    !!block &&
    ts.isBlock(block) &&
    !ts.isFunctionLike(block.parent) &&
    block.statements.some((other) => other.end <= node.pos && isLog(other))
  );
}

/** Whether a site only looks something up, before a `try` around the function's real work that reports and rethrows. */
function preparesReportedWork(project: Project, site: ts.Node, { body }: FunctionNode): boolean {
  const reportsAndThrows = (statement: ts.Statement): boolean => {
    const handler = ts.isTryStatement(statement) && statement.catchClause && handlerAt(project, statement.catchClause);
    return !!handler && reportsError(project, handler) && !absorbsAll(project, handler);
  };
  const later = ts.isBlock(body) ? body.statements.filter(({ pos }) => pos >= site.end) : [];
  return later.some(reportsAndThrows) && !writesData(project, site);
}

/** The reporting of a call's own callees. A callback tells no one unless the call passes one. */
function reportingBelow(project: Project, site: ts.Node, factsOf: FactsOf<Reporting>): readonly Reporting[] {
  const callees = ownCalleesAt(project, site);
  if (callees.length === 0 || !isInvocation(site)) return fact('unreported');
  const below = callees.flatMap((fn) => factsOf(project, fn));
  if (!below.some(({ how }) => how === 'callback')) return below;
  const passesCallback = site.arguments?.some(
    (given) => isFunctionLiteral(unwrap(given)) || mayBeFunction(project, given),
  );
  return below.flatMap((each) => (each.how !== 'callback' ? each : fact(passesCallback ? 'reported' : 'unreported')));
}

const handlersAndSitesOf = cachedInProject((project: Project, fn: FunctionNode): ts.Node[] => {
  const handlers: ts.Node[] = [];
  visitOwn(fn.body, (node) => {
    if (handlerAt(project, node)) handlers.push(node);
  });
  return [...handlers, ...failureSitesIn(project, fn.body)];
});

const reportingOf = solved<Reporting>({
  sitesOf: handlersAndSitesOf,
  factsAt(project, site, factsOf, fn) {
    const handler = handlerAt(project, site);
    if (handler && !reportsError(project, handler)) return [];
    if (handler) return fact(tellsOnlyCallbacks(project, handler) ? 'callback' : 'reported');
    const around = [...handlersGuarding(project, site), ...handlersAround(project, site)];
    if (around.some((each) => contains(fn, each.node) && reportsError(project, each))) return [];
    if (throwSiteAt(project, site) && followsLogCall(site)) return fact('reported');
    if (sourcesOfSite(project, site).length === 0 || preparesReportedWork(project, site, fn)) return [];
    return reportingBelow(project, site, factsOf);
  },
  keyOf: ({ how }) => how,
  isEnough: (facts) => facts.has('unreported'),
});

function areAllReported(facts: readonly Reporting[]): boolean {
  return facts.length > 0 && facts.every(({ how }) => how !== 'unreported');
}

/** Whether a function can fail, and logs or shows every failure that gets out of it, by itself or in a callee. */
export function reportsFailures(project: Project, fn: FunctionNode): boolean {
  return areAllReported(reportingOf(project, fn));
}

/** Whether a call is of the project's own code, which has logged or shown every failure that gets out of it. */
export function isReportedAt(project: Project, site: ts.Node): boolean {
  return areAllReported(reportingBelow(project, site, reportingOf));
}

/** Whether a node is a precondition, `if (!name) throw new Error(...)`, which only a caller's bug can break. */
function checksArgument(project: Project, node: ts.Node): boolean {
  const guard = ts.isThrowStatement(node) ? ownerOfStatement(node) : undefined;
  const test = guard && ts.isIfStatement(guard) && isNegation(guard.expression) ? guard.expression.operand : undefined;
  const parameter = ts.findAncestor(
    test && variableNamed(project, test),
    (outer) => ts.isParameter(outer) || (ts.isStatement(outer) && 'quit'),
  );
  return !!parameter && errorsThrownAt(project, node).every(({ error }) => !isExpected(error.classification?.kind));
}

/** Whether all that can fail in a handler's guarded code has logged or shown its error further down. */
export function isReportedBelow(project: Project, handler: Handler): boolean {
  // A callback runs inside the function that it is given to.
  const takersOf = (node: ts.Node): ts.Node[] =>
    enclosingFunctions(node).flatMap((fn) => (contains(handler.guarded, fn) ? (callTaking(fn)?.call ?? []) : []));
  const isReported = ({ node }: FailureSource): boolean =>
    [node, ...takersOf(node)].some((site) => isReportedAt(project, site));
  return (
    everySourceOf(project, handler, (source) => checksArgument(project, source.node) || isReported(source)) &&
    sourcesOf(project, handler).some(isReported)
  );
}

/** Whether a call is the `mutateAsync` of a mutation that has an `onError`, or whose `error` the component reads. */
function isObservedMutation(project: Project, call: ts.Node): boolean {
  if (!ts.isCallExpression(call)) return false;
  const holder = variableNamed(project, unwrap(receiverOf(call) ?? call.expression));
  const element = holder && ts.isBindingElement(holder.parent) ? holder.parent : undefined;
  if (nameOf(element ? (element.propertyName ?? element.name) : call.expression) !== 'mutateAsync') return false;
  const mutation = ts.findAncestor(holder, ts.isVariableDeclaration);
  const mentions = [
    mutation ?? [],
    (holder && !element ? referencesTo(project, holder) : []).map(({ parent }) => parent),
  ].flat();
  return mentions.some((code) =>
    someNode(code, (node) => ['onError', 'error', 'isError'].includes(nameOf(node) ?? '')),
  );
}

/** Whether a handler guards only a mutation of TanStack Query that shows its failure by itself. */
export function isShownByMutation(project: Project, handler: Handler): boolean {
  const waits = someNode(handler.guarded, (node) => isObservedMutation(project, node))
    ? sourcesOf(project, handler)
    : [];
  const own = waits.filter(
    ({ node }) => enclosingFunction(node) === enclosingFunction(handler.owner) && isWaitedFor(project, node),
  );
  return own.length > 0 && own.every(({ node }) => isObservedMutation(project, node));
}
