import type ts from 'typescript';
import { cached } from '../../compiler/project.js';
import { throwsThatGetChecked } from '../../rewrite/plan/checked-throws.js';
import type { Graph } from '../../rewrite/plan/graph.js';
import { locationOf, type Location } from '../terminal.js';
import { oldLineNumbers } from './line-changes.js';
import { functionNamesAt, type SelectedThrow } from './slice.js';

/** A throw or a call, where it stood before the migration. */
export interface Entry extends Location {
  error: string;
  function?: string;
  reason?: string;
  /** For a converted throw: whether some caller deals with its failure, and does not just throw it again. */
  checked?: boolean;
}

/** Names a throw across rounds, in which its position changes. */
function keyOf({ node }: SelectedThrow): string {
  return [node.getSourceFile().fileName, ...functionNamesAt(node), node.getText().replace(/\s+/g, '')].join(' ');
}

/** What a migration has converted and left, and where it throws a failure again. */
export class Ledger {
  readonly converted: Entry[] = [];
  readonly rethrown: Entry[] = [];
  private readonly unconverted: [key: string, entry: Entry][] = [];
  private readonly oldLinesOf = cached(({ fileName, text }: ts.SourceFile) =>
    oldLineNumbers(this.originalOf(fileName) ?? text, text),
  );

  constructor(private readonly originalOf: (fileName: string) => string | undefined) {}

  get left(): Entry[] {
    return this.unconverted.map(([, entry]) => entry);
  }

  private entryOf(node: ts.Node, error: string, reason?: string): Entry {
    const [[name], location] = [functionNamesAt(node), locationOf(node)];
    return {
      ...location,
      line: this.oldLinesOf(node.getSourceFile())[location.line - 1] ?? location.line,
      error,
      ...(name !== undefined && { function: name }),
      ...(reason !== undefined && { reason }),
    };
  }

  record(graph: Graph, throwSites: readonly SelectedThrow[], isFirstRound: boolean): void {
    const checked = throwsThatGetChecked(graph);
    // Later rounds meet the same throws again.
    const earlier = isFirstRound ? [] : [...this.unconverted];
    for (const throwSite of throwSites) {
      const [key, { node, error }] = [keyOf(throwSite), throwSite];
      const index = earlier.findIndex(([other]) => other === key);
      const [known] = index < 0 ? [] : earlier.splice(index, 1);
      if (graph.pointAt.has(node)) {
        const entry = known?.[1] ?? this.entryOf(node, error.name);
        delete entry.reason;
        if (known) this.unconverted.splice(this.unconverted.indexOf(known), 1);
        this.converted.push({ ...entry, checked: checked.has(node) });
      } else if (isFirstRound) {
        this.unconverted.push([key, this.entryOf(node, error.name, graph.left.get(node))]);
      }
    }
    for (const [{ node }, { stop, escaping }] of graph.routes) {
      if (stop !== undefined)
        this.rethrown.push(this.entryOf(node, [...new Set(escaping.map(({ error }) => error.name))].join(' | '), stop));
    }
  }
}
