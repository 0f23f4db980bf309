import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { after } from 'node:test';
import { envForNpm as env } from '../../scripts/npm-env.mjs';
import { gitIn } from '../support/git.js';
import { exampleWith } from '../support/manual.js';
import { FINDINGS, fixed, SHARED, sources } from './project.js';

export const repository = path.resolve(import.meta.dirname, '../..');
export const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'error-policy-hosts-')));
after(() => fs.rmSync(scratch, { recursive: true }));

export const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
export const tarball = path.join(
  scratch,
  run(repository, 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1),
);

export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

export function install(name, ...packages) {
  const folder = write(path.join(scratch, name), { 'package.json': { private: true, type: 'module' } });
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', 'neverthrow@8', ...packages);
  return folder;
}

export const COMPILER = {
  strict: true,
  target: 'es2022',
  module: 'nodenext',
  lib: ['es2022', 'dom'],
  types: [],
  skipLibCheck: true,
};

export const README_CONFIG = exampleWith('// eslint.config.mjs');
export const configWith = (...entries) => README_CONFIG.replace(/\);\n$/, `, ${entries.join(', ')});\n`);

let projects = 0;
export function project(host, files = { 'eslint.config.mjs': README_CONFIG }) {
  const basics = {
    'package.json': { type: 'module' },
    'tsconfig.json': { compilerOptions: COMPILER, exclude: ['*.config.ts'] },
  };
  return write(path.join(host, `project${++projects}`), { ...basics, ...SHARED, ...sources('./errors.js'), ...files });
}

export function command(host, name, cwd, ...args) {
  return spawnSync(path.join(host, 'node_modules/.bin', name), args, { cwd, env, encoding: 'utf8' });
}

export function findingsOf({ stdout, stderr }) {
  assert.match(stdout, /^\[/, stderr);
  return JSON.parse(stdout)
    .sort((a, b) => a.filePath.localeCompare(b.filePath))
    .flatMap(({ filePath, messages }) =>
      messages.map(
        ({ line, column, ruleId, message }) =>
          `${path.basename(filePath)}:${line}:${column} ${ruleId?.replace('error-policy/', '') ?? message}`,
      ),
    );
}

export const lint = (host, cwd, ...args) => findingsOf(command(host, 'eslint', cwd, '--format=json', ...args));
export const FILES = ['errors.ts', 'faults.ts', 'orders.ts'];

export function assertSame(host, cwd, args = FILES, from = './errors.js') {
  assert.deepEqual(lint(host, cwd, ...args), FINDINGS);
  lint(host, cwd, '--fix', ...args);
  assert.equal(fs.readFileSync(path.join(cwd, 'orders.ts'), 'utf8'), fixed(from));
}

/** Commits a project, changes some files, and gives what `check --since` finds. */
export function findingsSince(host, cwd, changes) {
  const git = (...args) => gitIn(cwd, ...args);
  git('init', '--quiet');
  git('add', '.');
  git('commit', '--quiet', '--message', 'Start');
  write(cwd, changes);
  return findingsOf(command(host, 'error-policy', cwd, 'check', '--since=HEAD', '--format=json'));
}

/** A function comes to return a Result, and only the old call that drops it is reported, in a file that did not change. */
export function assertReportsOnlyNew(host, cwd) {
  const errors = SHARED['errors.ts'];
  const before = errors.replace(/: Outcome<string, 'taken'> \{\n.*/, ': string {\n  return seat;');
  write(cwd, { 'errors.ts': before });
  assert.deepEqual(findingsSince(host, cwd, { 'errors.ts': errors }), ['faults.ts:6:3 must-use-result']);
}
