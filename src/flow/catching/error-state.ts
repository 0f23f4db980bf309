/** What has happened to the caught error on a path, as bits. */
export const ErrorState = {
  /** A test has singled it out. */
  identified: 1,
  /** Of one given error: a test may have singled it out. */
  perhapsIdentified: 2,
  /** It was logged, stored, returned or given to something. */
  used: 4,
  /** The failure went to someone who must deal with it. */
  forwarded: 8,
  rethrown: 16,
  /** Something else was thrown. */
  replaced: 32,
  /** It is known to be no `Error`. */
  notAnError: 64,
  /** The path is taken only in development. */
  development: 128,
  /** The work is known to have been called off, which explains any error. */
  calledOff: 256,
  /** A person was told of the failure, or will be by the answer that is returned. */
  shown: 512,
  /** The whole error, and not only its text, went to a log or the like. */
  recorded: 1024,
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

/** Whether some path singles the error out, only to carry on. */
export function branchesOn(exitStates: readonly number[]): boolean {
  return exitStates.some((state) => carriesOn(state) && state & ErrorState.identified);
}
