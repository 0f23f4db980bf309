import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { variableNamed } from '../../compiler/references.js';
import { constantValue, functionOf } from '../../compiler/symbols.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { conditionOfBranch } from '../../compiler/syntax/control.js';
import { returnedExpressions } from '../../compiler/syntax/functions.js';
import { dottedName, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { alternativesOf, equalityOf, isNullishLiteral } from '../../compiler/syntax/operators.js';
import { failureBuiltBy, sideConstructedBy } from '../../results/operations.js';
import { sideTestOf } from '../../results/side-tests.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { exitsAfter, isThrowing } from '../paths/exits.js';
import type { Exit } from '../paths/visitor.js';

/** The variable whose presence a condition tests, and whether it is there when the condition holds. */
export function presenceTest(project: Project, condition: ts.Expression): [ts.Identifier | undefined, boolean] {
  const equality = equalityOf(condition);
  if (!equality) return [variableNamed(project, condition), true];
  return [isNullishLiteral(equality.right) ? variableNamed(project, equality.left) : undefined, !equality.equal];
}

function showsFailedResult(project: Project, condition: ts.Expression, truth: boolean): boolean {
  const test = sideTestOf(project, constantValue(project, condition));
  return (truth ? test?.whenTrue : test?.whenFalse) === 'failure';
}

/** Whether a condition has shown that something else failed. */
export function showsOtherFailure(project: Project, condition: ts.Expression, truth: boolean): boolean {
  const [variable, whenPresent] = presenceTest(project, condition);
  if (variable && guesses.errorVariable.matches(variable.text)) return truth === whenPresent;
  return showsFailedResult(project, condition, truth);
}

export function exitsWithFailure(project: Project, { node }: Exit): boolean {
  const value = ts.isReturnStatement(node) ? node.expression : undefined;
  return (
    value !== undefined &&
    alternativesOf(value).every(
      (each) =>
        failureBuiltBy(project, each) ?? nameOf(ts.isCallExpression(each) ? each.expression : undefined) === 'reject',
    )
  );
}

/** Whether a node runs only while another failure propagates, which the node's own failure must not replace. */
export function isOnFailingPath(project: Project, node: ts.Node): boolean {
  const isFailureBranch = (inner: ts.Node): boolean | 'quit' => {
    if (ts.isFunctionLike(inner) || ts.isSourceFile(inner)) return 'quit';
    const branch = conditionOfBranch(inner);
    return branch ? showsOtherFailure(project, branch.condition, branch.truth) : ts.isCatchClause(inner);
  };
  const exits = ts.findAncestor(node, isFailureBranch) ? exitsAfter(project, node) : [];
  return exits.length > 0 && exits.every((exit) => isThrowing(exit) || exitsWithFailure(project, exit));
}

/** Whether a call is of one of the project's functions that logs each failure just before it returns it. */
export function logsEveryFailure(project: Project, call: ts.CallExpression): boolean {
  const fn = functionOf(project, call.expression);
  const failures = (fn ? returnedExpressions(fn) : []).filter((value) => !isSuccess(project, value));
  const isLog = (statement: ts.Statement): boolean =>
    ts.isExpressionStatement(statement) &&
    ts.isCallExpression(statement.expression) &&
    guesses.logCall.matches(dottedName(statement.expression.expression));
  const isLogged = (value: ts.Expression): boolean => {
    const block = ts.findAncestor(value, ts.isReturnStatement)?.parent;
    return !!block && block !== fn?.body && ts.isBlock(block) && block.statements.some(isLog);
  };
  return failures.length > 0 && failures.every((value) => failureBuiltBy(project, value) && isLogged(value));
}

function isSuccess(project: Project, value: ts.Expression): boolean {
  const made = unwrap(value);
  return isInvocation(made)
    ? sideConstructedBy(project, made) === 'success'
    : ts.isObjectLiteralExpression(made) && !failureBuiltBy(project, made);
}

/** Whether a node is in a branch of its function that is taken because a Result is a failure. */
export function isInFailureBranch(project: Project, node: ts.Node): boolean {
  const isFailureBranch = (inner: ts.Node): boolean => {
    const branch = conditionOfBranch(inner);
    return !!branch && showsFailedResult(project, branch.condition, branch.truth);
  };
  return !!ts.findAncestor(node, (inner) =>
    ts.isFunctionLike(inner) || ts.isSourceFile(inner) ? 'quit' : isFailureBranch(inner),
  );
}
