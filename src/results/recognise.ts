import ts from 'typescript';
import { isDeclaredIn, isOwnCode, isPlatformCode, packageOf } from '../compiler/files/packages.js';
import { cachedInProject, type Project } from '../compiler/project.js';
import { declarationOfSymbol, declaredName } from '../compiler/symbols.js';
import type { FunctionNode } from '../compiler/syntax/nodes.js';
import {
  awaitedType,
  hasStrictNullChecks,
  isNever,
  isPlatformType,
  isThenable,
  membersOf,
  presentMembersOf,
  propertyType,
  returnTypeOf,
  typeArgumentsOf,
  typeOf,
  withIntersectionParts,
} from '../compiler/types.js';
import { ANSWERING_CLIENTS, RESULT_LIBRARIES, STORES } from './libraries.js';
import type { ResultLibrary, Slot } from './library.js';
import { literalAt, presenceAt, sidesByShape, type Sides } from './shapes.js';

export interface ResultType extends Sides {
  /** Undefined for a Result that is recognised by its shape. */
  library: ResultLibrary | undefined;
  /** `promise` is a platform promise of a Result; `thenable` is anything else that can be awaited for one. */
  form: 'settled' | 'promise' | 'thenable' | 'lazy';
  /** What the failures carry, where that is known. */
  errorTypes: ts.Type[];
  canFail: boolean;
}

const OBJECT_LIKE = ts.TypeFlags.Object | ts.TypeFlags.Intersection;

/** The table entries for the package that a file belongs to. */
export const librariesDeclaring = cachedInProject((project: Project, file: ts.SourceFile): ResultLibrary[] => {
  const name = packageOf(project, file);
  return RESULT_LIBRARIES.filter((library) => library.name === name);
});

interface Identity {
  name: string;
  declaration: ts.Node;
}

/** The declared names of a union member. An object literal type takes the name of the enclosing alias. */
function identitiesOf(member: ts.Type): Identity[] {
  return withIntersectionParts(member).flatMap((part) => {
    const symbol = part.getSymbol();
    const declaration = declarationOfSymbol(symbol);
    if (!symbol || !declaration) return [];
    if (!ts.isTypeLiteralNode(declaration)) return [{ name: declaredName(symbol), declaration }];
    const alias = ts.findAncestor(declaration, ts.isTypeAliasDeclaration);
    return [{ name: alias?.name.text ?? '', declaration }];
  });
}

type Role = 'successes' | 'failures' | 'either' | 'thenables' | 'lazy';
const ROLES: readonly Role[] = ['successes', 'failures', 'either', 'thenables', 'lazy'];

interface Match {
  library: ResultLibrary;
  role: Role;
  name: string;
  member: ts.Type;
}

function matchMember(project: Project, member: ts.Type): Match | undefined {
  for (const { name, declaration } of identitiesOf(member)) {
    const file = declaration.getSourceFile();
    for (const library of librariesDeclaring(project, file)) {
      const role = ROLES.find((key) =>
        (key === 'lazy' ? Object.keys(library.lazy ?? {}) : library[key])?.includes(name),
      );
      // Effect's own interface is augmented from many files, so its first declaration may be in any.
      if (role && (role === 'lazy' || (library.files?.test(file.fileName) ?? true)))
        return { library, role, name, member };
    }
  }
  return undefined;
}

function payloadOf(project: Project, member: ts.Type, slot: Slot | undefined): ts.Type | undefined {
  if (slot === undefined) return undefined;
  return typeof slot === 'number' ? typeArgumentsOf(project, member)[slot] : propertyType(project, member, slot);
}

function withErrors(
  project: Project,
  sides: Sides,
  library: ResultLibrary | undefined,
  slot: Slot | undefined,
): ResultType {
  const payloads = sides.failures.map((member) => payloadOf(project, member, slot));
  const errorTypes = payloads.flatMap((payload) => (payload && !isNever(payload) ? payload : []));
  const canFail = payloads.some((payload) => !payload || !isNever(payload));
  return { ...sides, library, form: 'settled', errorTypes, canFail };
}

