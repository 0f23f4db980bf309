import ts from 'typescript';
import { cached } from '../project.js';
import { isFunctionLiteral, isFunctionNode, nameOf, outermost, unwrap, type FunctionNode } from './nodes.js';
import { enclosingFunction, enclosingFunctions, findOwn, visitAll } from './traversal.js';

/** The declaration that gives a function its name: itself, or the variable or property that holds it. */
export function namedDeclarationOf(fn: ts.SignatureDeclaration): ts.NamedDeclaration {
  if (!isFunctionLiteral(fn)) return fn;
  const { parent } = outermost(fn);
  return ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent)
    ? parent
    : fn;
}

/** A statement or a member that declares one function, and nothing else. */
export type FunctionDeclarationNode =
  | ts.FunctionDeclaration
  | ts.MethodDeclaration
  | ts.VariableStatement
  | ts.ExportAssignment
  | ts.PropertyDeclaration
  | ts.PropertyAssignment;

/** The statement or member that declares a function. Undefined for a callback, or one of several variables. */
export function declaringStatementOf(fn: ts.SignatureDeclaration): FunctionDeclarationNode | undefined {
  if (ts.isFunctionDeclaration(fn) || ts.isMethodDeclaration(fn)) return fn;
  if (!isFunctionLiteral(fn)) return undefined;
  const { parent } = fn;
  if (ts.isExportAssignment(parent) || ts.isPropertyDeclaration(parent) || ts.isPropertyAssignment(parent))
    return parent;
  const list = ts.isVariableDeclaration(parent) ? parent.parent : undefined;
  const isAlone = list && ts.isVariableDeclarationList(list) && list.declarations.length === 1;
  return isAlone && ts.isVariableStatement(list.parent) ? list.parent : undefined;
}

/** The declaration that references to a function resolve to: its named declaration, or its `export default`. */
export function referencedDeclarationOf(fn: ts.SignatureDeclaration): ts.NamedDeclaration {
  return ts.isExportAssignment(fn.parent) ? fn.parent : namedDeclarationOf(fn);
}

export function functionName(fn: ts.SignatureDeclaration): string | undefined {
  return nameOf(namedDeclarationOf(fn).name);
}

/** A function's name, qualified by its class or object if it has one: `Stock.reserve`. */
export function qualifiedNameOf(fn: ts.SignatureDeclaration): string | undefined {
  const name = ts.isConstructorDeclaration(fn) ? 'constructor' : functionName(fn);
  const { parent } = namedDeclarationOf(fn);
  const owner = ts.isObjectLiteralExpression(parent) ? parent.parent : parent;
  const ownerName = ts.isClassLike(owner) || ts.isVariableDeclaration(owner) ? nameOf(owner.name) : undefined;
  return name === undefined || ownerName === undefined ? name : `${ownerName}.${name}`;
}

/** The expressions that a function's body, or a block in one, returns. */
export function returnedFrom(code: ts.Node): ts.Expression[] {
  if (!ts.isBlock(code)) return [code as ts.Expression];
  return findOwn(code, ts.isReturnStatement).flatMap((statement) => statement.expression ?? []);
}

export function returnedExpressions(fn: FunctionNode): ts.Expression[] {
  return returnedFrom(fn.body);
}

/** The function that returns an expression, by `return` or as an arrow's body. */
export function functionReturning(expression: ts.Node): FunctionNode | undefined {
  const value = outermost(expression);
  const { parent } = value;
  if (ts.isArrowFunction(parent) && parent.body === value) return parent;
  return ts.isReturnStatement(parent) ? enclosingFunction(parent) : undefined;
}

/** A function's parameters, without the `this` parameter. */
export function realParameters({ parameters }: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return parameters.filter(({ name }) => nameOf(name) !== 'this');
}

/** The function or class member that binds a `this` or a `super`. */
export function thisContainerOf(keyword: ts.Node): ts.Node | undefined {
  return ts.findAncestor(
    keyword,
    (node) => ts.isClassElement(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node)),
  );
}

export function isThisOrSuper({ kind }: ts.Node): boolean {
  return kind === ts.SyntaxKind.ThisKeyword || kind === ts.SyntaxKind.SuperKeyword;
}

/** Each `this` and `super` that a function or a class member binds. */
export const thisKeywordsOf = cached((container: ts.Node): ts.Node[] => {
  const keywords: ts.Node[] = [];
  visitAll(container, (node) => {
    if (isThisOrSuper(node)) keywords.push(node);
    return node === container || ts.isArrowFunction(node) || !(ts.isFunctionLike(node) || ts.isClassElement(node));
  });
  return keywords;
});

/** The name of the nearest named function around a node. */
export function nearestFunctionName(node: ts.Node): string | undefined {
  return enclosingFunctions(node).map(functionName).find(Boolean);
}

/** The function that a declaration is, or is initialised with. */
export function implementationOf(member: ts.NamedDeclaration): FunctionNode | undefined {
  const { initializer } = member as ts.NamedDeclaration & { initializer?: ts.Expression };
  const value = initializer ? unwrap(initializer) : member;
  return isFunctionNode(value) ? value : undefined;
}
