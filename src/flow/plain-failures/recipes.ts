import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { operandsOf } from '../../compiler/static-values.js';
import { isGlobal } from '../../compiler/symbols.js';
import { isInvocation, type Invocation } from '../../compiler/syntax/calls.js';
import { nameOf, propertyValue, unwrap } from '../../compiler/syntax/nodes.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { membersOf, typeOf } from '../../compiler/types.js';
import { nameOfStatus, type ErrorArgument, type ErrorConstructors } from '../../taxonomy/frameworks/framework.js';
import { apiOf, entryFor } from '../../taxonomy/frameworks/lookup.js';
import { builtInStatus } from '../../taxonomy/statuses.js';
import { ANY_TEXT, patternOf, type TextPattern } from './messages.js';

/** How one kind of error is made from a message and a cause. */
export interface Recipe {
  /** Undefined for the language's own `Error`. */
  library: ErrorConstructors | undefined;
  /** The class or the factory. */
  name: string;
  isClass: boolean;
  arguments: readonly ErrorArgument[];
  /** The status, or the library's code for it. */
  status: number | string | undefined;
}

/** An expression that makes an error of nothing but plain data. */
export interface Construction {
  call: Invocation;
  recipe: Recipe;
  message: ts.Expression | undefined;
  cause: ts.Expression | undefined;
}

const PLAIN_ERROR: Recipe = {
  library: undefined,
  name: 'Error',
  isClass: true,
  arguments: ['message', ['cause']],
  status: undefined,
};

export function isSameRecipe(a: Recipe, b: Recipe): boolean {
  return a.library === b.library && a.name === b.name && a.status === b.status;
}

/**
 * The class or factory that a call names, if its errors can be made again.
 * @param assumed The status, where the arguments do not show it.
 */
export function recipeCalledBy(project: Project, call: Invocation, assumed?: number): Recipe | undefined {
  if (isGlobal(project, call.expression, 'Error')) return PLAIN_ERROR;
  const api = apiOf(project, call.expression);
  const library = api?.framework.errorConstructors;
  const layout = entryFor(api, ({ errorConstructors }) => errorConstructors?.arguments);
  const name = api?.names.at(-1);
  const source = entryFor(api, ({ errors }) => errors) ?? entryFor(api, ({ factories }) => factories);
  const status = builtInStatus(project, source, operandsOf(call)) ?? assumed;
  if (!library || !layout || name === undefined || status === undefined) return undefined;
  return { library, name, isClass: ts.isNewExpression(call), arguments: layout, status };
}

/** One spelling for a library whose classes and factories all make the same errors. */
function inUsualForm(recipe: Recipe): Recipe | undefined {
  if (!recipe.library?.hasClassForEachStatus) return recipe;
  const name = typeof recipe.status === 'number' ? nameOfStatus(recipe.status) : undefined;
  return name === undefined ? undefined : { ...recipe, name, isClass: true, arguments: ['message'] };
}

/** The arguments of a call by what they mean. Undefined if it has one that the layout lacks. */
function valuesGiven(call: Invocation, layout: readonly ErrorArgument[]): Map<string, ts.Expression> | undefined {
  const values = new Map<string, ts.Expression>();
  for (const [index, given] of (call.arguments ?? []).entries()) {
    const slot = layout[index];
    if (slot === undefined || ts.isSpreadElement(given)) return undefined;
    if (typeof slot === 'string') {
      values.set(slot, given);
      continue;
    }
    // Options without the cause would not be passed on, and NestJS answers otherwise when there are none.
    if (!ts.isObjectLiteralExpression(given) || given.properties.length === 0) return undefined;
    for (const { name } of given.properties) {
      const key = slot.find((each) => each === nameOf(name));
      const value = key && propertyValue(given, key);
      if (!key || !value) return undefined;
      values.set(key, value);
    }
  }
  return values;
}

/** Reads `new HTTPException(404, { message })`, `new NotFoundException(message)` or `new Error(message)`. */
export function constructionAt(project: Project, expression: ts.Expression): Construction | undefined {
  const call = unwrap(expression);
  if (!isInvocation(call)) return undefined;
  const written = recipeCalledBy(project, call);
  const values = written && valuesGiven(call, written.arguments);
  const recipe = written && inUsualForm(written);
  if (!values || !recipe) return undefined;
  const message = values.get('message');
  const needsMessage = recipe.name === recipe.library?.general;
  const isText = ({ flags }: ts.Type): boolean =>
    (flags & (ts.TypeFlags.StringLike | (needsMessage ? 0 : ts.TypeFlags.Undefined))) !== 0;
  const isPlainMessage = message ? membersOf(project, typeOf(project, message)).every(isText) : !needsMessage;
  // The status is left out of a failure, so it must not be computed by a call.
  const isStatusWritten = [...values].every(
    ([key, value]) => key === 'message' || key === 'cause' || !someNode(value, isInvocation),
  );
  return isPlainMessage && isStatusWritten ? { call, recipe, message, cause: values.get('cause') } : undefined;
}

/** What is known of the message of the error that a construction makes. */
export function messagePatternOf(project: Project, message: ts.Expression | undefined): TextPattern {
  const pattern = message ? patternOf(project, message) : ANY_TEXT;
  // A library may put its own words in the place of an empty message.
  return pattern.some(Boolean) ? pattern : ANY_TEXT;
}
