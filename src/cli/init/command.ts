import { existsSync } from 'node:fs';
import { fail, shortPath } from '../../session/messages.js';
import { select, withoutLargeFiles } from '../../session/selection.js';
import { givenTsconfig, nearestTsconfig, NOTHING_CHECKED } from '../../session/tsconfigs.js';
import { workspaceAt } from '../../session/workspace.js';
import { groupedByRule } from '../check/summary.js';
import { readPolicySource } from '../linting/eslint-config.js';
import { plural, print, printJson, withProgress } from '../terminal.js';
import type { Change } from '../write/plan.js';
import { writeAllOrNone } from '../write/write-files.js';
import { adviceFor } from './advice.js';
import { configText, DECLARATION_TEXT } from './config-text.js';
import { findingsUnder, type Findings, type WrittenPolicy } from './findings.js';
import { layoutsOf, type Layout } from './layout.js';
import { reportOf } from './report.js';
import { policyFor, survey, type Survey } from './survey.js';

export interface InitOptions {
  project?: string;
  format: 'text' | 'json';
}

function declarationOf({ file, needsDeclaration }: Layout): string[] {
  return needsDeclaration ? [file.replace(/\.mjs$/, '.d.mts')] : [];
}

function filesOf({ layout, policy }: WrittenPolicy, found: Survey): Change[] {
  return [
    { fileName: layout.file, before: undefined, after: configText(layout, policy, found) },
    ...declarationOf(layout).map((fileName) => ({ fileName, before: undefined, after: DECLARATION_TEXT })),
  ];
}

export async function init({ project, format }: InitOptions): Promise<void> {
  const cwd = process.cwd();
  const selection = select([], project ?? (workspaceAt(cwd)?.root === cwd ? undefined : nearestTsconfig(cwd)));
  const policySource = await readPolicySource(selection.root, selection.files);
  const own = [...policySource.policies.values()].find(({ configFile }) => configFile !== undefined)?.configFile;
  if (own !== undefined)
    fail(`${shortPath(own)} has a policy already, and is left as it is; "error-policy inventory" shows what it gives.`);
  const layouts = await layoutsOf(selection, project === undefined ? undefined : givenTsconfig(project));
  const [first] = layouts;
  if (!first) fail(policySource.policies.size > 0 ? NOTHING_CHECKED : 'the ESLint config ignores every source file.');
  const taken = layouts.flatMap((layout) => [layout.file, ...declarationOf(layout)]).find(existsSync);
  if (taken !== undefined)
    fail(`${shortPath(taken)} exists already, and is left as it is; import it in the ESLint config, or delete it.`);

  const found = await withProgress((progress) =>
    Promise.resolve(survey(withoutLargeFiles(selection), policySource, progress)),
  );
  const policies = layouts.map((layout) => ({ layout, policy: policyFor(layout, found) }));
  const changes = policies.flatMap((written) => filesOf(written, found));
  await writeAllOrNone(changes);

  const { errors, byStatus, unclassified } = found;
  const lintUnderPolicies = (): Promise<Findings> =>
    withProgress((progress) => findingsUnder(selection, policies, progress));
  if (format === 'json') {
    const others = changes.slice(1).map(({ fileName }) => shortPath(fileName));
    const more = others.length > 0 && { otherFiles: others };
    const { results, effects } = await lintUnderPolicies();
    const byRule = groupedByRule(results.flatMap(({ messages }) => messages));
    const findings = Object.fromEntries(byRule.map(([rule, { length }]) => [rule, length]));
    printJson({
      file: shortPath(first.file),
      policy: policies[0]?.policy,
      unclassified,
      ...more,
      findings,
      lines: effects,
    });
    return;
  }
  const stated = Object.values(errors)
    .flat()
    .map((entry) => (typeof entry === 'string' ? entry : entry.name));
  const classified = plural(new Set([...stated, ...byStatus]).size, 'error class', 'error classes');
  const written = changes.map(({ fileName }) => shortPath(fileName)).join(', ');
  print(`Wrote ${written}: ${classified} classified, ${unclassified.length} left for you.`);
  print(adviceFor(selection.root, layouts).join('\n'));
  print(`\n${reportOf(await lintUnderPolicies())}`);
}
