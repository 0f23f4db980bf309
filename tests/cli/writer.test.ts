// The writer by itself, on real files and with real signals. `writing.test.ts` has it under the commands.
import { buildSync } from 'esbuild';
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { interruptAt, sendSignal, treeOf } from '../support/writing.js';

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'error-policy-writer-')));
const WRITER = path.join(scratch, 'writer.mjs');
buildSync({
  entryPoints: [path.join(import.meta.dirname, '../support/writer-process.ts')],
  outfile: WRITER,
  bundle: true,
  format: 'esm',
  platform: 'node',
  // The writer's imports reach the compiler, but it calls none of it.
  alias: { typescript: 'node:os' },
});
afterAll(() => fs.rmSync(scratch, { recursive: true }));

const OLD = { 'a.ts': 'old a', 'b.ts': 'old b, the longer', 'c.ts': 'old c' };
const NEW = { 'a.ts': 'new a', 'b.ts': 'new b', 'c.ts': 'new c', 'lib/made/d.ts': 'new d' };
const CHANGES = Object.entries(NEW).map(([fileName, after]) => ({ fileName, before: OLD[fileName], after }));
const isRoot = process.geteuid?.() === 0;
const KILL = sendSignal('SIGKILL');

const outside = path.join(scratch, 'outside');
const root = path.join(scratch, 'project');
const file = (name) => path.resolve(root, name);
const journalName = () => fs.readdirSync(root).find((name) => name.endsWith('.journal'));

function reset() {
  for (const folder of [root, outside]) {
    fs.rmSync(folder, { recursive: true, force: true });
    fs.mkdirSync(folder);
  }
  for (const [name, text] of Object.entries(OLD)) fs.writeFileSync(file(name), text);
}
beforeEach(reset);

const argsFor = (request) => [WRITER, JSON.stringify(request)];
const optionsFor = (env) => ({ cwd: root, encoding: 'utf8', env: { ...process.env, ...env } });
const write = (env, request) => spawnSync(process.execPath, argsFor({ changes: CHANGES, ...request }), optionsFor(env));
const recover = (env) => write(env, { changes: undefined });
/** Leaves a.ts and d.ts new, and the other two old. */
const killHalfway = () => expect(write(interruptAt(2, KILL)).signal).toBe('SIGKILL');

describe('a file keeps', () => {
  test('its mode, its byte-order mark and its line ends', () => {
    fs.writeFileSync(file('a.ts'), '\uFEFFold\r\n');
    fs.chmodSync(file('a.ts'), 0o751);
    write({}, { changes: [{ fileName: 'a.ts', before: 'old\r\n', after: 'new\r\n' }] });
    expect(treeOf(root)).toEqual({ ...OLD, 'a.ts': '\uFEFFnew\r\n' });
    expect(fs.statSync(file('a.ts')).mode & 0o7777).toBe(0o751);
  });

  test.runIf(isRoot)('its owner and group, when root writes it', () => {
    fs.chownSync(file('a.ts'), 1234, 5678);
    fs.chmodSync(file('a.ts'), 0o6750);
    write();
    expect(treeOf(root)).toEqual(NEW);
    expect(fs.statSync(file('a.ts'))).toMatchObject({ uid: 1234, gid: 5678, mode: 0o106750 });
  });

  test.runIf(isRoot)('its owner, when another member of its group writes it', () => {
    fs.chmodSync(scratch, 0o755);
    for (const name of ['.', ...Object.keys(OLD)]) {
      fs.chownSync(file(name), 1234, 5678);
      fs.chmodSync(file(name), 0o770);
    }
    expect(write({}, { user: 5678 }).stderr).toBe('');
    expect(treeOf(root)).toEqual(NEW);
    expect(fs.statSync(file('a.ts'))).toMatchObject({ uid: 1234, gid: 5678 });
  });

  test.each([
    ['symbolic', fs.symlinkSync],
    ['hard', fs.linkSync],
  ])('its %s links, and is written once', (_kind, link) => {
    link(file('b.ts'), file('link.ts'));
    write({}, { changes: [{ ...CHANGES[1], fileName: 'link.ts' }, ...CHANGES] });
    expect(treeOf(root)).toEqual({ ...NEW, 'link.ts': 'new b' });
    expect(fs.statSync(file('link.ts')).ino).toBe(fs.statSync(file('b.ts')).ino);
  });
});

