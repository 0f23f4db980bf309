import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { boundNames, referencesTo, variableHolding, variableNamed } from '../../compiler/references.js';
import { callTaking, endOfChain, receiverOf } from '../../compiler/syntax/calls.js';
import { isTested } from '../../compiler/syntax/control.js';
import { isFunctionLiteral, isMemberAccess, nameOf, unwrap, unwrapAwaited } from '../../compiler/syntax/nodes.js';
import { equalityOf, isNullishLiteral, outermostChoice } from '../../compiler/syntax/operators.js';
import { awaitedType, isThenable, membersOf, presentMembersOf, typeOf } from '../../compiler/types.js';
import { isFollowedByAssertion, isInAssertion } from '../../flow/paths/tests.js';
import { dropsAnswerOf, namedCallbackOf, plainlyUsesAnswerOf } from '../../flow/results/callbacks.js';
import { mayBeResult, mayGiveResult } from '../../flow/results/candidates.js';
import {
  endsByHandlingFailure,
  isNestedUnseen,
  passesOldResult,
  sendsFailureElsewhere,
  stepsOf,
} from '../../flow/results/chains.js';
import { isOnFailingPath } from '../../flow/results/failing-paths.js';
import { logsEveryFailure } from '../../flow/results/logged-failures.js';
import { carrierOf, useOf, type ResultUse } from '../../flow/results/uses.js';
import { failsOnlyAsRelease } from '../../flow/summaries/probes.js';
import { sideConstructedBy } from '../../results/operations.js';
import { holdsResults, needsAttention, resultAt, resultOf, type ResultType } from '../../results/recognise.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { runsInBrowser } from '../../taxonomy/runtimes.js';
import { isCheck, type CheckContext, type LostResult } from './checks.js';
import { isVariablePlainlyChecked, lossOfElements, lossOfPattern, lossOfVariable } from './in-variables.js';

function isOptional(project: Project, type: ts.Type): boolean {
  return presentMembersOf(project, type).length < membersOf(project, type).length;
}

/** Whether syntax and declarations show that nothing is lost here, whatever the call gives. */
function isPlainlyFine(context: CheckContext, use: ResultUse): boolean {
  switch (use.kind) {
    case 'stored':
      return isVariablePlainlyChecked(context, use.name, use.store);
    case 'returned-by-callback':
      return (
        guesses.keepsAnswer.matches(nameOf(callTaking(use.callback)?.call.expression)) ||
        (isFunctionLiteral(use.callback) && plainlyUsesAnswerOf(context.project, use.callback))
      );
    default:
      return isCheck(context, use, undefined);
  }
}

/** Whether a call is a best-effort clean-up. A failure that is constructed and then dropped never counts as one. */
function isBestEffort(project: Project, call: ts.CallExpression): boolean {
  const wrapped = call.arguments.length === 1 && call.arguments[0] && unwrap(call.arguments[0]);
  // `tryCatch(unlink(file))` is written so as to ignore the failure.
  if (wrapped && ts.isCallExpression(wrapped) && failsOnlyAsRelease(project, wrapped)) return true;
  return !sideConstructedBy(project, call) && isOnFailingPath(project, call);
}

/** Whether a dropped chain starts from a variable that is checked elsewhere. */
function startsFromCheckedVariable(context: CheckContext, call: ts.CallExpression): boolean {
  const { project } = context;
  const steps = stepsOf(call);
  const last = steps.at(-1) ?? call;
  const roots = [receiverOf(last), last.arguments[0]].flatMap((root) => (root ? unwrapAwaited(root) : []));
  const addsFailure = steps.some((step) => guesses.addsFailure.matches(nameOf(step.expression)));
  return roots.some((root) => {
    const variable = addsFailure ? undefined : variableNamed(project, root);
    const type = variable && typeOf(project, root);
    if (!variable || !type || !(resultOf(project, type) ?? holdsResults(project, type))) return false;
    if (!resultOf(project, type) && root !== last.arguments[0]) return false;
    return referencesTo(project, variable).some(
      (other) => other !== root && nameOf(other.parent) !== 'push' && isCheck(context, useOf(other), undefined),
    );
  });
}

/** Whether a stored Result is read only for its value, each time in a way that passes a test. */
function holdsForEveryRead(project: Project, name: ts.Identifier, test: (read: ResultUse) => boolean): boolean {
  const uses = referencesTo(project, variableNamed(project, name) ?? name).map(useOf);
  return uses.length > 0 && uses.every((use) => use.kind === 'value-read' && test(use));
}

/** Whether the code tests the value that it takes from a Result, and so has a branch for its absence. */
function testsValue(project: Project, use: ResultUse): boolean {
  if (use.kind === 'stored') return holdsForEveryRead(project, use.name, (read) => testsValue(project, read));
  const mayBeAbsent = ({ parent }: ts.Node): boolean => isMemberAccess(parent) && !!parent.questionDotToken;
  if (use.kind === 'value-read' && (isTested(use.access) || mayBeAbsent(use.access))) return true;
  const held = use.kind === 'value-read' ? variableHolding(project, use.access) : undefined;
  const names = use.kind === 'destructured' ? boundNames(use.pattern) : held ? [held] : [];
  const isCompared = ({ parent }: ts.Node): boolean => {
    const equality = equalityOf(parent);
    return !!equality && isNullishLiteral(equality.right);
  };
  return names.flatMap((name) => referencesTo(project, name)).some((read) => isTested(read) || isCompared(read));
}

