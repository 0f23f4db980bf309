import path from 'node:path';
import ts from 'typescript';
import { exportsOfFile } from '../compiler/files/modules.js';
import { dependenciesOf, namesPackage } from '../compiler/files/packages.js';
import type { Project } from '../compiler/project.js';
import { settledTypesOfParameter } from '../compiler/rough-types.js';
import { constantValue, symbolOf } from '../compiler/symbols.js';
import { callOn, type Invocation } from '../compiler/syntax/calls.js';
import { decoratorName, decoratorsOn } from '../compiler/syntax/classes.js';
import { functionName, functionReturning, namedDeclarationOf } from '../compiler/syntax/functions.js';
import { hasModifier, isMemberAccess, nameOf, unwrap, type FunctionNode } from '../compiler/syntax/nodes.js';
import {
  awaitedType,
  isPlatformType,
  lineageOf,
  presentMembersOf,
  returnTypeOf,
  typeOf,
  withIntersectionParts,
} from '../compiler/types.js';
import { hasUseWhere } from '../compiler/uses.js';
import type { Framework } from './frameworks/framework.js';
import { apiOf, apiOfSymbol, FRAMEWORKS, isListed, type Api } from './frameworks/lookup.js';
import { guesses } from './guesses/index.js';
import { registrationsOf } from './registrations.js';

/** The decorators of a method and of its class: the `Get` of `@Get()`. */
export function decoratorsOf(fn: FunctionNode): ts.Expression[] {
  const member = namedDeclarationOf(fn);
  return (ts.isClassLike(member.parent) ? [member, member.parent] : []).flatMap(decoratorsOn).map(decoratorName);
}

/** The classes, interfaces and aliases that a type is, or extends. */
export function symbolsBehind(project: Project, type: ts.Type): ts.Symbol[] {
  return presentMembersOf(project, type)
    .flatMap(withIntersectionParts)
    .flatMap((part) => [part.aliasSymbol, part.getSymbol()])
    .flatMap((symbol) => (symbol ? lineageOf(project, symbol) : []));
}

/** A cheap test of whether a parameter may have a library's type. Its real type needs the whole call inferred. */
function mayHaveLibraryType(project: Project, parameter: ts.ParameterDeclaration): boolean {
  const isLibraryType = (type: ts.Type): boolean =>
    symbolsBehind(project, type).some((each) => apiOfSymbol(project, each));
  return settledTypesOfParameter(project, parameter)?.some(isLibraryType) ?? true;
}

/** The library types that a parameter's type is, or extends. */
function parameterApis(project: Project, parameter: ts.ParameterDeclaration): (Api | undefined)[] {
  const written =
    parameter.type && ts.isTypeReferenceNode(parameter.type) && symbolOf(project, parameter.type.typeName);
  return [
    ...(written ? lineageOf(project, written) : []),
    ...(mayHaveLibraryType(project, parameter) ? symbolsBehind(project, typeOf(project, parameter)) : []),
  ].map((symbol) => apiOfSymbol(project, symbol));
}

function declaredTypes(project: Project, fn: FunctionNode): (ts.Expression | ts.EntityName)[] {
  const owner = namedDeclarationOf(fn).parent;
  const inherited = ts.isClassLike(owner) ? (owner.heritageClauses ?? []).flatMap((clause) => clause.types) : [];
  const annotated = registrationsOf(project, fn).flatMap(({ type }) =>
    type && ts.isTypeReferenceNode(type) ? type : [],
  );
  return [
    ...inherited.map(({ expression }) => (ts.isCallExpression(expression) ? expression.expression : expression)),
    ...annotated.map((type) => type.typeName),
  ];
}

/** The name under which a module exports the top-level statement that holds a function. */
function exportedName(fn: FunctionNode): string | undefined {
  const declaration = ts.findAncestor(
    fn,
    (node) => ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node) || ts.isExportAssignment(node),
  );
  if (!declaration || ts.isExportAssignment(declaration) || hasModifier(declaration, ts.SyntaxKind.DefaultKeyword))
    return declaration && 'default';
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  return hasModifier(statement, ts.SyntaxKind.ExportKeyword)
    ? nameOf((declaration as ts.NamedDeclaration).name)
    : undefined;
}

/** Whether a file lies where a framework that the project depends on looks for its handlers. */
function isFileOf(project: Project, { handlers, packages }: Framework, { fileName }: ts.SourceFile): boolean {
  if (!handlers?.exports?.files.test(fileName)) return false;
  const dependencies = dependenciesOf(project, path.dirname(fileName));
  return packages.some((wanted) => dependencies.some((dependency) => namesPackage(wanted, dependency)));
}

function frameworkByExport(project: Project, fn: FunctionNode): Framework | undefined {
  const name = exportedName(fn);
  if (name === undefined) return undefined;
  return FRAMEWORKS.find(
    (framework) => framework.handlers?.exports?.names.test(name) && isFileOf(project, framework, fn.getSourceFile()),
  );
}

/** The framework that interprets a file's exports, and may reject one that it does not know. */
export function frameworkReadingExportsOf(project: Project, file: ts.SourceFile): Framework | undefined {
  return FRAMEWORKS.find(
    (framework) =>
      isFileOf(project, framework, file) &&
      exportsOfFile(project, file).some(({ name }) => framework.handlers?.exports?.names.test(name)),
  );
}

/** The library API that a call invokes. `createFileRoute(path)(options)` counts as a call of `createFileRoute`. */
export function calleeApi(project: Project, call: Invocation): Api | undefined {
  const callee = unwrap(call.expression);
  if (ts.isCallExpression(callee)) return apiOf(project, callee.expression);
  // `const middleware = t.middleware` stands for the library's member.
  const aliased = constantValue(project, callee);
  return apiOf(project, isMemberAccess(aliased) ? aliased : callee);
}

