import ts from 'typescript';
import { Mappings } from '../../compiler/mappings.js';
import type { Tsconfig } from './tsconfigs.js';

/** New texts for some files, by file name. */
export type Overlay = ReadonlyMap<string, string>;

/** Builds programs that share their parsed files, with some texts replaced in memory. */
export class Compiler {
  /** What each file held on disk when it was first read. */
  readonly originals = new Map<string, string>();
  private readonly mappings = new Mappings();
  private readonly parsed = new Map<ts.ParsedCommandLine, Map<string, ts.SourceFile>>();

  textOnDisk(fileName: string): string | undefined {
    const text = this.originals.get(fileName) ?? ts.sys.readFile(fileName);
    if (text !== undefined) this.originals.set(fileName, text);
    return text;
  }

  /** The imports of a file from another project mean what its own tsconfig says. */
  private resolverWithGuests(ownFileNames: ReadonlySet<string>): ts.CompilerHost['resolveModuleNameLiterals'] {
    let cache: ts.ModuleResolutionCache | undefined;
    return (literals, from, reference, options, file) =>
      literals.map((literal) => {
        if (!ownFileNames.has(from) && !from.includes('/node_modules/'))
          return { resolvedModule: this.mappings.resolve(literal.text, from) };
        cache ??= ts.createModuleResolutionCache(process.cwd(), (name) => name, options);
        const mode = ts.getModeForUsageLocation(file, literal, reference?.commandLine.options ?? options);
        return ts.resolveModuleName(literal.text, from, options, ts.sys, cache, reference, mode);
      });
  }

  build(config: Tsconfig, overlay: Overlay = new Map(), oldProgram?: ts.Program): ts.Program {
    const { options, fileNames, projectReferences } = config.parsed;
    // Parsed files belong to one set of options, and one project's are done with when the next one starts.
    const cache = this.parsed.get(config.parsed) ?? new Map<string, ts.SourceFile>();
    this.parsed.clear();
    this.parsed.set(config.parsed, cache);
    const host = {
      ...ts.createCompilerHost(options, true),
      getSourceFile: (
        fileName: string,
        target: ts.ScriptTarget | ts.CreateSourceFileOptions,
      ): ts.SourceFile | undefined => {
        const text = overlay.get(fileName) ?? this.textOnDisk(fileName);
        if (text === undefined) return undefined;
        const known = cache.get(fileName);
        const file = known?.text === text ? known : ts.createSourceFile(fileName, text, target, true);
        cache.set(fileName, file);
        return file;
      },
      // A referenced project is read from its sources, as an editor does, so that it need not be built first.
      useSourceOfProjectReferenceRedirect: () => true,
      ...(config.extraFiles && { resolveModuleNameLiterals: this.resolverWithGuests(config.extraFiles.ownFileNames) }),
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
