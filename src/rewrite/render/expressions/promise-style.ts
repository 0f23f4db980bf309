import { cached } from '../../../compiler/project.js';
import { isAsync } from '../../../compiler/syntax/nodes.js';
import type { PlanGraph } from '../../plan/graph.js';
import type { Unit } from '../../plan/steps/units.js';

/** The functions that return a promise which they did not build from Results themselves. */
const passersOfPromises = cached(
  (graph: PlanGraph) =>
    new Set(
      [...graph.propagations.keys()]
        .filter(({ form }) => form === 'returned' || form === 'executor')
        .map(({ fn }) => fn),
    ),
);

/** Whether a function that gives a promise without being `async` gets its library's own type, such as `ResultAsync`. */
export function usesLibraryPromise(
  graph: PlanGraph,
  { step, signatures, idiom, givesPromise, wrappers }: Unit,
): boolean {
  // A wrapper has to return a real promise, and makes it from that of its Result version.
  if (step === 'split') return false;
  if (wrappers.length > 0) return wrappers.some(({ result }) => result.form === 'thenable');
  const [fn, ...others] = signatures;
  const passers: ReadonlySet<unknown> = passersOfPromises(graph);
  return givesPromise && idiom.templates.async !== undefined && others.length === 0 && !isAsync(fn) && !passers.has(fn);
}
