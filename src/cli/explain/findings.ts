import path from 'node:path';
import { ESLint, type Linter } from 'eslint';
import type ts from 'typescript';
import { isInside } from '../../compiler/files/paths.js';
import type { Project } from '../../compiler/project.js';
import { PLUGIN_KEY } from '../../configs/define-policy.js';
import type { ActiveRules, RuleOptions } from '../../faults/verdict.js';
import errorPolicy, { definePolicy } from '../../index.js';
import { rules } from '../../rules/index.js';
import { EDITS_KEY } from '../../policy/edits.js';
import { SCRIPT_FILES } from '../../policy/files.js';
import { SETTINGS_KEY } from '../../policy/policy.js';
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
export class FileFindings {
  private constructor(
    private readonly file: ts.SourceFile,
    private readonly findings: readonly Finding[],
    private readonly rules: RulesConfig,
  ) {}

  /** Lints with the project's rules for that file, or with `recommended` where it has no policy. */
  static async of(
    { program, policy, root }: Project,
    file: ts.SourceFile,
    source: PolicySource,
  ): Promise<FileFindings> {
    if (!source.policies.has(file.fileName)) return new FileFindings(file, [], {});
    const stated = source.rules.get(file.fileName);
    const own = stated && {
      files: SCRIPT_FILES,
      plugins: { [PLUGIN_KEY]: errorPolicy as ESLint.Plugin },
      settings: { [SETTINGS_KEY]: policy },
      rules: Object.fromEntries(Object.entries(stated).filter(([id]) => isOwnRule(id))),
    };
    const cwd = isInside(root, file.fileName) ? root : path.dirname(file.fileName);
    const eslint = new ESLint({
      cwd,
      overrideConfigFile: true,
      overrideConfig: [
        {
          files: SCRIPT_FILES,
          languageOptions: { parser: parserWith(cwd, () => program) },
          settings: { [EDITS_KEY]: 'none' },
        },
        ...(own ? [own] : definePolicy({ ...policy, files: SCRIPT_FILES })),
      ],
    });
    const [result] = await eslint.lintText(file.text, { filePath: file.fileName });
    const config = (await eslint.calculateConfigForFile(file.fileName)) as Linter.Config | undefined;
    const findings = [...(result?.messages ?? []), ...(result?.suppressedMessages ?? [])].flatMap(
      ({ ruleId, severity, message, line, column, ...rest }): Finding[] =>
        ruleId?.startsWith(`${PLUGIN_KEY}/`)
          ? [
              {
                rule: ruleId,
                severity: severity === 2 ? 'error' : 'warning',
                message,
                line,
                column,
                isDisabled: 'suppressions' in rest,
              },
            ]
          : [],
    );
    return new FileFindings(file, findings, config?.rules ?? {});
  }

  /** The findings that start in a range of the file. */
  within(start: number, end: number): Finding[] {
    return this.findings.filter(({ line, column }) => {
      const position = (this.file.getLineStarts()[line - 1] ?? 0) + column - 1;
      return start <= position && position < end;
    });
  }

  /** The rules that are on for the file, with their options. */
  get activeRules(): ActiveRules {
    return rulesOnIn(this.rules);
  }

  /** The same rules, and those of `recommended` that are off. */
  get recommendedRules(): ActiveRules {
    return rulesOnIn(this.rules, ...definePolicy({ preset: 'recommended' }).map((config) => config.rules ?? {}));
  }
}
