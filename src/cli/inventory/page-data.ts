import { append, getOrCreate } from '../../compiler/collections.js';
import type { Fate } from '../../flow/ways/fates.js';
import type { Step } from '../../flow/ways/tracer.js';
import type { PageBoundary, PageData, PageError, PageFate, PageStep } from '../../page/data.js';
import { showLocation } from '../terminal.js';
import { describeFates, showStep } from '../ways/wording.js';
import type { BoundaryEntry, Inventory } from './collect.js';
import { byKind, homeOf, summaryOf, UNCLASSIFIED } from './overview.js';
import type { Travels } from './travels.js';

export function pageDataOf(project: string, inventory: Inventory, travels: Travels): PageData {
  const ids = new Map([...travels.next.keys()].map((step, id) => [step, id]));
  const idsOf = (steps: Iterable<Step> = []): number[] => [...steps].flatMap((step) => ids.get(step) ?? []);
  const steps = [...travels.next].map(([step, next]): PageStep => {
    const { type, file, line, function: name, text } = showStep(step);
    return { type, file, line, function: name, text, next: idsOf(next) };
  });

  const fates: PageFate[] = [];
  const fateIds = new Map<string, number>();
  const idOfFates = (own: readonly Fate[]): number => {
    const text = describeFates(own);
    const goesOn = own.includes('rethrown');
    return getOrCreate(fateIds, text, () => fates.push({ text, goesOn, stops: !goesOn || own.length > 1 }) - 1);
  };

  const entries = byKind(inventory);
  const escaping = new Map<BoundaryEntry, PageBoundary['escapes']>();
  const errors = entries.map((entry, index): PageError => {
    const travel = travels.byError.get(entry);
    const kind = entry.kind ?? UNCLASSIFIED;
    for (const boundary of travel?.escapes ?? []) append(escaping, boundary, { name: entry.name, kind, error: index });
    return {
      name: entry.name,
      kind,
      reason: entry.reason,
      code: entry.code,
      home: homeOf(entry),
      throws: idsOf(travel?.throws),
      returned: entry.returned.map(showLocation),
      caught: entry.caught.map(showLocation),
      fates: Object.fromEntries(
        [...(travel?.fates ?? [])].map(([step, own]) => [ids.get(step) ?? -1, idOfFates([...own])]),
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
      steps: idsOf(travels.byBoundary.get(boundary)),
      escapes: [...traced, ...others],
    };
  });
  return { project, summary: summaryOf(inventory), errors, boundaries, steps, fates };
}
