import type { ESLint } from 'eslint';
import path from 'node:path';
import { getOrCreate } from '../../compiler/collections.js';
import type { Policy } from '../../policy/policy.js';
import { shortPath } from '../../session/messages.js';
import { type Selection, filesOf } from '../../session/selection.js';
import { Session } from '../../session/session.js';
import { lint } from '../check/lint.js';
import { presetRun, programsOf } from '../check/runs.js';
import { parserWith } from '../linting/own-linting.js';
import type { Progress } from '../terminal.js';
import type { Layout } from './layout.js';
import { linesOf, withoutLines } from './policy-lines.js';

/** What one line of a policy does to the findings, against the same policy without it. */
export interface LineEffect {
  /** The policy file that has the line. */
  file: string;
  line: string;
  removes: number;
  adds: number;
}

export interface Findings {
  results: ESLint.LintResult[];
  effects: LineEffect[];
}

/** A policy, and where it was written. */
export interface WrittenPolicy {
  layout: Layout;
  policy: Policy;
}

type LintUnder = (policy: Policy, files: readonly string[]) => Promise<ESLint.LintResult[]>;

/** Identifies each finding. A message names the source of a kind, which a line changes, so the key leaves it out. */
function keysOf(results: readonly ESLint.LintResult[]): Map<string, string> {
  return new Map(
    results.flatMap(({ filePath, messages }) =>
      messages.map(({ line, column, ruleId }) => [[filePath, line, column, ruleId].join(' '), filePath] as const),
    ),
  );
}

/** The file of each finding that only the first results have. */
function onlyIn(results: readonly ESLint.LintResult[], others: readonly ESLint.LintResult[]): string[] {
  const known = keysOf(others);
  return [...keysOf(results)].flatMap(([key, file]) => (known.has(key) ? [] : file));
}

/** Lints some files under a policy. A line's effect is measured only in the files that the policy changes at all. */
async function measure(
  lintUnder: LintUnder,
  { layout, policy }: WrittenPolicy,
  files: readonly string[],
): Promise<Findings> {
  const results = await lintUnder(policy, files);
  const lines = linesOf(policy);
  const bare = lines.length > 0 ? await lintUnder(withoutLines(policy), files) : results;
  const changed = [...new Set([...onlyIn(results, bare), ...onlyIn(bare, results)])];
  const whole = results.filter(({ filePath }) => changed.includes(filePath));
  const effects: LineEffect[] = [];
  for (const { text, without } of lines) {
    const lacking = changed.length > 0 ? await lintUnder(without, changed) : [];
    const removes = onlyIn(lacking, whole).length;
    const adds = onlyIn(whole, lacking).length;
    effects.push({ file: shortPath(layout.file), line: text, removes, adds });
  }
  return { results, effects };
}

function summed(effects: readonly LineEffect[]): LineEffect[] {
  const byLine = new Map<string, LineEffect>();
  for (const effect of effects) {
    const sum = getOrCreate(byLine, `${effect.file} ${effect.line}`, () => ({ ...effect, removes: 0, adds: 0 }));
    sum.removes += effect.removes;
    sum.adds += effect.adds;
  }
  return [...byLine.values()];
}

/** The findings of `recommended` under the policies that were written, as `check` would give them. */
export async function findingsUnder(
  selection: Selection,
  written: readonly WrittenPolicy[],
  progress: Progress,
): Promise<Findings> {
  const session = new Session(selection, 'builds');
  const measured: Findings[] = [];
  for (const config of selection.configs) {
    const parser = parserWith(config.directory, programsOf(session, config));
    for (const each of written) {
      const { base, sources } = each.layout;
      const covered = new Set(sources.map((file) => path.resolve(base, file)));
      const files = filesOf(selection, config).filter((file) => covered.has(path.resolve(file)));
      const lintUnder: LintUnder = async (policy, some) => {
        const run = presetRun(config, some, { policy, root: base }, parser, 'recommended');
        return (await lint(run, { format: 'json', maxWarnings: -1, edits: 'none' }, progress)).results;
      };
      if (files.length > 0) measured.push(await measure(lintUnder, each, files));
    }
  }
  return {
    results: measured.flatMap(({ results }) => results),
    effects: summed(measured.flatMap(({ effects }) => effects)),
  };
}
