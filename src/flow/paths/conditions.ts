import ts from 'typescript';
import { isOwnCode } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { referencesTo, variableNamed } from '../../compiler/references.js';
import { asConstant, staticValue } from '../../compiler/static-values.js';
import { constantValue, declarationOf } from '../../compiler/symbols.js';
import { callTaking } from '../../compiler/syntax/calls.js';
import { functionName, functionReturning } from '../../compiler/syntax/functions.js';
import { isAssignment, isMemberAccess, nameOf, unwrap, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { equalityOf, writtenValue } from '../../compiler/syntax/operators.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import type { Guess } from '../../taxonomy/guesses/guess.js';
import { guesses } from '../../taxonomy/guesses/index.js';

/** The value of a condition in development, if it tests the environment. */
export function truthInDevelopment(project: Project, condition: ts.Expression): boolean | undefined {
  const value = constantValue(project, condition);
  const equality = equalityOf(value);
  // `plan === 'test'` does not test the environment.
  const compared =
    equality && guesses.environment.matches(nameOf(constantValue(project, equality.left)) ?? nameOf(equality.left))
      ? equality.right
      : undefined;
  const said = [nameOf(condition), nameOf(equality ? compared : ts.isCallExpression(value) ? value.expression : value)];
  const says = (guess: Guess): boolean => said.some((word) => guess.matches(word?.replaceAll('_', '')));
  const equal = equality?.equal ?? true;
  if (says(guesses.developmentFlag)) return equal;
  return says(guesses.productionFlag) ? !equal : undefined;
}

/** The value that a condition such as `status < 500` has for a status below 500. */
export function truthBelowServerError(project: Project, condition: ts.Expression): boolean | undefined {
  const test = constantValue(project, condition);
  if (!ts.isBinaryExpression(test) || !guesses.statusKey.matches(nameOf(test.left))) return undefined;
  const limit = asConstant(staticValue(project, test.right))?.value;
  const comparison = `${test.operatorToken.getText()} ${String(limit)}`;
  if (['< 500', '<= 499'].includes(comparison)) return true;
  return ['>= 500', '> 499'].includes(comparison) ? false : undefined;
}

/** The value that a separate clean-up function assigns to a flag: `() => { ignore = true; }`. */
function valueAfterCleanUp(project: Project, flag: ts.Expression): boolean | undefined {
  const name = isMemberAccess(flag) && nameOf(flag) === 'current' ? flag.expression : flag;
  const variable = variableNamed(project, name);
  const isCleanUp = (fn: FunctionNode | undefined): boolean =>
    fn !== undefined &&
    fn !== enclosingFunction(flag) &&
    (!!functionReturning(fn) || guesses.cleanUp.matches(functionName(fn) ?? nameOf(callTaking(fn)?.call.expression)));
  const values = (variable ? referencesTo(project, variable) : []).flatMap((reference) => {
    const { parent } = name === flag ? reference : reference.parent;
    return isAssignment(parent) && isCleanUp(enclosingFunction(parent)) ? [writtenValue(parent.right)] : [];
  });
  const [first] = values;
  return typeof first === 'boolean' && values.every((value) => value === first) ? first : undefined;
}

/**
 * The value of a condition after cancellation, if it tests an abort signal or a flag that a clean-up sets.
 * `order.cancelled` is business data, and does not count.
 */
export function truthWhenCalledOff(project: Project, condition: ts.Expression): boolean | undefined {
  const node = unwrap(condition);
  const flag = ts.isCallExpression(node) && node.arguments.length === 0 ? unwrap(node.expression) : node;
  if (!ts.isIdentifier(flag) && !isMemberAccess(flag)) return undefined;
  const set = valueAfterCleanUp(project, flag);
  if (set !== undefined) return set;
  const named = isMemberAccess(flag) && nameOf(flag) === 'current' ? unwrap(flag.expression) : flag;
  const truth = guesses.calledOffFlag.matches(nameOf(named))
    ? true
    : guesses.stillWantedFlag.matches(nameOf(named))
      ? false
      : undefined;
  if (!guesses.businessFlag.matches(nameOf(named)) || !isMemberAccess(named)) return truth;
  if (unwrap(named.expression).kind === ts.SyntaxKind.ThisKeyword) return truth;
  const declaration = declarationOf(project, named);
  return guesses.cancellationOwner.matches(nameOf(named.expression)) ||
    (declaration && !isOwnCode(project, declaration))
    ? truth
    : undefined;
}
