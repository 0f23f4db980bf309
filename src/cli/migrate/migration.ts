import type ts from 'typescript';
import { projectOf, type Project } from '../../compiler/project.js';
import type { Policy } from '../../policy/policy.js';
import type { Barred } from '../../rewrite/plan/graph.js';
import type { Scope } from '../../rewrite/plan/scope.js';
import { planRewrite, type Plan } from '../../rewrite/planner.js';
import { applyEdits } from '../../rewrite/text/edits.js';
import { locationOf, plural, shortPath, type Location, type Progress } from '../terminal.js';
import type { PolicySource } from '../workspace/eslint-config.js';
import { Compiler } from '../workspace/programs.js';
import { sourcesOf, type Tsconfig } from '../workspace/tsconfigs.js';
import { formatWithPrettier } from './prettier.js';
import { scopeOfMigration } from './scope.js';
import { functionNamesAt, type Seed, type Slice } from './slice.js';
import { barCauses, dependantsOf, newErrors } from './verify.js';

/** A throw or a call, where it stood before the migration. */
export interface Entry extends Location {
  error: string;
  function?: string;
  reason?: string;
}

/** One conversion can clear the way for another, by removing a catch that relied on a throw. */
const MAX_ROUNDS = 5;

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
function keyOf({ node }: Seed): string {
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

  private seedsIn(project: Project, config: Tsconfig, policy: Policy): Seed[] {
    const { enforced, policies } = this.source;
    return sourcesOf(config)
      .filter((fileName) => enforced.has(fileName) && policies.get(fileName) === policy)
      .flatMap((fileName) => project.program.getSourceFile(fileName) ?? [])
      .flatMap((file) => this.slice.seedsIn(project, file));
  }

  /** Plans, type-checks, and plans again without whatever added an error. */
  private verifiedPlan(
    project: Project,
    config: Tsconfig,
    scope: Scope,
    seeds: readonly Seed[],
  ): { plan: Plan; program: ts.Program } {
    const barred: Barred = new Map();
    for (const { node } of seeds) {
      if (!scope.isWritable?.(node.getSourceFile()))
        barred.set(node, 'its file is generated, is not UTF-8, or lies outside the project');
    }
    for (;;) {
      const plan = planRewrite(project, scope, seeds, barred);
      const changed = [...plan.edits.keys()];
      if (changed.length === 0) return { plan, program: project.program };
      this.progress(`Type-checking ${plural(changed.length, 'changed file')}`);
      const texts = [...plan.edits].map(([file, edits]) => [file.fileName, applyEdits(file.text, edits)] as const);
      const program = this.compiler.build(config, new Map([...this.texts, ...texts]), project.program);
      let errors = newErrors(
        project.program,
        program,
        changed.map(({ fileName }) => fileName),
      );
      if (errors.length === 0) errors = newErrors(project.program, program, dependantsOf(project, changed));
      if (errors.length === 0) {
        for (const [fileName, text] of texts) this.texts.set(fileName, text);
        return { plan, program };
      }
      barCauses(plan, errors, barred);
    }
  }

  private record({ graph }: Plan, seeds: readonly Seed[], isFirstRound: boolean): void {
    // Overlapping projects and later rounds meet the same throws again.
    const earlier = [...this.unconverted];
    for (const seed of seeds) {
      const key = keyOf(seed);
      const index = earlier.findIndex(([other]) => other === key);
      const [known] = index < 0 ? [] : earlier.splice(index, 1);
      if (graph.pointAt.has(seed.node)) {
        const entry = known?.[1] ?? entryOf(seed.node, seed.error.name);
        delete entry.reason;
        if (known) this.unconverted.splice(this.unconverted.indexOf(known), 1);
        this.converted.push(entry);
      } else if (!known && isFirstRound) {
        this.unconverted.push([key, entryOf(seed.node, seed.error.name, graph.left.get(seed.node))]);
      }
    }
    for (const [{ node }, { stop, escaping }] of graph.routes) {
      if (stop !== undefined)
        this.rethrown.push(entryOf(node, [...new Set(escaping.map(({ error }) => error.name))].join(' | '), stop));
    }
  }

  async run(config: Tsconfig): Promise<void> {
    this.progress(`Reading ${shortPath(config.path)}`);
    const before = new Map(this.texts);
    const scopeFor = scopeOfMigration(this.root, config);
    let program = this.compiler.build(config, this.texts);
    for (const policy of new Set(this.source.policies.values())) {
      for (let round = 0, mayGoOn = true; round < MAX_ROUNDS && mayGoOn; round++) {
        const project = projectOf(program, policy, this.source.root);
        const seeds = this.seedsIn(project, config, policy);
        this.progress(`Planning ${plural(seeds.length, 'throw')}`);
        const verified = this.verifiedPlan(project, config, scopeFor(project), seeds);
        this.record(verified.plan, seeds, round === 0);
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
