// Finishes or undoes an interrupted write. Its progress is read from the files, which the user may have edited since.
import fs from 'node:fs';
import { exists, hashOnDisk, nameOf, statsOf } from './disk.js';
import { forEachEntry, type Entry, type Journal } from './journal.js';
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

/** Whether the user saved a file between its last check and the rename, so that only the backup has that save. */
export function hasSaveInBackup({ backup, before }: Entry): boolean {
  return exists(backup) && hashOnDisk(backup) !== before;
}

function canFinish(entry: Entry): boolean {
  const state = stateOf(entry);
  if (state === 'edited-old' || hasSaveInBackup(entry)) return false;
  if (state === 'old')
    return hashOnDisk(entry.staged) === entry.after && (entry.before === null || exists(entry.backup));
  // An apparent edit of a file that is overwritten in place may be a partial write.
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

/** Restores the old files. Returns the entries that it left alone, because they were edited after being replaced. */
export function undo(journal: Journal): Entry[] {
  const left = journal.entries.filter((entry) => !canUndo(entry));
  forEachEntry(journal, (entry) => {
    if (!left.includes(entry) && stateOf(entry) === 'new') restore(entry);
  });
  cleanUp(journal, left);
  for (const folder of journal.folders.toReversed()) if (isEmptyFolder(folder)) fs.rmdirSync(folder);
  return left;
}

export function finish(journal: Journal): void {
  forEachEntry(journal, (entry) => {
    if (stateOf(entry) === 'old') replace(entry);
  });
  cleanUp(journal);
}

/** Whether to finish a write and not undo it: every file was replaced, or later edits make undoing impossible. */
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
