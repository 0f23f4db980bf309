import { ESLint, type Linter } from 'eslint';
import path from 'node:path';
import picomatch from 'picomatch';
import type ts from 'typescript';
import { append, getOrCreate } from '../../compiler/collections.js';
import { isInside, relativePath } from '../../compiler/files/paths.js';
import { projectOf, type Project } from '../../compiler/project.js';
import { PLUGIN_KEY } from '../../configs/define-policy.js';
import { SCRIPT_FILES, TEST_FILES } from '../../policy/files.js';
import { SETTINGS_KEY, type Policy } from '../../policy/policy.js';
import { configForEveryFile, findConfigFile } from '../../policy/root.js';
import { assertPolicy } from '../../policy/validate.js';
import { fail, firstLineOf, shortPath } from '../../session/messages.js';

/** A policy, and the config that states it. Files with the same policy share the object. */
export interface StatedPolicy {
  policy: Policy;
  /** The folder that its globs start from. */
  root: string;
  /** Undefined where no config uses this plugin. */
  configFile: string | undefined;
}

/** The policies and rules of some files, each read from the ESLint config that applies to it. */
export interface PolicySource {
  /** The root of the workspace. */
  root: string;
  /** The files that are linted, each with its policy. */
  policies: Map<string, StatedPolicy>;
  /** Those of them in which expected errors may not be thrown. */
  enforced: Set<string>;
  /** The rules of each file whose config uses this plugin. */
  rules: Map<string, NonNullable<Linter.Config['rules']>>;
}

/** Gives the program under the policy of a node's file. A file with no policy gets the defaults. */
export type ProjectAt = (node: ts.Node) => Project;

export function projectsOf(program: ts.Program, { policies, root: defaultRoot }: PolicySource): ProjectAt {
  return (node) => {
    const { policy = {}, root = defaultRoot } = policies.get(node.getSourceFile().fileName) ?? {};
    return projectOf(program, policy, root);
  };
}

export function isOn(entry: Linter.RuleEntry | undefined): boolean {
  const severity = (Array.isArray(entry) ? entry[0] : entry) ?? 0;
  return severity !== 0 && severity !== 'off';
}

export function usesPlugin(config: unknown): config is Linter.Config {
  return (config as Linter.Config | undefined)?.plugins?.[PLUGIN_KEY] !== undefined;
}

export function failToLoad(configFile: string, error: unknown): never {
  const cause = firstLineOf(error).replace(/\.?$/, '.');
  const advice = /^Cannot find (package|module)/.test(cause) ? " Install the project's dependencies first." : '';
  return fail(`${shortPath(configFile)} does not load: ${cause}${advice}`);
}

/** The calculated config of each file that is not ignored. */
export async function configsOf(configFile: string, files: readonly string[]): Promise<Map<string, Linter.Config>> {
  // A file that no entry matches would count as ignored.
  const eslint = new ESLint({ cwd: path.dirname(configFile), overrideConfig: { files: SCRIPT_FILES } });
  const configs = new Map<string, Linter.Config>();
  // @errorAdapter the config is the user's own code, and may throw anything
  try {
    for (const file of files) {
      const config = (await eslint.calculateConfigForFile(file)) as Linter.Config | undefined;
      if (config) configs.set(file, config);
    }
  } catch (error) {
    failToLoad(configFile, error);
  }
  return configs;
}

/** Some files, by the nearest config above each. */
export function byConfigFile(files: Iterable<string>): Map<string | undefined, string[]> {
  const byConfig = new Map<string | undefined, string[]>();
  const found = new Map<string, string | undefined>();
  for (const file of files) {
    const folder = path.dirname(file);
    append(
      byConfig,
      getOrCreate(found, folder, () => findConfigFile(folder)),
      file,
    );
  }
  return byConfig;
}

/**
 * Some files, by the config that states their policy. ESLint 9 passes over nested configs, so there a policy in the
 * working directory's config holds for all below it. With no such policy, each package goes by its own config.
 */
async function byGoverningConfig(files: readonly string[]): Promise<Map<string | undefined, string[]>> {
  const byNearest = byConfigFile(files);
  const here = configForEveryFile(process.cwd(), ESLint.version.startsWith('9.'));
  if (here === undefined || [...byNearest.keys()].every((nearest) => nearest === here)) return byNearest;
  const isBelow = (file: string): boolean => isInside(path.dirname(here), file);
  const below = files.filter(isBelow);
  if (![...(await configsOf(here, below)).values()].some(usesPlugin)) return byNearest;
  return byConfigFile(files.filter((file) => !isBelow(file))).set(here, below);
}

export async function readPolicySource(root: string, files: Iterable<string>): Promise<PolicySource> {
  const byConfig = await byGoverningConfig([...files]);
  const source: PolicySource = { root, policies: new Map(), enforced: new Set(), rules: new Map() };
  const notIgnored: string[][] = [];
  const isTest = picomatch(TEST_FILES, { dot: true });
  const outsideTests = (all: readonly string[]): string[] => all.filter((file) => !isTest(relativePath(root, file)));
  for (const [configFile, own] of byConfig) {
    if (configFile === undefined) continue;
    const configs = await configsOf(configFile, own);
    const ours = [...configs].filter(([, config]) => usesPlugin(config));
    notIgnored.push([...configs.keys()]);
    const byText = new Map<string, StatedPolicy>();
    for (const [file, config] of ours) {
      const policy = config.settings?.[SETTINGS_KEY] ?? {};
      assertPolicy(policy);
      source.rules.set(file, config.rules ?? {});
      source.policies.set(
        file,
        getOrCreate(byText, JSON.stringify(policy), () => ({ policy, root: path.dirname(configFile), configFile })),
      );
    }
    const enforcing = ours.filter(([, config]) =>
      ['no-throw-expected', 'no-throw'].some((rule) => isOn(config.rules?.[`${PLUGIN_KEY}/${rule}`])),
    );
    // A preset such as `essential` allows expected throws. Running `migrate` under it is a request to convert them
    // anyway.
    const enforced = enforcing.length > 0 ? enforcing.map(([file]) => file) : outsideTests(ours.map(([file]) => file));
    for (const file of enforced) source.enforced.add(file);
  }
  // Once any config states a policy, the files whose config omits the plugin are not linted.
  const unstated = [...(byConfig.get(undefined) ?? []), ...(source.policies.size > 0 ? [] : notIgnored.flat())];
  const fallback: StatedPolicy = { policy: {}, root, configFile: undefined };
  for (const file of unstated) source.policies.set(file, fallback);
  for (const file of outsideTests(unstated)) source.enforced.add(file);
  return source;
}
