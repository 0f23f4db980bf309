import ts from 'typescript';
import { isNewPromise } from '../../compiler/callbacks.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { variableNamed } from '../../compiler/references.js';
import { isGlobal } from '../../compiler/symbols.js';
import { callTaking } from '../../compiler/syntax/calls.js';
import { isFunctionLiteral, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import type { ErrorValue } from '../../taxonomy/errors.js';

/** A `throw`, a `Promise.reject()`, or a call of an executor's `reject`. */
export interface ThrowSite {
  node: ts.ThrowStatement | ts.CallExpression;
  value: ts.Expression | undefined;
  /** The promise that is rejected, where it is not a `throw`. */
  promise: ts.Expression | undefined;
}

/** The `new Promise` whose `reject` an identifier is. */
export function promiseRejectedBy(project: Project, callee: ts.Expression): ts.NewExpression | undefined {
  if (!ts.isIdentifier(callee)) return undefined;
  // Syntax first: nearly no call is inside an executor that has a parameter of its name.
  const executor = ts.findAncestor(
    callee,
    (node) => isFunctionLiteral(node) && nameOf(node.parameters[1]?.name) === callee.text,
  );
  const call = executor && callTaking(executor)?.call;
  const isOwnParameter = call && variableNamed(project, callee)?.parent.parent === executor;
  return isOwnParameter && isNewPromise(project, call) ? call : undefined;
}

const rejectionAt = cachedInProject((project: Project, call: ts.CallExpression): ThrowSite | undefined => {
  const callee = unwrap(call.expression);
  const promise = isGlobal(project, callee, 'Promise.reject') ? call : promiseRejectedBy(project, callee);
  return promise && { node: call, value: call.arguments[0], promise };
});

/** Whether a file may have a throw site, by its text alone. */
export function mayHaveThrowSite(text: string): boolean {
  return /\bthrow\b|reject|\bPromise\s*[(<]/.test(text);
}

export function throwSiteAt(project: Project, node: ts.Node): ThrowSite | undefined {
  if (ts.isThrowStatement(node)) return { node, value: node.expression, promise: undefined };
  if (!ts.isCallExpression(node) || node.arguments.length > 1) return undefined;
  const callee = unwrap(node.expression);
  return ts.isIdentifier(callee) || nameOf(callee) === 'reject' ? rejectionAt(project, node) : undefined;
}

/** An error that some code is known to throw. */
export interface Thrown {
  error: ErrorValue;
  /** The throw, the call into a library, or the documented function that it starts from. */
  source: ts.Node;
  /** Whether the project's own code throws it, and not a parser or a framework. */
  isOwn: boolean;
  /** Whether it comes as the rejection of a promise. */
  isRejection: boolean;
  /** How many of the project's functions it has come out of. */
  distance: number;
}
