import type { Linter } from 'eslint';
import type { PresetName } from '../policy/policy.js';
import type { RuleName } from '../rules/index.js';
import type { HandlerOptions } from '../rules/support/excuse-options.js';

export type RuleSettings = Partial<Record<RuleName, Linter.RuleEntry>>;

function excusesOf(isStrict: boolean): HandlerOptions[0] {
  return {
    allowAdaptersAndBoundaries: true,
    allowCommented: !isStrict,
    allowProbesAndReleases: !isStrict,
    allowReported: !isStrict,
  };
}

/** The rules that hold in test files too. Options are always given, so that a later preset overrides an earlier one. */
export function essentialRules(preset: PresetName): RuleSettings {
  const isEssential = preset === 'essential';
  const isStrict = preset === 'strict' || preset === 'no-exceptions';
  const excuses = excusesOf(isStrict);
  return {
    'must-use-result': ['error', { allowVoid: !isStrict, allowReported: !isStrict }],
    'no-caught-signal': ['error', { allowCommented: !isStrict }],
    'no-dead-catch': 'error',
    'no-hidden-failure': ['error', excuses],
    'no-swallowed-error': [isEssential ? 'warn' : 'error', excuses],
    'no-unhandled-case': [
      'error',
      { requireAssertNever: isStrict, onlyFailures: isEssential, allowOpenEnded: !isStrict },
    ],
    'preserve-error-cause': [
      'error',
      {
        ...excuses,
        allowAdaptersAndBoundaries: !isStrict,
        allowLogged: !isStrict,
        allowMessageOnly: isEssential,
        allowIdentified: isEssential,
      },
    ],
  };
}

const RECOMMENDED: RuleSettings = {
  'must-check-response': ['warn', { allowCommented: true }],
  'no-catch-all': ['warn', excusesOf(false)],
  'no-error-leak': 'error',
  'no-stranded-state': 'error',
  'no-uncaught-error': ['warn', { allowLoggedByHost: true }],
  'no-unsafe-result-access': 'error',
  'no-wrong-status': ['error', { allowCommented: true }],
};

const STRICT: RuleSettings = {
  ...RECOMMENDED,
  'must-check-response': ['error', { allowCommented: false }],
  'no-catch-all': ['error', excusesOf(true)],
  'no-uncaught-error': ['error', { allowLoggedByHost: false }],
  'no-wrong-status': ['error', { allowCommented: false }],
};

/** The `no-exceptions` preset omits these: `no-throw` covers their throws, and wants outages returned. */
const ON_THROWS: RuleSettings = { 'no-throw-expected': 'error', 'no-throw-for-control-flow': 'error' };
const STRICT_ON_THROWS: RuleSettings = { 'no-unclassified-throw': 'error', 'no-unexpected-in-result': 'error' };

/** The rules that a preset adds outside test files. */
export const POLICY_RULES: Record<PresetName, RuleSettings> = {
  essential: {},
  recommended: { ...RECOMMENDED, ...ON_THROWS },
  strict: {
    ...STRICT,
    ...ON_THROWS,
    ...STRICT_ON_THROWS,
    'wrap-throwing-calls': ['error', { calls: 'expected' }],
  },
  'no-exceptions': {
    ...STRICT,
    'no-throw': 'error',
    'wrap-throwing-calls': ['error', { calls: 'all' }],
  },
};
