import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fail, firstLineOf } from '../../session/messages.js';
import { plural } from '../terminal.js';
import { createFile, exists, hashOf, hashOnDisk, nameOf, onFile } from './disk.js';
import { journalsAbove, withAncestors } from './journal-files.js';
import { forEachEntry, newJournal, saveJournal, type Entry, type Journal } from './journal.js';
import { planWrites, type Change, type PlannedWrite } from './plan.js';
import { backUp, failAsChanged, replace } from './replace.js';
import { adviceOn, cleanUp, hasSaveInBackup, undo } from './settle.js';
import { holdingSignals } from './signals.js';

function journalFor(root: string, writes: readonly PlannedWrite[]): Journal {
  const listed = writes.map((write) => ({ ...write, after: hashOf(write.bytes) }));
  const folders = new Set(writes.flatMap(({ target }) => withAncestors(path.dirname(target)).toReversed()));
  const missing = [...folders].filter((folder) => !exists(folder));
  return newJournal(root, randomBytes(4).toString('hex'), listed, missing);
}

/** Each process saves its journal before it looks for other journals, so two processes never both proceed. */
function lock(journal: Journal): Journal {
  try {
    onFile(journal.fileName, () => {
      saveJournal(journal);
    });
    const other = journalsAbove([path.dirname(journal.fileName)]).find(({ fileName }) => fileName !== journal.fileName);
    if (other) fail(`another run has started to write files, and holds ${nameOf(other.fileName)}`);
    // Another process may have written since the files were read. An undo would mistake its changes for ours.
    for (const { target, before } of journal.entries) if (hashOnDisk(target) !== before) failAsChanged(target);
    return journal;
  } catch (error) {
    fs.rmSync(journal.fileName, { force: true });
    throw error;
  }
}

function stage(entry: Entry, { bytes, stats }: PlannedWrite): void {
  fs.mkdirSync(path.dirname(entry.target), { recursive: true });
  createFile(entry.staged, bytes, stats && entry.inPlace ? { mode: stats.mode } : stats);
  if (stats) backUp(entry);
}

/** Stages every file before replacing any, so that a full disk or a missing permission fails early. */
function apply(journal: Journal, writes: readonly PlannedWrite[]): void {
  forEachEntry(journal, (entry, index) => {
    stage(entry, writes[index] as PlannedWrite);
  });
  forEachEntry(journal, replace);
  forEachEntry(journal, (entry) => {
    if (hasSaveInBackup(entry)) failAsChanged(entry.target);
  });
}

function undoAndFail(journal: Journal | undefined, cause: unknown): never {
  const reason = firstLineOf(cause);
  let left: Entry[];
  // @errorAdapter the journal stays, for the next run
  try {
    left = journal ? undo(journal) : [];
  } catch (error) {
    fail(`${reason}, and the write could not be undone: ${firstLineOf(error)}. Mend that, and run the command again.`);
  }
  const outcome = left.length > 0 ? `the write was undone, because ${reason}; ${adviceOn(left)}` : undefined;
  fail(`${outcome ?? `no file was changed, because ${reason}`}.`, { cause });
}

/** Writes all the files or none, with a journal in `root`. */
export function writeUnder(root: string, changes: readonly Change[]): Promise<void> {
  return holdingSignals(() => {
    let journal: Journal | undefined;
    // @errorAdapter whatever the cause, the files have to be put back
    try {
      const writes = planWrites(changes);
      journal = lock(journalFor(root, writes));
      apply(journal, writes);
    } catch (error) {
      undoAndFail(journal, error);
    }
    cleanUp(journal);
    return `the write was finished first, and ${plural(changes.length, 'file is', 'files are')} new`;
  });
}
