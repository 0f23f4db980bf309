import type ts from 'typescript';
import { getOrCreate } from '../../../compiler/collections.js';
import type { Project } from '../../../compiler/project.js';
import { callOn } from '../../../compiler/syntax/calls.js';
import { referencedDeclarationOf } from '../../../compiler/syntax/functions.js';
import { isAsync, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { usesOf } from '../../../compiler/uses.js';
import { wrapperOfResultVersion, type WrapperCall } from '../../../flow/results/wrappers.js';
import { resultReturnedBy, type ResultType } from '../../../results/recognise.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';
import { idiomOfResult } from '../../idioms/choose.js';
import type { Idiom } from '../../idioms/idiom.js';
import { checkFailureMayBeReturned } from '../../proof/results/returned-failures.js';
import { checkCallMayMove } from '../../proof/signatures/moves.js';
import { attempt, Refusal, refuse, unlessRefused, whereIs, type ReasonId } from '../../refusal.js';
import { keysOfUnit, splitOf, type Choice, type Excluded } from '../exclusions.js';
import type { FailureClass } from '../plain/failure-class.js';
import type { FailurePoint } from '../points.js';
import { projectAt, type Scope } from '../scope.js';
import { spansFiles } from '../strategies.js';
import { checkTypeCanGrow, extensionUnitOf } from './extensions.js';
import { moveUnitOf, plannedMoveUnitOf } from './moves.js';
import { callOutsideSlice } from './slices.js';
import { splitUnitOf } from './splits.js';
import { unitOf, whyFailureStops, type Unit } from './units.js';

/** A function that returns failures once the rewrite is done, with the step that makes it do so. */
export type ResultFunction = { idiom: Idiom } & (
  | { step: 'convert' | 'split'; unit: Unit; result?: undefined }
  | { step: 'extend'; unit: Unit; result: ResultType }
  | { step: 'return'; unit?: undefined; result: ResultType }
);

/** The refusals of a `return` step that `extend` can overcome: the callers are known, and can be given a branch. */
const FIXED_BY_EXTENDING: readonly ReasonId[] = ['result-does-not-admit', 'catch-relies-on-throw'];

/** Whether a point's failure was thrown before its function had made the promise that it returns. */
export function throwsBeforePromise({ fn, form }: FailurePoint, unit: Unit): boolean {
  return unit.givesPromise && !!fn && !isAsync(fn) && (form === 'throw' || form === 'hoisted' || form === 'checked');
}

/** Chooses the step by which each function returns a failure. Units are cached across planning attempts. */
export class Receivers {
  private readonly units = new Map<ts.Node | Choice, Unit | Refusal>();

  constructor(
    readonly project: Project,
    readonly scope: Scope,
    readonly excluded: Excluded,
  ) {}

  /** Clears the failures that an earlier attempt added to the units. */
  reset(): void {
    for (const unit of this.units.values()) if (!(unit instanceof Refusal)) unit.failures.clear();
  }

  private unit(key: ts.Node | Choice, make: () => Unit): Unit {
    const reason = this.excluded.get(key);
    if (reason !== undefined) refuse(reason);
    const unit = getOrCreate(this.units, key, () => attempt(make));
    if (unit instanceof Refusal) throw unit;
    // Excluding one implementation, or their interface, excludes them all.
    for (const other of keysOfUnit(unit)) {
      this.units.set(other, unit);
      const shared = this.excluded.get(other);
      if (shared) refuse(shared);
    }
    return unit;
  }

  moveOf(site: WrapperCall): Unit {
    return this.unit(site.node, () => moveUnitOf(this.project, site));
  }

  /** The known calls of a function that is split, outside the tests and inside the slice. */
  private callsToMove({ split }: Unit): ts.CallExpression[] {
    const { project, scope } = this;
    const uses = split && spansFiles(scope.strategy) ? usesOf(project, referencedDeclarationOf(split.fn)) : [];
    return uses
      .flatMap((use) => callOn(use) ?? [])
      .filter(
        (call) =>
          !isInTestFile(project, call) &&
          scope.isInSlice?.(call) !== false &&
          !scope.whyUnwritable?.(call.getSourceFile()),
      );
  }

  /** For each known call of a function that a migration splits, its move, or why it stays with the wrapper. */
  movesAfter(unit: Unit): [ts.CallExpression, Unit | Refusal][] {
    const { split } = unit;
    if (!split) return [];
    return this.callsToMove(unit).map((call) => [
      call,
      attempt(() => this.unit(call, () => plannedMoveUnitOf(this.project, call, unit, split))),
    ]);
  }

  private bySplitting(point: FailurePoint, fn: FunctionNode): ResultFunction & { unit: Unit } {
    const { project, scope } = this;
    const unit = this.unit(splitOf(fn), () => splitUnitOf(project, fn, scope));
    if (scope.isSplitDeferred?.(fn)) refuse({ id: 'split-deferred', name: unit.name });
    if (throwsBeforePromise(point, unit))
      refuse({ id: 'throws-before-promise', name: unit.name, place: whereIs(project, fn) });
    return { step: 'split', unit, idiom: unit.idiom };
  }

  /** The split that spares a function's callers outside the slice, if the calls inside it can all go to its Result version. */
  private splitForSlice(point: FailurePoint, fn: FunctionNode, { calls }: Unit): ResultFunction | undefined {
    const { project, scope } = this;
    const inside = calls.filter((call) => !isInTestFile(project, call) && scope.isInSlice?.(call));
    return unlessRefused(() => {
      for (const call of inside) checkCallMayMove(project, call, fn);
      return this.bySplitting(point, fn);
    });
  }

  private withNewResult(point: FailurePoint, fn: FunctionNode): ResultFunction {
    const { project, scope } = this;
    const inPlace = attempt(() => this.unit(fn, () => unitOf(project, fn, scope)));
    const isJoin = point.form === 'join';
    if (inPlace instanceof Refusal) {
      if (!scope.strategy.steps.has('split') || isJoin) throw inPlace;
      return this.bySplitting(point, fn);
    }
    const outside = callOutsideSlice(project, scope, inPlace);
    if (outside && isJoin) refuse({ id: 'outside-slice', name: inPlace.name, place: whereIs(project, outside) });
    return (
      (outside && this.splitForSlice(point, fn, inPlace)) ?? { step: 'convert', unit: inPlace, idiom: inPlace.idiom }
    );
  }

  private byReturning(
    point: FailurePoint,
    fn: FunctionNode,
    result: ResultType,
    failures: readonly FailureClass[],
  ): ResultFunction {
    const { project, scope } = this;
    for (const failure of failures)
      checkFailureMayBeReturned(project, scope, fn, result, { ...failure, plain: undefined }, !!point.callee);
    return { step: 'return', result, idiom: idiomOfResult(project, result, fn.getSourceFile()) };
  }

  private byExtending(
    point: FailurePoint,
    fn: FunctionNode,
    result: ResultType,
    failures: readonly FailureClass[],
  ): ResultFunction {
    const { project, scope } = this;
    checkTypeCanGrow(project, fn, result, failures);
    const unit = this.unit(fn, () => extensionUnitOf(project, fn, result, scope));
    if (throwsBeforePromise(point, unit))
      refuse({ id: 'throws-before-promise', name: unit.name, place: whereIs(project, fn) });
    return { step: 'extend', unit, result, idiom: unit.idiom };
  }

  private withSameResult(
    point: FailurePoint,
    fn: FunctionNode,
    result: ResultType,
    failures: readonly FailureClass[],
  ): ResultFunction {
    const { steps } = this.scope.strategy;
    if (this.excluded.has(fn) || fn.asteriskToken || point.form === 'returned')
      refuse(this.excluded.get(fn) ?? 'cannot-return-there');
    // A `return` step changes what callers receive, but the callers of a split function must behave as before.
    const followsSplit =
      point.form === 'checked' ||
      !!point.callee?.wrappers.length ||
      !!point.callee?.follows ||
      !!wrapperOfResultVersion(this.project, fn);
    if (followsSplit && !steps.has('extend')) refuse('follows-split');
    if (followsSplit || !steps.has('return')) return this.byExtending(point, fn, result, failures);

    const returned = attempt(() => this.byReturning(point, fn, result, failures));
    if (!(returned instanceof Refusal)) return returned;
    const mayExtend = steps.has('extend') && FIXED_BY_EXTENDING.includes(returned.reason.id);
    const extended = mayExtend ? attempt(() => this.byExtending(point, fn, result, failures)) : returned;
    if (extended instanceof Refusal) throw returned;
    return extended;
  }

  /** How a point's function returns the failures that escape its catches. Refuses if they have to be thrown. */
  of(point: FailurePoint, failures: readonly FailureClass[]): ResultFunction {
    const { project, scope } = this;
    const fn = point.fn ?? refuse('top-level');
    const stop = whyFailureStops(projectAt(project, scope, fn), fn);
    if (stop !== undefined) refuse(stop);
    if (point.form === 'promise') refuse('promise-not-awaited');
    const result = resultReturnedBy(project, fn);
    if (result) return this.withSameResult(point, fn, result, failures);
    const isOwnCall = point.callee?.signatures.includes(fn) ?? true;
    if (!scope.strategy.convertsCallers && !isOwnCall) refuse('caller-not-converted');
    const receiver = this.withNewResult(point, fn);
    if (point.form === 'returned' && receiver.idiom.id !== point.callee?.idiom.id) refuse('other-result');
    return receiver;
  }
}
