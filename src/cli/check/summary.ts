import type { ESLint, Linter } from 'eslint';
import { append } from '../../compiler/collections.js';
import { PLUGIN_KEY } from '../../configs/define-policy.js';
import { shellWord } from '../../rewrite/text/shell.js';
import { inert, shortPath } from '../../session/messages.js';
import { gitText } from '../git.js';
import { paint } from '../terminal.js';
import { ESLINT_SUPPRESSES } from './suppressions.js';

const MIGRATED_RULE = `${PLUGIN_KEY}/no-throw-expected`;
const EXPLAINED_RULES = ['no-throw-expected', 'no-hidden-failure', 'no-swallowed-error', 'no-catch-all'].map(
  (name) => `${PLUGIN_KEY}/${name}`,
);

export interface Outcome {
  results: readonly ESLint.LintResult[];
  /** The folders in which `eslint` would give these findings. None where the project has no policy. */
  configuredIn: readonly string[];
  hasPolicy: boolean;
  /** The ref of `--since`. The findings are then the new ones alone, and no step may act on all. */
  since?: string | undefined;
}

/** Some findings by rule, the largest group first. */
export function groupedByRule(messages: readonly Linter.LintMessage[]): [string, Linter.LintMessage[]][] {
  const byRule = new Map<string, Linter.LintMessage[]>();
  for (const message of messages) append(byRule, message.ruleId ?? (message.fatal ? 'not read' : 'other'), message);
  return [...byRule].sort(([a, first], [b, second]) => second.length - first.length || a.localeCompare(b, 'en'));
}

export function countsOf(messages: readonly Linter.LintMessage[]): string[] {
  const rows = groupedByRule(messages);
  const width = String(rows[0]?.[1].length).length;
  return rows.map(([rule, own]) => {
    const note = own.every(({ severity }) => severity === 1) ? paint('dim', ' (warning)') : '';
    return `  ${String(own.length).padStart(width)}  ${rule}${note}`;
  });
}

function nextSteps({ results, configuredIn, hasPolicy, since }: Outcome): [command: string, effect: string][] {
  const findings = results.flatMap(({ filePath, messages }) => messages.map((message) => ({ ...message, filePath })));
  const fixable = findings.filter(({ fix }) => fix).length;
  const throws = findings.filter(({ ruleId }) => ruleId === MIGRATED_RULE).length;
  const example = findings.find(({ ruleId }) => EXPLAINED_RULES.includes(ruleId ?? ''));
  const where = configuredIn.every((folder) => folder === process.cwd()) ? '' : ', if run in each package';
  const steps: [string, string][] = [];
  if (fixable > 0) steps.push(['npx error-policy check --fix', `fixes ${fixable} of these`]);
  if (throws > fixable && since === undefined)
    steps.push(['npx error-policy migrate', 'shows the diff that returns expected errors as Results, across files']);
  if (example)
    steps.push([
      `npx error-policy explain ${shellWord(`${shortPath(example.filePath)}:${example.line}`)}`,
      'says why that is reported',
    ]);
  if (since !== undefined) return steps;
  if (!hasPolicy) steps.push(['npx error-policy init', 'writes a policy for ESLint, which you can correct']);
  if (configuredIn.length > 0 && ESLINT_SUPPRESSES && findings.some(({ ruleId, severity }) => ruleId && severity === 2))
    steps.push(['npx eslint --suppress-all', `lets CI pass with today's errors, and fail on new ones${where}`]);
  const mainBranch = gitText(process.cwd(), 'rev-parse', '--abbrev-ref', 'origin/HEAD')?.trim();
  if (mainBranch)
    steps.push([
      `npx error-policy check --since ${shellWord(mainBranch)}`,
      'reports only what a branch has brought in',
    ]);
  return steps;
}

/** A count for each rule, and what to do next. */
export function summaryOf(outcome: Outcome): string {
  const messages = outcome.results.flatMap((result) => result.messages);
  if (messages.length === 0) return '';
  const steps = nextSteps(outcome).flatMap(([command, effect]) => [`  ${paint('cyan', command)}`, `      ${effect}`]);
  const next = steps.length > 0 ? ['', paint('bold', 'Next'), ...steps] : [];
  const heading = outcome.since === undefined ? 'Findings by rule' : `New since ${inert(outcome.since)}, by rule`;
  return [paint('bold', heading), ...countsOf(messages), ...next].join('\n');
}
