import { ESLint } from 'eslint';
import { stripVTControlCharacters } from 'node:util';
import type { PresetName } from '../../policy/policy.js';
import { fail, inert } from '../../session/messages.js';
import { ChangeLinter } from '../since/since.js';
import { plural, print, usesColour, withProgress } from '../terminal.js';
import { writeAllOrNone } from '../write/write-files.js';
import { formatForGitHub, GITHUB_FORMAT } from './github.js';
import { lintAll, type Linted, type LintOptions } from './lint.js';
import { runsFor } from './runs.js';
import { summaryOf } from './summary.js';

export interface CheckOptions extends LintOptions {
  project?: string;
  preset?: PresetName;
  passOnUnprunedSuppressions?: boolean;
}

/** A formatter gets rule metadata from the ESLint instance that loaded it, but the results come from other instances. */
async function loadFormatter(name: string, rulesMeta: Linted['rulesMeta']): Promise<ESLint.Formatter> {
  const eslint = Object.assign(new ESLint({ overrideConfigFile: true }), { getRulesMetaForResults: () => rulesMeta });
  // @errorAdapter a formatter is another's code. An installed `github` formatter comes before ours.
  try {
    return await eslint.loadFormatter(name);
  } catch (cause) {
    if (name === GITHUB_FORMAT) return { format: formatForGitHub };
    const known = 'stylish, json, json-with-metadata, html and github';
    return fail(`there is no formatter "${name}" that loads; those that are built in are ${known}.`, { cause });
  }
}

/** Prints the summary for a person, and keeps it out of piped output. */
function printSummary(summary: string, { length }: readonly ESLint.LintResult[], since: string | undefined): void {
  const files = plural(length, 'file');
  const none =
    since === undefined
      ? `No findings in ${files}.`
      : `No new findings since ${inert(since)}, in the ${files} that the change can affect.`;
  if (process.stdout.isTTY) print(summary || none);
  else if (summary) console.error(summary);
}

export async function check(paths: readonly string[], options: CheckOptions): Promise<number> {
  const { format, maxWarnings, quiet, preset, since } = options;
  const all: Linted = { results: [], rulesMeta: {}, isStale: false, changes: [], configuredIn: [] };
  const { configuredIn } = all;
  const formatter = await loadFormatter(format, all.rulesMeta);
  await withProgress(async (progress) => {
    progress('Finding the files');
    const changeLinter = since === undefined ? undefined : new ChangeLinter(since);
    const runs = runsFor({ ...options, paths });
    for await (const linted of changeLinter?.lint(runs, options, progress) ?? lintAll(runs, options, progress)) {
      const { results, rulesMeta, isStale, changes } = linted;
      all.results = all.results.concat(results);
      all.changes = all.changes.concat(changes);
      all.isStale ||= isStale;
      Object.assign(all.rulesMeta, rulesMeta);
      configuredIn.push(...linted.configuredIn);
    }
    if (changeLinter) all.results = changeLinter.onlyNew(all.results);
  });
  await writeAllOrNone(all.changes);

  const foundWarnings = all.results.reduce((sum, { warningCount }) => sum + warningCount, 0);
  const hasTooManyWarnings = maxWarnings >= 0 && foundWarnings > maxWarnings;
  const results = quiet ? ESLint.getErrorResults(all.results) : all.results;
  const meta = hasTooManyWarnings ? { maxWarningsExceeded: { maxWarnings, foundWarnings } } : {};
  const output = await formatter.format(results, meta);
  print(usesColour() ? output : stripVTControlCharacters(output));
  const hasPolicy = configuredIn.length > 0 || preset !== undefined;
  if (format === 'stylish' || format === GITHUB_FORMAT)
    printSummary(summaryOf({ results, configuredIn, hasPolicy, since }), all.results, since);
  if (hasTooManyWarnings)
    console.error(`error-policy: ${plural(foundWarnings, 'warning')}, and at most ${maxWarnings} are allowed.`);
  if (all.isStale && !options.passOnUnprunedSuppressions)
    fail(
      'some suppressed findings are gone; run "npx eslint --prune-suppressions", or add --pass-on-unpruned-suppressions.',
    );
  return hasTooManyWarnings || results.some(({ errorCount }) => errorCount > 0) ? 1 : 0;
}
