import { defineGuesses, oneOf } from './guess.js';

/** How a handler tests and converts its error. */
export const CAUGHT_ERROR_GUESSES = defineGuesses({
  stringifier: {
    means: 'A function that turns the error into text',
    pattern: /^(String|JSON\.stringify|(util\.)?(inspect|format))$/,
  },
  errorDescriber: {
    means: "A helper that only returns the error's text",
    pattern:
      /^(get|extract|format|stringify|describe|to)(Error|Err)?(Message|String|Text|Stack)$|^(errorMessage|messageOf|err(or)?To(Message|String|Text))$/,
  },
  errorNormaliser: {
    means: 'A helper that returns the same error, as an `Error`',
    pattern: /^(to|as|ensure|normali[sz]e)Error$/,
  },
  errorConverter: {
    means: 'A helper that only converts the error to another error',
    pattern: /^(to|as|get|parse|wrap|convert|coerce|cast|map)\w*(Error|Exception|Err|Unknown)\w*$/,
  },
  innerErrorKey: {
    means: 'A member of an error that holds the underlying error',
    pattern: oneOf(['cause', 'originalError', 'error']),
  },
  shapeTest: {
    means: 'A predicate that does not identify any particular error',
    pattern:
      /^(is(Object|ObjectLike|PlainObject|Record|Defined|String|Array|Function|Nil|Nullish)|Boolean|hasOwn\w*|has(Message|Prop\w*))$/,
  },
  anyErrorTest: {
    means: 'A predicate that holds for every `Error`',
    pattern: /^is(Native)?Error(Like|Object|WithMessage)?$/,
  },
  errorParameter: {
    means: "A function's first parameter that may be an error from its framework",
    pattern: /^_?(e|ex|err\w*|exception|cause|\w+Error)$/,
  },
  assertionOfCondition: {
    means: 'A call that throws unless its first argument holds',
    pattern: /^(assert\w*|invariant|assert\.ok)$/,
  },
  maskedMessage: {
    means: "A new error's text that hides the cause on purpose",
    pattern: /^internal (server )?error\b/i,
  },
  developmentFlag: {
    means: 'A condition that holds only in development (underscores are ignored)',
    pattern: /^(is|in)?(dev|development|debug|local|test)(mode|env)?$|^(expose|show|include)\w*(error|stack)/i,
  },
  productionFlag: {
    means: 'A condition that holds only in production (underscores are ignored)',
    pattern: /^(is|in)?prod(uction)?(mode|env)?$/i,
  },
  calledOffFlag: {
    means: 'A condition that says that the work was cancelled',
    pattern:
      /(aborted|cancell?ed|cancellationRequested|killed|shuttingdown|disposed|destroyed|unmounted)(Ref)?$|^(is|has)?(settled|resolved)$/i,
  },
  environment: {
    means: 'A variable or property that holds the name of the environment',
    pattern: /env|mode|stage|level/i,
  },
  stillWantedFlag: {
    means: 'A condition that says that the work was not cancelled',
    pattern: /^_?(is)?mounted(Ref)?$/i,
  },
  cancellationOwner: {
    means: "One of the project's objects whose `cancelled` flag is about the running work",
    pattern: /signal|token|controller|task|state|context|ctx|session|run$/i,
  },
  cleanUp: {
    means: 'A clean-up function, or a function that registers one',
    pattern: /clean|dispose|cancel|abort|destroy|unmount|^stop|teardown/i,
  },
  businessFlag: {
    means: 'A cancellation flag that may instead be business data, as on an order',
    pattern: /cancell?ed$/i,
  },
});
