import ts from 'typescript';
import { cachedInProject, type Project } from './project.js';
import { isWritten, nodesNamedInProject } from './references.js';
import { symbolOf } from './symbols.js';
import { classOfMember, isInGenericCode, isStatic } from './syntax/classes.js';
import { isMemberAccess, nameOf, type MemberAccess } from './syntax/nodes.js';
import { lineageOf, presentMembersOf, typeOf } from './types.js';
import { isMember } from './uses.js';

/** A place that reads or writes a property: `a.b`, `a['b']`, or the `b` of `const { b } = a`. */
export type PropertyUse = MemberAccess | ts.BindingElement;

/** Every member of the team's classes, types and object literals that has a name. */
export const membersNamed = cachedInProject((project: Project, name: string): ts.NamedDeclaration[] =>
  nodesNamedInProject(project, name).flatMap((node) => {
    const member = node.parent as ts.NamedDeclaration;
    return member.name === node && (isMember(member) || classOfMember(member)) ? member : [];
  }),
);

/** Every use of a property of that name in the team's files, on whatever object. */
export const propertyUsesNamed = cachedInProject((project: Project, name: string): PropertyUse[] =>
  nodesNamedInProject(project, name).flatMap((node): PropertyUse[] => {
    const { parent } = node;
    if (isMemberAccess(parent)) return parent.expression !== node && nameOf(parent) === name ? [parent] : [];
    const isKey =
      ts.isBindingElement(parent) && !parent.dotDotDotToken && (parent.propertyName ?? parent.name) === node;
    return isKey && ts.isObjectBindingPattern(parent.parent) ? [parent] : [];
  }),
);

export const propertyWritesNamed = cachedInProject((project: Project, name: string): MemberAccess[] =>
  propertyUsesNamed(project, name).filter(isMemberAccess).filter(isWritten),
);

/** What the types say that a use refers to. Nothing, where the object is `any`. */
export function declarationsAt(project: Project, use: PropertyUse): readonly ts.Declaration[] {
  if (!ts.isBindingElement(use)) return symbolOf(project, use)?.declarations ?? [];
  const name = nameOf(use.propertyName ?? use.name) ?? '';
  return presentMembersOf(project, typeOf(project, use.parent)).flatMap(
    (type) => type.getProperty(name)?.declarations ?? [],
  );
}

/** The type of a class's instances. */
function instanceTypeOf(project: Project, declaration: ts.ClassLikeDeclaration): ts.Type {
  const type = typeOf(project, declaration);
  const symbol = type.getSymbol();
  return symbol ? project.checker.getDeclaredTypeOfSymbol(symbol) : type;
}

/** The type of the objects that have a member. */
export function typeOfOwner(project: Project, member: ts.Node): ts.Type {
  const owner = classOfMember(member) ?? member.parent;
  // A literal's own type fits nothing that lacks one of its members.
  if (!ts.isClassLike(owner)) return project.checker.getWidenedType(typeOf(project, owner));
  const instance = instanceTypeOf(project, owner);
  const symbol = instance.getSymbol();
  return symbol && isStatic(member) ? project.checker.getTypeOfSymbol(symbol) : instance;
}

/** Whether a type has every property that another requires, whatever their types. */
export function hasAllNamesOf(type: ts.Type, wanted: ts.Type): boolean {
  return wanted.getProperties().every(({ flags, name }) => flags & ts.SymbolFlags.Optional || type.getProperty(name));
}

/**
 * Whether a member may be reached through another's declaration by structural typing. For an interface it errs towards
 * yes.
 */
export function mayStandFor(project: Project, member: ts.Node, declared: ts.Node): boolean {
  if (member === declared) return true;
  if (ts.isObjectLiteralExpression(declared.parent) || !(isMember(declared) || classOfMember(declared))) return false;
  const from = typeOfOwner(project, member);
  const to = typeOfOwner(project, declared);
  const fromSymbol = from.getSymbol();
  const toSymbol = to.getSymbol();
  const owner = classOfMember(member);
  if (owner && classOfMember(declared)) {
    if (isStatic(member) !== isStatic(declared)) return false;
    const implemented = (owner.heritageClauses ?? []).flatMap(({ types }) => types);
    return (
      (fromSymbol !== undefined && toSymbol !== undefined && lineageOf(project, fromSymbol).includes(toSymbol)) ||
      implemented.some((type) => typeOf(project, type).getSymbol() === toSymbol)
    );
  }
  const isGeneric = isInGenericCode(member.parent) || isInGenericCode(declared.parent);
  return hasAllNamesOf(from, to) && (isGeneric || project.checker.isTypeAssignableTo(from, to));
}

/** A member of another class that takes a class's member's place: in a subclass, or in one that `implements` the class. */
export function overrideOf(project: Project, member: ts.NamedDeclaration): ts.NamedDeclaration | undefined {
  const name = classOfMember(member) ? nameOf(member.name) : undefined;
  return (name === undefined ? [] : membersNamed(project, name)).find(
    (other) => other.parent !== member.parent && classOfMember(other) && mayStandFor(project, other, member),
  );
}

/** Whether the language, or the DOM, calls a method of that name by itself. */
export function isCalledByLanguage(name: string): boolean {
  return /^(toString|toLocaleString|toJSON|valueOf|then|next|return|throw|handleEvent)$/.test(name);
}
