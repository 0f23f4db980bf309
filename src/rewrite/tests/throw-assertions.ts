import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { callOn, callTaking, receiverOf } from '../../compiler/syntax/calls.js';
import { isAsync, isFunctionLiteral, nameOf, withAwait } from '../../compiler/syntax/nodes.js';
import { libraryCalleeOf } from './runners.js';

/** A statement of a test that expects a call to throw or to reject. */
export interface ThrowAssertion {
  statement: ts.ExpressionStatement;
  /** `expect`, or the module `assert`. */
  library: { expect: ts.Expression; matcher: string } | { assert: ts.Expression };
  /** What the error is compared with. */
  expected: readonly ts.Expression[];
}

export const THROW_MATCHERS = ['toThrow', 'toThrowError'];

/** The matchers of a rejection that fail on `false`, which is what they get for a success. */
const VALUE_MATCHERS = ['toEqual', 'toStrictEqual', 'toMatchObject', 'toBeInstanceOf', 'toHaveProperty'];

/** The function that does nothing but make a call, or else the call itself. */
function thunkOf(call: ts.CallExpression): ts.Node {
  const value = withAwait(call);
  const { parent } = value;
  const isOnly =
    (ts.isExpressionStatement(parent) || ts.isReturnStatement(parent)) &&
    ts.isBlock(parent.parent) &&
    parent.parent.statements.length === 1;
  const fn = isOnly ? parent.parent.parent : parent;
  return isFunctionLiteral(fn) && fn.parameters.length === 0 ? fn : call;
}

function statementOfAssertion(assertion: ts.Node, isPromised: boolean): ts.ExpressionStatement | undefined {
  const { parent } = withAwait(assertion);
  const isWaitedFor = !isPromised || parent !== assertion.parent;
  return isWaitedFor && ts.isExpressionStatement(parent) && ts.isBlock(parent.parent) ? parent : undefined;
}

function expectationOn(taker: ts.CallExpression, isPromised: boolean): ThrowAssertion | undefined {
  const rejects =
    ts.isPropertyAccessExpression(taker.parent) && taker.parent.name.text === 'rejects' ? taker.parent : undefined;
  const { parent: access } = rejects ?? taker;
  const assertion = ts.isPropertyAccessExpression(access) && isPromised === !!rejects ? callOn(access) : undefined;
  const statement = assertion && statementOfAssertion(assertion, isPromised);
  const matcher = nameOf(access) ?? '';
  const [first] = assertion?.arguments ?? [];
  const comparesValue = isPromised && (VALUE_MATCHERS.includes(matcher) || (!!first && ts.isNewExpression(first)));
  return statement && (THROW_MATCHERS.includes(matcher) || comparesValue)
    ? { statement, library: { expect: taker.expression, matcher }, expected: assertion.arguments }
    : undefined;
}

/** The assertion that a call throws, where that call is all that it runs. */
export function throwAssertionOn(
  project: Project,
  call: ts.CallExpression,
  isPromised: boolean,
): ThrowAssertion | undefined {
  const subject = thunkOf(call);
  const { call: taker, index } = callTaking(subject) ?? {};
  if (!taker || !ts.isCallExpression(taker) || index !== 0 || (!isPromised && (subject === call || isAsync(subject))))
    return undefined;
  const callee = libraryCalleeOf(project, taker);
  if (callee === 'expect') return taker.arguments.length === 1 ? expectationOn(taker, isPromised) : undefined;
  const assert = receiverOf(taker);
  const statement =
    assert && callee === `assert.${isPromised ? 'rejects' : 'throws'}` && taker.arguments.length <= 2
      ? statementOfAssertion(taker, isPromised)
      : undefined;
  return assert && statement && { statement, library: { assert }, expected: taker.arguments.slice(1) };
}
