import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { contains, findAll } from '../../compiler/syntax/traversal.js';
import { branchesOn } from '../../flow/catching/error-state.js';
import { exitStatesFor, pathsFor, pathsOf } from '../../flow/catching/handler-paths.js';
import { handlersAround, type Handler } from '../../flow/catching/handlers.js';
import { isAtBoundary } from '../../flow/catching/places.js';
import { wrapperAround } from '../../flow/results/wrappers.js';
import { sourcesOf } from '../../flow/summaries/sources.js';
import { errorsCaughtBy } from '../../flow/summaries/thrown-errors.js';
import type { Thrown } from '../../flow/throwing/throw-sites.js';
import { isExpected } from '../../policy/policy.js';
import { isDeclaredAdapter } from '../../taxonomy/places.js';
import { isMeantToBeCaught } from '../throws/jumps.js';
import { throwingCallAt } from '../throws/wrapper-calls.js';

/** Whether a throw of no expected kind only wraps an I/O failure, which is meant to be caught by type. */
function wrapsOutage(project: Project, { source, error }: Thrown): boolean {
  const [around] = isExpected(error.classification?.kind) ? [] : handlersAround(project, source);
  return !!around && sourcesOf(project, around).some(({ kind }) => kind === 'service' || kind === 'other');
}

/** A throw in another of the project's functions that a handler singles out, only to carry on. */
export function throwBranchedOn(project: Project, handler: Handler): Thrown | undefined {
  if (!branchesOn(pathsOf(project, handler).exitStates)) return undefined;
  if (isDeclaredAdapter(project, handler.node) || isAtBoundary(project, handler)) return undefined;
  const incoming = errorsCaughtBy(project, handler);
  const testsIdentifying = ({ error }: Thrown): ts.Node[] => [...pathsFor(project, handler, error).identifyingTests];
  // A branch that also catches outages is still needed once the other throws become Results.
  const needed = new Set(incoming.filter(({ error }) => isMeantToBeCaught(error)).flatMap(testsIdentifying));
  return incoming.find(
    (thrown) =>
      thrown.isOwn &&
      !contains(handler.guarded, thrown.source) &&
      branchesOn(exitStatesFor(project, handler, thrown.error)) &&
      !wrapsOutage(project, thrown) &&
      testsIdentifying(thrown).some((test) => !needed.has(test)),
  );
}

/** Whether the throw that a handler branches on is that of a wrapper which it calls. That call has the finding. */
export function branchesOnWrapperCall(project: Project, handler: Handler): boolean {
  const thrown = throwBranchedOn(project, handler);
  const wrapper = thrown && wrapperAround(project, thrown.source);
  if (!wrapper) return false;
  return findAll(handler.guarded, ts.isCallExpression).some(
    (call) => throwingCallAt(project, call)?.wrapper === wrapper,
  );
}
