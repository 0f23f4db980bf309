import ts from 'typescript';
import { cached, cachedInProject, type Project } from '../../compiler/project.js';
import { nodesNamed, nodesNamedInProject } from '../../compiler/references.js';
import { declaredName, functionOf, isConstant } from '../../compiler/symbols.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import {
  isAsync,
  isFunctionNode,
  isWrittenAs,
  nameOf,
  propertyValue,
  unwrap,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { writtenValue } from '../../compiler/syntax/operators.js';
import { typeOf } from '../../compiler/types.js';
import type { Classification } from '../../taxonomy/classification.js';
import { errorsOf, type ErrorValue } from '../../taxonomy/errors.js';
import { nameOfStatus, type ErrorArgument } from '../../taxonomy/frameworks/framework.js';
import { kindOfStatus } from '../../taxonomy/statuses.js';
import { statusOfCode } from './codes.js';
import { recipeCalledBy, type Recipe } from './recipes.js';

// The form of `toHttpError`, for the migration that writes it and for the analysis that reads it back. A rewrite relies
// on a case only where its code is still in this form.

export const TO_HTTP_ERROR = 'toHttpError';

export const STATUS_TABLE = 'STATUSES';

/** The statements before the `switch`. The last is there only if a case uses it. */
export const OPENING = [
  'if (failure instanceof Error) return failure',
  'const { code, ...details } = failure',
  "const options = 'cause' in details ? { cause: details.cause } : undefined",
] as const;

/** One case of the `switch`. */
export interface Translation {
  expression: ts.Expression;
  /** Undefined where the case has been edited. */
  recipe: Recipe | undefined;
  passesCause: boolean;
}

/** A project's `toHttpError`. */
export interface Translator {
  fn: ts.FunctionDeclaration;
  cases: Map<string, Translation>;
  statusTable: ts.ObjectLiteralExpression | undefined;
}

function takesCauseAlone(slot: ErrorArgument): boolean {
  return typeof slot !== 'string' && !slot.includes('message');
}

/** Whether a recipe passes a cause on only when it is asked to, since its options have nothing else. */
export function hasOptionalCause(recipe: Recipe): boolean {
  return recipe.arguments.some(takesCauseAlone);
}

function messageCode({ library, name, status }: Recipe): string {
  if (name === library?.general) return "details.message ?? ''";
  const words = library?.defaultsToStatusName && nameOfStatus(Number(status))?.replace(/(?<=.)[A-Z]/g, ' $&');
  return words ? `details.message ?? '${words}'` : 'details.message';
}

/** The expression of a case. */
export function translationCode(recipe: Recipe, callee: string, passesCause: boolean): string {
  const status = `${STATUS_TABLE}[code]`;
  const given = recipe.arguments.flatMap((slot) => {
    if (slot === 'status') return status;
    if (slot === 'message') return messageCode(recipe);
    if (takesCauseAlone(slot)) return passesCause ? 'options' : [];
    if (slot.includes('code')) return `{ code: '${String(recipe.status)}', ...details }`;
    return slot.includes('statusCode') ? `{ statusCode: ${status}, ...details }` : 'details';
  });
  return `${recipe.isClass ? 'new ' : ''}${callee}(${given.join(', ')})`;
}

function statusTableIn(file: ts.SourceFile): ts.ObjectLiteralExpression | undefined {
  const [declaration, ...others] = nodesNamed(file, STATUS_TABLE)
    .map(({ parent }) => parent)
    .filter(ts.isVariableDeclaration);
  const value =
    declaration?.initializer && others.length === 0 && isConstant(declaration)
      ? unwrap(declaration.initializer)
      : undefined;
  return value && ts.isObjectLiteralExpression(value) ? value : undefined;
}

