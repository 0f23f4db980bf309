import type ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { tryGuarding } from '../../compiler/syntax/control.js';
import { handlerAt } from '../../flow/catching/handlers.js';
import { isAtBoundary } from '../../flow/catching/places.js';
import { isRoute } from '../../taxonomy/places.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { attempt, Refusal, refuse, withPlace, type Reason } from '../refusal.js';
import { endingAt, type Ending } from './endings.js';
import type { FailureClass } from './plain/failure-class.js';
import type { FailurePoint } from './points.js';
import { projectAt } from './scope.js';
import { onlyRethrows, specialiseFor } from './specialise.js';
import type { Receivers, ResultFunction } from './steps/receivers.js';
import { spansFiles } from './strategies.js';

/** The propagation path of a point's failures. */
export interface Propagation {
  /** The catches that act on the failures, innermost first, each with the classes that reach it. */
  catches: { statement: ts.TryStatement; classes: FailureClass[] }[];
  /** The failures that escape every catch. */
  escaping: FailureClass[];
  receiver?: ResultFunction;
  /** Why the escaping failures are rethrown, if there is no receiver. */
  stop?: Reason;
  /** How they are given to the framework, if they stop in a route. */
  ending?: Ending | undefined;
}

/** Whether a point's failure was thrown at the point itself, as opposed to rejecting a promise that is not awaited. */
function wasThrownInPlace({ form, anchor, node, callee }: FailurePoint): boolean {
  return form === 'throw' || form === 'hoisted' || (form === 'checked' && (anchor !== node || !callee?.givesPromise));
}

/** Propagates a point's failures through the enclosing catches. Refuses if one of them cannot be specialised. */
function throughCatches({ project, scope, excluded }: Receivers, point: FailurePoint): Propagation {
  const propagation: Propagation = { catches: [], escaping: [...point.classes] };
  // Stop at test files: tests assert on the throw, and their helpers are not converted.
  const isTested = point.callee && !point.callee.signatures.every((each) => isInTestFile(project, each));
  if (isTested && spansFiles(scope.strategy) && isInTestFile(project, point.node)) refuse('reaches-test');
  if (point.handler) {
    if (specialiseFor(project, point.handler, point.classes).escaping.size > 0) refuse('promise-catch-rethrows');
    return { ...propagation, escaping: [] };
  }
  for (
    let statement = wasThrownInPlace(point) ? tryGuarding(point.anchor) : undefined;
    statement && propagation.escaping.length > 0;
    statement = tryGuarding(statement)
  ) {
    const handler = handlerAt(project, statement.catchClause) ?? refuse('unknown-catch');
    const special = specialiseFor(project, handler, propagation.escaping);
    if (onlyRethrows(special) && !special.singlesOut) continue;
    const reason = excluded.get(statement);
    if (reason !== undefined) refuse(reason);
    // A boundary's catch-all is where throws are meant to end. That of a route has an answer, which a failure gets too.
    if (
      !special.singlesOut &&
      spansFiles(scope.strategy) &&
      !isRoute(project, point.fn) &&
      isAtBoundary(projectAt(project, scope, statement), handler)
    )
      refuse('boundary-catch', handler.node);
    propagation.catches.push({ statement, classes: propagation.escaping });
    propagation.escaping = [...special.escaping];
  }
  return propagation;
}

/** Whether a catch on the propagation path does more with an escaping failure than rethrow it. */
function hasEffectOnEscaping(project: Project, { catches, escaping }: Propagation): boolean {
  return catches.some(({ statement }) => {
    const handler = statement.catchClause && handlerAt(project, statement.catchClause);
    return !handler || escaping.some((failure) => !onlyRethrows(specialiseFor(project, handler, [failure])));
  });
}

export function propagationOf(receivers: Receivers, point: FailurePoint): Propagation {
  const { project, excluded } = receivers;
  const explain = ({ reason, culprit }: Refusal): Reason => (culprit ? withPlace(project, reason, culprit) : reason);
  const stopped = (why: Refusal): Propagation => ({
    catches: [],
    escaping: [...point.classes],
    stop: explain(why),
    ending: endingAt(receivers, point, tryGuarding(point.anchor) !== undefined),
  });
  if (point.check?.kind === 'rethrows') return stopped(new Refusal({ id: 'thrown-again' }));
  // A check cannot be hoisted at this call site, but an `orThrow` fits anywhere.
  const unwritable = point.form === 'hoisted' ? excluded.get(point.node) : undefined;
  if (unwritable) return stopped(new Refusal(unwritable));

  const propagation = attempt(() => throughCatches(receivers, point));
  if (propagation instanceof Refusal) return stopped(propagation);
  if (propagation.escaping.length === 0)
    return point.callee
      ? propagation
      : stopped(new Refusal({ id: 'caught-in-own-function' }, propagation.catches[0]?.statement.catchClause));
  const receiver = attempt(() => receivers.of(point, propagation.escaping));
  if (!(receiver instanceof Refusal)) return { ...propagation, receiver };
  if (hasEffectOnEscaping(project, propagation)) return stopped(receiver);
  return { ...propagation, stop: explain(receiver), ending: endingAt(receivers, point, false) };
}

/** Whether a call's existing check needs a branch for the new failures, to treat them as their throws were treated. */
export function needsNewBranch({ check }: FailurePoint, { catches, receiver }: Propagation): boolean {
  if (!check || check.kind === 'rethrows') return false;
  return check.kind === 'branches' || catches.length > 0 || receiver?.step !== 'extend';
}
