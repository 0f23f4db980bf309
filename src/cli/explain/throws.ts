import type { Project } from '../../compiler/project.js';
import { isRethrow } from '../../flow/catching/handlers.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import type { HandlerAction } from '../../flow/catching/actions.js';
import type { Tracer, Ways } from '../../flow/throwing/tracer.js';
import type { ErrorKind } from '../../policy/policy.js';
import type { KindOrigin } from '../../taxonomy/classification.js';
import { errorsOf, type ErrorValue } from '../../taxonomy/errors.js';
import type { Location } from '../terminal.js';
import type { WholeProgram } from '../propagation/whole-program.js';
import { describeActions, showStep, type ShownStep } from '../propagation/wording.js';
import type { Conversion } from './conversion.js';
import type { Finding } from './findings.js';
import { sameSubjectIn } from './target.js';

export const THROW_RULES = [
  'no-throw',
  'no-throw-expected',
  'no-throw-for-control-flow',
  'no-uncaught-error',
  'no-unclassified-throw',
  'preserve-error-cause',
];

/** The first has the id 0, and is the throw. */
export interface ExplainedStep extends ShownStep {
  id: number;
  /** For a handler: what it can do with this error. */
  fates?: HandlerAction[];
  next: number[];
}

export interface ThrownError {
  /** Null for an error that is only passed on. */
  name: string | null;
  kind: ErrorKind | null;
  source: KindOrigin | null;
  reason: string | null;
  steps: ExplainedStep[];
}

export interface ThrowExplanation extends Location {
  type: 'throw';
  function: string;
  errors: ThrownError[];
  findings: Finding[];
  conversion: Conversion;
}

function stepsOf({ next, fates }: Ways): ExplainedStep[] {
  const ids = new Map([...next.keys()].map((step, id) => [step, id]));
  return [...next].map(([step, following], id) => {
    const own = fates.get(step);
    return {
      id,
      ...showStep(step),
      ...(own && { text: `a handler ${describeActions(own)}`, fates: own }),
      next: following.flatMap((each) => ids.get(each) ?? []),
    };
  });
}

function errorsAt(project: Project, { value }: ThrowSite): (ErrorValue | undefined)[] {
  return value && !isRethrow(project, value) ? errorsOf(project, value) : [undefined];
}

/** The kind is the one that the linter sees in the throw's own project. The ways go through all of them. */
export function thrownErrorsAt(project: Project, site: ThrowSite, whole: WholeProgram, tracer: Tracer): ThrownError[] {
  const wholeProject = whole.projectAt(site.node);
  const traced = sameSubjectIn(wholeProject, { site }).site;
  const tracedErrors = errorsAt(wholeProject, traced);
  return errorsAt(project, site).map((error, index) => ({
    name: error?.name ?? null,
    kind: error?.classification?.kind ?? null,
    source: error?.classification?.origin ?? null,
    reason: error?.classification?.reason ?? null,
    steps: stepsOf(tracer.waysFrom([tracer.stepOf(traced)], tracedErrors[index])),
  }));
}
