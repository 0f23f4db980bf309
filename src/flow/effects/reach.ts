import ts from 'typescript';
import { isOwnCode } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { builtInOwnerName, callsOwnCode, declarationOf } from '../../compiler/symbols.js';
import type { Invocation } from '../../compiler/syntax/calls.js';
import { classOfMember, decoratorsOn } from '../../compiler/syntax/classes.js';
import { dottedName, isMemberAccess, unwrap, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { apiOf } from '../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { calleesOf, overridesOf } from '../calls/callees.js';
import { mayBeFunction } from '../throwing/harmless-calls.js';
import type { ThrowSite } from '../throwing/throw-sites.js';
import { noEffects, type Effects } from './effects.js';
import { effectsOf } from './own-effects.js';

const MAX_FUNCTIONS = 200;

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

/** What some code runs, by the likely edges of the call graph. */
export interface LikelyReach {
  throws: ThrowSite[];
  /** The code itself, and all of the project's that it runs. */
  code: ts.Node[];
  libraryCalls: Invocation[];
}

/** The project's functions that a call runs, or gives to a library by name. Undefined if one of them is not known. */
function functionsBehind(project: Project, call: Invocation): FunctionNode[] | undefined {
  const callee = unwrap(call.expression);
  const declaration = declarationOf(project, callee);
  if (!declaration) return undefined;
  if (ts.isNewExpression(call) && isOwnCode(project, declaration)) return [];
  const isOwn = isOwnCode(project, declaration) && !apiOf(project, callee);
  if (!isOwn && guesses.runsAnyFunction.matches(builtInOwnerName(declaration))) return undefined;
  const named = isOwn ? [callee] : (call.arguments ?? []).filter((given) => mayBeFunction(project, given));
  const found = named.map((name) => {
    const overrides = isMemberAccess(name) && classOfMember(declaration) ? overridesOf(project, name) : [];
    return [...calleesOf(project, name).map(({ fn }) => fn), ...overrides];
  });
  const isLibrarys = (name: ts.Expression): boolean => !isOwnCode(project, declarationOf(project, name) ?? name);
  const isUnknown = named.some(
    (name, index) => found[index]?.length === 0 && !isLibrarys(name) && !guesses.logCall.matches(dottedName(name)),
  );
  return isUnknown || found.flat().some((fn) => decoratorsOn(fn).length > 0 || fn.asteriskToken)
    ? undefined
    : found.flat();
}

/**
 * Like `reachOf`, but for a report: it takes the implementations of an interface for all that there are, and lists the
 * calls into libraries. Undefined where some of the project's code that may run is not known.
 */
export function likelyReachOf(project: Project, root: ts.Node): LikelyReach | undefined {
  const reach: LikelyReach = { throws: [], code: [], libraryCalls: [] };
  const seen = new Set([root]);
  for (const code of seen) {
    if (seen.size > MAX_FUNCTIONS) return undefined;
    const { throws, calls, openCalls, passesPromise } = effectsOf(project, code);
    if (passesPromise) return undefined;
    reach.code.push(code);
    reach.throws.push(...throws);
    for (const [, callee] of calls) seen.add(callee);
    for (const call of openCalls) {
      const functions = functionsBehind(project, call);
      if (!functions) return undefined;
      for (const fn of functions) seen.add(fn);
      if (!callsOwnCode(project, call) || apiOf(project, call.expression)) reach.libraryCalls.push(call);
    }
  }
  return reach;
}
