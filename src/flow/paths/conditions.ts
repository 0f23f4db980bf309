import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { constantValue } from '../../compiler/symbols.js';
import { nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { equalityOf } from '../../compiler/syntax/operators.js';
import type { Guess } from '../../taxonomy/guesses/guess.js';
import { guesses } from '../../taxonomy/guesses/index.js';

/** The value of a condition in development, if it asks about the environment. */
export function truthInDevelopment(project: Project, condition: ts.Expression): boolean | undefined {
  const value = constantValue(project, condition);
  const equality = equalityOf(value);
  const said = [nameOf(condition), nameOf(equality?.right ?? (ts.isCallExpression(value) ? value.expression : value))];
  const says = (guess: Guess): boolean => said.some((word) => guess.matches(word?.replaceAll('_', '')));
  const equal = equality?.equal ?? true;
  if (says(guesses.developmentFlag)) return equal;
  return says(guesses.productionFlag) ? !equal : undefined;
}

/** Whether a condition asks if the work was called off. An error that arrives then is that, whatever its class. */
export function asksIfCalledOff(condition: ts.Expression): boolean {
  const node = unwrap(condition);
  const name = nameOf(ts.isCallExpression(node) && node.arguments.length === 0 ? node.expression : node) ?? '';
  return guesses.calledOffFlag.matches(name);
}
