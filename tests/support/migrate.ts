import path from 'node:path';
import { planMigration } from '../../src/cli/migrate/migration.js';
import { Slice } from '../../src/cli/migrate/slice.js';
import { readPolicySource } from '../../src/cli/linting/eslint-config.js';
import { Session } from '../../src/session/session.js';
import { select } from '../../src/session/selection.js';

/** What `error-policy migrate --write` does, in this process: starting one for each program would take minutes. */
export async function migrate(sandbox, selection = select([], sandbox.path('tsconfig.json'))) {
  const source = await readPolicySource(selection.root, selection.owners.keys());
  const { texts, report } = await planMigration({
    session: new Session(selection),
    source,
    slice: new Slice({}),
    progress: () => {},
  });
  sandbox.write(Object.fromEntries([...texts].map(([file, text]) => [path.relative(sandbox.directory, file), text])));
  return { texts, left: report.left, converted: report.converted, rethrown: report.rethrown };
}
