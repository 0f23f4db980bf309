import { ESLint, type Linter } from 'eslint';
import path from 'node:path';
import type ts from 'typescript';
import { isInside } from '../../compiler/files/paths.js';
import type { Project } from '../../compiler/project.js';
import { PLUGIN_KEY } from '../../configs/define-policy.js';
import type { RuleOptions } from '../../faults/verdict.js';
import errorPolicy, { definePolicy } from '../../index.js';
import { SCRIPT_FILES } from '../../policy/files.js';
import { SETTINGS_KEY } from '../../policy/policy.js';
import { audience } from '../../rules/support/audience.js';
import { HANDLER_EXCUSES } from '../../rules/support/excuse-options.js';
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

/** What the linter makes of a file. */
export class FileFindings {
  private constructor(
    private readonly file: ts.SourceFile,
    private readonly findings: readonly Finding[],
    private readonly rules: NonNullable<Linter.Config['rules']>,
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
        { files: SCRIPT_FILES, languageOptions: { parser: parserWith(cwd, () => program) } },
        ...(own ? [own] : definePolicy({ ...policy, files: SCRIPT_FILES })),
      ],
    });
    Object.assign(audience, { getsFixes: false, getsSuggestions: false });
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

  /** The findings of some rules that start in a stretch of the file. */
  within(start: number, end: number, rules: readonly string[]): Finding[] {
    return this.findings.filter(({ rule, line, column }) => {
      const position = (this.file.getLineStarts()[line - 1] ?? 0) + column - 1;
      return start <= position && position < end && rules.includes(rule.slice(PLUGIN_KEY.length + 1));
    });
  }

  isOn(rule: string): boolean {
    return isOn(this.rules[`${PLUGIN_KEY}/${rule}`]);
  }

  /** A rule's options. One that is off and has none is taken as `recommended` has it. */
  optionsOf(rule: string): RuleOptions {
    const entry = this.rules[`${PLUGIN_KEY}/${rule}`];
    return (Array.isArray(entry) ? (entry[1] as RuleOptions | undefined) : undefined) ?? HANDLER_EXCUSES;
  }
}
