import ts from 'typescript';
import { boundNames } from '../../../compiler/references.js';
import { tryGuarding } from '../../../compiler/syntax/control.js';
import { isUsing } from '../../../compiler/syntax/nodes.js';
import { hasOperator } from '../../../compiler/syntax/operators.js';
import { enclosingFunction } from '../../../compiler/syntax/traversal.js';
import { typeOf } from '../../../compiler/types.js';
import { catchPlanOf } from '../../plan/catches.js';
import { blaming, refuse } from '../../refusal.js';
import { braces, codeOf, commentsMissingFrom, lines, replacing, slice, splice, type Code } from '../../text/code.js';
import { namesReferencedIn } from '../../text/names.js';
import type { Prelude, RenderContext } from '../context.js';
import { branchCode, choiceIntoVariable, isHoistingChoice } from '../expressions/choices.js';
import { effectStatement, hoist, writeCall } from '../expressions/expressions.js';
import { isCheckedCall } from '../expressions/rethrows.js';
import { failureCode } from '../plain-failures.js';
import { hoistsEachIteration, writeLoop } from './loops.js';
import { withNewBranch } from './new-branches.js';
import { handleFailure } from './pending-failures.js';
import { usesOfReusableVariable } from './result-variables.js';
import { closingCallOf, emptySuccess, returning } from './returns.js';
import { writeTry } from './try-statements.js';

/** The code for the body of an `if`, a loop or a label, in braces if it has become several statements. */
export function embedded(context: RenderContext, statement: ts.Statement): Code {
  const code = context.statement(statement);
  const isOne =
    ts.isBlock(statement) ||
    code === codeOf(statement) ||
    (!code.includes('\n') && !code.startsWith('if') && code !== '');
  const isElseIf = ts.isIfStatement(statement) && code.startsWith('if') && !context.hoisting.has(statement.expression);
  const keepsItsShape =
    !ts.isTryStatement(statement) &&
    !ts.isThrowStatement(statement) &&
    !context.hoisting.has(statement) &&
    !context.substitutes.has(statement);
  const isOneReturn =
    ts.isThrowStatement(statement) &&
    code.startsWith('return ') &&
    context.graph.pointAt.has(statement) &&
    !context.hoisting.has(statement) &&
    !tryGuarding(statement);
  return isOne || isElseIf || keepsItsShape || isOneReturn ? code : braces(context.style, code);
}

/** A statement's code, with `head` replaced by `code` and its other children rendered as usual. */
function withHead(context: RenderContext, node: ts.Statement, head: ts.Node, code: Code): Code {
  const parts = [replacing(head, code)];
  node.forEachChild((child) => {
    if (child !== head)
      parts.push(replacing(child, isEmbedded(child) ? embedded(context, child) : context.render(child)));
  });
  return splice(node, parts);
}

export function isEmbedded(node: ts.Node): node is ts.Statement {
  const { parent } = node;
  if (ts.isIfStatement(parent)) return node !== parent.expression;
  return (ts.isIterationStatement(parent, false) || ts.isLabeledStatement(parent)) && parent.statement === node;
}

function writeThrow(context: RenderContext, node: ts.ThrowStatement, prelude: Prelude): Code {
  const point = context.graph.pointAt.get(node);
  const writeError = (): Code => context.expression(node.expression, prelude);
  if (!point) return withHead(context, node, node.expression, writeError());
  const error = failureCode(context, point, writeError);
  const { code } = handleFailure(context, node, { error, classes: [...point.classes], point, mayOpenElse: false });
  return lines(context.style, [...commentsMissingFrom(code, node), code]);
}

function writeReturn(context: RenderContext, node: ts.ReturnStatement, prelude: Prelude): Code {
  const fn = enclosingFunction(node) ?? refuse('no-plain-rewrite');
  const { expression } = node;
  if (expression)
    return returning(context, fn, expression, prelude, (value) => splice(node, [replacing(expression, value)]));
  const unit = context.graph.units.get(fn);
  const end = node.getStart() + 'return'.length;
  return splice(node, unit ? [{ start: end, end, code: ` ${emptySuccess(context, unit)}` }] : []);
}

function writeDeclarator(context: RenderContext, declaration: ts.VariableDeclaration, prelude: Prelude): Code {
  const { initializer, name } = declaration;
  if (context.hoisting.has(name)) refuse('call-in-default');
  const parts = [
    replacing(name, context.render(name)),
    ...(initializer ? [replacing(initializer, context.expression(initializer, prelude))] : []),
  ];
  return splice(declaration, parts);
}

