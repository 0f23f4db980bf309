import { existsSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { exportsOfFile } from '../../compiler/files/modules.js';
import { ownFiles } from '../../compiler/files/own-files.js';
import { dependenciesOf, installedFolder, packageNameIn } from '../../compiler/files/packages.js';
import { withoutExtension } from '../../compiler/files/paths.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { nodesNamedInProject } from '../../compiler/references.js';
import { resolveAlias, symbolOf } from '../../compiler/symbols.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import type { OwnResult } from '../../policy/policy.js';
import { RESULT_LIBRARIES } from '../../results/libraries.js';
import type { ResultLibrary } from '../../results/library.js';
import { resultOf, type ResultType } from '../../results/recognise.js';
import { literalAt } from '../../results/shapes.js';
import { isSerialisedAt } from '../../taxonomy/entry-points.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { attempt, Refusal, refuse, unlessRefused } from '../refusal.js';
import { canName } from '../text/file-writer.js';
import { bindingsOf, canImport } from '../text/imports.js';
import { exportsOfImport, importsOf, specifierOf } from '../text/module-paths.js';
import { fitsInstalledVersion } from '../verify/installed.js';
import { PLAIN, type Idiom } from './idiom.js';
import { ownIdiom } from './own-idiom.js';

function libraryIdiom(library: ResultLibrary | undefined): Idiom | undefined {
  return library?.templates && { id: library.name + library.templates.type, templates: library.templates };
}

/** The idiom of a Result that the code already has. */
export function idiomOfResult(project: Project, result: ResultType, user: ts.SourceFile): Idiom {
  if (!result.library) return ownIdiom(project, result, undefined, user);
  return libraryIdiom(result.library) ?? refuse({ id: 'unbuildable-result', library: result.library.name });
}

/** The idiom for the version of a library that a file resolves to. */
function installedIdiom(project: Project, name: string, file: ts.SourceFile): Idiom | undefined {
  const folder = installedFolder(name, path.dirname(file.fileName));
  const fits = (library: ResultLibrary): boolean =>
    library.name === name && (library.marker === undefined || existsSync(path.join(folder ?? '', library.marker)));
  // Yarn's Plug'n'Play has no folder to look in.
  const idiom =
    folder !== undefined || 'pnp' in process.versions ? libraryIdiom(RESULT_LIBRARIES.find(fits)) : undefined;
  if (idiom && !fitsInstalledVersion(project, idiom.templates, file)) refuse({ id: 'old-library', name });
  return idiom;
}

export function idiomOfGenericType(
  project: Project,
  symbol: ts.Symbol | undefined,
  user: ts.SourceFile,
): Idiom | undefined {
  const declaration = symbol?.declarations?.find(
    (node) => ts.isTypeAliasDeclaration(node) || ts.isClassDeclaration(node),
  );
  const result =
    symbol && declaration?.typeParameters && resultOf(project, project.checker.getDeclaredTypeOfSymbol(symbol));
  if (!result || result.form !== 'settled') return undefined;
  if (result.library) return libraryIdiom(result.library);
  const idiom = ownIdiom(project, result, symbol, user);
  return Object.entries(idiom.templates).every(([key, template]) => key === 'module' || template !== '')
    ? idiom
    : undefined;
}

function exportsOfModule(project: Project, from: string): ts.Symbol[] {
  const stem = path.resolve(project.root, from).replace(/\.[cm]?[jt]sx?$/, '');
  const isNamed = ({ fileName }: ts.SourceFile): boolean =>
    [stem, path.join(stem, 'index')].includes(withoutExtension(path.resolve(fileName)));
  const file = ownFiles(project).find(isNamed);
  if (file) return exportsOfFile(project, file);
  const declaration = ownFiles(project)
    .flatMap(importsOf)
    .find((each) => specifierOf(each) === from);
  return declaration ? exportsOfImport(project, declaration) : refuse({ id: 'result-module-missing', from });
}

function configuredIdiom(project: Project, { from, type, ok, err }: OwnResult, user: ts.SourceFile): Idiom {
  const exports = exportsOfModule(project, from);
  const symbols = new Map<string, ts.Symbol>();
  const placeholder = (dotted: string): string => {
    const [, prefix = '', head = '', rest = ''] = /^(new )?([^.]+)(.*)$/.exec(dotted) ?? [];
    const exported =
      exports.find(({ name }) => name === head) ?? refuse({ id: 'result-export-missing', from, name: head });
    const symbol = resolveAlias(project, exported);
    symbols.set(head, symbol);
    return `${prefix || (rest === '' && dotted !== type && symbol.flags & ts.SymbolFlags.Class ? 'new ' : '')}{${head}}${rest}`;
  };
  placeholder(type);
  const alias = symbols.get(type);
  const result =
    (alias && resultOf(project, project.checker.getDeclaredTypeOfSymbol(alias))) ??
    refuse({ id: 'not-a-result', name: type });
  const own = ownIdiom(project, result, alias, user);
  const templates = { ...own.templates, ok: `${placeholder(ok)}($)`, err: `${placeholder(err)}($)` };
  return { ...own, templates, symbols: new Map([...(own.symbols ?? []), ...symbols]) };
}

function idiomInFile(project: Project, file: ts.SourceFile): Idiom | undefined {
  const imports = importsOf(file);
  for (const { name } of RESULT_LIBRARIES.filter(({ templates }) => templates)) {
    const idiom = imports.some((each) => packageNameIn(specifierOf(each)) === name)
      ? installedIdiom(project, name, file)
      : undefined;
    if (idiom) return idiom;
  }
  const names = [...imports.flatMap(bindingsOf), ...file.statements.filter(ts.isTypeAliasDeclaration)].flatMap(
    ({ name }) => name ?? [],
  );
  for (const name of names) {
    const idiom = idiomOfGenericType(project, symbolOf(project, name), file);
    if (idiom) return idiom;
  }
  return undefined;
}

/** A Result that some module of the project exports, such as the one that a migration has made. */
function idiomInProject(project: Project, file: ts.SourceFile, fits: (idiom: Idiom) => boolean): Idiom | undefined {
  for (const name of ['Result', 'Either'].flatMap((text) => nodesNamedInProject(project, text))) {
    const { parent } = name;
    const isDeclared = (ts.isTypeAliasDeclaration(parent) || ts.isClassDeclaration(parent)) && parent.name === name;
    const symbol = isDeclared && !isInTestFile(project, name) ? symbolOf(project, name) : undefined;
    const idiom = symbol && canName(project, file, symbol) ? idiomOfGenericType(project, symbol, file) : undefined;
    if (idiom && fits(idiom)) return idiom;
  }
  return undefined;
}

function plainIdiom(project: Project, file: ts.SourceFile): Idiom {
  return idiomInProject(project, file, ({ id }) => id === PLAIN.id) ?? PLAIN;
}

function chooseIdiom(project: Project, file: ts.SourceFile): Idiom {
  const { result } = project.policy;
  if (typeof result === 'object') return configuredIdiom(project, result, file);
  if (result !== undefined && result !== 'plain')
    return installedIdiom(project, result, file) ?? refuse({ id: 'library-missing', library: result });
  const present = idiomInFile(project, file);
  if (result === 'plain') return present?.id === PLAIN.id ? present : plainIdiom(project, file);
  const dependencies = canImport(file) ? dependenciesOf(project, path.dirname(file.fileName)) : [];
  const listed = RESULT_LIBRARIES.filter(({ name }) => dependencies.includes(name));
  for (const { name } of present ? [] : listed) {
    const idiom = installedIdiom(project, name, file);
    if (idiom) return idiom;
  }
  return present ?? idiomInProject(project, file, () => true) ?? PLAIN;
}

const idiomOfFile = cachedInProject((project: Project, file: ts.SourceFile) =>
  attempt(() => chooseIdiom(project, file)),
);

/** Whether a Result is `{ ok, value }` or `{ ok, error }`, however many members inference has given its type. */
function isPlainResult(project: Project, { library, successes, failures }: ResultType): boolean {
  const isPlainSide = (members: readonly ts.Type[], flag: boolean, key: string): boolean =>
    members.every((member) => {
      const required = member.getProperties().filter(({ flags }) => !(flags & ts.SymbolFlags.Optional));
      return (
        literalAt(project, member, 'ok') === flag &&
        required
          .map(({ name }) => name)
          .sort()
          .join() === ['ok', key].sort().join()
      );
    });
  return !library && isPlainSide(successes, true, 'value') && isPlainSide(failures, false, 'error');
}

/** The idiom of a function's Result. The file's own idiom is preferred if it matches, since it can name the type. */
export function idiomOfFunction(project: Project, fn: FunctionNode, result: ResultType): Idiom {
  const file = fn.getSourceFile();
  const isPlain = isPlainResult(project, result);
  const found = isPlain ? plainIdiom(project, file) : idiomOfResult(project, result, file);
  const chosen = unlessRefused(() => idiomAt(project, fn.body));
  return chosen?.id === found.id ? chosen : found;
}

/** The Result to write for a function that has none yet. */
export function idiomAt(project: Project, node: ts.Node): Idiom {
  const idiom = idiomOfFile(project, node.getSourceFile());
  if (idiom instanceof Refusal) throw idiom;
  // A class's methods do not survive being serialised.
  return isSerialisedAt(node) && !idiom.templates.isPlainData ? plainIdiom(project, node.getSourceFile()) : idiom;
}
