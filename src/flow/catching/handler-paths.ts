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
import { truthBelowServerError, truthInDevelopment, truthWhenCalledOff } from '../paths/conditions.js';
import { isThrowing, onFeasiblePaths } from '../paths/exits.js';
import type { Exit } from '../paths/visitor.js';
import { walkPaths } from '../paths/walk.js';
import { throwSiteAt } from '../throwing/throw-sites.js';
import { caughtValueOf, ErrorPart, holds, isSignalGuard, type CaughtValue } from './caught-value.js';
import { formulaOf, formulaOfCase } from './conditions/error-tests.js';
import {
  evaluate,
  guarantees,
  showsFailureOfClient,
  singlesOut,
  type ErrorTest,
  type Formula,
} from './conditions/formulas.js';
import { likelyOutcomeOf } from './conditions/test-outcomes.js';
import { ErrorState, throwsNothing } from './error-state.js';
import { forwardsErrors, isForwarded, isLogger, setsFailingExitCode } from './forwarding.js';
import { receiverIn, type ErrorReceiver, type Handler } from './handlers.js';
import { answersWithError, isGivenToCall, showsFailure } from './reporting.js';

export interface HandlerPaths {
  /** The `ErrorState` at the end of each path. */
  exitStates: number[];
  /** The states in which paths arrive at a node. */
  statesAt: ReadonlyMap<ts.Node, number[]>;
  /** The conditions and cases that identify the error. */
  identifyingTests: ReadonlySet<ts.Node>;
}

const MAX_HELPER_DEPTH = 4;

class HandlerWalker implements HandlerPaths {
  readonly exitStates: number[] = [];
  readonly statesAt = new Map<ts.Node, number[]>();
  readonly identifyingTests = new Set<ts.Node>();
  private readonly caught: CaughtValue;
  /** The calls that rethrow the error, and so end a path. */
  private readonly rethrowers = new Set<ts.Node>();

  constructor(
    private readonly project: Project,
    receiver: ErrorReceiver,
    private readonly error: ErrorValue | undefined,
    private readonly depth: number,
  ) {
    this.caught = caughtValueOf(project, receiver);
    if (!receiver.body) return;
    const visitor = onFeasiblePaths<number>(project, {
      entersEveryCatch: true,
      after: (node, state) => this.after(node, state),
      assume: (condition, truth, state) => this.assume(condition, truth, state),
      choose: (statement, clause, state) => this.choose(statement, clause, state),
      halts: (node) => this.rethrowers.has(node),
      exit: (exit, state) => void this.exitStates.push(state | this.stateOfExit(exit, state)),
    });
    walkPaths(receiver.body, 0, visitor);
  }

  private stateOfThrow(value: ts.Expression | undefined): number {
    return holds(this.caught, value, ErrorPart.whole) ? ErrorState.rethrown : ErrorState.replaced;
  }

  private stateOfExit(exit: Exit, state: number): number {
    const { node } = exit;
    if (!isThrowing(exit)) {
      // An identified error needs no excuse, so skip the type query on the return value.
      const needsExcuse = this.depth === 0 && !(state & (ErrorState.identified | ErrorState.shown));
      return needsExcuse && answersWithError(this.project, node, this.caught) ? ErrorState.shown : 0;
    }
    if (ts.isThrowStatement(node)) return this.stateOfThrow(node.expression);
    const isGivenError =
      ts.isCallExpression(node) && node.arguments.some((given) => holds(this.caught, given, ErrorPart.whole));
    return isGivenError ? ErrorState.rethrown : ErrorState.replaced;
  }

