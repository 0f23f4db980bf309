import { existsSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import ts from 'typescript';
import { getOrCreate } from '../compiler/collections.js';
import { declarationsExportedBy, dependantsOf, resolveModule } from '../compiler/files/modules.js';
import { ownFiles } from '../compiler/files/own-files.js';
import { installedFolder, isOwnCode, nearestManifest, packageNameIn } from '../compiler/files/packages.js';
import { isUnparsable } from '../compiler/files/parsing.js';
import { isInside, withoutExtension } from '../compiler/files/paths.js';
import { cached, cachedInProject, type Project } from '../compiler/project.js';
import { wholeWord } from '../compiler/references.js';
import { symbolOf } from '../compiler/symbols.js';
import { nameOf } from '../compiler/syntax/nodes.js';
import { specifiersIn } from '../compiler/syntax/specifiers.js';
import { packagesOf, sourcesOfBuiltFile, sourcesOfSpecifier } from './entry-points.js';
import {
  importListOf,
  importListOnDisk,
  sourceFilesUnder,
  type ImportList,
  type ListedImport,
} from './import-lists.js';

/** The top of the repository or the monorepo that a folder is in. */
function workspaceRootOf(project: Project, start: string): string {
  let root = nearestManifest(project, start)?.directory ?? start;
  for (let folder = start; ; folder = path.dirname(folder)) {
    const has = (name: string): boolean => existsSync(path.join(folder, name));
    const manifest = nearestManifest(project, folder);
    const isSolution = /"references"\s*:/.test(ts.sys.readFile(path.join(folder, 'tsconfig.json')) ?? '');
    const isWorkspace =
      ['pnpm-workspace.yaml', 'lerna.json', 'nx.json', '.git'].some(has) ||
      (manifest?.directory === folder && 'workspaces' in manifest.fields);
    if ((isSolution || isWorkspace) && isInside(folder, root)) root = folder;
    if (has('.git') || path.dirname(folder) === folder) return root;
  }
}

/** Finds the program's files that an import from outside the program leads to. */
class Resolver {
  private readonly byStem: Map<string, ts.SourceFile>;
  private readonly resolved = new Map<string, ts.SourceFile[]>();

  constructor(private readonly project: Project) {
    this.byStem = new Map(ownFiles(project).map((file) => [withoutExtension(path.resolve(file.fileName)), file]));
  }

  /** Whether the program has all of a file's code, or of its source. Of a `.vue` file it lacks the template. */
  has(fileName: string): boolean {
    const stem = withoutExtension(path.resolve(fileName));
    const isSeen =
      this.project.program.getSourceFile(fileName) !== undefined || this.byStem.get(stem)?.isDeclarationFile === false;
    return isSeen && stem !== path.resolve(fileName);
  }

  private at(target: string): ts.SourceFile[] {
    const [fixed = '', ...computed] = target.split(/\$\{|\*/);
    if (computed.length > 0) return [...this.byStem].flatMap(([stem, file]) => (stem.startsWith(fixed) ? file : []));
    const stem = withoutExtension(target);
    const file = this.byStem.get(stem) ?? this.byStem.get(path.join(stem, 'index'));
    return file && !file.isDeclarationFile ? [file] : sourcesOfBuiltFile(this.project, target);
  }

  /** A bundler's own alias is known to no tsconfig, so it stands for any file of its package that ends alike. */
  private throughAlias(specifier: string, from: string): ts.SourceFile[] {
    const tail = /^(?:[@~#]|\$\w+)\/(.+)/.exec(withoutExtension(specifier))?.[1];
    const folder = nearestManifest(this.project, path.dirname(from))?.directory ?? path.dirname(from);
    const ends = tail === undefined ? [] : [`/${tail}`, `/${tail}/index`].map((end) => path.normalize(end));
    return ends.flatMap((end) =>
      [...this.byStem].flatMap(([stem, file]) => (stem.endsWith(end) && isInside(folder, stem) ? file : [])),
    );
  }

  filesOf(specifier: string, from: string): ts.SourceFile[] {
    const key = [path.dirname(from), path.extname(from), specifier].join('\n');
    return getOrCreate(this.resolved, key, () => this.resolve(specifier, from));
  }

  private resolve(specifier: string, from: string): ts.SourceFile[] {
    if (specifier.startsWith('.')) return this.at(path.resolve(path.dirname(from), specifier));
    const inPackage = sourcesOfSpecifier(this.project, specifier);
    const isElsewhere =
      isBuiltin(specifier) || installedFolder(packageNameIn(specifier), path.dirname(from)) !== undefined;
    if (inPackage ?? isElsewhere) return inPackage ?? [];
    const resolved = resolveModule(this.project, specifier, from);
    return resolved === undefined ? this.throughAlias(specifier, from) : this.at(path.resolve(resolved));
  }
}

/** An import of one of the program's files that the program does not see. */
interface ExternalImport extends ListedImport {
  importer: ImportList;
  file: ts.SourceFile;
}

const importListIn = cached(({ fileName, text }: ts.SourceFile) => importListOf(fileName, text));

/** A file may be in the program, and still not parse, get its neighbour from a build, or not find it at all. */
function importsNotFollowed(project: Project): ImportList[] {
  return ownFiles(project).flatMap((file) => {
    if (isUnparsable(project.program, file)) return importListIn(file);
    const isFollowed = (specifier: ts.Node): boolean => {
      const module = symbolOf(project, specifier)?.valueDeclaration;
      return module !== undefined && (!isOwnCode(project, module) || !module.getSourceFile().isDeclarationFile);
    };
    const lost = file.isDeclarationFile
      ? []
      : specifiersIn(file)
          .filter((each) => !isFollowed(each))
          .map(({ text }) => text);
    const list = lost.length > 0 ? importListIn(file) : undefined;
    return list ? { ...list, imports: list.imports.filter(({ specifier }) => lost.includes(specifier)) } : [];
  });
}

const resolverOf = cached((project: Project) => new Resolver(project));

/** The workspace's files that the program lacks, and those of its own whose imports it does not all follow. */
const externalFilesOf = cached((project: Project): ImportList[] => {
  const { outDir } = project.program.getCompilerOptions();
  const folders = [project.root, ...packagesOf(project).map(({ manifest }) => manifest.directory)];
  const roots = new Set(folders.map((folder) => workspaceRootOf(project, folder)));
  const outside = [...roots]
    .filter((root) => ![...roots].some((other) => other !== root && isInside(other, root)))
    .flatMap((root) => sourceFilesUnder(root, outDir))
    .filter((fileName) => !resolverOf(project).has(fileName))
    .map(importListOnDisk);
  return [...outside, ...importsNotFollowed(project)];
});

/** The imports by one external file that lead into the program. Resolving is the cost, so `matters` comes first. */
function externalImportsBy(
  project: Project,
  importer: ImportList,
  matters: (listed: ListedImport) => boolean = () => true,
): ExternalImport[] {
  return importer.imports.filter(matters).flatMap((each) =>
    resolverOf(project)
      .filesOf(each.specifier, importer.fileName)
      .map((file) => ({ ...each, importer, file })),
  );
}

/** The imports of some of the program's files by the files that it lacks. */
export function externalImportsOf(project: Project, fileNames: ReadonlySet<string>): ExternalImport[] {
  return externalFilesOf(project)
    .flatMap((importer) => externalImportsBy(project, importer))
    .filter(({ file }) => fileNames.has(file.fileName));
}

/** The names that a file's exports give to what may be declared under another. */
const newNamesIn = cached((file: ts.SourceFile): string[] =>
  file.statements.flatMap((statement) => {
    if (ts.isImportEqualsDeclaration(statement)) return statement.name.text;
    const clause = ts.isExportDeclaration(statement) ? statement.exportClause : undefined;
    if (!clause || !ts.isNamedExports(clause)) return clause?.name.text ?? [];
    const renames = ({ propertyName }: ts.ExportSpecifier): boolean => !!propertyName || !clause.parent.moduleSpecifier;
    return clause.elements.filter(renames).map(({ name }) => name.text);
  }),
);

/** A CommonJS module's exports need not be named as they are declared. */
export const exportsByName = cached((file: ts.SourceFile): boolean => !/\bexport\s*=|\bexports\b/.test(file.text));

/** Tells by its names alone whether an import may carry a declaration of some name. */
const importFilterOf = cached((project: Project) => {
  const newNames = new Set(['default', ...ownFiles(project).flatMap(newNamesIn)]);
  return (declared: string, { names }: ListedImport): boolean =>
    names?.some((name) => name === declared || newNames.has(name)) ?? true;
});

const importsOfDeclaration = cachedInProject((project: Project, declaration: ts.Node): ExternalImport[] => {
  const name = exportsByName(declaration.getSourceFile())
    ? nameOf((declaration as ts.NamedDeclaration).name)
    : undefined;
  const mayCarry = importFilterOf(project);
  const importsIt = ({ file, names }: ExternalImport): boolean =>
    (declarationsExportedBy(project, file).get(declaration) ?? []).some(
      ([first = '']) => names?.includes(first) ?? true,
    );
  return externalFilesOf(project)
    .flatMap((importer) =>
      externalImportsBy(project, importer, (listed) => name === undefined || mayCarry(name, listed)),
    )
    .filter(importsIt);
});

/**
 * The files that import a declaration and are not in the program: another package of the workspace, a test that the
 * tsconfig leaves out, a `.vue` file.
 */
export function externalImportersOf(project: Project, declaration: ts.Node, countsTypes: boolean): string[] {
  return importsOfDeclaration(project, declaration)
    .filter(({ isTypeOnly }) => countsTypes || !isTypeOnly)
    .map(({ importer }) => importer.fileName);
}

/** The imports by the external files that have a name in their text. */
const importsByFilesNaming = cachedInProject((project: Project, name: string): ExternalImport[] => {
  const word = wholeWord(name);
  return externalFilesOf(project)
    .filter(({ text }) => text.includes(name) && word.test(text))
    .flatMap((importer) => externalImportsBy(project, importer));
});

/** The files outside the program that can know a member's type, and have its name in them: they may call or implement it. */
export function externalFilesNaming(project: Project, member: ts.Node, name: string): string[] {
  const candidates = importsByFilesNaming(project, name);
  const home = member.getSourceFile();
  const knowing = new Set(candidates.length > 0 ? [home, ...dependantsOf(project, [home])] : []);
  return candidates.filter(({ file }) => knowing.has(file)).map(({ importer }) => importer.fileName);
}
