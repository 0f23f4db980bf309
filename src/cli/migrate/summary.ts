import { append, getOrCreate } from '../../compiler/collections.js';
import type { Outcome } from '../../rewrite/plan/outcomes.js';
import { OBSTACLES, type Obstacle } from '../../rewrite/reasons.js';
import { shellWord } from '../../rewrite/text/shell.js';
import { inert } from '../../session/messages.js';
import { paint, plural, showLocation } from '../terminal.js';
import type { ConvertedEntry, EndedEntry, LeftEntry, ReportEntry, RethrownEntry } from './report.js';
import type { NextRoute } from './routes/next-route.js';

export interface Summary {
  written: boolean;
  fileCount: number;
  converted: readonly ConvertedEntry[];
  left: readonly LeftEntry[];
  rethrown: readonly RethrownEntry[];
  ended: readonly EndedEntry[];
  thrownInRoutes: number;
  nextRoute: NextRoute | undefined;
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
  return inert(
    `  ${showLocation(entry)}  ${entry.error}${entry.function ? ` in ${entry.function}` : ''}${entry.reason ? `: ${entry.reason}.` : ''}`,
  );
}

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [[paint('bold', heading), ...lines].join('\n')] : [];
}

/** How many of the converted throws have each end. */
export function countEndings(converted: readonly ConvertedEntry[]): Record<Outcome, number> {
  const count = (outcome: Outcome): number => converted.filter(({ ending }) => ending === outcome).length;
  return { answered: count('answered'), translated: count('translated'), rethrown: count('rethrown') };
}

function headlineOf(converted: readonly ConvertedEntry[]): string {
  const { answered, translated, rethrown } = countEndings(converted);
  const verb = (count: number): string => `${count} ${count === 1 ? 'is' : 'are'}`;
  return `${plural(answered, 'failure')} ${answered === 1 ? 'ends' : 'end'} in an answer; ${verb(translated)} translated at a route; ${verb(rethrown)} thrown again below one.`;
}

function countsOf({ written, fileCount, converted, left }: Summary): string {
  const splits = converted.filter(({ step }) => step === 'split').length;
  const bySplitting = splits > 0 ? `, ${splits} by a split` : '';
  return `${written ? 'Converted' : 'Would convert'} ${plural(converted.length, 'throw')} in ${plural(fileCount, 'file')}${bySplitting}; ${left.length} left.`;
}

function closingOf(summary: Summary): string[] {
  const { written, fileCount, converted, left, thrownInRoutes, nextRoute } = summary;
  const inRoutes = `${plural(thrownInRoutes, 'expected throw')} ${thrownInRoutes === 1 ? 'lies' : 'lie'} in routes, where the framework answers ${thrownInRoutes === 1 ? 'it' : 'them'}`;
  const hasNothingElse = converted.length + left.length === 0;
  return [
    converted.length > 0 ? paint('bold', headlineOf(converted)) : [],
    countsOf(summary),
    thrownInRoutes === 0
      ? []
      : hasNothingElse
        ? `${inRoutes}, and none below a route. There is nothing to migrate.`
        : `Another ${inRoutes}.`,
    !written && fileCount > 0 ? 'Run again with --write to apply this.' : [],
    nextRoute
      ? `The smallest route to take next has ${plural(nextRoute.functions, 'function')} in ${plural(nextRoute.files, 'file')}: error-policy migrate --route ${shellWord(nextRoute.route)}`
      : [],
  ].flat();
}

export function summaryOf(summary: Summary): string {
  const { converted, left, rethrown, ended } = summary;
  const endingIn = (outcome: Outcome): string[] => converted.filter(({ ending }) => ending === outcome).map(lineOf);
  return [
    ...section('End in an answer', endingIn('answered')),
    ...section('Translated at a route', endingIn('translated')),
    ...section(
      'Answered from now on: Express 4 left these requests hanging',
      ended.filter(({ mendsHang }) => mendsHang).map(lineOf),
    ),
    ...section('Thrown again, where the failure cannot be returned', rethrown.map(lineOf)),
    ...groupsOf(left).flatMap(({ title, byWayOut, count }) =>
      section(
        `Left as throws (${count}): ${title}`,
        [...byWayOut].flatMap(([wayOut, entries]) => [...entries.map(lineOf), `  Way out: ${wayOut}`]),
      ),
    ),
    closingOf(summary).join('\n'),
  ].join('\n\n');
}
