import type ts from 'typescript';
import type { Invocation } from '../../compiler/syntax/calls.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import { contains } from '../../compiler/syntax/traversal.js';
import type { AccessPath } from './access-path.js';

/** The call that gave a callback to one of the project's functions. What the callback throws comes out of this call alone. */
export interface CallContext {
  callee: FunctionNode;
  call: Invocation;
  outer: CallContext | undefined;
}

/** The part of a context that still applies at a node. */
export function contextAt(node: ts.Node, context: CallContext | undefined): CallContext | undefined {
  return !context || contains(context.callee, node) ? context : contextAt(node, context.outer);
}

/** The calls of a context, innermost first. Two contexts with the same calls are the same. */
export function callsOfContext(context: CallContext | undefined): Invocation[] {
  return context ? [context.call, ...callsOfContext(context.outer)] : [];
}

export function keyOfContext(context: CallContext | undefined): string {
  return callsOfContext(context)
    .map((call) => `${call.getSourceFile().fileName}:${call.pos}:${call.end}`)
    .join();
}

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

/** Where a function flows to, by itself or inside a container: an object, a class or a module. */
export interface Destinations {
  calls: Set<Invocation | ts.JsxOpeningLikeElement>;
  /** The calls of a container's methods that take it as their callback. */
  carriers: Set<Invocation>;
  escapes: Escape[];
  /** Where the containers are not followed, the places at which one of them escapes. */
  containerEscapes: Escape[];
  /** The contexts in which each call, carrier and escape is reached, by their keys. */
  contexts: Map<ts.Node, Map<string, CallContext | undefined>>;
  /** The members that override it, in a mixin or any other subclass. */
  overrides: Set<ts.NamedDeclaration>;
  /** The `new` expressions that make an object with it, and the classes that a container constructs. */
  instances: Set<ts.Node>;
  /** The places that go through the keys of the object that holds it, or read a computed one. */
  enumerations: Set<ts.Node>;
  /** The declarations that it flows through, and that other files can name. */
  exports: Set<ts.NamedDeclaration>;
}

export function noDestinations(): Destinations {
  return {
    calls: new Set(),
    carriers: new Set(),
    escapes: [],
    containerEscapes: [],
    contexts: new Map(),
    overrides: new Set(),
    instances: new Set(),
    enumerations: new Set(),
    exports: new Set(),
  };
}

/** Where a value may have been made. */
export interface Origins {
  /** The project's own functions, classes, literals and `new` expressions. */
  made: Set<ts.Node>;
  /** The places where it comes from a library, or cannot be followed further. */
  unknown: ts.Node[];
}
