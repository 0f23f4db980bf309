import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { referencesTo, variableNamed } from '../../../compiler/references.js';
import { constantValue, isGlobal } from '../../../compiler/symbols.js';
import { callTaking } from '../../../compiler/syntax/calls.js';
import { regionAround } from '../../../compiler/syntax/control.js';
import {
  dottedName,
  isAssignment,
  isMemberAccess,
  nameOf,
  outermost,
  propertyValue,
  unwrapAwaited,
} from '../../../compiler/syntax/nodes.js';
import { alternativesOf } from '../../../compiler/syntax/operators.js';
import { findAll } from '../../../compiler/syntax/traversal.js';
import { awaitedType, typeOf } from '../../../compiler/types.js';
import { isLogger } from '../../../flow/catching/forwarding.js';
import { valuesPossiblySentBy } from '../../../flow/catching/http/responses.js';
import { isPlainData } from '../../../flow/responses/wire-formats.js';
import { mayBeResult } from '../../../flow/results/candidates.js';
import { endsByHandlingFailure } from '../../../flow/results/chains.js';
import { elementTypesOf, resultOf, type ResultType } from '../../../results/recognise.js';

/** A Result that may be a failure, and goes where any value stands for a success. */
export interface MisplacedResult {
  place: 'body' | 'response' | 'no-response' | 'job' | 'json' | 'text';
  /** What to underline. */
  node: ts.Node;
  /** The library that takes it. */
  host?: string;
}

/** The values that are written in an object or an array, at any depth, or else the value itself. */
function valuesIn(project: Project, expression: ts.Expression, seen = new Set<ts.Node>()): ts.Expression[] {
  return alternativesOf(unwrapAwaited(expression)).flatMap((each) => {
    const value = unwrapAwaited(each);
    const constant = constantValue(project, value);
    const written = constant.getSourceFile() === value.getSourceFile() ? constant : value;
    if (seen.has(written)) return [];
    seen.add(written);
    if (ts.isSpreadElement(written)) return valuesIn(project, written.expression, seen);
    if (ts.isArrayLiteralExpression(written)) return written.elements.flatMap((part) => valuesIn(project, part, seen));
    if (!ts.isObjectLiteralExpression(written)) return value;
    return written.properties.flatMap((member) => {
      const part = ts.isSpreadAssignment(member)
        ? member.expression
        : propertyValue(written, nameOf(member.name) ?? '');
      return part ? valuesIn(project, part, seen) : [];
    });
  });
}

/** The Result that a value is, or is a list of, if it can be a failure. */
function fallibleResultAt(project: Project, value: ts.Expression): ResultType | undefined {
  if (!mayBeResult(project, value)) return undefined;
  const type = typeOf(project, value);
  const items = (): ts.Type[] => elementTypesOf(project, awaitedType(project, type));
  // A list of plain Results is the usual answer to a batch.
  const listed = (): ResultType | undefined =>
    items()
      .map((item) => resultOf(project, item))
      .find((item) => item && !isPlainData(item));
  const result = resultOf(project, type) ?? listed();
  return result?.canFail ? result : undefined;
}

export function isStringify(project: Project, node: ts.Node): node is ts.CallExpression {
  return (
    ts.isCallExpression(node) &&
    nameOf(node.expression) === 'stringify' &&
    isGlobal(project, node.expression, 'JSON.stringify')
  );
}

/** Whether the code has asked which side a variable's Result is on, and so sends it knowingly. */
function isLookedAt(project: Project, value: ts.Expression, result: ResultType): boolean {
  const variable = variableNamed(project, value);
  const looks = (use: ts.Node): boolean => {
    const { parent } = outermost(use);
    if (isMemberAccess(parent)) return nameOf(parent) !== result.valueKey;
    const call = callTaking(use)?.call;
    if (!call)
      return (
        (ts.isBinaryExpression(parent) && !isAssignment(parent)) ||
        (ts.isVariableDeclaration(parent) && !ts.isIdentifier(parent.name))
      );
    return !isLogger(call.expression) && valuesPossiblySentBy(call).length === 0 && !isStringify(project, call);
  };
  const path = dottedName(value);
  const uses = variable
    ? referencesTo(project, variable)
    : findAll(regionAround(value), isMemberAccess).filter((node) => path !== undefined && dottedName(node) === path);
  return uses.some((use) => use !== value && looks(use));
}

/** @param isResponse Whether a Result that is known to be a failure counts too, since no client can check it. */
export function uncheckedResultsIn(
  project: Project,
  expression: ts.Expression,
  isResponse: boolean,
): [ts.Expression, ResultType][] {
  return valuesIn(project, expression).flatMap((value): [ts.Expression, ResultType][] => {
    const result = fallibleResultAt(project, value);
    const isDealtWith = ts.isCallExpression(value) && !!result && endsByHandlingFailure(project, value);
    const isKnownFailure = isResponse && result?.successes.length === 0 && !isPlainData(result);
    return result && !isDealtWith && (isKnownFailure || !isLookedAt(project, value, result)) ? [[value, result]] : [];
  });
}
