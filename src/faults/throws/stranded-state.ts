import ts from 'typescript';
import { append } from '../../compiler/collections.js';
import type { Project } from '../../compiler/project.js';
import { variableNamed } from '../../compiler/references.js';
import { functionOf, isGlobal } from '../../compiler/symbols.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { conditionOfBranch, isInFinally, isTested } from '../../compiler/syntax/control.js';
import {
  dottedName,
  isAssignment,
  isFunctionNode,
  isMemberAccess,
  nameOf,
  unwrap,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { isNegation } from '../../compiler/syntax/operators.js';
import { contains, enclosingFunction, findOwn, someNode, visitOwn } from '../../compiler/syntax/traversal.js';
import { onFeasiblePaths } from '../../flow/paths/exits.js';
import { stateChangeAt, type StateChange } from '../../flow/paths/state-changes.js';
import type { Exit, PathVisitor } from '../../flow/paths/visitor.js';
import { walkPathsAfter } from '../../flow/paths/walk.js';
import { mayBeResult } from '../../flow/results/candidates.js';
import { exitsWithFailure, isInFailureBranch } from '../../flow/results/failing-paths.js';
import { failureOfCall, libraryResolvingFailureOf, type SourceKind } from '../../flow/sources/call-failures.js';
import { mayFail, runsOnlySafeFunctions } from '../../flow/summaries/may-fail.js';
import { sourcesOfPromise, type FailureSource } from '../../flow/summaries/sources.js';
import { resultAt } from '../../results/recognise.js';

export interface SkippedReset {
  set: ts.Node;
  change: StateChange;
  /** The first thing that can skip the reset. */
  skippedBy: ts.Node;
  resets: ts.Node[];
}

/** Whether a variable, or the new object that it holds, is local to one call. */
function isLocal(project: Project, target: ts.Expression, fn: FunctionNode): boolean {
  let root = unwrap(target);
  while (isMemberAccess(root)) root = unwrap(root.expression);
  const variable = variableNamed(project, root);
  if (!variable || !contains(fn, variable)) return false;
  const made = ts.isVariableDeclaration(variable.parent) ? variable.parent.initializer : undefined;
  return (
    root === unwrap(target) || (made !== undefined && (ts.isObjectLiteralExpression(made) || ts.isNewExpression(made)))
  );
}

const HELD = 'held';
/** The state of a path: the resource is held, or a failure at this node is propagating. */
type State = typeof HELD | ts.Node;

interface Search {
  isReset: (node: ts.Node) => boolean;
  mayFail: (node: ts.Node) => boolean;
  /** Whether a `return` is taken because something failed. */
  returnsOnFailure: (exit: Exit) => boolean;
  /** Leaves out the paths that cannot happen. */
  refine: (visitor: PathVisitor<State>) => PathVisitor<State>;
}

function couldFail(node: ts.Node): boolean {
  return [isInvocation, ts.isAwaitExpression, ts.isThrowStatement, ts.isForOfStatement, ts.isYieldExpression].some(
    (test) => test(node),
  );
}

/** The first failure after which a path leaves the function with no reset, of those that come before a reset. */
function firstFailureBeforeReset(
  set: ts.Node,
  resets: readonly ts.Node[],
  { isReset, mayFail: fails, returnsOnFailure, refine }: Search,
): ts.Node | undefined {
  const failingTries = new Set<ts.Node | undefined>();
  const failures: ts.Node[] = [];
  let lastReset = -1;
  const visitor: PathVisitor<State> = {
    mayThrow(node, state) {
      if (state !== HELD || !couldFail(node)) return undefined;
      // All failures in one `try` take the same path, so only the first is followed.
      const guard = ts.findAncestor(
        node,
        (ancestor) => ts.isFunctionLike(ancestor) || ts.isTryStatement(ancestor.parent),
      );
      if (failingTries.has(guard) || !fails(node) || isReset(node)) return undefined;
      failingTries.add(guard);
      return node;
    },
    after(node, state) {
      if (state === HELD && resets.includes(node)) lastReset = Math.max(lastReset, node.pos);
      const endsProcess = ts.isCallExpression(node) && dottedName(node.expression) === 'process.exit';
      return isReset(node) || endsProcess || (state === HELD && ts.isThrowStatement(node)) ? undefined : state;
    },
    exit(exit, state) {
      if (state !== HELD) failures.push(state);
      else if (exit.kind === 'return' && returnsOnFailure(exit)) failures.push(exit.node);
    },
  };
  walkPathsAfter<State>(set, HELD, refine(visitor));
  return failures.filter(({ pos }) => pos < lastReset).sort((a, b) => a.pos - b.pos)[0];
}

/** Whether an `await` cannot reject: it calls the project's own code, which catches for itself or returns a Result. */
function awaitCannotReject(project: Project, node: ts.Node): boolean {
  const call = ts.isAwaitExpression(node) ? unwrap(node.expression) : undefined;
  if (!call || !ts.isCallExpression(call)) return false;
  const kinds = (): SourceKind[] => sourcesOfPromise(project, call).map(({ kind }) => kind);
  if (mayBeResult(project, call) && resultAt(project, call)) return !kinds().includes('service');
  if (libraryResolvingFailureOf(project, call)) return true;
  const isOwn = failureOfCall(project, call) === 'own';
  const canReject = ({ kind, origin }: FailureSource): boolean =>
    kind !== 'lookup' && !(kind === 'other' && isInvocation(origin) && runsOnlySafeFunctions(project, origin));
  return (
    (isOwn || isGlobal(project, call.expression, 'Promise.all')) && !sourcesOfPromise(project, call).some(canReject)
  );
}

/** Whether a condition in a `finally` reads a variable that its `try` sets, so that a failure may make it false. */
function dependsOnSuccess(condition: ts.Node): boolean {
  const statement = ts.findAncestor(condition, ts.isTryStatement);
  // `if (!isHandedOver)` holds until the `try` has got far enough to set it.
  const parts = isNegation(condition) ? [statement?.catchClause] : [statement?.tryBlock, statement?.catchClause];
  const assigned = parts.flatMap((part) => (part ? findOwn(part, isAssignment) : []));
  return assigned.some(
    ({ left }) => ts.isIdentifier(left) && someNode(condition, (node) => nameOf(node) === left.text),
  );
}

function isHandle(node: ts.Node, { key, name }: StateChange): boolean {
  return key === `handle ${name}` && ts.isExpression(node) && dottedName(node) === name;
}

/** Whether a node is the condition in `if (timer) clearInterval(timer)`, after which neither branch holds the handle. */
function releasesIfThere(node: ts.Node, change: StateChange, isReset: Search['isReset']): boolean {
  const { parent } = node;
  return ts.isIfStatement(parent) && isHandle(node, change) && someNode(parent.thenStatement, isReset);
}

/** Whether a node is in a branch for a handle that is not there, as in `if (!reader) throw`. */
function isWithoutHandle(node: ts.Node, change: StateChange): boolean {
  const isSuchBranch = (outer: ts.Node): boolean => {
    const test = conditionOfBranch(outer);
    return !!test && !test.truth && isHandle(test.condition, change);
  };
  return !!ts.findAncestor(node, (outer) => (ts.isFunctionLike(outer) ? 'quit' : isSuchBranch(outer)));
}

/** How a reset can be skipped after a change, if it can. */
function skippedResetOf(
  project: Project,
  set: ts.Node,
  change: StateChange,
  resets: ts.Node[],
): SkippedReset | undefined {
  const fn = enclosingFunction(set);
  if (!fn || (change.target && isLocal(project, change.target, fn))) return undefined;
  const isReset = (node: ts.Node): boolean => {
    const made = stateChangeAt(node);
    return made?.key === change.key && made.undoes;
  };
  // Most resets are in a `finally` already, and syntax alone shows that.
  const bySyntax: Search = { isReset, mayFail: couldFail, returnsOnFailure: () => true, refine: (visitor) => visitor };
  if (!firstFailureBeforeReset(set, resets, bySyntax)) return undefined;

  const resetsInside = (node: ts.Node): boolean => {
    const code = ts.isFunctionLike(node)
      ? node
      : ts.isCallExpression(node)
        ? functionOf(project, node.expression)?.body
        : undefined;
    return code !== undefined && code !== fn.body && someNode(code, isReset);
  };
  // `finally { if (mounted) setLoading(false); }` skips the reset for a reason that has nothing to do with the failure.
  const guardsReset = (node: ts.Node): boolean => {
    const owner = isTested(node) ? ts.findAncestor(node, ts.isStatement) : undefined;
    return (
      !!owner &&
      isInFinally(owner) &&
      someNode(owner, isReset) &&
      ts.isIfStatement(owner) &&
      !dependsOnSuccess(owner.expression)
    );
  };
  const skippedBy = firstFailureBeforeReset(set, resets, {
    isReset: (node) =>
      isReset(node) || resetsInside(node) || guardsReset(node) || releasesIfThere(node, change, isReset),
    mayFail: (node) => mayFail(project, node) && !isWithoutHandle(node, change) && !awaitCannotReject(project, node),
    returnsOnFailure: (exit) =>
      !isWithoutHandle(exit.node, change) && (exitsWithFailure(project, exit) || isInFailureBranch(project, exit.node)),
    refine: (visitor) => onFeasiblePaths(project, visitor),
  });
  return skippedBy && { set, change, skippedBy, resets };
}

/** The changes among a function's own nodes whose reset a failure can skip. */
export function skippedResetsIn(project: Project, fn: FunctionNode): SkippedReset[] {
  const sets: [ts.Node, StateChange][] = [];
  const resets = new Map<string, ts.Node[]>();
  // The body of a curried function is a function, which is asked about by itself.
  if (isFunctionNode(fn.body)) return [];
  visitOwn(fn.body, (node) => {
    const change = stateChangeAt(node);
    if (change?.undoes) append(resets, change.key, node);
    else if (change) sets.push([node, change]);
  });
  return sets.flatMap(([set, change]) => {
    const later = resets.get(change.key)?.filter((reset) => reset.pos > set.pos) ?? [];
    return (later.length > 0 ? skippedResetOf(project, set, change, later) : undefined) ?? [];
  });
}
