import path from 'node:path';
import ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { newErrors } from '../../compiler/diagnostics.js';
import { projectOf, type Project } from '../../compiler/project.js';
import { findAll } from '../../compiler/syntax/traversal.js';
import type { Excluded } from '../../rewrite/plan/exclusions.js';
import { outcomesOf } from '../../rewrite/plan/outcomes.js';
import type { Scope } from '../../rewrite/plan/scope.js';
import { planRewrite, type Plan } from '../../rewrite/planner.js';
import { applyEdits } from '../../rewrite/text/edits.js';
import { checkedPlan } from '../../rewrite/verify/checked-plan.js';
import { fail, shortPath } from '../../session/messages.js';
import type { OpenProject } from '../../session/open-project.js';
import { filesOf } from '../../session/selection.js';
import type { Tsconfig } from '../../session/tsconfigs.js';
import { projectsOf, type StatedPolicy } from '../linting/eslint-config.js';
import { plural } from '../terminal.js';
import { checkChange, errorsInOwnProjects, ownerOf } from './compile-checks.js';
import { formatAll } from './formatters.js';
import {
  addCallers,
  migrationScopeOf,
  openForMigration,
  unwritableAmong,
  widenSlice,
  type MigrationRequest,
} from './open-projects.js';
import { MigrationReport } from './report.js';
import { smallestRouteIn } from './routes/next-route.js';
import { isThrownInRoute, type SelectedThrow } from './slice.js';

/** Planning repeats, because one conversion can enable another by removing a catch that relied on a throw. */
const MAX_ROUNDS = 5;

function textsOf({ edits }: Plan): [string, string][] {
  return [...edits].map(([file, own]) => [file.fileName, applyEdits(file.text, own)]);
}

/** Each `@ts-` comment of a text, with the line that it applies to. */
function directivesIn(text: string): string | undefined {
  return text.match(/@ts-.*\s*.*/g)?.join();
}

/** Converts throws in memory, project by project, keeping only what still compiles. */
export class Migration {
  /** The text of each changed or new file. */
  readonly texts = new Map<string, string>();
  readonly report = new MigrationReport((fileName) => this.request.session.textOnDisk(fileName));
  /** The affected files that their own projects have not type-checked yet. */
  readonly unchecked = new Set<string>();

