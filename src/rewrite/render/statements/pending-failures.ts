import ts from 'typescript';
import { tryGuarding } from '../../../compiler/syntax/control.js';
import { isAsync, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { contains, enclosingFunction } from '../../../compiler/syntax/traversal.js';
import type { Handler } from '../../../flow/catching/handlers.js';
import { catchPlanOf, nodesOfSteps } from '../../plan/catches.js';
import type { FailureClass } from '../../plan/failures.js';
import type { ResultFunction } from '../../plan/graph.js';
import { bindingReferences, flatSteps, specialiseFor, type Specialised } from '../../plan/specialise.js';
import { refuse } from '../../refusal.js';
import { ELSE_REST, ifStatement, isOperand, lines, type Code } from '../../text/code.js';
import type { PendingFailure, RenderContext } from '../context.js';
import { usesLibraryPromise } from '../expressions/promise-style.js';
import { writeSteps } from './steps.js';

/** The statements that deal with a failure. Unless `leaves`, control goes on below them. */
export interface Handling {
  code: Code;
  leaves: boolean;
}

/** The value that makes a function fail with an error. */
export function failureValue(context: RenderContext, fn: FunctionNode, receiver: ResultFunction, error: Code): Code {
  const idiom = context.idiom(receiver.idiom);
  const form = receiver.unit ? (receiver.unit.givesPromise ? 'promise' : 'settled') : receiver.result.form;
  if (isAsync(fn) || form === 'settled') return idiom.err(error);
  const isLibrarys = receiver.unit ? usesLibraryPromise(context.graph, receiver.unit) : form !== 'promise';
  return isLibrarys
    ? idiom.fill(form === 'lazy' ? undefined : receiver.idiom.templates.async?.err, { $: error })
    : `Promise.resolve(${idiom.err(error)})`;
}

/** Who takes some failures that get past every catch. Undefined where they are thrown again. */
function receiverOf({ graph }: RenderContext, { point, classes }: PendingFailure): ResultFunction | undefined {
  const own = graph.routes.get(point);
  // Where several points share a branch, the one in hand may not be the one whose failure gets this far.
  const shared = (own?.catches ?? []).filter(({ statement }) => catchPlanOf(graph, statement)?.placement === 'after');
  const routes = shared
    .flatMap(({ statement }) => catchPlanOf(graph, statement)?.arrivals ?? [])
    .flatMap((arrival) => graph.routes.get(arrival.point) ?? [])
    .filter(({ escaping }) => escaping.some((failure) => classes.includes(failure)));
  if (routes.some(({ receiver }) => receiver) && routes.some(({ receiver }) => !receiver))
    refuse('it shares a catch with a failure that has to be thrown again', shared[0]?.statement);
  return (routes[0] ?? own)?.receiver;
}

function leaveFunction(context: RenderContext, failing: PendingFailure): Handling {
  const { error, point } = failing;
  const receiver = receiverOf(context, failing);
  const statement =
    receiver && point.fn ? `return ${failureValue(context, point.fn, receiver, error)}` : `throw ${error}`;
  return { code: statement + context.style.semicolon, leaves: true };
}

/** Whether nothing more runs in a `try` block once the block that holds a node is done. */
function isInTail(node: ts.Node, block: ts.Block): boolean {
  let statement: ts.Node = ts.findAncestor(node, ts.isStatement) ?? node;
  const siblings = ts.isBlock(statement.parent) ? statement.parent.statements : [];
  if (siblings.some(ts.isFunctionDeclaration)) return false;
  if (ts.isBlock(statement.parent)) statement = statement.parent;
  for (; statement !== block; statement = statement.parent) {
    const { parent } = statement;
    if (!ts.isIfStatement(parent) && !(ts.isBlock(parent) && parent.statements.at(-1) === statement)) return false;
  }
  return true;
}

/** `continue`, where the `try` is the last thing in a loop and the failure arises in no loop of its own. */
function continuesLoop(context: RenderContext, from: ts.Node, statement: ts.TryStatement): boolean {
  const { parent } = statement;
  const isLast = ts.isBlock(parent) && parent.statements.at(-1) === statement;
  const loop = ts.findAncestor(from, (node) => ts.isIterationStatement(node, false));
  // A `continue` would skip a step or a test that has been moved to the end of the body.
  const moved =
    loop && (ts.isDoStatement(loop) ? loop.expression : ts.isForStatement(loop) ? loop.incrementor : undefined);
  return loop === (isLast ? parent.parent : parent) && !(moved && context.hoisting.has(moved));
}

function breakOut(context: RenderContext, statement: ts.TryStatement): Code {
  const exits = context.exitsOf(statement);
  exits.label ??= context.names.fresh('attempt');
  return `break ${exits.label}${context.style.semicolon}`;
}

/** A handler's branch for a failure, with the failure in place of the caught error. */
export function writeBranch(
  context: RenderContext,
  handler: Handler,
  special: Specialised<FailureClass>,
  failing: PendingFailure,
): Code {
  const { project, style } = context;
  const nodes = nodesOfSteps(special.steps);
  const all = bindingReferences(project, handler);
  const references = all.filter((reference) => nodes.some((node) => contains(node, reference)));
  const isOnlyRethrown = references.length === 0 && flatSteps(special.steps).length === 1 && special.escaping.size > 0;
  // A closure forgets what was narrowed about `result.error`, and so does every call of `result.unwrapErr()`.
  const isSimple = isOperand(failing.error) && !(failing.error.endsWith(')') && references.length > 1);
  const isInClosure = references.some(
    (reference) => enclosingFunction(reference) !== enclosingFunction(handler.body ?? reference),
  );
  const needsName =
    !isOnlyRethrown && (!isSimple || isInClosure || references.length > 2) && !/^[\w$]+$/.test(failing.error);
  const isUnused = references.length === 0 && special.escaping.size === 0;
  const error = needsName && !isUnused ? context.names.fresh('error', 'failure') : failing.error;
  const binding = error === failing.error ? '' : `const ${error} = ${failing.error}${style.semicolon}`;

  const shadowed = all.map((reference) => context.substitutes.get(reference));
  for (const reference of all) context.substitutes.set(reference, () => error);
  const rethrow = (node: ts.ThrowStatement, classes: readonly FailureClass[]): Code => {
    const onward = handleFailure(context, handler.owner, { ...failing, error, classes, mayOpenElse: false });
    return onward.leaves ? onward.code : refuse('a failure cannot be passed on from a catch', node);
  };
  const code = writeSteps(context, special.steps, all, rethrow);
  all.forEach((reference, index) => {
    const earlier = shadowed[index];
    if (earlier) context.substitutes.set(reference, earlier);
    else context.substitutes.delete(reference);
  });
  return lines(style, [binding, code]);
}

/** What a throw from a node would have led to, written as ordinary code. */
export function handleFailure(context: RenderContext, from: ts.Node, failing: PendingFailure): Handling {
  const { graph, project, style } = context;
  const isStopped = graph.routes.get(failing.point)?.catches.length === 0;
  let statement = isStopped ? undefined : tryGuarding(from);
  let plan = statement && catchPlanOf(graph, statement);
  const passesBy = (): boolean =>
    !plan?.arrivals.some(({ classes }) => classes.some((failure) => failing.classes.includes(failure)));
  while (statement && passesBy()) {
    statement = tryGuarding(statement);
    plan = statement && catchPlanOf(graph, statement);
  }
  if (!statement || !plan) return leaveFunction(context, failing);

  if (plan.placement === 'after') {
    const exits = context.exitsOf(statement);
    exits.variable ??= context.names.fresh('failure');
    return {
      code: lines(style, [`${exits.variable} = ${failing.error}${style.semicolon}`, breakOut(context, statement)]),
      leaves: true,
    };
  }
  const special = specialiseFor(project, plan.handler, failing.classes);
  const code = writeBranch(context, plan.handler, special, failing);
  if (!special.completes) return { code, leaves: true };
  if (continuesLoop(context, from, statement))
    return { code: lines(style, [code, `continue${style.semicolon}`]), leaves: true };
  if (failing.mayOpenElse && isInTail(from, statement.tryBlock)) return { code, leaves: false };
  return { code: lines(style, [code, breakOut(context, statement)]), leaves: true };
}

/** The `if` that follows a call which gives a Result. */
export function guard(context: RenderContext, isErr: Code, { code, leaves }: Handling): Code {
  const statement = ifStatement({ ...context.style, alwaysBraces: context.style.alwaysBraces || !leaves }, isErr, code);
  return leaves ? statement : statement + ELSE_REST;
}
