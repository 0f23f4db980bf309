import ts from 'typescript';
import { promiseMethodOf, runsCallbackAtOnce } from '../../compiler/callbacks.js';
import { isPlatformCode } from '../../compiler/files/packages.js';
import { declarationsAt, mayStandFor, membersNamed, propertyUsesNamed } from '../../compiler/members.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { isWritten } from '../../compiler/references.js';
import { declarationOf, functionOf } from '../../compiler/symbols.js';
import { callOn, callTaking, isInvocation, type Invocation } from '../../compiler/syntax/calls.js';
import { classOfMember } from '../../compiler/syntax/classes.js';
import { namedDeclarationOf } from '../../compiler/syntax/functions.js';
import { isMemberAccess, nameOf, unwrap, type FunctionNode, type MemberAccess } from '../../compiler/syntax/nodes.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { awaitedType, isThenable, typeOf } from '../../compiler/types.js';
import { isMember, isPrivateMember, usesWhere } from '../../compiler/uses.js';
import { externalFilesNaming, externalImportersOf } from '../../session/external-files.js';
import { passesThrowsOn } from '../../taxonomy/must-throw.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import type { CallContext, Destinations } from '../values/destinations.js';
import { usesOfValue } from '../values/value-flow.js';
import type { Certainty } from './callees.js';
import { mayDispatchTo } from './dispatch.js';

/** An edge of the call graph, seen from the function: a place that runs it, or where it escapes. */
export interface CallSite {
  node: ts.Node;
  /** An `escapes` edge that is a `call` has the function's name, and types that neither show nor rule out that it runs it. */
  certainty: Certainty;
  /**
   * - `call`: the node calls the function, or reads or writes an accessor.
   * - `callback`: the node is a library's call that is given the function, and throws what that throws.
   * - `promise`: like `callback`, but the call's promise is rejected.
   * - `value`: the node hands the function to code that cannot be seen.
   */
  via: 'call' | 'callback' | 'promise' | 'value';
  context?: CallContext | undefined;
}

/** A function, or a class for its field initialisers. */
export type Callable = FunctionNode | ts.ClassLikeDeclaration;

/** Past this many calls such as `memoize(fn)` around a function, it has escaped. */
const MAX_LIBRARY_WRAPPERS = 3;

/** Whether a type is the very one that a function returns, or resolves with. */
function isReturnedBy(project: Project, fn: ts.Node, type: ts.Type): boolean {
  const returned = typeOf(project, fn).getCallSignatures()[0]?.getReturnType();
  return !!returned && awaitedType(project, type) === awaitedType(project, returned);
}

/** The call, such as `memoize(fn)` or `useCallback(fn)`, that returns a function which stands for its callback. */
function wrapperCallOf(project: Project, callback: ts.Node): Invocation | undefined {
  const call = callTaking(callback)?.call;
  const returned = call && typeOf(project, call).getCallSignatures()[0]?.getReturnType();
  return returned && isReturnedBy(project, callback, returned) ? call : undefined;
}

/** How a library's call is likely to run its callback, by the tables and by its type. */
function libraryEdgesOf(
  project: Project,
  callback: ts.Node,
  context: CallContext | undefined,
  depth: number,
): CallSite[] {
  const call = callTaking(callback)?.call;
  if (!call) return [];
  const type = typeOf(project, call);
  const edge: CallSite = {
    node: call,
    certainty: 'likely',
    via: isThenable(project, type) ? 'promise' : 'callback',
    context,
  };
  if (passesThrowsOn(call)) return [edge];
  if (depth < MAX_LIBRARY_WRAPPERS && wrapperCallOf(project, callback))
    return edgesOf(project, usesOfValue(project, call, context), () => 'likely', depth + 1);
  // `storage.run(context, fn)` returns what `fn` does.
  const isGeneric = project.checker.getResolvedSignature(call)?.declaration?.typeParameters !== undefined;
  return isGeneric && isReturnedBy(project, callback, type) ? [edge] : [];
}

function edgesOf(
  project: Project,
  { calls, carriers, escapes, containerEscapes, contexts }: Destinations,
  certaintyOf: (call: ts.Node, context: CallContext | undefined) => Certainty,
  depth = 0,
): CallSite[] {
  const inEachContext = (
    node: ts.Node,
    edgesIn: (context: CallContext | undefined) => CallSite | CallSite[],
  ): CallSite[] => [...(contexts.get(node)?.values() ?? [undefined])].flatMap(edgesIn);
  const edges = [
    ...[...calls].flatMap((node) =>
      inEachContext(node, (context) => ({ node, via: 'call', certainty: certaintyOf(node, context), context })),
    ),
    ...[...carriers].flatMap((node) =>
      inEachContext(node, (context) => {
        const via = promiseMethodOf(project, node) ? 'promise' : 'callback';
        const isKnown = via === 'promise' || runsCallbackAtOnce(project, node);
        return { node, via, certainty: isKnown ? 'exact' : 'likely', context };
      }),
    ),
    ...[...new Set(escapes.map(({ node }) => node))].flatMap((node) =>
      inEachContext(node, (context) => [
        ...libraryEdgesOf(project, node, context, depth),
        { node, via: 'value', certainty: 'escapes', context },
      ]),
    ),
  ];
  // A method that the project never calls, of an object that a library is given, is there for the library to call.
  const given = edges.length === 0 ? containerEscapes.filter(({ path }) => path.length === 1) : [];
  return [...edges, ...given.map(({ node }): CallSite => ({ node, via: 'value', certainty: 'escapes' }))];
}

