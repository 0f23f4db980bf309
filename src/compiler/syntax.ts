import ts from 'typescript';

/** A function that has code. */
export type FunctionNode = ts.FunctionLikeDeclaration & { body: ts.ConciseBody };

export type Invocation = ts.CallExpression | ts.NewExpression;

export function isFunctionNode(node: ts.Node): node is FunctionNode {
  return ts.isFunctionLike(node) && (node as ts.FunctionLikeDeclaration).body !== undefined;
}

export function isFunctionLiteral(node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function isInvocation(node: ts.Node): node is Invocation {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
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

export function enclosingFunction(node: ts.Node): FunctionNode | undefined {
  return ts.findAncestor(node.parent, isFunctionNode);
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

/** Visits a node and all below it in source order, without recursion. Returning `false` skips a node's children. */
export function visitAll(root: ts.Node, visit: (node: ts.Node) => unknown): void {
  const stack = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => {
    children.push(child);
  };
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === false) continue;
    node.forEachChild(collect);
    for (let child = children.pop(); child; child = children.pop()) stack.push(child);
  }
}

/** Like `visitAll`, but a nested function is visited without its insides. */
export function visitOwn(root: ts.Node, visit: (node: ts.Node) => unknown): void {
  visitAll(root, (node) => visit(node) !== false && (node === root || !ts.isFunctionLike(node)));
}

export function findAll<Found extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is Found): Found[] {
  const found: Found[] = [];
  visitAll(root, (node) => {
    if (test(node)) found.push(node);
  });
  return found;
}

/** The matching nodes outside nested functions. */
export function findOwn<Found extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is Found): Found[] {
  const found: Found[] = [];
  visitOwn(root, (node) => {
    if (test(node)) found.push(node);
  });
  return found;
}

export function someNode(root: ts.Node, test: (node: ts.Node) => boolean): boolean {
  let found = false;
  visitAll(root, (node) => !(found ||= test(node)));
  return found;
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

/** The `a` of `a.b()`. */
export function receiverOf(call: Invocation): ts.Expression | undefined {
  const callee = unwrap(call.expression);
  return isMemberAccess(callee) ? callee.expression : undefined;
}

/** The call in which a node is the callee. */
export function callOn(callee: ts.Node): ts.CallExpression | undefined {
  const outer = outermost(callee);
  return ts.isCallExpression(outer.parent) && outer.parent.expression === outer ? outer.parent : undefined;
}

/** The call in which a node is an argument, and at which index. */
export function callTaking(argument: ts.Node): { call: Invocation; index: number } | undefined {
  const outer = outermost(argument);
  const call = outer.parent;
  if (!isInvocation(call)) return undefined;
  const index = call.arguments?.findIndex((candidate) => candidate === outer) ?? -1;
  return index < 0 ? undefined : { call, index };
}

/** The declaration that gives a function its name: itself, or the variable or property that holds it. */
export function holderOf(fn: ts.SignatureDeclaration): ts.NamedDeclaration {
  if (!isFunctionLiteral(fn)) return fn;
  const { parent } = outermost(fn);
  return ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent)
    ? parent
    : fn;
}

export function functionName(fn: ts.SignatureDeclaration): string | undefined {
  return nameOf(holderOf(fn).name);
}

/** The expressions that a function returns. */
export function returnedExpressions(fn: FunctionNode): ts.Expression[] {
  if (!ts.isBlock(fn.body)) return [fn.body];
  return findOwn(fn.body, ts.isReturnStatement).flatMap((statement) => statement.expression ?? []);
}

/** The value of `key` in an object literal. */
export function propertyValue(object: ts.Expression | undefined, key: string): ts.Expression | undefined {
  const literal = object && unwrap(object);
  if (!literal || !ts.isObjectLiteralExpression(literal)) return undefined;
  const property = literal.properties.find((candidate) => nameOf(candidate.name) === key);
  if (property && ts.isShorthandPropertyAssignment(property)) return property.name;
  return property && ts.isPropertyAssignment(property) ? property.initializer : undefined;
}

