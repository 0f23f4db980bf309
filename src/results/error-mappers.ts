import ts from 'typescript';
import type { Project } from '../compiler/project.js';
import { isVariableReference } from '../compiler/references.js';
import { awaitedValue, constantValue, functionOf } from '../compiler/symbols.js';
import { callTaking, receiverOf } from '../compiler/syntax/calls.js';
import { isTested } from '../compiler/syntax/control.js';
import { returnedExpressions } from '../compiler/syntax/functions.js';
import {
  isFunctionNode,
  isMemberAccess,
  nameOf,
  outermost,
  propertyValue,
  unwrap,
  type FunctionNode,
} from '../compiler/syntax/nodes.js';
import { someNode } from '../compiler/syntax/traversal.js';
import { guesses } from '../taxonomy/guesses/index.js';
import { RESULT_LIBRARIES } from './libraries.js';
import { libraryMember } from './operations.js';

/** A call that makes a failure of what some work throws. */
export interface CaughtWork {
  /** A promise, or a function. */
  work: ts.Expression | FunctionNode;
  /** The callback that is given the thrown error. Without one, the failure is that error. */
  mapper: ts.Expression | FunctionNode | undefined;
}

const CATCHERS = new Set(RESULT_LIBRARIES.flatMap(({ errorMappers = [] }) => errorMappers));

/** Past this many steps and functions, where a failure came from is unknown. */
const MAX_STEPS = 8;

/** Whether a call may have an error mapper, by syntax alone. */
export function mayMapErrors({ expression, arguments: given }: ts.CallExpression): boolean {
  const name = nameOf(expression);
  return given.length > 0 && (CATCHERS.has(name ?? '') || guesses.mapsFailure.matches(name));
}

function optionOf(options: ts.ObjectLiteralExpression, key: string): ts.Expression | FunctionNode | undefined {
  const member = options.properties.find(({ name }) => nameOf(name) === key);
  return member && isFunctionNode(member) ? member : propertyValue(options, key);
}

function workCaughtBy(project: Project, call: ts.CallExpression): CaughtWork | undefined {
  const name = nameOf(call.expression) ?? '';
  const libraries = (CATCHERS.has(name) && libraryMember(project, call.expression)?.libraries) || [];
  if (!libraries.some(({ errorMappers }) => errorMappers?.includes(name))) return undefined;
  const options = call.arguments.filter(ts.isObjectLiteralExpression).find((each) => optionOf(each, 'try'));
  const isMapperFirst = libraries.some(({ takesMapperFirst }) => takesMapperFirst?.includes(name));
  const work = options ? optionOf(options, 'try') : call.arguments[isMapperFirst ? 1 : 0];
  const mapper = options ? optionOf(options, 'catch') : call.arguments[isMapperFirst ? 0 : 1];
  // better-result takes its retry options in that place.
  return work && { work, mapper: mapper && ts.isObjectLiteralExpression(mapper) ? undefined : mapper };
}

/** The Result that a step of a chain is applied to: in a `pipe`, as its first argument, or as its receiver. */
function inputOf(step: ts.CallExpression): ts.Expression | undefined {
  const taken = callTaking(step);
  if (taken && nameOf(taken.call.expression) === 'pipe' && step.arguments.length === 1)
    return taken.index > 0 ? taken.call.arguments?.[taken.index - 1] : receiverOf(taken.call);
  if (nameOf(step.expression) === 'pipe') return step.arguments.at(-1);
  return step.arguments.length > 1 ? step.arguments[0] : receiverOf(step);
}

/** The expression of a function that does nothing but return it. */
function onlyReturnOf(fn: FunctionNode): ts.Expression | undefined {
  const isShort = !ts.isBlock(fn.body) || fn.body.statements.length === 1;
  return isShort ? returnedExpressions(fn)[0] : undefined;
}

/** Whether a mapper does nothing but hand its error on, at most as an `Error`. */
function passesErrorOn(project: Project, mapper: ts.Expression | FunctionNode): boolean {
  const fn = isFunctionNode(mapper) ? mapper : functionOf(project, mapper);
  if (!fn) return guesses.errorNormaliser.matches(nameOf(mapper)) || nameOf(mapper) === 'identity';
  const parameter = nameOf(fn.parameters[0]?.name);
  const returned = onlyReturnOf(fn);
  const isWhole = (node: ts.Node): boolean =>
    isVariableReference(node) && node.text === parameter && !isMemberAccess(outermost(node).parent) && !isTested(node);
  // A mapper that tells errors apart has identified some of the failures that come out of it.
  const sortsErrors = (node: ts.Node): boolean => ts.isConditionalExpression(node) && !isWhole(unwrap(node.whenTrue));
  return !!returned && someNode(returned, isWhole) && !someNode(returned, sortsErrors);
}

/** The work whose thrown errors are the failures of a Result, with nothing on the way that looks at them. */
function workBehind(project: Project, result: ts.Expression): CaughtWork['work'] | undefined {
  let link: ts.Expression | undefined = result;
  for (let steps = 0; link && steps < MAX_STEPS; steps++) {
    const call: ts.Expression = awaitedValue(project, link);
    if (!ts.isCallExpression(call)) return undefined;
    // `fromThrowable(parse)` gives a function, which is then called.
    const callee = constantValue(project, call.expression);
    const caught = workCaughtBy(project, ts.isCallExpression(callee) ? callee : call);
    if (caught) return !caught.mapper || passesErrorOn(project, caught.mapper) ? caught.work : undefined;
    const name = nameOf(call.expression);
    const own = functionOf(project, call.expression);
    const keepsFailure = name === 'pipe' || guesses.addsNoFailure.matches(name) || guesses.addsFailure.matches(name);
    link = own ? onlyReturnOf(own) : keepsFailure ? inputOf(call) : undefined;
  }
  return undefined;
}

/** The callback that a call gives a caught error to, and the work that threw it: `fromPromise`, or a later `mapErr`. */
export function errorMapperOf(project: Project, call: ts.CallExpression): CaughtWork | undefined {
  if (!guesses.mapsFailure.matches(nameOf(call.expression))) return workCaughtBy(project, call);
  const input = inputOf(call);
  const work = input && workBehind(project, input);
  return work && libraryMember(project, call.expression) && { work, mapper: call.arguments.at(-1) };
}
