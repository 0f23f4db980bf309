import type ts from 'typescript';
import type { FinallyStack } from './jumps.js';

/**
 * How far a walk has got with a node: about to `enter` it; about to `leave` it, with its parts done; about to `finish`
 * it, with the visitor told; or about to go on in its parent, plainly (`resume`) or with the value of a condition.
 */
export type Move = 'enter' | 'leave' | 'finish' | 'resume' | 'true' | 'false';

interface Step<State> {
  node: ts.Node;
  move: Move;
  state: State;
  stack: FinallyStack;
  /** The step that was added at the same node before. A list for each node would be most of a walk's memory. */
  earlier: Step<State> | undefined;
}

/** The steps that a walk has yet to take. Each is taken once, so a walk ends even where the code loops. */
export class Worklist<State> {
  private readonly waiting: Step<State>[] = [];
  private readonly latestAt = new Map<ts.Node, Step<State>>();

  /** A path with no state has been abandoned. */
  add(node: ts.Node, move: Move, state: State | undefined, stack: FinallyStack): void {
    if (state === undefined) return;
    const earlier = this.latestAt.get(node);
    for (let seen = earlier; seen; seen = seen.earlier) {
      if (seen.move === move && seen.state === state && seen.stack === stack) return;
    }
    const step = { node, move, state, stack, earlier };
    this.latestAt.set(node, step);
    this.waiting.push(step);
  }

  take(): Step<State> | undefined {
    return this.waiting.pop();
  }
}
