import { existsSync } from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import ts from 'typescript';
import { parse } from 'yaml';
import { installedFolder } from '../compiler/files/packages.js';
import { isInside, tsconfigIn } from '../compiler/files/paths.js';
import { fail, firstLineOf, shortPath } from './messages.js';

/** One package of an npm, pnpm or Yarn workspace. */
export interface Member {
  directory: string;
  name: string | undefined;
  dependencies: string[];
}

export interface Workspace {
  root: string;
  /** Those that others depend on come first. */
  members: Member[];
}

function fieldsOf(file: string): Record<string, unknown> {
  const text = ts.sys.readFile(file) ?? 'null';
  // @errorAdapter either parser's error says what is wrong
  try {
    return Object(file.endsWith('.json') ? JSON.parse(text) : parse(text)) as Record<string, unknown>;
  } catch (error) {
    return fail(`${shortPath(file)} cannot be read: ${firstLineOf(error)}`);
  }
}

/** The commands in a package's `scripts`. */
export function scriptsIn(folder: string): string[] {
  return Object.values(Object(fieldsOf(path.join(folder, 'package.json')).scripts) as object).map(String);
}

export function packageNameAt(folder: string): string | undefined {
  const { name } = fieldsOf(path.join(folder, 'package.json'));
  return typeof name === 'string' ? name : undefined;
}

export function installedVersion(name: string, from: string): string | undefined {
  const folder = installedFolder(name, from);
  const version = folder === undefined ? undefined : fieldsOf(path.join(folder, 'package.json')).version;
  return typeof version === 'string' ? version : undefined;
}

function globsIn(folder: string): string[] {
  const { workspaces } = fieldsOf(path.join(folder, 'package.json'));
  const lists = [
    fieldsOf(path.join(folder, 'pnpm-workspace.yaml')).packages,
    workspaces,
    (Object(workspaces) as Record<string, unknown>).packages,
  ];
  return (lists.find(Array.isArray) ?? []).filter((glob: unknown) => typeof glob === 'string');
}

function membersOf(root: string, globs: readonly string[]): Member[] {
  const manifests = globs.map((glob) => `${glob.replace(/\/$/, '')}/package.json`);
  const files = globSync(manifests, { cwd: root, absolute: true, expandDirectories: false, ignore: '**/node_modules' });
  const members = files.sort().map((file): Member => {
    const { name, dependencies, devDependencies } = fieldsOf(file);
    return {
      directory: path.resolve(path.dirname(file)),
      name: typeof name === 'string' ? name : undefined,
      dependencies: [dependencies, devDependencies].flatMap((group) => Object.keys(Object(group) as object)),
    };
  });
  const seen = new Set<Member>();
  const sorted: Member[] = [];
  const visit = (member: Member): void => {
    if (seen.has(member)) return;
    seen.add(member);
    members.filter(({ name = '' }) => member.dependencies.includes(name)).forEach(visit);
    sorted.push(member);
  };
  members.forEach(visit);
  return sorted;
}

/** The workspace that a folder is the root of, or lies in between the packages of. */
export function workspaceAt(folder: string): Workspace | undefined {
  const globs = globsIn(folder);
  if (globs.some((glob) => !glob.startsWith('!'))) return { root: folder, members: membersOf(folder, globs) };
  const isProject = existsSync(path.join(folder, 'package.json')) || tsconfigIn(folder) !== undefined;
  return isProject || path.dirname(folder) === folder ? undefined : workspaceAt(path.dirname(folder));
}

/** The root of the workspace that a folder lies in a package of. */
export function workspaceRootAbove(folder: string): string | undefined {
  for (let root = folder; path.dirname(root) !== root;) {
    root = path.dirname(root);
    const globs = globsIn(root);
    if (globs.length > 0 && membersOf(root, globs).some(({ directory }) => isInside(directory, folder))) return root;
  }
  return undefined;
}
