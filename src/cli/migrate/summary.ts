import { append } from '../../compiler/collections.js';
import { paint, plural, showLocation } from '../terminal.js';
import type { Entry } from './ledger.js';
import { obstacleOf, type Obstacle } from './obstacles.js';

export interface Outcome {
  written: boolean;
  fileCount: number;
  converted: readonly Entry[];
  left: readonly Entry[];
  rethrown: readonly Entry[];
}

/** The throws that were left, by what stands in their way, the largest group first. */
export function groupsOf(left: readonly Entry[]): [Obstacle, Entry[]][] {
  const groups = new Map<Obstacle, Entry[]>();
  for (const entry of left) append(groups, obstacleOf(entry.reason), entry);
  return [...groups].sort(([, a], [, b]) => b.length - a.length);
}

function lineOf(entry: Entry): string {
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
    ...section('Thrown again, where the failure can travel no further', rethrown.map(lineOf)),
    ...groupsOf(left).flatMap(([{ title, wayOut }, entries]) =>
      section(`Left as throws (${entries.length}): ${title}`, [...entries.map(lineOf), `  Way out: ${wayOut}`]),
    ),
    closing.flat().join('\n'),
  ].join('\n\n');
}
