import ts from 'typescript';
import { isOwnCode } from '../../../compiler/files/packages.js';
import type { Project } from '../../../compiler/project.js';
import {
  boundNames,
  isVariableReference,
  isWritten,
  nodesNamed,
  referencesTo,
  variableNamed,
} from '../../../compiler/references.js';
import { callsOwnCode, constantValue, declarationOf, functionOf } from '../../../compiler/symbols.js';
import { callTaking, isInvocation } from '../../../compiler/syntax/calls.js';
import { conditionOf } from '../../../compiler/syntax/control.js';
import { returnedExpressions } from '../../../compiler/syntax/functions.js';
import { isFunctionLiteral, nameOf, unwrap, unwrapAwaited, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { alternativesOf, isNegation } from '../../../compiler/syntax/operators.js';
import {
  contains,
  enclosingFunction,
  enclosingFunctions,
  findAll,
  someNode,
} from '../../../compiler/syntax/traversal.js';
import { calleesOf } from '../../../flow/calls/callees.js';
import { onFeasiblePaths } from '../../../flow/paths/exits.js';
import type { PathVisitor } from '../../../flow/paths/visitor.js';
import { walkPathsAfter } from '../../../flow/paths/walk.js';
import { testsResults } from '../../../flow/responses/interceptors.js';
import { mayBeResult } from '../../../flow/results/candidates.js';
import { failuresIn } from '../../../flow/results/returned-failures.js';
import { writesData } from '../../../flow/summaries/writes.js';
import { failureBuiltBy, libraryMember, sideConstructedBy } from '../../../results/operations.js';
import { resultAt } from '../../../results/recognise.js';
import { sideTestOf } from '../../../results/side-tests.js';
import { apiOf } from '../../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../../taxonomy/guesses/index.js';
import { TELLING_KEYS } from '../../../taxonomy/guesses/result-shapes.js';
import { isTransaction, transactionDecoratorsOf } from '../../../taxonomy/must-throw.js';

/** A failure that is returned from a transaction after a write, which is then committed. */
export interface CommittedFailure {
  /** What to underline. */
  node: ts.Node;
  write: ts.Node;
}

/** The branches of its function that a node is in, innermost first, each with its condition. */
function branchesAround(node: ts.Node): { branch: ts.Node; condition: ts.Expression }[] {
  const branches = [];
  for (let branch = node; !ts.isFunctionLike(branch) && !ts.isSourceFile(branch); branch = branch.parent) {
    const { parent } = branch;
    const condition = ts.isCaseBlock(parent) ? parent.parent.expression : conditionOf(parent);
    if (condition && condition !== branch && !ts.isIterationStatement(parent, false))
      branches.push({ branch, condition });
  }
  return branches;
}

/** Whether some code reads what a write gave, directly or through constants. */
function readsOutcomeOf(project: Project, code: ts.Node, write: ts.Node, seen = new Set<ts.Node>()): boolean {
  return (
    contains(code, write) ||
    findAll(code, isVariableReference).some((reference) => {
      const variable = variableNamed(project, reference);
      const declaration =
        variable && ts.findAncestor(variable, (node) => ts.isVariableDeclaration(node) || ts.isParameter(node));
      if (!variable || !declaration || !ts.isVariableDeclaration(declaration) || seen.has(declaration)) return false;
      seen.add(declaration);
      const assigned = referencesTo(project, variable)
        .filter(isWritten)
        .map(({ parent }) => parent);
      // What another call makes of the outcome is that call's own failure.
      const derives = (value: ts.Node): boolean =>
        contains(value, write) ||
        (!someNode(value, ts.isAwaitExpression) && readsOutcomeOf(project, value, write, seen));
      return [declaration.initializer ?? [], assigned].flat().some(derives);
    })
  );
}

/** Whether a condition asks only whether a write took place, and not what it left in the row: `!row`, `count === 0`. */
function asksIfWritten(project: Project, condition: ts.Node, write: ts.Node): boolean {
  const readsColumn = (node: ts.Node): boolean => {
    if (contains(write, node) || contains(node, write)) return false;
    const value = isVariableReference(node) ? constantValue(project, node) : node;
    const declaration = variableNamed(project, value)?.parent;
    const isTakenOut = declaration && ts.isBindingElement(declaration) && ts.isObjectBindingPattern(declaration.parent);
    const key = isTakenOut
      ? nameOf(declaration.propertyName ?? declaration.name)
      : ts.isPropertyAccessExpression(value)
        ? nameOf(value)
        : undefined;
    return (
      key !== undefined &&
      !guesses.rowCount.matches(key) &&
      !TELLING_KEYS.has(key) &&
      readsOutcomeOf(project, node, write)
    );
  };
  return readsOutcomeOf(project, condition, write) && !someNode(condition, readsColumn);
}

function isInCatch(node: ts.Node): boolean {
  return !!ts.findAncestor(node, (outer) => (ts.isFunctionLike(outer) ? 'quit' : ts.isCatchClause(outer)));
}

/**
 * Whether a failure has nothing to undo of a write: it is that write's own, as when no row matched; the write is made
 * because of it, as when a wrong attempt is counted; or the write is made only where it is no failure.
 */
function belongsTo(project: Project, failure: ts.Expression, write: ts.Node): boolean {
  const [innermost] = branchesAround(failure);
  if (contains(failure, write)) return true;
  if (failureBuiltBy(project, failure))
    return !!innermost && (contains(innermost.branch, write) || asksIfWritten(project, innermost.condition, write));
  if (ts.isCallExpression(failure)) return false;
  const isAboutFailure = ({ condition }: { condition: ts.Node }): boolean =>
    nodesNamed(condition, nameOf(failure) ?? '').length > 0;
  return readsOutcomeOf(project, failure, write) || branchesAround(write).some(isAboutFailure);
}

/**
 * Whether a failure most likely says that a statement has failed. The database has then given up the transaction, as Postgres
 * does, or the code checks what cannot happen: that an insert gives no row.
 */
function isFailureOfStatement(project: Project, failure: ts.Expression, writes: readonly ts.Node[]): boolean {
  const [innermost] = branchesAround(failure);
  const condition = innermost && unwrap(innermost.condition);
  const test = condition && sideTestOf(project, isNegation(condition) ? condition.operand : condition);
  const origin = failureBuiltBy(project, failure) ? test?.subject : failure;
  const errors = origin ? failuresIn(project, origin) : [];
  if (isInCatch(failure) || errors.some(isInCatch)) return true;
  const isPlainInsert = (write: ts.Node): boolean =>
    ts.isCallExpression(write) &&
    guesses.insertingCall.matches(nameOf(write.expression)) &&
    !callsOwnCode(project, write) &&
    !guesses.mayInsertNothing.matches(ts.findAncestor(write, ts.isStatement)?.getText());
  return (
    !!condition && !test && writes.some((write) => isPlainInsert(write) && asksIfWritten(project, condition, write))
  );
}

/** Whether some code uses a parameter, or a constant that is made of it: `const seats = manager.getRepository(Seat)`. */
function usesParameter(project: Project, code: ts.Node, parameter: ts.ParameterDeclaration): boolean {
  const names = boundNames(parameter.name);
  const uses = names.flatMap((name) => referencesTo(project, name));
  const isMadeOfIt = (reference: ts.Identifier): boolean => {
    const declaration = variableNamed(project, reference)?.parent;
    const value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    return !!value && !ts.isAwaitExpression(value) && uses.some((use) => contains(value, use));
  };
  return uses.some((use) => contains(code, use)) || findAll(code, isVariableReference).some(isMadeOfIt);
}

/** Whether a call is a write that a rollback of a function's transaction would undo, and should. */
function isWriteIn(project: Project, fn: FunctionNode, node: ts.Node): boolean {
  if (!writesData(project, node)) return false;
  if (isInvocation(node) && guesses.idempotentWrite.matches(nameOf(node.expression))) return false;
  // A callback with no parameter, or a method, gets its transaction from the context.
  const [parameter] = ts.isMethodDeclaration(fn) ? [] : fn.parameters;
  return !parameter || usesParameter(project, ts.findAncestor(node, ts.isStatement) ?? node, parameter);
}

function mayBeFailure(project: Project, value: ts.Expression): boolean {
  if (failureBuiltBy(project, value)) return true;
  const isBuilt = ts.isObjectLiteralExpression(value) || (isInvocation(value) && sideConstructedBy(project, value));
  return !isBuilt && mayBeResult(project, value) && !!resultAt(project, value)?.canFail;
}

function committedFailuresOf(project: Project, fn: FunctionNode): CommittedFailure[] {
  const returned = returnedExpressions(fn)
    .flatMap((value) => alternativesOf(unwrapAwaited(value)).map(unwrapAwaited))
    .filter((value) => mayBeFailure(project, value));
  if (returned.length === 0) return [];
  const writes = findAll(fn.body, (node): node is ts.Node => isWriteIn(project, fn, node));
  const failures = returned.filter((failure) => !isFailureOfStatement(project, failure, writes));
  const found = new Map<ts.Node, CommittedFailure>();
  const visitor: PathVisitor<ts.Node> = {
    after(node, write) {
      if (ts.isCallExpression(node) && guesses.rollback.matches(nameOf(node.expression))) return undefined;
      const failure = failures.find((each) => each === node);
      if (failure && !found.has(failure) && !belongsTo(project, failure, write)) found.set(failure, { node, write });
      return write;
    },
  };
  for (const write of writes) {
    // A write in a callback, as in `Promise.all(items.map(...))`, counts where that callback is given.
    const outer = enclosingFunctions(write).find((each) => enclosingFunction(each) === fn);
    const start = outer ? callTaking(outer)?.call : write;
    if (start) walkPathsAfter(start, write, onFeasiblePaths(project, visitor));
  }
  // One change mends them all: a throw inside the transaction, and a catch around it.
  return [...found.values()].sort((a, b) => a.node.pos - b.node.pos).slice(0, 1);
}

/** Whether the code that runs a transaction is known to commit whatever its callback returns. */
function commitsAnyValue(project: Project, runner: ts.Expression): boolean {
  const own = calleesOf(project, runner).map(({ fn }) => fn);
  if (own.length > 0) return own.every((fn) => !testsResults(project, fn.body));
  const declaration = declarationOf(project, runner);
  return (
    !!apiOf(project, runner)?.framework.service ||
    (!!declaration && !isOwnCode(project, declaration) && !libraryMember(project, runner))
  );
}

/** The failures that the callback of a transaction returns after a write. */
export function failuresCommittedBy(project: Project, call: ts.CallExpression): CommittedFailure[] {
  const callback = call.arguments.map(unwrap).findLast((given) => isFunctionLiteral(given) || ts.isIdentifier(given));
  const literal = call.arguments.map(unwrap).find(isFunctionLiteral);
  if (!callback || !isTransaction(project, call)) return [];
  const fn = literal ?? functionOf(project, callback);
  const found = fn ? committedFailuresOf(project, fn) : [];
  if (found.length === 0 || !commitsAnyValue(project, call.expression)) return [];
  return literal ? found : found.map(({ write }) => ({ node: callback, write }));
}

/** The failures that a method returns after a write, where a decorator runs it in a transaction. */
export function failuresCommittedByMethod(project: Project, method: FunctionNode): CommittedFailure[] {
  const decorators = transactionDecoratorsOf(method);
  const commits = decorators.length > 0 && decorators.every((decorator) => commitsAnyValue(project, decorator));
  return commits ? committedFailuresOf(project, method) : [];
}
