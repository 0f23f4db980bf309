import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isMemberAccess, unwrap } from '../../compiler/syntax/nodes.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { isIdentifiedAt } from '../../flow/catching/handler-paths.js';
import { handlersAround, type Handler } from '../../flow/catching/handlers.js';
import { isAdapter } from '../../flow/catching/places.js';
import { guardsOnlyInput } from '../../flow/summaries/probes.js';
import { failureBuiltBy, type Failure } from '../../results/operations.js';
import type { Classification } from '../../taxonomy/classification.js';
import { errorIfAll, errorsOf, type ErrorValue } from '../../taxonomy/errors.js';
import { isDeclaredAdapter } from '../../taxonomy/places.js';

export interface UnexpectedFailure extends Failure {
  payload: ts.Expression;
  error: ErrorValue;
  classification: Classification;
}

function excuses(project: Project, handler: Handler, node: ts.Node): boolean {
  return isIdentifiedAt(project, handler, node) || isAdapter(project, handler) || guardsOnlyInput(project, handler);
}

/** The bug or infrastructure error that an expression puts into a Result, outside an adapter. */
export function unexpectedFailureAt(project: Project, node: ts.Expression): UnexpectedFailure | undefined {
  const failure = failureBuiltBy(project, node);
  const payload = failure?.payload;
  if (!failure || !payload) return undefined;
  const error = errorIfAll(
    errorsOf(project, payload),
    ({ classification }) => classification?.kind === 'bug' || classification?.kind === 'infrastructure',
  );
  // Do not report code that only passes on another Result's failure.
  if (!error?.classification || (isMemberAccess(unwrap(payload)) && !error.isExact) || isDeclaredAdapter(project, node))
    return undefined;
  const isExcused = handlersAround(project, node).some((handler) => excuses(project, handler, node));
  return isExcused ? undefined : { ...failure, payload, error, classification: error.classification };
}

/** Whether a handler returns a bug or an infrastructure error as a failure. */
export function returnsUnexpectedFailure(project: Project, { body }: Handler): boolean {
  return (
    body !== undefined &&
    someNode(body, (node) => ts.isExpression(node) && unexpectedFailureAt(project, node) !== undefined)
  );
}

/** Whether a handler turns what it catches into a failure somewhere. */
export function returnsFailure(project: Project, { body }: Handler): boolean {
  return (
    body !== undefined && someNode(body, (node) => ts.isExpression(node) && failureBuiltBy(project, node) !== undefined)
  );
}
