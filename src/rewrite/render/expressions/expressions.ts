import ts from 'typescript';
import { isWritten } from '../../../compiler/references.js';
import { isAssignment, isMemberAccess, outermost, unwrap } from '../../../compiler/syntax/nodes.js';
import { hasOperator } from '../../../compiler/syntax/operators.js';
import { isThenable, typeArgumentsOf, typeOf } from '../../../compiler/types.js';
import type { Point } from '../../plan/points.js';
import { isPlainReference, isStable } from '../../proof/stability.js';
import { blaming, refuse } from '../../refusal.js';
import { braces, ifStatement, isOperand, lines, replacing, splice, tight, type Code } from '../../text/code.js';
import { resultNamesFor } from '../../text/names.js';
import type { Prelude, Scene } from '../context.js';
import { guard, handleFailure } from '../statements/failing.js';
import { branchCode, choiceIntoVariable, choiceStatement, isHoistingChoice, shortCircuitTest } from './choices.js';
import { spill, writeOperands } from './operands.js';

/** A converted call's own code, with the calls in its arguments moved into the prelude. */
export function writeCall(scene: Scene, { anchor, node }: Point, prelude: Prelude): Code {
  const call = writeOperands(scene, node, prelude);
  return anchor === node ? call : splice(anchor, [replacing(node, call)]);
}

/** Moves a call into the prelude, followed by its check, and gives the code that reads its value. */
function hoist(scene: Scene, point: Point, prelude: Prelude): Code {
  const { project, style } = scene;
  const { anchor, node, callee } = point;
  if (!callee || !ts.isCallExpression(node)) refuse('a throw is no expression');
  const promised = callee.givesPromise ? typeArgumentsOf(project, typeOf(project, node))[0] : undefined;
  if (promised && isThenable(project, promised)) refuse('the call is given a promise to pass through', node);

  const call = writeCall(scene, point, prelude);
  const name = scene.names.fresh(...resultNamesFor(node, outermost(anchor).parent));
  const idiom = scene.idiom(callee.idiom);
  const handling = handleFailure(scene, anchor, {
    error: idiom.error(name),
    classes: [...point.classes],
    point,
    mayOpenElse: prelude.isDirect,
  });
  if (callee.idiom.templates.untypedError && scene.graph.routes.get(point)?.catches.length) {
    const tests = [...point.classes].map(
      ({ symbol }) =>
        `${idiom.error(name)} instanceof ${scene.writer.nameOfSymbol(symbol, { within: scene.root, isType: false })}`,
    );
    // The failure is `unknown` in this library, and the catch's branch was written for its class.
    const narrowing = ifStatement(
      style,
      `!(${[...new Set(tests)].join(' || ')})`,
      `throw ${idiom.error(name)}${style.semicolon}`,
    );
    handling.code = lines(style, [narrowing, handling.code]);
  }
  prelude.statements.push(`const ${name} = ${call}${style.semicolon}`, guard(scene, idiom.isErr(name), handling));
  return idiom.value(name);
}

function compoundAssignment(scene: Scene, node: ts.BinaryExpression, prelude: Prelude): Code {
  const { project } = scene;
  const operator = node.operatorToken.getText().slice(0, -1);
  if (/^(&&|\|\||\?\?)$/.test(operator)) refuse('the call is in a logical assignment');
  if (isStable(project, node.left, [node.right])) return writeOperands(scene, node, prelude);
  const target = unwrap(node.left);
  if (
    isMemberAccess(target) &&
    !(isPlainReference(project, target) && isStable(project, target.expression, [node.right]))
  ) {
    refuse('the call is in an assignment to a target that it could change');
  }
  const left = scene.render(node.left);
  const before = spill(scene, left, node.left, prelude);
  return `${left} = ${before} ${operator} ${tight(scene.expression(node.right, prelude), node.right)}`;
}

