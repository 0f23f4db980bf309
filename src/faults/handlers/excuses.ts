import type ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { returnedFrom } from '../../compiler/syntax/functions.js';
import { nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { ErrorState } from '../../flow/catching/error-state.js';
import {
  guardsOnlyOwnThrows,
  guardsOnlyProbe,
  guardsOnlyStreamCalls,
  onlyWaitsItsTurn,
} from '../../flow/catching/guarded-code.js';
import { pathsOf } from '../../flow/catching/handler-paths.js';
import type { Handler } from '../../flow/catching/handlers.js';
import { isAdapter, isAtBoundary } from '../../flow/catching/places.js';
import {
  guardsCleanUp,
  guardsOneItem,
  isClosingDown,
  isFollowedByThrow,
  isolatesListener,
  isRetry,
  onlyMarksHandled,
  runsNextJob,
  skipsWhatFollows,
} from '../../flow/catching/purposes.js';
import { hasReasonInComment, hasReasonInLog } from '../../flow/catching/reasons.js';
import { isFollowedByAssertion } from '../../flow/paths/tests.js';
import { guardsOnlyInput, guardsOnlyProbesAndReleases, guardsOnlyTelemetry } from '../../flow/sources/probes.js';
import { mainSourceOf } from '../../flow/sources/sources.js';
import { failureBuiltBy } from '../../results/operations.js';
import { guesses } from '../../taxonomy/guesses/index.js';

/** What may excuse a handler that has not identified its error. Each is an option of the rules on handlers. */
export interface Excuses {
  allowAdaptersAndBoundaries: boolean;
  allowCommented: boolean;
  allowProbesAndReleases: boolean;
  allowReported: boolean;
  allowLogged: boolean;
  allowMessageOnly: boolean;
  allowIdentified: boolean;
}

/** Whether a handler has no error of its own to lose: others see the failure, or the work is tried again. */
export const losesNothing = cachedInProject(
  (project: Project, handler: Handler): boolean =>
    runsNextJob(handler) ||
    onlyMarksHandled(project, handler) ||
    isRetry(project, handler) ||
    onlyWaitsItsTurn(project, handler),
);

/** Whether what a handler guards can fail in one way only, so that its error is identified with no test. */
const knowsItsError = cachedInProject(
  (project: Project, handler: Handler): boolean =>
    guardsOnlyProbe(project, handler) ||
    guardsOnlyStreamCalls(project, handler) ||
    guardsOnlyOwnThrows(project, handler) ||
    guardsOnlyInput(project, handler),
);

/** Whether one of the excuses that hold for every path of a handler applies. The cheapest are tried first. */
export function isExcused(project: Project, handler: Handler, excuses: Partial<Excuses>): boolean {
  return (
    (!!excuses.allowCommented && (hasReasonInComment(project, handler) || hasReasonInLog(project, handler))) ||
    (!!excuses.allowReported && isFollowedByAssertion(handler.owner)) ||
    (!!excuses.allowAdaptersAndBoundaries && isAdapter(project, handler)) ||
    (!!excuses.allowProbesAndReleases &&
      (guardsOnlyProbesAndReleases(project, handler) || guardsOnlyTelemetry(project, handler)))
  );
}

/** Whether a handler has a reason to take in any error at all. */
export function mayAbsorbAnything(project: Project, handler: Handler, excuses: Partial<Excuses>): boolean {
  return (
    losesNothing(project, handler) ||
    guardsCleanUp(project, handler) ||
    isExcused(project, handler, excuses) ||
    knowsItsError(project, handler)
  );
}

/** Whether a handler records a service's whole error, and returns a failure that says only that the work failed. */
function returnsRecordedOutage(project: Project, handler: Handler): boolean {
  const returned = handler.body ? returnedFrom(handler.body) : [];
  const isPlainFailure = (value: ts.Expression): boolean => {
    const payload = failureBuiltBy(project, value)?.payload;
    return !!payload && guesses.plainFailure.matches(nameOf(unwrap(payload)));
  };
  return (
    returned.length > 0 &&
    returned.every(isPlainFailure) &&
    pathsOf(project, handler).exitStates.every((state) => state & ErrorState.recorded) &&
    mainSourceOf(project, handler)?.kind === 'service'
  );
}

/** Whether a handler may carry on after any error, provided that it reports or keeps it. */
export function mayCatchAll(project: Project, handler: Handler, excuses: Partial<Excuses>): boolean {
  return (
    (!skipsWhatFollows(handler) && isFollowedByThrow(project, handler.owner)) ||
    (!!excuses.allowReported && guardsOneItem(handler)) ||
    (!!excuses.allowAdaptersAndBoundaries && (isAtBoundary(project, handler) || isolatesListener(handler))) ||
    (!!excuses.allowProbesAndReleases && isClosingDown(handler)) ||
    (!!excuses.allowReported && returnsRecordedOutage(project, handler)) ||
    mayAbsorbAnything(project, handler, excuses)
  );
}

/** The bits of an `ErrorState` with which a path needs no further excuse. */
export function settlingStates({ allowReported }: Partial<Excuses>): number {
  return ErrorState.identified | (allowReported ? ErrorState.shown | ErrorState.calledOff : 0);
}
