// Times each command on one package, as a multiple of `tsc --noEmit` on the same package.
import fs from 'node:fs';
import path from 'node:path';
import { folderOf, root } from './corpus.mjs';
import { median, ROUNDS, table, timed } from './measure.mjs';

const CLI = 'eslint-plugin-error-policy/dist/cli/bin.js';

const CONFIG = `import { configs } from 'eslint-plugin-error-policy';
export default [{ ignores: ['**/*.{js,mjs,cjs,jsx}'] }, configs.parser, ...configs.recommended];
`;

/** The arguments with which `eslint` runs the rules that `check` does. The corpus has a config of its own. */
function eslintArguments(workspace) {
  if (!workspace) return [];
  const file = path.join(root, 'workspace.config.mjs');
  fs.writeFileSync(file, CONFIG);
  return ['--config', file];
}

/** The first throw that a migration of the package converts, or else the first that it leaves. */
function sampleThrow(cwd, folder) {
  const { converted, left } = JSON.parse(timed(CLI, ['migrate', folder, '--format=json'], { cwd }).stdout);
  const sample = [...converted, ...left].find((entry) => entry.function !== undefined);
  if (!sample) throw new Error(`${folder} has no expected throw in a named function.`);
  return sample;
}

export function againstTsc({ workspace, package: folder = '.' }) {
  const cwd = workspace ?? folderOf('livekit-client');
  const { file, line, function: name } = sampleThrow(cwd, folder);
  const commands = {
    tsc: ['typescript/bin/tsc', ['--noEmit', '--incremental', 'false', '-p', folder]],
    explain: [CLI, ['explain', `${file}:${line}`]],
    'migrate --function': [CLI, ['migrate', file, '--function', name]],
    inventory: [CLI, ['inventory', folder]],
    migrate: [CLI, ['migrate', folder]],
    eslint: ['eslint/bin/eslint.js', [...eslintArguments(workspace), folder]],
    check: [CLI, ['check', folder]],
  };
  const runs = Object.fromEntries(Object.keys(commands).map((label) => [label, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [label, [script, args]] of Object.entries(commands))
      runs[label].push(timed(script, args, { cwd, worstStatus: label === 'tsc' ? 2 : 1 }));
  }
  const medianOf = (label, key) => median(runs[label].map((run) => run[key]));
  const ratio = (label, base, key) => (medianOf(label, key) / medianOf(base, key)).toFixed(2);
  const rows = Object.keys(commands).map((label) => [
    `\`${label}\``,
    `${medianOf(label, 'seconds').toFixed(1)} s`,
    ratio(label, 'tsc', 'seconds'),
    `${medianOf(label, 'megabytes').toFixed(0)} MB`,
    ratio(label, 'tsc', 'megabytes'),
  ]);
  const text = table(['Command', 'Time', 'Times `tsc`', 'Peak memory', 'Times `tsc`'], rows);
  return `${text}\n\n\`check\` takes **${ratio('check', 'eslint', 'seconds')}** of the time of \`eslint\` with the same rules.`;
}
