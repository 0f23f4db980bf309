import ts from 'typescript';
import { mayRunInline, runsCallbackAtOnce } from '../../compiler/callbacks.js';
import { cached, cachedInProject, type Project } from '../../compiler/project.js';
import { isInvocation, type Invocation } from '../../compiler/syntax/calls.js';
import { isFunctionLiteral, nameOf } from '../../compiler/syntax/nodes.js';
import { contains, visitAll } from '../../compiler/syntax/traversal.js';
import { resultReadBy } from '../../results/payloads.js';
import { errorsOf } from '../../taxonomy/errors.js';
import { calleesOf, type Callee } from '../calls/callees.js';
import { ErrorState } from '../catching/error-state.js';
import { exitStatesFor } from '../catching/handler-paths.js';
import { isRethrow, type Handler } from '../catching/handlers.js';
import { errorsOfFailure, untranslated, type Translator } from '../plain-failures/to-http-error.js';
import { failuresIn } from '../results/returned-failures.js';
import { resultRethrownBy, resultRethrownByThen, translatorUsedBy } from '../results/unwrapping.js';
import {
  nextTargetOf,
  pendingErrorAt,
  rethrownBy,
  type PendingError,
  type PropagationTarget,
} from '../throwing/propagation.js';
import { statedThrows } from '../throwing/stated-throws.js';
import { throwSiteAt, type Thrown, type ThrowSite } from '../throwing/throw-sites.js';
import { solved, type FactsOf } from './fixpoint.js';

/** Past this many, the further errors of one function are unknown. */
export const MAX_ERRORS = 64;

/** The throws and calls below a node, less those in functions that are plainly not run there. */
const throwsAndCallsIn = cached((root: ts.Node): ts.Node[] => {
  const sites: ts.Node[] = [];
  visitAll(root, (node) => {
    if (ts.isThrowStatement(node) || isInvocation(node)) sites.push(node);
    return node === root || !ts.isFunctionLike(node) || mayRunInline(node);
  });
  return sites;
});

/** The project's functions that a call runs: its callee, or the callback that `forEach` is given by name. */
const functionsRunBy = cachedInProject((project: Project, call: Invocation): Callee[] => {
  const callback = runsCallbackAtOnce(project, call) ? call.arguments?.[0] : undefined;
  // The code of a function that is written in place is among the sites already.
  return calleesOf(project, callback ?? call.expression).filter(
    ({ fn }) => !isFunctionLiteral(fn) || !contains(call, fn),
  );
});

/** Follows an error through the handlers that rethrow it, to the first target that is wanted or that keeps it. */
export function targetOfError(
  project: Project,
  node: ts.Node,
  { error, isRejection }: Pick<Thrown, 'error' | 'isRejection'>,
  wanted?: Handler,
): PropagationTarget | undefined {
  const site = throwSiteAt(project, node);
  let pending: PendingError = site ? pendingErrorAt(site) : { at: node, isRejection };
  for (;;) {
    const target = nextTargetOf(project, pending);
    if (!target || 'leaves' in target || target.handler === wanted) return target;
    // One path that rethrows it is not enough where another may have singled it out.
    const exitStates = exitStatesFor(project, target.handler, error);
    const isUnsure = exitStates.some((state) => state & ErrorState.perhapsIdentified && !(state & ErrorState.rethrown));
    if (isUnsure || !exitStates.some((state) => state & ErrorState.rethrown)) return target;
    pending = rethrownBy(target.handler);
  }
}

/** The failures of a Result, as the errors that are thrown for them. */
function failuresAsErrors(
  project: Project,
  result: ts.Expression,
  translator: Translator | undefined,
  isRejection: boolean,
): Thrown[] {
  return failuresIn(project, result).flatMap((made) =>
    errorsOfFailure(project, made, translator).map((error) => ({
      error,
      source: made,
      isOwn: true,
      isRejection,
      distance: 1,
    })),
  );
}

/** What `orThrow(result)` or `.then(orThrow)` throws: the failures of that Result, which its own code cannot name. */
function failuresThrownBy(project: Project, call: ts.CallExpression): Thrown[] {
  const isChained = nameOf(call.expression) === 'then';
  const result = isChained ? resultRethrownByThen(project, call) : resultRethrownBy(project, call);
  return result ? failuresAsErrors(project, result, translatorUsedBy(project, call), isChained) : [];
}

function thrownBySite(project: Project, { node, value, promise }: ThrowSite): Thrown[] {
  if (!value || isRethrow(project, value)) return [];
  const isRejection = promise !== undefined;
  const { failure, translator } = untranslated(project, value);
  const result = translator && resultReadBy(project, failure, 'failure');
  const translated = result ? failuresAsErrors(project, result, translator, isRejection) : [];
  const thrown = translated.length > 0 ? translated.map(({ error }) => error) : errorsOf(project, value);
  return thrown.map((error) => ({ error, source: node, isOwn: true, isRejection, distance: 0 }));
}

function thrownAt(project: Project, node: ts.Node, factsOf: FactsOf<Thrown>): Thrown[] {
  const site = throwSiteAt(project, node);
  if (site) return thrownBySite(project, site);
  if (!isInvocation(node)) return [];
  const unwrapped = ts.isCallExpression(node) ? failuresThrownBy(project, node) : [];
  if (unwrapped.length > 0) return unwrapped;
  // What a parser throws in one implementation of an interface is no part of that interface.
  const inner = functionsRunBy(project, node).flatMap(({ fn, certainty }) =>
    factsOf(project, fn).filter(({ isOwn }) => isOwn || certainty === 'exact'),
  );
  return [...inner.map((thrown) => ({ ...thrown, distance: thrown.distance + 1 })), ...statedThrows(project, node)];
}

/** What gets out of a function. */
export const errorsThrownBy = solved<Thrown>({
  sitesOf: (_, fn) => throwsAndCallsIn(fn),
  factsAt: (project, site, factsOf, fn) =>
    thrownAt(project, site, factsOf).flatMap((thrown) => {
      const target = targetOfError(project, site, thrown);
      return target && 'leaves' in target && target.leaves === fn ? { ...thrown, isRejection: target.isRejection } : [];
    }),
  keyOf: ({ error }) => error,
  isEnough: ({ size }) => size >= MAX_ERRORS,
});

/** What a throw, a rejection or a call throws, before any handler around it. */
export function errorsThrownAt(project: Project, node: ts.Node): Thrown[] {
  return thrownAt(project, node, errorsThrownBy);
}

/** What gets into a handler, in source order. */
export const errorsCaughtBy = cachedInProject((project: Project, handler: Handler): Thrown[] =>
  throwsAndCallsIn(handler.guarded).flatMap((site) =>
    errorsThrownAt(project, site).filter((thrown) => {
      const target = targetOfError(project, site, thrown, handler);
      return !!target && 'handler' in target && target.handler === handler;
    }),
  ),
);
