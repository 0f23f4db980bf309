import ts from 'typescript';
import { callTaking } from '../../compiler/syntax/calls.js';
import { dottedName, type FunctionNode } from '../../compiler/syntax/nodes.js';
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

function isAssertion(node: ts.Node): boolean {
  return ts.isCallExpression(node) && guesses.testAssertion.matches(dottedName(node.expression));
}

/** Whether a node is in a test, and an assertion comes after it. */
export function isFollowedByAssertion(node: ts.Node): boolean {
  const test = testAround(node);
  return test !== undefined && someNode(test.body, (later) => later.pos >= node.end && isAssertion(later));
}

/** Whether a node is inside an assertion in a test. */
export function isInAssertion(node: ts.Node): boolean {
  return (
    !!testAround(node) && !!ts.findAncestor(node, (outer) => (ts.isStatement(outer) ? 'quit' : isAssertion(outer)))
  );
}
