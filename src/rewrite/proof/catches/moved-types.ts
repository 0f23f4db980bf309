import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { isVariableReference, isWritten, nodesNamed } from '../../../compiler/references.js';
import { declarationOf } from '../../../compiler/symbols.js';
import type { Invocation } from '../../../compiler/syntax/calls.js';
import { conditionOf, isTested, regionAround } from '../../../compiler/syntax/control.js';
import { dottedName, isMemberAccess, nameOf, outermost } from '../../../compiler/syntax/nodes.js';
import { equalityOf, hasOperator, isNullishLiteral } from '../../../compiler/syntax/operators.js';
import { contains, findAll, someNode } from '../../../compiler/syntax/traversal.js';
import { isAnyOrUnknown, membersOf, propertyType, typeOf } from '../../../compiler/types.js';
import type { Handler } from '../../../flow/catching/handlers.js';
import { branchReadsOf, checkBranchTakesError } from '../../plan/plain/branch-reads.js';
import type { FailureClass } from '../../plan/plain/failure-class.js';
import { flatSteps, type CatchStep, type Specialised } from '../../plan/specialise.js';
import { refuse } from '../../refusal.js';

// Moved code may have different types in its new position. These checks refuse a move that might not compile.

function compilesWith(project: Project, reference: ts.Identifier, failure: FailureClass, within: ts.Node): boolean {
  const { checker } = project;
  const { parent } = reference;
  const type = typeOf(project, reference);
  if (!isAnyOrUnknown(type)) {
    const isTestedAgain = someNode(
      within,
      (node) => node.end <= reference.pos && hasOperator(node, ts.SyntaxKind.InstanceOfKeyword),
    );
    const isSameClass = type.getSymbol() === failure.symbol;
    return (
      isSameClass || checker.isTypeAssignableTo(failure.type, type) || (isTestedAgain && type.isClassOrInterface())
    );
  }
  if (ts.isAssertionExpression(parent)) {
    const target = typeOf(project, parent);
    return checker.isTypeAssignableTo(failure.type, target) || checker.isTypeAssignableTo(target, failure.type);
  }
  if (isMemberAccess(parent))
    return failure.type.getProperty(nameOf(parent) ?? '') !== undefined && !equalityOf(parent.parent);
  if (ts.isVariableDeclaration(parent) || equalityOf(parent)) return false;
  const expected = type.flags & ts.TypeFlags.Any ? checker.getContextualType(reference) : undefined;
  return expected === undefined || checker.isTypeAssignableTo(failure.type, expected);
}

/** Whether the use of an error's member still compiles once the failure classes give it a narrower type. */
function memberStillFits(project: Project, { parent: access }: ts.Identifier, cases: readonly FailureClass[]): boolean {
  if (!isMemberAccess(access)) return true;
  const { checker } = project;
  const old = typeOf(project, access);
  const types = cases.flatMap(({ type }) => propertyType(project, type, nameOf(access) ?? '') ?? []);
  if (types.length === 0 || types.includes(old)) return true;
  const { parent } = outermost(access);
  const equality = equalityOf(parent);
  const compared = equality
    ? [equality.left, equality.right].filter((side) => !contains(side, access))
    : ts.isSwitchStatement(parent)
      ? parent.caseBlock.clauses.filter(ts.isCaseClause).map(({ expression }) => expression)
      : [];
  const overlaps = (other: ts.Expression): boolean =>
    isNullishLiteral(other) ||
    membersOf(project, typeOf(project, other)).some((part) =>
      types.some((type) => checker.isTypeAssignableTo(part, type) || checker.isTypeAssignableTo(type, part)),
    );
  const expected = old.flags & ts.TypeFlags.Any ? checker.getContextualType(access) : undefined;
  return (
    !isWritten(access) &&
    !ts.isVariableDeclaration(parent) &&
    compared.every(overlaps) &&
    (!expected || compared.length > 0 || types.every((type) => checker.isTypeAssignableTo(type, expected)))
  );
}

