import type { Project } from '../../compiler/project.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { ErrorState } from '../../flow/catching/error-state.js';
import { exitStatesFor, pathsOf } from '../../flow/catching/handler-paths.js';
import type { Handler } from '../../flow/catching/handlers.js';
import { isAdapter, isAtBoundary } from '../../flow/catching/places.js';
import { hasReasonInComment } from '../../flow/catching/reasons.js';
import { errorsCaughtBy } from '../../flow/summaries/thrown-errors.js';
import type { Thrown } from '../../flow/throwing/throw-sites.js';
import { apiOf, isListed } from '../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import type { Excuses } from './excuses.js';

const KEEPS_SIGNAL = ErrorState.rethrown | ErrorState.forwarded | ErrorState.identified | ErrorState.perhapsIdentified;

/** An abort differs from other signals: no framework waits for it, so any boundary may catch it. */
function isAbort(project: Project, { error }: Thrown): boolean {
  const api = isInvocation(error.origin) ? apiOf(project, error.origin.expression) : undefined;
  const tests = Object.entries(api?.framework.signalTests ?? {}).filter(([, signals]) => isListed(api, () => signals));
  const names = [error.name + (error.classification?.reason ?? ''), ...tests.map(([test]) => test)];
  return names.some((name) => guesses.abortSignal.matches(name));
}

/** A signal thrown below a handler that the handler absorbs or wraps. */
export function signalCaughtBy(
  project: Project,
  handler: Handler,
  { allowCommented }: Partial<Excuses>,
): Thrown | undefined {
  if (pathsOf(project, handler).exitStates.every((state) => state & KEEPS_SIGNAL)) return undefined;
  return errorsCaughtBy(project, handler).find((thrown) => {
    // A class that wraps every failure of a call is caught as a failure, even if one of its codes means a signal.
    if (thrown.error.classification?.kind !== 'signal' || thrown.error.classification.origin === 'code') return false;
    const exitStates = exitStatesFor(project, handler, thrown.error);
    if (
      exitStates.some((state) => state & ErrorState.perhapsIdentified) ||
      exitStates.every((state) => state & KEEPS_SIGNAL)
    )
      return false;
    if (!isAbort(project, thrown)) return true;
    // An `AbortSignal` stays aborted, so a best-effort step that absorbs the abort does not hide it from later steps.
    return (
      !(allowCommented && hasReasonInComment(project, handler)) &&
      !isAtBoundary(project, handler) &&
      !isAdapter(project, handler)
    );
  });
}
