import ts from 'typescript';
import { append, getOrCreate } from '../../compiler/collections.js';
import { isStatic } from '../../compiler/members.js';
import type { Project } from '../../compiler/project.js';
import { regionAround } from '../../compiler/syntax/control.js';
import { isFunctionNode, type FunctionNode } from '../../compiler/syntax/nodes.js';
import type { ErrorValue } from '../../taxonomy/errors.js';
import { describeBoundary, isFloating } from '../../taxonomy/places.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import type { Handler } from '../catching/handlers.js';
import { follow, pendingErrorAt, rethrownBy, type PendingError } from './propagation.js';
import type { ThrowSite } from './throw-sites.js';
import { actionsOf, type HandlerAction } from '../catching/actions.js';
import { isSettled, laterWaitsFor } from './kept-promises.js';
import { isSameWrapping, runsOf, wrappingAt, type Run, type Wrapping } from '../calls/callers.js';

/** Why an error is not followed further. */
export type Loss = 'top' | 'floating' | 'settled' | 'promise' | 'handed' | 'uncalled' | 'tests-only';

/** A place that an error passes, whichever error it is. */
export type Step = { node: ts.Node; wrapping: Wrapping | undefined } & (
  | { type: 'throw'; pending: PendingError }
  | { type: 'call'; pending: PendingError; run: Run }
  | { type: 'handler'; handler: Handler }
  | { type: 'boundary'; node: FunctionNode; description: string; isRejection: boolean }
  | { type: 'end'; loss: Loss }
);

/** Everywhere that an error gets to from some throws. */
export interface Ways {
  /** Each step, nearest first, with those that this error goes on to. */
  next: Map<Step, readonly Step[]>;
  fates: Map<Step, HandlerAction[]>;
}

function variantOf(step: Step): unknown {
  if (step.type === 'end') return step.loss;
  return 'pending' in step ? step.pending.isRejection : step.type === 'boundary' && step.isRejection;
}

/** Follows errors forwards, call by call. It is for showing to people: unlike a rewrite, it may take a likely way. */
export class Tracer {
  private readonly steps = new Map<ts.Node, Step[]>();
  private readonly successors = new Map<Step, Step[]>();
  private readonly exits = new Map<ts.Node, Step[][]>();

  /** @param projectAt The program, under the policy of a node's file. */
  constructor(private readonly projectAt: (node: ts.Node) => Project) {}

  /** Ways that meet share their steps. */
  private shared(step: Step): Step {
    const isSame = (other: Step): boolean =>
      other.type === step.type && variantOf(other) === variantOf(step) && isSameWrapping(other.wrapping, step.wrapping);
    const known = this.steps.get(step.node)?.find(isSame);
    if (!known) append(this.steps, step.node, step);
    return known ?? step;
  }

  private end(node: ts.Node, loss: Loss): Step {
    return this.shared({ type: 'end', node, loss, wrapping: undefined });
  }

  private stepOfRun(run: Run, isRejection: boolean): Step {
    const { node, how, wrapping } = run;
    if (how === 'handed') return this.end(node, 'handed');
    const pending = { at: node, isRejection: isRejection || how === 'promise' };
    return this.shared({ type: 'call', node, run, pending, wrapping });
  }

  isInTest(node: ts.Node): boolean {
    return isInTestFile(this.projectAt(node), node);
  }

  private callersOf(code: FunctionNode | ts.ClassLikeDeclaration, isRejection: boolean, wrapping?: Wrapping): Step[] {
    const all = runsOf(this.projectAt(code), code, wrapping);
    const runs = this.isInTest(code) ? all : all.filter(({ node }) => !this.isInTest(node));
    if (runs.length === 0) return [this.end(code, all.length > 0 ? 'tests-only' : 'uncalled')];
    return runs.map((run) => this.stepOfRun(run, isRejection));
  }