/** Refuses catch code that compiles with an `unknown` or `any` error, but not with the failure's class type. */
export function checkTypesOfError(project: Project, handler: Handler, special: Specialised<FailureClass>): void {
  const { steps } = special;
  const reads = branchReadsOf(project, handler, special);
  checkBranchTakesError(project, reads, special);
  const references = reads.direct;
  const check = (list: readonly CatchStep<FailureClass>[], enclosing: ts.Node | undefined): void => {
    for (const step of flatSteps(list)) {
      if (step.kind === 'rethrow' || step.kind === 'taken') continue;
      const code = step.kind === 'if' ? step.node.expression : step.node;
      const fits = (reference: ts.Identifier): boolean =>
        step.cases.every((failure) => compilesWith(project, reference, failure, enclosing ?? code)) &&
        memberStillFits(project, reference, step.cases);
      if (!references.filter((reference) => contains(code, reference)).every(fits)) {
        refuse('catch-needs-wide-type');
      }
      if (step.kind === 'if') {
        check(step.whenTrue, enclosing ?? step.node);
        check(step.whenFalse, enclosing);
      }
    }
  };
  check(steps, undefined);
}

function isPath(node: ts.Node): node is ts.Expression {
  return isVariableReference(node) || (ts.isPropertyAccessExpression(node) && dottedName(node) !== undefined);
}

/** The variables and property chains whose type some code can narrow, by testing or assigning them. */
function pathsNarrowedIn(root: ts.Node): Set<string> {
  const narrows = (node: ts.Node): boolean =>
    isWritten(node) ||
    ts.findAncestor(node, (inner) =>
      ts.isStatement(inner)
        ? 'quit'
        : isTested(inner) || conditionOf(inner.parent) === inner || ts.isSwitchStatement(inner.parent),
    ) !== undefined;
  return new Set(
    findAll(root, isPath)
      .filter(narrows)
      .map((node) => node.getText()),
  );
}

/** Refuses to move catch code into a `try` that narrows a variable which that code compares or reads from. */
export function checkNarrowing(project: Project, block: ts.Block, moved: readonly ts.Node[]): void {
  const narrowed = pathsNarrowedIn(block);
  const isAtRisk = (node: ts.Expression): boolean => {
    if (!narrowed.has(node.getText()) || isWritten(node)) return false;
    const type = typeOf(project, node);
    const isCompared = equalityOf(node.parent) !== undefined || ts.isSwitchStatement(node.parent);
    return type.isUnion() && (isCompared || (isMemberAccess(node.parent) && !(type.flags & ts.TypeFlags.Boolean)));
  };
  if (moved.flatMap((node) => findAll(node, isPath)).some(isAtRisk)) refuse('catch-reads-narrowed');
}

/** Whether code after a node relies on a type that the node narrowed, or on a variable that it assigned first. */
export function narrowsLaterCode(project: Project, node: ts.Node): boolean {
  const region = regionAround(node);
  const firstSeen = new Map<string, ts.Expression>();
  for (const path of findAll(node, isPath)) if (!firstSeen.has(path.getText())) firstSeen.set(path.getText(), path);
  return [...firstSeen].some(([text, first]) => {
    const later = nodesNamed(region, nameOf(first) ?? '')
      .filter(({ pos }) => pos >= node.end)
      .map((name) => (ts.isIdentifier(first) ? name : name.parent))
      .filter((other) => isPath(other) && other.getText() === text);
    const declaration = declarationOf(project, first);
    if (later.length === 0 || (declaration && contains(node, declaration))) return false;
    const wasUnassigned =
      declaration !== undefined &&
      ts.isVariableDeclaration(declaration) &&
      !declaration.initializer &&
      isWritten(first);
    return (
      wasUnassigned || later.some((other) => !isWritten(other) && typeOf(project, other) !== typeOf(project, first))
    );
  });
}

/** Whether a call infers a type argument from its contextual type, which a Result or a new variable would remove. */
export function infersFromContext(signature: ts.SignatureDeclaration, call: Invocation): boolean {
  const mentions = (root: ts.Node | undefined, name: string): boolean =>
    root !== undefined && nodesNamed(root, name).length > 0;
  return (
    !call.typeArguments &&
    (signature.typeParameters ?? []).some(
      ({ name }) =>
        (!signature.type || mentions(signature.type, name.text)) &&
        !signature.parameters.slice(0, call.arguments?.length ?? 0).some((parameter) => mentions(parameter, name.text)),
    )
  );
}
