import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fail, firstLineOf, shortPath } from './terminal.js';

export interface Change {
  fileName: string;
  /** Undefined for a new file. Both are without a byte-order mark. */
  before: string | undefined;
  after: string;
}

const BOM = '\uFEFF';

/** A change whose new and old texts are both safe on disk, beside the file. */
interface Staged {
  target: string;
  next: string;
  backup: string;
}

/** Makes a new file, and notes it and its new folder in `made`. It fails if there is one. */
function create({ fileName, after }: Change, made: string[]): void {
  const folder = fs.mkdirSync(path.dirname(fileName), { recursive: true });
  if (folder !== undefined) made.push(folder);
  const descriptor = fs.openSync(fileName, 'wx');
  made.push(fileName);
  try {
    fs.writeFileSync(descriptor, after);
  } finally {
    fs.closeSync(descriptor);
  }
}

function stage({ fileName, before = '', after }: Change, staged: Staged[]): void {
  const target = fs.realpathSync(fileName);
  const stem = `${target}.error-policy-${randomUUID().slice(0, 8)}`;
  const current = fs.readFileSync(target, 'utf8');
  const mark = current.startsWith(BOM) ? BOM : '';
  if (current !== mark + before) fail(`${shortPath(fileName)} changed while the migration ran`);
  const { mode } = fs.statSync(target);
  // Renaming would replace a read-only file without asking.
  if (!(mode & 0o222)) fail(`${shortPath(fileName)} is read-only`);
  fs.accessSync(target, fs.constants.W_OK);
  staged.push({ target, next: `${stem}.new`, backup: `${stem}.old` });
  fs.copyFileSync(target, `${stem}.old`);
  fs.writeFileSync(`${stem}.new`, mark + after);
  fs.chmodSync(`${stem}.new`, mode);
}

/**
 * Writes all the files or none. Everything that can fail for want of space or rights happens before the first file
 * is touched; after that there are only renames, and those done are undone if one fails.
 */
export function writeAllOrNone(changes: readonly Change[]): void {
  const staged: Staged[] = [];
  const replaced: Staged[] = [];
  const made: string[] = [];
  const tidy = (): void => {
    for (const { next, backup } of staged) for (const file of [next, backup]) if (fs.existsSync(file)) fs.rmSync(file);
  };
  // @errorAdapter whatever the cause, the files have to be put back
  try {
    for (const change of changes) if (change.before !== undefined) stage(change, staged);
    for (const change of changes) if (change.before === undefined) create(change, made);
    for (const each of staged) {
      fs.renameSync(each.next, each.target);
      replaced.push(each);
    }
  } catch (error) {
    // If this fails too, its error names the file, and the `.old` copies stay.
    for (const { backup, target } of replaced) fs.renameSync(backup, target);
    for (const name of made) fs.rmSync(name, { recursive: true, force: true });
    tidy();
    fail(`no file was changed, because ${firstLineOf(error)}.`);
  }
  tidy();
}
