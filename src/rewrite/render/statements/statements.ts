import ts from 'typescript';
import { boundNames } from '../../../compiler/references.js';
import { tryGuarding } from '../../../compiler/syntax/control.js';
import { isUsing } from '../../../compiler/syntax/nodes.js';
import { hasOperator } from '../../../compiler/syntax/operators.js';
import { enclosingFunction } from '../../../compiler/syntax/traversal.js';
import { typeOf } from '../../../compiler/types.js';
import { catchPlanOf } from '../../plan/catches.js';
import { refuse } from '../../refusal.js';
import { braces, codeOf, commentsMissingFrom, lines, replacing, slice, splice, type Code } from '../../text/code.js';
import { namesReferencedIn } from '../../text/names.js';
import type { Prelude, Scene } from '../context.js';
import { branchCode, choiceIntoVariable, isHoistingChoice } from '../expressions/choices.js';
import { effectStatement } from '../expressions/expressions.js';
import { handleFailure } from './failing.js';
import { hoistsEachTurn, writeLoop } from './loops.js';
import { emptySuccess, returning } from './returns.js';
import { writeTry } from './try-statements.js';

/** A statement that stands where only one may: as the body of an `if`, a loop or a label. */
export function embedded(scene: Scene, statement: ts.Statement): Code {
  const code = scene.statement(statement);
  const isOne =
    ts.isBlock(statement) ||
    code === codeOf(statement) ||
    (!code.includes('\n') && !code.startsWith('if') && code !== '');
  const isElseIf = ts.isIfStatement(statement) && code.startsWith('if') && !scene.hoisting.has(statement.expression);
  const keepsItsShape =
    !ts.isTryStatement(statement) &&
    !ts.isThrowStatement(statement) &&
    !scene.hoisting.has(statement) &&
    !scene.substitutes.has(statement);
  const isOneReturn =
    ts.isThrowStatement(statement) &&
    code.startsWith('return ') &&
    scene.graph.pointAt.has(statement) &&
    !scene.hoisting.has(statement) &&
    !tryGuarding(statement);
  return isOne || isElseIf || keepsItsShape || isOneReturn ? code : braces(scene.style, code);
}

/** A statement's code, with one of its expressions taken apart and the rest written as usual. */
function withHead(scene: Scene, node: ts.Statement, head: ts.Node, code: Code): Code {
  const parts = [replacing(head, code)];
  node.forEachChild((child) => {
    if (child !== head) parts.push(replacing(child, isEmbedded(child) ? embedded(scene, child) : scene.render(child)));
  });
  return splice(node, parts);
}

export function isEmbedded(node: ts.Node): node is ts.Statement {
  const { parent } = node;
  if (ts.isIfStatement(parent)) return node !== parent.expression;
  return (ts.isIterationStatement(parent, false) || ts.isLabeledStatement(parent)) && parent.statement === node;
}

function writeThrow(scene: Scene, node: ts.ThrowStatement, prelude: Prelude): Code {
  const point = scene.graph.pointAt.get(node);
  const error = scene.expression(node.expression, prelude);
  if (!point) return withHead(scene, node, node.expression, error);
  const { code } = handleFailure(scene, node, { error, classes: [...point.classes], point, mayOpenElse: false });
  return lines(scene.style, [...commentsMissingFrom(code, node), code]);
}

function writeReturn(scene: Scene, node: ts.ReturnStatement, prelude: Prelude): Code {
  const fn = enclosingFunction(node) ?? refuse('it returns from no function');
  const { expression } = node;
  if (expression)
    return returning(scene, fn, expression, prelude, (value) => splice(node, [replacing(expression, value)]));
  const unit = scene.graph.units.get(fn);
  const end = node.getStart() + 'return'.length;
  return splice(node, unit ? [{ start: end, end, code: ` ${emptySuccess(scene, unit)}` }] : []);
}

function writeDeclarator(scene: Scene, declaration: ts.VariableDeclaration, prelude: Prelude): Code {
  const { initializer, name } = declaration;
  if (scene.hoisting.has(name)) refuse('the call is a default value in a pattern');
  const parts = [
    replacing(name, scene.render(name)),
    ...(initializer ? [replacing(initializer, scene.expression(initializer, prelude))] : []),
  ];
  return splice(declaration, parts);
}

