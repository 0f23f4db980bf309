import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { nodesNamed } from '../../compiler/references.js';
import { isInFinally } from '../../compiler/syntax/control.js';
import { isAsync, unwrap } from '../../compiler/syntax/nodes.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { isAnyOrUnknown, isThenable, membersOf, typeOf } from '../../compiler/types.js';
import { extendsError } from '../../taxonomy/errors.js';
import { decline } from '../refusal.js';
import type { Code } from '../text/code.js';
import { isDeclaredName } from '../text/names.js';

// What ESLint's and typescript-eslint's presets ask of a `throw` or a `return` that a suggestion writes or moves.

/** A jump out of a `finally` discards the error that is propagating (`no-unsafe-finally`). */
export function checkMayLeave(at: ts.Node): void {
  if (isInFinally(at)) decline('it would jump out of a `finally`');
}

/** Only an `Error`, or a value of no known type, may be thrown (`only-throw-error`). */
export function checkIsThrowable(project: Project, value: ts.Node): void {
  const isError = (type: ts.Type): boolean =>
    type.isIntersection() ? type.types.some(isError) : isAnyOrUnknown(type) || extendsError(project, type.getSymbol());
  if (!membersOf(project, typeOf(project, value)).every(isError)) decline('it would throw what is no `Error`');
}

/** The `cause` argument for a new `Error` in a catch clause (`preserve-caught-error`). Empty elsewhere. */
export function causeArgumentAt(at: ts.Node): Code {
  const clause = ts.findAncestor(at, (node) => ts.isFunctionLike(node) || ts.isCatchClause(node));
  const name = clause && ts.isCatchClause(clause) ? clause.variableDeclaration?.name : undefined;
  if (!clause || !name) return '';
  if (!ts.isIdentifier(name) || nodesNamed(clause, name.text).some((node) => node !== name && isDeclaredName(node)))
    decline('the caught error has no name of its own');
  return `, { ${name.text === 'cause' ? 'cause' : `cause: ${name.text}`} }`;
}

/** The promise that a statement returns with no `await`, which it needs once it is in a `try` (`return-await`). */
export function promiseReturnedBy(project: Project, statement: ts.Node): ts.Expression | undefined {
  const value = ts.isReturnStatement(statement) ? statement.expression : undefined;
  const fn = value && enclosingFunction(statement);
  if (!value || !fn || !isAsync(fn) || ts.isAwaitExpression(unwrap(value))) return undefined;
  return isThenable(project, typeOf(project, value)) ? value : undefined;
}
