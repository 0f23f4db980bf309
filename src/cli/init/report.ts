import { inert } from '../../session/messages.js';
import { countsOf } from '../check/summary.js';
import { paint, plural } from '../terminal.js';
import type { Findings, LineEffect } from './findings.js';

function effectLines(effects: readonly LineEffect[]): string[] {
  if (effects.length === 0) return ['The policy has no kind, boundary or adapter, so it takes no finding away.'];
  const hasSeveralFiles = new Set(effects.map(({ file }) => file)).size > 1;
  const active = effects.filter(({ removes, adds }) => removes + adds > 0).sort((a, b) => b.removes - a.removes);
  const width = String(active[0]?.removes).length;
  const rows = active.map(({ file, line, removes, adds }) => {
    const place = hasSeveralFiles ? ` in ${file}` : '';
    return inert(`  ${String(removes).padStart(width)}  ${line}${place}${adds > 0 ? ` (and it adds ${adds})` : ''}`);
  });
  const idle = effects.length - active.length;
  const rest = `  ${'0'.padStart(active.length > 0 ? width : 0)}  every ${active.length > 0 ? 'other ' : ''}kind, boundary and adapter (${plural(idle, 'line')})`;
  return [paint('bold', 'Findings that each line of the policy takes away'), ...rows, ...(idle > 0 ? [rest] : [])];
}

/** The findings for each rule under a new policy, and what each of its lines takes away. */
export function reportOf({ results, effects }: Findings): string {
  const messages = results.flatMap((result) => result.messages);
  const counts =
    messages.length > 0
      ? [paint('bold', 'Findings by rule, under this policy'), ...countsOf(messages)]
      : [`No findings in ${plural(results.length, 'file')} under this policy.`];
  return [...counts, '', ...effectLines(effects)].join('\n');
}
