import ts from 'typescript';
import { isOwnCode } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { isVariableReference, variableNamed } from '../../compiler/references.js';
import { builtInOwnerName, declarationOf } from '../../compiler/symbols.js';
import { callOn, type Invocation } from '../../compiler/syntax/calls.js';
import { classOfMember, decoratorsOn } from '../../compiler/syntax/classes.js';
import { dottedName, isMemberAccess, outermost, unwrap, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { contains, someNode } from '../../compiler/syntax/traversal.js';
import { isAnyOrUnknown, isPlatformType, presentMembersOf, typeArgumentsOf, typeOf } from '../../compiler/types.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { calleesOf, overridesOf } from '../calls/callees.js';
import { apiCalledBy } from '../sources/call-failures.js';
import { mayBeFunction } from '../throwing/harmless-calls.js';
import { promiseRejectedBy, type ThrowSite } from '../throwing/throw-sites.js';
import { effectsOf } from './own-effects.js';
import { MAX_FUNCTIONS } from './reach.js';

/** What some code runs, by the likely edges of the call graph. */
export interface LikelyReach {
  throws: ThrowSite[];
  /** The code itself, and all of the project's that it runs. */
  code: ts.Node[];
  libraryCalls: Invocation[];
}

/** Whether a call goes into a library, even through a field of the project's, as `this.db('plots')` does. */
function callsLibrary(project: Project, call: Invocation): boolean {
  const declaration = declarationOf(project, call.expression);
  if (declaration && !isOwnCode(project, declaration)) return true;
  return !!apiCalledBy(project, unwrap(call.expression))?.framework.service;
}

/** The project's functions that calling an expression may run. Undefined if they are not known. */
function functionsNamedBy(project: Project, name: ts.Expression): FunctionNode[] | undefined {
  const declaration = declarationOf(project, name);
  if (declaration && !isOwnCode(project, declaration)) return [];
  const overrides = declaration && isMemberAccess(name) && classOfMember(declaration) ? overridesOf(project, name) : [];
  const found = [...calleesOf(project, name).map(({ fn }) => fn), ...overrides];
  if (found.length === 0) return guesses.logCall.matches(dottedName(name)) ? [] : undefined;
  // A decorator may throw by itself, and a generator runs wherever it is iterated.
  return found.some((fn) => decoratorsOn(fn).length > 0 || fn.asteriskToken) ? undefined : found;
}

/** The project's functions that a call runs, or gives to a library by name. Undefined if one of them is not known. */
function functionsBehind(project: Project, call: Invocation): FunctionNode[] | undefined {
  const declaration = declarationOf(project, call.expression);
  if (!callsLibrary(project, call)) {
    const isOwnClass = ts.isNewExpression(call) && !!declaration && ts.isClassLike(declaration);
    return isOwnClass ? [] : functionsNamedBy(project, unwrap(call.expression));
  }
  if (declaration && guesses.runsAnyFunction.matches(builtInOwnerName(declaration))) return undefined;
  const callbacks = (call.arguments ?? []).filter((given) => mayBeFunction(project, given));
  const found = callbacks.map((name) => functionsNamedBy(project, unwrap(name)));
  return found.every((each) => each !== undefined) ? found.flat() : undefined;
}

/** Whether some code gets a promise that other code has started, or lets other code reject one of its own. */
function sharesPromise(project: Project, code: ts.Node): boolean {
  const isPromise = (type: ts.Type): boolean => isPlatformType(project, type, 'Promise', 'PromiseLike');
  return someNode(code, (node) => {
    if (!isVariableReference(node) && !isMemberAccess(node)) return false;
    if (callOn(node) ?? ts.findAncestor(node, ts.isTypeNode)) return false;
    if (promiseRejectedBy(project, node)) return true;
    const declaration = variableNamed(project, node)?.parent;
    if (declaration && ts.isVariableDeclaration(declaration) && contains(code, declaration)) return false;
    const types = presentMembersOf(project, typeOf(project, node));
    if (ts.isAwaitExpression(outermost(node).parent) && types.some(isAnyOrUnknown)) return true;
    return types.some((type) => isPromise(type) || typeArgumentsOf(project, type).some(isPromise));
  });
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
    if (passesPromise && sharesPromise(project, code)) return undefined;
    reach.code.push(code);
    reach.throws.push(...throws);
    for (const [, callee] of calls) seen.add(callee);
    for (const call of openCalls) {
      const functions = functionsBehind(project, call);
      if (!functions) return undefined;
      for (const fn of functions) seen.add(fn);
      if (callsLibrary(project, call)) reach.libraryCalls.push(call);
    }
  }
  return reach;
}
