import { existsSync } from 'node:fs';
import type { ESLint } from 'eslint';
import type ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { isSourceFileName, slashed } from '../../compiler/files/paths.js';
import { Builds } from '../../session/builds.js';
import { canShareFiles, programBefore } from '../../session/edited-programs.js';
import { select, type Selection } from '../../session/selection.js';
import { workspaceAt, workspaceRootAbove } from '../../session/workspace.js';
import { lint, type Linted, type LintOptions } from '../check/lint.js';
import { withMessages } from '../check/results.js';
import type { LintRun } from '../check/runs.js';
import type { Progress } from '../terminal.js';
import { filesWithPossibleFindings } from './affected.js';
import { newFindingsBySources, usesChangedBuild } from './builds.js';
import { changeSince, textOnDisk, type TreeChange } from './change.js';
import { placeFindings, withoutOld, type PlacedFinding } from './matching.js';
import { ModuleGraph } from './module-graph.js';
import { movesIn } from './moves.js';
import { byTsconfig, findingsUnder, recordingPrograms } from './other-versions.js';
import { TypeFacts } from './type-facts.js';

/** The files of one run that share a tsconfig. */
interface Batch {
  run: LintRun;
  project: string;
}

/** The workspace that the command runs in, from its root or from one of its packages. */
function workspaceSelection(cwd: string): Selection | undefined {
  const root = workspaceAt(cwd)?.root ?? workspaceRootAbove(cwd);
  return root === undefined ? undefined : select([], undefined, root);
}

/** Identifies a finding in a file that has not changed. Its message may name a line elsewhere, which may have. */
function placeOf({ fileName, message: { line, column, ruleId } }: PlacedFinding): string {
  return [fileName, line, column, ruleId].join(':');
}

/** Lints what a change can affect, as it is and as it was, and keeps the findings that are new. */
export class ChangeLinter {
  private readonly change: TreeChange;
  private readonly workspace: Selection | undefined;
  private readonly graph: ModuleGraph;
  private readonly moves: Map<string, string>;
  private readonly facts = new TypeFacts();
  /** It shrinks as the types of one project after another become known. */
  private affected: Set<string>;
  private readonly findings: PlacedFinding[] = [];
  private readonly oldFindings: PlacedFinding[] = [];
  /** The places of the findings that only a comparison of the packages' sources shows to be new. */
  private readonly newBySources = new Set<string>();

  constructor(ref: string) {
    this.change = changeSince(ref, process.cwd());
    this.workspace = workspaceSelection(process.cwd());
    this.graph = new ModuleGraph(this.change.files, this.workspace && new Builds(this.workspace));
    this.affected = filesWithPossibleFindings(this.change, this.graph, this.facts);
    this.moves = movesIn(this.change);
  }

  private isChanged(fileName: string): boolean {
    return this.change.oldTexts.has(fileName) || this.change.added.has(fileName);
  }

  private filesOf({ run }: Batch): string[] {
    return run.files.filter((file) => this.affected.has(slashed(file)));
  }

  /** The batches with changed files come first, since their types may spare the others. */
  private async batchesOf(runs: AsyncIterable<LintRun>): Promise<Batch[]> {
    const batches: Batch[] = [];
    for await (const run of runs) {
      const byProject = new Map<string, string[]>();
      for (const file of run.files) append(byProject, this.graph.projectOf(slashed(file)), file);
      for (const [project, files] of byProject) batches.push({ run: { ...run, files, others: [] }, project });
    }
    const isUnchanged = ({ run }: Batch): number => Number(!run.files.some((file) => this.isChanged(slashed(file))));
    return batches.sort((a, b) => isUnchanged(a) - isUnchanged(b));
  }

