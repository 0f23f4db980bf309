import { applyPatch } from 'diff';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { oldLineNumbers, patchOf } from '../../src/cli/migrate/line-changes.js';

const numbered = (count, write) => Array.from({ length: count }, (_, index) => write(index));

test('a patch gives the new text, however many lines change', () => {
  const shape = fc.record({
    count: fc.constantFrom(5, 900, 2500),
    keptEvery: fc.constantFrom(2, 7, Infinity),
    lineEnd: fc.constantFrom('\n', '\r\n'),
    ending: fc.boolean(),
  });
  fc.assert(
    fc.property(shape, ({ count, keptEvery, lineEnd, ending }) => {
      const [before, after] = ['old', 'new'].map(
        (word) =>
          numbered(count, (n) => ((n + 1) % keptEvery === 0 ? `kept ${n}` : `${word} ${n}`)).join(lineEnd) +
          (ending ? lineEnd : ''),
      );
      expect(applyPatch(before, patchOf('a/x.ts', 'b/x.ts', before, after))).toBe(after);
    }),
    { seed: 14, numRuns: 12 },
  );
});

test.each([3, 3000])('each of %i lines that stay is traced to its old number', (count) => {
  const before = numbered(count, (n) => `kept ${n}\n`).join('');
  const after = numbered(count, (n) => `kept ${n}\nadded ${n}\n`).join('');
  expect(oldLineNumbers(before, after)).toEqual(numbered(count, (n) => [n + 1, n + 1]).flat());
});
