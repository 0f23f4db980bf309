import type { ErrorKind } from '../policy/policy.js';
import type { Guess } from './guesses/guess.js';
import { guesses } from './guesses/index.js';

/** The first guess that matches decides, so `InvalidStateError` never gets as far as "invalid". */
const KIND_OF_WORDS: readonly (readonly [Guess, ErrorKind | undefined])[] = [
  [guesses.signalClass, 'signal'],
  [guesses.outageClass, 'infrastructure'],
  [guesses.refusedMethodClass, 'outcome'],
  [guesses.transitionClass, 'outcome'],
  [guesses.bugClass, 'bug'],
  [guesses.configuration, 'infrastructure'],
  [guesses.infrastructureClass, 'infrastructure'],
  [guesses.schemaValidationClass, 'validation'],
  [guesses.programPart, undefined],
  [guesses.credentialsClass, 'outcome'],
  [guesses.validationClass, 'validation'],
  [guesses.outcomeClass, 'outcome'],
];

/** `HTTPNotFoundError` gives "http not found". */
export function wordsOf(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4')
    .replace(/[_$#.:/-]+/g, ' ')
    .toLowerCase()
    .trim();
}

/** The kind that a class's name implies, if any. */
export function kindOfName(name: string): ErrorKind | undefined {
  const text = guesses.errorSuffix.removeFrom(wordsOf(name));
  return KIND_OF_WORDS.find(([guess]) => guess.matches(text))?.[1];
}
