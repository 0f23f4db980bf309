import ts from 'typescript';
import { targetOfJump } from '../../../compiler/syntax/control.js';
import { findOwn, someNode } from '../../../compiler/syntax/traversal.js';
import { completes } from '../../plan/completion.js';
import { refuse } from '../../refusal.js';
import { braces, closeElses, ifStatement, lines, type Code } from '../../text/code.js';
import { namesDeclaredIn, namesReferencedIn } from '../../text/names.js';
import type { RenderContext } from '../context.js';
import { branchCode, negated } from '../expressions/choices.js';
import { effectStatement } from '../expressions/expressions.js';

type Loop = ts.WhileStatement | ts.DoStatement | ts.ForStatement;

function exitTest(context: RenderContext, condition: ts.Expression): Code {
  const { style } = context;
  return branchCode(context, condition, (node, prelude) =>
    ifStatement(style, negated(context.expression(node, prelude), node), `break${style.semicolon}`),
  );
}

/** Refuses where a part of a loop's head would not mean the same inside its body. */
function checkMove(context: RenderContext, loop: Loop, part: ts.Expression, toEnd: boolean): void {
  const declared = namesDeclaredIn(loop.statement);
  const isSkipped = findOwn(loop.statement, ts.isContinueStatement).some((jump) => targetOfJump(jump) === loop);
  // A closure captures its iteration's variable, which an incrementor inside the body would change.
  const isCaptured = ts.isForStatement(loop) && someNode(loop.statement, ts.isFunctionLike);
  if (
    [...namesReferencedIn(part)].some((name) => declared.has(name)) ||
    (toEnd && (isSkipped || isCaptured || !completes(context.project, loop.statement)))
  ) {
    refuse('call-in-loop-head');
  }
}

/** Whether a call that has to be hoisted is evaluated on every iteration of a loop. */
export function hoistsEachIteration({ hoisting }: RenderContext, node: ts.Node): node is Loop {
  if (ts.isForStatement(node)) return [node.condition, node.incrementor].some((part) => part && hoisting.has(part));
  return (ts.isWhileStatement(node) || ts.isDoStatement(node)) && hoisting.has(node.expression);
}

/** Moves a loop's condition or incrementor into its body. `initializer` is the code of a `for` loop's first part. */
export function writeLoop(context: RenderContext, loop: Loop, initializer: Code): Code {
  const { style, hoisting } = context;
  const condition = ts.isForStatement(loop) ? loop.condition : loop.expression;
  const step = ts.isForStatement(loop) ? loop.incrementor : undefined;
  const movesCondition = condition !== undefined && hoisting.has(condition);
  const movesStep = step !== undefined && hoisting.has(step);
  if (movesCondition) checkMove(context, loop, condition, ts.isDoStatement(loop));
  if (movesStep) checkMove(context, loop, step, true);

  const test = movesCondition && !ts.isDoStatement(loop) ? exitTest(context, condition) : '';
  const body = ts.isBlock(loop.statement)
    ? context.body(loop.statement)
    : closeElses(style, context.statement(loop.statement));
  const end = movesStep
    ? branchCode(context, step, (node, prelude) => effectStatement(context, node, prelude))
    : ts.isDoStatement(loop)
      ? exitTest(context, loop.expression)
      : '';
  const kept = (part: ts.Expression | undefined, isMoved: boolean): Code =>
    part && !isMoved ? ` ${context.render(part)}` : '';
  const head = ts.isForStatement(loop)
    ? `for (${initializer};${kept(condition, movesCondition)};${kept(step, movesStep)})`
    : 'while (true)';
  return `${head} ${braces(style, lines(style, [test, body, end]))}`;
}
