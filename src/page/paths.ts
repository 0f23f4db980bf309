import type { PageData, PageError, StepType } from './data.js';

/** A box in the drawing: the steps of one function that have the same successors. */
export interface Box {
  /** The ids of its steps. */
  steps: number[];
  type: StepType;
  function: string;
  file: string;
  lines: number[];
  text: string;
  /** Whether the error can end here. */
  isEnd: boolean;
  next: Set<Box>;
  previous: Set<Box>;
}

function reachedFrom(starts: Iterable<Box>, direction: 'next' | 'previous'): Set<Box> {
  const reached = new Set(starts);
  for (const box of reached) for (const other of box[direction]) reached.add(other);
  return reached;
}

/** Every box that an error reaches, nearest first. */
export function boxesOf({ steps, outcomes }: PageData, error: PageError): Box[] {
  const boxes = new Map<string, Box>();
  const boxOfStep = new Map<number, Box>();
  const links: [from: Box, to: number][] = [];
  const reached = new Set(error.throws);
  for (const id of reached) {
    const step = steps[id];
    if (!step) continue;
    const { type, file, line } = step;
    const outcome = type === 'handler' ? outcomes[error.outcomes[id] ?? -1] : undefined;
    const next = outcome && !outcome.goesOn ? [] : step.next;
    const text = outcome ? `catch: ${outcome.text}` : step.text;
    const mayMerge = (type === 'call' || type === 'throw') && next.length > 0;
    const key = JSON.stringify([type, file, step.function, mayMerge ? next : [line, text]]);
    const isEnd = type === 'boundary' || next.length === 0 || !!outcome?.stops;
    const blank = { steps: [], lines: [], next: new Set<Box>(), previous: new Set<Box>() };
    const box: Box = boxes.get(key) ?? { ...blank, type, function: step.function, file, text, isEnd };
    if (!box.lines.includes(line)) box.lines.push(line);
    if (box.lines.length > 1)
      box.text = `${type === 'throw' ? 'throws it' : 'lets it through'} in ${box.lines.length} places`;
    box.steps.push(id);
    boxes.set(key, box);
    boxOfStep.set(id, box);
    for (const to of next) {
      reached.add(to);
      links.push([box, to]);
    }
  }
  for (const [from, id] of links) {
    const to = boxOfStep.get(id);
    if (!to || to === from) continue;
    from.next.add(to);
    to.previous.add(from);
  }
  for (const { lines } of boxes.values()) lines.sort((a, b) => a - b);
  return [...boxes.values()];
}

/** The boxes on the paths that pass through `from` and `to`. Either may be omitted. */
export function between(boxes: readonly Box[], from: Box | undefined, to: Box | undefined): Box[] {
  const after = from && reachedFrom([from], 'next');
  const before = to && reachedFrom([to], 'previous');
  return boxes.filter((box) => (after?.has(box) ?? true) && (before?.has(box) ?? true));
}

/** Every box on a path through a given box. */
export function around(box: Box): Set<Box> {
  return new Set([...reachedFrom([box], 'next'), ...reachedFrom([box], 'previous')]);
}

/** Breadth-first search: maps each box to its predecessor on a shortest path from `starts`. */
function shortestPaths(
  starts: readonly Box[],
  direction: 'next' | 'previous',
  within: Set<Box>,
): Map<Box, Box | undefined> {
  const cameFrom = new Map<Box, Box | undefined>(starts.map((box) => [box, undefined]));
  for (const box of cameFrom.keys())
    for (const other of box[direction]) if (within.has(other) && !cameFrom.has(other)) cameFrom.set(other, box);
  return cameFrom;
}

/** Picks about `budget` boxes that form complete paths, each from a throw to an end. */
export function somePaths(boxes: readonly Box[], budget: number): Set<Box> {
  const all = new Set(boxes);
  if (all.size <= budget) return all;
  const throws = boxes.filter(({ type }) => type === 'throw');
  const ends = boxes.filter(({ isEnd }) => isEnd);
  const back = shortestPaths(throws, 'next', all);
  const on = shortestPaths(ends, 'previous', all);
  // Ends that come directly after a throw are the least informative, so they sort last.
  const isAtOnce = (end: Box): number => Number(back.get(end)?.type === 'throw');
  const seen = ends.filter(({ type }) => type !== 'unseen').sort((a, b) => isAtOnce(a) - isAtOnce(b));
  const oneOfEachType = new Map(seen.toReversed().map((end) => [end.type, end])).values();
  const shown = new Set<Box>();
  for (const start of [...oneOfEachType, ...seen, ...throws, ...boxes]) {
    if (shown.size >= budget) break;
    if (shown.has(start)) continue;
    shown.add(start);
    for (const neighbours of [back, on])
      for (let box = neighbours.get(start); box && !shown.has(box); box = neighbours.get(box)) shown.add(box);
  }
  return shown;
}

export function placeOf({ file, lines }: Box): string {
  return `${file}:${lines.join(', ')}`;
}
