import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { functionOf } from '../../compiler/symbols.js';
import { receiverOf } from '../../compiler/syntax/calls.js';
import { isAsync, isMemberAccess, nameOf, unwrap, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { rethrowsFailure } from '../../results/operations.js';
import { resultReadBy, sideTestedBy } from '../../results/payloads.js';
import { resultAt } from '../../results/recognise.js';
import { untranslated, type Translator } from '../plain-failures/to-http-error.js';

/** Code that turns a Result back into a value or a throw, and does nothing else. */
export interface Unwrapping {
  /** The `throw`, or the call of an `orThrow`. */
  rethrow: ts.ThrowStatement | ts.CallExpression;
  /** The expression that gives the value. Undefined where the value is dropped. */
  value: ts.Expression | undefined;
  /** What makes an error of the failure before it is thrown. */
  translator: Translator | undefined;
}

/** A branch's one statement, with or without braces. */
export function onlyStatementOf(node: ts.Statement | undefined): ts.Statement | undefined {
  return node && ts.isBlock(node) ? (node.statements.length === 1 ? node.statements[0] : undefined) : node;
}

/** Reads the failure of a variable's Result, as it is or through `toHttpError`. */
export function failureOfVariable(
  project: Project,
  error: ts.Expression,
  variable: string,
): Pick<Unwrapping, 'translator'> | undefined {
  const { failure, translator } = untranslated(project, error);
  return resultReadBy(project, failure, 'failure')?.getText() === variable ? { translator } : undefined;
}

/** Reads a statement that throws the failure of a variable's Result. */
export function rethrowOf(
  project: Project,
  statement: ts.Statement | undefined,
  variable: string,
): Omit<Unwrapping, 'value'> | undefined {
  if (!statement || !ts.isThrowStatement(statement)) return undefined;
  const thrown = failureOfVariable(project, statement.expression, variable);
  return thrown && { ...thrown, rethrow: statement };
}

/** Reads `if (result.isErr()) throw result.error; return result.value;`, with its branches in either order. */
export function unwrappingIn(
  project: Project,
  statements: readonly ts.Statement[],
  variable: string,
): Unwrapping | undefined {
  const [check, ...rest] = statements;
  if (!check || !ts.isIfStatement(check)) return undefined;
  const side = sideTestedBy(project, check.expression, variable);
  const [other, ...more] = [check.elseStatement ?? [], rest].flat();
  if (!side || more.length > 0) return undefined;
  const rethrow = rethrowOf(project, onlyStatementOf(side === 'failure' ? check.thenStatement : other), variable);
  if (!rethrow) return undefined;
  if (!other) return { ...rethrow, value: undefined };
  const success = onlyStatementOf(side === 'failure' ? other : check.thenStatement);
  const value = success && ts.isReturnStatement(success) ? success.expression : undefined;
  return value && resultReadBy(project, value, 'success')?.getText() === variable ? { ...rethrow, value } : undefined;
}

/** How a function unwraps the Result that it is given, if that is all that it does. */
export const unwrappingOfParameter = cachedInProject((project: Project, fn: FunctionNode): Unwrapping | undefined => {
  const [parameter, ...more] = fn.parameters;
  const isPlain = more.length === 0 && !isAsync(fn) && !fn.asteriskToken;
  if (!isPlain || !parameter || !ts.isIdentifier(parameter.name) || !ts.isBlock(fn.body)) return undefined;
  const unwrapping = unwrappingIn(project, fn.body.statements, parameter.name.text);
  return unwrapping && resultAt(project, parameter)?.form === 'settled' ? unwrapping : undefined;
});

/** The Result whose value a call gives, or whose failure it throws as it is: `orThrow(result)`, `result.getOrThrow()`. */
export function resultRethrownBy(project: Project, call: ts.CallExpression): ts.Expression | undefined {
  const [argument, ...more] = call.arguments;
  if (more.length > 0) return undefined;
  if (rethrowsFailure(project, call.expression)) return argument ?? receiverOf(call);
  const fn = argument && !isMemberAccess(unwrap(call.expression)) ? functionOf(project, call.expression) : undefined;
  return fn && unwrappingOfParameter(project, fn)?.value ? argument : undefined;
}

/** The promise of a Result whose failure a `.then(orThrow)` rejects with. */
export function resultRethrownByThen(project: Project, call: ts.CallExpression): ts.Expression | undefined {
  const [callback] = call.arguments;
  const fn = callback && ts.isIdentifier(callback) ? functionOf(project, callback) : undefined;
  const rethrows = callback && (fn ? unwrappingOfParameter(project, fn) : rethrowsFailure(project, callback));
  return rethrows ? receiverOf(call) : undefined;
}

/** The translator that an `orThrow(result)` or a `.then(orThrow)` gives its failure to. */
export function translatorUsedBy(project: Project, call: ts.CallExpression): Translator | undefined {
  const rethrower = nameOf(call.expression) === 'then' ? call.arguments[0] : call.expression;
  const fn = rethrower && functionOf(project, rethrower);
  return fn && unwrappingOfParameter(project, fn)?.translator;
}
