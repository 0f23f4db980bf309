import ts from 'typescript';
import { isMemberAccess, outermost, unwrap } from './nodes.js';

export type Invocation = ts.CallExpression | ts.NewExpression;

export function isInvocation(node: ts.Node): node is Invocation {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}

/** The `a` of `a.b()`. */
export function receiverOf(call: Invocation): ts.Expression | undefined {
  const callee = unwrap(call.expression);
  return isMemberAccess(callee) ? callee.expression : undefined;
}

/** The call in which a node is the callee. */
export function callOn(callee: ts.Node): ts.CallExpression | undefined {
  const outer = outermost(callee);
  return ts.isCallExpression(outer.parent) && outer.parent.expression === outer ? outer.parent : undefined;
}

/** The call in which a node is an argument, and at which index. */
export function callTaking(argument: ts.Node): { call: Invocation; index: number } | undefined {
  const outer = outermost(argument);
  const call = outer.parent;
  if (!isInvocation(call)) return undefined;
  const index = call.arguments?.findIndex((candidate) => candidate === outer) ?? -1;
  return index < 0 ? undefined : { call, index };
}

/** The whole of `a.b().c()`, for any link of it. */
export function endOfChain(node: ts.Node): ts.Node {
  const { parent } = outermost(node);
  const goesOn = (isInvocation(parent) || isMemberAccess(parent)) && parent.expression === outermost(node);
  return goesOn ? endOfChain(parent) : outermost(node);
}
