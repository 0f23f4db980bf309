import { readdirSync } from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import ts from 'typescript';
import { append } from '../compiler/collections.js';
import { isInside, isSourceFileName, relativePath, withoutExtension } from '../compiler/files/paths.js';
import { ownFiles } from '../compiler/files/own-files.js';
import { nearestManifest, packageNameIn, type Manifest } from '../compiler/files/packages.js';
import { cached, cachedInProject, type Project } from '../compiler/project.js';

/** One of the team's packages, with those of its sources that the program has. */
export interface OwnPackage {
  manifest: Manifest;
  files: ts.SourceFile[];
}

export const packagesOf = cached((project: Project): OwnPackage[] => {
  const files = new Map<Manifest, ts.SourceFile[]>();
  for (const file of ownFiles(project).filter(({ isDeclarationFile }) => !isDeclarationFile)) {
    const manifest = nearestManifest(project, path.dirname(file.fileName));
    if (manifest) append(files, manifest, file);
  }
  return [...files].map(([manifest, own]) => ({ manifest, files: own }));
});

function targetsIn(field: unknown): string[] {
  if (typeof field === 'string') return /\.(json|css)$/.test(field) ? [] : [field];
  return typeof field === 'object' && field !== null ? Object.values(field).flatMap(targetsIn) : [];
}

/**
 * The source files behind one target in package.json. The output folder is unknown, so leading folders are dropped in
 * turn.
 */
function sourcesOfTarget(
  project: Project,
  { manifest: { directory }, files }: OwnPackage,
  target: string,
): ts.SourceFile[] {
  const parts = withoutExtension(path.posix.normalize(target)).split('/');
  const { rootDir } = project.program.getCompilerOptions();
  const bases = [directory, path.join(directory, 'src'), path.join(directory, 'lib'), ...(rootDir ? [rootDir] : [])];
  for (let dropped = 0; dropped < parts.length; dropped++) {
    const rest = parts
      .slice(dropped)
      .join('/')
      .replace(/[()[\]{}!+@?]/g, '\\$&');
    const matches = picomatch([rest, `${rest}/index`].filter(Boolean), { bash: true, dot: true });
    const found = files.filter(({ fileName }) =>
      bases.some((base) => matches(withoutExtension(relativePath(base, fileName)))),
    );
    if (found.length > 0) return found;
  }
  return [];
}

/** The conditions that name one source in several formats. Any other, such as `browser`, may have a source of its own. */
const FORMAT_CONDITIONS = ['import', 'require', 'module', 'module-sync', 'types', 'default'];

/** The targets of a subpath: first those of its formats, and then those of each other condition. */
function targetsByCondition(field: unknown): string[][] {
  if (typeof field !== 'object' || field === null || Array.isArray(field)) return [targetsIn(field)];
  const formats: string[] = [];
  const others: string[][] = [];
  for (const [condition, value] of Object.entries(field)) {
    const [own = [], ...nested] = targetsByCondition(value);
    if (FORMAT_CONDITIONS.includes(condition) || condition.startsWith('types@')) formats.push(...own);
    else others.push(own);
    others.push(...nested);
  }
  return [formats, ...others];
}

/** A package's entries, each with the files that it is built into. */
function entriesIn({ exports, main, module, types, typings, browser }: Manifest['fields']): string[][] {
  const hasSubpaths = typeof exports === 'object' && Object.keys(exports ?? {}).some((key) => key.startsWith('.'));
  const { '.': root, ...subpaths } = (hasSubpaths ? exports : { '.': exports }) as Record<string, unknown>;
  const [formats = [], ...conditions] = targetsByCondition(root);
  return [
    [...formats, ...targetsIn([main, module, types, typings])],
    ...conditions,
    typeof browser === 'string' ? [browser] : [],
    ...Object.values(subpaths).flatMap(targetsByCondition),
  ].filter(({ length }) => length > 0);
}

