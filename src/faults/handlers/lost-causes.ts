import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { referencesTo, variableHolding } from '../../compiler/references.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { conditionOfBranch } from '../../compiler/syntax/control.js';
import { isAssignment, nameOf } from '../../compiler/syntax/nodes.js';
import { isNegation, isNullishLiteral, writtenValue } from '../../compiler/syntax/operators.js';
import { ErrorState } from '../../flow/catching/error-state.js';
import type { Handler } from '../../flow/catching/handlers.js';
import { errorsLeaving, type LeavingError } from '../../flow/catching/new-errors.js';
import { guardsOnlyInput, guardsOnlyValidation } from '../../flow/summaries/probes.js';
import { everySourceOf, sourcesOf } from '../../flow/summaries/sources.js';
import { isExpected } from '../../policy/policy.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { messageText } from '../../taxonomy/lookups.js';
import { wordsOf } from '../../taxonomy/names.js';
import { grantedExcuseOf, type Excuses } from './excuses.js';

/** Whether a new error deliberately hides details from a client: its stack is erased, or its message is generic. */
function isMask(project: Project, construction: ts.Expression, state: number): boolean {
  if (!isInvocation(construction)) return false;
  const variable = variableHolding(project, construction);
  const erasesStack = ({ parent }: ts.Node): boolean =>
    nameOf(parent) === 'stack' && isAssignment(parent.parent) && isNullishLiteral(parent.parent.right);
  if (variable && referencesTo(project, variable).some(erasesStack)) return true;
  const [message] = construction.arguments ?? [];
  const text = message ? writtenValue(message) : wordsOf(nameOf(construction.expression) ?? '');
  return !!(state & ErrorState.used) && typeof text === 'string' && guesses.maskedMessage.matches(text);
}

/** Whether a new error may be an expected outcome. A class of no known kind counts as one. */
function readsAsExpected(project: Project, { node, error }: LeavingError): boolean {
  if (error.classification) return isExpected(error.classification.kind);
  return error.name !== 'Error' || guesses.badInputMessage.matches(messageText(project, node));
}

/** Whether a node is in a branch that handles an abort, whose error is not worth keeping. */
function isForAbort(node: ts.Node): boolean {
  const branch = ts.findAncestor(node, (inner) => (ts.isCatchClause(inner) ? 'quit' : !!conditionOfBranch(inner)));
  const test = branch && conditionOfBranch(branch);
  return !!test?.truth && !isNegation(test.condition) && guesses.abortSignal.matches(test.condition.getText());
}

/** The states of the paths that reach a new error with no excuse. */
function unsettledStates({ states, keepsMessage }: Omit<LeavingError, 'error'>, excuses: Partial<Excuses>): number[] {
  const settled =
    ErrorState.notAnError |
    ErrorState.forwarded |
    (excuses.allowReported ? ErrorState.calledOff : 0) |
    (excuses.allowIdentified ? ErrorState.identified : 0) |
    (excuses.allowLogged ? ErrorState.recorded : 0) |
    (excuses.allowMessageOnly ? ErrorState.noted : 0);
  return excuses.allowMessageOnly && keepsMessage ? [] : states.filter((state) => !(state & settled));
}

function isLost(project: Project, handler: Handler, leaving: LeavingError, excuses: Partial<Excuses>): boolean {
  const onlyParses = (): boolean =>
    guardsOnlyValidation(project, handler) && sourcesOf(project, handler).some(({ kind }) => kind === 'input');
  if ((excuses.allowIdentified || excuses.allowProbesAndReleases) && onlyParses()) return false;
  // With no service behind it, an expected error is a fair translation of whatever failed.
  const isRefusal = isExpected(leaving.error.classification?.kind);
  if (excuses.allowIdentified && isRefusal && everySourceOf(project, handler, ({ kind }) => kind !== 'service'))
    return false;
  const isTranslation = (state: number): boolean =>
    state & ErrorState.identified
      ? (leaving.error.name !== 'Error' && readsAsExpected(project, leaving)) ||
        (!!excuses.allowReported && isForAbort(leaving.node))
      : readsAsExpected(project, leaving) && guardsOnlyInput(project, handler);
  return unsettledStates(leaving, excuses).some(
    (state) => !isTranslation(state) && !isMask(project, leaving.node, state),
  );
}

/** The new errors that leave a handler without the caught one, and have no excuse. */
export function causesLostIn(
  project: Project,
  handler: Handler,
  excuses: Partial<Excuses>,
): LeavingError[] | undefined {
  const lost = errorsLeaving(project, handler, (leaving) => unsettledStates(leaving, excuses).length > 0).filter(
    (leaving) => isLost(project, handler, leaving, excuses),
  );
  return lost.length === 0 || grantedExcuseOf(project, handler, excuses) ? undefined : lost;
}
