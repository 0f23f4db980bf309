import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { referencesTo, variableNamed } from '../../compiler/references.js';
import { signaturesOf } from '../../compiler/rough-types.js';
import { awaitedValue, constantValue, declarationOf, functionOf } from '../../compiler/symbols.js';
import { callOn, callTaking } from '../../compiler/syntax/calls.js';
import { isTested } from '../../compiler/syntax/control.js';
import { functionReturning, returnedExpressions } from '../../compiler/syntax/functions.js';
import {
  dottedName,
  isFunctionLiteral,
  isMemberAccess,
  nameOf,
  unwrap,
  unwrapAwaited,
  type FunctionNode,
  type MemberAccess,
} from '../../compiler/syntax/nodes.js';
import { hasOperator, isNegation, writtenValue } from '../../compiler/syntax/operators.js';
import { awaitedType, typeOf } from '../../compiler/types.js';
import { symbolsBehind } from '../../taxonomy/entry-points.js';
import { apiOf, apiOfSymbol, isListed, type Api } from '../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { messageText } from '../../taxonomy/lookups.js';
import { absorbsAll } from '../catching/handler-paths.js';
import { handlersGuarding } from '../catching/handlers.js';
import { carrierOf } from '../results/uses.js';

const MAX_WRAPPERS = 3;
const BODY_READERS = ['json', 'text', 'blob', 'arrayBuffer', 'formData', 'bytes', 'body'];
/** The members of a response that show whether the request failed. */
const STATUS_KEYS = ['ok', 'status', 'statusCode', 'statusText'];

export type ResponseUse = 'status' | 'body' | 'other-member' | 'dropped' | 'handed-on';

/** How one reference to a response uses it. */
export function useOfResponse(mention: ts.Node): ResponseUse {
  const value = carrierOf(mention);
  const { parent } = value;
  if (ts.isExpressionStatement(parent)) return 'dropped';
  if (!isMemberAccess(parent)) return isTested(value) || isNegation(parent) ? 'other-member' : 'handed-on';
  return useOfMember(nameOf(parent));
}

/** What reading a member does with a response. */
export function useOfMember(key = ''): ResponseUse {
  if (STATUS_KEYS.includes(key)) return 'status';
  if (BODY_READERS.includes(key)) return 'body';
  return key === 'headers' || key === 'url' ? 'other-member' : 'handed-on';
}

/** Whether a function only returns a fetched response, without inspecting it. */
function isThinWrapper(project: Project, fn: FunctionNode, depth: number): boolean {
  const returned = returnedExpressions(fn).map(unwrapAwaited);
  const isUntouched = (value: ts.Expression): boolean => {
    const variable = variableNamed(project, value);
    if (variable && referencesTo(project, variable).length > 1) return false;
    const call = unwrapAwaited(constantValue(project, value));
    return ts.isCallExpression(call) && isFetch(project, call, depth + 1);
  };
  return returned.length > 0 && returned.every(isUntouched);
}

const isFetcher = (api: Api | undefined): boolean => isListed(api, ({ fetchers }) => fetchers);

/** Whether a callee is a library's `fetch`, under any name, or a value that has the type of one. */
function namesFetcher(project: Project, callee: ts.Expression): boolean {
  if (isFetcher(apiOf(project, callee))) return true;
  const declaration = declarationOf(project, callee);
  if (!declaration || ts.isFunctionLike(declaration) || functionOf(project, callee)) return false;
  const signature: ts.NamedDeclaration | undefined = signaturesOf(project, callee)[0]?.declaration;
  return !!signature?.name && ts.isIdentifier(signature.name) && isFetcher(apiOf(project, signature.name));
}

