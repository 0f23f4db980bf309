import type { Project } from '../compiler/project.js';
import type { Excuses } from './handlers/excuses.js';

/** The options of one rule. Each has only some of these. */
export type RuleOptions = Partial<
  Excuses & { allowVoid: boolean; calls: 'expected' | 'all'; checkReturns: boolean; allowLoggedByHost: boolean }
>;

/** The rules that are on for the file in hand, with their options. */
export type ActiveRules = ReadonlyMap<string, RuleOptions>;

/** Gives what a report needs to know of one fault, or nothing if the subject is free of it. */
export type FaultFinder<Subject, Fault = unknown> = (
  project: Project,
  subject: Subject,
  options: RuleOptions,
  rules: ActiveRules,
) => Fault | false | undefined;

/** The faults that a subject can have, closest first, each under the name of the rule that reports it. */
export type Verdict<Subject> = Readonly<Record<string, FaultFinder<Subject>>>;

export type FaultOf<Finder> = Finder extends (...given: never[]) => infer Found
  ? Exclude<Found, false | undefined>
  : never;

/**
 * One fault gets one report: gives a rule's fault only if it is the subject's first whose rule is on.
 * Most subjects have none, so the closer ones are looked for last.
 */
export function closestFault<Subject, Faults extends Verdict<Subject>, Rule extends keyof Faults & string>(
  project: Project,
  verdict: Faults,
  rule: Rule,
  subject: Subject,
  rules: ActiveRules,
): FaultOf<Faults[Rule]> | undefined {
  const isFound = (name: string): unknown => verdict[name]?.(project, subject, rules.get(name) ?? {}, rules);
  const fault = isFound(rule);
  if (!fault) return undefined;
  const first = Object.keys(verdict).find((name) => name === rule || (rules.has(name) && isFound(name)));
  return first === rule ? (fault as FaultOf<Faults[Rule]>) : undefined;
}

/** The rules that report a subject: the closest one that is on in each of its verdicts. */
export function reportingRulesOf<Subject>(
  project: Project,
  verdicts: readonly Verdict<Subject>[],
  subject: Subject,
  rules: ActiveRules,
): string[] {
  return verdicts.flatMap(
    (verdict) =>
      Object.keys(verdict).find(
        (rule) => rules.has(rule) && verdict[rule]?.(project, subject, rules.get(rule) ?? {}, rules),
      ) ?? [],
  );
}

/** Whether the team throws at all. Where it does not, nothing may ask for a throw, or for a better one. */
export function allowsThrows(rules: ActiveRules): boolean {
  return !rules.has('no-throw');
}

/** A fault that only a team which throws can have. */
export function whereThrowsAreAllowed<Subject, Fault>(find: FaultFinder<Subject, Fault>): FaultFinder<Subject, Fault> {
  return (project, subject, options, rules) => allowsThrows(rules) && find(project, subject, options, rules);
}

/** Whether a plain `Error` may be thrown, which has no kind. */
export function allowsPlainErrors(rules: ActiveRules): boolean {
  return allowsThrows(rules) && !rules.has('no-unclassified-throw');
}
