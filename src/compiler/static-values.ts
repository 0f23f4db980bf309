import { unionConstituents } from 'ts-api-utils';
import ts from 'typescript';
import type { Project } from './project.js';
import { isWritten, referencesTo } from './references.js';
import { roughTypesOf } from './rough-types.js';
import { declarationOf, functionOf, isConstant, isGlobal } from './symbols.js';
import type { Invocation } from './syntax/calls.js';
import { realParameters } from './syntax/functions.js';
import { isFunctionLiteral, isMemberAccess, nameOf, unwrap, type FunctionNode } from './syntax/nodes.js';
import {
  equalityOf,
  hasOperator,
  isNegation,
  isNullishLiteral,
  isShortCircuit,
  writtenValue,
} from './syntax/operators.js';
import { literalValue, typeOf } from './types.js';

// Evaluates an expression statically, given the arguments of the calls around it. It reads declarations as written and
// misses mutations, so it is good enough for a report but not for a proof. Undefined means unknown.

/** One call of a function, with its arguments. */
export interface Frame {
  fn?: FunctionNode | undefined;
  /** Undefined where the arguments are not known. */
  given?: readonly Operand[] | undefined;
  /** Reads a member of `this`. */
  member?: ((key: string, depth: number) => StaticValue | undefined) | undefined;
}

export interface Operand {
  node: ts.Expression;
  frame?: Frame | undefined;
}

export interface Constant {
  value: string | number | boolean;
  /** The name of the enum member or the constant that the value came from. */
  name?: string | undefined;
}

export type StaticValue = Constant | { literal: ts.ObjectLiteralExpression; frame: Frame | undefined } | typeof ABSENT;

/** `undefined` and `null`. */
export const ABSENT = { isAbsent: true } as const;

const MAX_DEPTH = 24;

export function asConstant(known: StaticValue | undefined): Constant | undefined {
  return known && 'value' in known ? known : undefined;
}

/** A call's arguments. Undefined if one is a spread, which makes their positions unknown. */
export function operandsOf(call: Invocation, frame?: Frame): Operand[] | undefined {
  const given = call.arguments ?? [];
  return given.some(ts.isSpreadElement) ? undefined : given.map((node) => ({ node, frame }));
}

export function staticMember(
  project: Project,
  object: StaticValue | undefined,
  key: string | undefined,
  depth = 0,
): StaticValue | undefined {
  if (!object || key === undefined) return undefined;
  if (!('literal' in object)) return ABSENT;
  const read = (node: ts.Expression): StaticValue | undefined => staticValue(project, node, object.frame, depth + 1);
  for (const property of object.literal.properties.toReversed()) {
    if (ts.isSpreadAssignment(property)) {
      const spread = staticMember(project, read(property.expression), key, depth + 1);
      if (spread !== ABSENT) return spread;
      continue;
    }
    const { name } = property;
    const own = ts.isComputedPropertyName(name) ? asConstant(read(name.expression))?.value.toString() : nameOf(name);
    if (own !== key && own !== undefined) continue;
    if (own === undefined || ts.isFunctionLike(property)) return undefined;
    return read(ts.isPropertyAssignment(property) ? property.initializer : property.name);
  }
  return ABSENT;
}

