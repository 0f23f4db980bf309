import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import type ts from 'typescript';
import { ownFiles } from '../../compiler/files/own-files.js';
import { manifestOf } from '../../compiler/files/packages.js';
import { isInside, relativePath, tsconfigIn, withoutExtension } from '../../compiler/files/paths.js';
import type { Project } from '../../compiler/project.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { commonest } from '../text/style.js';

/** The folder of a package, or of one project in it where several share its package.json, as in Nx. */
function projectFolderOf(packageFolder: string, sources: readonly string[], users: readonly string[]): string {
  const nearest = (folder: string): string =>
    folder === packageFolder || !isInside(packageFolder, folder)
      ? packageFolder
      : tsconfigIn(folder)
        ? folder
        : nearest(path.posix.dirname(folder));
  const folders = [...new Set((users.length > 0 ? users : sources).map((name) => path.posix.dirname(name)))];
  const own = commonest(folders.map(nearest), packageFolder);
  return !tsconfigIn(packageFolder) || sources.every((name) => isInside(own, name)) ? own : packageFolder;
}

/** Where a person would put a package's general helpers. */
function folderFor(project: Project, sources: readonly ts.SourceFile[], users: readonly ts.SourceFile[]): string {
  const all = sources.map(({ fileName }) => fileName);
  const using = users.map(({ fileName }) => fileName).filter((name) => all.includes(name));
  const directory = projectFolderOf(manifestOf(project, all[0] ?? '')?.directory ?? project.root, all, using);
  const names = all.filter((name) => isInside(directory, name));
  const near = using.filter((name) => isInside(directory, name));
  const topOf = (from: string, name: string): string =>
    path.posix.join(from, relativePath(from, path.dirname(name)).split('/')[0] ?? '');
  const source = path.posix.join(directory, 'src');
  const base = (near.length > 0 ? near : names).some((name) => isInside(source, name)) ? source : directory;
  // A folder that has sources already is one that the tsconfig includes.
  const folders = new Set(names.map((name) => path.posix.dirname(name)));
  const general = [...folders].filter(
    (folder) => path.dirname(folder) === base && guesses.generalFolder.matches(path.basename(folder)),
  );
  const isOpen =
    folders.has(base) ||
    (base === source &&
      new Set(names.filter((name) => isInside(base, name)).map((name) => topOf(base, name))).size > 1);
  return (
    general.sort()[0] ??
    (isOpen
      ? base
      : commonest(
          (near.length > 0 ? near : names).map((name) => topOf(base, name)),
          base,
        ))
  );
}

/** A package's own source files, without its tests and configuration unless it has nothing else. */
export function sourcesOfPackage(project: Project, sample: ts.SourceFile): ts.SourceFile[] {
  const manifest = manifestOf(project, sample.fileName);
  const all = ownFiles(project).filter(
    (file) => !file.isDeclarationFile && manifestOf(project, file.fileName) === manifest,
  );
  const production = all.filter((file) => !isInTestFile(project, file) && !guesses.configFile.matches(file.fileName));
  return production.length > 0 ? production : all;
}

const STEMS = ['result', 'results', 'or-throw', 'result-helpers'];

export const FAILURE_STEMS = ['failure', 'failures', 'to-http-error'];

/** Whether a file has a name that a migration may have given it. */
export function mayBeResultModule(fileName: string): boolean {
  return [...STEMS, ...FAILURE_STEMS].includes(withoutExtension(path.basename(fileName)));
}

/**
 * A path for a new module among a package's sources. No file or folder has its name yet, with any extension.
 * @param users The files that will import it.
 */
export function freePathAmong(
  project: Project,
  sources: readonly ts.SourceFile[],
  users: readonly ts.SourceFile[],
  taken: readonly string[],
  {
    stems = STEMS,
    folder = folderFor(project, sources, users),
  }: { stems?: readonly string[]; folder?: string | undefined } = {},
): string | undefined {
  const neighbours = [
    ...(existsSync(folder) ? readdirSync(folder) : []),
    ...taken.filter((name) => path.dirname(name) === folder).map((name) => path.basename(name)),
  ];
  const stem = stems.find((each) => !neighbours.some((name) => withoutExtension(name).toLowerCase() === each));
  const extension = commonest(
    sources.map(({ fileName }) => path.extname(fileName).replace(/x$/, '')),
    '.ts',
  );
  return stem && path.posix.join(folder, stem + extension);
}
