import path from 'node:path';
import ts from 'typescript';
import { getOrCreate } from '../compiler/collections.js';
import { isMisreadUtf16 } from '../compiler/files/encodings.js';
import { isInstalled } from '../compiler/files/packages.js';
import { isInside } from '../compiler/files/paths.js';
import { Mappings } from '../compiler/files/resolution.js';
import { hostWith } from '../compiler/files/virtual-files.js';
import { Builds } from './builds.js';
import { shortPath, warn } from './messages.js';
import type { Selection } from './selection.js';
import { acquireSourceFile, type Release } from './source-files.js';
import { readTsconfig, type Tsconfig } from './tsconfigs.js';

/** New texts for some files, which need not exist, by file name. */
export type Overlay = ReadonlyMap<string, string>;

/** A project as it would be once the new files among some texts are there. A composite one has to list them. */
function withNewFiles(parsed: ts.ParsedCommandLine, overlay: Overlay): ts.ParsedCommandLine {
  const folders = Object.keys(parsed.wildcardDirectories ?? {});
  const added = [...overlay.keys()].filter(
    (file) => !ts.sys.fileExists(file) && folders.some((folder) => isInside(folder, file)),
  );
  return { ...parsed, fileNames: [...parsed.fileNames, ...added] };
}

/** The parsed files of this many projects are kept, since the next project is likely to share their dependencies. */
const PROJECTS_KEPT = 3;

/** What the programs of one tsconfig have in common. */
interface Shared {
  resolutions: Map<string, ts.ResolvedModuleFull | undefined>;
  cache: ts.ModuleResolutionCache;
  releases: Release[];
}

/** One command's view of a workspace. It reads each file once, and builds programs that share their parsed files. */
export class Session {
  private readonly texts = new Map<string, string | undefined>();
  private readonly mappings = new Mappings();
  private readonly builds: Builds | undefined;
  /** By tsconfig, the most recently used last. */
  private readonly shared = new Map<string, Shared>();

  /** @param siblings Whether the workspace's packages see one another's sources or, as in ESLint, their builds. */
  constructor(
    readonly selection: Selection,
    private readonly siblings: 'sources' | 'builds' = 'sources',
  ) {
    this.builds = siblings === 'sources' && selection.members.length > 0 ? new Builds(selection) : undefined;
  }

  /** What a file held when it was first read. */
  textOnDisk(fileName: string): string | undefined {
    if (this.texts.has(fileName)) return this.texts.get(fileName);
    const text = ts.sys.readFile(fileName);
    // The compiler decodes UTF-16 only by its mark, and finds no code at all in a file that has none.
    if (text !== undefined && !isInstalled(fileName) && isMisreadUtf16(text))
      warn(`${shortPath(fileName)} is saved as UTF-16 with no byte order mark, and is not read. Save it as UTF-8.`);
    this.texts.set(fileName, text);
    return text;
  }

  private sharedBy({ path: key, parsed }: Tsconfig): Shared {
    const shared = this.shared.get(key) ?? {
      resolutions: new Map(),
      cache: ts.createModuleResolutionCache(process.cwd(), (name) => name, parsed.options),
      releases: [],
    };
    this.shared.delete(key);
    this.shared.set(key, shared);
    for (const [old, { releases }] of [...this.shared].slice(0, -PROJECTS_KEPT)) {
      for (const release of releases) release();
      this.shared.delete(old);
    }
    return shared;
  }

  /** Resolves each import as the importing file's own tsconfig would, which may be another project's. */
  private resolverFor(
    config: Tsconfig,
    { resolutions, cache }: Shared,
    files: ts.ModuleResolutionHost,
  ): ts.CompilerHost['resolveModuleNameLiterals'] {
    const included = new Set(config.parsed.fileNames);
    return (literals, from, reference, options, file) => {
      const isDependency = isInstalled(from);
      const isSibling =
        !isDependency &&
        (config.extraFiles?.ownFileNames.has(from) === false ||
          (this.selection.owners.has(from) && !included.has(from)));
      return literals.map((literal) => {
        const { text } = literal;
        const mode = ts.getModeForUsageLocation(file, literal, reference?.commandLine.options ?? options);
        const resolve = (host?: ts.ModuleResolutionHost): ts.ResolvedModuleFull | undefined =>
          isSibling
            ? (this.mappings.resolve(text, from, host) ?? this.mappings.resolve(text, from, files))
            : ts.resolveModuleName(text, from, options, host ?? files, host ? undefined : cache, reference, mode)
                .resolvedModule;
        if (isDependency) return { resolvedModule: resolve() };
        const key = [path.dirname(from), isSibling, mode, text].join('\n');
        return {
          resolvedModule: getOrCreate(resolutions, key, () => this.builds?.redirect(text, resolve) ?? resolve()),
        };
      });
    };
  }

  /** @param oldProgram A program of the same files, whose structure the compiler can reuse. */
  programOf(config: Tsconfig, overlay: Overlay = new Map(), oldProgram?: ts.Program): ts.Program {
    const { options, fileNames, projectReferences } = withNewFiles(config.parsed, overlay);
    const shared = this.sharedBy(config);
    const files = hostWith(overlay.keys());
    const libFolder = path.dirname(ts.getDefaultLibFilePath(options));
    const host = {
      ...ts.createCompilerHost(options),
      ...files,
      getSourceFile: (
        fileName: string,
        target: ts.ScriptTarget | ts.CreateSourceFileOptions,
      ): ts.SourceFile | undefined => {
        const text = overlay.get(fileName) ?? this.textOnDisk(fileName);
        if (text === undefined) return undefined;
        const { file, release } = acquireSourceFile(fileName, text, options, target);
        // Every project needs the compiler's own `lib.*.d.ts`.
        if (path.dirname(fileName) !== libFolder) shared.releases.push(release);
        return file;
      },
      getParsedCommandLine: (file: string) => withNewFiles(readTsconfig(file).parsed, overlay),
      // A referenced project is read from its sources, as an editor does, so that it need not be built first.
      useSourceOfProjectReferenceRedirect: () => true,
      ...(this.siblings === 'sources' && {
        resolveModuleNameLiterals: this.resolverFor(config, shared, files),
        getModuleResolutionCache: () => shared.cache,
      }),
    };
    return ts.createProgram({
      rootNames: [...fileNames, ...(config.extraFiles?.fileNames ?? [])],
      options,
      host,
      ...(projectReferences && { projectReferences }),
      ...(oldProgram && { oldProgram }),
    });
  }
}
