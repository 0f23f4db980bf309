import type { Project } from '../../compiler/project.js';
import { nameOfStatus } from '../../taxonomy/frameworks/framework.js';
import { meaningOfCode } from '../../taxonomy/statuses.js';
import type { TextPattern } from './messages.js';
import { messagePatternOf, type Construction } from './recipes.js';

const MAX_WORDS = 6;

const FILLERS = new Set('a an the this that with id is are was were has have been given please'.split(' '));

function codeOfStatus(status: number | string | undefined): string | undefined {
  if (typeof status !== 'number') return status?.toLowerCase();
  return nameOfStatus(status)
    ?.replace(/(?<=.)[A-Z]/g, '_$&')
    .toLowerCase();
}

/** The status that a failure's code is named after. */
export function statusOfCode(code: string): number | undefined {
  const meaning = meaningOfCode(code.replace(/^http_/, '').toUpperCase());
  return typeof meaning === 'number' ? meaning : undefined;
}

/** `user_not_found` for `User ${id} not found`: the words of a message's first sentence. */
function codeOfMessage(pattern: TextPattern): string | undefined {
  const [sentence = ''] = pattern
    .join(' ')
    // A tag for the log, such as `[worker]`, says nothing of the failure.
    .replace(/^(\s*\[[^\]]*\])+/, '')
    .trim()
    .toLowerCase()
    .split(/[.:!?](?:\s|$)/);
  const words = sentence.replace(/(?<=\p{L})['’](?=\p{L})/gu, '').match(/[\p{L}\p{N}]+/gu) ?? [];
  const code = words
    .filter((word) => !FILLERS.has(word))
    .slice(0, MAX_WORDS)
    .join('_');
  if (code === '') return undefined;
  // The name of a status is kept for the library's error, so that the order of migrations makes no difference.
  return statusOfCode(code) === undefined ? code : `${code}_error`;
}

/** The code of the failure that takes the place of an error. It depends on nothing but that error. */
export function failureCodeOf(project: Project, { recipe, message }: Construction): string | undefined {
  if (!recipe.library) return codeOfMessage(messagePatternOf(project, message));
  const code = codeOfStatus(recipe.status);
  return code !== undefined && recipe.name === recipe.library.general ? `http_${code}` : code;
}
