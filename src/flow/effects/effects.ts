import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { isVariableReference, isWritten, variableNamed } from '../../compiler/references.js';
import { callOn, isInvocation, isMemberAccess } from '../../compiler/syntax/nodes.js';
import { contains, visitAll } from '../../compiler/syntax/traversal.js';
import { promiseRejectedBy, throwSiteAt, type ThrowSite } from '../throwing/throw-sites.js';
import { addCall, addWaitedFor } from './call-effects.js';
import { addImplicit, addProperty } from './implicit-effects.js';

/** All that some code does by itself. Unlike the analysis behind the rules, it errs towards "may". */
export interface Effects {
  throws: ThrowSite[];
  calls: [call: ts.Node, code: ts.Node][];
  /** It runs code that cannot be seen. */
  isOpen: boolean;
  /** It calls something of the platform's that fails on bad input, and runs none of the project's code. */
  callsFallible: boolean;
  /** It changes something outside itself. */
  writes: boolean;
  waits: boolean;
  /** It waits for, or hands on, a promise that may have been started elsewhere. */
  passesPromise: boolean;
}

export function noEffects(): Effects {
  return {
    throws: [],
    calls: [],
    isOpen: false,
    callsFallible: false,
    writes: false,
    waits: false,
    passesPromise: false,
  };
}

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
    // Whoever is given a promise's `reject` can fail it with anything.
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
