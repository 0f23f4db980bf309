import ts from 'typescript';
import { append, getOrCreate } from '../../compiler/collections.js';
import {
  baseExpressionOf,
  classOfMember,
  declarationsAt,
  hasAllNamesOf,
  isInGenericCode,
  isStatic,
  mayStandFor,
  propertyUsesNamed,
  typeOfOwner,
  type PropertyUse,
} from '../../compiler/members.js';
import { isOwnCode } from '../../compiler/files/packages.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { symbolOf } from '../../compiler/symbols.js';
import { hasModifier, nameOf, type MemberAccess } from '../../compiler/syntax/nodes.js';
import { presentMembersOf, typeOf, withIntersectionParts } from '../../compiler/types.js';
import { isMember, usesOf } from '../../compiler/uses.js';

/** A place that names a declaration. */
export interface Use {
  node: ts.Node;
  /** Whether it names an interface's or a base class's member, for which another may stand. */
  isIndirect: boolean;
}

/** A library's client for the project's own handlers has their names, and signatures of its own. It runs them elsewhere. */
function isRemote(project: Project, use: PropertyUse, declaration: ts.Node): boolean {
  const isMapped = !ts.isBindingElement(use) && !!((symbolOf(project, use)?.flags ?? 0) & ts.SymbolFlags.Transient);
  const signatureOf = (node: ts.Node): ts.Node | undefined => typeOf(project, node).getCallSignatures()[0]?.declaration;
  const signature = isMapped ? signatureOf(use) : undefined;
  return !!signature && !isOwnCode(project, signature) && signature !== signatureOf(declaration);
}

const usesByDeclaration = cachedInProject((project: Project, name: string): Map<ts.Node, PropertyUse[]> => {
  const uses = new Map<ts.Node, PropertyUse[]>();
  for (const use of propertyUsesNamed(project, name)) {
    for (const declaration of declarationsAt(project, use))
      if (isOwnCode(project, declaration) && !isRemote(project, use, declaration)) append(uses, declaration, use);
  }
  return uses;
});

/** What names a class: itself, or the variable that holds it. */
export function usesOfClass(project: Project, declaration: ts.ClassLikeDeclaration): ts.Node[] {
  return usesOf(project, ts.isVariableDeclaration(declaration.parent) ? declaration.parent : declaration);
}

export function subclassesOf(project: Project, declaration: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
  return usesOfClass(project, declaration).flatMap((use) => {
    const subclass = ts.findAncestor(use, ts.isClassLike);
    return subclass && baseExpressionOf(subclass) === use ? subclass : [];
  });
}

function descendantsOf(project: Project, declaration: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
  const descendants = new Set(subclassesOf(project, declaration));
  for (const each of descendants) for (const next of subclassesOf(project, each)) descendants.add(next);
  return [...descendants];
}

/** The types of the objects that have a member: its owner's, and those of the classes that inherit it. */
function holdersOf(project: Project, member: ts.NamedDeclaration): { type: ts.Type; isGeneric: boolean }[] {
  const owner = isStatic(member) ? undefined : classOfMember(member);
  const inheriting = (owner ? descendantsOf(project, owner) : []).filter(
    ({ members }) => !members.some(({ name }) => nameOf(name) === nameOf(member.name)),
  );
  const isBuilt = (node: ts.Node): boolean => !hasModifier(node, ts.SyntaxKind.AbstractKeyword);
  return [
    ...(!owner || isBuilt(owner)
      ? [{ type: typeOfOwner(project, member), isGeneric: isInGenericCode(member.parent) }]
      : []),
    ...inheriting.filter(isBuilt).map((heir) => ({ type: typeOf(project, heir), isGeneric: isInGenericCode(heir) })),
  ];
}

/** Many stores share one `Store<T>.get`. What a call can run goes by the type of the object that it is made on. */
const receiverTestOf = cachedInProject((project: Project, member: ts.NamedDeclaration) => {
  let holders: ReturnType<typeof holdersOf> | undefined;
  const known = new Map<ts.Type, boolean>();
  const mayHold = (receiver: ts.Type, isOpen: boolean): boolean =>
    (holders ??= holdersOf(project, member)).some(({ type, isGeneric }) =>
      isOpen || isGeneric ? hasAllNamesOf(type, receiver) : project.checker.isTypeAssignableTo(type, receiver),
    );
  return (use: PropertyUse): boolean =>
    presentMembersOf(project, typeOf(project, ts.isBindingElement(use) ? use.parent : use.expression)).some(
      (receiver) => getOrCreate(known, receiver, () => mayHold(receiver, isInGenericCode(use))),
    );
});

