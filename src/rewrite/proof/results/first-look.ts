import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { boundNames, isWritten, referencesTo } from '../../../compiler/references.js';
import { isTested } from '../../../compiler/syntax/control.js';
import { callTaking, unwrap, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { equalityOf, isNegation, isNullishLiteral, isShortCircuit } from '../../../compiler/syntax/operators.js';
import { contains, enclosingFunction, findOwn } from '../../../compiler/syntax/traversal.js';
import { sideTestOf } from '../../../results/side-tests.js';
import { completes } from '../../plan/completion.js';
import { isConsoleCall } from '../../../flow/effects/call-effects.js';
import { changesNothing } from '../../../flow/effects/reach.js';

type Variable = ts.VariableDeclaration | ts.ParameterDeclaration;

function withoutNot(condition: ts.Expression): [test: ts.Expression, isNegated: boolean] {
  const node = unwrap(condition);
  return isNegation(node) ? [unwrap(node.operand), true] : [node, false];
}

/** Whether a use only asks if the Result is there at all, as after a `.catch` that gives nothing. */
function asksPresence(use: ts.Node): boolean {
  const compared = equalityOf(use.parent)?.right;
  return isTested(use) || (compared !== undefined && isNullishLiteral(compared));
}

/** Whether code under a condition is skipped, or is left, only when this Result is absent or another has failed. */
function concernsOnlyFailure(project: Project, condition: ts.Expression, presenceTests: readonly ts.Node[]): boolean {
  const [test] = withoutNot(condition);
  return presenceTests.includes(equalityOf(test)?.left ?? test) || sideTestOf(project, test) !== undefined;
}

/** The condition that decides whether a child of a node runs. True stands for one that is not an expression. */
function conditionOver(child: ts.Node): ts.Expression | boolean {
  const { parent } = child;
  if (ts.isIfStatement(parent)) return parent.expression !== child && parent.expression;
  if (ts.isConditionalExpression(parent)) return parent.condition !== child && parent.condition;
  if (isShortCircuit(parent)) return parent.right === child && parent.left;
  return (
    ts.isCaseBlock(parent) ||
    ts.isCatchClause(parent) ||
    (ts.isIterationStatement(parent, false) && parent.statement === child)
  );
}

function canLeave(node: ts.Node): boolean {
  return [...findOwn(node, ts.isReturnStatement), ...findOwn(node, ts.isBreakOrContinueStatement)].length > 0;
}

/** `if (other.isErr()) return ...`: the work stops there for another failure, or goes on untouched. */
function stopsForFailure(project: Project, node: ts.Node, presenceTests: readonly ts.Node[]): boolean {
  if (!ts.isIfStatement(node) || node.elseStatement || completes(project, node.thenStatement)) return false;
  const [test, isNegated] = withoutNot(node.expression);
  const side = sideTestOf(project, test);
  return side
    ? (isNegated ? side.whenFalse : side.whenTrue) === 'failure'
    : concernsOnlyFailure(project, test, presenceTests);
}

/** Whether a use is reached from its declaration on every path, with nothing changed on the way. */
function comesNext(project: Project, variable: Variable, use: ts.Node, presenceTests: readonly ts.Node[]): boolean {
  const scope = ts.isParameter(variable) ? (variable.parent as FunctionNode).body : variable.parent.parent.parent;
  if (enclosingFunction(use) !== enclosingFunction(variable) || !contains(scope, use)) return false;
  const between: ts.Node[] = ts.isVariableDeclarationList(variable.parent)
    ? variable.parent.declarations.filter(({ pos, end }) => pos >= variable.end && end <= use.pos)
    : [];
  for (let inner = use; inner !== scope; inner = inner.parent) {
    const condition = conditionOver(inner);
    const mayBeSkipped =
      typeof condition === 'boolean' ? condition : !concernsOnlyFailure(project, condition, presenceTests);
    if (mayBeSkipped) return false;
    const { pos } = inner;
    inner.parent.forEachChild((child) => {
      if (child !== condition && child.pos >= variable.end && child.end <= pos) between.push(child);
    });
  }
  const running = between.filter((node) => !stopsForFailure(project, node, presenceTests));
  return !running.some(canLeave) && changesNothing(project, running);
}

/**
 * The first use that looks at a stored Result, provided that it comes before anything else happens.
 * @param names The variables that can tell of a failure: the one that holds the Result, or its flag and its error.
 */
export function firstLookAt(
  project: Project,
  variable: Variable,
  names: readonly ts.Identifier[],
): ts.Identifier | undefined {
  const uses = names.flatMap((name) => referencesTo(project, name)).sort((a, b) => a.pos - b.pos);
  const presenceTests = ts.isIdentifier(variable.name) ? uses.filter(asksPresence) : [];
  const isIdle = (use: ts.Identifier): boolean => {
    const call = callTaking(use)?.call;
    return (
      presenceTests.includes(use) ||
      ts.isTypeQueryNode(use.parent) ||
      (call !== undefined && isConsoleCall(project, call))
    );
  };
  const first = uses.find((use) => !isIdle(use));
  return first && !isWritten(first) && comesNext(project, variable, first, presenceTests) ? first : undefined;
}

/** Whether a variable that holds the answer to a check is read before anything else happens. */
export function isReadNext(project: Project, variable: ts.VariableDeclaration): boolean {
  const [first] = boundNames(variable.name).flatMap((name) => referencesTo(project, name));
  return first !== undefined && comesNext(project, variable, first, []);
}
