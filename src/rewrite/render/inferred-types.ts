import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { returnedExpressions } from '../../compiler/syntax/functions.js';
import { isAsync, isFunctionNode, nameOf, unwrap, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { alternativesOf, writtenValue } from '../../compiler/syntax/operators.js';
import { presentMembersOf } from '../../compiler/types.js';
import type { Graph } from '../plan/graph.js';
import { hasInferredType, type Unit } from '../plan/units.js';

/** Whether a unit's failures come back to it, so that its type would depend on itself. */
function isRecursive(graph: Graph, unit: Unit): boolean {
  const callers = new Set([unit]);
  for (const { calls } of callers) {
    for (const caller of calls.flatMap(
      (call) => graph.units.get(ts.findAncestor(call, isFunctionNode) ?? call) ?? [],
    )) {
      if (caller === unit) return true;
      callers.add(caller);
    }
  }
  return false;
}

/** Whether the compiler can go on inferring a converted function's return type. */
export function canStayInferred(
  graph: Graph,
  unit: Unit,
  signature: ts.SignatureDeclaration,
): signature is FunctionNode {
  if (!hasInferredType(signature) || !unit.idiom.templates.infers || graph.needsWrittenType(signature)) return false;
  // An override has to fit its base, whose inferred type would have only its own failures.
  const hasContract = unit.signatures.length === 1 || unit.signatures.some((other) => !hasInferredType(other));
  // A union of promises has no `then` to call.
  return hasContract && (isAsync(signature) || !unit.givesPromise) && !isRecursive(graph, unit);
}

/** Whether wrapping each returned value would lose something: its literal type, or the keys that only another one has. */
export function losesByInference(project: Project, fn: FunctionNode, success: ts.Type): boolean {
  const [returned, members] = [returnedExpressions(fn), presentMembersOf(project, success)];
  const values = returned.flatMap(alternativesOf);
  const hasLiterals = members.some(({ flags }) => flags & (ts.TypeFlags.StringLiteral | ts.TypeFlags.NumberLiteral));
  const isConst = (value: ts.Expression): boolean => ts.isAsExpression(value.parent);
  const shapes = returned
    .map(unwrap)
    .filter(ts.isObjectLiteralExpression)
    .map(({ properties }) =>
      properties
        .map(({ name }) => nameOf(name) ?? '...')
        .sort()
        .join(),
    );
  return (
    (hasLiterals &&
      members.length > 1 &&
      values.some((value) => !isConst(value) && (writtenValue(value) ?? nameOf(value)) !== undefined)) ||
    new Set(shapes).size > 1
  );
}
