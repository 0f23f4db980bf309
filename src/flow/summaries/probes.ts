import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { callTaking, isInvocation } from '../../compiler/syntax/calls.js';
import { isTested, ownerOfStatement } from '../../compiler/syntax/control.js';
import { nearestFunctionName, returnedExpressions, returnedFrom } from '../../compiler/syntax/functions.js';
import { dottedName, isFunctionLiteral, nameOf } from '../../compiler/syntax/nodes.js';
import { isDiscarded, writtenValue } from '../../compiler/syntax/operators.js';
import { contains, enclosingFunction, findAll, findOwn, someNode } from '../../compiler/syntax/traversal.js';
import { isExpected } from '../../policy/policy.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { messageText } from '../../taxonomy/lookups.js';
import { wordsOf } from '../../taxonomy/names.js';
import { isFloating } from '../../taxonomy/places.js';
import { guardsOnlyParser } from '../catching/guarded-code.js';
import type { Handler } from '../catching/handlers.js';
import { isTypedByUser } from '../catching/http/request-input.js';
import { isWaitedFor, linksOfRequest } from '../sources/call-failures.js';
import { hasOneFailureMode } from '../throwing/harmless-calls.js';
import type { Thrown } from '../throwing/throw-sites.js';
import { everySourceOf, sourcesOf, sourcesOfPromise, type FailureSource } from './sources.js';
import { errorsCaughtBy } from './thrown-errors.js';

/** Whether guarded code is run only to see if it fails: the answer is `true` past it, and its own value goes unused. */
function isRunForItsOutcome({ guarded, owner, body }: Handler): boolean {
  const isConstant = (value: ts.Expression | undefined): boolean =>
    value !== undefined && writtenValue(value) !== undefined;
  const answersAtOnce = (fn: ts.Expression | undefined): boolean =>
    !!fn && isFunctionLiteral(fn) && returnedExpressions(fn).some(isConstant);
  if (!body) return false;
  if (ts.isBlock(guarded)) return returnedFrom(guarded).some(isConstant) || returnedFrom(body).some(isConstant);
  return [owner, guarded].some(
    (call) => ts.isCallExpression(call) && nameOf(call.expression) === 'then' && answersAtOnce(call.arguments[0]),
  );
}

/** Whether the function around a handler is there to ask the very question that a failure answers. */
function asksQuestion(handler: Handler, { kind, http }: FailureSource): boolean {
  const name = nearestFunctionName(handler.owner);
  if (kind !== 'service')
    return (guesses.question.matches(name) || guesses.healthCheck.matches(name)) && isRunForItsOutcome(handler);
  const asksIfItIsThere = guesses.existenceTest.matches(name) && dropsEveryValue(handler);
  const fn = enclosingFunction(handler.owner);
  const isValidator = guesses.takesValidator.matches(nameOf((fn && callTaking(fn))?.call.expression));
  const triesAddress = http !== undefined && (isValidator || guesses.addressTest.matches(name));
  return guesses.healthCheck.matches(name) || asksIfItIsThere || triesAddress;
}

/** Whether guarded code uses nothing of what it waits for, so that only a failure can tell it anything. */
function dropsEveryValue({ guarded }: Handler): boolean {
  return ts.isBlock(guarded) && findOwn(guarded, ts.isAwaitExpression).every(isDiscarded);
}

/** Whether a source only reads a cache, where a failure is one more miss. */
function readsCache({ node }: FailureSource): boolean {
  return isInvocation(node) && guesses.cacheRead.matches(dottedName(node.expression));
}

/** Whether a source is a synchronous lookup of what a parser is given: `JSON.parse(config.get('LEVELS'))`. */
function feedsParser(project: Project, { kind, node }: FailureSource): boolean {
  const parser = kind === 'lookup' ? callTaking(node)?.call : undefined;
  return parser !== undefined && hasOneFailureMode(project, parser);
}

/** Whether a source is a request that reads from an address which a user typed. */
function asksUsersAddress(project: Project, { http, origin }: FailureSource): boolean {
  const address = http === 'read' && isInvocation(origin) ? linksOfRequest(origin)[0]?.arguments?.[0] : undefined;
  return address !== undefined && isTypedByUser(project, address);
}

/** Whether a handler does something, and so makes the alternative to what was looked up. */
function makesAlternative({ body, guarded }: Handler): boolean {
  return !body || !ts.isBlock(body) || body.statements.length > 0 || returnedFrom(guarded).length > 0;
}

/** Whether nothing can fail in a handler's guarded code but input. Its error is then identified. */
export function guardsOnlyInput(project: Project, handler: Handler): boolean {
  if (guardsOnlyParser(project, handler)) return true;
  return everySourceOf(project, handler, ({ kind }) => kind === 'input') && sourcesOf(project, handler).length > 0;
}