function writeVariables(context: RenderContext, node: ts.VariableStatement, prelude: Prelude): Code {
  const { project, style } = context;
  const { declarations } = node.declarationList;
  const [first, ...others] = declarations;
  if (!first) return context.render(node);
  const { initializer, name } = first;
  const point = initializer && isCheckedCall(context, initializer) ? context.graph.pointAt.get(initializer) : undefined;
  const uses = point && usesOfReusableVariable(context, point);
  if (point && uses && commentsMissingFrom(codeOf(point.anchor), node).length === 0) {
    const value = blaming(point.node, () => hoist(context, point, prelude, name.getText()));
    for (const use of uses) context.replaceUse(use, value);
    return '';
  }
  const type = typeOf(project, name);
  // `const total = a ?? f()` needs no second variable, as long as making it a `let` narrows nothing less.
  const isPlain = others.length === 0 && !node.modifiers && ts.isIdentifier(name) && !isUsing(node);
  if (
    isPlain &&
    initializer &&
    isHoistingChoice(context, initializer) &&
    (!type.isUnion() || type.flags & ts.TypeFlags.Boolean) &&
    !(type.flags & ts.TypeFlags.Literal) &&
    !first.type
  ) {
    choiceIntoVariable(context, initializer, prelude, name.text, type);
    return '';
  }
  if (!others.some((declaration) => context.hoisting.has(declaration))) {
    return splice(
      node,
      declarations.map((declaration) => replacing(declaration, writeDeclarator(context, declaration, prelude))),
    );
  }
  // A later initialiser may read an earlier variable, so each gets a statement of its own.
  const keyword = slice(node.getSourceFile(), node.getStart(), first.getStart()).trimEnd();
  for (const declaration of declarations) {
    const code = writeDeclarator(context, declaration, prelude);
    prelude.statements.push(`${keyword} ${code}${style.semicolon}`);
  }
  return '';
}

function writeForInitializer(context: RenderContext, { initializer }: ts.ForStatement, prelude: Prelude): Code {
  if (!initializer || !context.hoisting.has(initializer)) return initializer ? context.render(initializer) : '';
  if (!ts.isVariableDeclarationList(initializer)) return context.expression(initializer, prelude);
  const { declarations } = initializer;
  const last = declarations.findLastIndex((declaration) => context.hoisting.has(declaration));
  const declared = new Set(declarations.flatMap(({ name }) => boundNames(name).map(({ text }) => text)));
  const canWait = ({ initializer: value }: ts.VariableDeclaration, index: number): boolean =>
    index > last ||
    !value ||
    (![...namesReferencedIn(value)].some((name) => declared.has(name)) &&
      (index === last || ts.isLiteralExpression(value)));
  if (!declarations.every(canWait)) refuse('call-in-loop-initialiser');
  return splice(
    initializer,
    declarations.map((declaration) => replacing(declaration, writeDeclarator(context, declaration, prelude))),
  );
}

/** `if (a && f()) body` becomes two `if`s, which keeps what `a` narrows. */
function writeNestedIf(
  context: RenderContext,
  node: ts.IfStatement,
  test: ts.BinaryExpression,
  prelude: Prelude,
): Code {
  const outer = context.expression(test.left, prelude);
  const inner = branchCode(
    context,
    test.right,
    (right, own) => `if (${context.expression(right, own)}) ${embedded(context, node.thenStatement)}`,
  );
  return `if (${outer}) ${braces(context.style, inner)}`;
}

function writeWithHoistedHead(context: RenderContext, node: ts.Statement, prelude: Prelude): Code {
  const closing = closingCallOf(context, enclosingFunction(node));
  if (closing?.anchor.parent === node)
    return splice(node, [replacing(closing.anchor, `return ${writeCall(context, closing, prelude)}`)]);
  if (ts.isExpressionStatement(node)) return effectStatement(context, node.expression, prelude);
  if (ts.isVariableStatement(node)) return writeVariables(context, node, prelude);
  if (hoistsEachIteration(context, node))
    return writeLoop(context, node, ts.isForStatement(node) ? writeForInitializer(context, node, prelude) : '');
  if (ts.isForStatement(node) && node.initializer)
    return withHead(context, node, node.initializer, writeForInitializer(context, node, prelude));
  if (ts.isIfStatement(node) && !node.elseStatement) {
    const test = node.expression;
    if (
      ts.isBinaryExpression(test) &&
      hasOperator(test, ts.SyntaxKind.AmpersandAmpersandToken) &&
      isHoistingChoice(context, test)
    )
      return writeNestedIf(context, node, test, prelude);
  }
  const hasHead =
    ts.isIfStatement(node) ||
    ts.isSwitchStatement(node) ||
    ts.isForOfStatement(node) ||
    ts.isForInStatement(node) ||
    ts.isExportAssignment(node);
  const others: ts.Node[] = [];
  node.forEachChild((child) => {
    if (hasHead && child !== node.expression) others.push(child);
  });
  if (!hasHead || others.some((child) => !isEmbedded(child) && context.hoisting.has(child)))
    refuse('no-room-for-statement');
  return withHead(context, node, node.expression, context.expression(node.expression, prelude));
}

/** Rewrites a statement. If it becomes several, returns the last and adds the others to the prelude. */
export function writeStatement(context: RenderContext, node: ts.Statement, prelude: Prelude): Code | undefined {
  const checked = context.newBranches.get(node);
  if (checked) return blaming(checked.node, () => withNewBranch(context, node, checked));
  if (ts.isThrowStatement(node)) return writeThrow(context, node, prelude);
  if (ts.isReturnStatement(node)) return writeReturn(context, node, prelude);
  const plan = ts.isTryStatement(node) ? catchPlanOf(context.graph, node) : undefined;
  if (plan && ts.isTryStatement(node)) return blaming(node, () => writeTry(context, node, plan));
  // A loop's label has to stay right before it.
  if (
    ts.isLabeledStatement(node) &&
    ts.isIterationStatement(node.statement, true) &&
    context.hoisting.has(node.statement)
  ) {
    return splice(node, [
      replacing(node.statement, writeStatement(context, node.statement, { ...prelude, isDirect: false }) ?? ''),
    ]);
  }
  return context.hoisting.has(node) ? writeWithHoistedHead(context, node, prelude) : undefined;
}
