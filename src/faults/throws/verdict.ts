import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import type { Invocation } from '../../compiler/syntax/calls.js';
import { unwrap } from '../../compiler/syntax/nodes.js';
import { contains } from '../../compiler/syntax/traversal.js';
import { handlersAround } from '../../flow/catching/handlers.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import { isErrorKind } from '../../policy/policy.js';
import { isReportedOnCatch } from '../handlers/dead-catches.js';
import { hiddenFailureOf } from '../handlers/hidden-failures.js';
import { whereThrowsAreAllowed, type Verdict } from '../verdict.js';
import { expectedErrorAt, isAvoidableThrow, unclassifiedErrorAt } from './by-kind.js';
import { errorEscapingFrom } from './escaping-calls.js';
import { jumpOf } from './jumps.js';
import { rejectionOfVoided, uncaughtThrowAt } from './uncaught.js';
import { throwingCallAt } from './wrapper-calls.js';

/** What is wrong with a throw. */
export const THROW_VERDICT = {
  // Reported on the handler: an outage that is thrown on as "not found" is one fault.
  'no-hidden-failure': (project, { node }, excuses) =>
    handlersAround(project, node).some((handler) => {
      const fault = hiddenFailureOf(project, handler, excuses);
      return fault?.kind === 'hidden' && fault.thrown !== undefined && contains(node, fault.thrown.node);
    }),
  'no-throw-for-control-flow': (project, { node }) => jumpOf(project, node),
  'no-throw-expected': whereThrowsAreAllowed(expectedErrorAt),
  'no-unclassified-throw': whereThrowsAreAllowed(unclassifiedErrorAt),
} satisfies Verdict<ThrowSite>;

/** What is wrong with a throw that nothing can catch. No caller could be given a Result there. */
export const UNCAUGHT_VERDICT = {
  'no-throw': isAvoidableThrow,
  'no-unclassified-throw': unclassifiedErrorAt,
  'no-uncaught-error': uncaughtThrowAt,
} satisfies Verdict<ThrowSite>;

/** What is wrong with a call that lets an expected error out. A function with a Result version needs no `try`. */
export const CALL_VERDICT = {
  'no-throw-expected': whereThrowsAreAllowed((project, call: Invocation) =>
    ts.isCallExpression(call) ? throwingCallAt(project, call) : undefined,
  ),
  'wrap-throwing-calls': (project, call, { calls = 'expected' }) => errorEscapingFrom(project, call, calls),
} satisfies Verdict<Invocation>;

const namesNoKind = (_project: Project, word: string): boolean => !isErrorKind(word);

/** What is wrong with the word in an `@errorKind` tag. */
export const KIND_TAG_VERDICT = { 'no-throw-expected': namesNoKind, 'no-throw': namesNoKind } satisfies Verdict<string>;

/** What is wrong with a promise that is discarded with `void`. */
export const VOID_VERDICT = {
  'no-dead-catch': (project, { expression }, options) => isReportedOnCatch(project, unwrap(expression), options),
  'no-uncaught-error': rejectionOfVoided,
} satisfies Verdict<ts.VoidExpression>;
