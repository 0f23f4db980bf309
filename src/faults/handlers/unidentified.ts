import type { Project } from '../../compiler/project.js';
import { carriesOn, Fact } from '../../flow/catching/error-state.js';
import { pathsOf } from '../../flow/catching/handler-paths.js';
import type { Handler } from '../../flow/catching/handlers.js';
import { mayAbsorbAnything, mayCatchAll } from './excuses.js';

/** The paths on which a handler takes in an error of which it knows nothing, and carries on. */
function blindEndings(project: Project, handler: Handler): number[] {
  return pathsOf(project, handler).endings.filter(
    (facts) => carriesOn(facts) && !(facts & (Fact.identified | Fact.calledOff)),
  );
}

/** Whether on some path an unidentified error is neither thrown on nor used. */
export function swallows(project: Project, handler: Handler): boolean {
  const endings = blindEndings(project, handler);
  const silent = endings.filter((facts) => !(facts & Fact.used));
  // The fault in `if (e instanceof Error) log(e.message)` is that it takes every Error, not that it skips the rest.
  const losesErrors = silent.some((facts) => !(facts & Fact.notAnError) || silent.length === endings.length);
  return losesErrors && !mayAbsorbAnything(project, handler);
}

/** Whether on some path an unidentified error is logged, stored or returned, and the code carries on. */
export function catchesAll(project: Project, handler: Handler): boolean {
  const keepsError = (facts: number): boolean => !!(facts & Fact.used) && !(facts & Fact.notAnError);
  return blindEndings(project, handler).some(keepsError) && !mayCatchAll(project, handler);
}
