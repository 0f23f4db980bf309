import ts from 'typescript';
import { append, getOrCreate } from '../../compiler/collections.js';
import type { Project } from '../../compiler/project.js';
import { callTaking } from '../../compiler/syntax/calls.js';
import { isStatic } from '../../compiler/syntax/classes.js';
import { regionAround } from '../../compiler/syntax/control.js';
import { isFunctionNode, type FunctionNode } from '../../compiler/syntax/nodes.js';
import type { ErrorValue } from '../../taxonomy/errors.js';
import { describeBoundary, isFloating } from '../../taxonomy/places.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { actionsOf, type HandlerAction } from '../catching/actions.js';
import type { Handler } from '../catching/handlers.js';
import { isSettled, laterWaitsFor } from '../throwing/kept-promises.js';
import { follow, pendingErrorAt, rethrownBy, type PendingError } from '../throwing/propagation.js';
import type { ThrowSite } from '../throwing/throw-sites.js';
import { contextAt, keyOfContext, type CallContext } from '../values/destinations.js';
import { callersOf, externalCallersOf, type Callable, type CallSite } from './callers.js';

/** Why an error is not followed further. */
export type EndReason = 'top' | 'floating' | 'settled' | 'promise' | 'handed' | 'uncalled' | 'tests-only';

/** A place that an error passes, whichever error it is. */
export type PathStep = { node: ts.Node; context: CallContext | undefined } & (
  | { type: 'throw'; pending: PendingError }
  | { type: 'call'; pending: PendingError; site: CallSite }
  | { type: 'handler'; handler: Handler }
  | { type: 'boundary'; node: FunctionNode; description: string; isRejection: boolean }
  | { type: 'end'; reason: EndReason }
);

/** The propagation paths of an error from some throws, as a graph. */
export interface PropagationPaths {
  /** Each step, nearest first, with those that this error goes on to. */
  next: Map<PathStep, readonly PathStep[]>;
  actions: Map<PathStep, HandlerAction[]>;
}

function variantOf(step: PathStep): unknown {
  if (step.type === 'end') return step.reason;
  return 'pending' in step ? step.pending.isRejection : step.type === 'boundary' && step.isRejection;
}

/** Follows errors up the call graph. The paths are shown to people, so unlike a proof they take `likely` edges for real. */
export class Tracer {
  private readonly steps = new Map<ts.Node, PathStep[]>();
  private readonly successors = new Map<PathStep, PathStep[]>();
  private readonly exits = new Map<ts.Node, PathStep[][]>();

  /**
   * @param projectAt The program, under the policy of a node's file.
   * @param externalFiles Collects the files outside the program that the paths may go on into.
   */
  constructor(
    private readonly projectAt: (node: ts.Node) => Project,
    private readonly externalFiles?: Set<string>,
  ) {}

  /** Paths that meet share their steps. */
  private shared(step: PathStep): PathStep {
    const isSame = (other: PathStep): boolean =>
      other.type === step.type &&
      variantOf(other) === variantOf(step) &&
      keyOfContext(other.context) === keyOfContext(step.context);
    const known = this.steps.get(step.node)?.find(isSame);
    if (!known) append(this.steps, step.node, step);
    return known ?? step;
  }

  private end(node: ts.Node, reason: EndReason): PathStep {
    return this.shared({ type: 'end', node, reason, context: undefined });
  }

  private stepOfCall(site: CallSite, isRejection: boolean): PathStep {
    const { node, via, context } = site;
    if (via === 'value' || ts.isJsxOpeningLikeElement(node)) return this.end(node, 'handed');
    const pending = { at: node, isRejection: isRejection || via === 'promise' };
    return this.shared({ type: 'call', node, site, pending, context });
  }

  isInTest(node: ts.Node): boolean {
    return isInTestFile(this.projectAt(node), node);
  }

  private callersOf(code: Callable, isRejection: boolean, context?: CallContext): PathStep[] {
    const project = this.projectAt(code);
    const { externalFiles } = this;
    if (externalFiles && !context) for (const fileName of externalCallersOf(project, code)) externalFiles.add(fileName);
    const edges = callersOf(project, code, context);
    const nodes = new Set<ts.Node | undefined>(edges.map(({ node }) => node));
    // A call that only has the same name is not shown, and nor is an escape into a library that is likely to run the function.
    const isShown = ({ node, via, certainty }: CallSite): boolean =>
      certainty !== 'escapes' || (via === 'value' && !nodes.has(callTaking(node)?.call));
    const all = edges.filter(isShown);
    const sites = this.isInTest(code) ? all : all.filter(({ node }) => !this.isInTest(node));
    if (sites.length === 0) return [this.end(code, all.length > 0 ? 'tests-only' : 'uncalled')];
    return sites.map((site) => this.stepOfCall(site, isRejection));
  }

