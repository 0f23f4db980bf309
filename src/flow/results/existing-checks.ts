import ts from 'typescript';
import { promiseMethodOf } from '../../compiler/callbacks.js';
import type { Project } from '../../compiler/project.js';
import { functionOf, isConstant } from '../../compiler/symbols.js';
import { callOn, callTaking } from '../../compiler/syntax/calls.js';
import { functionReturning } from '../../compiler/syntax/functions.js';
import { isMemberAccess, outermost, unwrap, withAwait } from '../../compiler/syntax/nodes.js';
import { failureBuiltBy } from '../../results/operations.js';
import { resultReadBy, sideTestedBy } from '../../results/payloads.js';
import { resultAt } from '../../results/recognise.js';
import type { Translator } from '../plain-failures/to-http-error.js';
import { onlyStatementOf, resultRethrownBy, rethrowOf, translatorUsedBy, unwrappingOfParameter } from './unwrapping.js';

/** What the code at a call does with the failure of the Result that it gets. */
export interface ExistingCheck {
  /**
   * - `rethrows`: throws the failure, or the error that it stands for.
   * - `passes`: returns the failure from the enclosing function.
   * - `branches`: anything else.
   */
  kind: 'rethrows' | 'passes' | 'branches';
  /** What makes an error of the failure, where it is thrown again. */
  translator?: Translator | undefined;
  /** Present if the Result is stored in a constant. */
  stored?: {
    variable: string;
    declaration: ts.VariableStatement;
    /** The `if` right after the declaration, if its first branch handles the failure. */
    failureTest: ts.IfStatement | undefined;
  };
}

/** `orThrow(result)`, `result.getOrThrow()` or `promise.then(orThrow)`. */
function rethrowerOf(project: Project, value: ts.Node): ts.CallExpression | undefined {
  const { parent } = value;
  const call = callTaking(value)?.call ?? (isMemberAccess(parent) ? callOn(parent) : undefined);
  if (!call || !ts.isCallExpression(call)) return undefined;
  if (resultRethrownBy(project, call) === value) return call;
  const [callback] = isMemberAccess(parent) && promiseMethodOf(project, call) === 'then' ? call.arguments : [];
  const fn = callback && call.arguments.length === 1 ? functionOf(project, callback) : undefined;
  return fn && unwrappingOfParameter(project, fn) && call;
}

function returnsFailureOf(project: Project, statement: ts.Statement | undefined, variable: string): boolean {
  const returned = statement && ts.isReturnStatement(statement) ? statement.expression : undefined;
  const payload = returned && failureBuiltBy(project, returned)?.payload;
  const result = payload ? resultReadBy(project, payload, 'failure') : returned && unwrap(returned);
  return result?.getText() === variable;
}

function checkOfConstant(project: Project, { name, parent: list }: ts.VariableDeclaration): ExistingCheck | undefined {
  const declaration = list.parent;
  const isAlone = ts.isVariableStatement(declaration) && declaration.declarationList.declarations.length === 1;
  if (!isAlone || !ts.isIdentifier(name) || resultAt(project, name)?.form !== 'settled') return undefined;
  const { statements = [] } = declaration.parent as { statements?: readonly ts.Statement[] };
  const next = statements[statements.indexOf(declaration) + 1];
  const testsFailure =
    next && ts.isIfStatement(next) && sideTestedBy(project, next.expression, name.text) === 'failure';
  const failureTest = testsFailure ? next : undefined;
  const reaction = onlyStatementOf(failureTest?.thenStatement);
  const stored = { variable: name.text, declaration, failureTest };
  const rethrow = rethrowOf(project, reaction, name.text);
  if (rethrow) return { kind: 'rethrows', stored, translator: rethrow.translator };
  return { kind: returnsFailureOf(project, reaction, name.text) ? 'passes' : 'branches', stored };
}

/** How the Result of a call is checked. Undefined where it is neither kept in a constant, returned nor unwrapped. */
export function existingCheckOf(project: Project, call: ts.CallExpression): ExistingCheck | undefined {
  const value = outermost(withAwait(call));
  const rethrower = rethrowerOf(project, value);
  if (rethrower) return { kind: 'rethrows', translator: translatorUsedBy(project, rethrower) };
  if (functionReturning(value)) return { kind: 'passes' };
  return isConstant(value.parent) && !value.parent.type ? checkOfConstant(project, value.parent) : undefined;
}
