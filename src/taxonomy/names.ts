import type { ErrorKind } from '../policy/policy.js';

const words = (alternatives: string): RegExp => new RegExp(`\\b(${alternatives})\\b`);

/** When one of these is missing or malformed, the program is at fault, or a peer is: the name does not say which. */
export const PROGRAM_PARTS = words(
  'handler|module|plugin|provider|dependency|service|adapter|driver|middleware|binding|component|element|selector|' +
    'context|template|binary|executable|compiler|runtime|listener|hook|function|method|class|symbol|response|reply|' +
    'output|return|argument|arg|implementation|migration|schema|registry|cache|worker',
);

export const CONFIGURATION = words('config|configuration|configured|misconfigured|misconfiguration|env|environment');

/** The first pattern that matches decides, so `InvalidStateError` never gets as far as "invalid". */
const KIND_OF_WORDS: readonly (readonly [RegExp, ErrorKind | undefined])[] = [
  [/^(abort|aborted|redirect)$|\b(operation|request|task) (aborted|cancell?ed)$|^cancell?(ed|ation)$/, 'signal'],
  [words('(server|host|service|network) (unreachable|unavailable|down)'), 'infrastructure'],
  [words('method not allowed'), 'outcome'],
  [words('(invalid|illegal) (state|status) transition'), 'outcome'],
  [
    words(
      'invariant|assertion|unreachable|not implemented|unimplemented|impossible|internal|bug|panic|programm(er|ing)|' +
        '(invalid|illegal|unexpected|inconsistent) (\\w+ )?state|invalid operation|illegal argument|argument null|' +
        'not initiali[sz]ed|already (initiali[sz]ed|disposed)|exhaustive(ness)?|unhandled case',
    ),
    'bug',
  ],
  [CONFIGURATION, 'infrastructure'],
  [
    words(
      'database|db|sql|connection|network|timeout|time out|timed out|socket|io|dns|upstream|outage|infrastructure|fetch|transport',
    ),
    'infrastructure',
  ],
  [words('schema validation'), 'validation'],
  [PROGRAM_PARTS, undefined],
  [words('invalid (credentials?|password|login|grant)'), 'outcome'],
  [
    words(
      'validation|invalid|malformed|bad (user )?(request|input)|unprocessable|too (long|short|large|weak)|missing field',
    ),
    'validation',
  ],
  [
    words(
      'not found|no such|(does )?not exists?|already \\w+|exists|duplicate|conflict|forbidden|unauthori[sz]ed|' +
        'unauthenticated|not (allowed|authori[sz]ed|authenticated|permitted|eligible|enough)|denied|declined|' +
        'insufficient|expired|out of stock|sold out|(limit|quota) (exceeded|reached)|taken|unpaid|payment required|' +
        'business rule',
    ),
    'outcome',
  ],
];

/** `HTTPNotFoundError` gives "http not found". */
export function wordsOf(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4')
    .replace(/[_$#-]+/g, ' ')
    .toLowerCase()
    .trim();
}

/** The kind that a class's name gives away, if it does. */
export function kindOfName(name: string): ErrorKind | undefined {
  const text = wordsOf(name).replace(/ (error|exception|failure|fault)$/, '');
  return KIND_OF_WORDS.find(([pattern]) => pattern.test(text))?.[1];
}
