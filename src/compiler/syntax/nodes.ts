import ts from 'typescript';

/** A function with a body. */
export type FunctionNode = ts.FunctionLikeDeclaration & { body: ts.ConciseBody };

export function isFunctionNode(node: ts.Node): node is FunctionNode {
  return ts.isFunctionLike(node) && (node as ts.FunctionLikeDeclaration).body !== undefined;
}

export function isFunctionLiteral(node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function isAssignment(node: ts.Node): node is ts.AssignmentExpression<ts.EqualsToken> {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (node.modifiers?.some((modifier) => modifier.kind === kind) ?? false);
}

export function isAsync(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.AsyncKeyword);
}

/** Parentheses, casts, `satisfies` and `!`: syntax that leaves the value as it is. */
export function isWrapper(node: ts.Node): node is ts.Expression & { expression: ts.Expression } {
  const { kind } = node;
  return (
    kind === ts.SyntaxKind.ParenthesizedExpression ||
    kind === ts.SyntaxKind.AsExpression ||
    kind === ts.SyntaxKind.NonNullExpression ||
    kind === ts.SyntaxKind.SatisfiesExpression ||
    kind === ts.SyntaxKind.TypeAssertionExpression
  );
}

/** The expression inside any wrappers. */
export function unwrap(expression: ts.Expression): ts.Expression {
  let inner = expression;
  while (isWrapper(inner)) inner = inner.expression;
  return inner;
}

/** The expression inside any wrappers and `await`s. */
export function unwrapAwaited(expression: ts.Expression): ts.Expression {
  let inner = unwrap(expression);
  while (ts.isAwaitExpression(inner)) inner = unwrap(inner.expression);
  return inner;
}

/** The outermost wrapper around a node: the one whose parent uses the value. */
export function outermost(node: ts.Node): ts.Node {
  let outer = node;
  while (isWrapper(outer.parent)) outer = outer.parent;
  return outer;
}

/** The `await` around a node, or else the node itself. */
export function withAwait(node: ts.Node): ts.Node {
  const { parent } = outermost(node);
  return ts.isAwaitExpression(parent) ? parent : node;
}

export type MemberAccess = ts.PropertyAccessExpression | ts.ElementAccessExpression;

export function isMemberAccess(node: ts.Node): node is MemberAccess {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** The text of an identifier, of a literal key, or of the last part of `a.b` and `a['b']`. */
export function nameOf(node: ts.Node | undefined): string | undefined {
  if (!node) return undefined;
  if (ts.isMemberName(node) || ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) return node.text;
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  if (ts.isQualifiedName(node)) return node.right.text;
  if (ts.isElementAccessExpression(node)) {
    const key = node.argumentExpression;
    return ts.isStringLiteralLike(key) || ts.isNumericLiteral(key) ? key.text : undefined;
  }
  return isWrapper(node) ? nameOf(node.expression) : undefined;
}

/** `a.b.c` as text, for a chain of plain names that may start with `this`. */
export function dottedName(expression: ts.Expression): string | undefined {
  const parts: string[] = [];
  let node = unwrap(expression);
  for (; isMemberAccess(node); node = unwrap(node.expression)) {
    const name = nameOf(node);
    if (name === undefined) return undefined;
    parts.unshift(name);
  }
  const head = node.kind === ts.SyntaxKind.ThisKeyword ? 'this' : ts.isIdentifier(node) ? node.text : undefined;
  return head && [head, ...parts].join('.');
}

/** The value of `key` in an object literal. */
export function propertyValue(object: ts.Expression | undefined, key: string): ts.Expression | undefined {
  const literal = object && unwrap(object);
  if (!literal || !ts.isObjectLiteralExpression(literal)) return undefined;
  const property = literal.properties.find((candidate) => nameOf(candidate.name) === key);
  if (property && ts.isShorthandPropertyAssignment(property)) return property.name;
  return property && ts.isPropertyAssignment(property) ? property.initializer : undefined;
}

/** Whether a statement or a declaration list is a `using` or an `await using`. */
export function isUsing(node: ts.Node): boolean {
  const list = ts.isVariableStatement(node) ? node.declarationList : node;
  return ts.isVariableDeclarationList(list) && /^(await\s+)?using\b/.test(list.getText());
}

/** A string literal, or a literal part of a template. */
export function isWrittenText(node: ts.Node): node is ts.StringLiteralLike | ts.TemplateLiteralToken {
  return ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node);
}

/** Whether a node is some code, whatever a formatter has made of it. */
export function isWrittenAs(node: ts.Node | undefined, code: string): boolean {
  const squeeze = (text: string): string => text.replace(/\/\/.*|\/\*[^]*?\*\/|[\s;,{}]/g, '').replaceAll('"', "'");
  return node !== undefined && squeeze(node.getText()) === squeeze(code);
}
