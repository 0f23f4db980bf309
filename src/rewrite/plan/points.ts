import ts from 'typescript';
import { isNewPromise } from '../../compiler/callbacks.js';
import type { Project } from '../../compiler/project.js';
import { callOn } from '../../compiler/syntax/calls.js';
import { functionReturning } from '../../compiler/syntax/functions.js';
import { isFunctionLiteral, nameOf, outermost, withAwait, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { handlerAt, type Handler } from '../../flow/catching/handlers.js';
import { existingCheckOf, type ExistingCheck } from '../../flow/results/existing-checks.js';
import type { Wrapper, WrapperCall } from '../../flow/results/wrappers.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { canAwaitIn } from '../proof/routes.js';
import { refuse } from '../refusal.js';
import { isGuardedIn } from './clean-ups.js';
import { failureClassesOf, failureClassesOfWrapper } from './failures.js';
import type { FailureClass } from './plain/failure-class.js';
import type { Scope } from './scope.js';
import type { Unit } from './steps/units.js';
import { spansFiles } from './strategies.js';

/** A place where a failure arises: a converted throw, or a call of a converted function. */
export interface FailurePoint {
  /**
   * - `throw`, `reject`, `executor`: the three ways to throw.
   * - `hoisted`: a call whose value is needed at once, so it is hoisted into a statement of its own.
   * - `returned`: a promise that the caller returns as it is.
   * - `chained`: a promise with a `.catch` on it.
   * - `promise`: any other promise.
   * - `checked`: a call whose Result the code checks already.
   * - `join`: the throw in a wrapper that is removed.
   */
  form: 'throw' | 'reject' | 'executor' | 'hoisted' | 'returned' | 'chained' | 'promise' | 'checked' | 'join';
  node: ts.ThrowStatement | ts.CallExpression;
  /** The node whose code is replaced: the `await` of an awaited call, the `.catch()` of a chained one. */
  anchor: ts.Node;
  /** The function that the failure would leave. */
  fn: FunctionNode | undefined;
  classes: Set<FailureClass>;
  callee?: Unit;
  /** Whether the call was returned by a route, which now has to await it. */
  gainsAwait?: true;
  handler?: Handler;
  check?: ExistingCheck;
}

/** A wrapper to be removed by a join. `node` is where it throws. */
interface JoinSite {
  node: Wrapper['rethrow'];
  joined: Wrapper;
}

/** Where a rewrite starts. */
export type Site = ThrowSite | WrapperCall | JoinSite;

/** The function that returns an expression, perhaps as a branch of a conditional. */
function returnerOf(expression: ts.Node): FunctionNode | undefined {
  let value = expression;
  while (
    ts.isParenthesizedExpression(value.parent) ||
    (ts.isConditionalExpression(value.parent) && value.parent.condition !== value)
  ) {
    value = value.parent;
  }
  return outermost(value) === value ? functionReturning(value) : undefined;
}

/** @param plain The plain failure that takes the place of the error. */
export function pointOfThrow(
  project: Project,
  { node, value, promise }: ThrowSite,
  plain?: FailureClass,
): FailurePoint {
  const classes = new Set(plain ? [plain] : failureClassesOf(project, value ?? refuse('rejects-with-nothing')));
  if (!promise) return { form: 'throw', node, anchor: node, fn: enclosingFunction(node), classes };
  const fn = returnerOf(promise) ?? refuse('promise-not-returned');
  return { form: isNewPromise(project, promise) ? 'executor' : 'reject', node, anchor: node, fn, classes };
}

export function pointOfJoin(project: Project, wrapper: Wrapper): FailurePoint {
  const { rethrow: node, fn } = wrapper;
  return { form: 'join', node, anchor: node, fn, classes: new Set(failureClassesOfWrapper(project, wrapper)) };
}

/** The function that a site's failure would leave. */
export function functionOfSite(site: Site): FunctionNode | undefined {
  return 'promise' in site && site.promise ? returnerOf(site.promise) : enclosingFunction(site.node);
}

/** @param isLeftAlone Whether an earlier attempt found that the call cannot be rewritten in its natural form. */
export function pointOfCall(
  project: Project,
  call: ts.CallExpression,
  callee: Unit,
  { strategy }: Scope,
  isLeftAlone: boolean,
): FailurePoint {
  const point = { node: call, anchor: call, fn: enclosingFunction(call), classes: new Set<FailureClass>(), callee };
  const check = callee.step === 'extend' ? existingCheckOf(project, call) : undefined;
  if (check) return { ...point, form: 'checked', anchor: withAwait(call), check };
  if (!callee.givesPromise) return { ...point, form: 'hoisted' };
  if (isLeftAlone) return { ...point, form: 'promise' };
  let wrapped: ts.Node = call;
  while (ts.isParenthesizedExpression(wrapped.parent)) wrapped = wrapped.parent;
  const { parent } = wrapped;
  if (ts.isAwaitExpression(parent)) return { ...point, form: 'hoisted', anchor: parent };
  const returner = returnerOf(call);
  const endsInRoute =
    returner &&
    spansFiles(strategy) &&
    !isInTestFile(project, call) &&
    canAwaitIn(project, returner) &&
    !isGuardedIn(project, returner, call);
  if (returner) return endsInRoute ? { ...point, form: 'hoisted', gainsAwait: true } : { ...point, form: 'returned' };
  const chained = ts.isPropertyAccessExpression(parent) && nameOf(parent) === 'catch' ? callOn(parent) : undefined;
  const handler = chained && handlerAt(project, chained);
  const isInline =
    handler?.callback !== undefined &&
    isFunctionLiteral(handler.callback) &&
    ts.isArrowFunction(handler.callback) &&
    !handler.callback.type;
  return chained && isInline ? { ...point, form: 'chained', anchor: chained, handler } : { ...point, form: 'promise' };
}

/** The code that is rewritten as one piece: the top-level statement around a node, or a member of a top-level type. */
export function rootOf(node: ts.Node): ts.Node {
  let root = node;
  while (!ts.isSourceFile(root.parent)) root = root.parent;
  // The members of a class or an interface are independent. Any other statement may become several.
  const isContainer = ts.isClassDeclaration(root) || ts.isInterfaceDeclaration(root);
  return (isContainer ? ts.findAncestor(node, ({ parent }) => parent === root) : undefined) ?? root;
}
