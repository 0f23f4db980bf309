import path from 'node:path';
import ts from 'typescript';
import { isInside, relativePath, withoutExtension } from '../../compiler/files/paths.js';
import { resolveModule } from '../../compiler/files/modules.js';
import { ownFiles } from '../../compiler/files/own-files.js';
import { isOwnCode, manifestOf, type Manifest } from '../../compiler/files/packages.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { symbolOf } from '../../compiler/symbols.js';
import { hostWith, realPathOf } from '../../compiler/files/virtual-files.js';
import { importsOf, specifierOf } from './module-paths.js';

/** An import of one of the project's own files, as an example to follow. */
interface Example {
  specifier: string;
  target: string;
}

const examplesIn = cachedInProject((project: Project, file: ts.SourceFile): Example[] =>
  importsOf(file).flatMap((declaration) => {
    const target = symbolOf(project, declaration.moduleSpecifier)?.valueDeclaration;
    const isOwn = target && ts.isSourceFile(target) && isOwnCode(project, target) && !target.fileName.endsWith('.json');
    return isOwn ? { specifier: specifierOf(declaration), target: target.fileName } : [];
  }),
);

const examplesInPackage = cachedInProject((project: Project, manifest: Manifest | undefined): Example[] =>
  ownFiles(project)
    .filter(({ fileName }) => manifestOf(project, fileName) === manifest)
    .flatMap((file) => examplesIn(project, file)),
);

function isRelative({ specifier }: Example): boolean {
  return specifier.startsWith('.');
}

/** A path that ends as an example does: in `.js`, in `.ts`, or in no extension. */
function endingLike(example: string, file: string): string {
  if (/\.[cm]?tsx?$/.test(example) && !/\.d\.[cm]?ts$/.test(file)) return file;
  const hasExtension = withoutExtension(example) !== example;
  return file.replace(/(?:\.d)?\.([cm]?)[jt]sx?$/, (_match, flavour: string) =>
    hasExtension || flavour !== '' ? `.${flavour}js` : '',
  );
}

/** If `@/lib/db` leads to `src/lib/db.ts`, then `@/result` should lead to `src/result.ts`. */
function byAnalogy({ specifier, target }: Example, wanted: string): string | undefined {
  const prefix = withoutExtension(specifier).split('/');
  const folder = withoutExtension(target).split('/');
  if (folder.at(-1) === 'index' && prefix.at(-1) !== 'index') folder.pop();
  const { length } = prefix;
  while (prefix.length > 0 && prefix.at(-1) === folder.at(-1)) for (const parts of [prefix, folder]) parts.pop();
  if (prefix.length === length || !isInside(folder.join('/'), wanted)) return undefined;
  return endingLike(specifier, [...prefix, relativePath(folder.join('/'), wanted)].join('/'));
}

/** Whether the examples prefer a path alias to a relative path. Undefined if they do not show. */
function prefersAlias(examples: readonly Example[], isSameFolder: boolean): boolean | undefined {
  const aliased = examples.filter((example) => !isRelative(example)).length;
  const relative = examples.filter(({ specifier }) => specifier.startsWith(isSameFolder ? './' : '../')).length;
  return aliased + relative === 0 ? undefined : isSameFolder ? relative === 0 : aliased > relative;
}

const specifiersFrom = cachedInProject<ts.SourceFile, Map<string, string | undefined>>(() => new Map());

function findSpecifier(project: Project, from: ts.SourceFile, to: string): string | undefined {
  const own = manifestOf(project, from.fileName);
  const home = manifestOf(project, to);
  const tiers = [
    project.program.getSourceFile(from.fileName) ? examplesIn(project, from) : [],
    examplesInPackage(project, own),
  ];
  const [inFile = [], inPackage = []] = tiers.map((tier) =>
    tier.filter(({ target }) => manifestOf(project, target) === home),
  );
  const isSameFolder = path.dirname(to) === path.dirname(from.fileName);
  if (own !== home || (prefersAlias(inFile, isSameFolder) ?? prefersAlias(inPackage, isSameFolder))) {
    const named = [...inFile, ...inPackage].filter((example) => !isRelative(example));
    const { name, exports } = home?.fields ?? {};
    const candidates = new Set([
      ...named.flatMap((example) => byAnalogy(example, to) ?? []),
      // Also try `package/file`, which the package's `exports` may allow.
      ...(exports && named.length > 0 && typeof name === 'string'
        ? [`${name}/${withoutExtension(path.basename(to))}`]
        : []),
    ]);
    const host = hostWith([to]);
    const found = [...candidates].find(
      (candidate) => resolveModule(project, candidate, from.fileName, host) === realPathOf(to),
    );
    if (found !== undefined || own !== home) return found;
  }
  const relative = relativePath(path.dirname(from.fileName), to);
  // With no example, `.js` is the one ending that every module resolution accepts.
  const example = tiers.flat().find((each) => isRelative(each) && !/(^|\/)\.*$/.test(each.specifier)) ?? inPackage[0];
  return endingLike(example?.specifier ?? 'any.js', relative.startsWith('../') ? relative : `./${relative}`);
}

/**
 * The specifier by which one project file imports another, which need not exist yet. It follows the existing
 * imports, and is never a relative path into another package. Undefined if there is no such specifier.
 */
export function specifierFor(project: Project, from: ts.SourceFile, to: string): string | undefined {
  const known = specifiersFrom(project, from);
  if (!known.has(to)) known.set(to, findSpecifier(project, from, to));
  return known.get(to);
}
