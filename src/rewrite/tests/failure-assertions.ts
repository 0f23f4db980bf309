import ts from 'typescript';
import { cached, type Project } from '../../compiler/project.js';
import { nodesNamed } from '../../compiler/references.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { regionAround } from '../../compiler/syntax/control.js';
import { nameOf, propertyValue } from '../../compiler/syntax/nodes.js';
import { contains, findAll, someNode } from '../../compiler/syntax/traversal.js';
import { isPlatformType, typeOf } from '../../compiler/types.js';
import { reachOf } from '../../flow/effects/reach.js';
import { errorsThrownAt } from '../../flow/summaries/thrown-errors.js';
import { throwSiteAt, type Thrown } from '../../flow/throwing/throw-sites.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { PlanGraph } from '../plan/graph.js';
import type { FailureClass } from '../plan/plain/failure-class.js';
import type { FailurePoint } from '../plan/points.js';
import { remainingThrowsOf } from '../proof/catches/liveness.js';
import { expectationOf, fitsExpectation, saysNothing, type Expectation } from './expectations.js';
import { isReturnedByMock } from './mocked-failures.js';
import { settingOf } from './runners.js';
import { THROW_MATCHERS, throwAssertionOn, type ThrowAssertion } from './throw-assertions.js';

/** An assertion on a throw, and what a converted call has to do with it. */
export interface FailureAssertion extends ThrowAssertion {
  expectation: Expectation;
  /** The failures that it expects. None where it expects an error that is still thrown, and so stays as it is. */
  failures: FailureClass[];
}

/** Whether a test makes something else fail, so that the error which it expects may come from there. */
function injectsErrors(graph: PlanGraph, statement: ts.Node): boolean {
  const { project } = graph;
  const injects = (node: ts.Node): boolean => {
    const error =
      throwSiteAt(project, node)?.value ??
      (ts.isCallExpression(node) && settingOf(node) === 'rejection' ? node.arguments[0] : undefined);
    return error !== undefined && !isReturnedByMock(graph, error);
  };
  return someNode(regionAround(statement), injects);
}

function isSameError(failure: FailureClass, { error, source }: Thrown): boolean {
  const { plain, symbol } = failure;
  if (!plain) return error.symbol === symbol;
  return plain.thrown ? plain.thrown.node === source : plain.code === error.classification?.code;
}

function assertionAt(graph: PlanGraph, point: FailurePoint): FailureAssertion | undefined {
  const { project } = graph;
  const { node, callee, classes } = point;
  const assertion =
    callee?.step === 'convert' && ts.isCallExpression(node)
      ? throwAssertionOn(project, node, callee.givesPromise)
      : undefined;
  const hasOtherCall = (other: ts.Node): boolean =>
    other !== node && ts.isCallExpression(other) && graph.rewrites(other);
  if (!assertion || someNode(assertion.statement, hasOtherCall)) return undefined;
  const expectation = expectationOf(project, assertion);
  const thrown = findAll(node, isInvocation).flatMap((call) => errorsThrownAt(project, call));
  const fitting = thrown.filter(({ error }) => fitsExpectation(project, error, expectation));
  const isReturned = (each: Thrown): boolean =>
    graph.rewrites(each.source) && [...classes].some((failure) => isSameError(failure, each));
  if (fitting.length > 0 && !fitting.some(({ source }) => graph.rewrites(source)))
    return { ...assertion, expectation, failures: [] };
  const failures = [...classes].filter((failure) => fitting.some((each) => isSameError(failure, each)));
  const { calls, isOpen } = reachOf(project, [node]);
  const isAlsoThrown = remainingThrowsOf(graph).some(
    (remaining) =>
      remaining.classes.some((failure) => failures.includes(failure)) &&
      calls.some(([, code]) => contains(code, remaining.node)),
  );
  const isSure =
    failures.length > 0 && fitting.every(isReturned) && !isAlsoThrown && !(isOpen && saysNothing(expectation));
  return isSure && !injectsErrors(graph, assertion.statement) && canStateOnValue(project, assertion, classes)
    ? { ...assertion, expectation, failures }
    : undefined;
}

/** Whether an assertion on the failure can say all that the assertion on the throw said. */
function canStateOnValue(
  project: Project,
  { library, expected: [first] }: ThrowAssertion,
  classes: Iterable<FailureClass>,
): boolean {
  if (!first || ('matcher' in library && !THROW_MATCHERS.includes(library.matcher))) return true;
  const type = typeOf(project, first);
  const isText = (type.flags & ts.TypeFlags.StringLike) !== 0;
  if (isPlatformType(project, type, 'RegExp') || type.getConstructSignatures().length > 0) return true;
  if ('matcher' in library) return isText || (ts.isNewExpression(first) && nodesNamed(first, 'cause').length === 0);
  const isReadable = ({ name }: ts.ObjectLiteralElementLike): boolean => {
    const key = nameOf(name) ?? '';
    return (
      propertyValue(first, key) !== undefined &&
      (['message', 'name'].includes(key) ||
        [...classes].every(({ plain, type: own }) => !plain && own.getProperty(key)))
    );
  };
  return ts.isObjectLiteralExpression(first) && first.properties.every(isReadable);
}

const assertionsOf = cached((graph: PlanGraph) => cached((point: FailurePoint) => assertionAt(graph, point)));

/** The assertion that a test makes on a converted call's throw, if it is known which error that expects. */
export function failureAssertionAt(graph: PlanGraph, point: FailurePoint): FailureAssertion | undefined {
  return isInTestFile(graph.project, point.node) && graph.mayAssertOnValue(point.node)
    ? assertionsOf(graph)(point)
    : undefined;
}
