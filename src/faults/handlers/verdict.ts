import type { Project } from '../../compiler/project.js';
import { contains } from '../../compiler/syntax/traversal.js';
import type { Handler } from '../../flow/catching/handlers.js';
import { errorsLeaving } from '../../flow/catching/new-errors.js';
import { returnsFailure, returnsUnexpectedFailure } from '../results/unexpected-failures.js';
import { whereThrowsAreAllowed, type Verdict } from '../verdict.js';
import { branchesOnWrapperCall, throwBranchedOn } from './branches.js';
import { signalCaughtBy } from './caught-signals.js';
import { deadBranchOf } from './dead-branches.js';
import { deadCatchOf } from './dead-catches.js';
import { hiddenFailureOf } from './hidden-failures.js';
import { leaksInHandler } from './leaks.js';
import { causesLostIn } from './lost-causes.js';
import { catchesAll, swallows } from './unidentified.js';
import { wrongStatusOf } from './wrong-statuses.js';

const CLOSEST = {
  'no-caught-signal': signalCaughtBy,
  // What a handler would do with an error is beside the point where it gets none.
  'no-dead-catch': deadCatchOf,
  'no-hidden-failure': hiddenFailureOf,
  'no-wrong-status': wrongStatusOf,
};

/** Whether each new error that drops its cause also sends the caught one to a client, which is the worse fault. */
function leaksWhereCauseIsLost(project: Project, handler: Handler): boolean {
  const leaks = leaksInHandler(project, handler) ?? [];
  const lost = leaks.length > 0 ? causesLostIn(project, handler, {}) : undefined;
  return !!lost?.every(({ node }) => leaks.some((leak) => contains(node, leak)));
}

/**
 * What is wrong with how a handler treats the errors that it has not identified. A lost cause and an unexpected failure
 * are reported on the failure that the handler returns, and leave nothing more to say of the handler.
 */
export const HANDLER_VERDICT = {
  ...CLOSEST,
  // A handler that returns a new error does not swallow, even where `preserve-error-cause` excuses it.
  'preserve-error-cause': (project, handler) =>
    errorsLeaving(project, handler, ({ isReturned }) => isReturned).length > 0 && swallows(project, handler, {}),
  'no-swallowed-error': swallows,
  'no-unexpected-in-result': returnsUnexpectedFailure,
  'no-catch-all': (project, handler, excuses, rules) =>
    catchesAll(project, handler, excuses) || (!rules.has('no-swallowed-error') && swallows(project, handler, excuses)),
} satisfies Verdict<Handler>;

/** What is wrong with the new errors that leave a handler. */
export const CAUSE_VERDICT = {
  ...CLOSEST,
  'no-error-leak': leaksWhereCauseIsLost,
  'preserve-error-cause': causesLostIn,
} satisfies Verdict<Handler>;

/** What is wrong with how a handler treats an error that it has identified. */
export const BRANCH_VERDICT = {
  'no-dead-catch': deadBranchOf,
  // `wrap-throwing-calls` asks for exactly this: a catch that turns the throw into a failure.
  'wrap-throwing-calls': returnsFailure,
  'no-throw-expected': whereThrowsAreAllowed(branchesOnWrapperCall),
  'no-throw-for-control-flow': throwBranchedOn,
} satisfies Verdict<Handler>;

/** What is wrong with what a handler sends to an HTTP client. */
export const LEAK_VERDICT = {
  'no-dead-catch': deadCatchOf,
  'no-wrong-status': wrongStatusOf,
  'no-error-leak': leaksInHandler,
} satisfies Verdict<Handler>;

/** Every verdict on a handler. `explain` asks them all. */
export const HANDLER_VERDICTS: readonly Verdict<Handler>[] = [
  HANDLER_VERDICT,
  CAUSE_VERDICT,
  BRANCH_VERDICT,
  LEAK_VERDICT,
];
