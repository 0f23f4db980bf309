import ts from 'typescript';
import { isTested, regionAround } from '../../compiler/syntax/control.js';
import { isWrapper } from '../../compiler/syntax/nodes.js';
import { hasOperator, isNegation, isShortCircuit, writtenValue } from '../../compiler/syntax/operators.js';
import { firstPartOf, nextPartOfLoop, partAfter } from './evaluation-order.js';
import { FinallyStack, jumpKind, resumePointOf, type Move } from './jumps.js';
import type { Exit, PathVisitor } from './visitor.js';
import { Worklist } from './worklist.js';

/** Walks the syntax tree in evaluation order, with no control-flow graph and no recursion. */
class PathWalker<State> {
  private readonly worklist = new Worklist<State>();

  constructor(
    private readonly region: ts.Node,
    private readonly visitor: PathVisitor<State>,
  ) {}

  run(node: ts.Node, move: Move, initial: State): void {
    this.worklist.add(node, move, initial, new FinallyStack());
    for (let item = this.worklist.take(); item; item = this.worklist.take()) {
      const { node: at, move: how, state, stack } = item;
      if (how === 'enter') this.enter(at, state, stack);
      else if (how === 'leave') this.leave(at, state, stack);
      else if (how === 'finish') this.finish(at, state, stack);
      else this.resume(at, how, state, stack);
    }
  }

  /** Enters `next`, or leaves `owner` if there is none. */
  private advance(next: ts.Node | undefined, owner: ts.Node, state: State, stack: FinallyStack): void {
    this.worklist.add(next ?? owner, next ? 'enter' : 'leave', state, stack);
  }

  private enter(node: ts.Node, state: State, stack: FinallyStack): void {
    if (this.visitor.entersEveryCatch && ts.isTryStatement(node) && node.catchClause)
      this.worklist.add(node.catchClause, 'enter', state, stack);
    this.advance(firstPartOf(node), node, state, stack);
  }

  private leave(node: ts.Node, before: State, stack: FinallyStack): void {
    const { visitor } = this;
    const thrown = visitor.mayThrow?.(node, before);
    if (thrown !== undefined) this.jump({ kind: 'halt', node }, node, thrown, stack);
    const state = visitor.after ? visitor.after(node, before) : before;
    if (state !== undefined) this.finish(node, state, stack);
  }

  private finish(node: ts.Node, state: State, stack: FinallyStack): void {
    const { visitor } = this;
    const kind = jumpKind(node) ?? (visitor.halts?.(node, state) ? 'halt' : undefined);
    if (kind) {
      this.jump({ kind, node }, node, state, stack);
    } else if (node !== this.region && isTested(node)) {
      const condition = node as ts.Expression;
      const fixed = writtenValue(condition);
      for (const truth of fixed === undefined ? [false, true] : [Boolean(fixed)]) {
        const next = visitor.assume ? visitor.assume(condition, truth, state) : state;
        this.worklist.add(node, truth ? 'true' : 'false', next, stack);
      }
    } else {
      this.worklist.add(node, 'resume', state, stack);
    }
  }

  /** Continues in the parent of a node that has finished. */
  private resume(node: ts.Node, move: Move, state: State, stack: FinallyStack): void {
    const { parent } = node;
    if (node === this.region) this.visitor.exit?.({ kind: 'end', node }, state);
    else if (move !== 'resume') this.branch(node, move === 'true', state, stack);
    else if (ts.isIterationStatement(parent, false)) this.resumeLoop(parent, node, state, stack);
    else if (ts.isSwitchStatement(parent)) this.dispatch(parent, state, stack);
    else if (ts.isCaseBlock(parent)) this.advance(partAfter(node), parent.parent, state, stack);
    else if (ts.isTryStatement(parent)) this.resumeTry(parent, node, state, stack);
    else if (ts.isIfStatement(parent) || ts.isConditionalExpression(parent))
      this.worklist.add(parent, 'leave', state, stack);
    else this.advance(partAfter(node), parent, state, stack);
  }

  private branch(node: ts.Node, truth: boolean, state: State, stack: FinallyStack): void {
    const { parent } = node;
    const passUp = (value: boolean): void => {
      const isDecisive = parent !== this.region && isTested(parent);
      this.worklist.add(parent, isDecisive ? (value ? 'true' : 'false') : 'leave', state, stack);
    };
    if (isWrapper(parent)) passUp(truth);
    else if (isNegation(parent)) passUp(!truth);
    else if (isShortCircuit(parent)) {
      const goesOn = parent.left === node && truth === hasOperator(parent, ts.SyntaxKind.AmpersandAmpersandToken);
      if (goesOn) this.worklist.add(parent.right, 'enter', state, stack);
      else passUp(truth);
    } else if (ts.isIfStatement(parent)) {
      this.advance(truth ? parent.thenStatement : parent.elseStatement, parent, state, stack);
    } else if (ts.isConditionalExpression(parent)) {
      this.worklist.add(truth ? parent.whenTrue : parent.whenFalse, 'enter', state, stack);
    } else if (ts.isIterationStatement(parent, false)) {
      this.advance(truth ? parent.statement : undefined, parent, state, stack);
    }
  }

  private resumeLoop(loop: ts.IterationStatement, from: ts.Node, state: State, stack: FinallyStack): void {
    if (ts.isForOfStatement(loop) || ts.isForInStatement(loop)) this.worklist.add(loop, 'leave', state, stack);
    this.worklist.add(nextPartOfLoop(loop, from), 'enter', state, stack);
  }

  private dispatch(statement: ts.SwitchStatement, state: State, stack: FinallyStack): void {
    const { clauses } = statement.caseBlock;
    for (const clause of clauses.some(ts.isDefaultClause) ? clauses : [...clauses, undefined]) {
      const next = this.visitor.choose ? this.visitor.choose(statement, clause, state) : state;
      if (next !== undefined) this.advance(clause, statement, next, stack);
    }
  }

  private resumeTry(statement: ts.TryStatement, from: ts.Node, state: State, stack: FinallyStack): void {
    const { finallyBlock } = statement;
    if (!finallyBlock) this.worklist.add(statement, 'leave', state, stack);
    else if (from !== finallyBlock) this.worklist.add(finallyBlock, 'enter', state, stack.push(undefined));
    else if (stack.waitingJump) this.jump(stack.waitingJump, statement, state, stack.pop());
    else this.worklist.add(statement, 'leave', state, stack.pop());
  }

  private jump(jump: Exit, from: ts.Node, state: State, stack: FinallyStack): void {
    const target = resumePointOf(jump, from, this.region, stack);
    if (target) this.worklist.add(target[0], target[1], state, target[2]);
    else this.visitor.exit?.(jump, state);
  }
}

/** Follows every path through a region: a function's body, a block, or one statement. */
export function walkPaths<State>(region: ts.Node, state: State, visitor: PathVisitor<State>): void {
  new PathWalker(region, visitor).run(region, 'enter', state);
}

/** Follows every path from just after a node to the end of its function. A loop may bring the node round again. */
export function walkPathsAfter<State>(node: ts.Node, state: State, visitor: PathVisitor<State>): void {
  new PathWalker(regionAround(node), visitor).run(node, 'finish', state);
}
