import ts from 'typescript';
import { isOwnCode, isPlatformCode } from './files/packages.js';
import { cachedInProject, type Project } from './project.js';
import { roughMemberOf } from './rough-types.js';
import type { Invocation } from './syntax/calls.js';
import {
  dottedName,
  isFunctionLiteral,
  isFunctionNode,
  nameOf,
  unwrap,
  unwrapAwaited,
  type FunctionNode,
} from './syntax/nodes.js';

const MAX_ALIAS_DEPTH = 8;

/** The symbol of a name, resolved through imports and re-exports. */
export const symbolOf = cachedInProject((project: Project, node: ts.Node): ts.Symbol | undefined => {
  const { checker } = project;
  // For `a[b]` the checker would return the variable `b`.
  if (ts.isElementAccessExpression(node) && nameOf(node) === undefined) return undefined;
  const symbol =
    ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : ((ts.isPropertyAccessExpression(node) ? roughMemberOf(project, node) : undefined) ??
        checker.getSymbolAtLocation(ts.isElementAccessExpression(node) ? node.argumentExpression : node));
  if (!symbol) return undefined;
  if (symbol.flags & ts.SymbolFlags.Alias) return checker.getAliasedSymbol(symbol);
  // Inside its file, an exported value has a second, local symbol.
  return symbol.flags & ts.SymbolFlags.ExportValue ? checker.getExportSymbolOfSymbol(symbol) : symbol;
});

/** The symbol that an import or an export stands for. Any other symbol stands for itself. */
export function resolveAlias({ checker }: Project, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

export function declarationOfSymbol(symbol: ts.Symbol | undefined): ts.Declaration | undefined {
  return symbol?.valueDeclaration ?? symbol?.declarations?.[0];
}

export function declarationOf(project: Project, expression: ts.Expression): ts.Declaration | undefined {
  return declarationOfSymbol(symbolOf(project, unwrap(expression)));
}

export function isConstant(declaration: ts.Node): declaration is ts.VariableDeclaration {
  return ts.isVariableDeclaration(declaration) && (declaration.parent.flags & ts.NodeFlags.Const) !== 0;
}

/** Follows `const` variables to their initialisers. */
export function constantValue(project: Project, expression: ts.Expression): ts.Expression {
  let value = unwrap(expression);
  for (let depth = 0; depth < MAX_ALIAS_DEPTH && ts.isIdentifier(value); depth++) {
    const declaration = declarationOf(project, value);
    if (!declaration || !isConstant(declaration) || !declaration.initializer) break;
    value = unwrap(declaration.initializer);
  }
  return value;
}

/** Like `constantValue`, but past an `await` of the name and of its value: the `load()` of `const page = await load()`. */
export function awaitedValue(project: Project, expression: ts.Expression): ts.Expression {
  return unwrapAwaited(constantValue(project, unwrapAwaited(expression)));
}

export function constructorOf(declaration: ts.ClassLikeDeclaration): FunctionNode | undefined {
  const constructors: ts.Node[] = declaration.members.filter(ts.isConstructorDeclaration);
  return constructors.find(isFunctionNode);
}

function resolveFunction(project: Project, expression: ts.Expression, depth: number): FunctionNode | undefined {
  const node = unwrap(expression);
  if (isFunctionLiteral(node)) return node;
  if (depth > MAX_ALIAS_DEPTH || nameOf(node) === undefined) return undefined;
  for (const declaration of symbolOf(project, node)?.declarations ?? []) {
    if (isFunctionNode(declaration)) return ts.isAccessor(declaration) ? undefined : declaration;
    if (ts.isClassLike(declaration)) {
      return constructorOf(declaration);
    }
    if (ts.isShorthandPropertyAssignment(declaration)) return resolveFunction(project, declaration.name, depth + 1);
    if (ts.isExportAssignment(declaration)) return resolveFunction(project, declaration.expression, depth + 1);
    if (isConstant(declaration) || ts.isPropertyAssignment(declaration) || ts.isPropertyDeclaration(declaration)) {
      return declaration.initializer && resolveFunction(project, declaration.initializer, depth + 1);
    }
  }
  return undefined;
}

/** The function that an expression refers to: a literal, a declaration, a method, or a class's constructor. */
export function functionOf(project: Project, expression: ts.Expression): FunctionNode | undefined {
  return resolveFunction(project, expression, 0);
}

/** Whether an expression is the built-in `Promise.reject`, `JSON.parse`, `URL`..., and is not shadowed. */
export function isGlobal(project: Project, expression: ts.Expression, name: string): boolean {
  const dotted = dottedName(expression);
  if (dotted !== name && dotted?.replace(/^(globalThis|window|self)\./, '') !== name) return false;
  let head = unwrap(expression);
  while (ts.isPropertyAccessExpression(head)) head = unwrap(head.expression);
  const declarations = symbolOf(project, head)?.declarations ?? [];
  // An undeclared name counts as a built-in whose types are missing.
  return declarations.length === 0 || declarations.some((declaration) => isPlatformCode(project, declaration));
}

export function callsOwnCode(project: Project, call: Invocation): boolean {
  const declaration = declarationOf(project, call.expression);
  return declaration !== undefined && isOwnCode(project, declaration);
}

/** The name under which a symbol was declared, without the `$1` that a bundler adds in a declaration file. */
export function declaredName(symbol: ts.Symbol): string {
  const declaration: ts.NamedDeclaration | undefined = declarationOfSymbol(symbol);
  const name = symbol.name === 'default' ? nameOf(declaration?.name) : undefined;
  const written = name ?? symbol.name;
  const unnumbered = written.replace(/\$\d+$/, '');
  if (unnumbered === written || !declaration?.getSourceFile().isDeclarationFile) return written;
  // A bundler exports its numbered names in a list, under their real ones.
  return ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export ? written : unnumbered;
}

export function isOverloaded(project: Project, { name }: ts.NamedDeclaration): boolean {
  return name !== undefined && (symbolOf(project, name)?.declarations?.length ?? 1) > 1;
}

/** The interface or namespace that declares a built-in member, as `JSON` does `parse`; for a global, its own name. */
export function builtInOwnerName(declaration: ts.Declaration): string {
  const owner = ts.findAncestor(declaration, (node) => ts.isInterfaceDeclaration(node) || ts.isModuleDeclaration(node));
  return nameOf(((owner ?? declaration) as ts.NamedDeclaration).name) ?? '';
}