  private learn(at: ts.Node, formula: Formula, truth: boolean, state: number): number | undefined {
    const { error, project } = this;
    const judged = (test: ErrorTest): boolean | undefined => error && likelyOutcomeOf(project, error, test);
    if (evaluate(formula, judged) === !truth) return undefined;
    const notAnError = guarantees(formula, truth, (test, value) => test.kind === 'any-error' && !value);
    const fromClient = guarantees(formula, truth, showsFailureOfClient) ? ErrorState.fromClient : 0;
    const learnt = state | fromClient | (notAnError ? ErrorState.notAnError : 0);
    if (!guarantees(formula, truth, singlesOut)) return learnt;
    const isCertain = !error || evaluate(formula, judged) === truth;
    if (isCertain) this.identifyingTests.add(at);
    return learnt | (isCertain ? ErrorState.identified : ErrorState.perhapsIdentified);
  }

  private assume(condition: ts.Expression, truth: boolean, state: number): number | undefined {
    const development = truthInDevelopment(this.project, condition) === truth ? ErrorState.development : 0;
    const calledOff = truthWhenCalledOff(this.project, condition) === truth ? ErrorState.calledOff : 0;
    const below = truthBelowServerError(this.project, condition) === truth ? ErrorState.belowServerError : 0;
    return this.learn(
      condition,
      formulaOf(this.project, condition, this.caught),
      truth,
      state | development | calledOff | below,
    );
  }

  private choose(
    statement: ts.SwitchStatement,
    chosen: ts.CaseOrDefaultClause | undefined,
    state: number,
  ): number | undefined {
    if (chosen && ts.isCaseClause(chosen))
      return this.learn(chosen, formulaOfCase(this.project, chosen, this.caught), true, state);
    const matchesCase = statement.caseBlock.clauses
      .filter(ts.isCaseClause)
      .some(
        (clause) => this.learn(clause, formulaOfCase(this.project, clause, this.caught), false, state) === undefined,
      );
    return matchesCase ? undefined : state;
  }

  private stateOfUse(use: ts.Node): number {
    // A `throw` is classified at the exit, since an inner `catch` may still take it.
    if (ts.isThrowStatement(use.parent)) return ErrorState.used;
    const whole = ErrorPart.whole | ErrorPart.wrapped;
    const isStack = nameOf(use) === 'stack';
    const recorded = isGivenToCall(use, this.caught, isStack ? ErrorPart.text : whole) ? ErrorState.recorded : 0;
    const noted = isGivenToCall(use, this.caught, whole | ErrorPart.text) ? ErrorState.noted : 0;
    return ErrorState.used | recorded | noted | (isForwarded(this.project, use) ? ErrorState.forwarded : 0);
  }

  private after(node: ts.Node, before: number): number | undefined {
    append(this.statesAt, node, before);

    let state = before;
    if (this.caught.uses.has(node)) state |= this.stateOfUse(node);
    if (showsFailure(node, this.caught)) state |= ErrorState.shown;
    if (setsFailingExitCode(node)) state |= ErrorState.forwarded;
    for (const use of isFunctionNode(node) ? this.caught.uses : []) {
      if (contains(node, use)) state |= ErrorState.used | (isForwarded(this.project, use) ? ErrorState.forwarded : 0);
    }
    return ts.isCallExpression(node) ? this.afterCall(node, state) : state;
  }

  private afterCall(call: ts.CallExpression, state: number): number | undefined {
    const site = throwSiteAt(this.project, call);
    if (site) return state | this.stateOfThrow(site.value);
    const [first] = call.arguments;
    if (first && isDiscarded(call) && guesses.assertionOfCondition.matches(dottedName(call.expression))) {
      const formula = formulaOf(this.project, first, this.caught);
      if (formula.op !== 'other') return this.learn(first, formula, true, state);
    }
    const index = call.arguments.findIndex((argument) => holds(this.caught, argument, ErrorPart.whole));
    if (index < 0 || isTested(call)) return state;
    if (isSignalGuard(this.project, call)) {
      if (this.error?.classification?.kind === 'signal') this.rethrowers.add(call);
      return state;
    }
    return state | this.stateAfterHelper(call, index);
  }

