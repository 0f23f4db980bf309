import fs from 'node:fs';
import path from 'node:path';
import { isInside, tsconfigIn } from '../../compiler/files/paths.js';
import { realPathOf } from '../../compiler/files/virtual-files.js';
import { workspaceRootAbove } from '../../session/workspace.js';
import { codeOf } from './disk.js';
import { withAncestors } from './journal-files.js';
import type { Change } from './plan.js';
import { writeUnder } from './transaction.js';

export type { Change };

/** The workspace that a folder lies in, or else its package, or else its outermost TypeScript project. */
function projectAround(folder: string): string | undefined {
  const folders = withAncestors(folder);
  const nearest = folders.find((each) => fs.existsSync(path.join(each, 'package.json')));
  return workspaceRootAbove(folder) ?? nearest ?? folders.findLast((each) => tsconfigIn(each) !== undefined);
}

function isWritable(folder: string): boolean {
  try {
    fs.accessSync(folder, fs.constants.W_OK);
    return true;
  } catch (error) {
    if (['EACCES', 'EPERM', 'EROFS', 'ENOENT'].includes(codeOf(error) ?? '')) return false;
    throw error;
  }
}

/** The journal goes at the top of the project, where a later run finds it from any folder below. */
function journalFolderFor(fileNames: readonly string[]): string {
  const folders = fileNames.map((fileName) => path.resolve(realPathOf(path.dirname(fileName))));
  const [first = process.cwd()] = folders;
  const holdsAll = (folder: string | undefined): folder is string =>
    folder !== undefined && folders.every((each) => isInside(folder, each)) && isWritable(folder);
  const here = projectAround(process.cwd());
  if (holdsAll(here)) return here;
  const candidates = [projectAround(first), ...withAncestors(first)];
  return candidates.find(holdsAll) ?? first;
}

/** Writes all of some files or none. No command changes a file by any other means. */
export async function writeAllOrNone(changes: readonly Change[]): Promise<void> {
  if (changes.length > 0) await writeUnder(journalFolderFor(changes.map(({ fileName }) => fileName)), changes);
}
