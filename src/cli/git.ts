import { spawnSync } from 'node:child_process';
import path from 'node:path';

export interface GitOutcome {
  /** Undefined where the command failed. */
  output: Buffer | undefined;
  /** What Git wrote to standard error. */
  complaint: string;
  isInstalled: boolean;
}

/** Runs Git without the locks that it takes to refresh the index, so that a read changes nothing. */
export function runGit(cwd: string, args: readonly string[], input = ''): GitOutcome {
  const { status, stdout, stderr, error } = spawnSync('git', ['--no-optional-locks', ...args], {
    cwd,
    input,
    env: { ...process.env, LC_ALL: 'C' },
    maxBuffer: Infinity,
  });
  const isInstalled = !(error && 'code' in error && error.code === 'ENOENT');
  return { output: status === 0 ? stdout : undefined, complaint: isInstalled ? String(stderr) : '', isInstalled };
}

/** What a Git command prints. Undefined where it fails. */
export function gitText(cwd: string, ...args: string[]): string | undefined {
  return runGit(cwd, args).output?.toString();
}

/** The root of the working tree that a folder is in, spelled as the folder is. */
export function workingTreeRoot(folder: string): string | undefined {
  const up = gitText(folder, 'rev-parse', '--show-cdup');
  return up === undefined ? undefined : path.resolve(folder, up.trim());
}
