import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { envForNpm } from '../../scripts/npm-env.mjs';

/** Installs a folder's own packages from its lock file, unless that has been done since the file last changed. */
export function installFixturePackages(folder) {
  const changedAt = (name) => fs.statSync(path.join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changedAt('node_modules/.package-lock.json') >= changedAt('package-lock.json')) return folder;
  execFileSync('npm', ['ci', '--no-audit', '--no-fund', '--loglevel=error'], {
    cwd: folder,
    env: envForNpm,
    shell: process.platform === 'win32',
  });
  return folder;
}
