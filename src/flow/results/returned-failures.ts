import ts from 'typescript';
import { isNewPromise, promiseMethodOf } from '../../compiler/callbacks.js';
import { isOwnCode } from '../../compiler/files/packages.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { referencesTo } from '../../compiler/references.js';
import { awaitedValue, constantValue, functionOf, isGlobal } from '../../compiler/symbols.js';
import { callOn } from '../../compiler/syntax/calls.js';
import { returnedExpressions } from '../../compiler/syntax/functions.js';
import { isFunctionLiteral, unwrapAwaited, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { alternativesOf } from '../../compiler/syntax/operators.js';
import { isNever, typeOf } from '../../compiler/types.js';
import { failureBuiltBy, sideConstructedBy } from '../../results/operations.js';
import { resultReadBy } from '../../results/payloads.js';

/** The failures that a function's body can return. Its type says less, as error classes often have one shape. */
export interface ReturnedFailures {
  /** The error expressions that are put into a Result. */
  errors: ts.Expression[];
  /** The function, and those whose failures it passes on. */
  functions: Set<FunctionNode>;
  /** The calls of those functions. */
  calls: ts.CallExpression[];
  /** Whether every returned value was followed to where it is built. */
  isComplete: boolean;
}

const MAX_FUNCTIONS = 200;

class FailureTracer {
  readonly found: ReturnedFailures = { errors: [], functions: new Set(), calls: [], isComplete: true };
  private readonly seen = new Set<ts.Node>();

  constructor(private readonly project: Project) {}

  function(fn: FunctionNode): void {
    const { found } = this;
    if (found.functions.has(fn)) return;
    found.functions.add(fn);
    if (found.functions.size > MAX_FUNCTIONS) found.isComplete = false;
    else for (const returned of returnedExpressions(fn)) this.result(returned);
  }

  result(expression: ts.Expression): void {
    for (const alternative of alternativesOf(unwrapAwaited(expression))) {
      const node = awaitedValue(this.project, alternative);
      if (this.seen.has(node)) continue;
      this.seen.add(node);
      if (alternativesOf(node).length > 1) this.result(node);
      else if (!this.follows(node)) this.found.isComplete = false;
    }
  }

  private error(payload: ts.Expression): void {
    const earlier = resultReadBy(this.project, constantValue(this.project, payload), 'failure');
    if (earlier) this.result(earlier);
    else this.found.errors.push(payload);
  }

  /** Traces a Result one step back towards its source. False if the source is unknown. */
  private follows(node: ts.Expression): boolean {
    const { project } = this;
    const failure = failureBuiltBy(project, node);
    if (failure?.payload) this.error(failure.payload);
    if (failure) return failure.payload !== undefined;
    if (ts.isObjectLiteralExpression(node)) return !node.properties.some(ts.isSpreadAssignment);
    if (ts.isArrayLiteralExpression(node)) return !node.elements.some(ts.isSpreadElement);
    if (isNewPromise(project, node)) return this.followsExecutor(node);
    if (ts.isNewExpression(node)) return sideConstructedBy(project, node) === 'success';
    return ts.isCallExpression(node) && this.followsCall(node);
  }

  private followsExecutor({ arguments: given }: ts.NewExpression): boolean {
    const [executor] = given ?? [];
    const resolve = executor && isFunctionLiteral(executor) ? executor.parameters[0]?.name : undefined;
    if (!resolve || !ts.isIdentifier(resolve)) return false;
    const values = referencesTo(this.project, resolve).map((use) => callOn(use)?.arguments[0]);
    for (const value of values) if (value) this.result(value);
    return !values.includes(undefined);
  }

  private followsCall(call: ts.CallExpression): boolean {
    const { project } = this;
    const [first, ...others] = call.arguments;
    if (sideConstructedBy(project, call) === 'success') return true;
    if (first && isGlobal(project, call.expression, 'Promise.resolve')) {
      this.result(first);
      return true;
    }
    if (first && isFunctionLiteral(first) && others.length === 0 && promiseMethodOf(project, call) === 'then') {
      for (const returned of returnedExpressions(first)) this.result(returned);
      return true;
    }
    if (isNever(typeOf(project, call))) return true;
    const fn = functionOf(project, call.expression);
    if (!fn || !isOwnCode(project, fn)) return false;
    this.found.calls.push(call);
    this.function(fn);
    return true;
  }
}

export const failuresReturnedBy = cachedInProject((project: Project, fn: FunctionNode): ReturnedFailures => {
  const tracer = new FailureTracer(project);
  tracer.function(fn);
  return tracer.found;
});

/** The error expressions that are known to be among the failures of a Result. */
export const failuresIn = cachedInProject((project: Project, result: ts.Expression): ts.Expression[] => {
  const tracer = new FailureTracer(project);
  tracer.result(result);
  return tracer.found.errors;
});
