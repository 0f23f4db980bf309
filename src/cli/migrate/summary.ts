import { append, getOrCreate } from '../../compiler/collections.js';
import { OBSTACLES, type Obstacle } from '../../rewrite/reasons.js';
import { paint, plural, showLocation } from '../terminal.js';
import type { ConvertedEntry, LeftEntry, ReportEntry, RethrownEntry } from './report.js';

export interface Outcome {
  written: boolean;
  fileCount: number;
  converted: readonly ConvertedEntry[];
  left: readonly LeftEntry[];
  rethrown: readonly RethrownEntry[];
}

/** The throws that were left for one reason. */
export interface Group {
  id: Obstacle;
  title: string;
  /** The throws, by the remedy that applies to them. */
  byWayOut: Map<string, LeftEntry[]>;
  count: number;
}

/** Groups the throws that were left by their reason, the largest group first. */
export function groupsOf(left: readonly LeftEntry[]): Group[] {
  const groups = new Map<Obstacle, Group>();
  for (const entry of left) {
    const id = entry.obstacle;
    const group = getOrCreate(groups, id, (): Group => ({ id, title: OBSTACLES[id], byWayOut: new Map(), count: 0 }));
    append(group.byWayOut, entry.wayOut, entry);
    group.count++;
  }
  return [...groups.values()].sort((a, b) => b.count - a.count);
}

function lineOf(entry: ReportEntry & { reason?: string }): string {
  return `  ${showLocation(entry)}  ${entry.error}${entry.function ? ` in ${entry.function}` : ''}${entry.reason ? `: ${entry.reason}.` : ''}`;
}

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [[paint('bold', heading), ...lines].join('\n')] : [];
}

export function summaryOf({ written, fileCount, converted, left, rethrown }: Outcome): string {
  const checked = converted.filter((entry) => entry.checked);
  const others = converted.length - checked.length;
  const closing = [
    `${written ? 'Converted' : 'Would convert'} ${plural(converted.length, 'throw')} in ${plural(fileCount, 'file')}; ${left.length} left.`,
    converted.length > 0
      ? `${checked.length} ${checked.length === 1 ? 'reaches' : 'reach'} a real check; ${others} ${others === 1 ? 'is' : 'are'} only thrown again by every caller.`
      : [],
    !written && fileCount > 0
      ? `Run again with --write to apply this${checked.length > 0 && others > 0 ? ', or add --only-checked to begin with the first sort' : ''}.`
      : [],
  ];
  return [
    ...section('Reach a real check', checked.map(lineOf)),
    ...section('Thrown again, where the failure cannot be returned', rethrown.map(lineOf)),
    ...groupsOf(left).flatMap(({ title, byWayOut, count }) =>
      section(
        `Left as throws (${count}): ${title}`,
        [...byWayOut].flatMap(([wayOut, entries]) => [...entries.map(lineOf), `  Way out: ${wayOut}`]),
      ),
    ),
    closing.flat().join('\n'),
  ].join('\n\n');
}
