import type ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { PlanGraph } from './graph.js';
import type { FailureClass } from './plain/failure-class.js';
import type { Propagation } from './propagation.js';
import type { Unit } from './steps/units.js';

/**
 * Where a converted failure ends, the best first.
 * - `answered`: in a branch, or with the framework as a value.
 * - `translated`: a route throws it, since its framework answers only a throw.
 * - `rethrown`: it is thrown again before it gets to either.
 */
export const OUTCOMES = ['answered', 'translated', 'rethrown'] as const;

export type Outcome = (typeof OUTCOMES)[number];

/** The best end that each converted throw, join and move has on any of its paths outside the tests. */
export function outcomesOf({ project, propagations }: PlanGraph): Map<ts.Node, Outcome> {
  const callsOf = new Map<Unit | undefined, Propagation[]>();
  for (const [{ callee, node }, propagation] of propagations)
    if (callee && !isInTestFile(project, node)) append(callsOf, callee.follows ?? callee, propagation);
  const endsOf = (start: Propagation, failure: FailureClass): Outcome[] => {
    const reached = new Set([start]);
    for (const { receiver, escaping } of reached)
      if (receiver && escaping.includes(failure))
        for (const next of callsOf.get(receiver.unit) ?? []) reached.add(next);
    return [...reached].map(({ receiver, escaping, ending }) => {
      if (receiver?.step === 'return' || !escaping.includes(failure)) return 'answered';
      return ending === undefined ? 'rethrown' : ending === 'throw' ? 'translated' : 'answered';
    });
  };
  const starts = [...propagations].filter(([{ callee }]) => !callee || (callee.step === 'move' && !callee.follows));
  return new Map(
    starts.map(([{ node, classes }, propagation]) => {
      const ends = [...classes].flatMap((failure) => endsOf(propagation, failure));
      return [node, OUTCOMES.find((outcome) => ends.includes(outcome)) ?? 'rethrown'];
    }),
  );
}
