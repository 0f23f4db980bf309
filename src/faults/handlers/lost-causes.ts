import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { referencesTo, variableHolding } from '../../compiler/references.js';
import { constantValue } from '../../compiler/symbols.js';
import { functionReturning } from '../../compiler/syntax/functions.js';
import { isAssignment, isInvocation, nameOf, type Invocation } from '../../compiler/syntax/nodes.js';
import { alternativesOf, isNullishLiteral, outermostChoice, writtenValue } from '../../compiler/syntax/operators.js';
import { contains } from '../../compiler/syntax/traversal.js';
import { caughtValueOf, ErrorPart, holds } from '../../flow/catching/caught-value.js';
import { ErrorState } from '../../flow/catching/error-state.js';
import { guardsOnlyParser } from '../../flow/catching/guarded-code.js';
import { pathsOf } from '../../flow/catching/handler-paths.js';
import { handlersAround, type Handler } from '../../flow/catching/handlers.js';
import { throwSiteAt } from '../../flow/throwing/throw-sites.js';
import { isExpected } from '../../policy/policy.js';
import { failureBuiltBy } from '../../results/operations.js';
import { errorsOf, extendsError, type ErrorValue } from '../../taxonomy/errors.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { wordsOf } from '../../taxonomy/names.js';

/** A new error that leaves a handler without the caught one. */
export interface LostCause {
  construction: Invocation;
  error: ErrorValue;
  isReturned: boolean;
}

/** The error that a node throws, or returns in a failure. */
function errorLeavingAt(project: Project, node: ts.Node): { value: ts.Expression | undefined; isReturned: boolean } {
  const site = throwSiteAt(project, node);
  if (site || !ts.isExpression(node) || !functionReturning(outermostChoice(node)))
    return { value: site?.value, isReturned: false };
  return { value: failureBuiltBy(project, node)?.payload, isReturned: true };
}

/** Whether a new error is made for an outsider's eyes: its stack is erased, or its text gives nothing away. */
function isMask(project: Project, construction: Invocation, state: number): boolean {
  const variable = variableHolding(project, construction);
  const erasesStack = ({ parent }: ts.Node): boolean =>
    nameOf(parent) === 'stack' && isAssignment(parent.parent) && isNullishLiteral(parent.parent.right);
  if (variable && referencesTo(project, variable).some(erasesStack)) return true;
  const [message] = construction.arguments ?? [];
  const text = message ? writtenValue(message) : wordsOf(nameOf(construction.expression) ?? '');
  return !!(state & ErrorState.used) && typeof text === 'string' && guesses.maskedMessage.matches(text);
}

export const causesLostIn = cachedInProject((project: Project, handler: Handler): LostCause[] => {
  const { body } = handler;
  const { statesAt } = pathsOf(project, handler);
  const lost = new Map<ts.Node, LostCause>();
  for (const node of statesAt.keys()) {
    const { value, isReturned } = errorLeavingAt(project, node);
    if (!value || !body) continue;
    const around = handlersAround(project, node);
    // An inner handler answers for its own errors, and may keep the outer one as the cause.
    if (around.some((inner) => inner !== handler && contains(body, inner.node))) continue;
    const carries = (held: ts.Node): boolean =>
      [handler, ...around].some((each) =>
        holds(caughtValueOf(project, each), held, ErrorPart.whole | ErrorPart.wrapped),
      );

    for (const alternative of alternativesOf(value).filter((each) => !carries(each))) {
      const construction = constantValue(project, alternative);
      if (!isInvocation(construction) || !contains(body, construction)) continue;
      const [error] = errorsOf(project, construction);
      if (!error || !extendsError(project, error.symbol) || error.classification?.kind === 'signal') continue;
      const isTranslation = (state: number): boolean =>
        // A class of no known kind may well be an expected one.
        (error.classification ? isExpected(error.classification.kind) : error.name !== 'Error') &&
        (!!(state & ErrorState.identified) || guardsOnlyParser(project, handler));
      const paths = statesAt.get(alternative) ?? [];
      if (
        paths.some(
          (state) =>
            !(state & (ErrorState.notAnError | ErrorState.forwarded | ErrorState.calledOff)) &&
            !isTranslation(state) &&
            !isMask(project, construction, state),
        )
      ) {
        lost.set(construction, { construction, error, isReturned });
      }
    }
  }
  return [...lost.values()];
});
