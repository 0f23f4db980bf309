import ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { decoratorName, decoratorsOn, propertyUsesNamed } from '../../compiler/members.js';
import { ownFiles } from '../../compiler/own-files.js';
import { isOwnCode } from '../../compiler/packages.js';
import { cached, type Project } from '../../compiler/project.js';
import { nodesNamedInProject } from '../../compiler/references.js';
import { constantValue, declarationOf, declarationOfSymbol } from '../../compiler/symbols.js';
import { callOn, callTaking, nameOf, propertyValue, unwrap } from '../../compiler/syntax/nodes.js';
import { writtenValue } from '../../compiler/syntax/operators.js';
import { findAll } from '../../compiler/syntax/traversal.js';
import { presentMembersOf, typeOf } from '../../compiler/types.js';
import type { Container } from '../../taxonomy/frameworks/framework.js';
import { apiOf, FRAMEWORKS } from '../../taxonomy/frameworks/lookup.js';
import { CALL, CONSTRUCT, type AccessPath } from './access-path.js';

/** What a container is asked for: the declaration of a class or a symbol, or a string. */
export type Token = ts.Node | string;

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

/** The token that an expression names, through `forwardRef(() => Token)`. One of a library's is none. */
export function tokenOf(project: Project, expression: ts.Expression | undefined): Token | undefined {
  if (!expression) return undefined;
  const node = unwrap(expression);
  const isReference = ts.isCallExpression(node) && apiOf(project, node.expression)?.framework.container;
  const lazy = (isReference ? node.arguments[0] : undefined) ?? node;
  if (ts.isArrowFunction(lazy) && !ts.isBlock(lazy.body)) return tokenOf(project, lazy.body);
  const declaration = nameOf(node) === undefined ? undefined : declarationOf(project, node);
  if (declaration && !isOwnCode(project, declaration)) return undefined;
  const text = writtenValue(constantValue(project, node));
  return typeof text === 'string' ? text : declaration;
}

/** The token whose value a container puts into a constructor's parameter or a property. */
export function tokenInjectedInto(
  project: Project,
  slot: ts.ParameterDeclaration | ts.PropertyDeclaration,
): Token | undefined {
  const explicit = decoratorsOn(slot).find((decorator) => containerWith(project, decoratorName(decorator), 'injects'));
  const [argument] = explicit && ts.isCallExpression(explicit.expression) ? explicit.expression.arguments : [];
  if (argument) return tokenOf(project, argument);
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
  return call && containerWith(project, call.expression, 'registers') ? tokenOf(project, provide) : undefined;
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
