import ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { targetOfJump, tryOfBlock } from '../../compiler/syntax/control.js';
import type { Exit } from './visitor.js';

/**
 * The walker's next action at a node: `enter` it; `leave` it, once its children are done; `finish` it, once the visitor
 * has seen it; or continue in its parent, unconditionally (`resume`) or with the value of a condition.
 */
export type Move = 'enter' | 'leave' | 'finish' | 'resume' | 'true' | 'false';

export function jumpKind(node: ts.Node): Exit['kind'] | undefined {
  if (ts.isReturnStatement(node)) return 'return';
  if (ts.isThrowStatement(node)) return 'throw';
  return ts.isBreakStatement(node) ? 'break' : ts.isContinueStatement(node) ? 'continue' : undefined;
}

/** The active `finally` blocks, each with its pending jump. Equal stacks are the same object. */
export class FinallyStack {
  private readonly inner = new Map<ts.Node | undefined, FinallyStack>();

  constructor(
    readonly waitingJump?: Exit,
    private readonly outer?: FinallyStack,
  ) {}

  push(jump: Exit | undefined): FinallyStack {
    return getOrCreate(this.inner, jump?.node, () => new FinallyStack(jump, this));
  }

  /** A walk that starts inside a `finally` leaves it with nothing to pop. */
  pop(): FinallyStack {
    return this.outer ?? this;
  }
}

/** Where a jump resumes: at a loop, a label, a `catch` or a `finally`. Undefined if it leaves the region. */
export function resumePointOf(
  jump: Exit,
  from: ts.Node,
  region: ts.Node,
  running: FinallyStack,
): [ts.Node, Move, FinallyStack] | undefined {
  const isThrow = jump.kind === 'throw' || jump.kind === 'halt';
  const target = !isThrow && ts.isBreakOrContinueStatement(jump.node) ? targetOfJump(jump.node) : undefined;
  let stack = running;
  for (let node = from; node !== region; node = node.parent) {
    const { parent } = node;
    if (parent === target) return jump.kind === 'continue' ? [node, 'resume', stack] : [parent, 'leave', stack];
    if (!ts.isTryStatement(parent)) continue;
    const clause = isThrow ? tryOfBlock(node)?.catchClause : undefined;
    if (clause) return [clause, 'enter', stack];
    if (node === parent.finallyBlock) stack = stack.pop();
    else if (parent.finallyBlock) return [parent.finallyBlock, 'enter', stack.push(jump)];
  }
  return undefined;
}
