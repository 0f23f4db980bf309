import path from 'node:path';
import picomatch from 'picomatch';
import ts from 'typescript';
import { ownFiles } from '../compiler/files/own-files.js';
import { isDeclaredIn, isOwnCode, isPlatformCode, nearestManifest } from '../compiler/files/packages.js';
import { relativePath } from '../compiler/files/paths.js';
import { cached, cachedInProject, type Project } from '../compiler/project.js';
import { declaredName, resolveAlias, symbolOf } from '../compiler/symbols.js';
import { TEST_FILES } from '../policy/files.js';
import type { Specifier } from '../policy/policy.js';

/** The exports, including re-exports, of the modules that the project imports from a package. */
const exportsOfPackage = cachedInProject((project: Project, name: string): ts.Symbol[] => {
  const modules = ownFiles(project)
    .flatMap((file) => file.statements.filter(ts.isImportDeclaration))
    .map((statement) => statement.moduleSpecifier)
    .filter((from) => ts.isStringLiteral(from) && (from.text === name || from.text.startsWith(`${name}/`)))
    .flatMap((from) => symbolOf(project, from) ?? []);
  return [...new Set(modules)].flatMap((module) => project.checker.getExportsOfModule(module));
});

function isExportedBy(project: Project, symbol: ts.Symbol, packageName: string, names: readonly string[]): boolean {
  return exportsOfPackage(project, packageName).some(
    (exported) => names.includes(exported.name) && resolveAlias(project, exported) === symbol,
  );
}

export function matchesSpecifier(project: Project, symbol: ts.Symbol, specifier: Specifier): boolean {
  if (typeof specifier === 'string') return declaredName(symbol) === specifier;
  const names = [specifier.name ?? declaredName(symbol)].flat();
  const declaredWhere = (test: (declaration: ts.Declaration) => boolean): boolean =>
    names.includes(declaredName(symbol)) && (symbol.declarations?.some(test) ?? false);
  switch (specifier.from) {
    case undefined:
      return names.includes(declaredName(symbol));
    case 'lib':
      return declaredWhere((declaration) => isPlatformCode(project, declaration));
    case 'file':
      return declaredWhere((declaration) =>
        specifier.path === undefined
          ? isOwnCode(project, declaration)
          : path.resolve(project.root, specifier.path) === path.resolve(declaration.getSourceFile().fileName),
      );
    case 'package':
      return (
        declaredWhere(
          (declaration) =>
            isDeclaredIn(project, declaration, [specifier.package]) ||
            ambientModuleOf(declaration) === specifier.package.replace(/^node:/, ''),
        ) || isExportedBy(project, symbol, specifier.package, names)
      );
    default:
      return specifier satisfies never;
  }
}

function ambientModuleOf(declaration: ts.Node): string | undefined {
  const module = ts.findAncestor(declaration, (node) => ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name));
  return module && ts.isModuleDeclaration(module) ? module.name.text.replace(/^node:/, '') : undefined;
}

const matcherFor = cached((globs: readonly string[]) => {
  const tidy = (glob: string): string[] => {
    const bare = glob.replace(/^!?(\.\/)?|\/$/g, '');
    // A folder stands for what is in it.
    return [bare, `${bare}/**`];
  };
  const ignore = globs.filter((glob) => glob.startsWith('!')).flatMap(tidy);
  return picomatch(globs.filter((glob) => !glob.startsWith('!')).flatMap(tidy), { dot: true, ignore });
});

/** Whether one of the policy's globs covers a file. */
export function matchesGlobs(project: Project, file: ts.SourceFile, globs: readonly string[] | undefined): boolean {
  if (!globs?.length) return false;
  // In a monorepo's shared policy, `src/http/**` is also relative to each package.
  const roots = [project.root, nearestManifest(project, path.dirname(file.fileName))?.directory ?? project.root];
  const paths = roots.map((root) => relativePath(root, file.fileName));
  return paths.some((relative) => !relative.startsWith('../') && matcherFor(globs)(relative));
}

export function isInTestFile(project: Project, node: ts.Node): boolean {
  return matchesGlobs(project, node.getSourceFile(), TEST_FILES);
}