/** The value of a constant, a parameter, or a part of a pattern. */
export function valueOfVariable(
  project: Project,
  declaration: ts.Node,
  frame: Frame | undefined,
  depth: number,
): StaticValue | undefined {
  if (ts.isVariableDeclaration(declaration))
    return isConstant(declaration) && declaration.initializer
      ? staticValue(project, declaration.initializer, frame, depth + 1)
      : undefined;
  if (!ts.isParameter(declaration) && !ts.isBindingElement(declaration)) return undefined;
  const { name, initializer, dotDotDotToken } = declaration;
  if (dotDotDotToken ?? (ts.isIdentifier(name) && referencesTo(project, name).some(isWritten))) return undefined;
  let known: StaticValue | undefined;
  if (ts.isBindingElement(declaration)) {
    const key = ts.isObjectBindingPattern(declaration.parent) ? nameOf(declaration.propertyName ?? name) : undefined;
    known = staticMember(project, valueOfVariable(project, declaration.parent.parent, frame, depth + 1), key, depth);
  } else if (frame?.given && frame.fn === declaration.parent) {
    const operand = frame.given[realParameters(declaration.parent).indexOf(declaration)];
    known = operand ? staticValue(project, operand.node, operand.frame, depth + 1) : ABSENT;
  }
  return known === ABSENT && initializer ? staticValue(project, initializer, frame, depth + 1) : known;
}

export function staticTruth(
  project: Project,
  condition: ts.Expression,
  frame: Frame | undefined,
  depth: number,
): boolean | undefined {
  const known = staticValue(project, condition, frame, depth + 1);
  return known && known !== ABSENT && Boolean(asConstant(known)?.value ?? true);
}

function areEqual(left: StaticValue | undefined, right: StaticValue | undefined): boolean | undefined {
  return left && right && (left === right || (asConstant(left)?.value ?? NaN) === asConstant(right)?.value);
}

/** The value that some statements return. Null if control reaches their end. */
function returnedBy(
  project: Project,
  statements: readonly ts.Statement[],
  frame: Frame,
  depth: number,
): StaticValue | null | undefined {
  const read = (node: ts.Expression): StaticValue | undefined => staticValue(project, node, frame, depth + 1);
  const taken = (node: ts.Statement): readonly ts.Statement[] | undefined => {
    if (ts.isBlock(node)) return node.statements;
    if (ts.isIfStatement(node)) {
      const truth = staticTruth(project, node.expression, frame, depth);
      return truth === undefined ? undefined : [(truth ? node.thenStatement : node.elseStatement) ?? []].flat();
    }
    if (!ts.isSwitchStatement(node)) return ts.isVariableStatement(node) ? [] : undefined;
    const { clauses } = node.caseBlock;
    const subject = read(node.expression);
    const matches = clauses.map((clause) => ts.isCaseClause(clause) && areEqual(subject, read(clause.expression)));
    const start = matches.includes(true) ? matches.indexOf(true) : clauses.findIndex(ts.isDefaultClause);
    if (matches.includes(undefined)) return undefined;
    return start < 0 ? [] : clauses.slice(start).flatMap((clause) => clause.statements);
  };
  for (const statement of statements) {
    if (ts.isReturnStatement(statement)) return statement.expression ? read(statement.expression) : ABSENT;
    const inner = taken(statement);
    const answer = inner && returnedBy(project, inner, frame, depth);
    if (answer !== null) return answer;
  }
  return null;
}

/** The return value of a function whose body has only variable declarations, branches and returns. */
export function staticReturnValue(project: Project, frame: Frame, depth: number): StaticValue | undefined {
  const body = frame.fn?.body;
  if (!body || !ts.isBlock(body)) return body && staticValue(project, body, frame, depth + 1);
  const answer = returnedBy(project, body.statements, frame, depth);
  return answer === null ? ABSENT : answer;
}

