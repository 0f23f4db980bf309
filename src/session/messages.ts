import { relativePath } from '../compiler/files/paths.js';
import { SetupError } from '../policy/validate.js';

/** Escapes control characters, so that a name or a path cannot send the terminal a command. */
export function inert(text: string): string {
  return text.replace(/\p{Cc}/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Stops a command with one sentence on what is wrong with its input. */
export function fail(sentence: string, options?: ErrorOptions): never {
  throw new SetupError(`error-policy: ${sentence.split('\n').map(inert).join('\n')}`, options);
}

export function warn(sentence: string): void {
  console.error(`error-policy: warning: ${inert(sentence)}`);
}

/** A file's path from where the command was run. */
export function shortPath(fileName: string): string {
  return relativePath(process.cwd(), fileName) || '.';
}

export function firstLineOf(error: unknown): string {
  const [line = ''] = (error instanceof Error ? error.message : String(error)).trim().split('\n');
  return line.replace(/^error-policy: /, '');
}
