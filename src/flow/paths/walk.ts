import ts from 'typescript';
import { cached } from '../../compiler/project.js';
import { isWrapper } from '../../compiler/syntax/nodes.js';
import { hasOperator, isNegation, isShortCircuit, writtenValue } from '../../compiler/syntax/operators.js';
import { firstFrom } from '../../compiler/syntax/traversal.js';

/** How a path leaves the region. `halt` is a call that never returns, or a throw from inside an expression. */
export interface Exit {
  kind: 'end' | 'return' | 'throw' | 'break' | 'continue' | 'halt';
  node: ts.Node;
}

/**
 * Follows one fact along every path. States are compared with `===`, and each point is visited once in each state,
 * so a visitor with few states walks in linear time. Returning `undefined` abandons a path.
 */
export interface PathVisitor<State> {
  /** A node has been evaluated. */
  after?(node: ts.Node, state: State): State | undefined;
  /** A condition with no `!`, `&&` or `||` on top came out one way. */
  assume?(condition: ts.Expression, truth: boolean, state: State): State | undefined;
  /** A switch jumps to a clause, or to none. */
  choose?(statement: ts.SwitchStatement, clause: ts.CaseOrDefaultClause | undefined, state: State): State | undefined;
  /** A node that is about to finish may throw: gives the state in which to follow that throw. */
  mayThrow?(node: ts.Node, state: State): State | undefined;
  /** A node never finishes: it throws, or ends the process. */
  halts?(node: ts.Node, state: State): boolean;
  /** Whether any `catch` counts as reachable, and not only by the throws that the walk sees. */
  entersEveryCatch?: boolean;
  exit?(exit: Exit, state: State): void;
}

/** The jumps that wait for the `finally` blocks which are running. */
interface Pending {
  jump: Exit | undefined;
  outer: Pending | undefined;
  inner: Map<string | ts.Node, Pending>;
}

type Move = 'enter' | 'leave' | 'finish' | 'resume' | 'true' | 'false';

const operandsOf = cached((node: ts.Node): ts.Node[] => {
  const operands: ts.Node[] = [];
  if (ts.isFunctionLike(node) || ts.isClassLike(node)) return operands;
  node.forEachChild((child) => {
    const isName = (node as ts.NamedDeclaration).name === child && ts.isMemberName(child);
    const isInert = ts.isTypeNode(child) || (ts.isToken(child) && !ts.isIdentifier(child) && !ts.isExpression(child));
    if (!isInert && (!isName || ts.isShorthandPropertyAssignment(node))) operands.push(child);
  });
  return operands;
});

function following(siblings: readonly ts.Node[], node: ts.Node): ts.Node | undefined {
  let index = firstFrom(siblings, node.pos);
  while (index < siblings.length && siblings[index] !== node) index++;
  return siblings[index + 1];
}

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

function jumpKind(node: ts.Node): Exit['kind'] | undefined {
  if (ts.isReturnStatement(node)) return 'return';
  if (ts.isThrowStatement(node)) return 'throw';
  return ts.isBreakStatement(node) ? 'break' : ts.isContinueStatement(node) ? 'continue' : undefined;
}

/** Steps through the syntax tree in the order in which it runs. There is no graph to build, and no recursion. */
class Walk<State> {
  private readonly queue: [ts.Node, Move, State, Pending][] = [];
  private readonly seen = new Map<ts.Node, [Move, State, Pending][]>();
  private readonly root: Pending = { jump: undefined, outer: undefined, inner: new Map() };

  constructor(
    private readonly region: ts.Node,
    private readonly visitor: PathVisitor<State>,
  ) {}

  run(node: ts.Node, move: Move, initial: State): void {
    this.go(node, move, initial, this.root);
    for (let step = this.queue.pop(); step; step = this.queue.pop()) {
      const [at, how, state, pending] = step;
      if (how === 'enter') this.enter(at, state, pending);
      else if (how === 'leave') this.leave(at, state, pending);
      else if (how === 'finish') this.finish(at, state, pending);
      else this.resume(at, how, state, pending);
    }
  }

