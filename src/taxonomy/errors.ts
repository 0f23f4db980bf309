import { intersectionConstituents } from 'ts-api-utils';
import ts from 'typescript';
import { isPlatformCode } from '../compiler/files/packages.js';
import { cachedInProject, type Project } from '../compiler/project.js';
import { operandsOf, type Frame } from '../compiler/static-values.js';
import {
  awaitedValue,
  constantValue,
  declarationOfSymbol,
  declaredName,
  functionOf,
  symbolOf,
} from '../compiler/symbols.js';
import { isInvocation, type Invocation } from '../compiler/syntax/calls.js';
import { returnedExpressions } from '../compiler/syntax/functions.js';
import { dottedName, nameOf, propertyValue, unwrap } from '../compiler/syntax/nodes.js';
import { alternativesOf, writtenValue } from '../compiler/syntax/operators.js';
import { lineageOf, membersOf, presentMembersOf, typeOf } from '../compiler/types.js';
import { isExpected } from '../policy/policy.js';
import { classifyClass, classifyError } from './classes.js';
import type { Classification } from './classification.js';
import { apiOf, entryFor, isListed } from './frameworks/lookup.js';
import { contradictsName, contradictsStatus, isLookupOutcome } from './lookups.js';
import { statusPutOn } from './own-errors/carried.js';
import { builtInClassification } from './statuses.js';

/** One error that an expression can evaluate to. */
export interface ErrorValue {
  /** For messages. */
  name: string;
  /** The error's class, if it has one. */
  symbol: ts.Symbol | undefined;
  classification: Classification | undefined;
  /** The expression that creates the error, or else the expression that was analysed. */
  origin: ts.Node;
  /** Whether `origin` constructs exactly this class. Otherwise it may be a subclass. */
  isExact: boolean;
}

/** An error whose kind is known. */
export type ClassifiedError = ErrorValue & { classification: Classification };

const MAX_FACTORY_DEPTH = 3;
const NAMED_TYPE = ts.SymbolFlags.Class | ts.SymbolFlags.Interface;

export function isPlatformClass(project: Project, symbol: ts.Symbol | undefined, name: string): boolean {
  const declaration = symbol?.name === name ? declarationOfSymbol(symbol) : undefined;
  return declaration !== undefined && isPlatformCode(project, declaration);
}

export function extendsError(project: Project, symbol: ts.Symbol | undefined): boolean {
  return symbol !== undefined && lineageOf(project, symbol).some((member) => isPlatformClass(project, member, 'Error'));
}

export function errorOfClass(project: Project, symbol: ts.Symbol, origin: ts.Node): ErrorValue {
  return { name: declaredName(symbol), symbol, classification: classifyClass(project, symbol), origin, isExact: false };
}

/** Whether a `Response` is constructed, as by `Response.json(...)`, and not fetched. A fetched one is awaited. */
function isConstructed(project: Project, expression: ts.Expression): boolean {
  return isInvocation(constantValue(project, expression));
}

function errorsByType(project: Project, expression: ts.Expression): ErrorValue[] {
  return membersOf(project, typeOf(project, expression)).map((type) => {
    const parts = intersectionConstituents(type).flatMap((part) => part.getSymbol() ?? []);
    const symbols = [
      ...parts.filter((symbol) => symbol.flags & NAMED_TYPE),
      ...(type.aliasSymbol ? [type.aliasSymbol] : []),
    ];
    // Only a constructed `Response` is a signal. A fetched `Response` is thrown as a failure.
    const isFetched = (symbol: ts.Symbol): boolean =>
      isPlatformClass(project, symbol, 'Response') && !isConstructed(project, expression);
    const errors = symbols.map((symbol) => ({
      ...errorOfClass(project, symbol, expression),
      ...(isFetched(symbol) && { classification: undefined }),
    }));
    const nameless = { name: nameOf(expression) ?? 'value', symbol: undefined, classification: undefined };
    return (
      errors.find((error) => error.classification) ?? errors[0] ?? { ...nameless, origin: expression, isExact: false }
    );
  });
}

/** The error that `new X()` builds, or `Error()` without the `new`. */
function constructedError(project: Project, call: Invocation, frame: Frame | undefined): ErrorValue | undefined {
  const symbol = symbolOf(project, unwrap(call.expression));
  if (!symbol || !(symbol.flags & NAMED_TYPE)) return undefined;
  if (ts.isCallExpression(call) && !extendsError(project, symbol)) return undefined;
  let classification = classifyError(project, symbol, operandsOf(call, frame), statusPutOn(project, call, frame));
  const origin = isExpected(classification?.kind) ? classification?.origin : undefined;
  const isContradicted =
    ((origin === 'name' || origin === 'code') && contradictsName(project, call)) ||
    ((origin === 'status' || origin === 'handler' || origin === 'code') &&
      contradictsStatus(project, call, classification?.code));
  if (isContradicted) classification = undefined;
  if (
    !classification &&
    project.policy.infer !== false &&
    isPlatformClass(project, symbol, 'Error') &&
    isLookupOutcome(project, call)
  ) {
    classification = { kind: 'outcome', origin: 'message', reason: 'by its message' };
  }
  return { name: declaredName(symbol), symbol, classification, origin: call, isExact: true };
}

