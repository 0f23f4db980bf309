import type ts from 'typescript';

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
  /** A condition with no top-level `!`, `&&` or `||` evaluated to `truth`. */
  assume?(condition: ts.Expression, truth: boolean, state: State): State | undefined;
  /** A switch jumps to a clause, or to none. */
  choose?(statement: ts.SwitchStatement, clause: ts.CaseOrDefaultClause | undefined, state: State): State | undefined;
  /** If a node may throw, returns the state in which to follow that throw. */
  mayThrow?(node: ts.Node, state: State): State | undefined;
  /** Whether a node never completes: it throws, or ends the process. */
  halts?(node: ts.Node, state: State): boolean;
  /** Whether every `catch` is treated as reachable, even if the walk sees no throw. */
  entersEveryCatch?: boolean;
  exit?(exit: Exit, state: State): void;
}
