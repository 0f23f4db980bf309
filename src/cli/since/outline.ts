import ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { forChecking } from '../../compiler/files/parsing.js';
import { isSourceFileName } from '../../compiler/files/paths.js';
import { hasModifier, nameOf } from '../../compiler/syntax/nodes.js';
import { specifiersIn } from '../../compiler/syntax/specifiers.js';
import { mayDeclareGlobals } from '../../session/affected-files.js';
import { Declaration, declarationsOfStatement, DEFAULT_EXPORT, EVERY_EXPORT } from './declarations.js';
import { moduleVariable } from './signatures.js';

/** A name that a file takes from another module. */
export interface ImportedName {
  specifier: string;
  imported: string;
  /** What the file calls it. A re-export has a name that no code can spell. */
  local: string;
}

/** What a file declares, imports and exports, by its syntax alone. */
export interface Outline {
  declarations: Declaration[];
  /** The declarations that name each variable. */
  users: Map<string, Declaration[]>;
  imports: ImportedName[];
  exports: { local: string; exported: string }[];
  /** The specifiers of its `export *`. */
  exportsAllOf: string[];
  /** Whether code can use its declarations with no import. */
  isGlobal: boolean;
}

const SCRIPT_BLOCK = /<script\b(?:"[^"]*"|'[^']*'|[^>])*>([^]*?)<\/script>|^---\r?\n([^]*?)^---/dgm;

/** Parses a file. Of a component, all but the script is blanked out, so that positions stay as they are. */
export function parseSource(fileName: string, text: string): ts.SourceFile {
  if (isSourceFileName(fileName)) return ts.createSourceFile(fileName, text, forChecking(ts.ScriptTarget.Latest), true);
  let script = '';
  for (const match of text.matchAll(SCRIPT_BLOCK)) {
    const [start, end] = match.indices?.[1] ?? match.indices?.[2] ?? [0, 0];
    script += text.slice(script.length, start).replace(/./g, ' ') + text.slice(start, end);
  }
  return ts.createSourceFile(fileName, script, ts.ScriptTarget.Latest, true, ts.ScriptKind.TS);
}

function namesImportedBy({ importClause, moduleSpecifier }: ts.ImportDeclaration): ImportedName[] {
  const specifier = nameOf(moduleSpecifier) ?? '';
  const { name, namedBindings } = importClause ?? {};
  const named = namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : [];
  return [
    ...(name ? [{ specifier, imported: DEFAULT_EXPORT, local: name.text }] : []),
    ...(namedBindings && ts.isNamespaceImport(namedBindings)
      ? [{ specifier, imported: EVERY_EXPORT, local: namedBindings.name.text }]
      : []),
    ...named.map((each) => ({ specifier, imported: (each.propertyName ?? each.name).text, local: each.name.text })),
  ];
}

function addExportDeclaration(outline: Outline, { exportClause, moduleSpecifier }: ts.ExportDeclaration): void {
  const specifier = nameOf(moduleSpecifier);
  if (!exportClause) {
    outline.exportsAllOf.push(specifier ?? '');
    return;
  }
  const pairs = ts.isNamedExports(exportClause)
    ? exportClause.elements.map(({ propertyName, name }) => ({
        imported: (propertyName ?? name).text,
        exported: name.text,
      }))
    : [{ imported: EVERY_EXPORT, exported: exportClause.name.text }];
  for (const { imported, exported } of pairs) {
    const local = specifier === undefined ? imported : `export ${exported}`;
    if (specifier !== undefined) outline.imports.push({ specifier, imported, local });
    outline.exports.push({ local, exported });
  }
}

function addStatement(outline: Outline, statement: ts.Statement): void {
  const declarations = declarationsOfStatement(statement);
  outline.declarations.push(...declarations);
  const isDefault = hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
  const isExported = hasModifier(statement, ts.SyntaxKind.ExportKeyword);
  for (const local of declarations[0].names)
    if (isExported || local === DEFAULT_EXPORT || local === EVERY_EXPORT)
      outline.exports.push({ local, exported: isDefault ? DEFAULT_EXPORT : local });
}

export function outlineOf(fileName: string, text: string): Outline {
  const file = parseSource(fileName, text);
  const isScript = isSourceFileName(fileName) && !ts.isExternalModule(file) && !/\b(require|exports)\b/.test(text);
  const outline: Outline = {
    declarations: [],
    users: new Map(),
    imports: [],
    exports: [],
    exportsAllOf: [],
    isGlobal: (isScript && file.statements.length > 0) || mayDeclareGlobals(text),
  };
  for (const statement of file.statements) {
    if (ts.isImportDeclaration(statement)) outline.imports.push(...namesImportedBy(statement));
    else if (ts.isExportDeclaration(statement)) addExportDeclaration(outline, statement);
    else addStatement(outline, statement);
  }
  for (const declaration of outline.declarations)
    for (const variable of declaration.variables) append(outline.users, variable, declaration);
  for (const { text: specifier } of specifiersIn(file))
    if (outline.users.has(moduleVariable(specifier)))
      outline.imports.push({ specifier, imported: EVERY_EXPORT, local: moduleVariable(specifier) });
  return outline;
}
