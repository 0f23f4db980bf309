import path from 'node:path';
import type ts from 'typescript';
import { append, getOrCreate } from '../../compiler/collections.js';
import { isInstalled } from '../../compiler/files/packages.js';
import { tsconfigIn } from '../../compiler/files/paths.js';
import { Mappings } from '../../compiler/files/resolution.js';
import { Builds } from '../../session/builds.js';
import { importListOnDisk, type ImportList } from '../../session/import-lists.js';
import { Declaration, EVERY_EXPORT } from './declarations.js';
import { outlineOf, type Outline } from './outline.js';

/** The working tree's files and their imports. It makes no program, and parses a file only when it is asked about. */
export class ModuleGraph {
  private readonly mappings = new Mappings();
  private readonly lists: Map<string, ImportList>;
  private readonly outlines = new Map<string, Outline>();
  private readonly resolved = new Map<string, string | undefined>();
  private readonly projectFolders = new Map<string, string>();
  private readonly importers = new Map<string, { fileName: string; names: string[] | undefined }[]>();

  /** @param builds Leads from a package's build to its sources. */
  constructor(
    files: readonly string[],
    private readonly builds: Builds | undefined,
  ) {
    const code = files.filter((file) => !file.endsWith('.json'));
    this.lists = new Map(code.map((fileName) => [fileName, importListOnDisk(fileName)]));
    for (const { fileName, imports } of this.lists.values()) {
      for (const { specifier, names } of imports) {
        const target = this.resolve(specifier, fileName);
        if (target !== undefined) append(this.importers, target, { fileName, names });
      }
    }
  }

  /** The folder of the nearest tsconfig. */
  projectOf(fileName: string): string {
    const folder = path.dirname(fileName);
    return getOrCreate(this.projectFolders, folder, () =>
      tsconfigIn(folder) !== undefined || path.dirname(folder) === folder ? folder : this.projectOf(folder),
    );
  }

  /** The files that share a tsconfig with one, and have some text in them. */
  filesBeside(fileName: string, containing = ''): string[] {
    const project = this.projectOf(fileName);
    return [...this.lists.values()]
      .filter((list) => this.projectOf(list.fileName) === project && list.text.includes(containing))
      .map((list) => list.fileName);
  }

  /** The project's own file that an import leads to. */
  resolve(specifier: string, from: string): string | undefined {
    const key = `${specifier.startsWith('.') ? path.dirname(from) : this.projectOf(from)}\n${specifier}`;
    if (!this.resolved.has(key)) this.resolved.set(key, this.resolveAnew(specifier, from));
    return this.resolved.get(key);
  }

  private resolveAnew(specifier: string, from: string): string | undefined {
    if (specifier.startsWith('node:')) return undefined;
    if (/^\..*\.(json|vue|svelte|astro)$/.test(specifier)) return path.posix.join(path.dirname(from), specifier);
    const resolve = (host?: ts.ModuleResolutionHost): ts.ResolvedModuleFull | undefined =>
      this.mappings.resolve(specifier, from, host);
    const found = (this.builds?.redirect(specifier, resolve) ?? resolve())?.resolvedFileName;
    return found === undefined || isInstalled(found) ? undefined : found;
  }

  outlineOf(fileName: string): Outline {
    return getOrCreate(this.outlines, fileName, () => outlineOf(fileName, this.lists.get(fileName)?.text ?? ''));
  }

  /** The files that may import one export of a file. */
  importersOf(fileName: string, exported: string): Set<string> {
    const all = this.importers.get(fileName) ?? [];
    const taking = all.filter(({ names }) => exported === EVERY_EXPORT || (names?.includes(exported) ?? true));
    return new Set(taking.map((each) => each.fileName));
  }

  /** The declarations that a name in a file refers to, through imports and re-exports, with their members. */
  declarationsNamed(
    fileName: string,
    name: string,
    outline = this.outlineOf(fileName),
    seen = new Set<string>(),
  ): Declaration[] {
    const imported = outline.imports
      .filter(({ local }) => local === name)
      .flatMap((each) => this.declarationsExported(this.resolve(each.specifier, fileName), each.imported, seen));
    return [...outline.declarations.filter(({ names }) => names.includes(name)), ...imported];
  }

  private declarationsExported(fileName: string | undefined, name: string, seen: Set<string>): Declaration[] {
    if (fileName === undefined || seen.has(`${name} ${fileName}`)) return [];
    seen.add(`${name} ${fileName}`);
    const outline = this.outlineOf(fileName);
    return [
      ...outline.exports
        .filter(({ exported }) => isSameExport(name, exported))
        .flatMap(({ local }) => this.declarationsNamed(fileName, local, outline, seen)),
      ...outline.exportsAllOf.flatMap((each) => this.declarationsExported(this.resolve(each, fileName), name, seen)),
    ];
  }
}

export function isSameExport(a: string, b: string): boolean {
  return a === b || a === EVERY_EXPORT || b === EVERY_EXPORT;
}
