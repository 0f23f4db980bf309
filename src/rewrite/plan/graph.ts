import type ts from 'typescript';
import { append, getOrCreate } from '../../compiler/collections.js';
import type { Project } from '../../compiler/project.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import { failuresReturnedBy } from '../../flow/results/returned-failures.js';
import type { Wrapper, WrapperCall } from '../../flow/results/wrappers.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import { resultReturnedBy } from '../../results/recognise.js';
import { attempt, Refusal, whereIs, type Reason } from '../refusal.js';
import { isDeadCode } from './completion.js';
import { asRethrow } from './endings.js';
import {
  assertingOf,
  inferenceOf,
  keysOfPoint,
  keysOfUnit,
  plainFormOf,
  type Choice,
  type Excluded,
} from './exclusions.js';
import { untranslatableAmong, untranslatableAt, withTakenCodes } from './plain/exits.js';
import { plainFailuresAmong, type FailureClass, type PlainFailure } from './plain/failure-class.js';
import { plainFailureThrownAt } from './plain/plain-failures.js';
import { pointOfCall, pointOfJoin, pointOfThrow, type FailurePoint, type Site } from './points.js';
import { needsNewBranch, propagationOf, type Propagation } from './propagation.js';
import type { Scope } from './scope.js';
import { canTellApart } from './steps/extensions.js';
import { onlyCallsOf } from './steps/moves.js';
import { Receivers, throwsBeforePromise } from './steps/receivers.js';
import type { Unit } from './steps/units.js';
import { spansFiles } from './strategies.js';

/** Follows failures from the throws up through the callers, until each has been caught, returned or stopped. */
export class PlanGraph {
  readonly project: Project;
  readonly scope: Scope;
  readonly propagations = new Map<FailurePoint, Propagation>();
  /** The failure points whose code is rewritten, by their anchors. */
  readonly pointAt = new Map<ts.Node, FailurePoint>();
  /** The units that give a function a new Result, by each of their signatures. */
  readonly units = new Map<ts.Node, Unit>();
  /** The units that add failures to a Result, by their functions. */
  readonly extensions = new Map<ts.Node, Unit>();
  /** The wrapper calls that a `move` step redirects to the Result version. */
  readonly movedCalls = new Map<ts.Node, Wrapper>();
  /** The calls that stay with the wrapper of a function which this plan splits, each with the reason. */
  readonly unmovedCalls = new Map<ts.Node, { unit: Unit; reason: Reason }>();
  /** The sites that are not rewritten, each with the reason. */
  readonly left = new Map<ts.Node, Reason>();
  /** Whether something was excluded while this graph was built, so that it has to be built again. */
  isStale = false;
  private readonly excluded: Excluded;
  /** The wrappers' throws and calls from which a join or a move has started. */
  private readonly started = new Set<ts.Node>();
  private readonly rewritten = new Set<ts.Node>();
  private readonly callPoints = new Map<Unit, FailurePoint[]>();
  /** The failures that this plan adds to Results which exist already. */
  private readonly gains = new Map<FunctionNode, Set<FailureClass>>();
  /** For each function that returns a Result, the units whose calls get its failures through a Result version. */
  private readonly readers = new Map<FunctionNode, Unit[]>();
  private readonly queue = new Set<FailurePoint>();

  constructor(
    private readonly receivers: Receivers,
    sites: readonly Site[],
  ) {
    this.project = receivers.project;
    this.scope = receivers.scope;
    this.excluded = receivers.excluded;
    receivers.reset();
    // A join rewrites every call of its wrapper, so joins start before any single call is moved.
    for (const site of sites) this.start(site);
    this.followQueue();
    const moves = sites.filter((site) => 'wrapper' in site).filter(({ node }) => !this.rewrites(node));
    for (const site of moves) this.startMove(site);
    this.followQueue();
    for (const site of moves) this.keepLastCall(site);
    this.excludeCallees();
    this.keepErrorsWhereNeeded();
  }

  /** Whether the plan turns a throw into a failure, or a call into one that gives a Result. */
  rewrites(node: ts.Node): boolean {
    return this.rewritten.has(node);
  }

  /** Whether a test's assertion on a call may move to the value. */
  mayAssertOnValue(call: ts.Node): boolean {
    return spansFiles(this.scope.strategy) && !this.excluded.has(assertingOf(call));
  }

  needsWrittenType(fn: FunctionNode): boolean {
    return this.excluded.has(inferenceOf(fn));
  }

  private enqueue(node: ts.Node, makePoint: () => FailurePoint): void {
    const reason = this.excluded.get(node);
    const point = reason === undefined ? attempt(makePoint) : new Refusal(reason);
    if (point instanceof Refusal) this.left.set(node, point.reason);
    else this.queue.add(point);
  }

