import { defineGuesses, words } from './guess.js';

/** How code can fail, and why a handler guards it. */
export const GUARDED_CODE_GUESSES = defineGuesses({
  consoleCall: {
    means: 'A call of the console, which returns and cannot fail',
    pattern: /^console\./,
  },
  runsOtherCode: {
    means: 'A built-in object whose functions call other code, and so can fail',
    pattern: /^(Promise\w*|\w*Function|Reflect|JSON|\w*(Iterator|Generator)\w*|ProxyConstructor|eval)$/,
  },
  runsAnyFunction: {
    means: 'A built-in object whose functions run code that their arguments do not show',
    pattern: /^(\w*Function|Reflect|\w*Generator|EventEmitter|EventTarget)$/,
  },
  converter: {
    means: "One of the platform's functions that fails only on its input",
    pattern: /^(stringify|structuredClone|btoa|encodeURI(Component)?|decode|fileURLToPath)$/,
  },
  otherFrame: {
    means: 'A property that leads to another frame, where access may be denied',
    pattern: /^(frameElement|contentWindow|contentDocument|opener)$/,
  },
  platformObject: {
    means: 'A global that code probes for feature detection',
    pattern: /^(globalThis|window|self|top|parent|document|navigator|(local|session)Storage)$/,
  },
  streamMethod: {
    means: 'A method of a stream whose failure its reader may see too',
    pattern: /^(cancel|abort|releaseLock|close|write)$/,
  },
  streamType: {
    means: 'A stream type from the platform or a library',
    pattern: /^(Readable\w*Stream\w*|WritableStreamDefaultWriter|EventSource)$/,
  },
  waitingCall: {
    means: 'A call that only arranges a wait',
    pattern: /^(Promise(\.(all|race|any))?|(set|clear)Timeout|resolve|reject)$/,
  },
  retryCall: {
    means: 'A call, in a handler, that tries the work again',
    pattern: /retry/i,
  },
  listener: {
    means: "A listener, whose failure is separate from its caller's work",
    pattern: /listener|subscriber|observer/i,
  },
  neverRejects: {
    means: 'A call whose promise does not reject',
    pattern: /^(sleep|delay|wait|setTimeout|setImmediate|nextTick|tick|allSettled)$/,
  },
  assertionCall: {
    means: 'A call that fails only through a bug',
    pattern: /^(assert|invariant)/i,
  },
  release: {
    means: 'A call that releases a resource, unless it calls a service',
    pattern:
      /^[_#$]?((close|dispose|clean[uU]p|tear[dD]own|shut[dD]own|disconnect|kill|terminate|stop|unsubscribe|unregister|release|unlock|detach|rollback)([A-Z]\w*)?|destroy|end|cancel|abort|return|dismiss|rimraf|(remove|delete|rm)\w*(Temp|Tmp|File|Dir|Folder)\w*)$/,
  },
  parser: {
    means: "One of the project's synchronous functions that fails on its input alone",
    pattern: /^[_#]?(try|safe)?([pP]arse|[dD]ecode|[dD]eseriali[sz]e|[vV]alidate|[nN]ormali[sz]e)/,
  },
  logCall: {
    means: 'A callee that only logs, and so cannot fail',
    pattern: /^console\.|[lL]og(ger)?\.(log|trace|debug|verbose|info|warn|error)$/,
  },
  failureLog: {
    means: 'A callee that logs a failure, or raises an alert',
    pattern:
      /^(log|console\.\w+)$|[lL]og(ger)?\.(log|info|warn|error|fatal)$|(^|\.)(log|report|capture|notify)(Error|Exception|Failure)$/,
  },
  plainMethod: {
    means: 'A built-in method, when it is called on an untyped value',
    pattern:
      /^(map|filter|find|some|every|forEach|includes|indexOf|join|split|slice|trim|push|replace(All)?|match|test|startsWith|endsWith|to(String|LowerCase|UpperCase|Fixed))$/,
  },
  emptyQuery: {
    means: 'A query that only asks whether the database is up',
    pattern: /^\s*select\s+(1|now\(\))(\s+as\s+\w+)?\s*;?\s*$/i,
  },
  question: {
    means: 'A function that tests whether something works',
    pattern:
      /^[_#]?(is|has|can|check|test|verify|probe|supports?|does|try)([A-Z]|$)|(Exists?|Available|Installed|Supported)/,
  },
  healthCheck: {
    means: 'A function that tests whether a service is up',
    pattern:
      /health|^ping|^tryConnect|alive|reachable|connect(ed|ion|ivity)|readiness|liveness|(database|db|redis|service)Status$|(Up|Ready|Online|Running|Available)$/i,
  },
  existenceTest: {
    means: 'A function that tests whether something is there',
    pattern: /(^e|E)xists?$|Initiali[sz]ed$/,
  },
  addressTest: {
    means: 'A function that tests whether an address answers',
    pattern: /^(is|can|check|test|verify|validate|probe)\w*(Url|URL|Link|Domain|Host|Endpoint|Feed)/,
  },
  tidyingCall: {
    means: 'The words of a call, or its SQL, that only tidy up',
    pattern: /^\s*(delete|del|remove|destroy|purge|prune|clean|cleanup|clear|evict|expire|invalidate)\b/i,
  },
  lastUse: {
    means: 'The words of a call or a field that only note when something was last used',
    pattern: /\blast[ _](active|used|seen|accessed|login)|^touch\b/i,
  },
  cleanUpList: {
    means: 'A list of clean-up steps',
    pattern: /clean.?up|teardown|disposers/i,
  },
  takesValidator: {
    means: 'A method of a schema whose callback validates input',
    pattern: /^(refine|superRefine|custom)$/,
  },
  cacheRead: {
    means: 'A callee that reads a cache',
    pattern: /cache\w*\.m?get$/i,
  },
  eachItem: {
    means: 'A method whose callback deals with one item of a batch',
    pattern: /^(forEach|map|flatMap|pMap|each|eachLimit|mapLimit|asyncMap)$/,
  },
  endsProcess: {
    means: 'A call that never returns because it ends the process',
    pattern: /exit|fatal|^die$|abort/i,
  },
  commandRunner: {
    means: 'A callee that may run a shell command. Its declaration decides',
    pattern: /exec|spawn|shell|command|cmd|^(run|sh)$/i,
  },
  writingCommand: {
    means: 'A shell command that writes a file',
    pattern: /(?<![\d&])>(?!\s*(\/dev\/null|&))|\b(tee|cp|mv)\s/,
  },
  healthAddress: {
    means: 'The URL of a health check',
    pattern: /\/(healthz?|healthcheck|ping|readyz?|livez?|handshake)\/?(\?|$)/,
  },
  warmsCache: {
    means: 'A request, or its function, that only fills or refreshes a cache',
    pattern: /\b(warm(up)?|prewarm|prefetch|preload|revalidate|prime)\b/i,
  },
  telemetry: {
    means: 'A callee that only records metrics or traces, and so is optional',
    pattern:
      /telemetry|analytics|posthog|sentry|mixpanel|plausible|statsd|(^|\.)(track(Event|PageView)?|logEvent|capture(Event|Exception|Message))$/i,
  },
  loggingFunction: {
    means: 'A function of the project whose job is to log, to track, or to report an error',
    pattern: /^_?(track(Event)?|log(To[A-Z]\w*|Error)?|(report|capture)(Error|Exception))$/,
  },
  closingDown: {
    means: 'A shutdown function, which has to run to completion',
    pattern: /^[_#]?(dispose|clean[uU]p|tear[dD]own|shut[dD]own|deactivate|destroy)(All|Async)?$/,
  },
  writingCall: {
    means: 'A call of a database client that changes data',
    pattern:
      /^(insert|update|upsert|delete|create|save|remove|destroy|del$|increment|decrement|replace(One|Into)|bulk[A-Z]|soft(Delete|Remove)|find\w*And[A-Z])/,
  },
  creatingCall: {
    means: 'A call that makes what a lookup did not find',
    pattern: /^(create|insert|make|provision)([A-Z]|$)/,
  },
  sendingCall: {
    means: 'A call of any service that changes something there',
    pattern:
      /^(send(Mail|Message|Email)?$|add(Bulk)?$|enqueue|publish|upload|put|charge|capture|refund|cancel|close|release|(Put|Send|Publish|Update|Create)\w*Command$)/,
  },
  savingCall: {
    means: 'A function that saves what it is given',
    pattern: /^(write|save|persist|store)([A-Z]|$)/,
  },
  failureText: {
    means: 'A text or a key that records a failure',
    pattern: /err|fail|exception|❌/i,
  },
  refusalText: {
    means: 'The words of an answer that says "not found" or "not allowed"',
    pattern: words('not found|no such|forbidden|unauthori[sz]ed|not allowed|denied|redirect'),
  },
  insertingCall: {
    means: 'A call of a database client that gives back the row which it adds',
    pattern: /^(insert|insertInto|create)$/,
  },
  rowCount: {
    means: 'A member that says how many rows a write has changed, or holds them',
    pattern:
      /^(length|rows|changes|id|count|(row|matched|modified|deleted)Count|(rows)?[aA]ffected(Rows)?|num\w+Rows)$/,
  },
  mayInsertNothing: {
    means: 'An insert that may add no row',
    pattern: /conflict|ignore/i,
  },
  idempotentWrite: {
    means: 'A function whose write is wanted however the work around it ends',
    pattern: /^(get|find)OrCreate|^ensure[A-Z]/,
  },
  rollback: {
    means: 'A call that undoes the writes of a transaction',
    pattern: /^(rollback|abort)(Transaction)?$/,
  },
  writingStatement: {
    means: 'SQL that changes data',
    pattern: /^\s*(insert|update|delete|merge|replace)\s/i,
  },
  readingCall: {
    means: "A call that only reads, and so is not its function's main effect",
    pattern:
      /^(get(?!Or)|find(?!Or)|has|is|can|check|count|load|read|list|fetch|retrieve|inspect|describe|verify|validate|parse|json|text|formData)([A-Z]|$)/,
  },
});
