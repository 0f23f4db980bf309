import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { constantValue } from '../../compiler/symbols.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { nameOf, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { findAll } from '../../compiler/syntax/traversal.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { messageText } from '../../taxonomy/lookups.js';
import { apiCalledBy, isWaitedFor } from '../sources/call-failures.js';
import { solved, type FactsOf } from './fixpoint.js';
import { ownCalleesAt, type FailureSource } from './sources.js';

/** Whether a call or a tagged template is a database client's, and changes data. */
function isWriteOfClient(project: Project, node: ts.Node): boolean {
  if (!ts.isCallExpression(node) && !ts.isTaggedTemplateExpression(node)) return false;
  const callee = ts.isCallExpression(node) ? node.expression : node.tag;
  const text = ts.isCallExpression(node) ? node.arguments[0] : node.template;
  const isSql = text !== undefined && guesses.writingStatement.matches(messageText(project, text));
  const api = isSql || guesses.writingCall.matches(nameOf(callee)) ? apiCalledBy(project, callee) : undefined;
  // TypeORM's `create` only builds an entity, and is not awaited.
  return !!api?.framework.service && (nameOf(callee) !== 'create' || isWaitedFor(project, node));
}

const isCallOrQuery = (node: ts.Node): node is ts.Node =>
  ts.isCallExpression(node) || ts.isTaggedTemplateExpression(node);

function writesAt(project: Project, site: ts.Node, factsOf: FactsOf<{ distance: 0 }>): { distance: 0 }[] {
  if (isWriteOfClient(project, site)) return [{ distance: 0 }];
  return ownCalleesAt(project, site).flatMap((fn) => factsOf(project, fn));
}

const writesOf = solved<{ distance: 0 }>({
  sitesOf: cachedInProject((_, fn: FunctionNode) => findAll(fn.body, isCallOrQuery)),
  factsAt: writesAt,
  keyOf: () => 'writes',
  isEnough: ({ size }) => size > 0,
});

/** Whether a call changes data in a database, by itself or through the project's own functions. */
export function writesData(project: Project, node: ts.Node): boolean {
  return isCallOrQuery(node) && writesAt(project, node, writesOf).length > 0;
}

/** Whether a source changes something in a service. A cache holds nothing that cannot be made again. */
export function changesService(project: Project, { kind, node, origin, http, client }: FailureSource): boolean {
  if (kind !== 'service' || client === 'Redis') return false;
  if (http) return http === 'write' || writesData(project, node);
  const command = isInvocation(origin)
    ? origin.arguments?.[0] && constantValue(project, origin.arguments[0])
    : undefined;
  const named = command && ts.isNewExpression(command) ? command : origin;
  return (
    findAll(node, isCallOrQuery).some((each) => writesData(project, each)) ||
    (isInvocation(named) && guesses.sendingCall.matches(nameOf(named.expression)))
  );
}