/** Whether nothing can fail in a handler's guarded code but probes, releases and input. */
export function guardsOnlyProbesAndReleases(project: Project, handler: Handler): boolean {
  const isProbe = (source: FailureSource, isOneQuestion: boolean): boolean =>
    ['probe', 'release', 'input'].includes(source.kind) ||
    (source.kind === 'lookup' && isOneQuestion && (makesAlternative(handler) || isTested(source.node))) ||
    asksQuestion(handler, source) ||
    readsCache(source) ||
    feedsParser(project, source) ||
    asksUsersAddress(project, source);
  if (!everySourceOf(project, handler, (source) => isProbe(source, true))) return false;
  const sources = sourcesOf(project, handler);
  // Several calls of one dependency, as in `compile(pattern).matches(text)`, are one question.
  const asked = new Set(sources.filter(({ kind }) => kind === 'lookup').map(({ dependency }) => dependency));
  // With no call at all, the handler can only be there to catch a bug.
  return sources.length > 0
    ? sources.every((source) => isProbe(source, asked.size === 1))
    : someNode(handler.guarded, isInvocation) ||
        (ts.isBlock(handler.guarded) && handler.guarded.statements.length === 0);
}

/** Whether a promise can reject, and only for failing to let go of something. */
export function failsOnlyAsRelease(project: Project, promise: ts.Expression): boolean {
  const sources = sourcesOfPromise(project, promise);
  return sources.length > 0 && sources.every(({ kind }) => kind === 'release');
}

/** Whether nothing can fail in a handler's guarded code but calls that count or trace what happens. */
export function guardsOnlyTelemetry(project: Project, handler: Handler): boolean {
  // A logger has nowhere left to report its own failure.
  if (guesses.loggingFunction.matches(nearestFunctionName(handler.owner))) return true;
  const isTelemetry = ({ node }: FailureSource): boolean =>
    isInvocation(node) && guesses.telemetry.matches(dottedName(node.expression) ?? nameOf(node.expression));
  return everySourceOf(project, handler, isTelemetry) && sourcesOf(project, handler).length > 0;
}

function calleeNameOf({ node }: FailureSource): string | undefined {
  return isInvocation(node) ? nameOf(node.expression) : undefined;
}

/** Whether a call, or an earlier one in its chain, creates something: `db.insert(teams).values(team)`. */
export function isCreatingCall(call: ts.CallExpression): boolean {
  return linksOfRequest(call).some((link) => guesses.creatingCall.matches(nameOf(link.expression)));
}

/** Whether guarded code starts by looking something up, and the handler makes it. */
export function looksUpOrCreates(project: Project, handler: Handler): boolean {
  const creates = (call: ts.CallExpression): boolean => isCreatingCall(call) && isWaitedFor(project, call);
  if (!handler.body || !findOwn(handler.body, ts.isCallExpression).some(creates)) return false;
  const first = sourcesOf(project, handler).find((source) => source.isWaitedFor);
  return first !== undefined && guesses.readingCall.matches(calleeNameOf(first));
}

/** Whether guarded code starts by loading a module that may not be installed, and asks no service. */
export function triesOptionalModule(project: Project, handler: Handler): boolean {
  const { guarded } = handler;
  const start = ts.isBlock(guarded) ? guarded.statements[0] : guarded;
  const isRequire = (node: ts.Node): boolean => ts.isCallExpression(node) && dottedName(node.expression) === 'require';
  return !!start && someNode(start, isRequire) && everySourceOf(project, handler, ({ kind }) => kind !== 'service');
}

/** Whether a source only tidies up, or notes when something was last used. */
function isHousekeeping(project: Project, { node }: FailureSource): boolean {
  const links = isInvocation(node) ? linksOfRequest(node) : [];
  const texts = links.flatMap((link) => [
    wordsOf(nameOf(link.expression) ?? ''),
    ...(link.arguments ?? []).map((given) => messageText(project, given)),
  ]);
  const keys = findAll(node, ts.isPropertyAssignment).map(({ name }) => wordsOf(nameOf(name) ?? ''));
  return (
    texts.some((text) => guesses.tidyingCall.matches(text)) ||
    [...texts, ...keys].some((text) => guesses.lastUse.matches(text))
  );
}

/** Whether a handler guards a clean-up that nobody waits for, or one step from a list of clean-ups. */
export function guardsHousekeeping(project: Project, handler: Handler): boolean {
  const { node, owner } = handler;
  const loop = ownerOfStatement(owner);
  if (loop && ts.isForOfStatement(loop) && guesses.cleanUpList.matches(nameOf(loop.expression))) return true;
  return (
    ts.isCallExpression(node) &&
    isFloating(node) &&
    everySourceOf(project, handler, (source) => isHousekeeping(project, source)) &&
    sourcesOf(project, handler).length > 0
  );
}

/** Whether nothing can fail in a handler's guarded code but input and the project's own refusals of it. */
export function guardsOnlyValidation(project: Project, handler: Handler): boolean {
  if (guardsOnlyInput(project, handler)) return true;
  const mayBeRefusal = ({ kind }: FailureSource): boolean => kind === 'input' || kind === 'own-throw';
  const isRefusal = ({ error, isOwn, source }: Thrown): boolean =>
    !isOwn || (error.classification ? isExpected(error.classification.kind) : contains(handler.guarded, source));
  return (
    everySourceOf(project, handler, mayBeRefusal) &&
    sourcesOf(project, handler).length > 0 &&
    errorsCaughtBy(project, handler).every(isRefusal)
  );
}
