import ts from 'typescript';
import { isOwnCode } from '../../compiler/files/packages.js';
import { membersNamed, propertyWritesNamed } from '../../compiler/members.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { callsOwnCode, constantValue, declarationOf, functionOf } from '../../compiler/symbols.js';
import { classOfMember, decoratorsOn } from '../../compiler/syntax/classes.js';
import { implementationOf, namedDeclarationOf } from '../../compiler/syntax/functions.js';
import { isMemberAccess, nameOf, type FunctionNode, type MemberAccess } from '../../compiler/syntax/nodes.js';
import { alternativesOf } from '../../compiler/syntax/operators.js';
import { isMember, isPrivateMember } from '../../compiler/uses.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { fitsByNames, isRemoteCall, mayReachImplementation } from './dispatch.js';

/**
 * How sure an edge of the call graph is.
 * - `exact`: the call names this function.
 * - `likely`: it may run it, as through an interface or a variable.
 * - `escapes`: code that cannot be seen has a part in it. No proof holds over such an edge.
 */
export type Certainty = 'exact' | 'likely' | 'escapes';

/** Whether a node is in a test, or in a class that only replaces the real one there. */
function isTestDouble(project: Project, node: ts.Node): boolean {
  return isInTestFile(project, node) || guesses.testDouble.matches(nameOf(ts.findAncestor(node, ts.isClassLike)?.name));
}

/** Whether a call through an interface or an abstract method is likely to run one function. */
export function mayImplementCall(project: Project, callee: MemberAccess, fn: FunctionNode): boolean {
  const member = namedDeclarationOf(fn);
  const isCandidate = isMember(member) && (isTestDouble(project, callee) || !isTestDouble(project, member));
  return isCandidate && mayReachImplementation(project, callee, member);
}

/** The implementations of a member that has no body. A small object literal fits many types by chance, and is left out. */
function implementationsOf(project: Project, callee: MemberAccess): FunctionNode[] {
  const declaration = declarationOf(project, callee);
  if (!declaration || !isMember(declaration) || !isOwnCode(project, declaration)) return [];
  return membersNamed(project, nameOf(callee) ?? '')
    .filter((member) => classOfMember(member) ?? fitsByNames(member.parent, declaration.parent))
    .flatMap((member) => implementationOf(member) ?? [])
    .filter((fn) => mayImplementCall(project, callee, fn));
}

/** The methods of other classes that a call of a class's method is likely to run in its place. */
export function overridesOf(project: Project, callee: MemberAccess): FunctionNode[] {
  const named = functionOf(project, callee);
  return implementationsOf(project, callee).filter((fn) => fn !== named);
}

/** The function that a variable holds through React's `useCallback`. */
function memoisedCallbackOf(project: Project, name: ts.Expression): FunctionNode[] {
  const value = constantValue(project, name);
  const isMemoised =
    ts.isCallExpression(value) && nameOf(value.expression) === 'useCallback' && !callsOwnCode(project, value);
  const fn = isMemoised && value.arguments[0] ? functionOf(project, value.arguments[0]) : undefined;
  return fn ? [fn] : [];
}

/** An edge of the call graph, seen from the call. */
export interface Callee {
  fn: FunctionNode;
  certainty: Exclude<Certainty, 'escapes'>;
}

/** The project's functions that calling an expression runs. None where the call escapes. */
export const calleesOf = cachedInProject((project: Project, callee: ts.Expression): Callee[] =>
  alternativesOf(callee).flatMap((each): Callee[] => {
    const named = functionOf(project, each);
    const isElsewhere = named && isMemberAccess(each) && isRemoteCall(project, each, namedDeclarationOf(named));
    if (named) return isOwnCode(project, named) && !isElsewhere ? [{ fn: named, certainty: 'exact' }] : [];
    return (isMemberAccess(each) ? implementationsOf(project, each) : memoisedCallbackOf(project, each)).map((fn) => ({
      fn,
      certainty: 'likely',
    }));
  }),
);

/** Whether a method may be one of several that go by its name, or may have been replaced or wrapped. */
function mayBeOverridden(project: Project, callee: ts.Expression): boolean {
  const declaration: ts.NamedDeclaration | undefined = declarationOf(project, callee);
  const name = nameOf(declaration?.name);
  if (!declaration || !isMember(declaration) || name === undefined) return false;
  const isReplaced =
    propertyWritesNamed(project, name).length > 0 ||
    [declaration, declaration.parent].some((node) => decoratorsOn(node).length > 0);
  const isRival = (other: ts.Node): boolean => other !== declaration && !ts.isTypeElement(other);
  return isReplaced || (!isPrivateMember(declaration) && membersNamed(project, name).some(isRival));
}

/** The function that calling an expression runs, if nothing can take its place. A proof needs this, and not only an edge. */
export function soleCalleeOf(project: Project, callee: ts.Expression): FunctionNode | undefined {
  const fn = functionOf(project, callee);
  return fn && !mayBeOverridden(project, callee) ? fn : undefined;
}
