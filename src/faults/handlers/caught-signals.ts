import { cached, cachedInProject, type Project } from '../../compiler/project.js';
import { nameOf } from '../../compiler/syntax/nodes.js';
import { endingsFor, Fact, pathsOf } from '../../flow/catching/handler-paths.js';
import type { Handler } from '../../flow/catching/handlers.js';
import { namesLeadingToSignals } from '../../flow/throwing/signal-names.js';
import { ThrowFinder, type Thrown } from '../../flow/throwing/throw-finder.js';
import { isAdapter, isAtBoundary } from './excuses.js';

const signalFinder = cached((project: Project) => {
  const names = namesLeadingToSignals(project);
  const leadsToSignal = (name: string | undefined): boolean => name !== undefined && names.has(name);
  return new ThrowFinder(
    project,
    (call) => leadsToSignal(nameOf(call.expression)) || leadsToSignal(nameOf(call.arguments?.[0])),
  );
});

const KEEPS_SIGNAL = Fact.rethrown | Fact.forwarded | Fact.identified | Fact.perhapsIdentified;

/** An abort has no framework waiting for it: the top of the unit of work is its receiver. */
function isAbort({ error }: Thrown): boolean {
  return /abort|cancel/i.test(error.name + (error.verdict?.reason ?? ''));
}

/** A signal thrown below a handler that the handler absorbs or wraps. */
export const signalCaughtBy = cachedInProject((project: Project, handler: Handler): Thrown | undefined => {
  if (pathsOf(project, handler).endings.every((facts) => facts & KEEPS_SIGNAL)) return undefined;
  return signalFinder(project)
    .arrivalsAt(handler)
    .find((thrown) => {
      if (thrown.error.verdict?.kind !== 'signal') return false;
      const endings = endingsFor(project, handler, thrown.error);
      if (endings.some((facts) => facts & Fact.perhapsIdentified) || endings.every((facts) => facts & KEEPS_SIGNAL))
        return false;
      return !isAbort(thrown) || !(isAtBoundary(project, handler) || isAdapter(project, handler));
    });
});
