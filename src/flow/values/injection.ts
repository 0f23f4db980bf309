import ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { ownFiles } from '../../compiler/files/own-files.js';
import { isOwnCode } from '../../compiler/files/packages.js';
import { propertyUsesNamed } from '../../compiler/members.js';
import { cached, type Project } from '../../compiler/project.js';
import { isWritten, nodesNamedInProject } from '../../compiler/references.js';
import { constantValue, declarationOf, declarationOfSymbol, isGlobal } from '../../compiler/symbols.js';
import { callOn, callTaking } from '../../compiler/syntax/calls.js';
import { decoratorName, decoratorsOn } from '../../compiler/syntax/classes.js';
import { isFunctionLiteral, nameOf, propertyValue, unwrap } from '../../compiler/syntax/nodes.js';
import { writtenValue } from '../../compiler/syntax/operators.js';
import { findAll } from '../../compiler/syntax/traversal.js';
import { presentMembersOf, typeOf } from '../../compiler/types.js';
import { isMember, usesOf } from '../../compiler/uses.js';
import type { Container } from '../../taxonomy/frameworks/framework.js';
import { apiOf, entryFor, FRAMEWORKS } from '../../taxonomy/frameworks/lookup.js';
import { CALL, CONSTRUCT, type AccessPath } from './access-path.js';

/** What a container is asked for: the declaration of a class or a symbol, or a string. */
export type Token = ts.Node | string;

/** Stands for a token that is computed, and so may be any. */
export const ANY_TOKEN: Token = '\0any';

type Role = 'constructs' | 'injects' | 'resolves' | 'registers';

/** The container that a callee or a decorator plays a role in. */
export function containerWith(project: Project, callee: ts.Expression, role: Role): Container | undefined {
  const api = apiOf(project, callee);
  const container = api?.framework.container;
  return container?.[role]?.some((name) => api?.names.includes(name)) ? container : undefined;
}

/** The container that constructs a class, by its decorator. */
export function containerOf(project: Project, declaration: ts.ClassLikeDeclaration): Container | undefined {
  return decoratorsOn(declaration)
    .map((decorator) => containerWith(project, decoratorName(decorator), 'constructs'))
    .find(Boolean);
}

/** The token that an expression names, through `forwardRef(() => Token)`. Undefined for a library's token. */
export function tokenOf(project: Project, expression: ts.Expression | undefined): Token | undefined {
  if (!expression) return undefined;
  const node = unwrap(expression);
  const isReference = ts.isCallExpression(node) && apiOf(project, node.expression)?.framework.container;
  const lazy = (isReference ? node.arguments[0] : undefined) ?? node;
  if (ts.isArrowFunction(lazy) && !ts.isBlock(lazy.body)) return tokenOf(project, lazy.body);
  const declaration = nameOf(node) === undefined ? undefined : declarationOf(project, node);
  // A library's property, such as `Shop.name`, can have any value at run time.
  if (declaration && !isOwnCode(project, declaration)) return isMember(declaration) ? ANY_TOKEN : undefined;
  return declaration && ts.isClassLike(declaration) ? declaration : tokenOfValue(project, node);
}

/** The expression that a name, or a member of a table of tokens, was given. */
function definitionOf(project: Project, expression: ts.Expression): ts.Expression {
  const value = constantValue(project, expression);
  const member = ts.isPropertyAccessExpression(value) ? declarationOf(project, value) : undefined;
  const holdsValue =
    member && (ts.isPropertyAssignment(member) || ts.isPropertyDeclaration(member) || ts.isEnumMember(member));
  return holdsValue && member.initializer && !usesOf(project, member).some(isWritten)
    ? constantValue(project, member.initializer)
    : value;
}

/** Normalises a token: `'seats'` and `TOKENS.seats` are the same, and so is `Symbol.for('seats')` in two files. */
function tokenOfValue(project: Project, expression: ts.Expression): Token {
  const value = definitionOf(project, expression);
  const declaration = nameOf(value) === undefined ? undefined : declarationOf(project, value);
  if (declaration && ts.isClassLike(declaration)) return declaration;
  const text = writtenValue(value);
  if (typeof text === 'string') return text;
  if (ts.isNewExpression(value) || (ts.isCallExpression(value) && isGlobal(project, value.expression, 'Symbol')))
    return value;
  const [key] = ts.isCallExpression(value) && isGlobal(project, value.expression, 'Symbol.for') ? value.arguments : [];
  const name = key && writtenValue(constantValue(project, key));
  return typeof name === 'string' ? `\0Symbol.for ${name}` : ANY_TOKEN;
}

/** Whether a class's decorator registers it under a token of its own choice, by which any code can ask for it. */
export function givesOtherToken(project: Project, { expression }: ts.Decorator): boolean {
  if (!ts.isCallExpression(expression)) return false;
  const api = apiOf(project, expression.expression);
  const index = entryFor(api, ({ container }) => container?.tokenArguments);
  const argument = index === undefined ? undefined : expression.arguments[index];
  if (!argument || !ts.isObjectLiteralExpression(argument)) return argument !== undefined;
  const plainOptions = api?.framework.container?.plainOptions ?? [];
  return !argument.properties.every(({ name }) => plainOptions.includes(nameOf(name) ?? ''));
}

