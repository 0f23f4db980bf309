import type { Project } from '../../compiler/project.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import { failureOfCall } from '../sources/call-failures.js';
import { failureSitesIn } from '../sources/failure-sites.js';
import type { Thrown } from '../throwing/throw-sites.js';
import { solved } from './fixpoint.js';
import { reportsFailures } from './reported.js';
import { ownCalleesAt, sourcesOfFunction, sourcesOfSite, type FailureSource } from './sources.js';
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

const UNKNOWN = [{ distance: 0 }];

const unknownsOf = solved<{ distance: number }>({
  sitesOf: (project, fn) => failureSitesIn(project, fn.body),
  factsAt(project, site, factsOf, fn) {
    const callees = ownCalleesAt(project, site);
    if (errorsThrownBy(project, fn).length >= MAX_ERRORS) return UNKNOWN;
    if (callees.length > 0) return callees.flatMap((callee) => factsOf(project, callee));
    const isUnknown = ({ kind }: FailureSource): boolean => kind === 'other' || kind === 'lookup';
    const isUnresolved = isInvocation(site) && failureOfCall(project, site) === 'own';
    return isUnresolved || sourcesOfSite(project, site).some(isUnknown) ? UNKNOWN : [];
  },
  keyOf: () => 'unknown',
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
      return reportsFailures(project, fn);
    },
    get isComplete() {
      return unknownsOf(project, fn).length === 0;
    },
  };
}