/** The classes and interfaces that a class says it is one of. */
const ancestorsOf = cachedInProject((project: Project, declaration: ts.ClassLikeDeclaration): Set<ts.Node> => {
  const ancestors = new Set<ts.Node>([declaration]);
  for (const each of ancestors) {
    const clauses = ts.isClassLike(each) || ts.isInterfaceDeclaration(each) ? (each.heritageClauses ?? []) : [];
    for (const { expression } of clauses.flatMap(({ types }) => [...types]))
      for (const base of symbolOf(project, expression)?.declarations ?? []) ancestors.add(base);
  }
  return ancestors;
});

/** A class that names the interface which a method is for is taken at its word, though it may fit others. */
function isMeantForAnother(project: Project, member: ts.NamedDeclaration, declared: ts.Node): boolean {
  const owner = classOfMember(member);
  if (!owner || !ts.isInterfaceDeclaration(declared.parent)) return false;
  const declaresIt = (ancestor: ts.Node): boolean =>
    ts.isInterfaceDeclaration(ancestor) && ancestor.members.some(({ name }) => nameOf(name) === nameOf(member.name));
  const ancestors = ancestorsOf(project, owner);
  return !ancestors.has(declared.parent) && [...ancestors].some(declaresIt);
}

/** Whether a member can be what a use of another one finds: that of an interface, or of a base class. */
function mayImplement(project: Project, member: ts.NamedDeclaration, declared: ts.Node): boolean {
  return !isMeantForAnother(project, member, declared) && mayStandFor(project, member, declared);
}

/** Whether a class says what it implements or extends, and neither it nor a subclass names the type of a use's object. */
function namesOnlyOtherTypes(project: Project, owner: ts.ClassLikeDeclaration, use: MemberAccess): boolean {
  const named = presentMembersOf(project, typeOf(project, use.expression))
    .flatMap(withIntersectionParts)
    .flatMap((type) => [type.aliasSymbol, type.getSymbol()])
    .flatMap((symbol) => symbol?.declarations ?? []);
  const namesOne = (each: ts.ClassLikeDeclaration): boolean =>
    named.some((declaration) => ancestorsOf(project, each).has(declaration));
  return owner.heritageClauses !== undefined && !namesOne(owner) && !descendantsOf(project, owner).some(namesOne);
}

/** Whether a use of an interface's or a base class's member is likely to get to one implementation of it. */
export function mayReachImplementation(project: Project, use: MemberAccess, member: ts.NamedDeclaration): boolean {
  const owner = classOfMember(member);
  return (
    declarationsAt(project, use).some((declared) => mayImplement(project, member, declared)) &&
    !(owner && namesOnlyOtherTypes(project, owner, use)) &&
    receiverTestOf(project, member)(use)
  );
}

/** The uses of a declaration. For a member, also those of every member that it may stand for. */
export const usesReaching = cachedInProject((project: Project, declaration: ts.NamedDeclaration): Use[] => {
  const name = nameOf(declaration.name);
  if (name === undefined || !(isMember(declaration) || classOfMember(declaration)))
    return usesOf(project, declaration).map((node) => ({ node, isIndirect: false }));
  const found = new Map<ts.Node, Use>();
  const mayBeOnIt = receiverTestOf(project, declaration);
  for (const [declared, nodes] of usesByDeclaration(project, name)) {
    // The overloads of a method are declarations of their own.
    const isIndirect = declared.parent !== declaration.parent || isStatic(declared) !== isStatic(declaration);
    if (isIndirect && !mayImplement(project, declaration, declared)) continue;
    for (const node of nodes)
      if (!isIndirect || (!found.has(node) && mayBeOnIt(node))) found.set(node, { node, isIndirect });
  }
  return [...found.values()];
});
