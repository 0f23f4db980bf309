import type { ErrorKind } from '../policy/policy.js';

export type KindOrigin = 'policy' | 'tag' | 'built-in' | 'status' | 'handler' | 'code' | 'name' | 'message';

/** An error's kind, and how it is known. */
export interface Classification {
  kind: ErrorKind;
  origin: KindOrigin;
  /** For messages: "by its name". */
  reason: string;
  /** The code that decides the kind, where one class is used for many failures. */
  code?: string;
  /** The HTTP status that decides the kind. */
  status?: number;
}

const PHRASES: Record<ErrorKind, string> = {
  validation: 'an expected validation failure',
  outcome: 'an expected outcome',
  infrastructure: 'an infrastructure failure',
  bug: 'a bug',
  signal: 'a signal',
};

/** "an expected outcome (by its name)" */
export function describeClassification({ kind, reason }: Classification): string {
  return `${PHRASES[kind]} (${reason})`;
}

const CORRECTIONS: Record<KindOrigin, string> = {
  policy: 'give it another kind in the policy',
  tag: 'correct the tag',
  'built-in': 'throw it at a boundary',
  status: 'give it a status of 500 or more',
  handler: 'tag the class `@errorKind bug`',
  code: 'give that code another kind in the policy',
  name: 'tag the class `@errorKind bug`',
  message: 'throw a class whose kind is `bug`',
};

/** Advice for a user whose error was wrongly classified as expected. */
export function howToCorrect({ origin, code }: Classification): string {
  return CORRECTIONS[origin === 'handler' && code !== undefined ? 'code' : origin];
}
