import { createTwoFilesPatch, diffArrays, formatPatch, type ArrayChange } from 'diff';

/** The time of a diff grows with the square of its changed lines, so past this many a file is compared in parts. */
const MAX_CHANGES = 1000;
/** The limit for one part. A part that exceeds it is cut again, and the work on it is wasted. */
const MAX_CHANGES_IN_PART = 150;

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Where to cut two texts: at a line near the middle that each has once, or else in the middle of each. */
function cutsIn(before: readonly string[], after: readonly string[]): [number, number] {
  const onlyPlaces = (lines: readonly string[]): Map<string, number> => {
    const places = new Map<string, number>();
    for (const [index, line] of lines.entries()) places.set(line, places.has(line) ? -1 : index);
    return places;
  };
  const old = onlyPlaces(before);
  const now = onlyPlaces(after);
  const middle = before.length >> 1;
  const shared = before
    .slice(middle, middle + (middle >> 1))
    .find((line) => (old.get(line) ?? -1) > 0 && (now.get(line) ?? -1) > 0);
  return shared === undefined ? [middle, after.length >> 1] : [old.get(shared) ?? 0, now.get(shared) ?? 0];
}

function changesBetween(before: string[], after: string[], maxEditLength = MAX_CHANGES): ArrayChange<string>[] {
  const changes = diffArrays(before, after, { maxEditLength });
  if (changes) return changes;
  const [old, now] = cutsIn(before, after);
  return [
    ...changesBetween(before.slice(0, old), after.slice(0, now), MAX_CHANGES_IN_PART),
    ...changesBetween(before.slice(old), after.slice(now), MAX_CHANGES_IN_PART),
  ];
}

/** For each line of a changed text, from 0, its number in the old one. A new line has that of the line before it. */
export function oldLineNumbers(before: string, after: string): number[] {
  let passed = 0;
  return changesBetween(linesOf(before), linesOf(after)).flatMap(({ added, removed, value }) => {
    const numbers = value.map(() => (added ? Math.max(passed, 1) : ++passed));
    return removed ? [] : numbers;
  });
}

/** A unified diff. With very many changed lines, it is one hunk that holds the whole file. */
export function patchOf(oldFileName: string, newFileName: string, before: string, after: string): string {
  const options = { context: 3, maxEditLength: MAX_CHANGES };
  const patch = createTwoFilesPatch(oldFileName, newFileName, before, after, undefined, undefined, options);
  if (patch !== undefined) return patch;
  const old = linesOf(before);
  const now = linesOf(after);
  const lines = changesBetween(old, now, MAX_CHANGES_IN_PART).flatMap(({ added, removed, value }) =>
    value.flatMap((line) => {
      const marked = (added ? '+' : removed ? '-' : ' ') + line;
      return line.endsWith('\n') ? marked.slice(0, -1) : [marked, '\\ No newline at end of file'];
    }),
  );
  const hunks = [{ oldStart: 1, oldLines: old.length, newStart: 1, newLines: now.length, lines }];
  return formatPatch({ oldFileName, newFileName, oldHeader: undefined, newHeader: undefined, hunks });
}
