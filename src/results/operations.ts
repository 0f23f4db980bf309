import ts from 'typescript';
import type { Project } from '../compiler/project.js';
import { declarationOf, declaredName, functionOf, symbolOf } from '../compiler/symbols.js';
import { callTaking, isInvocation, receiverOf, type Invocation } from '../compiler/syntax/calls.js';
import { functionReturning } from '../compiler/syntax/functions.js';
import { nameOf, propertyValue, unwrap } from '../compiler/syntax/nodes.js';
import { isNullishLiteral, outermostChoice, writtenValue } from '../compiler/syntax/operators.js';
import { someNode } from '../compiler/syntax/traversal.js';
import { guesses } from '../taxonomy/guesses/index.js';
import { ERROR_KEYS, FAILURE_FLAGS, SUCCESS_FLAGS, TAG_KEYS } from '../taxonomy/guesses/result-shapes.js';
import type { ResultLibrary } from './library.js';
import { librariesDeclaring, resultAt, resultOf, resultReturnedBy, type ResultType } from './recognise.js';
import { sideOfWord, type Side } from './shapes.js';

/** Whether a project's own function is named like one that builds that side of a Result. */
export function isConstructorName(name: string, side: Side): boolean {
  return (side === 'success' ? guesses.successConstructor : guesses.failureConstructor).matches(name);
}

/** The declared name of a callee, and its libraries, if a listed library declares it. */
export function libraryMember(
  project: Project,
  callee: ts.Expression,
): { libraries: ResultLibrary[]; name: string } | undefined {
  const symbol = nameOf(callee) === undefined ? undefined : symbolOf(project, unwrap(callee));
  const declaration = symbol && declarationOf(project, callee);
  const libraries = declaration ? librariesDeclaring(project, declaration.getSourceFile()) : [];
  return symbol && libraries.length > 0 ? { libraries, name: declaredName(symbol) } : undefined;
}

/** The side that a call builds, if it is a Result's constructor. */
export function sideConstructedBy(project: Project, call: Invocation): Side | undefined {
  const name = nameOf(call.expression) ?? '';
  // A plain name may be an import's alias, and costs nothing to resolve.
  if (!ts.isIdentifier(call.expression) && !guesses.mayConstruct.matches(name)) return undefined;
  const member = libraryMember(project, call.expression);
  if (member) {
    const builds = (list: 'successConstructors' | 'failureConstructors'): boolean =>
      member.libraries.some((library) => library[list]?.includes(member.name));
    const side = builds('failureConstructors') ? 'failure' : builds('successConstructors') ? 'success' : undefined;
    return side && resultAt(project, call) ? side : undefined;
  }
  const side = (['failure', 'success'] as const).find((candidate) => isConstructorName(name, candidate));
  return side && resultAt(project, call) ? side : undefined;
}

/** A failure that an expression builds. */
export interface Failure {
  node: ts.Expression;
  payload: ts.Expression | undefined;
}

function literalFailure(project: Project, literal: ts.ObjectLiteralExpression): Failure | undefined {
  const valueAt = (key: string): unknown => {
    const value = propertyValue(literal, key);
    return value && writtenValue(value);
  };
  const payload = ERROR_KEYS.map((key) => propertyValue(literal, key)).find(
    (value) => value && writtenValue(value) !== true,
  );
  const isMarked =
    SUCCESS_FLAGS.some((key) => valueAt(key) === false) ||
    FAILURE_FLAGS.some((key) => valueAt(key) === true) ||
    TAG_KEYS.some((key) => sideOfWord(valueAt(key)) === 'failure');
  const error = propertyValue(literal, 'error');
  const looksFailed = isMarked || (error !== undefined && !isNullishLiteral(error));
  return looksFailed && resultExpectedAt(project, literal) ? { node: literal, payload } : undefined;
}

