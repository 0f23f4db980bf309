// Installs the plugin in each way that a user can, outside the checkout, and runs ESLint and every command.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gitIn } from '../support/git.js';
import { FINDINGS, fixed } from './project.js';
import {
  assertSame,
  command,
  findingsOf,
  install,
  project,
  repository,
  run,
  scratch,
  tarball,
  write,
} from './support.js';

const PLUGIN = 'eslint-plugin-error-policy';
const PEERS = ['eslint@10', 'typescript@~6.0'];

/** A repository of the checkout as it is, so that uncommitted work is tested too. */
function snapshotUrl() {
  const clone = path.join(scratch, 'clone');
  const names = run(repository, 'git', 'ls-files', '--cached', '--others', '--exclude-standard').trim().split('\n');
  for (const name of names.filter((each) => fs.existsSync(path.join(repository, each))))
    fs.cpSync(path.join(repository, name), path.join(clone, name));
  run(clone, 'git', 'init');
  run(clone, 'git', 'add', '.');
  gitIn(clone, 'commit', '-m', 'Snapshot');
  return `git+${pathToFileURL(clone).href}#${run(clone, 'git', 'rev-parse', 'HEAD').trim()}`;
}

const SOURCES = { 'the tarball': tarball, 'a git URL': snapshotUrl() };
const pnpm = path.join(install('tools', 'pnpm@10'), 'node_modules/.bin/pnpm');

const INSTALLERS = {
  npm: (name, source) => install(name, source, ...PEERS),
  pnpm(name, source) {
    const folder = write(path.join(scratch, name), { 'package.json': { private: true, type: 'module' } });
    const consent = source === tarball ? [] : [`--allow-build=${PLUGIN}@${source}`];
    run(folder, pnpm, 'add', '-D', ...consent, source, 'neverthrow@8', ...PEERS);
    return folder;
  },
};

function assertCommandsWork(host) {
  const cwd = project(host, { 'package.json': { type: 'module', dependencies: { neverthrow: '8' } } });
  const output = (status, ...args) => {
    const ended = command(host, 'error-policy', cwd, ...args);
    assert.equal(ended.status, status, ended.stderr);
    return ended;
  };
  assert.deepEqual(findingsOf(output(1, 'check', '--format=json')), FINDINGS);
  assert.match(output(0, 'inventory').stdout, /^OrderNotFound +outcome/m);
  assert.match(output(0, 'inventory', '--format=html').stdout, /<script[^]*OrderNotFound/);
  assert.match(output(0, 'explain', 'orders.ts:6').stdout, /orders\.ts:14 +describe: a handler singles it out/);
  output(0, 'init');
  assert.deepEqual(findingsOf(command(host, 'eslint', cwd, '--format=json')), FINDINGS);
  output(0, 'migrate', '--write');
  assert.equal(fs.readFileSync(path.join(cwd, 'orders.ts'), 'utf8'), fixed('./errors.js'));
}

function assertLinksWork(host) {
  const { stdout } = command(host, 'eslint', project(host), '--format=json-with-metadata', 'faults.ts');
  const pages = Object.values(JSON.parse(stdout).metadata.rulesMeta).map(({ docs }) => fileURLToPath(docs.url));
  assert.notEqual(pages.length, 0);
  for (const page of pages) assert.ok(page.startsWith(host) && fs.existsSync(page), page);
}

for (const [manager, installWith] of Object.entries(INSTALLERS)) {
  for (const [origin, source] of Object.entries(SOURCES)) {
    test(`${manager}, from ${origin}`, () => {
      const host = installWith(`${manager}-${origin.replaceAll(' ', '-')}`, source);
      assertSame(host, project(host));
      assertCommandsWork(host);
      assertLinksWork(host);
    });
  }
}

test('npx, from a git URL, with nothing installed', () => {
  const cwd = project(install('bare'), {});
  const cache = `--cache=${path.join(scratch, 'npx-cache')}`;
  assert.match(
    run(cwd, 'npx', '--yes', cache, SOURCES['a git URL'], 'check', '--preset=essential', 'orders.ts', '--format=json'),
    /"errorCount":0/,
  );
});
