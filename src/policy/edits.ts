import { SetupError } from './validate.js';

/** The ESLint setting that says which edits the rules work out. Planning and type-checking them can be a third of a run. */
export const EDITS_KEY = 'error-policy/edits';

const EDITS = ['all', 'fixes', 'none'] as const;
export type WantedEdits = (typeof EDITS)[number];

export function wantedEditsIn(settings: Record<string, unknown>): WantedEdits {
  const stated = settings[EDITS_KEY] ?? 'all';
  const wanted = EDITS.find((each) => each === stated);
  if (wanted) return wanted;
  throw new SetupError(
    `error-policy: settings["${EDITS_KEY}"] is ${JSON.stringify(stated)}; it must be one of: ${EDITS.join(', ')}.`,
  );
}
