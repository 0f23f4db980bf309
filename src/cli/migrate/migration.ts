import path from 'node:path';
import ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { isSourceFileName } from '../../compiler/files/paths.js';
import { projectOf, type Project } from '../../compiler/project.js';
import { throwsThatGetChecked } from '../../rewrite/plan/checked-throws.js';
import type { Excluded } from '../../rewrite/plan/exclusions.js';
import { solve } from '../../rewrite/plan/graph.js';
import type { Scope } from '../../rewrite/plan/scope.js';
import { MIGRATION } from '../../rewrite/plan/strategies.js';
import { planRewrite, type Plan } from '../../rewrite/planner.js';
import { mayBeResultModule } from '../../rewrite/result-module/places.js';
import { applyEdits } from '../../rewrite/text/edits.js';
import { checkedPlan } from '../../rewrite/verify/checked-plan.js';
import { newErrors } from '../../compiler/diagnostics.js';
import { fail, plural, shortPath, type Progress } from '../terminal.js';
import { projectOfFile, type PolicySource, type StatedPolicy } from '../linting/eslint-config.js';
import { Compiler } from '../../session/programs.js';
import { filesOf, type Selection } from '../../session/selection.js';
import type { Tsconfig } from '../../session/tsconfigs.js';
import { errorsInProject, errorsOfChange } from './compile-checks.js';
import { formatted } from './formatters.js';
import { MigrationReport } from './report.js';
import type { SelectedThrow, Slice } from './slice.js';
import { writableIn } from './writable.js';

export interface MigrationRequest {
  selection: Selection;
  /** Of every file that may change, and not only of those whose throws are converted. */
  source: PolicySource;
  slice: Slice;
  resultModule?: string | undefined;
  /** Whether to leave the throws that every caller would throw again. */
  onlyChecked?: boolean | undefined;
  progress: Progress;
}

/** One conversion can clear the way for another, by removing a catch that relied on a throw. */
const MAX_ROUNDS = 5;

/** A file of another project can lead to more: the files that import it, or that call what it no longer blocks. */
const MAX_EXTENSIONS = 8;

function textsOf({ edits }: Plan): [string, string][] {
  return [...edits].map(([file, own]) => [file.fileName, applyEdits(file.text, own)]);
}

/** Converts throws in memory, project by project, keeping only what still compiles. */
export class Migration {
  readonly compiler: Compiler;
  /** The text of each changed or new file. */
  readonly texts = new Map<string, string>();
  readonly report = new MigrationReport((fileName) => this.compiler.textOnDisk(fileName));
  /** The project that the last change was type-checked in. */
  lastChecked: Tsconfig | undefined;

  /** @param fragile The other projects that every plan is type-checked in. */
  constructor(
    private readonly request: MigrationRequest,
    private readonly fragile: readonly Tsconfig[],
  ) {
    this.compiler = new Compiler(request.selection);
  }

  private scopeOf(program: ts.Program, config: Tsconfig): Scope {
    const { selection, source, resultModule } = this.request;
    const projectAt = ({ fileName }: ts.SourceFile): Project =>
      projectOfFile(program, fileName, source, selection.root);
    return { strategy: MIGRATION, isWritable: writableIn(selection, config), projectAt, resultModule };
  }

  private throwsIn(project: Project, fileNames: readonly string[]): SelectedThrow[] {
    return fileNames
      .flatMap((fileName) => project.program.getSourceFile(fileName) ?? [])
      .flatMap((file) => this.request.slice.throwsIn(project, file));
  }

  private excludeUnchecked(
    project: Project,
    scope: Scope,
    throwSites: readonly SelectedThrow[],
    excluded: Excluded,
  ): void {
    for (let known = -1; known !== excluded.size;) {
      known = excluded.size;
      const { graph } = planRewrite(project, scope, throwSites, excluded);
      const checked = throwsThatGetChecked(graph);
      for (const { node } of throwSites)
        if (graph.rewrites(node) && !checked.has(node)) excluded.set(node, { id: 'only-rethrown' });
    }
  }

  /** The plan that adds no compiler error, with the program that it leaves. */
  private verifiedPlan(
    project: Project,
    config: Tsconfig,
    throwSites: readonly SelectedThrow[],
  ): { plan: Plan; program: ts.Program } {
    const { selection, onlyChecked, progress } = this.request;
    const scope = this.scopeOf(project.program, config);
    const excluded: Excluded = new Map();
    for (const { node } of throwSites) {
      if (!scope.isWritable?.(node.getSourceFile())) excluded.set(node, { id: 'unwritable-file' });
    }
    if (onlyChecked) this.excludeUnchecked(project, scope, throwSites, excluded);
    let { program } = project;
    const plan = checkedPlan(project, scope, throwSites, excluded, (attempted) => {
      progress(`Type-checking ${plural(attempted.edits.size, 'changed file')}`);
      const texts = new Map([...this.texts, ...textsOf(attempted)]);
      program = this.compiler.build(config, texts, project.program);
      const errors = errorsOfChange(project, program, [...attempted.edits.keys()]);
      return errors.length > 0 ? errors : this.fragile.flatMap((other) => errorsInProject(selection, other, texts));
    });
    for (const [fileName, text] of textsOf(plan)) this.texts.set(fileName, text);
    return { plan, program: plan.edits.size > 0 ? program : project.program };
  }

