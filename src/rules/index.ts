import mustCheckResponse from './must-check-response.js';
import mustUseResult from './must-use-result.js';
import noCatchAll from './no-catch-all.js';
import noCaughtSignal from './no-caught-signal.js';
import noDeadCatch from './no-dead-catch.js';
import noErrorLeak from './no-error-leak.js';
import noHiddenFailure from './no-hidden-failure.js';
import noStrandedState from './no-stranded-state.js';
import noSwallowedError from './no-swallowed-error.js';
import noThrow from './no-throw.js';
import noThrowExpected from './no-throw-expected.js';
import noThrowForControlFlow from './no-throw-for-control-flow.js';
import noUncaughtError from './no-uncaught-error.js';
import noUnclassifiedThrow from './no-unclassified-throw.js';
import noUnexpectedInResult from './no-unexpected-in-result.js';
import noUnhandledCase from './no-unhandled-case.js';
import noUnsafeResultAccess from './no-unsafe-result-access.js';
import noWrongStatus from './no-wrong-status.js';
import preserveErrorCause from './preserve-error-cause.js';
import wrapThrowingCalls from './wrap-throwing-calls.js';

export const rules = {
  'must-check-response': mustCheckResponse,
  'must-use-result': mustUseResult,
  'no-catch-all': noCatchAll,
  'no-caught-signal': noCaughtSignal,
  'no-dead-catch': noDeadCatch,
  'no-error-leak': noErrorLeak,
  'no-hidden-failure': noHiddenFailure,
  'no-stranded-state': noStrandedState,
  'no-swallowed-error': noSwallowedError,
  'no-throw': noThrow,
  'no-throw-expected': noThrowExpected,
  'no-throw-for-control-flow': noThrowForControlFlow,
  'no-uncaught-error': noUncaughtError,
  'no-unclassified-throw': noUnclassifiedThrow,
  'no-unexpected-in-result': noUnexpectedInResult,
  'no-unhandled-case': noUnhandledCase,
  'no-unsafe-result-access': noUnsafeResultAccess,
  'no-wrong-status': noWrongStatus,
  'preserve-error-cause': preserveErrorCause,
  'wrap-throwing-calls': wrapThrowingCalls,
};

export type RuleName = keyof typeof rules;
