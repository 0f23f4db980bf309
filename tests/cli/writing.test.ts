// Each command that changes files goes through the one writer. `writer.test.ts` has the writer's own cases.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { errorPolicy, FIXABLE, inProject } from '../support/command.js';
import { runCli } from '../support/in-process.js';
import { repository } from '../support/sandbox.js';
import { interruptAt, sendSignal, treeOf } from '../support/writing.js';

const LONG = FIXABLE + '// A line that makes the file longer than the limit.\n'.repeat(100);
const SOURCES = ['packages/a/index.ts', 'packages/b/index.ts'];
const FIXED = 'return err(new ItemNotFound(sku));';

function inWorkspace(use) {
  const compilerOptions = { strict: true, module: 'preserve', lib: ['es2022'], types: [] };
  const member = (name, text) => ({
    [`packages/${name}/package.json`]: JSON.stringify({ name, private: true, dependencies: { neverthrow: '*' } }),
    [`packages/${name}/tsconfig.json`]: JSON.stringify({ compilerOptions }),
    [`packages/${name}/index.ts`]: text,
  });
  const files = { ...member('a', FIXABLE), ...member('b', LONG) };
  return inProject(files, { manifest: { workspaces: ['packages/*'] } }, (sandbox) => {
    fs.rmSync(sandbox.path('tsconfig.json'));
    return use(sandbox, treeOf(sandbox.directory));
  });
}

function withSizeLimit(blocks, cwd, args) {
  const command = [process.execPath, path.join(repository, 'dist/cli/bin.js'), ...args];
  return spawnSync('bash', ['-c', `ulimit -f ${blocks}; exec "$@"`, 'bash', ...command], { cwd, encoding: 'utf8' });
}

test('check --fix changes no package if a file of the last one is too large to write', () =>
  inWorkspace((sandbox, before) => {
    expect(withSizeLimit(2, sandbox.directory, ['check', '--fix'])).toMatchObject({
      status: 2,
      stderr:
        'error-policy: no file was changed, because packages/b/index.ts cannot be written: file too large (EFBIG).\n',
    });
    expect(treeOf(sandbox.directory)).toEqual(before);
  }));

test('init leaves nothing behind if it cannot write', () =>
  inWorkspace((sandbox, before) => {
    expect(withSizeLimit(0, sandbox.directory, ['init']).stderr).toMatch(/no file was changed.*file too large/);
    expect(treeOf(sandbox.directory)).toEqual(before);
  }));

test.each(['check --fix', 'migrate --write'])('%s changes no file if one is read-only', (command) =>
  inWorkspace(async (sandbox, before) => {
    fs.chmodSync(sandbox.path(SOURCES[1]), 0o444);
    expect(await runCli(sandbox.directory, command.split(' '))).toMatchObject({
      status: 2,
      stderr: 'error-policy: no file was changed, because packages/b/index.ts is read-only.\n',
    });
    expect(treeOf(sandbox.directory)).toEqual(before);
  }),
);

test('check --fix keeps a byte-order mark and CRLF', () =>
  inWorkspace(async (sandbox) => {
    sandbox.write({ [SOURCES[0]]: `\uFEFF${FIXABLE.replaceAll('\n', '\r\n')}` });
    await runCli(sandbox.path('packages/a'), ['check', '--fix']);
    expect(sandbox.read(SOURCES[0])).toMatch(/^\uFEFFimport ([^\n]*\r\n)+$/);
  }));

test('migrate --write finishes on Ctrl-C between two renames, and says so', () =>
  inWorkspace((sandbox, before) => {
    const { stderr } = errorPolicy(sandbox.directory, ['migrate', '--write'], interruptAt(2, sendSignal('SIGINT')));
    expect(stderr).toBe('error-policy: stopped by SIGINT; the write was finished first, and 2 files are new.\n');
    for (const name of SOURCES) expect(sandbox.read(name)).toContain(FIXED);
    expect(Object.keys(treeOf(sandbox.directory))).toEqual(Object.keys(before));
  }));

test('after a hard kill, a command that reads warns, and one that writes undoes the write, from any folder', () =>
  inWorkspace(async (sandbox, before) => {
    errorPolicy(sandbox.directory, ['migrate', '--write'], interruptAt(2, sendSignal('SIGKILL')));
    const mixed = treeOf(sandbox.directory);
    expect(SOURCES.map((name) => mixed[name].includes(FIXED))).toEqual([true, false]);

    const warning = /warning: an earlier run was killed .* some may be new and some old/;
    expect((await runCli(sandbox.path('packages/a'), ['migrate'])).stderr).toMatch(warning);
    expect((await runCli(repository, ['check', '-p', sandbox.path('packages/a')])).stderr).toMatch(warning);
    expect(treeOf(sandbox.directory)).toEqual(mixed);

    const { stderr } = await runCli(sandbox.path('packages/b'), ['check', '--fix']);
    expect(stderr).toBe(
      'error-policy: warning: an earlier run was killed while it wrote 2 files; its write is now undone.\n',
    );
    expect(treeOf(sandbox.directory)).toEqual({ ...before, [SOURCES[1]]: expect.stringContaining(FIXED) });
  }));

test('a run in one package leaves its journal where the others find it', () =>
  inWorkspace(async (sandbox) => {
    errorPolicy(sandbox.path('packages/a'), ['check', '--fix'], interruptAt(1, sendSignal('SIGKILL')));
    expect((await runCli(sandbox.path('packages/b'), ['inventory'])).stderr).toContain('an earlier run was killed');
  }));
