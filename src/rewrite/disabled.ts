import type ts from 'typescript';
import { cached } from '../compiler/project.js';

const DIRECTIVE = /\/([/*])\s*eslint-(disable-next-line|disable-line|disable|enable)(?=\s|\*\/|$)/g;
const THROW_RULES = /\/no-throw(-expected)?$/;

interface Directive {
  kind: string;
  position: number;
  line: number;
}

const directivesIn = cached((file: ts.SourceFile): Directive[] =>
  [...file.text.matchAll(DIRECTIVE)].flatMap((match) => {
    const [opening, style, kind = ''] = match;
    const start = match.index + opening.length;
    const found = file.text.indexOf(style === '*' ? '*/' : '\n', start);
    const end = found < 0 ? file.end : found;
    const rules = (file.text.slice(start, end).split(/\s--+\s/)[0] ?? '')
      .split(',')
      .map((rule) => rule.trim().replace(/['"]/g, ''))
      .filter(Boolean);
    const applies = rules.length === 0 || rules.some((rule) => THROW_RULES.test(rule));
    return applies ? { kind, position: match.index, line: file.getLineAndCharacterOfPosition(end).line } : [];
  }),
);

/** Whether a comment turns the report on a throw off. One edit converts several throws, and must leave that one out. */
export function isDisabled(thrown: ts.Node): boolean {
  const file = thrown.getSourceFile();
  const directives = directivesIn(file);
  const start = thrown.getStart();
  const { line } = file.getLineAndCharacterOfPosition(start);
  const inForce = directives.findLast(
    ({ kind, position }) => position < start && (kind === 'disable' || kind === 'enable'),
  );
  return (
    inForce?.kind === 'disable' ||
    directives.some(
      (each) =>
        (each.kind === 'disable-line' && each.line === line) ||
        (each.kind === 'disable-next-line' && each.line === line - 1),
    )
  );
}
