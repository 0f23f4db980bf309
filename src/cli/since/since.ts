import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { ESLint } from 'eslint';
import type ts from 'typescript';
import { isInstalled } from '../../compiler/files/packages.js';
import { isInside, isSourceFileName, slashed } from '../../compiler/files/paths.js';
import { Builds } from '../../session/builds.js';
import { programBefore } from '../../session/edited-programs.js';
import { select, type Selection } from '../../session/selection.js';
import { Session } from '../../session/session.js';
import { workspaceAt, workspaceRootAbove } from '../../session/workspace.js';
import { lint, type Linted, type LintOptions } from '../check/lint.js';
import { withMessages } from '../check/results.js';
import type { LintRun } from '../check/runs.js';
import type { Progress } from '../terminal.js';
import { filesWithPossibleFindings } from './affected.js';
import { changeSince, type TreeChange } from './change.js';
import { placeFindings, withoutOld, type PlacedFinding } from './matching.js';
import { ModuleGraph } from './module-graph.js';
import { movesIn } from './moves.js';
import { findingsUnder, recordingPrograms } from './other-versions.js';

function textOnDisk(fileName: string): string {
  return readFileSync(fileName, 'utf8').replace(/^\uFEFF/, '');
}

function textsOf(fileNames: Iterable<string>, oldTexts?: ReadonlyMap<string, string>): Map<string, string> {
  return new Map([...fileNames].map((fileName) => [fileName, oldTexts?.get(fileName) ?? textOnDisk(fileName)]));
}

function folderOf(program: ts.Program): string {
  const { configFilePath } = program.getCompilerOptions();
  return typeof configFilePath === 'string' ? path.dirname(configFilePath) : program.getCurrentDirectory();
}

/** The workspace that the command runs in, from its root or from one of its packages. */
function workspaceSelection(cwd: string): Selection | undefined {
  const root = workspaceAt(cwd)?.root ?? workspaceRootAbove(cwd);
  return root === undefined ? undefined : select([], undefined, root);
}

/** Lints what a change can affect, as it is and as it was, and keeps the findings that are new. */
export class ChangeLinter {
  private readonly change: TreeChange;
  private readonly workspace: Selection | undefined;
  private readonly graph: ModuleGraph;
  private readonly affected: Set<string>;
  private readonly moves: Map<string, string>;
  private readonly findings: PlacedFinding[] = [];
  private readonly oldFindings: PlacedFinding[] = [];
  /** The findings that only a comparison of the packages' sources shows to be new. */
  private readonly newThroughBuilds = new Set<string>();

  constructor(ref: string) {
    this.change = changeSince(ref, process.cwd());
    this.workspace = workspaceSelection(process.cwd());
    this.graph = new ModuleGraph(this.change.files, this.workspace && new Builds(this.workspace));
    this.affected = filesWithPossibleFindings(this.change, this.graph);
    this.moves = movesIn(this.change);
  }

  private isChanged(fileName: string): boolean {
    return this.change.oldTexts.has(fileName) || this.change.added.has(fileName);
  }

  /** The file with whose program a deleted one is linted: one of its own project or, failing that, the one that took its code. */
  private hostOf(deleted: string): string | undefined {
    const { graph } = this;
    const taker = this.moves.get(deleted);
    if (taker === undefined) return undefined;
    const isBeside = (file: string): boolean =>
      graph.projectOf(file) === graph.projectOf(deleted) && isSourceFileName(file, false) && existsSync(file);
    return [taker, ...this.affected].find(isBeside) ?? taker;
  }

