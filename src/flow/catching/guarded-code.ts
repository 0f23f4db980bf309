import ts from 'typescript';
import { isOwnCode } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { isVariableReference, isWritten } from '../../compiler/references.js';
import { callsOwnCode, constantValue, declarationOf, isGlobal } from '../../compiler/symbols.js';
import { isInvocation, receiverOf, type Invocation } from '../../compiler/syntax/calls.js';
import { dottedName, isMemberAccess, nameOf, outermost, unwrap } from '../../compiler/syntax/nodes.js';
import { alternativesOf, isDiscarded } from '../../compiler/syntax/operators.js';
import { contains, findOwn, someNode, visitAll } from '../../compiler/syntax/traversal.js';
import { knownThrowOf } from '../../taxonomy/errors.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { buildsErrorOrResult, hasOneFailureMode, isHarmlessCall } from '../throwing/harmless-calls.js';
import type { Handler } from './handlers.js';

/** The calls in a handler's guarded code that can fail. Undefined if there are more than `limit`. */
function fallibleCalls(project: Project, { guarded }: Handler, limit: number): Invocation[] | undefined {
  const calls: Invocation[] = [];
  visitAll(guarded, (node) => {
    if (calls.length > limit || ts.isThrowStatement(node)) return false;
    if (!isInvocation(node) || nameOf(node.expression) === 'then') return true;
    if (!buildsErrorOrResult(project, node) && !isHarmlessCall(project, node)) calls.push(node);
    return true;
  });
  return calls.length > limit ? undefined : calls;
}

/** Whether guarded code waits for a promise that was made elsewhere. */
function awaitsOthers({ guarded }: Handler): boolean {
  if (!ts.isBlock(guarded)) return !ts.isCallExpression(unwrap(guarded as ts.Expression));
  return someNode(guarded, (node) => ts.isAwaitExpression(node) && !isInvocation(unwrap(node.expression)));
}

const MAX_SIMPLE_CALLS = 3;

/** Whether a handler guards nothing but a parser, which has a single failure mode. */
export function guardsOnlyParser(project: Project, handler: Handler): boolean {
  const calls = awaitsOthers(handler) ? undefined : fallibleCalls(project, handler, MAX_SIMPLE_CALLS);
  const parsers = calls?.filter((call) => hasOneFailureMode(project, call)) ?? [];
  // In `z.string().parse(x)`, the calls that build the schema do not count.
  const buildsParser = (call: Invocation): boolean =>
    !callsOwnCode(project, call) &&
    parsers.some((parser) => contains(parser.expression, call) && nameOf(parser.expression) !== 'json');
  return parsers.length > 0 && (calls?.every((call) => parsers.includes(call) || buildsParser(call)) ?? false);
}

/** Whether only the `throw` statements in a handler's guarded code can reach the handler. */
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

export function guardsOneOutsideCall(project: Project, handler: Handler): boolean {
  const calls = fallibleCalls(project, handler, MAX_CHAINED_CALLS);
  if (!calls?.every((call) => isOutsideCall(project, call)) || someNode(handler.guarded, ts.isThrowStatement))
    return false;
  // A chain such as `db.select().from(t)` counts as one call, and parsing its response does not count.
  const roots = calls.filter((call) => !calls.some((other) => other !== call && contains(other, call)));
  return roots.filter((call) => !knownThrowOf(project, call)?.isParser).length <= 1;
}

/** Whether guarded code has no fallible call, and only probes a property that may be read-only or inaccessible. */
export function guardsOnlyProbe(project: Project, handler: Handler): boolean {
  const { guarded } = handler;
  const isProbe = (node: ts.Node): boolean =>
    (isMemberAccess(node) && (isWritten(node) || guesses.otherFrame.matches(nameOf(node)))) ||
    (isVariableReference(node) && guesses.platformObject.matches(node.text) && isGlobal(project, node, node.text));
  const mayFailOtherwise = (node: ts.Node): boolean =>
    [ts.isAwaitExpression, ts.isThrowStatement, ts.isNonNullExpression, ts.isYieldExpression, ts.isForOfStatement].some(
      (test) => test(node),
    );
  return (
    ts.isBlock(guarded) &&
    someNode(guarded, isProbe) &&
    !someNode(guarded, mayFailOtherwise) &&
    fallibleCalls(project, handler, 0) !== undefined
  );
}

/** Whether a call on a platform stream fails only with an error that the stream's reader also sees. */
function repeatsStreamFailure(project: Project, call: Invocation): boolean {
  const name = nameOf(call.expression) ?? '';
  const declaration = guesses.streamMethod.matches(name) && declarationOf(project, call.expression);
  if (!declaration || isOwnCode(project, declaration)) return false;
  const owner = nameOf((declaration.parent as ts.NamedDeclaration).name) ?? '';
  if (owner !== 'WritableStreamDefaultWriter' || name === 'abort' || name === 'releaseLock') {
    return guesses.streamType.matches(owner);
  }
  // A failed write to one side of a pair errors the other side.
  const writer = ts.isCallExpression(call) ? receiverOf(call) : undefined;
  const made = writer && constantValue(project, writer);
  return made !== undefined && ts.isCallExpression(made) && nameOf(receiverOf(made)) === 'writable';
}

/** Whether a handler guards only stream calls whose failure the reader also sees: a release, or a transform's write. */
export function guardsOnlyStreamCalls(project: Project, handler: Handler): boolean {
  const calls = awaitsOthers(handler) ? [] : (fallibleCalls(project, handler, MAX_SIMPLE_CALLS) ?? []);
  return calls.length > 0 && calls.every((call) => repeatsStreamFailure(project, call));
}

/** Whether guarded code only awaits queued promises, whose failures are handled by the code that created them. */
export function onlyAwaitsEarlierPromises(project: Project, handler: Handler): boolean {
  const { guarded } = handler;
  const awaits = ts.isBlock(guarded) ? findOwn(guarded, ts.isAwaitExpression) : [];
  const isKept = (node: ts.Node): boolean => {
    if (ts.isCallExpression(node))
      return ['get', 'values'].includes(nameOf(node.expression) ?? '') && isHarmlessCall(project, node);
    return isVariableReference(node) && alternativesOf(constantValue(project, node)).some(ts.isElementAccessExpression);
  };
  const { parent } = outermost(handler.node);
  // `await (queue.get(key) ?? Promise.resolve()).catch(ignore)`
  if (!ts.isBlock(guarded) && ts.isAwaitExpression(parent) && isDiscarded(parent))
    return alternativesOf(constantValue(project, guarded as ts.Expression)).some(isKept);
  if (awaits.length === 0 || !awaits.every((each) => isDiscarded(each) && someNode(each, isKept))) return false;
  const calls = fallibleCalls(project, handler, MAX_CHAINED_CALLS);
  return (
    !someNode(guarded, ts.isThrowStatement) &&
    !!calls?.every((call) => guesses.waitingCall.matches(dottedName(call.expression)))
  );
}
