import { defineGuesses, oneOf } from './guess.js';

/** How a handler tests and converts its error. */
export const CAUGHT_ERROR_GUESSES = defineGuesses({
  stringifier: {
    means: 'A function that turns the error into text',
    pattern: /^(String|JSON\.stringify|(util\.)?(inspect|format))$/,
    example: 'JSON.stringify',
    unlike: 'JSON.parse',
  },
  errorDescriber: {
    means: "A helper that only returns the error's text",
    pattern:
      /^(get|extract|format|stringify|describe|to)(Error|Err)?(Message|String|Text|Stack)$|^(errorMessage|messageOf)$/,
    example: 'getErrorMessage',
    unlike: 'getErrorCode',
  },
  errorNormaliser: {
    means: 'A helper that returns the same error, as an `Error`',
    pattern: /^(to|as|ensure|normali[sz]e)Error$/,
    example: 'toError',
    unlike: 'toHttpError',
  },
  errorConverter: {
    means: 'A helper that only converts the error to another error',
    pattern: /^(to|as|get|parse|wrap|convert|coerce|cast|map)\w*(Error|Exception|Err|Unknown)\w*$/,
    example: 'wrapDbError',
    unlike: 'logError',
  },
  innerErrorKey: {
    means: 'A member of an error that holds the underlying error',
    pattern: oneOf(['cause', 'originalError', 'error']),
    example: 'originalError',
    unlike: 'details',
  },
  shapeTest: {
    means: 'A predicate that does not identify any particular error',
    pattern:
      /^(is(Object|ObjectLike|PlainObject|Record|Defined|String|Array|Function|Nil|Nullish)|Boolean|hasOwn\w*|has(Message|Prop\w*))$/,
    example: 'isObject',
    unlike: 'isTimeout',
  },
  anyErrorTest: {
    means: 'A predicate that holds for every `Error`',
    pattern: /^is(Native)?Error(Like|Object|WithMessage)?$/,
    example: 'isError',
    unlike: 'isAbortError',
  },
  errorParameter: {
    means: "A function's first parameter that may be an error from its framework",
    pattern: /^_?(e|ex|err\w*|exception|cause|\w+Error)$/,
    example: 'exception',
    unlike: 'request',
  },
  assertionOfCondition: {
    means: 'A call that throws unless its first argument holds',
    pattern: /^(assert\w*|invariant|assert\.ok)$/,
    example: 'assert.ok',
    unlike: 'expect',
  },
  maskedMessage: {
    means: "A new error's text that hides the cause on purpose",
    pattern: /^internal (server )?error\b/i,
    example: 'Internal server error',
    unlike: 'Could not save',
  },
  developmentFlag: {
    means: 'A condition that holds only in development (underscores are ignored)',
    pattern: /^(is|in)?(dev|development|debug|local|test)(mode|env)?$|^(expose|show|include)\w*(error|stack)/i,
    example: 'isDev',
    unlike: 'isDevice',
  },
  productionFlag: {
    means: 'A condition that holds only in production (underscores are ignored)',
    pattern: /^(is|in)?prod(uction)?(mode|env)?$/i,
    example: 'production',
    unlike: 'product',
  },
  calledOffFlag: {
    means: 'A condition that says that the work was cancelled',
    pattern:
      /(aborted|cancell?ed|cancellationRequested|killed|shuttingdown|disposed|destroyed|unmounted)(Ref)?$|^(is|has)?(settled|resolved)$/i,
    example: 'isCancelled',
    unlike: 'cancellable',
  },
  environment: {
    means: 'A variable or property that holds the name of the environment',
    pattern: /env|mode|stage|level/i,
    example: 'NODE_ENV',
    unlike: 'plan',
  },
  stillWantedFlag: {
    means: 'A condition that says that the work was not cancelled',
    pattern: /^_?(is)?mounted(Ref)?$/i,
    example: 'isMountedRef',
    unlike: 'mountPoint',
  },
  cancellationOwner: {
    means: "One of the project's objects whose `cancelled` flag is about the running work",
    pattern: /signal|token|controller|task|state|context|ctx|session|run$/i,
    example: 'abortSignal',
    unlike: 'order',
  },
  cleanUp: {
    means: 'A clean-up function, or a function that registers one',
    pattern: /clean|dispose|cancel|abort|destroy|unmount|^stop|teardown/i,
    example: 'onUnmounted',
    unlike: 'onLoad',
  },
  businessFlag: {
    means: 'A cancellation flag that may instead be business data, as on an order',
    pattern: /cancell?ed$/i,
    example: 'isCancelled',
    unlike: 'aborted',
  },
});
