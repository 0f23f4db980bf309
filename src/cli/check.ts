import { ESLint, type Linter } from 'eslint';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type ts from 'typescript';
import { append } from '../compiler/collections.js';
import { isInside, isSourceFileName } from '../compiler/files.js';
import { PLUGIN_KEY } from '../configs/define-policy.js';
import errorPolicy, { configs, definePolicy } from '../index.js';
import type { PresetName } from '../policy/policy.js';
import { fail, plural, print, shortPath, usesColour, withProgress, type Progress } from './terminal.js';
import { readPolicySource, type StatedPolicy } from './workspace/eslint-config.js';
import { Compiler } from './workspace/programs.js';
import { filesOf, select, type Selection } from './workspace/selection.js';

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

/** Lints with a preset and the compiler's own program, so that nothing but a tsconfig is needed. */
async function lintWithPreset(
  program: ts.Program,
  sources: readonly string[],
  { policy, root }: StatedPolicy,
  preset: PresetName,
): Promise<ESLint.LintResult[]> {
  const files = ['**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}'];
  const parser: Linter.Config = {
    files,
    languageOptions: { ...configs.parser.languageOptions, parserOptions: { programs: [program] } },
  };
  let cwd = root;
  while (!sources.every((file) => isInside(cwd, file))) cwd = path.dirname(cwd);
  const overrideConfig = [parser, ...definePolicy({ ...policy, preset, files })];
  return new ESLint({ cwd, overrideConfigFile: true, overrideConfig }).lintFiles([...sources]);
}

async function lint(
  selection: Selection,
  preset: PresetName | undefined,
  progress: Progress,
): Promise<ESLint.LintResult[]> {
  const { policies } = await readPolicySource(selection.root, selection.files);
  const results: ESLint.LintResult[] = [];
  const compiler = new Compiler();
  for (const config of selection.configs) {
    progress(`Checking ${shortPath(config.path)}`);
    const groups = new Map<StatedPolicy | undefined, string[]>();
    for (const file of filesOf(selection, config)) append(groups, policies.get(file), file);
    let program: ts.Program | undefined;
    for (const [stated, files] of groups) {
      const sources = files.filter((file) => isSourceFileName(file, config.parsed.options.checkJs === true));
      if (stated?.configFile !== undefined && preset === undefined)
        results.push(
          ...(await new ESLint({ cwd: stated.root, ruleFilter: ({ ruleId }) => isOurs(ruleId) }).lintFiles(files)),
        );
      else if (stated && sources.length > 0)
        results.push(
          ...(await lintWithPreset((program ??= compiler.build(config)), sources, stated, preset ?? 'recommended')),
        );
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
  const overrideConfig = [{ plugins: { [PLUGIN_KEY]: errorPolicy } }];
  const formatter = await loadFormatter(new ESLint({ overrideConfigFile: true, overrideConfig }), options.format);
  const linted = await withProgress((progress) => lint(selection, options.preset, progress));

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
