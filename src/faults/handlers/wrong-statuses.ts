import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { isMemberAccess, nameOf } from '../../compiler/syntax/nodes.js';
import { contains, someNode } from '../../compiler/syntax/traversal.js';
import { caughtValueOf } from '../../flow/catching/caught-value.js';
import { ErrorState } from '../../flow/catching/error-state.js';
import { isLogger } from '../../flow/catching/forwarding.js';
import { guardsOnlyOwnThrows } from '../../flow/catching/guarded-code.js';
import { exitStatesFor, pathsOf } from '../../flow/catching/handler-paths.js';
import { handlersAround, type Handler } from '../../flow/catching/handlers.js';
import { answersOf, type StatusAnswer } from '../../flow/catching/http/answers.js';
import { parsesRequest } from '../../flow/catching/http/request-input.js';
import { receivesWebhook, testsConnection } from '../../flow/catching/http/routes.js';
import { hasReasonInComment } from '../../flow/catching/reasons.js';
import { identifyingTestsOf, type IdentifyingTest } from '../../flow/catching/tested-classes.js';
import { guardsOnlyInput, guardsOnlyProbesAndReleases } from '../../flow/summaries/probes.js';
import { sourcesOf, type FailureSource } from '../../flow/summaries/sources.js';
import { errorsCaughtBy } from '../../flow/summaries/thrown-errors.js';
import type { Thrown } from '../../flow/throwing/throw-sites.js';
import { classifyClass } from '../../taxonomy/classes.js';
import type { ErrorValue } from '../../taxonomy/errors.js';
import { apiOf, apiOfSymbol } from '../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { messageText } from '../../taxonomy/lookups.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import type { Excuses } from './excuses.js';

/** A failure that a handler answers with the status of another kind. */
export type WrongStatus = { answer: StatusAnswer } & (
  | { kind: 'outage'; source: FailureSource }
  | { kind: 'refusal'; thrown: Thrown; status: number }
  | { kind: 'input'; parser: ts.Node }
);

const EXPLAINED = ErrorState.identified | ErrorState.perhapsIdentified | ErrorState.notAnError | ErrorState.calledOff;

/** These 4xx statuses tell a client to try again, or that a dependency has failed. */
const MAY_MEAN_OUTAGE = new Set([408, 424, 425, 429, 499]);

const isServerError = ({ status }: StatusAnswer): boolean => status >= 500;
const takesAnyError = ({ states }: StatusAnswer): boolean => states.some((state) => !(state & EXPLAINED));

/** Whether a request may go to an address that the caller chose, so that its failure is the caller's. */
function mayBeCallersAddress(project: Project, { http, origin }: FailureSource): boolean {
  const address = http && isInvocation(origin) ? origin.arguments?.[0] : undefined;
  return !!http && !(address && /^https?:\/\/[\w-]+\./.test(messageText(project, address)));
}

/** Whether a handler has taken outages aside before it answers the rest. */
function singlesOutOutages(project: Project, handler: Handler): boolean {
  const isOfOutage = (symbol: ts.Symbol): boolean => classifyClass(project, symbol)?.kind === 'infrastructure';
  const answers = answersOf(project, handler);
  const isForSome = ({ states }: StatusAnswer): boolean =>
    states.every((state) => state & (ErrorState.identified | ErrorState.fromClient));
  if (answers.some((answer) => isServerError(answer) && isForSome(answer))) return true;
  const rethrowsOutage = pathsOf(project, handler).exitStates.some(
    (state) => state & ErrorState.rethrown && state & ErrorState.fromClient,
  );
  const isRethrown = ({ node, classes }: IdentifyingTest): boolean => {
    const branch = ts.findAncestor(node, ts.isIfStatement)?.thenStatement;
    return (
      !!classes?.some(isOfOutage) &&
      !!branch &&
      !someNode(branch, ts.isIfStatement) &&
      !answers.some((answer) => contains(branch, answer.node))
    );
  };
  return rethrowsOutage || identifyingTestsOf(project, handler).some(isRethrown);
}

function outageAsRefusal(project: Project, handler: Handler, excuses: Partial<Excuses>): WrongStatus | undefined {
  const answer = answersOf(project, handler).find(
    (each) => !isServerError(each) && !MAY_MEAN_OUTAGE.has(each.status) && takesAnyError(each),
  );
  const source =
    answer &&
    sourcesOf(project, handler).find((each) => each.kind === 'service' && !mayBeCallersAddress(project, each));
  if (!source || singlesOutOutages(project, handler) || testsConnection(project, handler) || receivesWebhook(handler))
    return undefined;
  if (excuses.allowCommented && hasReasonInComment(project, handler)) return undefined;
  return guardsOnlyProbesAndReleases(project, handler) ? undefined : { kind: 'outage', answer, source };
}

