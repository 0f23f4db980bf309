import type { TSESTree } from '@typescript-eslint/utils';
import { SourceCode, type AST } from 'eslint';
import { forEachComment } from 'ts-api-utils';
import ts from 'typescript';
import { cached } from '../../compiler/project.js';

/** ESLint's `SourceCode` has this method, and typescript-eslint's types for it do not. */
interface DirectiveReader {
  getDisableDirectives(): { directives: Directive[] };
}

interface Directive {
  type: 'disable' | 'enable' | 'disable-line' | 'disable-next-line';
  /** The list of rules. */
  value: string;
  node: { loc: TSESTree.SourceLocation };
}

const THROW_RULES = ['/no-throw', '/no-throw-expected'];

function concernsThrows({ value }: Directive): boolean {
  const rules = value.split(',').flatMap((rule) => rule.replace(/['"\s]/g, '') || []);
  return rules.length === 0 || rules.some((rule) => THROW_RULES.some((name) => rule.endsWith(name)));
}

/** Whether a comment turns the report on a throw off. One edit converts several throws, and must leave that one out. */
function isThrowDisabledAt(sourceCode: object, { line, column }: TSESTree.Position): boolean {
  const directives = (sourceCode as DirectiveReader).getDisableDirectives().directives.filter(concernsThrows);
  const isBefore = ({ node: { loc } }: Directive): boolean => (loc.start.line - line || loc.start.column - column) < 0;
  const inForce = directives.findLast((each) => (each.type === 'disable' || each.type === 'enable') && isBefore(each));
  const coversLine = ({ type, node: { loc } }: Directive): boolean =>
    (type === 'disable-line' && loc.start.line === line) || (type === 'disable-next-line' && loc.end.line === line - 1);
  return inForce?.type === 'disable' || directives.some(coversLine);
}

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

/** Whether an ESLint comment turns off the report on a throw, read from the compiler's tree. */
export function isDisabled(thrown: ts.Node): boolean {
  const file = thrown.getSourceFile();
  return mayDisable(file) && isThrowDisabledAt(commentsAsSourceCode(file), positionIn(file, thrown.getStart()));
}

/** Like `isDisabled`, but asks the linter where it can: it also knows the comments outside a `.vue` file's script. */
export function isDisabledIn(sourceCode: object, thrown: ts.Node, position: TSESTree.Position): boolean {
  // TSSLint's source code has no directives.
  return 'getDisableDirectives' in sourceCode ? isThrowDisabledAt(sourceCode, position) : isDisabled(thrown);
}
