import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { referencesTo, variableHolding } from '../../compiler/references.js';
import { callTaking, endOfChain, isInvocation } from '../../compiler/syntax/calls.js';
import { dottedName, isWrapper, isWrittenText, nameOf, withAwait } from '../../compiler/syntax/nodes.js';
import { isDiscarded, isNullishLiteral } from '../../compiler/syntax/operators.js';
import { findOwn, someNode } from '../../compiler/syntax/traversal.js';
import { caughtValueOf } from '../../flow/catching/caught-value.js';
import { ErrorState } from '../../flow/catching/error-state.js';
import { fallbackFlowOf, isEmptyValue } from '../../flow/catching/fallbacks.js';
import { isLogger } from '../../flow/catching/forwarding.js';
import { isIdentifiedAt } from '../../flow/catching/handler-paths.js';
import { handlersAround, type Handler } from '../../flow/catching/handlers.js';
import { answersOf } from '../../flow/catching/http/answers.js';
import { successAnnouncedAfter } from '../../flow/catching/outcomes.js';
import { isCreatingCall } from '../../flow/summaries/probes.js';
import { sourcesOf, type FailureSource } from '../../flow/summaries/sources.js';
import { changesService, writesData } from '../../flow/summaries/writes.js';
import { isExpected } from '../../policy/policy.js';
import { errorsOf, knownThrowOf } from '../../taxonomy/errors.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { wordsOf } from '../../taxonomy/names.js';
import { statusAnsweredBy } from '../../taxonomy/own-errors/answered-status.js';

/** What comes of an error that a handler drops. `at` is where that can be seen. */
export type Harm =
  /** The fallback is saved, or the handler changes data as if it had got an answer. */
  | { kind: 'written'; at: ts.Node }
  /** A caller is refused, or told that there is no such thing. */
  | { kind: 'refused'; at: ts.Node }
  /** The outage reads as an answer: nothing found, not allowed, a bare status. */
  | { kind: 'answer'; status?: number }
  /** The failed call was a write. `at` is the success that is announced after it. */
  | { kind: 'lost-write'; at: ts.Node | undefined };

function mentionsFailure(code: ts.Node): boolean {
  return someNode(
    code,
    (node) => (isWrittenText(node) || ts.isIdentifier(node)) && guesses.failureText.matches(node.text),
  );
}

/** The call that saves a value: as an argument, or inside one. */
function callSaving(project: Project, read: ts.Node): ts.Node | undefined {
  const carries = (node: ts.Node): boolean =>
    ts.isObjectLiteralElement(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isSpreadElement(node) ||
    isWrapper(node);
  let value = read;
  while (carries(value.parent)) value = value.parent;
  const call = callTaking(value)?.call;
  const copy = value === read ? undefined : variableHolding(project, value);
  if (!call)
    return (
      copy &&
      referencesTo(project, copy)
        .filter(({ pos }) => pos >= value.end)
        .map((each) => callSaving(project, each))
        .find(Boolean)
    );
  if (dottedName(call.expression) === 'JSON.stringify') return callSaving(project, call);
  return guesses.savingCall.matches(nameOf(call.expression)) ||
    writesData(project, endOfChain(call)) ||
    writesData(project, call)
    ? call
    : undefined;
}

/** The write of an empty default over real data, or one that the handler makes in the place of an answer. */
export function writeAfter(project: Project, handler: Handler): Harm | undefined {
  const { body } = handler;
  // A write that records the failure is a trace of it.
  const writes = (body && !mentionsFailure(body) ? findOwn(body, ts.isCallExpression) : []).filter(
    (call) => !isIdentifiedAt(project, handler, call) && writesData(project, call),
  );
  const own = writes.find((call) => !isCreatingCall(call));
  if (own && !sourcesOf(project, handler).some((source) => source.distance === 0 && changesService(project, source)))
    return { kind: 'written', at: own };
  const { value, reads = [] } = fallbackFlowOf(project, handler) ?? {};
  const isDefault = value !== undefined && !isNullishLiteral(value) && isEmptyValue(project, value);
  const at = isDefault ? reads.map((read) => callSaving(project, read)).find(Boolean) : undefined;
  return at && { kind: 'written', at };
}

/** The branch that refuses a request, or throws an expected error, when a value is missing. */
function refusalAt(project: Project, read: ts.Node): ts.Node | undefined {
  const test = ts.findAncestor(read, (node) => ts.isStatement(node) || ts.isFunctionLike(node));
  if (!test || !ts.isIfStatement(test)) return undefined;
  const { thenStatement } = test;
  const thrown = findOwn(thenStatement, ts.isThrowStatement).find(({ expression }) =>
    errorsOf(project, expression).some(
      ({ classification }) => isExpected(classification?.kind) || classification?.kind === 'signal',
    ),
  );
  const leavesForSignal = findOwn(thenStatement, ts.isCallExpression).some(
    (call) => knownThrowOf(project, call)?.error.classification?.kind === 'signal',
  );
  const isRefusal = leavesForSignal || (statusAnsweredBy(project, [thenStatement]) ?? 500) < 500;
  return thrown ?? (isRefusal ? test : undefined);
}

function answerAfter(project: Project, handler: Handler): Harm | undefined {
  const answers = answersOf(project, handler);
  const answer = answers.find(({ states }) => states.some((state) => !(state & ErrorState.identified))) ?? answers[0];
  if (answer) return { kind: 'answer', status: answer.status };
  const fallback = fallbackFlowOf(project, handler);
  if (!fallback) return undefined;
  const { value, isReturned, reads } = fallback;
  if (!isEmptyValue(project, value)) {
    const saysNotFound = !!value && guesses.refusalText.matches(wordsOf(value.getText()));
    return isReturned && saysNotFound ? { kind: 'answer' } : undefined;
  }
  const at = reads.map((read) => refusalAt(project, read)).find(Boolean);
  if (at) return { kind: 'refused', at };
  return isReturned ? { kind: 'answer' } : undefined;
}

/** Whether a handler notes that something failed, though not why. One that logs another error misleads instead. */
function notesFailure(project: Project, handler: Handler): boolean {
  const { body, node } = handler;
  const calls = (body ? findOwn(body, ts.isCallExpression) : []).filter(
    (call) => isDiscarded(withAwait(call)) && !isIdentifiedAt(project, handler, call),
  );
  const others = handlersAround(project, node).map((outer) => caughtValueOf(project, outer));
  const isOfOther = (call: ts.Node): boolean => someNode(call, (part) => others.some(({ parts }) => parts.has(part)));
  return calls.some((call) => (isLogger(call.expression) || mentionsFailure(call)) && !isOfOther(call));
}

/** Whether a source is Prisma's `delete`, which throws for a row that is gone, and is mostly guarded for that. */
function deletesIfThere({ client, node }: FailureSource): boolean {
  return client === 'Prisma' && isInvocation(node) && nameOf(node.expression) === 'delete';
}

/** The harm that can be seen to follow when a handler drops the error of a service, other than a write. */
export function harmOf(project: Project, handler: Handler, sources: readonly FailureSource[]): Harm | undefined {
  const isLostWrite =
    sources.some((source) => changesService(project, source) && !deletesIfThere(source)) &&
    !notesFailure(project, handler);
  const answer = answerAfter(project, handler);
  // Whoever makes a write seldom reads an `undefined` as an answer.
  const saysNothing =
    !answer || (answer.kind === 'answer' && !answer.status && !fallbackFlowOf(project, handler)?.value);
  return isLostWrite && saysNothing ? { kind: 'lost-write', at: successAnnouncedAfter(handler) } : answer;
}