  private startJoin(wrapper: Wrapper): void {
    if (this.started.has(wrapper.rethrow)) return;
    this.started.add(wrapper.rethrow);
    this.enqueue(wrapper.rethrow, () => pointOfJoin(this.project, wrapper));
  }

  private pointOfThrow(site: ThrowSite): FailurePoint {
    const { project, scope, excluded } = this;
    return pointOfThrow(
      project,
      site,
      excluded.has(plainFormOf(site.node)) ? undefined : plainFailureThrownAt(project, scope, site),
    );
  }

  private start(site: Site): void {
    if ('joined' in site) this.startJoin(site.joined);
    else if (!('wrapper' in site)) this.enqueue(site.node, () => this.pointOfThrow(site));
    else if (onlyCallsOf(this.project, site.wrapper)) this.startJoin(site.wrapper);
  }

  private startMove(site: WrapperCall): void {
    const unit = attempt(() => this.receivers.moveOf(site));
    if (unit instanceof Refusal) {
      this.left.set(site.node, unit.reason);
      return;
    }
    this.started.add(site.node);
    this.addFailures(unit, unit.earlierFailures);
  }

  /** A wrapper that could not be joined keeps one call, since it would be dead code with none. */
  private keepLastCall({ node, wrapper }: WrapperCall): void {
    const calls = onlyCallsOf(this.project, wrapper);
    if (calls?.at(-1) !== node || !calls.every((call) => this.movedCalls.has(call))) return;
    this.isStale = true;
    this.excluded.set(node, { id: 'wrapper-would-be-unused', name: node.expression.getText() });
  }

  private followQueue(): void {
    for (const point of this.queue) {
      this.queue.delete(point);
      this.follow(point);
    }
  }

  private exclude(unit: Unit, reason: Reason): void {
    this.isStale = true;
    for (const key of keysOfUnit(unit)) if (!this.excluded.has(key)) this.excluded.set(key, reason);
  }

