import { forEachComment } from 'ts-api-utils';
import ts from 'typescript';
import { cached } from '../../compiler/project.js';
import { visitAll } from '../../compiler/syntax/traversal.js';
import { refuse } from '../refusal.js';
import type { Edit } from './edits.js';
import { indentAt, startsLine, styleOf, type Style } from './style.js';

/**
 * Source text that can be moved to any depth: its lines end in `\n` and are indented relative to the first.
 * A line break whose following indentation must not change, as in a template literal, is written as `FIXED_BREAK`.
 */
export type Code = string;

const FIXED_BREAK = '\u{F0000}';
/** Marks an `if` whose `else` is everything that follows in the same block. */
export const ELSE_REST = '\u{F0001}';
/** Marks an `if (...)` whose body is everything that follows in the same block. */
export const THEN_REST = '\u{F0002}';

const breaksInLiterals = cached((file: ts.SourceFile): Set<number> => {
  const { text } = file;
  if ([FIXED_BREAK, ELSE_REST, THEN_REST].some((mark) => text.includes(mark))) refuse('private-use-characters');
  const breaks = new Set<number>();
  visitAll(file, (node) => {
    if (!ts.isTemplateLiteralToken(node) && !ts.isStringLiteral(node)) return;
    const start = node.getStart();
    for (const { index } of text.slice(start, node.end).matchAll(/\n/g)) breaks.add(start + index);
  });
  return breaks;
});

/** A range of a file, with the indentation `base` removed from its lines. */
export function slice(file: ts.SourceFile, start: number, end: number, base = indentAt(file, start)): Code {
  const fixed = breaksInLiterals(file);
  return file.text
    .slice(start, end)
    .replace(/(\r?)\n([ \t]*)(?=([^]?))/g, (_match, cr: string, blanks: string, next: string, offset: number) => {
      if (fixed.has(start + offset + cr.length)) return FIXED_BREAK + blanks;
      if (blanks.startsWith(base)) return `\n${blanks.slice(base.length)}`;
      return /^[\r\n]?$/.test(next) ? '\n' : FIXED_BREAK + blanks;
    });
}

export function codeOf(node: ts.Node): Code {
  return slice(node.getSourceFile(), node.getStart(), node.end);
}

export function codeOfComments(node: ts.Node, comments: readonly ts.CommentRange[]): Code[] {
  return comments.map(({ pos, end }) => slice(node.getSourceFile(), pos, end));
}

/** Adds a tag to the end of a JSDoc comment. */
export function withDocTag(comment: Code, tag: string): Code {
  return comment.replace(/^\/\*\*[ \t]+(?=\S)/, '/**\n * ').replace(/\s*\*\/$/, () => `\n * ${tag}\n */`);
}

/** Indents every line but the first. */
export function hang(code: Code, indent: string): Code {
  return indent === '' ? code : code.replace(/\n(?!\n)/g, `\n${indent}`);
}

/** A part of a node, and the code to put in its place. */
export interface Replacement {
  start: number;
  end: number;
  code: Code;
}

export function replacing(node: ts.Node, code: Code): Replacement {
  return { start: node.getStart(), end: node.end, code };
}

/** A node's code with some parts replaced. */
export function splice(node: ts.Node, replacements: readonly Replacement[]): Code {
  const file = node.getSourceFile();
  let position = node.getStart();
  const base = indentAt(file, position);
  let code = '';
  for (const part of [...replacements].sort((a, b) => a.start - b.start || a.end - b.end)) {
    code += slice(file, position, part.start, base) + hang(part.code, indentAt(file, part.start).slice(base.length));
    position = part.end;
  }
  return code + slice(file, position, node.end, base);
}

/** Statements between braces. */
export function braces(style: Style, body: Code): Code {
  const inner = closeElses(style, body).trim();
  return inner === '' ? '{}' : `{\n${style.indent}${hang(inner, style.indent)}\n}`;
}

/** Moves what follows each `ELSE_REST` into an `else`, and what follows each `THEN_REST` into its `if`. */
export function closeElses(style: Style, body: Code): Code {
  const { 0: mark, index } = /[\u{F0001}\u{F0002}]/u.exec(body) ?? {};
  if (mark === undefined || index === undefined) return body;
  const head = body.slice(0, index);
  const rest = body.slice(index + mark.length);
  if (rest.trim() === '') return mark === ELSE_REST ? head : refuse('empty-branch');
  return `${head}${mark === ELSE_REST ? ' else' : ''} ${braces(style, rest)}`;
}

