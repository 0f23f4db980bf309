import ts from 'typescript';
import { append, getOrCreate } from '../../compiler/collections.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { functionOf } from '../../compiler/symbols.js';
import { isTested } from '../../compiler/syntax/control.js';
import { dottedName, isFunctionNode, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { isDiscarded } from '../../compiler/syntax/operators.js';
import { contains } from '../../compiler/syntax/traversal.js';
import type { ErrorValue } from '../../taxonomy/errors.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { asksIfCalledOff, truthInDevelopment } from '../paths/conditions.js';
import { feasible, isThrowing } from '../paths/exits.js';
import type { Exit } from '../paths/visitor.js';
import { walkPaths } from '../paths/walk.js';
import { throwSiteAt } from '../throwing/throw-sites.js';
import { caughtValueOf, holds, isSignalGuard, Share, type CaughtValue } from './caught-value.js';
import { Fact } from './error-state.js';
import { formulaOf, formulaOfCase } from './error-tests.js';
import { evaluate, guarantees, singlesOut, type ErrorTest, type Formula } from './formulas.js';
import { forwardsErrors, isForwarded, isLogger, setsFailingExitCode } from './forwarding.js';
import { receiverIn, type Handler, type Receiver } from './handlers.js';
import { judgeTest } from './test-outcomes.js';

export interface HandlerPaths {
  /** The facts at the end of each path. */
  endings: number[];
  /** The facts with which paths arrive at a node. */
  arrivals: ReadonlyMap<ts.Node, number[]>;
  /** The conditions and cases that single the error out. */
  identifiers: ReadonlySet<ts.Node>;
}

const MAX_HELPER_DEPTH = 2;

class HandlerWalk implements HandlerPaths {
  readonly endings: number[] = [];
  readonly arrivals = new Map<ts.Node, number[]>();
  readonly identifiers = new Set<ts.Node>();
  private readonly caught: CaughtValue;
  /** The calls that throw the error on, and so end a path. */
  private readonly rethrowers = new Set<ts.Node>();

  constructor(
    private readonly project: Project,
    receiver: Receiver,
    private readonly error: ErrorValue | undefined,
    private readonly depth: number,
  ) {
    this.caught = caughtValueOf(project, receiver);
    if (!receiver.body) return;
    const visitor = feasible<number>(project, {
      entersEveryCatch: true,
      after: (node, facts) => this.after(node, facts),
      assume: (condition, truth, facts) => this.assume(condition, truth, facts),
      choose: (statement, clause, facts) => this.choose(statement, clause, facts),
      halts: (node) => this.rethrowers.has(node),
      exit: (exit, facts) => void this.endings.push(facts | this.factsOfExit(exit)),
    });
    walkPaths(receiver.body, 0, visitor);
  }

  private factsOfThrow(value: ts.Expression | undefined): number {
    return holds(this.caught, value, Share.whole) ? Fact.rethrown : Fact.replaced;
  }

  private factsOfExit(exit: Exit): number {
    const { node } = exit;
    if (!isThrowing(exit)) return 0;
    if (ts.isThrowStatement(node)) return this.factsOfThrow(node.expression);
    const isGivenError =
      ts.isCallExpression(node) && node.arguments.some((given) => holds(this.caught, given, Share.whole));
    return isGivenError ? Fact.rethrown : Fact.replaced;
  }

  private learn(at: ts.Node, formula: Formula, truth: boolean, facts: number): number | undefined {
    const { error, project } = this;
    const judged = (test: ErrorTest): boolean | undefined => error && judgeTest(project, error, test);
    if (evaluate(formula, judged) === !truth) return undefined;
    const notAnError = guarantees(formula, truth, (test, value) => test.kind === 'any-error' && !value);
    const learnt = facts | (notAnError ? Fact.notAnError : 0);
    if (!guarantees(formula, truth, singlesOut)) return learnt;
    const isCertain = !error || evaluate(formula, judged) === truth;
    if (isCertain) this.identifiers.add(at);
    return learnt | (isCertain ? Fact.identified : Fact.perhapsIdentified);
  }

  private assume(condition: ts.Expression, truth: boolean, facts: number): number | undefined {
    const development = truthInDevelopment(this.project, condition) === truth ? Fact.development : 0;
    const calledOff = truth && asksIfCalledOff(condition) ? Fact.calledOff : 0;
    return this.learn(
      condition,
      formulaOf(this.project, condition, this.caught),
      truth,
      facts | development | calledOff,
    );
  }

  private choose(
    statement: ts.SwitchStatement,
    chosen: ts.CaseOrDefaultClause | undefined,
    facts: number,
  ): number | undefined {
    if (chosen && ts.isCaseClause(chosen))
      return this.learn(chosen, formulaOfCase(this.project, chosen, this.caught), true, facts);
    const matchesCase = statement.caseBlock.clauses
      .filter(ts.isCaseClause)
      .some(
        (clause) => this.learn(clause, formulaOfCase(this.project, clause, this.caught), false, facts) === undefined,
      );
    return matchesCase ? undefined : facts;
  }

  private factsOfUse(use: ts.Node): number {
    // What `throw` does is known only once it is clear that no inner `catch` takes it.
    if (ts.isThrowStatement(use.parent)) return Fact.used;
    return isForwarded(this.project, use) ? Fact.used | Fact.forwarded : Fact.used;
  }

  private after(node: ts.Node, before: number): number | undefined {
    append(this.arrivals, node, before);

    let facts = before;
    if (this.caught.uses.has(node)) facts |= this.factsOfUse(node);
    if (setsFailingExitCode(node)) facts |= Fact.forwarded;
    for (const use of isFunctionNode(node) ? this.caught.uses : []) {
      if (contains(node, use)) facts |= Fact.used | (isForwarded(this.project, use) ? Fact.forwarded : 0);
    }
    return ts.isCallExpression(node) ? this.afterCall(node, facts) : facts;
  }

  private afterCall(call: ts.CallExpression, facts: number): number | undefined {
    const site = throwSiteAt(this.project, call);
    if (site) return facts | this.factsOfThrow(site.value);
    const [first] = call.arguments;
    if (first && isDiscarded(call) && guesses.assertionOfCondition.matches(dottedName(call.expression))) {
      const formula = formulaOf(this.project, first, this.caught);
      if (formula.op !== 'other') return this.learn(first, formula, true, facts);
    }
    const index = call.arguments.findIndex((argument) => holds(this.caught, argument, Share.whole));
    if (index < 0 || isTested(call)) return facts;
    if (isSignalGuard(this.project, call)) {
      if (this.error?.classification?.kind === 'signal') this.rethrowers.add(call);
      return facts;
    }
    return facts | this.factsOfHelper(call, index);
  }

  /** What holds on every path on which one of the project's own functions, given the error, returns. */
  private factsOfHelper(call: ts.CallExpression, index: number): number {
    const helper = this.depth < MAX_HELPER_DEPTH ? functionOf(this.project, call.expression) : undefined;
    if (!helper || !ts.isIdentifier(unwrap(call.arguments[index] ?? call))) return 0;
    const endingsWith = (error: ErrorValue | undefined): number[] =>
      new HandlerWalk(this.project, receiverIn(helper, index), error, this.depth + 1).endings;
    const returns = (facts: number): boolean => !(facts & (Fact.rethrown | Fact.replaced));
    const endings = endingsWith(this.error);
    const returning = endings.filter(returns);
    if (returning.length === 0 && endings.every((facts) => facts & Fact.rethrown)) this.rethrowers.add(call);
    if (returning.length === 0) return endings.some((facts) => facts & Fact.rethrown) ? Fact.rethrown : Fact.replaced;
    if (endings.some((facts) => facts & Fact.perhapsIdentified)) return Fact.perhapsIdentified;
    if (returning.every((facts) => facts & Fact.identified)) {
      // A helper that tells errors apart only to convert them all leaves the handler none the wiser.
      const takesAny =
        this.error !== undefined &&
        endingsWith(undefined).some((facts) => returns(facts) && !(facts & Fact.identified));
      if (!takesAny) this.identifiers.add(call);
      return takesAny ? Fact.perhapsIdentified : Fact.identified;
    }
    return returning.every((facts) => facts & (Fact.identified | Fact.forwarded)) ? Fact.forwarded : 0;
  }
}

/** What a callback whose code is not in the project does, going by its name. */
function factsOfNamedCallback(project: Project, callback: ts.Expression): number {
  if (guesses.noOp.matches(nameOf(callback))) return 0;
  const isPassive = isLogger(callback) || guesses.stateSetter.matches(nameOf(callback));
  return isPassive && !forwardsErrors(project, callback) ? Fact.used : Fact.used | Fact.forwarded;
}

function walkHandler(project: Project, handler: Handler, error: ErrorValue | undefined): HandlerPaths {
  const { body, callback } = handler;
  if (body || !callback) return new HandlerWalk(project, handler, error, 0);
  return { endings: [factsOfNamedCallback(project, callback)], arrivals: new Map(), identifiers: new Set() };
}

/** What a handler does on each path, with an error of which nothing is known. */
export const pathsOf = cachedInProject((project: Project, handler: Handler) =>
  walkHandler(project, handler, undefined),
);

const walksByError = cachedInProject<Handler, Map<ErrorValue, HandlerPaths>>(() => new Map());

/** What a handler does with one particular error. */
export function pathsFor(project: Project, handler: Handler, error: ErrorValue): HandlerPaths {
  return getOrCreate(walksByError(project, handler), error, () => walkHandler(project, handler, error));
}

export function endingsFor(project: Project, handler: Handler, error: ErrorValue): number[] {
  return pathsFor(project, handler, error).endings;
}

/** The paths of a function that is given an error by its framework. */
export function pathsOfReceiver(project: Project, receiver: Receiver): HandlerPaths {
  return new HandlerWalk(project, receiver, undefined, 0);
}
