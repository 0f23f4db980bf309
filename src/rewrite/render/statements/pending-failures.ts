import ts from 'typescript';
import { tryGuarding } from '../../../compiler/syntax/control.js';
import { isAsync, nameOf, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { hasOperator, isShortCircuit } from '../../../compiler/syntax/operators.js';
import { contains, enclosingFunction } from '../../../compiler/syntax/traversal.js';
import type { Handler } from '../../../flow/catching/handlers.js';
import type { ResultType } from '../../../results/recognise.js';
import type { IdiomWriter } from '../../idioms/idiom.js';
import { catchPlanOf, nodesOfSteps } from '../../plan/catches.js';
import type { FailureClass } from '../../plan/failures.js';
import type { ResultFunction } from '../../plan/steps/receivers.js';
import { bindingReferences, flatSteps, specialiseFor, type Specialised } from '../../plan/specialise.js';
import { refuse } from '../../refusal.js';
import { ELSE_REST, ifStatement, isOperand, lines, THEN_REST, type Code } from '../../text/code.js';
import type { PendingFailure, RenderContext } from '../context.js';
import { usesLibraryPromise } from '../expressions/promise-style.js';
import { writeSteps } from './steps.js';

/** The statements that handle a failure. Unless `leaves` is set, control continues after them. */
interface Handling {
  code: Code;
  leaves: boolean;
  /** Whether `code` is a single `if`, whose condition can be merged with the test of the Result. */
  isOneTest?: boolean;
}

function formOf(receiver: ResultFunction): ResultType['form'] {
  return receiver.result ? receiver.result.form : receiver.unit.givesPromise ? 'promise' : 'settled';
}

/** Whether a function's `return` takes the Result itself. */
function givesSettled(fn: FunctionNode, receiver: ResultFunction): boolean {
  return isAsync(fn) || formOf(receiver) === 'settled';
}

/** The value that makes a function fail with an error. */
export function failureValue(context: RenderContext, fn: FunctionNode, receiver: ResultFunction, error: Code): Code {
  const idiom = context.idiom(receiver.idiom);
  const form = formOf(receiver);
  if (givesSettled(fn, receiver)) return idiom.err(error);
  const isLibraryPromise = receiver.result ? form !== 'promise' : usesLibraryPromise(context.graph, receiver.unit);
  return isLibraryPromise
    ? idiom.fill(form === 'lazy' ? undefined : receiver.idiom.templates.async?.err, { $: error })
    : `Promise.resolve(${idiom.err(error)})`;
}

function leaveFunction(context: RenderContext, { error, point, result, isRethrownBelow }: PendingFailure): Handling {
  const { fn, callee } = point;
  const receiver = context.graph.propagations.get(point)?.receiver;
  const { semicolon } = context.style;
  if (!receiver || !fn) return { code: isRethrownBelow ? '' : `throw ${error}${semicolon}`, leaves: true };
  const fitsAsItIs =
    callee?.idiom.templates.passesFailures && callee.idiom.id === receiver.idiom.id && givesSettled(fn, receiver);
  return {
    code: `return ${(fitsAsItIs ? result : undefined) ?? failureValue(context, fn, receiver, error)}${semicolon}`,
    leaves: true,
  };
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

/** Whether `continue` can skip the rest of a `try`: it ends a loop's body, and the failure is in no inner loop. */
function continuesLoop(context: RenderContext, from: ts.Node, statement: ts.TryStatement): boolean {
  const { parent } = statement;
  const isLast = ts.isBlock(parent) && parent.statements.at(-1) === statement;
  const loop = ts.findAncestor(from, (node) => ts.isIterationStatement(node, false));
  // A `continue` would skip an incrementor or a condition that was moved to the end of the body.
  const moved =
    loop && (ts.isDoStatement(loop) ? loop.expression : ts.isForStatement(loop) ? loop.incrementor : undefined);
  return loop === (isLast ? parent.parent : parent) && !(moved && context.hoisting.has(moved));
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
  // The narrowing of `result.error` is lost in a closure, and between calls of `result.unwrapErr()`.
  const isSimple = isOperand(failing.error) && !(failing.error.endsWith(')') && references.length > 1);
  const isInClosure = references.some(
    (reference) => enclosingFunction(reference) !== enclosingFunction(handler.body ?? reference),
  );
  const needsName =
    !isOnlyRethrown && (!isSimple || isInClosure || references.length > 2) && !/^[\w$]+$/.test(failing.error);
  const isUnused = references.length === 0 && special.escaping.size === 0;
  // The catch's own name is free in a block that holds nothing but its code.
  const isAlone = (context.graph.propagations.get(failing.point)?.catches.length ?? 0) <= 1 && !!failing.point.callee;
  const ownName =
    isAlone && !failing.error.includes(`${nameOf(handler.binding)}.`) ? nameOf(handler.binding) : undefined;
  const error = needsName && !isUnused ? (ownName ?? context.names.fresh('error', 'failure')) : failing.error;
  const binding = error === failing.error ? '' : `const ${error} = ${failing.error}${style.semicolon}`;

  const shadowed = all.map((reference) => context.substitutes.get(reference));
  for (const reference of all) context.substitutes.set(reference, () => error);
  const rethrow = (node: ts.ThrowStatement, classes: readonly FailureClass[]): Code => {
    const onward = handleFailure(context, handler.owner, { ...failing, error, classes, mayOpenElse: false });
    return onward.leaves ? onward.code : refuse('rethrow-does-not-leave', node);
  };
  const code = writeSteps(context, special.steps, all, rethrow);
  all.forEach((reference, index) => {
    const earlier = shadowed[index];
    if (earlier) context.substitutes.set(reference, earlier);
    else context.substitutes.delete(reference);
  });
  return lines(style, [binding, code]);
}

/** Whether a condition would need parentheses after an `&&`. */
function isLoose(node: ts.Expression): boolean {
  return (
    ts.isConditionalExpression(node) ||
    (isShortCircuit(node) && !hasOperator(node, ts.SyntaxKind.AmpersandAmpersandToken))
  );
}

/** The control flow that a throw at a node would have caused, written as ordinary code. */
export function handleFailure(context: RenderContext, from: ts.Node, failing: PendingFailure): Handling {
  const { graph, project, style } = context;
  const isStopped = graph.propagations.get(failing.point)?.catches.length === 0;
  let statement = isStopped ? undefined : tryGuarding(from);
  let plan = statement && catchPlanOf(graph, statement);
  const passesBy = (): boolean =>
    !plan?.incoming.some(({ classes }) => classes.some((failure) => failing.classes.includes(failure)));
  while (statement && passesBy()) {
    statement = tryGuarding(statement);
    plan = statement && catchPlanOf(graph, statement);
  }
  if (!statement || !plan) return leaveFunction(context, failing);

  const special = specialiseFor(project, plan.handler, failing.classes);
  const code = writeBranch(context, plan.handler, special, failing);
  const [first, ...rest] = flatSteps(special.steps);
  const isOneTest =
    !!failing.isRethrownBelow &&
    first?.kind === 'if' &&
    first.whenFalse.length === 0 &&
    rest.length === 1 &&
    !isLoose(first.node.expression);
  if (!special.completes) return { code, leaves: true, isOneTest };
  if (continuesLoop(context, from, statement))
    return { code: lines(style, [code, `continue${style.semicolon}`]), leaves: true };
  if (failing.mayOpenElse && isInTail(from, statement.tryBlock)) return { code, leaves: false };
  return refuse('no-plain-branch', statement);
}

/** The `if` that follows a call which gives a Result. */
export function guard(
  context: RenderContext,
  idiom: IdiomWriter,
  result: Code,
  { code, leaves, isOneTest }: Handling,
): Code {
  if (code === '' && !leaves) return `if (${idiom.isOk(result)})${THEN_REST}`;
  if (isOneTest && code.startsWith('if (')) return `if (${idiom.isErr(result)} && ${code.slice('if ('.length)}`;
  const style = { ...context.style, alwaysBraces: context.style.alwaysBraces || !leaves };
  return ifStatement(style, idiom.isErr(result), code) + (leaves ? '' : ELSE_REST);
}
