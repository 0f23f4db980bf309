import type ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { contains } from '../../../compiler/syntax/traversal.js';
import { MAX_FUNCTIONS, reachOf } from '../../../flow/effects/reach.js';
import {
  ANY_TEXT,
  outcomeForMessage,
  type MessageTest,
  type TextPattern,
} from '../../../flow/plain-failures/messages.js';
import { constructionAt, messagePatternOf } from '../../../flow/plain-failures/recipes.js';
import { isHarmlessCall } from '../../../flow/throwing/harmless-calls.js';
import type { ThrowSite } from '../../../flow/throwing/throw-sites.js';
import { PlanGraph } from '../../plan/graph.js';
import type { FailureClass } from '../../plan/plain/failure-class.js';
import { onlyResponds } from './answers.js';
import { remainingThrowsOf, runsWrapperOf } from './liveness.js';

/** What is known of the message that a throw has. */
function messageThrownBy(project: Project, { value }: ThrowSite): TextPattern {
  return messagePatternOf(project, value && constructionAt(project, value)?.message);
}

/** Whether some code may still throw an error whose message passes a test, once the rewrite is done. */
export function mayStillThrowMessage(graph: PlanGraph, code: ts.Node, test: MessageTest): boolean {
  const { project } = graph;
  const { throws, calls, openCalls, callsFallible, waits, passesPromise } = reachOf(
    project,
    [code],
    (call) => graph.movedCalls.get(call)?.resultVersion,
  );
  const mayPass = (message: TextPattern): boolean => outcomeForMessage(message, test) !== false;
  const someMayPass = (failures: Iterable<FailureClass>): boolean =>
    [...failures].some(({ plain }) => mayPass(plain?.message ?? ANY_TEXT));
  const reached = [code, ...calls.map(([, callee]) => callee)];
  // A library's error can have any message: a database's or another server's is passed on as it came.
  const runsUnseenCode = openCalls.some((call) => !onlyResponds(project, call) && !isHarmlessCall(project, call));
  return (
    runsUnseenCode ||
    callsFallible ||
    (waits && passesPromise) ||
    reached.length > MAX_FUNCTIONS ||
    throws.some((site) => !graph.pointAt.has(site.node) && mayPass(messageThrownBy(project, site))) ||
    remainingThrowsOf(graph).some(
      ({ node, classes }) => someMayPass(classes) && reached.some((root) => contains(root, node)),
    ) ||
    [...graph.units.values()].some(
      (unit) => unit.split && someMayPass(unit.failures) && runsWrapperOf(graph, calls, unit),
    )
  );
}