/** The 5xx that a handler gives an error, if it has no other answer to it. */
function serverErrorFor(project: Project, handler: Handler, error: ErrorValue): StatusAnswer | undefined {
  const mayGoElsewhere =
    ErrorState.identified | ErrorState.perhapsIdentified | ErrorState.rethrown | ErrorState.forwarded;
  const answers = answersOf(project, handler, error);
  const isOnlyAnswer =
    answers.every(isServerError) && !exitStatesFor(project, handler, error).some((state) => state & mayGoElsewhere);
  return isOnlyAnswer ? answers[0] : undefined;
}

/** Whether a handler takes its status from the error where that has one: `error.status ?? 500`. */
function readsStatusOfError(project: Project, handler: Handler): boolean {
  const { parts, keys } = caughtValueOf(project, handler);
  return [...parts.keys()].some((part) => {
    const isLogged = !!ts.findAncestor(part, (outer) =>
      ts.isStatement(outer) ? 'quit' : isInvocation(outer) && isLogger(outer.expression),
    );
    const key = keys.get(part) ?? (isMemberAccess(part) ? nameOf(part) : undefined);
    return !isLogged && (guesses.statusKey.matches(key) || guesses.codeKey.matches(key));
  });
}

function refusalAsServerError(project: Project, handler: Handler): WrongStatus | undefined {
  if (readsStatusOfError(project, handler)) return undefined;
  for (const thrown of errorsCaughtBy(project, handler)) {
    const { status = 500 } = thrown.error.classification ?? {};
    // A 4xx from further down is often about something that the route has checked, or that the client never asked for.
    const isRoutesOwn = thrown.distance <= 1 && thrown.source.getSourceFile() === handler.node.getSourceFile();
    const isRefusal = isRoutesOwn && status < 500 && !MAY_MEAN_OUTAGE.has(status);
    const isMeant = isRefusal && !standsForAnyError(project, thrown.source, thrown.error);
    const answer = isMeant ? serverErrorFor(project, handler, thrown.error) : undefined;
    if (answer) return { kind: 'refusal', answer, thrown, status };
  }
  return undefined;
}

function inputAsServerError(project: Project, handler: Handler): WrongStatus | undefined {
  const answer = answersOf(project, handler).find((each) => isServerError(each) && takesAnyError(each));
  const parser = answer && sourcesOf(project, handler).find((source) => parsesRequest(project, source))?.origin;
  if (!parser || !errorsCaughtBy(project, handler).some(({ source }) => source === parser)) return undefined;
  const library = isInvocation(parser) ? apiOf(project, parser.expression)?.framework : undefined;
  const mayBeParsers = (symbol: ts.Symbol): boolean => apiOfSymbol(project, symbol)?.framework === library;
  const mayTellItApart = identifyingTestsOf(project, handler).some(
    ({ classes }) => classes?.some(mayBeParsers) ?? true,
  );
  const passesItOn = pathsOf(project, handler).exitStates.some(
    (state) => !(state & EXPLAINED) && state & (ErrorState.rethrown | ErrorState.forwarded),
  );
  const hasOtherAnswer = answersOf(project, handler).some((each) => !isServerError(each) && takesAnyError(each));
  return mayTellItApart || passesItOn || hasOtherAnswer ? undefined : { kind: 'input', answer, parser };
}

export function wrongStatusOf(project: Project, handler: Handler, excuses: Partial<Excuses>): WrongStatus | undefined {
  if (handler.body?.getSourceFile() !== handler.node.getSourceFile()) return undefined;
  const answers = answersOf(project, handler);
  if (answers.length === 0 || isInTestFile(project, handler.node)) return undefined;
  const asServerError = (): WrongStatus | undefined =>
    answers.some(isServerError)
      ? (refusalAsServerError(project, handler) ?? inputAsServerError(project, handler))
      : undefined;
  return outageAsRefusal(project, handler, excuses) ?? asServerError();
}

/** Whether an HTTP error is thrown in place of whatever a handler caught, and so is no expected failure. */
export function standsForAnyError(project: Project, thrown: ts.Node, { classification }: ErrorValue): boolean {
  const [handler] = classification?.status === undefined ? [] : handlersAround(project, thrown);
  const states = handler && pathsOf(project, handler).statesAt.get(thrown);
  return (
    !!states?.some((state) => !(state & ErrorState.identified)) &&
    !!handler &&
    !guardsOnlyInput(project, handler) &&
    !guardsOnlyOwnThrows(project, handler) &&
    sourcesOf(project, handler).some(
      ({ kind, isWaitedFor }) => kind === 'service' || kind === 'other' || (isWaitedFor && kind !== 'input'),
    )
  );
}
