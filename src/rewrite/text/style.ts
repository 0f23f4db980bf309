import ts from 'typescript';
import { cached } from '../../compiler/project.js';
import { visitAll } from '../../compiler/syntax/traversal.js';

/** How a file is written. */
export interface Style {
  lineEnd: string;
  indent: string;
  quote: string;
  /** `;`, or nothing. */
  semicolon: string;
  /** Whether even a one-line `if` has braces. */
  alwaysBraces: boolean;
  /** Whether types are imported in declarations of their own. */
  separatesTypeImports: boolean;
  isJavaScript: boolean;
}

export function indentAt(file: ts.SourceFile, position: number): string {
  const start = position === 0 ? 0 : file.text.lastIndexOf('\n', position - 1) + 1;
  const blanks = /[ \t]*/y;
  blanks.lastIndex = start;
  return blanks.exec(file.text)?.[0] ?? '';
}

/** Whether only blanks stand before a position on its line. */
export function startsLine(file: ts.SourceFile, position: number): boolean {
  const start = position - indentAt(file, position).length;
  return start === 0 || file.text[start - 1] === '\n';
}

export function commonest(votes: readonly string[], fallback: string): string {
  const counts = new Map<string, number>();
  for (const vote of votes) counts.set(vote, (counts.get(vote) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? fallback;
}

/** For each module that does not exist yet, the file whose style it takes. */
const models = new WeakMap<ts.SourceFile, ts.SourceFile>();

/** An empty placeholder for a module that is to be created, in the style of `model`. */
export function blankModuleLike(model: ts.SourceFile, fileName: string): ts.SourceFile {
  const file = ts.createSourceFile(fileName, 'export {};', ts.ScriptTarget.Latest, true);
  models.set(file, model);
  return file;
}

export function isBlankModule(file: ts.SourceFile): boolean {
  return models.has(file);
}

export const styleOf = cached((own: ts.SourceFile): Style => {
  const file = models.get(own) ?? own;
  const { text } = file;
  const votes = { indent: [] as string[], quote: [] as string[], semicolon: [] as string[], braces: [] as string[] };
  visitAll(file, (node) => {
    if (ts.isStringLiteral(node) && !ts.isJsxAttribute(node.parent)) votes.quote.push(text.charAt(node.end - 1));
    if (ts.isIfStatement(node)) votes.braces.push(ts.isBlock(node.thenStatement) ? 'braces' : 'bare');
    if (
      ts.isExpressionStatement(node) ||
      ts.isVariableStatement(node) ||
      ts.isReturnStatement(node) ||
      ts.isThrowStatement(node) ||
      ts.isImportDeclaration(node)
    ) {
      votes.semicolon.push(text[node.end - 1] === ';' && !startsLine(file, node.end - 1) ? ';' : '');
    }
    const first = ts.isBlock(node) ? node.statements[0] : undefined;
    const step = first && indentAt(file, first.getStart()).slice(indentAt(file, node.end - 1).length);
    if (step) votes.indent.push(step);
  });
  const imports = file.statements.filter(ts.isImportDeclaration).flatMap(({ importClause }) => importClause ?? []);
  const hasInlineType = imports.some(
    ({ namedBindings: named }) => named && ts.isNamedImports(named) && named.elements.some((each) => each.isTypeOnly),
  );
  return {
    lineEnd: /\r?\n/.exec(text)?.[0] ?? '\n',
    indent: commonest(votes.indent, '  '),
    quote: commonest(votes.quote, "'"),
    semicolon: commonest(votes.semicolon, ';'),
    alwaysBraces: votes.braces.length > 0 && !votes.braces.includes('bare'),
    separatesTypeImports: !hasInlineType && imports.some((clause) => ts.isTypeOnlyImportDeclaration(clause)),
    isJavaScript: /\.[cm]?jsx?$/.test(own.fileName),
  };
});

/** A string literal in a file's quotes. */
export function quoted({ quote }: Style, value: string): string {
  const inner = JSON.stringify(value).slice(1, -1);
  return quote === '"'
    ? `"${inner}"`
    : `'${inner.replace(/\\(.)|'/g, (match, escaped) => (match === "'" ? "\\'" : escaped === '"' ? '"' : match))}'`;
}
