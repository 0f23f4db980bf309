import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { referencesTo, variableHolding, variableNamed } from '../../compiler/references.js';
import { callOn, callTaking, receiverOf } from '../../compiler/syntax/calls.js';
import { dottedName, nameOf, outermost } from '../../compiler/syntax/nodes.js';
import { outermostChoice } from '../../compiler/syntax/operators.js';

/** The outermost list that is written around a promise, or the promise itself. */
function listAround(promise: ts.Node): ts.Node {
  const value = outermostChoice(promise);
  const { parent } = value;
  return ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent) ? listAround(parent) : value;
}

function isGivenTo(promise: ts.Node, ...callees: string[]): boolean {
  const call = callTaking(listAround(promise))?.call;
  return !!call && callees.includes(dottedName(call.expression) ?? '');
}

/** Whether a promise's rejection becomes a value. */
export function isSettled(promise: ts.Node): boolean {
  return isGivenTo(promise, 'Promise.allSettled');
}

function isWaitedFor(use: ts.Node): boolean {
  const { parent } = outermost(use);
  const isChained =
    ts.isPropertyAccessExpression(parent) && !!callOn(parent) && ['then', 'catch'].includes(parent.name.text);
  return isChained || isGivenTo(use, 'Promise.all', 'Promise.allSettled', 'Promise.race');
}

/** The places that await a promise which was stored in an array or a variable. */
export function laterWaitsFor(project: Project, promise: ts.Node): ts.Node[] {
  const value = listAround(promise);
  const call = callTaking(value)?.call;
  if (call && isGivenTo(value, 'Promise.all', 'Promise.race')) return [call];
  const list = call && nameOf(call.expression) === 'push' ? receiverOf(call) : undefined;
  const variable = list ? variableNamed(project, list) : variableHolding(project, value);
  return variable ? referencesTo(project, variable).filter((use) => use.pos > promise.end && isWaitedFor(use)) : [];
}