function writeVariables(scene: Scene, node: ts.VariableStatement, prelude: Prelude): Code {
  const { project, style } = scene;
  const { declarations } = node.declarationList;
  const [first, ...others] = declarations;
  if (!first) return scene.render(node);
  const { initializer, name } = first;
  const type = typeOf(project, name);
  // `const total = a ?? f()` needs no second variable, as long as making it a `let` narrows nothing less.
  const isPlain = others.length === 0 && !node.modifiers && ts.isIdentifier(name) && !isUsing(node);
  if (
    isPlain &&
    initializer &&
    isHoistingChoice(scene, initializer) &&
    (!type.isUnion() || type.flags & ts.TypeFlags.Boolean) &&
    !(type.flags & ts.TypeFlags.Literal) &&
    !first.type
  ) {
    choiceIntoVariable(scene, initializer, prelude, name.text, type);
    return '';
  }
  if (!others.some((declaration) => scene.hoisting.has(declaration))) {
    return splice(
      node,
      declarations.map((declaration) => replacing(declaration, writeDeclarator(scene, declaration, prelude))),
    );
  }
  // A later initialiser may read an earlier variable, so each gets a statement of its own.
  const keyword = slice(node.getSourceFile(), node.getStart(), first.getStart()).trimEnd();
  for (const declaration of declarations) {
    const code = writeDeclarator(scene, declaration, prelude);
    prelude.statements.push(`${keyword} ${code}${style.semicolon}`);
  }
  return '';
}

function writeForInitializer(scene: Scene, { initializer }: ts.ForStatement, prelude: Prelude): Code {
  if (!initializer || !scene.hoisting.has(initializer)) return initializer ? scene.render(initializer) : '';
  if (!ts.isVariableDeclarationList(initializer)) return scene.expression(initializer, prelude);
  const { declarations } = initializer;
  const last = declarations.findLastIndex((declaration) => scene.hoisting.has(declaration));
  const declared = new Set(declarations.flatMap(({ name }) => boundNames(name).map(({ text }) => text)));
  const canWait = ({ initializer: value }: ts.VariableDeclaration, index: number): boolean =>
    index > last ||
    !value ||
    (![...namesReferencedIn(value)].some((name) => declared.has(name)) &&
      (index === last || ts.isLiteralExpression(value)));
  if (!declarations.every(canWait)) refuse('the call is one of several initialisers of a loop');
  return splice(
    initializer,
    declarations.map((declaration) => replacing(declaration, writeDeclarator(scene, declaration, prelude))),
  );
}

/** `if (a && f()) body` becomes two `if`s, which keeps what `a` narrows. */
function writeNestedIf(scene: Scene, node: ts.IfStatement, test: ts.BinaryExpression, prelude: Prelude): Code {
  const outer = scene.expression(test.left, prelude);
  const inner = branchCode(
    scene,
    test.right,
    (right, own) => `if (${scene.expression(right, own)}) ${embedded(scene, node.thenStatement)}`,
  );
  return `if (${outer}) ${braces(scene.style, inner)}`;
}

function writeWithHoistedHead(scene: Scene, node: ts.Statement, prelude: Prelude): Code {
  if (ts.isExpressionStatement(node)) return effectStatement(scene, node.expression, prelude);
  if (ts.isVariableStatement(node)) return writeVariables(scene, node, prelude);
  if (hoistsEachTurn(scene, node))
    return writeLoop(scene, node, ts.isForStatement(node) ? writeForInitializer(scene, node, prelude) : '');
  if (ts.isForStatement(node) && node.initializer)
    return withHead(scene, node, node.initializer, writeForInitializer(scene, node, prelude));
  if (ts.isIfStatement(node) && !node.elseStatement) {
    const test = node.expression;
    if (
      ts.isBinaryExpression(test) &&
      hasOperator(test, ts.SyntaxKind.AmpersandAmpersandToken) &&
      isHoistingChoice(scene, test)
    )
      return writeNestedIf(scene, node, test, prelude);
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
  if (!hasHead || others.some((child) => !isEmbedded(child) && scene.hoisting.has(child)))
    refuse('the call is where no statement can be put before it');
  return withHead(scene, node, node.expression, scene.expression(node.expression, prelude));
}

/** The last of the statements that one becomes; the others go into the prelude. */
export function writeStatement(scene: Scene, node: ts.Statement, prelude: Prelude): Code | undefined {
  if (ts.isThrowStatement(node)) return writeThrow(scene, node, prelude);
  if (ts.isReturnStatement(node)) return writeReturn(scene, node, prelude);
  const plan = ts.isTryStatement(node) ? catchPlanOf(scene.graph, node) : undefined;
  if (plan && ts.isTryStatement(node)) return writeTry(scene, node, plan);
  // A loop's label has to stay right before it.
  if (
    ts.isLabeledStatement(node) &&
    ts.isIterationStatement(node.statement, true) &&
    scene.hoisting.has(node.statement)
  ) {
    return splice(node, [
      replacing(node.statement, writeStatement(scene, node.statement, { ...prelude, isDirect: false }) ?? ''),
    ]);
  }
  return scene.hoisting.has(node) ? writeWithHoistedHead(scene, node, prelude) : undefined;
}
