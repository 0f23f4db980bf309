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

export const AUTOFIX_LEVELS = ['proved', 'split'] as const;

type Names = string | readonly string[];
/** Error codes: each a value, or the name of the enum member or the constant that has it. */
type Codes = string | number | readonly (string | number)[];

/** Names a class, in the form of typescript-eslint's `TypeOrValueSpecifier`. With a `code`, it names only those errors. */
export type Specifier =
  | string
  | { from: 'file'; name: Names; path?: string; code?: Codes }
  | { from: 'lib'; name: Names; code?: Codes }
  | { from: 'package'; name: Names; package: string; code?: Codes }
  | { from?: undefined; name?: Names; code: Codes };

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
  /** Error classes and codes by kind. Subclasses follow their base class. */
  errors?: Partial<Record<ErrorKind, readonly Specifier[]>>;
  /** Globs of the files that are the top of a unit of work. */
  boundaries?: readonly string[];
  /** Globs of the files that turn other people's throws into values. */
  adapters?: readonly string[];
  /** Whether a kind may be read from the project's own statuses, codes, names and messages. Default: true. */
  infer?: boolean;
  /** The Result that a rewrite writes. */
  result?: ResultLibraryName | 'plain' | OwnResult;
  /** With `split`, `--fix` also splits a function whose callers are not all seen, and moves its calls. Default: `proved`. */
  autofix?: (typeof AUTOFIX_LEVELS)[number];
}

export const SETTINGS_KEY = 'error-policy';

/** Expected failures are returned as values; the other kinds are thrown. */
export function isExpected(kind: ErrorKind | undefined): boolean {
  return kind === 'validation' || kind === 'outcome';
}

export function isErrorKind(text: string): text is ErrorKind {
  return ERROR_KINDS.some((kind) => kind === text);
}
