import ts from 'typescript';
import { namedDeclarationOf } from '../../compiler/syntax/functions.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import { usesOf } from '../../compiler/uses.js';
import { resultReturnedBy } from '../../results/recognise.js';
import type { FailureClass } from '../plan/plain/failure-class.js';
import { failureTypeArgumentOf, notAdmittedBy } from '../plan/steps/extensions.js';
import { decline } from '../refusal.js';
import { typeText } from '../text/type-text.js';
import type { Draft } from './draft.js';

/** Widens a function's Result to admit some errors. The files that use the function are type-checked too. */
export function admitErrors(
  draft: Draft,
  fn: FunctionNode,
  errors: readonly Pick<FailureClass, 'type' | 'symbol'>[],
): void {
  const { project } = draft;
  const result = resultReturnedBy(project, fn) ?? decline('the function returns no Result');
  const missing = notAdmittedBy(project, result, errors);
  if (missing.length === 0) return;
  const declaration = namedDeclarationOf(fn);
  const isFreestanding =
    ts.isFunctionDeclaration(declaration) ||
    (ts.isVariableDeclaration(declaration) && !declaration.type) ||
    (ts.isClassLike(declaration.parent) && !declaration.parent.heritageClauses);
  const argument = failureTypeArgumentOf(project, fn, result);
  if (!argument || !isFreestanding) decline("the function's Result cannot be widened");
  for (const use of usesOf(project, declaration)) draft.users.add(use.getSourceFile());
  const added = typeText(
    draft.writer,
    missing.map(({ type }) => type),
    draft.root,
    fn,
  );
  draft.replace(argument, result.canFail ? `${argument.getText()} | ${added}` : added);
}
