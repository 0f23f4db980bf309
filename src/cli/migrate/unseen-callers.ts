import { existsSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import ts from 'typescript';
import { installedFolder, nearestManifest, packageNameIn } from '../../compiler/packages.js';
import type { Project } from '../../compiler/project.js';
import { ownFiles } from '../../compiler/references.js';
import { isInside, type Tsconfig } from '../workspace/tsconfigs.js';

const EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs', '.vue', '.svelte', '.astro', '.mdx'];
const BUILD_FOLDERS = ['node_modules', 'dist', 'build', 'out', 'coverage'].map((name) => `**/${name}`);
const SPECIFIER = /(?:\bfrom|\bimport|\brequire|\bmock)\s*\(?\s*['"`]([^'"`\n]+)['"`]/g;

export function withoutExtension(file: string): string {
  return file.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
}

/** The top of the repository or the monorepo that a folder is in. */
function workspaceRootOf(project: Project, start: string): string {
  let root = nearestManifest(project, start)?.directory ?? start;
  for (let folder = start; ; folder = path.dirname(folder)) {
    const has = (name: string): boolean => existsSync(path.join(folder, name));
    const manifest = nearestManifest(project, folder);
    const isSolution = /"references"\s*:/.test(ts.sys.readFile(path.join(folder, 'tsconfig.json')) ?? '');
    const isWorkspace =
      ['pnpm-workspace.yaml', 'lerna.json', 'nx.json', '.git'].some(has) ||
      (manifest?.directory === folder && 'workspaces' in manifest.fields);
    if ((isSolution || isWorkspace) && isInside(folder, root)) root = folder;
    if (has('.git') || path.dirname(folder) === folder) return root;
  }
}

/**
 * The words in the files that use the project and are not in its program: another package of a monorepo, a test that
 * the tsconfig leaves out, a `.vue` file. Each word leads to one such file.
 */
export function wordsOfUnseenUsers(project: Project, config: Tsconfig): ReadonlyMap<string, string> {
  const stems = new Set(ownFiles(project).map(({ fileName }) => withoutExtension(path.resolve(fileName))));
  const { outDir } = config.parsed.options;
  const candidates = ts.sys
    .readDirectory(workspaceRootOf(project, config.directory), EXTENSIONS, [
      ...BUILD_FOLDERS,
      ...(outDir ? [outDir] : []),
    ])
    .filter((file) => !stems.has(withoutExtension(path.resolve(file))))
    .map((file) => ({ file, text: ts.sys.readFile(file) ?? '' }));

  const manifest = nearestManifest(project, config.directory);
  const packageName = manifest?.fields.name;
  const lastNames = new Set([...stems].map((stem) => path.basename(stem.replace(/[\\/]index$/, ''))));
  const reaches = (file: string, specifier: string): boolean => {
    if (specifier.startsWith('.')) {
      const target = withoutExtension(path.resolve(path.dirname(file), specifier));
      const isBuilt = outDir !== undefined && isInside(outDir, target);
      return stems.has(target) || stems.has(path.join(target, 'index')) || target === manifest?.directory || isBuilt;
    }
    if (packageNameIn(specifier) === packageName) return true;
    // Another project's path mappings are not known here, so one that ends like a module of this project counts.
    const isInstalled = installedFolder(packageNameIn(specifier), path.dirname(file)) !== undefined;
    const last = withoutExtension(path.posix.basename(specifier));
    return !isInstalled && !isBuiltin(specifier) && (lastNames.has(last) || last === path.basename(config.directory));
  };

  const words = new Map<string, string>();
  const waiting = new Set(candidates);
  for (let known = -1; known !== stems.size;) {
    known = stems.size;
    for (const candidate of waiting) {
      const { file, text } = candidate;
      if (![...text.matchAll(SPECIFIER)].some(([, specifier = '']) => reaches(file, specifier))) continue;
      waiting.delete(candidate);
      stems.add(withoutExtension(path.resolve(file)));
      for (const [word] of text.matchAll(/[\p{ID_Continue}$]+/gu)) if (!words.has(word)) words.set(word, file);
      if (/\bimport\s+[\p{ID_Continue}$]+\s*(,|from\s*['"][.@~#])/u.test(text) && !words.has('default'))
        words.set('default', file);
    }
  }
  return words;
}
