import ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { isOwnCode } from '../../compiler/files/packages.js';
import { declarationsAt, hasAllNamesOf, mayStandFor, typeOfOwner } from '../../compiler/members.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { symbolOf } from '../../compiler/symbols.js';
import { baseExpressionOf, classOfMember, isInGenericCode, isStatic } from '../../compiler/syntax/classes.js';
import { hasModifier, nameOf, type MemberAccess } from '../../compiler/syntax/nodes.js';
import { presentMembersOf, typeOf, withIntersectionParts } from '../../compiler/types.js';
import { usesOf } from '../../compiler/uses.js';

/** Whether a use is on an RPC client, whose type maps the project's handlers to a library's signatures. */
export function isRemoteCall(project: Project, use: MemberAccess, declaration: ts.Node): boolean {
  const isMapped =
    ts.isObjectLiteralExpression(declaration.parent) &&
    !!((symbolOf(project, use)?.flags ?? 0) & ts.SymbolFlags.Transient);
  const signatureOf = (node: ts.Node): ts.Node | undefined => typeOf(project, node).getCallSignatures()[0]?.declaration;
  const signature = isMapped ? signatureOf(use) : undefined;
  return !!signature && !isOwnCode(project, signature) && signature !== signatureOf(declaration);
}

/** The classes that extend a class, directly or not. */
function descendantsOf(project: Project, declaration: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
  const classes = new Set([declaration]);
  for (const base of classes) {
    for (const use of usesOf(project, ts.isVariableDeclaration(base.parent) ? base.parent : base)) {
      const subclass = ts.findAncestor(use, ts.isClassLike);
      if (subclass && baseExpressionOf(subclass) === use) classes.add(subclass);
    }
  }
  return [...classes].slice(1);
}

/** The types of the objects that have a member: its owner's, and those of the classes that inherit it. */
function receiverTypesOf(project: Project, member: ts.NamedDeclaration): { type: ts.Type; isGeneric: boolean }[] {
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
  let types: ReturnType<typeof receiverTypesOf> | undefined;
  const known = new Map<ts.Type, boolean>();
  const mayHold = (receiver: ts.Type, isOpen: boolean): boolean =>
    (types ??= receiverTypesOf(project, member)).some(({ type, isGeneric }) =>
      isOpen || isGeneric ? hasAllNamesOf(type, receiver) : project.checker.isTypeAssignableTo(type, receiver),
    );
  return (use: MemberAccess): boolean =>
    presentMembersOf(project, typeOf(project, use.expression)).some((receiver) =>
      getOrCreate(known, receiver, () => mayHold(receiver, isInGenericCode(use))),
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

/** Whether a method's class declares it for another interface. That is believed, though it may fit this one too. */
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

/** An object literal with this many of an interface's members, and none missing, is taken to implement it. */
const ENOUGH_NAMES = 4;

/** Whether an object literal implements a type, where their members' names tell. Typing a large literal is slow. */
export function fitsByNames(literal: ts.Node, type: ts.Node): boolean | undefined {
  if (!ts.isObjectLiteralExpression(literal) || literal.properties.some(ts.isSpreadAssignment)) return undefined;
  if (!ts.isInterfaceDeclaration(type) && !ts.isTypeLiteralNode(type)) return undefined;
  const names = literal.properties.map(({ name }) => nameOf(name));
  const required = type.members.flatMap(({ name, questionToken }) => (questionToken ? [] : (nameOf(name) ?? [])));
  if (!required.every((name) => names.includes(name))) return false;
  return required.length >= ENOUGH_NAMES && !isInGenericCode(type) ? true : undefined;
}

/** Whether a use of an interface's or a base class's member is likely to get to one implementation of it. */
export function mayReachImplementation(project: Project, use: MemberAccess, member: ts.NamedDeclaration): boolean {
  const owner = classOfMember(member);
  const isFit = declarationsAt(project, use).map((declared) => fitsByNames(member.parent, declared.parent));
  if (isFit.length > 0 && !isFit.includes(undefined)) return isFit.includes(true);
  return (
    declarationsAt(project, use).some((declared) => mayImplement(project, member, declared)) &&
    !(owner && namesOnlyOtherTypes(project, owner, use)) &&
    receiverTestOf(project, member)(use)
  );
}

/** Whether a use of a member's name is likely to get to that member: directly, or through an interface or a base class. */
export function mayDispatchTo(project: Project, use: MemberAccess, member: ts.NamedDeclaration): boolean {
  // The overloads of a method are declarations of their own.
  const isDirect = (declared: ts.Node): boolean =>
    declared.parent === member.parent && isStatic(declared) === isStatic(member);
  return declarationsAt(project, use).some(
    (declared) =>
      isOwnCode(project, declared) &&
      (isDirect(declared) || (mayImplement(project, member, declared) && receiverTestOf(project, member)(use))) &&
      !isRemoteCall(project, use, declared),
  );
}
