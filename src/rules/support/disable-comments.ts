import type { TSESTree } from '@typescript-eslint/utils';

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
export function isThrowDisabledAt(sourceCode: object, { line, column }: TSESTree.Position): boolean {
  const directives = (sourceCode as DirectiveReader).getDisableDirectives().directives.filter(concernsThrows);
  const isBefore = ({ node: { loc } }: Directive): boolean => (loc.start.line - line || loc.start.column - column) < 0;
  const inForce = directives.findLast((each) => (each.type === 'disable' || each.type === 'enable') && isBefore(each));
  const coversLine = ({ type, node: { loc } }: Directive): boolean =>
    (type === 'disable-line' && loc.start.line === line) || (type === 'disable-next-line' && loc.end.line === line - 1);
  return inForce?.type === 'disable' || directives.some(coversLine);
}
