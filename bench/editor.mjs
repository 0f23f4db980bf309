import path from 'node:path';
import { filesUnder, folderOf } from './corpus.mjs';
import { baselineSetup, median, ROUNDS, ruleTime, table, timed } from './measure.mjs';

const EDITS = 60;

function editAll(files, env) {
  const edits = JSON.parse(timed('../edits.mjs', files, { env, worstStatus: 0 }).stdout);
  const rules = edits.map((edit) => ruleTime([edit])).sort((a, b) => a - b);
  return [median(rules), rules[Math.floor(EDITS * 0.9)], median(edits.map(({ whole }) => whole))];
}

/** Edits one file after another in a warm process, as an editor does. Each edit gives a new program and a new checker. */
export function editor(options) {
  const setups = Object.entries({ '`recommended`': { SETUP: 'plugin' }, ...baselineSetup(options) });
  const rows = ['hardhat', 'livekit-client'].flatMap((name) => {
    const src = path.join(folderOf(name), 'src');
    const all = filesUnder(src).filter((file) => /(?<!\.d)\.ts$/.test(file));
    const files = Array.from({ length: EDITS }, (_, index) =>
      path.join(src, all[Math.floor((index * all.length) / EDITS)]),
    );
    const rounds = Array.from({ length: ROUNDS }, () => setups.map(([, env]) => editAll(files, env)));
    return setups.map(([setup], index) => [
      `${name}, ${all.length} files`,
      setup,
      ...[0, 1, 2].map((figure) => `${median(rounds.map((round) => round[index][figure])).toFixed(0)} ms`),
    ]);
  });
  return table(['Package', 'Set-up', 'Rules, median', 'Rules, 90th percentile', 'Whole lint, median'], rows);
}
