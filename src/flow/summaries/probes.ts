import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { isTested } from '../../compiler/syntax/control.js';
import { nearestFunctionName, returnedExpressions, returnedFrom } from '../../compiler/syntax/functions.js';
import { dottedName, isFunctionLiteral, nameOf } from '../../compiler/syntax/nodes.js';
import { writtenValue } from '../../compiler/syntax/operators.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { guardsOnlyParser } from '../catching/guarded-code.js';
import type { Handler } from '../catching/handlers.js';
import { everySourceOf, sourcesOf, sourcesOfPromise, type FailureSource } from './sources.js';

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
function asksQuestion(handler: Handler, { kind }: FailureSource): boolean {
  const name = nearestFunctionName(handler.owner);
  if (kind === 'service') return guesses.healthCheck.matches(name);
  return (guesses.question.matches(name) || guesses.healthCheck.matches(name)) && isRunForItsOutcome(handler);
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
    asksQuestion(handler, source);
  if (!everySourceOf(project, handler, (source) => isProbe(source, true))) return false;
  const sources = sourcesOf(project, handler);
  // Several calls of one dependency, as in `compile(pattern).matches(text)`, are one question.
  const asked = new Set(sources.filter(({ kind }) => kind === 'lookup').map(({ dependency }) => dependency));
  // With no call at all, the handler can only be there to catch a bug.
  return sources.length > 0
    ? sources.every((source) => isProbe(source, asked.size === 1))
    : someNode(handler.guarded, isInvocation);
}

/** Whether a promise can reject, and only for failing to let go of something. */
export function failsOnlyAsRelease(project: Project, promise: ts.Expression): boolean {
  const sources = sourcesOfPromise(project, promise);
  return sources.length > 0 && sources.every(({ kind }) => kind === 'release');
}

/** Whether nothing can fail in a handler's guarded code but calls that count or trace what happens. */
export function guardsOnlyTelemetry(project: Project, handler: Handler): boolean {
  const isTelemetry = ({ node }: FailureSource): boolean =>
    isInvocation(node) && guesses.telemetry.matches(dottedName(node.expression) ?? nameOf(node.expression));
  return everySourceOf(project, handler, isTelemetry) && sourcesOf(project, handler).length > 0;
}
