import { spawnSync } from 'node:child_process';
import path from 'node:path';

/** The files whose current text Git could not restore. Empty where there is no Git, or no repository. */
export function uncommittedAmong(root: string, fileNames: readonly string[]): string[] {
  const git = (...args: string[]): string => {
    const { status, stdout } = spawnSync('git', ['--no-optional-locks', ...args], {
      cwd: root,
      encoding: 'utf8',
      maxBuffer: Infinity,
    });
    return status === 0 ? stdout : '';
  };
  const top = path.resolve(root, git('rev-parse', '--show-cdup').trim());
  const entries = git('status', '--porcelain', '-z', '--no-renames', '--untracked-files=all', '--', '.').split('\0');
  const edited = new Set(entries.map((entry) => path.resolve(top, entry.slice('XY '.length))));
  return fileNames.filter((fileName) => edited.has(path.resolve(fileName)));
}
