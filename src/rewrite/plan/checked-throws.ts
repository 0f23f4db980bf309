import type ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import type { FailureClass } from './failures.js';
import type { Graph } from './graph.js';
import type { Point } from './points.js';
import type { Route } from './routes.js';
import type { Unit } from './units.js';

/** The converted throws whose failure some code outside the tests deals with. Every caller of the others throws it again. */
export function throwsThatGetChecked({ project, routes }: Graph): Set<ts.Node> {
  const callsOf = new Map<Unit | undefined, [Point, Route][]>();
  for (const [point, route] of routes) append(callsOf, point.callee, [point, route]);
  const isChecked = (start: Route, failure: FailureClass): boolean => {
    const reached = new Set([start]);
    for (const { receiver, escaping } of reached) {
      if (receiver?.step === 'return' || !escaping.includes(failure)) return true;
      const calls = receiver ? (callsOf.get(receiver.unit) ?? []) : [];
      for (const [{ node }, route] of calls) if (!isInTestFile(project, node)) reached.add(route);
    }
    return false;
  };
  const throws = [...routes].filter(([{ callee }]) => !callee || callee.step === 'move');
  return new Set(
    throws
      .filter(
        ([, route]) =>
          (route.catches.length > 0 && route.escaping.length === 0) ||
          route.escaping.some((failure) => isChecked(route, failure)),
      )
      .map(([{ node }]) => node),
  );
}
