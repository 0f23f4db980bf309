import ts from 'typescript';
import { resolvedSignatureOf } from '../../../compiler/call-types.js';
import type { Project } from '../../../compiler/project.js';
import { isOpen, roughTypesOf } from '../../../compiler/rough-types.js';
import { constantValue, functionOf, symbolOf } from '../../../compiler/symbols.js';
import { isInvocation, receiverOf } from '../../../compiler/syntax/calls.js';
import { returnedExpressions } from '../../../compiler/syntax/functions.js';
import { isMemberAccess, nameOf, unwrap, unwrapAwaited } from '../../../compiler/syntax/nodes.js';
import {
  equalityOf,
  hasOperator,
  isNegation,
  isNullishLiteral,
  isShortCircuit,
  writtenValue,
} from '../../../compiler/syntax/operators.js';
import { isAnyOrUnknown, membersOf, typeOf } from '../../../compiler/types.js';
import { isPlatformClass } from '../../../taxonomy/errors.js';
import { apiOfSymbol, isListed } from '../../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../../taxonomy/guesses/index.js';
import { caughtValueOf, ErrorPart, holds, type CaughtValue } from '../caught-value.js';
import { receiverIn } from '../handlers.js';
import type { ErrorTest, Formula } from './formulas.js';

const OTHER: Formula = { op: 'other' };
const ON_EVERY_ERROR = new Set(['message', 'stack', 'name', 'cause', 'constructor', 'toString']);
const MAX_DEPTH = 32;

const asFormula = (test: ErrorTest): Formula => ({ op: 'test', test });
const negatedUnless = (keep: boolean, operand: Formula): Formula => (keep ? operand : { op: 'not', operand });

function classTest(project: Project, classes: (ts.Symbol | undefined)[], call?: ts.CallExpression): Formula {
  if (classes.some((symbol) => isPlatformClass(project, symbol, 'Object'))) return OTHER;
  if (classes.some((symbol) => isPlatformClass(project, symbol, 'Error'))) return asFormula({ kind: 'any-error' });
  const known = classes.filter((symbol) => symbol !== undefined);
  const areClasses =
    known.length === classes.length &&
    known.every(({ flags }) => flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable) && flags & ts.SymbolFlags.Type);
  const wrapsEveryFailure = known.some((symbol) =>
    isListed(apiOfSymbol(project, symbol), (framework) => framework.wrapsEveryFailure),
  );
  return asFormula(
    areClasses ? { kind: 'class', classes: known, call, wrapsEveryFailure } : { kind: 'predicate', call },
  );
}

function asksOnlyForError(project: Project, call: ts.CallExpression): boolean {
  const predicate = functionOf(project, call.expression);
  const [answer] = predicate ? returnedExpressions(predicate) : [];
  const test = answer && unwrap(answer);
  return (
    test !== undefined &&
    ts.isBinaryExpression(test) &&
    hasOperator(test, ts.SyntaxKind.InstanceOfKeyword) &&
    nameOf(test.right) === 'Error'
  );
}

function predicateTest(project: Project, call: ts.CallExpression, caught: CaughtValue): Formula {
  const name = nameOf(call.expression) ?? '';
  const isAboutWhole = call.arguments.some((argument) => holds(caught, argument, ErrorPart.whole));
  if (guesses.shapeTest.matches(name)) return OTHER;
  if (!isAboutWhole) return asFormula({ kind: 'predicate', call });
  if (guesses.anyErrorTest.matches(name) && call.arguments.length === 1) return asFormula({ kind: 'any-error' });
  const signature = call.arguments.length === 1 ? resolvedSignatureOf(project, call) : undefined;
  const narrowed = signature && project.checker.getTypePredicateOfSignature(signature)?.type;
  if (!narrowed) return asFormula({ kind: 'predicate', call });
  const formula = classTest(
    project,
    membersOf(project, narrowed).map((member) => member.getSymbol()),
    call,
  );
  // `isAbortError(e): e is Error` identifies an error, though its type predicate does not say which.
  return formula.op === 'test' && formula.test.kind === 'any-error' && !asksOnlyForError(project, call)
    ? asFormula({ kind: 'predicate', call })
    : formula;
}

/** The member of the error that an expression reads, `''` for the error itself, or undefined for something deeper. */
function keyRead(project: Project, node: ts.Expression, caught: CaughtValue): string | undefined {
  const value = constantValue(project, node);
  if (caught.keys.has(value)) return caught.keys.get(value);
  if (isMemberAccess(value)) return ts.isIdentifier(unwrap(value.expression)) ? nameOf(value) : undefined;
  return ts.isIdentifier(value) && holds(caught, value, ErrorPart.whole) ? '' : undefined;
}