  private go(node: ts.Node, move: Move, state: State | undefined, pending: Pending): void {
    if (state === undefined) return;
    const visits = this.seen.get(node);
    if (visits?.some((visit) => visit[0] === move && visit[1] === state && visit[2] === pending)) return;
    if (visits) visits.push([move, state, pending]);
    else this.seen.set(node, [[move, state, pending]]);
    this.queue.push([node, move, state, pending]);
  }

  /** Enters `next`, or finishes `owner` if there is none. */
  private advance(next: ts.Node | undefined, owner: ts.Node, state: State, pending: Pending): void {
    this.go(next ?? owner, next ? 'enter' : 'leave', state, pending);
  }

  private enter(node: ts.Node, state: State, pending: Pending): void {
    let first = operandsOf(node)[0];
    if (ts.isForOfStatement(node) || ts.isForInStatement(node)) first = node.expression;
    else if (ts.isForStatement(node)) first = node.initializer ?? node.condition ?? node.statement;
    else if (ts.isLabeledStatement(node)) first = node.statement;
    else if (ts.isCaseClause(node)) first = node.statements[0];
    else if (ts.isBreakOrContinueStatement(node)) first = undefined;
    else if (ts.isTryStatement(node) && node.catchClause && this.visitor.entersEveryCatch) {
      this.go(node.catchClause, 'enter', state, pending);
    }
    this.advance(first, node, state, pending);
  }

  private leave(node: ts.Node, before: State, pending: Pending): void {
    const { visitor } = this;
    const thrown = visitor.mayThrow?.(node, before);
    if (thrown !== undefined) this.jump({ kind: 'halt', node }, node, thrown, pending);
    const state = visitor.after ? visitor.after(node, before) : before;
    if (state !== undefined) this.finish(node, state, pending);
  }

  private finish(node: ts.Node, state: State, pending: Pending): void {
    const { visitor } = this;
    const kind = jumpKind(node) ?? (visitor.halts?.(node, state) ? 'halt' : undefined);
    if (kind) {
      this.jump({ kind, node }, node, state, pending);
    } else if (node !== this.region && isTested(node)) {
      const condition = node as ts.Expression;
      const fixed = writtenValue(condition);
      for (const truth of fixed === undefined ? [false, true] : [Boolean(fixed)]) {
        const next = visitor.assume ? visitor.assume(condition, truth, state) : state;
        this.go(node, truth ? 'true' : 'false', next, pending);
      }
    } else {
      this.go(node, 'resume', state, pending);
    }
  }

  /** Goes on in the parent of a node that has finished. */
  private resume(node: ts.Node, move: Move, state: State, pending: Pending): void {
    const { parent } = node;
    if (node === this.region) this.visitor.exit?.({ kind: 'end', node }, state);
    else if (move !== 'resume') this.branch(node, move === 'true', state, pending);
    else if (ts.isIterationStatement(parent, false)) this.resumeLoop(parent, node, state, pending);
    else if (ts.isSwitchStatement(parent)) this.dispatch(parent, state, pending);
    else if (ts.isCaseBlock(parent)) this.advance(following(parent.clauses, node), parent.parent, state, pending);
    else if (ts.isTryStatement(parent)) this.resumeTry(parent, node, state, pending);
    else if (ts.isIfStatement(parent) || ts.isConditionalExpression(parent)) this.go(parent, 'leave', state, pending);
    else this.advance(following(operandsOf(parent), node), parent, state, pending);
  }

  private branch(node: ts.Node, truth: boolean, state: State, pending: Pending): void {
    const { parent } = node;
    const passUp = (value: boolean): void => {
      const isDecisive = parent !== this.region && isTested(parent);
      this.go(parent, isDecisive ? (value ? 'true' : 'false') : 'leave', state, pending);
    };
    if (isWrapper(parent)) passUp(truth);
    else if (isNegation(parent)) passUp(!truth);
    else if (isShortCircuit(parent)) {
      const goesOn = parent.left === node && truth === hasOperator(parent, ts.SyntaxKind.AmpersandAmpersandToken);
      if (goesOn) this.go(parent.right, 'enter', state, pending);
      else passUp(truth);
    } else if (ts.isIfStatement(parent)) {
      this.advance(truth ? parent.thenStatement : parent.elseStatement, parent, state, pending);
    } else if (ts.isConditionalExpression(parent)) {
      this.go(truth ? parent.whenTrue : parent.whenFalse, 'enter', state, pending);
    } else if (ts.isIterationStatement(parent, false)) {
      this.advance(truth ? parent.statement : undefined, parent, state, pending);
    }
  }

