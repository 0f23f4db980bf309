// A throw can trigger a rollback, as in a transaction. These checks find the code that treats a throw and a return
// differently.
import ts from 'typescript';
import { promiseMethodOf } from '../../../compiler/callbacks.js';
import type { Project } from '../../../compiler/project.js';
import { isWritten, referencesTo, variableHolding, variableNamed } from '../../../compiler/references.js';
import { callOn, callTaking, isInvocation } from '../../../compiler/syntax/calls.js';
import { functionReturning } from '../../../compiler/syntax/functions.js';
import { isFunctionLiteral, isUsing, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { isDiscarded, outermostChoice } from '../../../compiler/syntax/operators.js';
import { contains, enclosingFunction, findAll, findOwn } from '../../../compiler/syntax/traversal.js';
import { isThenable, typeOf } from '../../../compiler/types.js';
import type { CallSite } from '../../../flow/calls/callers.js';
import { handlersGuarding, type Handler } from '../../../flow/catching/handlers.js';
import { changesNothing } from '../../../flow/effects/reach.js';
import { passesRejectionOn } from '../../../flow/throwing/propagation.js';
import { describeBoundary } from '../../../taxonomy/places.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';
import { refuse, whereIs } from '../../refusal.js';
import { assertionTaking } from '../catches/test-throws.js';

/**
 * Whether a handler may be undoing the work. One that only logs to the console and returns is not. One that rethrows
 * may be, however little it does first.
 */
function actsOnThrow(project: Project, { body }: Handler): boolean {
  if (!body || !changesNothing(project, [body])) return true;
  return findOwn(body, ts.isThrowStatement).length > 0 && findOwn(body, ts.isExpressionStatement).length > 0;
}

/** Whether a `finally` reads a variable that its `try` or its `catch` sets, and so can tell how far they got. */
function readsProgress(project: Project, statement: ts.TryStatement, cleanUp: ts.Block): boolean {
  return findAll(cleanUp, ts.isIdentifier).some((name) => {
    const variable = variableNamed(project, name);
    return !!variable && referencesTo(project, variable).some((use) => contains(statement, use) && isWritten(use));
  });
}

/** A `finally` or a `using` around a call. It can tell a throw from a return, as by a flag that a commit sets. */
function cleanUpAround(project: Project, call: ts.Node): ts.Node | undefined {
  for (let inner = call; !ts.isSourceFile(inner) && !ts.isFunctionLike(inner.parent); inner = inner.parent) {
    const { parent } = inner;
    if (ts.isTryStatement(parent) && parent.finallyBlock && parent.finallyBlock !== inner) {
      const cleanUp = parent.finallyBlock;
      if (!changesNothing(project, [cleanUp]) || readsProgress(project, parent, cleanUp)) return cleanUp;
    }
    const disposal = ts.isBlock(parent)
      ? parent.statements.find((each) => isUsing(each) && each.end <= inner.pos)
      : undefined;
    if (disposal) return disposal;
  }
  return undefined;
}

/** Refuses unless none of a function's transitive callers does more for its throw than it does for a return. */
export function checkNothingActsOnThrow(
  project: Project,
  callers: ReadonlyMap<FunctionNode, readonly CallSite[]>,
  name: string,
): void {
  const refuseAt = (node: ts.Node): never => refuse({ id: 'catch-acts-on-throw', name, place: whereIs(project, node) });
  const lostAt = (node: ts.Node): never => refuse({ id: 'throw-not-followed', name, place: whereIs(project, node) });
  const places = new Set<ts.Node>();

  /** Checks a place where the error is thrown, or whose promise it rejects. */
  function visit(place: ts.Node): void {
    if (places.has(place)) return;
    places.add(place);
    const acting = handlersGuarding(project, place).find((handler) => actsOnThrow(project, handler))?.node;
    const observer = acting ?? cleanUpAround(project, place);
    if (observer) refuseAt(observer);
    // A promise in a variable may be awaited by a function that is no caller.
    const owner = enclosingFunction(place);
    if (owner && !callers.has(owner)) lostAt(place);
    if (isInvocation(place) && isThenable(project, typeOf(project, place))) followPromise(place);
  }

  function followPromise(promise: ts.Node): void {
    const value = outermostChoice(promise);
    const { parent } = value;
    if (ts.isAwaitExpression(parent) || isDiscarded(value) || functionReturning(value)) return;
    const chained = ts.isPropertyAccessExpression(parent) ? callOn(parent) : undefined;
    const taker = callTaking(ts.isArrayLiteralExpression(parent) ? parent : value)?.call;
    const variable = variableHolding(project, value);
    if (chained) {
      const isCleanUp = promiseMethodOf(project, chained) === 'finally';
      if (isCleanUp && !chained.arguments.every((each) => isFunctionLiteral(each) && changesNothing(project, [each])))
        refuseAt(chained);
      visit(chained);
    } else if (taker && passesRejectionOn(project, taker)) {
      visit(taker);
    } else if (variable) {
      for (const use of referencesTo(project, variable).filter((each) => !isWritten(each) && !places.has(each))) {
        visit(use);
        followPromise(use);
      }
    } else if (!assertionTaking(project, value)) {
      lostAt(value);
    }
  }

  for (const [fn, sites] of callers) {
    // A generator throws wherever it is iterated.
    if (fn.asteriskToken) lostAt(fn);
    for (const { node } of sites) visit(node);
    // A framework only answers what leaves a boundary, and a runner only reports what leaves a test.
    const escape = sites.find(({ node, via }) => via === 'value' && !isInTestFile(project, node));
    if (escape && !describeBoundary(project, fn)) lostAt(escape.node);
  }
}
