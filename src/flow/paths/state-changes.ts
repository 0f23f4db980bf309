import ts from 'typescript';
import { receiverOf } from '../../compiler/syntax/calls.js';
import { dottedName, isAssignment, nameOf, unwrapAwaited, withAwait } from '../../compiler/syntax/nodes.js';
import { writtenValue } from '../../compiler/syntax/operators.js';
import { guesses } from '../../taxonomy/guesses/index.js';

/** A change that has to be undone, or its undoing: a flag set, a counter stepped, a lock or a handle acquired. */
export interface StateChange {
  /** Equal for a change and its undoing. */
  key: string;
  /** For messages. */
  name: string;
  undoes: boolean;
  /** The variable or property that is assigned, where it is one. */
  target?: ts.Expression;
}

function change(kind: string, target: ts.Expression, undoes: boolean, isAssigned = true): StateChange | undefined {
  const name = dottedName(target);
  if (name === undefined || guesses.recordsFact.matches(guesses.flagPrefix.removeFrom(nameOf(target) ?? '')))
    return undefined;
  return { key: `${kind} ${name}`, name, undoes, ...(isAssigned && { target }) };
}

function changeByOperator(node: ts.Node): StateChange | undefined {
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
    const steps = node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
    return steps ? change('count', node.operand, node.operator === ts.SyntaxKind.MinusMinusToken) : undefined;
  }
  if (!ts.isBinaryExpression(node)) return undefined;
  const value = writtenValue(node.right);
  if (isAssignment(node)) return typeof value === 'boolean' ? change('flag', node.left, !value) : undefined;
  const { kind } = node.operatorToken;
  const steps = value === 1 && (kind === ts.SyntaxKind.PlusEqualsToken || kind === ts.SyntaxKind.MinusEqualsToken);
  return steps ? change('count', node.left, kind === ts.SyntaxKind.MinusEqualsToken) : undefined;
}

function changeByCall(call: ts.CallExpression): StateChange | undefined {
  const name = nameOf(call.expression) ?? '';
  const [first] = call.arguments;
  const value = first && call.arguments.length === 1 ? writtenValue(first) : undefined;
  if (typeof value === 'boolean' && guesses.flagSetter.matches(name))
    return change('flag', call.expression, !value, false);
  const receiver = receiverOf(call);
  if (guesses.locker.matches(name) && receiver && ts.isExpressionStatement(withAwait(call).parent))
    return change('handle', receiver, false, false);
  // `closeSync(file)` names the handle in its argument, `file.close()` in its receiver, and `release()` is the handle.
  const handle = guesses.closesArgument.matches(name) ? first : (receiver ?? call.expression);
  return handle && (guesses.closer.matches(name) || guesses.namedCloser.matches(name))
    ? change('handle', handle, true, false)
    : undefined;
}

/** The change that a node makes, once it has run. */
export function stateChangeAt(node: ts.Node): StateChange | undefined {
  if (ts.isVariableDeclaration(node)) {
    const value = node.initializer && unwrapAwaited(node.initializer);
    const opens = value && ts.isCallExpression(value) && guesses.opener.matches(nameOf(value.expression));
    return opens && ts.isIdentifier(node.name) ? change('handle', node.name, false, false) : undefined;
  }
  // A lock is held only after its `await` completes.
  if (ts.isAwaitExpression(node)) {
    const inner = unwrapAwaited(node);
    const taken = ts.isCallExpression(inner) ? changeByCall(inner) : undefined;
    return taken?.undoes ? undefined : taken;
  }
  if (!ts.isCallExpression(node)) return changeByOperator(node);
  const made = changeByCall(node);
  return made && !made.undoes && withAwait(node) !== node ? undefined : made;
}
