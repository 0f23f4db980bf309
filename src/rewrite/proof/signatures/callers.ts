import ts from 'typescript';
import { unparsableFilesOf } from '../../../compiler/files/own-files.js';
import { relativePath } from '../../../compiler/files/paths.js';
import { declarationsAt, propertyUsesNamed } from '../../../compiler/members.js';
import type { Project } from '../../../compiler/project.js';
import { nodesNamed, wholeWord } from '../../../compiler/references.js';
import { callOn } from '../../../compiler/syntax/calls.js';
import { classOfMember, isStatic } from '../../../compiler/syntax/classes.js';
import { implementationOf, namedDeclarationOf } from '../../../compiler/syntax/functions.js';
import { hasModifier, isFunctionNode, isMemberAccess, nameOf, unwrap } from '../../../compiler/syntax/nodes.js';
import { contains, enclosingFunctions } from '../../../compiler/syntax/traversal.js';
import { findUses, isMember, isPrivateMember, isVisibleOutsideFile, usesOf } from '../../../compiler/uses.js';
import { wrapperOf } from '../../../flow/results/wrappers.js';
import type { Destinations, Escape } from '../../../flow/values/destinations.js';
import { destinationsOf, functionsAt } from '../../../flow/values/value-flow.js';
import { externalFilesNaming, externalImportersOf } from '../../../session/external-files.js';
import { isExportedToUsers, isPublicMember } from '../../../session/public-api.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';
import type { Scope } from '../../plan/scope.js';
import { refuse, whereIs } from '../../refusal.js';
import { typeDerivedFrom } from './derived-types.js';
import { describeEscape } from './escape-text.js';
import type { Family } from './families.js';

/** The places that the types say are uses. A private member can be reached from any file, with brackets. */
export function usesOfFamily(project: Project, { name, members }: Family): ts.Node[] {
  const isOwnName = (use: ts.Node): boolean => members.some((member) => member.name === use);
  const bracketed = members
    .filter((member) => hasModifier(member, ts.SyntaxKind.PrivateKeyword))
    .flatMap((member) =>
      propertyUsesNamed(project, name).filter(
        (use) => isMemberAccess(use) && declarationsAt(project, use).includes(member),
      ),
    );
  return [...new Set([...members.flatMap((member) => usesOf(project, member)), ...bracketed])].filter(
    (use) => !isOwnName(use),
  );
}

/** Where a member is a wrapper, the other uses of its Result version. They are its own once the two are joined. */
export function directUsesOfResultVersion(project: Project, member: ts.NamedDeclaration): ts.Node[] {
  const fn = implementationOf(member);
  const wrapper = fn && wrapperOf(project, fn);
  return wrapper
    ? usesOf(project, namedDeclarationOf(wrapper.resultVersion)).filter((use) => !contains(wrapper.fn, use))
    : [];
}

/** A chain of callers longer than this is assumed to start at a real caller. */
const MAX_CYCLE = 64;

/** Whether something other than a test, or the function's own recursion, leads to one of its calls. */
function hasRealCaller(project: Project, { members }: Family, calls: readonly ts.Node[]): boolean {
  const counts = (use: ts.Node): boolean => isInTestFile(project, members[0]) || !isInTestFile(project, use);
  const seen = new Set(members);
  // Depth first, since one chain that ends is enough, and each use that is resolved costs a type query.
  const leadsOut = (use: ts.Node): boolean => {
    const declarations = enclosingFunctions(use).map(namedDeclarationOf);
    if (declarations.some((declaration) => seen.has(declaration))) return false;
    const caller = declarations.find(({ name }) => name);
    if (!caller || seen.size > MAX_CYCLE) return true;
    seen.add(caller);
    for (const further of findUses(project, caller)) if (leadsOut(further)) return true;
    return usesOf(project, caller).length === 0;
  };
  return calls.filter(counts).some(leadsOut);
}

