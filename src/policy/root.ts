import { existsSync } from 'node:fs';
import path from 'node:path';

const CONFIG_FILE_NAMES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((extension) => `eslint.config.${extension}`);

/** The ESLint config file that ESLint would find from a folder. */
export function findConfigFile(folder: string): string | undefined {
  const found = CONFIG_FILE_NAMES.map((name) => path.join(folder, name)).find((file) => existsSync(file));
  return found ?? (path.dirname(folder) === folder ? undefined : findConfigFile(path.dirname(folder)));
}

/** Whether ESLint 9 has the flag with which it takes each file's nearest config, as 10 does. It has no API that tells. */
function asksForLookupFromFile(): boolean {
  // eslint-disable-next-line no-restricted-properties -- the flag shows nowhere else
  return [process.env.ESLINT_FLAGS ?? '', ...process.argv].some((word) => word.includes('_config_lookup_from_file'));
}

/** The working directory's config, where ESLint uses it for every file. ESLint 9 does, and passes over nested ones. */
export function configForEveryFile(cwd: string, isEslint9: boolean): string | undefined {
  return isEslint9 && !asksForLookupFromFile() ? findConfigFile(cwd) : undefined;
}

/** The folder that a policy's globs start from: that of the config file which ESLint uses for a folder's files. */
export function policyRootOf(folder: string, cwd: string, isEslint9: boolean): string {
  const file = configForEveryFile(cwd, isEslint9) ?? findConfigFile(path.resolve(cwd, folder));
  return file === undefined ? cwd : path.dirname(file);
}
