import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isInvocation, nameOf, outermost } from '../../compiler/syntax/nodes.js';
import { contains, enclosingFunction, findOwn, someNode } from '../../compiler/syntax/traversal.js';
import { carriesOn, ErrorState } from '../../flow/catching/error-state.js';
import { pathsOf } from '../../flow/catching/handler-paths.js';
import type { Handler } from '../../flow/catching/handlers.js';
import { errorsLeaving, type LeavingError } from '../../flow/catching/new-errors.js';
import { successAnnouncedAfter } from '../../flow/catching/outcomes.js';
import { guardsCleanUp } from '../../flow/catching/purposes.js';
import { hasReasonInComment } from '../../flow/catching/reasons.js';
import { guardsOnlyTelemetry } from '../../flow/sources/probes.js';
import { mainSourceOf, sourcesOf, type FailureSource } from '../../flow/sources/sources.js';
import { isExpected } from '../../policy/policy.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { isDeclaredAdapter } from '../../taxonomy/places.js';
import { isExcused, losesNothing, settlingStates, type Excuses } from './excuses.js';

/** A failure that looks like an answer. */
export type HiddenFailure =
  /** An outage leaves no trace. `thrown` is the expected error that it becomes, if it is thrown on. */
  | { kind: 'hidden'; source: FailureSource; thrown: LeavingError | undefined }
  /** The function's only work failed, and it says that all went well. */
  | { kind: 'announced'; source: FailureSource; announcement: ts.Statement };

const TRACED = ErrorState.used | ErrorState.forwarded | ErrorState.rethrown | ErrorState.notAnError;

/** A clean-up may fail in silence. One whose handler has something to say should say it of its own error. */
function isSilentCleanUp(project: Project, handler: Handler): boolean {
  return guardsCleanUp(project, handler) && !(handler.body && someNode(handler.body, isInvocation));
}

/** A view that falls back to some state when a request fails has made no claim about the data. */
function onlySetsState({ body }: Handler): boolean {
  const calls = body ? findOwn(body, ts.isCallExpression) : [];
  return calls.length > 0 && calls.every(({ expression }) => guesses.stateSetter.matches(nameOf(expression)));
}

function hiddenOutage(project: Project, handler: Handler, excuses: Partial<Excuses>): HiddenFailure | undefined {
  const isUntraced = (state: number): boolean => !(state & (TRACED | settlingStates(excuses)));
  const untraced = pathsOf(project, handler).exitStates.filter(isUntraced);
  if (untraced.length === 0) return undefined;
  const thrown = errorsLeaving(project, handler).find(
    ({ error, states, keepsMessage }) =>
      isExpected(error.classification?.kind) && !keepsMessage && states.some(isUntraced),
  );
  // A new error of no expected kind hides nothing: it has only lost its cause.
  const isReplaced = errorsLeaving(project, handler).some(({ isReturned }) => isReturned) || !untraced.some(carriesOn);
  if (!thrown && (isReplaced || isSilentCleanUp(project, handler))) return undefined;
  if (losesNothing(project, handler) || isExcused(project, handler, excuses)) return undefined;
  if (excuses.allowProbesAndReleases && guardsOnlyTelemetry(project, handler)) return undefined;
  const source = sourcesOf(project, handler).find(
    ({ kind, isHttp }) => kind === 'service' && !(isHttp && onlySetsState(handler)),
  );
  return source && { kind: 'hidden', source, thrown };
}

function announcedSuccess(project: Project, handler: Handler, excuses: Partial<Excuses>): HiddenFailure | undefined {
  const announcement = successAnnouncedAfter(handler);
  const fn = enclosingFunction(handler.owner);
  if (!announcement || !fn) return undefined;
  const isGuarded = (wait: ts.Node): boolean =>
    contains(handler.owner, wait) || wait === outermost(handler.owner).parent;
  const waits = findOwn(fn.body, ts.isAwaitExpression);
  if (waits.length === 0 || !waits.every(isGuarded)) return undefined;
  const { statesAt } = pathsOf(project, handler);
  const atEnd = ts.isCatchClause(handler.node)
    ? (statesAt.get(handler.node.block) ?? [])
    : pathsOf(project, handler).exitStates;
  if (!atEnd.some((state) => carriesOn(state) && !(state & ErrorState.identified))) return undefined;
  if (excuses.allowCommented && hasReasonInComment(project, handler)) return undefined;
  if (excuses.allowAdaptersAndBoundaries && isDeclaredAdapter(project, handler.node)) return undefined;
  const source = mainSourceOf(project, handler);
  return source && source.kind !== 'input' && source.kind !== 'probe'
    ? { kind: 'announced', source, announcement }
    : undefined;
}

export function hiddenFailureOf(
  project: Project,
  handler: Handler,
  excuses: Partial<Excuses>,
): HiddenFailure | undefined {
  return announcedSuccess(project, handler, excuses) ?? hiddenOutage(project, handler, excuses);
}
