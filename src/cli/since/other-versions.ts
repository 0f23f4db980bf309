import { ESLint, type Linter, type Rule } from 'eslint';
import type ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { isSourceFileName, slashed } from '../../compiler/files/paths.js';
import { EDITS_KEY } from '../../policy/edits.js';
import { SCRIPT_FILES } from '../../policy/files.js';
import { programBefore } from '../../session/edited-programs.js';
import type { LintRun } from '../check/runs.js';
import { isOwnRule, parserWith, RECORDING_PLUGIN } from '../linting/own-linting.js';
import { textOnDisk } from './change.js';
import { placeFindings, type PlacedFinding } from './matching.js';

/** A run that also notes the program of each file, whichever parser and tsconfig the project's config has chosen. */
export function recordingPrograms(run: LintRun, programs: Map<string, ts.Program>): LintRun {
  const record: Rule.RuleModule = {
    create({ physicalFilename, sourceCode }) {
      const { program } = (sourceCode.parserServices ?? {}) as { program?: ts.Program | null };
      if (program) programs.set(physicalFilename, program);
      return {};
    },
  };
  const entry: Linter.Config = {
    plugins: { [RECORDING_PLUGIN]: { rules: { record } } },
    rules: { [`${RECORDING_PLUGIN}/record`]: 'error' },
  };
  return { ...run, options: { ...run.options, overrideConfig: [run.options.overrideConfig ?? [], entry].flat() } };
}

/**
 * Lints some files under a run's config, with the types of a given program.
 * @param texts The texts that differ from those on disk.
 */
export async function findingsUnder(
  run: LintRun,
  program: ts.Program,
  files: readonly string[],
  texts: ReadonlyMap<string, string>,
): Promise<PlacedFinding[]> {
  const parser = parserWith(run.options.cwd, (fileName, text) =>
    // A component's script is known only once its own parser has taken it out.
    isSourceFileName(fileName) && program.getSourceFile(fileName)
      ? program
      : programBefore(program, { oldTexts: new Map([[fileName, text]]), added: new Set() }, [fileName]),
  );
  const ownTypes: Linter.Config[] = [
    { languageOptions: { parserOptions: { parser, project: false, projectService: false } } },
    { files: SCRIPT_FILES, languageOptions: { parser } },
    { settings: { [EDITS_KEY]: 'none' } },
  ];
  const eslint = new ESLint({
    ...run.options,
    overrideConfig: [run.options.overrideConfig ?? [], ownTypes].flat(),
    ruleFilter: ({ ruleId }) => isOwnRule(ruleId),
  });
  const findings: PlacedFinding[] = [];
  for (const filePath of files) {
    const text = texts.get(filePath) ?? textOnDisk(filePath);
    const [result] = await eslint.lintText(text, { filePath, warnIgnored: false });
    findings.push(...placeFindings(filePath, text, result?.messages ?? []));
  }
  return findings;
}

/** Some files by their program. The project service makes a new one for a tsconfig whenever it opens a component. */
export function byTsconfig(programs: ReadonlyMap<string, ts.Program>): { program: ts.Program; files: string[] }[] {
  const groups = new Map<unknown, { program: ts.Program; files: string[] }>();
  for (const [file, program] of programs) {
    const group = getOrCreate(groups, program.getCompilerOptions().configFilePath, () => ({ program, files: [] }));
    group.program = program;
    group.files.push(slashed(file));
  }
  return [...groups.values()];
}
