import { unionConstituents } from 'ts-api-utils';
import ts from 'typescript';
import { isPlatformType, returnTypeOf, typeArgumentsOf } from '../../compiler/types.js';
import { extendsError } from '../../taxonomy/errors.js';
import type { Unit } from '../plan/steps/units.js';
import { refuse, unlessRefused } from '../refusal.js';
import { codeOf, type Code, type Replacement } from '../text/code.js';
import { typeText } from '../text/type-text.js';
import type { RenderContext } from './context.js';
import { usesLibraryPromise } from './expressions/promise-style.js';
import { canStayInferred, hasFailuresOfOneShape, losesByInference } from './inferred-types.js';
import { failureTypeText } from './plain-failures.js';

/** What a function gives when it succeeds. */
export function successTypeOf({ project }: RenderContext, unit: Unit, signature: ts.SignatureDeclaration): ts.Type {
  const returned = returnTypeOf(project, signature) ?? refuse('unknown-return-type');
  return (
    (unit.givesPromise && isPlatformType(project, returned, 'Promise')
      ? typeArgumentsOf(project, returned)[0]
      : undefined) ?? returned
  );
}

/** The success type as the author wrote it, if they did. */
function writtenSuccessType(context: RenderContext, unit: Unit, { type }: ts.SignatureDeclaration): Code | undefined {
  if (!type || !unit.givesPromise) return type && context.render(type);
  const promised =
    ts.isTypeReferenceNode(type) && type.typeName.getText() === 'Promise' ? type.typeArguments?.[0] : undefined;
  return promised && context.render(promised);
}

function checkIdiomFits(context: RenderContext, unit: Unit, signature: ts.SignatureDeclaration): void {
  const { project } = context;
  const { templates, errorConstraint } = unit.idiom;
  for (const { type, symbol, error } of unit.failures) {
    const fits = templates.needsErrorInstance
      ? extendsError(project, symbol)
      : !errorConstraint || project.checker.isTypeAssignableTo(type, errorConstraint);
    if (!fits) refuse({ id: 'result-cannot-carry', name: error.name });
  }
  const success = successTypeOf(context, unit, signature);
  const isOpen = (type: ts.Type): boolean =>
    (type.flags & (ts.TypeFlags.Instantiable | ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
  if (templates.needsConcreteTypes && unionConstituents(success).some(isOpen)) refuse('result-needs-concrete-type');
}

/** The new return type, or undefined where the old one was inferred and stays so. */
export function resultTypeText(
  context: RenderContext,
  unit: Unit,
  signature: ts.SignatureDeclaration,
): Code | undefined {
  checkIdiomFits(context, unit, signature);
  const write = (): Code => context.writer.tentatively(() => writtenResultType(context, unit, signature));
  if (!canStayInferred(context.graph, unit, signature)) return write();
  const isBetterWritten = losesByInference(context.project, signature, successTypeOf(context, unit, signature));
  // No caller of a split function is type-checked, so its wrapper has to keep the type that the function had.
  if (isBetterWritten && unit.step === 'split') return write();
  const mergesFailures = unit.step === 'split' && hasFailuresOfOneShape(context.project, unit);
  const code = isBetterWritten || mergesFailures ? unlessRefused(write) : undefined;
  if (code === undefined) context.inferredSignatures.add(signature);
  return code;
}

function writtenResultType(context: RenderContext, unit: Unit, signature: ts.SignatureDeclaration): Code {
  const { writer, root } = context;
  const success =
    writtenSuccessType(context, unit, signature) ??
    typeText(writer, [successTypeOf(context, unit, signature)], root, signature);
  const idiom = context.idiom(unit.idiom);
  const failure = unit.idiom.templates.untypedError ? '' : failureTypeText(context, unit.failures, signature);
  if (usesLibraryPromise(context.graph, unit))
    return idiom.fill(unit.idiom.templates.async?.type, { $T: success, $E: failure });
  return unit.givesPromise ? `Promise<${idiom.type(success, failure)}>` : idiom.type(success, failure);
}

/**
 * The edits that give a TypeScript signature its new return type.
 * @param target Where the type is written: for a wrapper that is joined, on its Result version.
 */
export function signatureReplacements(
  context: RenderContext,
  unit: Unit,
  signature: ts.SignatureDeclaration,
  target = signature,
): Replacement[] {
  const code = context.style.isJavaScript ? undefined : resultTypeText(context, unit, signature);
  if (code === undefined) return [];
  if (target.type) return [{ start: target.type.getStart(), end: target.type.end, code }];
  const closing = target.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  const [only] = target.parameters;
  if (closing) return [{ start: closing.end, end: closing.end, code: `: ${code}` }];
  return only ? [{ start: only.getStart(), end: only.end, code: `(${codeOf(only)}): ${code}` }] : [];
}
