import ts from 'typescript';
import { promiseMethodOf } from '../../compiler/callbacks.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { variableNamed } from '../../compiler/references.js';
import { constantValue, functionOf } from '../../compiler/symbols.js';
import { callOn, callTaking, receiverOf } from '../../compiler/syntax/calls.js';
import { tryOfBlock } from '../../compiler/syntax/control.js';
import { realParameters } from '../../compiler/syntax/functions.js';
import { isFunctionNode, nameOf, unwrap, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { alternativesOf } from '../../compiler/syntax/operators.js';
import { errorMapperOf, mayMapErrors } from '../../results/error-mappers.js';

/** A `catch` clause, a `.catch(h)`, a `.then(_, h)`, or an error mapper: that of a `fromPromise`, or a later `mapErr`. */
export interface Handler {
  node: ts.CatchClause | ts.CallExpression;
  /** The `try` block or the promise. For a mapper, also a function's body, or its name. */
  guarded: ts.Node;
  /** The `try` statement, or the call that attaches the callback. */
  owner: ts.TryStatement | ts.CallExpression;
  /** The callback, as it is written in the call. Undefined for a catch clause, and for the method of a `{ catch() {} }`. */
  callback: ts.Expression | undefined;
  /** Undefined where the callback's code is not in the project. */
  body: ts.Node | undefined;
  binding: ts.BindingName | undefined;
  /** Whether the handler's return value becomes the failure of a Result. */
  isMapper?: true;
}

/** Code that receives a caught error: a handler, or a helper that it is passed to. */
export type ErrorReceiver = Pick<Handler, 'body' | 'binding'>;

export function receiverIn(fn: FunctionNode | undefined, index: number): ErrorReceiver {
  const parameters = fn ? realParameters(fn) : [];
  const last = parameters.at(-1);
  return { body: fn?.body, binding: (parameters[index] ?? (last?.dotDotDotToken ? last : undefined))?.name };
}

function mapperOf(project: Project, node: ts.CallExpression): Handler | undefined {
  const { work, mapper } = errorMapperOf(project, node) ?? {};
  if (!work || !mapper) return undefined;
  const guarded = isFunctionNode(work) ? work.body : work;
  const callback = ts.isExpression(mapper) ? mapper : undefined;
  const fn = isFunctionNode(mapper) ? mapper : functionOf(project, mapper);
  return { node, owner: node, guarded, callback, isMapper: true, ...receiverIn(fn, 0) };
}

const handlerOf = cachedInProject((project: Project, node: ts.CatchClause | ts.CallExpression): Handler | undefined => {
  if (ts.isCatchClause(node)) {
    const owner = node.parent;
    return {
      node,
      owner,
      guarded: owner.tryBlock,
      callback: undefined,
      body: node.block,
      binding: node.variableDeclaration?.name,
    };
  }
  if (mayMapErrors(node)) return mapperOf(project, node);
  const callback = node.arguments[nameOf(node.expression) === 'catch' ? 0 : 1];
  const guarded = receiverOf(node);
  if (!callback || !guarded || nameOf(callback) === 'undefined' || !promiseMethodOf(project, node)) return undefined;
  return { node, owner: node, guarded, callback, ...receiverIn(functionOf(project, callback), 0) };
});

export function handlerAt(project: Project, node: ts.Node): Handler | undefined {
  if (ts.isCatchClause(node)) return handlerOf(project, node);
  if (!ts.isCallExpression(node)) return undefined;
  const name = nameOf(node.expression);
  const mayHandle = name === 'catch' || (name === 'then' && node.arguments.length > 1) || mayMapErrors(node);
  return mayHandle ? handlerOf(project, node) : undefined;
}

/** The handler that a node defines: a catch clause, or a function literal passed to `.catch`. */
function handlerWrittenAs(project: Project, node: ts.Node): Handler | undefined {
  if (ts.isCatchClause(node)) return handlerAt(project, node);
  const handler = isFunctionNode(node) ? handlerTaking(project, node) : undefined;
  return handler?.body?.parent === node ? handler : undefined;
}

/** The handler of the call that a function is written in: as an argument, or in `{ try, catch }`. */
function handlerTaking(project: Project, fn: FunctionNode): Handler | undefined {
  const member = ts.isPropertyAssignment(fn.parent) ? fn.parent : fn;
  const call = callTaking(ts.isObjectLiteralExpression(member.parent) ? member.parent : fn)?.call;
  return call && handlerAt(project, call);
}

/** The error mapper that gets what a function throws. */
export function mapperGuarding(project: Project, fn: FunctionNode): Handler | undefined {
  const handler = handlerTaking(project, fn);
  return handler?.isMapper && handler.guarded === fn.body ? handler : undefined;
}

/** The handlers that a node is written in, innermost first. */
export function handlersAround(project: Project, node: ts.Node): Handler[] {
  const handlers: Handler[] = [];
  for (let ancestor = node.parent; !ts.isSourceFile(ancestor); ancestor = ancestor.parent) {
    const handler = handlerWrittenAs(project, ancestor);
    if (handler) handlers.push(handler);
  }
  return handlers;
}

/** Whether a thrown expression only passes on an error that was caught, or that came in as an argument. */
export function isRethrow(project: Project, value: ts.Expression): boolean {
  return alternativesOf(constantValue(project, value)).some((alternative) => {
    const declaration = variableNamed(project, constantValue(project, alternative))?.parent;
    return declaration !== undefined && (ts.isParameter(declaration) || ts.isCatchClause(declaration.parent));
  });
}

export function isCatchVariable(project: Project, value: ts.Expression): boolean {
  const variable = variableNamed(project, unwrap(value));
  return variable !== undefined && ts.isCatchClause(variable.parent.parent);
}

/** Whether a binding is the error itself: not a pattern or a rest parameter, and with no default. */
export function isPlainBinding(binding: ts.BindingName): binding is ts.Identifier {
  const { parent } = binding;
  return ts.isIdentifier(binding) && !(ts.isParameter(parent) && (parent.dotDotDotToken ?? parent.initializer));
}

/** The handlers whose guarded code a node is written in, innermost first, and across functions. */
export function handlersGuarding(project: Project, node: ts.Node): Handler[] {
  const handlers: Handler[] = [];
  for (let inner = node; !ts.isSourceFile(inner); inner = inner.parent) {
    const owner = ts.isPropertyAccessExpression(inner.parent) ? callOn(inner.parent) : tryOfBlock(inner)?.catchClause;
    const handler = owner && handlerAt(project, owner);
    if (handler) handlers.push(handler);
  }
  return handlers;
}

/** Whether one of the links of a chain is a handler. */
export function hasHandler(project: Project, promise: ts.Expression): boolean {
  for (
    let link: ts.Expression | undefined = unwrap(promise);
    link && ts.isCallExpression(link);
    link = receiverOf(link)
  ) {
    if (handlerAt(project, link)) return true;
  }
  return false;
}
