import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { functionName } from '../../compiler/syntax/functions.js';
import { nameOf, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { typeOf } from '../../compiler/types.js';
import { caughtValueOf, ErrorPart, holds, traceCaught, type CaughtValue } from '../../flow/catching/caught-value.js';
import { ErrorState } from '../../flow/catching/error-state.js';
import { guardsOnlyOwnThrows } from '../../flow/catching/guarded-code.js';
import { pathsOf, pathsOfReceiver, type HandlerPaths } from '../../flow/catching/handler-paths.js';
import { receiverIn, type ErrorReceiver, type Handler } from '../../flow/catching/handlers.js';
import { isStoppedShortOfClient } from '../../flow/catching/http/answers.js';
import { isErrorHandler, isSentToClient } from '../../flow/catching/http/responses.js';
import { guardsOnlyInput } from '../../flow/summaries/probes.js';
import { isExpected } from '../../policy/policy.js';
import { classifyClass } from '../../taxonomy/classes.js';
import { guesses } from '../../taxonomy/guesses/index.js';

function sentValues(project: Project, { parts }: CaughtValue): ts.Node[] {
  return [...parts.keys()].filter(
    (node) => (parts.get(node) ?? 0) & (ErrorPart.whole | ErrorPart.text) && isSentToClient(project, node),
  );
}

function leaksOf(project: Project, receiver: ErrorReceiver, pathsIn: () => HandlerPaths): ts.Node[] {
  if (sentValues(project, caughtValueOf(project, receiver)).length === 0) return [];
  const { statesAt } = pathsIn();
  const isExposed = (node: ts.Node): boolean =>
    statesAt.get(node)?.some((state) => !(state & (ErrorState.identified | ErrorState.development))) ?? false;
  const exposed = traceCaught(project, receiver, isExposed);
  // Underline the part that holds the error, and not the whole body of the response.
  return sentValues(project, exposed).map((value) => innermostPart(value, exposed));
}

function innermostPart(value: ts.Node, caught: CaughtValue): ts.Node {
  if (!ts.isObjectLiteralExpression(value) && !ts.isPropertyAssignment(value)) return value;
  const inner = value.forEachChild((child) =>
    holds(caught, child, ErrorPart.whole | ErrorPart.text) ? child : undefined,
  );
  return inner ? innermostPart(inner, caught) : value;
}

/** The expressions at which a handler sends an unidentified error, or its text, to an HTTP client. */
export function leaksInHandler(project: Project, handler: Handler): ts.Node[] | undefined {
  const leaks = leaksOf(project, handler, () => pathsOf(project, handler)).filter(
    (leak) => !isStoppedShortOfClient(project, leak),
  );
  return leaks.length === 0 || guardsOnlyInput(project, handler) || guardsOnlyOwnThrows(project, handler)
    ? undefined
    : leaks;
}

/** Like `leaksInHandler`, for an error middleware, an `onError` or an exception filter. */
export function leaksInErrorHandler(project: Project, fn: FunctionNode): ts.Node[] {
  const receiver = receiverIn(fn, 0);
  const name = nameOf(receiver.binding) ?? '';
  if (!receiver.binding || !guesses.errorParameter.matches(name)) return [];
  const leaks = leaksOf(project, receiver, () => pathsOfReceiver(project, receiver));
  if (leaks.length === 0 || !isErrorHandler(project, fn)) return [];
  // A filter for one class has identified its error by its declaration.
  const symbol = typeOf(project, receiver.binding).getSymbol();
  const isForOneClass =
    symbol &&
    (isExpected(classifyClass(project, symbol)?.kind) || (functionName(fn) === 'catch' && symbol.name !== 'Error'));
  return isForOneClass ? [] : leaks;
}
