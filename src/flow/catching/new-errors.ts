import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { referencesTo, variableHolding } from '../../compiler/references.js';
import { constantValue, functionOf } from '../../compiler/symbols.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { functionReturning } from '../../compiler/syntax/functions.js';
import { isAssignment, nameOf } from '../../compiler/syntax/nodes.js';
import { alternativesOf, outermostChoice } from '../../compiler/syntax/operators.js';
import { contains, someNode } from '../../compiler/syntax/traversal.js';
import { failureBuiltBy } from '../../results/operations.js';
import { errorsOf, extendsError, type ErrorValue } from '../../taxonomy/errors.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { neverReturns } from '../paths/exits.js';
import { errorsThrownAt } from '../summaries/thrown-errors.js';
import { throwSiteAt } from '../throwing/throw-sites.js';
import { caughtValueOf, ErrorPart, holds } from './caught-value.js';
import { pathsOf } from './handler-paths.js';
import { handlersAround, type Handler } from './handlers.js';

/** Another error that leaves a handler, and does not carry the caught one. */
export interface LeavingError {
  /** The expression that creates or names the new error, or the never-returning call that throws it. */
  node: ts.Expression;
  error: ErrorValue;
  isReturned: boolean;
  /** Whether the caught error's text is in it. */
  keepsMessage: boolean;
  /** The `ErrorState`s in which paths get to it. */
  states: number[];
}

/** The error that a node throws, or returns as a failure. */
function valueLeavingAt(
  project: Project,
  handler: Handler,
  node: ts.Node,
): { value: ts.Expression | undefined; isReturned: boolean } {
  const site = throwSiteAt(project, node);
  const returner = !site && ts.isExpression(node) ? functionReturning(outermostChoice(node)) : undefined;
  if (!returner || !ts.isExpression(node)) return { value: site?.value, isReturned: false };
  const isMapped = handler.isMapper && returner.body === handler.body && outermostChoice(node) === node;
  return { value: isMapped ? node : failureBuiltBy(project, node)?.payload, isReturned: true };
}

/** The error that a never-returning call throws. `process.exit` and a redirect have none. */
function errorOfHalt(project: Project, call: ts.CallExpression): ErrorValue | undefined {
  if (!neverReturns(project, call) || guesses.endsProcess.matches(nameOf(call.expression))) return undefined;
  const [thrown] = errorsThrownAt(project, call);
  if (thrown?.error.classification?.kind === 'signal' && !guesses.release.matches(nameOf(call.expression)))
    return undefined;
  if (thrown?.isOwn ?? functionOf(project, call.expression)) return thrown?.error;
  return { name: 'Error', symbol: undefined, classification: undefined, origin: call, isExact: false };
}

/** What is assigned to the properties of a new error, once it is made. */
function valuesSetOn(project: Project, made: ts.Expression): ts.Expression[] {
  const variable = variableHolding(project, made);
  return (variable ? referencesTo(project, variable) : []).flatMap(({ parent }) =>
    isAssignment(parent.parent) && parent.parent.left === parent ? parent.parent.right : [],
  );
}

/** A value that leaves a handler and may be a new error. Finding its class is deferred, since that needs type queries. */
type Leaving = Omit<LeavingError, 'error'> & { findError: () => ErrorValue | undefined };

function errorMadeBy(project: Project, made: ts.Expression): ErrorValue | undefined {
  const [error] = errorsOf(project, made);
  return error && extendsError(project, error.symbol) && error.classification?.kind !== 'signal' ? error : undefined;
}

const valuesLeaving = cachedInProject((project: Project, handler: Handler): Leaving[] => {
  const { body } = handler;
  if (!body) return [];
  const { statesAt } = pathsOf(project, handler);
  const found = new Map<ts.Node, Leaving>();
  for (const node of statesAt.keys()) {
    const { value, isReturned } = valueLeavingAt(project, handler, node);
    const halt = !value && ts.isCallExpression(node) ? errorOfHalt(project, node) : undefined;
    if (!(value ?? halt)) continue;
    const around = handlersAround(project, node);
    // A nested handler is judged separately, and may keep the outer error as the cause.
    if (around.some((inner) => inner !== handler && contains(body, inner.node))) continue;
    const caught = [handler, ...around].map((each) => caughtValueOf(project, each));
    const carries = (held: ts.Node): boolean =>
      caught.some((each) => holds(each, held, ErrorPart.whole | ErrorPart.wrapped));

    for (const alternative of (value ? alternativesOf(value) : [node as ts.Expression]).filter(
      (each) => !carries(each),
    )) {
      const made = constantValue(project, alternative);
      if (!halt && !isInvocation(made)) continue;
      const findError = (): ErrorValue | undefined => halt ?? errorMadeBy(project, made);
      const at = contains(body, made) ? made : alternative;
      const keepsMessage = [at, ...valuesSetOn(project, made)].some((given) =>
        caught.some((each) => someNode(given, (part) => holds(each, part, ErrorPart.text))),
      );
      const states = [...(found.get(at)?.states ?? []), ...(statesAt.get(alternative) ?? [])];
      found.set(at, { node: at, findError, isReturned: isReturned && !halt, keepsMessage, states });
    }
  }
  return [...found.values()];
});

/** @param matters Filters the errors by the paths that reach them, before any type is asked for. */
export function errorsLeaving(
  project: Project,
  handler: Handler,
  matters: (leaving: Omit<LeavingError, 'error'>) => boolean = () => true,
): LeavingError[] {
  return valuesLeaving(project, handler)
    .filter(matters)
    .flatMap(({ findError, ...leaving }) => {
      const error = findError();
      return error ? { ...leaving, error } : [];
    });
}
