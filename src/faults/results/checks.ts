import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isWritten, referencesTo, variableNamed } from '../../compiler/references.js';
import { nameOf, outermost } from '../../compiler/syntax/nodes.js';
import { hasOperator } from '../../compiler/syntax/operators.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import type { UncheckedPath } from '../../flow/results/stored.js';
import type { ResultUse } from '../../flow/results/uses.js';
import type { ResultType } from '../../results/recognise.js';
import { VALUE_KEYS } from '../../taxonomy/guesses/result-shapes.js';
import { unsafeAccessAt } from './unsafe-access.js';

/** The options that decide what counts as checking a failure. */
export interface CheckContext {
  project: Project;
  allowVoid: boolean;
  /** Whether a failure may be ignored if it is still visible in a log, a test or a missing value. */
  allowReported: boolean;
  /** Whether `no-unsafe-result-access` reports an unchecked read of the value, so that it is not reported twice. */
  leavesUnsafeAccess: boolean;
}

function keyOf(element: ts.ArrayBindingElement, index: number): string | undefined {
  if (!ts.isBindingElement(element)) return String(index);
  return ts.isArrayBindingPattern(element.parent) ? String(index) : nameOf(element.propertyName ?? element.name);
}

/** The elements of a pattern that can reveal a failure: all except the one that takes the value. */
export function failureElements(pattern: ts.BindingPattern, result: ResultType): ts.BindingElement[] {
  const elements: readonly ts.ArrayBindingElement[] = pattern.elements;
  const valueIndex = result.library?.name === 'try' ? '2' : undefined;
  return elements.filter((element, index): element is ts.BindingElement => {
    const key = keyOf(element, index);
    const takesValue =
      key === result.valueKey || key === valueIndex || (key !== result.errorKey && VALUE_KEYS.includes(key ?? ''));
    return ts.isBindingElement(element) && (!!element.dotDotDotToken || !takesValue);
  });
}

/** Whether a use counts as checking the failure. With no `result`, it must count for any type. */
export function isCheck(context: CheckContext, use: ResultUse, result: ResultType | undefined): boolean {
  switch (use.kind) {
    case 'dropped':
    case 'tested':
    case 'ignored':
      return false;
    case 'voided':
      return context.allowVoid;
    case 'value-read':
      return result !== undefined && readCountsAsCheck(context, use.access, result);
    case 'destructured':
      return result !== undefined && failureElements(use.pattern, result).length > 0;
    case 'stored':
      return isCopyRead(context.project, use.name);
    default:
      return true;
  }
}

/** Whether the variable that a Result is copied to may be read, which counts as checking the original. */
function isCopyRead(project: Project, name: ts.Identifier): boolean {
  const variable = variableNamed(project, name);
  return (
    !variable ||
    !enclosingFunction(variable) ||
    referencesTo(project, variable).some((reference) => !isWritten(reference))
  );
}

function readCountsAsCheck(context: CheckContext, access: ts.Expression, result: ResultType): boolean {
  const key = nameOf(access);
  if (key === result.errorKey || (key !== result.valueKey && !VALUE_KEYS.includes(key ?? ''))) return true;
  // Where a library documents its value as undefined on failure, a fallback is its `unwrapOr`.
  const hasFallback = hasOperator(outermost(access).parent, ts.SyntaxKind.QuestionQuestionToken);
  if (result.library && hasFallback) return true;
  return context.leavesUnsafeAccess && unsafeAccessAt(context.project, access) !== undefined;
}

export type LossReason =
  | UncheckedPath
  | 'dropped'
  | 'voided'
  | 'tested'
  | 'ignored'
  | 'value-only'
  | 'list'
  | 'callback'
  | 'lazy'
  | 'nested'
  | 'settled';

/** A Result whose failure is never checked. */
export interface LostResult {
  reason: LossReason;
  /** What to underline. */
  node: ts.Node;
}
