import ts from 'typescript';
import { symbolOf } from '../../compiler/symbols.js';
import { holderOf } from '../../compiler/syntax/functions.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import { isNever, typeOf } from '../../compiler/types.js';
import { usesOf } from '../../compiler/uses.js';
import { resultReturnedBy, type ResultType } from '../../results/recognise.js';
import { admits, type FailureClass } from '../plan/failures.js';
import { decline } from '../refusal.js';
import { typeText } from '../text/type-text.js';
import type { Draft } from './draft.js';

/** The type argument of a declared Result that stands for its failures. */
function errorArgument({ project }: Draft, fn: FunctionNode, result: ResultType): ts.TypeNode | undefined {
  let reference = fn.type;
  if (reference && result.form === 'promise' && ts.isTypeReferenceNode(reference))
    reference = reference.typeArguments?.[0];
  const candidates =
    reference && ts.isTypeReferenceNode(reference) && reference.typeArguments?.length === 2
      ? reference.typeArguments
      : [];
  const isErrorType = (node: ts.TypeNode): boolean => {
    const type = typeOf(project, node);
    return result.canFail ? result.errorTypes.includes(type) : isNever(type);
  };
  const [only, ...others] = candidates.filter(isErrorType);
  return others.length === 0 ? only : undefined;
}

/** Makes sure that a function's Result takes some errors, by widening its type. Its users are checked with it. */
export function admitErrors(
  draft: Draft,
  fn: FunctionNode,
  errors: readonly Pick<FailureClass, 'type' | 'symbol'>[],
): void {
  const { project } = draft;
  const result = resultReturnedBy(project, fn) ?? decline('the function returns no Result');
  const missing = errors.filter((error) => !result.errorTypes.some((type) => admits(project, type, error)));
  if (missing.length === 0) return;
  const holder = holderOf(fn);
  const isFreestanding =
    ts.isFunctionDeclaration(holder) ||
    (ts.isVariableDeclaration(holder) && !holder.type) ||
    (ts.isClassLike(holder.parent) && !holder.parent.heritageClauses);
  const argument = errorArgument(draft, fn, result);
  if (!argument || !isFreestanding || hasConstraint(draft, argument))
    decline("the function's Result cannot be widened");
  for (const use of usesOf(project, holder)) draft.users.add(use.getSourceFile());
  const added = typeText(
    draft.writer,
    missing.map(({ type }) => type),
    draft.root,
    fn,
  );
  draft.replace(argument, result.canFail ? `${argument.getText()} | ${added}` : added);
}

/** Whether the generic type asks more of this argument than that it be an `Error`. */
function hasConstraint({ project }: Draft, argument: ts.TypeNode): boolean {
  const reference = argument.parent as ts.TypeReferenceNode;
  const declaration = symbolOf(project, reference.typeName)?.declarations?.find(
    (node) => ts.isTypeAliasDeclaration(node) || ts.isClassLike(node) || ts.isInterfaceDeclaration(node),
  );
  const constraint = declaration?.typeParameters?.[reference.typeArguments?.indexOf(argument) ?? 0]?.constraint;
  return constraint !== undefined && constraint.getText() !== 'Error';
}
