import type { ESLint, Linter } from 'eslint';
import { TEST_FILES, TYPESCRIPT_FILES } from '../policy/files.js';
import { SETTINGS_KEY, type Policy, type PresetName } from '../policy/policy.js';
import { assertPolicyOptions } from '../policy/validate.js';
import { rules } from '../rules/index.js';
import { essentialRules, POLICY_RULES, type RuleSettings } from './presets.js';

export interface PolicyOptions extends Policy {
  /** Default: `recommended`. */
  preset?: PresetName;
  /** The files to lint. Default: TypeScript files. */
  files?: readonly (string | readonly string[])[];
}

export const PLUGIN_KEY = 'error-policy';

function prefixed(settings: RuleSettings): Linter.RulesRecord {
  return Object.fromEntries(Object.entries(settings).map(([name, entry]) => [`${PLUGIN_KEY}/${name}`, entry]));
}

/** The flat config for a policy. */
export function configFor(plugin: ESLint.Plugin, options: PolicyOptions): Linter.Config[] {
  assertPolicyOptions(options);
  const { preset = 'recommended', files: globs = TYPESCRIPT_FILES, ...policy } = options;
  const files = globs.map((glob) => (typeof glob === 'string' ? glob : [...glob]));
  const essential = essentialRules(preset);
  // The other rules are turned off first, so that a milder preset can follow a stricter one for some files.
  const others = Object.keys(rules).filter((name) => !(name in essential));
  const base: Linter.Config = {
    name: `${PLUGIN_KEY}/${preset}`,
    files,
    plugins: { [PLUGIN_KEY]: plugin },
    settings: { [SETTINGS_KEY]: JSON.parse(JSON.stringify(policy)) as unknown },
    rules: {
      ...prefixed({ ...essential, ...Object.fromEntries(others.map((name) => [name, 'off'])) }),
      'no-unsafe-finally': 'error',
    },
  };
  const outsideTests = {
    name: `${PLUGIN_KEY}/${preset}/outside-tests`,
    files,
    ignores: TEST_FILES,
    rules: prefixed(POLICY_RULES[preset]),
  };
  return preset === 'essential' ? [base] : [base, outsideTests];
}
