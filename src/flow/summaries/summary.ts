import type ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import { visitOwn } from '../../compiler/syntax/traversal.js';
import { calleesOf } from '../calls/callees.js';
import { ErrorState } from '../catching/error-state.js';
import { absorbsAll, pathsOf } from '../catching/handler-paths.js';
import { handlerAt, handlersAround, handlersGuarding, type Handler } from '../catching/handlers.js';
import { failureOfCall } from '../sources/call-failures.js';
import { failureSitesIn } from '../sources/failure-sites.js';
import type { Thrown } from '../throwing/throw-sites.js';
import { solved } from './fixpoint.js';
import { sourcesOfFunction, sourcesOfSite, type FailureSource } from './sources.js';
import { errorsThrownBy, MAX_ERRORS } from './thrown-errors.js';

/** What a function's callers need to know of it. Each part is worked out when it is first read. */
export interface Summary {
  /** The errors that are known to get out of it. */
  readonly throws: readonly Thrown[];
  /** The services, parsers, probes and throws whose failure gets out of it. */
  readonly sources: readonly FailureSource[];
  /** Whether it can fail, and logs or shows every failure, by itself or in a callee. */
  readonly reportsFailures: boolean;
  /** Whether `throws` and `sources` rest on nothing but code that was read, and libraries that the tables know. */
  readonly isComplete: boolean;
}

interface Trait {
  name: 'reported' | 'unreported' | 'unknown';
  distance: 0;
}

const trait = (name: Trait['name']): Trait[] => [{ name, distance: 0 }];

/** The project's functions that a site runs, where it is a call of the project's own code. */
export function ownCalleesAt(project: Project, site: ts.Node): FunctionNode[] {
  return isInvocation(site) && failureOfCall(project, site) === 'own'
    ? calleesOf(project, site.expression).map(({ fn }) => fn)
    : [];
}

function reportsError(project: Project, handler: Handler): boolean {
  const { exitStates } = pathsOf(project, handler);
  return exitStates.length > 0 && exitStates.every((state) => state & (ErrorState.recorded | ErrorState.shown));
}

const handlersAndSitesOf = cachedInProject((project: Project, fn: FunctionNode): ts.Node[] => {
  const handlers: ts.Node[] = [];
  visitOwn(fn.body, (node) => {
    if (handlerAt(project, node)) handlers.push(node);
  });
  return [...handlers, ...failureSitesIn(project, fn.body)];
});

const reportingOf = solved<Trait>({
  sitesOf: handlersAndSitesOf,
  factsAt(project, site, factsOf) {
    const handler = handlerAt(project, site);
    if (handler && reportsError(project, handler)) return trait('reported');
    if (handler) return absorbsAll(project, handler) ? trait('unreported') : [];
    const around = [...handlersGuarding(project, site), ...handlersAround(project, site)];
    if (around.some((each) => reportsError(project, each))) return [];
    const callees = ownCalleesAt(project, site);
    if (callees.length > 0) return callees.flatMap((fn) => factsOf(project, fn));
    return sourcesOfSite(project, site).length > 0 ? trait('unreported') : [];
  },
  keyOf: ({ name }) => name,
  isEnough: (traits) => traits.has('unreported'),
});

const unknownsOf = solved<Trait>({
  sitesOf: (project, fn) => failureSitesIn(project, fn.body),
  factsAt(project, site, factsOf, fn) {
    const callees = ownCalleesAt(project, site);
    if (errorsThrownBy(project, fn).length >= MAX_ERRORS) return trait('unknown');
    if (callees.length > 0) return callees.flatMap((callee) => factsOf(project, callee));
    const isUnknown = ({ kind }: FailureSource): boolean => kind === 'other' || kind === 'lookup';
    const isUnresolved = isInvocation(site) && failureOfCall(project, site) === 'own';
    return isUnresolved || sourcesOfSite(project, site).some(isUnknown) ? trait('unknown') : [];
  },
  keyOf: ({ name }) => name,
  isEnough: ({ size }) => size > 0,
});

export function summaryOf(project: Project, fn: FunctionNode): Summary {
  return {
    get throws() {
      return errorsThrownBy(project, fn);
    },
    get sources() {
      return sourcesOfFunction(project, fn);
    },
    get reportsFailures() {
      return (
        reportingOf(project, fn)
          .map(({ name }) => name)
          .join() === 'reported'
      );
    },
    get isComplete() {
      return unknownsOf(project, fn).length === 0;
    },
  };
}
