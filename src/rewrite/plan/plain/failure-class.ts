import type ts from 'typescript';
import type { TextPattern } from '../../../flow/plain-failures/messages.js';
import type { Construction, Recipe } from '../../../flow/plain-failures/recipes.js';
import type { ErrorValue } from '../../../taxonomy/errors.js';

/** Plain data in the place of an error, from which `toHttpError` makes that error again. */
export interface PlainFailure {
  code: string;
  /** Undefined where its case of `toHttpError` has been edited. */
  recipe: Recipe | undefined;
  message: TextPattern;
  /** The module of its `toHttpError`: a blank placeholder if that is new. */
  home: ts.SourceFile;
  /** The throw that this plan converts. Undefined where the code returns the failure already. */
  thrown?: { node: ts.Node; construction: Construction };
}

/** A type of error that becomes a failure. There is one object for each, so they can be kept in sets. */
export interface FailureClass {
  type: ts.Type;
  symbol: ts.Symbol;
  /** The error that a catch's tests are evaluated on. It represents every throw of the type, so has no arguments. */
  error: ErrorValue;
  /** False where the value may be of another class of the same shape, so that no test of it can be decided. */
  isClassKnown: boolean;
  /** Present where the failure is plain data, which stands for `error`. There is one object for each throw. */
  plain?: PlainFailure | undefined;
}

export function plainFailuresAmong(failures: Iterable<FailureClass>): PlainFailure[] {
  return [...failures].flatMap(({ plain }) => plain ?? []);
}