/** The Result type expected of a literal: the return type of its function, or the contextual type of an argument. */
function resultExpectedAt(project: Project, literal: ts.Expression): ResultType | undefined {
  const fn = functionReturning(outermostChoice(literal));
  const returned = fn && resultReturnedBy(project, fn);
  if (returned || !callTaking(literal)) return returned;
  const expected = project.checker.getContextualType(literal);
  return expected && resultOf(project, expected);
}

/** The failure that an expression builds: `err(e)`, `new Err(e)`, `{ ok: false, error: e }`, `[e, undefined]`. */
export function failureBuiltBy(project: Project, expression: ts.Expression): Failure | undefined {
  const node = unwrap(expression);
  if (isInvocation(node)) {
    return sideConstructedBy(project, node) === 'failure' ? { node, payload: node.arguments?.[0] } : undefined;
  }
  if (ts.isObjectLiteralExpression(node)) return literalFailure(project, node);
  if (!ts.isArrayLiteralExpression(node) || node.elements.length > 2 || node.elements.every(isNullishLiteral))
    return undefined;
  const payload = node.elements[Number(resultExpectedAt(project, node)?.errorKey)];
  return payload && !isNullishLiteral(payload) ? { node, payload } : undefined;
}

/** Whether a call passes a Result's failure to a callback and returns a Result: `mapErr`, `orTee`, `inspectErr`. */
export function isFailureTap(project: Project, call: ts.CallExpression): boolean {
  const member = libraryMember(project, call.expression);
  if (member) return member.libraries.some((library) => library.failureTaps?.includes(member.name));
  return guesses.failureTap.matches(nameOf(call.expression));
}

export function isRecovery(project: Project, call: ts.CallExpression): boolean {
  const member = libraryMember(project, call.expression);
  return member?.libraries.some((library) => library.recoveries?.includes(member.name)) ?? false;
}

/** The Result that a call takes the value of, throwing if there is none. */
export function unwrappedBy(project: Project, call: ts.CallExpression): ts.Expression | undefined {
  const name = nameOf(call.expression) ?? '';
  if (!guesses.unwrap.matches(name)) return undefined;
  const operands = [receiverOf(call), call.arguments[0]];
  const index = operands.findIndex((operand) => operand && resultAt(project, operand));
  const member = index < 0 ? undefined : libraryMember(project, call.expression);
  if (!member) {
    const own = index < 0 ? undefined : functionOf(project, call.expression);
    const throws = own ? someNode(own.body, ts.isThrowStatement) || name === 'getValue' : index === 0;
    return throws && (name === 'expect' || call.arguments.length === index) ? operands[index] : undefined;
  }
  const allowed = Math.max(...member.libraries.map((library) => library.unwraps?.[member.name] ?? -1));
  return call.arguments.length - index <= allowed ? operands[index] : undefined;
}

/** Whether a step of a `pipe` is a curried unwrap. */
export function isCurriedUnwrap(project: Project, step: ts.Expression): boolean {
  const callee = ts.isCallExpression(step) ? step.expression : step;
  const member = guesses.unwrap.matches(nameOf(callee)) ? libraryMember(project, callee) : undefined;
  const given = ts.isCallExpression(step) ? step.arguments.length : 0;
  return member?.libraries.some((library) => given <= (library.unwraps?.[member.name] ?? -1)) ?? false;
}

/** Whether a callee is a library's function that throws the failure's error unwrapped. */
export function rethrowsFailure(project: Project, callee: ts.Expression): boolean {
  const member = guesses.unwrap.matches(nameOf(callee)) ? libraryMember(project, callee) : undefined;
  const home = member && declarationOf(project, callee)?.getSourceFile().fileName;
  const isRethrow = ({ templates, files }: ResultLibrary): boolean =>
    !!templates?.rethrow?.includes(`.${member?.name}(`) && (files?.test(home ?? '') ?? true);
  return member?.libraries.some(isRethrow) ?? false;
}
