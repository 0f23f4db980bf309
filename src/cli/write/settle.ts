// Ends a write that stopped part of the way. How far it got is read from the files, which the user may have edited since.
import fs from 'node:fs';
import { exists, hashOnDisk, nameOf, onFile, statsOf } from './disk.js';
import type { Entry, Journal } from './journal.js';
import { replace, restore } from './replace.js';

/** An edited file is neither old nor new. Its temporary files tell which of the two texts the edit started from. */
type State = 'old' | 'new' | 'edited-old' | 'edited-new' | 'edited';

function stateOf({ target, before, after, staged, backup }: Entry): State {
  const current = hashOnDisk(target);
  if (current === before) return 'old';
  // A new file is linked to its staged file for a moment. Any other staged file has not been used yet.
  if (statsOf(staged)?.nlink === 1) return 'edited-old';
  if (current === after) return 'new';
  return before === null || exists(backup) ? 'edited-new' : 'edited';
}

function canUndo(entry: Entry): boolean {
  const state = stateOf(entry);
  if (state !== 'new') return state !== 'edited-new';
  return entry.before === null || statsOf(entry.backup)?.isFile() === true;
}

/** Whether a save came between the last look at a file and its rename, so that only the backup has it. */
export function hasSaveInBackup({ backup, before }: Entry): boolean {
  return exists(backup) && hashOnDisk(backup) !== before;
}

function canFinish(entry: Entry): boolean {
  const state = stateOf(entry);
  if (state === 'edited-old' || hasSaveInBackup(entry)) return false;
  if (state === 'old')
    return hashOnDisk(entry.staged) === entry.after && (entry.before === null || exists(entry.backup));
  // What looks like an edit of an overwritten file may be half of the write.
  return state !== 'edited-new' || !entry.inPlace;
}

/** Removes the temporary files, and then the journal. The backups of `kept` stay. */
export function cleanUp({ fileName, entries }: Journal, kept: readonly Entry[] = []): void {
  for (const entry of entries) {
    // A backup with no staged file means that the target was replaced, so the backup goes first.
    const names = kept.includes(entry) ? [entry.staged] : [entry.backup, entry.staged];
    for (const name of names.filter(exists)) fs.unlinkSync(name);
  }
  fs.rmSync(fileName, { force: true });
}

function isEmptyFolder(name: string): boolean {
  return statsOf(name)?.isDirectory() === true && fs.readdirSync(name).length === 0;
}

/** Puts the old files back. Gives those that it had to leave, since they were edited after they were replaced. */
export function undo(journal: Journal): Entry[] {
  const left = journal.entries.filter((entry) => !canUndo(entry));
  for (const entry of journal.entries) {
    onFile(entry.target, () => {
      if (!left.includes(entry) && stateOf(entry) === 'new') restore(entry);
    });
  }
  cleanUp(journal, left);
  for (const folder of journal.folders.toReversed()) if (isEmptyFolder(folder)) fs.rmdirSync(folder);
  return left;
}

export function finish(journal: Journal): void {
  for (const entry of journal.entries) {
    onFile(entry.target, () => {
      if (stateOf(entry) === 'old') replace(entry);
    });
  }
  cleanUp(journal);
}

/** A write is undone, unless it had replaced every file, or only finishing it fits what the user has edited since. */
export function shouldFinish({ entries }: Journal): boolean {
  const states = entries.map(stateOf);
  const isComplete = states.includes('new') && !states.includes('old');
  return (isComplete || !entries.every(canUndo)) && entries.every(canFinish);
}

/** What the user has to do about the files that `undo` left. */
export function adviceOn(left: readonly Entry[]): string {
  const names = left.map(({ target, backup }) =>
    exists(backup) ? `${nameOf(target)} (its old text is in ${nameOf(backup)})` : nameOf(target),
  );
  return `what was edited after it was written is left as it is, and may not fit the rest: ${names.join(', ')}`;
}
