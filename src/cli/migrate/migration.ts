import type ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { isSourceFileName } from '../../compiler/files.js';
import { dependantsOf } from '../../compiler/modules.js';
import { projectOf, type Project } from '../../compiler/project.js';
import type { Policy } from '../../policy/policy.js';
import { solve, type Excluded } from '../../rewrite/plan/graph.js';
import type { Scope } from '../../rewrite/plan/scope.js';
import type { Plan } from '../../rewrite/planner.js';
import { applyEdits } from '../../rewrite/text/edits.js';
import { checkedPlan } from '../../rewrite/verify/checked-plan.js';
import { declarationErrorsIn, errorsIn, newErrors } from '../../rewrite/verify/new-errors.js';
import { locationOf, plural, shortPath, type Location, type Progress } from '../terminal.js';
import type { PolicySource } from '../workspace/eslint-config.js';
import { Compiler } from '../workspace/programs.js';
import { sourcesOf, type Tsconfig } from '../workspace/tsconfigs.js';
import { formatWithPrettier } from './prettier.js';
import { functionNamesAt, type SelectedThrow, type Slice } from './slice.js';
import { writableIn } from './writable.js';

/** A throw or a call, where it stood before the migration. */
export interface Entry extends Location {
  error: string;
  function?: string;
  reason?: string;
}

/** One conversion can clear the way for another, by removing a catch that relied on a throw. */
const MAX_ROUNDS = 5;

/** A file of another project can lead to more: the files that import it, or that call what it no longer blocks. */
const MAX_EXTENSIONS = 4;

function entryOf(node: ts.Node, error: string, reason?: string): Entry {
  const [name] = functionNamesAt(node);
  return {
    ...locationOf(node),
    error,
    ...(name !== undefined && { function: name }),
    ...(reason !== undefined && { reason }),
  };
}

/** Names a throw across rounds, in which its position changes. */
function keyOf({ node }: SelectedThrow): string {
  return [node.getSourceFile().fileName, ...functionNamesAt(node), node.getText().replace(/\s+/g, '')].join(' ');
}

/** Converts throws in memory, keeping only what still compiles. */
export class Migration {
  readonly compiler = new Compiler();
  /** The new text of each changed file. */
  readonly texts = new Map<string, string>();
  readonly converted: Entry[] = [];
  /** The calls at which a failure is thrown again. */
  readonly rethrown: Entry[] = [];
  private readonly unconverted: [key: string, entry: Entry][] = [];

  constructor(
    private readonly root: string,
    private readonly source: PolicySource,
    private readonly slice: Slice,
    private readonly progress: Progress,
  ) {}

  get left(): Entry[] {
    return this.unconverted.map(([, entry]) => entry);
  }

  private throwsIn(project: Project, config: Tsconfig, policy: Policy): SelectedThrow[] {
    const { enforced, policies } = this.source;
    return sourcesOf(config)
      .filter((fileName) => enforced.has(fileName) && policies.get(fileName) === policy)
      .flatMap((fileName) => project.program.getSourceFile(fileName) ?? [])
      .flatMap((file) => this.slice.throwsIn(project, file));
  }

  /** The plan that adds no compiler error, with the program that it leaves. */
  private verifiedPlan(
    project: Project,
    config: Tsconfig,
    scope: Scope,
    throwSites: readonly SelectedThrow[],
  ): { plan: Plan; program: ts.Program } {
    const excluded: Excluded = new Map();
    for (const { node } of throwSites) {
      if (!scope.isWritable?.(node.getSourceFile()))
        excluded.set(node, 'its file is generated, is not UTF-8, or lies outside the project');
    }
    let { program } = project;
    const textsOf = ({ edits }: Plan): [string, string][] =>
      [...edits].map(([file, own]) => [file.fileName, applyEdits(file.text, own)]);
    const plan = checkedPlan(project, scope, throwSites, excluded, (attempted) => {
      const changed = [...attempted.edits.keys()];
      this.progress(`Type-checking ${plural(changed.length, 'changed file')}`);
      program = this.compiler.build(config, new Map([...this.texts, ...textsOf(attempted)]), project.program);
      const namesOf = (files: readonly ts.SourceFile[]): string[] => files.map(({ fileName }) => fileName);
      const errors = [errorsIn, declarationErrorsIn].flatMap((errorsOf) =>
        newErrors(project.program, program, namesOf(changed), errorsOf),
      );
      return errors.length > 0 ? errors : newErrors(project.program, program, namesOf(dependantsOf(project, changed)));
    });
    for (const [fileName, text] of textsOf(plan)) this.texts.set(fileName, text);
    return { plan, program: plan.edits.size > 0 ? program : project.program };
  }

