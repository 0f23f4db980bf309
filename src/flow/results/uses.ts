import ts from 'typescript';
import { callOn, callTaking } from '../../compiler/syntax/calls.js';
import { isTested } from '../../compiler/syntax/control.js';
import { functionReturning } from '../../compiler/syntax/functions.js';
import {
  isAssignment,
  isFunctionLiteral,
  isMemberAccess,
  nameOf,
  type FunctionNode,
  type MemberAccess,
} from '../../compiler/syntax/nodes.js';
import { equalityOf, isNegation, isNullishLiteral, outermostChoice } from '../../compiler/syntax/operators.js';
import { sideOfFlag } from '../../results/shapes.js';
import { VALUE_KEYS } from '../../taxonomy/guesses/result-shapes.js';

/** How a value is used, judging by syntax alone. */
export type ResultUse =
  | { kind: 'dropped' | 'voided' | 'tested' | 'handed-on' }
  /** `r.isOk();` or `r.unwrapOr;` as a statement, or a `.then(() => ...)` that takes no parameter. */
  | { kind: 'ignored'; by: ts.Node }
  | { kind: 'value-read'; access: MemberAccess }
  | { kind: 'stored'; name: ts.Identifier; store: ts.Node }
  | { kind: 'destructured'; pattern: ts.BindingPattern }
  | { kind: 'returned-by-callback'; callback: FunctionNode };

const HANDED_ON: ResultUse = { kind: 'handed-on' };
const MAY_HOLD_VALUE = new Set([...VALUE_KEYS, 'length', '0', '1']);

/** The outermost expression that still evaluates to a value, or to what awaiting it gives. */
export function carrierOf(node: ts.Node): ts.Node {
  let carrier = outermostChoice(node);
  while (ts.isAwaitExpression(carrier.parent)) carrier = outermostChoice(carrier.parent);
  return carrier;
}

function useOfMember(access: MemberAccess): ResultUse {
  const key = nameOf(access) ?? '';
  const call = callOn(access);
  const onlyAsks = call && sideOfFlag(key) && call.arguments.length === 0;
  if (ts.isExpressionStatement((onlyAsks ? call : access).parent)) {
    return { kind: 'ignored', by: access };
  }
  const [callback] = key === 'then' ? (call?.arguments ?? []) : [];
  if (callback && isFunctionLiteral(callback)) {
    const name = callback.parameters[0]?.name;
    if (!name) return { kind: 'ignored', by: access };
    return ts.isIdentifier(name) ? HANDED_ON : { kind: 'destructured', pattern: name };
  }
  return !call && MAY_HOLD_VALUE.has(key) ? { kind: 'value-read', access } : HANDED_ON;
}

export function useOf(node: ts.Node): ResultUse {
  const value = carrierOf(node);
  const { parent } = value;
  if (ts.isExpressionStatement(parent)) return { kind: 'dropped' };
  if (ts.isVoidExpression(parent)) return { kind: 'voided' };
  if (isMemberAccess(parent)) return parent.expression === value ? useOfMember(parent) : HANDED_ON;
  if (ts.isVariableDeclaration(parent)) {
    const { name } = parent;
    return ts.isIdentifier(name) ? { kind: 'stored', name, store: parent } : { kind: 'destructured', pattern: name };
  }
  if (isAssignment(parent)) {
    const isPlain = ts.isIdentifier(parent.left) && ts.isExpressionStatement(parent.parent);
    return isPlain ? { kind: 'stored', name: parent.left, store: parent } : HANDED_ON;
  }
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.CommaToken)
    return { kind: 'dropped' };
  const compared = equalityOf(parent)?.right;
  if (isTested(value) || isNegation(parent) || (compared && isNullishLiteral(compared))) return { kind: 'tested' };
  const callback = functionReturning(value);
  const isCallback =
    callback && isFunctionLiteral(callback) && (callTaking(callback) ?? ts.isJsxExpression(callback.parent));
  return isCallback ? { kind: 'returned-by-callback', callback } : HANDED_ON;
}