/** Whether an escape may lead to a call. Code outside a class is assumed not to call its private members. */
function exposes({ kind, node }: Escape, member: ts.NamedDeclaration): boolean {
  if (member.name && ts.isPrivateIdentifier(member.name)) return kind === 'text';
  if (kind !== 'unseen' || !isHidden(member)) return true;
  return !isPrivateMember(member) && ts.isExpressionWithTypeArguments(node.parent);
}

function isHidden(member: ts.NamedDeclaration): boolean {
  return isPrivateMember(member) || hasModifier(member, ts.SyntaxKind.ProtectedKeyword);
}

/** Why the types do not show a call as one of the function's. */
function whyCallIsHidden(
  project: Project,
  call: ts.Node,
): 'aliased-call' | 'computed-call' | 'untyped-call' | 'structural-call' {
  const callee = ts.isCallExpression(call) ? unwrap(call.expression) : undefined;
  if (!callee || !isMemberAccess(callee)) return 'aliased-call';
  if (nameOf(callee) === undefined) return 'computed-call';
  return declarationsAt(project, callee).length === 0 ? 'untyped-call' : 'structural-call';
}

/** Refuses unless a function flows only to the given calls. */
function checkDestinations(
  project: Project,
  { name, members }: Family,
  found: Destinations,
  calls: ReadonlySet<ts.Node>,
  counts: (escape: Escape) => boolean,
): void {
  const escape = found.escapes.find(counts);
  if (escape)
    refuse({ id: calls.size === 0 ? 'only-escapes' : 'escapes', name, place: describeEscape(project, escape) });
  const stray = [...found.calls].find((call) => !calls.has(call));
  if (stray) refuse({ id: whyCallIsHidden(project, stray), name, place: whereIs(project, stray) });
  const [carrier] = found.carriers;
  if (carrier) refuse({ id: 'called-as-callback', name, place: whereIs(project, carrier) });
  const rival = [...found.overrides].find((override) => !members.includes(override));
  if (rival) refuse({ id: 'hidden-override', name, place: whereIs(project, rival) });
}

/** Refuses a function that code can call by a name which is only in a string. */
function checkNamedInText(project: Project, name: string, declaration: ts.NamedDeclaration): void {
  const file = declaration.getSourceFile();
  if (!ts.isExternalModule(file) && isVisibleOutsideFile(project, declaration))
    refuse({ id: 'global-function', name, place: whereIs(project, declaration) });
  const evaluation = nodesNamed(file, 'eval').find(callOn);
  if (evaluation) refuse({ id: 'called-by-eval', name, place: whereIs(project, evaluation) });
}

/** Refuses where a method's call may run something else, which would go on returning a bare value. */
function checkCallee(
  project: Project,
  { name, members }: Family,
  call: ts.CallExpression,
  mocks: ReadonlySet<ts.Node>,
): void {
  const origins = functionsAt(project, call.expression);
  const made = [...origins.made].filter((origin) => !mocks.has(origin));
  const unknown = origins.unknown.filter((origin) => !mocks.has(origin));
  const other = made.find((origin) => !isFunctionNode(origin) || !members.includes(namedDeclarationOf(origin)));
  const [lost] = unknown;
  if (other) refuse({ id: 'other-callee', name, place: whereIs(project, call), origin: whereIs(project, other) });
  if (lost) refuse({ id: 'unknown-receiver', name, place: whereIs(project, call), origin: whereIs(project, lost) });
}

/**
 * A class that the project never constructs is constructed by unseen code, so its instances cannot be followed. That
 * code may call any public method, and a private one only by naming it through a cast.
 */
function checkConstructed(
  project: Project,
  name: string,
  method: ts.NamedDeclaration,
  instances: Iterable<ts.Node>,
): void {
  const owner = classOfMember(method);
  const isConstructed = [...instances].some((node) => isInTestFile(project, method) || !isInTestFile(project, node));
  if (!owner || isStatic(method) || isConstructed || name.startsWith('#')) return;
  if (!isHidden(method)) refuse({ id: 'never-constructed', name, place: whereIs(project, owner) });
  const untyped = propertyUsesNamed(project, name).find((use) => declarationsAt(project, use).length === 0);
  if (untyped) refuse({ id: 'untyped-call', name, place: whereIs(project, untyped) });
}

