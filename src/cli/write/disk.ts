import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { SetupError } from '../../policy/validate.js';
import { fail, firstLineOf, inert, shortPath } from '../../session/messages.js';

/** A file's name, sanitised for a message: it may come from an untrusted journal. */
export function nameOf(fileName: string): string {
  return inert(shortPath(fileName));
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

/** Runs a step, and names the file and the cause if it fails. Node's own message names a temporary file, or none. */
export function onFile<Value>(fileName: string, step: () => Value): Value {
  // @errorAdapter every file system error gets the same form of message
  try {
    return step();
  } catch (cause) {
    if (cause instanceof SetupError) throw cause;
    const known = getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0);
    const reason = known ? `${known[1]} (${known[0]})` : firstLineOf(cause);
    return fail(`${nameOf(fileName)} cannot be written: ${reason}`, { cause });
  }
}

/** `lstat`, but undefined if the file is missing, including when its folder has become a file. */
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

/** Creates a file and syncs it to disk. It takes the mode of `like`, and its owner and group if those are given. */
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

/** Creates a hard link, whose name must be free. False on a file system that has no hard links. */
export function tryLink(existing: string, name: string): boolean {
  try {
    fs.linkSync(existing, name);
    return true;
  } catch (error) {
    if (NO_HARD_LINKS.includes(codeOf(error) ?? '')) return false;
    throw error;
  }
}
