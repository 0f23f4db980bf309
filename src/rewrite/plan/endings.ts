import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { tryGuarding } from '../../compiler/syntax/control.js';
import { nameOf, type FunctionNode } from '../../compiler/syntax/nodes.js';
import type { ExistingCheck } from '../../flow/results/existing-checks.js';
import { failureOfVariable, onlyStatementOf } from '../../flow/results/unwrapping.js';
import { extendsError } from '../../taxonomy/errors.js';
import type { Framework } from '../../taxonomy/frameworks/framework.js';
import { boundaryOfFunction, isRoute } from '../../taxonomy/places.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { canPassToNext, canReturnError, nextParameterOf } from '../proof/routes.js';
import { runsOnExit } from './clean-ups.js';
import { answeringOf } from './exclusions.js';
import type { FailurePoint } from './points.js';
import { Receivers } from './steps/receivers.js';
import { spansFiles } from './strategies.js';

/** The statement with which a route gives a failure to its framework: `return next(e)`, `return e` or `throw e`. */
export type Ending = NonNullable<Framework['takesErrorsBy']>;

function runsAfterLeaving(project: Project, route: FunctionNode, node: ts.Node): boolean {
  return (
    ts.findAncestor(node, (inner) => (inner === route ? 'quit' : runsOnExit(project, inner.parent, inner))) !==
    undefined
  );
}

function endingIn(project: Project, route: FunctionNode, { anchor, classes }: FailurePoint): Ending {
  const wanted = boundaryOfFunction(project, route)?.framework?.takesErrorsBy;
  // A `finally` would run after the error middleware, and not before it.
  if (wanted === 'next' && !runsAfterLeaving(project, route, anchor) && canPassToNext(project, route)) return 'next';
  const areErrors = [...classes].every(({ symbol }) => extendsError(project, symbol));
  return wanted === 'return' && areErrors && canReturnError(project, route) ? 'return' : 'throw';
}

/**
 * How a failure that stops in a route is given to the framework. Undefined anywhere else.
 * @param isCaught Whether a catch that stays as it is has to get the failure.
 */
export function endingAt(
  { project, scope, excluded }: Receivers,
  point: FailurePoint,
  isCaught: boolean,
): Ending | undefined {
  const { fn, form, node, callee } = point;
  const takesStatement = form === 'checked' || (form === 'hoisted' && !excluded.has(node));
  if (!callee || !takesStatement || !spansFiles(scope.strategy) || !isRoute(project, fn) || isInTestFile(project, node))
    return undefined;
  return isCaught || excluded.has(answeringOf(fn)) ? 'throw' : endingIn(project, fn, point);
}

/** A check that ends in `return next(result.error)` or its like, as the rethrow that it stands for. */
export function asRethrow(project: Project, point: FailurePoint, check: ExistingCheck): ExistingCheck {
  const { fn, anchor } = point;
  const reaction = onlyStatementOf(check.stored?.failureTest?.thenStatement);
  const returned = reaction && ts.isReturnStatement(reaction) ? reaction.expression : undefined;
  if (!returned || !check.stored || check.kind !== 'branches' || tryGuarding(anchor) || !isRoute(project, fn))
    return check;
  const ending = endingIn(project, fn, point);
  const callsNext =
    ending === 'next' &&
    ts.isCallExpression(returned) &&
    nameOf(nextParameterOf(project, fn)) === returned.expression.getText();
  const error = callsNext ? returned.arguments[0] : ending === 'return' ? returned : undefined;
  const failure = error && failureOfVariable(project, error, check.stored.variable);
  return failure ? { ...check, ...failure, kind: 'rethrows' } : check;
}
