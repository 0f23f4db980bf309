// A throw gets past code that treats every failure alike, such as `unwrapOr(100)`. As a failure it would not.
import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { boundNames, referencesTo, variableNamed } from '../../compiler/references.js';
import { isTested } from '../../compiler/syntax/control.js';
import { functionReturning } from '../../compiler/syntax/functions.js';
import {
  callOn,
  callTaking,
  isFunctionLiteral,
  isInvocation,
  isMemberAccess,
  nameOf,
  outermost,
  unwrap,
  type FunctionNode,
  type Invocation,
} from '../../compiler/syntax/nodes.js';
import { equalityOf } from '../../compiler/syntax/operators.js';
import { membersOf } from '../../compiler/types.js';
import { failuresReturnedBy } from '../../flow/results/returned-failures.js';
import { resultReadBy } from '../../results/payloads.js';
import { resultAt, resultReturnedBy } from '../../results/recognise.js';
import { sideTestOf } from '../../results/side-tests.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import type { FailureClass } from '../plan/failures.js';

/** Whether a callback has no use for what it is given. */
function ignoresArgument(project: Project, callback: ts.Node): boolean {
  const fn = ts.isExpression(callback) ? unwrap(callback) : callback;
  if (!isFunctionLiteral(fn) && !ts.isMethodDeclaration(fn)) return false;
  return fn.parameters
    .flatMap(({ name }) => boundNames(name))
    .every((name) => referencesTo(project, name).length === 0);
}

/** Whether a step of a chain puts one value in the place of every failure: `unwrapOr(0)`, `orElse(() => ok(0))`. */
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

/** Whether a fold hands the failure to code that uses it. Libraries differ on which callback that is, so all must. */
export function givesFailureToCallback(project: Project, call: Invocation): boolean {
  const callbacks = callbacksOf(call);
  return callbacks.length > 0 && !callbacks.some((callback) => ignoresArgument(project, callback));
}

function isOnlyAsked(node: ts.Node): boolean {
  return isTested(node) || equalityOf(outermost(node).parent) !== undefined;
}

/** Whether the code that holds a Result reads its error, or hands the Result on whole. */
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
    return names.flatMap((name) => referencesTo(project, name)).some((use) => !isOnlyAsked(use));
  }
  const variable = variableNamed(project, result);
  return (variable ? referencesTo(project, variable) : []).some((use) => {
    const { parent } = outermost(use);
    if (isMemberAccess(parent)) {
      const read = callOn(parent) ?? parent;
      return resultReadBy(project, read, 'failure') !== undefined && !isOnlyAsked(read);
    }
    const taker = callTaking(use)?.call;
    return functionReturning(use) !== undefined || (taker !== undefined && !sideTestOf(project, taker));
  });
}

/**
 * Whether a function's Result has room for one class alone, and holds no failure yet. A check that does not look at
 * the error was then written for that class.
 */
export function failsOnlyWith(project: Project, fn: FunctionNode, { symbol }: FailureClass): boolean {
  const { errors } = failuresReturnedBy(project, fn);
  const declared = resultReturnedBy(project, fn)?.errorTypes.flatMap((type) => membersOf(project, type)) ?? [];
  return errors.length === 0 && declared.every((type) => type.getSymbol() === symbol);
}
