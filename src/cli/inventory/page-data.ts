import { append, getOrCreate } from '../../compiler/collections.js';
import type { HandlerAction } from '../../flow/catching/actions.js';
import type { PathStep } from '../../flow/calls/tracer.js';
import type { PageBoundary, PageData, PageError, PageOutcome, PageStep } from '../../page/data.js';
import { showLocation } from '../terminal.js';
import { describeActions, showStep } from '../propagation/wording.js';
import type { BoundaryEntry, Inventory } from './collect.js';
import { byKind, homeOf, summaryOf, UNCLASSIFIED } from './overview.js';
import type { InventoryPaths } from './paths.js';

export function pageDataOf(project: string, inventory: Inventory, paths: InventoryPaths): PageData {
  const ids = new Map([...paths.next.keys()].map((step, id) => [step, id]));
  const idsOf = (steps: Iterable<PathStep> = []): number[] => [...steps].flatMap((step) => ids.get(step) ?? []);
  const steps = [...paths.next].map(([step, next]): PageStep => {
    const { type, file, line, function: name, text } = showStep(step);
    return { type, file, line, function: name, text, next: idsOf(next) };
  });

  const outcomes: PageOutcome[] = [];
  const outcomeIds = new Map<string, number>();
  const idOfOutcome = (own: readonly HandlerAction[]): number => {
    const text = describeActions(own);
    const goesOn = own.includes('rethrown');
    return getOrCreate(outcomeIds, text, () => outcomes.push({ text, goesOn, stops: !goesOn || own.length > 1 }) - 1);
  };

  const entries = byKind(inventory);
  const escaping = new Map<BoundaryEntry, PageBoundary['escapes']>();
  const errors = entries.map((entry, index): PageError => {
    const errorPaths = paths.byError.get(entry);
    const kind = entry.kind ?? UNCLASSIFIED;
    for (const boundary of errorPaths?.escapes ?? [])
      append(escaping, boundary, { name: entry.name, kind, error: index });
    return {
      name: entry.name,
      kind,
      reason: entry.reason,
      code: entry.code,
      home: homeOf(entry),
      throws: idsOf(errorPaths?.throws),
      returned: entry.returned.map(showLocation),
      caught: entry.caught.map(showLocation),
      outcomes: Object.fromEntries(
        [...(errorPaths?.actions ?? [])].map(([step, own]) => [ids.get(step) ?? -1, idOfOutcome([...own])]),
      ),
    };
  });

  const boundaries = inventory.boundaries.map((boundary): PageBoundary => {
    const traced = escaping.get(boundary) ?? [];
    const others = boundary.escapes
      .map(({ name, kind }) => ({ name, kind: kind ?? UNCLASSIFIED, error: null }) as const)
      .filter(({ name, kind }) => !traced.some((escape) => escape.name === name && escape.kind === kind));
    return {
      name: boundary.name,
      place: showLocation(boundary),
      description: boundary.description,
      steps: idsOf(paths.byBoundary.get(boundary)),
      escapes: [...traced, ...others],
    };
  });
  return { project, summary: summaryOf(inventory), errors, boundaries, steps, outcomes };
}
