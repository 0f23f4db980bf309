import type { Project } from '../../compiler/project.js';
import type { ErrorValue } from '../../taxonomy/errors.js';
import { ErrorState } from './error-state.js';
import { exitStatesFor, pathsOf } from './handler-paths.js';
import type { Handler } from './handlers.js';

/** What becomes of an error on one path of a handler. */
export type HandlerAction = 'rethrown' | 'replaced' | 'forwarded' | 'returned' | 'handled' | 'kept' | 'dropped';

function actionOn(handler: Handler, state: number): HandlerAction {
  if (state & ErrorState.rethrown) return 'rethrown';
  if (state & ErrorState.replaced) return 'replaced';
  if (handler.isMapper) return 'returned';
  if (state & ErrorState.forwarded) return 'forwarded';
  if (state & (ErrorState.identified | ErrorState.perhapsIdentified)) return 'handled';
  return state & (ErrorState.used | ErrorState.shown) ? 'kept' : 'dropped';
}

/** What a handler can do with a given error. With `undefined`, the error is an unknown one. */
export function actionsOf(project: Project, handler: Handler, error: ErrorValue | undefined): HandlerAction[] {
  const states = error ? exitStatesFor(project, handler, error) : pathsOf(project, handler).exitStates;
  return [...new Set(states.map((state) => actionOn(handler, state)))];
}
