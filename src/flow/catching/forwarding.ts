import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { nodesNamed, scopeOf, variableNamed } from '../../compiler/references.js';
import { callTaking, receiverOf } from '../../compiler/syntax/calls.js';
import { dottedName, isAssignment, isWrapper, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { writtenValue } from '../../compiler/syntax/operators.js';
import { typeOf } from '../../compiler/types.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { promiseRejectedBy, throwSiteAt } from '../throwing/throw-sites.js';

export function isLogger(callee: ts.Expression): boolean {
  return (
    dottedName(callee)
      ?.split('.')
      .some((part) => guesses.logger.matches(part)) ?? false
  );
}

/** Whether passing an error to a callee forwards the failure to code that must handle it. */
export function forwardsErrors(project: Project, callee: ts.Expression): boolean {
  const node = unwrap(callee);
  const name = nameOf(node) ?? '';
  if (guesses.forwarder.matches(name) || promiseRejectedBy(project, node)) return true;
  if (name === 'error' && ts.isPropertyAccessExpression(node)) return guesses.stream.matches(nameOf(node.expression));
  const declaration = variableNamed(project, node)?.parent;
  const isCallback =
    declaration !== undefined && ts.isParameter(declaration) && !isLogger(node) && !guesses.stateSetter.matches(name);
  // A promise's `resolve` turns the error into a value, which is not passing the failure on.
  return isCallback && name !== 'resolve' && typeOf(project, node).getCallSignatures().length > 0;
}

function isForwardingCall(project: Project, call: ts.Node): boolean {
  if (!ts.isCallExpression(call)) return false;
  const [event] = call.arguments;
  if (guesses.eventEmitter.matches(nameOf(call.expression))) return guesses.errorEvent.matches(event?.getText());
  return guesses.errorResponder.matches(nameOf(call.expression)) || forwardsErrors(project, call.expression);
}

/** The variable or field that a value is assigned to or pushed onto. */
function storeOf(value: ts.Node): ts.Expression | undefined {
  const { parent } = value;
  if (ts.isBinaryExpression(parent))
    return ts.isElementAccessExpression(parent.left) ? parent.left.expression : parent.left;
  const call = callTaking(value)?.call;
  return call && guesses.collectingMethod.matches(nameOf(call.expression)) ? receiverOf(call) : undefined;
}

function leadsToThrow(project: Project, mention: ts.Node): boolean {
  const raises = (node: ts.Node): boolean =>
    throwSiteAt(project, node) !== undefined || isForwardingCall(project, node);
  const statement = ts.findAncestor(mention, (node) => raises(node) || ts.isStatement(node));
  if (!statement || raises(statement)) return statement !== undefined;
  const branch = ts.isIfStatement(statement) ? statement.thenStatement : undefined;
  const last = branch && ts.isBlock(branch) ? branch.statements.at(-1) : branch;
  return last !== undefined && ts.isThrowStatement(last);
}

/** Whether an error is stored, to be thrown or forwarded once the rest of the work is done. */
function isKeptForLater(project: Project, value: ts.Node): boolean {
  const store = storeOf(value);
  const name = nameOf(store);
  if (!store || name === undefined) return false;
  const variable = variableNamed(project, unwrap(store));
  const scope = variable ? scopeOf(variable) : (ts.findAncestor(store, ts.isClassLike) ?? store.getSourceFile());
  return nodesNamed(scope, name).some((mention) => leadsToThrow(project, mention));
}

/** Whether a use of a caught error passes the failure on: `reject`, `next`, a callback, an event, or a later throw. */
export function isForwarded(project: Project, use: ts.Node): boolean {
  const parent = ts.findAncestor(use.parent, (node) => !isWrapper(node)) ?? use;
  return ts.isThrowStatement(parent) || isForwardingCall(project, parent) || isKeptForLater(project, use);
}

/** Matches `process.exitCode = 1`, which makes the process fail when it exits. */
export function setsFailingExitCode(node: ts.Node): boolean {
  return isAssignment(node) && dottedName(node.left) === 'process.exitCode' && writtenValue(node.right) !== 0;
}
