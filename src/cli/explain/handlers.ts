import type { Project } from '../../compiler/project.js';
import { visitAll } from '../../compiler/syntax/traversal.js';
import { PLUGIN_KEY } from '../../configs/define-policy.js';
import { grantedExcuseOf, mayAbsorbAnything, mayCatchAll, type Excuse } from '../../faults/handlers/excuses.js';
import { causesLostIn } from '../../faults/handlers/lost-causes.js';
import { swallows } from '../../faults/handlers/unidentified.js';
import { HANDLER_VERDICTS } from '../../faults/handlers/verdict.js';
import { reportingRulesOf, type ActiveRules } from '../../faults/verdict.js';
import { carriesOn, ErrorState } from '../../flow/catching/error-state.js';
import { pathsOf } from '../../flow/catching/handler-paths.js';
import { handlerAt, type Handler } from '../../flow/catching/handlers.js';
import { errorsLeaving } from '../../flow/catching/new-errors.js';
import { headOfHandler } from '../../rules/support/visitors.js';
import type { Location } from '../terminal.js';
import type { FileFindings, Finding } from './findings.js';
import type { IncomingError, Source } from './incoming.js';

/** Why no rule reports a handler. */
export interface Silence {
  /** `sound`: it needs no excuse. `off`: the rule that would report it is off. */
  status: 'sound' | 'excused' | 'off';
  reason: string;
  /** The rule option that grants the excuse. */
  option: string | null;
}

export interface HandlerExplanation extends Location {
  type: 'handler';
  function: string;
  arrivals: IncomingError[];
  sources: Source[];
  findings: Finding[];
  /** Null where there are findings. */
  silence: Silence | null;
}

/** The findings of the rules that the handler's verdict names: on its head, or in its body outside any nested handler. */
export function findingsOn(project: Project, handler: Handler, findings: FileFindings): Finding[] {
  const { start, end } = headOfHandler(handler);
  const { body, node } = handler;
  const onHead = findings.within(start, end);
  if (body?.getSourceFile() !== node.getSourceFile()) return onHead;
  const reporting = reportingRulesOf(project, HANDLER_VERDICTS, handler, findings.activeRules).map(
    (rule) => `${PLUGIN_KEY}/${rule}`,
  );
  const inBody = new Set(findings.within(body.getStart(), body.end).filter(({ rule }) => reporting.includes(rule)));
  visitAll(body, (inner) => {
    const nested = handlerAt(project, inner);
    if (nested) for (const finding of findingsOn(project, nested, findings)) inBody.delete(finding);
  });
  return [...onHead, ...inBody];
}

const sound = (reason: string): Silence => ({ status: 'sound', reason, option: null });
const excused = ({ reason, option }: Omit<Excuse, 'holds'>): Silence => ({
  status: 'excused',
  reason,
  option: option ?? null,
});

function silenceOnNewErrors(project: Project, handler: Handler, rules: ActiveRules): Silence | undefined {
  if (errorsLeaving(project, handler).length === 0) return undefined;
  const options = rules.get('preserve-error-cause') ?? {};
  if (!causesLostIn(project, handler, {}))
    return sound('its new error stands for one that it has identified, or is meant to give nothing away');
  const granted = grantedExcuseOf(project, handler, options);
  const reasons = {
    allowLogged: 'it records the whole error before it throws another',
    allowMessageOnly: "the new error keeps the caught one's message",
    allowIdentified: 'it has identified the error that it replaces',
    allowReported: 'it replaces the error only once its work is called off',
  } as const;
  const option = (Object.keys(reasons) as (keyof typeof reasons)[]).find(
    (name) => options[name] && !causesLostIn(project, handler, { [name]: true }),
  );
  return excused(granted ?? (option ? { reason: reasons[option], option } : { reason: 'each path has an excuse' }));
}

export function silenceOn(project: Project, handler: Handler, findings: FileFindings): Silence {
  const rules = findings.recommendedRules;
  const off = reportingRulesOf(project, HANDLER_VERDICTS, handler, rules).find(
    (rule) => !findings.activeRules.has(rule),
  );
  if (off) return { status: 'off', reason: `\`${off}\` would report it, and is off for this file`, option: null };
  const { exitStates } = pathsOf(project, handler);
  const unidentified = exitStates.filter((state) => carriesOn(state) && !(state & ErrorState.identified));
  if (unidentified.length === 0) {
    const keepsSome = exitStates.some(carriesOn);
    return (
      silenceOnNewErrors(project, handler, rules) ??
      sound(keepsSome ? 'it carries on only after an error that it has singled out' : 'it passes every error on')
    );
  }
  const isSilent = unidentified.some((state) => !(state & (ErrorState.used | ErrorState.notAnError)));
  const options = rules.get(isSilent ? 'no-swallowed-error' : 'no-catch-all') ?? {};
  // A handler that returns a new error is judged by that error, and not as one that swallows.
  const onNewErrors = isSilent && swallows(project, handler, options) && silenceOnNewErrors(project, handler, rules);
  if (onNewErrors) return onNewErrors;
  const excuse = (isSilent ? mayAbsorbAnything : mayCatchAll)(project, handler, options);
  if (excuse) return excused(excuse);
  if (unidentified.some((state) => state & ErrorState.shown))
    return excused({ reason: 'it shows the failure to a person', option: 'allowReported' });
  return unidentified.some((state) => state & ErrorState.calledOff)
    ? excused({ reason: 'it drops the error only once its work is called off', option: 'allowReported' })
    : sound('it carries on only after what is no `Error`');
}
