import { existsSync } from 'node:fs';
import type ts from 'typescript';
import type { Excluded } from '../../rewrite/plan/exclusions.js';
import { solve } from '../../rewrite/plan/graph.js';
import type { Site } from '../../rewrite/plan/points.js';
import type { Scope } from '../../rewrite/plan/scope.js';
import { MIGRATION } from '../../rewrite/plan/strategies.js';
import { mayBeResultModule } from '../../rewrite/result-module/places.js';
import { OpenProject } from '../../session/open-project.js';
import type { Overlay, Session } from '../../session/session.js';
import type { Tsconfig } from '../../session/tsconfigs.js';
import { projectsOf, type PolicySource } from '../linting/eslint-config.js';
import type { Progress } from '../terminal.js';
import type { Slice } from './slice.js';
import { writableIn } from './writable.js';

export interface MigrationRequest {
  session: Session;
  /** Of every file that may change, and not only of those whose throws are converted. */
  source: PolicySource;
  slice: Slice;
  resultModule?: string | undefined;
  /** Whether to leave the throws that every caller would throw again. */
  onlyChecked?: boolean | undefined;
  progress: Progress;
}

/** How far a migration may go in a program. */
export function migrationScopeOf(
  { session, source, resultModule }: MigrationRequest,
  program: ts.Program,
  config: Tsconfig,
): Scope {
  return {
    strategy: MIGRATION,
    isWritable: writableIn(session.selection, config),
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

/** Adds to a project the files of the others that may call what some throws would convert. */
export function addCallers(request: MigrationRequest, open: OpenProject, groups: readonly (readonly Site[])[]): void {
  open.answer((externalFiles) => {
    const scope = { ...migrationScopeOf(request, open.program, open.config), externalFiles };
    const projectAt = projectsOf(open.program, request.source);
    for (const sites of groups) if (sites[0]) solve(projectAt(sites[0].node), scope, sites, new Map());
  });
}

/** The throws in files that may not be changed. */
export function unwritableAmong({ isWritable }: Scope, sites: readonly Site[]): Excluded {
  const unwritable = sites.filter(({ node }) => !isWritable?.(node.getSourceFile()));
  return new Map(unwritable.map(({ node }) => [node, { id: 'unwritable-file' }]));
}
