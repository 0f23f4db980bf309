import ts from 'typescript';
import { typeOfOwner } from '../../compiler/members.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { classOfMember } from '../../compiler/syntax/classes.js';
import { namedDeclarationOf } from '../../compiler/syntax/functions.js';
import { isFunctionNode, isMemberAccess, unwrap, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { typeOf } from '../../compiler/types.js';
import { isMember, statementOf } from '../../compiler/uses.js';
import { keyOfMember } from './access-path.js';
import { traceDeclaration } from './backward/declarations.js';
import { traceExpression } from './backward/expressions.js';
import { OriginSearch, type BackwardSteps } from './backward/origin-search.js';
import { noDestinations, type CallContext, type Destinations, type Escape, type Origins } from './destinations.js';
import { followDeclaration, followFunction, followOwner } from './forward/declarations.js';
import { followExpression } from './forward/expressions.js';
import { TOO_FAR, Tracker, type ForwardSteps, type Tracked } from './forward/tracker.js';
import { moduleUsesOf } from './modules.js';
import { nestedSearch } from './search.js';

// The questions that the value-flow analysis answers. The forward and the backward search start each other, and meet here.

function searchFrom(project: Project, expression: ts.Expression, wantsContainer: boolean): Origins {
  const node = unwrap(expression);
  const owner =
    isMemberAccess(node) && !wantsContainer
      ? project.checker.getNonNullableType(typeOf(project, node.expression))
      : undefined;
  const search = new OriginSearch(project, owner?.isUnion() ? undefined : owner, BACKWARD, wantsContainer);
  search.value(expression, []);
  search.run();
  return search.origins;
}

const unknownOrigin = (node: ts.Node): Origins => ({ made: new Set(), unknown: [node] });

/** The functions and classes that a callee may be. */
export const functionsAt = nestedSearch(
  (project, callee: ts.Expression) => searchFrom(project, callee, false),
  unknownOrigin,
);

/** The objects and containers that an expression may be. */
export const objectsAt = nestedSearch(
  (project, object: ts.Expression) => searchFrom(project, object, true),
  unknownOrigin,
);

const FORWARD: ForwardSteps = { followExpression, followDeclaration, functionsAt, objectsAt };

function startTracking(project: Project, fn: FunctionNode, tracked: Tracked, context?: CallContext): Tracker {
  const declaration = namedDeclarationOf(fn);
  const isMethod =
    !ts.isConstructorDeclaration(fn) && (isMember(declaration) || classOfMember(declaration) !== undefined);
  const tracker = new Tracker(project, isMethod ? typeOfOwner(project, declaration) : undefined, FORWARD, tracked);
  tracker.context = context;
  followFunction(tracker, fn, []);
  // Other steps follow a private member by its name alone. For the tracked function, reflection on its class matters too.
  if (isMethod && tracked === 'both') followOwner(tracker, declaration, []);
  return tracker;
}

function finish(tracker: Tracker): Destinations {
  tracker.run();
  return tracker.found;
}

/** Where a function itself flows to, whatever becomes of its containers. The call graph is built from this. */
export const usesOfFunction = nestedSearch(
  (project, fn: FunctionNode) => finish(startTracking(project, fn, 'function')),
  (node): Destinations => ({ ...noDestinations(), escapes: [{ node, how: TOO_FAR, kind: 'unseen', path: [] }] }),
);

const BACKWARD: BackwardSteps = { traceExpression, traceDeclaration, usesOfFunction };

/** Like `usesOfFunction`, but within one call, and from any expression or class whose value is to be called. */
export function usesOfValue(project: Project, start: ts.Node, context: CallContext | undefined): Destinations {
  if (isFunctionNode(start))
    return context ? finish(startTracking(project, start, 'function', context)) : usesOfFunction(project, start);
  const tracker = new Tracker(project, undefined, FORWARD, 'function');
  tracker.context = context;
  if (ts.isClassLike(start)) tracker.declaration(start, []);
  else tracker.value(start, []);
  return finish(tracker);
}

const trackerOf = cachedInProject((project: Project, fn: FunctionNode) => startTracking(project, fn, 'both'));

/**
 * The escape analysis of a function: every place that it flows to, by itself or in a container.
 * @param settles Picks the escapes after which the caller has no use for the rest.
 */
export function destinationsOf(
  project: Project,
  fn: FunctionNode,
  settles: (escape: Escape) => boolean = () => false,
): Destinations {
  const tracker = trackerOf(project, fn);
  const { escapes } = tracker.found;
  let judged = 0;
  let isSettled = false;
  tracker.run(() => {
    if (judged < escapes.length) isSettled = escapes.slice(judged).some(settles);
    judged = escapes.length;
    return isSettled;
  });
  return tracker.found;
}

/** Where the object, the class or the module that has a declaration flows to. A new member of it would get there too. */
export const destinationsOfContainer = cachedInProject(
  (project: Project, declaration: ts.NamedDeclaration): Destinations => {
    const owner = isMember(declaration) ? typeOfOwner(project, declaration) : undefined;
    const tracker = new Tracker(project, owner, FORWARD, 'containers');
    const namespace = ts.isModuleBlock(statementOf(declaration).parent)
      ? ts.findAncestor(declaration, ts.isModuleDeclaration)
      : undefined;
    if (owner) followOwner(tracker, declaration, []);
    else if (namespace) tracker.declaration(namespace, [keyOfMember(declaration)]);
    for (const { node, steps, lost } of owner ? [] : moduleUsesOf(project, declaration)) {
      if (lost === undefined) tracker.value(node, steps);
      else tracker.escape(node, steps, lost);
    }
    return finish(tracker);
  },
);
