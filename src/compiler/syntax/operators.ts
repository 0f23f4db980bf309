import ts from 'typescript';
import { outermost, unwrap } from './nodes.js';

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

/** The value of a string, number or boolean literal. */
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
  const left = unwrap(node.left);
  const right = unwrap(node.right);
  // A constant goes to the right, so that callers need not try both orders.
  const isReversed = isNullishLiteral(left) || writtenValue(left) !== undefined;
  return isReversed ? { left: right, right: left, equal } : { left, right, equal };
}

/** The operands that a `?:`, `&&`, `||` or `??` expression can evaluate to, or else the expression itself. */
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

/** Whether a value is discarded: it is an expression statement, or the operand of `void`. */
export function isDiscarded(node: ts.Node): boolean {
  const { parent } = outermostChoice(node);
  return ts.isExpressionStatement(parent) || ts.isVoidExpression(parent);
}
