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

/** Writes a generated program as a package of its own, for as long as `measure` takes. */
function withProject(files, measure) {
  const folder = fs.mkdtempSync(path.join(root, 'growth-'));
  const write = (name, text) => fs.writeFileSync(path.join(folder, name), text);
  try {
    fs.mkdirSync(path.join(folder, 'src'));
    fs.mkdirSync(path.join(folder, '.git'));
    write('package.json', JSON.stringify({ private: true, type: 'module', dependencies: { neverthrow: '*' } }));
    write('tsconfig.json', JSON.stringify({ compilerOptions: { strict: true, module: 'preserve', types: [] } }));
    write(
      'eslint.config.mjs',
      "import { configs } from 'eslint-plugin-error-policy';\nexport default [configs.parser, ...configs.recommended];\n",
    );
    // The report of a fix that many findings share would be most of the output, and of the memory.
    write(
      'formatter.mjs',
      'export default (results) => JSON.stringify(results.map(({ stats, messages }) => ({ stats, count: messages.length })));',
    );
    for (const [name, text] of Object.entries(files)) write(path.join('src', name), text);
    return measure(folder);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function lint({ files, findings }) {
  const { stdout, megabytes } = withProject(files, (cwd) =>
    timed('eslint/bin/eslint.js', ['--stats', '--format=./formatter.mjs', 'src'], { cwd }),
  );
  const results = JSON.parse(stdout);
  assert.equal(
    results.reduce((sum, { count }) => sum + count, 0),
    findings,
  );
  return { ms: ruleTime(results), megabytes };
}

/** A row for each axis, with how some figures change when the program is ten times the size. */
function rowsFor(measure, figures) {
  return Object.entries(SIZES).map(([axis, size]) => {
    const [small, large] = [size, size * 10].map((count) => measure(LARGE_PROGRAMS[axis](count)));
    const change = ([key, unit, digits = 0]) =>
      `${small[key].toFixed(digits)} → ${large[key].toFixed(digits)} ${unit} (×${(large[key] / small[key]).toFixed(1)})`;
    return [axis, `${size} → ${size * 10}`, ...figures.map(change)];
  });
}

export function growth() {
  const rows = rowsFor(lint, [
    ['ms', 'ms'],
    ['megabytes', 'MB'],
  ]);
  return table(['What grows', 'Size', 'Time in the rules', 'Peak memory of ESLint'], rows);
}

/** The first throw of a program, or else its first catch. */
function placeIn(files) {
  const places = ['throw new', 'catch (']
    .flatMap((text) =>
      Object.entries(files).map(([name, code]) => [name, code.split('\n').findIndex((line) => line.includes(text))]),
    )
    .filter(([, index]) => index >= 0);
  return places.map(([name, index]) => `src/${name}:${index + 1}`)[0];
}

function runCommands({ files }) {
  return withProject(files, (cwd) => {
    const secondsOf = (...args) => timed('eslint-plugin-error-policy/dist/cli/bin.js', args, { cwd }).seconds;
    return {
      migrate: secondsOf('migrate'),
      inventory: secondsOf('inventory', '--format=html'),
      explain: secondsOf('explain', placeIn(files)),
    };
  });
}

export function commands() {
  const names = ['migrate', 'inventory', 'explain'];
  const rows = rowsFor(
    runCommands,
    names.map((name) => [name, 's', 1]),
  );
  return table(['What grows', 'Size', ...names.map((name) => `\`${name}\``)], rows);
}
