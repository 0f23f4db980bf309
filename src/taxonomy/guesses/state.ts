import { defineGuesses } from './guess.js';

/** Which changes have to be undone. */
export const STATE_GUESSES = defineGuesses({
  recordsFact: {
    means: 'A flag that records a fact, and should stay set when the work fails',
    pattern:
      /dirty|stale|needs|should|changed|modified|fail|error|invalid|broken|closed|disposed|destroyed|unsaved|^(has|was)[A-Z]/i,
    example: 'isDirty',
    unlike: 'isSaving',
  },
  flagSetter: {
    means: 'A function that sets or clears a flag, given `true` or `false`',
    pattern: /^set([A-Z]|$)|^next$/,
    example: 'setLoading',
    unlike: 'render',
  },
  opener: {
    means: 'A call whose return value has to be released',
    pattern:
      /^(lock|acquire\w*|open|openSync|opendir|opendirSync|connect|getConnection|setInterval|getReader|getWriter|newPage|launch)$/,
    example: 'getConnection',
    unlike: 'getUser',
  },
  locker: {
    means: 'A method that locks its receiver',
    pattern: /^(lock|acquire)$/,
    example: 'acquire',
    unlike: 'request',
  },
  closer: {
    means: 'A method that releases its receiver',
    pattern: /^(unlock|release\w*|close|closeSync|clearInterval|end)$/,
    example: 'close',
    unlike: 'flush',
  },
  namedCloser: {
    means: 'A method that releases its receiver, with the resource in its name',
    pattern: /^(unlock|release)[A-Z]/,
    example: 'unlockTable',
    unlike: 'unlocked',
  },
  closesArgument: {
    means: 'A function that releases its argument',
    pattern: /^(closeSync|clearInterval)$/,
    example: 'clearInterval',
    unlike: 'close',
  },
  flagPrefix: {
    means: "The start of a flag's or a setter's name, which says nothing of what it records",
    pattern: /^(set|[_#])/,
    example: 'setBusy',
    unlike: 'busy',
  },
  keyboardKey: {
    means: 'A case that names a key of the keyboard, or a flag of a command line',
    pattern: /^(Arrow(Up|Down|Left|Right)|Enter|Escape|Backspace|Tab|Page(Up|Down)|Key[A-Z]|--?[a-zA-Z][\w-]*)$/,
    example: 'Escape',
    unlike: 'Pending',
  },
  keyOrCharacter: {
    means: 'The subject of a switch that is a key of the keyboard, or a character',
    pattern: /^(e|ev|evt|event)\.(key|code)$|(keyCode|which|charAt|charCodeAt|codePointAt)$/,
    example: 'event.key',
    unlike: 'error.code',
  },
});
