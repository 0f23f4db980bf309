/** What has happened to the caught error on a path, as bits. */
export const ErrorState = {
  /** A test has identified the error. */
  identified: 1,
  /** A test may have identified the error. Only set in a walk for one particular error. */
  perhapsIdentified: 2,
  /** The error was logged, stored, returned or passed to a call. */
  used: 4,
  /** The failure was forwarded to code that must handle it. */
  forwarded: 8,
  rethrown: 16,
  /** Something else was thrown. */
  replaced: 32,
  /** The caught value is known not to be an `Error`. */
  notAnError: 64,
  /** The path is taken only in development. */
  development: 128,
  /** The work is known to have been cancelled, which explains any error. */
  calledOff: 256,
  /** The failure was shown to the user, or is described in the return value. */
  shown: 512,
  /** The whole error or its stack, and not only its message, went to a log or the like. */
  recorded: 1024,
  /** A test has shown which client failed, and not why. */
  fromClient: 2048,
  /** The error or its text went to a log, an alert or a callback. */
  noted: 4096,
  /** A test has shown that the response's status is below 500. */
  belowServerError: 8192,
} as const;

const PROPAGATED = ErrorState.forwarded | ErrorState.rethrown | ErrorState.replaced;

/** Whether a path ends with the code carrying on as if nothing had failed. */
export function carriesOn(state: number): boolean {
  return !(state & PROPAGATED);
}

/** Whether a path ends with no throw, of the caught error or of another. */
export function throwsNothing(state: number): boolean {
  return !(state & (ErrorState.rethrown | ErrorState.replaced));
}

/** Whether some path identifies the error and then carries on. */
export function branchesOn(exitStates: readonly number[]): boolean {
  return exitStates.some((state) => carriesOn(state) && state & ErrorState.identified);
}
