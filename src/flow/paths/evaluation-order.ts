import ts from 'typescript';
import { conditionOf } from '../../compiler/syntax/control.js';
import { firstFrom } from '../../compiler/syntax/traversal.js';

function isOperand(parent: ts.Node, child: ts.Node): boolean {
  const isName = (parent as ts.NamedDeclaration).name === child && ts.isMemberName(child);
  const isInert = ts.isTypeNode(child) || (ts.isToken(child) && !ts.isIdentifier(child) && !ts.isExpression(child));
  return !isInert && (!isName || ts.isShorthandPropertyAssignment(parent));
}

/** The first of a node's parts that runs, or the one after `last`. */
function nextOperand(parent: ts.Node, last?: ts.Node): ts.Node | undefined {
  if (ts.isFunctionLike(parent) || ts.isClassLike(parent)) return undefined;
  const from = last?.end ?? parent.pos;
  const take = (child: ts.Node | undefined): ts.Node | undefined =>
    child && child.pos >= from && child !== last && isOperand(parent, child) ? child : undefined;
  return parent.forEachChild(take, (list) => {
    for (let index = firstFrom(list, from); index < list.length; index++) if (take(list[index])) return list[index];
    return undefined;
  });
}

/** The part of a node that runs first. */
export function firstPartOf(node: ts.Node): ts.Node | undefined {
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return node.expression;
  if (ts.isForStatement(node)) return node.initializer ?? node.condition ?? node.statement;
  if (ts.isLabeledStatement(node)) return node.statement;
  if (ts.isCaseClause(node)) return node.statements[0];
  return ts.isBreakOrContinueStatement(node) ? undefined : nextOperand(node);
}

/** The part of its parent that runs after a node, where the parent neither branches nor loops. */
export function partAfter(node: ts.Node): ts.Node | undefined {
  return nextOperand(node.parent, node);
}

/** The part of a loop that runs after another, if the loop goes round again. */
export function nextPartOfLoop(loop: ts.IterationStatement, from: ts.Node): ts.Node {
  const step = ts.isForStatement(loop) && from === loop.statement ? loop.incrementor : undefined;
  return step ?? conditionOf(loop) ?? loop.statement;
}
