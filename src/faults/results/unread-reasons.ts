import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { boundNames, nodesNamed, referencesTo, variableHolding, variableNamed } from '../../compiler/references.js';
import { isGlobal } from '../../compiler/symbols.js';
import { callTaking, isInvocation } from '../../compiler/syntax/calls.js';
import { isInFinally, regionAround } from '../../compiler/syntax/control.js';
import { isMemberAccess, nameOf } from '../../compiler/syntax/nodes.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { hasReasonAbove } from '../../flow/catching/reasons.js';
import { isOnFailingPath } from '../../flow/results/failing-paths.js';
import { useOf } from '../../flow/results/uses.js';
import { isReportedAt } from '../../flow/summaries/reported.js';
import { isLikelyToFail, sourcesOfPromise, type FailureSource } from '../../flow/summaries/sources.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import type { CheckContext, LostResult } from './checks.js';

/** Whether the outcomes of `allSettled` are only used locally, and none is passed to other code. */
function isUsedLocally(project: Project, node: ts.Node): boolean {
  const use = useOf(node);
  if (use.kind === 'stored' || use.kind === 'destructured') {
    const names = use.kind === 'stored' ? [variableNamed(project, use.name) ?? use.name] : boundNames(use.pattern);
    return names
      .flatMap((name) => referencesTo(project, name))
      .every((reference) => isMemberAccess(reference.parent) || ts.isForOfStatement(reference.parent));
  }
  return use.kind === 'dropped';
}

/** Whether some code counts the fulfilled outcomes, and so can report how many failed. */
function countsSuccesses(project: Project, region: ts.Node): boolean {
  return nodesNamed(region, 'fulfilled').some((status) => {
    const test = enclosingFunction(status);
    const filter = test && callTaking(test)?.call;
    if (!filter || nameOf(filter.expression) !== 'filter') return false;
    const variable = variableHolding(project, filter);
    return (variable ? referencesTo(project, variable) : [filter]).some(({ parent }) => nameOf(parent) === 'length');
  });
}

/** Finds a `Promise.allSettled` that starts fallible work, and whose rejection reasons are never read. */
export function lossOfReasons(
  { project, allowReported }: CheckContext,
  call: ts.CallExpression,
): LostResult | undefined {
  const [list] = call.arguments;
  if (!list || nameOf(call.expression) !== 'allSettled' || !isGlobal(project, call.expression, 'Promise.allSettled'))
    return undefined;
  const region = regionAround(call);
  const looksAtFailures = ['reason', 'rejected'].some((name) => nodesNamed(region, name).length > 0);
  if (looksAtFailures || !isUsedLocally(project, call) || isInFinally(call) || isOnFailingPath(project, call))
    return undefined;
  if (hasReasonAbove(call) || (allowReported && (countsSuccesses(project, region) || isInTestFile(project, call))))
    return undefined;
  // Promises that were created elsewhere are only awaited here. The code that created them sees the failures.
  const isNewWork = (source: FailureSource): boolean => {
    const { kind, origin, isWaitedFor } = source;
    if (!isLikelyToFail(source) || (allowReported && isReportedAt(project, source.node))) return false;
    return kind === 'service' || kind === 'own-throw' || (kind === 'other' && isWaitedFor && isInvocation(origin));
  };
  return sourcesOfPromise(project, list).some(isNewWork) ? { reason: 'settled', node: call.expression } : undefined;
}
