import { append, getOrCreate } from '../../compiler/collections.js';
import type { HandlerAction } from '../../flow/catching/actions.js';
import { Tracer, type Step } from '../../flow/throwing/tracer.js';
import { locationOf, type Location, type Progress } from '../terminal.js';
import { originsIn, waysOfAll, type Origin } from '../propagation/origins.js';
import type { WholeProgram } from '../propagation/whole-program.js';
import type { BoundaryEntry, ErrorEntry, Inventory } from './collect.js';

/** How one entry's errors travel. */
export interface ErrorPaths {
  throws: Set<Step>;
  fates: Map<Step, Set<HandlerAction>>;
  escapes: Set<BoundaryEntry>;
}

export interface InventoryPaths {
  /** Each step that some error reaches, with those that some error goes on to. */
  next: Map<Step, readonly Step[]>;
  byError: Map<ErrorEntry, ErrorPaths>;
  byBoundary: Map<BoundaryEntry, Set<Step>>;
}

/** Few enough for the progress line to move. */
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

function noteEscape(boundary: BoundaryEntry, { site, error }: Origin, entry: ErrorEntry | undefined): void {
  const kind = entry ? entry.kind : (error.classification?.kind ?? null);
  if (!boundary.escapes.some((known) => known.name === error.name && known.kind === kind))
    boundary.escapes.push({ name: error.name, kind, from: locationOf(site.node) });
}

/** Follows every throw outside the tests. What it finds to leave a boundary is added to that boundary's entry. */
export function followThrows(
  inventory: Inventory,
  whole: WholeProgram,
  fileNames: Iterable<string>,
  progress: Progress,
): InventoryPaths {
  progress('Finding the throws');
  const tracer = new Tracer(whole.projectAt);
  const entryOf = entryFinder(inventory);
  const boundaries = new Map(inventory.boundaries.map((boundary) => [keyOf(boundary), boundary]));
  const paths: InventoryPaths = { next: new Map(), byError: new Map(), byBoundary: new Map() };
  const origins = originsIn(whole, fileNames).filter(({ site }) => !tracer.isInTest(site.node));
  let groups = 0;
  let followed = 0;
  for (const [group, { next, fates }] of waysOfAll(tracer, origins)) {
    if (groups++ % GROUPS_AT_A_TIME === 0) progress(`Following the throws: ${followed} of ${origins.length}`);
    followed += group.length;
    const [first] = group;
    if (!first) continue;
    const entry = group.map(entryOf).find(Boolean);
    const blank = (): ErrorPaths => ({ throws: new Set(), fates: new Map(), escapes: new Set() });
    const errorPaths = entry ? getOrCreate(paths.byError, entry, blank) : blank();
    for (const origin of group) if (entryOf(origin)) errorPaths.throws.add(tracer.stepOf(origin.site));
    for (const [step, own] of fates)
      for (const fate of own) getOrCreate(errorPaths.fates, step, () => new Set()).add(fate);
    const originOf = new Map(group.map((origin) => [tracer.stepOf(origin.site), origin]));
    for (const [step, following] of next) {
      for (const each of following) if (!originOf.has(each)) originOf.set(each, originOf.get(step) ?? first);
      if (entry && !paths.next.get(step)?.length) paths.next.set(step, following);
      const boundary = step.type === 'boundary' ? boundaries.get(keyOf(locationOf(step.node))) : undefined;
      if (!boundary) continue;
      noteEscape(boundary, originOf.get(step) ?? first, entry);
      errorPaths.escapes.add(boundary);
      getOrCreate(paths.byBoundary, boundary, () => new Set()).add(step);
    }
  }
  return paths;
}
