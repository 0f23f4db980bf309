import fs from 'node:fs';
import path from 'node:path';
import { isInside, relativePath } from '../../compiler/files/paths.js';
import { realPathOf } from '../../compiler/files/virtual-files.js';
import { createFile, nameOf, onFile } from './disk.js';
import { journalPath, type JournalFile } from './journal-files.js';

const VERSION = 1;

/** One file of a write. */
export interface Entry {
  /** The real path of the file. */
  target: string;
  /** The hash of the old bytes, or null for a file that the write creates. */
  before: string | null;
  after: string;
  /** Whether the file is overwritten, because a rename would split its hard links or change its owner. */
  inPlace: boolean;
  /** Holds the new bytes until they are in the target. */
  staged: string;
  /** Holds the old bytes until the write is over. */
  backup: string;
}

/** What a write is about to do. It is on disk from before the first temporary file until after the last. */
export interface Journal {
  fileName: string;
  entries: Entry[];
  /** The folders that the write creates, the outer ones first. */
  folders: string[];
}

type Listed = Omit<Entry, 'staged' | 'backup'>;

/** The temporary names are derived and never stored, so a journal cannot pass off another file as one. */
function entriesOf(id: string, listed: readonly Listed[]): Entry[] {
  return listed.map(({ target, before, after, inPlace }, index) => {
    const stem = path.join(path.dirname(target), `.error-policy-${id}-${index}`);
    return { target, before, after, inPlace, staged: `${stem}.new`, backup: `${stem}.old` };
  });
}

export function newJournal(root: string, id: string, listed: readonly Listed[], folders: string[]): Journal {
  return { fileName: journalPath(root, id), entries: entriesOf(id, listed), folders };
}

/** Runs a step on each entry. A failure names that entry's file. */
export function forEachEntry({ entries }: Journal, step: (entry: Entry, index: number) => void): void {
  for (const [index, entry] of entries.entries()) {
    onFile(entry.target, () => {
      step(entry, index);
    });
  }
}

export function saveJournal({ fileName, entries, folders }: Journal): void {
  const relative = (name: string): string => relativePath(path.dirname(fileName), name);
  const files = entries.map(({ target, before, after, inPlace }) => ({
    file: relative(target),
    before,
    after,
    inPlace,
  }));
  createFile(fileName, Buffer.from(JSON.stringify({ version: VERSION, files, folders: folders.map(relative) })));
}

function parse(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text)) as Record<string, unknown>;
  } catch (error) {
    if (error instanceof SyntaxError) return {};
    throw error;
  }
}

function isPath(value: unknown): value is string {
  return typeof value === 'string' && !value.includes('\0');
}

function isListedFile(value: unknown): value is Omit<Listed, 'target'> & { file: string } {
  const { file, before, after, inPlace } = Object(value) as Record<string, unknown>;
  const isHash = (hash: unknown): boolean => typeof hash === 'string' && /^[\da-f]{64}$/.test(hash);
  return isPath(file) && (before === null || isHash(before)) && isHash(after) && typeof inPlace === 'boolean';
}

/** Whether a path lies in the project once links are followed, and not among Git's files or the installed packages. */
function isOwn(root: string, name: string): boolean {
  const real = path.join(realPathOf(path.dirname(name)), path.basename(name));
  const parts = relativePath(root, real).toLowerCase().split('/');
  return isInside(root, path.dirname(real)) && !parts.includes('.git') && !parts.includes('node_modules');
}

/** Reads a journal, or says what is wrong with it. It may have come with a repository, so nothing in it is trusted. */
export function readJournal({ fileName, id }: JournalFile): Journal | { problem: string } {
  const root = path.dirname(fileName);
  const text = fs.readFileSync(fileName, 'utf8');
  // The process was killed between creating the journal and filling it.
  if (text === '') return { fileName, entries: [], folders: [] };
  const { version, files, folders } = parse(text);
  if (typeof version === 'number' && version !== VERSION)
    return { problem: `has format version ${version}, and this release reads version ${VERSION}` };
  const hasLists = Array.isArray(files) && files.every(isListedFile) && Array.isArray(folders) && folders.every(isPath);
  if (version !== VERSION || !hasLists) return { problem: 'is damaged' };

  const listed = files.map((entry) => ({ ...entry, target: path.resolve(root, entry.file) }));
  const journal = {
    fileName,
    entries: entriesOf(id, listed),
    folders: folders.map((name) => path.resolve(root, name)),
  };
  const foreign = [...listed.map(({ target }) => target), ...journal.folders].find((name) => !isOwn(root, name));
  return foreign === undefined ? journal : { problem: `names ${nameOf(foreign)}, which is outside the project` };
}
