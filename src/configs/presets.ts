import type { Linter } from 'eslint';
import type { PresetName } from '../policy/policy.js';
import type { RuleName } from '../rules/index.js';

export type RuleSettings = Partial<Record<RuleName, Linter.RuleEntry>>;

/** The rules that hold in test files too. Options are always given, so that a later preset overrides an earlier one. */
export function essentialRules(preset: PresetName): RuleSettings {
  const isStrict = preset === 'strict' || preset === 'no-exceptions';
  return {
    'must-use-result': ['error', { allowVoid: !isStrict }],
    'no-caught-signal': 'error',
    'no-swallowed-error': ['error', { allowCommented: preset === 'essential' }],
    'no-unhandled-case': ['error', { requireAssertNever: isStrict }],
    'preserve-error-cause': 'error',
  };
}

const RECOMMENDED: RuleSettings = {
  'no-catch-all': 'warn',
  'no-error-leak': 'error',
  'no-stranded-state': 'error',
  'no-unsafe-result-access': 'error',
};

/** `no-throw` covers all that these say of throws, and asks for outages to be returned. */
const ON_THROWS: RuleSettings = { 'no-throw-expected': 'error', 'no-throw-for-control-flow': 'error' };
const STRICT_ON_THROWS: RuleSettings = { 'no-unclassified-throw': 'error', 'no-unexpected-in-result': 'error' };

/** The rules that a preset adds outside test files. */
export const POLICY_RULES: Record<PresetName, RuleSettings> = {
  essential: {},
  recommended: { ...RECOMMENDED, ...ON_THROWS },
  strict: {
    ...RECOMMENDED,
    ...ON_THROWS,
    ...STRICT_ON_THROWS,
    'no-catch-all': 'error',
    'wrap-throwing-calls': ['error', { calls: 'expected' }],
  },
  'no-exceptions': {
    ...RECOMMENDED,
    'no-catch-all': 'error',
    'no-throw': 'error',
    'wrap-throwing-calls': ['error', { calls: 'all' }],
  },
};
