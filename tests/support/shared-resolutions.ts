import path from 'node:path';
import ts from 'typescript';

const repository = path.resolve(import.meta.dirname, '../..').replaceAll('\\', '/');
const caches = new Map();

/** No test changes the packages in the repository. A sandbox's own `node_modules` are in a temporary folder. */
const isInstalled = (fileName) => fileName.startsWith(`${repository}/`) && fileName.includes('/node_modules/');

function cacheFor(options) {
  const key = JSON.stringify(options);
  if (!caches.has(key)) {
    const modules = ts.createModuleResolutionCache(repository, (name) => name, options);
    const packages = modules.getPackageJsonInfoCache();
    const types = ts.createTypeReferenceDirectiveResolutionCache(repository, (name) => name, options, packages);
    caches.set(key, { modules, types });
  }
  return caches.get(key);
}

/** Makes a compiler host resolve the imports of installed packages once for all programs, and not once for each. */
export function shareResolutions(host, options) {
  const shared = cacheFor(options);
  const own = ts.createModuleResolutionCache(host.getCurrentDirectory(), (name) => name, options);
  host.resolveModuleNameLiterals = (literals, from, reference, _options, file) =>
    literals.map((literal) => {
      const mode = ts.getModeForUsageLocation(file, literal, options);
      const cache = isInstalled(from) ? shared.modules : own;
      return ts.resolveModuleName(literal.text, from, options, host, cache, reference, mode);
    });
  host.resolveTypeReferenceDirectiveReferences = (directives, from, reference, _options, file) =>
    directives.map((directive) => {
      const mode = ts.getModeForFileReference(
        directive,
        file && ts.getDefaultResolutionModeForFileWorker(file, options),
      );
      const cache = isInstalled(from) ? shared.types : undefined;
      return ts.resolveTypeReferenceDirective(
        directive.fileName ?? directive,
        from,
        options,
        host,
        reference,
        cache,
        mode,
      );
    });
}
