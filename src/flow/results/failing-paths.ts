import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { variableNamed } from '../../compiler/references.js';
import { constantValue } from '../../compiler/symbols.js';
import { conditionOfBranch } from '../../compiler/syntax/control.js';
import { nameOf } from '../../compiler/syntax/nodes.js';
import { alternativesOf, equalityOf, isNullishLiteral } from '../../compiler/syntax/operators.js';
import { failureBuiltBy } from '../../results/operations.js';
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
