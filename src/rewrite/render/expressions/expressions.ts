import ts from 'typescript';
import { isWritten } from '../../../compiler/references.js';
import { isAssignment, isMemberAccess, unwrap } from '../../../compiler/syntax/nodes.js';
import { hasOperator } from '../../../compiler/syntax/operators.js';
import { isThenable, typeArgumentsOf, typeOf } from '../../../compiler/types.js';
import { endsInRethrow } from '../../plan/catches.js';
import type { FailurePoint } from '../../plan/points.js';
import { isPlainReference, isStable } from '../../proof/stability.js';
import { blaming, refuse } from '../../refusal.js';
import { braces, ifStatement, isOperand, lines, replacing, splice, tight, type Code } from '../../text/code.js';
import { resultNamesFor } from '../../text/result-names.js';
import type { Prelude, RenderContext } from '../context.js';
import { guard, handleFailure } from '../statements/pending-failures.js';
import { branchCode, choiceIntoVariable, choiceStatement, isHoistingChoice, shortCircuitTest } from './choices.js';
import { spill, writeOperands } from './operands.js';
import { canRethrow, isCheckedCall, isOnlyRethrown, valueOrThrow } from './rethrows.js';

/** A converted call's own code, with the calls in its arguments moved into the prelude. */
export function writeCall(context: RenderContext, point: FailurePoint, prelude: Prelude): Code {
  return withAnchor(point, writeOperands(context, point.node, prelude));
}

/** A call's code with its `await`, where it has one. */
export function withAnchor({ anchor, node, gainsAwait }: FailurePoint, call: Code): Code {
  if (gainsAwait) return `await ${call}`;
  return anchor === node ? call : splice(anchor, [replacing(node, call)]);
}

/** Whether a call's value is used at once, so that nothing runs between its check and an `orThrow` in its place. */
function isUsedAtOnce({ anchor: { parent } }: FailurePoint): boolean {
  const isOnly =
    ts.isVariableDeclaration(parent) &&
    ts.isVariableDeclarationList(parent.parent) &&
    parent.parent.declarations.length === 1;
  return isOnly || ts.isReturnStatement(parent) || ts.isExpressionStatement(parent);
}

/** Hoists a call and its check into the prelude, and returns the code that reads its value. */
export function hoist(context: RenderContext, point: FailurePoint, prelude: Prelude, variable?: string): Code {
  const { project, style } = context;
  const { anchor, node, callee } = point;
  if (!callee || !ts.isCallExpression(node)) refuse('no-plain-rewrite');
  const promised = callee.givesPromise ? typeArgumentsOf(project, typeOf(project, node))[0] : undefined;
  if (promised && isThenable(project, promised)) refuse('call-passes-promise', node);

  const call = writeCall(context, point, prelude);
  const name = variable ?? context.names.fresh(...resultNamesFor(project, point));
  const { catches = [], stop, ending } = context.graph.propagations.get(point) ?? {};
  const isRethrownBelow = stop !== undefined && !ending && canRethrow(context, point);
  if (isRethrownBelow && !(isUsedAtOnce(point) && endsInRethrow(context.graph, point)))
    refuse('no-plain-branch', catches[0]?.statement);
  const idiom = context.idiom(callee.idiom);
  const handling = handleFailure(context, anchor, {
    error: idiom.error(name),
    classes: [...point.classes],
    point,
    mayOpenElse: prelude.isDirect,
    isRethrownBelow,
    result: catches.length === 0 ? name : undefined,
  });
  if (callee.idiom.templates.untypedError && catches.length > 0) {
    const tests = [...point.classes].map(
      ({ symbol }) =>
        `${idiom.error(name)} instanceof ${context.writer.nameOfSymbol(symbol, { within: context.root, isType: false })}`,
    );
    // The failure is `unknown` in this library, and the catch's branch was written for its class.
    const narrowing = ifStatement(
      style,
      `!(${[...new Set(tests)].join(' || ')})`,
      `throw ${idiom.error(name)}${style.semicolon}`,
    );
    handling.code = lines(style, [narrowing, handling.code]);
  }
  prelude.statements.push(`const ${name} = ${call}${style.semicolon}`, guard(context, idiom, name, handling));
  if (!isRethrownBelow) return idiom.value(name);
  if (ts.isExpressionStatement(anchor.parent))
    prelude.statements.push(valueOrThrow(context, point, name) + style.semicolon);
  return valueOrThrow(context, point, name);
}

