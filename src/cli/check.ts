import { ESLint, type Linter } from 'eslint';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { isInside, isSourceFileName } from '../compiler/files.js';
import { PLUGIN_KEY } from '../configs/define-policy.js';
import errorPolicy, { configs, definePolicy } from '../index.js';
import type { Policy, PresetName } from '../policy/policy.js';
import { fail, plural, print, shortPath, usesColour, withProgress, type Progress } from './terminal.js';
import { readPolicySource, type PolicySource } from './workspace/eslint-config.js';
import { Compiler } from './workspace/programs.js';
import { select, sourcesOf, type Selection } from './workspace/tsconfigs.js';

export interface CheckOptions {
  project?: string;
  format: string;
  preset?: PresetName;
  maxWarnings?: number;
}

function isOurs(ruleId: string): boolean {
  return ruleId.startsWith(`${PLUGIN_KEY}/`) || ruleId === 'no-unsafe-finally';
}

/** A comment that disables another plugin's rule is no fault of the code's, though that plugin is not loaded here. */
function withOwnMessages(result: ESLint.LintResult): ESLint.LintResult {
  const messages = result.messages.filter(({ ruleId, fatal }) => (ruleId === null ? fatal : isOurs(ruleId)));
  const count = (severity: number, needsFix: boolean): number =>
    messages.filter((message) => message.severity === severity && (!needsFix || message.fix)).length;
  return {
    ...result,
    messages,
    errorCount: count(2, false),
    warningCount: count(1, false),
    fixableErrorCount: count(2, true),
    fixableWarningCount: count(1, true),
  };
}

/** Lints with a preset and the compiler's own programs, so that nothing but a tsconfig is needed. */
async function lintWithPreset(
  selection: Selection,
  source: PolicySource,
  preset: PresetName,
  progress: Progress,
): Promise<ESLint.LintResult[]> {
  const results: ESLint.LintResult[] = [];
  const waiting = new Set(source.policies.keys());
  const compiler = new Compiler();
  for (const config of selection.configs) {
    progress(`Checking ${shortPath(config.path)}`);
    const programs = [compiler.build(config)];
    const checksJs = config.parsed.options.checkJs === true;
    const sources = sourcesOf(config).filter((file) => isSourceFileName(file, checksJs) && waiting.delete(file));
    for (const policy of new Set(sources.flatMap((file): Policy[] => [source.policies.get(file) ?? {}]))) {
      const files = ['**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}'];
      const parser: Linter.Config = {
        files,
        languageOptions: { ...configs.parser.languageOptions, parserOptions: { programs } },
      };
      let cwd = source.root;
      while (!sources.every((file) => isInside(cwd, file))) cwd = path.dirname(cwd);
      const eslint = new ESLint({
        cwd,
        overrideConfigFile: true,
        overrideConfig: [parser, ...definePolicy({ ...policy, preset, files })],
      });
      results.push(...(await eslint.lintFiles(sources.filter((file) => source.policies.get(file) === policy))));
    }
  }
  return results;
}

async function loadFormatter(eslint: ESLint, name: string): Promise<ESLint.Formatter> {
  try {
    return await eslint.loadFormatter(name);
  } catch (cause) {
    return fail(`there is no formatter "${name}" that loads; ESLint has stylish, json, json-with-metadata and html.`, {
      cause,
    });
  }
}

export async function check(paths: readonly string[], options: CheckOptions): Promise<number> {
  const selection = select(paths, options.project);
  const source = await readPolicySource(selection);
  const usesOwnConfig = source.configFile !== undefined && options.preset === undefined;
  const eslint = usesOwnConfig
    ? new ESLint({ cwd: source.root, ruleFilter: ({ ruleId }) => isOurs(ruleId) })
    : new ESLint({ overrideConfigFile: true, overrideConfig: [{ plugins: { [PLUGIN_KEY]: errorPolicy } }] });
  const formatter = await loadFormatter(eslint, options.format);
  const linted = await withProgress((progress) => {
    progress(`Checking ${plural(source.policies.size, 'file')}`);
    return usesOwnConfig
      ? eslint.lintFiles([...source.policies.keys()])
      : lintWithPreset(selection, source, options.preset ?? 'recommended', progress);
  });

  const results = linted.map(withOwnMessages);
  const output = await formatter.format(results);
  print(usesColour() ? output : stripVTControlCharacters(output));
  const warnings = results.reduce((sum, { warningCount }) => sum + warningCount, 0);
  const hasTooManyWarnings =
    options.maxWarnings !== undefined && options.maxWarnings >= 0 && warnings > options.maxWarnings;
  if (hasTooManyWarnings)
    console.error(`error-policy: ${plural(warnings, 'warning')}, and at most ${options.maxWarnings} are allowed.`);
  return hasTooManyWarnings || results.some(({ errorCount }) => errorCount > 0) ? 1 : 0;
}
