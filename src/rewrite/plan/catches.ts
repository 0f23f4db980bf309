import ts from 'typescript';
import { append, getOrCreate } from '../../compiler/collections.js';
import { cached } from '../../compiler/project.js';
import { isTested, targetOfJump, tryOfBlock } from '../../compiler/syntax/control.js';
import { contains, enclosingFunction, findOwn, someNode } from '../../compiler/syntax/traversal.js';
import { lineageOf } from '../../compiler/types.js';
import { formulaOfPredicate } from '../../flow/catching/conditions/error-tests.js';
import { evaluate, type ErrorTest } from '../../flow/catching/conditions/formulas.js';
import { handlerAt, isCatchVariable, type Handler } from '../../flow/catching/handlers.js';
import { reachOf } from '../../flow/effects/reach.js';
import { messageTestOf, outcomeForMessage, type MessageTest } from '../../flow/plain-failures/messages.js';
import { isRoute } from '../../taxonomy/places.js';
import { answersWithoutFailing } from '../proof/catches/answers.js';
import { hasOwnInstanceTest } from '../proof/catches/error-identity.js';
import { mayStillThrowMessage } from '../proof/catches/live-messages.js';
import { mayStillThrow } from '../proof/catches/liveness.js';
import { checkNarrowing, checkTypesOfError } from '../proof/catches/moved-types.js';
import { blaming, refuse } from '../refusal.js';
import { namesDeclaredIn, namesReferencedIn } from '../text/names.js';
import { runsOnExit } from './clean-ups.js';
import type { PlanGraph } from './graph.js';
import { plainFailuresAmong, type FailureClass } from './plain/failure-class.js';
import type { FailurePoint } from './points.js';
import { flatSteps, onlyRethrows, specialise, specialiseFor, type CatchStep, type Specialised } from './specialise.js';
import { spansFiles } from './strategies.js';

/** How to rewrite a `try` whose catch used to receive the converted throws. */
export interface CatchPlan {
  handler: Handler;
  incoming: IncomingFailure[];
  /** What is left of the catch. Undefined if it would only rethrow. */
  remainingCatch: Specialised<true> | undefined;
}

interface IncomingFailure {
  point: FailurePoint;
  classes: FailureClass[];
}

const failuresByTry = cached((graph: PlanGraph): Map<ts.Node, IncomingFailure[]> => {
  const incoming = new Map<ts.Node, IncomingFailure[]>();
  for (const [point, { catches }] of graph.propagations) {
    for (const { statement, classes } of catches) append(incoming, statement, { point, classes });
  }
  return incoming;
});

/** Evaluates a test to false if `isGone` holds for every class that it tests for, or `isMessageGone` for its message. */
function refuting(
  graph: PlanGraph,
  isGone: (symbol: ts.Symbol) => boolean,
  isMessageGone?: (test: MessageTest) => boolean,
): (test: ErrorTest) => false | undefined {
  const isRefuted = (symbol: ts.Symbol): boolean => !hasOwnInstanceTest(graph.project, symbol) && isGone(symbol);
  const decide = (test: ErrorTest, depth: number): false | undefined => {
    const ofMessage = isMessageGone && messageTestOf(graph.project, test);
    if (ofMessage) return isMessageGone(ofMessage) ? false : undefined;
    if (test.kind !== 'class' && test.kind !== 'predicate') return undefined;
    if (!test.call) return test.kind === 'class' && test.classes.every(isRefuted) ? false : undefined;
    const formula = depth < 3 ? formulaOfPredicate(graph.project, test.call) : undefined;
    return formula && evaluate(formula, (inner) => decide(inner, depth + 1)) === false ? false : undefined;
  };
  return (test) => decide(test, 0);
}

/** What is left of a handler once the branches for some failures are dead. */
export function remainingCatchOf(
  graph: PlanGraph,
  handler: Handler,
  failures: readonly FailureClass[],
): Specialised<true> | undefined {
  const { project } = graph;
  const isGone = (symbol: ts.Symbol): boolean =>
    failures.some((failure) => lineageOf(project, failure.symbol).includes(symbol)) &&
    !mayStillThrow(graph, [handler.guarded], symbol, handler.body);
  const isMessageGone = (test: MessageTest): boolean =>
    plainFailuresAmong(failures).some(({ message }) => outcomeForMessage(message, test)) &&
    !mayStillThrowMessage(graph, handler.guarded, test);
  const remainingCatch = specialise<true>(project, handler, [true], refuting(graph, isGone, isMessageGone));
  return onlyRethrows(remainingCatch) ? undefined : remainingCatch;
}

