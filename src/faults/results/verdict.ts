import ts from 'typescript';
import type { Invocation } from '../../compiler/syntax/calls.js';
import { isReportedOnCatch } from '../handlers/dead-catches.js';
import { whereThrowsAreAllowed, type Verdict } from '../verdict.js';
import type { LostResult } from './checks.js';
import { dropsRequiredAnswer } from './must-use-tag.js';
import { lossOfAnswer, lossOfConstructed, lossOfNamedCallback } from './unchecked.js';
import { unexpectedFailureAt } from './unexpected-failures.js';
import { lossOfReasons } from './unread-reasons.js';

/** A discarded return value of a function tagged `@mustUse`. It need not be a Result. */
interface DroppedAnswer {
  reason: 'tagged';
  node: ts.Node;
}

/** What is wrong with how a call's return value is used. */
export const RESULT_VERDICT = {
  // The catch shows that its author expected a throw, which is the mistake to name.
  'no-dead-catch': isReportedOnCatch,
  'must-use-result'(
    project,
    call,
    { allowVoid = true, allowReported = false },
    rules,
  ): LostResult | DroppedAnswer | false {
    const context = { project, allowVoid, allowReported, leavesUnsafeAccess: rules.has('no-unsafe-result-access') };
    if (ts.isNewExpression(call)) return lossOfConstructed(context, call) ?? false;
    return (
      lossOfAnswer(context, call) ??
      lossOfNamedCallback(project, call) ??
      lossOfReasons(context, call) ??
      (dropsRequiredAnswer(context, call) && { reason: 'tagged', node: call.expression })
    );
  },
} satisfies Verdict<Invocation>;

/** What is wrong with an expression that builds a failure. */
export const FAILURE_VERDICT = {
  'no-unexpected-in-result': whereThrowsAreAllowed(unexpectedFailureAt),
} satisfies Verdict<ts.Expression>;
