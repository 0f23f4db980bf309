import { isLiteralType } from 'ts-api-utils';
import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { declarationOf } from '../../compiler/symbols.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { returnedExpressions } from '../../compiler/syntax/functions.js';
import { isAsync, nameOf, unwrap, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { alternativesOf } from '../../compiler/syntax/operators.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { lineageOf, membersOf, presentMembersOf, typeOf } from '../../compiler/types.js';
import { onlyThrows } from '../../flow/paths/exits.js';
import type { PlanGraph } from '../plan/graph.js';
import { hasInferredType, type Unit } from '../plan/steps/units.js';

/** Whether a unit calls itself through converted functions, so that its inferred type would be circular. */
function isRecursive(graph: PlanGraph, unit: Unit): boolean {
  const callers = new Set([unit]);
  for (const { calls } of callers) {
    for (const caller of calls.flatMap((call) => graph.units.get(enclosingFunction(call) ?? call) ?? [])) {
      if (caller === unit) return true;
      callers.add(caller);
    }
  }
  return false;
}

/** Whether the compiler can go on inferring a converted function's return type. */
export function canStayInferred(
  graph: PlanGraph,
  unit: Unit,
  signature: ts.SignatureDeclaration,
): signature is FunctionNode {
  if (!hasInferredType(signature) || !unit.idiom.templates.infers || graph.needsWrittenType(signature)) return false;
  // The Result of a function that only throws would have no success side, and its wrapper's check would look needless.
  if (unit.split && onlyThrows(unit.split.fn)) return false;
  // An override has to fit its base, whose inferred type would have only its own failures.
  const hasContract = unit.signatures.length === 1 || unit.signatures.some((other) => !hasInferredType(other));
  // A union of promises has no `then` to call.
  // An overloaded Result version repeats its implementation's signature, which then needs a type.
  return (
    hasContract &&
    !unit.split?.overloads.length &&
    (isAsync(signature) || !unit.givesPromise) &&
    !isRecursive(graph, unit)
  );
}

/** Whether two unrelated error classes have the same shape, so that inference may keep only one of them. */
export function hasFailuresOfOneShape(project: Project, { failures }: Unit): boolean {
  const errors = [...failures].filter(({ plain }) => !plain);
  return errors.some((one) =>
    errors.some(
      (other) =>
        !lineageOf(project, one.symbol).includes(other.symbol) &&
        !lineageOf(project, other.symbol).includes(one.symbol) &&
        project.checker.isTypeAssignableTo(one.type, other.type),
    ),
  );
}

/** The keys of an object literal, with those of the literals in it. */
function shapeOf(expression: ts.Expression): string {
  const node = unwrap(expression);
  if (!ts.isObjectLiteralExpression(node)) return '';
  const keys = node.properties.map(
    (member) => (nameOf(member.name) ?? '...') + (ts.isPropertyAssignment(member) ? shapeOf(member.initializer) : ''),
  );
  return `{${keys.sort().join()}}`;
}

/** Whether an expression has a literal type that `ok(...)` would widen: `'draft'`, `false`, `Status.Draft`, a constant. */
function isWidened(project: Project, value: ts.Expression): boolean {
  if (
    ts.isAssertionExpression(value.parent) ||
    isInvocation(value) ||
    !membersOf(project, typeOf(project, value)).some(isLiteralType)
  )
    return false;
  const declaration =
    nameOf(value) === undefined || ts.isLiteralExpression(value) ? undefined : declarationOf(project, value);
  if (!declaration) return !typeOf(project, value).isUnion();
  const { type, initializer } = declaration as Partial<ts.VariableDeclaration>;
  return (
    ts.isEnumMember(declaration) ||
    (!type && !!initializer && alternativesOf(initializer).some((each) => isLiteralType(typeOf(project, each))))
  );
}

/** Whether inference through `ok(...)` would lose a literal type, or the keys that only some returned objects have. */
export function losesByInference(project: Project, fn: FunctionNode, success: ts.Type): boolean {
  const returned = returnedExpressions(fn);
  const members = presentMembersOf(project, success);
  const booleans = members.filter(({ flags }) => flags & ts.TypeFlags.BooleanLiteral);
  const hasLiterals = members.filter(isLiteralType).length > (booleans.length === 2 ? 2 : 0);
  const shapes = returned.flatMap(
    (each) => shapeOf(alternativesOf(each).find(ts.isObjectLiteralExpression) ?? each) || [],
  );
  return (
    (hasLiterals && returned.flatMap(alternativesOf).some((value) => isWidened(project, value))) ||
    new Set(shapes).size > 1
  );
}