function valueOfOperator(
  project: Project,
  node: ts.Expression,
  frame: Frame | undefined,
  depth: number,
): StaticValue | undefined {
  const read = (part: ts.Expression): StaticValue | undefined => staticValue(project, part, frame, depth + 1);
  const choose = (test: ts.Expression, whenTrue: ts.Expression, whenFalse: ts.Expression): StaticValue | undefined => {
    const truth = staticTruth(project, test, frame, depth);
    return truth === undefined ? undefined : read(truth ? whenTrue : whenFalse);
  };
  const flag = (truth: boolean | undefined, wanted: boolean): Constant | undefined =>
    truth === undefined ? undefined : { value: truth === wanted };
  if (ts.isConditionalExpression(node)) return choose(node.condition, node.whenTrue, node.whenFalse);
  if (isNegation(node)) return flag(staticTruth(project, node.operand, frame, depth), false);
  const equality = equalityOf(node);
  if (equality) return flag(areEqual(read(equality.left), read(equality.right)), equality.equal);
  if (!isShortCircuit(node)) return undefined;
  if (hasOperator(node, ts.SyntaxKind.BarBarToken)) return choose(node.left, node.left, node.right);
  if (hasOperator(node, ts.SyntaxKind.AmpersandAmpersandToken)) return choose(node.left, node.right, node.left);
  const left = read(node.left);
  return left === ABSENT ? read(node.right) : left;
}

/** Matches `event.errors[0].cause` in a callback. Typing it infers the whole enclosing call, which can take seconds. */
function isDeepInCallbackParameter(project: Project, node: ts.Expression, frame: Frame | undefined): boolean {
  let root = node;
  let depth = 0;
  for (; isMemberAccess(root); depth++) root = unwrap(root.expression);
  const parameter = depth > 1 && ts.isIdentifier(root) ? declarationOf(project, root) : undefined;
  if (!parameter || !ts.isParameter(parameter) || parameter.type || parameter.initializer) return false;
  return parameter.parent !== frame?.fn && isFunctionLiteral(parameter.parent);
}

function isDeclaredLiteral(project: Project, node: ts.Expression): boolean {
  const parts = roughTypesOf(project, node)?.flatMap(unionConstituents);
  return parts?.some(({ flags }) => flags & ts.TypeFlags.Literal) ?? false;
}

function valueOfReference(
  project: Project,
  node: ts.Expression,
  frame: Frame | undefined,
  depth: number,
): StaticValue | undefined {
  const name = nameOf(node);
  if (isMemberAccess(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword)
    return name === undefined ? undefined : frame?.member?.(name, depth + 1);
  if (isDeepInCallbackParameter(project, node, frame) && !isDeclaredLiteral(project, node)) return undefined;
  const declaration = name === undefined ? undefined : declarationOf(project, node);
  let known: StaticValue | undefined;
  if (isMemberAccess(node) && !(declaration && ts.isVariableDeclaration(declaration))) {
    const read = (part: ts.Expression): StaticValue | undefined => staticValue(project, part, frame, depth + 1);
    const key = ts.isElementAccessExpression(node) ? asConstant(read(node.argumentExpression))?.value.toString() : name;
    known = staticMember(project, read(node.expression), key, depth);
  } else if (declaration) {
    known = valueOfVariable(project, declaration, frame, depth);
  }
  const value = known ? asConstant(known)?.value : literalValue(project, typeOf(project, node));
  const isNamed = declaration && !ts.isParameter(declaration) && !ts.isBindingElement(declaration);
  return value === undefined ? known : { value, name: asConstant(known)?.name ?? (isNamed ? name : undefined) };
}

export function staticValue(
  project: Project,
  expression: ts.Expression,
  frame?: Frame,
  depth = 0,
): StaticValue | undefined {
  const node = unwrap(expression);
  const value = writtenValue(node);
  if (value !== undefined) return { value };
  if (depth > MAX_DEPTH) return undefined;
  if (isNullishLiteral(node)) return ABSENT;
  if (ts.isObjectLiteralExpression(node)) return { literal: node, frame };
  if (ts.isIdentifier(node) || isMemberAccess(node)) return valueOfReference(project, node, frame, depth);
  if (!ts.isCallExpression(node)) return valueOfOperator(project, node, frame, depth);
  const [first] = node.arguments;
  if (first && isGlobal(project, node.expression, 'Object.freeze'))
    return staticValue(project, first, frame, depth + 1);
  return staticReturnValue(
    project,
    { fn: functionOf(project, node.expression), given: operandsOf(node, frame) },
    depth,
  );
}
