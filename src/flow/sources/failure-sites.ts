import ts from 'typescript';
import { promiseMethodOf } from '../../compiler/callbacks.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { constantValue } from '../../compiler/symbols.js';
import { callOn, callTaking, isInvocation, receiverOf } from '../../compiler/syntax/calls.js';
import { tryOfBlock } from '../../compiler/syntax/control.js';
import { isWrapper, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { alternativesOf, isNullishLiteral } from '../../compiler/syntax/operators.js';
import { contains, visitAll } from '../../compiler/syntax/traversal.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { absorbsAll } from '../catching/handler-paths.js';
import { handlerAt, isCatchVariable } from '../catching/handlers.js';
import { throwSiteAt } from '../throwing/throw-sites.js';
import { isWaitedFor } from './call-failures.js';

/** Whether a function that is written in some code runs as a part of it, as far as syntax tells. */
function runsWithCode(fn: ts.Node): boolean {
  const taker = ts.findAncestor(
    fn.parent,
    (node) => !ts.isObjectLiteralExpression(node) && !ts.isPropertyAssignment(node) && !isWrapper(node),
  );
  if (!taker || !isInvocation(taker)) return false;
  return !guesses.subscribes.matches(nameOf(taker.expression)) && (!!callOn(fn) || !!callTaking(fn));
}

/** The callback that a `then` is given by name, as in `.then(orThrow)`. */
function callbacksNamedIn({ expression, arguments: [callback] }: ts.CallExpression): ts.Expression[] {
  const isNamed = callback && ts.isIdentifier(callback) && !isNullishLiteral(callback);
  return isNamed && nameOf(expression) === 'then' ? [callback] : [];
}

/** The calls, waits, throws and named callbacks in some code whose failure can get out of it, in source order. */
export const failureSitesIn = cachedInProject((project: Project, code: ts.Node): ts.Node[] => {
  const sites: ts.Node[] = [];
  const visit = (node: ts.Node): boolean => {
    if (ts.isTypeNode(node) || ts.isVoidExpression(node) || ts.isClassLike(node)) return false;
    if (node !== code && ts.isFunctionLike(node)) return runsWithCode(node);
    const guard = node === code ? undefined : tryOfBlock(node);
    if (guard) return !absorbsAll(project, handlerAt(project, guard.catchClause));
    if (ts.isCallExpression(node) && absorbsAll(project, handlerAt(project, node))) return false;
    const site = throwSiteAt(project, node);
    if (site) {
      // The `reject` of a promise that is created outside this code does not make this code fail.
      if (site.promise && !contains(code, site.promise)) return false;
      // A rethrown error is already counted at its original site.
      if (!site.value || !isCatchVariable(project, site.value)) sites.push(node);
      return false;
    }
    const chained = ts.isCallExpression(node) && promiseMethodOf(project, node) ? receiverOf(node) : undefined;
    if (chained && !isInvocation(unwrap(chained))) sites.push(chained);
    if (chained && ts.isCallExpression(node)) sites.push(...callbacksNamedIn(node));
    const isBareWait = ts.isAwaitExpression(node) && !alternativesOf(node.expression).every(isInvocation);
    if (isInvocation(node) || isBareWait || (ts.isForOfStatement(node) && node.awaitModifier)) sites.push(node);
    return true;
  };
  visitAll(code, visit);
  return sites;
});

/** The failure sites that can reject a promise. What runs before the promise exists, such as a plain argument, cannot. */
export function failureSitesOfPromise(project: Project, promise: ts.Expression): ts.Node[] {
  const value = constantValue(project, promise);
  if (!isInvocation(value)) return ts.isArrayLiteralExpression(value) ? failureSitesIn(project, value) : [value];
  const rejects = (node: ts.Node): boolean => {
    const argument = ts.findAncestor(node, (inner) =>
      inner === value ? 'quit' : ts.isFunctionLike(inner) || !!callTaking(inner),
    );
    return !argument || ts.isFunctionLike(argument) || !isInvocation(node) || isWaitedFor(project, node);
  };
  return failureSitesIn(project, value).filter(rejects);
}
