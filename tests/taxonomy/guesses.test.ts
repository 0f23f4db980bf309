import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { guesses } from '../../src/taxonomy/guesses/index.js';
import { CAUGHT_ERROR_GUESSES } from '../../src/taxonomy/guesses/caught-errors.js';
import { COMMENT_GUESSES } from '../../src/taxonomy/guesses/comments.js';
import { FILE_GUESSES } from '../../src/taxonomy/guesses/files.js';
import { FORWARDING_GUESSES } from '../../src/taxonomy/guesses/forwarding.js';
import { GUARDED_CODE_GUESSES } from '../../src/taxonomy/guesses/guarded-code.js';
import { KIND_GUESSES } from '../../src/taxonomy/guesses/kinds.js';
import { PLACE_GUESSES } from '../../src/taxonomy/guesses/places.js';
import { RESULT_SHAPE_GUESSES } from '../../src/taxonomy/guesses/result-shapes.js';
import { RESULT_GUESSES } from '../../src/taxonomy/guesses/results.js';
import { STATE_GUESSES } from '../../src/taxonomy/guesses/state.js';
import { EXAMPLES } from './guess-examples.js';

/** The sections of the page. */
const GUESSES_BY_SUBJECT = {
  Kinds: KIND_GUESSES,
  Places: PLACE_GUESSES,
  'Caught errors': CAUGHT_ERROR_GUESSES,
  Forwarding: FORWARDING_GUESSES,
  'Guarded code': GUARDED_CODE_GUESSES,
  'Result shapes': RESULT_SHAPE_GUESSES,
  Results: RESULT_GUESSES,
  State: STATE_GUESSES,
  Comments: COMMENT_GUESSES,
  Files: FILE_GUESSES,
};

test.each(Object.entries(guesses))('%s fits its example, and no more than it should', (name, guess) => {
  expect([...EXAMPLES[name], '', undefined].map(guess.matches)).toEqual([true, false, false, false]);
});

test('no example is left of a guess that is gone', () => {
  expect(Object.keys(EXAMPLES)).toEqual(Object.keys(guesses));
});

test('every guess is in one section, and none hides another of the same name', () => {
  expect(Object.values(GUESSES_BY_SUBJECT).flatMap(Object.keys)).toEqual(Object.keys(guesses));
});

const INTRODUCTION = `# What is guessed from a name

Where types cannot tell, the plugin goes by a name. This page lists each such guess; the patterns are in
\`src/taxonomy/guesses/\`, from which it is made. [A tag or the policy](taxonomy.md) overrules a guess about a kind or a place.`;

test('docs/guesses.md lists them all; `npm run docs` rewrites it', async () => {
  const sections = Object.entries(GUESSES_BY_SUBJECT).map(([subject, table]) => {
    const rows = Object.entries(table).map(
      ([name, { means }]) => `| \`${name}\` | ${means} | \`${EXAMPLES[name][0]}\` | \`${EXAMPLES[name][1]}\` |`,
    );
    return [`## ${subject}\n`, '| Guess | Taken for | Such as | But not |', '|-|-|-|-|', ...rows].join('\n');
  });
  const options = { ...(await resolveConfig(import.meta.filename)), parser: 'markdown' };
  await expect(await format([INTRODUCTION, ...sections].join('\n\n'), options)).toMatchFileSnapshot(
    '../../docs/guesses.md',
  );
});
