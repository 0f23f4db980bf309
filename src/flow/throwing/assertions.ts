import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isVariableReference } from '../../compiler/references.js';
import { ownerOfStatement } from '../../compiler/syntax/control.js';
import { functionName } from '../../compiler/syntax/functions.js';
import { enclosingFunction, firstFrom, someNode } from '../../compiler/syntax/traversal.js';
import { isNever, typeOf } from '../../compiler/types.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { isExhaustive } from '../paths/coverage.js';

/** Whether a node is in a function whose job is to report a bug: `asserts`, or one that takes a `never`. */
export function isInAssertionFunction(node: ts.Node): boolean {
  const fn = enclosingFunction(node);
  if (!fn) return false;
  const isAsserting = fn.type !== undefined && ts.isTypePredicateNode(fn.type) && fn.type.assertsModifier !== undefined;
  const takesNever = fn.parameters.some(({ type }) => type?.kind === ts.SyntaxKind.NeverKeyword);
  return isAsserting || takesNever || guesses.assertionFunction.matches(functionName(fn));
}

/** Whether a throw is the default of a complete switch, or comes right after one. */
export function followsCompleteSwitch(project: Project, node: ts.Node): boolean {
  const clause = ownerOfStatement(node);
  if (clause && ts.isDefaultClause(clause) && isExhaustive(project, clause.parent.parent)) return true;
  const previous = statementBefore(node);
  return previous !== undefined && ts.isSwitchStatement(previous) && isExhaustive(project, previous);
}

function statementBefore(node: ts.Node): ts.Statement | undefined {
  const statement = ts.findAncestor(node, ts.isStatement);
  const siblings = statement && ts.isBlock(statement.parent) ? statement.parent.statements : [];
  return statement && siblings[firstFrom(siblings, statement.pos) - 1];
}

/** Whether the types say that a throw cannot be reached: after a complete switch, or with a `never` in hand. */
export function isUnreachable(project: Project, node: ts.Node): boolean {
  if (followsCompleteSwitch(project, node)) return true;
  const previous = statementBefore(node);
  const demandsNever = (part: ts.Node): boolean =>
    part.kind === ts.SyntaxKind.NeverKeyword && !ts.isAssertionExpression(part.parent);
  const isImpossible = (part: ts.Node): boolean =>
    demandsNever(part) || (isVariableReference(part) && isNever(typeOf(project, part)));
  const isCheck = previous !== undefined && (ts.isVariableStatement(previous) || ts.isExpressionStatement(previous));
  return someNode(node, isImpossible) || (isCheck && someNode(previous, demandsNever));
}
