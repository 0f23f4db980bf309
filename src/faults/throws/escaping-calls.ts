import ts from 'typescript';
import { mayRunInline } from '../../compiler/callbacks.js';
import type { Project } from '../../compiler/project.js';
import { callTaking, type Invocation } from '../../compiler/syntax/calls.js';
import { nameOf, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { mayReturnResult } from '../../flow/results/candidates.js';
import { errorsThrownAt, targetOfError } from '../../flow/summaries/thrown-errors.js';
import { isInAssertionFunction, isUnreachable } from '../../flow/throwing/assertions.js';
import { throwSiteAt, type Thrown } from '../../flow/throwing/throw-sites.js';
import { isExpected } from '../../policy/policy.js';
import { libraryMember } from '../../results/operations.js';
import { resultAt, resultReturnedBy } from '../../results/recognise.js';
import { mustThrowAt } from '../../taxonomy/must-throw.js';
import { isDeclaredAdapter } from '../../taxonomy/places.js';

const LETS_THROWS_OUT = new Set([
  'map',
  'mapErr',
  'mapLeft',
  'andThen',
  'asyncAndThen',
  'asyncMap',
  'chain',
  'flatMap',
  'orElse',
  'match',
]);

/** The role of a callback that is given to a Result library: a step in a chain, or code whose throws become a Result. */
function roleOfCallback(project: Project, fn: FunctionNode): 'step' | 'wrapped' | undefined {
  const call = callTaking(ts.isObjectLiteralElement(fn.parent) ? fn.parent.parent : fn)?.call;
  if (!call) return undefined;
  const isLibrarys = libraryMember(project, call.expression) !== undefined;
  if (LETS_THROWS_OUT.has(nameOf(call.expression) ?? ''))
    return isLibrarys && resultAt(project, call) ? 'step' : undefined;
  return isLibrarys || resultAt(project, call) ? 'wrapped' : undefined;
}

function promisesResult(project: Project, fn: FunctionNode): boolean {
  const returnsOne =
    (fn.type !== undefined || mayReturnResult(project, fn)) && resultReturnedBy(project, fn) !== undefined;
  return returnsOne || roleOfCallback(project, fn) === 'step';
}

/** Whether a node stands in a function that promises a Result, or in a callback that such a function may run inline. */
function mayLeaveResultFunction(project: Project, node: ts.Node): boolean {
  for (let fn = enclosingFunction(node); fn; fn = enclosingFunction(fn)) {
    if (promisesResult(project, fn)) return true;
    if (!mayRunInline(fn)) return false;
  }
  return false;
}

/**
 * An error that a call lets out of its function.
 * @param calls `expected`: an expected failure, out of a function that returns a Result. `all`: any, out of anywhere.
 */
export function errorEscapingFrom(project: Project, call: Invocation, calls: 'expected' | 'all'): Thrown | undefined {
  if ((calls === 'expected' && !mayLeaveResultFunction(project, call)) || throwSiteAt(project, call)) return undefined;
  const counts = ({ error, source, isOwn }: Thrown): boolean =>
    calls === 'expected'
      ? isExpected(error.classification?.kind)
      : error.classification?.kind !== 'signal' &&
        !(isOwn && (isInAssertionFunction(source) || isUnreachable(project, source)));
  const escapes = (thrown: Thrown): boolean => {
    const target = targetOfError(project, call, thrown);
    if (!target)
      return calls === 'all' && !enclosingFunction(call) && (!thrown.isRejection || ts.isAwaitExpression(call.parent));
    if ('handler' in target || roleOfCallback(project, target.leaves) === 'wrapped') return false;
    return calls === 'all' || promisesResult(project, target.leaves);
  };
  const thrown = errorsThrownAt(project, call).filter(counts).find(escapes);
  return thrown && !isDeclaredAdapter(project, call) && !mustThrowAt(project, call) ? thrown : undefined;
}