/** Statements, one below the other. */
export function lines(style: Style, statements: readonly Code[]): Code {
  const wouldContinue = (code: Code, index: number): boolean =>
    index > 0 && style.semicolon === '' && /^[([`+-]/.test(code);
  return statements
    .filter((code) => code !== '')
    .map((code, index) => (wouldContinue(code, index) ? `;${code}` : code))
    .join('\n');
}

const MAX_ONE_LINE_IF = 100;

/** An `if`, on one line where the file allows that. */
export function ifStatement(style: Style, condition: Code, body: Code): Code {
  const oneLine = `if (${condition}) ${body}`;
  const fits =
    /^(return|throw|continue|break)\b/.test(body) && !/\n|\/[/*]|;./.test(body) && oneLine.length <= MAX_ONE_LINE_IF;
  return fits && !style.alwaysBraces ? oneLine : `if (${condition}) ${braces(style, body)}`;
}

const OPERAND = /^[\p{ID_Continue}$#]+(\??\.[\p{ID_Continue}$#]+|\(\)|\[\d\])*$/u;

/** Whether code can stand anywhere with no parentheses around it. */
export function isOperand(code: Code): boolean {
  return OPERAND.test(code);
}

/** The new `code` for `node`, in parentheses unless it binds at least as tightly as a call. */
export function tight(code: Code, node: ts.Node): Code {
  const bindsTightly =
    ts.isLeftHandSideExpression(node) && !ts.isObjectLiteralExpression(node) && !ts.isOptionalChain(node);
  return bindsTightly || isOperand(code) ? code : `(${code})`;
}

/** The edit for a replacement, with the file's indentation and line endings. */
export function editFor(file: ts.SourceFile, { start, end, code }: Replacement): Edit {
  const { lineEnd } = styleOf(file);
  return {
    start,
    end,
    text: hang(code, indentAt(file, start)).replaceAll('\n', lineEnd).replaceAll(FIXED_BREAK, lineEnd),
  };
}

/** The comments inside a node. */
function commentsIn(node: ts.Node, counts: (comment: ts.CommentRange) => boolean): Code[] {
  const file = node.getSourceFile();
  const start = node.getStart();
  const comments: Code[] = [];
  if (!/\/[/*]/.test(file.text.slice(start, node.end))) return comments;
  forEachComment(node, (_text, comment) => {
    const { pos, end } = comment;
    if (pos >= start && end <= node.end && counts(comment)) comments.push(slice(file, pos, end));
  });
  return comments;
}

/** The comments inside a node that are not in the code which replaces it. */
export function commentsMissingFrom(
  code: Code,
  node: ts.Node,
  counts: (comment: ts.CommentRange) => boolean = () => true,
): Code[] {
  const squeeze = (text: string): string => text.replaceAll(FIXED_BREAK, '').replace(/\s+/g, '');
  const comments = commentsIn(node, counts);
  const squeezed = comments.length > 0 ? squeeze(code) : '';
  return comments.filter((comment) => !squeezed.includes(squeeze(comment)));
}

/** Whether each line that a `@ts-ignore` or `@ts-expect-error` covers is still as it was, and still below it. */
export function keepsDirectives(code: Code, node: ts.Node): boolean {
  const coveredLines = (text: string): string[] =>
    [...text.replaceAll(FIXED_BREAK, '\n').matchAll(/@ts-(?:ignore|expect-error).*\s+(.*)/g)].map(([, line = '']) =>
      line.trim(),
    );
  const before = coveredLines(node.getText());
  const after = before.length > 0 ? coveredLines(code) : [];
  return before.every((line) => after.includes(line));
}

/** The indentation of a block's statements. */
export function innerIndent(block: ts.Block): string {
  const file = block.getSourceFile();
  const start = block.statements[0]?.getStart();
  return start !== undefined && startsLine(file, start)
    ? indentAt(file, start)
    : indentAt(file, block.getStart()) + styleOf(file).indent;
}

export function trimCode(code: Code): Code {
  return code.replace(/^[\s\u{F0000}]+/u, '').replace(/(?<![\s\u{F0000}])[\s\u{F0000}]+$/u, '');
}

/** The code between a block's braces, or a range of it. */
export function innerCode(block: ts.Block, start = block.getStart() + 1, end = block.end - 1): Code {
  return trimCode(slice(block.getSourceFile(), start, end, innerIndent(block)));
}