describe('no file is changed', () => {
  test.each([
    ['b.ts changed while the command ran', () => fs.writeFileSync(file('b.ts'), 'edited')],
    ['lib/made/d.ts already exists', () => fs.cpSync(file('a.ts'), file('lib/made/d.ts'))],
    ['b.ts is read-only', () => fs.chmodSync(file('b.ts'), 0o444)],
    ['b.ts cannot be written: no such file or directory (ENOENT)', () => fs.rmSync(file('b.ts'))],
  ])('because %s', (reason, disturb) => {
    disturb();
    const before = treeOf(root);
    expect(write()).toMatchObject({ status: 2, stderr: `error-policy: no file was changed, because ${reason}.\n` });
    expect(treeOf(root)).toEqual(before);
  });

  test('where two names of one file would get different texts', () => {
    fs.symlinkSync('a.ts', file('link.ts'));
    const changes = [...CHANGES, { ...CHANGES[0], fileName: 'link.ts', after: 'other' }];
    expect(write({}, { changes }).stderr).toContain('link.ts has another name');
    expect(treeOf(root)).toEqual({ ...OLD, 'link.ts': 'old a' });
  });

  const canMount = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', scratch]).status === 0;

  // The mount is the child's own, so it copies the files in and out.
  test.runIf(canMount).each([
    ['a source file', 1, /c\.ts cannot be written: no space left on device \(ENOSPC\)/],
    ['the journal', 0, /\.journal cannot be written: no space left on device \(ENOSPC\)/],
  ])('on a disk that is too full for %s', (_name, hasRoom, message) => {
    const script = `set -e; mount -t tmpfs -o size=1m none ../outside; cp * ../outside; cd ../outside
      [ ${hasRoom} = 1 ] || cat /dev/zero >filler 2>/dev/null || true; head -c 980k /dev/zero >>filler 2>/dev/null || true
      "$@" || true; rm filler ../project/*; cp -R . ../project`;
    const changes = CHANGES.with(2, { ...CHANGES[2], after: 'x'.repeat(100_000) });
    const args = ['-rm', 'sh', '-c', script, 'sh', process.execPath, ...argsFor({ changes })];
    expect(spawnSync('unshare', args, optionsFor()).stderr).toMatch(message);
    expect(treeOf(root)).toEqual(OLD);
  });
});

