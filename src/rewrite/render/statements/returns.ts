import ts from 'typescript';
import { isNewPromise } from '../../../compiler/callbacks.js';
import { isGlobal } from '../../../compiler/symbols.js';
import { isAsync, isInvocation, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { hasOperator } from '../../../compiler/syntax/operators.js';
import { contains } from '../../../compiler/syntax/traversal.js';
import { isNever, isPlatformType, isThenable, typeOf } from '../../../compiler/types.js';
import { runsOnExit } from '../../plan/catches.js';
import type { Unit } from '../../plan/units.js';
import { mayBePromise } from '../../proof/value-kinds.js';
import { blaming } from '../../refusal.js';
import { ifStatement, replacing, splice, tight, type Code } from '../../text/code.js';
import type { Prelude, Scene } from '../context.js';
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
export function emptySuccess(scene: Scene, unit: Unit): Code {
  return scene.idiom(unit.idiom).ok('undefined');
}

/** A call whose Result can be returned as it is. */
function tailCall(scene: Scene, unit: Unit, fn: FunctionNode, node: ts.Expression, prelude: Prelude): Code | undefined {
  const point = scene.graph.pointAt.get(node);
  const route = point && scene.graph.routes.get(point);
  if (
    !point?.callee ||
    route?.receiver?.unit !== unit ||
    route.catches.length > 0 ||
    point.callee.idiom.id !== unit.idiom.id
  )
    return undefined;
  if (point.form === 'hoisted' && unit.givesPromise && !isAsync(fn)) return undefined;
  // A value that is itself a promise has to be awaited before it is wrapped.
  if (point.form === 'hoisted' && isAsync(fn) && !point.callee.givesPromise && mayBePromise(scene.project, node))
    return undefined;
  const call = blaming(point.node, () => writeCall(scene, point, prelude));
  return point.form === 'returned' && !isAsync(fn) ? promiseOf(scene, point, call) : call;
}

function successOfPromise(scene: Scene, unit: Unit, fn: FunctionNode, node: ts.Expression, prelude: Prelude): Code {
  const { project } = scene;
  const idiom = scene.idiom(unit.idiom);
  const own = usesLibraryPromise(scene.graph, unit) ? unit.idiom.templates.async : undefined;
  if (
    isNewPromise(project, node) &&
    [...scene.graph.routes.keys()].some(
      (point) => point.form === 'executor' && point.fn === fn && contains(node, point.node),
    )
  ) {
    return resolvingWithSuccess(scene, node, (value) => idiom.ok(value));
  }
  const [value] =
    ts.isCallExpression(node) && isGlobal(project, node.expression, 'Promise.resolve')
      ? [...node.arguments, 'undefined' as const]
      : [];
  if (value === 'undefined' || (value && !mayBePromise(project, value))) {
    const code = value === 'undefined' ? value : scene.expression(value, prelude);
    return own ? idiom.fill(own.ok, { $: code }) : isAsync(fn) ? idiom.ok(code) : `Promise.resolve(${idiom.ok(code)})`;
  }
  const code = scene.expression(node, prelude);
  if (own) return idiom.fill(own.fromPromise, { $: code });
  // Inside a `try`, waiting would bring the rejection to the catch, and put off the `finally`.
  const isGuarded =
    ts.findAncestor(node, (inner) =>
      inner === fn ? 'quit' : ts.isTryStatement(inner) || runsOnExit(project, inner, inner),
    ) !== undefined;
  if (isAsync(fn) && !isGuarded) return idiom.ok(`await ${tight(code, node)}`);
  const promise = isPlatformType(project, typeOf(project, node), 'Promise')
    ? tight(code, node)
    : `Promise.resolve(${code})`;
  return `${promise}.then((value) => ${asArrowBody(idiom.ok('value'))})`;
}

/** What a converted function returns where it returned an expression. */
function successOf(scene: Scene, unit: Unit, fn: FunctionNode, expression: ts.Expression, prelude: Prelude): Code {
  const { project, graph } = scene;
  const node = skipParentheses(expression);
  const tail = tailCall(scene, unit, fn, node, prelude);
  if (tail !== undefined) return tail;
  if (graph.pointAt.get(node)?.form === 'reject') return scene.render(node);
  const hoistsInBranch: boolean = [node].some((choice) => isHoistingChoice(scene, choice));
  if (
    ts.isConditionalExpression(node) &&
    unit.givesPromise &&
    !hoistsInBranch &&
    isThenable(project, typeOf(project, node))
  ) {
    const condition = replacing(node.condition, scene.expression(node.condition, prelude));
    const inner: Prelude = { statements: [], isDirect: false };
    return splice(node, [
      condition,
      ...[node.whenTrue, node.whenFalse].map((branch) => replacing(branch, successOf(scene, unit, fn, branch, inner))),
    ]);
  }
  const type = typeOf(project, node);
  if (isNever(type) && isInvocation(node) && !scene.hoisting.has(node)) return scene.render(node);
  if (unit.givesPromise && (!isAsync(fn) || mayBePromise(project, node)))
    return successOfPromise(scene, unit, fn, node, prelude);
  const code = scene.expression(node, prelude);
  return scene
    .idiom(unit.idiom)
    .ok(hasOperator(node, ts.SyntaxKind.CommaToken) && !scene.hoisting.has(node) ? `(${code})` : code);
}

/** The value that a function now returns in place of an expression. */
function returnedValue(scene: Scene, fn: FunctionNode, expression: ts.Expression, prelude: Prelude): Code {
  const unit = scene.graph.units.get(fn);
  return unit ? successOf(scene, unit, fn, expression, prelude) : scene.expression(expression, prelude);
}

/** The statements that return an expression. A conditional with a call in a branch becomes an early return. */
export function returning(
  scene: Scene,
  fn: FunctionNode,
  expression: ts.Expression,
  prelude: Prelude,
  write: (value: Code) => Code,
): Code {
  const { style } = scene;
  const node = skipParentheses(expression);
  if (!ts.isConditionalExpression(node) || !isHoistingChoice(scene, node))
    return write(returnedValue(scene, fn, expression, prelude));
  const plain = (value: Code): Code => `return ${value}${style.semicolon}`;
  const consume = (branch: ts.Expression, inner: Prelude): Code => returning(scene, fn, branch, inner, plain);
  const test = scene.expression(node.condition, prelude);
  prelude.statements.push(ifStatement(style, test, branchCode(scene, node.whenTrue, consume)));
  return consume(node.whenFalse, prelude);
}
