/** A file this large is nearly always generated, and can hold up a run for minutes. */
const MAX_MEGABYTES = 2;
export const MAX_LENGTH = MAX_MEGABYTES * 1024 * 1024;

export function isTooLarge(text: string): boolean {
  return text.length > MAX_LENGTH;
}

export const TOO_LARGE = `is over the limit of ${MAX_MEGABYTES} MB`;