describe('a save during the write is kept', () => {
  const inPlace = (name) => `fs.writeFileSync('${name}', 'saved');`;
  const byRename = (name) => `fs.writeFileSync('swap', 'saved'); fs.renameSync('swap', '${name}');`;

  test.each([
    ['in place, after staging', 'c.ts', inPlace],
    ['by a rename, after staging', 'c.ts', byRename],
    ['in place, between the last look and the rename', 'b.ts', inPlace],
  ])('%s', (_name, name, save) => {
    expect(write(interruptAt(2, save(name))).stderr).toContain(`no file was changed, because ${name} changed while`);
    expect(treeOf(root)).toEqual({ ...OLD, [name]: 'saved' });
  });

  test('under the name of a new file', () => {
    const { stderr } = write(interruptAt(4, inPlace('lib/made/d.ts'), ['linkSync']));
    expect(stderr).toContain('no file was changed, because lib/made/d.ts cannot be written: file already exists');
    expect(treeOf(root)).toEqual({ ...OLD, 'lib/made/d.ts': 'saved' });
  });

  test('of a file that was replaced, when the rest has to be undone', () => {
    const { stderr } = write(interruptAt(2, inPlace('a.ts') + inPlace('c.ts')));
    const [, backup] = /the write was undone, because c\.ts changed.* a\.ts \(its old text is in (\S+)\)/.exec(stderr);
    expect(treeOf(root)).toEqual({ ...OLD, 'a.ts': 'saved', 'c.ts': 'saved', [backup]: 'old a' });
  });
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('%s waits until the write is finished', (signal) => {
  expect(write(interruptAt(2, sendSignal(signal)))).toMatchObject({
    signal,
    stderr: `error-policy: stopped by ${signal}; the write was finished first, and 4 files are new.\n`,
  });
  expect(treeOf(root)).toEqual(NEW);
});

describe('after a hard kill', () => {
  const STEPS = ['writeFileSync', 'mkdirSync', 'linkSync', 'renameSync', 'unlinkSync', 'rmSync'];

  test('at any step, each file is whole, and the next run makes all old or all new', () => {
    const outcomes = new Set();
    for (let step = 1; ; step++) {
      reset();
      fs.linkSync(file('b.ts'), path.join(outside, 'link.ts'));
      if (!write(interruptAt(step, KILL, STEPS)).signal) break;
      const tree = treeOf(root);
      for (const name of Object.keys(NEW)) expect([OLD[name], NEW[name]]).toContain(tree[name]);
      const [, outcome] = /its write is now (\w+)/.exec(recover().stderr);
      expect(treeOf(root), `step ${step}`).toEqual(outcome === 'finished' ? NEW : OLD);
      outcomes.add(outcome);
    }
    expect([...outcomes]).toEqual(['undone', 'finished']);
  });

  test('at any step of the recovery, the run after that ends it', () => {
    let step = 1;
    for (; ; step++) {
      reset();
      killHalfway();
      if (!recover(interruptAt(step, KILL, STEPS)).signal) break;
      expect(recover().stderr).toContain('its write is now undone');
      expect(treeOf(root), `step ${step}`).toEqual(OLD);
    }
    expect(step).toBeGreaterThan(5);
  });

  test.each([
    ['an old file', 'c.ts', 'undone', OLD],
    ['a replaced file', 'a.ts', 'finished', NEW],
    ['a created file', 'lib/made/d.ts', 'finished', NEW],
  ])('an edit of %s stays, and the other files are made to fit it', (_name, name, outcome, others) => {
    killHalfway();
    fs.writeFileSync(file(name), 'edited');
    expect(recover()).toMatchObject({ status: 0, stderr: expect.stringContaining(`its write is now ${outcome}`) });
    expect(treeOf(root)).toEqual({ ...others, [name]: 'edited' });
  });

  test('a file that was deleted stays deleted', () => {
    killHalfway();
    fs.rmSync(file('c.ts'));
    recover();
    expect(treeOf(root)).toEqual({ ...OLD, 'c.ts': undefined });
  });

  test('a file that has taken the place of a new folder stays', () => {
    killHalfway();
    fs.rmSync(file('lib'), { recursive: true });
    fs.writeFileSync(file('lib'), 'theirs');
    recover();
    expect(treeOf(root)).toEqual({ ...OLD, lib: 'theirs' });
  });

  test('edits of an old file and of a replaced one both stay, and the run stops and names the replaced one', () => {
    killHalfway();
    for (const name of ['a.ts', 'c.ts']) fs.writeFileSync(file(name), 'edited');
    const { status, stderr } = recover();
    const [, backup] = /now undone; .* a\.ts \(its old text is in (\S+)\)/.exec(stderr);
    expect(status).toBe(2);
    expect(treeOf(root)).toEqual({ ...OLD, 'a.ts': 'edited', 'c.ts': 'edited', [backup]: 'old a' });
  });

  test('an overwritten file that is only half written is named, and its old text is kept', () => {
    fs.linkSync(file('b.ts'), path.join(outside, 'link.ts'));
    write(interruptAt(1, KILL, ['ftruncateSync']));
    const [, backup] = /now undone; .* b\.ts \(its old text is in (\S+)\)/.exec(recover().stderr);
    expect(treeOf(root)).toEqual({ ...OLD, 'b.ts': 'new b, the longer', [backup]: OLD['b.ts'] });
  });

  test.runIf(process.platform === 'linux')('a new process with the same id is not taken for the writer', () => {
    killHalfway();
    fs.renameSync(file(journalName()), file(journalName().replace(/\d+-\d+\.journal/, `${process.pid}-1.journal`)));
    recover();
    expect(treeOf(root)).toEqual(OLD);
  });

  test('on another machine, the journal is left until it is ten minutes old', () => {
    killHalfway();
    fs.renameSync(file(journalName()), file(journalName().replace(/\w+(-\d+-\d+\.journal)/, '00000000$1')));
    expect(recover()).toMatchObject({ status: 2, stderr: expect.stringContaining('a run on another machine') });
    const earlier = new Date(Date.now() - 11 * 60_000);
    fs.utimesSync(file(journalName()), earlier, earlier);
    recover();
    expect(treeOf(root)).toEqual(OLD);
  });
});

describe('a run that is alive', () => {
  /** Starts a write, and holds it at a step while `meanwhile` runs. */
  async function whilePaused(nth, calls, meanwhile) {
    const env = interruptAt(nth, `fs.writeSync(1, 'paused'); fs.readSync(0, Buffer.alloc(1));`, calls);
    const child = spawn(process.execPath, argsFor({ changes: CHANGES }), optionsFor(env));
    const exited = once(child, 'exit');
    await once(child.stdout, 'data');
    try {
      meanwhile(child);
    } finally {
      child.stdin.end('\n');
    }
    const [status] = await exited;
    return status;
  }

  test('is left to finish', async () => {
    const status = await whilePaused(2, ['renameSync'], ({ pid }) => {
      const before = treeOf(root);
      expect(write()).toMatchObject({ status: 2, stderr: expect.stringContaining(`process ${pid} is writing`) });
      expect(treeOf(root)).toEqual(before);
    });
    expect(status).toBe(0);
    expect(treeOf(root)).toEqual(NEW);
  });

  test('does not undo the same write by a run that overtook it', async () => {
    // `accessSync` is the last check of a file before the journal is saved.
    expect(await whilePaused(3, ['accessSync'], () => expect(write().status).toBe(0))).toBe(2);
    expect(treeOf(root)).toEqual(NEW);
  });
});

describe('a journal is not trusted', () => {
  const hashOf = (text) => createHash('sha256').update(text).digest('hex');
  const creating = (name) => ({ files: [{ file: name, before: null, after: hashOf('theirs'), inPlace: false }] });
  const OUTSIDE = 'which is outside the project';

  test.each([
    ['a path that climbs out', creating('../outside/x.ts'), OUTSIDE],
    ['an absolute path', creating(path.join(outside, 'x.ts')), OUTSIDE],
    ['a path through a link', creating('link/x.ts'), OUTSIDE],
    ["a path among Git's files", creating('.git/HEAD'), OUTSIDE],
    ['a folder outside', { folders: ['../outside/empty'] }, OUTSIDE],
    ['a later format', { version: 2 }, 'has format version 2'],
    ['a wrong entry', { files: [{ file: 1 }] }, 'is damaged'],
    ['text that is no JSON', '{', 'is damaged'],
  ])('with %s, nothing is touched', (_name, content, problem) => {
    killHalfway();
    fs.mkdirSync(path.join(outside, 'empty'));
    fs.writeFileSync(path.join(outside, 'x.ts'), 'theirs');
    fs.cpSync(path.join(outside, 'x.ts'), file('.git/HEAD'));
    const journal = JSON.parse(fs.readFileSync(file(journalName()), 'utf8'));
    const files = [...journal.files, ...(content.files ?? [])];
    const text = typeof content === 'string' ? content : JSON.stringify({ ...journal, ...content, files });
    fs.writeFileSync(file(journalName()), text);
    const before = treeOf(scratch);
    fs.symlinkSync(outside, file('link'));
    expect(recover()).toMatchObject({ status: 2, stderr: expect.stringContaining(problem) });
    fs.unlinkSync(file('link'));
    expect(treeOf(scratch)).toEqual(before);
  });

  test('a file that has become a link is not written through', () => {
    fs.linkSync(file('a.ts'), path.join(outside, 'x.ts'));
    write(interruptAt(1, KILL));
    fs.rmSync(file('a.ts'));
    fs.symlinkSync(path.join(outside, 'x.ts'), file('a.ts'));
    expect(recover().stderr).toContain('a.ts (its old text is in');
    expect(treeOf(outside)).toEqual({ 'x.ts': 'new a' });
  });
});
