// A throw bypasses code that treats every failure alike, such as `unwrapOr(100)`. A returned failure would not.
import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { boundNames, referencesTo, variableNamed } from '../../../compiler/references.js';
import { functionOf } from '../../../compiler/symbols.js';
import { callOn, callTaking, isInvocation, type Invocation } from '../../../compiler/syntax/calls.js';
import { isTested } from '../../../compiler/syntax/control.js';
import { functionReturning } from '../../../compiler/syntax/functions.js';
import {
  dottedName,
  isFunctionLiteral,
  isFunctionNode,
  isMemberAccess,
  nameOf,
  outermost,
  unwrap,
  type FunctionNode,
} from '../../../compiler/syntax/nodes.js';
import { equalityOf } from '../../../compiler/syntax/operators.js';
import { membersOf } from '../../../compiler/types.js';
import { failuresReturnedBy } from '../../../flow/results/returned-failures.js';
import { failureBuiltBy } from '../../../results/operations.js';
import { resultReadBy } from '../../../results/payloads.js';
import { resultAt, resultReturnedBy } from '../../../results/recognise.js';
import { sideTestOf } from '../../../results/side-tests.js';
import { guesses } from '../../../taxonomy/guesses/index.js';
import type { FailureClass } from '../../plan/plain/failure-class.js';

/** Whether a use of a failure only goes into a log line, after which a value is returned in the failure's place. */
function isLoggedBeforeDefault(project: Project, use: ts.Node): boolean {
  const statement = ts.findAncestor(use, ts.isStatement);
  if (!statement || !ts.isExpressionStatement(statement) || !ts.isBlock(statement.parent)) return false;
  const { expression } = statement;
  if (!ts.isCallExpression(expression) || !guesses.logCall.matches(dottedName(expression.expression))) return false;
  const answer = statement.parent.statements.find(ts.isReturnStatement)?.expression;
  return answer !== undefined && !failureBuiltBy(project, answer);
}

/** Whether a callback ignores its arguments, or only logs them before it returns a default. */
function ignoresArgument(project: Project, callback: ts.Node): boolean {
  const fn = ts.isExpression(callback) ? functionOf(project, callback) : callback;
  if (!fn || !isFunctionNode(fn)) return false;
  return fn.parameters
    .flatMap(({ name }) => boundNames(name))
    .flatMap((name) => referencesTo(project, name))
    .every((use) => isLoggedBeforeDefault(project, use));
}

/** Whether a chained call replaces every failure with one value: `unwrapOr(0)`, `orElse(() => ok(0))`. */
export function replacesFailure(project: Project, step: ts.Expression): boolean {
  const name = nameOf(isInvocation(step) ? step.expression : step);
  if (!guesses.fallback.matches(name)) return false;
  const given = isInvocation(step) ? (step.arguments ?? []) : [];
  return !given.some((argument) => isFunctionLiteral(argument) && !ignoresArgument(project, argument));
}

/** The callbacks of a call, those in an object of cases and in the steps of a `pipe` included. */
function callbacksOf(call: Invocation): ts.Node[] {
  return (call.arguments ?? []).map(unwrap).flatMap((argument): ts.Node[] => {
    if (ts.isObjectLiteralExpression(argument))
      return argument.properties.map((member) => (ts.isPropertyAssignment(member) ? member.initializer : member));
    return isInvocation(argument) ? callbacksOf(argument) : [argument];
  });
}

/** Whether a fold uses the failure. Libraries order the callbacks differently, so each must use its argument. */
export function givesFailureToCallback(project: Project, call: Invocation): boolean {
  const callbacks = callbacksOf(call);
  return callbacks.length > 0 && !callbacks.some((callback) => ignoresArgument(project, callback));
}

/** Whether a read of a failure is only a truth test, an equality test, or a log line before a default. */
function isOnlyTestedOrLogged(project: Project, node: ts.Node): boolean {
  return isTested(node) || equalityOf(outermost(node).parent) !== undefined || isLoggedBeforeDefault(project, node);
}

/** Whether the code that holds a Result reads its error, or passes the whole Result on. */
export function isFailureRead(project: Project, result: ts.Node): boolean {
  if (ts.isObjectBindingPattern(result) || ts.isArrayBindingPattern(result)) {
    const errorKey = resultAt(project, result)?.errorKey;
    const elements: readonly ts.ArrayBindingElement[] = result.elements;
    const element = elements.find(
      (each, index) =>
        ts.isBindingElement(each) &&
        (ts.isArrayBindingPattern(result) ? String(index) : nameOf(each.propertyName ?? each.name)) === errorKey,
    );
    const names = element && ts.isBindingElement(element) ? boundNames(element.name) : [];
    return names.flatMap((name) => referencesTo(project, name)).some((use) => !isOnlyTestedOrLogged(project, use));
  }
  const variable = variableNamed(project, result);
  return (variable ? referencesTo(project, variable) : []).some((use) => {
    const { parent } = outermost(use);
    if (isMemberAccess(parent)) {
      const read = callOn(parent) ?? parent;
      return resultReadBy(project, read, 'failure') !== undefined && !isOnlyTestedOrLogged(project, read);
    }
    const taker = callTaking(use)?.call;
    const isPassedOn = taker !== undefined && !sideTestOf(project, taker) && !isLoggedBeforeDefault(project, use);
    return isPassedOn || functionReturning(use) !== undefined;
  });
}

/**
 * Whether a function's Result admits only this class, and the function returns no failure yet. If so, a check that
 * ignores the error was written for this class.
 */
export function failsOnlyWith(project: Project, fn: FunctionNode, { symbol }: FailureClass): boolean {
  const { errors } = failuresReturnedBy(project, fn);
  const declared = resultReturnedBy(project, fn)?.errorTypes.flatMap((type) => membersOf(project, type)) ?? [];
  return errors.length === 0 && declared.every((type) => type.getSymbol() === symbol);
}
