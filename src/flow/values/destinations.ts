import ts from 'typescript';
import { classOfMember, typeOfOwner } from '../../compiler/members.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { namedDeclarationOf } from '../../compiler/syntax/functions.js';
import type { FunctionNode, Invocation } from '../../compiler/syntax/nodes.js';
import { isMember, statementOf } from '../../compiler/uses.js';
import { keyOfMember, type AccessPath } from './access-path.js';
import { followExpression } from './expressions.js';
import { followDeclaration, followFunction, followOwner } from './declarations.js';
import { moduleUsesOf } from './modules.js';
import { nestedSearch, Search } from './search.js';

/** A place past which a value cannot be followed. */
export interface Escape {
  node: ts.Node;
  /** Completes a sentence about the node: "is handed to `register`". */
  how: string;
  /** The steps from the node's value to the function. */
  path: AccessPath;
  /**
   * - `unseen`: code that cannot be seen gets the value.
   * - `reflection`: any member may be reached, a private one too.
   * - `text`: a function or a class is turned into its source.
   */
  kind: 'unseen' | 'reflection' | 'text';
}

/** Where a function gets to, by itself or inside whatever holds it. */
export interface Destinations {
  calls: Set<Invocation | ts.JsxOpeningLikeElement>;
  /** The calls of a container's methods that take it as their callback. */
  carriers: Set<Invocation>;
  escapes: Escape[];
  /** The members that take its place in a subclass, however that comes by its base. */
  overrides: Set<ts.NamedDeclaration>;
  /** The `new` expressions that make an object with it, and the classes that a container constructs. */
  instances: Set<ts.Node>;
  /** The places that go through the keys of the object that holds it, or read a computed one. */
  enumerations: Set<ts.Node>;
  /** The declarations on the way that other files can name. */
  exports: Set<ts.NamedDeclaration>;
}

function nowhere(): Destinations {
  return {
    calls: new Set(),
    carriers: new Set(),
    escapes: [],
    overrides: new Set(),
    instances: new Set(),
    enumerations: new Set(),
    exports: new Set(),
  };
}

const TOO_FAR = 'is passed on further than can be followed';

/** Follows a function forwards. It goes by assignments and calls, so a cast or an `any` hides nothing. */
export class Tracker extends Search {
  readonly found = nowhere();

  /** @param followsContainers Whether it matters where the objects that hold the function get to. */
  constructor(
    project: Project,
    owner: ts.Type | undefined,
    readonly followsContainers: boolean,
  ) {
    super(project, owner);
  }

  giveUp(node: ts.Node): void {
    this.escape(node, [], TOO_FAR);
  }

  escape(node: ts.Node, path: AccessPath, how: string, kind: Escape['kind'] = 'unseen'): void {
    if (this.followsContainers || path.length === 0) this.found.escapes.push({ node, how, kind, path });
  }

  /** An object's keys are gone through, or one is computed. */
  enumerate(object: ts.Node, path: AccessPath): void {
    if (path.length === 1) this.found.enumerations.add(object);
  }

  /** An expression has the function at a path. */
  value(node: ts.Node, path: AccessPath): void {
    this.visit(node, path, 'value', () => {
      followExpression(this, node, path);
    });
  }

  /** An expression that gets many things out of a container, or out of generic code. */
  amongOthers(node: ts.Node, path: AccessPath): void {
    if (this.mayHoldAt(node, path)) this.value(node, path);
  }

  /** A variable, a member, a function or a class has the function at a path. */
  declaration(node: ts.NamedDeclaration, path: AccessPath): void {
    this.visit(node, path, 'declaration', () => {
      followDeclaration(this, node, path);
    });
  }
}

function startTracking(project: Project, fn: FunctionNode, followsContainers: boolean): Tracker {
  const holder = namedDeclarationOf(fn);
  const isMethod = !ts.isConstructorDeclaration(fn) && (isMember(holder) || classOfMember(holder) !== undefined);
  const tracker = new Tracker(project, isMethod ? typeOfOwner(project, holder) : undefined, followsContainers);
  followFunction(tracker, fn, []);
  // Elsewhere a private member is followed by its name alone. For the function itself, reflection matters too.
  if (isMethod && followsContainers) followOwner(tracker, holder, []);
  return tracker;
}

const trackerOf = cachedInProject((project: Project, fn: FunctionNode) => startTracking(project, fn, true));

/**
 * Every place that a function gets to, with the object, class or module that holds it.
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

/** Follows only what holds a function, and not the function once it is read from there. */
class ContainerTracker extends Tracker {
  override value(node: ts.Node, path: AccessPath): void {
    if (path.length > 0) super.value(node, path);
  }

  override declaration(node: ts.NamedDeclaration, path: AccessPath): void {
    if (path.length > 0) super.declaration(node, path);
  }
}

/** Where the object, the class or the module that has a declaration gets to. A new neighbour of it would get there too. */
export const destinationsOfContainer = cachedInProject(
  (project: Project, declaration: ts.NamedDeclaration): Destinations => {
    const tracker = new ContainerTracker(
      project,
      isMember(declaration) ? typeOfOwner(project, declaration) : undefined,
      true,
    );
    const namespace = ts.isModuleBlock(statementOf(declaration).parent)
      ? ts.findAncestor(declaration, ts.isModuleDeclaration)
      : undefined;
    if (isMember(declaration)) followOwner(tracker, declaration, []);
    else if (namespace) tracker.declaration(namespace, [keyOfMember(declaration)]);
    for (const { node, steps, lost } of isMember(declaration) ? [] : moduleUsesOf(project, declaration)) {
      if (lost === undefined) tracker.value(node, steps);
      else tracker.escape(node, steps, lost);
    }
    tracker.run();
    return tracker.found;
  },
);

/** The calls of a function in the project's own code. Only where the function itself is handed over is that an escape. */
export const callersOf = nestedSearch(
  (project, fn: FunctionNode) => {
    const tracker = startTracking(project, fn, false);
    tracker.run();
    return tracker.found;
  },
  (node): Destinations => ({ ...nowhere(), escapes: [{ node, how: TOO_FAR, kind: 'unseen', path: [] }] }),
);
