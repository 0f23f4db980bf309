import ts from 'typescript';
import { declarationsExportedBy, exportsOfFile } from '../compiler/files/modules.js';
import { isOwnCode } from '../compiler/files/packages.js';
import { cached, type Project } from '../compiler/project.js';
import { resolveAlias } from '../compiler/symbols.js';
import { typeArgumentsOf } from '../compiler/types.js';
import { isPrivateMember } from '../compiler/uses.js';
import { entryFilesOf, packagesOf } from './entry-points.js';

/** The files that users import from the packages that are published. A `private` package has no users. */
const publishedEntriesOf = cached((project: Project): ts.SourceFile[] => [
  ...new Set(packagesOf(project).flatMap((own) => (own.manifest.fields.private ? [] : entryFilesOf(project, own)))),
]);

/** Whether a published package exports a declaration, its own or a sibling's. */
export function isExportedToUsers(project: Project, declaration: ts.Node): boolean {
  return publishedEntriesOf(project).some((file) => declarationsExportedBy(project, file).has(declaration));
}

const MAX_TYPES = 200_000;

/** The symbols whose types are cheap to get, and lead to most members. An alias or a signature may take seconds. */
const STRUCTURAL = ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.Property;

/** Searches the exports and the members of the types that they mention, lazily, as far as each question needs. */
class PublicApiSearch {
  private readonly declarations = new Set<ts.Node>();
  private readonly types = new Set<ts.Type>();
  private readonly signatures = new Set<ts.Node>();
  private readonly structural: ts.Symbol[] = [];
  private readonly others: ts.Symbol[] = [];

  constructor(private readonly project: Project) {
    for (const file of publishedEntriesOf(project)) for (const symbol of exportsOfFile(project, file)) this.add(symbol);
  }

  /** Where there are too many types to go through, any declaration may be public. */
  finds(declaration: ts.Node): boolean {
    while (!this.declarations.has(declaration) && this.types.size <= MAX_TYPES) {
      const symbol = this.structural.shift() ?? this.others.shift();
      if (!symbol) return false;
      this.open(symbol);
    }
    return true;
  }

  private isOwn(symbol: ts.Symbol): boolean {
    return symbol.declarations?.some((node) => isOwnCode(this.project, node)) ?? false;
  }

  private add(found: ts.Symbol): void {
    const symbol = resolveAlias(this.project, found);
    const { declarations = [] } = symbol;
    // Visit each declaration once, and not each instantiation: a recursive generic has infinitely many.
    const isNew = declarations.some((node) => !this.declarations.has(node));
    if (!isNew || !this.isOwn(symbol) || declarations.some(isPrivateMember)) return;
    for (const declaration of declarations) this.declarations.add(declaration);
    (symbol.flags & STRUCTURAL ? this.structural : this.others).push(symbol);
  }

  private open(symbol: ts.Symbol): void {
    const { checker } = this.project;
    const pending: ts.Type[] = [];
    if (symbol.flags & ts.SymbolFlags.Value) pending.push(checker.getTypeOfSymbol(symbol));
    if (symbol.flags & ts.SymbolFlags.Type) pending.push(checker.getDeclaredTypeOfSymbol(symbol));
    if (symbol.flags & ts.SymbolFlags.Module) for (const member of checker.getExportsOfModule(symbol)) this.add(member);
    for (const type of pending) {
      if (this.types.has(type) || this.types.size > MAX_TYPES) continue;
      this.types.add(type);
      pending.push(...(type.isUnionOrIntersection() ? type.types : typeArgumentsOf(this.project, type)));
      pending.push(...this.openMembersOf(type));
    }
  }

  /** Adds a type's members and parameters, and gives what its signatures return. */
  private openMembersOf(type: ts.Type): ts.Type[] {
    const symbol = type.getSymbol();
    if (!(type.flags & ts.TypeFlags.Object) || (symbol && !this.isOwn(symbol) && symbol.name !== '__type')) return [];
    if (symbol) this.add(symbol);
    for (const member of type.getProperties()) this.add(member);
    return [...type.getCallSignatures(), ...type.getConstructSignatures()].flatMap((signature) => {
      const { declaration } = signature;
      if (declaration && this.signatures.has(declaration)) return [];
      if (declaration) this.signatures.add(declaration);
      for (const parameter of signature.getParameters()) this.add(parameter);
      return signature.getReturnType();
    });
  }
}

const publicApiOf = cached((project: Project) => new PublicApiSearch(project));

/** Whether the users of a published package can call or implement a member. */
export function isPublicMember(project: Project, member: ts.Node): boolean {
  return publicApiOf(project).finds(member);
}