function fromLibrary(project: Project, matches: readonly Match[], library: ResultLibrary): ResultType {
  const on = (role: Role, flag: boolean): ts.Type[] =>
    matches
      .filter((match) => {
        const said = literalAt(project, match.member, 'success') ?? literalAt(project, match.member, 'ok');
        return match.role === role || (match.role === 'either' && said !== !flag);
      })
      .map(({ member }) => member);
  const keyOf = (slot: Slot): string | undefined => (typeof slot === 'string' ? slot : undefined);
  const sides: Sides = {
    successes: on('successes', true),
    failures: on('failures', false),
    errorKey: library.errorKey ?? keyOf(library.error),
    valueKey: library.valueKey ?? keyOf(library.value),
  };
  return withErrors(project, sides, library, library.error);
}

function lazyResult(project: Project, { library, member, name }: Match): ResultType {
  const sides = { successes: [member], failures: [member], errorKey: undefined, valueKey: undefined };
  return { ...withErrors(project, sides, library, library.lazy?.[name]), form: 'lazy' };
}

function isKnownNonResult(project: Project, member: ts.Type): boolean {
  if (identitiesOf(member).some(({ declaration }) => isDeclaredIn(project, declaration, STORES))) return true;
  const declaration = declarationOfSymbol(member.getSymbol());
  if (!declaration) return false;

  // A listed package's other types (an Option, a serialised Result) are not Results, whatever their shape.
  return isPlatformCode(project, declaration) || librariesDeclaring(project, declaration.getSourceFile()).length > 0;
}

/** A client's response has `data`, `error` and a few keys such as `status`. A client or a state object has more. */
const MAX_ANSWER_KEYS = 6;
const BARE_FAILURES = new Set(
  RESULT_LIBRARIES.flatMap(({ hasBareValue, failures = [] }) => (hasBareValue ? failures : [])),
);

function answerOfClient(project: Project, members: readonly ts.Type[]): ResultType | undefined {
  const isFromClient = (member: ts.Type): boolean =>
    member.getProperty('error')?.declarations?.some((node) => isDeclaredIn(project, node, ANSWERING_CLIENTS)) ?? false;
  if (!members.every(isFromClient) || members.some((member) => member.getProperties().length > MAX_ANSWER_KEYS))
    return undefined;
  const failures = members.filter(
    (member) => presenceAt(project, member, 'error') !== 'absent' || presenceAt(project, member, 'data') === 'absent',
  );
  const sides = { successes: [...members], failures, errorKey: 'error', valueKey: 'data' };
  // A failure with no body has no `error`, and shows in the `response` alone.
  const canFail = failures.some(
    (member) => presenceAt(project, member, 'error') !== 'absent' || member.getProperty('response'),
  );
  return { ...withErrors(project, sides, undefined, 'error'), canFail };
}

const settledResultOf = cachedInProject((project: Project, type: ts.Type): ResultType | undefined => {
  const members = presentMembersOf(project, type);
  const objects = members.filter((member) => member.flags & OBJECT_LIKE);
  const mayHaveBareValue =
    members.length > 1 && objects.some((member) => BARE_FAILURES.has(member.getSymbol()?.name ?? ''));
  if (members.length === 0 || (objects.length < members.length && !mayHaveBareValue)) return undefined;
  const matches = objects.flatMap((member) => matchMember(project, member) ?? []);
  const bare = matches.find(({ library }) => library.hasBareValue);
  if (bare)
    return members.length > 1
      ? { ...fromLibrary(project, [bare], bare.library), successes: members.filter((member) => member !== bare.member) }
      : undefined;
  const [first] = matches;
  if (first) {
    if (matches.length < members.length || matches.some(({ role }) => role === 'thenables')) return undefined;
    return first.role === 'lazy' ? lazyResult(project, first) : fromLibrary(project, matches, first.library);
  }
  if (members.some((member) => isKnownNonResult(project, member))) return undefined;
  const sides = sidesByShape(project, members, type.aliasSymbol);
  const shaped = sides && withErrors(project, sides, undefined, sides.errorKey);
  return shaped?.canFail ? shaped : (answerOfClient(project, members) ?? shaped);
});

