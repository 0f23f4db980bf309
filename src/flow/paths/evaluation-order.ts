import ts from 'typescript';
import { cached } from '../../compiler/project.js';
import { conditionOf } from '../../compiler/syntax/control.js';
import { firstFrom } from '../../compiler/syntax/traversal.js';

const operandsOf = cached((node: ts.Node): ts.Node[] => {
  const operands: ts.Node[] = [];
  if (ts.isFunctionLike(node) || ts.isClassLike(node)) return operands;
  node.forEachChild((child) => {
    const isName = (node as ts.NamedDeclaration).name === child && ts.isMemberName(child);
    const isInert = ts.isTypeNode(child) || (ts.isToken(child) && !ts.isIdentifier(child) && !ts.isExpression(child));
    if (!isInert && (!isName || ts.isShorthandPropertyAssignment(node))) operands.push(child);
  });
  return operands;
});

/** The sibling after a node. */
function following(siblings: readonly ts.Node[], node: ts.Node): ts.Node | undefined {
  let index = firstFrom(siblings, node.pos);
  while (index < siblings.length && siblings[index] !== node) index++;
  return siblings[index + 1];
}

/** The part of a node that runs first. */
export function firstPartOf(node: ts.Node): ts.Node | undefined {
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return node.expression;
  if (ts.isForStatement(node)) return node.initializer ?? node.condition ?? node.statement;
  if (ts.isLabeledStatement(node)) return node.statement;
  if (ts.isCaseClause(node)) return node.statements[0];
  return ts.isBreakOrContinueStatement(node) ? undefined : operandsOf(node)[0];
}

/** The part of its parent that runs after a node, where the parent neither branches nor loops. */
export function partAfter(node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  return following(ts.isCaseBlock(parent) ? parent.clauses : operandsOf(parent), node);
}

/** The part of a loop that runs after another, if the loop goes round again. */
export function nextPartOfLoop(loop: ts.IterationStatement, from: ts.Node): ts.Node {
  const step = ts.isForStatement(loop) && from === loop.statement ? loop.incrementor : undefined;
  return step ?? conditionOf(loop) ?? loop.statement;
}
