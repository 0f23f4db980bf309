import ts from 'typescript';
import { isAsync } from '../../../compiler/syntax/nodes.js';
import { isGuardedIn } from '../../plan/catches.js';
import type { FailurePoint } from '../../plan/points.js';
import { refuse } from '../../refusal.js';
import { isOperand, type Code } from '../../text/code.js';
import { resultNamesFor } from '../../text/result-names.js';
import type { RenderContext } from '../context.js';
import { promiseOf, unwrapper } from './promises.js';

/** Whether a call's failure is only rethrown by a helper, with no catch acting on it first. */
export function isOnlyRethrown({ graph, modules, writer }: RenderContext, point: FailurePoint): boolean {
  const propagation = graph.propagations.get(point);
  return (
    !!point.callee &&
    propagation?.stop !== undefined &&
    propagation.catches.length === 0 &&
    modules.canRethrow(point.callee.idiom, writer)
  );
}

/** `orThrow(result)`, or the library's equivalent. */
export function valueOrThrow(context: RenderContext, { callee }: FailurePoint, result: Code): Code {
  const { idiom } = callee ?? refuse('no-plain-rewrite');
  const { rethrow } = idiom.templates;
  if (!rethrow) return `${context.modules.rethrowerIn(idiom, context.writer, context.root)}(${result})`;
  const needsParentheses = rethrow.startsWith('$') && !isOperand(result) && /^\(*await\b/.test(result);
  return context.idiom(idiom).fill(rethrow, { $: needsParentheses ? `(${result})` : result });
}

/** A promise that rejects with the failure, as the call did before its conversion. */
export function rejectingAgain(context: RenderContext, point: FailurePoint, call: Code): Code {
  const { project, modules, writer, style } = context;
  const { fn, node, callee = refuse('no-plain-rewrite') } = point;
  const then = (callback: Code): Code => `${promiseOf(context, point, call)}.then(${callback})`;
  if (!modules.canRethrow(callee.idiom, writer))
    return then(unwrapper(context, point, (error) => `throw ${error}${style.semicolon}`));
  const isReturnedAlone = ts.isReturnStatement(node.parent) || node.parent === fn;
  if (fn && isAsync(fn) && !fn.asteriskToken && isReturnedAlone && !isGuardedIn(project, fn, node))
    return valueOrThrow(context, point, `await ${call}`);
  if (!callee.idiom.templates.rethrow) return then(modules.rethrowerIn(callee.idiom, writer, context.root));
  const name = context.names.parameter(...resultNamesFor(project, point), 'outcome');
  return then(`(${name}) => ${valueOrThrow(context, point, name)}`);
}

/** Whether a node is a call that is hoisted with its check, leaving only a read of its value in place. */
export function isCheckedCall(context: RenderContext, node: ts.Node): boolean {
  const point = context.graph.pointAt.get(node);
  return point?.form === 'hoisted' && !isOnlyRethrown(context, point);
}
