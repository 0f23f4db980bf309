import type { Project } from '../../compiler/project.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import { isErrorKind } from '../../policy/policy.js';
import { whereThrowsAreAllowed, type Verdict } from '../verdict.js';
import { expectedErrorAt, unclassifiedErrorAt } from './by-kind.js';
import { jumpOf } from './jumps.js';

/** What is wrong with a throw. */
export const THROW_VERDICT = {
  'no-throw-for-control-flow': (project, { node }) => jumpOf(project, node),
  'no-throw-expected': whereThrowsAreAllowed(expectedErrorAt),
  'no-unclassified-throw': whereThrowsAreAllowed(unclassifiedErrorAt),
} satisfies Verdict<ThrowSite>;

const namesNoKind = (_project: Project, word: string): boolean => !isErrorKind(word);

/** What is wrong with the word in an `@errorKind` tag. */
export const KIND_TAG_VERDICT = { 'no-throw-expected': namesNoKind, 'no-throw': namesNoKind } satisfies Verdict<string>;
