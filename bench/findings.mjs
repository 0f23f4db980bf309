import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { root } from './corpus.mjs';
import { lintCorpus, table } from './measure.mjs';

const SNAPSHOT = new URL('findings.json', import.meta.url);

/** Counts the findings by rule and package, and fails if they are not the snapshot's. */
export function findings({ update }) {
  const counts = {};
  for (const { filePath, messages } of lintCorpus({}).results) {
    const [, name] = path.relative(root, filePath).split(path.sep);
    for (const { ruleId, fatal, message } of messages) {
      assert(!fatal, `${filePath}: ${message}`);
      if (ruleId) (counts[ruleId] ??= {})[name] = (counts[ruleId][name] ?? 0) + 1;
    }
  }
  const sorted = Object.entries(counts).sort(([a], [b]) => a.localeCompare(b));
  if (update) fs.writeFileSync(SNAPSHOT, `${JSON.stringify(Object.fromEntries(sorted), null, 2)}\n`);
  assert.deepEqual(counts, JSON.parse(fs.readFileSync(SNAPSHOT, 'utf8')));
  return table(
    ['Rule', 'Findings'],
    sorted.map(([rule, byPackage]) => [rule, Object.values(byPackage).reduce((a, b) => a + b)]),
  );
}
