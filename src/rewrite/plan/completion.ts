import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { declarationOf } from '../../compiler/symbols.js';
import { dottedName } from '../../compiler/syntax/nodes.js';
import { isExhaustive } from '../../flow/paths/coverage.js';
import { walkPaths } from '../../flow/paths/walk.js';

/** Whether the compiler treats the code after a call as unreachable. */
function endsFlow(project: Project, node: ts.Node): boolean {
  if (!ts.isCallExpression(node) || !ts.isExpressionStatement(node.parent) || dottedName(node.expression) === undefined)
    return false;
  const declaration = declarationOf(project, node.expression);
  return (
    declaration !== undefined && ts.isFunctionLike(declaration) && declaration.type?.kind === ts.SyntaxKind.NeverKeyword
  );
}

/** Whether control can reach the end of a statement, by the compiler's own analysis, since the output must compile. */
export const completes = cachedInProject((project: Project, statement: ts.Node): boolean => {
  const ends: ts.Node[] = [];
  walkPaths(statement, true, {
    entersEveryCatch: true,
    halts: (node) => endsFlow(project, node),
    choose: (node, clause) => (clause || !isExhaustive(project, node) ? true : undefined),
    exit({ kind, node }) {
      if (kind === 'end') ends.push(node);
    },
  });
  return ends.length > 0;
});

/** Whether a node follows a `throw` or a `return`. The compiler narrows nothing there, so no check compiles. */
export function isDeadCode(node: ts.Node): boolean {
  const followsEnd = (inner: ts.Node): boolean =>
    ts.isBlock(inner.parent) &&
    inner.parent.statements.some(
      (before) => before.end <= inner.pos && (ts.isThrowStatement(before) || ts.isReturnStatement(before)),
    );
  return (
    ts.findAncestor(node, (inner) =>
      ts.isFunctionLike(inner) || ts.isSourceFile(inner) ? 'quit' : followsEnd(inner),
    ) !== undefined
  );
}
