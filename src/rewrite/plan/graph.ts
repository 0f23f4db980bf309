import ts from 'typescript';
import { append } from '../../compiler/collections.js';
import type { Project } from '../../compiler/project.js';
import { tryGuarding } from '../../compiler/syntax/control.js';
import { isAsync, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { handlerAt } from '../../flow/catching/handlers.js';
import { isAtBoundary } from '../../flow/catching/places.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import { resultReturnedBy, type ResultType } from '../../results/recognise.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { idiomOfResult } from '../idioms/choose.js';
import type { Idiom } from '../idioms/idiom.js';
import { checkFailureMayBeReturned } from '../proof/returned-failures.js';
import { attempt, Refusal, refuse, whereIs, withPlace, type Reason } from '../refusal.js';
import type { FailureClass } from './failures.js';
import { pointOfCall, pointOfThrow, type Point } from './points.js';
import { projectAt, type Scope } from './scope.js';
import { onlyRethrows, specialiseFor } from './specialise.js';
import { spansFiles } from './strategies.js';
import { unitOf, whyFailureStops, type Unit } from './units.js';

/** A function that returns failures once the rewrite is done: because it is converted, or did so already. */
export type ResultFunction =
  { idiom: Idiom; unit: Unit; result?: undefined } | { idiom: Idiom; unit?: undefined; result: ResultType };

/** Where a point's failures go. */
export interface Route {
  /** The catches that do something with them, innermost first, and which get there. */
  catches: { statement: ts.TryStatement; classes: FailureClass[] }[];
  /** Those that get past every catch. */
  escaping: FailureClass[];
  receiver?: ResultFunction;
  /** Why those are thrown again, where there is no receiver. */
  stop?: Reason;
}

/** What must be left alone, and why: a function, a call, a `try` or a throw. It grows from one try to the next. */
export type Excluded = Map<ts.Node, Reason>;

/** What to exclude so that a function's return type is written out: a part of it that stands for nothing else. */
export function inferenceOf(fn: FunctionNode): ts.Node {
  return ts.isArrowFunction(fn) ? fn.equalsGreaterThanToken : fn.body;
}

/** Follows failures from the throws up through the callers, until each has been caught, returned or stopped. */
export class Graph {
  readonly routes = new Map<Point, Route>();
  readonly pointAt = new Map<ts.Node, Point>();
  /** The converted units, by each of their signatures. */
  readonly units = new Map<ts.Node, Unit>();
  /** The throws that stay, with the reason. */
  readonly left = new Map<ts.Node, Reason>();
  /** Whether something was excluded on the way, so that this graph is out of date. */
  isStale = false;
  private readonly callPoints = new Map<Unit, Point[]>();
  private readonly queue = new Set<Point>();

  constructor(
    readonly project: Project,
    readonly scope: Scope,
    throwSites: readonly ThrowSite[],
    private readonly excluded: Excluded,
    private readonly candidates: Map<ts.Node, Unit | Refusal>,
  ) {
    for (const unit of candidates.values()) if (!(unit instanceof Refusal)) unit.failures.clear();
    for (const throwSite of throwSites) {
      const reason = excluded.get(throwSite.node);
      const point = reason === undefined ? attempt(() => pointOfThrow(project, throwSite)) : new Refusal(reason);
      if (point instanceof Refusal) this.left.set(throwSite.node, point.reason);
      else this.queue.add(point);
    }
    for (const point of this.queue) {
      this.queue.delete(point);
      this.follow(point);
    }
    this.excludeCallees();
  }

  needsWrittenType(fn: FunctionNode): boolean {
    return this.excluded.has(inferenceOf(fn));
  }

  private exclude(unit: Unit, reason: Reason): void {
    this.isStale = true;
    for (const signature of unit.signatures) if (!this.excluded.has(signature)) this.excluded.set(signature, reason);
  }

  /** A fix is all or nothing: what would pass its failures to a excluded function is excluded too. */
  private excludeCallees(): void {
    if (this.scope.strategy.rethrows || !this.isStale) return;
    const callees = new Map<Unit | undefined, Unit[]>();
    for (const [{ callee }, { receiver }] of this.routes) {
      if (callee) append(callees, receiver?.unit, callee);
    }
    const stopped = new Set([...this.units.values()].filter(({ signatures }) => this.excluded.has(signatures[0])));
    for (const unit of stopped) {
      for (const callee of callees.get(unit) ?? []) {
        this.exclude(callee, this.excluded.get(unit.signatures[0]) ?? { id: 'no-plain-rewrite' });
        stopped.add(callee);
      }
    }
  }

  private candidate(fn: FunctionNode): Unit {
    const reason = this.excluded.get(fn);
    if (reason !== undefined) refuse(reason);
    const unit = this.candidates.get(fn) ?? attempt(() => unitOf(this.project, fn, this.scope));
    for (const signature of unit instanceof Refusal ? [fn] : unit.signatures) this.candidates.set(signature, unit);
    if (unit instanceof Refusal) throw unit;
    // What excludes one implementation, or their interface, excludes them all.
    const shared = unit.signatures.map((signature) => this.excluded.get(signature)).find((each) => each !== undefined);
    return shared === undefined ? unit : refuse(shared);
  }

  private receiverOf(point: Point, failures: readonly FailureClass[]): ResultFunction {
    const { project, scope } = this;
    const fn = point.fn ?? refuse('top-level');
    const stop = whyFailureStops(projectAt(project, scope, fn), fn);
    if (stop !== undefined) refuse(stop);
    if (point.form === 'promise') refuse('promise-not-awaited');
    const result = resultReturnedBy(project, fn);
    if (!result) {
      if (!scope.strategy.convertsCallers && point.callee && !this.units.has(fn)) refuse('caller-not-converted');
      const unit = this.candidate(fn);
      if (point.form === 'returned' && unit.idiom.id !== point.callee?.idiom.id) refuse('other-result');
      return { unit, idiom: unit.idiom };
    }
    if (this.excluded.has(fn) || fn.asteriskToken || point.form === 'returned')
      refuse(this.excluded.get(fn) ?? 'cannot-return-there');
    for (const failure of failures) checkFailureMayBeReturned(project, scope, fn, result, failure, !!point.callee);
    return { result, idiom: idiomOfResult(project, result, fn.getSourceFile()) };
  }

  /** Takes a point's failures through the catches around it. Refuses if one of them cannot be taken apart. */
  private throughCatches(point: Point): Route {
    const { project } = this;
    const route: Route = { catches: [], escaping: [...point.classes] };
    // Stop at test files: tests assert on the throw, and their helpers are not converted.
    const isTested = point.callee && !point.callee.signatures.every((each) => isInTestFile(project, each));
    if (isTested && spansFiles(this.scope.strategy) && isInTestFile(project, point.node)) refuse('reaches-test');
    if (point.handler) {
      if (specialiseFor(project, point.handler, point.classes).escaping.size > 0) refuse('promise-catch-rethrows');
      return { ...route, escaping: [] };
    }
    const isThrown = point.form === 'throw' || point.form === 'hoisted';
    for (
      let statement = isThrown ? tryGuarding(point.anchor) : undefined;
      statement && route.escaping.length > 0;
      statement = tryGuarding(statement)
    ) {
      const handler = handlerAt(project, statement.catchClause) ?? refuse('unknown-catch');
      const special = specialiseFor(project, handler, route.escaping);
      if (onlyRethrows(special) && !special.singlesOut) continue;
      const reason = this.excluded.get(statement);
      if (reason !== undefined) refuse(reason);
      // A boundary's catch-all is where throws are meant to end.
      if (
        !special.singlesOut &&
        spansFiles(this.scope.strategy) &&
        isAtBoundary(projectAt(project, this.scope, statement), handler)
      )
        refuse('boundary-catch', handler.node);
      route.catches.push({ statement, classes: route.escaping });
      route.escaping = [...special.escaping];
    }
    return route;
  }

  /** Whether a failure that is thrown again at the end would have had something done to it on the way. */
  private hasEffectOnEscaping({ catches, escaping }: Route): boolean {
    return catches.some(({ statement }) => {
      const handler = statement.catchClause && handlerAt(this.project, statement.catchClause);
      return !handler || escaping.some((failure) => !onlyRethrows(specialiseFor(this.project, handler, [failure])));
    });
  }

  private routeOf(point: Point): Route {
    const explain = ({ reason, culprit }: Refusal): Reason =>
      culprit ? withPlace(this.project, reason, culprit) : reason;
    const stopped = (why: Refusal): Route => ({ catches: [], escaping: [...point.classes], stop: explain(why) });
    const route = attempt(() => this.throughCatches(point));
    if (route instanceof Refusal) return stopped(route);
    if (route.escaping.length === 0)
      return point.callee
        ? route
        : stopped(new Refusal({ id: 'caught-in-own-function' }, route.catches[0]?.statement.catchClause));
    const receiver = attempt(() => this.receiverOf(point, route.escaping));
    if (!(receiver instanceof Refusal)) return { ...route, receiver };
    return this.hasEffectOnEscaping(route) ? stopped(receiver) : { ...route, stop: explain(receiver) };
  }

  private follow(point: Point): void {
    const route = this.routeOf(point);
    const { callee } = point;
    if (route.stop !== undefined && !callee) {
      this.left.set(point.node, route.stop);
      return;
    }
    if (route.stop !== undefined && callee && !this.scope.strategy.rethrows) this.exclude(callee, route.stop);
    if (route.stop !== undefined && point.handler)
      Object.assign(point, { form: 'promise', anchor: point.node, handler: undefined });
    this.routes.set(point, route);
    this.pointAt.set(point.anchor, point);
    if (route.receiver?.unit) this.addFailures(route.receiver.unit, point, route.escaping);
  }

  private addFailures(unit: Unit, from: Point, failures: readonly FailureClass[]): void {
    let points = this.callPoints.get(unit);
    if (!points) {
      points = unit.calls.map((call) => pointOfCall(this.project, call, unit, this.excluded.has(call)));
      this.callPoints.set(unit, points);
      for (const signature of unit.signatures) this.units.set(signature, unit);
      const stuck = unit.givesPromise ? undefined : unit.calls.find((call) => this.excluded.has(call));
      if (stuck) this.exclude(unit, this.excluded.get(stuck) ?? { id: 'no-plain-rewrite' });
    }
    // A throw before the promise exists becomes a part of the promise. Only a caller that awaits at once cannot tell.
    const throwsEarly =
      unit.givesPromise && from.fn && !isAsync(from.fn) && (from.form === 'throw' || from.form === 'hoisted');
    const early = throwsEarly ? points.find(({ form }) => form !== 'hoisted') : undefined;
    if (early)
      this.exclude(unit, { id: 'throws-before-promise', name: unit.name, place: whereIs(this.project, early.node) });

    const known = unit.failures.size;
    for (const failure of failures) unit.failures.add(failure);
    for (const point of unit.failures.size > known ? points : []) {
      point.classes = new Set(unit.failures);
      this.queue.add(point);
    }
  }
}

/** The graph in which nothing more has to be excluded. */
export function solve(project: Project, scope: Scope, throwSites: readonly ThrowSite[], excluded: Excluded): Graph {
  const candidates = new Map<ts.Node, Unit | Refusal>();
  for (;;) {
    const graph = new Graph(project, scope, throwSites, excluded, candidates);
    if (!graph.isStale) return graph;
  }
}
