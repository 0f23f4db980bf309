// Lints the example service, then shows what a quick fix, --fix and migrate would do to it. Everything runs on a copy.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { createTwoFilesPatch } from 'diff';
import { copyExample, original } from './example-copy.mjs';

const copy = copyExample();

const ESLINT = 'eslint/bin/eslint.js';
/** Findings give exit code 1, and they are the point here. */
const FOUND = 1;

function run(expected, script, args, stdio = 'inherit') {
  const { status, stdout } = spawnSync(process.execPath, [path.join('node_modules', script), ...args], {
    cwd: copy,
    encoding: 'utf8',
    stdio,
  });
  if (status !== expected) throw new Error(`${script} ended with ${status}.`);
  return stdout;
}

function showChange(name, before, after) {
  if (before !== after) console.log(createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after).replace(/^=+\n/, ''));
}

/** Takes the quick fix that an editor offers on a file's first expected throw. */
function takeQuickFix(name) {
  const [{ messages, source }] = JSON.parse(run(FOUND, ESLINT, ['--format', 'json', name], 'pipe'));
  const { line, suggestions } = messages.find(({ ruleId }) => ruleId === 'error-policy/no-throw-expected');
  const { desc, fix } = suggestions.find(({ messageId }) => messageId === 'split');
  const fixed = source.slice(0, fix.range[0]) + fix.text + source.slice(fix.range[1]);
  console.log(`The quick fix on ${name}:${line}: ${desc}\n`);
  showChange(name, source, fixed);
  fs.writeFileSync(path.join(copy, name), fixed);
}

try {
  console.log('$ eslint');
  run(FOUND, ESLINT, []);

  // The first splits an exported function. The finding then climbs to its caller, which has a quick fix of its own.
  takeQuickFix('src/catalogue.ts');
  takeQuickFix('src/stock.ts');
  fs.cpSync(path.join(original, 'src'), path.join(copy, 'src'), { recursive: true });

  console.log('$ eslint --fix\n');
  run(FOUND, ESLINT, ['--fix'], 'ignore');
  const sources = fs
    .readdirSync(path.join(original, 'src'), { recursive: true })
    .filter((file) => file.endsWith('.ts'));
  for (const name of sources.map((file) => `src/${file}`))
    showChange(name, ...[original, copy].map((folder) => fs.readFileSync(path.join(folder, name), 'utf8')));

  console.log('$ error-policy migrate\n');
  run(0, 'eslint-plugin-error-policy/dist/cli/bin.js', ['migrate']);
} finally {
  fs.rmSync(copy, { recursive: true });
}
