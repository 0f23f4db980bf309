import ts from 'typescript';
import { isPlatformCode } from '../compiler/files/packages.js';
import type { Project } from '../compiler/project.js';
import { isVariableReference } from '../compiler/references.js';
import { constantValue, declarationOf, isConstant } from '../compiler/symbols.js';
import { receiverOf, type Invocation } from '../compiler/syntax/calls.js';
import { ownerOfStatement } from '../compiler/syntax/control.js';
import { functionName } from '../compiler/syntax/functions.js';
import { isWrittenText, nameOf, unwrap, unwrapAwaited, type FunctionNode } from '../compiler/syntax/nodes.js';
import { equalityOf, isNegation } from '../compiler/syntax/operators.js';
import { enclosingFunction, enclosingFunctions, findAll, findOwn, someNode } from '../compiler/syntax/traversal.js';
import { isPlatformType, typeOf } from '../compiler/types.js';
import { isPrivateMember } from '../compiler/uses.js';
import { guesses } from './guesses/index.js';
import { wordsOf } from './names.js';

/** The literal text of a message. */
export function messageText(project: Project, message: ts.Expression): string {
  return findAll(constantValue(project, message), isWrittenText)
    .map((part) => part.text)
    .join(' ');
}

/** The condition of the `if` directly around a node's statement. */
function guardOf(node: ts.Node): ts.Expression | undefined {
  const owner = ownerOfStatement(node);
  return owner && ts.isIfStatement(owner) ? owner.expression : undefined;
}

/** The expression whose presence a condition tests: the `find(id)` behind `!user` or `rows.length === 0`. */
function testedValue(project: Project, condition: ts.Expression): ts.Expression {
  let node = unwrap(condition);
  node = isNegation(node) ? unwrap(node.operand) : (equalityOf(node)?.left ?? node);
  if (ts.isPropertyAccessExpression(node) && node.name.text === 'length') node = node.expression;
  const declaration = ts.isIdentifier(node) ? declarationOf(project, node) : undefined;
  const variable = declaration && ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
  return unwrapAwaited(variable && isConstant(variable) && variable.initializer ? variable.initializer : node);
}

function comesFromArgument(project: Project, key: ts.Node, fn: FunctionNode): boolean {
  return someNode(key, (node) => {
    if (!isVariableReference(node)) return false;
    let declaration: ts.Node | undefined = declarationOf(project, node);
    while (declaration && ts.isBindingElement(declaration)) declaration = declaration.parent.parent;
    if (declaration && isConstant(declaration) && declaration.initializer) {
      declaration = declarationOf(project, declaration.initializer);
    }
    return declaration !== undefined && ts.isParameter(declaration) && declaration.parent === fn;
  });
}

/** Whether a plain `Error` says that the record which the caller asked for is missing, or is there already. */
export function isLookupOutcome(project: Project, error: Invocation): boolean {
  const [message] = error.arguments ?? [];
  const text = message ? messageText(project, message).toLowerCase() : '';
  const namesOwnPart = (words: string): boolean =>
    guesses.programPart.matches(words.replace(/s\b/g, '')) ||
    guesses.programPart.matches(words) ||
    guesses.configuration.matches(words);
  if (!guesses.outcomeMessage.matches(text) || guesses.bugMessage.matches(text) || namesOwnPart(text)) return false;

  const fn = enclosingFunction(error);
  const guard = guardOf(error);
  // A private method's arguments come from its own class, so a failed lookup is a bug.
  if (!fn || !guard || isPrivateMember(fn)) return false;
  // In a component or a hook, the record is one that the page has shown: its absence is a bug.
  if (
    enclosingFunctions(error).some(
      (each) => guesses.componentOrHook.matches(functionName(each)) && !guesses.httpMethod.matches(functionName(each)),
    )
  )
    return false;
  const lookup = testedValue(project, guard);
  if (ts.isElementAccessExpression(lookup)) return comesFromArgument(project, lookup.argumentExpression, fn);
  if (!ts.isCallExpression(lookup)) return false;
  const callee = declarationOf(project, lookup.expression);
  const name = nameOf(lookup.expression) ?? '';
  const searchesOwnParts = callee && isPlatformCode(project, callee) && !guesses.lookupMethod.matches(name);
  if (searchesOwnParts) return false;
  for (let link: ts.Expression | undefined = lookup; link && ts.isCallExpression(link); link = receiverOf(link)) {
    if (link.arguments.some((key) => comesFromArgument(project, key, fn))) {
      return !guesses.programPart.matches(wordsOf(nameOf(receiverOf(link)) ?? '').replace(/\bservice|s$/g, ''));
    }
  }
  return false;
}

/**
 * Whether an error's construction site contradicts the expected kind that its name suggests: the message mentions a
 * time-out, or an "invalid" error is in the default of a switch, where it often means an unimplemented case.
 */
export function contradictsName(project: Project, error: Invocation): boolean {
  const [message] = error.arguments ?? [];
  if (message && guesses.timeoutMessage.matches(messageText(project, message))) return true;
  const clause = ownerOfStatement(error);
  return (
    !!clause && ts.isDefaultClause(clause) && guesses.invalidClass.matches(wordsOf(nameOf(error.expression) ?? ''))
  );
}

/**
 * Whether an error's construction site contradicts the expected kind that its status or code suggests. A 4xx class is
 * often reused for a missing setting.
 */
export function contradictsStatus(project: Project, error: Invocation, code: string | undefined): boolean {
  const text = (error.arguments ?? []).map((argument) => messageText(project, argument)).join('. ');
  const guard = guardOf(error);
  const owner = ownerOfStatement(error);
  const condition = guard && unwrap(guard);
  const missing = condition && isNegation(condition) ? [condition.operand, testedValue(project, condition)] : [];
  // Any error caught from an `await` may be an outage, and so may a response that is merely not `ok`.
  const takesAnyFailure =
    !!owner &&
    ts.isCatchClause(owner) &&
    !owner.block.statements.some(ts.isIfStatement) &&
    findOwn(owner.parent.tryBlock, ts.isAwaitExpression).length > 0;
  return (
    takesAnyFailure ||
    missing.some(
      (value) =>
        ts.isPropertyAccessExpression(value) &&
        value.name.text === 'ok' &&
        isPlatformType(project, typeOf(project, value.expression), 'Response'),
    ) ||
    missing.some((value) => guesses.setting.matches(value.getText())) ||
    guesses.setUpMessage.matches(`${wordsOf(code ?? '')}. ${text}`) ||
    guesses.settingMessage.matches(text)
  );
}
