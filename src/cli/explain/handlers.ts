import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { visitAll } from '../../compiler/syntax/traversal.js';
import { grantedExcuseOf, mayAbsorbAnything, mayCatchAll, type Excuse } from '../../faults/handlers/excuses.js';
import { causesLostIn } from '../../faults/handlers/lost-causes.js';
import { catchesAll, swallows } from '../../faults/handlers/unidentified.js';
import { carriesOn, ErrorState } from '../../flow/catching/error-state.js';
import { pathsOf } from '../../flow/catching/handler-paths.js';
import { handlersAround, type Handler } from '../../flow/catching/handlers.js';
import { errorsLeaving } from '../../flow/catching/new-errors.js';
import { headOfHandler } from '../../rules/support/visitors.js';
import type { Location } from '../terminal.js';
import type { IncomingError, Source } from './incoming.js';
import type { FileFindings, Finding } from './findings.js';

/** Why the rules say nothing of a handler. */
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

const RULES_ON_HEAD = [
  'no-catch-all',
  'no-caught-signal',
  'no-hidden-failure',
  'no-swallowed-error',
  'no-throw-for-control-flow',
];
const RULES_IN_BODY = ['no-error-leak', 'no-unexpected-in-result', 'preserve-error-cause'];

export function findingsOn(project: Project, handler: Handler, findings: FileFindings): Finding[] {
  const { start, end } = headOfHandler(handler);
  const { body, node } = handler;
  const inBody = (code: ts.Node): Finding[] => findings.within(code.getStart(), code.end, RULES_IN_BODY);
  const onHead = findings.within(start, end, RULES_ON_HEAD);
  if (body?.getSourceFile() !== node.getSourceFile()) return onHead;
  const nested = new Set<Finding>();
  visitAll(body, (inner) => {
    const isNested = ts.isBlock(inner) && ![undefined, handler].includes(handlersAround(project, inner)[0]);
    if (isNested) for (const finding of inBody(inner)) nested.add(finding);
    return !isNested;
  });
  return [...onHead, ...inBody(body).filter((finding) => !nested.has(finding))];
}

const sound = (reason: string): Silence => ({ status: 'sound', reason, option: null });
const excused = ({ reason, option }: Omit<Excuse, 'holds'>): Silence => ({
  status: 'excused',
  reason,
  option: option ?? null,
});
const off = (rule: string): Silence => ({
  status: 'off',
  reason: `\`${rule}\` would report it, and is off for this file`,
  option: null,
});

function silenceOnNewErrors(project: Project, handler: Handler, findings: FileFindings): Silence | undefined {
  const leaving = errorsLeaving(project, handler);
  if (leaving.length === 0) return undefined;
  const options = findings.optionsOf('preserve-error-cause');
  if (!findings.isOn('preserve-error-cause') && causesLostIn(project, handler, options))
    return off('preserve-error-cause');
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
  const { exitStates } = pathsOf(project, handler);
  const unidentified = exitStates.filter((state) => carriesOn(state) && !(state & ErrorState.identified));
  if (unidentified.length === 0) {
    const keepsSome = exitStates.some(carriesOn);
    return (
      silenceOnNewErrors(project, handler, findings) ??
      sound(keepsSome ? 'it carries on only after an error that it has singled out' : 'it passes every error on')
    );
  }
  const isSilent = unidentified.some((state) => !(state & (ErrorState.used | ErrorState.notAnError)));
  const rule = isSilent ? 'no-swallowed-error' : 'no-catch-all';
  const options = findings.optionsOf(rule);
  if ((isSilent ? swallows : catchesAll)(project, handler, options))
    return (findings.isOn(rule) ? silenceOnNewErrors(project, handler, findings) : undefined) ?? off(rule);
  const excuse = (isSilent ? mayAbsorbAnything : mayCatchAll)(project, handler, options);
  if (excuse) return excused(excuse);
  if (unidentified.some((state) => state & ErrorState.shown))
    return excused({ reason: 'it shows the failure to a person', option: 'allowReported' });
  return unidentified.some((state) => state & ErrorState.calledOff)
    ? excused({ reason: 'it drops the error only once its work is called off', option: 'allowReported' })
    : sound('it carries on only after what is no `Error`');
}
