// Lints the example service, then shows what --fix and migrate would do to it. Everything runs on a copy.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { createTwoFilesPatch } from 'diff';
import { copyExample, original } from './example-copy.mjs';

const copy = copyExample();

/** Findings give exit code 1, and they are the point here. */
const FOUND = 1;

function run(expected, script, args, stdio = 'inherit') {
  const { status } = spawnSync(process.execPath, [path.join('node_modules', script), ...args], { cwd: copy, stdio });
  if (status !== expected) throw new Error(`${script} ended with ${status}.`);
}

try {
  console.log('$ eslint');
  run(FOUND, 'eslint/bin/eslint.js', []);

  console.log('$ eslint --fix\n');
  run(FOUND, 'eslint/bin/eslint.js', ['--fix'], 'ignore');
  for (const name of fs
    .readdirSync(path.join(original, 'src'), { recursive: true })
    .filter((file) => file.endsWith('.ts'))) {
    const [before, after] = [original, copy].map((folder) => fs.readFileSync(path.join(folder, 'src', name), 'utf8'));
    if (before !== after)
      console.log(createTwoFilesPatch(`a/src/${name}`, `b/src/${name}`, before, after).replace(/^=+\n/, ''));
  }

  console.log('$ error-policy migrate\n');
  run(0, 'eslint-plugin-error-policy/dist/cli/bin.js', ['migrate']);
} finally {
  fs.rmSync(copy, { recursive: true });
}
