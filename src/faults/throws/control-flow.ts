import type ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { contains, enclosingFunction } from '../../compiler/syntax/traversal.js';
import { caughtValueOf } from '../../flow/catching/caught-value.js';
import { guardsOnlyOwnThrows } from '../../flow/catching/guarded-code.js';
import { carriesOn, endingsFor, Fact, pathsFor, pathsOf } from '../../flow/catching/handler-paths.js';
import type { Handler } from '../../flow/catching/handlers.js';
import { flightOf, nextStop } from '../../flow/throwing/propagation.js';
import { throwFinder, type Thrown } from '../../flow/throwing/throw-finder.js';
import { throwSiteAt, type ThrowSite } from '../../flow/throwing/throw-sites.js';
import type { ErrorValue } from '../../taxonomy/errors.js';
import { isDeclaredAdapter } from '../../taxonomy/places.js';
import { isAtBoundary } from '../handlers/excuses.js';

/** Infrastructure failures and signals are meant to be caught by type. */
function isMeantToBeCaught({ verdict }: ErrorValue): boolean {
  return verdict?.kind === 'infrastructure' || verdict?.kind === 'signal';
}

function branchesOn(endings: readonly number[]): boolean {
  return endings.some((facts) => carriesOn(facts) && facts & Fact.identified);
}

/** A throw that only jumps to a handler in its own function, and why it is no more than a jump. */
export interface Jump {
  handler: Handler;
  reason: 'singled-out' | 'ignored' | 'only-way-in';
}

export const jumpOf = cachedInProject((project: Project, site: ThrowSite['node']): Jump | undefined => {
  const start = throwSiteAt(project, site);
  // A `reject` in a timer or a listener runs long after the code that a jump would skip.
  const isDeferred =
    start?.promise !== undefined && start.promise !== site && enclosingFunction(site)?.parent !== start.promise;
  const first = start && !isDeferred ? nextStop(project, flightOf(start)) : undefined;
  if (!first || 'leaves' in first) return undefined;
  const finder = throwFinder(project);
  const [thrown, ...others] = finder.raisedBy(site);
  if (!thrown || [thrown, ...others].some(({ error }) => isMeantToBeCaught(error))) return undefined;
  const stop = finder.stopOf(site, thrown, () => false);
  if (!stop || 'leaves' in stop) return undefined;

  const { handler } = stop;
  const endings = endingsFor(project, handler, thrown.error);
  if (!endings.every(carriesOn) || isAtBoundary(project, handler)) return undefined;
  if (branchesOn(endings)) return { handler, reason: 'singled-out' };
  if (guardsOnlyOwnThrows(project, handler)) return { handler, reason: 'only-way-in' };
  return handler.body && caughtValueOf(project, handler).shares.size === 0 ? { handler, reason: 'ignored' } : undefined;
});

/** A throw in another of the project's functions that a handler singles out, only to carry on. */
export function throwBranchedOn(project: Project, handler: Handler): Thrown | undefined {
  if (!branchesOn(pathsOf(project, handler).endings)) return undefined;
  if (isDeclaredAdapter(project, handler.node) || isAtBoundary(project, handler)) return undefined;
  const arrivals = throwFinder(project).arrivalsAt(handler);
  const identifiersOf = ({ error }: Thrown): ts.Node[] => [...pathsFor(project, handler, error).identifiers];
  // A branch that outages take too has to stay, whatever becomes of the other throws.
  const needed = new Set(arrivals.filter(({ error }) => isMeantToBeCaught(error)).flatMap(identifiersOf));
  return arrivals.find(
    (thrown) =>
      thrown.isOwn &&
      !contains(handler.guarded, thrown.source) &&
      branchesOn(endingsFor(project, handler, thrown.error)) &&
      identifiersOf(thrown).some((test) => !needed.has(test)),
  );
}
