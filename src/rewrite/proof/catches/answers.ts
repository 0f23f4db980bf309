import type ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { isGlobal } from '../../../compiler/symbols.js';
import { receiverOf, type Invocation } from '../../../compiler/syntax/calls.js';
import { isNever, typeOf } from '../../../compiler/types.js';
import { calleesOf } from '../../../flow/calls/callees.js';
import { isLogger } from '../../../flow/catching/forwarding.js';
import { effectsOf } from '../../../flow/effects/own-effects.js';
import { MAX_FUNCTIONS } from '../../../flow/effects/reach.js';
import { isHarmlessCall } from '../../../flow/throwing/harmless-calls.js';
import { symbolsBehind } from '../../../taxonomy/entry-points.js';
import { knownThrowOf } from '../../../taxonomy/errors.js';
import { apiOfSymbol, isListed } from '../../../taxonomy/frameworks/lookup.js';

/** Whether a call only builds or sends a response, or gives an error to `next`. */
export function onlyResponds(project: Project, call: Invocation): boolean {
  const { expression } = call;
  if (['Response', 'Response.json'].some((name) => isGlobal(project, expression, name))) return true;
  if (knownThrowOf(project, call) ?? isNever(typeOf(project, call))) return false;
  const responder = typeOf(project, receiverOf(call) ?? expression);
  return symbolsBehind(project, responder).some((symbol) =>
    isListed(apiOfSymbol(project, symbol), ({ responders }) => responders),
  );
}

/**
 * Whether the answer of a route's catch can be given inside its `try`, where the catch would get what it throws. It
 * must throw nothing and wait for nothing. Sending a response and writing a log line are taken not to fail.
 */
export function answersWithoutFailing(project: Project, answer: readonly ts.Node[]): boolean {
  const code = new Set(answer);
  for (const root of code) {
    const { throws, calls, openCalls, callsFallible, waits } = effectsOf(project, root);
    if (throws.length > 0 || callsFallible || waits || code.size > MAX_FUNCTIONS) return false;
    for (const [, callee] of calls) code.add(callee);
    for (const call of openCalls) {
      const callees = calleesOf(project, call.expression);
      for (const { fn } of callees) code.add(fn);
      const isTrusted =
        callees.length > 0 || isHarmlessCall(project, call) || isLogger(call.expression) || onlyResponds(project, call);
      if (!isTrusted) return false;
    }
  }
  return true;
}
