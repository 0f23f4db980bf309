import fs from 'node:fs';
import path from 'node:path';
import { realPathOf } from '../../compiler/files/virtual-files.js';
import { fail } from '../../session/messages.js';
import { exists, hashOf, nameOf, onFile } from './disk.js';
import { failAsChanged, failAsTaken } from './replace.js';

export interface Change {
  fileName: string;
  /** Undefined for a new file. Neither `before` nor `after` has a byte-order mark. */
  before: string | undefined;
  after: string;
}

/** A change, checked against the file on disk. */
export interface PlannedWrite {
  target: string;
  /** The hash of the old bytes, or null for a new file. */
  before: string | null;
  bytes: Buffer;
  stats: fs.Stats | undefined;
  inPlace: boolean;
  /** Equal for all the links to one file. */
  identity: string;
}

const BOM = '\uFEFF';

/** Only root can give a file away, or give it a group that is not the user's own. */
function canKeepOwner({ uid, gid }: fs.Stats): boolean {
  const user = process.geteuid?.() ?? 0;
  return user === 0 || (uid === user && process.getgroups?.().includes(gid) === true);
}

function planWrite({ fileName, before, after }: Change): PlannedWrite {
  if (before === undefined) {
    if (exists(fileName)) failAsTaken(fileName);
    const target = path.resolve(realPathOf(fileName));
    return { target, before: null, bytes: Buffer.from(after), stats: undefined, inPlace: false, identity: target };
  }
  const target = fs.realpathSync(fileName);
  const current = fs.readFileSync(target);
  const mark = current.toString('utf8', 0, 3) === BOM ? BOM : '';
  if (!current.equals(Buffer.from(mark + before))) failAsChanged(fileName);
  const stats = fs.statSync(target);
  // Renaming would replace a read-only file without asking.
  if (!(stats.mode & 0o222)) fail(`${nameOf(fileName)} is read-only`);
  fs.accessSync(target, fs.constants.W_OK);
  const { dev, ino } = fs.statSync(target, { bigint: true });
  return {
    target,
    before: hashOf(current),
    bytes: Buffer.from(mark + after),
    stats,
    inPlace: stats.nlink > 1 || !canKeepOwner(stats),
    identity: stats.nlink > 1 ? `${dev}:${ino}` : target,
  };
}

/** One write for each file, however many links lead to it. New files come first, since the others import them. */
export function planWrites(changes: readonly Change[]): PlannedWrite[] {
  const writes = new Map<string, PlannedWrite>();
  for (const change of changes) {
    const write = onFile(change.fileName, () => planWrite(change));
    const known = writes.get(write.identity);
    if (known && !known.bytes.equals(write.bytes))
      fail(`${nameOf(change.fileName)} has another name, under which it would get a different text`);
    if (!known && write.before !== hashOf(write.bytes)) writes.set(write.identity, write);
  }
  return [...writes.values()].sort((a, b) => Number(a.before !== null) - Number(b.before !== null));
}