function errorFromKnownFactory(project: Project, call: Invocation, frame: Frame | undefined): ErrorValue | undefined {
  const api = apiOf(project, call.expression);
  const source = entryFor(api, (framework) => framework.factories);
  if (!api || source === undefined) return undefined;
  const classification = builtInClassification(project, api.framework, source, operandsOf(call, frame));
  const symbol = typeOf(project, call).getSymbol();
  return { name: `${nameOf(call.expression)}()`, symbol, classification, origin: call, isExact: false };
}

function errorsFromCall(
  project: Project,
  call: Invocation,
  depth: number,
  frame: Frame | undefined,
): ErrorValue[] | undefined {
  const direct = constructedError(project, call, frame) ?? errorFromKnownFactory(project, call, frame);
  if (direct) return [direct];
  if (!ts.isCallExpression(call) || depth >= MAX_FACTORY_DEPTH) return undefined;
  const [target] = call.arguments;
  if (target && dottedName(call.expression) === 'Object.assign')
    return resolveErrors(project, target, depth + 1, frame);
  const factory = functionOf(project, call.expression);
  const built = (factory ? returnedExpressions(factory) : []).flatMap((value) =>
    resolveErrors(project, value, depth + 1, { fn: factory, given: operandsOf(call, frame) }),
  );
  return built.length > 0 && built.every((error) => error.isExact || error.classification) ? built : undefined;
}

function abortReason(project: Project, node: ts.Expression): ErrorValue | undefined {
  if (nameOf(node) !== 'reason' || !apiOf(project, node)?.names.includes('AbortSignal.reason')) return undefined;
  const classification: Classification = { kind: 'signal', origin: 'built-in', reason: 'the reason for an abort' };
  return { name: 'AbortSignal.reason', symbol: undefined, classification, origin: node, isExact: false };
}

function resolveErrors(project: Project, expression: ts.Expression, depth: number, frame?: Frame): ErrorValue[] {
  return alternativesOf(expression).flatMap((alternative) => {
    const value = awaitedValue(project, alternative);
    if (ts.isConditionalExpression(value) && depth < MAX_FACTORY_DEPTH)
      return resolveErrors(project, value, depth + 1, frame);
    const known = isInvocation(value) ? errorsFromCall(project, value, depth, frame) : abortReason(project, value);
    // A variable's type may be narrower than its initialiser's, and a cast is trusted.
    return known ?? errorsByType(project, unwrap(expression) === alternative ? expression : alternative);
  });
}

/** The errors that a thrown or returned expression can be, following constants, conditionals and factories. */
export const errorsOf = cachedInProject((project: Project, expression: ts.Expression): ErrorValue[] =>
  resolveErrors(project, expression, 0),
);

/** The first of an expression's possible errors, if all of them pass the test. */
export function errorIfAll(
  errors: readonly ErrorValue[],
  test: (error: ErrorValue) => boolean,
): ErrorValue | undefined {
  return errors.every(test) ? errors[0] : undefined;
}

export interface KnownThrow {
  error: ErrorValue;
  isParser: boolean;
}

/** Whether a token verifier is given keys that it has to fetch, and so can fail as a service does. */
export function fetchesKeys(project: Project, call: Invocation): boolean {
  const remote = entryFor(apiOf(project, call.expression), ({ throwers }) => throwers)?.remoteKeys;
  const keys = call.arguments?.[1];
  if (!remote || !keys) return false;
  const made = constantValue(project, keys);
  const isMadeHere = isInvocation(made) && isListed(apiOf(project, made.expression), () => [remote.factory]);
  return isMadeHere || presentMembersOf(project, typeOf(project, keys)).some((type) => type.getProperty(remote.member));
}

/** What a call into the platform or a library throws, according to the framework tables. */
export function knownThrowOf(project: Project, call: Invocation): KnownThrow | undefined {
  const api = apiOf(project, call.expression);
  const thrower = entryFor(api, (framework) => framework.throwers);
  if (!api || !thrower || fetchesKeys(project, call)) return undefined;
  const option = thrower.onlyWith === undefined ? undefined : propertyValue(call.arguments?.[0], thrower.onlyWith);
  if (thrower.onlyWith !== undefined && (!option || writtenValue(option) !== true)) return undefined;
  const classification = builtInClassification(project, api.framework, thrower.kind, operandsOf(call));
  const name = `${ts.isNewExpression(call) ? 'new ' : ''}${dottedName(call.expression) ?? nameOf(call.expression)}()`;
  return {
    error: { name, symbol: undefined, classification, origin: call, isExact: false },
    isParser: thrower.parser ?? false,
  };
}
