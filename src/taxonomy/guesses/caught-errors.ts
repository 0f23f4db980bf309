import { defineGuesses, oneOf } from './guess.js';

/** What a handler learns of its error, and what it keeps of it. */
export const CAUGHT_ERROR_GUESSES = defineGuesses({
  stringifier: {
    means: 'A function that turns the error into text',
    pattern: /^(String|JSON\.stringify|(util\.)?(inspect|format))$/,
    example: 'JSON.stringify',
    unlike: 'JSON.parse',
  },
  errorDescriber: {
    means: "A helper that gives the error's text, and does nothing else",
    pattern:
      /^(get|extract|format|stringify|describe|to)(Error|Err)?(Message|String|Text|Stack)$|^(errorMessage|messageOf)$/,
    example: 'getErrorMessage',
    unlike: 'getErrorCode',
  },
  errorNormaliser: {
    means: 'A helper that gives the same error back, as an `Error`',
    pattern: /^(to|as|ensure|normali[sz]e)Error$/,
    example: 'toError',
    unlike: 'toHttpError',
  },
  errorConverter: {
    means: 'A helper that makes another error of it, and does nothing else',
    pattern: /^(to|as|get|parse|wrap|convert|coerce|cast|map)\w*(Error|Exception|Err|Unknown)\w*$/,
    example: 'wrapDbError',
    unlike: 'logError',
  },
  innerErrorKey: {
    means: 'A member of an error that holds the error behind it',
    pattern: oneOf(['cause', 'originalError', 'error']),
    example: 'originalError',
    unlike: 'details',
  },
  shapeTest: {
    means: 'A predicate that singles no error out',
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
    means: 'A condition, less underscores, that holds only in development',
    pattern: /^(is|in)?(dev|development|debug|local|test)(mode|env)?$|^(expose|show|include)\w*(error|stack)/i,
    example: 'isDev',
    unlike: 'isDevice',
  },
  productionFlag: {
    means: 'A condition, less underscores, that holds only in production',
    pattern: /^(is|in)?prod(uction)?(mode|env)?$/i,
    example: 'production',
    unlike: 'product',
  },
  calledOffFlag: {
    means: 'A condition that says that the work was called off',
    pattern:
      /(aborted|cancell?ed|cancellationRequested|killed|shuttingdown|disposed|destroyed|unmounted)(Ref)?$|^(is|has)?(settled|resolved)$/i,
    example: 'isCancelled',
    unlike: 'cancellable',
  },
  environment: {
    means: 'What holds the name of the environment',
    pattern: /env|mode|stage|level/i,
    example: 'NODE_ENV',
    unlike: 'plan',
  },
  stillWantedFlag: {
    means: 'A condition that says that it was not',
    pattern: /^_?(is)?mounted(Ref)?$/i,
    example: 'isMountedRef',
    unlike: 'mountPoint',
  },
  cancellationHolder: {
    means: "One of the project's objects whose flag of that name is about the work in hand",
    pattern: /signal|token|controller|task|state|context|ctx|session|run$/i,
    example: 'abortSignal',
    unlike: 'order',
  },
  cleanUp: {
    means: 'A function, or the taker of one, that runs when the work is no longer wanted',
    pattern: /clean|dispose|cancel|abort|destroy|unmount|^stop|teardown/i,
    example: 'onUnmounted',
    unlike: 'onLoad',
  },
  businessFlag: {
    means: 'Such a flag that may as well be a fact about an order or a booking',
    pattern: /cancell?ed$/i,
    example: 'isCancelled',
    unlike: 'aborted',
  },
});
