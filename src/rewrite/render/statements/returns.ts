import ts from 'typescript';
import { isNewPromise } from '../../../compiler/callbacks.js';
import { constantValue, isGlobal } from '../../../compiler/symbols.js';
import { isInvocation } from '../../../compiler/syntax/calls.js';
import { returnedExpressions } from '../../../compiler/syntax/functions.js';
import { isAsync, isFunctionNode, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { hasOperator } from '../../../compiler/syntax/operators.js';
import { contains } from '../../../compiler/syntax/traversal.js';
import { isNever, isPlatformType, isThenable, typeOf } from '../../../compiler/types.js';
import { mayBePromise } from '../../../flow/effects/value-kinds.js';
import { isGuardedIn } from '../../plan/clean-ups.js';
import type { FailurePoint } from '../../plan/points.js';
import type { Unit } from '../../plan/steps/units.js';
import { blaming } from '../../refusal.js';
import { ifStatement, replacing, splice, tight, type Code } from '../../text/code.js';
import type { Prelude, RenderContext } from '../context.js';
import { branchCode, isHoistingChoice } from '../expressions/choices.js';
import { writeCall } from '../expressions/expressions.js';
import { usesLibraryPromise } from '../expressions/promise-style.js';
import { promiseOf, resolvingWithSuccess } from '../expressions/promises.js';

export function asArrowBody(code: Code): Code {
  return code.startsWith('{') ? `(${code})` : code;
}

function skipParentheses(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) && !/\/[/*]/.test(node.getText()) ? skipParentheses(node.expression) : node;
}

/** What a converted function returns where it returned nothing. */
export function emptySuccess(context: RenderContext, unit: Unit): Code {
  return context.idiom(unit.idiom).ok('undefined');
}

/** The last call of a converted function, if neither returns a value, so that the call's Result can be returned. */
export function closingCallOf(context: RenderContext, fn: FunctionNode | undefined): FailurePoint | undefined {
  const unit = fn && context.graph.units.get(fn);
  const last = unit && ts.isBlock(fn.body) ? fn.body.statements.at(-1) : undefined;
  const point = last && ts.isExpressionStatement(last) ? context.graph.pointAt.get(last.expression) : undefined;
  const givesNothing = (signature: ts.Node): boolean =>
    isFunctionNode(signature) && returnedExpressions(signature).length === 0;
  const fits =
    fn && unit && point?.form === 'hoisted' && givesNothing(fn) && point.callee?.signatures.every(givesNothing);
  return fits && isTailCall(context, unit, fn, point) ? point : undefined;
}

/** Whether a value may be a promise. The callees of a rewritten call are known, so their returns are examined. */
function mayGivePromise({ project, graph }: RenderContext, node: ts.Expression): boolean {
  if (!mayBePromise(project, node) || ts.isAwaitExpression(constantValue(project, node))) return false;
  const callee = graph.pointAt.get(node)?.callee;
  if (!callee || callee.givesPromise || !['convert', 'move'].includes(callee.step)) return true;
  const functions: readonly ts.Node[] = callee.signatures;
  return functions
    .filter(isFunctionNode)
    .some((fn) => returnedExpressions(fn).some((value) => mayBePromise(project, value)));
}

/** Whether a call's Result can be returned as it is. */
function isTailCall(context: RenderContext, unit: Unit, fn: FunctionNode, point: FailurePoint): boolean {
  const propagation = context.graph.propagations.get(point);
  if (
    propagation?.receiver?.unit !== unit ||
    propagation.catches.length > 0 ||
    point.callee?.idiom.id !== unit.idiom.id
  )
    return false;
  if (point.form !== 'hoisted') return true;
  // A value that is itself a promise has to be awaited before it is wrapped.
  return isAsync(fn)
    ? point.callee.givesPromise || !mayGivePromise(context, point.anchor as ts.Expression)
    : !unit.givesPromise;
}

function tailCall(
  context: RenderContext,
  unit: Unit,
  fn: FunctionNode,
  node: ts.Expression,
  prelude: Prelude,
): Code | undefined {
  const point = context.graph.pointAt.get(node);
  if (!point || !isTailCall(context, unit, fn, point)) return undefined;
  const call = blaming(point.node, () => writeCall(context, point, prelude));
  return point.form === 'returned' && !isAsync(fn) ? promiseOf(context, point, call) : call;
}

function successOfPromise(
  context: RenderContext,
  unit: Unit,
  fn: FunctionNode,
  node: ts.Expression,
  prelude: Prelude,
): Code {
  const { project } = context;
  const idiom = context.idiom(unit.idiom);
  const own = usesLibraryPromise(context.graph, unit) ? unit.idiom.templates.async : undefined;
  if (
    isNewPromise(project, node) &&
    [...context.graph.propagations.keys()].some(
      (point) => point.form === 'executor' && point.fn === fn && contains(node, point.node),
    )
  ) {
    return resolvingWithSuccess(context, node, (value) => idiom.ok(value));
  }
  const [value] =
    ts.isCallExpression(node) && isGlobal(project, node.expression, 'Promise.resolve')
      ? [...node.arguments, 'undefined' as const]
      : [];
  if (value === 'undefined' || (value && !mayBePromise(project, value))) {
    const code = value === 'undefined' ? value : context.expression(value, prelude);
    return own ? idiom.fill(own.ok, { $: code }) : isAsync(fn) ? idiom.ok(code) : `Promise.resolve(${idiom.ok(code)})`;
  }
  const code = context.expression(node, prelude);
  if (own) return idiom.fill(own.fromPromise, { $: code });
  if (isAsync(fn) && !isGuardedIn(project, fn, node)) return idiom.ok(`await ${tight(code, node)}`);
  const promise = isPlatformType(project, typeOf(project, node), 'Promise')
    ? tight(code, node)
    : `Promise.resolve(${code})`;
  return `${promise}.then((value) => ${asArrowBody(idiom.ok('value'))})`;
}

/** What a converted function returns where it returned an expression. */
function successOf(
  context: RenderContext,
  unit: Unit,
  fn: FunctionNode,
  expression: ts.Expression,
  prelude: Prelude,
): Code {
  const { project, graph } = context;
  const node = skipParentheses(expression);
  const tail = tailCall(context, unit, fn, node, prelude);
  if (tail !== undefined) return tail;
  if (graph.pointAt.get(node)?.form === 'reject') return context.render(node);
  const hoistsInBranch: boolean = [node].some((choice) => isHoistingChoice(context, choice));
  if (
    ts.isConditionalExpression(node) &&
    unit.givesPromise &&
    !hoistsInBranch &&
    isThenable(project, typeOf(project, node))
  ) {
    const condition = replacing(node.condition, context.expression(node.condition, prelude));
    const inner: Prelude = { statements: [], isDirect: false };
    return splice(node, [
      condition,
      ...[node.whenTrue, node.whenFalse].map((branch) =>
        replacing(branch, successOf(context, unit, fn, branch, inner)),
      ),
    ]);
  }
  const type = typeOf(project, node);
  if (isNever(type) && isInvocation(node) && !context.hoisting.has(node)) return context.render(node);
  if (unit.givesPromise && (!isAsync(fn) || mayGivePromise(context, node)))
    return successOfPromise(context, unit, fn, node, prelude);
  const code = context.expression(node, prelude);
  return context
    .idiom(unit.idiom)
    .ok(hasOperator(node, ts.SyntaxKind.CommaToken) && !context.hoisting.has(node) ? `(${code})` : code);
}

/** The value that a function now returns in place of an expression. */
function returnedValue(context: RenderContext, fn: FunctionNode, expression: ts.Expression, prelude: Prelude): Code {
  const unit = context.graph.units.get(fn);
  return unit ? successOf(context, unit, fn, expression, prelude) : context.expression(expression, prelude);
}

/** The statements that return an expression. A conditional with a call in a branch becomes an early return. */
export function returning(
  context: RenderContext,
  fn: FunctionNode,
  expression: ts.Expression,
  prelude: Prelude,
  write: (value: Code) => Code,
): Code {
  const { style } = context;
  const node = skipParentheses(expression);
  if (!ts.isConditionalExpression(node) || !isHoistingChoice(context, node))
    return write(returnedValue(context, fn, expression, prelude));
  const plain = (value: Code): Code => `return ${value}${style.semicolon}`;
  const consume = (branch: ts.Expression, inner: Prelude): Code => returning(context, fn, branch, inner, plain);
  const test = context.expression(node.condition, prelude);
  prelude.statements.push(ifStatement(style, test, branchCode(context, node.whenTrue, consume)));
  return consume(node.whenFalse, prelude);
}