  /** Gives all of today's findings in the affected files. Once it has ended, `onlyNew` tells which are new. */
  async *lint(runs: AsyncIterable<LintRun>, options: LintOptions, progress: Progress): AsyncGenerator<Linted> {
    const batches = await this.batchesOf(runs);
    for (let batch = batches.shift(); batch; batch = batches.shift()) {
      const run = { ...batch.run, files: this.filesOf(batch) };
      const programs = new Map<string, ts.Program>();
      const linted = await lint(recordingPrograms(run, programs), options, progress);
      const findings = linted.results
        .filter(({ messages }) => messages.length > 0)
        .flatMap(({ filePath, messages }) => placeFindings(slashed(filePath), textOnDisk(filePath), messages));
      this.findings.push(...findings);
      progress(`Checking ${run.title} as it was`);
      for (const { program, files } of byTsconfig(programs)) {
        const before = await this.lintAsItWas(batch, program, files, new Set(findings.map(({ fileName }) => fileName)));
        if (batches.some((other) => this.filesOf(other).some((file) => !this.isChanged(slashed(file)))))
          this.narrow(batch, program, before);
      }
      yield linted;
    }
  }

  private narrow({ project }: Batch, after: ts.Program, before: () => ts.Program): void {
    const { change, graph, facts, affected } = this;
    // The native compiler's types cannot be compared with those of a program that is made here.
    if (!canShareFiles(after)) return;
    const has = (fileName: string): boolean => graph.projectOf(fileName) === project;
    this.affected = facts.using({ after, before, has, affected }, () =>
      filesWithPossibleFindings(change, graph, facts),
    );
  }

  /** The file with whose program a deleted one is linted: one of its own project or, failing that, the one that took its code. */
  private hostOf(deleted: string): string | undefined {
    const { graph } = this;
    const taker = this.moves.get(deleted);
    if (taker === undefined) return undefined;
    const isBeside = (file: string): boolean =>
      graph.projectOf(file) === graph.projectOf(deleted) && isSourceFileName(file, false) && existsSync(file);
    return [taker, ...this.change.oldTexts.keys(), ...this.change.added].find(isBeside) ?? taker;
  }

  /** Collects the old findings of the files that have findings now, or that code has moved out of. Gives the old program. */
  private async lintAsItWas(
    { run, project }: Batch,
    program: ts.Program,
    files: readonly string[],
    reported: ReadonlySet<string>,
  ): Promise<() => ts.Program> {
    const { change, moves, workspace } = this;
    const deleted = [...change.oldTexts.keys()].filter((file) => !file.endsWith('.json') && !existsSync(file));
    const hosted = deleted.filter((file) => files.includes(this.hostOf(file) ?? ''));
    const roots = [...deleted.filter((file) => this.graph.projectOf(file) === project), ...hosted];
    let built: ts.Program | undefined;
    const before = (): ts.Program =>
      (built ??= programBefore(
        program,
        change,
        roots.filter((file) => isSourceFileName(file)),
      ));
    const kept = files.filter((file) => !change.added.has(file) && (reported.has(file) || moves.has(file)));
    if (kept.length + hosted.length === 0) return before;
    this.oldFindings.push(...(await findingsUnder(run, before(), [...kept, ...hosted], change.oldTexts)));
    if (workspace && usesChangedBuild(program, workspace, change))
      for (const finding of await newFindingsBySources(run, workspace, change, kept))
        this.newBySources.add(placeOf(finding));
    return before;
  }

  /** The results of all runs, less the findings that were there before. */
  onlyNew(results: readonly ESLint.LintResult[]): ESLint.LintResult[] {
    const { findings, oldFindings } = this;
    const inChange = ({ fileName }: PlacedFinding): boolean => this.isChanged(fileName);
    const oldPlaces = new Set(oldFindings.filter((each) => !inChange(each)).map(placeOf));
    const brought = [
      ...findings.filter((each) => this.newBySources.has(placeOf(each))),
      ...findings.filter((each) => !inChange(each) && !oldPlaces.has(placeOf(each))),
      ...withoutOld(findings.filter(inChange), oldFindings.filter(inChange), (file) => !existsSync(file)),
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
