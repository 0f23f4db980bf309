import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { noEffects, type Effects } from './effects.js';
import { effectsOf } from './own-effects.js';

export const MAX_FUNCTIONS = 200;

/**
 * The effects of some code and of all that it calls. Past a limit, the rest counts as unseen.
 * @param newCalleeOf What a call runs once a rewrite has moved it.
 */
export function reachOf(
  project: Project,
  roots: readonly ts.Node[],
  newCalleeOf?: (call: ts.Node) => ts.Node | undefined,
): Effects {
  const total = noEffects();
  const seen = new Set(roots);
  for (const root of seen) {
    if (seen.size > MAX_FUNCTIONS) return { ...total, isOpen: true };
    const own = effectsOf(project, root);
    total.throws.push(...own.throws);
    total.openCalls.push(...own.openCalls);
    const calls = own.calls.map(([call, callee]): [ts.Node, ts.Node] => [call, newCalleeOf?.(call) ?? callee]);
    total.calls.push(...calls);
    for (const flag of ['isOpen', 'callsFallible', 'writes', 'waits', 'passesPromise'] as const)
      total[flag] ||= own[flag];
    for (const [, callee] of calls) seen.add(callee);
  }
  return total;
}

/** Whether code is free of side effects, and does not yield to other code. */
export function changesNothing(project: Project, code: readonly ts.Node[]): boolean {
  const { isOpen, writes } = reachOf(project, code);
  return !isOpen && !writes && !code.some((node) => someNode(node, ts.isAwaitExpression));
}
