import type { Handler } from '../../flow/catching/handlers.js';
import { catchOnlyKnown, removeCatch, rethrowTheRest } from '../../rewrite/suggestions/handlers.js';
import type { LintedFile, Offer } from './linted-file.js';

/** The messages of the two rules on handlers that take in every error. */
export const RETHROW_MESSAGES = {
  catchOnly: 'Catch only {{classes}}, and rethrow the rest.',
  rethrow: 'Rethrow other errors.',
  removeCatch: 'Remove the catch, and let every error through.',
};

export function rethrowOffers(file: LintedFile, handler: Handler): Offer<keyof typeof RETHROW_MESSAGES>[] {
  if (!file.allowsThrows) return [];
  const known = catchOnlyKnown(file.project, handler);
  return [
    ['catchOnly', known?.edit, { classes: known?.classes ?? '' }],
    ['rethrow', rethrowTheRest(file.project, handler)],
    ['removeCatch', removeCatch(file.project, handler)],
  ];
}
