import ts from 'typescript';
import { returnedFrom } from '../../compiler/syntax/functions.js';
import { dottedName, isWrittenText, nameOf, outermost, unwrap, withAwait } from '../../compiler/syntax/nodes.js';
import { isDiscarded, writtenValue } from '../../compiler/syntax/operators.js';
import { findOwn, someNode } from '../../compiler/syntax/traversal.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import type { Handler } from './handlers.js';

/** The last expression that a handler returns. Undefined if the result of its promise chain is discarded. */
export function fallbackOf({ body, node }: Handler): ts.Expression | undefined {
  if (!body || (ts.isCallExpression(node) && isDiscarded(withAwait(node)))) return undefined;
  const last = returnedFrom(body).at(-1);
  return last && unwrap(last);
}

function saysSuccess(node: ts.Node): boolean {
  if (ts.isPropertyAssignment(node))
    return isWrittenText(node.initializer)
      ? guesses.successText.matches(node.initializer.text)
      : guesses.successFlag.matches(nameOf(node.name)) && writtenValue(node.initializer) === true;
  if (!ts.isCallExpression(node)) return false;
  const callee = dottedName(node.expression) ?? '';
  const isSaid = (part: ts.Node): boolean => isWrittenText(part) && guesses.successText.matches(part.text);
  if (guesses.successCall.matches(callee)) return true;
  return (
    (guesses.notifier.matches(callee) || guesses.logCall.matches(callee)) &&
    !guesses.quietLog.matches(callee) &&
    node.arguments.some((given) => someNode(given, isSaid))
  );
}

/** The statement after a handler that announces a success, if no branch or jump comes between them. */
export function successAnnouncedAfter({ owner }: Handler): ts.Statement | undefined {
  const own = ts.isTryStatement(owner) ? owner : outermost(owner).parent.parent;
  const isWaited =
    ts.isTryStatement(owner) || (ts.isAwaitExpression(outermost(owner).parent) && ts.isExpressionStatement(own));
  if (!isWaited || !ts.isBlock(own.parent)) return undefined;
  for (const statement of own.parent.statements.filter(({ pos }) => pos >= own.end)) {
    if (!ts.isExpressionStatement(statement) && !ts.isReturnStatement(statement) && !ts.isVariableStatement(statement))
      return undefined;
    const parts = ts.isVariableStatement(statement)
      ? []
      : findOwn(statement, ts.isExpression).flatMap((node): ts.Node[] =>
          ts.isObjectLiteralExpression(node) ? [...node.properties] : [node],
        );
    if (parts.some(saysSuccess) && !parts.some(ts.isConditionalExpression)) return statement;
  }
  return undefined;
}
