import { ERROR_KINDS } from '../../policy/policy.js';
import { plural, showLocation } from '../terminal.js';
import { classKeyOf, type ErrorEntry, type Inventory } from './collect.js';

export const UNCLASSIFIED = 'unclassified';

export function byKind({ errors }: Inventory): ErrorEntry[] {
  return [...ERROR_KINDS, null].flatMap((kind) => errors.filter((error) => error.kind === kind));
}

/** Where a class is declared, or its package. */
export function homeOf({ declared, package: from }: ErrorEntry): string {
  return declared ? showLocation(declared) : (from ?? '');
}

export function summaryOf({ errors, boundaries }: Inventory): string {
  const classes = plural(new Set(errors.map(classKeyOf)).size, 'error class', 'error classes');
  const unclassified = errors.filter(({ kind }) => kind === null).length;
  return `${classes}, ${unclassified} ${UNCLASSIFIED}; ${plural(boundaries.length, 'boundary', 'boundaries')}.`;
}