/** In nodes sorted by position, the index of the first that starts at or after `position`. */
export function firstFrom(nodes: readonly ts.Node[], position: number): number {
  let [low, high] = [0, nodes.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((nodes[middle]?.pos ?? position) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `&&`, `||` and `??`. */
export function isShortCircuit(
  node: ts.Node,
): node is ts.BinaryExpression & { operatorToken: ts.Token<ts.LogicalOperator | ts.SyntaxKind.QuestionQuestionToken> } {
  return (
    hasOperator(node, ts.SyntaxKind.AmpersandAmpersandToken) ||
    hasOperator(node, ts.SyntaxKind.BarBarToken) ||
    hasOperator(node, ts.SyntaxKind.QuestionQuestionToken)
  );
}

export function hasOperator(node: ts.Node, operator: ts.BinaryOperator): boolean {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === operator;
}

export function isNegation(
  node: ts.Node,
): node is ts.PrefixUnaryExpression & { operator: ts.SyntaxKind.ExclamationToken } {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
}

export function isNullishLiteral(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  return node.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(node) && node.text === 'undefined');
}

/** The value of a string, number or boolean that is written out. */
export function writtenValue(expression: ts.Expression): string | number | boolean | undefined {
  const node = unwrap(expression);
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  return node.kind === ts.SyntaxKind.FalseKeyword ? false : undefined;
}

export interface Equality {
  left: ts.Expression;
  right: ts.Expression;
  /** False for `!==` and `!=`. */
  equal: boolean;
}

export function equalityOf(node: ts.Node): Equality | undefined {
  if (!ts.isBinaryExpression(node)) return undefined;
  const { kind } = node.operatorToken;
  const equal = kind === ts.SyntaxKind.EqualsEqualsEqualsToken || kind === ts.SyntaxKind.EqualsEqualsToken;
  const unequal = kind === ts.SyntaxKind.ExclamationEqualsEqualsToken || kind === ts.SyntaxKind.ExclamationEqualsToken;
  if (!equal && !unequal) return undefined;
  const [left, right] = [unwrap(node.left), unwrap(node.right)];
  // A constant goes to the right, so that callers need not try both orders.
  const isReversed = isNullishLiteral(left) || writtenValue(left) !== undefined;
  return isReversed ? { left: right, right: left, equal } : { left, right, equal };
}

/** The function that returns an expression, by `return` or as an arrow's body. */
export function functionReturning(expression: ts.Node): FunctionNode | undefined {
  const value = outermost(expression);
  const { parent } = value;
  if (ts.isArrowFunction(parent) && parent.body === value) return parent;
  return ts.isReturnStatement(parent) ? enclosingFunction(parent) : undefined;
}

/** The expressions that one with `?:`, `||` or `??` in it can evaluate to. */
export function alternativesOf(expression: ts.Expression): ts.Expression[] {
  const alternatives: ts.Expression[] = [];
  const pending = [expression];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = unwrap(next);
    if (ts.isConditionalExpression(node)) pending.push(node.whenFalse, node.whenTrue);
    else if (!isShortCircuit(node)) alternatives.push(node);
    else if (hasOperator(node, ts.SyntaxKind.AmpersandAmpersandToken)) pending.push(node.right);
    else pending.push(node.right, node.left);
  }
  return alternatives;
}

/** The outermost `?:`, `&&`, `||`, `??` or comma expression that can evaluate to a node. */
export function outermostChoice(node: ts.Node): ts.Node {
  for (let value = outermost(node); ; value = outermost(value.parent)) {
    const { parent } = value;
    const isBranch = ts.isConditionalExpression(parent) && parent.condition !== value;
    const isLast = ts.isBinaryExpression(parent) && parent.right === value;
    const passesOn = isShortCircuit(parent)
      ? isLast || !hasOperator(parent, ts.SyntaxKind.AmpersandAmpersandToken)
      : isBranch || (isLast && hasOperator(parent, ts.SyntaxKind.CommaToken));
    if (!passesOn) return value;
  }
}

/** Whether a value goes nowhere: a statement of its own, or the operand of `void`. */
export function isDiscarded(node: ts.Node): boolean {
  const { parent } = outermostChoice(node);
  return ts.isExpressionStatement(parent) || ts.isVoidExpression(parent);
}
