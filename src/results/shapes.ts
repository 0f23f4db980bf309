import { isTupleTypeReference } from 'ts-api-utils';
import ts from 'typescript';
import type { Project } from '../compiler/project.js';
import { symbolOf } from '../compiler/symbols.js';
import { nameOf } from '../compiler/syntax/nodes.js';
import { findAll } from '../compiler/syntax/traversal.js';
import {
  isAnyOrUnknown,
  isNever,
  isNullish,
  literalValue,
  membersOf,
  propertyType,
  typeArgumentsOf,
} from '../compiler/types.js';
import { extendsError } from '../taxonomy/errors.js';
import { guesses } from '../taxonomy/guesses/index.js';
import {
  ERROR_KEYS,
  FAILURE_FLAGS,
  SUCCESS_FLAGS,
  TAG_KEYS,
  TELLING_KEYS,
  VALUE_KEYS,
  WAITING_FLAGS,
} from '../taxonomy/guesses/result-shapes.js';

export type Side = 'success' | 'failure';

/** A type split into its two sides. A class with a flag is on both sides. */
export interface Sides {
  successes: ts.Type[];
  failures: ts.Type[];
  errorKey: string | undefined;
  valueKey: string | undefined;
}

export function sideOfWord(word: unknown): Side | undefined {
  if (typeof word !== 'string') return undefined;
  return guesses.successWord.matches(word) ? 'success' : guesses.failureWord.matches(word) ? 'failure' : undefined;
}

/** The side on which a flag, or a predicate of that name, is true. */
export function sideOfFlag(name: string): Side | undefined {
  return SUCCESS_FLAGS.includes(name) ? 'success' : FAILURE_FLAGS.includes(name) ? 'failure' : undefined;
}

export function opposite(side: Side): Side {
  return side === 'success' ? 'failure' : 'success';
}

function has(member: ts.Type, key: string): boolean {
  return member.getProperty(key) !== undefined;
}

export function literalAt(project: Project, member: ts.Type, key: string): string | number | boolean | undefined {
  const type = propertyType(project, member, key);
  return type && literalValue(project, type);
}

type Presence = 'absent' | 'present' | 'either';

export function presenceAt(project: Project, member: ts.Type, key: string): Presence {
  const type = propertyType(project, member, key);
  const parts = type ? membersOf(project, type) : [];
  if (parts.every((part) => isNullish(part) || isNever(part))) return 'absent';
  return parts.some(isNullish) ? 'either' : 'present';
}

type Splitter = (member: ts.Type) => Side | undefined;

function split(members: readonly ts.Type[], sideOf: Splitter): Pick<Sides, 'successes' | 'failures'> | undefined {
  const sides = members.map(sideOf);
  if (sides.includes(undefined)) return undefined;
  const on = (side: Side): ts.Type[] => members.filter((_member, index) => sides[index] === side);
  return { successes: on('success'), failures: on('failure') };
}

/** The candidate discriminants of a union of objects, each as a function from a member to its side. */
function splitters(project: Project, members: readonly ts.Type[]): Splitter[] {
  const shared = (key: string): boolean => members.every((member) => has(member, key));
  const byFlag = [...SUCCESS_FLAGS, ...FAILURE_FLAGS].filter(shared).map((key): Splitter => (member) => {
    const value = literalAt(project, member, key);
    const side = sideOfFlag(key);
    return typeof value === 'boolean' && side ? (value ? side : opposite(side)) : undefined;
  });
  const tags = TAG_KEYS.filter(
    (key) => shared(key) && members.some((member) => literalAt(project, member, key) !== undefined),
  );
  const byTag = tags.map(
    (key): Splitter =>
      (member) =>
        sideOfWord(literalAt(project, member, key)),
  );
  const hasPredicate = [...SUCCESS_FLAGS, ...FAILURE_FLAGS].some((key) => key.startsWith('is') && shared(key));
  const byClass: Splitter = (member) => sideOfWord(guesses.sideSuffix.removeFrom(member.getSymbol()?.name ?? ''));
  const byError: Splitter = (member) => {
    const presence = presenceAt(project, member, 'error');
    return presence === 'either' ? undefined : presence === 'present' ? 'failure' : 'success';
  };
  // A union whose tag has values other than success and failure is a state or an event.
  const isTwoSided = members.length > 1 && tags.length === 0;
  return [...byFlag, ...byTag, ...(hasPredicate ? [byClass] : []), ...(isTwoSided ? [byError] : [])];
}

function sidesOfUnion(project: Project, members: readonly ts.Type[]): Sides | undefined {
  for (const splitter of splitters(project, members)) {
    const sides = split(members, splitter);
    if (!sides) continue;
    const keyOn = (side: ts.Type[], keys: string[]): string | undefined =>
      keys.find((key) => side.some((member) => has(member, key) && !isDiscriminant(project, member, key, members)));
    const errorKey = keyOn(sides.failures, [...ERROR_KEYS, 'value']);
    const valueKey = keyOn(sides.successes, VALUE_KEYS);
    const isTwoSided = sides.successes.length > 0 && sides.failures.length > 0;
    // One side alone is a Result only in the plainest form: a flag and a payload.
    const isBareSide =
      members.length === 1 && (errorKey === 'error' || valueKey === 'value') && !isEventLike(members[0]);
    if (isTwoSided || isBareSide) return { ...sides, errorKey, valueKey };
  }
  return undefined;
}

