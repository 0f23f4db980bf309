import { isAssignmentKind, isBindingPattern } from 'ts-api-utils';
import ts from 'typescript';
import { append } from './collections.js';
import { ownFiles } from './files/own-files.js';
import { cached, cachedInProject, type Project } from './project.js';
import { symbolOf } from './symbols.js';
import { isAssignment, isFunctionNode, outermost } from './syntax/nodes.js';
import { firstFrom, visitAll } from './syntax/traversal.js';

export type NameNode = ts.MemberName | ts.StringLiteralLike;

const MAX_NAME_LENGTH = 80;

/** A file's identifiers and short strings, by their text, in source order. */
export const nameIndexOf = cached((file: ts.SourceFile): ReadonlyMap<string, readonly NameNode[]> => {
  const nameNodes = new Map<string, NameNode[]>();
  visitAll(file, (node) => {
    if (!ts.isMemberName(node) && !(ts.isStringLiteralLike(node) && node.text.length < MAX_NAME_LENGTH)) return;
    append(nameNodes, node.text, node);
  });
  return nameNodes;
});

/** Every identifier or string below a node that is spelled `name`, whatever it refers to. */
export function nodesNamed(root: ts.Node, name: string): readonly NameNode[] {
  const all = nameIndexOf(root.getSourceFile()).get(name) ?? [];
  return ts.isSourceFile(root) ? all : all.slice(firstFrom(all, root.pos), firstFrom(all, root.end));
}

/** Whether an identifier reads or writes a variable, and is not a key, a label or the name of a declaration. */
export function isVariableReference(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent) || ts.isExportSpecifier(parent)) return true;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  if (ts.isLabeledStatement(parent) || ts.isBreakOrContinueStatement(parent)) return false;
  if ((ts.isBindingElement(parent) || ts.isImportSpecifier(parent)) && parent.propertyName === node) return false;
  return (parent as ts.NamedDeclaration).name !== node;
}

/** The variables that a name or a destructuring pattern declares. */
export function boundNames(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

/** The node within which a variable, parameter or function can be named. */
export function scopeOf(name: ts.Identifier): ts.Node {
  const owner = ts.findAncestor(name.parent, (node) => !ts.isBindingElement(node) && !isBindingPattern(node)) ?? name;
  if (ts.isFunctionExpression(owner)) return owner;
  if (ts.isParameter(owner) || ts.isCatchClause(owner.parent)) return owner.parent;
  const isVar = ts.isVariableDeclaration(owner) && !(owner.parent.flags & ts.NodeFlags.BlockScoped);
  const isScope = (node: ts.Node): boolean =>
    isVar
      ? isFunctionNode(node)
      : ts.isBlock(node) || ts.isCaseBlock(node) || ts.isModuleBlock(node) || ts.isIterationStatement(node, false);
  return ts.findAncestor(owner.parent, isScope) ?? name.getSourceFile();
}

/** Whether a name declares a `let`, a `const`, a parameter or a caught error, which merge with no other declaration. */
function declaresLocal(name: ts.Identifier): boolean {
  const { parent } = name;
  if ((parent as ts.NamedDeclaration).name !== name) return false;
  const declaration = ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
  return ts.isVariableDeclaration(declaration)
    ? ts.isCatchClause(declaration.parent) || (declaration.parent.flags & ts.NodeFlags.BlockScoped) !== 0
    : ts.isParameter(declaration) && name.text !== 'this';
}

/** Whether a node with a variable's name may shadow that variable, or may name something other than a value. */
function needsResolving(node: NameNode): boolean {
  const { parent } = node;
  if ((parent as ts.NamedDeclaration).name === node)
    return !ts.isPropertyAccessExpression(parent) && !ts.isObjectLiteralElement(parent) && !ts.isTypeElement(parent);
  return (
    ts.isTypeNode(parent) ||
    ts.isQualifiedName(parent) ||
    (parent as Partial<ts.JsxOpeningElement>).tagName === node ||
    ts.isExportSpecifier(parent)
  );
}

/** The uses, in its own file, of the variable, parameter or function that `name` declares. */
export const referencesTo = cachedInProject((project: Project, name: ts.Identifier): ts.Identifier[] => {
  const namesakes = nodesNamed(scopeOf(name), name.text);
  const references = namesakes.filter(isVariableReference);
  // A method's decorators and computed name are among its children, but outside the scope of its parameters.
  const isPlain = (node: NameNode): boolean => node === name || (node.pos > name.pos && !needsResolving(node));
  if (declaresLocal(name) && namesakes.every(isPlain)) return references;
  const symbol = symbolOf(project, name);
  // A constructor's `readonly` parameter has two symbols: the field's, and the variable's.
  const isSame = (other: ts.Symbol | undefined): boolean => other === symbol || other?.valueDeclaration === name.parent;
  return references.filter((node) => isSame(symbolOf(project, node)));
});

/** Whether an expression is assigned to, in any way. */
export function isWritten(node: ts.Node): boolean {
  const target = outermost(node);
  const { parent } = target;
  if (ts.isBinaryExpression(parent)) return parent.left === target && isAssignmentKind(parent.operatorToken.kind);
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
  }
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === target;
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return isWritten(parent);
  return ts.isObjectLiteralExpression(parent.parent) && isWritten(parent.parent);
}

/** The variable that an expression is stored in, by a declaration or a plain assignment. */
export function variableHolding(project: Project, expression: ts.Node): ts.Identifier | undefined {
  const value = outermost(expression);
  const { parent } = value;
  if (ts.isVariableDeclaration(parent)) return ts.isIdentifier(parent.name) ? parent.name : undefined;
  const isStored = isAssignment(parent) && parent.right === value && ts.isIdentifier(parent.left);
  return isStored ? variableNamed(project, parent.left) : undefined;
}

/** The identifier that declares the variable or parameter which an expression names. */
export function variableNamed(project: Project, expression: ts.Node): ts.Identifier | undefined {
  if (!ts.isIdentifier(expression)) return undefined;
  if (declaresLocal(expression)) return expression;
  const declaration = symbolOf(project, expression)?.valueDeclaration;
  if (!declaration) return undefined;
  const declares =
    ts.isVariableDeclaration(declaration) || ts.isParameter(declaration) || ts.isBindingElement(declaration);
  return declares && ts.isIdentifier(declaration.name) ? declaration.name : undefined;
}

/** An editor asks about a few names in each program, and a scan is cheaper for that than an index. */
const SCANS_BEFORE_INDEXING = 64;

const fileFinder = cached((project: Project) => {
  let scans = 0;
  const index = new Map<string, ts.SourceFile[]>();
  return (name: string): readonly ts.SourceFile[] => {
    if (scans < SCANS_BEFORE_INDEXING) {
      scans++;
      return ownFiles(project).filter((file) => nameIndexOf(file).has(name));
    }
    for (const file of index.size === 0 ? ownFiles(project) : []) {
      for (const text of nameIndexOf(file).keys()) append(index, text, file);
    }
    return index.get(name) ?? [];
  };
});

/** Every identifier or string in the project's own files that is spelled `name`. */
export const nodesNamedInProject = cachedInProject((project: Project, name: string): NameNode[] =>
  fileFinder(project)(name).flatMap((file) => nodesNamed(file, name)),
);

/** A pattern that finds a name as a whole word, for text that is not parsed. */
export function wholeWord(name: string): RegExp {
  return new RegExp(`(?<![\\w$])${name.replace(/[^\w]/g, '\\$&')}(?![\\w$])`);
}
