import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isWritten, referencesTo, variableNamed } from '../../compiler/references.js';
import { constantValue } from '../../compiler/symbols.js';
import { isAssignment, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { alternativesOf, equalityOf, isNegation, isNullishLiteral } from '../../compiler/syntax/operators.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { isVisibleOutsideFile } from '../../compiler/uses.js';
import { failureBuiltBy } from '../../results/operations.js';
import { sideTestOf } from '../../results/side-tests.js';
import { exitsAfter, feasible, isThrowing } from '../paths/exits.js';
import { walkPathsAfter, type Exit, type PathVisitor } from '../paths/walk.js';

/** A Result that sits in variables, waiting to be looked at. */
export interface Held {
  /** The declaration or assignment that puts it there. */
  store: ts.Node;
  variables: ts.Identifier[];
  isCheck: (reference: ts.Identifier) => boolean;
  /** The destructured value, whose presence proves success. */
  value?: ts.Identifier;
}

export type Neglect = 'never-read' | 'overwritten' | 'some-path';

/** A walk that is cut short by these has no answer. */
const QUICK_STEPS = 300;
const MAX_STEPS = 5000;

/** The variable whose presence a condition tests, and whether it is there when the condition holds. */
function presenceTest(project: Project, condition: ts.Expression): [ts.Identifier | undefined, boolean] {
  const equality = equalityOf(condition);
  if (!equality) return [variableNamed(project, condition), true];
  return [isNullishLiteral(equality.right) ? variableNamed(project, equality.left) : undefined, !equality.equal];
}

/** Whether a condition has shown that something else failed. */
function showsOtherFailure(project: Project, condition: ts.Expression, truth: boolean): boolean {
  const [variable, whenPresent] = presenceTest(project, condition);
  if (variable && /^(e|err)$|err(or)?s?$|failure$/i.test(variable.text)) return truth === whenPresent;
  const test = sideTestOf(project, constantValue(project, condition));
  return (truth ? test?.whenTrue : test?.whenFalse) === 'failure';
}

/** The conditions under which a store runs, by their text: a later test of the same one goes the same way. */
function guardsOf(store: ts.Node): Map<string, boolean> {
  const guards = new Map<string, boolean>();
  for (let node = store; !ts.isFunctionLike(node) && !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    if (!ts.isIfStatement(parent) || parent.expression === node) continue;
    const condition = unwrap(parent.expression);
    const holds = parent.thenStatement === node;
    guards.set((isNegation(condition) ? condition.operand : condition).getText(), holds !== isNegation(condition));
  }
  return guards;
}

function returnsFailure(project: Project, { node }: Exit): boolean {
  const value = ts.isReturnStatement(node) ? node.expression : undefined;
  return (
    value !== undefined &&
    alternativesOf(value).every(
      (each) =>
        failureBuiltBy(project, each) ?? nameOf(ts.isCallExpression(each) ? each.expression : undefined) === 'reject',
    )
  );
}

/** With `isQuick`, no type is asked for: no answer is then final, but "checked". */
function findNeglect(project: Project, held: Held, isQuick: boolean): Neglect | undefined {
  const { store, variables, isCheck } = held;
  const owner = enclosingFunction(store);
  const references = variables.flatMap((variable) => referencesTo(project, variable));
  const checks = new Set<ts.Node>(references.filter((reference) => !isWritten(reference) && isCheck(reference)));
  const isShared = (variable: ts.Identifier): boolean =>
    enclosingFunction(variable) !== owner ||
    (!owner && isVisibleOutsideFile(project, variable.parent as ts.NamedDeclaration));
  if (variables.some(isShared) || [...checks].some((check) => enclosingFunction(check) !== owner)) return undefined;
  if (checks.size === 0) return 'never-read';

  let neglect: Neglect | undefined;
  let steps = 0;
  const guards = isQuick ? undefined : guardsOf(store);
  const visitor: PathVisitor<true> = {
    after(node) {
      if (neglect || checks.has(node)) return undefined;
      if (++steps > (isQuick ? QUICK_STEPS : MAX_STEPS)) {
        if (isQuick) neglect = 'some-path';
        return undefined;
      }
      const isOverwrite =
        node === store || (isAssignment(node) && references.some((reference) => reference === node.left));
      if (isOverwrite) neglect = node === store && ts.isVariableDeclaration(store) ? 'some-path' : 'overwritten';
      // A throw that is caught nearby leads to a handler, which is busy with that failure.
      return isOverwrite || ts.isThrowStatement(node) ? undefined : true;
    },
    assume(condition, truth) {
      const [variable, whenPresent] = presenceTest(project, condition);
      if (variable && variables.includes(variable)) return truth === whenPresent || undefined;
      if (variable && variable === held.value) return truth !== whenPresent || undefined;
      if (!guards) return true;
      return guards.get(condition.getText()) === !truth || showsOtherFailure(project, condition, truth)
        ? undefined
        : true;
    },
    exit(exit) {
      if (!isThrowing(exit) && (isQuick || !returnsFailure(project, exit))) neglect ??= 'some-path';
    },
  };
  walkPathsAfter(store, true, isQuick ? visitor : feasible(project, visitor));
  return neglect;
}

/** Whether syntax alone shows that a stored value is looked at on every path, whatever its type. */
export function isPlainlyChecked(project: Project, held: Held): boolean {
  return findNeglect(project, held, true) === undefined;
}

/** How a stored Result can go unchecked, if it can. */
export function neglectOf(project: Project, held: Held): Neglect | undefined {
  return findNeglect(project, held, false);
}

/** Whether a node runs only on the way out with another failure, which its own must not replace. */
export function isOnFailingPath(project: Project, node: ts.Node): boolean {
  const isFailureBranch = (inner: ts.Node): boolean | 'quit' => {
    if (ts.isFunctionLike(inner) || ts.isSourceFile(inner)) return 'quit';
    const { parent } = inner;
    if (!ts.isIfStatement(parent) || parent.expression === inner) return ts.isCatchClause(inner);
    const condition = unwrap(parent.expression);
    const truth = (parent.thenStatement === inner) !== isNegation(condition);
    return showsOtherFailure(project, isNegation(condition) ? condition.operand : condition, truth);
  };
  const exits = ts.findAncestor(node, isFailureBranch) ? exitsAfter(project, node) : [];
  return exits.length > 0 && exits.every((exit) => isThrowing(exit) || returnsFailure(project, exit));
}
