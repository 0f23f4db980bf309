import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { declarationOf } from '../../compiler/symbols.js';
import { dottedName } from '../../compiler/syntax/nodes.js';
import { isExhaustive } from '../../flow/paths/coverage.js';
import { walkPaths } from '../../flow/paths/walk.js';

/** The calls after which the compiler itself takes the code for unreachable. */
function endsFlow(project: Project, node: ts.Node): boolean {
  if (!ts.isCallExpression(node) || !ts.isExpressionStatement(node.parent) || dottedName(node.expression) === undefined)
    return false;
  const declaration = declarationOf(project, node.expression);
  return (
    declaration !== undefined && ts.isFunctionLike(declaration) && declaration.type?.kind === ts.SyntaxKind.NeverKeyword
  );
}

/** Whether control can run off the end of a statement, as the compiler sees it: what is written must convince it. */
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
