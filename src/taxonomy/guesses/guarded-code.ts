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
    means: "One of the language's objects whose functions run other code, and so can fail",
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
    means: 'A property that leads to another frame, and may be off limits',
    pattern: /^(frameElement|contentWindow|contentDocument|opener)$/,
    example: 'contentWindow',
    unlike: 'innerWidth',
  },
  platformObject: {
    means: 'A global that code tries out, to see if it is there',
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
    means: "A type, not the project's own, that has those methods",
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
    means: "A function that is someone else's unit of work",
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
  callsFirstArgument: {
    means: 'A call through whose first argument a signal may come',
    pattern: /^(forEach|map|\w*reject)$/,
    example: 'forEach',
    unlike: 'push',
  },
});
