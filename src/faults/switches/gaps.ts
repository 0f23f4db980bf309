import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { commentsInBlock } from '../../compiler/syntax/comments.js';
import { callTaking } from '../../compiler/syntax/nodes.js';
import { writtenValue } from '../../compiler/syntax/operators.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { isNever } from '../../compiler/types.js';
import { coverageOfSwitch } from '../../flow/paths/coverage.js';
import { exitsOf } from '../../flow/paths/exits.js';
import { targetOfJump } from '../../flow/paths/walk.js';
import { isAboutFailure } from '../../flow/results/failure-subjects.js';

/** Whether every case leaves, so that only the unmatched values reach the code after a switch. */
function hasCodeAsDefault(project: Project, statement: ts.SwitchStatement): boolean {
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

function optsOutOfDefault(statement: ts.SwitchStatement): boolean {
  const { caseBlock } = statement;
  return [caseBlock, ...caseBlock.clauses.slice(-1)]
    .flatMap(commentsInBlock)
    .some((text) => /^no default\b/i.test(text));
}

/** Whether a default does nothing, and does not fall into a case that does. */
function isSilent(clause: ts.DefaultClause): boolean {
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
function assertsNever(project: Project, code: ts.Node): boolean {
  return someNode(code, (node) => {
    if (node.kind === ts.SyntaxKind.NeverKeyword) return !ts.isAsExpression(node.parent);
    const expected = callTaking(node) && ts.isExpression(node) ? project.checker.getContextualType(node) : undefined;
    return expected !== undefined && isNever(expected);
  });
}

/** What a switch leaves unhandled. */
export interface Gap {
  kind: 'missing' | 'open' | 'hidden' | 'notAsserted';
  missing: ts.Type[];
  /** The default, where that is at fault. */
  clause?: ts.DefaultClause;
}

export function gapInSwitch(
  project: Project,
  statement: ts.SwitchStatement,
  requireAssertNever: boolean,
): Gap | undefined {
  const clause = statement.caseBlock.clauses.find(ts.isDefaultClause);
  // `switch (true)` is an `if` chain, which needs no `else`.
  if (writtenValue(statement.expression) !== undefined || (clause && !requireAssertNever && !isSilent(clause)))
    return undefined;
  if (!clause && (optsOutOfDefault(statement) || (!requireAssertNever && hasCodeAsDefault(project, statement))))
    return undefined;
  const { missing, isOpen, isUnknown } = coverageOfSwitch(project, statement);
  if (isUnknown) return undefined;
  if (missing.length === 0 && !isOpen) {
    const isAsserted =
      !requireAssertNever || (clause ? assertsNever(project, clause) : isAssertedBelow(project, statement));
    return isAsserted ? undefined : { kind: 'notAsserted', missing, ...(clause && { clause }) };
  }
  if (clause)
    return missing.length > 0 && isAboutFailure(project, statement.expression)
      ? { kind: 'hidden', missing, clause }
      : undefined;
  if (hasCodeAsDefault(project, statement)) return undefined;
  return isOpen ? { kind: 'open', missing: [] } : { kind: 'missing', missing };
}

function isAssertedBelow(project: Project, statement: ts.SwitchStatement): boolean {
  const next = ts.isBlock(statement.parent)
    ? statement.parent.statements.find(({ pos }) => pos === statement.end)
    : undefined;
  return next !== undefined && assertsNever(project, next);
}
