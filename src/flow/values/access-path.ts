import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { symbolOf } from '../../compiler/symbols.js';
import { isInGenericCode } from '../../compiler/syntax/classes.js';
import { nameOf, type MemberAccess } from '../../compiler/syntax/nodes.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import {
  isAnyOrUnknown,
  isNever,
  lineageOf,
  literalValue,
  presentMembersOf,
  propertyType,
  typeArgumentsOf,
  typeOf,
} from '../../compiler/types.js';
import { isCarrierCode } from './carriers.js';

/**
 * The steps from a value to the one that is being followed: property names, and the three below.
 * From the class `Shop`, its method `sell` is at `[CONSTRUCT, 'sell']`.
 * An array, a map, a promise or a Result takes no step: it stands for what it carries.
 */
export type AccessPath = readonly string[];

export const CALL = '()';
export const CONSTRUCT = 'new()';
/** A property whose name is computed. */
export const ANY_KEY = '[]';

/** Whether the value at the start of a path is a function or a class, and no mere object. */
export function startsAtFunction([first]: AccessPath): boolean {
  return first === undefined || first === CALL || first === CONSTRUCT;
}

/** Whether a property's name may be a path's first step. Undefined stands for any name. */
export function startsWithKey(path: AccessPath, key: string | undefined): boolean {
  return !startsAtFunction(path) && (key === undefined || key === path[0] || path[0] === ANY_KEY);
}

/** The step that a declared member stands for. */
export function keyOfMember({ name }: ts.NamedDeclaration): string {
  return (
    nameOf(
      name && ts.isComputedPropertyName(name) && ts.isLiteralExpression(name.expression) ? name.expression : name,
    ) ?? ANY_KEY
  );
}

/** The names that an access may read. Undefined stands for any. */
export function keysRead(project: Project, access: MemberAccess): (string | undefined)[] {
  const name = nameOf(access);
  if (name !== undefined || !ts.isElementAccessExpression(access)) return [name];
  return presentMembersOf(project, typeOf(project, access.argumentExpression)).map((type) => {
    if (type.flags & ts.TypeFlags.ESSymbolLike) return ANY_KEY;
    return literalValue(project, type)?.toString() ?? (type.flags & ts.TypeFlags.NumberLike ? '0' : undefined);
  });
}

const OBJECTS = ts.TypeFlags.Object | ts.TypeFlags.Intersection | ts.TypeFlags.NonPrimitive | ts.TypeFlags.Instantiable;
const MAX_NESTING = 4;

/** A type's own members, and those of all that it carries. */
function contentsOf(project: Project, type: ts.Type, depth = 0): ts.Type[] {
  return presentMembersOf(project, type).flatMap((member) => {
    if (!(member.flags & OBJECTS)) return isAnyOrUnknown(member) ? member : [];
    const declaration = member.getSymbol()?.declarations?.[0];
    const isCarrier = project.checker.isTupleType(member) || (declaration && isCarrierCode(project, declaration));
    if (isCarrier && depth >= MAX_NESTING) return project.checker.getAnyType();
    const carried = isCarrier ? typeArgumentsOf(project, member) : [];
    return [member, ...carried.flatMap((inner) => contentsOf(project, inner, depth + 1))];
  });
}

function areRelated(project: Project, a: ts.Type, b: ts.Type): boolean {
  const symbol = a.getSymbol();
  const other = b.getSymbol();
  const isGeneric = symbol?.declarations?.some(isInGenericCode) ?? false;
  return (
    (symbol !== undefined && other !== undefined && lineageOf(project, symbol).includes(other)) ||
    isGeneric ||
    project.checker.isTypeAssignableTo(a, b)
  );
}

/** What is known of the objects that hold the value which is being followed. */
export interface Containers {
  /** The type of the one that has the last step as its member. */
  owner?: ts.Type | undefined;
  /** The types of those that have it at a path. One of them can be passed as a narrower type, which hides the path. */
  at?: (path: AccessPath) => readonly ts.Type[];
}

/**
 * Whether a value of a type can have something at a path. Generic code and containers mix up all that goes through
 * them, and the type at the far end sorts it out again.
 */
export function mayHold(project: Project, type: ts.Type, path: AccessPath, containers: Containers = {}): boolean {
  const { checker } = project;
  const { owner } = containers;
  const [step, ...rest] = path;
  return contentsOf(project, type).some((member) => {
    const calls = member.getCallSignatures();
    const constructions = member.getConstructSignatures();
    const isOpen = !(member.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
    if (isOpen || step === undefined || step === ANY_KEY) return !isNever(member);
    if (step === CALL || step === CONSTRUCT) {
      const signatures = step === CALL ? calls : constructions;
      return signatures.length === 0
        ? member.getSymbol()?.name === 'Function' || member.getProperties().length === 0
        : signatures.some((signature) => mayHold(project, signature.getReturnType(), rest, containers));
    }
    const next =
      propertyType(project, member, step) ??
      checker.getIndexInfosOfType(member).find(({ keyType }) => keyType.flags & ts.TypeFlags.String)?.type;
    if (!next) {
      const wider = [...(containers.at?.(path) ?? []), ...(owner && rest.length === 0 ? [owner] : [])];
      return (
        member.getProperties().length + calls.length === 0 ||
        wider.some((each) => checker.isTypeAssignableTo(each, member))
      );
    }
    if (rest.length > 0 || !owner) return mayHold(project, next, rest, containers);
    // A structurally typed substitute may share only this one member with the real object.
    const own = propertyType(project, owner, step);
    const isAlike = !own || checker.isTypeAssignableTo(own, next) || checker.isTypeAssignableTo(next, own);
    return isAlike || areRelated(project, owner, member) || areRelated(project, member, owner);
  });
}

/** Whether a declared type depends on a type argument, and so differs between callers. An inferred type may. */
export function variesByCaller(project: Project, declaration: ts.Node, type: ts.Node | undefined): boolean {
  const isParameter = (node: ts.Node): boolean =>
    ts.isTypeReferenceNode(node) &&
    ((symbolOf(project, node.typeName)?.flags ?? 0) & ts.SymbolFlags.TypeParameter) !== 0;
  return isInGenericCode(declaration) && (!type || someNode(type, isParameter));
}
