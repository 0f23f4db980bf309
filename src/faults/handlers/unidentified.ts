import type { Project } from '../../compiler/project.js';
import { carriesOn, ErrorState } from '../../flow/catching/error-state.js';
import { pathsOf } from '../../flow/catching/handler-paths.js';
import type { Handler } from '../../flow/catching/handlers.js';
import { mayAbsorbAnything, mayCatchAll, settlingStates, type Excuses } from './excuses.js';

/** The paths on which a handler catches an unidentified error and carries on. */
function unidentifiedExits(project: Project, handler: Handler, excuses: Partial<Excuses>): number[] {
  return pathsOf(project, handler).exitStates.filter((state) => carriesOn(state) && !(state & settlingStates(excuses)));
}

/** Whether on some path an unidentified error is neither thrown on nor used. */
export function swallows(project: Project, handler: Handler, excuses: Partial<Excuses>): boolean {
  const exitStates = unidentifiedExits(project, handler, excuses);
  const silent = exitStates.filter((state) => !(state & ErrorState.used));
  // The fault in `if (e instanceof Error) log(e.message)` is that it takes every Error, not that it skips the rest.
  const losesErrors = silent.some((state) => !(state & ErrorState.notAnError) || silent.length === exitStates.length);
  return losesErrors && !mayAbsorbAnything(project, handler, excuses);
}

/** Whether on some path an unidentified error is logged, stored or returned, and the code carries on. */
export function catchesAll(project: Project, handler: Handler, excuses: Partial<Excuses>): boolean {
  // Catching a client's failures by their class lets bugs through, which is what this asks for.
  const keepsError = (state: number): boolean =>
    !!(state & ErrorState.used) && !(state & (ErrorState.notAnError | ErrorState.fromClient));
  return unidentifiedExits(project, handler, excuses).some(keepsError) && !mayCatchAll(project, handler, excuses);
}
