import { existsSync } from 'node:fs';
import ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { manifestOf } from '../../compiler/files/packages.js';
import { cached } from '../../compiler/project.js';
import { nodesNamed } from '../../compiler/references.js';
import { declarationOfSymbol, symbolOf } from '../../compiler/symbols.js';
import { isReplaced } from '../../flow/values/modules.js';
import { entryFilesOf, packagesOf } from '../../session/entry-points.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import type { Idiom } from '../idioms/idiom.js';
import type { PlanGraph } from '../plan/graph.js';
import { isKnownWritable } from '../plan/scope.js';
import { spansFiles } from '../plan/strategies.js';
import { bindingsOf, canImport, isTypeOnly } from '../text/imports.js';
import { exportsOfImport, importsOf, specifierOf } from '../text/module-paths.js';
import { specifierFor } from '../text/specifiers.js';
import { blankModuleLike } from '../text/style.js';
import { existingRethrower, OR_THROW } from './existing.js';
import { freePathAmong, sourcesOfPackage } from './places.js';

/** A module that a migration makes, or adds `orThrow` to. */
export interface ResultModule {
  /** A blank placeholder if the module is new. */
  file: ts.SourceFile;
  idiom: Idiom;
}

/** How a file imports a `ResultModule`. */
export interface ModuleAccess {
  module: ResultModule;
  /** Undefined in the module itself. */
  specifier: string | undefined;
  /** The entry point of the module's package, if that has to re-export the module. */
  entry?: ts.SourceFile;
}

/** The names that a module gains: `orThrow`, and for plain Results also `Result`, `ok` and `err`. */
export function exportsOfModule({ idiom }: ResultModule): string[] {
  return idiom.isBare ? ['Result', 'err', 'ok', OR_THROW] : [OR_THROW];
}

/** By idiom, the files that need something which the project does not have yet. */
function needsOf(graph: PlanGraph): Map<string, { idiom: Idiom; users: Set<ts.SourceFile> }> {
  const needs = new Map<string, { idiom: Idiom; users: Set<ts.SourceFile> }>();
  const note = (idiom: Idiom, file: ts.SourceFile): void => {
    const need = canImport(file)
      ? getOrCreate(needs, idiom.id, () => ({ idiom, users: new Set<ts.SourceFile>() }))
      : undefined;
    need?.users.add(file);
    if (need && idiom.isBare) need.idiom = idiom;
  };
  for (const [signature, { idiom }] of graph.units) if (idiom.isBare) note(idiom, signature.getSourceFile());
  for (const { idiom, mocks = [] } of graph.units.values())
    if (idiom.isBare) for (const mock of mocks) note(idiom, mock.getSourceFile());
  for (const [{ callee, node, form }, { stop, ending }] of graph.propagations) {
    const file = node.getSourceFile();
    if (
      callee &&
      form !== 'checked' &&
      stop !== undefined &&
      ending === undefined &&
      !callee.idiom.templates.rethrow &&
      !existingRethrower(graph.project, callee.idiom, file)
    )
      note(callee.idiom, file);
  }
  return needs;
}

/** Access through a private package's entry point that the file imports already, so that no new code is loaded. */
function throughEntry(
  { project, scope }: PlanGraph,
  module: ResultModule,
  user: ts.SourceFile,
): ModuleAccess | undefined {
  const manifest = manifestOf(project, module.file.fileName);
  const home = manifest?.fields.private ? packagesOf(project).find((each) => each.manifest === manifest) : undefined;
  for (const declaration of importsOf(user)) {
    const target = symbolOf(project, declaration.moduleSpecifier)?.valueDeclaration;
    const entry = home && entryFilesOf(project, home).find((file) => file === target);
    if (!entry || bindingsOf(declaration).every(isTypeOnly) || specifierOf(declaration).startsWith('.')) continue;
    const clashes = exportsOfImport(project, declaration).some(({ name }) => exportsOfModule(module).includes(name));
    if (!clashes && isKnownWritable(scope, entry) && !isReplaced(project, entry))
      return { module, specifier: specifierOf(declaration), entry };
  }
  return undefined;
}

function accessTo(graph: PlanGraph, module: ResultModule, user: ts.SourceFile): ModuleAccess | undefined {
  if (module.file === user) return { module, specifier: undefined };
  const specifier = specifierFor(graph.project, user, module.file.fileName);
  return specifier === undefined ? throughEntry(graph, module, user) : { module, specifier };
}

