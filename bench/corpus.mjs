// Installs the published packages that the plugin is measured on. Their code is never committed.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const repository = path.resolve(import.meta.dirname, '..');

export const corpus = JSON.parse(fs.readFileSync(new URL('corpus.json', import.meta.url), 'utf8'));
export const root = process.env.CORPUS_DIR ?? path.join(os.tmpdir(), 'error-policy-bench');

export const folderOf = (name) => path.join(root, 'work', name);

function write(file, content) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content, null, 2));
}

function npm(cwd, ...args) {
  return execFileSync('npm', [...args, '--loglevel=error'], { cwd, encoding: 'utf8' });
}

export function filesUnder(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => fs.statSync(path.join(folder, name)).isFile())
    .sort();
}

/** A package's sources by their path in `src`: as shipped, or out of its source maps. */
function sourcesOf(installed, { inSourceMaps }) {
  const src = path.join(installed, 'src');
  if (!inSourceMaps)
    return new Map(filesUnder(src).map((name) => [name, fs.readFileSync(path.join(src, name), 'utf8')]));
  const dist = path.join(installed, 'dist');
  const entries = filesUnder(dist)
    .filter((name) => name.endsWith('.js.map'))
    .flatMap((name) => {
      const { sources, sourcesContent = [] } = JSON.parse(fs.readFileSync(path.join(dist, name), 'utf8'));
      return sources.map((source, index) => [
        path.relative(src, path.join(dist, path.dirname(name), source)),
        sourcesContent[index],
      ]);
    });
  return new Map(entries.filter(([name, text]) => text && !name.startsWith('..')));
}

function layOut(name, entry) {
  const installed = path.join(root, 'node_modules', entry.name);
  const folder = folderOf(name);
  const leftOut = new RegExp([...corpus.leftOut, ...(entry.leftOut ?? [])].join('|'));
  const sources = [...sourcesOf(installed, entry)].filter(([file]) => !leftOut.test(file));
  for (const [file, text] of sources) write(path.join(folder, 'src', file), text);
  // A bundler leaves a file of nothing but re-exports out of its source maps.
  for (const barrel of entry.barrels ?? []) {
    const modules = sources.filter(([file]) => path.dirname(file) === barrel).map(([file]) => path.parse(file).name);
    write(
      path.join(folder, 'src', barrel, 'index.d.ts'),
      modules.map((module) => `export * from './${module}';\n`).join(''),
    );
  }
  const { type } = JSON.parse(fs.readFileSync(path.join(installed, 'package.json'), 'utf8'));
  write(path.join(folder, 'package.json'), { name: entry.name, private: true, type });
  const nested = path.join(installed, 'node_modules');
  if (fs.existsSync(nested)) fs.symlinkSync(nested, path.join(folder, 'node_modules'), 'junction');
  write(path.join(folder, 'tsconfig.json'), {
    compilerOptions: { ...corpus.compilerOptions, ...entry.compilerOptions },
    include: ['src'],
  });
}

function pack(...args) {
  return npm(repository, 'pack', '--silent', '--pack-destination', root, ...args)
    .trim()
    .split('\n')
    .at(-1);
}

/** The plugin as it was at a commit, which npm builds in a clone, under the name `baseline`. */
function baselineAt(revision) {
  const commit = execFileSync('git', ['rev-parse', '--verify', `${revision}^{commit}`], {
    cwd: repository,
    encoding: 'utf8',
  });
  const tarball = path.join(root, `baseline-${commit.trim()}.tgz`);
  if (!fs.existsSync(tarball))
    fs.renameSync(path.join(root, pack(`git+${pathToFileURL(repository)}#${commit.trim()}`)), tarball);
  return `baseline@file:${tarball}`;
}

/** Installs the corpus if it is not there, the plugin as it is now, and the revision to compare it with. */
export function prepareCorpus({ against }) {
  const packages = Object.entries(corpus.packages);
  const install = ['install', '--ignore-scripts', '--legacy-peer-deps', '--no-audit', '--no-fund'];
  if (!packages.every(([name]) => fs.existsSync(path.join(folderOf(name), 'tsconfig.json')))) {
    console.error('Installing the corpus...');
    const dependencies = Object.assign(
      {},
      corpus.tools,
      ...packages.flatMap(([, { needs, name, version }]) => [needs, { [name]: version }]),
    );
    write(path.join(root, 'package.json'), { private: true, type: 'module', dependencies });
    npm(root, ...install);
    fs.rmSync(path.join(root, 'work'), { recursive: true, force: true });
    for (const [name, entry] of packages) layOut(name, entry);
  }
  const plugins = [...(against ? [baselineAt(against)] : []), `./${pack('--ignore-scripts')}`];
  fs.rmSync(path.join(root, 'node_modules/eslint-plugin-error-policy'), { recursive: true, force: true });
  npm(root, ...install, '--no-save', ...plugins);
  fs.copyFileSync(new URL('corpus.config.mjs', import.meta.url), path.join(root, 'eslint.config.mjs'));
  for (const name of ['edits.mjs', 'query-counter.mjs'])
    fs.copyFileSync(new URL(name, import.meta.url), path.join(root, name));
}
