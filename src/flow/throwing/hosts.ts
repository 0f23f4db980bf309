import path from 'node:path';
import ts from 'typescript';
import { promiseMethodOf, runsCallbackAtOnce } from '../../compiler/callbacks.js';
import { dependenciesOf, installedFolder, nearestManifest } from '../../compiler/files/packages.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { declarationOf, functionOf } from '../../compiler/symbols.js';
import { callTaking, type Invocation } from '../../compiler/syntax/calls.js';
import { namedDeclarationOf } from '../../compiler/syntax/functions.js';
import { isAsync, nameOf, outermost, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { isDiscarded } from '../../compiler/syntax/operators.js';
import { isNullish, membersOf, presentMembersOf, typeOf } from '../../compiler/types.js';
import { hasUseWhere, usesWhere } from '../../compiler/uses.js';
import { calleeApi } from '../../taxonomy/entry-points.js';
import { extendsError } from '../../taxonomy/errors.js';
import { isListed } from '../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { nextTargetOf, pendingErrorAt } from './propagation.js';
import { throwSiteAt } from './throw-sites.js';

/** The major version of Express: the one that is installed near a call, or else that of the call's types. */
function expressVersionAt(project: Project, call: Invocation): number {
  const folderOf = (node: ts.Node): string => path.dirname(node.getSourceFile().fileName);
  const folder =
    installedFolder('express', folderOf(call)) ?? folderOf(declarationOf(project, call.expression) ?? call);
  return Number.parseInt(String(nearestManifest(project, folder)?.fields.version), 10);
}

/** Express 5 waits for a handler's promise, and so does 4 once one of these has patched it. */
const EXPRESS_PATCHES = ['express-async-errors', 'express-promise-router', '@root/async-router'];

/** Whether a call is one of Express 4, which does not look at the promise that a handler returns. */
export function isUnpatchedExpress4(project: Project, call: Invocation): boolean {
  const dependencies = dependenciesOf(project, path.dirname(call.getSourceFile().fileName));
  return expressVersionAt(project, call) === 4 && !EXPRESS_PATCHES.some((name) => dependencies.includes(name));
}

/** Whether a function is an `(error, value) => ...` callback, given last to a call that returns nothing. */
function isErrorFirstCallback(project: Project, fn: FunctionNode, call: Invocation): boolean {
  const [first] = fn.parameters;
  if (!first || !guesses.errorParameter.matches(nameOf(first.name)) || !isDiscarded(call)) return false;
  if (call.arguments?.at(-1) !== outermost(fn) || promiseMethodOf(project, call) || runsCallbackAtOnce(project, call))
    return false;
  const type = typeOf(project, first);
  const isError = presentMembersOf(project, type).some((member) => extendsError(project, member.getSymbol()));
  // The project's own function may call the callback synchronously, or inside a `try`.
  return isError && membersOf(project, type).some(isNullish) && !functionOf(project, call.expression);
}

function hostOf(project: Project, fn: FunctionNode, call: Invocation): string | undefined {
  const api = calleeApi(project, call);
  if (isListed(api, ({ timers }) => timers)) return 'a timer';
  if (isListed(api, ({ listeners }) => listeners)) return 'a listener of a Node server';
  const isRoute = api?.framework.name === 'Express' && isListed(api, ({ handlers }) => handlers?.callees);
  if (isRoute) return isAsync(fn) && isUnpatchedExpress4(project, call) ? 'an async handler of Express 4' : undefined;
  return isErrorFirstCallback(project, fn, call) ? 'an error-first callback' : undefined;
}

const hostOfFunction = cachedInProject((project: Project, fn: FunctionNode): string | undefined => {
  const declaration = namedDeclarationOf(fn);
  const isHandedOver = (use: ts.Node): boolean => callTaking(use) !== undefined;
  const hosts = (declaration.name ? usesWhere(project, declaration, isHandedOver) : [fn]).map((use) => {
    const call = callTaking(use)?.call;
    return call && hostOf(project, fn, call);
  });
  if (hosts.length === 0 || hosts.includes(undefined)) return undefined;
  // A function that is also called directly can throw to those callers.
  return declaration.name && hasUseWhere(project, declaration, (use) => !isHandedOver(use)) ? undefined : hosts[0];
});

/** Describes the host that a throw escapes into, if that host does not catch it: "a timer". */
export function nonCatchingHostOf(project: Project, site: ts.Node): string | undefined {
  const start = ts.isThrowStatement(site) ? throwSiteAt(project, site) : undefined;
  const target = start && nextTargetOf(project, pendingErrorAt(start));
  return target && 'leaves' in target ? hostOfFunction(project, target.leaves) : undefined;
}