function isEventLike(member: ts.Type | undefined): boolean {
  return member === undefined || ['type', 'kind', 'status'].some((key) => has(member, key));
}

function isDiscriminant(project: Project, member: ts.Type, key: string, members: readonly ts.Type[]): boolean {
  const isTag = (type: ts.Type): boolean => {
    const value = literalAt(project, type, key);
    return typeof value === 'boolean' || sideOfWord(value) !== undefined;
  };
  return members.length > 1 && isTag(member) && members.every(isTag);
}

/** The slot of a pair that holds the error: by its label, its type, or how the alias declares it. */
function errorSlot(project: Project, members: readonly ts.Type[], alias: ts.Symbol | undefined): number | undefined {
  const aliases = new Set(alias?.declarations?.filter(ts.isTypeAliasDeclaration));
  for (const { type } of aliases) {
    const target = ts.isTypeReferenceNode(type)
      ? symbolOf(project, type.typeName)?.declarations?.find(ts.isTypeAliasDeclaration)
      : undefined;
    if (target) aliases.add(target);
  }
  const declared = [...aliases].flatMap((declaration) => findAll(declaration, ts.isTupleTypeNode));
  return [0, 1].find(
    (slot) =>
      declared.some(({ elements }) => guesses.errorLabel.matches(elements[slot]?.getText())) ||
      members.some((member) => {
        const label = isTupleTypeReference(member) ? member.target.labeledElementDeclarations?.[slot] : undefined;
        const type = typeArgumentsOf(project, member)[slot];
        const parts = type ? membersOf(project, type) : [];
        return (
          guesses.errorLabel.matches(nameOf(label?.name)) ||
          parts.some((part) => extendsError(project, part.getSymbol()))
        );
      }),
  );
}

function sidesOfTuples(project: Project, members: readonly ts.Type[], alias: ts.Symbol | undefined): Sides | undefined {
  if (members.length < 2 || members.some((member) => typeArgumentsOf(project, member).length > 2)) return undefined;
  const slot = errorSlot(project, members, alias);
  if (slot === undefined) return undefined;
  const errorKey = String(slot);
  const valueKey = String(1 - slot);
  const sides = split(members, (member) => {
    if (presenceAt(project, member, errorKey) === 'absent') return 'success';
    return presenceAt(project, member, valueKey) === 'absent' ? 'failure' : undefined;
  });
  return sides?.successes.length && sides.failures.length ? { ...sides, errorKey, valueKey } : undefined;
}

/** The sides of a Result that is one class with a flag, which the compiler cannot narrow. */
function sidesOfFlagClass(project: Project, type: ts.Type): Sides | undefined {
  if (!((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) || extendsError(project, type.getSymbol()))
    return undefined;
  const isFlag = (key: string): boolean => {
    const declared = propertyType(project, type, key);
    const answer = declared?.getCallSignatures()[0]?.getReturnType() ?? declared;
    return answer !== undefined && (answer.flags & ts.TypeFlags.Boolean) !== 0;
  };
  const hasSuccess = SUCCESS_FLAGS.slice(0, -2).some(isFlag);
  const hasFailure = FAILURE_FLAGS.some(isFlag);
  const errorKey = ['error', 'errors', 'errorValue', 'getError', 'failure'].find(
    (key) => has(type, key) && !isFlag(key),
  );
  const valueKey = ['value', 'getValue', 'data'].find((key) => has(type, key));
  const isResult = (hasSuccess && hasFailure) || ((hasSuccess || hasFailure) && errorKey && valueKey);
  return isResult ? { successes: [type], failures: [type], errorKey, valueKey } : undefined;
}

/** A cheap pre-check: most types have no discriminant key, and listing the keys is faster than querying each. */
function mayBeSide(member: ts.Type): boolean {
  return isTupleTypeReference(member) || member.getProperties().some(({ name }) => TELLING_KEYS.has(name));
}

/** The two sides of a type that no listed library declares, if it has the shape of a Result. */
export function sidesByShape(
  project: Project,
  members: readonly ts.Type[],
  alias: ts.Symbol | undefined,
): Sides | undefined {
  const [only] = members;
  if (!only || !members.some(mayBeSide)) return undefined;
  if (members.some((member) => isAnyOrUnknown(member) || WAITING_FLAGS.some((key) => has(member, key))))
    return undefined;
  if (members.every(isTupleTypeReference)) return sidesOfTuples(project, members, alias);
  const isOneClass = members.every((member) => member.getSymbol() === only.getSymbol());
  const sides = sidesOfUnion(project, members);
  // `DateTime<true> | DateTime<false>` wraps nothing: it is a value that may be invalid.
  const isClass = !!((only.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class);
  if (sides && isOneClass && isClass && sides.errorKey === undefined && sides.valueKey === undefined) return undefined;
  return sides ?? (isOneClass ? sidesOfFlagClass(project, only) : undefined);
}
