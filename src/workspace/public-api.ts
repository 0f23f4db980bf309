import ts from 'typescript';
import { declarationsExportedBy, exportsOfFile } from '../compiler/modules.js';
import { isOwnCode } from '../compiler/packages.js';
import { cached, type Project } from '../compiler/project.js';
import { typeArgumentsOf } from '../compiler/types.js';
import { isPrivateMember } from '../compiler/uses.js';
import { entryFilesOf, packagesOf } from './packages.js';

/** The files that users import from the packages that are published. A `private` package has no users. */
const publishedEntriesOf = cached((project: Project): ts.SourceFile[] => [
  ...new Set(packagesOf(project).flatMap((own) => (own.manifest.fields.private ? [] : entryFilesOf(project, own)))),
]);

/** Whether a published package exports a declaration, its own or a sibling's. */
export function isExportedToUsers(project: Project, declaration: ts.Node): boolean {
  return publishedEntriesOf(project).some((file) => declarationsExportedBy(project, file).has(declaration));
}

/** Whether the users of a published package can call or implement a member. */
export function isPublicMember(project: Project, member: ts.Node): boolean {
  return publicDeclarationsOf(project)?.has(member) ?? true;
}

const MAX_TYPES = 200_000;

/** The exports, and the members of the types that they mention. Undefined where there are too many to go through. */
const publicDeclarationsOf = cached((project: Project): ReadonlySet<ts.Node> | undefined => {
  const { checker } = project;
  const declarations = new Set<ts.Node>();
  const types = new Set<ts.Type>();
  const isOwn = (symbol: ts.Symbol | undefined): boolean =>
    symbol?.declarations?.some((node) => isOwnCode(project, node)) ?? false;
  const opened = new Set<ts.Node | undefined>();
  const add = (found: ts.Symbol): void => {
    const symbol = found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
    // Each declaration is opened once, however many ways it is instantiated: a recursive generic has no end of them.
    if (
      !isOwn(symbol) ||
      !symbol.declarations?.some((node) => !declarations.has(node)) ||
      symbol.declarations.some(isPrivateMember)
    )
      return;
    for (const declaration of symbol.declarations) declarations.add(declaration);
    if (symbol.flags & ts.SymbolFlags.Value) types.add(checker.getTypeOfSymbol(symbol));
    if (symbol.flags & ts.SymbolFlags.Type) types.add(checker.getDeclaredTypeOfSymbol(symbol));
    if (symbol.flags & ts.SymbolFlags.Module) for (const member of checker.getExportsOfModule(symbol)) add(member);
  };
  for (const file of publishedEntriesOf(project)) for (const symbol of exportsOfFile(project, file)) add(symbol);

  for (const type of types) {
    if (types.size > MAX_TYPES) return undefined;
    for (const part of type.isUnionOrIntersection() ? type.types : typeArgumentsOf(project, type)) types.add(part);
    const symbol = type.getSymbol();
    if (!(type.flags & ts.TypeFlags.Object) || (symbol && !isOwn(symbol) && symbol.name !== '__type')) continue;
    if (symbol) add(symbol);
    for (const member of type.getProperties()) add(member);
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      const { declaration } = signature;
      if (declaration && opened.has(declaration)) continue;
      opened.add(declaration);
      types.add(signature.getReturnType());
      for (const parameter of signature.getParameters()) add(parameter);
    }
  }
  return declarations;
});
