import { defineGuesses, oneOf } from './guess.js';

export const SUCCESS_FLAGS = ['ok', 'success', 'isOk', 'isSuccess', 'succeeded', 'isRight', 'valid', 'isValid'];
export const FAILURE_FLAGS = ['isErr', 'isError', 'isFailure', 'isFail', 'failed', 'isLeft', 'err', 'error'];
export const TAG_KEYS = ['status', '_tag', 'type', 'kind', 'tag', 'result', 'outcome', 'variant'];
/** The keys that can discriminate a success from a failure. A Result needs at least one. */
export const TELLING_KEYS: ReadonlySet<string> = new Set([...SUCCESS_FLAGS, ...FAILURE_FLAGS, ...TAG_KEYS]);
export const ERROR_KEYS = ['error', 'err', 'errors', 'failure', 'left', 'reason', 'issues', 'message', 'code'];
export const VALUE_KEYS = ['value', 'data', 'result', 'right', 'val', 'output', 'payload'];
export const WAITING_FLAGS = ['isLoading', 'isPending', 'isIdle', 'loading', 'pending', 'done'];
export const FLAG_NAMES = [
  'isSuccess',
  'isFailure',
  'isOk',
  'isErr',
  'isError',
  'succeeded',
  'failed',
  'ok',
  'success',
];

/** Which of a project's own types are Results. */
export const RESULT_SHAPE_GUESSES = defineGuesses({
  successWord: {
    means: 'The tag, or the class, of a success',
    pattern: /^(ok|success|succeeded|right|valid)$/i,
  },
  failureWord: {
    means: 'The tag, or the class, of a failure',
    pattern: /^(err|error|fail|failure|failed|left|invalid)$/i,
  },
  errorLabel: {
    means: 'The element of a tuple that holds the error',
    pattern: /^(T?E|T?err(or)?|failure)$/i,
  },
  errorTypeParameter: {
    means: "The type parameter of a project's own Result that stands for the error",
    pattern: /^(T?E|L|F)$|err|fail/i,
  },
  successType: {
    means: 'A type that is worth resolving, to see if a cast to it skips a check',
    pattern: /(Ok|Success|Right)(Impl|Result)?$/,
  },
  failureType: {
    means: 'A type whose members are kinds of failure',
    pattern: /(Error|Failure|Err|Fault|Problem)s?(Kind|Code|Type|Reason|Tag)?$/,
  },
  flagOfClass: {
    means: 'A member that, wherever it is declared, may be the flag of a Result class',
    pattern: /^is(Success|Failure)$/,
  },
  successFlag: {
    means: 'A member that is true of a success',
    pattern: oneOf(SUCCESS_FLAGS),
  },
  failureFlag: {
    means: 'A member that is true of a failure',
    pattern: oneOf(FAILURE_FLAGS),
  },
  tagKey: { means: 'A member whose value names the side', pattern: oneOf(TAG_KEYS) },
  errorKey: {
    means: 'The member of a failure that holds the error',
    pattern: oneOf(ERROR_KEYS),
  },
  valueKey: {
    means: 'The member of a success that holds the value',
    pattern: oneOf(VALUE_KEYS),
  },
  waitingFlag: {
    means: 'A member that marks a type as the state of a request, not a Result',
    pattern: oneOf(WAITING_FLAGS),
  },
  classFlag: {
    means: 'A member of a class that may make it a Result',
    pattern: oneOf(FLAG_NAMES),
  },
  sideSuffix: {
    means: "The end of a class's name, which says nothing of its side",
    pattern: /(Impl|Result)$/,
  },
  failureVariable: {
    means: 'A parameter that holds a failure, though its type has no name',
    pattern: /^(err|error|failure|fault|problem)$|[a-z](Error|Failure)$/,
  },
});
