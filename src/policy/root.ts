import { existsSync } from 'node:fs';
import path from 'node:path';

const CONFIG_FILE_NAMES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((extension) => `eslint.config.${extension}`);

/** The ESLint config file that ESLint would find from a folder. */
export function findConfigFile(folder: string): string | undefined {
  const found = CONFIG_FILE_NAMES.map((name) => path.join(folder, name)).find((file) => existsSync(file));
  return found ?? (path.dirname(folder) === folder ? undefined : findConfigFile(path.dirname(folder)));
}

/** The folder that a policy's globs start from: that of the config file, wherever ESLint is run. */
export function policyRootOf(folder: string, cwd: string): string {
  const file = findConfigFile(path.resolve(cwd, folder));
  return file === undefined ? cwd : path.dirname(file);
}
