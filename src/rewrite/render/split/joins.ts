import ts from 'typescript';
import { declaringStatementOf } from '../../../compiler/syntax/functions.js';
import type { Wrapper } from '../../../flow/results/wrappers.js';
import { hasInferredType, type Unit } from '../../plan/steps/units.js';
import { refuse } from '../../refusal.js';
import { codeOfComments, commentsMissingFrom, slice, type Replacement } from '../../text/code.js';
import type { RenderContext } from '../context.js';
import { signatureReplacements } from '../signatures.js';
import { commentsAbove, endOfHead } from './heads.js';

function declarationsOf({ fn, resultVersion }: Wrapper) {
  const wrapper = declaringStatementOf(fn);
  const version = declaringStatementOf(resultVersion);
  return wrapper && version ? { wrapper, version } : refuse('use-not-rewritten');
}

/** The new head of a joined Result version: its wrapper's modifiers, name and any comments that it lacks. */
export function headOfJoined(joined: Wrapper): Replacement {
  const { wrapper, version } = declarationsOf(joined);
  const own = codeOfComments(version, commentsAbove(version));
  // The wrapper's JSDoc describes a throw, so the Result version's JSDoc replaces it.
  const isReplaced = (comment: string): boolean =>
    comment.startsWith('/**') && own.some((each) => each.startsWith('/**'));
  const comments = codeOfComments(wrapper, commentsAbove(wrapper)).filter(
    (comment) => !own.includes(comment) && !isReplaced(comment),
  );
  const head = slice(wrapper.getSourceFile(), wrapper.getStart(), endOfHead(wrapper));
  return { start: version.getStart(), end: endOfHead(version), code: [...comments, head].join('\n') };
}

/** The edit that takes a wrapper's declaration out, with the comments and the blank lines above it. */
export function removalOf({ removals }: RenderContext, declaration: ts.Node): Replacement {
  const { version } = declarationsOf(removals.get(declaration) ?? refuse('use-not-rewritten'));
  if (commentsMissingFrom(version.getText(), declaration).length > 0) refuse('comment-lost');
  const { text } = declaration.getSourceFile();
  const first = commentsAbove(declaration)[0]?.pos ?? declaration.getStart();
  const comma = ts.isObjectLiteralExpression(declaration.parent)
    ? /^\s*,/.exec(text.slice(declaration.end))?.[0]
    : undefined;
  const end = declaration.end + (comma?.length ?? 0);
  // If the wrapper comes first, the blank lines below it are removed, so that none is left at the top.
  if (declaration.pos < version.pos)
    return { start: first, end: end + (/^\s*/.exec(text.slice(end))?.[0].length ?? 0), code: '' };
  return { start: text.slice(0, first).trimEnd().length, end, code: '' };
}

/** A written return type for a joined method that shares its signature: an inferred one is too narrow to override. */
export function returnTypeOfJoined(context: RenderContext, unit: Unit, { fn, resultVersion }: Wrapper): Replacement[] {
  const needsType =
    unit.signatures.length > 1 && ts.isMethodDeclaration(resultVersion) && hasInferredType(resultVersion);
  return needsType ? signatureReplacements(context, unit, fn, resultVersion) : [];
}
