import ts from 'typescript';
import { isLanguageFile, isPlatformCode } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { roughTypesOf } from '../../compiler/rough-types.js';
import { builtInOwnerName, constantValue, declarationOf, symbolOf } from '../../compiler/symbols.js';
import type { Invocation } from '../../compiler/syntax/calls.js';
import { dottedName, isFunctionLiteral, isMemberAccess, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { writtenValue } from '../../compiler/syntax/operators.js';
import { typeOf } from '../../compiler/types.js';
import { sideConstructedBy } from '../../results/operations.js';
import { extendsError, knownThrowOf } from '../../taxonomy/errors.js';
import { guesses } from '../../taxonomy/guesses/index.js';

/** Whether a parser is given a constant. */
export function parsesConstant(project: Project, call: Invocation): boolean {
  const given = (call.arguments ?? []).map((argument) => constantValue(project, argument));
  const [input, base] = given;
  if (!input) return false;
  if (ts.isCallExpression(input) && dottedName(input.expression) === 'JSON.stringify') return true;
  const name = nameOf(call.expression);
  if (name === 'BigInt')
    return !(typeOf(project, input).flags & (ts.TypeFlags.String | ts.TypeFlags.Any | ts.TypeFlags.Unknown));
  if (name === 'URL' && (base ?? input).getText() === 'import.meta.url') return true;
  return name !== 'parse' || dottedName(call.expression) === 'JSON.parse'
    ? given.every((value) => writtenValue(value) !== undefined || ts.isRegularExpressionLiteral(value))
    : false;
}

export function mayBeFunction(project: Project, argument: ts.Expression): boolean {
  const node = unwrap(argument);
  if (
    !ts.isIdentifier(node) &&
    !isMemberAccess(node) &&
    !ts.isCallExpression(node) &&
    !ts.isConditionalExpression(node)
  )
    return false;
  return (roughTypesOf(project, node) ?? [typeOf(project, node)]).some((type) => type.getCallSignatures().length > 0);
}

/** Whether a call fails only through a bug: the language's own functions on strings, numbers and collections. */
export function isHarmlessCall(project: Project, call: Invocation): boolean {
  if (guesses.consoleCall.matches(dottedName(call.expression))) return true;
  const declaration = declarationOf(project, call.expression);
  if (!declaration || !isLanguageFile(project, declaration.getSourceFile())) return false;
  if (guesses.runsOtherCode.matches(builtInOwnerName(declaration))) return false;
  if (knownThrowOf(project, call)) return parsesConstant(project, call);
  // A function literal is judged by its own code; one that is passed by name could do anything.
  return (call.arguments ?? []).every(
    (argument) => isFunctionLiteral(unwrap(argument)) || !mayBeFunction(project, argument),
  );
}

/** A parser; or one of the platform's converters or constructors, which reject their input or are not supported. */
export function hasOneFailureMode(project: Project, call: Invocation): boolean {
  if (knownThrowOf(project, call)?.isParser) return true;
  const name = nameOf(call.expression) ?? '';
  const declaration =
    (ts.isNewExpression(call) ? name !== 'Promise' : guesses.converter.matches(name)) &&
    declarationOf(project, call.expression);
  return !!declaration && isPlatformCode(project, declaration);
}

/** Whether a call only builds an error, or one side of a Result. */
export function buildsErrorOrResult(project: Project, call: Invocation): boolean {
  return (
    (ts.isNewExpression(call) && extendsError(project, symbolOf(project, unwrap(call.expression)))) ||
    sideConstructedBy(project, call) !== undefined
  );
}
