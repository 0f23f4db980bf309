import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { LARGE_PROGRAMS } from './large-programs.mjs';
import { root } from './corpus.mjs';
import { ruleTime, table, timed } from './measure.mjs';

const SIZES = {
  'functions in a file': 300,
  'branches in a function': 100,
  'members of a union': 200,
  'depth of a call chain': 500,
  files: 200,
};

function measure({ files, findings }) {
  const folder = path.join(root, 'work', 'growth');
  fs.mkdirSync(path.join(folder, 'src'), { recursive: true });
  try {
    fs.writeFileSync(
      path.join(folder, 'package.json'),
      JSON.stringify({ type: 'module', dependencies: { neverthrow: '*' } }),
    );
    fs.writeFileSync(
      path.join(folder, 'tsconfig.json'),
      JSON.stringify({ compilerOptions: { strict: true, module: 'preserve', types: [] } }),
    );
    for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, 'src', name), text);
    // The report of a fix that many findings share would be most of the output, and of the memory.
    const formatter = path.join(folder, 'formatter.mjs');
    fs.writeFileSync(
      formatter,
      'export default (results) => JSON.stringify(results.map(({ stats, messages }) => ({ stats, count: messages.length })));',
    );
    const { stdout, megabytes } = timed('eslint/bin/eslint.js', [
      '--stats',
      `--format=${formatter}`,
      path.join(folder, 'src'),
    ]);
    const results = JSON.parse(stdout);
    assert.equal(
      results.reduce((sum, { count }) => sum + count, 0),
      findings,
    );
    return { ms: ruleTime(results), megabytes };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

export function growth() {
  const rows = Object.entries(SIZES).map(([axis, size]) => {
    const [small, large] = [size, size * 10].map((count) => measure(LARGE_PROGRAMS[axis](count)));
    const change = (key, unit) =>
      `${small[key].toFixed(0)} → ${large[key].toFixed(0)} ${unit} (×${(large[key] / small[key]).toFixed(1)})`;
    return [axis, `${size} → ${size * 10}`, change('ms', 'ms'), change('megabytes', 'MB')];
  });
  return table(['What grows', 'Size', 'Time in the rules', 'Peak memory of ESLint'], rows);
}
