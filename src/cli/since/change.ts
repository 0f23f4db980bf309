import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { isInstalled } from '../../compiler/files/packages.js';
import { slashed } from '../../compiler/files/paths.js';
import { fail, firstLineOf } from '../../session/messages.js';
import { gitText, runGit, workingTreeRoot, type GitOutcome } from '../git.js';

/** How the working tree differs from the commit at which it left a ref. Paths are absolute, with forward slashes. */
export interface TreeChange {
  /** The source files of the working tree, less those that Git ignores. */
  files: string[];
  /** The old text of each source file that was edited or deleted. */
  oldTexts: Map<string, string>;
  added: Set<string>;
}

const SOURCE_FILE = /\.([cm]?[jt]sx?|json|vue|svelte|astro)$/;
const REGULAR_FILE_MODE = /^100/;
const FETCH_HISTORY = 'Run "git fetch --unshallow", or give actions/checkout "fetch-depth: 0".';

function failWithGit({ complaint }: GitOutcome): never {
  return fail(`--since cannot read the repository. Git says: ${firstLineOf(complaint)}`);
}

function requireGit(root: string, args: readonly string[], input?: string): Buffer {
  const outcome = runGit(root, args, input);
  return outcome.output ?? failWithGit(outcome);
}

function repositoryAt(cwd: string): string {
  const root = workingTreeRoot(cwd);
  if (root !== undefined) return root;
  const outcome = runGit(cwd, ['rev-parse']);
  if (!outcome.isInstalled)
    fail('--since needs Git, and there is no "git" on the PATH. Install it, or leave out --since.');
  if (/not a git repository/.test(outcome.complaint))
    fail('--since needs a Git repository, and this folder is in none. Run it in a clone, or leave out --since.');
  return failWithGit(outcome);
}

/** The commit that `HEAD` and a ref last had in common. What the ref has gained since is no part of the change. */
function mergeBaseOf(root: string, ref: string): string {
  const commitOf = (name: string): string | undefined =>
    gitText(root, 'rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`)?.trim();
  const isShallow = (): boolean => gitText(root, 'rev-parse', '--is-shallow-repository')?.trim() === 'true';
  const head = commitOf('HEAD') ?? fail('--since has nothing to compare with: this branch has no commit yet.');
  const commit = commitOf(ref);
  if (commit === undefined) {
    if (commitOf(`origin/${ref}`)) fail(`Git knows no "${ref}" here. Did you mean --since origin/${ref}?`);
    if (isShallow()) fail(`this is a shallow clone, and it does not have "${ref}". ${FETCH_HISTORY}`);
    fail(`Git knows no branch, tag or commit "${ref}". Check its spelling with "git branch --all", or fetch it first.`);
  }
  const base = gitText(root, 'merge-base', commit, head)?.trim();
  if (base !== undefined) return base;
  return isShallow()
    ? fail(`this is a shallow clone, and it ends before the commit at which HEAD left "${ref}". ${FETCH_HISTORY}`)
    : fail(`"${ref}" and HEAD have no commit in common. Name the branch that this one started from.`);
}

/** The contents of some blobs, read by one process. */
function readBlobs(root: string, hashes: readonly string[]): Buffer[] {
  const output = requireGit(root, ['cat-file', '--batch'], hashes.map((hash) => `${hash}\n`).join(''));
  let position = 0;
  return hashes.map((hash) => {
    const start = output.indexOf('\n', position) + 1;
    const size = /^\w+ blob (\d+)/.exec(output.toString('utf8', position, start))?.[1];
    if (size === undefined)
      fail(`this clone lacks an old file (Git's object ${hash}). Fetch it, or clone with no --filter.`);
    position = start + Number(size) + 1;
    return output.subarray(start, position - 1);
  });
}

function textOf(bytes: Buffer): string {
  return bytes.toString().replace(/^\uFEFF/, '');
}

export function textOnDisk(fileName: string): string {
  return textOf(readFileSync(fileName));
}

/** Git may store other line ends than it checks out. */
function isSameText(a: Buffer, b: Buffer): boolean {
  return a.equals(b) || textOf(a).replaceAll('\r\n', '\n') === textOf(b).replaceAll('\r\n', '\n');
}

/** Reads the change with Git's plumbing commands, none of which writes to the index. */
export function changeSince(ref: string, cwd: string): TreeChange {
  const root = repositoryAt(cwd);
  const base = mergeBaseOf(root, ref);
  const fieldsOf = (...args: string[]): string[] => requireGit(root, args).toString().split('\0').filter(Boolean);
  const absolute = (name: string): string => slashed(path.join(root, name));
  const isSource = (file: string): boolean => SOURCE_FILE.test(file) && !isInstalled(file);
  const listed = (...flags: string[]): string[] =>
    fieldsOf('ls-files', '-z', ...flags)
      .map(absolute)
      .filter((file) => isSource(file) && statSync(file, { throwIfNoEntry: false })?.isFile());
  const untracked = listed('--others', '--exclude-standard');
  const files = new Set([...listed('--cached'), ...untracked]);

  // Each entry is ":OLD_MODE NEW_MODE OLD_HASH NEW_HASH STATUS", and then a path.
  const fields = fieldsOf('diff-index', '-z', '--no-renames', base);
  const added = new Set(untracked);
  const oldHashes = new Map<string, string>();
  for (let index = 0; index < fields.length; index += 2) {
    const [oldMode = '', , oldHash = '', , status] = (fields[index] ?? '').slice(1).split(' ');
    const file = absolute(fields[index + 1] ?? '');
    if (isSource(file) && REGULAR_FILE_MODE.test(oldMode)) oldHashes.set(file, oldHash);
    else if (files.has(file) && status !== 'M') added.add(file);
  }
  const blobs = readBlobs(root, [...oldHashes.values()]);
  const oldTexts = new Map<string, string>();
  for (const [index, file] of [...oldHashes.keys()].entries()) {
    const old = blobs[index] as Buffer;
    added.delete(file);
    // Git also lists a file whose time alone has changed.
    if (!files.has(file) || !isSameText(old, readFileSync(file))) oldTexts.set(file, textOf(old));
  }
  return { files: [...files], oldTexts, added };
}
