import ts from 'typescript';
import { cached } from '../../../compiler/project.js';
import { isAsync } from '../../../compiler/syntax/nodes.js';
import { extendsError } from '../../../taxonomy/errors.js';
import { isGuardedIn } from '../../plan/clean-ups.js';
import { PlanGraph } from '../../plan/graph.js';
import { plainFailuresAmong } from '../../plan/plain/failure-class.js';
import type { FailurePoint } from '../../plan/points.js';
import { refuse } from '../../refusal.js';
import { translatingRethrowerImportedBy } from '../../result-module/existing.js';
import { isOperand, type Code } from '../../text/code.js';
import { resultNamesFor } from '../../text/result-names.js';
import type { RenderContext } from '../context.js';
import { asError } from '../plain-failures.js';
import { promiseOf, unwrapper } from './promises.js';

/** The failures of a call, which are thrown again. */
type Rethrown = Pick<FailurePoint, 'classes' | 'callee'>;

/** For each file, the module of the plain failures that it throws again. One `orThrow` then serves the whole file. */
const translatingHomesOf = cached(({ propagations, units }: PlanGraph) => {
  const homes = new Map<ts.SourceFile, ts.SourceFile>();
  for (const [{ node, classes }, { stop, ending }] of propagations) {
    const [plain] = stop && !ending ? plainFailuresAmong(classes) : [];
    if (plain) homes.set(node.getSourceFile(), plain.home);
  }
  for (const { split, failures, givesPromise } of units.values()) {
    const [plain] = split && givesPromise && !isAsync(split.fn) ? plainFailuresAmong(failures) : [];
    if (split && plain) homes.set(split.fn.getSourceFile(), plain.home);
  }
  return homes;
});

/** The module of `toHttpError` whose `orThrow` a call gets. Undefined where it gets the ordinary one. */
function translatingHomeOf(
  { graph, project, writer, failureModules }: RenderContext,
  { classes, callee }: Rethrown,
): ts.SourceFile | undefined {
  const [plain] = plainFailuresAmong(classes);
  if (plain) return plain.home;
  const home = translatingHomesOf(graph).get(writer.file) ?? translatingRethrowerImportedBy(project, writer.file);
  const fits =
    home &&
    callee &&
    failureModules.canRethrow(home, callee.idiom) &&
    [...classes].every(({ symbol }) => extendsError(project, symbol));
  return fits ? home : undefined;
}

/** Whether a call's failure can be thrown again in one expression. */
export function canRethrow(context: RenderContext, point: Rethrown): boolean {
  const home = translatingHomeOf(context, point);
  const { idiom } = point.callee ?? refuse('no-plain-rewrite');
  return home ? context.failureModules.canRethrow(home, idiom) : context.modules.canRethrow(idiom, context.writer);
}

/** The name of a call's `orThrow`. Undefined where the library has its own way. */
export function rethrowerOf(context: RenderContext, point: Rethrown): string | undefined {
  const { modules, failureModules, writer, root } = context;
  const home = translatingHomeOf(context, point);
  const { idiom } = point.callee ?? refuse('no-plain-rewrite');
  if (home) return failureModules.rethrowerIn(home, idiom, writer, root);
  return idiom.templates.rethrow ? undefined : modules.rethrowerIn(idiom, writer, root);
}

/** Whether a call's failure is only rethrown by a helper, with no catch acting on it first. */
export function isOnlyRethrown(context: RenderContext, point: FailurePoint): boolean {
  const { stop, ending, catches } = context.graph.propagations.get(point) ?? {};
  return !!point.callee && stop !== undefined && !ending && catches?.length === 0 && canRethrow(context, point);
}

/** `orThrow(result)`, or the library's equivalent. */
export function valueOrThrow(context: RenderContext, point: FailurePoint, result: Code): Code {
  const { idiom } = point.callee ?? refuse('no-plain-rewrite');
  const rethrower = rethrowerOf(context, point);
  if (rethrower !== undefined) return `${rethrower}(${result})`;
  const { rethrow } = idiom.templates;
  const needsParentheses = rethrow?.startsWith('$') && !isOperand(result) && /^\(*await\b/.test(result);
  return context.idiom(idiom).fill(rethrow, { $: needsParentheses ? `(${result})` : result });
}

/** A promise that rejects with the failure, as the call did before its conversion. */
export function rejectingAgain(context: RenderContext, point: FailurePoint, call: Code): Code {
  const { project, style } = context;
  const { fn, node, classes } = point;
  const then = (callback: Code): Code => `${promiseOf(context, point, call)}.then(${callback})`;
  if (!canRethrow(context, point))
    return then(unwrapper(context, point, (error) => `throw ${asError(context, classes, error)}${style.semicolon}`));
  const isReturnedAlone = ts.isReturnStatement(node.parent) || node.parent === fn;
  if (fn && isAsync(fn) && !fn.asteriskToken && isReturnedAlone && !isGuardedIn(project, fn, node))
    return valueOrThrow(context, point, `await ${call}`);
  const rethrower = rethrowerOf(context, point);
  if (rethrower !== undefined) return then(rethrower);
  const name = context.names.parameter(...resultNamesFor(project, point), 'outcome');
  return then(`(${name}) => ${valueOrThrow(context, point, name)}`);
}

/** Whether a node is a call that is hoisted with its check, leaving only a read of its value in place. */
export function isCheckedCall(context: RenderContext, node: ts.Node): boolean {
  const point = context.graph.pointAt.get(node);
  return point?.form === 'hoisted' && !isOnlyRethrown(context, point);
}
