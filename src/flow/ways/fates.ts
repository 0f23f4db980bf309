import type { Project } from '../../compiler/project.js';
import type { ErrorValue } from '../../taxonomy/errors.js';
import { ErrorState } from '../catching/error-state.js';
import { exitStatesFor, pathsOf } from '../catching/handler-paths.js';
import type { Handler } from '../catching/handlers.js';

/** What becomes of an error on one path of a handler. */
export type Fate = 'rethrown' | 'replaced' | 'forwarded' | 'returned' | 'handled' | 'kept' | 'dropped';

function fateOn(handler: Handler, state: number): Fate {
  if (state & ErrorState.rethrown) return 'rethrown';
  if (state & ErrorState.replaced) return 'replaced';
  if (handler.isMapper) return 'returned';
  if (state & ErrorState.forwarded) return 'forwarded';
  if (state & (ErrorState.identified | ErrorState.perhapsIdentified)) return 'handled';
  return state & (ErrorState.used | ErrorState.shown) ? 'kept' : 'dropped';
}

/** What a handler can do with an error, or with one of which nothing is known. */
export function fatesOf(project: Project, handler: Handler, error: ErrorValue | undefined): Fate[] {
  const states = error ? exitStatesFor(project, handler, error) : pathsOf(project, handler).exitStates;
  return [...new Set(states.map((state) => fateOn(handler, state)))];
}
