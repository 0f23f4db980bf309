import ts from 'typescript';
import type { Project } from '../compiler/project.js';
import { variableNamed } from '../compiler/references.js';
import { isMemberAccess, nameOf, unwrap } from '../compiler/syntax/nodes.js';
import { isNegation } from '../compiler/syntax/operators.js';
import { resultAt, type ResultType } from './recognise.js';
import { opposite, type Side } from './shapes.js';
import { sideTestOf } from './side-tests.js';

/** The member that gives one side's payload: `error`, or the `unwrapErr` of `result.unwrapErr()`. */
function payloadKeyOf({ library, errorKey, valueKey }: ResultType, side: Side): string | undefined {
  const template = side === 'failure' ? library?.templates?.error : library?.templates?.value;
  return /^\$\.(\w+)/.exec(template ?? '')?.[1] ?? (side === 'failure' ? errorKey : valueKey);
}

/** The Result whose error or value an expression reads. */
export function resultReadBy(project: Project, expression: ts.Expression, side: Side): ts.Expression | undefined {
  const node = unwrap(expression);
  const access = ts.isCallExpression(node) && node.arguments.length === 0 ? unwrap(node.expression) : node;
  if (!isMemberAccess(access)) return undefined;
  // A variable that is narrowed to one side may no longer look like a Result, so try its declared type too.
  const variable = variableNamed(project, unwrap(access.expression));
  const result = resultAt(project, access.expression) ?? (variable && resultAt(project, variable));
  const key = result?.form === 'settled' ? payloadKeyOf(result, side) : undefined;
  return key !== undefined && key === nameOf(access) ? unwrap(access.expression) : undefined;
}

/** The side of a variable's Result when a condition is true, provided that false implies the other side. */
export function sideTestedBy(project: Project, condition: ts.Expression, variable: string): Side | undefined {
  const node = unwrap(condition);
  const tested = isNegation(node) ? unwrap(node.operand) : node;
  const test = sideTestOf(project, tested);
  // The truth of a payload does not tell the side: an error may be `''`, and a value `0`.
  const readsPayload = resultReadBy(project, tested, 'failure') ?? resultReadBy(project, tested, 'success');
  if (!test?.whenTrue || !test.whenFalse || test.subject.getText() !== variable || readsPayload) return undefined;
  return isNegation(node) ? opposite(test.whenTrue) : test.whenTrue;
}