  /** The state bits that hold whenever a project helper that is passed the error returns. */
  private stateAfterHelper(call: ts.CallExpression, index: number): number {
    const helper = this.depth < MAX_HELPER_DEPTH ? functionOf(this.project, call.expression) : undefined;
    if (!helper || !ts.isIdentifier(unwrap(call.arguments[index] ?? call))) return 0;
    const exitStatesWith = (error: ErrorValue | undefined): number[] =>
      new HandlerWalker(this.project, receiverIn(helper, index), error, this.depth + 1).exitStates;
    const exitStates = exitStatesWith(this.error);
    const returning = exitStates.filter(throwsNothing);
    if (returning.length === 0 && exitStates.every((state) => state & ErrorState.rethrown)) this.rethrowers.add(call);
    if (returning.length === 0)
      return exitStates.some((state) => state & ErrorState.rethrown) ? ErrorState.rethrown : ErrorState.replaced;
    if (exitStates.some((state) => state & ErrorState.perhapsIdentified)) return ErrorState.perhapsIdentified;
    if (returning.every((state) => state & ErrorState.identified)) {
      // A helper that also returns normally for unidentified errors does not identify the error for the handler.
      const takesAny =
        this.error !== undefined &&
        exitStatesWith(undefined).some((state) => throwsNothing(state) && !(state & ErrorState.identified));
      if (!takesAny) this.identifyingTests.add(call);
      return takesAny ? ErrorState.perhapsIdentified : ErrorState.identified;
    }
    const always = (bit: number): number =>
      returning.every((state) => state & (ErrorState.identified | bit)) ? bit : 0;
    return always(ErrorState.forwarded) | always(ErrorState.shown);
  }
}

/** What a callback whose code is not in the project does, going by its name. */
function stateOfNamedCallback(project: Project, callback: ts.Expression): number {
  if (guesses.noOp.matches(nameOf(callback))) return 0;
  const isShown = guesses.stateSetter.matches(nameOf(callback)) || guesses.notifier.matches(dottedName(callback));
  const isPassive = isLogger(callback) || isShown;
  return isPassive && !forwardsErrors(project, callback)
    ? ErrorState.used | (isShown ? ErrorState.shown : ErrorState.noted)
    : ErrorState.used | ErrorState.forwarded;
}

function walkHandler(project: Project, handler: Handler, error: ErrorValue | undefined): HandlerPaths {
  const { body, callback } = handler;
  if (body || !callback) return new HandlerWalker(project, handler, error, 0);
  return { exitStates: [stateOfNamedCallback(project, callback)], statesAt: new Map(), identifyingTests: new Set() };
}

/** What a handler does on each path, for an unknown error. */
export const pathsOf = cachedInProject((project: Project, handler: Handler) =>
  walkHandler(project, handler, undefined),
);

/** Whether every path to a node in a handler has identified the error. */
export function isIdentifiedAt(project: Project, handler: Handler, node: ts.Node): boolean {
  const states = pathsOf(project, handler).statesAt.get(node);
  return states?.every((state) => state & ErrorState.identified) ?? false;
}

/** Whether a handler throws on none of its paths. */
export function absorbsAll(project: Project, handler: Handler | undefined): boolean {
  return handler !== undefined && pathsOf(project, handler).exitStates.every(throwsNothing);
}

const walksByError = cachedInProject<Handler, Map<ErrorValue, HandlerPaths>>(() => new Map());

/** What a handler does with one particular error. */
export function pathsFor(project: Project, handler: Handler, error: ErrorValue): HandlerPaths {
  return getOrCreate(walksByError(project, handler), error, () => walkHandler(project, handler, error));
}

export function exitStatesFor(project: Project, handler: Handler, error: ErrorValue): number[] {
  return pathsFor(project, handler, error).exitStates;
}

/** The paths of a function that is given an error by its framework. */
export function pathsOfReceiver(project: Project, receiver: ErrorReceiver): HandlerPaths {
  return new HandlerWalker(project, receiver, undefined, 0);
}
