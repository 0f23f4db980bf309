import ts from 'typescript';
import { returnedExpressions } from '../../compiler/syntax/functions.js';
import { isAsync, isFunctionNode } from '../../compiler/syntax/nodes.js';
import { isPlatformType, returnTypeOf, typeArgumentsOf } from '../../compiler/types.js';
import { extendsError } from '../../taxonomy/errors.js';
import type { Unit } from '../plan/units.js';
import { attempt, Refusal, refuse } from '../refusal.js';
import { codeOf, type Code, type Replacement } from '../text/code.js';
import { typeText } from '../text/type-text.js';
import type { RenderContext } from './context.js';
import { usesLibraryPromise } from './expressions/promise-style.js';

/** What a function gives when it succeeds. */
export function successTypeOf({ project }: RenderContext, unit: Unit, signature: ts.SignatureDeclaration): ts.Type {
  const returned = returnTypeOf(project, signature) ?? refuse('its return type is unknown');
  return (
    (unit.givesPromise && isPlatformType(project, returned, 'Promise')
      ? typeArgumentsOf(project, returned)[0]
      : undefined) ?? returned
  );
}

/** The success type as the author wrote it, if they did. */
function writtenSuccessType(unit: Unit, { type }: ts.SignatureDeclaration): Code | undefined {
  if (!type || !unit.givesPromise) return type && codeOf(type);
  const promised =
    ts.isTypeReferenceNode(type) && type.typeName.getText() === 'Promise' ? type.typeArguments?.[0] : undefined;
  return promised && codeOf(promised);
}

function checkIdiomFits(context: RenderContext, unit: Unit, signature: ts.SignatureDeclaration): void {
  const { project } = context;
  const { templates, errorConstraint } = unit.idiom;
  for (const { type, symbol, error } of unit.failures) {
    const fits = templates.needsErrorInstance
      ? extendsError(project, symbol)
      : !errorConstraint || project.checker.isTypeAssignableTo(type, errorConstraint);
    if (!fits) refuse(`the project's Result cannot carry \`${error.name}\``);
  }
  const success = successTypeOf(context, unit, signature);
  const isOpen = (type: ts.Type): boolean =>
    (type.flags & (ts.TypeFlags.Instantiable | ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
  if (templates.needsConcreteTypes && (success.isUnion() ? success.types : [success]).some(isOpen))
    refuse("the library's constructors need a concrete type");
}

/** The new return type, or undefined where the old one was inferred, cannot be written, and can be inferred again. */
export function resultTypeText(
  context: RenderContext,
  unit: Unit,
  signature: ts.SignatureDeclaration,
): Code | undefined {
  const { writer, root } = context;
  checkIdiomFits(context, unit, signature);
  const success =
    writtenSuccessType(unit, signature) ??
    attempt(() => typeText(writer, [successTypeOf(context, unit, signature)], root, signature));
  if (success instanceof Refusal) {
    const isRecursive = unit.calls.some((call) => call.pos >= signature.pos && call.end <= signature.end);
    // With two returns, the compiler would no longer join the two types into one.
    const hasOneValue =
      isFunctionNode(signature) &&
      returnedExpressions(signature).length === 1 &&
      (isAsync(signature) || !unit.givesPromise);
    if (signature.type || isRecursive || !hasOneValue || !unit.idiom.templates.infers || unit.signatures.length > 1)
      throw success;
    return undefined;
  }
  const idiom = context.idiom(unit.idiom);
  const failure = unit.idiom.templates.untypedError
    ? ''
    : typeText(
        writer,
        [...unit.failures].map(({ type }) => type),
        root,
        signature,
      );
  if (usesLibraryPromise(context.graph, unit))
    return idiom.fill(unit.idiom.templates.async?.type, { $T: success, $E: failure });
  return unit.givesPromise ? `Promise<${idiom.type(success, failure)}>` : idiom.type(success, failure);
}

/** The edits that give a TypeScript signature its new return type. */
export function signatureReplacements(
  context: RenderContext,
  unit: Unit,
  signature: ts.SignatureDeclaration,
): Replacement[] {
  const code = context.style.isJavaScript ? undefined : resultTypeText(context, unit, signature);
  if (code === undefined) return [];
  if (signature.type) return [{ start: signature.type.getStart(), end: signature.type.end, code }];
  const closing = signature.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  const [only] = signature.parameters;
  if (closing) return [{ start: closing.end, end: closing.end, code: `: ${code}` }];
  return only ? [{ start: only.getStart(), end: only.end, code: `(${codeOf(only)}): ${code}` }] : [];
}
