import ts from 'typescript';
import type { FunctionDeclarationNode } from '../../../compiler/syntax/functions.js';
import { codeOfComments, type Code } from '../../text/code.js';

/** The end of the head of a function's declaration: its modifiers, keyword, name and any variable type. */
export function endOfHead(declaration: FunctionDeclarationNode): number {
  if (ts.isExportAssignment(declaration)) return declaration.expression.getStart();
  if (ts.isFunctionLike(declaration)) return (declaration.typeParameters ?? declaration.parameters).pos - 1;
  const named = ts.isVariableStatement(declaration) ? declaration.declarationList.declarations[0] : declaration;
  return ((named as Partial<ts.VariableDeclaration> | undefined)?.type ?? named?.name ?? declaration).end;
}

/** The comments directly above a declaration, without the previous line's trailing comment or a file header. */
export function commentsAbove(declaration: ts.Node): ts.CommentRange[] {
  const { text } = declaration.getSourceFile();
  const comments = ts.getLeadingCommentRanges(text, declaration.pos) ?? [];
  const isBeforeGap = ({ end }: ts.CommentRange): boolean =>
    /^[ \t]*\r?\n\s*\n/.test(text.slice(end, declaration.getStart()));
  return comments.slice(comments.findLastIndex(isBeforeGap) + 1);
}

/** The JSDoc of a declaration, as the lines to put above a copy of it. */
export function docOf(declaration: ts.Node): Code[] {
  const comments = codeOfComments(declaration, commentsAbove(declaration));
  return comments.filter((comment) => comment.startsWith('/**')).slice(-1);
}
