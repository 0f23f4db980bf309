import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import ts from 'typescript';
import { isInside, tsconfigIn } from '../compiler/files/paths.js';
import { isTooLarge, MAX_LENGTH, TOO_LARGE } from '../compiler/files/size-limit.js';
import { SetupError } from '../policy/validate.js';
import { fail, firstLineOf, shortPath, warn } from './messages.js';
import { givenTsconfig, nearestTsconfig, sourcesOf, withReferences, type Tsconfig } from './tsconfigs.js';
import { workspaceAt, type Member, type Workspace } from './workspace.js';

/** The projects that a command works on, and which of their files it was asked about. */
export interface Selection {
  /** The root of the workspace, or the folder of the outermost tsconfig. Nothing outside it is ever changed. */
  root: string;
  members: Member[];
  /** For every source file, asked about or not, the one project that it is read with. */
  owners: Map<string, Tsconfig>;
  /** The owners of the `files`. */
  configs: Tsconfig[];
  /** The source files that the paths cover. */
  files: Set<string>;
}

export function filesOf({ files, owners }: Selection, config: Tsconfig): string[] {
  return sourcesOf(config).filter((file) => files.has(file) && owners.get(file) === config);
}

export function matcherOf(given: string): (file: string) => boolean {
  if (existsSync(given)) return (file) => isInside(path.resolve(given), file);
  const matches = picomatch(given.replaceAll('\\', '/').replace(/^\.\//, ''), { dot: true });
  return (file) => matches(path.isAbsolute(given) ? file : shortPath(file));
}

function folderOf(given: string): string {
  const base = existsSync(given) ? given : picomatch.scan(given).base;
  return path.resolve(statSync(base || '.', { throwIfNoEntry: false })?.isFile() ? path.dirname(base) : base);
}

/** One package that is not set up, such as a site whose tsconfig extends what is not installed, does not stop the rest. */
function usableOnly(tsconfig: string): string[] {
  try {
    withReferences([tsconfig]);
    return [tsconfig];
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    warn(`${firstLineOf(error)} Its package is left out.`);
    return [];
  }
}

function tsconfigsOf({ root, members }: Workspace, paths: readonly string[]): string[] {
  const tsconfigsIn = (folders: readonly string[]): string[] => folders.flatMap((folder) => tsconfigIn(folder) ?? []);
  // A path may lead to a project that is no package.
  const above = (folder: string): string[] =>
    isInside(root, folder) && folder !== root ? [folder, ...above(path.dirname(folder))] : [];
  const named = paths
    .map(folderOf)
    .flatMap((folder) => (isInside(root, folder) ? tsconfigsIn(above(folder)).slice(0, 1) : nearestTsconfig(folder)));
  const found = [
    ...tsconfigsIn(members.map(({ directory }) => directory))
      .filter((file) => !named.includes(file))
      .flatMap(usableOnly),
    ...named,
    ...tsconfigsIn([root]),
  ];
  return found.length > 0
    ? found
    : fail(
        'no package of this workspace has a tsconfig.json; make one with "npx tsc --init", or name one with --project.',
      );
}

/** A file that several tsconfigs include belongs to the nearest one above it. */
function ownersOf(configs: readonly Tsconfig[]): Map<string, Tsconfig> {
  const owners = new Map<string, Tsconfig>();
  const nearness = ({ directory }: Tsconfig, file: string): number =>
    isInside(directory, file) ? directory.length : 0;
  for (const config of configs) {
    for (const file of sourcesOf(config)) {
      const known = owners.get(file);
      if (!known || nearness(config, file) > nearness(known, file)) owners.set(file, config);
    }
  }
  return owners;
}

/** @param project The one tsconfig to use. Without it, a workspace's root stands for all of its packages. */
export function select(paths: readonly string[], project: string | undefined, cwd = process.cwd()): Selection {
  const workspace = project === undefined ? workspaceAt(cwd) : undefined;
  const asked = paths.length > 0 || project !== undefined ? paths : [path.relative('.', cwd) || '.'];
  const nearest = (): string[] =>
    project === undefined ? asked.map((given) => nearestTsconfig(folderOf(given))) : [givenTsconfig(project)];
  const starts = [...new Set(workspace ? tsconfigsOf(workspace, paths) : nearest())];
  const all = withReferences(starts);
  const owners = ownersOf(all);
  const subject = workspace && starts.length > 1 ? 'this workspace' : starts.map(shortPath).join(', ');
  if (owners.size === 0) fail(`${subject} includes no source files.`);

  const files = new Set(asked.length === 0 ? owners.keys() : []);
  for (const given of asked) {
    const covered = [...owners.keys()].filter(matcherOf(given));
    if (covered.length === 0) fail(`"${given}" matches no source file of ${subject}.`);
    for (const file of covered) files.add(file);
  }
  let root = workspace?.root ?? path.dirname(starts[0] ?? '.');
  while (!starts.every((start) => isInside(root, start))) root = path.dirname(root);
  const used = new Set([...files].map((file) => owners.get(file)));
  return { root, members: workspace?.members ?? [], owners, files, configs: all.filter((config) => used.has(config)) };
}

/** A selection less the files that are too large to lint. The compiler still reads them, so their calls are seen. */
export function withoutLargeFiles(selection: Selection): Selection {
  // A file has no more characters than bytes, so a small one need not be read.
  const isLarge = (file: string): boolean =>
    (statSync(file, { throwIfNoEntry: false })?.size ?? 0) > MAX_LENGTH && isTooLarge(ts.sys.readFile(file) ?? '');
  const large = [...selection.files].filter(isLarge);
  const [first] = large;
  if (first !== undefined && large.length === selection.files.size) fail(`${shortPath(first)} ${TOO_LARGE}; split it.`);
  for (const file of large) warn(`${shortPath(file)} ${TOO_LARGE}, and is left out.`);
  return { ...selection, files: new Set([...selection.files].filter((file) => !large.includes(file))) };
}
