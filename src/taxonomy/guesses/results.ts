import { defineGuesses, oneOf } from './guess.js';

/** What a call does with a Result. */
export const RESULT_GUESSES = defineGuesses({
  successConstructor: {
    means: 'A function that gives a Result, and builds a success',
    pattern: /^(make|create|to|as|new|result)?(ok|success|succeed|right|of)(Async|Result)?$/i,
    example: 'makeOk',
    unlike: 'load',
  },
  failureConstructor: {
    means: 'A function that gives a Result, and builds a failure',
    pattern: /^(make|create|to|as|new|result)?(err|error|fail|failure|failed|left)(Async|Result)?$/i,
    example: 'fail',
    unlike: 'validate',
  },
  mayConstruct: {
    means: 'A method that is worth resolving, to see if it builds a Result',
    pattern: /ok|succe|right|of$|err|fail|left|reject|resolve/i,
    example: 'errAsync',
    unlike: 'map',
  },
  failureTap: {
    means: "A method of a project's own Result that gives the failure to a callback",
    pattern: /^((map|tap|on|inspect|if)(Err|Error|Failure|Left)|orTee|orElse)$/,
    example: 'tapError',
    unlike: 'map',
  },
  unwrap: {
    means: "A call that takes a Result's value, and may throw if there is none",
    pattern: /^(_unsafeUnwrap|unwrap|expect|getOrThrow|getOrThrowWith|unsafeCoerce|unwrapOrThrow|getValue)$/,
    example: 'unwrap',
    unlike: 'unwrapOr',
  },
  fallback: {
    means: 'A method or a function that replaces a failure with a default, so a rewrite must not send it new failures',
    pattern:
      /^(or|alt|orElse|orDefault|orDefaultLazy|recover|(unwrap|get|value|map)Or(?!Throw)\w*|to(Option|Maybe|Nullable|Undefined))$/,
    example: 'unwrapOr',
    unlike: 'getOrThrow',
  },
  fold: {
    means: "A method of a project's own Result that deals with both sides",
    pattern: /^(match|fold|either|unwrapOr|unwrapOrElse|getOrElse|valueOr)$/,
    example: 'match',
    unlike: 'map',
  },
  takesFailureCallback: {
    means: 'A method whose callback gets a returned failure, and not a thrown one',
    pattern: /^(mapErr|match|orElse|mapError|mapLeft)$/,
    example: 'mapErr',
    unlike: 'catch',
  },
  addsFailure: {
    means: 'A step of a chain that can add a failure',
    pattern: /^(andThen|andThrough|asyncAndThen|chain|flatMap|then)$/,
    example: 'andThen',
    unlike: 'map',
  },
  addsNoFailure: {
    means: 'A step of a chain that cannot add a failure',
    pattern: /^(map|andTee|tap|inspect|onSuccess|ifRight|catch|finally|run)$/,
    example: 'tap',
    unlike: 'andThen',
  },
  pureConversion: {
    means: 'A method that is called for its return value, and has no effect',
    pattern: /^(from|of|create|wrap|to[A-Z]\w*|stringify)$/,
    example: 'toResponse',
    unlike: 'send',
  },
  producesResults: {
    means: 'A built-in function that can produce new Results, and does not only pass an existing one along',
    pattern: /^(map|flatMap|from|fromAsync|all|allSettled|race|any|then|catch|finally|call|apply)$/,
    example: 'map',
    unlike: 'get',
  },
  takesPredicate: {
    means: "A built-in function that tests its callback's return value for truthiness",
    pattern: /^(filter|some|every|find|findIndex|findLast|findLastIndex)$/,
    example: 'filter',
    unlike: 'map',
  },
  dropsAnswer: {
    means: "A built-in function that ignores its callback's return value",
    pattern: /^(forEach|on|once|add\w*Listener|set(Timeout|Interval|Immediate)|queueMicrotask|subscribe)$/,
    example: 'forEach',
    unlike: 'map',
  },
  takesEventFirst: {
    means: 'A function whose callback comes second, after the name of an event',
    pattern: /^(on|once|add\w*Listener)$/,
    example: 'addEventListener',
    unlike: 'subscribe',
  },
  keepsAnswer: {
    means: "A function that uses its callback's return value",
    pattern: /^(map|flatMap|then|catch|reduce|sort|andThen|mapErr|orElse|match|from|replace|useMemo|useCallback)$/,
    example: 'useMemo',
    unlike: 'forEach',
  },
  givesNoResult: {
    means: 'A method that does not return a Result, whatever its receiver',
    pattern:
      /^(push|unshift|splice|sort|forEach|includes|startsWith|endsWith|indexOf|join|toString|toLowerCase|toUpperCase|trim|slice|split|isArray|on|once|off|(add|remove)(Event)?Listener|removeAllListeners|log|debug|trace|warn|info|isOk|isErr)$/,
    example: 'push',
    unlike: 'save',
  },
  holdsNoResults: {
    means: 'A callee that does not return a Result',
    pattern: /^(console|Object|Math|JSON|Number|Date)\./,
    example: 'Math.max',
    unlike: 'orders.max',
  },
  errorArgument: {
    means: 'A variable of unknown type that does not hold a Result',
    pattern: /^(e|err|error|cause|reason|undefined)$/,
    example: 'cause',
    unlike: 'outcome',
  },
  eventTarget: {
    means: 'A property of unknown type that holds a DOM element, not a Result',
    pattern: /^(target|currentTarget)$/,
    example: 'currentTarget',
    unlike: 'current',
  },
  errorVariable: {
    means: 'A variable whose presence shows that something failed',
    pattern: /^(e|err)$|err(or)?s?$|failure$/i,
    example: 'saveError',
    unlike: 'order',
  },
  checksItsArgument: {
    means: 'A call that may check any Result which it mentions',
    pattern: /^(assert|expect|invariant|ensure|check|verify|guard|throwIf)/i,
    example: 'ensureOk',
    unlike: 'print',
  },
  siftedList: {
    means: 'A list whose Results have been checked together',
    pattern: /\b(filter|partition)\(/,
    example: 'all.filter(isOk)',
    unlike: 'all.slice(1)',
  },
  localAddress: {
    means: 'A variable or a function that provides a `data:` or `blob:` URL',
    pattern: /(data|blob|object)_?ur[li]|base64/i,
    example: 'createObjectURL',
    unlike: 'apiUrl',
  },
  bundledAsset: {
    means: 'The URL of a file that ships with the program, and so exists',
    pattern: /\.(ttf|otf|woff2?|wasm)$/,
    example: '/fonts/inter.woff2',
    unlike: '/reports/latest.pdf',
  },
  bodyFlag: {
    means: "A member of a response's body that says whether the request was refused",
    pattern: oneOf(['success', 'ok', 'error', 'errors', 'status', 'statusCode', 'code', 'errcode']),
    example: 'success',
    unlike: 'items',
  },
  failureOption: {
    means: "An option that takes a callback for the call's failure",
    pattern: oneOf(['onError']),
    example: 'onError',
    unlike: 'onSuccess',
  },
  mapsValue: {
    means: "A method of a Result that makes its callback's return value the new value",
    pattern: oneOf(['map', 'asyncMap']),
    example: 'map',
    unlike: 'andThen',
  },
  schemaCheck: {
    means: "A call that checks a response's body against a schema",
    pattern: /^(safeP|p)arse(Async)?$/,
    example: 'safeParse',
    unlike: 'parseInt',
  },
});
