import fs from 'node:fs';
import path from 'node:path';
import { realPathOf } from '../../compiler/files/virtual-files.js';
import { fail, firstLineOf, warn } from '../../session/messages.js';
import { plural } from '../terminal.js';
import { nameOf, onFile } from './disk.js';
import { journalPath, journalsAbove, type JournalFile } from './journal-files.js';
import { readJournal, type Journal } from './journal.js';
import { adviceOn, finish, shouldFinish, undo } from './settle.js';
import { holdingSignals } from './signals.js';

/** The journal, if this run could settle it, or else a sentence on why not. */
function inspect(file: JournalFile): Journal | string {
  const name = nameOf(file.fileName);
  if (file.liveRun !== undefined) return `${file.liveRun} is writing this project's files (${name}); wait for it.`;
  const unusable = (problem: string): string =>
    `${name} tells of a write that did not end, but ${problem}. Check your files, then delete it and the .error-policy-${file.id}-* files.`;
  // @errorAdapter the journal is untrusted, and so are the paths in it
  try {
    const journal = readJournal(file);
    return 'problem' in journal ? unusable(journal.problem) : journal;
  } catch (error) {
    return unusable(`cannot be read: ${firstLineOf(error)}`);
  }
}

function settle(found: Journal, id: string): string {
  const journal = { ...found, fileName: journalPath(path.dirname(found.fileName), id) };
  // Of two runs that start together, only one can rename the journal.
  onFile(found.fileName, () => {
    fs.renameSync(found.fileName, journal.fileName);
  });
  const now = new Date();
  fs.utimesSync(journal.fileName, now, now);
  const subject = `an earlier run was killed while it wrote ${plural(journal.entries.length, 'file')}`;
  if (shouldFinish(journal)) {
    finish(journal);
    warn(`${subject}; its write is now finished.`);
    return 'no other file was changed';
  }
  const left = undo(journal);
  if (left.length > 0) fail(`${subject}, and its write is now undone; ${adviceOn(left)}.`);
  warn(`${subject}; its write is now undone.`);
  return 'no other file was changed';
}

/**
 * Looks for the journal of an unfinished write, from the working directory and from the paths that a command was given.
 * A command that writes finishes or undoes that write first. Any other only warns.
 */
export async function recover(paths: readonly string[], mayWrite: boolean): Promise<void> {
  for (const file of journalsAbove(['.', ...paths].map((given) => path.resolve(realPathOf(path.resolve(given)))))) {
    const journal = inspect(file);
    if (typeof journal === 'string') (mayWrite ? fail : warn)(journal);
    else if (mayWrite) await holdingSignals(() => settle(journal, file.id));
    else
      warn(
        `an earlier run was killed while it wrote files, so some may be new and some old (${nameOf(file.fileName)}). ` +
          'Run "error-policy check --fix" or "error-policy migrate --write", which finish or undo that write first.',
      );
  }
}
