import { defineGuesses } from './guess.js';

/** How code can fail, and why a handler guards it. */
export const GUARDED_CODE_GUESSES = defineGuesses({
  consoleCall: {
    means: 'A call of the console, which returns and cannot fail',
    pattern: /^console\./,
    example: 'console.error',
    unlike: 'consoleLog',
  },
  runsOtherCode: {
    means: 'A built-in object whose functions call other code, and so can fail',
    pattern: /^(Promise\w*|\w*Function|Reflect|JSON|\w*(Iterator|Generator)\w*|ProxyConstructor|eval)$/,
    example: 'Reflect',
    unlike: 'Math',
  },
  converter: {
    means: "One of the platform's functions that fails only on its input",
    pattern: /^(stringify|structuredClone|btoa|encodeURI(Component)?|decode|fileURLToPath)$/,
    example: 'structuredClone',
    unlike: 'fetch',
  },
  otherFrame: {
    means: 'A property that leads to another frame, where access may be denied',
    pattern: /^(frameElement|contentWindow|contentDocument|opener)$/,
    example: 'contentWindow',
    unlike: 'innerWidth',
  },
  platformObject: {
    means: 'A global that code probes for feature detection',
    pattern: /^(globalThis|window|self|top|parent|document|navigator|(local|session)Storage)$/,
    example: 'localStorage',
    unlike: 'Math',
  },
  streamMethod: {
    means: 'A method of a stream whose failure its reader may see too',
    pattern: /^(cancel|abort|releaseLock|close|write)$/,
    example: 'cancel',
    unlike: 'read',
  },
  streamType: {
    means: 'A stream type from the platform or a library',
    pattern: /^(Readable\w*Stream\w*|WritableStreamDefaultWriter|EventSource)$/,
    example: 'ReadableStreamDefaultReader',
    unlike: 'Socket',
  },
  waitingCall: {
    means: 'A call that only arranges a wait',
    pattern: /^(Promise(\.(all|race|any))?|(set|clear)Timeout|resolve|reject)$/,
    example: 'Promise.race',
    unlike: 'Promise.reject',
  },
  retryCall: {
    means: 'A call, in a handler, that tries the work again',
    pattern: /retry/i,
    example: 'retryLater',
    unlike: 'report',
  },
  listener: {
    means: "A listener, whose failure is separate from its caller's work",
    pattern: /listener|subscriber|observer/i,
    example: 'listener',
    unlike: 'callback',
  },
  neverRejects: {
    means: 'A call whose promise does not reject',
    pattern: /^(sleep|delay|wait|setTimeout|setImmediate|nextTick|tick|allSettled)$/,
    example: 'sleep',
    unlike: 'waitForOrder',
  },
  assertionCall: {
    means: 'A call that fails only through a bug',
    pattern: /^(assert|invariant)/i,
    example: 'assertDefined',
    unlike: 'check',
  },
  release: {
    means: 'A call that releases a resource, unless it calls a service',
    pattern:
      /^[_#$]?((close|dispose|clean[uU]p|tear[dD]own|shut[dD]own|disconnect|kill|terminate|stop|unsubscribe|unregister|release|unlock|detach|rollback)([A-Z]\w*)?|destroy|end|cancel|abort|return|dismiss|rimraf|(remove|delete|rm)\w*(Temp|Tmp|File|Dir|Folder)\w*)$/,
    example: 'closeAll',
    unlike: 'cancelOrder',
  },
  parser: {
    means: "One of the project's synchronous functions that fails on its input alone",
    pattern: /^[_#]?(try|safe)?([pP]arse|[dD]ecode|[dD]eseriali[sz]e|[vV]alidate|[nN]ormali[sz]e)/,
    example: 'parseDate',
    unlike: 'loadDate',
  },
  logCall: {
    means: 'A callee that only logs, and so cannot fail',
    pattern: /^console\.|[lL]og(ger)?\.(log|trace|debug|verbose|info|warn|error)$/,
    example: 'this.logger.info',
    unlike: 'audit.write',
  },
  plainMethod: {
    means: 'A built-in method, when it is called on an untyped value',
    pattern:
      /^(map|filter|find|some|every|forEach|includes|indexOf|join|split|slice|trim|push|replace(All)?|match|test|startsWith|endsWith|to(String|LowerCase|UpperCase|Fixed))$/,
    example: 'trim',
    unlike: 'save',
  },
  emptyQuery: {
    means: 'A query that only asks whether the database is up',
    pattern: /^\s*select\s+(1|now\(\))(\s+as\s+\w+)?\s*;?\s*$/i,
    example: 'SELECT 1',
    unlike: 'select 1 from plots',
  },
  question: {
    means: 'A function that tests whether something works',
    pattern:
      /^[_#]?(is|has|can|check|test|verify|probe|supports?|does|try)([A-Z]|$)|(Exists?|Available|Installed|Supported)/,
    example: 'isInstalled',
    unlike: 'install',
  },
  healthCheck: {
    means: 'A function that tests whether a service is up',
    pattern:
      /health|^ping|^tryConnect|alive|reachable|connect(ed|ion|ivity)|readiness|liveness|(Up|Ready|Online|Running|Available)$/i,
    example: 'isDatabaseUp',
    unlike: 'mayDig',
  },
  eachItem: {
    means: 'A method whose callback deals with one item of a batch',
    pattern: /^(forEach|map|flatMap|pMap|each|eachLimit|mapLimit|asyncMap)$/,
    example: 'forEach',
    unlike: 'reduce',
  },
  endsProcess: {
    means: 'A call that never returns because it ends the process',
    pattern: /exit|fatal|^die$|abort/i,
    example: 'exit',
    unlike: 'rollback',
  },
  healthAddress: {
    means: 'The URL of a health check',
    pattern: /\/(healthz?|healthcheck|ping|readyz?|livez?|handshake)\/?(\?|$)/,
    example: 'http://localhost:9119/health',
    unlike: '/plots/healthy',
  },
  telemetry: {
    means: 'A callee that only records metrics or traces, and so is optional',
    pattern:
      /telemetry|analytics|posthog|sentry|mixpanel|plausible|statsd|(^|\.)(track(Event|PageView)?|logEvent|capture(Event|Exception|Message))$/i,
    example: 'analytics.track',
    unlike: 'trackParcel',
  },
  closingDown: {
    means: 'A shutdown function, which has to run to completion',
    pattern: /^[_#]?(dispose|clean[uU]p|tear[dD]own|shut[dD]own|deactivate|destroy)(All|Async)?$/,
    example: 'dispose',
    unlike: 'disposeOfWaste',
  },
  readingCall: {
    means: "A call that only reads, and so is not its function's main effect",
    pattern:
      /^(get(?!Or)|find(?!Or)|has|is|can|check|count|load|read|verify|validate|parse|json|text|formData)([A-Z]|$)/,
    example: 'findFirst',
    unlike: 'findOrCreate',
  },
});
