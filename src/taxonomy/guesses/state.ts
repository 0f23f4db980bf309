import { defineGuesses } from './guess.js';

/** Which changes have to be undone. */
export const STATE_GUESSES = defineGuesses({
  recordsFact: {
    means: 'A flag that records a fact, and should stay set when the work fails',
    pattern:
      /dirty|stale|needs|should|changed|modified|fail|error|invalid|broken|closed|disposed|destroyed|unsaved|^(has|was)[A-Z]/i,
  },
  flagSetter: {
    means: 'A function that sets or clears a flag, given `true` or `false`',
    pattern: /^set([A-Z]|$)|^next$/,
  },
  opener: {
    means: 'A call whose return value has to be released',
    pattern:
      /^(lock|acquire\w*|open|openSync|opendir|opendirSync|connect|getConnection|setInterval|getReader|getWriter|newPage|launch)$/,
  },
  locker: {
    means: 'A method that locks its receiver',
    pattern: /^(lock|acquire)$/,
  },
  closer: {
    means: 'A method that releases its receiver',
    pattern: /^(unlock|release\w*|close|closeSync|clearInterval|end)$/,
  },
  namedCloser: {
    means: 'A method that releases its receiver, with the resource in its name',
    pattern: /^(unlock|release)[A-Z]/,
  },
  closesArgument: {
    means: 'A function that releases its argument',
    pattern: /^(closeSync|clearInterval)$/,
  },
  flagPrefix: {
    means: "The start of a flag's or a setter's name, which says nothing of what it records",
    pattern: /^(set|[_#])/,
  },
  keyboardKey: {
    means: 'A case that names a key of the keyboard, or a flag of a command line',
    pattern: /^(Arrow(Up|Down|Left|Right)|Enter|Escape|Backspace|Tab|Page(Up|Down)|Key[A-Z]|--?[a-zA-Z][\w-]*)$/,
  },
  keyOrCharacter: {
    means: 'The subject of a switch that is a key of the keyboard, or a character',
    pattern: /^(e|ev|evt|event)\.(key|code)$|(keyCode|which|charAt|charCodeAt|codePointAt)$/,
  },
});
