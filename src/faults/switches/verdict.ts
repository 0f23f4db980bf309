import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { constantValue } from '../../compiler/symbols.js';
import { commentsInBlock } from '../../compiler/syntax/comments.js';
import { writtenValue } from '../../compiler/syntax/operators.js';
import { coverageOfSwitch } from '../../flow/paths/coverage.js';
import {
  assertsNever,
  hasCodeAsDefault,
  isAssertedBelow,
  isHeldByReturnType,
  isOverKeysOrCharacters,
  isSilent,
  isTypeOfUnknown,
  overridesDefault,
} from '../../flow/paths/defaults.js';
import { isAboutFailure } from '../../flow/results/failure-subjects.js';

function optsOutOfDefault(statement: ts.SwitchStatement): boolean {
  const { caseBlock } = statement;
  return [caseBlock, ...caseBlock.clauses.slice(-1)]
    .flatMap(commentsInBlock)
    .some((text) => /^no default\b/i.test(text));
}

/** What a switch leaves unhandled. */
export interface SwitchGap {
  kind: 'missing' | 'open' | 'hidden' | 'notAsserted';
  missing: ts.Type[];
  /** The default, where that is at fault. */
  clause?: ts.DefaultClause;
}

export interface SwitchOptions {
  requireAssertNever: boolean;
  onlyFailures: boolean;
  allowOpenEnded: boolean;
}

/** A switch that leaves out this many members was never meant to be complete. */
const MANY_MISSING = 5;

/** Whether a switch is plainly meant to pick a few cases out of many. */
function picksFewCases(project: Project, statement: ts.SwitchStatement, { kind, missing }: SwitchGap): boolean {
  if (ts.isTypeOfExpression(constantValue(project, statement.expression))) return isTypeOfUnknown(project, statement);
  return (kind === 'open' && isOverKeysOrCharacters(project, statement)) || missing.length >= MANY_MISSING;
}

export function gapInSwitch(
  project: Project,
  statement: ts.SwitchStatement,
  options: SwitchOptions,
): SwitchGap | undefined {
  const gap = findGap(project, statement, options.requireAssertNever);
  if (!gap) return undefined;
  const mayBeOpenEnded = options.allowOpenEnded && (gap.kind === 'open' || gap.kind === 'missing');
  if (mayBeOpenEnded && overridesDefault(project, statement, statement.caseBlock.clauses)) return undefined;
  if (isAboutFailure(project, statement.expression)) return gap;
  return options.onlyFailures || (mayBeOpenEnded && picksFewCases(project, statement, gap)) ? undefined : gap;
}

function findGap(project: Project, statement: ts.SwitchStatement, requireAssertNever: boolean): SwitchGap | undefined {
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
      !requireAssertNever ||
      (clause
        ? assertsNever(project, clause)
        : isAssertedBelow(project, statement) || isHeldByReturnType(project, statement));
    return isAsserted ? undefined : { kind: 'notAsserted', missing, ...(clause && { clause }) };
  }
  if (clause)
    return missing.length > 0 &&
      (isAboutFailure(project, statement.expression) || (requireAssertNever && isSilent(clause)))
      ? { kind: 'hidden', missing, clause }
      : undefined;
  if (hasCodeAsDefault(project, statement)) return undefined;
  return isOpen ? { kind: 'open', missing: [] } : { kind: 'missing', missing };
}