  /** A project's program, with the Result modules of the others, and those of their files that may call what it converts. */
  private withSiblingFiles(
    own: Tsconfig,
    groups: ReadonlyMap<StatedPolicy, string[]>,
  ): { config: Tsconfig; program: ts.Program } {
    const { selection, resultModule, progress } = this.request;
    let config = own;
    let program = this.compiler.build(own, this.texts);
    const ownFileNames = new Set(program.getSourceFiles().map(({ fileName }) => fileName));
    const extend = (fileNames: Iterable<string>): boolean => {
      const added = [...fileNames].filter(
        (name) => isSourceFileName(name, own.parsed.options.allowJs ?? false) && !program.getSourceFile(name),
      );
      if (added.length === 0) return false;
      progress(`Reading ${plural(added.length, 'file')} of other projects`);
      config = { ...own, extraFiles: { ownFileNames, fileNames: [...(config.extraFiles?.fileNames ?? []), ...added] } };
      program = this.compiler.build(config, this.texts);
      return true;
    };
    // The programs share their files, so the throws are the same in each.
    const throwSites = [...groups].map(([stated, files]) => ({
      ...stated,
      sites: this.throwsIn(projectOf(program, stated.policy, stated.root), files),
    }));
    if (throwSites.every(({ sites }) => sites.length === 0)) return { config, program };
    const exists = (name: string): boolean => this.texts.has(name) || ts.sys.fileExists(name);
    extend(
      [...selection.owners.keys(), ...this.texts.keys(), resultModule ?? []]
        .flat()
        .filter((name) => (name === resultModule || mayBeResultModule(name)) && exists(name)),
    );
    for (let round = 0, mayGoOn = true; round < MAX_EXTENSIONS && mayGoOn; round++) {
      const externalFiles = new Set<string>();
      for (const { policy, root, sites } of throwSites)
        solve(projectOf(program, policy, root), { ...this.scopeOf(program, config), externalFiles }, sites, new Map());
      mayGoOn = extend(externalFiles);
    }
    return { config, program };
  }

  async run(own: Tsconfig): Promise<void> {
    const { selection, source, slice, progress } = this.request;
    const groups = new Map<StatedPolicy, string[]>();
    for (const fileName of filesOf(selection, own)) {
      const stated = source.enforced.has(fileName) ? source.policies.get(fileName) : undefined;
      if (stated && slice.mayConcern(this.compiler.textOnDisk(fileName) ?? ''))
        getOrCreate(groups, stated, () => []).push(fileName);
    }
    if (groups.size === 0) return;
    progress(`Reading ${shortPath(own.path)}`);
    const before = new Map(this.texts);
    const { config, ...start } = this.withSiblingFiles(own, groups);
    let { program } = start;
    for (const [{ policy, root }, files] of groups) {
      for (let round = 0, mayGoOn = true; round < MAX_ROUNDS && mayGoOn; round++) {
        const project = projectOf(program, policy, root);
        const throwSites = this.throwsIn(project, files);
        progress(`Planning ${plural(throwSites.length, 'throw')} of ${shortPath(path.dirname(own.path))}`);
        const verified = this.verifiedPlan(project, config, throwSites);
        this.report.record(verified.plan.graph, throwSites, round === 0);
        mayGoOn = verified.program !== program && verified.plan.graph.left.size > 0;
        if (verified.program !== program) this.lastChecked = own;
        program = verified.program;
      }
    }
    await this.format(
      config,
      program,
      [...this.texts].filter(([fileName, text]) => before.get(fileName) !== text),
    );
  }

  /** Formatting can move a `@ts-expect-error` off its line, so it is checked too. */
  private async format(config: Tsconfig, program: ts.Program, changed: readonly [string, string][]): Promise<void> {
    const texts = new Map<string, string>();
    for (const [fileName, text] of changed) {
      const pretty = await formatted(fileName, text, this.compiler.textOnDisk(fileName));
      if (pretty !== text) texts.set(fileName, pretty);
    }
    const risky = [...texts].filter(([, text]) => text.includes('@ts-')).map(([fileName]) => fileName);
    const errors =
      risky.length > 0
        ? newErrors(program, this.compiler.build(config, new Map([...this.texts, ...texts]), program), risky)
        : [];
    for (const [fileName, text] of texts) {
      if (!errors.some(({ file }) => file?.fileName === fileName)) this.texts.set(fileName, text);
    }
  }
}

/**
 * The migration that leaves every project compiling. Few changes break a project that they were not planned in, so those
 * are checked once, at the end. If one does break, all is planned again with that project checked at each step.
 */
export async function planMigration(request: MigrationRequest): Promise<Migration> {
  const { selection, progress } = request;
  const fragile: Tsconfig[] = [];
  for (;;) {
    const migration = new Migration(request, fragile);
    for (const config of selection.configs) await migration.run(config);
    const broken = [...new Set(selection.owners.values())].filter((config) => {
      if (migration.texts.size === 0 || config === migration.lastChecked) return false;
      progress(`Type-checking ${shortPath(config.path)}`);
      return errorsInProject(selection, config, migration.texts).length > 0;
    });
    if (broken.length === 0) return migration;
    const stubborn = broken.find((config) => fragile.includes(config));
    if (stubborn)
      fail(`no migration was found that keeps ${shortPath(stubborn.path)} compiling, so nothing was changed.`);
    fragile.push(...broken);
  }
}