  private resumeLoop(loop: ts.IterationStatement, from: ts.Node, state: State, pending: Pending): void {
    if (ts.isForOfStatement(loop) || ts.isForInStatement(loop)) this.go(loop, 'leave', state, pending);
    const step = ts.isForStatement(loop) && from === loop.statement ? loop.incrementor : undefined;
    this.go(step ?? conditionOf(loop) ?? loop.statement, 'enter', state, pending);
  }

  private dispatch(statement: ts.SwitchStatement, state: State, pending: Pending): void {
    const { clauses } = statement.caseBlock;
    for (const clause of clauses.some(ts.isDefaultClause) ? clauses : [...clauses, undefined]) {
      const next = this.visitor.choose ? this.visitor.choose(statement, clause, state) : state;
      if (next !== undefined) this.advance(clause, statement, next, pending);
    }
  }

  private resumeTry(statement: ts.TryStatement, from: ts.Node, state: State, pending: Pending): void {
    if (from !== statement.finallyBlock) {
      if (statement.finallyBlock) this.runFinally(statement.finallyBlock, undefined, state, pending);
      else this.go(statement, 'leave', state, pending);
    } else if (pending.jump) {
      this.jump(pending.jump, statement, state, pending.outer ?? this.root);
    } else {
      this.go(statement, 'leave', state, pending.outer ?? this.root);
    }
  }

  private runFinally(block: ts.Block, jump: Exit | undefined, state: State, outer: Pending): void {
    const key = jump?.node ?? 'normal';
    let pending = outer.inner.get(key);
    if (!pending) outer.inner.set(key, (pending = { jump, outer, inner: new Map() }));
    this.go(block, 'enter', state, pending);
  }

  /** Carries a jump outwards until a loop, a label, a `catch`, a `finally` or the region's edge stops it. */
  private jump(jump: Exit, from: ts.Node, state: State, running: Pending): void {
    const target =
      jump.kind === 'break' || jump.kind === 'continue'
        ? targetOfJump(jump.node as ts.BreakOrContinueStatement)
        : undefined;
    let pending = running;
    for (let node = from; node !== this.region; node = node.parent) {
      const { parent } = node;
      if (parent === target) {
        if (jump.kind === 'continue') this.go(node, 'resume', state, pending);
        else this.go(parent, 'leave', state, pending);
        return;
      }
      if (!ts.isTryStatement(parent)) continue;
      if (node === parent.finallyBlock) {
        pending = pending.outer ?? this.root;
      } else if (node === parent.tryBlock && parent.catchClause && (jump.kind === 'throw' || jump.kind === 'halt')) {
        this.go(parent.catchClause, 'enter', state, pending);
        return;
      } else if (parent.finallyBlock) {
        this.runFinally(parent.finallyBlock, jump, state, pending);
        return;
      }
    }
    this.visitor.exit?.(jump, state);
  }
}

/** Follows every path through a region: a function's body, a block, or one statement. */
export function walkPaths<State>(region: ts.Node, state: State, visitor: PathVisitor<State>): void {
  new Walk(region, visitor).run(region, 'enter', state);
}

/** The code that a node runs as part of: its function's body, or its file. */
export function regionAround(node: ts.Node): ts.Node {
  return (
    ts.findAncestor(node, ({ parent }) => {
      const owner = parent as ts.Node | undefined;
      return !owner || ts.isFunctionLike(owner) || ts.isClassElement(owner);
    }) ?? node
  );
}

/** Follows every path from just after a node to the end of its function. A loop may bring the node round again. */
export function walkPathsAfter<State>(node: ts.Node, state: State, visitor: PathVisitor<State>): void {
  new Walk(regionAround(node), visitor).run(node, 'finish', state);
}