  private record({ graph }: Plan, throwSites: readonly SelectedThrow[], isFirstRound: boolean): void {
    // Overlapping projects and later rounds meet the same throws again.
    const earlier = [...this.unconverted];
    for (const throwSite of throwSites) {
      const key = keyOf(throwSite);
      const index = earlier.findIndex(([other]) => other === key);
      const [known] = index < 0 ? [] : earlier.splice(index, 1);
      if (graph.pointAt.has(throwSite.node)) {
        const entry = known?.[1] ?? entryOf(throwSite.node, throwSite.error.name);
        delete entry.reason;
        if (known) this.unconverted.splice(this.unconverted.indexOf(known), 1);
        this.converted.push(entry);
      } else if (!known && isFirstRound) {
        this.unconverted.push([key, entryOf(throwSite.node, throwSite.error.name, graph.left.get(throwSite.node))]);
      }
    }
    for (const [{ node }, { stop, escaping }] of graph.routes) {
      if (stop !== undefined)
        this.rethrown.push(entryOf(node, [...new Set(escaping.map(({ error }) => error.name))].join(' | '), stop));
    }
  }

  /**
   * A workspace is one program. The files of other packages that would block a conversion, by importing what holds it,
   * are read too: most of them turn out not to call it.
   */
  private withSiblingFiles(own: Tsconfig): { config: Tsconfig; program: ts.Program } {
    let [config, program] = [own, this.compiler.build(own, this.texts)];
    const ownFileNames = new Set(program.getSourceFiles().map(({ fileName }) => fileName));
    const { allowJs = false } = own.parsed.options;
    // The programs share their files, so the throws are the same in each.
    const throwSites = new Map<Policy, SelectedThrow[]>();
    for (let round = 0; round < MAX_EXTENSIONS; round++) {
      const outsiders = new Set<string>();
      for (const policy of new Set(this.source.policies.values())) {
        const project = projectOf(program, policy, this.source.root);
        const scope: Scope = { mode: 'migration', isWritable: writableIn(this.root, config), outsiders };
        solve(
          project,
          scope,
          getOrCreate(throwSites, policy, () => this.throwsIn(project, own, policy)),
          new Map(),
        );
      }
      const added = [...outsiders].filter(
        (fileName) => isSourceFileName(fileName, allowJs) && !program.getSourceFile(fileName),
      );
      if (added.length === 0) break;
      this.progress(`Reading ${plural(added.length, 'file')} of other projects`);
      config = { ...own, extraFiles: { ownFileNames, fileNames: [...(config.extraFiles?.fileNames ?? []), ...added] } };
      program = this.compiler.build(config, this.texts);
    }
    return { config, program };
  }

  async run(own: Tsconfig): Promise<void> {
    this.progress(`Reading ${shortPath(own.path)}`);
    const before = new Map(this.texts);
    const { config, ...start } = this.withSiblingFiles(own);
    const scope: Scope = { mode: 'migration', isWritable: writableIn(this.root, config) };
    let { program } = start;
    for (const policy of new Set(this.source.policies.values())) {
      for (let round = 0, mayGoOn = true; round < MAX_ROUNDS && mayGoOn; round++) {
        const project = projectOf(program, policy, this.source.root);
        const throwSites = this.throwsIn(project, config, policy);
        this.progress(`Planning ${plural(throwSites.length, 'throw')}`);
        const verified = this.verifiedPlan(project, config, scope, throwSites);
        this.record(verified.plan, throwSites, round === 0);
        mayGoOn = verified.program !== program && this.unconverted.length + this.rethrown.length > 0;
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
    const formatted = new Map<string, string>();
    for (const [fileName, text] of changed) {
      const pretty = await formatWithPrettier(fileName, text);
      if (pretty !== text) formatted.set(fileName, pretty);
    }
    const risky = [...formatted].filter(([, text]) => text.includes('@ts-')).map(([fileName]) => fileName);
    const errors =
      risky.length > 0
        ? newErrors(program, this.compiler.build(config, new Map([...this.texts, ...formatted]), program), risky)
        : [];
    for (const [fileName, text] of formatted) {
      if (!errors.some(({ file }) => file?.fileName === fileName)) this.texts.set(fileName, text);
    }
  }
}
