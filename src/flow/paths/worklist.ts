import type ts from 'typescript';
import type { FinallyStack, Move } from './jumps.js';

interface WorkItem<State> {
  node: ts.Node;
  move: Move;
  state: State;
  stack: FinallyStack;
  /** The previous item for the same node. A linked list, as an array for each node would dominate a walk's memory. */
  earlier: WorkItem<State> | undefined;
}

/** The pending items of a walk. Each is processed once, so a walk terminates even where the code loops. */
export class Worklist<State> {
  private readonly waiting: WorkItem<State>[] = [];
  private readonly latestAt = new Map<ts.Node, WorkItem<State>>();

  /** Queues an item, unless it was seen before or the path was abandoned (`state` is undefined). */
  add(node: ts.Node, move: Move, state: State | undefined, stack: FinallyStack): void {
    if (state === undefined) return;
    const earlier = this.latestAt.get(node);
    for (let seen = earlier; seen; seen = seen.earlier) {
      if (seen.move === move && seen.state === state && seen.stack === stack) return;
    }
    const item = { node, move, state, stack, earlier };
    this.latestAt.set(node, item);
    this.waiting.push(item);
  }

  take(): WorkItem<State> | undefined {
    return this.waiting.pop();
  }
}