/** Whether a statement leaves nothing in the compiled file. */
function declaresOnlyTypes(statement: ts.Statement): boolean {
  if (ts.isImportDeclaration(statement)) return !!statement.importClause && bindingsOf(statement).every(isTypeOnly);
  if (ts.isExportDeclaration(statement)) return statement.isTypeOnly;
  return ts.isTypeAliasDeclaration(statement) || ts.isInterfaceDeclaration(statement);
}

/** The module that declares the project's own Result, if `orThrow` can be added to it. */
function homeOf({ project, scope }: PlanGraph, idiom: Idiom): ts.SourceFile | undefined {
  const symbols = [...(idiom.symbols?.values() ?? [])];
  const file = symbols.map(declarationOfSymbol).find(Boolean)?.getSourceFile();
  // A split declares the type among other code, which importing a function from that file would run.
  const isOnlyAType = symbols.every(({ flags }) => !(flags & ts.SymbolFlags.Value));
  if (isOnlyAType && !file?.statements.every(declaresOnlyTypes)) return undefined;
  const isOpen = file && isKnownWritable(scope, file) && canImport(file) && nodesNamed(file, OR_THROW).length === 0;
  return isOpen && idiom.templates.type !== '' && !isReplaced(project, file) ? file : undefined;
}

/** One candidate module for each package that could hold it, with general-purpose packages first. */
function newModules(
  graph: PlanGraph,
  idiom: Idiom,
  users: readonly ts.SourceFile[],
  taken: readonly string[],
): ResultModule[] {
  const { project, scope } = graph;
  // A library is sure to be installed only where it is used, and a published package gets no new API.
  const shared = packagesOf(project)
    .filter(({ manifest: { fields } }) => idiom.isBare && fields.private)
    .flatMap(({ files }) => files.slice(0, 1));
  const isGeneral = (file: ts.SourceFile): boolean =>
    guesses.generalPackage.matches(String(manifestOf(project, file.fileName)?.fields.name));
  const samples = new Map(
    [...shared.filter(isGeneral), ...users, ...shared].map((file) => [manifestOf(project, file.fileName), file]),
  );
  return [...samples.values()].flatMap((sample) => {
    const sources = sourcesOfPackage(project, sample).filter((file) => isKnownWritable(scope, file));
    const fileName = sources.length > 0 ? freePathAmong(project, sources, users, taken) : undefined;
    const model = sources.find((file) => users.includes(file)) ?? sources.toSorted((a, b) => b.end - a.end)[0];
    return fileName && model ? { file: blankModuleLike(model, fileName), idiom } : [];
  });
}

/** For each idiom and file, where a migration's helpers come from: as few modules as the packages' imports allow. */
export const placeModules = cached((graph: PlanGraph): Map<string, Map<ts.SourceFile, ModuleAccess>> => {
  const placed = new Map<string, Map<ts.SourceFile, ModuleAccess>>();
  const taken: string[] = [];
  const { strategy, resultModule } = graph.scope;
  for (const [id, { idiom, users }] of spansFiles(strategy) ? needsOf(graph) : []) {
    const accesses = getOrCreate(placed, id, () => new Map<ts.SourceFile, ModuleAccess>());
    const waiting = (): ts.SourceFile[] => [...users].filter((user) => !accesses.has(user));
    const reachOf = (module: ResultModule): [ts.SourceFile, ModuleAccess][] =>
      waiting().flatMap((user) =>
        [accessTo(graph, module, user) ?? []].flat().map((access): [ts.SourceFile, ModuleAccess] => [user, access]),
      );
    const use = (reach: readonly [ts.SourceFile, ModuleAccess][]): boolean => {
      for (const [user, access] of reach) accesses.set(user, access);
      taken.push(...reach.map(([, { module }]) => module.file.fileName));
      return reach.length > 0;
    };
    const [model] = users;
    const home = homeOf(graph, idiom);
    const isFree =
      resultModule !== undefined &&
      !existsSync(resultModule) &&
      !taken.includes(resultModule) &&
      !graph.project.program.getSourceFile(resultModule);
    if (isFree && model) use(reachOf({ file: blankModuleLike(model, resultModule), idiom }));
    if (home) use(reachOf({ file: home, idiom }));
    while (waiting().length > 0) {
      const [widest = []] = newModules(graph, idiom, waiting(), taken)
        .map(reachOf)
        .sort((a, b) => b.length - a.length);
      if (!use(widest)) break;
    }
  }
  return placed;
});
