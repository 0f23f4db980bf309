import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { operandsOf, staticValue } from '../../compiler/static-values.js';
import { isInvocation, type Invocation } from '../../compiler/syntax/calls.js';
import { isAssignment, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { isShortCircuit } from '../../compiler/syntax/operators.js';
import { visitOwn } from '../../compiler/syntax/traversal.js';
import { apiOf, entryFor } from '../frameworks/lookup.js';
import { guesses } from '../guesses/index.js';
import { asStatus, builtInStatus, meaningOfCode } from '../statuses.js';

/** The status of `new NotFoundException()`, `new TRPCError({ code })` or `reply.conflict()`. */
function statusOfLibraryError(project: Project, call: Invocation): number | undefined {
  const api = apiOf(project, call.expression);
  const source = entryFor(api, ({ errors }) => errors) ?? entryFor(api, ({ factories }) => factories);
  const status = builtInStatus(project, source, operandsOf(call));
  const meaning = typeof status === 'string' ? meaningOfCode(status) : status;
  return typeof meaning === 'number' ? meaning : undefined;
}

/** The expressions in a node that may be an HTTP status. */
export function placesForStatus(node: ts.Node): readonly ts.Expression[] {
  if (isInvocation(node)) return guesses.takesStatus.matches(nameOf(node.expression)) ? (node.arguments ?? []) : [];
  if (isAssignment(node)) return guesses.statusKey.matches(nameOf(node.left)) ? [node.right] : [];
  if (ts.isPropertyAssignment(node)) return guesses.statusKey.matches(nameOf(node.name)) ? [node.initializer] : [];
  return ts.isReturnStatement(node) && node.expression ? [node.expression] : [];
}

/** The HTTP status that some code responds with, if it is the same on every path. */
export function statusAnsweredBy(project: Project, code: readonly ts.Node[]): number | undefined {
  const certain = new Set<number>();
  const conditional = new Set<number>();
  const statusOf = (node: ts.Expression): number | undefined =>
    ts.isNumericLiteral(unwrap(node)) || nameOf(node) !== undefined ? asStatus(staticValue(project, node)) : undefined;
  const isChoice = (node: ts.Node): boolean =>
    ts.isIfStatement(node) || ts.isSwitchStatement(node) || ts.isConditionalExpression(node) || isShortCircuit(node);
  for (const root of code) {
    visitOwn(root, (node) => {
      const statuses = [
        ...placesForStatus(node).map(statusOf),
        isInvocation(node) ? statusOfLibraryError(project, node) : undefined,
        node === root && ts.isExpression(node) ? statusOf(node) : undefined,
      ].filter((status) => status !== undefined);
      const isCertain =
        statuses.length === 0 || !ts.findAncestor(node, (inner) => (inner === root.parent ? 'quit' : isChoice(inner)));
      for (const status of statuses) (isCertain ? certain : conditional).add(status);
    });
  }
  const [status] = certain;
  return new Set([...certain, ...conditional]).size === 1 ? status : undefined;
}