/** Recognises a handler by its parameter types. One such parameter is not enough, as helpers take the request too. */
function frameworkByParameters(project: Project, fn: FunctionNode): Framework | undefined {
  if (ts.isConstructorDeclaration(fn)) return undefined;
  const apis = fn.parameters.map((parameter) => parameterApis(project, parameter));
  const listedAs = (list: 'parameters' | 'requests'): Framework | undefined =>
    apis.flat().find((api) => isListed(api, ({ handlers }) => handlers?.[list]))?.framework;
  const framework = listedAs('parameters') ?? listedAs('requests');
  if (!framework) return undefined;
  const isOfFramework = (own: readonly (Api | undefined)[]): boolean => own.some((api) => api?.framework === framework);
  if (apis.filter(isOfFramework).length > 1 || givesResponse(project, fn)) return framework;
  const declaration = namedDeclarationOf(fn);
  const isCalled = (): boolean =>
    !!declaration.name && hasUseWhere(project, declaration, (use) => callOn(use) !== undefined);
  return listedAs('parameters') && !isCalled() ? framework : undefined;
}

/** Whether a function is in a map of GraphQL resolvers: `{ Query: { member() {} } }`. */
export function isResolver(fn: FunctionNode): boolean {
  const fields = namedDeclarationOf(fn).parent;
  return (
    ts.isObjectLiteralExpression(fields) &&
    ts.isPropertyAssignment(fields.parent) &&
    guesses.resolverMap.matches(nameOf(fields.parent.name))
  );
}

/** The framework that calls a function as one of its handlers. */
export function frameworkHandling(project: Project, fn: FunctionNode): Framework | undefined {
  const among = (apis: (Api | undefined)[], list: 'callees' | 'types' | 'decorators') =>
    apis.find((api) => isListed(api, ({ handlers }) => handlers?.[list]))?.framework;
  return (
    among(
      decoratorsOf(fn).map((decorator) => apiOf(project, decorator)),
      'decorators',
    ) ??
    among(
      registrationsOf(project, fn).map(({ call }) => call && calleeApi(project, call)),
      'callees',
    ) ??
    among(
      declaredTypes(project, fn).map((name) => apiOf(project, name)),
      'types',
    ) ??
    frameworkByParameters(project, fn) ??
    frameworkByExport(project, fn)
  );
}

function isWebType(project: Project, type: ts.Type | undefined, name: string): boolean {
  const members = type ? presentMembersOf(project, type) : [];
  return (
    members.length > 0 &&
    members.every((member) => {
      const symbol = member.getSymbol();
      const lineage = symbol ? lineageOf(project, symbol) : [];
      return lineage.some((base) => isPlatformType(project, project.checker.getDeclaredTypeOfSymbol(base), name));
    })
  );
}

function givesResponse(project: Project, fn: FunctionNode): boolean {
  const returned = returnTypeOf(project, fn);
  return isWebType(project, returned && awaitedType(project, returned), 'Response');
}

/** Whether a function returns a web `Response`, and either takes a `Request` or is named for an HTTP method. */
export function isFetchHandler(project: Project, fn: FunctionNode): boolean {
  const takesRequest =
    guesses.httpMethod.matches(functionName(fn)) ||
    fn.parameters.some(
      (parameter) =>
        mayHaveLibraryType(project, parameter) && isWebType(project, typeOf(project, parameter), 'Request'),
    );
  return takesRequest && givesResponse(project, fn);
}

/** Whether a function is an event or timer callback, which has no caller to catch what it throws. */
export function isEventCallback(project: Project, fn: FunctionNode): boolean {
  return registrationsOf(project, fn).some(({ call, key }) =>
    key === undefined
      ? call !== undefined && guesses.subscribes.matches(nameOf(call.expression))
      : guesses.eventSlot.matches(key),
  );
}

/** The directives at the start of a file or a function's body: `use server`, `use cache: remote`. */
export function directivesOf(scope: ts.Node): string[] {
  const directives: string[] = [];
  for (const statement of ts.isSourceFile(scope) || ts.isBlock(scope) ? scope.statements : []) {
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) break;
    directives.push(statement.expression.text);
  }
  return directives;
}

/** Whether a directive makes a framework serialise what the functions under it return. */
export function serialisesResults(directive: string): boolean {
  return (
    directive === 'use server' || directive.startsWith('use cache') || ['use step', 'use workflow'].includes(directive)
  );
}

function isUnderDirective(node: ts.Node, matches: (directive: string) => boolean): boolean {
  return ts.findAncestor(node, (ancestor) => directivesOf(ancestor).some(matches)) !== undefined;
}

/** Whether a `'use server'` directive covers a node. */
export function isServerCode(node: ts.Node): boolean {
  return isUnderDirective(node, (directive) => directive === 'use server');
}

/** Whether what is returned at a node is serialised: it crosses the network, or goes into a cache. */
export function isSerialisedAt(node: ts.Node): boolean {
  return isUnderDirective(node, serialisesResults);
}

export function isServerAction(fn: FunctionNode): boolean {
  return isServerCode(fn.body) && (!isServerCode(fn) || exportedName(fn) !== undefined);
}

/** Recognises an untyped middleware that a factory returns: `return (req, res, next) => { ... }`. */
export function isUntypedMiddleware(fn: FunctionNode): boolean {
  const names = fn.parameters.map(({ name }) => nameOf(name));
  return functionReturning(fn) !== undefined && guesses.middlewareParameters.matches(names.join());
}
