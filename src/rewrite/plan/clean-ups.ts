import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isUsing } from '../../compiler/syntax/nodes.js';
import { iteratesPlainly } from '../../flow/effects/value-kinds.js';

/** Whether leaving `child` makes `parent` run something: a `finally`, a disposal, an iterator's `return`. */
export function runsOnExit(project: Project, parent: ts.Node, child: ts.Node): boolean {
  if (ts.isTryStatement(parent)) return parent.finallyBlock !== undefined && parent.finallyBlock !== child;
  if (ts.isForOfStatement(parent) && (parent.awaitModifier ?? !iteratesPlainly(project, parent.expression)))
    return true;
  if (ts.isForOfStatement(parent) || ts.isForStatement(parent))
    return !!parent.initializer && isUsing(parent.initializer);
  const statements = ts.isCaseBlock(parent)
    ? parent.clauses.flatMap((clause) => clause.statements)
    : ts.isBlock(parent)
      ? parent.statements
      : [];
  return statements.some(isUsing);
}

/** Whether awaiting a returned promise would send its rejection to a catch, or delay a `finally` or a disposal. */
export function isGuardedIn(project: Project, fn: ts.Node, node: ts.Node): boolean {
  const guards = (inner: ts.Node): boolean => ts.isTryStatement(inner) || runsOnExit(project, inner, inner);
  return ts.findAncestor(node, (inner) => (inner === fn ? 'quit' : guards(inner))) !== undefined;
}
