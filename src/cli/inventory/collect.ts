import ts from 'typescript';
import { isOwnCode, packageOf, PLATFORM } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { declarationOfSymbol, declaredName, symbolOf } from '../../compiler/symbols.js';
import { isTested } from '../../compiler/syntax/control.js';
import { isFunctionNode, isWrapper, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { visitAll } from '../../compiler/syntax/traversal.js';
import { lineageOf } from '../../compiler/types.js';
import { caughtValueOf } from '../../flow/catching/caught-value.js';
import { formulaOf } from '../../flow/catching/conditions/error-tests.js';
import { testsIn } from '../../flow/catching/conditions/formulas.js';
import { handlerAt, isRethrow, type Handler } from '../../flow/catching/handlers.js';
import { summaryOf } from '../../flow/summaries/summary.js';
import { throwSiteAt } from '../../flow/throwing/throw-sites.js';
import type { ErrorKind } from '../../policy/policy.js';
import { failureBuiltBy } from '../../results/operations.js';
import { filesOf, type Selection } from '../../session/selection.js';
import { classifyClass } from '../../taxonomy/classes.js';
import type { KindOrigin } from '../../taxonomy/classification.js';
import { errorsOf, extendsError, type ErrorValue } from '../../taxonomy/errors.js';
import { describeBoundary } from '../../taxonomy/places.js';
import type { PolicySource, ProjectAt } from '../linting/eslint-config.js';
import { nameOfBoundary } from '../propagation/wording.js';
import { FILES_AT_A_TIME, locationOf, showLocation, type Location, type Progress } from '../terminal.js';

export interface ErrorEntry {
  name: string;
  /** Null where the class is unclassified. */
  kind: ErrorKind | null;
  source: KindOrigin | null;
  reason: string | null;
  /** The error code that decides the kind. */
  code: string | null;
  /** Whether the kind depends on the constructor's arguments, so that other throws of the class may differ. */
  variesByThrow: boolean;
  extends: string | null;
  /** Null for a class of the platform's or of a package's. */
  declared: Location | null;
  package: string | null;
  thrown: Location[];
  returned: Location[];
  caught: Location[];
}

export interface BoundaryEntry extends Location {
  name: string;
  description: string;
  escapes: EscapeEntry[];
}

/** An error that can leave a boundary. Its class is told from another of that name by where it is declared. */
export interface EscapeEntry extends Pick<ErrorEntry, 'name' | 'kind' | 'declared' | 'package'> {
  from: Location;
}

/** Where a class comes from: a place in the project, or a package. */
export function homeOfClass(project: Project, symbol: ts.Symbol | undefined): Pick<ErrorEntry, 'declared' | 'package'> {
  const declaration = declarationOfSymbol(symbol);
  if (declaration && isOwnCode(project, declaration)) return { declared: locationOf(declaration), package: null };
  const from = declaration && packageOf(project, declaration);
  return { declared: null, package: from === PLATFORM ? 'platform' : (from ?? null) };
}

export function addEscape({ escapes }: BoundaryEntry, escape: EscapeEntry): void {
  if (!escapes.some((known) => isSameError(known, escape))) escapes.push(escape);
}

/** Whether two entries are of one class and one kind. */
export function isSameError(a: ErrorEntry | EscapeEntry, b: ErrorEntry | EscapeEntry): boolean {
  return a.kind === b.kind && classKeyOf(a) === classKeyOf(b);
}

export interface Inventory {
  errors: ErrorEntry[];
  boundaries: BoundaryEntry[];
}

class Collector {
  readonly errors = new Map<string, ErrorEntry>();
  readonly boundaries: BoundaryEntry[] = [];

  constructor(private readonly listsBoundaries: boolean) {}

  /** A class has a kind for each status or code that it is built with, and so an entry for each. */
  private entryOf(
    project: Project,
    symbol: ts.Symbol | undefined,
    classification: ErrorValue['classification'],
  ): ErrorEntry | undefined {
    if (!symbol || !declarationOfSymbol(symbol)) return undefined;
    const name = declaredName(symbol);
    const base = lineageOf(project, symbol)[1];
    const home = homeOfClass(project, symbol);
    const key = `${classKeyOf({ name, ...home })} ${classification?.reason ?? ''}`;
    const entry = this.errors.get(key) ?? {
      name,
      kind: classification?.kind ?? null,
      source: classification?.origin ?? null,
      reason: classification?.reason ?? null,
      code: classification?.code ?? null,
      variesByThrow: !!classification && classification.reason !== classifyClass(project, symbol)?.reason,
      extends: base ? declaredName(base) : null,
      ...home,
      thrown: [],
      returned: [],
      caught: [],
    };
    this.errors.set(key, entry);
    return entry;
  }

  private note(project: Project, how: 'thrown' | 'returned', node: ts.Node, value: ts.Expression | undefined): void {
    for (const { symbol, classification } of value ? errorsOf(project, value) : []) {
      if (classification || extendsError(project, symbol) || how === 'thrown')
        this.entryOf(project, symbol, classification)?.[how].push(locationOf(node));
    }
  }

  private noteCatches(project: Project, handler: Handler): void {
    const caught = caughtValueOf(project, handler);
    const classes = new Set<ts.Symbol>();
    for (const node of caught.parts.keys()) {
      const condition = ts.findAncestor(node.parent, (ancestor) =>
        ts.isStatement(ancestor) ? 'quit' : isTested(ancestor),
      );
      const tests = condition && ts.isExpression(condition) ? testsIn(formulaOf(project, condition, caught)) : [];
      for (const test of tests) for (const symbol of test.kind === 'class' ? test.classes : []) classes.add(symbol);
    }
    for (const symbol of classes)
      this.entryOf(project, symbol, classifyClass(project, symbol))?.caught.push(locationOf(handler.node));
  }

  private noteBoundary(project: Project, fn: FunctionNode): void {
    const description = describeBoundary(project, fn);
    if (description === undefined) return;
    const boundary = { ...locationOf(fn), name: nameOfBoundary(fn), description, escapes: [] };
    for (const { error, source } of summaryOf(project, fn).throws) {
      const kind = error.classification?.kind ?? null;
      addEscape(boundary, { name: error.name, kind, from: locationOf(source), ...homeOfClass(project, error.symbol) });
    }
    this.boundaries.push(boundary);
  }

  collect(project: Project, file: ts.SourceFile): void {
    visitAll(file, (node) => {
      const symbol = ts.isClassLike(node) && node.name ? symbolOf(project, node.name) : undefined;
      const classification = symbol && classifyClass(project, symbol);
      const isStated = classification?.origin === 'tag' || classification?.origin === 'policy';
      if (isStated || extendsError(project, symbol)) this.entryOf(project, symbol, classification);
      const site = throwSiteAt(project, node);
      if (site?.value && !isRethrow(project, site.value)) this.note(project, 'thrown', node, site.value);
      if (ts.isExpression(node) && !isWrapper(node))
        this.note(project, 'returned', node, failureBuiltBy(project, node)?.payload);
      const handler = handlerAt(project, node);
      if (handler) this.noteCatches(project, handler);
      if (this.listsBoundaries && isFunctionNode(node)) this.noteBoundary(project, node);
    });
  }
}

/** Identifies the class of an entry. */
export function classKeyOf({
  name,
  declared,
  package: from,
}: Pick<ErrorEntry, 'name' | 'declared' | 'package'>): string {
  return [name, declared ? `${showLocation(declared)}:${declared.column}` : from].join(' ');
}

/** Drops the unclassified entry of a class whose every throw has a kind, and adds its catches to the other entries. */
function withoutBareClasses(entries: readonly ErrorEntry[]): ErrorEntry[] {
  return entries.filter((entry) => {
    const isBare = entry.kind === null && entry.thrown.length + entry.returned.length === 0;
    const kinds = isBare ? entries.filter((other) => other !== entry && classKeyOf(other) === classKeyOf(entry)) : [];
    for (const { caught } of kinds) caught.push(...entry.caught);
    return kinds.length === 0;
  });
}

/** The selected files that a policy applies to. */
export function lintedFilesOf(program: ts.Program, selection: Selection, { policies }: PolicySource): ts.SourceFile[] {
  return selection.configs
    .flatMap((config) => filesOf(selection, config))
    .flatMap((fileName) => (policies.has(fileName) ? (program.getSourceFile(fileName) ?? []) : []));
}

/** @param wanted Lets a caller skip the boundaries, which take most of the time to find. */
export function collectInventory(
  files: readonly ts.SourceFile[],
  projectAt: ProjectAt,
  progress: Progress,
  wanted: 'errors' | 'errors and boundaries',
): Inventory {
  const collector = new Collector(wanted !== 'errors');
  for (const [done, file] of files.entries()) {
    if (done % FILES_AT_A_TIME === 0) progress(`Reading the files: ${done} of ${files.length}`);
    collector.collect(projectAt(file), file);
  }
  const errors = withoutBareClasses([...collector.errors.values()]).sort((a, b) => a.name.localeCompare(b.name, 'en'));
  return { errors, boundaries: collector.boundaries };
}
