import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { callTaking, receiverOf } from '../../compiler/syntax/calls.js';
import { commentRangesAt, withoutMarks } from '../../compiler/syntax/comments.js';
import { isFunctionLiteral, isWrittenText, unwrap } from '../../compiler/syntax/nodes.js';
import { findOwn, someNode, visitAll } from '../../compiler/syntax/traversal.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { isLogger } from './forwarding.js';
import { isIdentifiedAt } from './handler-paths.js';
import type { Handler } from './handlers.js';

/** The texts of some comments. Line comments that continue a TODO are dropped. */
function commentTexts(text: string, ranges: readonly ts.CommentRange[]): string[] {
  const texts: string[] = [];
  for (const [index, range] of ranges.entries()) {
    const { kind } = range;
    const own = withoutMarks(text, range)
      .replace(/^\s*\* ?/gm, '')
      .trim();
    const continues =
      kind === ts.SyntaxKind.SingleLineCommentTrivia &&
      ranges[index - 1]?.kind === kind &&
      guesses.reminder.matches(texts.at(-1));
    if (!continues) texts.push(own);
  }
  return texts;
}

function isProse(text: string): boolean {
  return (
    /\p{L}{2}/u.test(text) &&
    ![guesses.reminder, guesses.directive, guesses.disabledCode].some((guess) => guess.matches(text))
  );
}

function commentsAt(file: ts.SourceFile, position: number): string[] {
  return commentTexts(file.text, commentRangesAt(file.text, position)).filter(isProse);
}

/** The comments in a handler's body, except in a branch for an identified error, where they explain only that error. */
function commentsInside(project: Project, handler: Handler): string[] {
  const { body, callback } = handler;
  const code = callback && !isFunctionLiteral(unwrap(callback)) ? (body ?? callback) : (callback ?? body);
  if (!code) return [];
  const positions = new Set<number>();
  visitAll(code, (node) => {
    const last = ts.isBlock(node) ? node.statements.at(-1) : undefined;
    if (node !== body && ts.isBlock(node) && isIdentifiedAt(project, handler, last ?? node)) return false;
    if (ts.isBlock(node)) positions.add(node.statements.end);
    if (node !== body || callback) positions.add(node.pos);
    return true;
  });
  return [...positions].flatMap((position) => commentsAt(code.getSourceFile(), position));
}

/** The comments just above a node's statement, or beside it. */
function commentsAround(owner: ts.Node): string[] {
  const statement = ts.findAncestor(owner, (inner) =>
    ts.isFunctionLike(inner) && !callTaking(inner) ? 'quit' : ts.isStatement(inner),
  );
  if (!statement) return [];
  const { text } = owner.getSourceFile();
  const above = ts.getLeadingCommentRanges(text, statement.pos) ?? [];
  const isDoc = ({ pos }: ts.CommentRange): boolean => ts.isVariableStatement(statement) && text.startsWith('/**', pos);
  // A blank line sets a comment apart from what follows.
  const first =
    above.findLastIndex(({ end }, index) =>
      /\n\s*\n/.test(text.slice(end, above[index + 1]?.pos ?? statement.getStart())),
    ) + 1;
  const beside = ts.getTrailingCommentRanges(text, statement.end) ?? [];
  return commentTexts(text, [...above.slice(first).filter((range) => !isDoc(range)), ...beside]).filter(isProse);
}

/** Whether a comment above a node's statement gives a reason, and does not just describe the code. */
export function hasReasonAbove(node: ts.Node): boolean {
  const text = commentsAround(node).join(' ');
  return text !== '' && (guesses.reason.matches(text.toLowerCase()) || !guesses.narration.matches(text));
}

/** Whether a comment in a handler, or just above its statement, gives a reason for the handler. */
export function hasReasonInComment(project: Project, handler: Handler): boolean {
  const { node, owner } = handler;
  const justBefore = commentsAt(
    node.getSourceFile(),
    (ts.isCallExpression(node) ? receiverOf(node)?.end : undefined) ?? (ts.isCatchClause(node) ? node.pos : node.end),
  );
  return (
    [...justBefore, ...commentsInside(project, handler)].some((text) => !guesses.emptyRemark.matches(text)) ||
    hasReasonAbove(owner)
  );
}

/** Whether a handler's own log line says what is done instead: "..., falling back to the file". */
export function hasReasonInLog(project: Project, handler: Handler): boolean {
  const givesReason = (call: ts.CallExpression): boolean =>
    isLogger(call.expression) &&
    !isIdentifiedAt(project, handler, call) &&
    someNode(call, (part) => isWrittenText(part) && guesses.reasonInLog.matches(part.text));
  return !!handler.body && findOwn(handler.body, ts.isCallExpression).some(givesReason);
}
