import { ESLint, type Rule } from 'eslint';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { isDamaged } from '../../compiler/files/encodings.js';
import { UNLINTABLE_MESSAGES, whyUnlintable } from '../../compiler/files/unlintable.js';
import { EDITS_KEY, type WantedEdits } from '../../policy/edits.js';
import { isOwnMessage, isOwnRule, RECORDING_PLUGIN } from '../linting/own-linting.js';
import { FILES_AT_A_TIME, type Progress } from '../terminal.js';
import type { Change } from '../write/plan.js';
import { GITHUB_FORMAT } from './github.js';
import { withMessages } from './results.js';
import type { LintRun } from './runs.js';
import { Suppressions } from './suppressions.js';

export interface LintOptions {
  format: string;
  fix?: boolean;
  quiet?: boolean;
  maxWarnings: number;
  suppressionsLocation?: string;
  since?: string;
  /** The edits to work out, where the format does not decide it. */
  edits?: WantedEdits;
}

export interface Linted {
  results: ESLint.LintResult[];
  rulesMeta: Record<string, Rule.RuleMetaData>;
  /** Whether the suppressions file lists findings that are gone. */
  isStale: boolean;
  /** The fixes, which are not written yet. */
  changes: Change[];
  /** The folders of the project's own ESLint configs that were used. */
  configuredIn: string[];
}

/** Drops the errors about comments that disable other plugins' rules, which `check` does not load. */
function withOwnMessages(result: ESLint.LintResult): ESLint.LintResult {
  return withMessages(
    result,
    result.messages.filter((message) => message.fatal ?? isOwnMessage(message)),
  );
}

/** The result for a file that is not even parsed. The rules would say the same, but only after ESLint had parsed it. */
function unreadable(file: string, why: string): ESLint.LintResult {
  const blank = { filePath: path.resolve(file), suppressedMessages: [], usedDeprecatedRules: [] };
  const message = { ruleId: null, fatal: true, severity: 2, message: why, line: 1, column: 1 } as const;
  return withMessages(blank as unknown as ESLint.LintResult, [message]);
}

function withoutMark(text: string): string {
  return text.replace(/^\uFEFF/, '');
}

/** @param texts The files as they were before ESLint read them, so that the writer notices any save since. */
function changesOf(results: readonly ESLint.LintResult[], texts: ReadonlyMap<string, string>): Change[] {
  return results.flatMap(({ filePath, output }) => {
    const before = texts.get(filePath);
    if (output === undefined || before === undefined || isDamaged(before, filePath)) return [];
    return { fileName: filePath, before: withoutMark(before), after: withoutMark(output) };
  });
}

/** Edits are worked out only where they are applied, counted or printed. */
function editsShownBy({ format, fix, since }: LintOptions): WantedEdits {
  if (format !== 'stylish' && format !== GITHUB_FORMAT) return 'all';
  return fix === true || (format === 'stylish' && since === undefined) ? 'fixes' : 'none';
}

/** Lints with this plugin's rules alone, as `eslint` would with the same flags. */
export async function lint(run: LintRun, options: LintOptions, progress: Progress): Promise<Linted> {
  const { fix = false, quiet = false, maxWarnings, suppressionsLocation } = options;
  const suppressions = run.isConfigured ? new Suppressions(run.options.cwd, suppressionsLocation) : undefined;
  const eslint = new ESLint({
    ...run.options,
    ...suppressions?.eslintOptions,
    baseConfig: [
      run.options.baseConfig ?? [],
      { settings: { [EDITS_KEY]: options.edits ?? editsShownBy(options) } },
    ].flat(),
    ruleFilter: ({ ruleId, severity }) =>
      ruleId.startsWith(`${RECORDING_PLUGIN}/`) ||
      (isOwnRule(ruleId) && (!quiet || maxWarnings >= 0 || severity === 2)),
    fix: fix && ((message) => isOwnMessage(message) && (!quiet || message.severity === 2)),
  });
  const results: ESLint.LintResult[] = [];
  const rulesMeta: Linted['rulesMeta'] = {};
  const changes: Change[] = [];
  for (let done = 0; done < run.files.length; done += FILES_AT_A_TIME) {
    progress(`Checking ${run.title}: ${done} of ${run.files.length} files`);
    const batch = run.files.slice(done, done + FILES_AT_A_TIME);
    const texts = new Map(batch.map((file) => [path.resolve(file), readFileSync(file, 'utf8')]));
    const refused = [...texts].flatMap(([file, text]) => {
      const why = whyUnlintable(text);
      return why === undefined ? [] : unreadable(file, UNLINTABLE_MESSAGES[why]);
    });
    const readable = batch.filter((file) => !refused.some(({ filePath }) => filePath === path.resolve(file)));
    const linted = readable.length > 0 ? (await eslint.lintFiles(readable)).map(withOwnMessages) : [];
    Object.assign(rulesMeta, eslint.getRulesMetaForResults(linted));
    results.push(...linted, ...refused);
    changes.push(...changesOf(linted, texts));
  }
  const left = results.map((result) => suppressions?.apply(result) ?? result);
  const isStale = suppressions?.isStale(left) ?? false;
  return {
    results: [...left, ...run.others],
    rulesMeta,
    isStale,
    changes,
    configuredIn: run.isConfigured ? [run.options.cwd] : [],
  };
}

export async function* lintAll(
  runs: AsyncIterable<LintRun>,
  options: LintOptions,
  progress: Progress,
): AsyncGenerator<Linted> {
  for await (const run of runs) yield await lint(run, options, progress);
}
