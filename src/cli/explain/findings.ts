import path from 'node:path';
import { ESLint, type Linter } from 'eslint';
import type ts from 'typescript';
import { isInside } from '../../compiler/files/paths.js';
import type { Project } from '../../compiler/project.js';
import { PLUGIN_KEY } from '../../configs/define-policy.js';
import type { ActiveRules, RuleOptions } from '../../faults/verdict.js';
import errorPolicy, { definePolicy } from '../../index.js';
import { EDITS_KEY } from '../../policy/edits.js';
import { SCRIPT_FILES } from '../../policy/files.js';
import { SETTINGS_KEY } from '../../policy/policy.js';
import { rules } from '../../rules/index.js';
import { isOn, type PolicySource } from '../linting/eslint-config.js';
import { isOwnRule, parserWith } from '../linting/own-linting.js';

export interface Finding {
  rule: string;
  severity: 'error' | 'warning';
  message: string;
  line: number;
  column: number;
  /** Whether an `eslint-disable` comment hides it. */
  isDisabled: boolean;
}

type RulesConfig = NonNullable<Linter.Config['rules']>;

/** The rules that are on in one of some configs, with the options that the first config gives them. */
function rulesOnIn(...configs: RulesConfig[]): ActiveRules {
  const active = new Map<string, RuleOptions>();
  for (const [name, { meta }] of Object.entries(rules)) {
    const entries = configs.map((config) => config[`${PLUGIN_KEY}/${name}`]);
    const stated = Array.isArray(entries[0]) ? (entries[0][1] as RuleOptions | undefined) : undefined;
    if (entries.some(isOn)) active.set(name, { ...(meta.defaultOptions?.[0] as RuleOptions | undefined), ...stated });
  }
  return active;
}

/** The rules' findings in one file. */
export interface FileFindings {
  /** The findings that start in a range of the file. */
  within: (start: number, end: number) => Finding[];
  /** The rules that are on for the file, with their options. */
  activeRules: ActiveRules;
  /** The same rules, and those of `recommended` that are off. */
  recommendedRules: ActiveRules;
}

function findingOf(found: Linter.LintMessage): Finding[] {
  const { ruleId: rule, message, line, column } = found;
  if (!rule?.startsWith(`${PLUGIN_KEY}/`)) return [];
  const severity = found.severity === 2 ? 'error' : 'warning';
  return [{ rule, severity, message, line, column, isDisabled: 'suppressions' in found }];
}

/** Lints with the project's rules for a file, or with `recommended` where it has no policy. */
export async function findingsIn(project: Project, file: ts.SourceFile, source: PolicySource): Promise<FileFindings> {
  const { program, policy, root } = project;
  const { fileName } = file;
  const stated = source.rules.get(fileName);
  const own = stated && {
    files: SCRIPT_FILES,
    plugins: { [PLUGIN_KEY]: errorPolicy as ESLint.Plugin },
    settings: { [SETTINGS_KEY]: policy },
    rules: Object.fromEntries(Object.entries(stated).filter(([id]) => isOwnRule(id))),
  };
  const cwd = isInside(root, fileName) ? root : path.dirname(fileName);
  const parser = parserWith(cwd, () => program);
  const ruleConfigs = own ? [own] : definePolicy({ ...policy, files: SCRIPT_FILES });
  const eslint = new ESLint({
    cwd,
    overrideConfigFile: true,
    overrideConfig: [
      { files: SCRIPT_FILES, languageOptions: { parser }, settings: { [EDITS_KEY]: 'none' } },
      ...(source.policies.has(fileName) ? ruleConfigs : []),
    ],
  });
  const [result] = await eslint.lintText(file.text, { filePath: fileName });
  const findings = [...(result?.messages ?? []), ...(result?.suppressedMessages ?? [])].flatMap(findingOf);
  const active = ((await eslint.calculateConfigForFile(fileName)) as Linter.Config | undefined)?.rules ?? {};
  const positionOf = ({ line, column }: Finding): number => (file.getLineStarts()[line - 1] ?? 0) + column - 1;
  return {
    within: (start, end) => findings.filter((finding) => start <= positionOf(finding) && positionOf(finding) < end),
    activeRules: rulesOnIn(active),
    recommendedRules: rulesOnIn(active, ...definePolicy({ preset: 'recommended' }).map((each) => each.rules ?? {})),
  };
}
