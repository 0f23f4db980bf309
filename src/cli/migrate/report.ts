import type ts from 'typescript';
import { cached } from '../../compiler/project.js';
import { throwsThatGetChecked } from '../../rewrite/plan/checked-throws.js';
import type { PlanGraph } from '../../rewrite/plan/graph.js';
import type { RewriteStep } from '../../rewrite/plan/strategies.js';
import { explanationOf, type Explanation, type Reason } from '../../rewrite/refusal.js';
import { locationOf, type Location } from '../terminal.js';
import { oldLineNumbers } from './line-changes.js';
import { functionNamesAt, type SelectedThrow } from './slice.js';

/** A throw or a call, where it stood before the migration. */
export interface ReportEntry extends Location {
  error: string;
  function?: string;
}

export interface ConvertedEntry extends ReportEntry {
  /** Whether some caller deals with its failure, and does not just throw it again. */
  checked: boolean;
  step: RewriteStep;
}

export type LeftEntry = ReportEntry & Explanation;

export type RethrownEntry = ReportEntry & Pick<Explanation, 'refusal' | 'reason'>;

/** Identifies a throw across planning rounds, in which its position changes. */
function keyOf({ node }: SelectedThrow): string {
  return [node.getSourceFile().fileName, ...functionNamesAt(node), node.getText().replace(/\s+/g, '')].join(' ');
}

function stepAt({ pointAt, propagations }: PlanGraph, site: SelectedThrow): RewriteStep {
  if ('joined' in site) return 'join';
  const point = 'wrapper' in site ? undefined : pointAt.get(site.node);
  return (point && propagations.get(point)?.receiver?.step) ?? 'move';
}

/** What a migration has converted and left, and where it throws a failure again. */
export class MigrationReport {
  readonly converted: ConvertedEntry[] = [];
  readonly rethrown: RethrownEntry[] = [];
  private readonly unconverted: { key: string; entry: ReportEntry; reason: Reason }[] = [];
  private readonly oldLinesOf = cached(({ fileName, text }: ts.SourceFile) =>
    oldLineNumbers(this.originalOf(fileName) ?? text, text),
  );

  constructor(private readonly originalOf: (fileName: string) => string | undefined) {}

  get left(): LeftEntry[] {
    return this.unconverted.map(({ entry, reason }) => ({ ...entry, ...explanationOf(reason) }));
  }

  private entryOf(node: ts.Node, error: string): ReportEntry {
    const [name] = functionNamesAt(node);
    const location = locationOf(node);
    return {
      ...location,
      line: this.oldLinesOf(node.getSourceFile())[location.line - 1] ?? location.line,
      error,
      ...(name !== undefined && { function: name }),
    };
  }

  record(graph: PlanGraph, throwSites: readonly SelectedThrow[], isFirstRound: boolean): void {
    const checked = throwsThatGetChecked(graph);
    // Later rounds meet the same throws again.
    const earlier = isFirstRound ? [] : [...this.unconverted];
    for (const throwSite of throwSites) {
      const { node, error } = throwSite;
      // A call that a join rewrites is reported as a part of that join.
      if ('wrapper' in throwSite && graph.rewrites(node) && !graph.movedCalls.has(node)) continue;
      const key = keyOf(throwSite);
      const index = earlier.findIndex((other) => other.key === key);
      const [known] = index < 0 ? [] : earlier.splice(index, 1);
      if (graph.rewrites(node)) {
        const entry = known?.entry ?? this.entryOf(node, error.name);
        if (known) this.unconverted.splice(this.unconverted.indexOf(known), 1);
        this.converted.push({ ...entry, checked: checked.has(node), step: stepAt(graph, throwSite) });
      } else if (isFirstRound) {
        const reason = graph.left.get(node) ?? { id: 'no-plain-rewrite' };
        this.unconverted.push({ key, entry: this.entryOf(node, error.name), reason });
      }
    }
    for (const [{ node, check }, { stop, escaping }] of graph.propagations) {
      if (!stop || check?.kind === 'rethrows') continue;
      const { refusal, reason } = explanationOf(stop);
      const names = new Set(escaping.map(({ error }) => error.name));
      this.rethrown.push({ ...this.entryOf(node, [...names].join(' | ')), refusal, reason });
    }
  }
}
