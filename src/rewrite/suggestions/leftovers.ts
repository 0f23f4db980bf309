import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isVariableReference, isWritten, referencesTo } from '../../compiler/references.js';
import { declarationOf } from '../../compiler/symbols.js';
import { isTested, type TryCatch } from '../../compiler/syntax/control.js';
import { isAssignment, outermost } from '../../compiler/syntax/nodes.js';
import { equalityOf } from '../../compiler/syntax/operators.js';
import { contains, enclosingFunction, findAll, findOwn } from '../../compiler/syntax/traversal.js';
import { isVisibleOutsideFile } from '../../compiler/uses.js';

// Code that an edit leaves with no purpose, and that a linter would then report.

/** The declared name of a reference, if it is declared in this file and no other file can use it. */
function localNameOf(project: Project, reference: ts.Identifier): ts.Identifier | undefined {
  const declaration: ts.NamedDeclaration | undefined = ts.isShorthandPropertyAssignment(reference.parent)
    ? project.checker.getShorthandAssignmentValueSymbol(reference.parent)?.valueDeclaration
    : declarationOf(project, reference);
  const name = declaration?.name;
  if (!name || !ts.isIdentifier(name) || name.getSourceFile() !== reference.getSourceFile()) return undefined;
  return ts.isParameter(declaration) || !isVisibleOutsideFile(project, declaration) ? name : undefined;
}

/** One reference to each local name that nothing reads once a node is gone (`no-unused-vars`). */
export function lastReadsIn(project: Project, removed: ts.Node): ts.Identifier[] {
  const byName = new Map(findAll(removed, isVariableReference).map((node) => [localNameOf(project, node), node]));
  const isGone = (use: ts.Node): boolean => contains(removed, use) || isWritten(use);
  return [...byName].flatMap(([name, reference]) =>
    name && !contains(removed, name) && referencesTo(project, name).every(isGone) ? reference : [],
  );
}

/** Whether a value is tested by a condition, a comparison or a `?.`. */
export function isAskedAbout(value: ts.Node): boolean {
  const { parent } = outermost(value);
  return (
    isTested(value) ||
    equalityOf(parent) !== undefined ||
    (ts.isOptionalChain(parent) && parent.expression === outermost(value))
  );
}

/** The variables that the statements of a `try` block assign on every path, each with its assignment. */
export function variablesSetBy(
  project: Project,
  { tryBlock }: ts.TryStatement,
): Map<ts.Identifier, ts.BinaryExpression> {
  return new Map(
    tryBlock.statements.filter(ts.isExpressionStatement).flatMap(({ expression }) => {
      if (!isAssignment(expression) || !ts.isIdentifier(expression.left)) return [];
      const name = localNameOf(project, expression.left);
      return name && !contains(tryBlock, name) ? [[name, expression] as const] : [];
    }),
  );
}

/**
 * Whether the code has a fallback for after a catch clause, which is dead once the clause always throws:
 * a variable's first value, a value that the clause assigns, or a later test for a value that the `try` did not set.
 */
export function hasFallbackAfter(project: Project, statement: TryCatch): boolean {
  const fn = enclosingFunction(statement);
  const usesOf = (name: ts.Identifier): ts.Identifier[] =>
    enclosingFunction(name) === fn ? referencesTo(project, name) : [];
  const isOnlyReadAfter = (name: ts.Identifier, write: ts.Node): boolean =>
    usesOf(name).some((use) => !isWritten(use)) &&
    usesOf(name).every((use) => use === write || (use.pos >= statement.end && enclosingFunction(use) === fn));
  const isFallback = ([name, { left }]: [ts.Identifier, ts.BinaryExpression]): boolean =>
    ts.isVariableDeclaration(name.parent) &&
    name.parent.parent.parent.parent === statement.parent &&
    ((name.parent.initializer !== undefined && isOnlyReadAfter(name, left)) ||
      usesOf(name).some((use) => use.pos >= statement.end && isAskedAbout(use) && !staysUndecided(project, use, left)));
  const isDeadStore = (target: ts.Identifier): boolean => {
    const name = isWritten(target) ? localNameOf(project, target) : undefined;
    const uses = name ? usesOf(name) : [];
    const mayStillRun = (use: ts.Node): boolean =>
      enclosingFunction(use) !== fn || (use.pos >= target.parent.end && use.end <= statement.end);
    return !uses.every(isWritten) && !uses.some(mayStillRun);
  };
  return (
    [...variablesSetBy(project, statement)].some(isFallback) ||
    findOwn(statement.catchClause.block, isVariableReference).some(isDeadStore)
  );
}

/** Whether a later test of a variable can still go either way once an assignment is known to have run. */
function staysUndecided({ checker }: Project, use: ts.Node, { parent }: ts.Node): boolean {
  const assigned = checker.getTypeAtLocation(parent);
  return checker.isTypeAssignableTo(checker.getTypeAtLocation(use), assigned);
}
