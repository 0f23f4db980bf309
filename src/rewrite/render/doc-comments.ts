import ts from 'typescript';
import { commentsOn } from '../../compiler/syntax/comments.js';
import { namedDeclarationOf } from '../../compiler/syntax/functions.js';
import { lineageOf } from '../../compiler/types.js';
import { classNamesInThrowsTag } from '../../flow/throwing/stated-throws.js';
import { plainFailuresAmong } from '../plan/plain/failure-class.js';
import type { Unit } from '../plan/steps/units.js';
import { mayStillThrow } from '../proof/catches/liveness.js';
import { refuse } from '../refusal.js';
import { hang, slice, withDocTag, type Code, type Replacement } from '../text/code.js';
import type { RenderContext } from './context.js';
import { resultTypeText } from './signatures.js';

/** A tag with the lines that continue it. */
const TAG = /@(\w+)[ \t]*((?:(?!\n\s*\*?\s*@|\s*\*\/$)[^])*)/g;
const RETURNS = /^returns?$/;

function tagsIn(comment: Code): RegExpExecArray[] {
  return [...comment.matchAll(TAG)].filter(({ index }) => /(^\/\*\*|\n\s*\*?)\s*$/.test(comment.slice(0, index)));
}

function replaceTag(comment: Code, tag: RegExpExecArray, text: string): Code {
  const before = comment.slice(0, tag.index);
  return (
    (text === '' ? before.replace(/\n?[ \t]*\*?[ \t]*$/, '') : before + text) + comment.slice(tag.index + tag[0].length)
  );
}

/** Removes the tag `place`, and adds a sentence to the `@returns` tag, which is created there if it is missing. */
function withReturns(comment: Code, place: RegExpExecArray, sentence: string): Code {
  const existing = tagsIn(comment).find(([, name = '']) => RETURNS.test(name));
  if (!existing) return replaceTag(comment, place, `@returns ${sentence}`);
  const extended = `${existing[0]}\n * ${sentence}`;
  return existing.index < place.index
    ? replaceTag(replaceTag(comment, place, ''), existing, extended)
    : replaceTag(replaceTag(comment, existing, extended), place, '');
}

/** Moves what `@throws` says of the classes that are now returned into `@returns`. */
function withoutStaleThrows(
  context: RenderContext,
  unit: Unit,
  signature: ts.SignatureDeclaration,
  original: Code,
): Code {
  const symbols = [...unit.failures].flatMap(({ symbol }) => lineageOf(context.project, symbol));
  const isReturned = (name: string): boolean =>
    symbols.some((symbol) => symbol.name === name && !mayStillThrow(context.graph, [signature], symbol));
  const isOwnClassReturned = (name: string): boolean =>
    [...unit.failures].some(({ symbol }) => symbol.name === name && name !== 'Error');
  const describe = (name: string): string[] => {
    const codes = plainFailuresAmong([...unit.failures].filter(({ symbol }) => symbol.name === name)).map(
      ({ code }) => `\`${code}\``,
    );
    return codes.length > 0 ? [...new Set(codes)].sort() : [`{@link ${name}}`];
  };
  let comment = original;
  for (;;) {
    const stale = tagsIn(comment).find(
      ([, name, text = '']) =>
        name === 'throws' && classNamesInThrowsTag(text).every((each) => isOwnClassReturned(each) || isReturned(each)),
    );
    if (!stale) return comment;
    const [, , text = ''] = stale;
    const rest = text.replace(/^(\{[^}]*\}|`?\w+`?)[ \t]*/, '');
    comment = withReturns(
      comment,
      stale,
      `Fails with ${classNamesInThrowsTag(text).flatMap(describe).join(' or ')}${/^\S/.test(rest) ? ' ' : ''}${rest}`,
    );
  }
}

/** Sets the return type in a JSDoc comment, for JavaScript. */
function withReturnType(comment: Code | undefined, type: Code): Code {
  if (comment === undefined) return `/** @returns {${type}} */`;
  if (/@type\b/.test(comment)) refuse('jsdoc-type');
  const existing = tagsIn(comment).find(([, name = '']) => RETURNS.test(name));
  if (!existing) return withDocTag(comment, `@returns {${type}}`);
  const [, , text = ''] = existing;
  let end = 0;
  for (let depth = 0; text.startsWith('{') && !text.startsWith('{@') && end < text.length;) {
    depth += text[end] === '{' ? 1 : text[end] === '}' ? -1 : 0;
    end++;
    if (depth === 0) break;
  }
  return replaceTag(comment, existing, `@returns {${type}} ${text.slice(end).trimStart()}`.trimEnd());
}

/** Removes each "Throws ..." sentence before the tags. The wrapper's copy of the comment keeps them. */
function withoutThrowSentences(comment: Code): Code {
  const end = tagsIn(comment)[0]?.index ?? comment.length;
  const sentence = /(?:(?<=[.!])[ \t]+|\n[ \t]*\*[ \t]+)Throws\b[^.\n*]*\.(?=[ \t]*(?:\n|\*\/))/g;
  const shorter = comment.slice(0, end).replace(sentence, '') + comment.slice(end);
  return /\w/.test(shorter) ? shorter : comment;
}

/** The edit that keeps a converted function's JSDoc true. */
export function docReplacement(
  context: RenderContext,
  unit: Unit,
  signature: ts.SignatureDeclaration,
): Replacement | undefined {
  const file = signature.getSourceFile();
  const range = commentsOn(ts.isFunctionTypeNode(signature) ? signature.parent : signature).findLast(({ pos }) =>
    file.text.startsWith('/**', pos),
  );
  const original = range && slice(file, range.pos, range.end);
  let code = original && withoutStaleThrows(context, unit, signature, original);
  if (code && unit.step === 'split') code = withoutThrowSentences(code);
  const type = context.style.isJavaScript ? resultTypeText(context, unit, signature) : undefined;
  // In a string, a backslash keeps a star and a slash from ending the comment.
  if (type !== undefined) code = withReturnType(code, type.replaceAll('*/', '*\\/'));
  if (code === undefined || code === original) return undefined;
  const declaration = namedDeclarationOf(signature);
  const start = (ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration).getStart();
  return range ? { start: range.pos, end: range.end, code } : { start, end: start, code: `${code}\n` };
}

/**
 * Changes the comment of a function that is nested in `code`, at any indentation.
 * @param copies How often the comment occurs. A split's wrapper has the second copy, which is not changed.
 */
export function withInnerDoc(code: Code, file: ts.SourceFile, doc: Replacement, copies: number): Code {
  const escaped = slice(file, doc.start, doc.end).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const found =
    escaped === '' ? [] : [...code.matchAll(new RegExp(`([ \\t]*)${escaped.replaceAll('\n', '\\n[ \\t]*')}`, 'g'))];
  const [match] = found;
  if (!match || found.length !== copies) refuse('ambiguous-comment');
  const [whole, indent = ''] = match;
  return code.slice(0, match.index) + indent + hang(doc.code, indent) + code.slice(match.index + whole.length);
}
