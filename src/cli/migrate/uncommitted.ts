import path from 'node:path';
import { gitText, workingTreeRoot } from '../git.js';

/** The files whose current text Git could not restore. Empty where there is no Git, or no repository. */
export function uncommittedAmong(root: string, fileNames: readonly string[]): string[] {
  const top = workingTreeRoot(root) ?? root;
  const status = gitText(root, 'status', '--porcelain', '-z', '--no-renames', '--untracked-files=all', '--', '.') ?? '';
  const edited = new Set(status.split('\0').map((entry) => path.resolve(top, entry.slice('XY '.length))));
  return fileNames.filter((fileName) => edited.has(path.resolve(fileName)));
}
