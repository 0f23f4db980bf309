import ts from 'typescript';
import { isOwnCode, isPlatformCode } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { nodesNamed, referencesTo, variableNamed } from '../../compiler/references.js';
import { asConstant, staticValue } from '../../compiler/static-values.js';
import { constantValue, declarationOf, declarationOfSymbol, functionOf, isGlobal } from '../../compiler/symbols.js';
import { callTaking, isInvocation, type Invocation } from '../../compiler/syntax/calls.js';
import { decoratorName, decoratorsOn } from '../../compiler/syntax/classes.js';
import { regionAround } from '../../compiler/syntax/control.js';
import { functionReturning, returnedExpressions } from '../../compiler/syntax/functions.js';
import {
  dottedName,
  isAssignment,
  isFunctionLiteral,
  isFunctionNode,
  isMemberAccess,
  nameOf,
  outermost,
  propertyValue,
  unwrap,
  unwrapAwaited,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { alternativesOf, isNullishLiteral } from '../../compiler/syntax/operators.js';
import { contains, findAll, visitOwn } from '../../compiler/syntax/traversal.js';
import { awaitedType, presentMembersOf, typeOf } from '../../compiler/types.js';
import { isLogger } from '../../flow/catching/forwarding.js';
import { isSentToClient, valuesPossiblySentBy } from '../../flow/catching/responses.js';
import { mayBeResult } from '../../flow/results/candidates.js';
import { endsByHandlingFailure } from '../../flow/results/chains.js';
import { interceptsResults, isReadByClient } from '../../flow/results/interceptors.js';
import { carrierOf } from '../../flow/results/uses.js';
import { mayBeFunction } from '../../flow/throwing/harmless-calls.js';
import { elementTypesOf, resultAt, resultOf, type ResultType } from '../../results/recognise.js';
import { apiOf, entryFor } from '../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { wordsOf } from '../../taxonomy/names.js';
import { placesForStatus } from '../../taxonomy/own-errors/answered-status.js';
import {
  possibleRoutesIn,
  valueTakerOfCall,
  valueTakerOfMethod,
  type ValueTaker,
} from '../../taxonomy/return-values.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';

/** A Result that may be a failure, and goes where any value stands for a success. */
export interface MisplacedResult {
  place: 'body' | 'response' | 'job' | 'json' | 'text';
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

/** Whether a Result survives serialisation, so that a client could check it. */
function isPlainData({ library, failures }: ResultType): boolean {
  if (library) return !!library.templates?.isPlainData;
  const isMethod = ({ flags }: ts.Symbol): boolean => (flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Accessor)) !== 0;
  return failures.every((member) => !member.isClass() && !member.getProperties().some(isMethod));
}

/** Whether a Result declares a method for itself, and does not only inherit that of every object. */
function declares(project: Project, { failures }: ResultType, method: string, isOwn = false): boolean {
  return failures.some((member) =>
    member
      .getProperty(method)
      ?.declarations?.some((node) => (isOwn ? isOwnCode(project, node) : !isPlatformCode(project, node))),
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

function isStringify(project: Project, node: ts.Node): node is ts.CallExpression {
  return (
    ts.isCallExpression(node) &&
    nameOf(node.expression) === 'stringify' &&
    isGlobal(project, node.expression, 'JSON.stringify')
  );
}

/** Whether the code that leads to a node may give the response a status that is no success. */
function maySetFailingStatus(project: Project, sender: ts.Node): boolean {
  const isFailing = (status: ts.Expression): boolean => {
    const value = asConstant(staticValue(project, status))?.value;
    if (value !== undefined) return typeof value === 'number' && value >= 400;
    return (
      !isFunctionLiteral(status) &&
      presentMembersOf(project, typeOf(project, status)).every(({ flags }) => flags & ts.TypeFlags.NumberLike)
    );
  };
  const statement = ts.findAncestor(sender, ts.isStatement) ?? sender;
  let isSet = false;
  visitOwn(regionAround(sender), (node) => {
    const own = ts.findAncestor(node, ts.isStatement);
    const leadsThere = contains(statement, node) || (!!own && node.pos < sender.pos && contains(own.parent, sender));
    isSet ||= leadsThere && !ts.isReturnStatement(node) && placesForStatus(node).some(isFailing);
  });
  return isSet;
}

/** Whether a Result is the format in which the project means to answer its clients. */
function isWireFormat(project: Project, value: ts.Node, result: ResultType): boolean {
  if (declares(project, result, 'toJSON', true)) return true;
  if (!isPlainData(result)) return false;
  // A union that is only inferred from object literals is the body that its author wrote.
  const aliases = result.failures.map((member) =>
    ts.findAncestor(
      declarationOfSymbol(member.getSymbol()),
      (node) => ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node),
    ),
  );
  const written = awaitedType(project, typeOf(project, value)).aliasSymbol?.name;
  return (
    aliases.includes(undefined) ||
    [written, ...aliases.map((alias) => nameOf(alias?.name))].some((name) => guesses.wireFormat.matches(name)) ||
    isReadByClient(project, result)
  );
}

function uncheckedResultsIn(project: Project, expression: ts.Expression): [ts.Expression, ResultType][] {
  return valuesIn(project, expression).flatMap((value): [ts.Expression, ResultType][] => {
    const result = fallibleResultAt(project, value);
    const isDealtWith = ts.isCallExpression(value) && !!result && endsByHandlingFailure(project, value);
    return result && !isDealtWith && !isLookedAt(project, value, result) ? [[value, result]] : [];
  });
}

/** The Results that a call or an assignment sends as the body of a response, or in one. */
export function resultsSentBy(project: Project, sender: ts.Node): MisplacedResult[] {
  // The other arguments are a status or options, except in Express's `render`.
  const [given] = valuesPossiblySentBy(sender);
  const text = given && unwrap(given);
  const body = text && isStringify(project, text) ? text.arguments[0] : given;
  const found = body ? uncheckedResultsIn(project, body) : [];
  if (!given || found.length === 0 || !isSentToClient(project, given)) return [];
  const sink = isInvocation(sender) ? sender.expression : (sender as ts.BinaryExpression).left;
  const api = apiOf(project, sink);
  const isError =
    entryFor(api, ({ errors }) => errors) !== undefined &&
    !isPlatformCode(project, declarationOf(project, sink) ?? sink);
  if (isError || maySetFailingStatus(project, sender) || (api && interceptsResults(project, api.framework))) return [];
  return found
    .filter(([value, result]) => !isWireFormat(project, value, result))
    .map(([node]) => ({ place: 'body', node }));
}

function isTakenForSuccess(project: Project, taker: ValueTaker, value: ts.Node, result: ResultType): boolean {
  if (taker.as === 'job') return true;
  // The types of a tRPC client are the procedure's own, and make it check a plain Result before it takes the value.
  if (taker.framework.hasTypedClient && isPlainData(result)) return false;
  return (
    !isWireFormat(project, value, result) &&
    !maySetFailingStatus(project, value) &&
    !interceptsResults(project, taker.framework)
  );
}

function resultsReturnedTo(
  project: Project,
  fn: FunctionNode,
  findTaker: () => ValueTaker | undefined,
): MisplacedResult[] {
  const taker = findTaker();
  if (!taker) return [];
  // A job's return value may report on its parts. Only the whole says how the job went.
  const returned = returnedExpressions(fn).flatMap((value) =>
    uncheckedResultsIn(project, value).filter(
      ([part]) => taker.as === 'response' || (functionReturning(carrierOf(part)) && resultAt(project, part)),
    ),
  );
  return returned
    .filter(([value, result]) => isTakenForSuccess(project, taker, value, result))
    .map(([node]) => ({ place: taker.as, node, host: taker.framework.name }));
}

/** The Results that a route or a job returns, where a call registers it. */
export function resultsReturnedThrough(project: Project, call: Invocation): MisplacedResult[] {
  return possibleRoutesIn(call).flatMap((route): MisplacedResult[] => {
    if (isFunctionNode(route)) return resultsReturnedTo(project, route, () => valueTakerOfCall(project, call));
    const taker = mayBeFunction(project, route) ? valueTakerOfCall(project, call) : undefined;
    if (!taker) return [];
    const fn = functionOf(project, route);
    if (fn) {
      const inside = resultsReturnedTo(project, fn, () => taker);
      // The report has to be in the file that is linted.
      return inside.slice(0, 1).map((found) => ({ ...found, node: route }));
    }
    const [signature] = typeOf(project, route).getCallSignatures();
    const result = signature && resultOf(project, signature.getReturnType());
    const isMisplaced = result?.canFail && isTakenForSuccess(project, taker, route, result);
    return isMisplaced ? [{ place: taker.as, node: route, host: taker.framework.name }] : [];
  });
}

/** The Results that a method returns, where a decorator or its class makes it a route or a job. */
export function resultsReturnedByMethod(project: Project, method: ts.MethodDeclaration): MisplacedResult[] {
  // With `@Res()`, the method answers by itself, and NestJS ignores what it returns.
  const takesResponse = method.parameters
    .flatMap(decoratorsOn)
    .some(
      (decorator) =>
        ['Res', 'Response'].includes(nameOf(decoratorName(decorator)) ?? '') &&
        !nodesNamed(decorator, 'passthrough').length,
    );
  return isFunctionNode(method) && !takesResponse
    ? resultsReturnedTo(project, method, () => valueTakerOfMethod(project, method))
    : [];
}

/** Whether a text goes into a log line or an error's message, where the whole Result is worth seeing. */
function isDiagnostic(text: ts.Node): boolean {
  const isSuch = (node: ts.Node): boolean =>
    ts.isThrowStatement(node) ||
    (isInvocation(node) &&
      (isLogger(node.expression) || guesses.errorSuffix.matches(wordsOf(nameOf(node.expression) ?? ''))));
  return !!ts.findAncestor(text.parent, (node) => isSuch(node) || (ts.isStatement(node) ? 'quit' : false));
}

/** The Results that a template or `JSON.stringify` turns into text, where their value was meant. */
export function resultsWrittenBy(project: Project, node: ts.Node): MisplacedResult[] {
  if (ts.isTemplateExpression(node) && !ts.isTaggedTemplateExpression(node.parent)) {
    const isReadable = (result: ResultType): boolean => declares(project, result, 'toString') && isDiagnostic(node);
    return node.templateSpans
      .flatMap(({ expression }) => alternativesOf(expression).map(unwrapAwaited))
      .filter((value) => {
        const result = mayBeResult(project, value) ? resultAt(project, value) : undefined;
        return result && !result.library?.hasBareValue && !isReadable(result);
      })
      .map((value) => ({ place: 'text', node: value }));
  }
  const [value, replacer] = isStringify(project, node) ? node.arguments : [];
  if (!value || (replacer && !isNullishLiteral(replacer))) return [];
  const isBody = valuesPossiblySentBy(node.parent)[0] === node;
  return (isDiagnostic(node) ? [] : uncheckedResultsIn(project, value))
    .filter(([, result]) => !isPlainData(result) && !declares(project, result, 'toJSON'))
    .filter(() => !(isBody && isSentToClient(project, node)) && !isInTestFile(project, node))
    .map(([part]) => ({ place: 'json', node: part }));
}
