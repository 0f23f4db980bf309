import { ERROR_KINDS, type Policy, type Specifier } from '../../policy/policy.js';
import type { ErrorEntry } from '../inventory/collect.js';

export function namesOf(entries: readonly ErrorEntry[]): string[] {
  return [...new Set(entries.map(({ name }) => name))];
}

/** The entries that a class name in the policy would match: every class of that name, and their subclasses. */
function coveredBy(name: string, all: readonly ErrorEntry[]): ErrorEntry[] {
  const names = new Set([name]);
  for (const base of names) for (const entry of all) if (entry.extends === base) names.add(entry.name);
  return all.filter((entry) => names.has(entry.name));
}

/** The kinds that were inferred, as a policy states them. None is stated that would change another error's. */
export function inferredKinds(all: readonly ErrorEntry[]): NonNullable<Policy['errors']> {
  const inferred = all.filter(({ source }) => source !== null && !['policy', 'tag', 'built-in'].includes(source));
  const holdsForAll = ({ name, kind, code, variesByThrow }: ErrorEntry): boolean =>
    coveredBy(name, all).every((other) => other.kind === kind || (variesByThrow && other.code !== code));
  const byKind = ERROR_KINDS.map((kind) => {
    const entries = inferred.filter((entry) => entry.kind === kind && holdsForAll(entry));
    const coded = entries.filter(({ variesByThrow, code }) => variesByThrow && code !== null);
    const specifiers: Specifier[] = [
      ...namesOf(entries.filter(({ variesByThrow }) => !variesByThrow)),
      ...namesOf(coded).map((name) => ({
        name,
        code: coded.flatMap((entry) => (entry.name === name ? (entry.code ?? []) : [])).sort(),
      })),
    ];
    return [kind, specifiers] as const;
  });
  return Object.fromEntries(byKind.filter(([, specifiers]) => specifiers.length > 0));
}
