import ts from 'typescript';
import { isTested } from '../../../compiler/syntax/control.js';
import { outermost, unwrap } from '../../../compiler/syntax/nodes.js';
import { hasOperator, isNegation, isShortCircuit } from '../../../compiler/syntax/operators.js';
import { membersOf, typeOf } from '../../../compiler/types.js';
import { narrowsLaterCode } from '../../proof/catches/moved-types.js';
import { isPlainReference } from '../../proof/stability.js';
import { refuse } from '../../refusal.js';
import { braces, lines, tight, type Code } from '../../text/code.js';
import { typeText } from '../../text/type-text.js';
import type { Prelude, RenderContext } from '../context.js';
import { spill } from './operands.js';
import { isCheckedCall } from './rethrows.js';

/** Turns an expression into the statement that uses its value. */
type Consumer = (node: ts.Expression, prelude: Prelude) => Code;

/** Whether a call that has to be hoisted runs only on some paths through an expression. */
export function isHoistingChoice(
  { hoisting }: RenderContext,
  node: ts.Node,
): node is ts.ConditionalExpression | ts.BinaryExpression {
  if (ts.isConditionalExpression(node)) return hoisting.has(node.whenTrue) || hoisting.has(node.whenFalse);
  return isShortCircuit(node) && hoisting.has(node.right);
}

export function negated(code: Code, node: ts.Expression): Code {
  return isNegation(node) && code.startsWith('!') && !isNegation(node.operand)
    ? code.slice(1)
    : `!${tight(code, node)}`;
}

/** The statements that evaluate one branch and use its value. */
export function branchCode(context: RenderContext, node: ts.Expression, consume: Consumer): Code {
  const prelude: Prelude = { statements: [], isDirect: false };
  const last = consume(node, prelude);
  return lines(context.style, [...prelude.statements, last]);
}

function isBoolean({ project }: RenderContext, node: ts.Expression): boolean {
  return membersOf(project, typeOf(project, node)).every(({ flags }) => flags & ts.TypeFlags.BooleanLike);
}

/** The test under which a short circuit's right side runs, and its value when it does not. */
export function shortCircuitTest(
  context: RenderContext,
  node: ts.BinaryExpression,
  prelude: Prelude,
  needsValue: boolean,
): { test: Code; otherwise: Code } {
  const isAnd = hasOperator(node, ts.SyntaxKind.AmpersandAmpersandToken);
  const isOr = hasOperator(node, ts.SyntaxKind.BarBarToken);
  let left = context.expression(node.left, prelude);
  const isKnown = (isAnd || isOr) && (!needsValue || isBoolean(context, node.left));
  let source: ts.Expression = node.left;
  if (
    needsValue &&
    !isKnown &&
    !isPlainReference(context.project, node.left) &&
    !isCheckedCall(context, unwrap(node.left))
  ) {
    left = spill(context, left, node.left, prelude);
    source = ts.factory.createIdentifier(left);
  }
  const test = isAnd ? left : isOr ? negated(left, source) : `${tight(left, source)} == null`;
  return { test, otherwise: isKnown ? String(isOr) : left };
}

/** A conditional expression as an `if` statement, with `consume` applied to the value of each branch. */
export function choiceStatement(
  context: RenderContext,
  node: ts.ConditionalExpression,
  prelude: Prelude,
  consume: Consumer,
): Code {
  const { style } = context;
  const test = context.expression(node.condition, prelude);
  const whenTrue = branchCode(context, node.whenTrue, consume);
  const whenFalse = branchCode(context, node.whenFalse, consume);
  return `if (${test}) ${braces(style, whenTrue)}${whenFalse === '' ? '' : ` else ${braces(style, whenFalse)}`}`;
}

/** Evaluates a conditional or short-circuit expression into a new variable, and returns its name. */
export function choiceIntoVariable(
  context: RenderContext,
  node: ts.ConditionalExpression | ts.BinaryExpression,
  prelude: Prelude,
  name: string,
  type: ts.Type,
): string {
  const { project, style } = context;
  if (narrowsLaterCode(project, node)) refuse('call-in-narrowing');
  const onlyTruthMatters =
    isShortCircuit(node) &&
    isTested(node) &&
    !isShortCircuit(outermost(node).parent) &&
    !hasOperator(node, ts.SyntaxKind.QuestionQuestionToken);
  const annotation = style.isJavaScript
    ? ''
    : `: ${onlyTruthMatters ? 'boolean' : typeText(context.writer, [type], context.root, node)}`;
  const assign: Consumer = (value, inner) => {
    const code = context.expression(value, inner);
    return `${name} = ${onlyTruthMatters && !isBoolean(context, value) ? `Boolean(${code})` : code}${style.semicolon}`;
  };
  let statement: Code;
  if (ts.isConditionalExpression(node)) {
    statement = choiceStatement(context, node, prelude, assign);
  } else {
    const mayBeEmpty = membersOf(project, typeOf(project, node.left)).some(
      ({ flags }) => flags & (ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.BigInt),
    );
    // `text && x` has the type `'' | X`, and a falsy `text` is still a `string`.
    if (
      mayBeEmpty &&
      !onlyTruthMatters &&
      hasOperator(node, ts.SyntaxKind.AmpersandAmpersandToken) &&
      !project.checker.isTypeAssignableTo(typeOf(project, node.left), type)
    ) {
      refuse('call-after-falsy-value');
    }
    const { test, otherwise } = shortCircuitTest(context, node, prelude, !onlyTruthMatters);
    statement = `if (${test}) ${braces(style, branchCode(context, node.right, assign))} else ${braces(style, `${name} = ${otherwise}${style.semicolon}`)}`;
  }
  prelude.statements.push(`let ${name}${annotation}${style.semicolon}`, statement);
  return name;
}
