// First, so that its message comes before anything trips over an unusable compiler.
import './compiler/require-supported.js';
import type { ESLint, Linter, Rule } from 'eslint';
import { configFor, PLUGIN_KEY, type PolicyOptions } from './configs/define-policy.js';
import { parserConfig } from './configs/parser.js';
import { name, version } from './package-info.js';
import type { PresetName } from './policy/policy.js';
import { rules as typedRules, type RuleName } from './rules/index.js';

export { withoutOverlaps } from './configs/overlaps.js';
export type { PolicyOptions } from './configs/define-policy.js';
export type { ErrorKind, OwnResult, Policy, PresetName, Specifier } from './policy/policy.js';

export type Configs = Record<PresetName, Linter.Config[]> & { parser: Linter.Config };

export const meta = { name, version, namespace: PLUGIN_KEY };

// typescript-eslint's rule types do not satisfy ESLint's own, which `defineConfig` asks for.
export const rules = typedRules as unknown as Record<RuleName, Rule.RuleModule>;

const plugin: ESLint.Plugin = { meta, rules };

/** The flat config for a team's policy: a preset, and what the team knows of its own errors and places. */
export function definePolicy(options: PolicyOptions = {}): Linter.Config[] {
  return configFor(plugin, options);
}

let parser: Linter.Config | undefined;

export const configs: Configs = {
  get parser() {
    return (parser ??= parserConfig());
  },
  essential: definePolicy({ preset: 'essential' }),
  recommended: definePolicy({ preset: 'recommended' }),
  strict: definePolicy({ preset: 'strict' }),
  'no-exceptions': definePolicy({ preset: 'no-exceptions' }),
};

const errorPolicy: { meta: typeof meta; rules: typeof rules; configs: Configs } = Object.assign(plugin, {
  meta,
  rules,
  configs,
});

export default errorPolicy;
