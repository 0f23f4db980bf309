import ts from 'typescript';
import type { Project } from '../compiler/project.js';
import { isWritten, referencesTo, variableNamed } from '../compiler/references.js';
import { callsOwnCode, declarationOf } from '../compiler/symbols.js';
import {
  alternativesOf,
  callOn,
  contains,
  enclosingFunction,
  findOwn,
  functionName,
  isInvocation,
  isMemberAccess,
  nameOf,
  outermost,
  someNode,
  unwrap,
  visitAll,
  type Invocation,
} from '../compiler/syntax.js';
import { failureBuiltBy, sideConstructedBy } from '../results/operations.js';
import { knownThrowOf } from '../taxonomy/errors.js';
import { boundaryAt, isDeclaredAdapter, isDeclaredBoundary, isFloating } from '../taxonomy/places.js';
import { caughtValueOf, holds, Share } from './caught-value.js';
import { exitsAfter, isThrowing } from './endings.js';
import { carriesOn, pathsOf } from './handler-paths.js';
import { handlersAround, type Handler } from './handlers.js';
import { isHarmlessCall } from './harmless.js';
import { isTested } from './paths.js';
import { throwSiteAt } from './throw-sites.js';
import { isPlatformCode } from '../compiler/packages.js';

/** The calls in a handler's guarded code that can fail for a reason outside it. */
function fallibleCalls(project: Project, { guarded }: Handler, limit: number): Invocation[] | undefined {
  const calls: Invocation[] = [];
  visitAll(guarded, (node) => {
    if (calls.length > limit || ts.isThrowStatement(node)) return false;
    if (!isInvocation(node) || nameOf(node.expression) === 'then') return true;
    if (!sideConstructedBy(project, node) && !isHarmlessCall(project, node)) calls.push(node);
    return true;
  });
  return calls.length > limit ? undefined : calls;
}

/** Whether guarded code waits for a promise that was made elsewhere. */
function awaitsOthers({ guarded }: Handler): boolean {
  if (!ts.isBlock(guarded)) return !ts.isCallExpression(unwrap(guarded as ts.Expression));
  return someNode(guarded, (node) => ts.isAwaitExpression(node) && !isInvocation(unwrap(node.expression)));
}

const MAX_PARSERS = 3;
const CONVERTERS = /^(stringify|structuredClone|btoa|encodeURI(Component)?|decode|fileURLToPath)$/;

/** A parser; or one of the platform's converters or constructors, which reject their input or are not supported. */
function failsInOneWay(project: Project, call: Invocation): boolean {
  if (knownThrowOf(project, call)?.isParser) return true;
  const name = nameOf(call.expression) ?? '';
  const declaration =
    (ts.isNewExpression(call) ? name !== 'Promise' : CONVERTERS.test(name)) && declarationOf(project, call.expression);
  return !!declaration && isPlatformCode(project, declaration);
}

/** Whether a handler guards nothing but a parser, which fails in one way only. */
export function guardsOnlyParser(project: Project, handler: Handler): boolean {
  const calls = awaitsOthers(handler) ? undefined : fallibleCalls(project, handler, MAX_PARSERS);
  const parsers = calls?.filter((call) => failsInOneWay(project, call)) ?? [];
  // `z.string().parse(x)` builds its schema on the way.
  const buildsParser = (call: Invocation): boolean =>
    !callsOwnCode(project, call) &&
    parsers.some((parser) => contains(parser.expression, call) && nameOf(parser.expression) !== 'json');
  return parsers.length > 0 && (calls?.every((call) => parsers.includes(call) || buildsParser(call)) ?? false);
}

/** Whether nothing gets into a handler but what its own guarded code throws by hand. */
export function guardsOnlyOwnThrows(project: Project, handler: Handler): boolean {
  const { guarded } = handler;
  return (
    someNode(guarded, ts.isThrowStatement) && !awaitsOthers(handler) && fallibleCalls(project, handler, 0) !== undefined
  );
}

function isOutsideCall(project: Project, call: Invocation): boolean {
  const declaration = declarationOf(project, call.expression);
  return !callsOwnCode(project, call) || (declaration !== undefined && ts.isParameter(declaration));
}

const MAX_CHAINED_CALLS = 12;

function guardsOneOutsideCall(project: Project, handler: Handler): boolean {
  const calls = fallibleCalls(project, handler, MAX_CHAINED_CALLS);
  if (!calls?.every((call) => isOutsideCall(project, call)) || someNode(handler.guarded, ts.isThrowStatement))
    return false;
  // A chain such as `db.select().from(t)` is one call, and reading its answer is part of it.
  const roots = calls.filter((call) => !calls.some((other) => other !== call && contains(other, call)));
  return roots.filter((call) => !knownThrowOf(project, call)?.isParser).length <= 1;
}

