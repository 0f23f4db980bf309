import ts from 'typescript';
import { nodesNamed } from '../../compiler/references.js';
import { Declaration, DEFAULT_EXPORT, EVERY_EXPORT } from './declarations.js';
import { isSameExport, ModuleGraph } from './module-graph.js';
import { TypeFacts } from './type-facts.js';

/** What may have changed about a name. */
export interface Impact {
  /** Whether its type may have changed. If not, then only what its code throws, calls or reports. */
  isOfType: boolean;
  /** Set where only this member of it has changed, or of something that it holds. */
  member?: string | undefined;
}

/** Follows a change up to the code that uses it, by names and imports. A name may be taken for another, which only adds files. */
export class Dependants {
  /** The declarations that may have other findings now. */
  readonly affected = new Set<Declaration>();
  /** Those of them that hand a changed function to a call. */
  readonly passing = new Set<Declaration>();
  private readonly seen = new Set<string>();
  private readonly pending: (() => void)[] = [];

  constructor(
    private readonly graph: ModuleGraph,
    private readonly facts: TypeFacts,
  ) {}

  /** Works through all that was added. */
  finish(): void {
    for (let step = this.pending.pop(); step; step = this.pending.pop()) step();
  }

  private once(key: readonly unknown[], step: () => void): void {
    const text = key.join('\n');
    if (!this.seen.has(text)) this.pending.push(step);
    this.seen.add(text);
  }

  addDeclaration(declaration: Declaration, mayBeOfType: boolean): void {
    const { fileName, names, memberName } = declaration;
    const isOfType = mayBeOfType && names.length > 0 && this.facts.mayHaveOtherType(declaration);
    this.affected.add(declaration);
    if (!isOfType && declaration.isBuiltByMethod) return;
    for (const name of names) this.addName(fileName, name, { isOfType, member: memberName });
    for (const method of declaration.methods) this.addImplementation(declaration, method);
  }

  /** A method is also called through the types that it implements, by code that never imports it. */
  private addImplementation(declaration: Declaration, method: string): void {
    const { graph } = this;
    const { fileName, statedTypes, owner } = declaration;
    const impact = { isOfType: false, member: method };
    const ancestors = new Set(statedTypes.flatMap((name) => graph.declarationsNamed(fileName, name)));
    for (const ancestor of ancestors) {
      for (const name of ancestor.names) this.addName(ancestor.fileName, name, impact);
      for (const name of ancestor.statedTypes)
        for (const next of graph.declarationsNamed(ancestor.fileName, name)) ancestors.add(next);
    }
    if (owner && ts.isClassDeclaration(owner.node) && owner.node.heritageClauses) return;
    this.once(['structural', graph.projectOf(fileName), method], () => {
      const naming = graph
        .filesBeside(fileName, method)
        .flatMap((file) => graph.outlineOf(file).declarations)
        .filter(({ memberNames }) => memberNames.has(method));
      const declaresIt = ({ node }: Declaration): boolean =>
        nodesNamed(node, method).some(({ parent }) => isMethodType(parent));
      if (naming.some(declaresIt))
        for (const each of naming) if (this.namesMember(each, method)) this.addDeclaration(each, false);
    });
  }

  addName(fileName: string, name: string, impact: Impact): void {
    this.once(['name', fileName, name, impact.isOfType, impact.member], () => {
      const { users, exports } = this.graph.outlineOf(fileName);
      for (const user of users.get(name) ?? []) this.addUse(user, name, impact);
      // A change to what a class's own code does, as in its constructor, is none to its methods.
      const siblings = impact.isOfType || impact.member !== undefined ? (users.get('this') ?? []) : [];
      for (const sibling of siblings) if (sibling.names.includes(name)) this.addUse(sibling, 'this', impact);
      for (const { local, exported } of exports) if (local === name) this.addExport(fileName, exported, impact);
    });
  }

  private namesMember(user: Declaration, member: string): boolean {
    return user.memberNames.has(member) && this.facts.mayNameOwnMember(user, member);
  }

  private addUse(user: Declaration, name: string, impact: Impact): void {
    const { isOfType, member } = impact;
    const isInSignature = (): boolean => user.signature.variables.has(name);
    if (member === undefined || this.namesMember(user, member) || (isOfType && user.keyed.has(name))) {
      this.addDeclaration(user, isOfType && isInSignature());
      if (user.passed.has(name)) this.passing.add(user);
    }
    // Its value may hold the changed object, and hand it on. An RPC procedure hands on data, and no methods.
    const isProcedure = user.owner !== undefined && user.isBuiltByMethod;
    if (member !== undefined && (isOfType || !isProcedure) && isInSignature())
      for (const holder of user.names) this.addName(user.fileName, holder, impact);
  }

  addExport(fileName: string, exported: string, impact: Impact): void {
    this.once(['export', fileName, exported, impact.isOfType, impact.member], () => {
      const { graph } = this;
      for (const importer of graph.importersOf(fileName, exported)) {
        const { imports, exportsAllOf } = graph.outlineOf(importer);
        const leadsHere = (specifier: string): boolean => graph.resolve(specifier, importer) === fileName;
        if (exportsAllOf.some(leadsHere)) this.addExport(importer, exported, impact);
        for (const { specifier, imported, local } of imports) {
          if (!isSameExport(imported, exported) || !leadsHere(specifier)) continue;
          const isMemberOfNamespace = imported === EVERY_EXPORT && ![EVERY_EXPORT, DEFAULT_EXPORT].includes(exported);
          this.addName(
            importer,
            local,
            isMemberOfNamespace ? { ...impact, member: impact.member ?? exported } : impact,
          );
        }
      }
    });
  }
}

/** Whether a member of an interface or a type literal stands for a function. */
function isMethodType(member: ts.Node): boolean {
  return (
    ts.isMethodSignature(member) ||
    (ts.isPropertySignature(member) && !!member.type && ts.isFunctionTypeNode(member.type))
  );
}
