import ts from 'typescript';
import { isOwnCode, isPlatformCode } from './packages.js';
import { cached, cachedInProject, type Project } from './project.js';
import {
  dottedName,
  isFunctionLiteral,
  isFunctionNode,
  nameOf,
  unwrap,
  visitAll,
  type FunctionNode,
  type Invocation,
} from './syntax.js';

const MAX_ALIAS_DEPTH = 8;

/** What a name stands for, through imports and re-exports. */
export const symbolOf = cachedInProject(({ checker }: Project, node: ts.Node): ts.Symbol | undefined => {
  const symbol =
    ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(ts.isElementAccessExpression(node) ? node.argumentExpression : node);
  if (!symbol) return undefined;
  return symbol.flags & ts.SymbolFlags.Alias
    ? checker.getAliasedSymbol(symbol)
    : checker.getExportSymbolOfSymbol(symbol);
});

export function declarationOfSymbol(symbol: ts.Symbol | undefined): ts.Declaration | undefined {
  return symbol?.valueDeclaration ?? symbol?.declarations?.[0];
}

export function declarationOf(project: Project, expression: ts.Expression): ts.Declaration | undefined {
  return declarationOfSymbol(symbolOf(project, unwrap(expression)));
}

export function isConstant(declaration: ts.Node): declaration is ts.VariableDeclaration {
  return ts.isVariableDeclaration(declaration) && (declaration.parent.flags & ts.NodeFlags.Const) !== 0;
}

/** Follows `const` variables to the expression that they were given. */
export function constantValue(project: Project, expression: ts.Expression): ts.Expression {
  let value = unwrap(expression);
  for (let depth = 0; depth < MAX_ALIAS_DEPTH && ts.isIdentifier(value); depth++) {
    const declaration = declarationOf(project, value);
    if (!declaration || !isConstant(declaration) || !declaration.initializer) break;
    value = unwrap(declaration.initializer);
  }
  return value;
}

function resolveFunction(project: Project, expression: ts.Expression, depth: number): FunctionNode | undefined {
  const node = unwrap(expression);
  if (isFunctionLiteral(node)) return node;
  if (depth > MAX_ALIAS_DEPTH || nameOf(node) === undefined) return undefined;
  for (const declaration of symbolOf(project, node)?.declarations ?? []) {
    if (isFunctionNode(declaration)) return ts.isAccessor(declaration) ? undefined : declaration;
    if (ts.isClassLike(declaration)) {
      return declaration.members.filter(isFunctionNode).find((member) => ts.isConstructorDeclaration(member));
    }
    if (ts.isShorthandPropertyAssignment(declaration)) return resolveFunction(project, declaration.name, depth + 1);
    if (ts.isExportAssignment(declaration)) return resolveFunction(project, declaration.expression, depth + 1);
    if (isConstant(declaration) || ts.isPropertyAssignment(declaration) || ts.isPropertyDeclaration(declaration)) {
      return declaration.initializer && resolveFunction(project, declaration.initializer, depth + 1);
    }
  }
  return undefined;
}

/** The code that an expression names: a literal, a function, a method, or a class's constructor. */
export function functionOf(project: Project, expression: ts.Expression): FunctionNode | undefined {
  return resolveFunction(project, expression, 0);
}

/** Whether an expression is the platform's own `Promise.reject`, `JSON.parse`, `URL`..., and not a namesake. */
export function isGlobal(project: Project, expression: ts.Expression, name: string): boolean {
  const dotted = dottedName(expression);
  if (dotted !== name && dotted?.replace(/^(globalThis|window|self)\./, '') !== name) return false;
  let head = unwrap(expression);
  while (ts.isPropertyAccessExpression(head)) head = unwrap(head.expression);
  const declarations = symbolOf(project, head)?.declarations ?? [];
  // An undeclared name is the platform's too: only its types are missing.
  return declarations.length === 0 || declarations.some((declaration) => isPlatformCode(project, declaration));
}

export function callsOwnCode(project: Project, call: Invocation): boolean {
  const declaration = declarationOf(project, call.expression);
  return declaration !== undefined && isOwnCode(project, declaration);
}

const namesIn = cached((root: ts.Node): Map<string, ts.MemberName[]> => {
  const names = new Map<string, ts.MemberName[]>();
  visitAll(root, (node) => {
    if (!ts.isMemberName(node)) return;
    const same = names.get(node.text);
    if (same) same.push(node);
    else names.set(node.text, [node]);
  });
  return names;
});

/** Every identifier below a node that is spelled `name`, whatever it refers to. */
export function occurrencesOf(root: ts.Node, name: string): readonly ts.MemberName[] {
  return namesIn(root).get(name) ?? [];
}

/** Whether an identifier reads or writes a variable, and is not a key or the name of a declaration. */
export function isVariableReference(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isBindingElement(parent) && parent.propertyName === node) return false;
  return (parent as ts.NamedDeclaration).name !== node && !ts.isQualifiedName(parent);
}

/** The node within which a variable, parameter or function can be named. */
export function scopeOf(name: ts.Identifier): ts.Node {
  const owner = ts.findAncestor(name.parent, (node) => !ts.isBindingElement(node) && !isBindingPattern(node)) ?? name;
  if (ts.isParameter(owner) || ts.isCatchClause(owner.parent)) return owner.parent;
  const isVar = ts.isVariableDeclaration(owner) && !(owner.parent.flags & ts.NodeFlags.BlockScoped);
  const isScope = (node: ts.Node): boolean =>
    isVar
      ? isFunctionNode(node)
      : ts.isBlock(node) || ts.isCaseBlock(node) || ts.isModuleBlock(node) || ts.isIterationStatement(node, false);
  return ts.findAncestor(owner.parent, isScope) ?? name.getSourceFile();
}

export function isBindingPattern(node: ts.Node): node is ts.BindingPattern {
  return ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node);
}

/** The index of the first node that starts at or after a position. */
function firstFrom(nodes: readonly ts.Node[], position: number): number {
  let [low, high] = [0, nodes.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((nodes[middle]?.pos ?? position) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The uses, in its own file, of the variable, parameter or function that `name` declares. */
export const referencesTo = cachedInProject((project: Project, name: ts.Identifier): ts.Identifier[] => {
  const scope = scopeOf(name);
  const symbol = symbolOf(project, name);
  const spelled = occurrencesOf(name.getSourceFile(), name.text);
  return spelled
    .slice(firstFrom(spelled, scope.pos), firstFrom(spelled, scope.end))
    .filter(isVariableReference)
    .filter((node) => symbolOf(project, node) === symbol);
});
