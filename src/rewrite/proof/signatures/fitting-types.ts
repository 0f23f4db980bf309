// Adding a member to a type breaks the classes and objects that have to be assignable to it. These checks find them.
import ts from 'typescript';
import { isPlatformCode } from '../../../compiler/files/packages.js';
import { relativePath } from '../../../compiler/files/paths.js';
import { membersNamed, typeOfOwner } from '../../../compiler/members.js';
import type { Project } from '../../../compiler/project.js';
import { declarationOfSymbol, isConstant, symbolOf } from '../../../compiler/symbols.js';
import { classOfMember, isStatic } from '../../../compiler/syntax/classes.js';
import { isMemberAccess, nameOf, outermost } from '../../../compiler/syntax/nodes.js';
import { contains } from '../../../compiler/syntax/traversal.js';
import { isAnyOrUnknown, lineageOf } from '../../../compiler/types.js';
import { usesOf } from '../../../compiler/uses.js';
import { externalImportersOf } from '../../../session/external-files.js';
import { importListOnDisk } from '../../../session/import-lists.js';
import { refuse, whereIs } from '../../refusal.js';
import { contractsOf } from './families.js';

const NON_PUBLIC = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

function isPublic({ name, valueDeclaration }: ts.Symbol): boolean {
  return !name.startsWith('#') && !(valueDeclaration && ts.getCombinedModifierFlags(valueDeclaration) & NON_PUBLIC);
}

/** The built-in mapped types that do not require a newly added member. */
const IGNORES_NEW_MEMBERS = ['Pick', 'Partial'];

/** Whether a use of a class makes a type of all its public members: `keyof Shop`, `Omit<Shop, 'db'>`, `Mocked<Shop>`. */
function mapsMembers(project: Project, { parent: reference }: ts.Node): boolean {
  const { parent } = reference;
  if (ts.isTypeOperatorNode(parent)) return parent.operator === ts.SyntaxKind.KeyOfKeyword;
  const generic = ts.isTypeReferenceNode(parent)
    ? parent.typeName
    : ts.isExpressionWithTypeArguments(parent)
      ? parent.expression
      : undefined;
  const alias = generic && declarationOfSymbol(symbolOf(project, generic));
  if (!alias || !ts.isTypeAliasDeclaration(alias)) return false;
  return !(IGNORES_NEW_MEMBERS.includes(alias.name.text) && isPlatformCode(project, alias));
}

/** Whether a use of a class makes a type of all its members except some: `Omit<Shop, 'db'>`. */
function leavesSomeOut(use: ts.Node): boolean {
  return !!ts.findAncestor(
    use,
    (node) => ts.isTypeReferenceNode(node) && /^(Omit|Exclude)$/.test(node.typeName.getText()),
  );
}

/** Whether a use of a class gives some variable, parameter or return value the class as its type. */
function declaresValueOfType(project: Project, use: ts.Node): boolean {
  const { parent } = use;
  if (ts.isTypeNode(parent))
    return !ts.isHeritageClause(parent.parent) || parent.parent.token !== ts.SyntaxKind.ExtendsKeyword;
  if (!ts.isNewExpression(parent)) return false;
  const receiver = outermost(parent).parent;
  if (isConstant(receiver) || isMemberAccess(receiver) || ts.isArrayLiteralExpression(receiver)) return false;
  const expected = project.checker.getContextualType(parent);
  return !expected || isAnyOrUnknown(expected) || ts.isParameter(receiver);
}

/** A file outside the program whose text shows that it implements a class. */
function externalImplementerOf(project: Project, owner: ts.ClassLikeDeclaration): string | undefined {
  const name = owner.name?.text.replaceAll('$', '\\$');
  const pattern = new RegExp(`\\b(implements\\b[^{]*|satisfies\\s+)\\b${name}\\b|:\\s*${name}\\s*=\\s*\\{`);
  return externalImportersOf(project, owner, true).find((fileName) => pattern.test(importListOnDisk(fileName).text));
}

/** Refuses a new public member if another class or object has to be assignable to the member's owner. */
export function checkNothingHasToFit(project: Project, member: ts.NamedDeclaration): void {
  const owner = classOfMember(member);
  const type = typeOfOwner(project, member);
  const symbol = type.getSymbol();
  const members = type.getProperties().filter(({ name }) => name !== 'prototype');
  const required = members.filter((each) => isPublic(each) && !(each.flags & ts.SymbolFlags.Optional));
  const isNominal = !members.every(isPublic);
  const uses = (): ts.Node[] =>
    owner ? usesOf(project, owner).filter((use) => !contains(owner, use) || ts.isTypeNode(use.parent)) : [];
  const isMapped = (): boolean => uses().some((use) => mapsMembers(project, use));
  const isFitted = (): boolean => !owner || (!isNominal && uses().some((use) => declaresValueOfType(project, use)));

  const hasToFit = (other: ts.NamedDeclaration): boolean => {
    if (
      other.parent === member.parent ||
      ts.isTypeElement(other) ||
      (classOfMember(other) && isStatic(other) !== isStatic(member))
    )
      return false;
    const otherType = typeOfOwner(project, other);
    const otherSymbol = otherType.getSymbol();
    const isRelated = (a?: ts.Symbol, b?: ts.Symbol): boolean => !!a && !!b && lineageOf(project, a).includes(b);
    if (isRelated(otherSymbol, symbol) || isRelated(symbol, otherSymbol)) return false;
    const hasAllNames = required.every(({ name }) => otherType.getProperty(name));
    if (!hasAllNames) return uses().some(leavesSomeOut) && contractsOf(project, other).includes(member);
    // A class that is not assignable today stands in for this one nowhere, however alike their members' names are.
    const isConcrete = [owner, classOfMember(other)].every((each) => each && !each.typeParameters);
    if (isConcrete && !project.checker.isTypeAssignableTo(otherType, type) && !isMapped()) return false;
    return isFitted() || isMapped() || (!isNominal && contractsOf(project, other).includes(member));
  };
  const other = membersNamed(project, nameOf(member.name) ?? '').find(hasToFit);
  if (other) refuse({ id: 'container-is-implemented', place: whereIs(project, other) });
  const implementer = owner && !isNominal && !isStatic(member) ? externalImplementerOf(project, owner) : undefined;
  if (implementer) refuse({ id: 'container-is-implemented', place: relativePath(project.root, implementer) });
}
