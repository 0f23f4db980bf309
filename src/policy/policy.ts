export const ERROR_KINDS = ['validation', 'outcome', 'infrastructure', 'bug', 'signal'] as const;
export type ErrorKind = (typeof ERROR_KINDS)[number];

export const PRESET_NAMES = ['essential', 'recommended', 'strict', 'no-exceptions'] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

/** The Result libraries that a rewrite can write. */
export const RESULT_LIBRARY_NAMES = [
  'neverthrow',
  'true-myth',
  'ts-results-es',
  'oxide.ts',
  'typescript-result',
  'better-result',
  '@praha/byethrow',
  '@badrap/result',
  'fp-ts',
  'purify-ts',
  'effect',
  'try',
] as const;
export type ResultLibraryName = (typeof RESULT_LIBRARY_NAMES)[number];

/** Names a class, in the form of typescript-eslint's `TypeOrValueSpecifier`. */
export type Specifier =
  | string
  | { from: 'file'; name: string | readonly string[]; path?: string }
  | { from: 'lib'; name: string | readonly string[] }
  | { from: 'package'; name: string | readonly string[]; package: string };

/** A Result that the project declares itself. */
export interface OwnResult {
  /** The module that exports it: a path from the project's root, or an import specifier. */
  from: string;
  /** The generic type, success first: `Result` for `Result<T, E>`. */
  type: string;
  /** The function that builds a success: `ok`, or `Result.ok`. */
  ok: string;
  /** The function that builds a failure: `err`, or `Result.fail`. */
  err: string;
}

/** What is stored under `settings['error-policy']`. */
export interface Policy {
  /** Error classes by kind. Subclasses follow their base class. */
  errors?: Partial<Record<ErrorKind, readonly Specifier[]>>;
  /** Globs of the files that are the top of a unit of work. */
  boundaries?: readonly string[];
  /** Globs of the files that turn other people's throws into values. */
  adapters?: readonly string[];
  /** Whether a kind may be read from a class's name or an error's message. Default: true. */
  infer?: boolean;
  /** The Result that a rewrite writes. */
  result?: ResultLibraryName | 'plain' | OwnResult;
}

export const SETTINGS_KEY = 'error-policy';

/** Expected failures travel as values; the other kinds are thrown. */
export function isExpected(kind: ErrorKind | undefined): boolean {
  return kind === 'validation' || kind === 'outcome';
}

export function isErrorKind(text: string): text is ErrorKind {
  return ERROR_KINDS.some((kind) => kind === text);
}
