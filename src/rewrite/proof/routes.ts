import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isVariableReference, isWritten, nodesNamed, referencesTo } from '../../compiler/references.js';
import { functionOf } from '../../compiler/symbols.js';
import { callOn, callTaking, type Invocation } from '../../compiler/syntax/calls.js';
import {
  namedDeclarationOf,
  realParameters,
  referencedDeclarationOf,
  returnedExpressions,
} from '../../compiler/syntax/functions.js';
import {
  isAsync,
  isFunctionLiteral,
  isWrittenAs,
  nameOf,
  outermost,
  unwrap,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { findAll } from '../../compiler/syntax/traversal.js';
import { isThenable, typeOf } from '../../compiler/types.js';
import { hasUseWhere, usesOf } from '../../compiler/uses.js';
import { apiOf, isListed } from '../../taxonomy/frameworks/lookup.js';
import { boundaryOfFunction } from '../../taxonomy/places.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { isDeclaredName } from '../text/names.js';
import { isUnpatchedExpress4 } from '../../flow/throwing/hosts.js';
// A route may hand its failure over without a throw only where the framework itself gets what the route gives it.

/** Whether a function does nothing but call the handler that it is given, and pass its rejection to `next`. */
function onlyPassesErrorsToNext(wrapper: FunctionNode): boolean {
  const [returned, ...others] = returnedExpressions(wrapper).map(unwrap);
  const [handler] = wrapper.parameters;
  const isAlone = others.length === 0 && (!ts.isBlock(wrapper.body) || wrapper.body.statements.length === 1);
  if (!handler || !isAlone || !returned || !isFunctionLiteral(returned) || returned.parameters.length !== 3)
    return false;
  const names = returned.parameters.map(({ name }) => name.getText());
  const next = names[2] ?? '';
  const call = `${handler.name.getText()}(${names.join()})`;
  const [error = 'error'] = findAll(
    returned.body,
    (node) => ts.isParameter(node) || ts.isVariableDeclaration(node),
  ).map(({ name }) => name.getText());
  const chains = [call, `Promise.resolve(${call})`].flatMap((promise) =>
    [next, `(${error}) => ${next}(${error})`].map((callback) => `${promise}.catch(${callback})`),
  );
  const bodies = [
    ...chains.flatMap((chain) => [chain, `return ${chain}`, `void ${chain}`]),
    ...['', 'return'].map((keyword) => `try { await ${call} } catch (${error}) { ${keyword} ${next}(${error}) }`),
  ];
  return bodies.some((body) => isWrittenAs(returned.body, body));
}

/** The call that a handler is given to: directly, bound, in a list, or as the `handler` option. */
function callGiven(handler: ts.Node): Invocation | undefined {
  const node = outermost(handler);
  const { parent } = node;
  const bound = ts.isPropertyAccessExpression(parent) && parent.name.text === 'bind' ? callOn(parent) : undefined;
  if (bound) return bound.arguments.length === 1 ? callGiven(bound) : undefined;
  if (ts.isArrayLiteralExpression(parent)) return callGiven(parent);
  const option = ts.isMethodDeclaration(node) ? node : parent;
  return ts.isObjectLiteralElement(option) && nameOf(option.name) === 'handler'
    ? callGiven(option.parent)
    : callTaking(node)?.call;
}

/** Each call that a route is given to. Undefined if it has any other use. */
function callsGiven(project: Project, route: FunctionNode): Invocation[] | undefined {
  const direct = callGiven(route);
  const calls = direct ? [direct] : usesOf(project, referencedDeclarationOf(route)).map(callGiven);
  return calls.length > 0 && calls.every((call) => call !== undefined) ? calls : undefined;
}

function isExpressCall(project: Project, { expression }: Invocation): boolean {
  const api = apiOf(project, expression);
  return api?.framework.takesErrorsBy === 'next' && isListed(api, ({ handlers }) => handlers?.callees);
}

function wrapsForNext(project: Project, { expression }: Invocation): boolean {
  const wrapper = functionOf(project, expression);
  return wrapper
    ? onlyPassesErrorsToNext(wrapper)
    : isListed(apiOf(project, expression), ({ passesErrorsToNext }) => passesErrorsToNext);
}

/** The parameter by which a route of Express gets `next`. */
export function nextParameterOf(project: Project, route: FunctionNode): ts.Identifier | undefined {
  const isNext = (parameter: ts.ParameterDeclaration): boolean =>
    typeOf(project, parameter).getSymbol()?.name === 'NextFunction';
  const name = realParameters(route).slice(2).find(isNext)?.name;
  return name && ts.isIdentifier(name) ? name : undefined;
}

/** Whether `next(error)` does what a throw does in a route, which has that parameter or can be given it. */
export function canPassToNext(project: Project, route: FunctionNode): boolean {
  const next = nextParameterOf(project, route);
  const parameters = realParameters(route);
  const canNameNext = next
    ? nodesNamed(route, next.text).filter(isDeclaredName).length === 1 && !referencesTo(project, next).some(isWritten)
    : parameters.length <= 2 &&
      !parameters.some(({ dotDotDotToken, questionToken }) => dotDotDotToken ?? questionToken) &&
      !['next', '_req', '_res', 'arguments'].some((name) =>
        nodesNamed(route.body, name).some(
          (node) => isDeclaredName(node) || (isVariableReference(node) && !name.startsWith('_')),
        ),
      );
  return (
    canNameNext &&
    !!callsGiven(project, route)?.every((call) => isExpressCall(project, call) || wrapsForNext(project, call))
  );
}

/** Whether a framework gets what a route returns, and so sends a returned error as it does a thrown one. */
export function canReturnError(project: Project, route: FunctionNode): boolean {
  const takesValue = ({ expression }: Invocation): boolean => {
    const api = apiOf(project, expression);
    return (
      api?.framework.takesErrorsBy === 'return' &&
      isListed(api, ({ takesReturnValue }) => takesReturnValue?.response?.callees)
    );
  };
  return !route.type && !!callsGiven(project, route)?.every(takesValue);
}

/** Whether a route can await the promise that it returns, if need be by becoming `async`. */
export function canAwaitIn(project: Project, route: FunctionNode): boolean {
  const boundary = boundaryOfFunction(project, route);
  if (!boundary?.isRoute || !boundary.mayThrow || route.asteriskToken) return false;
  if (isAsync(route)) return true;
  // A throw before the promise becomes a rejection. Those frameworks treat the two alike, and a direct caller may not.
  const declaration = namedDeclarationOf(route);
  const isCalled =
    !!declaration.name && hasUseWhere(project, declaration, (use) => !!callOn(use) && !isInTestFile(project, use));
  const awaitsHandlers =
    boundary.framework?.takesErrorsBy === 'throw' || boundary.framework?.takesErrorsBy === 'return';
  return (
    awaitsHandlers &&
    !isCalled &&
    !ts.isAccessor(route) &&
    returnedExpressions(route).every((value) => isThenable(project, typeOf(project, value)))
  );
}

/** Whether a rejection of a route goes unanswered today. */
export function hangsOnRejection(project: Project, route: FunctionNode): boolean {
  const hangs = (call: Invocation): boolean => isExpressCall(project, call) && isUnpatchedExpress4(project, call);
  return isAsync(route) && !!callsGiven(project, route)?.some(hangs);
}
