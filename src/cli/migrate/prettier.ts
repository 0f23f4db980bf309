import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { installedFolder } from '../../compiler/packages.js';
import { fail, firstLineOf, shortPath } from '../terminal.js';

/** What Prettier 2 and 3 have in common. The project's own copy is used, so its types are not at hand. */
interface Prettier {
  resolveConfig(file: string, options: { editorconfig: boolean }): Promise<object | null>;
  getFileInfo(file: string, options: { ignorePath: string }): Promise<{ ignored: boolean }>;
  format(text: string, options: object): string | Promise<string>;
}

/** The folders from a file's own up to the one whose `node_modules` holds a package. */
function foldersUpTo(file: string, installed: string): string[] {
  const top = path.dirname(path.dirname(installed));
  const folders = [path.dirname(file)];
  for (let folder = path.dirname(file); folder !== top && path.dirname(folder) !== folder;)
    folders.push((folder = path.dirname(folder)));
  return folders;
}

function dependsOnPrettier(folder: string): boolean {
  const manifest = path.join(folder, 'package.json');
  return existsSync(manifest) && /"prettier"\s*:/.test(readFileSync(manifest, 'utf8'));
}

/** A file's text as the project's Prettier would write it. Where the project has none, or ignores the file, it stays. */
export async function formatWithPrettier(file: string, text: string): Promise<string> {
  const installed = installedFolder('prettier', path.dirname(file));
  if (installed === undefined) return text;
  const folders = foldersUpTo(file, installed);
  // @errorAdapter Prettier runs the project's config and plugins, which may throw anything
  try {
    const prettier = createRequire(file)('prettier') as Prettier;
    // One that only a dependency brought in is not the project's.
    if (!(await prettier.resolveConfig(file, { editorconfig: false })) && !folders.some(dependsOnPrettier)) return text;
    for (const folder of folders) {
      if ((await prettier.getFileInfo(file, { ignorePath: path.join(folder, '.prettierignore') })).ignored) return text;
    }
    return await prettier.format(text, {
      endOfLine: 'auto',
      ...(await prettier.resolveConfig(file, { editorconfig: true })),
      filepath: file,
    });
  } catch (error) {
    return fail(`Prettier failed on ${shortPath(file)}, so nothing was changed: ${firstLineOf(error)}`);
  }
}
