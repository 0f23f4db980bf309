import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { filesUnder, folderOf, root } from './corpus.mjs';
import { median, ruleTime, table } from './measure.mjs';

const EDITS = 60;

/** Edits one file after another in a warm process, as an editor does. Each edit gives a new program and a new checker. */
export async function editor() {
  const { ESLint } = createRequire(path.join(root, 'package.json'))('eslint');
  const rows = [];
  for (const name of ['hardhat', 'livekit-client']) {
    const src = path.join(folderOf(name), 'src');
    const all = filesUnder(src).filter((file) => /(?<!\.d)\.ts$/.test(file));
    const files = Array.from({ length: EDITS }, (_, index) =>
      path.join(src, all[Math.floor((index * all.length) / EDITS)]),
    );
    const eslint = new ESLint({ cwd: root, stats: true });
    const lint = (filePath, edit) =>
      eslint.lintText(`${fs.readFileSync(filePath, 'utf8')}\nconst edit${edit} = 1;\n`, { filePath });
    for (const file of files) await lint(file, 0);
    const [rules, whole] = [[], []];
    for (const file of files) {
      const started = performance.now();
      rules.push(ruleTime(await lint(file, 1)));
      whole.push(performance.now() - started);
    }
    const ms = (value) => `${value.toFixed(0)} ms`;
    rows.push([
      name,
      all.length,
      ms(median(rules)),
      ms(rules.toSorted((a, b) => a - b)[Math.floor(EDITS * 0.9)]),
      ms(median(whole)),
    ]);
  }
  return table(['Package', 'Files', 'Rules, median', 'Rules, 90th percentile', 'Whole lint, median'], rows);
}