/** The token whose value a container puts into a constructor's parameter or a property. */
export function tokenInjectedInto(
  project: Project,
  slot: ts.ParameterDeclaration | ts.PropertyDeclaration,
): Token | undefined {
  const explicit = decoratorsOn(slot).find((decorator) => containerWith(project, decoratorName(decorator), 'injects'));
  const [argument] = explicit && ts.isCallExpression(explicit.expression) ? explicit.expression.arguments : [];
  if (argument) return tokenOf(project, argument);
  // One of the project's own decorators may wrap the container's.
  const isOwn = (decorator: ts.Decorator): boolean =>
    isOwnCode(project, declarationOf(project, decoratorName(decorator)) ?? decorator);
  if (
    !explicit &&
    (ts.isPropertyDeclaration(slot) || ts.isConstructorDeclaration(slot.parent)) &&
    decoratorsOn(slot).some(isOwn)
  )
    return ANY_TOKEN;
  const isFilled = explicit ?? (ts.isConstructorDeclaration(slot.parent) && containerOf(project, slot.parent.parent));
  const [type, ...others] = isFilled && slot.type ? presentMembersOf(project, typeOf(project, slot.type)) : [];
  const declaration = others.length === 0 ? declarationOfSymbol(type?.getSymbol()) : undefined;
  return declaration && ts.isClassLike(declaration) ? declaration : undefined;
}

/** The parameters and properties that each token is injected into. */
export const injectionsOf = cached((project: Project): Map<Token, ts.NamedDeclaration[]> => {
  const injections = new Map<Token, ts.NamedDeclaration[]>();
  const classes = ownFiles(project).flatMap(decoratedClassesIn);
  for (const member of classes.flatMap(({ members }) => members)) {
    const slots = ts.isConstructorDeclaration(member)
      ? member.parameters
      : ts.isPropertyDeclaration(member)
        ? [member]
        : [];
    for (const slot of slots) {
      const token = tokenInjectedInto(project, slot);
      if (token !== undefined) append(injections, token, slot);
    }
  }
  return injections;
});

const decoratedClassesIn = cached((file: ts.SourceFile): ts.ClassLikeDeclaration[] =>
  /@\w+\(/.test(file.text) ? findAll(file, ts.isClassLike) : [],
);

/** The calls that ask a container for each token. */
export const lookupsOf = cached((project: Project): Map<Token, ts.CallExpression[]> => {
  const lookups = new Map<Token, ts.CallExpression[]>();
  for (const name of new Set(FRAMEWORKS.flatMap(({ container }) => container?.resolves ?? []))) {
    for (const use of propertyUsesNamed(project, name)) {
      const call = callOn(use);
      const token = call && tokenLookedUpBy(project, call);
      if (call && token !== undefined) append(lookups, token, call);
    }
  }
  return lookups;
});

export function tokenLookedUpBy(project: Project, call: ts.CallExpression): Token | undefined {
  return containerWith(project, call.expression, 'resolves') && tokenOf(project, call.arguments[0]);
}

/** The token of a provider, `{ provide: Token, useClass: Own }`, that is written where a container takes one. */
export function tokenProvidedBy(project: Project, literal: ts.Node): Token | undefined {
  const provide = ts.isObjectLiteralExpression(literal) ? propertyValue(literal, 'provide') : undefined;
  const list = literal.parent;
  const options =
    ts.isArrayLiteralExpression(list) && ts.isPropertyAssignment(list.parent) ? list.parent.parent : undefined;
  const call = provide && options && callTaking(options)?.call;
  const token = call && containerWith(project, call.expression, 'registers') ? tokenOf(project, provide) : undefined;
  return token === ANY_TOKEN ? undefined : token;
}

/** The places where a provider asks for another's token: in the `inject` list of its factory, or by `useExisting`. */
export const providerRequestsOf = cached((project: Project): Map<Token, ts.Expression[]> => {
  const requests = new Map<Token, ts.Expression[]>();
  for (const { parent } of ['inject', 'useExisting'].flatMap((key) => nodesNamedInProject(project, key))) {
    const value = ts.isPropertyAssignment(parent)
      ? parent.initializer
      : ts.isShorthandPropertyAssignment(parent)
        ? parent.name
        : undefined;
    const list = value && constantValue(project, value);
    for (const request of list && ts.isArrayLiteralExpression(list) ? list.elements : [value ?? []].flat()) {
      const token = tokenOf(project, propertyValue(request, 'token') ?? request);
      if (token !== undefined) append(requests, token, request);
    }
  }
  return requests;
});

/** The parameter of a provider's `useFactory` that an entry of its `inject` list fills. */
export function parameterFilledBy(request: ts.Expression): ts.ParameterDeclaration | undefined {
  const list = request.parent;
  if (
    !ts.isArrayLiteralExpression(list) ||
    !ts.isPropertyAssignment(list.parent) ||
    list.elements.some(ts.isSpreadElement)
  )
    return undefined;
  const factory = propertyValue(list.parent.parent, 'useFactory');
  return factory && isFunctionLiteral(factory) ? factory.parameters[list.elements.indexOf(request)] : undefined;
}

/** Every provider of a token, wherever it is written. */
export function providersOf(project: Project, token: Token): ts.ObjectLiteralExpression[] {
  return nodesNamedInProject(project, 'provide')
    .map(({ parent }) => parent.parent)
    .filter(ts.isObjectLiteralExpression)
    .filter((literal) => tokenOf(project, propertyValue(literal, 'provide')) === token);
}

/** The steps from each of a provider's options to the value that it provides. */
export const PROVIDED_BY: ReadonlyMap<string, AccessPath> = new Map([
  ['useClass', [CONSTRUCT]],
  ['useFactory', [CALL]],
  ['useValue', []],
]);
