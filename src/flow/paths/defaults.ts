import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { variableNamed } from '../../compiler/references.js';
import { constantValue } from '../../compiler/symbols.js';
import { callTaking } from '../../compiler/syntax/calls.js';
import { targetOfJump } from '../../compiler/syntax/control.js';
import { dottedName, isAssignment, nameOf } from '../../compiler/syntax/nodes.js';
import { writtenValue } from '../../compiler/syntax/operators.js';
import { enclosingFunction, findOwn, someNode } from '../../compiler/syntax/traversal.js';
import {
  awaitedType,
  hasStrictNullChecks,
  isAnyOrUnknown,
  isNever,
  membersOf,
  returnTypeOf,
  typeOf,
} from '../../compiler/types.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { exitsOf } from './exits.js';

/** Whether some statement runs next when a statement ends, in its own block or after the `if` around it. */
function hasCodeAfter(statement: ts.Node): boolean {
  const { parent } = statement;
  if (ts.isIfStatement(parent)) return hasCodeAfter(parent);
  if (!ts.isBlock(parent) && !ts.isCaseClause(parent) && !ts.isSourceFile(parent)) return false;
  return parent.statements.at(-1) !== statement || (ts.isBlock(parent) && hasCodeAfter(parent));
}

/** Whether a path through one of a switch's own clauses reaches the code after it. */
export function someCaseGetsThrough(project: Project, statement: ts.SwitchStatement): boolean {
  const { clauses } = statement.caseBlock;
  return clauses.some((clause) =>
    exitsOf(project, clause).some(({ kind, node }) =>
      kind === 'end' ? clause === clauses.at(-1) : ts.isBreakStatement(node) && targetOfJump(node) === statement,
    ),
  );
}

/** Whether the code after a switch acts as its default: every case exits, so only unmatched values reach it. */
export function hasCodeAsDefault(project: Project, statement: ts.SwitchStatement): boolean {
  return hasCodeAfter(statement) && !someCaseGetsThrough(project, statement);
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

/** Whether code is an exhaustiveness check: it uses a value where only `never` is assignable. */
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

/** Whether a switch ends a function that has to return a value, so that a member with no case would not compile. */
export function isHeldByReturnType(project: Project, statement: ts.SwitchStatement): boolean {
  const fn = enclosingFunction(statement);
  const isLast = !!fn?.type && ts.isBlock(fn.body) && fn.body.statements.at(-1) === statement;
  const returned = isLast ? returnTypeOf(project, fn) : undefined;
  const admitsNothing = (type: ts.Type): boolean => isAnyOrUnknown(type) || !!(type.flags & ts.TypeFlags.VoidLike);
  return (
    !!returned &&
    hasStrictNullChecks(project) &&
    !membersOf(project, awaitedType(project, returned)).some(admitsNothing)
  );
}

/** Matches `switch (typeof value)`, where the value is `any` or `unknown`. */
export function isTypeOfUnknown(project: Project, { expression }: ts.SwitchStatement): boolean {
  const subject = constantValue(project, expression);
  return ts.isTypeOfExpression(subject) && isAnyOrUnknown(typeOf(project, subject.expression));
}

const MIN_SCANNED = 8;

/** Whether a switch is over a key of the keyboard, or a character of a text. */
export function isOverKeysOrCharacters(project: Project, statement: ts.SwitchStatement): boolean {
  const { caseBlock } = statement;
  const expression = constantValue(project, statement.expression);
  const labels = caseBlock.clauses.filter(ts.isCaseClause).map((clause) => writtenValue(clause.expression));
  const isCharacter = (label: unknown): boolean => typeof label === 'string' && label.length === 1;
  // A scanner switches on a character code, and its cases are printable ASCII codes.
  const isCharacterCode = (codes: unknown[]): boolean =>
    codes.length >= MIN_SCANNED && codes.every((code) => typeof code === 'number' && code >= 32 && code < 127);
  const isKey = (label: unknown): boolean => typeof label === 'string' && guesses.keyboardKey.matches(label);
  return (
    labels.every(isCharacter) ||
    labels.some(isKey) ||
    guesses.keyOrCharacter.matches(
      dottedName(expression) ?? nameOf(ts.isCallExpression(expression) ? expression.expression : expression),
    ) ||
    isCharacterCode(labels)
  );
}

/** Whether each branch reassigns a variable that has a value already: `let title = null`, or any without null checks. */
export function overridesDefault(project: Project, statement: ts.Statement, branches: readonly ts.Node[]): boolean {
  const hasDefault = ({ left }: ts.BinaryExpression): boolean => {
    const declaration = variableNamed(project, left)?.parent;
    return (
      !!declaration &&
      ts.isVariableDeclaration(declaration) &&
      (!!declaration.initializer || !hasStrictNullChecks(project)) &&
      declaration.end <= statement.pos &&
      enclosingFunction(declaration) === enclosingFunction(statement)
    );
  };
  const working = branches.filter(
    (branch) => !ts.isCaseClause(branch) || !branch.statements.every(ts.isBreakStatement),
  );
  return working.length > 0 && working.every((branch) => findOwn(branch, isAssignment).some(hasDefault));
}
