import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { boundNames, isWritten, referencesTo, variableHolding, variableNamed } from '../../compiler/references.js';
import { constantValue } from '../../compiler/symbols.js';
import { endOfChain } from '../../compiler/syntax/calls.js';
import { functionReturning, returnedFrom } from '../../compiler/syntax/functions.js';
import { isAssignment, nameOf, withAwait } from '../../compiler/syntax/nodes.js';
import {
  isDiscarded,
  isNegation,
  isNullishLiteral,
  outermostChoice,
  writtenValue,
} from '../../compiler/syntax/operators.js';
import { contains, enclosingFunction, findOwn } from '../../compiler/syntax/traversal.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { directCallsOf } from '../calls/callers.js';
import { carrierOf } from '../results/uses.js';
import type { Handler } from './handlers.js';
import { fallbackOf } from './outcomes.js';

/** Where the value goes that stands in for what a handler's guarded code would have given. */
export interface Fallback {
  /** The value. Undefined where it is `undefined`. */
  value: ts.Expression | undefined;
  /** Whether the function that has the handler returns it. */
  isReturned: boolean;
  /** The expressions that hold it afterwards, in that function and in its direct callers. */
  reads: ts.Node[];
}

/** The statement that runs next after a `try` whose catch completes. */
function statementAfter(statement: ts.Node): ts.Statement | undefined {
  const { parent } = statement;
  return ts.isBlock(parent) ? parent.statements.find(({ pos }) => pos === statement.end) : undefined;
}

/** An expression, and the later reads of the variable that it is stored in. */
function readsOf(project: Project, expression: ts.Node): ts.Node[] {
  const value = carrierOf(expression);
  const { parent } = value;
  const stored = ts.isVariableDeclaration(parent)
    ? boundNames(parent.name)
    : [variableHolding(project, value) ?? []].flat();
  return [value, ...stored.flatMap((name) => laterReadsOf(project, name, value))];
}

function laterReadsOf(project: Project, variable: ts.Identifier, from: ts.Node): ts.Node[] {
  return referencesTo(project, variable).filter((read) => read.pos >= from.end && !isWritten(read));
}

function returnedBy(project: Project, { owner }: Handler, value: ts.Expression | undefined): Fallback {
  const fn = enclosingFunction(owner);
  const calls = fn ? directCallsOf(project, fn) : [];
  return { value, isReturned: true, reads: calls.flatMap((call) => readsOf(project, call)) };
}

/** A fallback that stays in its function, unless that goes on to return it. */
function heldIn(project: Project, handler: Handler, value: ts.Expression | undefined, reads: ts.Node[]): Fallback {
  const isReturned = (read: ts.Node): boolean => {
    const whole = carrierOf(endOfChain(read));
    const answer =
      ts.isBinaryExpression(whole.parent) || isNegation(whole.parent) ? outermostChoice(whole.parent) : whole;
    return !!functionReturning(answer) && functionReturning(answer) === enclosingFunction(handler.owner);
  };
  if (!reads.some(isReturned)) return { value, isReturned: false, reads };
  const returned = returnedBy(project, handler, value);
  return { ...returned, reads: [...reads, ...returned.reads] };
}

/** The variable from outside a `try` that it assigns, with the value that a failure leaves in it. */
function fallbackInVariable(project: Project, handler: Handler): Fallback | undefined {
  const { owner, guarded, body } = handler;
  const assignments = [body ?? [], guarded].flat().flatMap((code) => findOwn(code, isAssignment));
  const assignment = assignments.find(({ left }) => {
    const variable = variableNamed(project, left);
    return variable !== undefined && !contains(owner, variable);
  });
  const variable = assignment && variableNamed(project, assignment.left);
  if (!variable) return undefined;
  const initial = ts.isVariableDeclaration(variable.parent) ? variable.parent.initializer : undefined;
  const value = contains(guarded, assignment) ? initial : assignment.right;
  return heldIn(project, handler, value, laterReadsOf(project, variable, owner));
}

/** What the code goes on with after a handler. Undefined where the guarded code gives nothing. */
export const fallbackFlowOf = cachedInProject((project: Project, handler: Handler): Fallback | undefined => {
  const { node, owner, guarded, body } = handler;
  const value = fallbackOf(handler);
  if (ts.isCallExpression(node))
    return isDiscarded(withAwait(endOfChain(node)))
      ? undefined
      : heldIn(project, handler, value, readsOf(project, node));
  if (value) return returnedBy(project, handler, value);
  const next = statementAfter(owner);
  if (returnedFrom(guarded).length === 0) return fallbackInVariable(project, handler);
  const returnsNothing =
    (body && findOwn(body, ts.isReturnStatement).length > 0) || (!next && ts.isFunctionLike(owner.parent.parent));
  if (returnsNothing) return returnedBy(project, handler, undefined);
  return next && ts.isReturnStatement(next) ? returnedBy(project, handler, next.expression) : undefined;
});

/** Whether a value is one that code takes for "there is none": `null`, `false`, `0`, or a text, list or object with nothing in it. */
export function isEmptyValue(project: Project, expression: ts.Expression | undefined): boolean {
  const value = expression && constantValue(project, expression);
  if (!value || isNullishLiteral(value)) return true;
  if (ts.isArrayLiteralExpression(value)) return value.elements.length === 0;
  if (ts.isNewExpression(value))
    return ['Map', 'Set'].includes(nameOf(value.expression) ?? '') && !value.arguments?.length;
  if (!ts.isObjectLiteralExpression(value)) return [false, 0, ''].includes(writtenValue(value) ?? true);
  // `{ ok: false }` says that the work failed.
  return value.properties.every(
    (member) =>
      ts.isPropertyAssignment(member) &&
      !guesses.successFlag.matches(nameOf(member.name)) &&
      isEmptyValue(project, member.initializer),
  );
}
