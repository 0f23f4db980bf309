import path from 'node:path';
import ts from 'typescript';
import { installedFolder, nearestManifest } from '../../../compiler/files/packages.js';
import { nodesNamed } from '../../../compiler/references.js';
import { nameOf, propertyValue } from '../../../compiler/syntax/nodes.js';
import { isConstructable, isPlatformType, typeOf } from '../../../compiler/types.js';
import { ANY_TEXT } from '../../../flow/plain-failures/messages.js';
import { plainFailuresAmong } from '../../plan/plain/failure-class.js';
import type { FailurePoint } from '../../plan/points.js';
import type { FailureAssertion } from '../../tests/failure-assertions.js';
import { THROW_MATCHERS } from '../../tests/throw-assertions.js';
import { codeOf, commentsMissingFrom, lines, type Code } from '../../text/code.js';
import { resultNamesFor } from '../../text/result-names.js';
import { quoted } from '../../text/style.js';
import type { RenderContext } from '../context.js';
import { asError } from '../plain-failures.js';
/** The code for the parts of a Result that an assertion reads. */
interface Subject {
  isErr: Code;
  /** The failure as it is. */
  failure: Code;
  /** The error that was thrown before. */
  error: () => Code;
  message: () => Code;
  /** The one code of the plain failures that the test expects. */
  code: Code | undefined;
}

function isPattern({ project }: RenderContext, expected: ts.Expression): boolean {
  return isPlatformType(project, typeOf(project, expected), 'RegExp');
}

/** Whether `toThrow(error)` compares whole errors, as Vitest does from version 3 on. Jest compares their messages. */
function comparesWholeErrors({ project, writer }: RenderContext): boolean {
  const folder = installedFolder('vitest', path.dirname(writer.file.fileName));
  const isJest = nodesNamed(writer.file, 'jest').length + nodesNamed(writer.file, '@jest/globals').length > 0;
  return (
    !isJest &&
    folder !== undefined &&
    Number.parseInt(String(nearestManifest(project, folder)?.fields.version), 10) >= 3
  );
}

function expectation(
  context: RenderContext,
  expect: Code,
  matcher: string,
  expected: readonly ts.Expression[],
  subject: Subject,
): Code {
  const { isErr, failure, error, message, code } = subject;
  const [first] = expected;
  const given = expected.map(codeOf).join(', ');
  const on = (value: Code): Code => `${expect}(${isErr} && ${value})`;
  const isThrowMatcher = THROW_MATCHERS.includes(matcher);
  if (first && isConstructable(context.project, first))
    return code ? `${on(failure)}.toMatchObject({ code: ${code} })` : `${on(error())}.toBeInstanceOf(${given})`;
  if (!isThrowMatcher) return `${on(error())}.${matcher}(${given})`;
  if (!first) return `${expect}(${isErr}).toBe(true)`;
  if (!ts.isNewExpression(first))
    return `${on(message())}.${isPattern(context, first) ? 'toMatch' : 'toContain'}(${given})`;
  return comparesWholeErrors(context) ? `${on(error())}.toEqual(${given})` : `${on(message())}.toBe(${given}.message)`;
}

function nodeAssertions(
  context: RenderContext,
  assert: Code,
  expected: ts.Expression | undefined,
  subject: Subject,
  areAllPlain: boolean,
): Code[] {
  const { isErr, failure, error, message, code } = subject;
  const failed = `${assert}.ok(${isErr})`;
  if (!expected) return [failed];
  if (isPattern(context, expected)) return [failed, `${assert}.match(String(${error()}), ${codeOf(expected)})`];
  if (!ts.isObjectLiteralExpression(expected))
    return [
      failed,
      code && areAllPlain
        ? `${assert}.strictEqual(${failure}.code, ${code})`
        : `${assert}.ok(${error()} instanceof ${codeOf(expected)})`,
    ];
  const members = expected.properties.flatMap(({ name }) => {
    const key = nameOf(name) ?? '';
    const value = propertyValue(expected, key);
    if (!value) return [];
    if (isPattern(context, value)) return `${assert}.match(${error()}.${key}, ${codeOf(value)})`;
    return `${assert}.deepStrictEqual(${key === 'message' ? message() : `${error()}.${key}`}, ${codeOf(value)})`;
  });
  return [failed, ...members];
}

/** The statements that take the place of an assertion on a throw: the call, and an assertion on its failure. */
export function writeAssertion(context: RenderContext, point: FailurePoint, assertion: FailureAssertion): Code {
  const { project, style } = context;
  const { statement, library, expected, failures } = assertion;
  const { callee, node, classes } = point;
  if (!callee || failures.length === 0) return codeOf(statement);
  const idiom = context.idiom(callee.idiom);
  const name = context.names.within(statement.parent).fresh('result', ...resultNamesFor(project, point), 'outcome');
  const failure = idiom.error(name);
  const error = (): Code => asError(context, classes, failure);
  const [code, ...others] = new Set(failures.map(({ plain }) => plain?.code));
  const subject: Subject = {
    isErr: idiom.isErr(name),
    failure,
    error,
    message: () =>
      `${plainFailuresAmong(failures).some(({ message }) => message === ANY_TEXT) ? error() : failure}.message`,
    code: code !== undefined && others.length === 0 ? quoted(style, code) : undefined,
  };
  const checks =
    'assert' in library
      ? nodeAssertions(
          context,
          codeOf(library.assert),
          expected[0],
          subject,
          [...classes].every(({ plain }) => plain),
        )
      : [expectation(context, codeOf(library.expect), library.matcher, expected, subject)];
  const call = `const ${name} = ${callee.givesPromise ? 'await ' : ''}${codeOf(node)}`;
  const written = lines(
    style,
    [call, ...checks].map((each) => each + style.semicolon),
  );
  return lines(style, [...commentsMissingFrom(written, statement), written]);
}