function translationOf(
  project: Project,
  code: string,
  expression: ts.Expression,
  table: ts.Expression | undefined,
): Translation {
  const edited = { expression, recipe: undefined, passesCause: false };
  if (!isInvocation(expression)) return edited;
  const listed = propertyValue(table, code);
  const status = listed && writtenValue(listed);
  const inOptions = propertyValue(expression.arguments?.[0], 'code');
  const called = recipeCalledBy(project, expression, statusOfCode(code));
  const recipe = called && {
    ...called,
    status: inOptions ? nameOf(inOptions) : typeof status === 'number' ? status : called.status,
  };
  const usesTable = nodesNamed(expression, STATUS_TABLE).length > 0;
  if (!recipe || usesTable !== (typeof status === 'number')) return edited;
  const passesCause = [true, false].find((each) =>
    isWrittenAs(expression, translationCode(recipe, expression.expression.getText(), each)),
  );
  return passesCause === undefined ? edited : { expression, recipe, passesCause };
}

/** The translator that a function is, by its code. */
export const translatorOf = cachedInProject((project: Project, fn: FunctionNode): Translator | undefined => {
  if (!ts.isFunctionDeclaration(fn) || !ts.isSourceFile(fn.parent) || isAsync(fn) || fn.asteriskToken) return undefined;
  const opening = fn.body.statements.slice(0, -1);
  const last = fn.body.statements.at(-1);
  const hasTheForm =
    fn.parameters.map(({ name }) => nameOf(name)).join() === 'failure' &&
    opening.length >= 2 &&
    opening.every((statement, index) => isWrittenAs(statement, OPENING[index] ?? ''));
  if (!hasTheForm || !last || !ts.isSwitchStatement(last) || nameOf(last.expression) !== 'code') return undefined;
  const statusTable = statusTableIn(fn.parent);
  const cases = new Map<string, Translation>();
  const { clauses } = last.caseBlock;
  for (const [index, clause] of clauses.entries()) {
    const code = ts.isCaseClause(clause) ? writtenValue(clause.expression) : undefined;
    const [only, ...more] = clauses.slice(index).find(({ statements }) => statements.length > 0)?.statements ?? [];
    const expression = only && more.length === 0 && ts.isReturnStatement(only) ? only.expression : undefined;
    if (typeof code !== 'string' || !expression || cases.has(code)) return undefined;
    cases.set(code, translationOf(project, code, expression, statusTable));
  }
  return { fn, cases, statusTable };
});

export const translatorsOf = cached((project: Project): Translator[] =>
  nodesNamedInProject(project, TO_HTTP_ERROR).flatMap(({ parent }) =>
    isFunctionNode(parent) ? (translatorOf(project, parent) ?? []) : [],
  ),
);

/** An error as it is thrown or handed over: `result.error`, or `toHttpError(result.error)`. */
export function untranslated(
  project: Project,
  error: ts.Expression,
): { failure: ts.Expression; translator?: Translator } {
  const call = unwrap(error);
  const [failure, ...more] = ts.isCallExpression(call) ? call.arguments : [];
  const fn = failure && more.length === 0 ? functionOf(project, (call as ts.CallExpression).expression) : undefined;
  const translator = fn && translatorOf(project, fn);
  return failure && translator ? { failure, translator } : { failure: error };
}

/** The error that a translator makes of the failures with a code. */
export function errorOfCode(
  project: Project,
  { cases }: Translator,
  code: string,
  origin: ts.Node,
): ErrorValue | undefined {
  const { expression, recipe } = cases.get(code) ?? {};
  const symbol = expression && typeOf(project, expression).getSymbol();
  if (!symbol) return undefined;
  const status = typeof recipe?.status === 'number' ? recipe.status : recipe?.library && statusOfCode(code);
  const kind = (status === undefined ? undefined : kindOfStatus(status)) ?? 'outcome';
  const classification: Classification = {
    kind,
    origin: 'code',
    reason: `by its code, ${code}`,
    code,
    ...(status !== undefined && { status }),
  };
  return { name: declaredName(symbol), symbol, classification, origin, isExact: recipe !== undefined };
}

/** The errors that a failure stands for, once a translator has been given it. */
export function errorsOfFailure(
  project: Project,
  failure: ts.Expression,
  translator: Translator | undefined,
): ErrorValue[] {
  const code = translator && nameOf(propertyValue(failure, 'code'));
  const error = translator && code !== undefined ? errorOfCode(project, translator, code, failure) : undefined;
  return error ? [error] : errorsOf(project, failure);
}
