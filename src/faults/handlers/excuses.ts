import type ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { returnedFrom } from '../../compiler/syntax/functions.js';
import { nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { ErrorState } from '../../flow/catching/error-state.js';
import {
  guardsOnlyOwnThrows,
  guardsOnlyProbe,
  guardsOnlyStreamCalls,
  onlyAwaitsEarlierPromises,
} from '../../flow/catching/guarded-code.js';
import { pathsOf } from '../../flow/catching/handler-paths.js';
import type { Handler } from '../../flow/catching/handlers.js';
import { testsConnection } from '../../flow/catching/http/routes.js';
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
import {
  guardsHousekeeping,
  guardsOnlyInput,
  guardsOnlyProbesAndReleases,
  guardsOnlyTelemetry,
  looksUpOrCreates,
  triesOptionalModule,
} from '../../flow/summaries/probes.js';
import { isReportedBelow, isShownByMutation } from '../../flow/summaries/reported.js';
import { mainSourceOf } from '../../flow/summaries/sources.js';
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

/** One reason for which a handler need not identify its error. */
export interface Excuse {
  /** Completes "It is excused:". */
  reason: string;
  /** The option that it depends on. */
  option?: keyof Excuses;
  holds: (project: Project, handler: Handler) => boolean;
}

function excuse(reason: string, holds: Excuse['holds'], option?: keyof Excuses): Excuse {
  return { reason, holds: cachedInProject(holds), ...(option && { option }) };
}

const LOSING_NOTHING = [
  excuse('it runs the next job of a queue, however the last one ended', (_, handler) => runsNextJob(handler)),
  excuse('someone else waits for the same promise, and sees its failure', onlyMarksHandled),
  excuse('the work is tried again, and the last try throws', isRetry),
  excuse('it only waits its turn behind promises whose failures others see', onlyAwaitsEarlierPromises),
];

export const REPORTED_BELOW = excuse(
  'whatever can fail in it has logged or shown the error further down',
  isReportedBelow,
  'allowReported',
);

/** These hold for every path of a handler. The cheapest come first. */
const OPTIONAL = [
  excuse('a comment gives the reason', hasReasonInComment, 'allowCommented'),
  excuse('its log line says what is done instead', hasReasonInLog, 'allowCommented'),
  excuse('a test goes on to check what happened', (_, { owner }) => isFollowedByAssertion(owner), 'allowReported'),
  excuse('it is an adapter, which turns throws into values', isAdapter, 'allowAdaptersAndBoundaries'),
  excuse('only input, a probe or a release can fail in it', guardsOnlyProbesAndReleases, 'allowProbesAndReleases'),
  excuse('only telemetry can fail in it', guardsOnlyTelemetry, 'allowProbesAndReleases'),
  excuse('it makes what its lookup did not find', looksUpOrCreates, 'allowProbesAndReleases'),
  excuse('it tries a module that may not be installed', triesOptionalModule, 'allowProbesAndReleases'),
  excuse('it guards a clean-up that nobody waits for', guardsHousekeeping, 'allowProbesAndReleases'),
  excuse('it tests a connection, so the failure is the answer', testsConnection, 'allowProbesAndReleases'),
  excuse("the mutation's own state or callback shows the failure", isShownByMutation, 'allowReported'),
  REPORTED_BELOW,
];

const ABSORBING_ANYTHING = [
  ...LOSING_NOTHING,
  excuse('it guards a clean-up, whose failure must not mask the error that is on its way', guardsCleanUp),
  ...OPTIONAL,
  // Code with one failure mode needs no test to identify its error.
  excuse('the guarded code only tries out a property', guardsOnlyProbe),
  excuse('the guarded code only feeds or lets go of a stream', guardsOnlyStreamCalls),
  excuse('nothing gets into it but what its own guarded code throws', guardsOnlyOwnThrows),
  excuse('only bad input can fail in it', guardsOnlyInput),
];

/** These hold only for a handler that reports or keeps its error. */
const CATCHING_ALL = [
  excuse(
    'the code after it ends in a throw',
    (project, handler) => !skipsWhatFollows(handler) && isFollowedByThrow(project, handler.owner),
  ),
  excuse('it records the error and goes on to the next item', (_, handler) => guardsOneItem(handler), 'allowReported'),
  excuse('it is at a boundary, and reports what it caught', isAtBoundary, 'allowAdaptersAndBoundaries'),
  excuse(
    "it keeps one listener's failure from the others",
    (_, handler) => isolatesListener(handler),
    'allowAdaptersAndBoundaries',
  ),
  excuse('it is a step of closing down', (_, handler) => isClosingDown(handler), 'allowProbesAndReleases'),
  excuse('it records the whole error, and returns a failure', returnsRecordedOutage, 'allowReported'),
  ...ABSORBING_ANYTHING,
];

type ExcuseFinder = (project: Project, handler: Handler, excuses?: Partial<Excuses>) => Excuse | undefined;

function firstOf(list: readonly Excuse[]): ExcuseFinder {
  return (project, handler, excuses = {}) =>
    list.find(({ option, holds }) => (option === undefined || excuses[option]) && holds(project, handler));
}

/** The excuse of a handler that loses no error, because other code sees the failure or the work is retried. */
export const losesNothing = firstOf(LOSING_NOTHING);

/** The excuse, of those that an option grants, which holds for every path of a handler. */
export const grantedExcuseOf = firstOf(OPTIONAL);

/** Why a handler may take in any error at all. */
export const mayAbsorbAnything = firstOf(ABSORBING_ANYTHING);

/** Why a handler may carry on after any error, provided that it reports or keeps it. */
export const mayCatchAll = firstOf(CATCHING_ALL);

/** The bits of an `ErrorState` with which a path needs no further excuse. */
export function settlingStates({ allowReported }: Partial<Excuses>): number {
  return ErrorState.identified | (allowReported ? ErrorState.shown | ErrorState.calledOff : 0);
}
