import ts from 'typescript';
import { mayRunInline, runsCallbackAtOnce } from '../../compiler/callbacks.js';
import { getOrCreate } from '../../compiler/collections.js';
import { isOwnCode } from '../../compiler/files/packages.js';
import { cached, cachedInProject, type Project } from '../../compiler/project.js';
import { functionOf } from '../../compiler/symbols.js';
import { isFunctionLiteral, isInvocation, type FunctionNode, type Invocation } from '../../compiler/syntax/nodes.js';
import { alternativesOf } from '../../compiler/syntax/operators.js';
import { visitAll } from '../../compiler/syntax/traversal.js';
import { errorsOf, type ErrorValue } from '../../taxonomy/errors.js';
import { ErrorState } from '../catching/error-state.js';
import { exitStatesFor } from '../catching/handler-paths.js';
import { isRethrow, type Handler } from '../catching/handlers.js';
import { nextTargetOf, pendingErrorAt, rethrownBy, type PendingError, type PropagationTarget } from './propagation.js';
import { statedThrows } from './stated-throws.js';
import { throwSiteAt, type Thrown } from './throw-sites.js';

/** Past this many calls, what a function throws is unknown. */
const MAX_CALL_DEPTH = 8;
/** Past this many, the further errors of one function are unknown. */
const MAX_ERRORS = 64;

/** The project's functions that a call runs: its callee, or the callback that `forEach` is given by name. */
const functionsRunBy = cachedInProject((project: Project, call: Invocation): FunctionNode[] => {
  const callback = runsCallbackAtOnce(project, call) ? call.arguments?.[0] : undefined;
  const target = callback ?? call.expression;
  return alternativesOf(target).flatMap((callee) => {
    const fn = isFunctionLiteral(callee) ? undefined : functionOf(project, callee);
    return fn && isOwnCode(project, fn) ? [fn] : [];
  });
});

/** Narrows a search: says from its syntax alone whether a call is worth resolving. */
export type CallFilter = (call: Invocation) => boolean;

const EVERY_CALL: CallFilter = () => true;

/** Follows errors through calls. Answers are kept for each depth, so they never depend on who asked first. */
export class ThrowFinder {
  private readonly escapesByDepth = new Map<FunctionNode, Thrown[][]>();

  constructor(
    private readonly project: Project,
    private readonly isWorthResolving: CallFilter,
  ) {}

  /** What a throw, a rejection or a call raises by itself. */
  raisedBy(node: ts.Node, depth = MAX_CALL_DEPTH): Thrown[] {
    const { project } = this;
    const site = throwSiteAt(project, node);
    if (site) {
      const errors = site.value && !isRethrow(project, site.value) ? errorsOf(project, site.value) : [];
      return errors.map((error) => ({ error, source: node, isOwn: true, isRejection: site.promise !== undefined }));
    }
    if (!isInvocation(node) || !this.isWorthResolving(node)) return [];
    const called = depth > 0 ? functionsRunBy(project, node) : [];
    return [...called.flatMap((fn) => this.escapesOf(fn, depth - 1)), ...statedThrows(project, node)];
  }

  /** What gets out of a function. */
  escapesOf(fn: FunctionNode, depth = MAX_CALL_DEPTH): Thrown[] {
    const known = getOrCreate(this.escapesByDepth, fn, (): Thrown[][] => []);
    return (known[depth] ??= this.gather(fn, depth, (target) => 'leaves' in target && target.leaves === fn));
  }

  /** What gets into a handler. */
  errorsReaching(handler: Handler, depth = MAX_CALL_DEPTH): Thrown[] {
    return this.gather(handler.guarded, depth, (target) => 'handler' in target && target.handler === handler);
  }

  /** Follows an error through the handlers that throw it on, to the first stop that is wanted or that keeps it. */
  targetOfError(
    node: ts.Node,
    { error, isRejection }: Thrown,
    isWanted: (target: PropagationTarget) => boolean,
  ): PropagationTarget | undefined {
    const site = throwSiteAt(this.project, node);
    let pending: PendingError = site ? pendingErrorAt(site) : { at: node, isRejection };
    for (;;) {
      const target = nextTargetOf(this.project, pending);
      if (!target || isWanted(target) || 'leaves' in target) return target;
      // One path that throws it on is not enough where another may have singled it out.
      const exitStates = exitStatesFor(this.project, target.handler, error);
      const isUnsure = exitStates.some(
        (state) => state & ErrorState.perhapsIdentified && !(state & ErrorState.rethrown),
      );
      if (isUnsure || !exitStates.some((state) => state & ErrorState.rethrown)) return target;
      pending = rethrownBy(target.handler);
    }
  }

  private gather(root: ts.Node, depth: number, isWanted: (target: PropagationTarget) => boolean): Thrown[] {
    const found = new Map<ErrorValue, Thrown>();
    for (const node of raisersIn(root)) {
      for (const thrown of found.size < MAX_ERRORS ? this.raisedBy(node, depth) : []) {
        const target = found.has(thrown.error) ? undefined : this.targetOfError(node, thrown, isWanted);
        if (target && isWanted(target))
          found.set(thrown.error, { ...thrown, isRejection: 'leaves' in target && target.isRejection });
      }
    }
    return [...found.values()];
  }
}

/** The throws and calls below a node, less those in functions that are plainly not run there. */
const raisersIn = cached((root: ts.Node): ts.Node[] => {
  const sites: ts.Node[] = [];
  visitAll(root, (node) => {
    if (ts.isThrowStatement(node) || isInvocation(node)) sites.push(node);
    return node === root || !ts.isFunctionLike(node) || mayRunInline(node);
  });
  return sites;
});

export const throwFinder = cached((project: Project) => new ThrowFinder(project, EVERY_CALL));
