import type ts from 'typescript';
import type { FinallyStack, Move } from './jumps.js';

interface WorkItem<State> {
  node: ts.Node;
  move: Move;
  state: State;
  stack: FinallyStack;
  /** The step that was added at the same node before. A list for each node would be most of a walk's memory. */
  earlier: WorkItem<State> | undefined;
}

/** The steps that a walk has yet to take. Each is taken once, so a walk ends even where the code loops. */
export class Worklist<State> {
  private readonly waiting: WorkItem<State>[] = [];
  private readonly latestAt = new Map<ts.Node, WorkItem<State>>();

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

  take(): WorkItem<State> | undefined {
    return this.waiting.pop();
  }
}