/** Whether an unlisted dependency's failures have no error member. Such an API is assumed to reject instead. */
function rejectsInstead(project: Project, { library, errorKey, failures }: ResultType): boolean {
  const isInstalled = (member: ts.Type): boolean =>
    identitiesOf(member).some(({ declaration }) => !isOwnCode(project, declaration));
  return !library && errorKey === undefined && failures.length > 0 && failures.every(isInstalled);
}

/** The Result that a type is, or gives when awaited: through aliases, `| undefined` and constraints. */
export const resultOf = cachedInProject((project: Project, type: ts.Type): ResultType | undefined => {
  const settled = settledResultOf(project, type);
  if (settled || !isThenable(project, type)) return settled;
  const awaited = settledResultOf(project, awaitedType(project, type));
  if (!awaited || rejectsInstead(project, awaited)) return undefined;
  const isPromise = presentMembersOf(project, type).some((member) => isPlatformType(project, member, 'Promise'));
  return { ...awaited, form: awaited.form === 'lazy' ? 'lazy' : isPromise ? 'promise' : 'thenable' };
});

export function resultAt(project: Project, node: ts.Node): ResultType | undefined {
  return resultOf(project, typeOf(project, node));
}

export function resultReturnedBy(project: Project, fn: FunctionNode): ResultType | undefined {
  const type = returnTypeOf(project, fn);
  return type && resultOf(project, type);
}

/** What the successes of a Result carry, where that is known. */
export function valueTypesOf(project: Project, { library, successes, valueKey }: ResultType): ts.Type[] {
  return successes.flatMap((member) => payloadOf(project, member, library ? library.value : valueKey) ?? []);
}

/** Whether a Result's success is known to carry nothing. */
export function succeedsWithNothing(project: Project, { library, successes, valueKey }: ResultType): boolean {
  const slot = library ? library.value : valueKey;
  // Without `strictNullChecks`, the compiler infers `any` for an `undefined`.
  const widened = hasStrictNullChecks(project) ? 0 : ts.TypeFlags.Any;
  const nothing = ts.TypeFlags.Void | ts.TypeFlags.Undefined | ts.TypeFlags.Never | widened;
  return successes.every((member) => {
    const payload = payloadOf(project, member, slot);
    // A success with no member for a value, such as `{ ok: true }`, has none.
    return payload ? membersOf(project, payload).every(({ flags }) => flags & nothing) : !library;
  });
}

/** Whether ignoring a Result loses something: a failure, or work that never starts. */
export function needsAttention(result: ResultType | undefined): result is ResultType {
  return result !== undefined && (result.canFail || result.form === 'lazy');
}

/** The types in an array or a tuple, with `PromiseSettledResult` looked through. */
export function elementTypesOf(project: Project, type: ts.Type): ts.Type[] {
  const { checker } = project;
  return presentMembersOf(project, type)
    .filter((member) => checker.isArrayType(member) || checker.isTupleType(member))
    .flatMap((list) => typeArgumentsOf(project, list))
    .map((element) => {
      const fulfilled = presentMembersOf(project, element).find((part) =>
        isPlatformType(project, part, 'PromiseFulfilledResult'),
      );
      return (fulfilled && typeArgumentsOf(project, fulfilled)[0]) ?? element;
    });
}

/** Whether a type is a list, or the promise of one, with a Result in it that needs attention. */
export function holdsResults(project: Project, type: ts.Type): boolean {
  const list = isThenable(project, type) ? awaitedType(project, type) : type;
  return elementTypesOf(project, list).some((element) => needsAttention(resultOf(project, element)));
}
