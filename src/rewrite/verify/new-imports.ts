import path from 'node:path';
import ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { cached, type Project } from '../../compiler/project.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { errorsIn } from './new-errors.js';
import { programWith } from './programs.js';

// A warm checker cannot resolve an import that its program has not seen. So the import is compiled alone, which asks
// for few types, and the twin of the edited file is handed the symbols that it would bring.

const resolvedImports = cached<Project, Map<string, string | false>>(() => new Map());

/** The file that an import leads to, if it compiles when it stands alone in `importer`. */
function fileImportedBy(
  project: Project,
  importer: string,
  statement: string,
  elements: readonly ts.ImportSpecifier[],
): string | false {
  const useOf = (element: ts.ImportSpecifier): string =>
    ts.isTypeOnlyImportDeclaration(element) ? `export type { ${element.name.text} };` : `void ${element.name.text};`;
  const text = [statement, ...elements.map(useOf)].join('\n');
  const key = [path.dirname(importer), path.extname(importer), text].join('\n');
  return getOrCreate(resolvedImports(project), key, () => {
    const program = programWith(project, new Map([[importer, text]]), [importer]);
    const specifier = program.getSourceFile(importer)?.statements.find(ts.isImportDeclaration)?.moduleSpecifier;
    const target = specifier && program.getTypeChecker().getSymbolAtLocation(specifier)?.valueDeclaration;
    return !!target && ts.isSourceFile(target) && errorsIn(program, importer).length === 0 && target.fileName;
  });
}

function isOnlyNamedAsType(name: ts.Identifier): boolean {
  return !someNode(
    name.getSourceFile(),
    (node) => node !== name && ts.isIdentifier(node) && node.text === name.text && !ts.isTypeReferenceNode(node.parent),
  );
}

/** Makes the names of a new import stand for what they import, in a bound twin of `original`. False if it cannot. */
export function linkImport(
  project: Project,
  program: ts.Program,
  original: ts.SourceFile,
  statement: ts.ImportDeclaration,
): boolean {
  // A program that only stands in for the linted one does not hold the imported file.
  if (program !== project.program) return false;
  const { locals } = statement.getSourceFile() as { locals?: ts.SymbolTable };
  const clause = statement.importClause;
  const bindings = clause?.name ? undefined : clause?.namedBindings;
  if (!locals || !bindings || !ts.isNamedImports(bindings)) return false;
  const fileName = fileImportedBy(project, original.fileName, statement.getText(), bindings.elements);
  const [checker, file] = [program.getTypeChecker(), fileName && program.getSourceFile(fileName)];
  const module = file && checker.getSymbolAtLocation(file);
  return bindings.elements.every((element) => {
    const { name, propertyName = name } = element;
    const exported = module && checker.tryGetMemberInModuleExports(propertyName.text, module);
    // With a second declaration, the name clashes with one of the file's own.
    if (!exported || locals.get(name.escapedText)?.declarations?.length !== 1) return false;
    // The twin would not object to a value that is imported as a type, and used as a value.
    const isValue = exported.flags & (ts.SymbolFlags.Value | ts.SymbolFlags.Alias);
    if (isValue && ts.isTypeOnlyImportDeclaration(element) && !isOnlyNamedAsType(name)) return false;
    locals.set(name.escapedText, exported);
    return true;
  });
}
