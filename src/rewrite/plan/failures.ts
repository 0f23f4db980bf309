import { unionConstituents } from 'ts-api-utils';
import ts from 'typescript';
import { overrideOf } from '../../compiler/members.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { declarationOfSymbol, functionOf } from '../../compiler/symbols.js';
import { namedDeclarationOf } from '../../compiler/syntax/functions.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import { isAnyOrUnknown, isNullish, lineageOf, membersOf, typeOf } from '../../compiler/types.js';
import { soleCalleeOf } from '../../flow/calls/callees.js';
import type { Translator } from '../../flow/plain-failures/to-http-error.js';
import { failuresReturnedBy } from '../../flow/results/returned-failures.js';
import { wrapperOfResultVersion, type Wrapper } from '../../flow/results/wrappers.js';
import type { ResultType } from '../../results/recognise.js';
import { errorOfClass, errorsOf, extendsError, type ErrorValue } from '../../taxonomy/errors.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { isOfDeclaredClass, isPassedToCall } from '../proof/catches/error-identity.js';
import { refuse } from '../refusal.js';
import type { FailureClass } from './plain/failure-class.js';
import { codeOfPlainType, plainFailureOfType, plainFailureReturnedAs } from './plain/plain-failures.js';

const variantsOf = cachedInProject(
  (project: Project, type: ts.Type): Record<'exact' | 'orSubclass' | 'unknown', FailureClass> => {
    const symbol = type.getSymbol();
    const declaration = declarationOfSymbol(symbol);
    if (!symbol || !declaration || isAnyOrUnknown(type) || isNullish(type)) refuse('not-a-class');
    const error = errorOfClass(project, symbol, declaration);
    return {
      exact: { type, symbol, error: { ...error, isExact: true }, isClassKnown: true },
      orSubclass: { type, symbol, error, isClassKnown: true },
      unknown: { type, symbol, error, isClassKnown: false },
    };
  },
);

export function failureClassesOf(project: Project, thrown: ts.Expression): FailureClass[] {
  const errors = errorsOf(project, thrown);
  const all = membersOf(project, typeOf(project, thrown)).map((type) => variantsOf(project, type));
  const declared = all.map(({ exact }) => exact.symbol);
  if (!isOfDeclaredClass(project, thrown, declared)) return all.map(({ unknown }) => unknown);
  return all.map(({ exact, orSubclass }) => {
    const isSubclass = ({ symbol }: ErrorValue): boolean =>
      symbol !== exact.symbol && (!symbol || lineageOf(project, symbol).includes(exact.symbol));
    const isAsMade = (error: ErrorValue): boolean =>
      error.isExact && !isSubclass(error) && !isPassedToCall(project, error);
    return errors.every(isAsMade) ? exact : orSubclass;
  });
}

/** The failures that a function returns already. If its code does not show them all, their classes are unknown. */
export function failureClassesReturnedBy(
  project: Project,
  fn: FunctionNode,
  result: ResultType,
  translator?: Translator,
): FailureClass[] {
  const { errors, calls, isComplete } = failuresReturnedBy(project, fn);
  if (isComplete && !calls.some((call) => !soleCalleeOf(project, call.expression) && !runsResultVersion(project, call)))
    return errors.flatMap(
      (error) => plainFailureReturnedAs(project, translator, error) ?? failureClassesOf(project, error),
    );
  return result.errorTypes
    .flatMap((type) => membersOf(project, type))
    .map((type) => plainFailureOfType(project, translator, type) ?? variantsOf(project, type).unknown);
}

/** The failures that a wrapper throws. */
export function failureClassesOfWrapper(
  project: Project,
  { resultVersion, result, translator }: Wrapper,
): FailureClass[] {
  const classes = failureClassesReturnedBy(project, resultVersion, result, translator);
  if (translator && !classes.every((failure) => failure.plain ?? extendsError(project, failure.symbol)))
    refuse('needs-error');
  return classes.length > 0 ? classes : refuse('not-a-class');
}

/** Whether a call is sure to run a Result version. A split never adds an override, but a user may have written one. */
function runsResultVersion(project: Project, call: ts.CallExpression): boolean {
  const fn = functionOf(project, call.expression);
  return (
    fn !== undefined &&
    wrapperOfResultVersion(project, fn) !== undefined &&
    !overrideOf(project, namedDeclarationOf(fn))
  );
}

/** Whether a declared type admits a failure. Error classes often share a shape, so a class must be an ancestor. */
export function admits(
  project: Project,
  declared: ts.Type,
  failure: Pick<FailureClass, 'type' | 'symbol' | 'plain'>,
): boolean {
  const { plain } = failure;
  if (plain) return unionConstituents(declared).some((part) => codeOfPlainType(project, part) === plain.code);
  return unionConstituents(declared).some((part) => {
    const symbol = part.getSymbol();
    const isUnrelatedClass =
      symbol && symbol.flags & ts.SymbolFlags.Class && !lineageOf(project, failure.symbol).includes(symbol);
    const isOtherError =
      symbol &&
      guesses.builtInError.matches(symbol.name) &&
      symbol.flags & ts.SymbolFlags.Variable &&
      !lineageOf(project, failure.symbol).includes(symbol);
    return !isUnrelatedClass && !isOtherError && project.checker.isTypeAssignableTo(failure.type, part);
  });
}
