// A split adds a name beside a function. These checks refuse it wherever a new export or member could be observed.
import ts from 'typescript';
import { append } from '../../../compiler/collections.js';
import { declarationsExportedBy, exportsOfFile } from '../../../compiler/files/modules.js';
import { ownFiles } from '../../../compiler/files/own-files.js';
import { relativePath } from '../../../compiler/files/paths.js';
import { membersNamed, typeOfOwner } from '../../../compiler/members.js';
import { cached, type Project } from '../../../compiler/project.js';
import { isVariableReference, isWritten, nodesNamed, nodesNamedInProject } from '../../../compiler/references.js';
import { symbolOf } from '../../../compiler/symbols.js';
import { classOfMember, isStatic } from '../../../compiler/syntax/classes.js';
import { lineageOf } from '../../../compiler/types.js';
import { isMember, isPrivateMember } from '../../../compiler/uses.js';
import type { Escape } from '../../../flow/values/destinations.js';
import { destinationsOfContainer } from '../../../flow/values/value-flow.js';
import { directivesOf, frameworkReadingExportsOf, serialisesResults } from '../../../taxonomy/entry-points.js';
import { guesses } from '../../../taxonomy/guesses/index.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';
import { refuse, whereIs } from '../../refusal.js';
import { isDeclaredName } from '../../text/names.js';
import { describeEscape } from './escape-text.js';
import { checkNothingHasToFit } from './fitting-types.js';
import { reflectionOn } from './reflection.js';

/** For each file, the files that re-export it with `export *`. */
const starExportersOf = cached((project: Project): Map<ts.Node | undefined, ts.SourceFile[]> => {
  const exporters = new Map<ts.Node | undefined, ts.SourceFile[]>();
  for (const file of ownFiles(project)) {
    for (const { exportClause, moduleSpecifier } of file.statements.filter(ts.isExportDeclaration)) {
      const target =
        moduleSpecifier && !exportClause ? symbolOf(project, moduleSpecifier)?.valueDeclaration : undefined;
      if (target) append(exporters, target, file);
    }
  }
  return exporters;
});

/** A file, and those that export whatever it does, by a chain of `export *`. */
export function filesExportingAllOf(project: Project, home: ts.SourceFile): Set<ts.SourceFile> {
  const files = new Set([home]);
  for (const file of files) for (const exporter of starExportersOf(project).get(file) ?? []) files.add(exporter);
  return files;
}

/** Refuses a new export of a file that would clash, or that a framework would read. */
export function checkNewExport(project: Project, home: ts.SourceFile, name: string): void {
  for (const file of filesExportingAllOf(project, home)) {
    if (exportsOfFile(project, file).some((symbol) => symbol.name === name))
      refuse({ id: 'name-taken', name, place: relativePath(project.root, file.fileName) });
    const directive = directivesOf(file).find(serialisesResults);
    const reader = directive === undefined ? frameworkReadingExportsOf(project, file)?.name : `\`'${directive}'\``;
    if (reader !== undefined) refuse({ id: 'exports-have-meaning', reader });
    if (guesses.storyFile.matches(file.fileName)) refuse({ id: 'exports-have-meaning', reader: 'Storybook' });
  }
}

/** Refuses if a declaration's object or module is enumerated, or escapes to code that may enumerate it. */
function checkIsNotEnumerated(project: Project, declaration: ts.NamedDeclaration): void {
  const { escapes, enumerations } = destinationsOfContainer(project, declaration);
  // One more member makes no difference to a mock or a spy.
  const isMocking = ({ node, kind }: Escape): boolean => kind === 'unseen' && isInTestFile(project, node);
  const escape = escapes.find((each) => !isMocking(each) && !isWritten(each.node));
  if (escape) refuse({ id: 'container-is-table', place: describeEscape(project, escape) });
  const [enumeration] = enumerations;
  if (enumeration) refuse({ id: 'container-is-table', place: whereIs(project, enumeration) });
}

function checkNewVariable(project: Project, declaration: ts.NamedDeclaration, name: string, isExported: boolean): void {
  const file = declaration.getSourceFile();
  const namesakes = ts.isExternalModule(file) ? nodesNamed(file, name) : nodesNamedInProject(project, name);
  const clash = namesakes.find((node) => isDeclaredName(node) || isVariableReference(node));
  if (clash) refuse({ id: 'name-taken', name, place: whereIs(project, clash) });
  if (!isExported) return;
  if (declarationsExportedBy(project, file).has(declaration)) checkNewExport(project, file, name);
  checkIsNotEnumerated(project, declaration);
}

/** A member called `name` in the same class, in an ancestor, or in a subclass. */
function clashingMember(project: Project, member: ts.NamedDeclaration, name: string): ts.Node | undefined {
  const owner = typeOfOwner(project, member);
  const symbol = owner.getSymbol();
  const isInSubclass = (other: ts.NamedDeclaration): boolean => {
    const otherSymbol =
      classOfMember(other) && isStatic(other) === isStatic(member)
        ? typeOfOwner(project, other).getSymbol()
        : undefined;
    return !!symbol && !!otherSymbol && lineageOf(project, otherSymbol).includes(symbol);
  };
  const inherited = owner.getProperty(name);
  return (inherited && (inherited.declarations?.[0] ?? member)) ?? membersNamed(project, name).find(isInSubclass);
}

function checkNewMember(project: Project, member: ts.NamedDeclaration, name: string): void {
  const clash = clashingMember(project, member, name);
  if (clash) refuse({ id: 'name-taken', name, place: whereIs(project, clash) });
  if (name.startsWith('#')) return;
  if (!classOfMember(member)) checkIsNotEnumerated(project, member);
  const reflection = reflectionOn(project, member);
  if (reflection) refuse({ id: 'container-is-table', place: whereIs(project, reflection) });
  // A class that has a private member is nominal already: only its subclasses are assignable to it.
  if (!isPrivateMember(member)) checkNothingHasToFit(project, member);
}

/** Refuses if any code could observe a new declaration called `name` beside an existing one. */
export function checkNewNameIsHarmless(
  project: Project,
  declaration: ts.NamedDeclaration,
  name: string,
  isExported: boolean,
): void {
  if (isMember(declaration)) checkNewMember(project, declaration, name);
  else checkNewVariable(project, declaration, name, isExported);
}
