import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { isWritten, referencesTo, variableHolding, variableNamed } from '../../../compiler/references.js';
import { callOn, callTaking, isInvocation, receiverOf } from '../../../compiler/syntax/calls.js';
import { commentsInBlock, isEmptyBlock } from '../../../compiler/syntax/comments.js';
import { isTested } from '../../../compiler/syntax/control.js';
import { functionReturning } from '../../../compiler/syntax/functions.js';
import {
  isFunctionLiteral,
  isMemberAccess,
  nameOf,
  outermost,
  propertyValue,
  unwrap,
  withAwait,
} from '../../../compiler/syntax/nodes.js';
import {
  equalityOf,
  isDiscarded,
  isNegation,
  isShortCircuit,
  outermostChoice,
  writtenValue,
} from '../../../compiler/syntax/operators.js';
import { contains, enclosingFunction, someNode } from '../../../compiler/syntax/traversal.js';
import { isThenable, typeOf } from '../../../compiler/types.js';
import { handlerAt } from '../../../flow/catching/handlers.js';
import { hasReasonAbove } from '../../../flow/catching/reasons.js';
import { mayBeResult } from '../../../flow/results/candidates.js';
import { sourcesOf } from '../../../flow/summaries/sources.js';
import { resultReadBy } from '../../../results/payloads.js';
import { resultAt } from '../../../results/recognise.js';
import { sideOfFlag } from '../../../results/shapes.js';
import { sideTestOf } from '../../../results/side-tests.js';
import { guesses } from '../../../taxonomy/guesses/index.js';

/** The method that tells a Result's side, where a condition takes the method itself for the answer: `if (r.isOk)`. */
export function uncalledTestAt(project: Project, access: ts.PropertyAccessExpression): ts.Node | undefined {
  const key = access.name.text;
  if (!key.startsWith('is') || !sideOfFlag(key) || callOn(access)) return undefined;
  const { parent } = outermost(access);
  const compared = equalityOf(parent)?.right;
  const isTakenForAnswer =
    isTested(access) ||
    isNegation(parent) ||
    functionReturning(outermostChoice(access)) !== undefined ||
    variableHolding(project, access) !== undefined ||
    (compared !== undefined && typeof writtenValue(compared) === 'boolean');
  // `value.isOk && value.isOk()` asks whether there is such a method.
  const isCalledNext =
    isShortCircuit(parent) &&
    someNode(parent.right, (node) => ts.isCallExpression(node) && nameOf(node.expression) === key);
  if (!isTakenForAnswer || isCalledNext || !mayBeResult(project, access.expression)) return undefined;
  const isMethod = typeOf(project, access).getCallSignatures().length > 0;
  return isMethod && resultAt(project, access.expression) ? access.name : undefined;
}

/** Whether a branch or a callback's body has neither code nor a comment. */
function isEmpty(code: ts.Node): boolean {
  return ts.isEmptyStatement(code) || isEmptyBlock(code);
}

/** Whether a check only picks what a `then` callback returns, in a chain whose value nobody takes. */
function onlyPicksDroppedValue(project: Project, statement: ts.IfStatement): boolean {
  const fn = enclosingFunction(statement);
  const link = fn && callTaking(fn)?.call;
  if (!fn || !link || nameOf(link.expression) !== 'then' || !isDiscarded(withAwait(link))) return false;
  const hasEffect = (node: ts.Node): boolean =>
    ts.isExpressionStatement(node) ||
    ts.isThrowStatement(node) ||
    (isInvocation(node) && !contains(statement.expression, node));
  const hasComment = (node: ts.Node): boolean => ts.isBlock(node) && commentsInBlock(node).length > 0;
  if (someNode(fn.body, hasEffect) || someNode(fn.body, hasComment)) return false;
  // Where the promise can reject too, the handler beside the callback has the report.
  const handler = handlerAt(project, link);
  return !handler || sourcesOf(project, handler).length === 0;
}

/** The condition of an `if` that tests a Result, and does nothing about a failure that no other code looks at. */
export function emptyFailureBranchOf(project: Project, statement: ts.IfStatement): ts.Node | undefined {
  const { expression, thenStatement, elseStatement } = statement;
  const isIdle = onlyPicksDroppedValue(project, statement);
  if (!isIdle && !isEmpty(thenStatement) && !(elseStatement && isEmpty(elseStatement))) return undefined;
  const condition = unwrap(expression);
  const test = sideTestOf(project, isNegation(condition) ? condition.operand : condition);
  const failsWhenTrue = (isNegation(condition) ? test?.whenFalse : test?.whenTrue) === 'failure';
  const branch = failsWhenTrue ? thenStatement : elseStatement;
  if (!test || !(isIdle || (branch && isEmpty(branch)))) return undefined;
  const variable = variableNamed(project, unwrap(test.subject));
  const isUsedElsewhere = (use: ts.Node): boolean =>
    !contains(statement, use) &&
    !isWritten(use) &&
    !(isMemberAccess(use.parent) && resultReadBy(project, use.parent, 'success'));
  const isLookedAtElsewhere = variable && referencesTo(project, variable).some(isUsedElsewhere);
  return isLookedAtElsewhere || hasReasonAbove(statement) ? undefined : expression;
}

/** The empty callback that a `match` or a last `mapErr` is given for the failure. */
export function emptyFailureCallbackOf(project: Project, call: ts.CallExpression): ts.Node | undefined {
  const receiver = receiverOf(call);
  const name = nameOf(call.expression);
  const isTap = guesses.failureTap.matches(name);
  if ((name !== 'match' && !isTap) || !receiver || !isDiscarded(withAwait(call))) return undefined;
  const [first, second] = call.arguments;
  const callback = (isTap ? first : second) ?? propertyValue(first, 'Err') ?? propertyValue(first, 'err');
  if (!callback || !isFunctionLiteral(callback) || !isEmpty(callback.body) || hasReasonAbove(call)) return undefined;
  // `fromPromise(ping()).match(use, () => {})` is written so as to ignore the failure.
  const [wrapped] = ts.isCallExpression(receiver) ? receiver.arguments : [];
  if (wrapped && ts.isCallExpression(wrapped) && isThenable(project, typeOf(project, wrapped))) return undefined;
  // Only a library's `match` is known to take the failure's callback second.
  const result = resultAt(project, receiver);
  return result?.library && result.canFail ? callback : undefined;
}
