import { SourceCode, type AST } from 'eslint';
import { forEachComment } from 'ts-api-utils';
import ts from 'typescript';
import { cached } from '../../compiler/project.js';
import { isThrowDisabledAt } from '../../rules/support/disable-comments.js';

function positionIn(file: ts.SourceFile, offset: number): { line: number; column: number } {
  const { line, character } = file.getLineAndCharacterOfPosition(offset);
  return { line: line + 1, column: character };
}

/** A `SourceCode` with comments and no statements, which is all that ESLint needs to read a file's directives. */
const commentsAsSourceCode = cached((file: ts.SourceFile): SourceCode => {
  const locate = (start: number, end: number): Pick<AST.Program, 'range' | 'loc'> => ({
    range: [start, end],
    loc: { start: positionIn(file, start), end: positionIn(file, end) },
  });
  const comments: AST.Program['comments'] = [];
  forEachComment(file, (text, { kind, pos, end }) => {
    const isLine = kind === ts.SyntaxKind.SingleLineCommentTrivia;
    const value = text.slice(pos + 2, isLine ? end : end - 2);
    comments.push({
      type: isLine ? 'Line' : 'Block',
      value,
      ...locate(pos, end),
    });
  });
  const ast: AST.Program = {
    type: 'Program',
    sourceType: 'module',
    body: [],
    tokens: [],
    comments,
    ...locate(0, file.end),
  };
  return new SourceCode(file.text, ast);
});

const mayDisable = cached(({ text }: ts.SourceFile) => text.includes('eslint-disable'));

/** Whether an ESLint comment turns off the report on a throw. */
export function isDisabled(thrown: ts.Node): boolean {
  const file = thrown.getSourceFile();
  return mayDisable(file) && isThrowDisabledAt(commentsAsSourceCode(file), positionIn(file, thrown.getStart()));
}
