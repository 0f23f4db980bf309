import path from 'node:path';
import ts from 'typescript';
import { isMisreadUtf16 } from '../compiler/files/encodings.js';
import { isInside } from '../compiler/files/paths.js';
import { Mappings } from '../compiler/files/resolution.js';
import { isInstalled } from '../compiler/files/packages.js';
import { forChecking } from '../compiler/files/parsing.js';
import { hostWith } from '../compiler/files/virtual-files.js';
import { shortPath, warn } from '../cli/terminal.js';
import { Builds } from './builds.js';
import type { Selection } from './selection.js';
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

const misread = new Set<string>();

/** The compiler decodes UTF-16 only by its mark, and finds no code at all in a file that has none. */
function readSource(fileName: string): string | undefined {
  const text = ts.sys.readFile(fileName);
  if (text === undefined || !isMisreadUtf16(text) || misread.has(fileName)) return text;
  misread.add(fileName);
  warn(`${shortPath(fileName)} is saved as UTF-16 with no byte order mark, and is not read. Save it as UTF-8.`);
  return text;
}

const libFiles = new Map<string, ts.SourceFile>();

/** The compiler's own `lib.*.d.ts` are the same for every project, and are most of what a small one has to parse. */
function libFile(fileName: string, target: ts.ScriptTarget | ts.CreateSourceFileOptions): ts.SourceFile | undefined {
  const parsing = forChecking(target);
  const key = [fileName, parsing.languageVersion, parsing.impliedNodeFormat].join(' ');
  const text = libFiles.has(key) ? undefined : ts.sys.readFile(fileName);
  if (text !== undefined) libFiles.set(key, ts.createSourceFile(fileName, text, parsing, true));
  return libFiles.get(key);
}

/** Builds programs that share their parsed files, with some texts replaced in memory. */
export class Compiler {
  /** What each file held on disk when it was first read. */
  readonly originals = new Map<string, string>();
  private readonly mappings = new Mappings();
  private readonly parsed = new Map<ts.ParsedCommandLine, Map<string, ts.SourceFile>>();

  private readonly builds: Builds | undefined;

  /** @param together The projects that are read from one another's sources, and not from their builds. */
  constructor(private readonly together?: Selection) {
    this.builds = together?.members.length ? new Builds(together) : undefined;
  }

  textOnDisk(fileName: string): string | undefined {
    const text = this.originals.get(fileName) ?? readSource(fileName);
    if (text !== undefined) this.originals.set(fileName, text);
    return text;
  }

  /** The imports of a file from another project mean what its own tsconfig says. */
  private resolverFor(config: Tsconfig, files: ts.ModuleResolutionHost): ts.CompilerHost['resolveModuleNameLiterals'] {
    const cache = ts.createModuleResolutionCache(process.cwd(), (name) => name, config.parsed.options);
    const included = new Set(config.parsed.fileNames);
    return (literals, from, reference, options, file) =>
      literals.map((literal) => {
        const isDependency = isInstalled(from);
        const isSiblings =
          config.extraFiles?.ownFileNames.has(from) === false ||
          (!!this.together?.owners.has(from) && !included.has(from));
        const mode = ts.getModeForUsageLocation(file, literal, reference?.commandLine.options ?? options);
        const resolve = (host?: ts.ModuleResolutionHost): ts.ResolvedModuleFull | undefined =>
          isSiblings && !isDependency
            ? (this.mappings.resolve(literal.text, from, host) ?? this.mappings.resolve(literal.text, from, files))
            : ts.resolveModuleName(
                literal.text,
                from,
                options,
                host ?? files,
                host ? undefined : cache,
                reference,
                mode,
              ).resolvedModule;
        return {
          resolvedModule: (isDependency ? undefined : this.builds?.redirect(literal.text, resolve)) ?? resolve(),
        };
      });
  }

  build(config: Tsconfig, overlay: Overlay = new Map(), oldProgram?: ts.Program): ts.Program {
    const { options, fileNames, projectReferences } = withNewFiles(config.parsed, overlay);
    // Parsed files belong to one set of options, and one project's are done with when the next one starts.
    const cache = this.parsed.get(config.parsed) ?? new Map<string, ts.SourceFile>();
    this.parsed.clear();
    this.parsed.set(config.parsed, cache);
    const files = hostWith(overlay.keys());
    const libFolder = path.dirname(ts.getDefaultLibFilePath(options));
    const host = {
      ...ts.createCompilerHost(options, true),
      ...files,
      getSourceFile: (
        fileName: string,
        target: ts.ScriptTarget | ts.CreateSourceFileOptions,
      ): ts.SourceFile | undefined => {
        if (path.dirname(fileName) === libFolder) return libFile(fileName, target);
        const text = overlay.get(fileName) ?? this.textOnDisk(fileName);
        if (text === undefined) return undefined;
        const known = cache.get(fileName);
        const file =
          known?.text === text
            ? known
            : ts.createSourceFile(fileName, text, isInstalled(fileName) ? forChecking(target) : target, true);
        cache.set(fileName, file);
        return file;
      },
      getParsedCommandLine: (file: string) => withNewFiles(readTsconfig(file).parsed, overlay),
      // A referenced project is read from its sources, as an editor does, so that it need not be built first.
      useSourceOfProjectReferenceRedirect: () => true,
      ...((config.extraFiles ?? this.builds) && { resolveModuleNameLiterals: this.resolverFor(config, files) }),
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
