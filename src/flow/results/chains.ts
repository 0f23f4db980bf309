import ts from 'typescript';
import { isOwnCode, isPlatformCode } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { referencesTo, variableNamed } from '../../compiler/references.js';
import { declarationOf } from '../../compiler/symbols.js';
import { callTaking, receiverOf } from '../../compiler/syntax/calls.js';
import { returnedExpressions } from '../../compiler/syntax/functions.js';
import {
  isAssignment,
  isFunctionLiteral,
  isMemberAccess,
  nameOf,
  unwrap,
  unwrapAwaited,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { findOwn, someNode } from '../../compiler/syntax/traversal.js';
import { awaitedType, isNever, isNullish, membersOf, typeOf } from '../../compiler/types.js';
import { isFailureTap, isRecovery, libraryMember } from '../../results/operations.js';
import { needsAttention, resultAt } from '../../results/recognise.js';
import { sideOfFlag } from '../../results/shapes.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { carrierOf, useOf } from './uses.js';

function hasEffect(project: Project, callback: ts.Expression): boolean {
  const fn = unwrap(callback);
  if (ts.isObjectLiteralExpression(fn)) return true;
  if (isFunctionLiteral(fn) && findOwn(fn.body, ts.isExpressionStatement).length > 0) return true;
  const returned = typeOf(project, fn)
    .getCallSignatures()
    .map((signature) => awaitedType(project, signature.getReturnType()));
  const givesNothing = (type: ts.Type): boolean =>
    membersOf(project, type).every((part) => isNullish(part) || isNever(part));
  // `(e) => errors.push(e)` and `(e) => res.send(e)` return a value, but are called for their effect.
  const isAction = isFunctionLiteral(fn) && !ts.isBlock(fn.body) && isActionCall(unwrap(fn.body));
  return isAction || returned.some(givesNothing);
}

function isActionCall(body: ts.Expression): boolean {
  return (
    isAssignment(body) ||
    (ts.isCallExpression(body) &&
      receiverOf(body) !== undefined &&
      body.arguments.length > 0 &&
      !guesses.pureConversion.matches(nameOf(body.expression)))
  );
}

/** The steps of a method chain or a `pipe`, last first. */
export function stepsOf(call: ts.CallExpression): ts.CallExpression[] {
  const steps: ts.CallExpression[] = [];
  for (let link: ts.Expression | undefined = call; link && ts.isCallExpression(link);) {
    const piped =
      nameOf(link.expression) === 'pipe' ? link.arguments.map(unwrap).filter(ts.isCallExpression).reverse() : [link];
    steps.push(...piped);
    const receiver: ts.Expression | undefined = receiverOf(link);
    link = receiver && unwrapAwaited(receiver);
  }
  return steps;
}

/** Whether a chain ends by recovering, or by giving the failure to a callback for its effect. */
export function endsByHandlingFailure(project: Project, call: ts.CallExpression): boolean {
  for (const step of stepsOf(call)) {
    if (isRecovery(project, step)) return true;
    const callback = step.arguments.at(-1);
    if (callback && isFailureTap(project, step)) return hasEffect(project, callback);
    // Look further back only past steps that cannot add a failure.
    if (!guesses.addsNoFailure.matches(nameOf(step.expression))) return false;
  }
  return false;
}

/** Whether a call only returns an existing Result: from a container, as `this`, or after inspecting it. */
export function passesOldResult(project: Project, call: ts.CallExpression): boolean {
  const name = nameOf(call.expression) ?? '';
  const declaration = declarationOf(project, call.expression);
  const [first] = call.arguments;
  const receiver = receiverOf(call);
  const onlyAddsHandler = name === 'catch' || name === 'finally' || (name === 'then' && nameOf(first) === 'undefined');
  if (onlyAddsHandler && receiver && isMemberAccess(unwrap(receiver))) return true;
  if (name === 'then' && first && isFunctionLiteral(first)) {
    const parameter = nameOf(first.parameters[0]?.name);
    return returnedExpressions(first).some((value) => ts.isIdentifier(value) && value.text === parameter);
  }
  if (declaration && isPlatformCode(project, declaration)) {
    const gathersOld =
      ['all', 'allSettled', 'race', 'any'].includes(name) &&
      first !== undefined &&
      !someNode(first, ts.isCallExpression);
    return !guesses.producesResults.matches(name) || (gathersOld && ts.isArrayLiteralExpression(first));
  }
  if (declaration && ts.isFunctionLike(declaration) && declaration.type?.kind === ts.SyntaxKind.ThisType) {
    // Awaiting a builder sends its query, which produces a new Result.
    return !libraryMember(project, call.expression) && !ts.isAwaitExpression(carrierOf(call));
  }
  if (!declaration || !isOwnCode(project, declaration) || name === 'pipe') return false;
  // A project function that is passed a Result may be its check. A returned Result of another type is a new one.
  const given = call.arguments.filter((argument) => resultAt(project, argument));
  const settled = (node: ts.Expression): ts.Type => awaitedType(project, typeOf(project, node));
  const isDropped = ['dropped', 'voided'].includes(useOf(call).kind);
  return given.some((argument) => isDropped || settled(argument) === settled(call));
}

/** Whether a client is told to throw, or is given a callback for its failure: `throwOnError()`, `{ onError }`. */
export function sendsFailureElsewhere(call: ts.CallExpression): boolean {
  const isOption = (node: ts.Node): boolean =>
    ts.isObjectLiteralElement(node) && guesses.failureOption.matches(nameOf(node.name));
  const options = call.arguments.filter((argument) => ts.isObjectLiteralExpression(argument));
  return (
    stepsOf(call).some(({ expression }) => nameOf(expression) === 'throwOnError') ||
    options.some((object) => findOwn(object, (node): node is ts.Node => isOption(node)).length > 0)
  );
}

/** Whether a callback's Result is nested in an outer Result, and only the outer one's side is ever tested. */
export function isNestedUnseen(project: Project, call: ts.CallExpression, callback: FunctionNode): boolean {
  const mapping = callTaking(callback)?.call;
  const use = mapping && guesses.mapsValue.matches(nameOf(mapping.expression)) ? useOf(mapping) : undefined;
  const variable = use?.kind === 'stored' ? variableNamed(project, use.name) : undefined;
  const references = variable ? referencesTo(project, variable) : [];
  const looksAtSide = ({ parent }: ts.Node): boolean =>
    isMemberAccess(parent) && sideOfFlag(nameOf(parent) ?? '') !== undefined;
  if (!mapping || references.length === 0 || !references.every(looksAtSide)) return false;
  return !!resultAt(project, mapping) && needsAttention(resultAt(project, call));
}
