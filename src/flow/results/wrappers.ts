import ts from 'typescript';
import { promiseMethodOf } from '../../compiler/callbacks.js';
import { append } from '../../compiler/collections.js';
import { ownFiles } from '../../compiler/files/own-files.js';
import { cached, cachedInProject, type Project } from '../../compiler/project.js';
import { declarationOf, functionOf, isConstant } from '../../compiler/symbols.js';
import { receiverOf } from '../../compiler/syntax/calls.js';
import {
  declaringStatementOf,
  functionName,
  namedDeclarationOf,
  realParameters,
} from '../../compiler/syntax/functions.js';
import {
  isAsync,
  isFunctionLiteral,
  isFunctionNode,
  isMemberAccess,
  nameOf,
  outermost,
  unwrap,
  unwrapAwaited,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { enclosingFunctions, findAll, visitAll } from '../../compiler/syntax/traversal.js';
import { resultReturnedBy, type ResultType } from '../../results/recognise.js';
import { mayImplementCall } from '../calls/callees.js';
import {
  resultRethrownBy,
  resultRethrownByThen,
  translatorUsedBy,
  unwrappingIn,
  unwrappingOfParameter,
  type Unwrapping,
} from './unwrapping.js';

/** What a split leaves under the old name: a function that calls its Result version, and throws the failure. */
export interface Wrapper extends Unwrapping {
  fn: FunctionNode;
  /** `tryGetNote`, beside `getNote`. */
  resultVersion: FunctionNode;
  result: ResultType;
  /** The call of the Result version. */
  call: ts.CallExpression;
}

/** A call of a wrapper. */
export interface WrapperCall {
  node: ts.CallExpression;
  wrapper: Wrapper;
}

const RESULT_VERSION_NAME = /^[#_]*try(?!\p{Ll})./u;

/** `tryGetNote` for `getNote`, and `#tryRead` for `#read`. */
export function resultVersionName(name: string): string {
  return name.replace(/^([#_]*)(.?)/u, (_match, prefix: string, first: string) => `${prefix}try${first.toUpperCase()}`);
}

export function isResultVersionName(name: string | undefined): boolean {
  return RESULT_VERSION_NAME.test(name ?? '');
}

/** The call of a function's Result version, where the function is short enough to be a wrapper. By syntax alone. */
function callOfResultVersion(fn: FunctionNode): ts.CallExpression | undefined {
  const statements = ts.isBlock(fn.body) ? fn.body.statements : [fn.body];
  const [first] = statements;
  if (!first || statements.length > 3) return undefined;
  const name = functionName(fn);
  const isPartner = (callee: string | undefined): boolean =>
    name === undefined ? isResultVersionName(callee) : callee === resultVersionName(name);
  return findAll(first, ts.isCallExpression).find((call) => isPartner(nameOf(call.expression)));
}

/** The Result that a function's whole body unwraps. */
function unwrappedByBody(project: Project, fn: FunctionNode): (Unwrapping & { operand: ts.Expression }) | undefined {
  const statements: readonly ts.Node[] = ts.isBlock(fn.body) ? fn.body.statements : [fn.body];
  const [first, ...rest] = statements;
  if (!first) return undefined;
  if (ts.isVariableStatement(first)) {
    const [variable, ...others] = first.declarationList.declarations;
    if (!variable?.initializer || others.length > 0 || !isConstant(variable)) return undefined;
    const unwrapping = unwrappingIn(project, rest.filter(ts.isStatement), variable.name.getText());
    return unwrapping && { ...unwrapping, operand: variable.initializer };
  }
  const returned = ts.isReturnStatement(first) ? first.expression : first;
  const call = returned && ts.isExpression(returned) && rest.length === 0 ? unwrap(returned) : undefined;
  if (!call || !ts.isCallExpression(call)) return undefined;
  const [callback, ...more] = call.arguments;
  const isChained = promiseMethodOf(project, call) === 'then';
  if (isChained && more.length > 0) return undefined;
  if (isChained && callback && isFunctionLiteral(callback)) {
    const operand = receiverOf(call);
    const unwrapping = unwrappingOfParameter(project, callback);
    return operand && unwrapping && { ...unwrapping, operand };
  }
  const operand = isChained ? resultRethrownByThen(project, call) : resultRethrownBy(project, call);
  return operand && { rethrow: call, value: call, operand, translator: translatorUsedBy(project, call) };
}

/** Whether a call is given a function's parameters, in order, and nothing else. */
function forwardsParameters(fn: FunctionNode, call: ts.CallExpression): boolean {
  const parameters = realParameters(fn);
  return (
    parameters.length === call.arguments.length &&
    parameters.every(
      ({ name, dotDotDotToken }, index) =>
        ts.isIdentifier(name) && call.arguments[index]?.getText() === `${dotDotDotToken ? '...' : ''}${name.text}`,
    )
  );
}

/** The statement list, class or object that declares a function. */
function containerOf(fn: FunctionNode): ts.Node | undefined {
  return declaringStatementOf(fn)?.parent;
}

/** Whether a wrapper calls its Result version on its own object: `this`, or the name of its class or object. */
function callsOwnObject(project: Project, fn: FunctionNode, call: ts.CallExpression): boolean {
  const receiver = receiverOf(call);
  if (!receiver || receiver.kind === ts.SyntaxKind.ThisKeyword) return true;
  const owner = namedDeclarationOf(fn).parent;
  const isPrototype = ts.isPropertyAccessExpression(receiver) && receiver.name.text === 'prototype';
  const named = declarationOf(project, isPrototype ? receiver.expression : receiver);
  return named !== undefined && (named === owner || (isConstant(named) && named === outermost(owner).parent));
}

/** The wrapper that a function is, by its shape and its `try` partner. */
export const wrapperOf = cachedInProject((project: Project, fn: FunctionNode): Wrapper | undefined => {
  const call = fn.asteriskToken || !containerOf(fn) ? undefined : callOfResultVersion(fn);
  const unwrapping = call && forwardsParameters(fn, call) ? unwrappedByBody(project, fn) : undefined;
  if (!call || !unwrapping || unwrapAwaited(unwrapping.operand) !== call) return undefined;
  const resultVersion = functionOf(project, call.expression);
  if (!resultVersion || resultVersion === fn || containerOf(resultVersion) !== containerOf(fn)) return undefined;
  if (!callsOwnObject(project, fn, call)) return undefined;
  const result = resultReturnedBy(project, resultVersion);
  // An async wrapper of a synchronous function turns a throw into a rejection, and so does more than unwrap.
  if (!result || result.form === 'lazy' || (isAsync(fn) && result.form === 'settled')) return undefined;
  const { rethrow, value, translator } = unwrapping;
  return { fn, resultVersion, result, call, rethrow, value, translator };
});

/** The functions of a file that have a wrapper's syntax. Most files are ruled out by their text. */
export const possibleWrappersIn = cached((file: ts.SourceFile): FunctionNode[] => {
  const found: FunctionNode[] = [];
  if (file.isDeclarationFile || !/(?<![\p{L}\d])try[\p{Lu}\p{Lo}$]/u.test(file.text)) return found;
  visitAll(file, (node) => {
    if (isFunctionNode(node) && callOfResultVersion(node)) found.push(node);
  });
  return found;
});

const possibleWrappersByName = cached((project: Project): Map<string, FunctionNode[]> => {
  const byName = new Map<string, FunctionNode[]>();
  for (const fn of ownFiles(project).flatMap(possibleWrappersIn)) append(byName, functionName(fn) ?? 'default', fn);
  return byName;
});

/** The wrapper whose own code a node is. */
export function wrapperAround(project: Project, node: ts.Node): Wrapper | undefined {
  const possible = possibleWrappersIn(node.getSourceFile());
  const fn = possible.length > 0 ? enclosingFunctions(node).find((each) => possible.includes(each)) : undefined;
  return fn && wrapperOf(project, fn);
}

/** The wrapper that leads to a Result version. */
export function wrapperOfResultVersion(project: Project, resultVersion: FunctionNode): Wrapper | undefined {
  const possible = isResultVersionName(functionName(resultVersion))
    ? possibleWrappersIn(resultVersion.getSourceFile())
    : [];
  return possible
    .filter((fn) => nameOf(callOfResultVersion(fn)?.expression) === functionName(resultVersion))
    .map((fn) => wrapperOf(project, fn))
    .find((wrapper) => wrapper?.resultVersion === resultVersion);
}

/** The wrapper that a call runs: by its name, or as an implementation of the method that it names. */
export function wrapperCalledBy(project: Project, call: ts.CallExpression): Wrapper | undefined {
  const byName = possibleWrappersByName(project);
  const callee = unwrap(call.expression);
  const namesakes = byName.get(nameOf(callee) ?? '') ?? [];
  // A plain name may be an import's alias, and costs little to resolve.
  const isWorthResolving = ts.isIdentifier(callee) ? byName.size > 0 : isMemberAccess(callee) && namesakes.length > 0;
  if (!isWorthResolving) return undefined;
  const fn = functionOf(project, callee);
  if (fn) return possibleWrappersIn(fn.getSourceFile()).includes(fn) ? wrapperOf(project, fn) : undefined;
  return namesakes
    .filter((each) => isMemberAccess(callee) && mayImplementCall(project, callee, each))
    .map((each) => wrapperOf(project, each))
    .find(Boolean);
}
