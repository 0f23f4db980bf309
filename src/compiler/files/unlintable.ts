import { isMisreadUtf16 } from './encodings.js';
import { isTooLarge, TOO_LARGE } from './size-limit.js';

export const UNLINTABLE_MESSAGES = {
  utf16: 'This file is saved as UTF-16, and ESLint reads only UTF-8. Save it as UTF-8.',
  tooLarge: `This file ${TOO_LARGE}, and is not linted. Split it, or add it to \`ignores\` in the ESLint config.`,
};

export type Unlintable = keyof typeof UNLINTABLE_MESSAGES;

/** Why a file's text cannot be linted, or undefined if it can. */
export function whyUnlintable(text: string): Unlintable | undefined {
  // The compiler decodes a UTF-16 file and ESLint does not, so no position would be right.
  if (isMisreadUtf16(text)) return 'utf16';
  return isTooLarge(text) ? 'tooLarge' : undefined;
}