/** Whether a call is a typed client's, such as Hono's `api.notes.$get()`. */
function isOfTypedClient(project: Project, call: ts.CallExpression): boolean {
  if (!nameOf(call.expression)?.startsWith('$') || declarationOf(project, call.expression)) return false;
  return symbolsBehind(project, awaitedType(project, typeOf(project, call))).some((symbol) =>
    isListed(apiOfSymbol(project, symbol), ({ fetchedTypes }) => fetchedTypes),
  );
}

/** Whether a call gives an HTTP response whatever its status: `fetch`, a typed client, or a thin wrapper of one. */
export function isFetch(project: Project, call: ts.CallExpression, depth = 0): boolean {
  if (isOfTypedClient(project, call) || namesFetcher(project, unwrap(call.expression))) return true;
  const fn = depth < MAX_WRAPPERS ? functionOf(project, call.expression) : undefined;
  return fn !== undefined && isThinWrapper(project, fn, depth);
}

/** Whether a wrapper catches the failure of its own request, and so has decided that it does not matter. */
export function swallowsOwnFailure(project: Project, call: ts.CallExpression, depth = 0): boolean {
  const fn = depth < MAX_WRAPPERS ? functionOf(project, call.expression) : undefined;
  const requests = (fn ? returnedExpressions(fn) : []).map((value) => awaitedValue(project, value));
  return requests.some(
    (request) =>
      handlersGuarding(project, request).some((handler) => absorbsAll(project, handler)) ||
      (ts.isCallExpression(request) && swallowsOwnFailure(project, request, depth + 1)),
  );
}

/** Whether a URL is a `data:` or `blob:` URL, which cannot return an error status. */
export function isLocalAddress(project: Project, address: ts.Expression | undefined): boolean {
  const value = address && constantValue(project, address);
  if (!value) return false;
  const start = ts.isTemplateExpression(value) ? value.head.text : writtenValue(value);
  if (typeof start === 'string') return start.startsWith('data:') || start.startsWith('blob:');
  return [address, ts.isCallExpression(value) ? value.expression : value].some((node) =>
    guesses.localAddress.matches(nameOf(node)),
  );
}

export function isBundledAsset(project: Project, address: ts.Expression | undefined): boolean {
  return !!address && guesses.bundledAsset.matches(messageText(project, address));
}

/** Whether the code checks the body itself for a failure: `body.success`, `{ error }`. */
export function readsFlagOfBody(project: Project, reader: MemberAccess): boolean {
  const isFlag = (name: ts.Node | undefined): boolean => guesses.bodyFlag.matches(nameOf(name));
  const readsFlag = (name: ts.BindingName): boolean =>
    ts.isIdentifier(name)
      ? referencesTo(project, name).some(asksForFlag)
      : name.elements.some((element) => ts.isBindingElement(element) && isFlag(element.propertyName ?? element.name));
  function asksForFlag(node: ts.Node): boolean {
    const { parent } = carrierOf(node);
    if (ts.isVariableDeclaration(parent)) return readsFlag(parent.name);
    if (ts.isBinaryExpression(parent)) return hasOperator(parent, ts.SyntaxKind.InKeyword) && isFlag(parent.left);
    // An error body would fail schema validation.
    const taker = callTaking(carrierOf(node))?.call;
    if (taker && dottedName(taker.expression) !== 'JSON.parse' && guesses.schemaCheck.matches(nameOf(taker.expression)))
      return true;
    const returner = functionReturning(carrierOf(node));
    const link = returner
      ? callTaking(returner)?.call
      : isMemberAccess(parent) && nameOf(parent) === 'catch'
        ? callOn(parent)
        : undefined;
    if (link) return asksForFlag(link);
    const [callback] = (nameOf(parent) === 'then' ? callOn(parent)?.arguments : undefined) ?? [];
    const parameter = callback && isFunctionLiteral(callback) ? callback.parameters[0] : undefined;
    return parameter ? readsFlag(parameter.name) : isMemberAccess(parent) && isFlag(parent);
  }
  const call = callOn(reader);
  return call !== undefined && asksForFlag(call);
}
