interface Entry {
  /** What a matching name is assumed to mean. */
  means: string;
  pattern: RegExp;
}

/** A meaning that is read from a name, where the checker cannot give it, or not cheaply. */
export interface Guess extends Entry {
  matches(name: string | undefined): boolean;
  /** A name without the part that matches. */
  removeFrom(name: string): string;
}

export function defineGuesses<Name extends string>(entries: Record<Name, Entry>): Record<Name, Guess> {
  const guessOf = (entry: Entry): Guess => ({
    ...entry,
    matches: (name) => name !== undefined && entry.pattern.test(name),
    removeFrom: (name) => name.replace(entry.pattern, ''),
  });
  const pairs = Object.entries<Entry>(entries).map(([name, entry]) => [name, guessOf(entry)]);
  return Object.fromEntries(pairs) as Record<Name, Guess>;
}

/** Matches one of some names, whole. */
export function oneOf(names: readonly string[]): RegExp {
  return new RegExp(`^(${names.join('|')})$`);
}

/** Matches one of some words or phrases, anywhere in a text. */
export function words(alternatives: string): RegExp {
  return new RegExp(`\\b(${alternatives})\\b`);
}
