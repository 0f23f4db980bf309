import { intersectionConstituents, isObjectType, isTypeReference, unionConstituents } from 'ts-api-utils';
import ts from 'typescript';
import { declaredTypeOfCall } from './call-types.js';
import { isPlatformCode } from './files/packages.js';
import { cachedInProject, type Project } from './project.js';
import { declarationOfSymbol } from './symbols.js';

const NULLISH = ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void;

/** The type of a node. Cached, because the checker does not cache the types of expressions. */
export const typeOf = cachedInProject(
  (project: Project, node: ts.Node) =>
    (ts.isCallExpression(node) ? declaredTypeOfCall(project, node) : undefined) ??
    project.checker.getTypeAtLocation(node),
);

export function isNullish(type: ts.Type): boolean {
  return (type.flags & NULLISH) !== 0;
}

export function isNever(type: ts.Type): boolean {
  return (type.flags & ts.TypeFlags.Never) !== 0;
}

export function isAnyOrUnknown(type: ts.Type): boolean {
  return (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
}

/** The members of a union, with each type parameter replaced by its constraint. */
export function membersOf({ checker }: Project, type: ts.Type): ts.Type[] {
  return unionConstituents(type).flatMap((member) =>
    member.flags & ts.TypeFlags.Instantiable
      ? unionConstituents(checker.getBaseConstraintOfType(member) ?? member)
      : member,
  );
}

/** `membersOf`, without `null` and `undefined`. */
export function presentMembersOf(project: Project, type: ts.Type): ts.Type[] {
  return membersOf(project, type).filter((member) => !isNullish(member));
}

/** A type and, for an intersection, its parts too: an alias can name the whole or a part. */
export function withIntersectionParts(type: ts.Type): ts.Type[] {
  return type.isIntersection() ? [type, ...type.types] : [type];
}

export function propertyType({ checker }: Project, type: ts.Type, name: string): ts.Type | undefined {
  const property = checker.getPropertyOfType(type, name);
  return property && checker.getTypeOfSymbol(property);
}

export function typeArgumentsOf({ checker }: Project, type: ts.Type): readonly ts.Type[] {
  return isObjectType(type) && isTypeReference(type) ? checker.getTypeArguments(type) : (type.aliasTypeArguments ?? []);
}

/** The value of a string, number or boolean literal type. */
export function literalValue({ checker }: Project, type: ts.Type): string | number | boolean | undefined {
  if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
  return type.flags & ts.TypeFlags.BooleanLiteral ? checker.typeToString(type) === 'true' : undefined;
}

export function isPlatformType(project: Project, type: ts.Type, ...names: string[]): boolean {
  const symbol = type.getSymbol();
  const declaration = symbol && names.includes(symbol.name) ? declarationOfSymbol(symbol) : undefined;
  return declaration !== undefined && isPlatformCode(project, declaration);
}

/** Whether an expression can be called with `new`, as a class can. */
export function isConstructable(project: Project, node: ts.Node): boolean {
  return typeOf(project, node).getConstructSignatures().length > 0;
}

export function isThenable(project: Project, type: ts.Type): boolean {
  return presentMembersOf(project, type).some((member) => {
    if (!(member.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return false;
    const then = propertyType(project, member, 'then');
    return then !== undefined && then.getCallSignatures().length > 0;
  });
}

export function awaitedType({ checker }: Project, type: ts.Type): ts.Type {
  return checker.getAwaitedType(type) ?? type;
}

export function returnTypeOf({ checker }: Project, fn: ts.SignatureDeclaration): ts.Type | undefined {
  return checker.getSignatureFromDeclaration(fn)?.getReturnType();
}

const MAX_INHERITANCE_DEPTH = 64;

/** A class or interface and all that it extends, nearest first. */
export const lineageOf = cachedInProject(({ checker }: Project, symbol: ts.Symbol): ts.Symbol[] => {
  const lineage = [symbol];
  for (const member of lineage) {
    if (lineage.length > MAX_INHERITANCE_DEPTH) break;
    if (!(member.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) continue;
    const declared = checker.getDeclaredTypeOfSymbol(member);
    const bases = declared.isClassOrInterface() ? checker.getBaseTypes(declared) : [];
    for (const base of bases.flatMap(intersectionConstituents)) {
      const baseSymbol = base.getSymbol();
      if (baseSymbol && !lineage.includes(baseSymbol)) lineage.push(baseSymbol);
    }
  }
  return lineage;
});

/** The declarations of a class and of the classes that it extends, nearest first. */
export function classesOf(project: Project, symbol: ts.Symbol): ts.ClassLikeDeclaration[] {
  return lineageOf(project, symbol).flatMap(({ declarations = [] }) => declarations.filter(ts.isClassLike));
}

/** TypeScript 6 is strict unless it is told otherwise. */
export function hasStrictNullChecks({ program }: Project): boolean {
  const { strict, strictNullChecks } = program.getCompilerOptions();
  return strictNullChecks ?? strict ?? Number.parseInt(ts.version) >= 6;
}
