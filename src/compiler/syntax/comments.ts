import ts from 'typescript';
import { outermost } from './nodes.js';

export interface Tag {
  /** The rest of the tag's line. */
  text: string;
  /** The offset of the `@` in the file. */
  position: number;
  /** Where `text` starts in the file. */
  textPosition: number;
  /** Whether the tag starts a line or a sentence, or follows another tag. Otherwise it may be only a mention. */
  startsLine: boolean;
}

/** A node and its ancestors, up to the one that a declaration's comment is written in front of. */
function commentHosts(node: ts.Node): ts.Node[] {
  const hosts = [node];
  if (ts.isSourceFile(node)) return hosts;
  for (let host = outermost(node); ; host = outermost(host.parent)) {
    const { parent } = host;
    const holds =
      ts.isVariableDeclaration(parent) ||
      ts.isVariableDeclarationList(parent) ||
      ts.isVariableStatement(parent) ||
      ts.isPropertyAssignment(parent) ||
      ts.isPropertyDeclaration(parent) ||
      ts.isExportAssignment(parent) ||
      ts.isExpressionStatement(parent) ||
      ts.isReturnStatement(parent) ||
      ts.isAwaitExpression(parent) ||
      (ts.isCallExpression(parent) && parent.expression !== host);
    if (!holds) return hosts;
    hosts.push(parent);
  }
}

/** The comments between the previous token and a node. */
function commentsBefore(node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  const onSameLine = ts.isStatement(node) || node.pos === 0 ? [] : ts.getTrailingCommentRanges(text, node.pos);
  return [...(onSameLine ?? []), ...(ts.getLeadingCommentRanges(text, node.pos) ?? [])];
}

/** The tags called `name` in one comment. A mention in running text or in backticks does not count. */
export function tagsInComment(comment: string, offset: number, name: string): Tag[] {
  if (!comment.includes(`@${name}`)) return [];
  const pattern = new RegExp(`(?<=^|[\\s*/])@${name}(?![\\w-])([ \\t]*)(.*?)[ \\t]*(?=\\*/|$|\\s@\\w)`, 'gm');
  return [...comment.matchAll(pattern)].map((match) => ({
    text: match[2] ?? '',
    position: offset + match.index,
    startsLine: /(^[\s/*]*|[.:;]\s+|@\w+\s+)$/.test(
      comment.slice(comment.lastIndexOf('\n', match.index) + 1, match.index),
    ),
    textPosition: offset + match.index + 1 + name.length + (match[1]?.length ?? 0),
  }));
}

/** The comments that belong to a declaration or a statement. */
export function commentsOn(node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  // A class's comment may stand between its decorators and its `class` keyword.
  const modifiers = (ts.canHaveDecorators(node) ? node.modifiers : undefined) ?? [];
  const ranges = [
    ...commentHosts(node).flatMap(commentsBefore),
    ...modifiers.flatMap(({ end }) => ts.getLeadingCommentRanges(text, end) ?? []),
  ];
  return [...new Map(ranges.map((range) => [range.pos, range])).values()];
}

/**
 * The tags called `name` on a declaration or a statement. They are read from the text: line comments count,
 * and the TypeScript 7 backend has no JSDoc nodes.
 */
export function tagsOn(node: ts.Node, name: string): Tag[] {
  const { text } = node.getSourceFile();
  return commentsOn(node).flatMap(({ pos, end }) => tagsInComment(text.slice(pos, end), pos, name));
}

/** The comments between the token that ends at a position and the next. */
export function commentRangesAt(text: string, position: number): ts.CommentRange[] {
  return [
    ...(ts.getTrailingCommentRanges(text, position) ?? []),
    ...(ts.getLeadingCommentRanges(text, position) ?? []),
  ];
}

/** A comment's text, without its delimiters. */
export function withoutMarks(text: string, { pos, end }: ts.CommentRange): string {
  return text.slice(pos, end).replace(/^\/[/*]+|\*+\/$/g, '');
}

/** The text of each comment in a block that comes before a statement or the closing brace. */
export function commentsInBlock(block: ts.Block | ts.CaseBlock | ts.CaseOrDefaultClause): string[] {
  const { text } = block.getSourceFile();
  const items = ts.isCaseBlock(block) ? block.clauses : block.statements;
  return [...items.map((item) => item.pos), items.end]
    .flatMap((position) => commentRangesAt(text, position))
    .map((range) => withoutMarks(text, range).trim());
}

/** Whether a node is a block with neither code nor a comment. */
export function isEmptyBlock(node: ts.Node): boolean {
  return ts.isBlock(node) && node.statements.length === 0 && commentsInBlock(node).length === 0;
}
