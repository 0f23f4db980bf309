import fs from 'node:fs';
import { fail } from '../../session/messages.js';
import { createFile, exists, hashOnDisk, nameOf, overwrite, tryLink } from './disk.js';
import type { Entry } from './journal.js';

export function failAsChanged(fileName: string): never {
  return fail(`${nameOf(fileName)} changed while the command ran`);
}

export function failAsTaken(fileName: string): never {
  return fail(`${nameOf(fileName)} already exists`);
}

/**
 * Backs up a file. A hard link takes no space, and also captures a save made just before the rename. A file that is
 * overwritten in place needs a copy.
 */
export function backUp({ target, backup, inPlace }: Entry): void {
  if (!inPlace && tryLink(target, backup)) return;
  const stats = fs.statSync(target);
  createFile(backup, fs.readFileSync(target), inPlace ? { mode: stats.mode } : stats);
}

function create({ target, staged }: Entry): void {
  if (exists(target)) failAsTaken(target);
  // Unlike a rename, a link fails if someone has made the file just now.
  if (tryLink(staged, target)) fs.unlinkSync(staged);
  else fs.renameSync(staged, target);
}

function replaceInPlace({ target, staged, backup }: Entry): void {
  const bytes = fs.readFileSync(staged);
  // Delete the staged file first: recovery takes it as proof that the target was not touched.
  fs.unlinkSync(staged);
  try {
    overwrite(target, bytes);
  } catch (error) {
    overwrite(target, fs.readFileSync(backup));
    throw error;
  }
}

/** Puts the staged bytes in the target, unless someone has saved it in the meantime. */
export function replace(entry: Entry): void {
  const { target, staged, before, inPlace } = entry;
  if (before === null) create(entry);
  else if (hashOnDisk(target) !== before) failAsChanged(target);
  else if (inPlace) replaceInPlace(entry);
  else fs.renameSync(staged, target);
}

/** The reverse of `replace`. */
export function restore({ target, backup, before, inPlace }: Entry): void {
  if (before === null) fs.unlinkSync(target);
  else if (inPlace) overwrite(target, fs.readFileSync(backup));
  else fs.renameSync(backup, target);
}
