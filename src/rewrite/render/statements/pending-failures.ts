import ts from 'typescript';
import { tryGuarding } from '../../../compiler/syntax/control.js';
import { isAsync, nameOf, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { hasOperator, isShortCircuit } from '../../../compiler/syntax/operators.js';
import { contains, enclosingFunction } from '../../../compiler/syntax/traversal.js';
import { typeOf } from '../../../compiler/types.js';
import type { Handler } from '../../../flow/catching/handlers.js';
import type { ResultType } from '../../../results/recognise.js';
import { boundaryOfFunction, isRoute } from '../../../taxonomy/places.js';
import type { IdiomWriter } from '../../idioms/idiom.js';
import { catchPlanOf, nodesOfSteps } from '../../plan/catches.js';
import { branchReadsOf } from '../../plan/plain/branch-reads.js';
import type { FailureClass } from '../../plan/plain/failure-class.js';
import type { FailurePoint } from '../../plan/points.js';
import { bindingReferences, flatSteps, specialiseFor, type Specialised } from '../../plan/specialise.js';
import type { ResultFunction } from '../../plan/steps/receivers.js';
import { refuse } from '../../refusal.js';
import { ELSE_REST, ifStatement, isOperand, lines, THEN_REST, type Code } from '../../text/code.js';
import type { PendingFailure, RenderContext } from '../context.js';
import { usesLibraryPromise } from '../expressions/promise-style.js';
import { asError, directReadsOf } from '../plain-failures.js';
import { endingStatement } from '../routes.js';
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

function leaveFunction(
  context: RenderContext,
  { error, classes, point, result, isRethrownBelow }: PendingFailure,
): Handling {
  const { fn, callee } = point;
  const { receiver, ending = 'throw' } = context.graph.propagations.get(point) ?? {};
  const { semicolon } = context.style;
  if (!receiver || !fn)
    return {
      code: isRethrownBelow ? '' : endingStatement(context, point, ending, asError(context, classes, error)),
      leaves: true,
    };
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

/** Runs `write` with other code in the place of some nodes. */
function withSubstitutes({ substitutes }: RenderContext, codes: ReadonlyMap<ts.Node, Code>, write: () => Code): Code {
  const shadowed = new Map([...codes.keys()].map((node) => [node, substitutes.get(node)]));
  for (const [node, code] of codes) substitutes.set(node, () => code);
  const written = write();
  for (const [node, earlier] of shadowed) {
    if (earlier) substitutes.set(node, earlier);
    else substitutes.delete(node);
  }
  return written;
}

/** A handler's branch for a failure, with the failure in place of the caught error. */
export function writeBranch(
  context: RenderContext,
  handler: Handler,
  special: Specialised<FailureClass>,
  failing: PendingFailure,
): Code {
  const { project, style } = context;
  const all = bindingReferences(project, handler);
  const reads = branchReadsOf(project, handler, special);
  const isInClosure = (reference: ts.Node): boolean =>
    enclosingFunction(reference) !== enclosingFunction(handler.body ?? reference);
  // An error that is needed once, after every other read, is made where it is needed.
  const [needed, ...more] = reads.translated;
  const isNeededLast =
    !!needed &&
    more.length === 0 &&
    !isInClosure(needed) &&
    [...reads.direct, ...reads.messages].every(({ pos }) => pos < needed.pos) &&
    !ts.findAncestor(needed, (node) => (node === handler.body ? 'quit' : ts.isIterationStatement(node, false)));
  const isTranslated = !!needed && !isNeededLast;
  // Once the error is made, the whole branch reads that, as the catch did.
  const inBranch = all.filter((reference) => nodesOfSteps(special.steps).some((node) => contains(node, reference)));
  const references = isTranslated
    ? inBranch.filter((reference) => ![...reads.codeTests.keys()].some((test) => contains(test, reference)))
    : [...reads.direct, ...reads.messages, ...reads.translated];
  const value = isTranslated ? asError(context, failing.classes, failing.error) : failing.error;
  const count = references.length + (isTranslated ? 0 : reads.codeTests.size);
  const isOnlyRethrown = count === 0 && flatSteps(special.steps).length === 1 && special.escaping.size > 0;
  // The narrowing of `result.error` is lost in a closure, and between calls of `result.unwrapErr()`.
  const isSimple = isOperand(failing.error) && !(value.endsWith(')') && count > 1);
  const needsName =
    !isOnlyRethrown &&
    (!isSimple || references.some(isInClosure) || count > (isNeededLast ? 3 : 2)) &&
    !/^[\w$]+$/.test(value);
  const isUnused = count === 0 && special.escaping.size === 0;
  // The catch's own name is free in a block that holds nothing but its code.
  const isAlone = (context.graph.propagations.get(failing.point)?.catches.length ?? 0) <= 1 && !!failing.point.callee;
  const ownName =
    isAlone && !failing.error.includes(`${nameOf(handler.binding)}.`) ? nameOf(handler.binding) : undefined;
  const error = needsName && !isUnused ? (ownName ?? context.names.fresh('error', 'failure')) : value;
  const binding = error === value ? '' : `const ${error} = ${value}${style.semicolon}`;
  const direct = isTranslated
    ? directReadsOf(context, { ...reads, messages: [], statuses: new Map() }, failing.error)
    : directReadsOf(context, reads, error);
  const rethrow = (node: ts.ThrowStatement, classes: readonly FailureClass[]): Code => {
    const onward = handleFailure(context, handler.owner, { ...failing, error, classes, mayOpenElse: false });
    return onward.leaves ? onward.code : refuse('rethrow-does-not-leave', node);
  };
  const codes = new Map([...all.map((reference): [ts.Node, Code] => [reference, error]), ...direct]);
  if (isNeededLast) codes.set(needed, asError(context, failing.classes, error));
  return lines(style, [
    binding,
    withSubstitutes(context, codes, () => writeSteps(context, special.steps, all, rethrow)),
  ]);
}

/** Whether a route has nothing left to do after a `try`, so that a `return` can skip the rest of it. */
function endsRoute({ project, graph }: RenderContext, statement: ts.TryStatement): boolean {
  const fn = enclosingFunction(statement);
  return isRoute(project, fn) && !graph.units.has(fn) && ts.isBlock(fn.body) && fn.body.statements.at(-1) === statement;
}

/** A branch that leaves its route: `return next(error)` in Express, which ignores the value, or else with a bare `return`. */
function leavingRoute(
  { project, style }: RenderContext,
  { steps }: Specialised<FailureClass>,
  { fn }: FailurePoint,
  code: Code,
): Code {
  const last = flatSteps(steps).at(-1)?.node;
  const call = last && ts.isExpressionStatement(last) ? last.expression : undefined;
  const isValueIgnored = fn && boundaryOfFunction(project, fn)?.framework?.takesErrorsBy === 'next';
  const isVoidCall = call && ts.isCallExpression(call) && typeOf(project, call).flags & ts.TypeFlags.Void;
  const start = code.lastIndexOf('\n') + 1;
  const isLastLine = isVoidCall && !call.getText().includes('\n') && /^[\p{ID_Start}$_]/u.test(code.slice(start));
  return isValueIgnored && isLastLine
    ? `${code.slice(0, start)}return ${code.slice(start)}`
    : lines(style, [code, `return${style.semicolon}`]);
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
    !isLoose(first.node.expression) &&
    new Set(first.passing.map(({ plain }) => plain?.code)).size === 1;
  if (!special.completes) return { code, leaves: true, isOneTest };
  if (continuesLoop(context, from, statement))
    return { code: lines(style, [code, `continue${style.semicolon}`]), leaves: true };
  if (endsRoute(context, statement)) return { code: leavingRoute(context, special, failing.point, code), leaves: true };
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
