import type { TSESLint, TSESTree } from '@typescript-eslint/utils';
import ts from 'typescript';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { isMemberAccess, unwrap } from '../../compiler/syntax/nodes.js';
import { handlerAt, type Handler } from '../../flow/catching/handlers.js';
import { throwSiteAt, type ThrowSite } from '../../flow/throwing/throw-sites.js';
import type { LintedFile, Range } from './linted-file.js';

/** Visits every `throw`, `Promise.reject` and `reject`, and every `catch`, `.catch(h)` and `.then(_, h)`. */
export function visitErrorFlow(
  file: LintedFile,
  {
    onThrow,
    onHandler,
    onCall,
  }: {
    onThrow?: (site: ThrowSite) => void;
    onHandler?: (handler: Handler) => void;
    onCall?: (call: ts.CallExpression) => void;
  },
): TSESLint.RuleListener {
  const visit = (visited: TSESTree.Node): void => {
    const node = file.node(visited);
    const site = onThrow && throwSiteAt(file.project, node);
    if (site) onThrow(site);
    else if (ts.isCallExpression(node)) onCall?.(node);
    const handler = onHandler && handlerAt(file.project, node);
    if (handler) onHandler(handler);
  };
  return {
    ThrowStatement: visit,
    CatchClause: visit,
    CallExpression: visit,
  };
}

/** The name in a callee, or the whole of anything else. */
export function headOf(node: ts.Node): Range {
  const callee = isInvocation(node) ? unwrap(node.expression) : node;
  const name = ts.isPropertyAccessExpression(callee) && !ts.isNewExpression(node) ? callee.name : callee;
  return { start: ts.isNewExpression(node) ? node.getStart() : name.getStart(), end: name.end };
}

/** `throw new NotFoundError`, without the arguments. */
export function headOfThrow({ node, value }: ThrowSite): Range {
  const thrown = value && unwrap(value);
  const isShort = thrown && (ts.isIdentifier(thrown) || isMemberAccess(thrown));
  const fallback = ts.isCallExpression(node) ? node.expression.end : node.getStart() + 'throw'.length;
  return {
    start: node.getStart(),
    end: thrown && isInvocation(thrown) ? thrown.expression.end : isShort ? thrown.end : fallback,
  };
}

/** `catch (error)`, or the `catch` of `.catch(...)`. */
export function headOfHandler({ node }: Handler): Range {
  if (ts.isCallExpression(node)) return headOf(node);
  return { start: node.getStart(), end: node.variableDeclaration ? node.block.pos : node.getStart() + 'catch'.length };
}
