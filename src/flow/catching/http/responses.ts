import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { constantValue } from '../../../compiler/symbols.js';
import { callTaking, isInvocation } from '../../../compiler/syntax/calls.js';
import { functionName } from '../../../compiler/syntax/functions.js';
import { isAssignment, isMemberAccess, nameOf, unwrap, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { enclosingFunction } from '../../../compiler/syntax/traversal.js';
import { lineageOf, typeOf } from '../../../compiler/types.js';
import { calleeApi, frameworkHandling } from '../../../taxonomy/entry-points.js';
import { apiOf, apiOfSymbol, bareName, FRAMEWORKS, isListed, type Api } from '../../../taxonomy/frameworks/lookup.js';
import { registrationsOf } from '../../../taxonomy/registrations.js';

const RESPONSE_NAMES = new Set(FRAMEWORKS.flatMap(({ responses = [] }) => responses.map(bareName)));

/** Recognises NestJS's untyped `host.switchToHttp().getResponse().status(500).json` by its `getResponse` call. */
function isOnUntypedResponse(project: Project, sink: ts.Expression): boolean {
  for (
    let link = sink;
    isMemberAccess(link) || ts.isCallExpression(link);
    link = constantValue(project, link.expression)
  ) {
    if (nameOf(link) === 'getResponse') return link !== sink && apiOf(project, link) !== undefined;
  }
  return false;
}

/** The values that a call or an assignment may send to an HTTP client, by syntax alone. */
export function valuesPossiblySentBy(node: ts.Node): readonly ts.Expression[] {
  if (isAssignment(node)) return RESPONSE_NAMES.has(nameOf(node.left) ?? '') ? [node.right] : [];
  return (isInvocation(node) && RESPONSE_NAMES.has(nameOf(node.expression) ?? '') && node.arguments) || [];
}

export function isSentToClient(project: Project, value: ts.Node): boolean {
  const { parent } = value;
  const sink = isAssignment(parent) ? parent.left : callTaking(value)?.call.expression;
  if (!sink || !RESPONSE_NAMES.has(nameOf(sink) ?? '') || !(isAssignment(parent) || isInvocation(parent))) return false;
  const sends = (api: Api | undefined): boolean => isListed(api, (framework) => framework.responses);
  if (sends(apiOf(project, sink)) || isOnUntypedResponse(project, sink)) return true;
  // A response inherits `end` from the stream classes, so check the receiver's type.
  const receiver = isMemberAccess(sink) ? typeOf(project, sink.expression).getSymbol() : undefined;
  return (receiver ? lineageOf(project, receiver) : [])
    .flatMap((symbol) => apiOfSymbol(project, symbol) ?? [])
    .some(({ framework, names }) => sends({ framework, names: names.map((name) => `${name}.${nameOf(sink)}`) }));
}

/** Whether a framework calls a function with whatever its handlers threw, as the first argument. */
export function isErrorHandler(project: Project, fn: FunctionNode): boolean {
  const isRegistered = registrationsOf(project, fn).some(
    ({ call }) => call && isListed(calleeApi(project, call), (framework) => framework.errorHandlers),
  );
  const hasTheShape = fn.parameters.length === 4 || functionName(fn) === 'catch';
  return isRegistered || (hasTheShape && frameworkHandling(project, fn) !== undefined);
}

/** Whether an error that is sent as it is goes to the framework's error handler, as Fastify's `reply.send(error)` does. */
export function goesToErrorHandler(project: Project, error: ts.Node): boolean {
  const call = ts.isExpression(error) && ts.isIdentifier(unwrap(error)) ? callTaking(error)?.call : undefined;
  const fn = enclosingFunction(error);
  // From an error handler it goes to the default one, which sends its message.
  return (
    !!call &&
    isListed(apiOf(project, call.expression), ({ passesErrorsOn }) => passesErrorsOn) &&
    !(fn && isErrorHandler(project, fn))
  );
}

/** Whether a value is the cause of an error that has no message, and so sends that of its cause. */
export function lendsItsMessage(project: Project, value: ts.Node): boolean {
  const member = value.parent;
  if (
    (!ts.isPropertyAssignment(member) && !ts.isShorthandPropertyAssignment(member)) ||
    nameOf(member.name) !== 'cause'
  )
    return false;
  const options = member.parent;
  const call = callTaking(options)?.call;
  if (!call || !ts.isNewExpression(call) || !apiOf(project, call.expression)?.framework.sendsMessageOfCause)
    return false;
  return !options.properties.some((other) => ts.isSpreadAssignment(other) || nameOf(other.name) === 'message');
}
