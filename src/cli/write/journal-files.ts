// A journal's name says which process holds it, so that one rename takes over the journal of a dead process.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { codeOf, hashOf } from './disk.js';

const NAME = /^\.error-policy-([\da-f]{8})-([\da-f]{8})-([1-9]\d{0,8})-(\d+)\.journal$/;

/** How long another machine's journal counts as live. Its process cannot be checked, and a write takes seconds. */
const MAX_WRITE_MS = 10 * 60_000;

/** The mode of a folder such as /tmp, where anyone can put a file above other users' projects. */
const STICKY_AND_WORLD_WRITABLE = 0o1002;

export interface JournalFile {
  fileName: string;
  /** Identifies the write, and is part of the names of its temporary files. */
  id: string;
  /** A description of the process that holds the journal, if it may still be alive. */
  liveRun: string | undefined;
}

/** Process ids mean something only on one host, and in one container. */
function machineId(): string {
  const link = '/proc/self/ns/pid';
  const namespace = fs.existsSync(link) ? fs.readlinkSync(link) : '';
  return hashOf(Buffer.from(os.hostname() + namespace)).slice(0, 8);
}

/** Linux's record of a process. The start time tells it from a later one with the same id. */
function statusOf(pid: number): { isZombie: boolean; startTime: string | undefined } | undefined {
  try {
    const text = fs.readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
    return { isZombie: fields[0] === 'Z', startTime: fields[19] };
  } catch (error) {
    if (['ENOENT', 'ESRCH', 'EACCES', 'EPERM'].includes(codeOf(error) ?? '')) return undefined;
    throw error;
  }
}

function isRunning(pid: number, startTime: string): boolean {
  const status = statusOf(pid);
  if (status) return !status.isZombie && status.startTime === startTime;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) === 'ESRCH') return false;
    if (codeOf(error) === 'EPERM') return true;
    throw error;
  }
}

/** The name that a write's journal has while this process holds it. */
export function journalPath(root: string, id: string): string {
  const startTime = statusOf(process.pid)?.startTime ?? 0;
  return path.join(root, `.error-policy-${id}-${machineId()}-${process.pid}-${startTime}.journal`);
}

/** A command's paths may be globs, or name nothing. Reporting that is the command's job. */
const NOT_LISTABLE = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'EACCES', 'EPERM'];

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch (error) {
    if (NOT_LISTABLE.includes(codeOf(error) ?? '')) return [];
    throw error;
  }
}

function journalsIn(folder: string): JournalFile[] {
  return namesIn(folder).flatMap((name) => {
    const [, id, machine, pid = '', startTime = ''] = NAME.exec(name) ?? [];
    if (id === undefined) return [];
    const fileName = path.join(folder, name);
    const stats = fs.lstatSync(fileName, { throwIfNoEntry: false });
    const isShared = (fs.statSync(folder).mode & STICKY_AND_WORLD_WRITABLE) === STICKY_AND_WORLD_WRITABLE;
    if (!stats?.isFile() || (isShared && stats.uid !== process.geteuid?.())) return [];
    if (machine === machineId())
      return { fileName, id, liveRun: isRunning(Number(pid), startTime) ? `process ${pid}` : undefined };
    const isRecent = Date.now() - stats.mtimeMs < MAX_WRITE_MS;
    return { fileName, id, liveRun: isRecent ? 'a run on another machine or in another container' : undefined };
  });
}

/** A folder and those above it, the nearest first. */
export function withAncestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...withAncestors(parent)];
}

/** The journals in some folders, given as real paths, and in their ancestors. */
export function journalsAbove(folders: readonly string[]): JournalFile[] {
  return [...new Set(folders.flatMap(withAncestors))].flatMap(journalsIn);
}
