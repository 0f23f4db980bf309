import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type ts from 'typescript';
import { cachedInProject, type Project } from '../project.js';

/** Stands for TypeScript's own `lib.*.d.ts`, in place of a package's name. */
export const PLATFORM = '(platform)';

export interface Manifest {
  /** The folder of the package.json. */
  directory: string;
  fields: Record<string, unknown>;
}

function parseManifest(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The nearest package.json at or above a folder. One that only sets `type` for a build folder does not count. */
export const nearestManifest = cachedInProject((project: Project, directory: string): Manifest | undefined => {
  const file = path.join(directory, 'package.json');
  const fields = existsSync(file) ? parseManifest(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) : undefined;
  if (typeof fields === 'object' && fields !== null) {
    const isMarker = !('name' in fields) && isInstalled(directory);
    if (!isMarker) return { directory, fields: fields as Record<string, unknown> };
  }
  const parent = path.dirname(directory);
  return parent === directory ? undefined : nearestManifest(project, parent);
});

/** The package.json that a file belongs to. */
export function manifestOf(project: Project, fileName: string): Manifest | undefined {
  return nearestManifest(project, path.dirname(fileName));
}

export function isInstalled(fileName: string): boolean {
  return /[\\/]node_modules[\\/]/.test(fileName);
}

/** `@types/express` describes `express`, and `@types/a__b` describes `@a/b`. */
function describedPackage(name: string): string {
  return name.startsWith('@types/') ? name.slice('@types/'.length).replace(/^(.+)__/, '@$1/') : name;
}

const packageOfFile = cachedInProject((project: Project, file: ts.SourceFile): string | undefined => {
  if (project.program.isSourceFileDefaultLibrary(file)) return PLATFORM;
  const folder = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.fileName);
  // The folder's name is wrong under an npm alias, so the manifest decides.
  const name = nearestManifest(project, folder?.[0] ?? path.dirname(file.fileName));
  const declared = folder && !isInstalled(`${name?.directory ?? ''}/`) ? undefined : name?.fields.name;
  const found = typeof declared === 'string' ? declared : folder?.[1];
  return found && describedPackage(found);
});

/** The name of the package that declares a node: `express` for `@types/express`, `node` for Node's own modules. */
export function packageOf(project: Project, node: ts.Node): string | undefined {
  return packageOfFile(project, node.getSourceFile());
}

const isOwnFile = cachedInProject(
  ({ program }: Project, file: ts.SourceFile) =>
    !isInstalled(file.fileName) && !program.isSourceFileDefaultLibrary(file),
);

/** Whether a node is the team's own: neither the platform's nor installed. A workspace's sibling package counts. */
export function isOwnCode(project: Project, node: ts.Node): boolean {
  return isOwnFile(project, node.getSourceFile());
}

/** Whether a node belongs to the language, the DOM or Node. */
export function isPlatformCode(project: Project, node: ts.Node): boolean {
  if (isOwnCode(project, node)) return false;
  const name = packageOf(project, node);
  return name === PLATFORM || name === 'node' || name === 'undici-types';
}

/** A pattern that ends in `*` is a prefix. */
export function namesPackage(pattern: string, name: string): boolean {
  return pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
}

/** Whether one of the packages declares a node. */
export function isDeclaredIn(project: Project, node: ts.Node, packages: readonly string[]): boolean {
  const name = packageOf(project, node);
  return name !== undefined && packages.some((pattern) => namesPackage(pattern, name));
}

/** The packages that the nearest package.json depends on. */
export function dependenciesOf(project: Project, directory: string): string[] {
  const fields = nearestManifest(project, directory)?.fields ?? {};
  return [fields.dependencies, fields.peerDependencies, fields.devDependencies].flatMap((group) =>
    typeof group === 'object' && group !== null ? Object.keys(group) : [],
  );
}

/** Where Node would find a package from a folder. */
export function installedFolder(name: string, from: string): string | undefined {
  for (let folder = from; ; folder = path.dirname(folder)) {
    const candidate = path.join(folder, 'node_modules', name);
    if (existsSync(candidate)) return candidate;
    if (path.dirname(folder) === folder) return undefined;
  }
}

/** `@scope/name` of `@scope/name/path`. */
export function packageNameIn(specifier: string): string {
  return /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
}

/** Whether a file describes the language itself, and not the DOM, Node or a package. */
export function isLanguageFile({ program }: Project, file: ts.SourceFile): boolean {
  return program.isSourceFileDefaultLibrary(file) && /lib\.es[^/]*$/.test(file.fileName);
}