  private outOf(fn: FunctionNode, isRejection: boolean, context: CallContext | undefined): PathStep[] {
    const description = context?.callee === fn ? undefined : describeBoundary(this.projectAt(fn), fn);
    if (description !== undefined)
      return [this.shared({ type: 'boundary', node: fn, description, isRejection, context })];
    if (context) return this.callersOf(fn, isRejection, context);
    const known = getOrCreate(this.exits, fn, (): PathStep[][] => []);
    return (known[Number(isRejection)] ??= this.callersOf(fn, isRejection));
  }

  private afterPromise(at: ts.Node, context: CallContext | undefined): PathStep[] {
    const waits = laterWaitsFor(this.projectAt(at), at);
    if (waits.length > 0) return waits.flatMap((wait) => this.stepsAfter({ at: wait, isRejection: true }, context));
    return [this.end(at, isSettled(at) ? 'settled' : isFloating(at) ? 'floating' : 'promise')];
  }

  private afterLastPlace({ at, isRejection }: PendingError, context: CallContext | undefined): PathStep[] {
    if (isRejection) return this.afterPromise(at, context);
    const region = regionAround(at);
    const owner = ts.isSourceFile(region) ? region : region.parent;
    // A generator is nearly always iterated where it is called.
    if (isFunctionNode(owner) && owner.asteriskToken) return this.outOf(owner, false, context);
    if (isFunctionNode(owner)) return [this.end(at, 'floating')];
    return ts.isPropertyDeclaration(owner) && !isStatic(owner)
      ? this.callersOf(owner.parent, false)
      : [this.end(at, 'top')];
  }

  private stepsAfter(pending: PendingError, context: CallContext | undefined): PathStep[] {
    const target = follow(this.projectAt(pending.at), pending);
    if ('at' in target) return this.afterLastPlace(target, context);
    if ('leaves' in target) return this.outOf(target.leaves, target.isRejection, context);
    const { handler } = target;
    return [this.shared({ type: 'handler', node: handler.node, handler, context: contextAt(handler.node, context) })];
  }

  private findNext(step: PathStep): PathStep[] {
    switch (step.type) {
      case 'throw':
      case 'call':
        return this.stepsAfter(step.pending, step.context);
      case 'handler':
        return this.stepsAfter(rethrownBy(step.handler), step.context);
      case 'boundary':
        // A boundary's framework answers the error. Only a direct call by the project's own code leads further.
        return this.callersOf(step.node, step.isRejection, step.context).filter(
          (next) =>
            next.type === 'call' && next.site.via === 'call' && next.site.certainty === 'exact' && !next.context,
        );
      case 'end':
        return [];
      default:
        return step satisfies never;
    }
  }

  /** Where an error goes from a step, if that lets it through. */
  private nextOf(step: PathStep): readonly PathStep[] {
    return getOrCreate(this.successors, step, () => [...new Set(this.findNext(step))]);
  }

  stepOf(site: ThrowSite): PathStep {
    return this.shared({ type: 'throw', node: site.node, pending: pendingErrorAt(site), context: undefined });
  }

  /** @param error Undefined where nothing is known of what is thrown. */
  pathsFrom(starts: readonly PathStep[], error: ErrorValue | undefined): PropagationPaths {
    const paths: PropagationPaths = { next: new Map(), actions: new Map() };
    const reached = new Set(starts);
    for (const step of reached) {
      const actions = step.type === 'handler' ? actionsOf(this.projectAt(step.node), step.handler, error) : undefined;
      const next = !actions || actions.includes('rethrown') ? this.nextOf(step) : [];
      if (actions) paths.actions.set(step, actions);
      paths.next.set(step, next);
      for (const each of next) reached.add(each);
    }
    return paths;
  }
}

/** The steps from which a path leads to a wanted step. */
export function stepsLeadingTo({ next }: PropagationPaths, isWanted: (step: PathStep) => boolean): Set<PathStep> {
  const leading = new Set([...next.keys()].filter(isWanted));
  const before = new Map<PathStep, PathStep[]>();
  for (const [step, following] of leading.size > 0 ? next : [])
    for (const each of following) append(before, each, step);
  for (const step of leading) for (const each of before.get(step) ?? []) leading.add(each);
  return leading;
}
