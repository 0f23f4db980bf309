import path from 'node:path';
import ts from 'typescript';
import { getOrCreate } from '../collections.js';
import { tsconfigIn } from './paths.js';

interface Resolution {
  options: ts.CompilerOptions;
  cache: ts.ModuleResolutionCache;
}

function resolutionUnder(own: ts.CompilerOptions): Resolution {
  // The most permissive options: they resolve every import that any other module resolution would.
  const options = {
    ...own,
    allowJs: true,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  return { options, cache: ts.createModuleResolutionCache(process.cwd(), (name) => name, options) };
}

/** Resolves an import as the importing file's own tsconfig or jsconfig would, whichever program asks. */
export class Mappings {
  private readonly byFolder = new Map<string, Resolution[]>();

  private resolutionsIn(folder: string): Resolution[] {
    return getOrCreate(this.byFolder, folder, () => {
      const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
      const read = (file: string): ts.ParsedCommandLine | undefined =>
        ts.getParsedCommandLineOfConfigFile(file, {}, host);
      const config = tsconfigIn(folder);
      const own = config === undefined ? undefined : read(config);
      if (!own)
        return path.dirname(folder) === folder ? [resolutionUnder({})] : this.resolutionsIn(path.dirname(folder));
      const referenced = (own.projectReferences ?? []).flatMap(
        (each) => read(ts.resolveProjectReferencePath(each)) ?? [],
      );
      return [own, ...referenced.filter(({ options }) => options.paths)].map(({ options }) => resolutionUnder(options));
    });
  }

  /** @param host Another view of the files than the disk's. */
  resolve(specifier: string, from: string, host?: ts.ModuleResolutionHost): ts.ResolvedModuleFull | undefined {
    for (const { options, cache } of this.resolutionsIn(path.dirname(from))) {
      const { resolvedModule } = ts.resolveModuleName(
        specifier,
        from,
        options,
        host ?? ts.sys,
        host ? undefined : cache,
      );
      if (resolvedModule) return resolvedModule;
    }
    return undefined;
  }
}
