import { existsSync } from 'node:fs';
import type ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { callOn } from '../../compiler/syntax/calls.js';
import { classOfMember, isStatic } from '../../compiler/syntax/classes.js';
import { namedDeclarationOf } from '../../compiler/syntax/functions.js';
import { isFunctionNode, isMemberAccess, nameOf, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { enclosingFunction, enclosingFunctions } from '../../compiler/syntax/traversal.js';
import { isMember, isPrivateMember, isVisibleOutsideFile, usesWhere } from '../../compiler/uses.js';
import { handlersGuarding } from '../../flow/catching/handlers.js';
import type { Excluded } from '../../rewrite/plan/exclusions.js';
import { solve } from '../../rewrite/plan/graph.js';
import type { Site } from '../../rewrite/plan/points.js';
import type { Scope } from '../../rewrite/plan/scope.js';
import { MIGRATION, SPLITTING_MIGRATION } from '../../rewrite/plan/strategies.js';
import { mayBeResultModule } from '../../rewrite/result-module/places.js';
import { externalFilesNaming, externalImportersOf } from '../../session/external-files.js';
import { OpenProject } from '../../session/open-project.js';
import { filesOf } from '../../session/selection.js';
import type { Overlay, Session } from '../../session/session.js';
import type { Tsconfig } from '../../session/tsconfigs.js';
import { projectsOf, type PolicySource, type ProjectAt } from '../linting/eslint-config.js';
import type { Progress } from '../terminal.js';
import type { Slice } from './slice.js';
import { whyUnwritableIn } from './writable.js';

export interface MigrationRequest {
  session: Session;
  /** The policies of every file that may change, and not only of those whose throws are converted. */
  source: PolicySource;
  slice: Slice;
  resultModule?: string | undefined;
  /** Whether to leave the throws that every caller would throw again. */
  onlyChecked?: boolean | undefined;
  /** Whether to split the functions that cannot change in place. */
  split?: boolean | undefined;
  keepErrors?: boolean | undefined;
  /** Whether the outcome is going to be written. */
  write?: boolean | undefined;
  progress: Progress;
}

/** Which files of a program a migration may change, and which steps it may take. */
export function migrationScopeOf(
  { session, source, slice: { routes }, resultModule, split, keepErrors }: MigrationRequest,
  program: ts.Program,
  config: Tsconfig,
): Scope {
  const asksForSplits = filesOf(session.selection, config).some(
    (fileName) => source.policies.get(fileName)?.policy.autofix === 'split',
  );
  return {
    strategy: (split ?? routes) || asksForSplits ? SPLITTING_MIGRATION : MIGRATION,
    keepsErrors: keepErrors,
    isInSlice: routes && ((node) => routes.has(node)),
    whyUnwritable: whyUnwritableIn(session.selection, config, program),
    projectAt: projectsOf(program, source),
    resultModule,
  };
}

/** Opens a project along with the other projects' Result modules, which a migration uses before it makes its own. */
export function openForMigration(
  session: Session,
  config: Tsconfig,
  texts: Overlay = new Map(),
  resultModule?: string,
): OpenProject {
  const open = new OpenProject(session, config, texts);
  const names = [...session.selection.owners.keys(), ...texts.keys()].filter(mayBeResultModule);
  open.extend([...names, resultModule ?? []].flat().filter((name) => texts.has(name) || existsSync(name)));
  return open;
}

/** The files outside the program that import a function or its container, or that name it as a member. It asks for no type. */
function likelyExternalCallersOf(project: Project, fn: FunctionNode): string[] {
  const declaration = namedDeclarationOf(fn);
  const name = nameOf(declaration.name);
  if (name === undefined || isPrivateMember(declaration)) return [];
  if (!isMember(declaration))
    return isVisibleOutsideFile(project, declaration) ? externalImportersOf(project, declaration, true) : [];
  return [
    ...externalImportersOf(project, declaration.parent, false),
    ...externalFilesNaming(project, declaration, name),
  ];
}

/** The functions around some throws, and those that call them by a name which needs no type to resolve. */
function likelyConverted(projectAt: ProjectAt, throws: readonly ts.Node[]): Set<FunctionNode> {
  const functions = new Set(throws.flatMap(enclosingFunctions));
  for (const fn of functions) {
    const declaration = namedDeclarationOf(fn);
    const owner = isStatic(declaration) ? nameOf(classOfMember(declaration)?.name) : undefined;
    const isPlainCall = (use: ts.Node): boolean =>
      !!callOn(use) &&
      (isMemberAccess(use) ? owner !== undefined && nameOf(use.expression) === owner : !isMember(declaration));
    for (const use of declaration.name ? usesWhere(projectAt(fn), declaration, isPlainCall) : []) {
      const caller = handlersGuarding(projectAt(use), use).length > 0 ? undefined : enclosingFunction(use);
      if (caller) functions.add(caller);
    }
  }
  return functions;
}

/**
 * Adds to a project the files of the others that are likely to call what some throws would convert. Each extension makes
 * the checker start afresh, so this comes before any proof has warmed it.
 */
function addLikelyCallers({ source }: MigrationRequest, open: OpenProject, throws: readonly ts.Node[]): void {
  open.answer((externalFiles) => {
    const projectAt = projectsOf(open.program, source);
    for (const fn of likelyConverted(projectAt, throws))
      for (const fileName of likelyExternalCallersOf(projectAt(fn), fn)) externalFiles.add(fileName);
  });
}

/** Adds to a project the files of the others that the proofs for some throws need. */
export function addCallers(request: MigrationRequest, open: OpenProject, groups: readonly (readonly Site[])[]): void {
  addLikelyCallers(
    request,
    open,
    groups.flat().map(({ node }) => node),
  );
  open.answer((externalFiles) => {
    const scope = { ...migrationScopeOf(request, open.program, open.config), externalFiles };
    for (const sites of groups)
      if (sites[0]) solve(projectsOf(open.program, request.source)(sites[0].node), scope, sites, new Map());
  });
}

/**
 * Takes into a slice the functions outside it that have to change, since a function of the slice cannot be split. They
 * are then converted whole, as one run would convert them. Says whether there were any.
 */
export function widenSlice(
  request: MigrationRequest,
  open: OpenProject,
  groupsOf: () => readonly (readonly Site[])[],
): boolean {
  const { routes } = request.slice;
  const scope = migrationScopeOf(request, open.program, open.config);
  const widened = (routes ? groupsOf() : []).map((sites) => {
    const project = sites[0] && projectsOf(open.program, request.source)(sites[0].node);
    const changed = project ? [...solve(project, scope, sites, new Map()).units.keys()].filter(isFunctionNode) : [];
    return (
      project &&
      routes?.add(
        project,
        changed.filter(({ body }) => !routes.has(body)),
      )
    );
  });
  return widened.includes(true);
}

/** The throws in files that may not be changed. */
export function unwritableAmong({ whyUnwritable }: Scope, sites: readonly Site[]): Excluded {
  const excluded: Excluded = new Map();
  for (const { node } of sites) {
    const cause = whyUnwritable?.(node.getSourceFile());
    if (cause) excluded.set(node, { id: 'unwritable-file', ...cause });
  }
  return excluded;
}