/** The uses of a member's name that may be on its object through a cast, an `any` or a structurally equal type. */
function usesByName(project: Project, member: ts.NamedDeclaration): MemberAccess[] {
  const isRuledOut = (use: MemberAccess): boolean => {
    const declared = declarationOf(project, use);
    const isOtherObject = declared !== member && !!declared && !ts.isTypeElement(declared) && !classOfMember(member);
    return isOtherObject || (!!declared && isPlatformCode(project, declared));
  };
  const name = isMember(member) ? nameOf(member.name) : undefined;
  return (name === undefined ? [] : propertyUsesNamed(project, name))
    .filter(isMemberAccess)
    .filter((use) => !isRuledOut(use));
}

function findCallers(project: Project, code: Callable, context: CallContext | undefined): CallSite[] {
  const member = ts.isClassLike(code) ? code : namedDeclarationOf(code);
  const certaintyOfUse = (use: MemberAccess): Certainty => {
    if (!mayDispatchTo(project, use, member)) return 'escapes';
    return declarationsAt(project, use).includes(member) ? 'exact' : 'likely';
  };
  const named = context ? [] : usesByName(project, member);
  if (ts.isAccessor(code))
    return named
      .filter((use) => isWritten(use) === ts.isSetAccessor(code))
      .map((node) => ({ node, via: 'call', certainty: certaintyOfUse(node) }));

  const certaintyOf = (call: ts.Node, inner: CallContext | undefined): Certainty => {
    if (!isInvocation(call)) return 'likely';
    const callee = unwrap(call.expression);
    if (isMemberAccess(callee) && isMember(member) && nameOf(callee) === nameOf(member.name)) {
      const certainty = certaintyOfUse(callee);
      // The value was followed to a call that has no types.
      return declarationsAt(project, callee).length === 0 ? 'likely' : certainty;
    }
    const isConstruction = ts.isClassLike(code) || ts.isConstructorDeclaration(code);
    return isConstruction || inner || functionOf(project, callee) === code ? 'exact' : 'likely';
  };
  const destinations = usesOfValue(project, code, context);
  const unfollowed = named
    .map((use) => callOn(use) ?? use)
    .filter((node) => !destinations.contexts.has(node))
    .map((node): CallSite => ({ node, via: 'call', certainty: 'escapes' }));
  return [...edgesOf(project, destinations, certaintyOf), ...unfollowed];
}

const callersInAnyContext = cachedInProject((project: Project, code: Callable) =>
  findCallers(project, code, undefined),
);

/** The edges into a function. With a context, only those within that call of the function around it. */
export function callersOf(project: Project, code: Callable, context?: CallContext): CallSite[] {
  if (context?.callee === code)
    return [{ node: context.call, via: 'call', certainty: 'exact', context: context.outer }];
  return context ? findCallers(project, code, context) : callersInAnyContext(project, code);
}

/** The files outside the program that may call a function. Its edges are complete only once there is none. */
export function externalCallersOf(project: Project, code: Callable): string[] {
  const member = ts.isClassLike(code) ? code : namedDeclarationOf(code);
  const name = isMember(member) ? nameOf(member.name) : undefined;
  const own = usesOfValue(project, code, undefined);
  const wrapped = own.escapes.flatMap(({ node }) => wrapperCallOf(project, node) ?? []);
  const importers = [own, ...wrapped.map((call) => usesOfValue(project, call, undefined))]
    .flatMap(({ exports }) => [...exports])
    .flatMap((each) => externalImportersOf(project, each, false));
  if (name === undefined || isPrivateMember(member)) return importers;
  const contracts = membersNamed(project, name).filter((other) => mayStandFor(project, member, other));
  return [...importers, ...contracts.flatMap((each) => externalFilesNaming(project, each, name))];
}

const MAX_CALLERS = 500;

/** A function and all that may lead to it, each with its edges. Undefined where there are too many. */
export const transitiveCallersOf = cachedInProject((project: Project, start: FunctionNode) => {
  const callers = new Map([[start, callersOf(project, start)]]);
  for (const sites of callers.values()) {
    if (callers.size > MAX_CALLERS) return undefined;
    for (const caller of sites.flatMap(({ node }) => enclosingFunction(node) ?? []))
      if (!callers.has(caller)) callers.set(caller, callersOf(project, caller));
  }
  return callers;
});

/** The calls that name a function, outside the tests. */
export function directCallsOf(project: Project, fn: FunctionNode): ts.CallExpression[] {
  const declaration = namedDeclarationOf(fn);
  const isCall = (use: ts.Node): boolean => callOn(use) !== undefined && !isInTestFile(project, use);
  return (declaration.name ? usesWhere(project, declaration, isCall) : []).flatMap((use) => callOn(use) ?? []);
}