/** The handler's statements and conditions in some catch steps, without the rethrows. */
export function nodesOfSteps(steps: readonly CatchStep<unknown>[]): ts.Node[] {
  return flatSteps(steps).flatMap((step) => {
    if (step.kind === 'if')
      return [step.node.expression, ...nodesOfSteps(step.whenTrue), ...nodesOfSteps(step.whenFalse)];
    return step.kind === 'rethrow' ? [] : [step.node];
  });
}

/** Whether a `try` is a route's own, in a migration, so that its catch says how the route answers a failure. */
function isAnswerOfRoute({ project, scope }: PlanGraph, statement: ts.Node): boolean {
  return spansFiles(scope.strategy) && isRoute(project, enclosingFunction(statement));
}

/** Whether code that is moved inside a `try` can throw something that its catch would then act on. */
function wouldBeCaught(
  graph: PlanGraph,
  moved: readonly ts.Node[],
  statement: ts.TryStatement,
  remainingCatch: Specialised<true> | undefined,
): boolean {
  const { project } = graph;
  const handler = statement.catchClause && handlerAt(project, statement.catchClause);
  const { throws, calls, isOpen, callsFallible, waits } = reachOf(project, moved);
  const throwsAgain = ([call]: [ts.Node, ts.Node]): boolean =>
    [call, call.parent].some((node) => {
      const point = graph.pointAt.get(node);
      return point !== undefined && graph.propagations.get(point)?.stop !== undefined;
    });
  const isConverted = ({ node, value }: (typeof throws)[number]): boolean =>
    graph.pointAt.has(node) ||
    (!!value && moved.some((root) => contains(root, node)) && isCatchVariable(project, value));
  if (
    !remainingCatch ||
    !handler ||
    (!isOpen && !waits && !callsFallible && throws.every(isConverted) && !calls.some(throwsAgain))
  )
    return false;
  if (isAnswerOfRoute(graph, statement) && answersWithoutFailing(project, moved)) return false;
  const isForeign = (symbol: ts.Symbol): boolean => !mayStillThrow(graph, moved, symbol);
  return !onlyRethrows(specialise<true>(project, handler, [true], refuting(graph, isForeign)));
}

/** The most lines of a catch that are repeated, so that a failure gets its answer in a branch. */
const MAX_REPEATED_LINES = 4;

/**
 * Refuses to write a part of a handler in two places. A single-file fix has no `orThrow` to fall back on, so it may
 * repeat one single-line statement per block. A route may repeat a short answer, and so may a catch of plain failures,
 * whose branch stays for the errors that a library throws.
 */
export function checkWrittenOnce(
  graph: PlanGraph,
  branches: readonly Specialised<FailureClass>[],
  remainingCatch: Specialised<true> | undefined,
): void {
  const nodes = [...branches, remainingCatch ?? { steps: [] }].flatMap(({ steps }) => nodesOfSteps(steps));
  const repeated = [...new Set(nodes.filter((node, index) => nodes.indexOf(node) !== index && !isTested(node)))];
  const isPlain = branches.some(({ steps }) =>
    flatSteps(steps).some((step) => 'cases' in step && step.cases.some(({ plain }) => plain)),
  );
  const mayRepeat = isPlain || repeated.every((node) => isAnswerOfRoute(graph, node));
  if (mayRepeat && repeated.flatMap((node) => node.getText().split('\n')).length <= MAX_REPEATED_LINES) return;
  const isShort = (node: ts.Node): boolean => !node.getText().includes('\n') && !ts.isVariableStatement(node);
  const siblings = new Set(repeated.map(({ parent }) => parent));
  const isOneLineEach = repeated.every(isShort) && siblings.size === repeated.length;
  if (repeated.length > 0 && (spansFiles(graph.scope.strategy) || !isOneLineEach)) refuse('branch-written-twice');
}

