import type ts from 'typescript';
import { append, getOrCreate } from '../../compiler/collections.js';
import type { Project } from '../../compiler/project.js';
import { Tracer, type PathStep } from '../../flow/calls/tracer.js';
import type { HandlerAction } from '../../flow/catching/actions.js';
import type { ProjectAt } from '../linting/eslint-config.js';
import { originsIn, pathsOfAll, type Origin } from '../propagation/origins.js';
import { locationOf, type Location, type Progress } from '../terminal.js';
import { addEscape, homeOfClass, type BoundaryEntry, type ErrorEntry, type Inventory } from './collect.js';

/** The propagation paths of one entry's errors. */
export interface ErrorPaths {
  throws: Set<PathStep>;
  actions: Map<PathStep, Set<HandlerAction>>;
  escapes: Set<BoundaryEntry>;
}

export interface InventoryPaths {
  /** Maps each step that an error reaches to the steps that follow it. */
  next: Map<PathStep, readonly PathStep[]>;
  byError: Map<ErrorEntry, ErrorPaths>;
  byBoundary: Map<BoundaryEntry, Set<PathStep>>;
}

/** The batch size, small enough to keep the progress line updating. */
const GROUPS_AT_A_TIME = 25;

function keyOf({ file, line, column }: Location): string {
  return [file, line, column].join(' ');
}

function entryFinder({ errors }: Inventory): (origin: Origin) => ErrorEntry | undefined {
  const entries = new Map<string, ErrorEntry[]>();
  for (const entry of errors) for (const at of entry.thrown) append(entries, keyOf(at), entry);
  return ({ site, error }) => {
    const here = entries.get(keyOf(locationOf(site.node))) ?? [];
    const named = here.filter(({ name }) => name === error.name || error.name.endsWith('()'));
    return named.find(({ reason }) => reason === (error.classification?.reason ?? null)) ?? named[0];
  };
}

function noteEscape(
  project: Project,
  boundary: BoundaryEntry,
  { site, error }: Origin,
  entry: ErrorEntry | undefined,
): void {
  const kind = entry ? entry.kind : (error.classification?.kind ?? null);
  addEscape(boundary, { name: error.name, kind, from: locationOf(site.node), ...homeOfClass(project, error.symbol) });
}

/** Traces every throw outside the tests, and adds the errors that leave a boundary to that boundary's entry. */
export function followThrows(
  inventory: Inventory,
  files: readonly ts.SourceFile[],
  projectAt: ProjectAt,
  progress: Progress,
  externalFiles: Set<string> | undefined,
): InventoryPaths {
  progress('Finding the throws');
  const tracer = new Tracer(projectAt, externalFiles);
  const entryOf = entryFinder(inventory);
  const boundaries = new Map(inventory.boundaries.map((boundary) => [keyOf(boundary), boundary]));
  const paths: InventoryPaths = { next: new Map(), byError: new Map(), byBoundary: new Map() };
  const origins = originsIn(files, projectAt).filter(({ site }) => !tracer.isInTest(site.node));
  let groups = 0;
  let followed = 0;
  for (const [group, { next, actions }] of pathsOfAll(tracer, origins)) {
    if (groups++ % GROUPS_AT_A_TIME === 0) progress(`Following the throws: ${followed} of ${origins.length}`);
    followed += group.length;
    const [first] = group;
    if (!first) continue;
    const entry = group.map(entryOf).find(Boolean);
    const blank = (): ErrorPaths => ({ throws: new Set(), actions: new Map(), escapes: new Set() });
    const errorPaths = entry ? getOrCreate(paths.byError, entry, blank) : blank();
    for (const origin of group) if (entryOf(origin)) errorPaths.throws.add(tracer.stepOf(origin.site));
    for (const [step, own] of actions)
      for (const action of own) getOrCreate(errorPaths.actions, step, () => new Set()).add(action);
    const originOf = new Map(group.map((origin) => [tracer.stepOf(origin.site), origin]));
    for (const [step, following] of next) {
      for (const each of following) if (!originOf.has(each)) originOf.set(each, originOf.get(step) ?? first);
      if (entry && !paths.next.get(step)?.length) paths.next.set(step, following);
      const boundary = step.type === 'boundary' ? boundaries.get(keyOf(locationOf(step.node))) : undefined;
      if (!boundary) continue;
      noteEscape(projectAt(step.node), boundary, originOf.get(step) ?? first, entry);
      errorPaths.escapes.add(boundary);
      getOrCreate(paths.byBoundary, boundary, () => new Set()).add(step);
    }
  }
  return paths;
}
