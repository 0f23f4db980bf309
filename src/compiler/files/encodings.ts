import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';

/** Whether a text that was read as UTF-8 is really UTF-16: after any byte order mark, every other byte is NUL. */
export function isMisreadUtf16(text: string): boolean {
  return /^(\uFFFD\uFFFD)?([^]?\0){2}/.test(text);
}

/** Whether a file comes back unharmed when it is read and written as UTF-8. */
export function isSavedAsUtf8(fileName: string): boolean {
  const bytes = readFileSync(fileName);
  return isUtf8(bytes) && !isMisreadUtf16(bytes.toString('utf8', 0, 8));
}

/** Whether a text has lost bytes of its file in decoding, so that writing it back would damage the file. */
export function isDamaged(text: string, fileName: string): boolean {
  return text.includes('\uFFFD') && !(existsSync(fileName) && isSavedAsUtf8(fileName));
}
