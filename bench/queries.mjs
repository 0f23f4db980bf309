import fs from 'node:fs';
import path from 'node:path';
import { root } from './corpus.mjs';
import { lintCorpus, table } from './measure.mjs';

const SHOWN = 7;
const SLOWEST = 25;

const secondsOf = (queries) => queries.reduce((sum, { ms }) => sum + ms, 0) / 1000;
const row = (name, queries) => [name, queries.length.toLocaleString('en'), `${secondsOf(queries).toFixed(1)} s`];

function tableBy(key, heading, queries) {
  const groups = new Map(queries.map((query) => [query[key], []]));
  for (const query of queries) groups.get(query[key]).push(query);
  const sorted = [...groups].sort(([, a], [, b]) => secondsOf(b) - secondsOf(a));
  const others = sorted.slice(SHOWN).flatMap(([, own]) => own);
  const rows = sorted.slice(0, SHOWN).map(([name, own]) => row(`\`${name}\``, own));
  return table([heading, 'Queries', 'Time'], [...rows, row('All others', others)]);
}

/** Counts what the plugin asks of the checker, by kind and by the file that asks. */
export function queries() {
  const output = path.join(root, 'queries.json');
  lintCorpus({ QUERIES: output });
  const all = JSON.parse(fs.readFileSync(output, 'utf8')).sort((a, b) => b.ms - a.ms);
  const [, count, time] = row('', all);
  const [, , slowest] = row('', all.slice(0, SLOWEST));
  return [
    `There are ${count} queries, which take ${time}. The slowest ${SLOWEST} take ${slowest}.`,
    tableBy('kind', 'Kind', all),
    tableBy('asker', 'Asked by', all),
  ].join('\n\n');
}
