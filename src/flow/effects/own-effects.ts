import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { isVariableReference, isWritten, variableNamed } from '../../compiler/references.js';
import { callOn, isInvocation } from '../../compiler/syntax/calls.js';
import { isMemberAccess } from '../../compiler/syntax/nodes.js';
import { contains, visitAll } from '../../compiler/syntax/traversal.js';
import { promiseRejectedBy, throwSiteAt } from '../throwing/throw-sites.js';
import { addCall, addWaitedFor } from './call-effects.js';
import { noEffects, type Effects } from './effects.js';
import { addImplicit, addProperty } from './implicit-effects.js';

function isOutsideWrite(project: Project, target: ts.Node, root: ts.Node): boolean {
  const variable = variableNamed(project, target);
  const isOwnField =
    ts.isConstructorDeclaration(root) && isMemberAccess(target) && target.expression.kind === ts.SyntaxKind.ThisKeyword;
  return !isOwnField && (!variable || !contains(root, variable));
}

export const effectsOf = cachedInProject((project: Project, root: ts.Node): Effects => {
  const effects = noEffects();
  visitAll(root, (node) => {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return false;
    const site = throwSiteAt(project, node);
    if (site) effects.throws.push(site);
    else if (isInvocation(node)) addCall(project, node, effects);
    else if (isMemberAccess(node) || (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)))
      addProperty(project, node, effects);
    else addImplicit(project, node, effects);

    effects.waits ||= ts.isAwaitExpression(node);
    const handedOn =
      ts.isAwaitExpression(node) || ts.isReturnStatement(node)
        ? node.expression
        : ts.isArrowFunction(node) && !ts.isBlock(node.body)
          ? node.body
          : undefined;
    if (handedOn) addWaitedFor(project, handedOn, effects);
    // Code that receives a promise's `reject` can reject it with any value.
    effects.passesPromise ||=
      ts.isIdentifier(node) &&
      isVariableReference(node) &&
      !callOn(node) &&
      promiseRejectedBy(project, node) !== undefined;
    const isPlace = isMemberAccess(node) || ts.isIdentifier(node);
    effects.writes ||=
      ts.isDeleteExpression(node) || (isPlace && isWritten(node) && isOutsideWrite(project, node, root));
    return true;
  });
  return effects;
});
