import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { corpus, filesUnder, folderOf, root } from './corpus.mjs';
import { table, timed } from './measure.mjs';

function compile(cwd) {
  const { stdout, seconds } = timed('typescript/bin/tsc', ['--noEmit', '--pretty', 'false'], { cwd, worstStatus: 2 });
  return { seconds, errors: stdout.match(/^\S.*error TS\d+/gm)?.map((line) => line.replace(/\(\d+,\d+\)/, '')) ?? [] };
}

function textsOf(folder) {
  const sources = path.join(folder, 'src');
  return new Map(filesUnder(sources).map((name) => [name, fs.readFileSync(path.join(sources, name), 'utf8')]));
}

/** Rewrites a copy of a package under a policy, and fails if that adds a compiler error. */
function onCopy(name, policy, before, rewrite) {
  const copy = path.join(root, 'copies', name);
  fs.rmSync(copy, { recursive: true, force: true });
  fs.cpSync(folderOf(name), copy, { recursive: true });
  fs.writeFileSync(
    path.join(copy, 'eslint.config.mjs'),
    `import errorPolicy, { definePolicy } from 'eslint-plugin-error-policy';
export default [{ linterOptions: { noInlineConfig: true } }, errorPolicy.configs.parser, ...definePolicy(${JSON.stringify(policy)})];\n`,
  );
  const outcome = rewrite(copy);
  const originals = textsOf(folderOf(name));
  const changed = [...textsOf(copy)].filter(([file, text]) => text !== originals.get(file)).length;
  const old = [...before.errors];
  const added =
    changed === 0
      ? []
      : compile(copy).errors.filter((error) => !old.includes(error) || !old.splice(old.indexOf(error), 1));
  assert.deepEqual(added, [], `${name} has new compiler errors, in ${copy}`);
  return { ...outcome, changed };
}

export function rewrites() {
  const rows = Object.entries(corpus.packages).flatMap(([name, { mainError }]) => {
    const before = compile(folderOf(name));
    return [{}, { errors: { outcome: [mainError] } }].map((policy) => {
      const fixed = onCopy(name, policy, before, (cwd) =>
        timed('eslint/bin/eslint.js', ['--fix', '--quiet', 'src'], { cwd }),
      );
      const { stdout, seconds } = onCopy(name, policy, before, (cwd) =>
        timed('eslint-plugin-error-policy/dist/cli/bin.js', ['migrate', '--write', '--format=json'], { cwd }),
      );
      const { converted, left, rethrown } = JSON.parse(stdout);
      const time = `${seconds.toFixed(1)} s (×${(seconds / before.seconds).toFixed(1)})`;
      return [
        name,
        policy.errors ? `\`${mainError}\`` : 'none',
        fixed.changed,
        converted.length,
        left.length,
        rethrown.length,
        time,
      ];
    });
  });
  return table(
    [
      'Package',
      'Declared an outcome',
      'Files that `--fix` changes',
      'Throws converted',
      'Left',
      'Thrown again',
      '`migrate` (× `tsc`)',
    ],
    rows,
  );
}
