import { defineGuesses, words } from './guess.js';

/** What kind an error is. A class is read as words: `HTTPNotFoundError` is "http not found error". */
export const KIND_GUESSES = defineGuesses({
  programPart: {
    means:
      'A part of the program or of a peer. When one is missing or malformed, the name does not say who is at fault',
    pattern: words(
      'handler|module|plugin|provider|dependency|service|adapter|driver|middleware|binding|component|element|selector|' +
        'context|template|binary|executable|compiler|runtime|listener|hook|function|method|class|symbol|response|reply|' +
        'output|return|argument|arg|implementation|migration|schema|registry|cache|worker|stream',
    ),
  },
  configuration: {
    means: 'A failure of the set-up: infrastructure',
    pattern: words('config|configuration|configured|misconfigured|misconfiguration|env|environment'),
  },
  signalClass: {
    means: "In a class's words: a signal",
    pattern: /^(abort|aborted|redirect)$|\b(operation|request|task) (aborted|cancell?ed)$|^cancell?(ed|ation)$/,
  },
  outageClass: {
    means: 'In a class\'s words: infrastructure, though "unreachable" alone is a bug',
    pattern: words('(server|host|service|network) (unreachable|unavailable|down)'),
  },
  refusedMethodClass: {
    means: 'In a class\'s words: an outcome, though "method" is a part of the program',
    pattern: words('method not allowed'),
  },
  transitionClass: {
    means: 'In a class\'s words: an outcome, though "invalid state" is a bug',
    pattern: words('(invalid|illegal) (state|status) transition'),
  },
  bugClass: {
    means: "In a class's words: a bug",
    pattern: words(
      'invariant|assertion|unreachable|not implemented|unimplemented|impossible|internal|bug|panic|programm(er|ing)|' +
        '(invalid|illegal|unexpected|inconsistent) (\\w+ )?state|invalid operation|illegal argument|argument null|' +
        'not initiali[sz]ed|already (initiali[sz]ed|disposed)|exhaustive(ness)?|unhandled case',
    ),
  },
  infrastructureClass: {
    means: "In a class's words: infrastructure",
    pattern: words(
      'database|db|sql|connection|network|timeout|time out|timed out|socket|io|dns|upstream|outage|infrastructure|fetch|transport',
    ),
  },
  schemaValidationClass: {
    means: 'In a class\'s words: validation, though "schema" is a part of the program',
    pattern: words('schema validation'),
  },
  credentialsClass: {
    means: 'In a class\'s words: an outcome, though "invalid" alone is validation',
    pattern: words('invalid (credentials?|password|login|grant)'),
  },
  validationClass: {
    means: "In a class's words: validation",
    pattern: words(
      'validation|invalid|malformed|bad (user )?(request|input)|unprocessable|too (long|short|large|weak)|missing field',
    ),
  },
  outcomeClass: {
    means: "In a class's words: an outcome",
    pattern: words(
      'not found|no such|(does )?not exists?|already \\w+|exists|duplicate|conflict|forbidden|unauthori[sz]ed|' +
        'unauthenticated|not (allowed|authori[sz]ed|authenticated|permitted|eligible|enough)|denied|declined|' +
        'insufficient|expired|out of stock|sold out|(limit|quota) (exceeded|reached)|taken|unpaid|payment required|' +
        'business rule',
    ),
  },
  generalClass: {
    means: "In a class's words: a general-purpose class, whose code alone decides the kind",
    pattern: /^(service|response|runtime|handler|function) (error|exception)$/,
  },
  statusKey: {
    means: 'A member that holds an HTTP status',
    pattern: /^[_#]?(http_?)?(status(_?code)?)$|^http_?code$/i,
  },
  codeKey: {
    means: "A member that holds an error's code",
    pattern: /^[_#]?(err(or)?_?)?code$/i,
  },
  reasonKey: {
    means: "A member that may hold an error's code, if its value is one word",
    pattern: /^(error)?(reason|kind|type)$/i,
  },
  takesStatus: {
    means: 'A call in an error handler whose numeric argument is the response status',
    pattern:
      /status|^code$|send|reply|respon|^(json|text|html|throw|abort|fail|problem|answer|writeHead)$|(error|exception)$/i,
  },
  statusTable: {
    means: 'A table that maps error codes to HTTP statuses',
    pattern: /status|http/i,
  },
  errorSuffix: {
    means: "The end of a class's words, which says nothing of its kind",
    pattern: / (error|exception|failure|fault)$/,
  },
  outcomeMessage: {
    means: "A plain `Error`'s message that describes an outcome",
    pattern: /\b(not found|no such|(does not|doesn't) exist|already (exists|registered|taken|in use))\b/,
  },
  bugMessage: {
    means: 'A message that indicates a bug, whatever else it says',
    pattern: /\b(internal|bug|should|must|expected|unexpected|invariant|impossible|never|forg[eo]t|make sure)\b/,
  },
  lookupMethod: {
    means: "One of the platform's methods that looks up a record, and not a part of the program",
    pattern: /^(get|has|find\w*|some|includes|indexOf)$/,
  },
  timeoutMessage: {
    means: "A message that overrules an expected kind in its class's name",
    pattern: /\btime(d )?out\b/i,
  },
  setUpMessage: {
    means: 'A message that indicates a missing setting, a broken peer or a bug, whatever the status or code',
    pattern:
      /\b(env(ironment)? var(iable)?s?|(not|isn't) (\w+ly )?configured|misconfigur\w+|did not return|could not load|called (for|with|before)|should (never|not) happen|invariant|corrupt\w*|truncated|diverged|inconsistent|not set ?up|time(d )?out)\b/i,
  },
  setting: {
    means: 'A value whose absence is a fault of the set-up',
    pattern: /^process\.env\b|^[A-Z][A-Z\d]*(_[A-Z\d]+)+$/,
  },
  settingMessage: {
    means: 'A message that asks for a setting by its name',
    pattern:
      /\b(define|set|missing|no)\b(?: \w+){0,2} [A-Z]+(_[A-Z]+)+\b|\b[A-Z]+(_[A-Z]+)+ (is|was|must be) (not )?(defined|set|missing)\b/,
  },
  invalidClass: {
    means: "A class's words that, in the default of a switch, may mean a case that the program lacks",
    pattern: /\binvalid\b/,
  },
  abortSignal: {
    means: 'An abort, which no framework receives, or a test for one',
    pattern: /abort|cancel/i,
  },
  abortError: {
    means: 'A signal whose `name` is `AbortError`',
    pattern: /abort/i,
  },
  builtInError: {
    means: 'A built-in subclass of `Error`, whose type is taken to hold only its own instances',
    pattern: /.Error$/,
  },
  hook: {
    means: 'A UI hook, which a split does not move into a function of another name',
    pattern: /^use([A-Z]|$)/,
  },
  componentOrHook: {
    means: 'A UI component or hook, in which a missing record is not an outcome',
    pattern: /^(use)?[A-Z]/,
  },
  badInputMessage: {
    means: "A plain `Error`'s message that says what was wrong with the input of a parser",
    pattern: /\b(invalid|malformed|not (a )?valid|must be)\b/i,
  },
  plainFailure: {
    means: 'The name or text of a returned failure that says only that the work failed',
    pattern: /fail|unavailable|went.wrong|internal|unexpected/i,
  },
});
