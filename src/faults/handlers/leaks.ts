import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { functionName } from '../../compiler/syntax/functions.js';
import {
  callTaking,
  isAssignment,
  isInvocation,
  isMemberAccess,
  nameOf,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { lineageOf, typeOf } from '../../compiler/types.js';
import { caughtValueOf, holds, Share, traceCaught, type CaughtValue } from '../../flow/catching/caught-value.js';
import { guardsOnlyOwnThrows, guardsOnlyParser } from '../../flow/catching/guarded-code.js';
import { Fact, pathsOf, pathsOfReceiver, type HandlerPaths } from '../../flow/catching/handler-paths.js';
import { receiverIn, type Handler, type Receiver } from '../../flow/catching/handlers.js';
import { isExpected } from '../../policy/policy.js';
import { classifyClass } from '../../taxonomy/classes.js';
import { calleeApi, frameworkHandling } from '../../taxonomy/entry-points.js';
import { apiOf, apiOfSymbol, FRAMEWORKS, isListed, type Api } from '../../taxonomy/frameworks/lookup.js';
import { registrationsOf } from '../../taxonomy/registrations.js';

const RESPONSE_NAMES = new Set(
  FRAMEWORKS.flatMap(({ responses = [] }) => responses.map((name) => name.replace(/.*\./, ''))),
);

function isSentToClient(project: Project, value: ts.Node): boolean {
  const { parent } = value;
  const sink = isAssignment(parent) ? parent.left : callTaking(value)?.call.expression;
  if (!sink || !RESPONSE_NAMES.has(nameOf(sink) ?? '') || !(isAssignment(parent) || isInvocation(parent))) return false;
  const sends = (api: Api | undefined): boolean => isListed(api, (framework) => framework.responses);
  if (sends(apiOf(project, sink))) return true;
  // A response inherits `end` from the streams, so it is the receiver that tells.
  const receiver = isMemberAccess(sink) ? typeOf(project, sink.expression).getSymbol() : undefined;
  return (receiver ? lineageOf(project, receiver) : [])
    .flatMap((symbol) => apiOfSymbol(project, symbol) ?? [])
    .some(({ framework, names }) => sends({ framework, names: names.map((name) => `${name}.${nameOf(sink)}`) }));
}

function sentValues(project: Project, { shares }: CaughtValue): ts.Node[] {
  return [...shares.keys()].filter(
    (node) => (shares.get(node) ?? 0) & (Share.whole | Share.text) && isSentToClient(project, node),
  );
}

function leaksOf(project: Project, receiver: Receiver, pathsIn: () => HandlerPaths): ts.Node[] {
  if (sentValues(project, caughtValueOf(project, receiver)).length === 0) return [];
  const { arrivals } = pathsIn();
  const isExposed = (node: ts.Node): boolean =>
    arrivals.get(node)?.some((facts) => !(facts & (Fact.identified | Fact.development))) ?? false;
  const exposed = traceCaught(project, receiver, isExposed);
  // Underline the part that holds the error, and not the whole body of the response.
  return sentValues(project, exposed).map((value) => innermostShare(value, exposed));
}

function innermostShare(value: ts.Node, caught: CaughtValue): ts.Node {
  if (!ts.isObjectLiteralExpression(value) && !ts.isPropertyAssignment(value)) return value;
  const inner = value.forEachChild((child) => (holds(caught, child, Share.whole | Share.text) ? child : undefined));
  return inner ? innermostShare(inner, caught) : value;
}

/** The expressions at which a handler sends an unidentified error, or its text, to an HTTP client. */
export function leaksInHandler(project: Project, handler: Handler): ts.Node[] {
  const leaks = leaksOf(project, handler, () => pathsOf(project, handler));
  return leaks.length > 0 && (guardsOnlyParser(project, handler) || guardsOnlyOwnThrows(project, handler)) ? [] : leaks;
}

/** Whether a framework calls a function with whatever its handlers threw, as the first argument. */
function isErrorHandler(project: Project, fn: FunctionNode): boolean {
  const isRegistered = registrationsOf(project, fn).some(
    ({ call }) => call && isListed(calleeApi(project, call), (framework) => framework.errorHandlers),
  );
  const hasTheShape = fn.parameters.length === 4 || functionName(fn) === 'catch';
  return isRegistered || (hasTheShape && frameworkHandling(project, fn) !== undefined);
}

/** The same for an error middleware, an `onError` or an exception filter. */
export function leaksInErrorHandler(project: Project, fn: FunctionNode): ts.Node[] {
  const receiver = receiverIn(fn, 0);
  const name = nameOf(receiver.binding) ?? '';
  if (!receiver.binding || !/^_?(e|ex|err\w*|exception|cause|\w+Error)$/.test(name)) return [];
  const leaks = leaksOf(project, receiver, () => pathsOfReceiver(project, receiver));
  if (leaks.length === 0 || !isErrorHandler(project, fn)) return [];
  // A filter for one class has identified its error by its declaration.
  const symbol = typeOf(project, receiver.binding).getSymbol();
  const isForOneClass =
    symbol &&
    (isExpected(classifyClass(project, symbol)?.kind) || (functionName(fn) === 'catch' && symbol.name !== 'Error'));
  return isForOneClass ? [] : leaks;
}
