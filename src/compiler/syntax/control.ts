import ts from 'typescript';
import { isWrapper, unwrap } from './nodes.js';
import { isNegation, isShortCircuit } from './operators.js';

export function conditionOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isIfStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node)) return node.expression;
  return ts.isForStatement(node) || ts.isConditionalExpression(node) ? node.condition : undefined;
}

/** Whether a branch depends on the truth of an expression. */
export function isTested(expression: ts.Node): boolean {
  for (let node = expression; ; node = node.parent) {
    const { parent } = node;
    if (isShortCircuit(parent) && parent.left === node) return true;
    if (!isShortCircuit(parent) && !isNegation(parent) && !isWrapper(parent)) return conditionOf(parent) === node;
  }
}

/** The statement that a `break` or a `continue` jumps out of. */
export function targetOfJump(jump: ts.BreakOrContinueStatement): ts.Node | undefined {
  const { label } = jump;
  let target = ts.findAncestor(jump, (node) =>
    label
      ? ts.isLabeledStatement(node) && node.label.text === label.text
      : ts.isIterationStatement(node, false) || (ts.isBreakStatement(jump) && ts.isSwitchStatement(node)),
  );
  while (target && ts.isLabeledStatement(target) && ts.isContinueStatement(jump)) target = target.statement;
  return target;
}

function isRegion(node: ts.Node): boolean {
  return ts.isSourceFile(node) || ts.isFunctionLike(node.parent) || ts.isClassElement(node.parent);
}

/** The function body, class member part or file whose control flow a node belongs to. */
export function regionAround(node: ts.Node): ts.Node {
  return ts.findAncestor(node, isRegion) ?? node;
}

export type TryCatch = ts.TryStatement & { catchClause: ts.CatchClause };

/** The `try`/`catch` statement, if a node is its `try` block. */
export function tryOfBlock(block: ts.Node): TryCatch | undefined {
  const { parent } = block;
  return ts.isTryStatement(parent) && parent.tryBlock === block && parent.catchClause
    ? (parent as TryCatch)
    : undefined;
}

/** The innermost `try` with a `catch` that guards a node in its own function. */
export function tryGuarding(node: ts.Node): TryCatch | undefined {
  const block = ts.findAncestor(node, (inner) => (isRegion(inner) ? 'quit' : tryOfBlock(inner) !== undefined));
  return block && tryOfBlock(block);
}

/** Whether a node runs in a `finally` of its own function. */
export function isInFinally(node: ts.Node): boolean {
  const isFinally = (inner: ts.Node): boolean => ts.isTryStatement(inner.parent) && inner.parent.finallyBlock === inner;
  return !!ts.findAncestor(node, (inner) =>
    ts.isFunctionLike(inner) || ts.isSourceFile(inner) ? 'quit' : isFinally(inner),
  );
}

/** The parent of a node's statement, skipping a block: an `if`, a `case`, a loop, a function. */
export function ownerOfStatement(node: ts.Node): ts.Node | undefined {
  const container = ts.findAncestor(node, ts.isStatement)?.parent;
  return container && ts.isBlock(container) ? container.parent : container;
}

/** For a branch of an `if`: the condition, without a leading `!`, and its value in that branch. */
export function conditionOfBranch(node: ts.Node): { condition: ts.Expression; truth: boolean } | undefined {
  const { parent } = node;
  if (!ts.isIfStatement(parent) || parent.expression === node) return undefined;
  const condition = unwrap(parent.expression);
  const isThen = parent.thenStatement === node;
  return isNegation(condition) ? { condition: condition.operand, truth: !isThen } : { condition, truth: isThen };
}