  /** @param fragile The other projects' files that every plan is type-checked in. */
  constructor(
    private readonly request: MigrationRequest,
    private readonly fragile: ReadonlySet<string>,
  ) {}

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
      const outcomes = outcomesOf(graph);
      for (const { node } of throwSites)
        if (graph.rewrites(node) && outcomes.get(node) !== 'answered') excluded.set(node, { id: 'only-rethrown' });
    }
  }

  /** The plan that adds no compiler error, with the program that it leaves. */
  private verifiedPlan(
    project: Project,
    config: Tsconfig,
    throwSites: readonly SelectedThrow[],
  ): { plan: Plan; program: ts.Program } {
    const { session, onlyChecked, progress } = this.request;
    const scope = migrationScopeOf(this.request, project.program, config);
    const excluded = unwritableAmong(scope, throwSites);
    if (onlyChecked) this.excludeUnchecked(project, scope, throwSites, excluded);
    let { program } = project;
    let affected: string[] = [];
    const plan = checkedPlan(project, scope, throwSites, excluded, (attempted) => {
      progress(`Type-checking ${plural(attempted.edits.size, 'changed file')}`);
      const changed = new Map(textsOf(attempted));
      const texts = new Map([...this.texts, ...changed]);
      program = session.programOf(config, texts, project.program);
      const checked = checkChange(project, projectOf(program, project.policy, project.root), changed);
      affected = checked.affected;
      return checked.errors.length > 0
        ? checked.errors
        : errorsInOwnProjects(session, texts, this.fragile, false, progress);
    });
    if (plan.edits.size === 0) return { plan, program: project.program };
    for (const [fileName, text] of textsOf(plan)) this.texts.set(fileName, text);
    for (const fileName of affected)
      if (ownerOf(session.selection, fileName)?.path !== config.path || !program.getSourceFile(fileName))
        this.unchecked.add(fileName);
    return { plan, program };
  }

  private open(own: Tsconfig, groups: ReadonlyMap<StatedPolicy, string[]>): OpenProject {
    const { session, resultModule } = this.request;
    const open = openForMigration(session, own, this.texts, resultModule);
    const sitesByPolicy = (): SelectedThrow[][] =>
      [...groups].map(([{ policy, root }, files]) => this.throwsIn(projectOf(open.program, policy, root), files));
    do addCallers(this.request, open, sitesByPolicy());
    while (widenSlice(this.request, open, sitesByPolicy));
    return open;
  }

  /** Counts the expected throws that lie in routes, which a migration has no need to touch. */
  private survey({ program }: OpenProject, fileNames: readonly string[]): void {
    const { source, slice } = this.request;
    const projectAt = projectsOf(program, source);
    for (const file of fileNames.flatMap((fileName) => program.getSourceFile(fileName) ?? [])) {
      const throws = findAll(file, ts.isThrowStatement).filter((node) => slice.routes?.has(node) !== false);
      this.report.thrownInRoutes += throws.filter((node) => isThrownInRoute(projectAt(file), node)).length;
    }
  }

  private findNextRoute({ program, config }: OpenProject, fileNames: readonly string[]): void {
    const files = fileNames.flatMap((fileName) => program.getSourceFile(fileName) ?? []);
    const [first] = files;
    if (!first) return;
    this.request.progress('Looking for the next route');
    const project = projectsOf(program, this.request.source)(first);
    this.report.offerRoute(smallestRouteIn(project, migrationScopeOf(this.request, program, config), files));
  }

  async run(own: Tsconfig): Promise<void> {
    const { session, source, slice, progress } = this.request;
    const groups = new Map<StatedPolicy, string[]>();
    for (const fileName of filesOf(session.selection, own)) {
      const stated = source.enforced.has(fileName) ? source.policies.get(fileName) : undefined;
      if (stated) append(groups, stated, fileName);
    }
    const fileNames = [...groups.values()].flat();
    if (
      !fileNames.some((fileName) =>
        slice.mayConcern(fileName, this.texts.get(fileName) ?? session.textOnDisk(fileName) ?? ''),
      )
    )
      return;
    progress(`Reading ${shortPath(own.path)}`);
    const before = new Map(this.texts);
    const open = this.open(own, groups);
    const { config } = open;
    this.survey(open, fileNames);
    // With nothing written, the way to begin is a route of the code as it stands.
    const looksAhead = !slice.isWhole || !!this.request.write;
    if (!looksAhead) this.findNextRoute(open, fileNames);
    for (const [{ policy, root }, files] of groups) {
      for (let round = 0, mayGoOn = true; round < MAX_ROUNDS && mayGoOn; round++) {
        const project = projectOf(open.program, policy, root);
        const throwSites = this.throwsIn(project, files);
        progress(`Planning ${plural(throwSites.length, 'throw')} of ${shortPath(path.dirname(own.path))}`);
        const verified = this.verifiedPlan(project, config, throwSites);
        this.report.record(verified.plan.graph, throwSites, round === 0);
        const { left, units } = verified.plan.graph;
        mayGoOn =
          verified.program !== open.program && (left.size > 0 || [...units.values()].some(({ split }) => split));
        open.program = verified.program;
      }
    }
    // A whole run leaves a route something to do only where it has left a throw that a split would take.
    const mayHaveMore = !slice.isWhole || (!this.request.split && this.report.left.length > 0);
    if (looksAhead && mayHaveMore) this.findNextRoute(open, fileNames);
    await this.format(
      config,
      open.program,
      [...this.texts].filter(([fileName, text]) => before.get(fileName) !== text),
    );
  }

  /** Formatting can move a `@ts-expect-error` off its line, so it is checked too. */
  private async format(config: Tsconfig, program: ts.Program, changed: readonly [string, string][]): Promise<void> {
    const texts = await formatAll(changed, (fileName) => this.request.session.textOnDisk(fileName));
    const risky = changed
      .filter(([fileName, text]) => directivesIn(text) !== directivesIn(texts.get(fileName) ?? text))
      .map(([fileName]) => fileName);
    const errors =
      risky.length > 0
        ? newErrors(program, this.request.session.programOf(config, new Map([...this.texts, ...texts]), program), risky)
        : [];
    for (const [fileName, text] of texts) {
      if (!errors.some(({ file }) => file?.fileName === fileName)) this.texts.set(fileName, text);
    }
  }
}

/**
 * The migration that leaves every project compiling. Few changes break a project that they were not planned in, so those
 * are checked once, at the end. If a file there does break, all is planned again with that file checked at each step.
 */
export async function planMigration(request: MigrationRequest): Promise<Migration> {
  const { session, progress } = request;
  const fragile = new Set<string>();
  for (;;) {
    const migration = new Migration(request, fragile);
    for (const config of session.selection.configs) await migration.run(config);
    const errors = errorsInOwnProjects(session, migration.texts, migration.unchecked, true, progress);
    const broken = errors.map(({ file }) => file?.fileName ?? session.selection.root);
    if (broken.length === 0) return migration;
    const stubborn = broken.find((fileName) => fragile.has(fileName));
    if (stubborn) fail(`no migration was found that keeps ${shortPath(stubborn)} compiling, so nothing was changed.`);
    for (const fileName of broken) fragile.add(fileName);
  }
}
