import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isWritten, referencesTo } from '../../compiler/references.js';
import { constantValue } from '../../compiler/symbols.js';
import { callOn } from '../../compiler/syntax/calls.js';
import { nearestFunctionName } from '../../compiler/syntax/functions.js';
import {
  isFunctionLiteral,
  isFunctionNode,
  isMemberAccess,
  nameOf,
  propertyValue,
  unwrap,
  type MemberAccess,
} from '../../compiler/syntax/nodes.js';
import { writtenValue } from '../../compiler/syntax/operators.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { isVisibleOutsideFile } from '../../compiler/uses.js';
import { hasReasonAbove } from '../../flow/catching/reasons.js';
import { isThrowing, onFeasiblePaths } from '../../flow/paths/exits.js';
import { isFollowedByAssertion } from '../../flow/paths/tests.js';
import { walkPaths, walkPathsAfter } from '../../flow/paths/walk.js';
import {
  isBundledAsset,
  isFetch,
  isLocalAddress,
  readsFlagOfBody,
  swallowsOwnFailure,
  useOfMember,
  useOfResponse,
  type ResponseUse,
} from '../../flow/responses/fetches.js';
import { carrierOf } from '../../flow/results/uses.js';
import { writesOverHttp } from '../../flow/sources/call-failures.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { messageText } from '../../taxonomy/lookups.js';
import { wordsOf } from '../../taxonomy/names.js';

/** A response whose status is not read on some path. */
export interface UncheckedResponse {
  how: 'body' | 'dropped';
  /** The variable that holds the response, after which a check could be inserted. */
  declaration?: ts.VariableDeclaration;
}

/** Whether some path reads a response's body, and exits without reading its status. */
function readsBodyUnchecked(project: Project, name: ts.Identifier, uses: ReadonlyMap<ts.Node, ResponseUse>): boolean {
  const found = new Set<boolean>();
  const visitor = onFeasiblePaths<boolean>(project, {
    after(node, hasRead) {
      const use = uses.get(node);
      return use === 'status' || use === 'handed-on' ? undefined : hasRead || use === 'body';
    },
    exit: (exit, hasRead) => void found.add(hasRead && !isThrowing(exit)),
  });
  const { parent } = name;
  if (ts.isParameter(parent) && isFunctionNode(parent.parent)) walkPaths(parent.parent.body, false, visitor);
  else walkPathsAfter(parent, false, visitor);
  return found.has(true);
}

function faultOfVariable(project: Project, name: ts.BindingName): UncheckedResponse['how'] | undefined {
  if (ts.isObjectBindingPattern(name)) {
    const uses = name.elements.map(({ propertyName, name: bound, dotDotDotToken }) =>
      dotDotDotToken ? 'handed-on' : useOfMember(nameOf(propertyName ?? bound)),
    );
    return uses.includes('body') && uses.every((use) => use === 'body' || use === 'other-member') ? 'body' : undefined;
  }
  if (!ts.isIdentifier(name) || isVisibleOutsideFile(project, name.parent as ts.NamedDeclaration)) return undefined;
  const references = referencesTo(project, name);
  if (references.length === 0) return 'dropped';
  if (references.some((reference) => isWritten(reference) || enclosingFunction(reference) !== enclosingFunction(name)))
    return undefined;
  const uses = new Map(references.map((reference) => [reference, useOfResponse(reference)]));
  const readers = references.filter((reference) => uses.get(reference) === 'body');
  if (readers.some((reference) => readsFlagOfBody(project, carrierOf(reference).parent as MemberAccess)))
    return undefined;
  return readers.length > 0 && readsBodyUnchecked(project, name, uses) ? 'body' : undefined;
}

function faultOfValue(project: Project, promise: ts.Node): UncheckedResponse | undefined {
  const value = carrierOf(promise);
  const { parent } = value;
  if (ts.isVariableDeclaration(parent)) {
    const how = ts.isAwaitExpression(unwrap(value as ts.Expression))
      ? faultOfVariable(project, parent.name)
      : undefined;
    return how && { how, declaration: parent };
  }
  const link = isMemberAccess(parent) ? callOn(parent) : undefined;
  if (link && (nameOf(parent) === 'catch' || nameOf(parent) === 'finally')) return faultOfValue(project, link);
  const [callback] = link && nameOf(parent) === 'then' ? link.arguments : [];
  if (callback && isFunctionLiteral(callback)) {
    const [parameter] = callback.parameters;
    const how = parameter ? faultOfVariable(project, parameter.name) : 'dropped';
    return how && { how };
  }
  const use = useOfResponse(promise);
  // A request that is not awaited is fire-and-forget.
  if (use === 'dropped') return ts.isAwaitExpression(value) ? { how: 'dropped' } : undefined;
  return use === 'body' && !readsFlagOfBody(project, parent as MemberAccess) ? { how: 'body' } : undefined;
}

/** Whether a request is a plain GET whose address or function says that it only refreshes a cache. */
function onlyWarmsCache(project: Project, call: ts.CallExpression): boolean {
  const [address] = call.arguments;
  const said = `${wordsOf(nearestFunctionName(call) ?? '')} ${address ? messageText(project, address) : ''}`;
  return !writesOverHttp(project, call) && guesses.warmsCache.matches(said);
}

export function uncheckedResponseAt(
  project: Project,
  call: ts.CallExpression,
  { allowCommented }: { allowCommented: boolean },
): UncheckedResponse | undefined {
  // Syntax rules out most calls, before their callees have to be resolved.
  const fault = faultOfValue(project, call);
  if (!fault || !isFetch(project, call)) return undefined;
  const [address] = call.arguments;
  if (isLocalAddress(project, address) || isBundledAsset(project, address)) return undefined;
  if ((allowCommented && hasReasonAbove(call)) || isFollowedByAssertion(call)) return undefined;
  if (fault.how === 'dropped' && (swallowsOwnFailure(project, call) || onlyWarmsCache(project, call))) return undefined;
  const options = call.arguments[1] && constantValue(project, call.arguments[1]);
  const mode = propertyValue(options, 'mode');
  // An opaque response has no status to read.
  return mode && writtenValue(mode) === 'no-cors' ? undefined : fault;
}
