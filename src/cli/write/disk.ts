import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { SetupError } from '../../policy/validate.js';
import { fail, firstLineOf, inert, shortPath } from '../terminal.js';

/** A file's name for a message. It may come from a journal, which anyone could have written. */
export function nameOf(fileName: string): string {
  return inert(shortPath(fileName));
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

/** Runs a step, and names the file and the cause if it fails. Node's own message names a temporary file, or none. */
export function onFile<Value>(fileName: string, step: () => Value): Value {
  // @errorAdapter the file system has many ways to fail, and each gets the same sentence
  try {
    return step();
  } catch (cause) {
    if (cause instanceof SetupError) throw cause;
    const known = getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0);
    const reason = known ? `${known[1]} (${known[0]})` : firstLineOf(cause);
    return fail(`${nameOf(fileName)} cannot be written: ${reason}`, { cause });
  }
}

/** Undefined where there is nothing, as below a folder that has become a file. It does not follow a symbolic link. */
export function statsOf(fileName: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(fileName, { throwIfNoEntry: false });
  } catch (error) {
    if (codeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

export function exists(fileName: string): boolean {
  return statsOf(fileName) !== undefined;
}

export function hashOf(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** Null where there is no file. A symbolic link or a folder gets a value that equals no hash. */
export function hashOnDisk(fileName: string): string | null {
  const stats = statsOf(fileName);
  if (!stats) return null;
  return stats.isFile() ? hashOf(fs.readFileSync(fileName)) : 'not a file';
}

/** Makes a file, and waits until it is on disk. With `like`, it gets that mode, and that owner and group. */
export function createFile(fileName: string, bytes: Buffer, like?: Pick<fs.Stats, 'mode'> | fs.Stats): void {
  const descriptor = fs.openSync(fileName, 'wx', like ? 0o600 : 0o666);
  try {
    fs.writeFileSync(descriptor, bytes);
    if (like && 'uid' in like) {
      const { uid, gid } = fs.fstatSync(descriptor);
      if (uid !== like.uid || gid !== like.gid) fs.fchownSync(descriptor, like.uid, like.gid);
    }
    // A change of owner clears the setuid and setgid bits, so the mode comes last.
    if (like) fs.fchmodSync(descriptor, like.mode);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Writes in place. It truncates last, so that the old text can be put back even on a full disk. */
export function overwrite(fileName: string, bytes: Buffer): void {
  const descriptor = fs.openSync(fileName, 'r+');
  try {
    fs.writeFileSync(descriptor, bytes);
    fs.ftruncateSync(descriptor, bytes.length);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

const NO_HARD_LINKS = ['EPERM', 'ENOTSUP', 'ENOSYS', 'EISDIR', 'EINVAL', 'EXDEV'];

/** Gives a file a second name, which must be free. False on a file system that has no hard links. */
export function tryLink(existing: string, name: string): boolean {
  try {
    fs.linkSync(existing, name);
    return true;
  } catch (error) {
    if (NO_HARD_LINKS.includes(codeOf(error) ?? '')) return false;
    throw error;
  }
}
