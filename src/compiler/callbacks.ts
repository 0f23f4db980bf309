import ts from 'typescript';
import { isPlatformCode } from './files/packages.js';
import type { Project } from './project.js';
import { variableNamed } from './references.js';
import { declarationOf, isGlobal } from './symbols.js';
import { callOn, callTaking, receiverOf, type Invocation } from './syntax/calls.js';
import { isFunctionLiteral, nameOf, unwrap } from './syntax/nodes.js';
import { isThenable, typeOf } from './types.js';

const RUNS_CALLBACK_AT_ONCE =
  /^(forEach|map|flatMap|filter|find|findIndex|findLast|findLastIndex|some|every|reduce|reduceRight|sort|toSorted|from|replace|replaceAll|groupBy)$/;

export type PromiseMethod = 'then' | 'catch' | 'finally';

/** Which promise method a call is. A method of the same name on another type, such as zod's `catch`, does not count. */
export function promiseMethodOf(project: Project, call: ts.Node): PromiseMethod | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  const name = nameOf(call.expression);
  if (name !== 'then' && name !== 'catch' && name !== 'finally') return undefined;
  const receiver = receiverOf(call);
  const declaration = declarationOf(project, call.expression);
  const isPromises = declaration !== undefined && isPlatformCode(project, declaration);
  return isPromises || (receiver && isThenable(project, typeOf(project, receiver))) ? name : undefined;
}

export function isNewPromise(project: Project, node: ts.Node): node is ts.NewExpression {
  return ts.isNewExpression(node) && isGlobal(project, node.expression, 'Promise');
}

/** A call that runs a function literal as part of the code around it. */
export interface InlineRun {
  call: Invocation;
  /** `now`: before the call returns. `promise`: what the literal throws rejects the call's promise. */
  when: 'now' | 'promise';
}

export function inlineRunOf(project: Project, fn: ts.Node): InlineRun | undefined {
  if (!isFunctionLiteral(fn) || fn.asteriskToken) return undefined;
  const immediate = callOn(fn);
  if (immediate) return { call: immediate, when: 'now' };
  const call = callTaking(fn)?.call;
  if (!call) return undefined;
  if (isNewPromise(project, call) || promiseMethodOf(project, call)) return { call, when: 'promise' };
  return runsCallbackAtOnce(project, call) ? { call, when: 'now' } : undefined;
}

export function runsCallbackAtOnce(project: Project, call: Invocation): boolean {
  if (!RUNS_CALLBACK_AT_ONCE.test(nameOf(call.expression) ?? '')) return false;
  // A Result's or an observable's `map` may run later, or catch.
  const callee = declarationOf(project, call.expression);
  return callee !== undefined && isPlatformCode(project, callee);
}

/** Whether `inlineRunOf` can hold, by syntax alone. */
export function mayRunInline(fn: ts.Node): boolean {
  const name = nameOf(callTaking(fn)?.call.expression) ?? '';
  return (
    isFunctionLiteral(fn) &&
    (!!callOn(fn) || RUNS_CALLBACK_AT_ONCE.test(name) || /^(then|catch|finally|Promise)$/.test(name))
  );
}

/** The `new Promise` whose `resolve` a callee is. */
export function promiseResolvedBy(project: Project, callee: ts.Expression): ts.Node | undefined {
  const parameter = variableNamed(project, unwrap(callee))?.parent;
  const executor =
    parameter && ts.isParameter(parameter) && parameter.parent.parameters[0] === parameter
      ? parameter.parent
      : undefined;
  const promise = executor && callTaking(executor)?.call;
  return promise && isNewPromise(project, promise) ? promise : undefined;
}
