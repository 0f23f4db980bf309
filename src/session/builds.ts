import path from 'node:path';
import ts from 'typescript';
import { packageNameIn } from '../compiler/files/packages.js';
import { isInside, relativePath, withoutExtension } from '../compiler/files/paths.js';
import { realPathOf } from '../compiler/files/virtual-files.js';
import type { Selection } from './selection.js';
import type { Tsconfig } from './tsconfigs.js';

const BUILD_FOLDERS = ['dist', 'build', 'out', 'lib'];

/** Resolves an import of a sibling package's build output to its sources, whether or not it has been built. */
export class Builds {
  private readonly byStem: Map<string, string>;
  private readonly configs: Tsconfig[];

  constructor(private readonly selection: Selection) {
    this.byStem = new Map([...selection.owners.keys()].map((file) => [withoutExtension(file), file]));
    this.configs = [...new Set(selection.owners.values())];
  }

  private sourceOf(built: string, directory: string): string | undefined {
    const { owners } = this.selection;
    const options = this.configs.filter((config) => config.directory === directory).map(({ parsed }) => parsed.options);
    const outputs = [
      ...options.flatMap(({ outDir, declarationDir }) => [declarationDir ?? [], outDir ?? []].flat()),
      ...BUILD_FOLDERS.map((name) => path.join(directory, name)),
    ];
    const output = owners.has(built) ? undefined : outputs.find((folder) => isInside(folder, built));
    const parts = output === undefined ? [] : withoutExtension(relativePath(output, built)).split('/');
    const bases = [...options.flatMap(({ rootDir }) => rootDir ?? []), path.posix.join(directory, 'src'), directory];
    // A build may have a folder for each format.
    const stems = [parts, /^(esm?|[cm]js|types)$/.test(parts[0] ?? '') ? parts.slice(1) : []].filter(
      ({ length }) => length > 0,
    );
    return stems.flatMap((stem) => bases.map((base) => this.byStem.get(path.posix.join(base, ...stem)))).find(Boolean);
  }

  /** @param resolve Resolves the import, on the disk or in another view of it. */
  redirect(
    specifier: string,
    resolve: (host?: ts.ModuleResolutionHost) => ts.ResolvedModuleFull | undefined,
  ): ts.ResolvedModuleFull | undefined {
    const member = this.selection.members.find(({ name }) => name === packageNameIn(specifier));
    if (!member) return undefined;
    const sourceOf = (file: string): string | undefined => this.sourceOf(realPathOf(file), member.directory);
    const found = resolve({
      readFile: (file) => ts.sys.readFile(file),
      fileExists: (file) => ts.sys.fileExists(file) || (/\.d\.[cm]?ts$/.test(file) && sourceOf(file) !== undefined),
      realpath: realPathOf,
    });
    const source = found && sourceOf(found.resolvedFileName);
    return source === undefined ? undefined : { resolvedFileName: source, extension: path.extname(source) };
  }
}
