import { cached } from '../../../compiler/project.js';
import { isAsync } from '../../../compiler/syntax/nodes.js';
import type { PlanGraph } from '../../plan/graph.js';
import type { Unit } from '../../plan/steps/units.js';

/** The functions that return a promise which they did not build from Results themselves. */
const functionsForwardingPromises = cached(
  (graph: PlanGraph) =>
    new Set(
      [...graph.propagations.keys()]
        .filter(({ form }) => form === 'returned' || form === 'executor')
        .map(({ fn }) => fn),
    ),
);

/** Whether a non-`async` function that returns a promise gets the library's own type, such as `ResultAsync`. */
export function usesLibraryPromise(
  graph: PlanGraph,
  { step, signatures, idiom, givesPromise, wrappers, follows }: Unit,
): boolean {
  // A wrapper has to return a native promise, which it derives from its Result version's.
  if (step === 'split' || follows) return false;
  if (wrappers.length > 0) return wrappers.some(({ result }) => result.form === 'thenable');
  const [fn, ...others] = signatures;
  const forwarding: ReadonlySet<unknown> = functionsForwardingPromises(graph);
  return (
    givesPromise && idiom.templates.async !== undefined && others.length === 0 && !isAsync(fn) && !forwarding.has(fn)
  );
}
