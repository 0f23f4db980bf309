import { inert } from '../../session/messages.js';
import { paint, plural, showLocation } from '../terminal.js';
import type { ExplainedStep } from './throws.js';

/** The short tree shows whole paths, the shortest first, up to about this many lines. */
const SHORT_TREE = 30;

export function isEnd({ type, fates, next }: ExplainedStep): boolean {
  return type === 'boundary' || next.length === 0 || (fates?.some((action) => action !== 'rethrown') ?? false);
}

/** The steps on the shortest paths to as many ends as fit, with one end of each type before any second one. */
function stepsToShow(steps: readonly ExplainedStep[]): Set<number> {
  const cameFrom = new Map<number, number>();
  for (const { id, next } of steps) for (const to of next) if (to !== 0 && !cameFrom.has(to)) cameFrom.set(to, id);
  const ends = steps.filter(isEnd);
  const firsts = new Set(new Map(ends.toReversed().map((end) => [end.type, end])).values());
  const shown = new Set([0]);
  for (const end of [...firsts, ...ends]) {
    if (shown.size >= SHORT_TREE && !firsts.has(end)) break;
    for (let id: number | undefined = end.id; id !== undefined && !shown.has(id); id = cameFrom.get(id)) shown.add(id);
  }
  return shown;
}

function lineOf(step: ExplainedStep): string {
  const text = inert(step.type === 'unseen' ? `${step.text}, so it is not followed further` : step.text);
  const name = paint('bold', inert(step.function));
  const isSubject = step.type === 'throw' || step.type === 'call';
  return `${paint('cyan', inert(showLocation(step)))}  ${name}${isSubject ? '' : ':'} ${isEnd(step) ? paint('yellow', text) : text}`;
}

/** Prints the paths, indenting only at a fork. Where paths merge, the shared rest is printed once. */
export function treeOf(steps: readonly ExplainedStep[], showsAll: boolean): string[] {
  const shown = showsAll || steps.length <= SHORT_TREE ? new Set(steps.map(({ id }) => id)) : stepsToShow(steps);
  const lines: string[] = [];
  const printed: Set<number> = new Set();
  const pending = [{ id: 0, branch: '', indent: '' }];
  for (let item = pending.pop(); item; item = pending.pop()) {
    const { id, branch, indent } = item;
    const step = steps[id];
    if (!step) continue;
    const next = printed.has(id) ? [] : step.next.filter((each) => shown.has(each));
    const isCut = printed.has(id) && step.next.length > 0;
    lines.push(`${paint('dim', branch)}${lineOf(step)}${isCut ? paint('dim', ' (and on, as above)') : ''}`);
    printed.add(id);
    for (const [index, each] of [...next.entries()].reverse()) {
      const [fork, stem] = next.length === 1 ? ['', ''] : index === next.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
      pending.push({ id: each, branch: indent + fork, indent: indent + stem });
    }
  }
  const hidden = steps.length - shown.size;
  return hidden > 0 ? [...lines, paint('dim', `and ${plural(hidden, 'more place')}; --all shows them`)] : lines;
}
