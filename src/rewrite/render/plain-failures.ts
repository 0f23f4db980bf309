import type ts from 'typescript';
import { TO_HTTP_ERROR } from '../../flow/plain-failures/to-http-error.js';
import type { BranchReads } from '../plan/plain/branch-reads.js';
import { plainFailuresAmong, type FailureClass, type PlainFailure } from '../plan/plain/failure-class.js';
import type { FailurePoint } from '../plan/points.js';
import { refuse } from '../refusal.js';
import { FAILURE_TYPE } from '../result-module/failure-module.js';
import { braces, type Code } from '../text/code.js';
import { quoted } from '../text/style.js';
import { typeText } from '../text/type-text.js';
import type { RenderContext } from './context.js';

const MAX_ONE_LINE_FAILURE = 80;

/** `{ code: 'not_found', message }`, in the place of the error that a throw makes. */
export function plainFailureCode(context: RenderContext, { code, thrown }: PlainFailure, isTypeWritten: boolean): Code {
  const { style, hoisting } = context;
  const { construction, node } = thrown ?? refuse('needs-error');
  const { call, message, cause } = construction;
  if (hoisting.has(call)) refuse('needs-error', node);
  const given = Object.entries({ message, cause }).flatMap(([key, value]) => (value ? { key, value } : []));
  const members = [
    `code: ${quoted(style, code)}`,
    ...given
      .sort((a, b) => a.value.pos - b.value.pos)
      .map(({ key, value }) => {
        const written = context.render(value);
        return written === key ? key : `${key}: ${written}`;
      }),
  ];
  const oneLine = `{ ${members.join(', ')} }`;
  const isShort =
    !call.getText().includes('\n') &&
    (oneLine.length <= MAX_ONE_LINE_FAILURE || call.getWidth() > MAX_ONE_LINE_FAILURE);
  const literal = isShort ? oneLine : braces(style, members.map((member) => `${member},`).join('\n'));
  // Under an inferred return type the code would widen to `string`.
  return isTypeWritten ? literal : `${literal} as const`;
}

/** The failure of a converted throw. */
export function failureCode(context: RenderContext, { classes, fn }: FailurePoint, writeError: () => Code): Code {
  const [plain] = plainFailuresAmong(classes);
  if (!plain) return writeError();
  const isConverted = !!fn && context.graph.units.get(fn)?.wrappers.length === 0;
  return plainFailureCode(context, plain, isConverted ? context.isTypeWritten : !!fn?.type);
}

/** A failure as the error that was thrown before: itself, or `toHttpError` of it where it may be plain. */
export function asError(
  { failureModules, writer, root }: RenderContext,
  failures: Iterable<FailureClass>,
  failure: Code,
): Code {
  const [plain] = plainFailuresAmong(failures);
  return plain
    ? `${failureModules.nameIn(plain.home, TO_HTTP_ERROR, writer, { within: root, isType: false })}(${failure})`
    : failure;
}

/** The classes of a union that has no name. The checker lists them in the order in which it happened to meet them. */
function membersByName(type: ts.Type): readonly ts.Type[] {
  if (!type.isUnion() || type.aliasSymbol || !type.types.every((member) => member.isClassOrInterface())) return [type];
  return [...type.types].sort((a, b) => a.symbol.name.localeCompare(b.symbol.name, 'en'));
}

/** The union of some failures' types, in an order that does not depend on how the plan came to them. */
export function failureTypeText(
  { failureModules, writer, root, style }: RenderContext,
  failures: Iterable<FailureClass>,
  site: ts.Node,
): Code {
  const errors = [...failures]
    .filter(({ plain }) => !plain)
    .sort((a, b) => a.error.name.localeCompare(b.error.name, 'en'));
  const plain = plainFailuresAmong(failures);
  const codes = [...new Set(plain.map(({ code }) => code))].sort().map((code) => quoted(style, code));
  const name = plain[0] && failureModules.nameIn(plain[0].home, FAILURE_TYPE, writer, { within: root, isType: true });
  const classes =
    errors.length > 0
      ? typeText(
          writer,
          errors.flatMap(({ type }) => membersByName(type)),
          root,
          site,
        )
      : undefined;
  return [classes, name && `${name}<${codes.join(' | ')}>`].filter(Boolean).join(' | ');
}

/** The code for the parts of a catch's branch that read a plain failure without its error. */
export function directReadsOf(
  { style }: RenderContext,
  { codeTests, messages, statuses }: BranchReads,
  failure: Code,
): Map<ts.Node, Code> {
  const written = new Map<ts.Node, Code>(messages.map((read) => [read, `${failure}.message`]));
  for (const [read, status] of statuses)
    written.set(read, typeof status === 'string' ? quoted(style, status) : String(status));
  for (const [condition, { codes, isAmongErrors }] of codeTests) {
    const test = codes.map((code) => `${failure}.code === ${quoted(style, code)}`).join(' || ');
    written.set(
      condition,
      isAmongErrors ? `!(${failure} instanceof Error) && ${codes.length > 1 ? `(${test})` : test}` : test,
    );
  }
  return written;
}
