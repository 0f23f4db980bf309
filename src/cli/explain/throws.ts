import type { Project } from '../../compiler/project.js';
import { Tracer, type PropagationPaths } from '../../flow/calls/tracer.js';
import type { HandlerAction } from '../../flow/catching/actions.js';
import { isRethrow } from '../../flow/catching/handlers.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import type { ErrorKind } from '../../policy/policy.js';
import type { KindOrigin } from '../../taxonomy/classification.js';
import { errorsOf, type ErrorValue } from '../../taxonomy/errors.js';
import type { ProjectAt } from '../linting/eslint-config.js';
import { describeActions, showStep, type ShownStep } from '../propagation/wording.js';
import type { Location } from '../terminal.js';
import type { Conversion } from './conversion.js';
import type { Finding } from './findings.js';

/** One step of a propagation path. The step with the id 0 is the throw. */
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

function stepsOf({ next, actions }: PropagationPaths): ExplainedStep[] {
  const ids = new Map([...next.keys()].map((step, id) => [step, id]));
  return [...next].map(([step, following], id) => {
    const own = actions.get(step);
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

/** @param externalFiles Collects the files of other projects that the paths may go on into. */
export function thrownErrorsAt(site: ThrowSite, projectAt: ProjectAt, externalFiles: Set<string>): ThrownError[] {
  const tracer = new Tracer(projectAt, externalFiles);
  return errorsAt(projectAt(site.node), site).map((error) => ({
    name: error?.name ?? null,
    kind: error?.classification?.kind ?? null,
    source: error?.classification?.origin ?? null,
    reason: error?.classification?.reason ?? null,
    steps: stepsOf(tracer.pathsFrom([tracer.stepOf(site)], error)),
  }));
}