/** The statement that evaluates an expression for its effects, or nothing if it has none left. */
export function effectStatement(scene: Scene, expression: ts.Expression, prelude: Prelude): Code {
  const { style } = scene;
  let node = expression;
  while (ts.isParenthesizedExpression(node) || (ts.isVoidExpression(node) && scene.hoisting.has(node)))
    node = node.expression;
  const consume = (inner: ts.Expression, own: Prelude): Code => effectStatement(scene, inner, own);
  if (isHoistingChoice(scene, node)) {
    if (ts.isConditionalExpression(node)) return choiceStatement(scene, node, prelude, consume);
    return `if (${shortCircuitTest(scene, node, prelude, false).test}) ${braces(style, branchCode(scene, node.right, consume))}`;
  }
  const logical =
    ts.isBinaryExpression(node) && scene.hoisting.has(node.right)
      ? /^(&&|\|\||\?\?)=$/.exec(node.operatorToken.getText())?.[1]
      : undefined;
  if (logical && ts.isBinaryExpression(node) && isPlainReference(scene.project, node.left)) {
    const left = scene.render(node.left);
    if (isMemberAccess(node.left) && !isStable(scene.project, node.left.expression, [node.right]))
      refuse('the call is in a logical assignment');
    const assign = branchCode(
      scene,
      node.right,
      (value, own) => `${left} = ${scene.expression(value, own)}${style.semicolon}`,
    );
    return `if (${logical === '&&' ? left : logical === '||' ? `!${left}` : `${left} == null`}) ${braces(style, assign)}`;
  }
  const code = scene.expression(node, prelude);
  const isSpent =
    scene.graph.pointAt.get(node)?.form === 'hoisted' ||
    (ts.isToken(node) && !ts.isIdentifier(node)) ||
    code === 'undefined';
  return isSpent ? '' : `${/^(\{|function\b|class\b)/.test(code) ? `(${code})` : code}${style.semicolon}`;
}

/** Whether a hoisted call is evaluated only if the start of an optional chain is there. */
function isSkippable({ hoisting }: Scene, node: ts.Node): boolean {
  if (!ts.isOptionalChain(node) || ts.isNonNullExpression(node)) return false;
  const rest = ts.isCallExpression(node)
    ? node.arguments
    : ts.isElementAccessExpression(node)
      ? [node.argumentExpression]
      : [];
  return rest.some((part) => hoisting.has(part));
}

export function writeExpression(scene: Scene, node: ts.Expression, prelude: Prelude): Code {
  if (!scene.hoisting.has(node)) return scene.render(node);
  const point = scene.graph.pointAt.get(node);
  if (point?.form === 'hoisted') return blaming(point.node, () => hoist(scene, point, prelude));
  if (point) refuse('one converted call is an argument of another, whose promise is not awaited');
  if (isHoistingChoice(scene, node))
    return choiceIntoVariable(scene, node, prelude, scene.names.fresh('value'), typeOf(scene.project, node));
  if (ts.isParenthesizedExpression(node)) {
    const inner = scene.expression(node.expression, prelude);
    const code = splice(node, [replacing(node.expression, inner)]);
    return isOperand(inner) && !/\/[/*]/.test(code) && !ts.isNewExpression(node.parent) ? inner : code;
  }
  if (ts.isBinaryExpression(node) && hasOperator(node, ts.SyntaxKind.CommaToken)) {
    const first = effectStatement(scene, node.left, prelude);
    prelude.statements.push(first);
    return scene.expression(node.right, prelude);
  }
  const isInPattern =
    ts.isBinaryExpression(node) && isWritten(node.left) && scene.hoisting.has(node.left) && !isMemberAccess(node.left);
  if (isInPattern || isSkippable(scene, node) || ts.isClassLike(node) || ts.isTaggedTemplateExpression(node)) {
    refuse('the call is in an expression that cannot be split into statements');
  }
  const isCompound =
    ts.isBinaryExpression(node) && isWritten(node.left) && !isAssignment(node) && scene.hoisting.has(node.right);
  return isCompound ? compoundAssignment(scene, node, prelude) : writeOperands(scene, node, prelude);
}
