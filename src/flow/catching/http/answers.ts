import ts from 'typescript';
import { cachedInProject, type Project } from '../../../compiler/project.js';
import { operandsOf, staticValue } from '../../../compiler/static-values.js';
import { constantValue, functionOf, symbolOf } from '../../../compiler/symbols.js';
import { isInvocation, type Invocation } from '../../../compiler/syntax/calls.js';
import { conditionOf } from '../../../compiler/syntax/control.js';
import { functionReturning } from '../../../compiler/syntax/functions.js';
import { dottedName, isAssignment, nameOf, unwrap, withAwait } from '../../../compiler/syntax/nodes.js';
import { alternativesOf, isDiscarded, outermostChoice } from '../../../compiler/syntax/operators.js';
import { contains, someNode, visitOwn } from '../../../compiler/syntax/traversal.js';
import { classifyError } from '../../../taxonomy/classes.js';
import { errorsOf, knownThrowOf, type ErrorValue } from '../../../taxonomy/errors.js';
import { apiOf } from '../../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../../taxonomy/guesses/index.js';
import { placesForStatus, statusAnsweredBy } from '../../../taxonomy/own-errors/answered-status.js';
import { asStatus } from '../../../taxonomy/statuses.js';
import { throwSiteAt } from '../../throwing/throw-sites.js';
import { caughtValueOf, ErrorPart, holds, type CaughtValue } from '../caught-value.js';
import { isLogger } from '../forwarding.js';
import { absorbsAll, pathsFor, pathsOf } from '../handler-paths.js';
import { handlersGuarding, type Handler } from '../handlers.js';
import { valuesPossiblySentBy } from './responses.js';

/** A status of 400 or more with which a handler answers, in a response or in an error. */
export interface StatusAnswer {
  status: number;
  /** The status, or the call that stands for one. */
  node: ts.Node;
  /** The `ErrorState`s in which paths get to it. */
  states: number[];
}

/** The status of an error that is thrown, returned or sent: a library's, or one that the project gives it. */
function statusOfError(project: Project, call: Invocation): number | undefined {
  if (
    !ts.isNewExpression(call) &&
    !ts.isThrowStatement(outermostChoice(call).parent) &&
    !apiOf(project, call.expression)
  )
    return undefined;
  // An error keeps its status even where its message or its cause shows that the status is wrong.
  const constructed = ts.isNewExpression(call) ? symbolOf(project, unwrap(call.expression)) : undefined;
  if (constructed) {
    const { status, origin } = classifyError(project, constructed, operandsOf(call)) ?? {};
    // Whoever checks a returned failure chooses its status, and may not be the handler that is known for the class.
    return origin === 'handler' && !ts.isThrowStatement(outermostChoice(call).parent) ? undefined : status;
  }
  const known = knownThrowOf(project, call);
  const errors = known ? [known.error] : errorsOf(project, call);
  const [status, ...others] = new Set(errors.map((error) => error.classification?.status));
  return others.length === 0 ? status : undefined;
}

/** The status that one of the project's own responders always sends: `badRequest(res, 'No name')`. */
function statusOfResponder(project: Project, call: Invocation, caught: CaughtValue): number | undefined {
  const isLastWord = functionReturning(outermostChoice(withAwait(call))) ?? isDiscarded(withAwait(call));
  const fn = isLastWord && !isLogger(call.expression) ? functionOf(project, call.expression) : undefined;
  const sends = (node: ts.Node): boolean =>
    throwSiteAt(project, node) !== undefined || valuesPossiblySentBy(node).length > 0;
  if (!fn || !someNode(fn.body, sends)) return undefined;
  // A responder that is given the error may answer each kind in its own way, or let it decide the status.
  const isGivenError = call.arguments?.some((given) => holds(caught, given, ErrorPart.whole));
  const branches = (node: ts.Node): boolean => conditionOf(node) !== undefined;
  return isGivenError && someNode(fn.body, branches) ? undefined : statusAnsweredBy(project, [fn.body]);
}

/** Whether a status only describes the failure: in a log line, a metric, or a variable that may be set again. */
function isOnlyNoted(node: ts.Node): boolean {
  if (isAssignment(node)) return ts.isIdentifier(node.left);
  const call = ts.findAncestor(node, (outer) => (ts.isStatement(outer) ? 'quit' : isInvocation(outer)));
  if (
    call &&
    isInvocation(call) &&
    (isLogger(call.expression) || guesses.telemetry.matches(dottedName(call.expression)))
  )
    return true;
  if (!ts.isPropertyAssignment(node)) return ts.isReturnStatement(node);
  // An object with a status is an answer where it is returned, thrown or sent.
  const statement = ts.findAncestor(node, (outer) => ts.isStatement(outer) || ts.isArrowFunction(outer));
  const leaves = !!statement && !ts.isExpressionStatement(statement) && !ts.isVariableStatement(statement);
  return !leaves && !(call && valuesPossiblySentBy(call).length > 0);
}

const statusesIn = cachedInProject((project: Project, handler: Handler): Omit<StatusAnswer, 'states'>[] => {
  const caught = caughtValueOf(project, handler);
  const found: Omit<StatusAnswer, 'states'>[] = [];
  const visit = (node: ts.Node): boolean => {
    // A nested handler answers for another failure.
    if (ts.isCatchClause(node)) return false;
    const implied = isInvocation(node)
      ? (statusOfError(project, node) ?? statusOfResponder(project, node, caught))
      : undefined;
    if (implied !== undefined) found.push({ status: implied, node });
    const places =
      implied === undefined && placesForStatus(node).length > 0 && !isOnlyNoted(node) ? placesForStatus(node) : [];
    for (const place of places.flatMap((each) => alternativesOf(constantValueIn(project, each, handler)))) {
      const status =
        ts.isNumericLiteral(place) || nameOf(place) !== undefined ? asStatus(staticValue(project, place)) : undefined;
      if (status !== undefined) found.push({ status, node: place });
    }
    return implied === undefined;
  };
  if (handler.body) visitOwn(handler.body, visit);
  return found;
});

/** A constant's initialiser where the handler declares it, so that the paths through it are known. */
function constantValueIn(project: Project, expression: ts.Expression, { body }: Handler): ts.Expression {
  const value = ts.isIdentifier(expression) ? constantValue(project, expression) : expression;
  return body && contains(body, value) ? value : expression;
}

/** The statuses with which a handler answers an error. With none given, the error is an unknown one. */
export function answersOf(project: Project, handler: Handler, error?: ErrorValue): StatusAnswer[] {
  return statusesIn(project, handler).flatMap((answer) => {
    const { statesAt } = error ? pathsFor(project, handler, error) : pathsOf(project, handler);
    const states = statesAt.get(answer.node);
    return states && !isStoppedShortOfClient(project, answer.node) ? { ...answer, states } : [];
  });
}

/** Whether a node is in a response that is thrown, and gets no further than a handler which lets nothing through. */
export function isStoppedShortOfClient(project: Project, node: ts.Node): boolean {
  return (
    ts.findAncestor(node, ts.isThrowStatement) !== undefined &&
    handlersGuarding(project, node).some((outer) => absorbsAll(project, outer))
  );
}
