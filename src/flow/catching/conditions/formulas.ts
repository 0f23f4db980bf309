import type ts from 'typescript';

/** What a condition asks about a caught error. */
export type ErrorTest =
  /** `e instanceof X`, or a predicate that is declared `e is X`. */
  | { kind: 'class'; classes: ts.Symbol[]; call?: ts.CallExpression | undefined; wrapsEveryFailure?: boolean }
  /** `e instanceof Error` and `isError(e)`, which identify no particular error. */
  | { kind: 'any-error' }
  /** `e.code === 'X'`, or `e === STOP` where there is no key. */
  | { kind: 'equals'; key: string | undefined; value: ts.Expression }
  /** Any other predicate, or a flag on the error. */
  | { kind: 'predicate'; call?: ts.CallExpression }
  /** `e.status >= 500`, which identifies the error whether it is true or false. */
  | { kind: 'range' };

/** A condition as a formula over tests of the error. `other` is whatever does not concern the error. */
export type Formula =
  | { op: 'test'; test: ErrorTest }
  | { op: 'not'; operand: Formula }
  | { op: 'and' | 'or'; left: Formula; right: Formula }
  | { op: 'other' };

/** Whether a formula having the value `truth` implies some test outcome that `matters` accepts. */
export function guarantees(
  formula: Formula,
  truth: boolean,
  matters: (test: ErrorTest, truth: boolean) => boolean,
): boolean {
  switch (formula.op) {
    case 'other':
      return false;
    case 'test':
      return matters(formula.test, truth);
    case 'not':
      return guarantees(formula.operand, !truth, matters);
    case 'and':
    case 'or': {
      const sides = [formula.left, formula.right].map((side) => guarantees(side, truth, matters));
      return truth === (formula.op === 'and') ? sides.includes(true) : !sides.includes(false);
    }
    default:
      return formula satisfies never;
  }
}

/** Whether a test with this outcome identifies the error. */
export function singlesOut(test: ErrorTest, truth: boolean): boolean {
  return test.kind === 'range' || (truth && test.kind !== 'any-error' && !showsFailureOfClient(test, truth));
}

/** Whether a test with this outcome shows only which client has failed, and not why. */
export function showsFailureOfClient(test: ErrorTest, truth: boolean): boolean {
  return truth && test.kind === 'class' && !!test.wrapsEveryFailure;
}

/** A formula's value, given the values of its tests. Undefined means unknown. */
export function evaluate(formula: Formula, decide: (test: ErrorTest) => boolean | undefined): boolean | undefined {
  switch (formula.op) {
    case 'other':
      return undefined;
    case 'test':
      return decide(formula.test);
    case 'not': {
      const value = evaluate(formula.operand, decide);
      return value === undefined ? undefined : !value;
    }
    case 'and':
    case 'or': {
      const decisive = formula.op === 'or';
      const sides = [evaluate(formula.left, decide), evaluate(formula.right, decide)];
      return sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive;
    }
    default:
      return formula satisfies never;
  }
}

export function testsIn(formula: Formula): ErrorTest[] {
  if (formula.op === 'other') return [];
  if (formula.op === 'test') return [formula.test];
  return formula.op === 'not' ? testsIn(formula.operand) : [...testsIn(formula.left), ...testsIn(formula.right)];
}
