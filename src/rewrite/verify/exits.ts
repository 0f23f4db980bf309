// Checking a function's body on a cold checker is most of what a suggestion costs. A plain split leaves the body as it
// is but for its exits, so only those have to be checked.
import ts from 'typescript';
import { functionName } from '../../compiler/syntax/functions.js';
import { isFunctionNode, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { findOwn } from '../../compiler/syntax/traversal.js';
import { isResultVersionName } from '../../flow/results/wrappers.js';
import type { PlanGraph } from '../plan/graph.js';

/** Whether a plan only splits functions at their own throws. No statement moves then, and no type is narrowed anew. */
export function changesOnlyExits({ propagations }: PlanGraph): boolean {
  return [...propagations].every(
    ([{ form }, { catches, receiver }]) =>
      form === 'throw' && catches.length === 0 && receiver?.unit?.split?.overloads.length === 0,
  );
}

function functionDeclaredBy(declaration: ts.Node): FunctionNode | undefined {
  const namedDeclaration = ts.isVariableStatement(declaration)
    ? declaration.declarationList.declarations[0]
    : declaration;
  const value =
    namedDeclaration && (ts.isVariableDeclaration(namedDeclaration) || ts.isPropertyDeclaration(namedDeclaration))
      ? namedDeclaration.initializer
      : namedDeclaration;
  return value && isFunctionNode(value) ? value : undefined;
}

/** The signature and the exits of a Result version. Any other declaration is given whole. */
export function exitsOf(declaration: ts.Node): ts.Node[] {
  const fn = functionDeclaredBy(declaration);
  const last = fn && ts.isBlock(fn.body) ? fn.body.statements.at(-1) : undefined;
  // Only a check of the whole function tells whether its end can be reached.
  if (!fn || !last || !ts.isReturnStatement(last) || !isResultVersionName(functionName(fn))) return [declaration];
  return [...fn.parameters, ...(fn.type ? [fn.type] : []), ...findOwn(fn.body, ts.isReturnStatement)];
}
