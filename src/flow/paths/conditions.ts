import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { constantValue } from '../../compiler/symbols.js';
import { nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { equalityOf } from '../../compiler/syntax/operators.js';

/** The value of a condition in development, if it asks about the environment. */
export function truthInDevelopment(project: Project, condition: ts.Expression): boolean | undefined {
  const value = constantValue(project, condition);
  const equality = equalityOf(value);
  const said = [nameOf(condition), nameOf(equality?.right ?? (ts.isCallExpression(value) ? value.expression : value))];
  const says = (pattern: RegExp): boolean => said.some((word) => pattern.test(word?.replaceAll('_', '') ?? ''));
  const equal = equality?.equal ?? true;
  if (says(/^(is|in)?(dev|development|debug|local|test)(mode|env)?$|^(expose|show|include)\w*(error|stack)/i))
    return equal;
  return says(/^(is|in)?prod(uction)?(mode|env)?$/i) ? !equal : undefined;
}

/** Whether a condition asks if the work was called off. An error that arrives then is that, whatever its class. */
export function asksIfCalledOff(condition: ts.Expression): boolean {
  const node = unwrap(condition);
  const name = nameOf(ts.isCallExpression(node) && node.arguments.length === 0 ? node.expression : node) ?? '';
  return /(aborted|cancell?ed|killed|shuttingdown|disposed|destroyed|unmounted)$/i.test(name);
}
