import ts from 'typescript';
import { isNewPromise } from '../../../compiler/callbacks.js';
import { isOwnCode } from '../../../compiler/files/packages.js';
import { declarationOf } from '../../../compiler/symbols.js';
import { callOn, receiverOf, type Invocation } from '../../../compiler/syntax/calls.js';
import { isFunctionNode } from '../../../compiler/syntax/nodes.js';
import { typeOf } from '../../../compiler/types.js';
import { usesOf } from '../../../compiler/uses.js';
import { CALL, type AccessPath } from '../access-path.js';
import { answersWithCallback } from '../carriers.js';
import type { OriginSearch } from './origin-search.js';

export function traceContents(
  search: OriginSearch,
  container: ts.Node,
  contents: readonly ts.Expression[],
  path: AccessPath,
): void {
  if (search.wantsContainer && path.length === 0) search.origins.made.add(container);
  else for (const content of contents) search.amongOthers(content, path);
}

/** Traces what a container's method returns or passes to its callback: an element, an argument, or a callback's result. */
export function traceCarried(search: OriginSearch, call: Invocation, path: AccessPath, isAnswer: boolean): void {
  const { project } = search;
  const receiver = receiverOf(call);
  const isGlobal =
    receiver && !isOwnCode(project, declarationOf(project, receiver) ?? receiver) && ts.isIdentifier(receiver);
  traceContents(
    search,
    call,
    receiver && !isGlobal && !(isAnswer && answersWithCallback(call)) ? [receiver] : [],
    path,
  );
  if (search.wantsContainer && path.length === 0) return;
  for (const argument of call.arguments ?? []) {
    const isCallback = typeOf(project, argument).getCallSignatures().length > 0;
    if (isCallback && (isAnswer || !answersWithCallback(call))) search.amongOthers(argument, [CALL, ...path]);
    if (!isCallback || !receiver || isGlobal) search.amongOthers(argument, path);
  }
  const [executor] = isNewPromise(project, call) ? (call.arguments ?? []) : [];
  const [resolve] = executor && isFunctionNode(executor) ? executor.parameters : [];
  for (const use of resolve ? usesOf(project, resolve) : []) {
    if (callOn(use)) search.value(callOn(use)?.arguments[0], path);
    else search.giveUp(use);
  }
}
