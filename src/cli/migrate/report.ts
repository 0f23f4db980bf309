import type ts from 'typescript';
import { cached } from '../../compiler/project.js';
import { wholeWord } from '../../compiler/references.js';
import { functionName } from '../../compiler/syntax/functions.js';
import type { Ending } from '../../rewrite/plan/endings.js';
import type { PlanGraph } from '../../rewrite/plan/graph.js';
import { type Outcome, outcomesOf } from '../../rewrite/plan/outcomes.js';
import { plainFailuresAmong } from '../../rewrite/plan/plain/failure-class.js';
import type { RewriteStep } from '../../rewrite/plan/strategies.js';
import { hangsOnRejection } from '../../rewrite/proof/routes.js';
import { explanationOf, type Explanation, type Reason } from '../../rewrite/refusal.js';
import { failureAssertionAt } from '../../rewrite/tests/failure-assertions.js';
import { locationOf, type Location } from '../terminal.js';
import { oldLineNumbers } from './line-changes.js';
import { bySize, type NextRoute } from './routes/next-route.js';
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
  /** The best end that its failure has on any path. */
  ending: Outcome;
  /** The code of the plain failure that it becomes. */
  code?: string;
}

export type LeftEntry = ReportEntry & Explanation;

export type RethrownEntry = ReportEntry & Pick<Explanation, 'refusal' | 'reason'>;

export interface EndedEntry extends ReportEntry {
  by: Ending;
  /** Whether its request got no answer before: Express 4 does not see an async route's rejection. */
  mendsHang: boolean;
}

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
  /** The calls in routes at which a failure is given to the framework. */
  readonly ended: EndedEntry[] = [];
  /** How many expected throws lie in routes already. */
  thrownInRoutes = 0;
  nextRoute: NextRoute | undefined;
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

  /** Whether a site is a wrapper that this migration has made, or a call of one. Its throws have been counted. */
  private isLeftBySplit(site: SelectedThrow): boolean {
    const wrapper = 'joined' in site ? site.joined : 'wrapper' in site ? site.wrapper : undefined;
    const original = wrapper && this.originalOf(wrapper.fn.getSourceFile().fileName);
    return !!original && !wholeWord(functionName(wrapper.resultVersion) ?? '').test(original);
  }

  offerRoute(route: NextRoute | undefined): void {
    if (route && (!this.nextRoute || bySize(route, this.nextRoute) < 0)) this.nextRoute = route;
  }

  record(graph: PlanGraph, throwSites: readonly SelectedThrow[], isFirstRound: boolean): void {
    const outcomes = outcomesOf(graph);
    // Later rounds meet the same throws again.
    const earlier = isFirstRound ? [] : [...this.unconverted];
    for (const throwSite of throwSites) {
      const { node, error } = throwSite;
      // A call that a join rewrites is reported as a part of that join.
      if ('wrapper' in throwSite && graph.rewrites(node) && !graph.movedCalls.has(node)) continue;
      if (this.isLeftBySplit(throwSite)) continue;
      const key = keyOf(throwSite);
      const index = earlier.findIndex((other) => other.key === key);
      const [known] = index < 0 ? [] : earlier.splice(index, 1);
      if (graph.rewrites(node)) {
        const entry = known?.entry ?? this.entryOf(node, error.name);
        if (known) this.unconverted.splice(this.unconverted.indexOf(known), 1);
        const step = stepAt(graph, throwSite);
        const ending = outcomes.get(node) ?? 'rethrown';
        const [plain] = plainFailuresAmong(graph.pointAt.get(node)?.classes ?? []).filter(
          ({ thrown }) => thrown?.node === node,
        );
        this.converted.push({
          ...entry,
          checked: ending === 'answered',
          step,
          ending,
          ...(plain && { code: plain.code }),
        });
      } else if (isFirstRound) {
        const reason = graph.left.get(node) ?? { id: 'no-plain-rewrite' };
        this.unconverted.push({ key, entry: this.entryOf(node, error.name), reason });
      }
    }
    for (const [call, { unit, reason: why }] of graph.unmovedCalls) {
      const { refusal, reason } = explanationOf(why);
      const names = new Set([...unit.failures].map(({ error }) => error.name));
      this.rethrown.push({ ...this.entryOf(call, [...names].join(' | ')), refusal, reason });
    }
    for (const [point, { stop, escaping, ending }] of graph.propagations) {
      const { node, check, fn } = point;
      if (!stop || check?.kind === 'rethrows' || failureAssertionAt(graph, point)) continue;
      const { refusal, reason } = explanationOf(stop);
      const names = new Set(escaping.map(({ error }) => error.name));
      const entry = this.entryOf(node, [...names].join(' | '));
      const mendsHang = ending === 'next' && !!fn && hangsOnRejection(graph.project, fn);
      if (ending) this.ended.push({ ...entry, by: ending, mendsHang });
      else this.rethrown.push({ ...entry, refusal, reason });
    }
  }
}
