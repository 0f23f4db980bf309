import type ts from 'typescript';
import { getOrCreate } from '../../../compiler/collections.js';
import type { Project } from '../../../compiler/project.js';
import type { Invocation } from '../../../compiler/syntax/calls.js';
import type { FunctionNode } from '../../../compiler/syntax/nodes.js';
import type { AccessPath } from '../access-path.js';
import {
  callsOfContext,
  contextAt,
  keyOfContext,
  noDestinations,
  type CallContext,
  type Escape,
  type Origins,
} from '../destinations.js';
import { Search } from '../search.js';

/** The steps of the forward search, and the backward searches that they start. They recurse through the tracker. */
export interface ForwardSteps {
  followExpression: (tracker: Tracker, node: ts.Node, path: AccessPath) => void;
  followDeclaration: (tracker: Tracker, node: ts.NamedDeclaration, path: AccessPath) => void;
  functionsAt: (project: Project, callee: ts.Expression) => Origins;
  objectsAt: (project: Project, object: ts.Expression) => Origins;
}

/**
 * What a tracker follows.
 * - `function`: the function itself. The types find the uses of a method.
 * - `containers`: the objects, classes and modules that hold the function, and not the function once it is read from one.
 * - `both`: all of that, which is a full escape analysis.
 */
export type Tracked = 'function' | 'containers' | 'both';

export const TOO_FAR = 'is passed on further than can be followed';

/** Past this many nested calls that pass a callback on, the calls are no longer told apart. */
const MAX_CONTEXT_DEPTH = 3;

/** Follows a function forwards. It goes by assignments and calls, so a cast or an `any` hides nothing. */
export class Tracker extends Search {
  readonly found = noDestinations();
  readonly followsContainers: boolean;
  /** The call context of the current step. */
  context: CallContext | undefined;

  constructor(
    project: Project,
    owner: ts.Type | undefined,
    readonly steps: ForwardSteps,
    private readonly tracked: Tracked,
  ) {
    super(project, owner);
    this.followsContainers = tracked !== 'function';
  }

  private noteContext(node: ts.Node): void {
    const context = contextAt(node, this.context);
    getOrCreate(this.found.contexts, node, () => new Map<string, CallContext | undefined>()).set(
      keyOfContext(context),
      context,
    );
  }

  giveUp(node: ts.Node): void {
    this.escape(node, [], TOO_FAR);
  }

  escape(node: ts.Node, path: AccessPath, how: string, kind: Escape['kind'] = 'unseen'): void {
    const { escapes, containerEscapes } = this.found;
    (this.followsContainers || path.length === 0 ? escapes : containerEscapes).push({ node, how, kind, path });
    this.noteContext(node);
  }

  /** Notes a call that runs the function: directly, or as the callback of a container's method. */
  call(node: Invocation | ts.JsxOpeningLikeElement, role: 'calls' | 'carriers' = 'calls'): void {
    (this.found[role] as Set<ts.Node>).add(node);
    this.noteContext(node);
  }

  /** Notes that an object's keys are listed, or that one is computed. */
  enumerate(object: ts.Node, path: AccessPath): void {
    if (path.length === 1) this.found.enumerations.add(object);
  }

  private enqueue(node: ts.Node, path: AccessPath, role: string, step: () => void): void {
    if (path.length === 0 && this.tracked === 'containers') return;
    const context = contextAt(node, this.context);
    this.visit(node, path, role + keyOfContext(context), () => {
      this.context = context;
      step();
    });
  }

  /** Follows an expression that has the function at a path. */
  value(node: ts.Node, path: AccessPath): void {
    this.enqueue(node, path, 'value', () => {
      this.steps.followExpression(this, node, path);
    });
  }

  /** Follows an expression that gets many values out of a container or generic code, if its type can hold this one. */
  amongOthers(node: ts.Node, path: AccessPath): void {
    if (this.mayHoldAt(node, path)) this.value(node, path);
  }

  /** Follows a variable, a member, a function or a class that has the function at a path. */
  declaration(node: ts.NamedDeclaration, path: AccessPath): void {
    this.enqueue(node, path, 'declaration', () => {
      this.steps.followDeclaration(this, node, path);
    });
  }

  /** Follows a parameter. Where a known call gives it the function itself, that call becomes the context. */
  parameter(node: ts.ParameterDeclaration, path: AccessPath, call: Invocation | undefined): void {
    const outer = this.context;
    const hasContext =
      call && path.length === 0 && !this.followsContainers && callsOfContext(outer).length < MAX_CONTEXT_DEPTH;
    this.context = hasContext ? { callee: node.parent as FunctionNode, call, outer } : undefined;
    this.declaration(node, path);
    this.context = outer;
  }
}
