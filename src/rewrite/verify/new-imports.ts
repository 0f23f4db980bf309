import path from 'node:path';
import ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { cached, type Project } from '../../compiler/project.js';
import { nameOf } from '../../compiler/syntax/nodes.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { errorsIn } from '../../compiler/diagnostics.js';
import { programWith } from '../../session/edited-programs.js';

// An existing checker cannot resolve an import that its program has not seen. So the import is checked alone, and its
// symbols are then added to the edited copy of the file.

function exportOf({ checker }: Project, file: ts.SourceFile, element: ts.ImportSpecifier): ts.Symbol | undefined {
  const module = checker.getSymbolAtLocation(file);
  return module && checker.tryGetMemberInModuleExports((element.propertyName ?? element.name).text, module);
}

/** The kinds of declaration that can be imported as a value under every module setting. */
const PLAIN_VALUE = ts.SymbolFlags.Class | ts.SymbolFlags.Function | ts.SymbolFlags.Variable;

/** Whether a file may have an import statement. Under `verbatimModuleSyntax`, only an ES module may. */
function takesImportStatements(file: ts.SourceFile, { verbatimModuleSyntax, module }: ts.CompilerOptions): boolean {
  const format = module === ts.ModuleKind.CommonJS ? module : (file.impliedNodeFormat ?? module);
  return !verbatimModuleSyntax || (format !== undefined && format >= ts.ModuleKind.ES2015);
}

/**
 * The file that an import leads to, where that is all there is to check: a `.ts` file of the program, in the same module
 * format, that is named by its path and declares the values itself. This spares a new program, whose cost grows with the project.
 */
function plainNeighbourOf(
  project: Project,
  importer: ts.SourceFile,
  specifier: string,
  elements: readonly ts.ImportSpecifier[],
): ts.SourceFile | undefined {
  const { program } = project;
  const options = program.getCompilerOptions();
  const format = importer.impliedNodeFormat;
  const isPlain = /^\.\.?\//.test(specifier) && !/\.[cm]?tsx?$/.test(specifier) && /\.tsx?$/.test(importer.fileName);
  if (!isPlain || !takesImportStatements(importer, options)) return undefined;
  const found = ts.resolveModuleName(specifier, importer.fileName, options, ts.sys, undefined, undefined, format);
  const { resolvedFileName = '', extension } = found.resolvedModule ?? {};
  const file = extension === ts.Extension.Ts ? program.getSourceFile(resolvedFileName) : undefined;
  if (!file || file === importer || file.impliedNodeFormat !== format) return undefined;
  const isImportable = (element: ts.ImportSpecifier): boolean => {
    const { flags = 0, declarations = [] } = exportOf(project, file, element) ?? {};
    const isDeclaredThere = declarations.length > 0 && declarations.every((each) => each.getSourceFile() === file);
    return isDeclaredThere && (ts.isTypeOnlyImportDeclaration(element) || (flags & PLAIN_VALUE) !== 0);
  };
  return elements.every(isImportable) ? file : undefined;
}

const resolvedImports = cached<Project, Map<string, string | false>>(() => new Map());

/** The file that an import leads to, if it compiles when it stands alone in `importer`. */
function fileImportedBy(
  project: Project,
  importer: string,
  statement: string,
  elements: readonly ts.ImportSpecifier[],
): ts.SourceFile | undefined {
  const useOf = (element: ts.ImportSpecifier): string =>
    ts.isTypeOnlyImportDeclaration(element) ? `export type { ${element.name.text} };` : `void ${element.name.text};`;
  const text = [statement, ...elements.map(useOf)].join('\n');
  const key = [path.dirname(importer), path.extname(importer), text].join('\n');
  const fileName = getOrCreate(resolvedImports(project), key, () => {
    const program = programWith(project, new Map([[importer, text]]), [importer]);
    const specifier = program.getSourceFile(importer)?.statements.find(ts.isImportDeclaration)?.moduleSpecifier;
    const target = specifier && program.getTypeChecker().getSymbolAtLocation(specifier)?.valueDeclaration;
    return !!target && ts.isSourceFile(target) && errorsIn(program, importer).length === 0 && target.fileName;
  });
  return fileName ? project.program.getSourceFile(fileName) : undefined;
}

function isOnlyNamedAsType(name: ts.Identifier): boolean {
  return !someNode(
    name.getSourceFile(),
    (node) => node !== name && ts.isIdentifier(node) && node.text === name.text && !ts.isTypeReferenceNode(node.parent),
  );
}

/** Binds the names of a new import to their symbols, in an edited copy of `original`. False if it cannot. */
export function linkImport(
  project: Project,
  program: ts.Program,
  original: ts.SourceFile,
  statement: ts.ImportDeclaration,
): boolean {
  // A substitute for the linted program does not contain the imported file.
  if (program !== project.program) return false;
  const { locals } = statement.getSourceFile() as { locals?: ts.SymbolTable };
  const clause = statement.importClause;
  const bindings = clause?.name ? undefined : clause?.namedBindings;
  if (!locals || !bindings || !ts.isNamedImports(bindings)) return false;
  const { elements } = bindings;
  const file =
    plainNeighbourOf(project, original, nameOf(statement.moduleSpecifier) ?? '', elements) ??
    fileImportedBy(project, original.fileName, statement.getText(), elements);
  return elements.every((element) => {
    const { name } = element;
    const exported = file && exportOf(project, file, element);
    // With a second declaration, the name clashes with one of the file's own.
    if (!exported || locals.get(name.escapedText)?.declarations?.length !== 1) return false;
    // The checker would not notice, in the copy, a value that is imported with `import type`.
    const isValue = exported.flags & (ts.SymbolFlags.Value | ts.SymbolFlags.Alias);
    if (isValue && ts.isTypeOnlyImportDeclaration(element) && !isOnlyNamedAsType(name)) return false;
    locals.set(name.escapedText, exported);
    return true;
  });
}
