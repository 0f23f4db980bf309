import type { Handler } from '../../flow/catching/handlers.js';
import { returnsFailure, returnsUnexpectedFailure } from '../results/unexpected-failures.js';
import type { Verdict } from '../verdict.js';
import { throwBranchedOn } from './branches.js';
import { signalCaughtBy } from './caught-signals.js';
import { causesLostIn } from './lost-causes.js';
import { catchesAll, swallows } from './unidentified.js';

/**
 * What is wrong with how a handler treats the errors that it has not identified. The second and the fourth are
 * reported on the failure that the handler returns, and leave nothing more to say of the handler.
 */
export const HANDLER_VERDICT = {
  'no-caught-signal': signalCaughtBy,
  'preserve-error-cause': (project, handler) =>
    swallows(project, handler) && causesLostIn(project, handler).some(({ isReturned }) => isReturned),
  'no-swallowed-error': swallows,
  'no-unexpected-in-result': returnsUnexpectedFailure,
  'no-catch-all': catchesAll,
} satisfies Verdict<Handler>;

/** What is wrong with how a handler treats an error that it has identified. */
export const BRANCH_VERDICT = {
  // Turning the throw into a failure here is what that rule asks for.
  'wrap-throwing-calls': returnsFailure,
  'no-throw-for-control-flow': throwBranchedOn,
} satisfies Verdict<Handler>;