function compoundAssignment(context: RenderContext, node: ts.BinaryExpression, prelude: Prelude): Code {
  const { project } = context;
  const operator = node.operatorToken.getText().slice(0, -1);
  if (/^(&&|\|\||\?\?)$/.test(operator)) refuse('call-in-logical-assignment');
  if (isStable(project, node.left, [node.right])) return writeOperands(context, node, prelude);
  const target = unwrap(node.left);
  if (
    isMemberAccess(target) &&
    !(isPlainReference(project, target) && isStable(project, target.expression, [node.right]))
  ) {
    refuse('call-changes-target');
  }
  const left = context.render(node.left);
  const before = spill(context, left, node.left, prelude);
  return `${left} = ${before} ${operator} ${tight(context.expression(node.right, prelude), node.right)}`;
}

/** The statement that evaluates an expression for its effects, or nothing if it has none left. */
export function effectStatement(context: RenderContext, expression: ts.Expression, prelude: Prelude): Code {
  const { style } = context;
  let node = expression;
  while (ts.isParenthesizedExpression(node) || (ts.isVoidExpression(node) && context.hoisting.has(node)))
    node = node.expression;
  const consume = (inner: ts.Expression, own: Prelude): Code => effectStatement(context, inner, own);
  if (isHoistingChoice(context, node)) {
    if (ts.isConditionalExpression(node)) return choiceStatement(context, node, prelude, consume);
    return `if (${shortCircuitTest(context, node, prelude, false).test}) ${braces(style, branchCode(context, node.right, consume))}`;
  }
  const logical =
    ts.isBinaryExpression(node) && context.hoisting.has(node.right)
      ? /^(&&|\|\||\?\?)=$/.exec(node.operatorToken.getText())?.[1]
      : undefined;
  if (logical && ts.isBinaryExpression(node) && isPlainReference(context.project, node.left)) {
    const left = context.render(node.left);
    if (isMemberAccess(node.left) && !isStable(context.project, node.left.expression, [node.right]))
      refuse('call-in-logical-assignment');
    const assign = branchCode(
      context,
      node.right,
      (value, own) => `${left} = ${context.expression(value, own)}${style.semicolon}`,
    );
    return `if (${logical === '&&' ? left : logical === '||' ? `!${left}` : `${left} == null`}) ${braces(style, assign)}`;
  }
  const code = context.expression(node, prelude);
  const isSpent = isCheckedCall(context, node) || (ts.isToken(node) && !ts.isIdentifier(node)) || code === 'undefined';
  return isSpent ? '' : `${/^(\{|function\b|class\b)/.test(code) ? `(${code})` : code}${style.semicolon}`;
}

/** Whether an optional chain can short-circuit past a call that has to be hoisted. */
function isSkippable({ hoisting }: RenderContext, node: ts.Node): boolean {
  if (!ts.isOptionalChain(node) || ts.isNonNullExpression(node)) return false;
  const rest = ts.isCallExpression(node)
    ? node.arguments
    : ts.isElementAccessExpression(node)
      ? [node.argumentExpression]
      : [];
  return rest.some((part) => hoisting.has(part));
}

export function writeExpression(context: RenderContext, node: ts.Expression, prelude: Prelude): Code {
  if (!context.hoisting.has(node)) return context.render(node);
  const point = context.graph.pointAt.get(node);
  if (point?.form === 'hoisted' && isOnlyRethrown(context, point))
    return valueOrThrow(context, point, writeCall(context, point, prelude));
  if (point?.form === 'hoisted') return blaming(point.node, () => hoist(context, point, prelude));
  if (point) refuse('call-in-unawaited-call');
  if (isHoistingChoice(context, node))
    return choiceIntoVariable(context, node, prelude, context.names.fresh('value'), typeOf(context.project, node));
  if (ts.isParenthesizedExpression(node)) {
    const inner = context.expression(node.expression, prelude);
    const code = splice(node, [replacing(node.expression, inner)]);
    return isOperand(inner) && !/\/[/*]/.test(code) && !ts.isNewExpression(node.parent) ? inner : code;
  }
  if (ts.isBinaryExpression(node) && hasOperator(node, ts.SyntaxKind.CommaToken)) {
    const first = effectStatement(context, node.left, prelude);
    prelude.statements.push(first);
    return context.expression(node.right, prelude);
  }
  const isInPattern =
    ts.isBinaryExpression(node) &&
    isWritten(node.left) &&
    context.hoisting.has(node.left) &&
    !isMemberAccess(node.left);
  if (isInPattern || isSkippable(context, node) || ts.isClassLike(node) || ts.isTaggedTemplateExpression(node)) {
    refuse('call-in-indivisible-expression');
  }
  const isCompound =
    ts.isBinaryExpression(node) && isWritten(node.left) && !isAssignment(node) && context.hoisting.has(node.right);
  return isCompound ? compoundAssignment(context, node, prelude) : writeOperands(context, node, prelude);
}
