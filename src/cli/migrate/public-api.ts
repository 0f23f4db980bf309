import path from 'node:path';
import picomatch from 'picomatch';
import ts from 'typescript';
import { isOwnCode, nearestManifest } from '../../compiler/packages.js';
import type { Project } from '../../compiler/project.js';
import { ownFiles } from '../../compiler/references.js';
import { typeArgumentsOf } from '../../compiler/types.js';
import { isPrivateMember } from '../../compiler/uses.js';
import { exportsOfFile } from '../../rewrite/text/module-paths.js';
import type { Tsconfig } from '../workspace/tsconfigs.js';
import { withoutExtension } from './unseen-callers.js';

function targetsIn(field: unknown): string[] {
  if (typeof field === 'string') return /\.(json|css)$/.test(field) ? [] : [field];
  return typeof field === 'object' && field !== null ? Object.values(field).flatMap(targetsIn) : [];
}

/** The source files behind one target in package.json. The build's folders are not known, so ever more are dropped. */
function sourcesOfTarget(project: Project, directory: string, target: string): ts.SourceFile[] {
  const parts = withoutExtension(path.posix.normalize(target)).split('/');
  const { rootDir } = project.program.getCompilerOptions();
  const bases = [directory, path.join(directory, 'src'), path.join(directory, 'lib'), ...(rootDir ? [rootDir] : [])];
  for (let dropped = 0; dropped < parts.length; dropped++) {
    const rest = parts
      .slice(dropped)
      .join('/')
      .replace(/[()[\]{}!+@?]/g, '\\$&');
    const matches = picomatch([rest, `${rest}/index`], { bash: true, dot: true });
    const files = ownFiles(project).filter(({ fileName }) =>
      bases.some((base) => matches(withoutExtension(path.relative(base, fileName).replaceAll('\\', '/')))),
    );
    if (files.length > 0) return files;
  }
  return [];
}

function entryFiles(project: Project, config: Tsconfig): ts.SourceFile[] {
  const manifest = nearestManifest(project, config.directory);
  if (!manifest) return [];
  const { exports, main, module, types, typings } = manifest.fields;
  const entries = targetsIn([exports, main, module, types, typings]).map((target) =>
    sourcesOfTarget(project, manifest.directory, target),
  );
  const isLibrary = (exports ?? types ?? typings) !== undefined;
  // A library whose entry cannot be traced to its sources may expose anything.
  return isLibrary && entries.every((files) => files.length === 0) ? ownFiles(project) : entries.flat();
}

const MAX_TYPES = 200_000;

/** The declarations that a user of the package can reach: its exports, and the members of the types that they mention. */
export function publicDeclarations(project: Project, config: Tsconfig): ReadonlySet<ts.Node> {
  const { checker } = project;
  const declarations = new Set<ts.Node>();
  const types = new Set<ts.Type>();
  const isOwn = (symbol: ts.Symbol | undefined): boolean =>
    symbol?.declarations?.some((node) => isOwnCode(project, node)) ?? false;
  const opened = new Set<ts.Node | undefined>();
  const add = (found: ts.Symbol): void => {
    const symbol = found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
    // Each declaration is opened once, however many ways it is instantiated: a recursive generic has no end of them.
    if (
      !isOwn(symbol) ||
      !symbol.declarations?.some((node) => !declarations.has(node)) ||
      symbol.declarations.some(isPrivateMember)
    )
      return;
    for (const declaration of symbol.declarations) declarations.add(declaration);
    if (symbol.flags & ts.SymbolFlags.Value) types.add(checker.getTypeOfSymbol(symbol));
    if (symbol.flags & ts.SymbolFlags.Type) types.add(checker.getDeclaredTypeOfSymbol(symbol));
    if (symbol.flags & ts.SymbolFlags.Module) for (const member of checker.getExportsOfModule(symbol)) add(member);
  };
  for (const file of new Set(entryFiles(project, config)))
    for (const symbol of exportsOfFile(project, file)) add(symbol);

  for (const type of types) {
    if (types.size > MAX_TYPES) break;
    for (const part of type.isUnionOrIntersection() ? type.types : typeArgumentsOf(project, type)) types.add(part);
    const symbol = type.getSymbol();
    if (!(type.flags & ts.TypeFlags.Object) || (symbol && !isOwn(symbol) && symbol.name !== '__type')) continue;
    if (symbol) add(symbol);
    for (const member of type.getProperties()) add(member);
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      const { declaration } = signature;
      if (declaration && opened.has(declaration)) continue;
      opened.add(declaration);
      types.add(signature.getReturnType());
      for (const parameter of signature.getParameters()) add(parameter);
    }
  }
  return declarations;
}
