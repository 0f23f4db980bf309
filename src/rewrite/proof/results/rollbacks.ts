// A throw can trigger a rollback, as in a transaction. These checks find the code that treats a throw and a return
// differently.
import ts from 'typescript';
import { promiseMethodOf } from '../../../compiler/callbacks.js';
import type { Project } from '../../../compiler/project.js';
import { isWritten, referencesTo, variableHolding, variableNamed } from '../../../compiler/references.js';
import { isGlobal } from '../../../compiler/symbols.js';
import { callOn, callTaking, isInvocation } from '../../../compiler/syntax/calls.js';
import { functionReturning } from '../../../compiler/syntax/functions.js';
import { isFunctionLiteral, isUsing, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { isDiscarded, outermostChoice } from '../../../compiler/syntax/operators.js';
import { contains, enclosingFunction, findAll, findOwn } from '../../../compiler/syntax/traversal.js';
import { isThenable, typeOf } from '../../../compiler/types.js';
import type { CallSite } from '../../../flow/calls/callers.js';
import { handlersGuarding, type Handler } from '../../../flow/catching/handlers.js';
import { changesNothing } from '../../../flow/effects/reach.js';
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

const PASS_REJECTIONS_ON = ['Promise.all', 'Promise.race', 'Promise.resolve'];

/** Follows a throw up from a function, through every caller and every promise that it rejects. */
class RollbackSearch {
  private readonly places = new Set<ts.Node>();

  constructor(
    private readonly project: Project,
    private readonly callers: ReadonlyMap<FunctionNode, readonly CallSite[]>,
    private readonly errorName: string,
  ) {}

  private refuseAt(node: ts.Node): never {
    return refuse({ id: 'catch-acts-on-throw', name: this.errorName, place: whereIs(this.project, node) });
  }

  private lostAt(node: ts.Node): never {
    return refuse({ id: 'throw-leaves-sight', name: this.errorName, place: whereIs(this.project, node) });
  }

  leave(fn: FunctionNode, sites: readonly CallSite[]): void {
    const { project } = this;
    // A generator throws wherever it is iterated.
    if (fn.asteriskToken) this.lostAt(fn);
    for (const { node } of sites) this.arriveAt(node);
    // A framework only answers what leaves a boundary, and a runner only reports what leaves a test.
    const escape = sites.find(({ node, via }) => via === 'value' && !isInTestFile(project, node));
    if (escape && !describeBoundary(project, fn)) this.lostAt(escape.node);
  }

  /** A place where the error is thrown, or whose promise it rejects. */
  private arriveAt(place: ts.Node): void {
    const { project } = this;
    if (this.places.has(place)) return;
    this.places.add(place);
    const acting = handlersGuarding(project, place).find((handler) => actsOnThrow(project, handler))?.node;
    const observer = acting ?? cleanUpAround(project, place);
    if (observer) this.refuseAt(observer);
    // A promise in a variable may be awaited by a function that is no caller.
    const owner = enclosingFunction(place);
    if (owner && !this.callers.has(owner)) this.lostAt(place);
    if (isInvocation(place) && isThenable(project, typeOf(project, place))) this.followPromise(place);
  }

  private followPromise(promise: ts.Node): void {
    const { project } = this;
    const value = outermostChoice(promise);
    const { parent } = value;
    if (ts.isAwaitExpression(parent) || isDiscarded(value) || functionReturning(value)) return;
    const chained = ts.isPropertyAccessExpression(parent) ? callOn(parent) : undefined;
    const taker = callTaking(ts.isArrayLiteralExpression(parent) ? parent : value)?.call;
    const variable = variableHolding(project, value);
    if (chained) {
      const isCleanUp = promiseMethodOf(project, chained) === 'finally';
      if (isCleanUp && !chained.arguments.every((each) => isFunctionLiteral(each) && changesNothing(project, [each])))
        this.refuseAt(chained);
      this.arriveAt(chained);
    } else if (taker && PASS_REJECTIONS_ON.some((name) => isGlobal(project, taker.expression, name))) {
      this.arriveAt(taker);
    } else if (variable) {
      for (const use of referencesTo(project, variable).filter((each) => !isWritten(each) && !this.places.has(each))) {
        this.arriveAt(use);
        this.followPromise(use);
      }
    } else if (!assertionTaking(project, value)) {
      this.lostAt(value);
    }
  }
}

/** Refuses unless none of a function's transitive callers does more for its throw than it does for a return. */
export function checkNothingActsOnThrow(
  project: Project,
  callers: ReadonlyMap<FunctionNode, readonly CallSite[]>,
  errorName: string,
): void {
  const search = new RollbackSearch(project, callers, errorName);
  for (const [fn, sites] of callers) search.leave(fn, sites);
}
