import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isVariableReference } from '../../compiler/references.js';
import { constantValue } from '../../compiler/symbols.js';
import { functionName } from '../../compiler/syntax/functions.js';
import { isMemberAccess } from '../../compiler/syntax/nodes.js';
import { enclosingFunction, firstFrom, someNode } from '../../compiler/syntax/traversal.js';
import { isNever, typeOf } from '../../compiler/types.js';
import { isRethrow } from '../../flow/catching/handlers.js';
import { isExhaustive } from '../../flow/paths/coverage.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import { isExpected } from '../../policy/policy.js';
import { errorIfAll, errorsOf, type ErrorValue } from '../../taxonomy/errors.js';
import { apiOf, isListed } from '../../taxonomy/frameworks/lookup.js';
import { mustThrowAt } from '../../taxonomy/must-throw.js';
import { boundaryAt } from '../../taxonomy/places.js';
import type { Verdict } from '../../taxonomy/verdict.js';

/** The expected error that a site throws, unless it is a rethrow or stands where a throw is the protocol. */
export function expectedErrorAt(
  project: Project,
  { node, value }: ThrowSite,
): (ErrorValue & { verdict: Verdict }) | undefined {
  if (!value || isRethrow(project, value)) return undefined;
  const error = errorIfAll(errorsOf(project, value), ({ verdict }) => isExpected(verdict?.kind));
  if (
    !error?.verdict ||
    boundaryAt(project, node)?.mayThrow ||
    mustThrowAt(project, node) ||
    followsCompleteSwitch(project, node)
  )
    return undefined;
  return { ...error, verdict: error.verdict };
}

/** Whether a node is in a function whose job is to report a bug: `asserts`, or one that takes a `never`. */
export function isInAssertionFunction(node: ts.Node): boolean {
  const fn = enclosingFunction(node);
  if (!fn) return false;
  const isAsserting = fn.type !== undefined && ts.isTypePredicateNode(fn.type) && fn.type.assertsModifier !== undefined;
  const takesNever = fn.parameters.some(({ type }) => type?.kind === ts.SyntaxKind.NeverKeyword);
  return isAsserting || takesNever || /^_?(assert|invariant|unreachable|panic)/.test(functionName(fn) ?? '');
}

/** Whether a throw is the default of a complete switch, or comes right after one. */
function followsCompleteSwitch(project: Project, node: ts.Node): boolean {
  const statement = ts.findAncestor(node, ts.isStatement) ?? node;
  const block = statement.parent;
  const clause = ts.isBlock(block) ? block.parent : block;
  if (ts.isDefaultClause(clause) && isExhaustive(project, clause.parent.parent)) return true;
  const previous = statementBefore(node);
  return previous !== undefined && ts.isSwitchStatement(previous) && isExhaustive(project, previous);
}

function statementBefore(node: ts.Node): ts.Statement | undefined {
  const statement = ts.findAncestor(node, ts.isStatement);
  const siblings = statement && ts.isBlock(statement.parent) ? statement.parent.statements : [];
  return statement && siblings[firstFrom(siblings, statement.pos) - 1];
}

/** Whether the types say that a throw cannot be reached: after a complete switch, or with a `never` in hand. */
export function isUnreachable(project: Project, node: ts.Node): boolean {
  if (followsCompleteSwitch(project, node)) return true;
  const previous = statementBefore(node);
  const demandsNever = (part: ts.Node): boolean =>
    part.kind === ts.SyntaxKind.NeverKeyword && !ts.isAssertionExpression(part.parent);
  const isImpossible = (part: ts.Node): boolean =>
    demandsNever(part) || (isVariableReference(part) && isNever(typeOf(project, part)));
  const isCheck = previous !== undefined && (ts.isVariableStatement(previous) || ts.isExpressionStatement(previous));
  return someNode(node, isImpossible) || (isCheck && someNode(previous, demandsNever));
}

/** Whether a site throws a signal, or throws on what a framework's own test has shown to be one. */
export function throwsSignal(project: Project, { node, value }: ThrowSite): boolean {
  if (value && errorIfAll(errorsOf(project, value), ({ verdict }) => verdict?.kind === 'signal')) return true;
  const guard = value && isRethrow(project, value) ? ts.findAncestor(node, ts.isIfStatement) : undefined;
  const isSignalTest = (part: ts.Node): boolean =>
    ts.isCallExpression(part) && isListed(apiOf(project, part.expression), (framework) => framework.signalTests);
  return guard !== undefined && someNode(guard.expression, isSignalTest);
}

/** The error of no known kind that a site makes and throws. What it only relays, or cannot reach, is not its own. */
export function unclassifiedErrorAt(project: Project, { node, value }: ThrowSite): ErrorValue | undefined {
  if (!value || isRethrow(project, value) || isInAssertionFunction(node)) return undefined;
  const isMadeHere = ({ origin }: ErrorValue): boolean => {
    const made = constantValue(project, origin as ts.Expression);
    return !ts.isIdentifier(made) && !isMemberAccess(made) && !(typeOf(project, made).flags & ts.TypeFlags.Any);
  };
  const error = errorsOf(project, value).find((each) => !each.verdict && isMadeHere(each));
  return error && !isUnreachable(project, node) && !mustThrowAt(project, node) ? error : undefined;
}
