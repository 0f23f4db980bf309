import ts from 'typescript';
import { getOrCreate } from '../compiler/collections.js';
import { dependantsOf, exportsOfFile, importsOfFile } from '../compiler/files/modules.js';
import { ownFiles } from '../compiler/files/own-files.js';
import type { Project } from '../compiler/project.js';
import { TypeComparer } from '../compiler/same-types.js';
import { resolveAlias } from '../compiler/symbols.js';
import { findAll } from '../compiler/syntax/traversal.js';
import { typeOf } from '../compiler/types.js';
import { exportsByName, externalImportsOf } from './external-files.js';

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

function exportNamed(project: Project, fileName: string, name: string): ts.Symbol | undefined {
  const file = project.program.getSourceFile(fileName);
  const exported = file && exportsOfFile(project, file).find((symbol) => symbol.name === name);
  return exported && resolveAlias(project, exported);
}

/** The types that a symbol has as a value and as a type. Undefined for a namespace, whose types are not compared. */
export function typesOfSymbol({ checker }: Project, symbol: ts.Symbol | undefined): ts.Type[] | undefined {
  if (!symbol) return [];
  const types = [
    ...(symbol.flags & ts.SymbolFlags.Value ? [checker.getTypeOfSymbol(symbol)] : []),
    ...(symbol.flags & ts.SymbolFlags.Type ? [checker.getDeclaredTypeOfSymbol(symbol)] : []),
  ];
  return symbol.flags & ts.SymbolFlags.Module ? undefined : types;
}

/** The types that a module writes into `declare global` and `declare module`. Undefined for a script, which is all global. */
function globalTypesIn(project: Project, fileName: string): ts.Type[] | undefined {
  const file = project.program.getSourceFile(fileName);
  if (file && !ts.isExternalModule(file)) return undefined;
  const blocks = file && mayDeclareGlobals(file.text) ? file.statements.filter(ts.isModuleDeclaration) : [];
  return blocks.flatMap((block) => findAll(block, ts.isTypeNode)).map((node) => typeOf(project, node));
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
  const differs = (typesIn: (project: Project) => ts.Type[] | undefined): boolean =>
    !comparer.areSame(typesIn(before), typesIn(after));
  const answers = new Map<string, boolean>();
  const hasChanged = (fileName: string, name: string): boolean =>
    getOrCreate(answers, `${name} ${fileName}`, () => {
      const symbol = exportNamed(after, fileName, name);
      const isPassedOn =
        comparer.isUnchanged(symbol) &&
        symbol.declarations?.[0] === exportNamed(before, fileName, name)?.declarations?.[0];
      return !isPassedOn && differs((project) => typesOfSymbol(project, exportNamed(project, fileName, name)));
    });
  const takesChange = (file: ts.SourceFile, names: readonly string[] | undefined): boolean =>
    !names || !exportsByName(file) || names.some((name) => hasChanged(file.fileName, name));

  let isGlobal = false;
  const affected = new Set(filesNamed(start));
  for (const file of affected) {
    isGlobal ||= differs((project) => globalTypesIn(project, file.fileName));
    if (isGlobal && affected.size < ownFiles(after).length) for (const other of ownFiles(after)) affected.add(other);
    for (const specifier of importsOfFile(after, file))
      if (!affected.has(specifier.getSourceFile()) && takesChange(file, namesImportedAt(specifier)))
        affected.add(specifier.getSourceFile());
  }
  const inProgram = [...affected].map(({ fileName }) => fileName);
  const outside = externalImportsOf(before, new Set(inProgram)).filter(
    ({ file, names }) => isGlobal || takesChange(file, names),
  );
  return { inProgram, outside: [...new Set(outside.map(({ importer }) => importer.fileName))] };
}