  /** Without rethrows or splits, excludes every unit that would pass its failures to an excluded function. */
  private excludeCallees(): void {
    const { rethrows, steps } = this.scope.strategy;
    if (rethrows || steps.has('split') || !this.isStale) return;
    const callees = new Map<Unit | undefined, Unit[]>();
    for (const [{ callee }, { receiver }] of this.propagations) {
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

  /** Has each throw keep its error, if its plain failure would get to a place that cannot make the error again. */
  private keepErrorsWhereNeeded(): void {
    const { project, excluded } = this;
    if (this.isStale) return;
    const reason: Reason = { id: 'needs-error' };
    const keep = (failures: readonly PlainFailure[], otherwise: readonly (ts.Node | Choice)[]): void => {
      // A failure that is plain already stays so, and the step that would carry it is not taken.
      const thrown = failures.flatMap((failure) => (failure.thrown ? plainFormOf(failure.thrown.node) : []));
      const keys = thrown.length === failures.length ? thrown : otherwise;
      for (const key of keys.filter((each) => !excluded.has(each))) {
        excluded.set(key, reason);
        this.isStale = true;
      }
    };
    for (const [point, propagation] of this.propagations)
      keep(untranslatableAt(project, point, propagation), keysOfPoint(point));
    for (const unit of this.callPoints.keys()) keep(untranslatableAmong(project, unit.failures), keysOfUnit(unit));
    keep(withTakenCodes(this.newPlainFailures()), []);
  }

  /** The plain failures that the converted throws become. */
  newPlainFailures(): PlainFailure[] {
    return [...this.propagations.keys()]
      .filter(({ callee, form }) => !callee && form !== 'join')
      .flatMap(({ classes }) => plainFailuresAmong(classes));
  }

  /** Why a point's callee cannot be changed, given the propagation path of its failures. */
  private objectionTo(point: FailurePoint, propagation: Propagation): Reason | undefined {
    const { project, scope } = this;
    const { callee, check, node } = point;
    if (callee?.step === 'move')
      return propagation.catches.length === 0 && !propagation.ending ? propagation.stop : undefined;
    if (!callee || !check) return scope.strategy.rethrows ? undefined : propagation.stop;
    if (!needsNewBranch(point, propagation)) return undefined;
    const fn = callee.signatures[0] as FunctionNode;
    const result = resultReturnedBy(project, fn);
    const isWritable = spansFiles(scope.strategy) && check.stored !== undefined && !this.excluded.has(node);
    return isWritable && result && canTellApart(project, fn, result, point.classes)
      ? undefined
      : { id: 'caller-needs-new-check', name: callee.name, place: whereIs(project, node) };
  }

  private follow(point: FailurePoint): void {
    const propagation = propagationOf(this.receivers, point);
    const { callee, node, fn } = point;
    if (propagation.stop !== undefined && !callee) {
      this.left.set(node, propagation.stop);
      return;
    }
    const objection = this.objectionTo(point, propagation);
    if (objection && callee) this.exclude(callee, objection);
    if (propagation.stop !== undefined && point.handler)
      Object.assign(point, { form: 'promise', anchor: node, handler: undefined });
    this.propagations.set(point, propagation);
    if (point.form !== 'checked') {
      this.pointAt.set(point.anchor, point);
      this.rewritten.add(node);
    }
    const [wrapper] = callee?.step === 'move' ? callee.wrappers : [];
    if (wrapper) this.movedCalls.set(node, wrapper);

    const { receiver, escaping } = propagation;
    if (receiver?.unit) {
      this.addFailures(receiver.unit, escaping);
      this.checkTiming(receiver.unit, point);
    }
    if (receiver?.result && fn) this.addGains(fn, escaping);
  }

  /** A synchronous throw moves into the returned promise. That is safe only if every caller awaits at once. */
  private checkTiming(unit: Unit, from: FailurePoint): void {
    const calls = throwsBeforePromise(from, unit) ? this.callPoints.get(unit) : undefined;
    const early = calls?.find(({ form }) => form !== 'hoisted');
    if (early)
      this.exclude(unit, { id: 'throws-before-promise', name: unit.name, place: whereIs(this.project, early.node) });
  }

  private addGains(fn: FunctionNode, failures: readonly FailureClass[]): void {
    const gains = getOrCreate(this.gains, fn, () => new Set<FailureClass>());
    for (const failure of failures) gains.add(failure);
    for (const unit of this.readers.get(fn) ?? []) this.addFailures(unit, failures);
  }

  /** Adds a unit to the plan, and returns the failure points of its call sites. */
  private activate(unit: Unit): FailurePoint[] {
    const { project, scope, excluded } = this;
    for (const call of spansFiles(scope.strategy) ? unit.calls.filter(isDeadCode) : [])
      excluded.set(call, { id: 'no-room-for-statement' });
    const points = unit.calls.map((call) => pointOfCall(project, call, unit, scope, excluded.has(call)));
    for (const point of points) point.check &&= asRethrow(project, point, point.check);
    this.callPoints.set(unit, points);
    const bySignature = unit.step === 'extend' ? this.extensions : unit.step === 'move' ? undefined : this.units;
    for (const signature of unit.signatures) bySignature?.set(signature, unit);
    const canWrapAnyCall = unit.givesPromise || spansFiles(scope.strategy);
    const stuck = unit.calls.map((call) => (canWrapAnyCall ? undefined : excluded.get(call))).find(Boolean);
    if (stuck) this.exclude(unit, stuck);

    for (const wrapper of unit.wrappers) {
      if (unit.step === 'convert') this.startJoin(wrapper);
      for (const fn of failuresReturnedBy(project, wrapper.resultVersion).functions) {
        append(this.readers, fn, unit);
        for (const failure of this.gains.get(fn) ?? []) unit.failures.add(failure);
      }
    }
    // A join that starts after some of its calls were moved would rewrite those calls twice.
    const moved = unit.step === 'convert' ? unit.calls.find((call) => this.started.has(call)) : undefined;
    if (moved) this.exclude(unit, { id: 'wrapper-not-named', name: unit.name });
    return points;
  }

  private addFailures(unit: Unit, failures: readonly FailureClass[]): void {
    const known = this.callPoints.has(unit) ? unit.failures.size : -1;
    const points = this.callPoints.get(unit) ?? this.activate(unit);
    for (const failure of failures) unit.failures.add(failure);
    for (const point of unit.failures.size > known ? points : []) {
      point.classes = new Set(unit.failures);
      this.queue.add(point);
    }
    for (const [call, move] of unit.failures.size > known ? this.receivers.movesAfter(unit) : []) {
      if (move instanceof Refusal) this.unmovedCalls.set(call, { unit, reason: move.reason });
      else this.addFailures(move, failures);
    }
  }
}

/** Rebuilds the graph up to a fixpoint, where nothing more has to be excluded. */
export function solve(project: Project, scope: Scope, sites: readonly Site[], excluded: Excluded): PlanGraph {
  const receivers = new Receivers(project, scope, excluded);
  for (;;) {
    const graph = new PlanGraph(receivers, sites);
    if (!graph.isStale) return graph;
  }
}
