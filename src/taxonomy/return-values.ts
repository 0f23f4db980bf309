import ts from 'typescript';
import type { Project } from '../compiler/project.js';
import { isInvocation, type Invocation } from '../compiler/syntax/calls.js';
import { baseExpressionOf, decoratorName, decoratorsOn } from '../compiler/syntax/classes.js';
import {
  isFunctionLiteral,
  isFunctionNode,
  nameOf,
  propertyValue,
  unwrap,
  type FunctionNode,
} from '../compiler/syntax/nodes.js';
import type { Framework, Hosted } from './frameworks/framework.js';
import { apiOf, bareName, FRAMEWORKS, isListed, type Api } from './frameworks/lookup.js';

/** A library that takes whatever a function returns for a success. */
export interface ValueTaker {
  framework: Framework;
  as: 'response' | 'job';
}

const namesListedAs = (list: keyof Hosted): Set<string> =>
  new Set(
    FRAMEWORKS.flatMap(({ takesReturnValue = {} }) => Object.values(takesReturnValue))
      .flatMap((hosted) => hosted[list] ?? [])
      .map(bareName),
  );
const CALLEES = namesListedAs('callees');
const DECORATORS = namesListedAs('decorators');
const METHODS = namesListedAs('methods');

function takerListing(api: Api | undefined, list: keyof Hosted): ValueTaker | undefined {
  const as = (['response', 'job'] as const).find((key) =>
    isListed(api, ({ takesReturnValue }) => takesReturnValue?.[key]?.[list]),
  );
  return api && as && { framework: api.framework, as };
}

function handlersInOptions(options: ts.Expression): (ts.Expression | FunctionNode)[] {
  if (ts.isArrayLiteralExpression(options)) return options.elements.flatMap(handlersInOptions);
  const member =
    ts.isObjectLiteralExpression(options) && options.properties.find(({ name }) => nameOf(name) === 'handler');
  const handler = member && isFunctionNode(member) ? member : propertyValue(options, 'handler');
  return handler ? [handler] : [];
}

/** What a call may register as a route or a job, by syntax alone: `app.get(path, handler)`, `new Worker(name, job)`. */
export function possibleRoutesIn(call: Invocation): (ts.Expression | FunctionNode)[] {
  if (!CALLEES.has(nameOf(call.expression) ?? '')) return [];
  const given = (call.arguments ?? []).map(unwrap);
  const last = given.findLast(
    (each) =>
      isFunctionLiteral(each) || isInvocation(each) || (nameOf(each) !== undefined && !ts.isLiteralExpression(each)),
  );
  // The options of a worker come after its job, and may be in a variable.
  const job = ts.isNewExpression(call) ? given[1] : undefined;
  const handler = job ?? given.findLast(isFunctionLiteral) ?? last;
  return [...given.flatMap(handlersInOptions), ...(handler ? [handler] : [])];
}

/** The library that a call registers a route or a job with. */
export function valueTakerOfCall(project: Project, call: Invocation): ValueTaker | undefined {
  return takerListing(apiOf(project, call.expression), 'callees');
}

/** The library that runs a method as a route or a job. */
export function valueTakerOfMethod(project: Project, method: ts.MethodDeclaration): ValueTaker | undefined {
  const decorated = decoratorsOn(method)
    .map(decoratorName)
    .filter((decorator) => DECORATORS.has(nameOf(decorator) ?? ''))
    .map((decorator) => takerListing(apiOf(project, decorator), 'decorators'));
  const name = nameOf(method.name) ?? '';
  const base = METHODS.has(name) && ts.isClassLike(method.parent) ? baseExpressionOf(method.parent) : undefined;
  const api = base && apiOf(project, base);
  const inherited = api && takerListing({ ...api, names: api.names.map((owner) => `${owner}.${name}`) }, 'methods');
  return decorated.find(Boolean) ?? inherited;
}
