import { Migration } from '../../src/cli/migrate/migration.js';
import { Slice } from '../../src/cli/migrate/slice.js';
import { readPolicySource } from '../../src/cli/workspace/eslint-config.js';
import { select } from '../../src/cli/workspace/tsconfigs.js';
import path from 'node:path';

/** What `error-policy migrate --write` does, in this process: starting one for each program would take minutes. */
export async function migrate(sandbox) {
  const selection = select([], sandbox.path('tsconfig.json'));
  const migration = new Migration(selection.root, await readPolicySource(selection), new Slice({}), () => {});
  for (const config of selection.configs) await migration.run(config);
  sandbox.write(
    Object.fromEntries([...migration.texts].map(([file, text]) => [path.relative(sandbox.directory, file), text])),
  );
  return migration;
}
