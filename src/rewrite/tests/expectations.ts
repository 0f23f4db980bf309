import ts from 'typescript';
import { isOwnCode } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { asConstant, staticValue } from '../../compiler/static-values.js';
import { constantValue, symbolOf } from '../../compiler/symbols.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { isWrittenText, nameOf, propertyValue, unwrap } from '../../compiler/syntax/nodes.js';
import { writtenValue } from '../../compiler/syntax/operators.js';
import { findAll, someNode } from '../../compiler/syntax/traversal.js';
import { classesOf, lineageOf } from '../../compiler/types.js';
import { patternOf } from '../../flow/plain-failures/messages.js';
import { constructionAt } from '../../flow/plain-failures/recipes.js';
import { extendsError, isPlatformClass, type ErrorValue } from '../../taxonomy/errors.js';
import type { ThrowAssertion } from './throw-assertions.js';

/** What a test says of the error that it expects. */
export interface Expectation {
  /** Undefined for any error. */
  symbol?: ts.Symbol | undefined;
  message?: string | RegExp | undefined;
  /** A status or a code. */
  member?: { key: string; value: string | number | boolean } | undefined;
}

function messageOf(project: Project, expression: ts.Expression | undefined): Expectation['message'] {
  const node = expression && constantValue(project, expression);
  if (!node) return undefined;
  const [, source, flags] = ts.isRegularExpressionLiteral(node) ? (/^\/([^]*)\/(\w*)$/.exec(node.text) ?? []) : [];
  if (source !== undefined) return new RegExp(source, flags?.replace(/[^imsu]/g, ''));
  return patternOf(project, node)
    .toSorted((a, b) => b.length - a.length)
    .find(Boolean);
}

/** The class that a test names, unless that is `Error`, which says nothing. */
function classNamedBy(project: Project, expression: ts.Expression): ts.Symbol | undefined {
  const symbol =
    nameOf(expression) === undefined || ts.isLiteralExpression(expression) ? undefined : symbolOf(project, expression);
  return extendsError(project, symbol) && !isPlatformClass(project, symbol, 'Error') ? symbol : undefined;
}

export function expectationOf(project: Project, { expected: [first, second] }: ThrowAssertion): Expectation {
  const node = first && unwrap(first);
  if (!node) return {};
  if (ts.isNewExpression(node))
    return {
      symbol: classNamedBy(project, node.expression),
      message: messageOf(project, constructionAt(project, node)?.message ?? node.arguments?.[0]),
    };
  // `toHaveProperty('status', 404)` says what `toMatchObject({ status: 404 })` says.
  const valueOf = (key: string): ts.Expression | undefined =>
    second ? (nameOf(node) === key ? second : undefined) : propertyValue(node, key);
  if (!second && !ts.isObjectLiteralExpression(node))
    return { symbol: classNamedBy(project, node), message: messageOf(project, node) };
  const [member] = ['code', 'status', 'statusCode'].flatMap((key) => {
    const given = valueOf(key);
    const value = given && asConstant(staticValue(project, given))?.value;
    return value === undefined ? [] : { key, value };
  });
  return { message: messageOf(project, valueOf('message')), member };
}

export function saysNothing({ symbol, message, member }: Expectation): boolean {
  return (symbol ?? message ?? member) === undefined;
}

/** A piece of text shorter than this is in too many messages to tell one. */
const MIN_PIECE = 6;

/** The code that gives an error its message and its members: its construction, and its own classes. */
function codeMaking(project: Project, { origin, symbol }: ErrorValue): ts.Node[] {
  const given = isInvocation(origin)
    ? (origin.arguments ?? []).map((argument) => constantValue(project, argument))
    : [origin];
  return [...given, ...(symbol ? classesOf(project, symbol).filter((each) => isOwnCode(project, each)) : [])];
}

/** Whether an error is likely the one that a test expects, by the words and the values that it is made of. */
export function fitsExpectation(
  project: Project,
  error: ErrorValue,
  { symbol, message, member }: Expectation,
): boolean {
  const code = codeMaking(project, error);
  const pieces = code.flatMap((node) => findAll(node, isWrittenText)).map(({ text }) => text);
  const hasMessage =
    typeof message === 'string'
      ? pieces.some((piece) => piece.includes(message) || (piece.trim().length >= MIN_PIECE && message.includes(piece)))
      : [...pieces, pieces.join('')].some((piece) => message?.test(piece) ?? true);
  const hasMember = (value: unknown): boolean =>
    error.classification?.status === value ||
    code.some((root) => someNode(root, (node) => ts.isExpression(node) && writtenValue(node) === value));
  const isOfClass = !symbol || (!!error.symbol && lineageOf(project, error.symbol).includes(symbol));
  return isOfClass && (message === undefined || hasMessage) && (!member || hasMember(member.value));
}