/** Whether a Result's value is only spread into an object, which a failure leaves with its other members. */
function isSpreadAsDefault(project: Project, use: ResultUse): boolean {
  if (use.kind === 'stored') return holdsForEveryRead(project, use.name, (read) => isSpreadAsDefault(project, read));
  if (use.kind !== 'value-read') return false;
  const { parent } = outermostChoice(endOfChain(use.access));
  return ts.isSpreadAssignment(parent);
}

function onlyReadsInBrowser(project: Project, call: ts.CallExpression): boolean {
  return guesses.readingCall.matches(nameOf(call.expression)) && runsInBrowser(project, call.getSourceFile());
}

/** Whether a failure that is ignored here is still visible: in a log, in a test, or as a missing value. */
function isNoticedOtherwise(
  project: Project,
  call: ts.CallExpression,
  use: ResultUse,
  result: ResultType | undefined,
): boolean {
  if (use.kind === 'dropped' || use.kind === 'ignored')
    return isFollowedByAssertion(call) || logsEveryFailure(project, call);
  if (use.kind !== 'destructured' && use.kind !== 'value-read' && use.kind !== 'stored') return false;
  if (use.kind !== 'stored' && (isFollowedByAssertion(call) || isInAssertion(call))) return true;
  if (isSpreadAsDefault(project, use)) return true;
  // After an async call a missing value may be an outage, which only a browser shows by itself.
  const isVisible = result?.form === 'settled' ? use.kind !== 'stored' : onlyReadsInBrowser(project, call);
  return isVisible && testsValue(project, use);
}

/** How the Result that a call gives is lost, if it is. */
export function lossOfAnswer(context: CheckContext, call: ts.CallExpression): LostResult | undefined {
  const { project } = context;
  const use = useOf(call);
  if (use.kind === 'returned-by-callback' && isNestedUnseen(project, call, use.callback))
    return { reason: 'nested', node: call.expression };
  if (isPlainlyFine(context, use) || !mayGiveResult(project, call)) return undefined;
  const type = typeOf(project, call);
  const result = resultOf(project, type);
  if (!(result ? needsAttention(result) : holdsResults(project, type)) || passesOldResult(project, call))
    return undefined;
  const neverRuns = result?.form === 'lazy' && !(ts.isAwaitExpression(carrierOf(call)) && isThenable(project, type));
  if (!neverRuns && (endsByHandlingFailure(project, call) || sendsFailureElsewhere(call))) return undefined;
  if (context.allowReported && !neverRuns && isNoticedOtherwise(project, call, use, result)) return undefined;

  const node = call.expression;
  switch (use.kind) {
    case 'dropped':
    case 'voided':
      if (startsFromCheckedVariable(context, call) || (!neverRuns && isBestEffort(project, call))) return undefined;
      return { reason: neverRuns ? 'lazy' : result ? use.kind : 'list', node };
    case 'tested':
      // Testing an optional Result for presence is legitimate.
      return result && !isOptional(project, awaitedType(project, type)) ? { reason: 'tested', node } : undefined;
    case 'ignored':
      return { reason: 'ignored', node: use.by };
    case 'value-read':
      return result && !isCheck(context, use, result) ? { reason: 'value-only', node: use.access } : undefined;
    case 'stored':
      // A success that is only a placeholder has no failure to lose.
      return !neverRuns && sideConstructedBy(project, call) === 'success'
        ? undefined
        : lossOfVariable(context, use.name, use.store, result);
    case 'destructured':
      return result
        ? lossOfPattern(project, use.pattern, result)
        : lossOfElements(context, use.pattern, awaitedType(project, type));
    case 'returned-by-callback': {
      const reason = isFunctionLiteral(use.callback) ? dropsAnswerOf(project, use.callback) : undefined;
      return reason && { reason, node };
    }
    case 'handed-on':
      return undefined;
    default:
      return use satisfies never;
  }
}

/** How a Result that is made with `new` is lost, if it is. */
export function lossOfConstructed(context: CheckContext, made: ts.NewExpression): LostResult | undefined {
  const use = useOf(made);
  const isDropped = use.kind === 'dropped' || (use.kind === 'voided' && !context.allowVoid);
  const mayBeLost = isDropped || (use.kind === 'stored' && !isVariablePlainlyChecked(context, use.name, use.store));
  const result = mayBeLost && mayBeResult(context.project, made) ? resultAt(context.project, made) : undefined;
  if (!needsAttention(result) || sideConstructedBy(context.project, made) === 'success') return undefined;
  return use.kind === 'stored'
    ? lossOfVariable(context, use.name, use.store, result)
    : { reason: use.kind === 'voided' ? 'voided' : 'dropped', node: made.expression };
}

/** How the Results that a callback gives are lost, where a call is given it by name. */
export function lossOfNamedCallback(project: Project, call: ts.CallExpression): LostResult | undefined {
  const callback = namedCallbackOf(call);
  if (!callback || !mayBeResult(project, callback)) return undefined;
  const gives = typeOf(project, unwrap(callback))
    .getCallSignatures()
    .map((signature) => resultOf(project, signature.getReturnType()));
  const reason = gives.length > 0 && gives.every(needsAttention) ? dropsAnswerOf(project, callback) : undefined;
  return reason && { reason, node: callback };
}