/** Refuses a function that code outside the program may call. */
export function checkExternalCallers(
  project: Project,
  scope: Scope,
  { name }: Family,
  member: ts.NamedDeclaration,
  exports: Iterable<ts.NamedDeclaration>,
): void {
  const fixed = scope.whySignatureStays?.(member);
  if (fixed) refuse(fixed);
  // A `private` member is no part of an API, but a test can still reach it with brackets.
  if (member.name && ts.isPrivateIdentifier(member.name)) return;
  const isPublic =
    !isPrivateMember(member) &&
    ([...exports].some((each) => isExportedToUsers(project, each)) ||
      (isMember(member) && isPublicMember(project, member)));
  if (isPublic) refuse({ id: 'public-api', name });
  const users = [
    ...(isHidden(member) ? [] : [...exports]).flatMap((each) => externalImportersOf(project, each, each === member)),
    ...(isMember(member) ? externalFilesNaming(project, member, name) : []),
  ];
  // An object can reach a file that imports nothing, and an unresolved import may name anything.
  const isReachable = isMember(member) || isVisibleOutsideFile(project, member);
  const unparsable = unparsableFilesOf(project).find(
    (file) =>
      file === member.getSourceFile() ||
      users.includes(file.fileName) ||
      (isReachable && wholeWord(name).test(file.text)),
  );
  if (unparsable) refuse({ id: 'unparsed-file', name, place: relativePath(project.root, unparsable.fileName) });
  const [user] = users;
  for (const fileName of users) scope.externalFiles?.add(fileName);
  if (user) refuse({ id: 'outside-caller', name, place: relativePath(project.root, user) });
}

/**
 * Every call of a function. Refuses unless all of its callers are seen, and there is at least one.
 * @param changesSignature Whether the calls will expect something new, so that nothing else may stand behind them.
 * @param mocks The uses, escapes and origins that are only mocks, which the rewrite changes too.
 */
export function provenCallsOf(
  project: Project,
  scope: Scope,
  family: Family,
  changesSignature: boolean,
  mocks: ReadonlySet<ts.Node> = new Set(),
): ts.CallExpression[] {
  const { name, members } = family;
  const calls = usesOfFamily(project, family)
    .filter((use) => !typeDerivedFrom(project, use) && !mocks.has(use))
    .map((use) => {
      const call = callOn(use);
      if (call?.expression !== use) refuse({ id: 'used-as-value', name, place: whereIs(project, use) });
      const callees = isMemberAccess(use) ? declarationsAt(project, use) : [];
      if (changesSignature && callees.some((callee) => !members.includes(callee) && isMember(callee)))
        refuse({ id: 'call-on-union', name, place: whereIs(project, use) });
      return call;
    });
  // A refused suggestion shows no reason, so skip the searches that would only improve the reason.
  if (calls.length === 0 && scope.strategy.reach === 'file') refuse({ id: 'no-caller', name });
  const followed = members.map((member) => {
    const fn = implementationOf(member);
    const counts = (escape: Escape): boolean => exposes(escape, member) && !mocks.has(escape.node);
    const found = fn && destinationsOf(project, fn, counts);
    if (found) checkDestinations(project, family, found, new Set(calls), counts);
    return { member, found };
  });
  for (const { member, found } of followed) checkExternalCallers(project, scope, family, member, found?.exports ?? []);
  const [own] = members;
  const laterCalls = members.flatMap((member) => directUsesOfResultVersion(project, member));
  if (!hasRealCaller(project, family, [...calls, ...laterCalls]))
    refuse({ id: calls.length > 0 ? 'only-test-callers' : 'no-caller', name });
  if (!isMember(own)) {
    checkNamedInText(project, name, own);
    return calls;
  }
  if (changesSignature && !isPrivateMember(own)) for (const call of calls) checkCallee(project, family, call, mocks);
  checkConstructed(project, name, own, followed[0]?.found?.instances ?? []);
  return calls;
}
