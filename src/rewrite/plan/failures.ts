import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { declarationOfSymbol } from '../../compiler/symbols.js';
import { isAnyOrUnknown, isNullish, lineageOf, membersOf, typeOf } from '../../compiler/types.js';
import { errorOfClass, errorsOf, type ErrorValue } from '../../taxonomy/errors.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { refuse } from '../refusal.js';

/** A type of error that becomes a failure. There is one object for each, so they can be kept in sets. */
export interface FailureClass {
  type: ts.Type;
  symbol: ts.Symbol;
  /** What a catch's tests are decided with. It stands for every throw of the type, so it has no arguments. */
  error: ErrorValue;
}

const variantsOf = cachedInProject((project: Project, type: ts.Type): [inexact: FailureClass, exact: FailureClass] => {
  const symbol = type.getSymbol();
  const declaration = declarationOfSymbol(symbol);
  if (!symbol || !declaration || isAnyOrUnknown(type) || isNullish(type)) refuse('not-a-class');
  const error = errorOfClass(project, symbol, declaration);
  return [
    { type, symbol, error },
    { type, symbol, error: { ...error, isExact: true } },
  ];
});

export function failureClassesOf(project: Project, thrown: ts.Expression): FailureClass[] {
  const errors = errorsOf(project, thrown);
  return membersOf(project, typeOf(project, thrown)).map((type) => {
    const [inexact, exact] = variantsOf(project, type);
    const isSubclass = ({ symbol }: ErrorValue): boolean =>
      symbol !== exact.symbol && (!symbol || lineageOf(project, symbol).includes(exact.symbol));
    return errors.every((error) => error.isExact && !isSubclass(error)) ? exact : inexact;
  });
}

/** Whether a declared type takes a failure. Error classes often have the same shape, so a class must be an ancestor. */
export function admits(project: Project, declared: ts.Type, failure: Pick<FailureClass, 'type' | 'symbol'>): boolean {
  const parts = declared.isUnion() ? declared.types : [declared];
  return parts.some((part) => {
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
