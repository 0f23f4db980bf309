import ts from 'typescript';
import { ownFiles } from '../../../compiler/files/own-files.js';
import { isPlatformCode } from '../../../compiler/files/packages.js';
import { cachedInProject, type Project } from '../../../compiler/project.js';
import { nodesNamedInProject, variableNamed } from '../../../compiler/references.js';
import { constantValue, declarationOfSymbol } from '../../../compiler/symbols.js';
import { callTaking } from '../../../compiler/syntax/calls.js';
import { isFunctionLiteral, isMemberAccess, nameOf, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { equalityOf, hasOperator } from '../../../compiler/syntax/operators.js';
import { isAnyOrUnknown, isPlatformType, lineageOf, typeOf } from '../../../compiler/types.js';
import { isModulePlumbing, usesOf } from '../../../compiler/uses.js';
import { transitiveCallersOf } from '../../../flow/calls/callers.js';
import { ErrorState } from '../../../flow/catching/error-state.js';
import { exitStatesFor } from '../../../flow/catching/handler-paths.js';
import { handlersAround, handlersGuarding, type Handler } from '../../../flow/catching/handlers.js';
import type { ResultType } from '../../../results/recognise.js';
import { guesses } from '../../../taxonomy/guesses/index.js';
import { mustThrowAt } from '../../../taxonomy/must-throw.js';
import { admits } from '../../plan/failures.js';
import type { FailureClass } from '../../plan/plain/failure-class.js';
import type { Scope } from '../../plan/scope.js';
import { spansFiles } from '../../plan/strategies.js';
import { refuse, whereIs } from '../../refusal.js';
import { checkRunsInPlace } from '../signatures/function-text.js';
import { checkResultsAreChecked } from './checked-results.js';
import { checkNothingActsOnThrow } from './rollbacks.js';

/** Whether a mention of an error class tests a caught error, directly or through a library's matcher. */
function testsCaughtError(project: Project, mention: ts.Node): boolean {
  const { parent } = mention;
  if (callTaking(mention) !== undefined || ts.isCaseClause(parent) || ts.isTypePredicateNode(parent.parent))
    return true;
  if (!ts.isBinaryExpression(parent) || !hasOperator(parent, ts.SyntaxKind.InstanceOfKeyword)) return false;
  const variable = variableNamed(project, constantValue(project, parent.left));
  if (!variable || !(ts.isParameter(variable.parent) || ts.isCatchClause(variable.parent.parent))) return false;
  const declared = typeOf(project, variable);
  const isResultCallback = guesses.takesFailureCallback.matches(
    nameOf(callTaking(variable.parent.parent)?.call.expression),
  );
  return !isResultCallback && (isAnyOrUnknown(declared) || isPlatformType(project, declared, 'Error'));
}

/** The places in the program that single out a thrown instance of a class. */
const placesSinglingOut = cachedInProject((project: Project, symbol: ts.Symbol): ts.Node[] =>
  lineageOf(project, symbol).flatMap((member) => {
    const declaration = declarationOfSymbol(member);
    if (!declaration || (member.name === 'Error' && isPlatformCode(project, declaration))) return [];
    const isOwn = ownFiles(project).includes(declaration.getSourceFile());
    const nameNodes = nodesNamedInProject(project, member.name);
    const mentions = isOwn ? usesOf(project, declaration) : nameNodes.filter((node) => !isModulePlumbing(node));
    const byName = nameNodes.filter(
      (node) => ts.isStringLiteralLike(node) && (equalityOf(node.parent) ?? ts.isCaseClause(node.parent)),
    );
    return [...mentions.filter((mention) => testsCaughtError(project, mention)), ...byName];
  }),
);

/**
 * Refuses unless a function that already returns a Result can return a failure that it used to throw.
 * That is the one change in behaviour that a rewrite makes, so nothing may rely on the throw.
 * @param onlyReachable Whether a catch that plainly cannot get the error from this function may be passed over.
 */
export function checkFailureMayBeReturned(
  project: Project,
  scope: Scope,
  fn: FunctionNode,
  result: ResultType,
  failure: FailureClass,
  onlyReachable: boolean,
): void {
  const { name } = failure.error;
  // A suggestion widens the type.
  const mayWiden = scope.strategy.assumesWiderResult && !onlyReachable;
  if (!mayWiden && !result.errorTypes.some((type) => admits(project, type, failure)))
    refuse({ id: 'result-does-not-admit', name });
  // Only `migrate` shows its reasons. Other strategies run the cheapest and most often failing proof first.
  if (!spansFiles(scope.strategy)) checkResultsAreChecked(project, scope, fn, failure);
  const callers = transitiveCallersOf(project, fn) ?? refuse('too-many-callers');
  const sites = [...callers.values()].flat();
  const mayHaveOtherCallers = sites.some(({ node, via }) =>
    via === 'value' ? !isFunctionLiteral(node) : isMemberAccess(node),
  );
  const guards = new Set(sites.flatMap(({ node }) => handlersGuarding(project, node)));
  const cannotBeReached = (place: ts.Node): boolean => {
    const around = handlersAround(project, place);
    return onlyReachable && !mayHaveOtherCallers && around.length > 0 && !around.some((handler) => guards.has(handler));
  };
  const singlesOut = (handler: Handler): boolean =>
    exitStatesFor(project, handler, failure.error).some(
      (state) => state & (ErrorState.identified | ErrorState.perhapsIdentified),
    );
  const reliant =
    placesSinglingOut(project, failure.symbol).find((place) => !cannotBeReached(place)) ??
    [...guards].find(singlesOut)?.node;
  if (reliant) refuse({ id: 'catch-relies-on-throw', name, place: whereIs(project, reliant) });

  for (const { node: use } of sites) {
    const callback = mustThrowAt(project, use);
    if (callback) refuse({ id: 'run-from-must-throw', callback, place: whereIs(project, use) });
  }
  if (spansFiles(scope.strategy)) checkResultsAreChecked(project, scope, fn, failure);
  checkNothingActsOnThrow(project, callers, name);
  checkRunsInPlace(project, fn.body);
}