/** Whether a point reaches exactly one catch, which handles some failures and ends by rethrowing the rest. */
export function endsInRethrow(graph: PlanGraph, point: FailurePoint): boolean {
  const [only, ...others] = graph.propagations.get(point)?.catches ?? [];
  const handler = only && others.length === 0 ? catchPlanOf(graph, only.statement)?.handler : undefined;
  if (!handler) return false;
  const rethrowsLast = (steps: readonly CatchStep<FailureClass>[]): boolean => {
    const flat = flatSteps(steps);
    const last = flat.at(-1);
    const others = last?.kind === 'if' ? [...flat.slice(0, -1), ...last.whenTrue] : flat.slice(0, -1);
    const throwsEarlier = flatSteps(others).some(({ node }) =>
      someNode(node, (inner) => ts.isThrowStatement(inner) && isCatchVariable(graph.project, inner.expression)),
    );
    return !throwsEarlier && (last?.kind === 'if' ? rethrowsLast(last.whenFalse) : last?.kind === 'rethrow');
  };
  const { steps, completes } = specialiseFor(graph.project, handler, point.classes);
  return !completes && rethrowsLast(steps);
}

function canInline(
  graph: PlanGraph,
  statement: ts.TryStatement,
  { incoming, remainingCatch, handler }: CatchPlan,
): boolean {
  const declared = namesDeclaredIn(statement.tryBlock);
  const ownNames = namesDeclaredIn(handler.node);
  return incoming.every(({ point, classes }) => {
    const moved = nodesOfSteps(specialiseFor(graph.project, handler, classes).steps);
    const isCaptured = (node: ts.Node): boolean =>
      [...namesReferencedIn(node)].some((name) => declared.has(name) && !ownNames.has(name));
    const jumps = moved
      .flatMap((node) => findOwn(node, ts.isBreakOrContinueStatement))
      .filter((jump) => !jump.label && !contains(handler.node, targetOfJump(jump) ?? statement));
    if (moved.some(isCaptured) || wouldBeCaught(graph, moved, statement, remainingCatch)) return false;

    for (let inner = point.anchor; inner !== statement.tryBlock; inner = inner.parent) {
      const { parent } = inner;
      const takesJump =
        ts.isIterationStatement(parent, false) || (ts.isSwitchStatement(parent) && jumps.some(ts.isBreakStatement));
      if (takesJump && jumps.length > 0) return false;
      // A `finally` or a `using` between the failure and the catch has to run before the branch does.
      if (moved.length > 0 && runsOnExit(graph.project, parent, inner)) return false;
      const guard = tryOfBlock(inner);
      if (guard && wouldBeCaught(graph, moved, guard, remainingCatchAt(graph, guard))) return false;
    }
    return true;
  });
}

function remainingCatchAt(graph: PlanGraph, statement: ts.TryStatement): Specialised<true> | undefined {
  const handler = statement.catchClause && handlerAt(graph.project, statement.catchClause);
  return (
    handler &&
    remainingCatchOf(
      graph,
      handler,
      (failuresByTry(graph).get(statement) ?? []).flatMap(({ classes }) => classes),
    )
  );
}

function planCatch(graph: PlanGraph, statement: ts.TryStatement, incoming: IncomingFailure[]): CatchPlan {
  const { project } = graph;
  const handler = (statement.catchClause && handlerAt(project, statement.catchClause)) ?? refuse('unknown-catch');
  const special = specialiseFor(project, handler, new Set(incoming.flatMap(({ classes }) => classes)));
  checkTypesOfError(project, handler, special);
  checkNarrowing(project, statement.tryBlock, nodesOfSteps(special.steps));
  const plan = { handler, incoming, remainingCatch: remainingCatchAt(graph, statement) };
  const isCatchAll = !special.singlesOut && plan.remainingCatch !== undefined;
  const fits = canInline(graph, statement, plan);
  const keepsCatchAll = spansFiles(graph.scope.strategy) && !isAnswerOfRoute(graph, statement);
  if (isCatchAll && (!fits || keepsCatchAll)) refuse('catch-all');
  checkWrittenOnce(
    graph,
    incoming.map(({ classes }) => specialiseFor(project, handler, classes)),
    plan.remainingCatch,
  );
  return fits ? plan : refuse('no-plain-branch');
}

const plansOf = cached<PlanGraph, Map<ts.Node, CatchPlan>>(() => new Map());

/** The plan for a `try`, if its catch acts on any failure. */
export function catchPlanOf(graph: PlanGraph, statement: ts.TryStatement): CatchPlan | undefined {
  const incoming = failuresByTry(graph).get(statement);
  return (
    incoming &&
    getOrCreate(plansOf(graph), statement, () => blaming(statement, () => planCatch(graph, statement, incoming)))
  );
}
