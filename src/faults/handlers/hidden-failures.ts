import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { nameOf, outermost } from '../../compiler/syntax/nodes.js';
import { isNullishLiteral } from '../../compiler/syntax/operators.js';
import { contains, enclosingFunction, findOwn, someNode } from '../../compiler/syntax/traversal.js';
import { carriesOn, ErrorState } from '../../flow/catching/error-state.js';
import { pathsOf } from '../../flow/catching/handler-paths.js';
import type { Handler } from '../../flow/catching/handlers.js';
import { errorsLeaving, type LeavingError } from '../../flow/catching/new-errors.js';
import { fallbackOf, successAnnouncedAfter } from '../../flow/catching/outcomes.js';
import { guardsCleanUp } from '../../flow/catching/purposes.js';
import { hasReasonInComment } from '../../flow/catching/reasons.js';
import { mainSourceOf, sourcesOf, type FailureSource } from '../../flow/summaries/sources.js';
import { changesService } from '../../flow/summaries/writes.js';
import { isExpected } from '../../policy/policy.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { isDeclaredAdapter } from '../../taxonomy/places.js';
import { runsInBrowser } from '../../taxonomy/runtimes.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { grantedExcuseOf, losesNothing, REPORTED_BELOW, settlingStates, type Excuses } from './excuses.js';
import { harmOf, writeAfter, type Harm } from './harms.js';

/** A failure that looks like an answer. */
export type HiddenFailure =
  /** An outage leaves no trace. `thrown` is the expected error that it becomes, if it is thrown on. */
  | { kind: 'hidden'; source: FailureSource; thrown: LeavingError | undefined; harm: Harm }
  /** The function's only work failed, and it says that all went well. */
  | { kind: 'announced'; source: FailureSource; announcement: ts.Statement };

const TRACED = ErrorState.used | ErrorState.forwarded | ErrorState.rethrown | ErrorState.notAnError;

/** Whether a handler silently ignores a failed clean-up. One that reports something must report the real error. */
function isSilentCleanUp(project: Project, handler: Handler): boolean {
  return guardsCleanUp(project, handler) && !(handler.body && someNode(handler.body, isInvocation));
}

/**
 * Whether a request may be a probe. Browsers show failed requests anyway, so a request hides an outage only on a
 * server, and only if it is a write or the handler returns more than an empty value.
 */
function mayBeProbe(project: Project, handler: Handler, { http, origin }: FailureSource, isThrown: boolean): boolean {
  if (!http) return false;
  if ([handler.node, origin].some((node) => runsInBrowser(project, node.getSourceFile()))) return true;
  const answer = fallbackOf(handler);
  // An object literal that replaces the value read is usually a set of defaults.
  const isDefaults = !!answer && ts.isObjectLiteralExpression(answer) && answer.properties.length === 0;
  return http === 'read' && !isThrown && (!answer || isNullishLiteral(answer) || isDefaults);
}

function hiddenOutage(project: Project, handler: Handler, excuses: Partial<Excuses>): HiddenFailure | undefined {
  const isUntraced = (state: number): boolean => !(state & (TRACED | settlingStates(excuses)));
  const untraced = pathsOf(project, handler).exitStates.filter(isUntraced);
  if (untraced.length === 0 || isInTestFile(project, handler.node)) return undefined;
  const thrown = errorsLeaving(
    project,
    handler,
    ({ states, keepsMessage }) => !keepsMessage && states.some(isUntraced),
  ).find(({ error }) => isExpected(error.classification?.kind));
  // A new error of no expected kind hides nothing: it has only lost its cause.
  const isReplaced =
    !untraced.some(carriesOn) || errorsLeaving(project, handler, ({ isReturned }) => isReturned).length > 0;
  if (!thrown && (isReplaced || isSilentCleanUp(project, handler))) return undefined;
  const excuse = losesNothing(project, handler) ?? grantedExcuseOf(project, handler, excuses);
  if (excuse && excuse !== REPORTED_BELOW) return undefined;
  const remote = sourcesOf(project, handler).filter(({ kind, isCommand }) => kind === 'service' || isCommand);
  // A log further down does not undo a write.
  const written = remote.length > 0 && !thrown ? writeAfter(project, handler) : undefined;
  if (written && remote[0]) return { kind: 'hidden', source: remote[0], thrown, harm: written };
  const services = remote.filter((each) => each.kind === 'service' && !mayBeProbe(project, handler, each, !!thrown));
  if (excuse || !services[0]) return undefined;
  const harm: Harm | undefined = thrown ? { kind: 'answer' } : harmOf(project, handler, services);
  const write = harm?.kind === 'lost-write' ? services.find((each) => changesService(project, each)) : undefined;
  return harm && { kind: 'hidden', source: write ?? services[0], thrown, harm };
}

function announcedSuccess(project: Project, handler: Handler, excuses: Partial<Excuses>): HiddenFailure | undefined {
  const announcement = successAnnouncedAfter(handler);
  const fn = enclosingFunction(handler.owner);
  if (!announcement || !fn) return undefined;
  const isGuarded = (wait: ts.Node): boolean =>
    contains(handler.owner, wait) || wait === outermost(handler.owner).parent;
  const onlyReads = ({ expression }: ts.AwaitExpression): boolean =>
    ts.isCallExpression(expression) && guesses.readingCall.matches(nameOf(expression.expression));
  const waits = findOwn(fn.body, ts.isAwaitExpression);
  const others = waits.filter((wait) => !isGuarded(wait));
  const work = waits.filter((wait) => isGuarded(wait) && (others.length === 0 || !onlyReads(wait)));
  if (work.length === 0 || !others.every(onlyReads)) return undefined;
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
