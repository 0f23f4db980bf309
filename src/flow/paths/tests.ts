import ts from 'typescript';
import { callTaking, dottedName, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { enclosingFunctions, someNode } from '../../compiler/syntax/traversal.js';
import { guesses } from '../../taxonomy/guesses/index.js';

/** The test that a node is written in, if there is one. */
function testAround(node: ts.Node): FunctionNode | undefined {
  return enclosingFunctions(node).find((fn) => {
    const callee = callTaking(fn)?.call.expression;
    // `it.each(rows)(name, fn)`
    return !!callee && guesses.testCase.matches(dottedName(ts.isCallExpression(callee) ? callee.expression : callee));
  });
}

/** Whether a node is a step of a test that goes on to check what has happened. */
export function isFollowedByAssertion(node: ts.Node): boolean {
  const test = testAround(node);
  const isAssertion = (later: ts.Node): boolean =>
    later.pos >= node.end && ts.isCallExpression(later) && guesses.testAssertion.matches(dottedName(later.expression));
  return test !== undefined && someNode(test.body, isAssertion);
}
