import type ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { receiverOf } from '../../compiler/syntax/calls.js';
import { functionName, namedDeclarationOf } from '../../compiler/syntax/functions.js';
import { presentMembersOf, typeOf } from '../../compiler/types.js';
import { isMember } from '../../compiler/uses.js';
import { ErrorState } from '../../flow/catching/error-state.js';
import { exitStatesFor } from '../../flow/catching/handler-paths.js';
import { errorsOfFailure } from '../../flow/plain-failures/to-http-error.js';
import { failuresReturnedBy } from '../../flow/results/returned-failures.js';
import { wrapperCalledBy, type Wrapper, type WrapperCall } from '../../flow/results/wrappers.js';
import { targetOfError } from '../../flow/summaries/thrown-errors.js';
import { isExpected } from '../../policy/policy.js';
import type { ClassifiedError, ErrorValue } from '../../taxonomy/errors.js';
import { mustThrowAt } from '../../taxonomy/must-throw.js';
import { placeAllowingThrowAt } from './by-kind.js';

/** A call at which an expected failure is still thrown, though its function has a Result version. */
export interface ThrowingCall extends WrapperCall {
  error: ClassifiedError;
}

function isExpectedError(error: ErrorValue): error is ClassifiedError {
  return isExpected(error.classification?.kind);
}

/** The expected errors that a wrapper throws. A kind belongs to a throw, so they are read where they are made. */
export function expectedErrorsOf(project: Project, { resultVersion, translator }: Wrapper): ClassifiedError[] {
  return failuresReturnedBy(project, resultVersion)
    .errors.flatMap((error) => errorsOfFailure(project, error, translator))
    .filter(isExpectedError);
}

/** Whether an error from a call leaves its function, or gets to a catch that singles it out. */
function propagatesAsThrow(project: Project, { node, wrapper }: WrapperCall, error: ErrorValue): boolean {
  const thrown = { error, isRejection: wrapper.result.form !== 'settled' };
  const target = targetOfError(project, node, thrown);
  if (!target || 'leaves' in target) return target !== undefined;
  // A catch that treats every error alike is reported by the handler rules instead.
  return exitStatesFor(project, target.handler, error).some(
    (state) => state & (ErrorState.identified | ErrorState.perhapsIdentified),
  );
}

/** The finding that a split moves from a throw to each call of its wrapper. */
export function throwingCallAt(project: Project, node: ts.CallExpression): ThrowingCall | undefined {
  const wrapper = wrapperCalledBy(project, node);
  if (!wrapper || mustThrowAt(project, wrapper.call) !== undefined) return undefined;
  const error = expectedErrorsOf(project, wrapper).find((each) => propagatesAsThrow(project, { node, wrapper }, each));
  return error && placeAllowingThrowAt(project, node) === undefined ? { node, wrapper, error } : undefined;
}

/** The interface or base class that a call goes through, if that lacks the Result version. */
export function typeLackingResultVersion(project: Project, { node, wrapper }: WrapperCall): string | undefined {
  const receiver = isMember(namedDeclarationOf(wrapper.fn)) ? receiverOf(node) : undefined;
  const name = functionName(wrapper.resultVersion) ?? '';
  const types = receiver && !name.startsWith('#') ? presentMembersOf(project, typeOf(project, receiver)) : [];
  const lacking = types.find((type) => !type.getProperty(name));
  return lacking && project.checker.typeToString(lacking);
}
