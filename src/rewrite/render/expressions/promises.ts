import ts from 'typescript';
import { nodesNamed, referencesTo } from '../../../compiler/references.js';
import { callOn } from '../../../compiler/syntax/calls.js';
import { isAsync, isFunctionLiteral, unwrap, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { mayBePromise } from '../../../flow/effects/value-kinds.js';
import { throwSiteAt } from '../../../flow/throwing/throw-sites.js';
import { checkWrittenOnce, remainingCatchOf } from '../../plan/catches.js';
import type { FailurePoint } from '../../plan/points.js';
import { specialiseFor } from '../../plan/specialise.js';
import { checkTypesOfError } from '../../proof/catches/moved-types.js';
import { refuse } from '../../refusal.js';
import { braces, commentsMissingFrom, ifStatement, lines, replacing, splice, type Code } from '../../text/code.js';
import { isDeclaredName } from '../../text/names.js';
import { resultNamesFor } from '../../text/result-names.js';
import type { RenderContext } from '../context.js';
import { failureCode } from '../plain-failures.js';
import { failureValue, writeBranch } from '../statements/pending-failures.js';
import { writeRemainingCatch } from '../statements/try-statements.js';
import { usesLibraryPromise } from './promise-style.js';

/** A converted call, as a platform promise of its Result. */
export function promiseOf(context: RenderContext, { callee }: FailurePoint, call: Code): Code {
  return callee && usesLibraryPromise(context.graph, callee) ? `Promise.resolve(${call})` : call;
}

/** A `.then` callback that unwraps a Result, and runs the code from `onFailure` for a failure. */
export function unwrapper(
  context: RenderContext,
  point: FailurePoint,
  onFailure: (error: Code) => Code,
  modifier = '',
): Code {
  const { style } = context;
  const idiom = context.idiom((point.callee ?? refuse('no-plain-rewrite')).idiom);
  const name = context.names.fresh(
    ...resultNamesFor(context.project, point).filter((candidate) => !candidate.endsWith('Result')),
    'outcome',
  );
  const check = ifStatement(style, idiom.isErr(name), onFailure(idiom.error(name)));
  return `${modifier}(${name}) => ${braces(style, lines(style, [check, `return ${idiom.value(name)}${style.semicolon}`]))}`;
}

/** `f().catch(h)` becomes `f().then(onResult, h)`: as before, what the branch throws does not reach `h`. */
export function chainedCall(context: RenderContext, point: FailurePoint, call: Code): Code {
  const { project, style } = context;
  const { handler, anchor } = point;
  const { callback, body } = handler ?? {};
  if (!handler || !callback || !body || point.callee?.idiom.templates.untypedError) refuse('promise-catch');
  const classes = [...point.classes];
  const special = specialiseFor(project, handler, classes);
  checkTypesOfError(project, handler, special);
  const onFailure = (error: Code): Code =>
    lines(style, [
      writeBranch(context, handler, special, { error, classes, point, mayOpenElse: false }),
      special.completes ? `return undefined${style.semicolon}` : '',
    ]);
  const remainingCatch = remainingCatchOf(context.graph, handler, classes);
  checkWrittenOnce(context.graph, [special], remainingCatch);
  const onResult = unwrapper(context, point, onFailure, isAsync(callback) ? 'async ' : '');
  const onRejected =
    remainingCatch && splice(callback, [replacing(body, writeRemainingCatch(context, handler, remainingCatch, body))]);
  const code = `${promiseOf(context, point, call)}.then(${[onResult, onRejected].filter(Boolean).join(', ')})`;
  const lost = commentsMissingFrom(code, anchor);
  return lost.length === 0
    ? code
    : code.replace(onResult, () =>
        onResult.replace('{\n', () => `{\n${lost.map((comment) => `${style.indent}${comment}\n`).join('')}`),
      );
}

/** The name of the `resolve` parameter of a promise's executor. */
function resolverOf(promise: ts.NewExpression): ts.Identifier {
  const executor = promise.arguments?.[0] && unwrap(promise.arguments[0]);
  const resolve = executor && isFunctionLiteral(executor) ? executor.parameters[0]?.name : undefined;
  return resolve && ts.isIdentifier(resolve) ? resolve : refuse('executor');
}

/** `Promise.reject(x)` or `reject(x)`, as a failure. */
export function rejection(context: RenderContext, point: FailurePoint): Code {
  const { node, fn } = point;
  const receiver = context.graph.propagations.get(point)?.receiver;
  const [value] = ts.isCallExpression(node) ? node.arguments : [];
  if (!value || !fn || !receiver || !ts.isCallExpression(node) || context.hoisting.has(node)) refuse('rejection');
  const failure = failureCode(context, point, () => context.render(value));
  if (point.form === 'reject') return failureValue(context, fn, receiver, failure);
  const promise = throwSiteAt(context.project, node)?.promise;
  const resolve = promise && ts.isNewExpression(promise) ? resolverOf(promise) : refuse('executor');
  if (nodesNamed(resolve.parent.parent, resolve.text).filter(isDeclaredName).length > 1) {
    refuse({ id: 'resolve-shadowed', name: resolve.text });
  }
  return splice(node, [
    replacing(node.expression, resolve.text),
    replacing(value, context.idiom(receiver.idiom).err(failure)),
  ]);
}

/** Rewrites a `new Promise` that a converted function returns, so that it resolves with a success. */
export function resolvingWithSuccess(
  context: RenderContext,
  promise: ts.NewExpression,
  ok: (value: Code) => Code,
): Code {
  const { project, substitutes } = context;
  const resolve = resolverOf(promise);
  const calls = referencesTo(project, resolve).map((use) => {
    const call = callOn(use);
    const [value] = call?.arguments ?? [];
    if (!call || context.hoisting.has(call) || (value && mayBePromise(project, value)))
      refuse({ id: 'resolve-passed-on', name: resolve.text });
    substitutes.set(call, () => `${resolve.text}(${ok(value ? context.render(value) : 'undefined')})`);
    return call;
  });
  const executor = resolve.parent.parent as FunctionNode;
  const [first, second] = executor.parameters;
  const isUnused =
    second &&
    ts.isIdentifier(second.name) &&
    referencesTo(project, second.name).every((use) => context.graph.pointAt.has(use.parent));
  if (first?.type) refuse({ id: 'resolve-typed', name: resolve.text });
  const code = splice(promise, [
    ...(promise.typeArguments ? [{ start: promise.expression.end, end: promise.typeArguments.end + 1, code: '' }] : []),
    ...(first && isUnused ? [{ start: first.end, end: second.end, code: '' }] : []),
    replacing(executor.body, context.functionBody(executor)),
  ]);
  for (const call of calls) substitutes.delete(call);
  return code;
}