const BUNDLER_CONFIG = /^(tsup|tsdown|rollup|rolldown|vite|webpack|rslib|esbuild|bunup|build)\.config\./;
const BUNDLER = /\b(tsup|tsdown|rollup|rolldown|webpack|esbuild|bun[ .]build)\b/i;

/** The sources that a package's bundler is given, which it may write under any name. */
function bundlerInputsOf({ manifest: { directory, fields }, files }: OwnPackage): ts.SourceFile[] {
  const wordsIn = (text: string): string[] => text.match(/[\w./@-]+/g) ?? [];
  const read = (name: string): string => ts.sys.readFile(path.join(directory, name)) ?? '';
  const scripts = Object.values(fields.scripts ?? {}).map(String);
  const scriptFiles = scripts.flatMap(wordsIn).filter((word) => isSourceFileName(word));
  const configs = readdirSync(directory).filter((name) => BUNDLER_CONFIG.test(name));
  const texts = [
    ...configs.map(read),
    ...[...scripts, ...scriptFiles.map(read)].filter((text) => BUNDLER.test(text)),
    JSON.stringify(fields.tsup ?? ''),
  ];
  const named = new Set(texts.flatMap(wordsIn).map((word) => withoutExtension(path.posix.normalize(word))));
  return files.filter(({ fileName }) => named.has(withoutExtension(relativePath(directory, fileName))));
}

/** The files that a package's users import. */
export const entryFilesOf = cachedInProject((project: Project, own: OwnPackage): ts.SourceFile[] => {
  const { fields } = own.manifest;
  // pnpm and Yarn publish the entries in `publishConfig` in place of the others.
  const published = entriesIn(Object(fields.publishConfig) as Manifest['fields']);
  const listed = [...entriesIn(fields), ...published];
  const entries = listed.length === 0 && fields.version ? [['index.js']] : listed;
  const traced = entries.map((targets) => targets.flatMap((target) => sourcesOfTarget(project, own, target)));
  const entry = fields.exports ?? fields.types ?? fields.typings ?? fields.module ?? (fields.version && fields.main);
  const namesEntry = entry !== undefined || published.length > 0;
  // An entry that cannot be traced to its sources may expose anything.
  if (namesEntry && traced.some(({ length }) => length === 0)) return own.files;
  return [...new Set([...traced.flat(), ...(namesEntry ? bundlerInputsOf(own) : [])])];
});

/** The sources that a bare specifier may stand for. Undefined if it names none of the team's packages. */
export const sourcesOfSpecifier = cachedInProject(
  (project: Project, specifier: string): ts.SourceFile[] | undefined => {
    const name = packageNameIn(specifier);
    const own = packagesOf(project).find(({ manifest }) => manifest.fields.name === name);
    if (!own) return undefined;
    const subpath = `.${specifier.slice(name.length)}`;
    const { exports } = own.manifest.fields;
    const listed = targetsIn(Object.entries(exports ?? {}).find(([key]) => key === subpath)?.[1]);
    const targets = listed.length > 0 || subpath === '.' ? listed : [subpath];
    const found =
      targets.length > 0
        ? targets.flatMap((target) => sourcesOfTarget(project, own, target))
        : entryFilesOf(project, own);
    const fallback = subpath === '.' ? sourcesOfTarget(project, own, 'index.js') : [];
    return [found, fallback].find((files) => files.length > 0) ?? own.files;
  },
);

/** The sources behind a path that leads to a package's folder, or into what its build writes. */
export function sourcesOfBuiltFile(project: Project, target: string): ts.SourceFile[] {
  const { outDir } = project.program.getCompilerOptions();
  return packagesOf(project).flatMap((own) => {
    const relative = relativePath(own.manifest.directory, target);
    const isBuilt =
      /^(dist|build|out|lib)(\/|$)/.test(relative) ||
      (outDir !== undefined && isInside(outDir, target) && !relative.startsWith('..'));
    return relative === '' ? entryFilesOf(project, own) : isBuilt ? sourcesOfTarget(project, own, relative) : [];
  });
}
