import { defineGuesses } from './guess.js';

/** Whether a handler forwards its error, or only records it. */
export const FORWARDING_GUESSES = defineGuesses({
  forwarder: {
    means: 'A function that forwards an error to code that must handle it',
    pattern:
      /^[_#]?(\w*[rR]eject\w*|next|done|cb|\w*[cC]allback|on(\w*Err(or)?|error|Fail\w*)|emit\w*Error|destroy|abort|throw\w*|rethrow\w*|reportError|fail|showBoundary|postMessage)$/,
  },
  errorResponder: {
    means: 'A function that sends the error in a response',
    pattern: /^[_#]?(send|publish|write)\w*(Error|Rpc)Response\w*$/,
  },
  eventEmitter: {
    means: 'A method that raises the event which its first argument names',
    pattern: /^(emit|safeEmit|dispatchEvent|trigger|fire)$/,
  },
  errorEvent: {
    means: 'An event that forwards an error',
    pattern: /err|fail|exception/i,
  },
  stream: {
    means: 'An object whose `error` method fails a stream',
    pattern: /(controller|observer|subscriber|subject|sink|emit|stream|writer|destination)\$?$/i,
  },
  logger: {
    means: "A part of a callee's dotted name that marks it as a logger",
    pattern: /^(console|\w*log(ger)?\w*|debug|warn|trace|print\w*)$/i,
  },
  stateSetter: {
    means: 'A function that stores its argument, and does not forward it',
    pattern: /^set[A-Z]/,
  },
  collectingMethod: {
    means: 'A method that keeps its argument in its receiver',
    pattern: /^(push|add|set|unshift)$/,
  },
  noOp: {
    means: 'A callback that does nothing',
    pattern: /^(noop|noOp|NOOP|ignore|constVoid|constUndefined|constNull)$/,
  },
  failureCallback: {
    means: 'A callback from outside the project that puts the error in a Result',
    pattern: /^(err|Err|left|fail|failure)$/,
  },
  notifier: {
    means: 'A call that shows the user a notification',
    pattern:
      /toast|snackbar|(^|\.)(alert|notify\w*|notifications?\.\w+|show\w*(Error|Warning|Message|Notification|Alert|Dialog|Failure)\w*|display\w*Error\w*|addIssue)$|^(message|ElMessage|Alert|Swal)\./i,
  },
  successNotice: {
    means: 'A notification of success',
    pattern: /success/i,
  },
  failureState: {
    means: 'State that a view shows as a failure, or the value of such a state',
    pattern: /err(or)?s?($|[A-Z_])|fail|problem|invalid/i,
  },
  successCall: {
    means: 'A call that announces a success',
    pattern: /(\.|^(show|notify|toast))success(ful)?\w*$/i,
  },
  successText: {
    means: 'The text of a notification or a log line that announces a success',
    pattern: /^success[.!]?$|(?<!not )\bsuccessful(ly)?\b|[✅✓✔]/iu,
  },
  quietLog: {
    means: 'A debug-level log call, which does not count as announcing a success',
    pattern: /\.(debug|trace|verbose)$/,
  },
  failureTaker: {
    means: 'A callback that is told of a failure, with or without the error',
    pattern: /^(on\w*(Error|Fail(ure|ed)?)|writeToStderr)$/,
  },
  failureLevel: {
    means: 'The level or type of a notification that reports a failure',
    pattern: /^(error|warning|destructive|danger)$/i,
  },
  noticeTaker: {
    means: 'A call that sends a notification, which reports a failure if its level says so',
    pattern:
      /^(emit|add|push|post|send|show|on)\w*(Feedback|Event|Notice|Notification|Message|Alert|Diagnostic)$|^(say|notify)$/,
  },
});
