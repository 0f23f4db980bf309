import { CAUGHT_ERROR_GUESSES } from './caught-errors.js';
import { COMMENT_GUESSES } from './comments.js';
import { FILE_GUESSES } from './files.js';
import { FORWARDING_GUESSES } from './forwarding.js';
import { GUARDED_CODE_GUESSES } from './guarded-code.js';
import { KIND_GUESSES } from './kinds.js';
import { PLACE_GUESSES } from './places.js';
import { RESULT_SHAPE_GUESSES } from './result-shapes.js';
import { RESULT_GUESSES } from './results.js';
import { STATE_GUESSES } from './state.js';

/** Everything that the plugin takes a name to mean. */
export const guesses = {
  ...KIND_GUESSES,
  ...PLACE_GUESSES,
  ...CAUGHT_ERROR_GUESSES,
  ...FORWARDING_GUESSES,
  ...GUARDED_CODE_GUESSES,
  ...RESULT_SHAPE_GUESSES,
  ...RESULT_GUESSES,
  ...STATE_GUESSES,
  ...COMMENT_GUESSES,
  ...FILE_GUESSES,
};
