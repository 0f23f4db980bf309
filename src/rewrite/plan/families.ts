import ts from 'typescript';
import { isOwnCode } from '../../compiler/packages.js';
import type { Project } from '../../compiler/project.js';
import { referencesTo, spellingsInProject, variableHolding } from '../../compiler/references.js';
import { symbolOf } from '../../compiler/symbols.js';
import { hasModifier } from '../../compiler/syntax.js';
import { lineageOf, presentMembersOf, typeOf } from '../../compiler/types.js';
import { isMember, usesOf } from '../../compiler/uses.js';
import { refuse } from '../refusal.js';

/** The language calls these by itself. */
const PROTOCOL_METHODS = /^(toString|toJSON|valueOf|then|next|return|throw|handleEvent)$/;

function typeOfOwner(project: Project, member: ts.Node): ts.Type {
  const owner = member.parent;
  const name = ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner) ? owner.name : undefined;
  const symbol = name && symbolOf(project, name);
  return symbol && !hasModifier(member, ts.SyntaxKind.StaticKeyword)
    ? project.checker.getDeclaredTypeOfSymbol(symbol)
    : typeOf(project, owner);
}

/** The expressions that hold an instance of a member's owner, as far as one variable away. */
function instancesOf(project: Project, owner: ts.Node): ts.Expression[] {
  const made = ts.isClassLike(owner)
    ? [
        ...usesOf(project, owner)
          .map(({ parent }) => parent)
          .filter(ts.isNewExpression),
      ]
    : ts.isObjectLiteralExpression(owner)
      ? [owner]
      : [];
  return made.flatMap((instance) => {
    const variable = variableHolding(project, instance);
    return [instance, ...(variable ? referencesTo(project, variable) : [])];
  });
}

/** The members of the same name that a member is declared to stand in for, or is used as. */
function contractsOf(project: Project, member: ts.Node, name: string): ts.Declaration[] {
  const owner = member.parent;
  const heritage = ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner) ? (owner.heritageClauses ?? []) : [];
  const isStatic = hasModifier(member, ts.SyntaxKind.StaticKeyword);
  const declared = heritage.flatMap(({ types }) =>
    types.map((type) => typeOf(project, isStatic ? type.expression : type)),
  );
  const expected = instancesOf(project, owner).flatMap((instance) => project.checker.getContextualType(instance) ?? []);
  return [...declared, ...expected]
    .flatMap((type) => presentMembersOf(project, type))
    .flatMap((type) => type.getProperty(name)?.declarations ?? []);
}

/** Whether one member's owner can be used as the other's with nothing said. It errs towards yes. */
function fitsByShape(project: Project, source: ts.Node, target: ts.Node): boolean {
  if (ts.isObjectLiteralExpression(target.parent)) return false;
  const [from, to] = [typeOfOwner(project, source), typeOfOwner(project, target)];
  const [fromSymbol, toSymbol] = [from.getSymbol(), to.getSymbol()];
  // Two classes that merely look alike are not used for one another.
  if (ts.isClassLike(target.parent) && ts.isClassLike(source.parent)) {
    return fromSymbol !== undefined && toSymbol !== undefined && lineageOf(project, fromSymbol).includes(toSymbol);
  }
  const hasAllNames = to
    .getProperties()
    .every(({ flags, name }) => flags & ts.SymbolFlags.Optional || from.getProperty(name));
  const isGeneric = [source, target].some(({ parent }) =>
    ts.findAncestor(parent, (node) => !!(node as ts.DeclarationWithTypeParameterChildren).typeParameters),
  );
  return hasAllNames && (isGeneric || project.checker.isTypeAssignableTo(from, to));
}

/** A method with all that must keep the same signature: what it implements or overrides, and their other implementations. */
export function familyOf(project: Project, method: ts.NamedDeclaration, name: string): ts.NamedDeclaration[] {
  if (PROTOCOL_METHODS.test(name)) refuse(`the language calls \`${name}\` by itself`);
  const namesakes = spellingsInProject(project, name)
    .filter((node) => isMember(node.parent) && (node.parent as ts.NamedDeclaration).name === node)
    .map(({ parent }) => parent as ts.NamedDeclaration);
  const contracts = new Map(namesakes.map((member) => [member, contractsOf(project, member, name)]));
  const family = new Set([method]);
  for (const member of family) {
    if (contracts.get(member)?.some((contract) => !isOwnCode(project, contract)))
      refuse(`\`${name}\` implements a library's interface`);
    for (const other of namesakes) {
      const isLinked = (): boolean =>
        !!contracts.get(member)?.includes(other) ||
        !!contracts.get(other)?.includes(member) ||
        fitsByShape(project, member, other) ||
        fitsByShape(project, other, member);
      if (!family.has(other) && isLinked()) family.add(other);
    }
  }
  return [...family];
}
