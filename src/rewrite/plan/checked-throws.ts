import type ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import type { FailureClass } from './failures.js';
import type { PlanGraph } from './graph.js';
import type { FailurePoint } from './points.js';
import type { Propagation } from './propagation.js';
import type { Unit } from './steps/units.js';

/** The converted throws whose failure is handled outside the tests. The rest are rethrown by every caller. */
export function throwsThatGetChecked({ project, propagations }: PlanGraph): Set<ts.Node> {
  const callsOf = new Map<Unit | undefined, [FailurePoint, Propagation][]>();
  for (const [point, propagation] of propagations) append(callsOf, point.callee, [point, propagation]);
  const isChecked = (start: Propagation, failure: FailureClass): boolean => {
    const reached = new Set([start]);
    for (const { receiver, escaping } of reached) {
      if (receiver?.step === 'return' || !escaping.includes(failure)) return true;
      const calls = receiver ? (callsOf.get(receiver.unit) ?? []) : [];
      for (const [{ node }, propagation] of calls) if (!isInTestFile(project, node)) reached.add(propagation);
    }
    return false;
  };
  const throws = [...propagations].filter(([{ callee }]) => !callee || callee.step === 'move');
  return new Set(
    throws
      .filter(
        ([, propagation]) =>
          (propagation.catches.length > 0 && propagation.escaping.length === 0) ||
          propagation.escaping.some((failure) => isChecked(propagation, failure)),
      )
      .map(([{ node }]) => node),
  );
}
