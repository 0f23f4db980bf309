import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { callTaking } from '../../compiler/syntax/calls.js';
import { returnedFrom } from '../../compiler/syntax/functions.js';
import { nameOf } from '../../compiler/syntax/nodes.js';
import { enclosingFunction, someNode } from '../../compiler/syntax/traversal.js';
import { failureBuiltBy } from '../../results/operations.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { boundaryAt, isDeclaredAdapter, isDeclaredBoundary, isFloating } from '../../taxonomy/places.js';
import { caughtValueOf, ErrorPart, holds } from './caught-value.js';
import { guardsOneOutsideCall } from './guarded-code.js';
import type { Handler } from './handlers.js';

function returnsWholeErrorInResult(project: Project, handler: Handler): boolean {
  const { body, callback } = handler;
  if (!body) return callback !== undefined && guesses.failureCallback.matches(nameOf(callback));
  const caught = caughtValueOf(project, handler);
  return returnedFrom(body).some((value) =>
    someNode(
      value,
      (node) =>
        ts.isExpression(node) &&
        holds(caught, failureBuiltBy(project, node)?.payload, ErrorPart.whole | ErrorPart.wrapped),
    ),
  );
}

/** Whether an error mapper keeps the whole error. A `fromPromise` counts as a thin wrapper, whatever it guards. */
function mapsWholeError(project: Project, handler: Handler): boolean {
  const caught = caughtValueOf(project, handler);
  return (
    !handler.body ||
    returnedFrom(handler.body).some((value) => holds(caught, value, ErrorPart.whole | ErrorPart.wrapped))
  );
}

/** Whether a handler is a declared adapter, or a thin wrapper that returns an external call's whole error. */
export function isAdapter(project: Project, handler: Handler): boolean {
  if ([handler.node, handler.body].some((node) => node && isDeclaredAdapter(project, node))) return true;
  if (handler.isMapper) return mapsWholeError(project, handler);
  return returnsWholeErrorInResult(project, handler) && guardsOneOutsideCall(project, handler);
}

/** Whether a handler is in a boundary, or on a floating promise. */
export function isAtBoundary(project: Project, { node, body }: Handler): boolean {
  if (ts.isCallExpression(node) && isFloating(node)) return true;
  const fn = enclosingFunction(node);
  const link = fn && callTaking(fn)?.call;
  if (link && nameOf(link.expression) === 'then' && isFloating(link)) return true;
  return boundaryAt(project, node) !== undefined || (body !== undefined && isDeclaredBoundary(project, body));
}
