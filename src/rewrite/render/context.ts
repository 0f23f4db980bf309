import type ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import type { Wrapper } from '../../flow/results/wrappers.js';
import type { Idiom, IdiomWriter } from '../idioms/idiom.js';
import type { PlanGraph } from '../plan/graph.js';
import type { FailureClass } from '../plan/plain/failure-class.js';
import type { FailurePoint } from '../plan/points.js';
import { FailureModules } from '../result-module/failure-writer.js';
import type { ResultModules } from '../result-module/module-writer.js';
import type { Code } from '../text/code.js';
import type { FileWriter } from '../text/file-writer.js';
import type { Namer } from '../text/names.js';
import type { Style } from '../text/style.js';

/** A failure that is propagating out of the code that is being written. */
export interface PendingFailure {
  error: Code;
  classes: readonly FailureClass[];
  /** The point where the failure arose. If several have merged, any one of them. */
  point: FailurePoint;
  /** Whether the rest of the block may go into an `else`, in place of a jump. */
  mayOpenElse: boolean;
  /** The Result that holds the failure, if that may be returned unchanged. */
  result?: Code | undefined;
  /** Whether an `orThrow` follows, which takes the place of the catch's own rethrow. */
  isRethrownBelow?: boolean;
}

/** The statements that have to run before the one that is being written. */
export interface Prelude {
  statements: Code[];
  /** Whether the prelude is in the statement's own block, and not inside a generated branch or loop. */
  isDirect: boolean;
}

/** The state that is shared while a whole plan is written. */
export interface SharedContext {
  readonly graph: PlanGraph;
  readonly modules: ResultModules;
  readonly failureModules: FailureModules;
  readonly inferredSignatures: Set<ts.Node>;
}

/** The state that is shared while one function or top-level statement is written. */
export interface RenderContext extends SharedContext {
  readonly project: Project;
  readonly writer: FileWriter;
  readonly style: Style;
  readonly root: ts.Node;
  readonly names: Namer;
  /** Whether the converted function that is being written has its return type written out. */
  readonly isTypeWritten: boolean;
  /** The nodes that contain, within the same statement, a call that has to be hoisted into a prelude. */
  readonly hoisting: ReadonlySet<ts.Node>;
  /** Code to write in place of a node, while a catch's branch is being written somewhere else. */
  readonly substitutes: Map<ts.Node, () => Code>;
  readonly removals: ReadonlyMap<ts.Node, Wrapper>;
  /** The statements that check a Result already, and get a branch for a point's new failures. */
  readonly newBranches: ReadonlyMap<ts.Node, FailurePoint>;
  /** Replaces a use of a variable, wherever that use is later written. */
  replaceUse(use: ts.Identifier, code: Code): void;
  idiom(idiom: Idiom): IdiomWriter;
  /** The new code for a node that needs no prelude. */
  render(node: ts.Node): Code;
  /** The new code for a statement, which may be several. */
  statement(node: ts.Statement): Code;
  /** The new code between a block's braces. */
  body(block: ts.Block): Code;
  /** The new code for a function's body, braces and all. */
  functionBody(fn: FunctionNode): Code;
  /** The new code for an expression, whose calls are moved into the prelude. */
  expression(node: ts.Expression, prelude: Prelude): Code;
}
