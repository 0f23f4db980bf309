import ts from 'typescript';
import { isOwnCode } from '../../../compiler/files/packages.js';
import { declarationsAt, isCalledByLanguage, mayStandFor, membersNamed } from '../../../compiler/members.js';
import { cachedInProject, type Project } from '../../../compiler/project.js';
import { referencesTo, variableHolding } from '../../../compiler/references.js';
import { classOfMember, isStatic } from '../../../compiler/syntax/classes.js';
import { implementationOf } from '../../../compiler/syntax/functions.js';
import { isMemberAccess, nameOf, unwrap, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { presentMembersOf, typeOf } from '../../../compiler/types.js';
import { usesOf } from '../../../compiler/uses.js';
import { destinationsOf } from '../../../flow/values/value-flow.js';
import { refuse } from '../../refusal.js';

/** Declarations that must keep one signature: a function, or a method with its interface and the other implementations. */
export interface Family {
  name: string;
  /** The first is the one that was asked about. */
  members: [ts.NamedDeclaration, ...ts.NamedDeclaration[]];
}

/** The expressions that hold an instance of a member's owner, as far as one variable away. */
function instancesOf(project: Project, owner: ts.Node): ts.Expression[] {
  const made = ts.isClassLike(owner)
    ? usesOf(project, owner).flatMap(({ parent }) => (ts.isNewExpression(parent) ? parent : []))
    : [owner].filter(ts.isObjectLiteralExpression);
  return made.flatMap((instance) => {
    const variable = variableHolding(project, instance);
    return [instance, ...(variable ? referencesTo(project, variable) : [])];
  });
}

/** The members of the same name that a member implements, overrides, or is used as. */
export const contractsOf = cachedInProject((project: Project, member: ts.NamedDeclaration): ts.Declaration[] => {
  const owner = classOfMember(member) ?? member.parent;
  const name = nameOf(member.name) ?? '';
  const heritage = ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner) ? (owner.heritageClauses ?? []) : [];
  const declared = heritage.flatMap(({ types }) =>
    types.map((type) => typeOf(project, isStatic(member) ? type.expression : type)),
  );
  const expected = instancesOf(project, owner).flatMap((instance) => project.checker.getContextualType(instance) ?? []);
  return [...declared, ...expected]
    .flatMap((type) => presentMembersOf(project, type))
    .flatMap((type) => type.getProperty(name)?.declarations ?? []);
});

/** Whether a function gets to a call that the types say is a call of some declared member. */
function isCalledAs(project: Project, fn: FunctionNode, declared: ts.Declaration): boolean {
  return [...destinationsOf(project, fn).calls].some((call) => {
    const callee = ts.isCallExpression(call) ? unwrap(call.expression) : undefined;
    return callee !== undefined && isMemberAccess(callee) && declarationsAt(project, callee).includes(declared);
  });
}

/**
 * A method that only matches an interface structurally joins its family if it is called through that interface. A
 * structural match with a class never does: the backward search from the calls finds any such object.
 */
function isLinkedByShape(project: Project, member: ts.NamedDeclaration, declared: ts.NamedDeclaration): boolean {
  const onlyLooksLikeClass = !classOfMember(member) && classOfMember(declared) !== undefined;
  if (onlyLooksLikeClass || !mayStandFor(project, member, declared)) return false;
  const fn = ts.isTypeElement(declared) ? implementationOf(member) : undefined;
  return !fn || isCalledAs(project, fn, declared);
}

/** A method with all that must keep the same signature: what it implements or overrides, and their other implementations. */
export function familyOf(project: Project, method: ts.NamedDeclaration, name: string): Family {
  if (isCalledByLanguage(name)) refuse({ id: 'called-by-language', name });
  const namesakes = membersNamed(project, name);
  const family = new Set([method]);
  for (const member of family) {
    if (contractsOf(project, member).some((contract) => !isOwnCode(project, contract)))
      refuse({ id: 'library-interface', name }, member);
    for (const other of namesakes) {
      const isLinked = (): boolean =>
        contractsOf(project, member).includes(other) ||
        contractsOf(project, other).includes(member) ||
        isLinkedByShape(project, member, other) ||
        isLinkedByShape(project, other, member);
      if (!family.has(other) && isLinked()) family.add(other);
    }
  }
  return { name, members: [method, ...[...family].slice(1)] };
}
