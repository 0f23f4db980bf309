import ts from 'typescript';
import { fileAndLineOf } from '../../compiler/files/paths.js';
import type { Project } from '../../compiler/project.js';
import { isInvocation, type Invocation } from '../../compiler/syntax/calls.js';
import { dottedName, isMemberAccess, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { isNullishLiteral, writtenValue } from '../../compiler/syntax/operators.js';
import { contains, enclosingFunction } from '../../compiler/syntax/traversal.js';
import { fallbackFlowOf } from '../../flow/catching/fallbacks.js';
import type { Handler } from '../../flow/catching/handlers.js';
import { fallbackOf } from '../../flow/catching/outcomes.js';
import type { FailureSource } from '../../flow/summaries/sources.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { wordsOf } from '../../taxonomy/names.js';
import { isRoute } from '../../taxonomy/places.js';

const MAX_QUOTED = 48;

/** The name of the first link of a chain, and of the next where the first only picks a table: "db(...).insert". */
function nameOfChain(call: Invocation): string | undefined {
  let callee: ts.Expression = unwrap(call.expression);
  let next: string | undefined = undefined;
  while (dottedName(callee) === undefined && (isMemberAccess(callee) || isInvocation(callee))) {
    if (isMemberAccess(callee)) next = nameOf(callee);
    callee = unwrap(callee.expression);
  }
  const name = dottedName(callee) ?? nameOf(call.expression);
  if (name === undefined || name.length > MAX_QUOTED) return nameOf(callee);
  return next !== undefined && dottedName(callee) && /^(this\.)?[^.]+$/.test(name) ? `${name}(...).${next}` : name;
}

/** A call as a reader would find it: "`db.user.findFirst`". */
export function describeCall(node: ts.Node): string {
  const inner = ts.isAwaitExpression(node) || ts.isForOfStatement(node) ? unwrap(node.expression) : node;
  const name = isInvocation(inner) ? nameOfChain(inner) : ts.isExpression(inner) ? dottedName(inner) : undefined;
  if (name !== undefined) return `\`${name}\``;
  return ts.isExpression(inner) && !isInvocation(inner) ? 'an awaited promise' : 'the guarded code';
}

/** "`db.user.findFirst` fails", or "`findUser` fails (Prisma, in users.ts:12)" where the failure starts further down. */
export function describeFailure(source: FailureSource | undefined): string {
  if (!source) return 'the guarded code fails';
  const { node, origin, client } = source;
  const isBelow =
    client !== undefined && !contains(node, origin) && enclosingFunction(node) !== enclosingFunction(origin);
  return `${describeCall(node)} fails${isBelow ? ` (${client}, in ${fileAndLineOf(origin)})` : ''}`;
}

/** "returns `null`", or "carries on". */
export function describeOutcome(handler: Handler): string {
  const text = fallbackOf(handler)?.getText();
  if (text === undefined) return 'carries on';
  return text.length <= MAX_QUOTED && !/[\n`]/.test(text) ? `returns \`${text}\`` : 'returns an answer';
}

/** What a handler's answer would be taken for. */
function meaningOf(answer: ts.Expression): string | undefined {
  const isEmpty =
    (ts.isArrayLiteralExpression(answer) && answer.elements.length === 0) ||
    (ts.isObjectLiteralExpression(answer) && answer.properties.length === 0);
  if (isEmpty || writtenValue(answer) === 0) return 'there are none';
  if (writtenValue(answer) === false) return 'no';
  return isNullishLiteral(answer) || guesses.outcomeMessage.matches(wordsOf(answer.getText()))
    ? 'not found'
    : undefined;
}

/** What comes of hiding an outage: 'an outage reads as "not found"'. */
export function describeMistake(project: Project, handler: Handler): string {
  const fallback = fallbackFlowOf(project, handler);
  // Nobody reads the `undefined` of a route.
  const givesUndefined = !!fallback && !fallback.value && !isRoute(project, enclosingFunction(handler.owner));
  const meaning = givesUndefined ? 'not found' : fallback?.value && meaningOf(fallback.value);
  return meaning ? `an outage reads as "${meaning}"` : 'nobody can tell what went wrong';
}

/** "line 12", or "users.ts:12" for a place in another file than the report. */
export function describePlace(node: ts.Node, reported: ts.Node): string {
  const file = node.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  return file === reported.getSourceFile() ? `line ${line + 1}` : fileAndLineOf(node);
}