  private outOf(fn: FunctionNode, isRejection: boolean, wrapping: Wrapping | undefined): Step[] {
    const description = wrapping?.wrapper === fn ? undefined : describeBoundary(this.projectAt(fn), fn);
    if (description !== undefined)
      return [this.shared({ type: 'boundary', node: fn, description, isRejection, wrapping })];
    if (wrapping) return this.callersOf(fn, isRejection, wrapping);
    const known = getOrCreate(this.exits, fn, (): Step[][] => []);
    return (known[Number(isRejection)] ??= this.callersOf(fn, isRejection));
  }

  private afterPromise(at: ts.Node, wrapping: Wrapping | undefined): Step[] {
    const waits = laterWaitsFor(this.projectAt(at), at);
    if (waits.length > 0) return waits.flatMap((wait) => this.landingsOf({ at: wait, isRejection: true }, wrapping));
    return [this.end(at, isSettled(at) ? 'settled' : isFloating(at) ? 'floating' : 'promise')];
  }

  private afterLastSight({ at, isRejection }: PendingError, wrapping: Wrapping | undefined): Step[] {
    if (isRejection) return this.afterPromise(at, wrapping);
    const region = regionAround(at);
    const owner = ts.isSourceFile(region) ? region : region.parent;
    // A generator is nearly always iterated where it is called.
    if (isFunctionNode(owner) && owner.asteriskToken) return this.outOf(owner, false, wrapping);
    if (isFunctionNode(owner)) return [this.end(at, 'floating')];
    return ts.isPropertyDeclaration(owner) && !isStatic(owner)
      ? this.callersOf(owner.parent, false)
      : [this.end(at, 'top')];
  }

  private landingsOf(pending: PendingError, wrapping: Wrapping | undefined): Step[] {
    const target = follow(this.projectAt(pending.at), pending);
    if ('at' in target) return this.afterLastSight(target, wrapping);
    if ('leaves' in target) return this.outOf(target.leaves, target.isRejection, wrapping);
    const { handler } = target;
    return [
      this.shared({ type: 'handler', node: handler.node, handler, wrapping: wrappingAt(handler.node, wrapping) }),
    ];
  }

  private findNext(step: Step): Step[] {
    switch (step.type) {
      case 'throw':
      case 'call':
        return this.landingsOf(step.pending, step.wrapping);
      case 'handler':
        return this.landingsOf(rethrownBy(step.handler), step.wrapping);
      case 'boundary':
        // Its framework is where it is handed to. Only a plain call, by a function that has no part in that, leads on.
        return this.callersOf(step.node, step.isRejection, step.wrapping).filter(
          (next) => next.type === 'call' && next.run.how === 'call' && !next.run.isUnsure && !next.wrapping,
        );
      case 'end':
        return [];
      default:
        return step satisfies never;
    }
  }

  /** Where an error goes from a step, if that lets it through. */
  private nextOf(step: Step): readonly Step[] {
    return getOrCreate(this.successors, step, () => [...new Set(this.findNext(step))]);
  }

  stepOf(site: ThrowSite): Step {
    return this.shared({ type: 'throw', node: site.node, pending: pendingErrorAt(site), wrapping: undefined });
  }

  /** @param error Undefined where nothing is known of what is thrown. */
  waysFrom(starts: readonly Step[], error: ErrorValue | undefined): Ways {
    const ways: Ways = { next: new Map(), fates: new Map() };
    const reached = new Set(starts);
    for (const step of reached) {
      const fates = step.type === 'handler' ? actionsOf(this.projectAt(step.node), step.handler, error) : undefined;
      const next = !fates || fates.includes('rethrown') ? this.nextOf(step) : [];
      if (fates) ways.fates.set(step, fates);
      ways.next.set(step, next);
      for (const each of next) reached.add(each);
    }
    return ways;
  }
}

/** The steps of some ways from which an error gets to one that is wanted. */
export function stepsLeadingTo({ next }: Ways, isWanted: (step: Step) => boolean): Set<Step> {
  const leading = new Set([...next.keys()].filter(isWanted));
  const before = new Map<Step, Step[]>();
  for (const [step, following] of leading.size > 0 ? next : [])
    for (const each of following) append(before, each, step);
  for (const step of leading) for (const each of before.get(step) ?? []) leading.add(each);
  return leading;
}
