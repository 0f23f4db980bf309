import { ESLint, type Linter } from 'eslint';
import path from 'node:path';
import picomatch from 'picomatch';
import { isInside, relativePath } from '../../compiler/files.js';
import { PLUGIN_KEY } from '../../configs/define-policy.js';
import { TEST_FILES } from '../../policy/files.js';
import { SETTINGS_KEY, type Policy } from '../../policy/policy.js';
import { findConfigFile } from '../../policy/root.js';
import { assertPolicy } from '../../policy/validate.js';
import { fail, firstLineOf, shortPath } from '../terminal.js';
import type { Selection } from './tsconfigs.js';

/** What the project's ESLint config says of the selected files. */
export interface PolicySource {
  /** Undefined where the project has no config that uses this plugin. */
  configFile: string | undefined;
  /** The folder that the policy's globs start from. */
  root: string;
  /** The files that are linted, each with its policy. */
  policies: Map<string, Policy>;
  /** Those of them in which expected errors may not be thrown. */
  enforced: Set<string>;
}

const NO_POLICY: Policy = {};

function isOn(entry: Linter.RuleEntry | undefined): boolean {
  const severity = (Array.isArray(entry) ? entry[0] : entry) ?? 0;
  return severity !== 0 && severity !== 'off';
}

async function configsOf(configFile: string, files: Iterable<string>): Promise<Map<string, Linter.Config | undefined>> {
  const eslint = new ESLint({ cwd: path.dirname(configFile) });
  const configs = new Map<string, Linter.Config | undefined>();
  // @errorAdapter the config is the user's own code, and may throw anything
  try {
    for (const file of files)
      configs.set(file, (await eslint.calculateConfigForFile(file)) as Linter.Config | undefined);
  } catch (error) {
    fail(`${shortPath(configFile)} does not load: ${firstLineOf(error)}`);
  }
  return configs;
}

export async function readPolicySource({ root, files }: Selection): Promise<PolicySource> {
  const configFile = findConfigFile(isInside(root, process.cwd()) ? process.cwd() : root);
  const configs = configFile === undefined ? [] : [...(await configsOf(configFile, files))];
  const ours = configs.filter(([, config]) => config?.plugins?.[PLUGIN_KEY]);
  const isTest = picomatch(TEST_FILES, { dot: true });
  const outsideTests = (all: Iterable<string>): Set<string> =>
    new Set([...all].filter((file) => !isTest(relativePath(root, file))));
  if (configFile === undefined || ours.length === 0) {
    return {
      configFile: undefined,
      root,
      policies: new Map([...files].map((file) => [file, NO_POLICY])),
      enforced: outsideTests(files),
    };
  }

  const policies = new Map<string, Policy>();
  const byText = new Map<string, Policy>();
  for (const [file, config] of ours) {
    const policy = config?.settings?.[SETTINGS_KEY] ?? {};
    assertPolicy(policy);
    const text = JSON.stringify(policy);
    byText.set(text, byText.get(text) ?? policy);
    policies.set(file, byText.get(text) ?? policy);
  }
  const enforcing = ours.filter(([, config]) =>
    ['no-throw-expected', 'no-throw'].some((rule) => isOn(config?.rules?.[`${PLUGIN_KEY}/${rule}`])),
  );
  // A team on `essential` that runs a migration is asking for it all the same.
  const enforced = enforcing.length > 0 ? new Set(enforcing.map(([file]) => file)) : outsideTests(policies.keys());
  return { configFile, root: path.dirname(configFile), policies, enforced };
}
