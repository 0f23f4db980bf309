import ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { targetOfJump, tryOfBlock } from '../../compiler/syntax/control.js';
import type { Exit } from './visitor.js';

/**
 * How far a walk has got with a node: about to `enter` it; about to `leave` it, with its parts done; about to `finish`
 * it, with the visitor told; or about to go on in its parent, plainly (`resume`) or with the value of a condition.
 */
export type Move = 'enter' | 'leave' | 'finish' | 'resume' | 'true' | 'false';

export function jumpKind(node: ts.Node): Exit['kind'] | undefined {
  if (ts.isReturnStatement(node)) return 'return';
  if (ts.isThrowStatement(node)) return 'throw';
  return ts.isBreakStatement(node) ? 'break' : ts.isContinueStatement(node) ? 'continue' : undefined;
}

/** The `finally` blocks that are running, each with the jump that waits for it. Equal stacks are the same object. */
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

/** Carries a jump outwards until a loop, a label, a `catch` or a `finally` stops it. Undefined if it leaves the region. */
export function stepAfterJump(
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
