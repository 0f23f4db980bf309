import ts from 'typescript';
import { getOrCreate } from '../compiler/collections.js';
import { dependantsOf, exportsOfFile, importsOfFile } from '../compiler/files/modules.js';
import { ownFiles } from '../compiler/files/own-files.js';
import type { Project } from '../compiler/project.js';
import { TypeComparer } from '../compiler/same-types.js';
import { resolveAlias } from '../compiler/symbols.js';
import { externalImportsOf } from './external-files.js';

/** The files in which a change can bring a new compiler error. */
export interface AffectedFiles {
  inProgram: string[];
  /** The workspace's files that the program lacks. What they pass on in turn is not known yet. */
  outside: string[];
}

/** Whether a file can change the types of code that does not import it. */
export function mayDeclareGlobals(text: string): boolean {
  return /\bdeclare\s+(global|module)\b/.test(text);
}

/** The exports that an import names. Undefined where it takes the whole module. */
function namesImportedAt({ parent }: ts.Node): string[] | undefined {
  const clause = ts.isImportDeclaration(parent) ? parent.importClause : undefined;
  const list = ts.isExportDeclaration(parent) ? parent.exportClause : clause?.namedBindings;
  if (list ? !('elements' in list) : !clause) return undefined;
  const elements: readonly (ts.ImportSpecifier | ts.ExportSpecifier)[] =
    list && 'elements' in list ? list.elements : [];
  return [
    ...(clause?.name ? ['default'] : []),
    ...elements.map(({ propertyName, name }) => (propertyName ?? name).text),
  ];
}

/** The types that an export has as a value and as a type. */
function typesOfExport(project: Project, fileName: string, name: string): ts.Type[] {
  const { checker, program } = project;
  const file = program.getSourceFile(fileName);
  const exported = file && exportsOfFile(project, file).find((symbol) => symbol.name === name);
  const symbol = exported && resolveAlias(project, exported);
  return [
    ...(symbol && symbol.flags & ts.SymbolFlags.Value ? [checker.getTypeOfSymbol(symbol)] : []),
    ...(symbol && symbol.flags & ts.SymbolFlags.Type ? [checker.getDeclaredTypeOfSymbol(symbol)] : []),
  ];
}

/**
 * Follows a change from some files to those that import from them. It stops at an export whose type is as it was, since
 * nothing past that can tell.
 * @param changed Every file whose text differs between the two programs.
 */
export function filesAffectedBy(
  before: Project,
  after: Project,
  changed: Iterable<string>,
  start: readonly string[],
): AffectedFiles {
  const filesNamed = (names: Iterable<string>): ts.SourceFile[] =>
    [...names].flatMap((name) => after.program.getSourceFile(name) ?? []);
  const edited = filesNamed(changed);
  const dependants = [...edited, ...dependantsOf(after, edited)];
  const comparer = new TypeComparer(before, after, new Set(dependants.map(({ fileName }) => fileName)));
  const answers = new Map<string, boolean>();
  const hasChanged = (fileName: string, name: string): boolean =>
    getOrCreate(answers, `${name} ${fileName}`, () => {
      const old = typesOfExport(before, fileName, name);
      const now = typesOfExport(after, fileName, name);
      // A namespace of types has no type to compare.
      return (
        now.length === 0 ||
        now.length !== old.length ||
        now.some((type, index) => !comparer.isSame(old[index] as ts.Type, type))
      );
    });
  const takesChange = ({ fileName }: ts.SourceFile, names: readonly string[] | undefined): boolean =>
    names?.some((name) => hasChanged(fileName, name)) ?? true;

  const affected = new Set(filesNamed(start));
  for (const file of affected) {
    const isGlobal = !ts.isExternalModule(file) || mayDeclareGlobals(file.text);
    if (isGlobal) for (const other of ownFiles(after)) affected.add(other);
    for (const specifier of importsOfFile(after, file))
      if (!affected.has(specifier.getSourceFile()) && takesChange(file, namesImportedAt(specifier)))
        affected.add(specifier.getSourceFile());
  }
  const inProgram = [...affected].map(({ fileName }) => fileName);
  const outside = externalImportsOf(before, new Set(inProgram)).filter(({ file, names }) => takesChange(file, names));
  return { inProgram, outside: [...new Set(outside.map(({ importer }) => importer.fileName))] };
}