  async lint(run: LintRun, options: LintOptions, progress: Progress): Promise<Linted> {
    const files = run.files.filter((file) => this.affected.has(slashed(file)));
    const programs = new Map<string, ts.Program>();
    const others = run.others.filter(({ filePath }) => this.affected.has(slashed(filePath)));
    const linted = await lint(recordingPrograms({ ...run, files, others }, programs), options, progress);
    const byProgram = new Map<string, { program: ts.Program; files: string[] }>();
    for (const [file, program] of programs) {
      // The project service makes a new program for the same tsconfig whenever it opens a component.
      const key = String(program.getCompilerOptions().configFilePath as string | undefined);
      byProgram.set(key, { program, files: [...(byProgram.get(key)?.files ?? []), slashed(file)] });
    }
    const findings = linted.results.flatMap(({ filePath, messages }) =>
      messages.length > 0 ? placeFindings(slashed(filePath), textOnDisk(filePath), messages) : [],
    );
    this.findings.push(...findings);
    const reported = new Set(findings.map(({ fileName }) => fileName));
    progress(`Checking ${run.title} as it was`);
    for (const { program, files: own } of byProgram.values()) await this.lintAsItWas(run, program, own, reported);
    return linted;
  }

  private async lintAsItWas(
    run: LintRun,
    program: ts.Program,
    files: readonly string[],
    reported: ReadonlySet<string>,
  ): Promise<void> {
    const { change, moves } = this;
    const deleted = [...change.oldTexts.keys()].filter((file) => isSourceFileName(file) && !existsSync(file));
    const isOwn = (file: string): boolean => isInside(folderOf(program), file);
    const hosted = deleted.filter((file) => files.includes(this.hostOf(file) ?? ''));
    const kept = files.filter((file) => !change.added.has(file) && (reported.has(file) || moves.has(file)));
    if (kept.length + hosted.length === 0) return;
    const roots = [...deleted.filter(isOwn), ...hosted];
    const before = programBefore(program, change, roots);
    this.oldFindings.push(...(await findingsUnder(run, before, textsOf([...kept, ...hosted], change.oldTexts))));
    await this.compareSources(
      run,
      program,
      kept.filter((file) => reported.has(file)),
    );
  }

  /**
   * Git has no old build, so a package that is imported through its build looks the same in both programs.
   * Where such a package has changed, its users are compared again, with its sources in place of its build.
   */
  private async compareSources(run: LintRun, program: ts.Program, files: readonly string[]): Promise<void> {
    const { workspace, change } = this;
    const config = workspace?.owners.get(files[0] ?? '');
    if (!workspace || !config) return;
    const unseen = [...change.oldTexts.keys(), ...change.added].filter(
      (file) => workspace.owners.has(file) && !program.getSourceFile(file),
    );
    const tracked = new Set(change.files);
    const built = program.getSourceFiles().filter(({ fileName }) => !isInstalled(fileName) && !tracked.has(fileName));
    const usesChangedBuild = workspace.members.some(
      ({ directory }) =>
        unseen.some((file) => isInside(directory, file)) && built.some(({ fileName }) => isInside(directory, fileName)),
    );
    if (!usesChangedBuild) return;
    const session = new Session(workspace);
    const now = await findingsUnder(run, session.programOf(config), textsOf(files));
    const before = await findingsUnder(
      run,
      session.programOf(config, change.oldTexts),
      textsOf(files, change.oldTexts),
    );
    for (const finding of withoutOld(now, before, () => false)) this.newThroughBuilds.add(placeOf(finding));
  }

  /** The results of all runs, less the findings that were there before. */
  onlyNew(results: readonly ESLint.LintResult[]): ESLint.LintResult[] {
    const inChange = ({ fileName }: PlacedFinding): boolean => this.isChanged(fileName);
    const oldPlaces = new Set(this.oldFindings.filter((each) => !inChange(each)).map(placeOf));
    const brought = [
      ...this.findings.filter((each) => this.newThroughBuilds.has(placeOf(each))),
      ...this.findings.filter((each) => !inChange(each) && !oldPlaces.has(placeOf(each))),
      ...withoutOld(this.findings.filter(inChange), this.oldFindings.filter(inChange), (file) => !existsSync(file)),
    ];
    const messages = new Set(brought.map(({ message }) => message));
    return results.map((result) =>
      withMessages(
        result,
        result.messages.filter((message) => messages.has(message)),
      ),
    );
  }
}

/** Identifies a finding in a file that has not changed. Its message may name a line elsewhere, which may have. */
function placeOf({ fileName, message: { line, column, ruleId } }: PlacedFinding): string {
  return [fileName, line, column, ruleId].join(':');
}
