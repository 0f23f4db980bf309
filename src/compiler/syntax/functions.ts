import ts from 'typescript';
import { isFunctionLiteral, nameOf, outermost, type FunctionNode } from './nodes.js';
import { enclosingFunction, findOwn } from './traversal.js';

/** The declaration that gives a function its name: itself, or the variable or property that holds it. */
export function holderOf(fn: ts.SignatureDeclaration): ts.NamedDeclaration {
  if (!isFunctionLiteral(fn)) return fn;
  const { parent } = outermost(fn);
  return ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent)
    ? parent
    : fn;
}

export function functionName(fn: ts.SignatureDeclaration): string | undefined {
  return nameOf(holderOf(fn).name);
}

/** The expressions that a function returns. */
export function returnedExpressions(fn: FunctionNode): ts.Expression[] {
  if (!ts.isBlock(fn.body)) return [fn.body];
  return findOwn(fn.body, ts.isReturnStatement).flatMap((statement) => statement.expression ?? []);
}

/** The function that returns an expression, by `return` or as an arrow's body. */
export function functionReturning(expression: ts.Node): FunctionNode | undefined {
  const value = outermost(expression);
  const { parent } = value;
  if (ts.isArrowFunction(parent) && parent.body === value) return parent;
  return ts.isReturnStatement(parent) ? enclosingFunction(parent) : undefined;
}
