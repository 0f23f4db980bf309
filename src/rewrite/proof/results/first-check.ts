import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { boundNames, isWritten, referencesTo } from '../../../compiler/references.js';
import { callTaking } from '../../../compiler/syntax/calls.js';
import { isTested } from '../../../compiler/syntax/control.js';
import { unwrap, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { equalityOf, isNegation, isNullishLiteral, isShortCircuit } from '../../../compiler/syntax/operators.js';
import { contains, enclosingFunction, findOwn } from '../../../compiler/syntax/traversal.js';
import { isConsoleCall } from '../../../flow/effects/call-effects.js';
import { changesNothing } from '../../../flow/effects/reach.js';
import { sideTestOf } from '../../../results/side-tests.js';
import { completes } from '../../plan/completion.js';

type Variable = ts.VariableDeclaration | ts.ParameterDeclaration;

function withoutNot(condition: ts.Expression): [test: ts.Expression, isNegated: boolean] {
  const node = unwrap(condition);
  return isNegation(node) ? [unwrap(node.operand), true] : [node, false];
}

/** Whether a use only tests that the Result is defined, as after a `.catch` that returns nothing. */
function asksPresence(use: ts.Node): boolean {
  const compared = equalityOf(use.parent)?.right;
  return isTested(use) || (compared !== undefined && isNullishLiteral(compared));
}

/** Whether a condition only tests that this Result is defined, or whether some Result has failed. */
function concernsOnlyFailure(project: Project, condition: ts.Expression, presenceTests: readonly ts.Node[]): boolean {
  const [test] = withoutNot(condition);
  return presenceTests.includes(equalityOf(test)?.left ?? test) || sideTestOf(project, test) !== undefined;
}

/** The condition under which a node runs. True if it is conditional with no such expression, as in a loop. */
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

/** Whether a node is an early exit such as `if (other.isErr()) return ...`, which otherwise has no effect. */
function stopsForFailure(project: Project, node: ts.Node, presenceTests: readonly ts.Node[]): boolean {
  if (!ts.isIfStatement(node) || node.elseStatement || completes(project, node.thenStatement)) return false;
  const [test, isNegated] = withoutNot(node.expression);
  const side = sideTestOf(project, test);
  return side
    ? (isNegated ? side.whenFalse : side.whenTrue) === 'failure'
    : concernsOnlyFailure(project, test, presenceTests);
}

/** Whether every path from a declaration reaches a use, with no side effect in between. */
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
 * The first use that inspects a stored Result, provided that no side effect or exit comes before it.
 * @param names The variables that can reveal a failure: the Result itself, or its destructured flag and error.
 */
export function firstCheckOf(
  project: Project,
  variable: Variable,
  names: readonly ts.Identifier[],
): ts.Identifier | undefined {
  const uses = names.flatMap((name) => referencesTo(project, name)).sort((a, b) => a.pos - b.pos);
  const presenceTests = ts.isIdentifier(variable.name) ? uses.filter(asksPresence) : [];
  const isIncidental = (use: ts.Identifier): boolean => {
    const call = callTaking(use)?.call;
    return (
      presenceTests.includes(use) ||
      ts.isTypeQueryNode(use.parent) ||
      (call !== undefined && isConsoleCall(project, call))
    );
  };
  const first = uses.find((use) => !isIncidental(use));
  return first && !isWritten(first) && comesNext(project, variable, first, presenceTests) ? first : undefined;
}

/** Whether a variable that holds the outcome of a check is read before any side effect or exit. */
export function isReadNext(project: Project, variable: ts.VariableDeclaration): boolean {
  const [first] = boundNames(variable.name).flatMap((name) => referencesTo(project, name));
  return first !== undefined && comesNext(project, variable, first, []);
}
