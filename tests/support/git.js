import { execFileSync } from 'node:child_process';

/** Runs Git in a folder, with an author for its commits. */
export function gitIn(cwd, ...args) {
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
  return execFileSync('git', [...author, ...args], { cwd, encoding: 'utf8', stdio: 'pipe' });
}
