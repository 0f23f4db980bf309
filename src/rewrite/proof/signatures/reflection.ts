import ts from 'typescript';
import { cached, type Project } from '../../../compiler/project.js';
import { nodesNamedInProject } from '../../../compiler/references.js';
import { callTaking } from '../../../compiler/syntax/calls.js';
import { classOfMember, decoratorName, decoratorsOn, isStatic } from '../../../compiler/syntax/classes.js';
import { nameOf } from '../../../compiler/syntax/nodes.js';
import { isPrivateMember } from '../../../compiler/uses.js';
import type { Escape } from '../../../flow/values/destinations.js';
import { containerWith } from '../../../flow/values/injection.js';
import { destinationsOfContainer } from '../../../flow/values/value-flow.js';

/** The functions that see a prototype's methods. `Object.keys` and the like see only own, enumerable members. */
const SEES_METHODS = ['Proxy', 'revocable', 'getOwnPropertyNames', 'getOwnPropertyDescriptors', 'ownKeys'];

const looksAtMethods = cached((project: Project): boolean =>
  SEES_METHODS.some((name) => nodesNamedInProject(project, name).some((node) => ts.isIdentifier(node))),
);

/** Whether a class's own code reads a member by a computed key, as a dispatcher does. */
const dispatches = cached((owner: ts.ClassLikeDeclaration): boolean => /\bthis\b[^\n.]{0,20}\[/.test(owner.getText()));

/** All methods of a class flow to the same places, so one search from the first method serves them all. */
function representativeOf(member: ts.NamedDeclaration, owner: ts.ClassLikeDeclaration): ts.NamedDeclaration {
  const isAlike = (other: ts.ClassElement): boolean =>
    ts.isMethodDeclaration(other) && isStatic(other) === isStatic(member) && !isPrivateMember(other);
  return owner.members.find(isAlike) ?? member;
}

/** Finds a proxy, a class decorator or an enumeration that would observe a new member. */
export function reflectionOn(project: Project, member: ts.NamedDeclaration): ts.Node | undefined {
  const owner = classOfMember(member);
  const decorator = (owner ? decoratorsOn(owner) : []).find(
    (each) => !containerWith(project, decoratorName(each), 'constructs'),
  );
  if (decorator) return decorator;
  const isOnPrototype = owner !== undefined && ts.isMethodDeclaration(member);
  if (isOnPrototype && !looksAtMethods(project) && !dispatches(owner)) return undefined;

  const { escapes, enumerations } = destinationsOfContainer(
    project,
    isOnPrototype ? representativeOf(member, owner) : member,
  );
  const takerOf = (node: ts.Node): string | undefined => nameOf(callTaking(node)?.call.expression);
  const seesMember = ({ node, kind, path }: Escape): boolean => {
    const taker = kind === 'reflection' ? takerOf(node) : undefined;
    const isOwnersOwn = path.filter((step) => !step.endsWith('()')).length === 1;
    return (
      taker === 'Proxy' || (taker !== undefined && isOwnersOwn && (!isOnPrototype || SEES_METHODS.includes(taker)))
    );
  };
  const seesMethods = (node: ts.Node): boolean =>
    ts.isElementAccessExpression(node.parent) || SEES_METHODS.includes(takerOf(node) ?? '');
  return escapes.find(seesMember)?.node ?? [...enumerations].find((node) => !isOnPrototype || seesMethods(node));
}
