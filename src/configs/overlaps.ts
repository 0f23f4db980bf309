import type { Linter } from 'eslint';
import { OTHER_RULES_KEY, RULES_THAT_GO_FIRST, type OtherRule, type OtherRuleState } from '../policy/other-rules.js';
import { SETTINGS_KEY } from '../policy/policy.js';
import { SetupError } from '../policy/validate.js';
import { PLUGIN_KEY } from './define-policy.js';

/** The rules that ours replace. Ours know what can fail and what a handler does, where these go by syntax. */
const REPLACED_RULES = ['preserve-caught-error', 'sonarjs/no-ignored-exceptions', 'sonarjs/no-try-promise'];

/** The rules of which ours replace one part, each with the option that turns that part off. */
const NARROWED_RULES: Record<string, object> = {
  'no-empty': { allowEmptyCatch: true },
  'no-unused-vars': { caughtErrors: 'none' },
  '@typescript-eslint/no-unused-vars': { caughtErrors: 'none' },
};

/** Every rule that `withoutOverlaps` acts on. */
export const OVERLAPPING_RULES = [
  ...new Set([...REPLACED_RULES, ...Object.keys(NARROWED_RULES), ...Object.keys(RULES_THAT_GO_FIRST)]),
];

type Scope = Pick<Linter.Config, 'basePath' | 'files' | 'ignores'>;

/** The files to which both entries apply. ESLint reads a nested list of patterns as "all of these". */
function sharedScope(ours: Scope, theirs: Scope): Scope {
  const files =
    ours.files && theirs.files
      ? ours.files.flatMap((own) => theirs.files?.map((other) => [own, other].flat()) ?? [])
      : (ours.files ?? theirs.files);
  const ignores = [...(ours.ignores ?? []), ...(theirs.ignores ?? [])];
  const basePath = ours.basePath ?? theirs.basePath;
  return { ...(files && { files }), ...(ignores.length > 0 && { ignores }), ...(basePath && { basePath }) };
}

/** Whether the patterns of two entries can be joined: they start from one folder, or one of them has none. */
function isComparable(a: Scope, b: Scope): boolean {
  const hasNone = ({ basePath, files, ignores }: Scope): boolean => !(basePath ?? files ?? ignores);
  return a.basePath === b.basePath || hasNone(a) || hasNone(b);
}

/** What has to follow one of the user's entries, for the rules that it sets. */
function adjustmentsTo({ rules = {} }: Linter.Config): Linter.Config | undefined {
  const changed: Linter.RulesRecord = {};
  const states: Record<string, OtherRuleState> = {};
  for (const name of OVERLAPPING_RULES) {
    const entry = rules[name];
    if (entry === undefined) continue;
    const [severity, options] = [entry].flat() as [Linter.RuleSeverity, unknown?];
    if (REPLACED_RULES.includes(name)) changed[name] = 'off';
    // An entry with a severity alone keeps the options that were set before it.
    if (name in NARROWED_RULES && options !== undefined)
      changed[name] = [
        severity,
        { ...(typeof options === 'string' ? { vars: options } : options), ...NARROWED_RULES[name] },
      ];
    if (name in RULES_THAT_GO_FIRST)
      states[name] = {
        isError: severity === 'error' || severity === 2,
        ...(options !== undefined && { covers: RULES_THAT_GO_FIRST[name as OtherRule](options as object) }),
      };
  }
  const isEmpty = Object.keys({ ...changed, ...states }).length === 0;
  return isEmpty ? undefined : { rules: changed, settings: { [OTHER_RULES_KEY]: states } };
}

/**
 * A flat config in which one fault gets one report. In the files that have a policy, it turns off the rules that ours
 * replace, and has ours keep quiet where another rule that is on does the job. It turns no rule on.
 */
export function withoutOverlaps<Entry extends object>(config: readonly Entry[]): (Entry | Linter.Config)[] {
  const entries = (Array.isArray(config) ? config.flat(Infinity) : []) as (Entry & Linter.Config)[];
  const policies = entries.filter(({ settings }) => settings?.[SETTINGS_KEY] !== undefined);
  if (policies.length === 0)
    throw new SetupError(
      'error-policy: withoutOverlaps takes your whole config, with a preset or definePolicy in it: withoutOverlaps(defineConfig(...)).',
    );
  const wherePolicyHolds = (scope: Scope, adjustments: Linter.Config | undefined): Linter.Config[] =>
    policies
      .filter((policy) => adjustments && isComparable(policy, scope))
      .map((policy) => ({ name: `${PLUGIN_KEY}/overlaps`, ...sharedScope(policy, scope), ...adjustments }));
  const defaults = Object.entries(NARROWED_RULES).map(([name, options]) => [name, ['off', options]]);
  return [
    ...wherePolicyHolds({}, { rules: Object.fromEntries(defaults) as Linter.RulesRecord }),
    ...entries.flatMap((entry) => [entry, ...wherePolicyHolds(entry, adjustmentsTo(entry))]),
  ];
}
