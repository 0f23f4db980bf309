/** The ESLint setting in which `withoutOverlaps` records other plugins' rules, since a rule cannot read the config. */
export const OTHER_RULES_KEY = 'error-policy/other-rules';

interface TheirOptions {
  allow?: unknown[];
  allowForKnownSafeCalls?: unknown[];
  allowForKnownSafePromises?: unknown[];
  checksConditionals?: boolean;
  checksVoidReturn?: boolean | { arguments?: boolean };
  commentPattern?: string;
}

type CoversUnder = (options: TheirOptions | 'never') => boolean;

function unless(isExempt: (options: TheirOptions) => unknown): CoversUnder {
  return (options) => options !== 'never' && !isExempt(options);
}

const always = unless(() => false);

/** The rules that report some of our faults just as well, each with a test of whether its options let it. */
export const RULES_THAT_GO_FIRST = {
  'default-case': unless(({ commentPattern }) => commentPattern),
  'no-empty': always,
  '@typescript-eslint/no-floating-promises': unless(
    ({ allowForKnownSafeCalls = [], allowForKnownSafePromises = [] }) =>
      allowForKnownSafeCalls.length + allowForKnownSafePromises.length,
  ),
  '@typescript-eslint/no-misused-promises': unless(
    ({ checksConditionals, checksVoidReturn }) =>
      checksConditionals === false ||
      (typeof checksVoidReturn === 'object' ? checksVoidReturn.arguments : checksVoidReturn) === false,
  ),
  '@typescript-eslint/no-unnecessary-condition': always,
  '@typescript-eslint/restrict-template-expressions': unless(({ allow = [] }) => allow.length),
  '@typescript-eslint/return-await': always,
  '@typescript-eslint/switch-exhaustiveness-check': always,
} satisfies Record<string, CoversUnder>;

export type OtherRule = keyof typeof RULES_THAT_GO_FIRST;

/** ESLint merges settings key by key, as it does a rule's severity and options, so each has a key of its own. */
export interface OtherRuleState {
  isError?: boolean;
  covers?: boolean;
}

/** Whether another rule reports its share of our faults. A warning of theirs never takes the place of a finding. */
export function goesFirst(settings: Record<string, unknown>, rule: OtherRule): boolean {
  const states = settings[OTHER_RULES_KEY] as Partial<Record<OtherRule, OtherRuleState>> | undefined;
  const { isError = false, covers = true } = states?.[rule] ?? {};
  return isError && covers;
}
