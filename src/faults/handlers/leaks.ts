import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { functionOf } from '../../compiler/symbols.js';
import { callTaking } from '../../compiler/syntax/calls.js';
import { functionName, realParameters } from '../../compiler/syntax/functions.js';
import { nameOf, unwrap, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { typeOf } from '../../compiler/types.js';
import { directCallsOf } from '../../flow/calls/callers.js';
import { caughtValueOf, ErrorPart, holds, traceCaught, type CaughtValue } from '../../flow/catching/caught-value.js';
import { ErrorState } from '../../flow/catching/error-state.js';
import { isLogger } from '../../flow/catching/forwarding.js';
import { guardsOnlyOwnThrows } from '../../flow/catching/guarded-code.js';
import { isIdentifiedAt, pathsOf, pathsOfReceiver, type HandlerPaths } from '../../flow/catching/handler-paths.js';
import { handlersAround, receiverIn, type ErrorReceiver, type Handler } from '../../flow/catching/handlers.js';
import { isStoppedShortOfClient } from '../../flow/catching/http/answers.js';
import {
  goesToErrorHandler,
  isErrorHandler,
  isSentToClient,
  lendsItsMessage,
} from '../../flow/catching/http/responses.js';
import { testsConnection } from '../../flow/catching/http/routes.js';
import { guardsOnlyValidation } from '../../flow/summaries/probes.js';
import { isExpected } from '../../policy/policy.js';
import { classifyClass } from '../../taxonomy/classes.js';
import { guesses } from '../../taxonomy/guesses/index.js';

function sentValues(project: Project, caught: CaughtValue): ts.Node[] {
  const isSent = (node: ts.Node): boolean =>
    holds(caught, node, ErrorPart.whole | ErrorPart.text) &&
    isSentToClient(project, node) &&
    !(holds(caught, node, ErrorPart.whole) && goesToErrorHandler(project, node));
  const causes = [...caught.parts.keys()].filter(
    (node) => holds(caught, node, ErrorPart.whole) && lendsItsMessage(project, node),
  );
  return [...[...caught.parts.keys()].filter(isSent), ...causes];
}

function leaksOf(project: Project, receiver: ErrorReceiver, pathsIn: () => HandlerPaths): ts.Node[] {
  if (sentValues(project, caughtValueOf(project, receiver)).length === 0) return [];
  const { statesAt } = pathsIn();
  const isExposed = (node: ts.Node): boolean =>
    statesAt
      .get(node)
      ?.some((state) => !(state & (ErrorState.identified | ErrorState.development | ErrorState.belowServerError))) ??
    false;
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

/** The leaks of a function that is given an error as one of its arguments. */
function leaksOfResponder(project: Project, fn: FunctionNode, index: number): ts.Node[] {
  const receiver = receiverIn(fn, index);
  return leaksOf(project, receiver, () => pathsOfReceiver(project, receiver));
}

/** The arguments with which a handler gives an unidentified error to one of the project's functions that leaks it. */
function errorsGivenToResponders(project: Project, handler: Handler): { error: ts.Node; responder: FunctionNode }[] {
  const caught = caughtValueOf(project, handler);
  return [...caught.uses].flatMap((error) => {
    const taken =
      ts.isExpression(error) && ts.isIdentifier(unwrap(error)) && holds(caught, error, ErrorPart.whole)
        ? callTaking(error)
        : undefined;
    const responder =
      taken && !isLogger(taken.call.expression) ? functionOf(project, taken.call.expression) : undefined;
    const leaks = !!taken && !!responder && leaksOfResponder(project, responder, taken.index).length > 0;
    return leaks && !isIdentifiedAt(project, handler, error) ? { error, responder } : [];
  });
}

function hasNothingToHide(project: Project, handler: Handler): boolean {
  return (
    guardsOnlyValidation(project, handler) || guardsOnlyOwnThrows(project, handler) || testsConnection(project, handler)
  );
}

/** Whether handlers in other files give a responder their errors. It is then one fault, which is reported in the responder. */
const isSharedResponder = cachedInProject((project: Project, fn: FunctionNode): boolean =>
  directCallsOf(project, fn)
    .filter((call) => call.getSourceFile() !== fn.getSourceFile())
    .flatMap((call) => handlersAround(project, call).slice(0, 1))
    .some((handler) => errorsGivenToResponders(project, handler).length > 0 && !hasNothingToHide(project, handler)),
);

/** The expressions at which a handler sends an unidentified error, or its text, to an HTTP client. */
export function leaksInHandler(project: Project, handler: Handler): ts.Node[] | undefined {
  const given = errorsGivenToResponders(project, handler)
    .filter(({ responder }) => !isSharedResponder(project, responder) && !isErrorHandler(project, responder))
    .map(({ error }) => error);
  const leaks = [...leaksOf(project, handler, () => pathsOf(project, handler)), ...given].filter(
    (leak) => !isStoppedShortOfClient(project, leak),
  );
  return leaks.length === 0 || hasNothingToHide(project, handler) ? undefined : leaks;
}

/** Like `leaksInHandler`, for an error middleware, an `onError`, an exception filter or a responder that files share. */
export function leaksInErrorHandler(project: Project, fn: FunctionNode): ts.Node[] {
  const index = realParameters(fn).findIndex(({ name }) => guesses.errorParameter.matches(nameOf(name)));
  const receiver = receiverIn(fn, index);
  const leaks = index < 0 ? [] : leaksOfResponder(project, fn, index);
  if (!receiver.binding || leaks.length === 0) return [];
  if (index > 0 || !isErrorHandler(project, fn)) return isSharedResponder(project, fn) ? leaks : [];
  // A filter for one class has identified its error by its declaration.
  const symbol = typeOf(project, receiver.binding).getSymbol();
  const isForOneClass =
    symbol &&
    (isExpected(classifyClass(project, symbol)?.kind) || (functionName(fn) === 'catch' && symbol.name !== 'Error'));
  return isForOneClass ? [] : leaks;
}
