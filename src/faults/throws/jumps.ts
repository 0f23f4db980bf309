import { cachedInProject, type Project } from '../../compiler/project.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { caughtValueOf } from '../../flow/catching/caught-value.js';
import { branchesOn, carriesOn } from '../../flow/catching/error-state.js';
import { guardsOnlyOwnThrows } from '../../flow/catching/guarded-code.js';
import { exitStatesFor } from '../../flow/catching/handler-paths.js';
import type { Handler } from '../../flow/catching/handlers.js';
import { isAtBoundary } from '../../flow/catching/places.js';
import { sourcesOf, type FailureSource } from '../../flow/summaries/sources.js';
import { errorsThrownAt, targetOfError } from '../../flow/summaries/thrown-errors.js';
import { nextTargetOf, pendingErrorAt } from '../../flow/throwing/propagation.js';
import { throwSiteAt, type Thrown, type ThrowSite } from '../../flow/throwing/throw-sites.js';
import type { ErrorValue } from '../../taxonomy/errors.js';

/** Infrastructure failures and signals are meant to be caught by type. */
export function isMeantToBeCaught({ classification }: ErrorValue): boolean {
  return classification?.kind === 'infrastructure' || classification?.kind === 'signal';
}

/** A throw that only jumps to a handler in its own function, and why it is no more than a jump. */
export interface Jump {
  handler: Handler;
  reason: 'singled-out' | 'ignored' | 'only-source';
}

function jumpWith(project: Project, site: ThrowSite['node'], thrown: Thrown): Jump | undefined {
  const target = targetOfError(project, site, thrown);
  if (!target || 'leaves' in target) return undefined;
  const { handler } = target;
  const exitStates = exitStatesFor(project, handler, thrown.error);
  if (!exitStates.every(carriesOn) || isAtBoundary(project, handler)) return undefined;
  if (branchesOn(exitStates)) return { handler, reason: 'singled-out' };
  if (guardsOnlyOwnThrows(project, handler)) return { handler, reason: 'only-source' };
  if (!handler.body || caughtValueOf(project, handler).parts.size > 0) return undefined;
  // `if (!response.ok) throw` joins the path that a failed request takes.
  const isRealFailure = ({ kind, isWaitedFor }: FailureSource): boolean =>
    isWaitedFor || kind === 'service' || kind === 'input';
  return sourcesOf(project, handler).some(isRealFailure) ? undefined : { handler, reason: 'ignored' };
}

export const jumpOf = cachedInProject((project: Project, site: ThrowSite['node']): Jump | undefined => {
  const start = throwSiteAt(project, site);
  // A `reject` in a timer or a listener runs long after the code that a jump would skip.
  const isDeferred =
    start?.promise !== undefined && start.promise !== site && enclosingFunction(site)?.parent !== start.promise;
  const first = start && !isDeferred ? nextTargetOf(project, pendingErrorAt(start)) : undefined;
  if (!first || 'leaves' in first) return undefined;
  const all = errorsThrownAt(project, site);
  const jumps = all.map((thrown) => (isMeantToBeCaught(thrown.error) ? undefined : jumpWith(project, site, thrown)));
  // Where a throw picks one of several errors, a branch that waits for any of them makes it a jump.
  return jumps.find((jump) => jump?.reason === 'singled-out') ?? (jumps.includes(undefined) ? undefined : jumps[0]);
});
