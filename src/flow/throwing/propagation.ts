import ts from 'typescript';
import { inlineRunOf, promiseMethodOf } from '../../compiler/callbacks.js';
import type { Project } from '../../compiler/project.js';
import { referencesTo, variableHolding } from '../../compiler/references.js';
import { isGlobal } from '../../compiler/symbols.js';
import { callOn, callTaking, type Invocation } from '../../compiler/syntax/calls.js';
import { regionAround, tryGuarding } from '../../compiler/syntax/control.js';
import { functionReturning } from '../../compiler/syntax/functions.js';
import { isAsync, isFunctionNode, outermost, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { outermostChoice } from '../../compiler/syntax/operators.js';
import { handlerAt, mapperGuarding, type Handler } from '../catching/handlers.js';
import type { ThrowSite } from './throw-sites.js';

/** A propagating failure: thrown at a node, or held by the promise that the node evaluates to. */
export interface PendingError {
  at: ts.Node;
  isRejection: boolean;
}

/** Where a failure gets to next: a handler, or out of a function that is not run inline. */
export type PropagationTarget = { handler: Handler } | { leaves: FunctionNode; isRejection: boolean };

export function pendingErrorAt({ node, promise }: ThrowSite): PendingError {
  return { at: promise ?? node, isRejection: promise !== undefined };
}

/** A failure that a handler throws on. */
export function rethrownBy({ owner }: Handler): PendingError {
  return { at: owner, isRejection: !ts.isTryStatement(owner) };
}

/** Whether a call's promise is rejected whenever one that it is given is. */
export function passesRejectionOn(project: Project, { expression }: Invocation): boolean {
  return ['Promise.all', 'Promise.race', 'Promise.resolve'].some((name) => isGlobal(project, expression, name));
}

function leave(project: Project, fn: FunctionNode, isRejection: boolean): PropagationTarget | PendingError | undefined {
  // A generator's body runs when it is iterated, which may be anywhere.
  if (fn.asteriskToken) return undefined;
  const mapper = mapperGuarding(project, fn);
  if (mapper) return { handler: mapper };
  const run = inlineRunOf(project, fn);
  if (!run) return { leaves: fn, isRejection };
  return ts.isNewExpression(run.call) && isRejection
    ? undefined
    : { at: run.call, isRejection: isRejection || run.when === 'promise' };
}

function stepOfThrow(project: Project, at: ts.Node): PropagationTarget | PendingError | undefined {
  const guard = tryGuarding(at);
  const handler = guard && handlerAt(project, guard.catchClause);
  if (handler) return { handler };
  const region = regionAround(at);
  const owner = ts.isSourceFile(region) ? region : region.parent;
  return isFunctionNode(owner) ? leave(project, owner, isAsync(owner)) : undefined;
}

function stepOfRejection(project: Project, at: ts.Node): PropagationTarget | PendingError | undefined {
  const promise = outermostChoice(at);
  const { parent } = promise;
  if (ts.isAwaitExpression(parent)) return { at: parent, isRejection: false };
  const returner = functionReturning(promise);
  if (returner) return leave(project, returner, true);
  const chained = ts.isPropertyAccessExpression(parent) ? callOn(parent) : undefined;
  if (chained && promiseMethodOf(project, chained)) {
    const handler = handlerAt(project, chained);
    return handler ? { handler } : { at: chained, isRejection: true };
  }
  const gathering = callTaking(ts.isArrayLiteralExpression(parent) ? parent : promise)?.call;
  const mapper = gathering && handlerAt(project, gathering);
  if (mapper?.isMapper && mapper.guarded === promise) return { handler: mapper };
  if (gathering && passesRejectionOn(project, gathering)) return { at: gathering, isRejection: true };
  const variable = ts.isIdentifier(at) ? undefined : variableHolding(project, promise);
  const waits = (use: ts.Node): boolean =>
    ts.isAwaitExpression(outermost(use).parent) ||
    ts.isReturnStatement(use.parent) ||
    ts.isArrayLiteralExpression(use.parent);
  const use =
    variable && referencesTo(project, variable).find((reference) => reference.pos > at.pos && waits(reference));
  return use && { at: use, isRejection: true };
}

/** A failure's next target, or else the last node to which it could be followed. */
export function follow(project: Project, start: PendingError): PropagationTarget | PendingError {
  for (let pending = start; ;) {
    const step = pending.isRejection ? stepOfRejection(project, pending.at) : stepOfThrow(project, pending.at);
    if (!step || !('at' in step)) return step ?? pending;
    pending = step;
  }
}

/** A failure's next target. Undefined where it cannot be followed. */
export function nextTargetOf(project: Project, start: PendingError): PropagationTarget | undefined {
  const end = follow(project, start);
  return 'at' in end ? undefined : end;
}
