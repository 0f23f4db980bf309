import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { callTaking } from '../../compiler/syntax/calls.js';
import { isTested } from '../../compiler/syntax/control.js';
import { dottedName, isAssignment, isMemberAccess, nameOf, withAwait } from '../../compiler/syntax/nodes.js';
import { alternativesOf, isDiscarded, isNullishLiteral, writtenValue } from '../../compiler/syntax/operators.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { failureBuiltBy } from '../../results/operations.js';
import { resultAt } from '../../results/recognise.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { mayBeResult } from '../results/candidates.js';
import { ErrorPart, holds, type CaughtValue } from './caught-value.js';

/** Whether a use gives some part of the error to a call that is made for its effect: a log, a tracker, a span. */
export function isGivenToCall(use: ts.Node, caught: CaughtValue, part: number): boolean {
  const call = callTaking(use)?.call;
  return !!call && holds(caught, use, part) && isDiscarded(withAwait(call));
}

function isSomething(value: ts.Expression | undefined): boolean {
  return value !== undefined && !isNullishLiteral(value) && writtenValue(value) !== false && writtenValue(value) !== '';
}

/** `'error'`, or `{ severity: 'error' }`. */
function hasFailureLevel(argument: ts.Expression): boolean {
  const values = ts.isObjectLiteralExpression(argument)
    ? argument.properties.filter(ts.isPropertyAssignment).map(({ initializer }) => initializer)
    : [argument];
  return values.some((value) => ts.isStringLiteralLike(value) && guesses.failureLevel.matches(value.text));
}

/** Whether a node in a handler shows the failure to the user: in a notification, or through UI state. */
export function showsFailure(node: ts.Node, caught: CaughtValue): boolean {
  if (isAssignment(node)) {
    const target = nameOf(node.left) === 'value' && isMemberAccess(node.left) ? node.left.expression : undefined;
    const isText = nameOf(node.left) === 'textContent' || nameOf(node.left) === 'innerText';
    return (isText || guesses.failureState.matches(nameOf(target))) && isSomething(node.right);
  }
  if (!ts.isCallExpression(node)) return false;
  const name = nameOf(node.expression);
  if (guesses.notifier.matches(dottedName(node.expression) ?? name)) return !guesses.successNotice.matches(name);
  if (guesses.failureTaker.matches(name)) return true;
  if (guesses.noticeTaker.matches(name)) return node.arguments.some(hasFailureLevel);
  if (!guesses.stateSetter.matches(name)) return false;
  const tellsOfFailure = (part: ts.Node): boolean =>
    caught.parts.has(part) || (ts.isStringLiteralLike(part) && guesses.failureState.matches(part.text));
  return (
    (guesses.failureState.matches(name) && node.arguments.slice(0, 1).every(isSomething)) ||
    node.arguments.some((given) => someNode(given, tellsOfFailure))
  );
}

/**
 * Whether a handler's return value describes the error, like a tool's reply or a validator's message. A Result does not
 * count, because it would present an outage as an expected outcome.
 */
export function answersWithError(project: Project, exit: ts.Node, caught: CaughtValue): boolean {
  const value = ts.isReturnStatement(exit) ? exit.expression : undefined;
  const tells = (answer: ts.Node): boolean =>
    holds(caught, answer, ErrorPart.whole | ErrorPart.wrapped) ||
    someNode(answer, (part) => holds(caught, part, ErrorPart.text) && !isTested(part));
  if (!value || !tells(value)) return false;
  return !alternativesOf(value).some(
    (each) => failureBuiltBy(project, each) ?? (mayBeResult(project, each) && resultAt(project, each)),
  );
}
