import { defineGuesses, oneOf } from './guess.js';

/** What a call does with a Result. */
export const RESULT_GUESSES = defineGuesses({
  successConstructor: {
    means: 'A function that gives a Result, and builds a success',
    pattern: /^(make|create|to|as|new|result)?(ok|success|succeed|right|of)(Async|Result)?$/i,
  },
  failureConstructor: {
    means: 'A function that gives a Result, and builds a failure',
    pattern: /^(make|create|to|as|new|result)?(err|error|fail|failure|failed|left)(Async|Result)?$/i,
  },
  mayConstruct: {
    means: 'A method that is worth resolving, to see if it builds a Result',
    pattern: /ok|succe|right|of$|err|fail|left|reject|resolve/i,
  },
  failureTap: {
    means: "A method of a project's own Result that gives the failure to a callback",
    pattern: /^((map|tap|on|inspect|if)(Err|Error|Failure|Left)|orTee|orElse)$/,
  },
  mapsFailure: {
    means: "A library's method or function that replaces the failure of a Result",
    pattern: oneOf(['mapErr', 'mapError', 'mapLeft', 'mapRejected']),
  },
  resultTest: {
    means: 'A name that shows an interceptor or a serialiser to be written for Results',
    pattern: /^(is(Ok|Err|Left|Right|Failure|Success|Result|Either)|_?(Ok|Err)(Impl)?|Result(Async)?|Either|_tag)$/,
  },
  wireFormat: {
    means: 'A Result type that is written to be sent to a client',
    pattern: /Response|Envelope|Payload|Body|Dto|DTO|Api|API|Json|JSON|Seriali[sz]ed|Output/,
  },
  unwrap: {
    means: "A call that takes a Result's value, and may throw if there is none",
    pattern: /^(_unsafeUnwrap|unwrap|expect|getOrThrow|getOrThrowWith|unsafeCoerce|unwrapOrThrow|getValue)$/,
  },
  fallback: {
    means: 'A method or a function that replaces a failure with a default, so a rewrite must not send it new failures',
    pattern:
      /^(or|alt|orElse|orDefault|orDefaultLazy|recover|(unwrap|get|value|map)Or(?!Throw)\w*|to(Option|Maybe|Nullable|Undefined))$/,
  },
  fold: {
    means: "A method of a project's own Result that deals with both sides",
    pattern: /^(match|fold|either|unwrapOr|unwrapOrElse|getOrElse|valueOr)$/,
  },
  takesFailureCallback: {
    means: 'A method whose callback gets a returned failure, and not a thrown one',
    pattern: /^(mapErr|match|orElse|mapError|mapLeft)$/,
  },
  addsFailure: {
    means: 'A step of a chain that can add a failure',
    pattern: /^(andThen|andThrough|asyncAndThen|chain|flatMap|then)$/,
  },
  addsNoFailure: {
    means: 'A step of a chain that cannot add a failure',
    pattern: /^(map|andTee|tap|inspect|onSuccess|ifRight|catch|finally|run)$/,
  },
  pureConversion: {
    means: 'A method that is called for its return value, and has no effect',
    pattern: /^(from|of|create|wrap|to[A-Z]\w*|stringify)$/,
  },
  producesResults: {
    means: 'A built-in function that can produce new Results, and does not only pass an existing one along',
    pattern: /^(map|flatMap|from|fromAsync|all|allSettled|race|any|then|catch|finally|call|apply)$/,
  },
  takesPredicate: {
    means: "A built-in function that tests its callback's return value for truthiness",
    pattern: /^(filter|some|every|find|findIndex|findLast|findLastIndex)$/,
  },
  dropsAnswer: {
    means: "A built-in function that ignores its callback's return value",
    pattern: /^(forEach|on|once|add\w*Listener|set(Timeout|Interval|Immediate)|queueMicrotask|subscribe)$/,
  },
  takesEventFirst: {
    means: 'A function whose callback comes second, after the name of an event',
    pattern: /^(on|once|(add|prepend)\w*Listener)$/,
  },
  keepsAnswer: {
    means: "A function that uses its callback's return value",
    pattern: /^(map|flatMap|then|catch|reduce|sort|andThen|mapErr|orElse|match|from|replace|useMemo|useCallback)$/,
  },
  givesNoResult: {
    means: 'A method that does not return a Result, whatever its receiver',
    pattern:
      /^(push|unshift|splice|sort|forEach|includes|startsWith|endsWith|indexOf|join|toString|toLowerCase|toUpperCase|trim|slice|split|isArray|on|once|off|(add|remove)(Event)?Listener|removeAllListeners|log|debug|trace|warn|info|isOk|isErr)$/,
  },
  holdsNoResults: {
    means: 'A callee that does not return a Result',
    pattern: /^(console|Object|Math|JSON|Number|Date)\./,
  },
  errorArgument: {
    means: 'A variable of unknown type that does not hold a Result',
    pattern: /^(e|err|error|cause|reason|undefined)$/,
  },
  eventTarget: {
    means: 'A property of unknown type that holds a DOM element, not a Result',
    pattern: /^(target|currentTarget)$/,
  },
  errorVariable: {
    means: 'A variable whose presence shows that something failed',
    pattern: /^(e|err)$|err(or)?s?$|failure$/i,
  },
  checksItsArgument: {
    means: 'A call that may check any Result which it mentions',
    pattern: /^(assert|expect|invariant|ensure|check|verify|guard|throwIf)/i,
  },
  siftedList: {
    means: 'A list whose Results have been checked together',
    pattern: /\b(filter|partition)\(/,
  },
  localAddress: {
    means: 'A variable or a function that provides a `data:` or `blob:` URL',
    pattern: /(data|blob|object)_?ur[li]|base64/i,
  },
  bundledAsset: {
    means: 'The URL of a file that ships with the program, and so exists',
    pattern: /\.(ttf|otf|woff2?|wasm)$/,
  },
  bodyFlag: {
    means: "A member of a response's body that says whether the request was refused",
    pattern: oneOf(['success', 'ok', 'error', 'errors', 'status', 'statusCode', 'code', 'errcode']),
  },
  failureOption: {
    means: "An option that takes a callback for the call's failure",
    pattern: oneOf(['onError']),
  },
  mapsValue: {
    means: "A method of a Result that makes its callback's return value the new value",
    pattern: oneOf(['map', 'asyncMap']),
  },
  schemaCheck: {
    means: "A call that checks a response's body against a schema",
    pattern: /^(safeP|p)arse(Async)?$/,
  },
});
