import { append } from '../../compiler/collections.js';
import { textOnDisk, type TreeChange } from './change.js';
import { withoutLayout } from './matching.js';

/** A shorter line, such as `try {`, is no sign that code has moved. */
const MIN_LINE_LENGTH = 6;

function linesOf(text: string): Set<string> {
  const lines = text.split('\n').filter((line) => !/^\s*import\b/.test(line));
  return new Set(lines.map(withoutLayout).filter(({ length }) => length >= MIN_LINE_LENGTH));
}

/** For each file that has lost a line which another has gained, the one that has gained the most of them. */
export function movesIn({ files, oldTexts, added }: TreeChange): Map<string, string> {
  const existing = new Set(files);
  const versions = [...oldTexts.keys(), ...added]
    .filter((fileName) => !fileName.endsWith('.json'))
    .map((fileName) => ({
      fileName,
      before: linesOf(oldTexts.get(fileName) ?? ''),
      after: linesOf(existing.has(fileName) ? textOnDisk(fileName) : ''),
    }));
  const gainers = new Map<string, string[]>();
  for (const { fileName, before, after } of versions)
    for (const line of after) if (!before.has(line)) append(gainers, line, fileName);
  const moves = new Map<string, string>();
  for (const { fileName, before, after } of versions) {
    const counts = new Map<string, number>();
    for (const gainer of [...before].flatMap((line) => (after.has(line) ? [] : (gainers.get(line) ?? []))))
      counts.set(gainer, (counts.get(gainer) ?? 0) + 1);
    const [most] = [...counts].sort(([, a], [, b]) => b - a);
    if (most) moves.set(fileName, most[0]);
  }
  return moves;
}