function returnsWholeErrorInResult(project: Project, handler: Handler): boolean {
  const { body, callback } = handler;
  if (!body) return callback !== undefined && /^(err|Err|left|fail|failure)$/.test(nameOf(callback) ?? '');
  const caught = caughtValueOf(project, handler);
  const returned = ts.isBlock(body)
    ? findOwn(body, ts.isReturnStatement).flatMap(({ expression }) => expression ?? [])
    : [body];
  return returned.some((value) =>
    someNode(
      value,
      (node) =>
        ts.isExpression(node) && holds(caught, failureBuiltBy(project, node)?.payload, Share.whole | Share.wrapped),
    ),
  );
}

/** Whether a handler is declared an adapter, or is a thin wrapper that hands someone else's error back whole. */
export function isAdapter(project: Project, handler: Handler): boolean {
  if ([handler.node, handler.body].some((node) => node && isDeclaredAdapter(project, node))) return true;
  return returnsWholeErrorInResult(project, handler) && guardsOneOutsideCall(project, handler);
}

/** Whether a handler is at the top of a unit of work. */
export function isAtBoundary(project: Project, { node, body }: Handler): boolean {
  if (ts.isCallExpression(node) && isFloating(node)) return true;
  return boundaryAt(project, node) !== undefined || (body !== undefined && isDeclaredBoundary(project, body));
}

/** Whether every way on from a node ends in a throw. */
export function isFollowedByThrow(project: Project, node: ts.Node): boolean {
  const exits = exitsAfter(project, node);
  const rejects = ({ node: exit }: { node: ts.Node }): boolean =>
    ts.isReturnStatement(exit) &&
    exit.expression !== undefined &&
    throwSiteAt(project, unwrap(exit.expression)) !== undefined;
  return exits.length > 0 && exits.every((exit) => isThrowing(exit) || rejects(exit));
}

/** Whether a handler lets the work be tried again, and a throw ends the last try. */
export function isRetry(project: Project, handler: Handler): boolean {
  const { owner, body } = handler;
  const fn = enclosingFunction(owner);
  const givesUp = !pathsOf(project, handler).endings.every(carriesOn);
  const loop = ts.findAncestor(owner, (node) => (node === fn ? 'quit' : ts.isIterationStatement(node, false)));
  if (!loop) {
    const name = fn && functionName(fn);
    const callsAgain = (node: ts.Node): boolean =>
      ts.isCallExpression(node) && (nameOf(node.expression) === name || /retry/i.test(nameOf(node.expression) ?? ''));
    return givesUp && body !== undefined && someNode(body, callsAgain);
  }
  const isOutsideHandler = (node: ts.Node): boolean => !body || !contains(body, node);
  const leaves = (node: ts.Node): node is ts.Statement => ts.isReturnStatement(node) || ts.isBreakStatement(node);
  const stopsOnSuccess =
    findOwn(loop, leaves).some(isOutsideHandler) || ts.isWhileStatement(loop) || ts.isDoStatement(loop);
  const throwsInLoop = findOwn(loop, ts.isThrowStatement).some((node) => !contains(owner, node));
  return stopsOnSuccess && (givesUp || throwsInLoop || isFollowedByThrow(project, loop));
}

/** Whether a handler guards a clean-up whose failure must not mask the error that is already on its way. */
export function guardsCleanUp(project: Project, handler: Handler): boolean {
  const { owner, guarded } = handler;
  const inFinally = ts.findAncestor(owner, (node) =>
    ts.isFunctionLike(node) || ts.isSourceFile(node)
      ? 'quit'
      : ts.isTryStatement(node.parent) && node.parent.finallyBlock === node,
  );
  if (inFinally) return true;
  const [outer] = handlersAround(project, owner);
  if (outer && !pathsOf(project, outer).endings.some(carriesOn)) return true;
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

/** Whether a handler is on a promise whose failure is seen by someone else who waits for it. */
export function onlyMarksHandled(project: Project, handler: Handler): boolean {
  const promise = onlyGuardedPromise(handler);
  if (!promise) return false;
  const variable = variableNamed(project, promise);
  if (!variable || !ts.isVariableDeclaration(variable.parent)) {
    // A field or a parameter has other owners, who can await it.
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
    /listener|subscriber|observer/i.test(only.expression.text)
  );
}
