import ts from 'typescript';
import type { LintedFile } from './linted-file.js';
import { isEmptyBlock } from '../../compiler/syntax/comments.js';
import { isTested } from '../../compiler/syntax/control.js';
import { isAsync } from '../../compiler/syntax/nodes.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { isPlatformType, typeOf } from '../../compiler/types.js';

// Each of these says whether a rule of another plugin reports the same fault. See `withoutOverlaps`.

function isPromise({ project }: LintedFile, node: ts.Node): boolean {
  return isPlatformType(project, typeOf(project, node), 'Promise');
}

export function isReportedAsFloating(file: LintedFile, call: ts.Node): boolean {
  return (
    file.leavesTo('@typescript-eslint/no-floating-promises') &&
    ts.isExpressionStatement(call.parent) &&
    isPromise(file, call)
  );
}

export function isReportedAsUnawaitedReturn(file: LintedFile, call: ts.Node): boolean {
  const fn = enclosingFunction(call);
  return file.leavesTo('@typescript-eslint/return-await') && !!fn && isAsync(fn);
}

export function isReportedAsAlwaysTrue(file: LintedFile, tested: ts.Node): boolean {
  return (
    (file.leavesTo('@typescript-eslint/no-unnecessary-condition') && isTested(tested)) ||
    (file.leavesTo('@typescript-eslint/no-misused-promises') && isTested(tested) && isPromise(file, tested))
  );
}

export function isReportedAsTemplateValue(file: LintedFile, value: ts.Node): boolean {
  return file.leavesTo('@typescript-eslint/restrict-template-expressions') && ts.isTemplateSpan(value.parent);
}

export function isReportedAsEmptyBlock(file: LintedFile, { parent }: ts.Node): boolean {
  return (
    file.leavesTo('no-empty') &&
    ts.isIfStatement(parent) &&
    [parent.thenStatement, parent.elseStatement].some((branch) => branch && isEmptyBlock(branch))
  );
}