/** The formula of `subject === value`, or of the equivalent `case`. */
export function comparison(
  project: Project,
  subject: ts.Expression,
  value: ts.Expression,
  caught: CaughtValue,
): Formula {
  const [left, right] = caught.parts.has(unwrap(subject)) ? [unwrap(subject), value] : [unwrap(value), subject];
  if (!caught.parts.has(left)) return OTHER;
  const key = keyRead(project, left, caught);
  return asFormula(key === undefined ? { kind: 'predicate' } : { kind: 'equals', key: key || undefined, value: right });
}

function formulaOfBinary(project: Project, node: ts.BinaryExpression, caught: CaughtValue, depth: number): Formula {
  const left = unwrap(node.left);
  const right = unwrap(node.right);
  if (hasOperator(node, ts.SyntaxKind.InstanceOfKeyword)) {
    if (!caught.parts.has(left)) return OTHER;
    const formula = classTest(project, [nameOf(right) === undefined ? undefined : symbolOf(project, right)]);
    // A test of `e.cause` says nothing about the class of `e`.
    const isOfPart = keyRead(project, left, caught) !== '';
    return isOfPart && formula.op === 'test' && formula.test.kind === 'class'
      ? asFormula({ kind: 'predicate' })
      : formula;
  }
  const equality = equalityOf(node);
  if (!equality) {
    const isRange =
      /^[<>]=?$/.test(node.operatorToken.getText()) && (caught.parts.has(left) || caught.parts.has(right));
    return isRange ? asFormula({ kind: 'range' }) : OTHER;
  }
  const isAbsent = isNullishLiteral(equality.right) || equality.right.getText() === '-1';
  const value = isAbsent ? false : writtenValue(equality.right);
  return typeof value === 'boolean'
    ? negatedUnless(value === equality.equal, read(project, equality.left, caught, depth + 1))
    : negatedUnless(equality.equal, comparison(project, equality.left, equality.right, caught));
}

/** Whether a constant holds an error derived from the caught error, and not the result of a test. */
function holdsAnError(project: Project, name: ts.Identifier): boolean {
  const [declared, ...others] = roughTypesOf(project, name) ?? [];
  const isSettled = declared && others.length === 0 && !isOpen(declared) && !isAnyOrUnknown(declared);
  return (isSettled ? declared : typeOf(project, name)).getProperty('message') !== undefined;
}

function read(project: Project, condition: ts.Expression, caught: CaughtValue, depth: number): Formula {
  const node = unwrapAwaited(condition);
  if (depth > MAX_DEPTH) return OTHER;
  if (isNegation(node)) return { op: 'not', operand: read(project, node.operand, caught, depth + 1) };
  if (isShortCircuit(node)) {
    const op = hasOperator(node, ts.SyntaxKind.AmpersandAmpersandToken) ? 'and' : 'or';
    return {
      op,
      left: read(project, node.left, caught, depth + 1),
      right: read(project, node.right, caught, depth + 1),
    };
  }
  if (ts.isBinaryExpression(node)) return formulaOfBinary(project, node, caught, depth);
  if (ts.isCallExpression(node)) {
    const operands = [receiverOf(node), ...node.arguments];
    return operands.some((operand) => operand && caught.parts.has(operand))
      ? predicateTest(project, node, caught)
      : OTHER;
  }
  if (ts.isIdentifier(node) && !caught.keys.has(node)) {
    const value = constantValue(project, node);
    const formula = ts.isIdentifier(value) ? OTHER : read(project, value, caught, depth + 1);
    return formula === OTHER || (isInvocation(value) && holdsAnError(project, node)) ? OTHER : formula;
  }
  const key = caught.keys.get(node) ?? nameOf(node);

  return caught.parts.has(node) && !ON_EVERY_ERROR.has(key ?? '') ? asFormula({ kind: 'predicate' }) : OTHER;
}

export function formulaOf(project: Project, condition: ts.Expression, caught: CaughtValue): Formula {
  return read(project, condition, caught, 0);
}

/** The formula of one `case`. */
export function formulaOfCase(project: Project, clause: ts.CaseClause, caught: CaughtValue): Formula {
  const subject = clause.parent.parent.expression;
  return writtenValue(subject) === true
    ? formulaOf(project, clause.expression, caught)
    : comparison(project, subject, clause.expression, caught);
}

/** The formula of a project's predicate, if its body is a single expression and it is passed one variable. */
export function formulaOfPredicate(project: Project, call: ts.CallExpression): Formula | undefined {
  const [argument, ...more] = call.arguments;
  const predicate =
    argument && ts.isIdentifier(unwrap(argument)) && more.length === 0
      ? functionOf(project, call.expression)
      : undefined;
  if (!predicate || (ts.isBlock(predicate.body) && predicate.body.statements.length !== 1)) return undefined;
  const [answer, ...others] = returnedExpressions(predicate);
  return answer && others.length === 0
    ? formulaOf(project, answer, caughtValueOf(project, receiverIn(predicate, 0)))
    : undefined;
}
