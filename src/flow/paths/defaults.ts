import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { targetOfJump } from '../../compiler/syntax/control.js';
import { callTaking } from '../../compiler/syntax/nodes.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { isNever } from '../../compiler/types.js';
import { exitsOf } from './exits.js';

/** Whether every case leaves, so that only the unmatched values reach the code after a switch. */
export function hasCodeAsDefault(project: Project, statement: ts.SwitchStatement): boolean {
  const { parent } = statement;
  const siblings =
    ts.isBlock(parent) || ts.isCaseClause(parent) || ts.isSourceFile(parent) ? parent.statements : undefined;
  if (siblings?.at(-1) === statement || !siblings) return false;
  const clauses = statement.caseBlock.clauses;
  return clauses.every((clause, index) =>
    exitsOf(project, clause).every(({ kind, node }) =>
      kind === 'end' ? index < clauses.length - 1 : !(ts.isBreakStatement(node) && targetOfJump(node) === statement),
    ),
  );
}

/** Whether a default does nothing, and does not fall into a case that does. */
export function isSilent(clause: ts.DefaultClause): boolean {
  const [first] = clause.statements;
  const statements =
    first && ts.isBlock(first) && clause.statements.length === 1 ? first.statements : clause.statements;
  const doesNothing = (node: ts.Statement): boolean =>
    ts.isEmptyStatement(node) ||
    (ts.isBreakStatement(node) && !node.label) ||
    (ts.isReturnStatement(node) && !node.expression);
  return statements.every(doesNothing) && (statements.length > 0 || clause.parent.clauses.at(-1) === clause);
}

/** Whether a default makes the compiler object to a new member: it puts the value where only `never` fits. */
export function assertsNever(project: Project, code: ts.Node): boolean {
  return someNode(code, (node) => {
    if (node.kind === ts.SyntaxKind.NeverKeyword) return !ts.isAsExpression(node.parent);
    const expected = callTaking(node) && ts.isExpression(node) ? project.checker.getContextualType(node) : undefined;
    return expected !== undefined && isNever(expected);
  });
}

export function isAssertedBelow(project: Project, statement: ts.SwitchStatement): boolean {
  const next = ts.isBlock(statement.parent)
    ? statement.parent.statements.find(({ pos }) => pos === statement.end)
    : undefined;
  return next !== undefined && assertsNever(project, next);
}
