import ts from 'typescript';
import type { Project } from '../compiler/project.js';
import { receiverOf } from '../compiler/syntax/calls.js';
import { isMemberAccess, nameOf, unwrap } from '../compiler/syntax/nodes.js';
import { equalityOf, hasOperator, isNullishLiteral, writtenValue } from '../compiler/syntax/operators.js';
import { literalValue, typeOf } from '../compiler/types.js';
import { resultAt, type ResultType } from './recognise.js';
import { literalAt, opposite, presenceAt, sideOfFlag, sideOfWord, type Side } from './shapes.js';

/** A condition that asks which side a Result is on. */
export interface SideTest {
  subject: ts.Expression;
  /** The side that the subject is on when the condition is true. */
  whenTrue: Side | undefined;
  whenFalse: Side | undefined;
}

function decisive(subject: ts.Expression, side: Side | undefined): SideTest | undefined {
  return side && { subject, whenTrue: side, whenFalse: opposite(side) };
}

function flipped(test: SideTest | undefined, keep: boolean): SideTest | undefined {
  return test && (keep ? test : { ...test, whenTrue: test.whenFalse, whenFalse: test.whenTrue });
}

/** The sides that a truthy and a falsy `result.key` imply. */
function sidesByTruthOf(project: Project, result: ResultType, key: string): Omit<SideTest, 'subject'> | undefined {
  const side = key === result.errorKey ? 'failure' : sideOfFlag(key);
  if (side) return { whenTrue: side, whenFalse: opposite(side) };
  const isOnlyOnSuccess = result.failures.every((member) => presenceAt(project, member, key) === 'absent');
  return key === result.valueKey && isOnlyOnSuccess ? { whenTrue: 'success', whenFalse: undefined } : undefined;
}

function testOfComparison(project: Project, left: ts.Expression, right: ts.Expression): SideTest | undefined {
  const value = writtenValue(right) ?? (isNullishLiteral(right) ? false : undefined);
  if (typeof value === 'boolean') return flipped(sideTestOf(project, left), value);
  const result = isMemberAccess(left) ? resultAt(project, left.expression) : undefined;
  const key = nameOf(left);
  if (!result || !isMemberAccess(left) || key === undefined) return undefined;
  const wanted = value ?? literalValue(project, typeOf(project, right));
  if (wanted === undefined) return undefined;
  const isOn = (side: ts.Type[]): boolean => side.some((member) => literalAt(project, member, key) === wanted);
  return decisive(left.expression, isOn(result.successes) ? 'success' : isOn(result.failures) ? 'failure' : undefined);
}

/** Reads `r.isErr()`, `r.ok`, `isLeft(r)`, `r.status === 'error'`, `r.error !== null`, `r instanceof Err`. */
export function sideTestOf(project: Project, condition: ts.Expression): SideTest | undefined {
  const node = unwrap(condition);
  const equality = equalityOf(node);
  if (equality) return flipped(testOfComparison(project, equality.left, equality.right), equality.equal);
  if (ts.isCallExpression(node)) {
    const side = sideOfFlag(nameOf(node.expression) ?? '');
    const subject = side && (node.arguments[0] ?? receiverOf(node));
    return subject && resultAt(project, subject) ? decisive(subject, side) : undefined;
  }
  if (ts.isBinaryExpression(node) && hasOperator(node, ts.SyntaxKind.InstanceOfKeyword)) {
    const side = sideOfWord(nameOf(node.right));
    return side && resultAt(project, node.left) ? decisive(node.left, side) : undefined;
  }
  if (ts.isBinaryExpression(node) && hasOperator(node, ts.SyntaxKind.InKeyword)) {
    const isErrorKey = nameOf(node.left) === resultAt(project, node.right)?.errorKey;
    return isErrorKey && ts.isStringLiteralLike(node.left) ? decisive(node.right, 'failure') : undefined;
  }
  const key = nameOf(node);
  const result = isMemberAccess(node) && key !== undefined ? resultAt(project, node.expression) : undefined;
  const sides = result && key !== undefined ? sidesByTruthOf(project, result, key) : undefined;
  return sides && isMemberAccess(node) ? { subject: node.expression, ...sides } : undefined;
}
