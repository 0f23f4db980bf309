import type ts from 'typescript';
import { append } from '../../compiler/collections.js';
import type { FinallyStack } from './jumps.js';

/**
 * How far a walk has got with a node: about to `enter` it; about to `leave` it, with its parts done; about to `finish`
 * it, with the visitor told; or about to go on in its parent, plainly (`resume`) or with the value of a condition.
 */
export type Move = 'enter' | 'leave' | 'finish' | 'resume' | 'true' | 'false';

type Step<State> = [node: ts.Node, move: Move, state: State, stack: FinallyStack];

/** The steps that a walk has yet to take. Each is taken once, so a walk ends even where the code loops. */
export class Worklist<State> {
  private readonly waiting: Step<State>[] = [];
  private readonly seen = new Map<ts.Node, Step<State>[]>();

  /** A path with no state has been abandoned. */
  add(node: ts.Node, move: Move, state: State | undefined, stack: FinallyStack): void {
    if (state === undefined) return;
    if (this.seen.get(node)?.some((step) => step[1] === move && step[2] === state && step[3] === stack)) return;
    const step: Step<State> = [node, move, state, stack];
    append(this.seen, node, step);
    this.waiting.push(step);
  }

  take(): Step<State> | undefined {
    return this.waiting.pop();
  }
}
