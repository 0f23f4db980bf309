import ts from 'typescript';
import { isOwnCode } from '../../../compiler/files/packages.js';
import { declarationsAt, propertyUsesNamed } from '../../../compiler/members.js';
import { isWritten, variableNamed } from '../../../compiler/references.js';
import { callOn, isInvocation, type Invocation } from '../../../compiler/syntax/calls.js';
import { classOfMember } from '../../../compiler/syntax/classes.js';
import {
  isFunctionNode,
  isMemberAccess,
  isWrapper,
  nameOf,
  unwrap,
  type MemberAccess,
} from '../../../compiler/syntax/nodes.js';
import { hasOperator, isShortCircuit } from '../../../compiler/syntax/operators.js';
import { enclosingFunction } from '../../../compiler/syntax/traversal.js';
import { isAnyOrUnknown, presentMembersOf, typeOf } from '../../../compiler/types.js';
import {
  ANY_KEY,
  CALL,
  CONSTRUCT,
  keyOfMember,
  keysRead,
  startsAtFunction,
  startsWithKey,
  variesByCaller,
  type AccessPath,
} from '../access-path.js';
import { readsCarrier } from '../carriers.js';
import { PROVIDED_BY, tokenProvidedBy } from '../injection.js';
import { followArgument, followCarried, followProps } from './arguments.js';
import {
  followFunction,
  followIntoObject,
  followIntoText,
  followLiteral,
  followSubclass,
  followToken,
} from './declarations.js';
import type { Tracker } from './tracker.js';

/** Whether a node's parent evaluates to the node's value, or to a container of it. */
function isPassedUp(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (ts.isBinaryExpression(parent)) {
    const isLast = parent.right === node;
    if (isShortCircuit(parent)) return isLast || !hasOperator(parent, ts.SyntaxKind.AmpersandAmpersandToken);
    return isLast && hasOperator(parent, ts.SyntaxKind.CommaToken);
  }
  return (
    isWrapper(parent) ||
    ts.isAwaitExpression(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isJsxExpression(parent) ||
    (ts.isExpressionWithTypeArguments(parent) && !ts.isHeritageClause(parent.parent))
  );
}

/** Whether the parent only tests a value, drops it, or names its type. */
function isOnlyLookedAt({ parent }: ts.Node): boolean {
  return (
    (ts.isStatement(parent) && !ts.isThrowStatement(parent) && !ts.isImportEqualsDeclaration(parent)) ||
    (ts.isQualifiedName(parent) && !ts.findAncestor(parent, ts.isImportEqualsDeclaration)) ||
    ts.isTypeNode(parent) ||
    ts.isBinaryExpression(parent) ||
    ts.isConditionalExpression(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isVoidExpression(parent) ||
    ts.isDeleteExpression(parent) ||
    ts.isCaseClause(parent) ||
    ts.isJsxClosingElement(parent) ||
    ts.isComputedPropertyName(parent) ||
    isMemberAccess(parent)
  );
}

/** `for (key in node)`, or `key in node` with a computed key. */
function hasKeysAskedFor(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isForInStatement(parent)) return parent.expression === node;
  const isAsked =
    ts.isBinaryExpression(parent) && parent.right === node && hasOperator(parent, ts.SyntaxKind.InKeyword);
  return isAsked && !ts.isLiteralExpression(parent.left);
}

/** The element of a pattern that takes one element of a list which is written out: `b` for `y` in `const [a, b] = [x, y]`. */
function elementBoundTo(node: ts.Node): ts.BindingElement | undefined {
  const list = node.parent;
  if (!ts.isArrayLiteralExpression(list) || list.elements.some(ts.isSpreadElement)) return undefined;
  const pattern = ts.isVariableDeclaration(list.parent) ? list.parent.name : undefined;
  const element =
    pattern && ts.isArrayBindingPattern(pattern)
      ? pattern.elements[list.elements.indexOf(node as ts.Expression)]
      : undefined;
  return element && ts.isBindingElement(element) ? element : undefined;
}

/** Takes one step from an expression that has the tracked function at a path. */
export function followExpression(tracker: Tracker, node: ts.Node, path: AccessPath): void {
  const { parent } = node;
  const element = elementBoundTo(node);
  if (hasKeysAskedFor(node)) tracker.enumerate(node, path);
  if (ts.isJsxAttributes(node)) followProps(tracker, node, path);
  else if (isWritten(node) || followProvider(tracker, node, path)) return;
  else if (element) tracker.declaration(element, path);
  else if (isPassedUp(node)) tracker.value(parent, path);
  else if (isMemberAccess(parent) && parent.expression === node) followRead(tracker, parent, path);
  else if (isInvocation(parent))
    (parent.expression === node ? followCall : followArgument)(tracker, parent, path, node);
  else if (ts.isJsxOpeningLikeElement(parent) && path.length === 0) tracker.call(parent);
  else if (ts.isExpressionWithTypeArguments(parent)) followHeritage(tracker, parent.parent as ts.HeritageClause, path);
  else if (ts.isTemplateSpan(parent) || hasOperator(parent, ts.SyntaxKind.PlusToken))
    followIntoText(tracker, node, path);
  else if (!followIntoPlace(tracker, node, path) && !isOnlyLookedAt(node))
    tracker.escape(node, path, 'is used in a way that cannot be followed');
}

function followHeritage(tracker: Tracker, { token, parent }: ts.HeritageClause, path: AccessPath): void {
  if (token === ts.SyntaxKind.ExtendsKeyword && ts.isClassLike(parent)) followSubclass(tracker, parent, path);
}

/** `{ provide: Token, useClass: Own }` leads to wherever the token is injected. */
function followProvider(tracker: Tracker, literal: ts.Node, [key = '', ...rest]: AccessPath): boolean {
  const steps = PROVIDED_BY.get(key);
  const token = (steps ?? key === 'provide') ? tokenProvidedBy(tracker.project, literal) : undefined;
  if (token === undefined || !(steps ?? []).every((step, index) => rest[index] === step)) return false;
  if (steps) followToken(tracker, token, rest.slice(steps.length));
  return true;
}

/** Follows a value that is stored, returned or exported. False if it is none of those. */
function followIntoPlace(tracker: Tracker, node: ts.Node, path: AccessPath): boolean {
  const { parent } = node;
  if (ts.isReturnStatement(parent) || ts.isYieldExpression(parent) || ts.isArrowFunction(parent)) {
    const fn = ts.isArrowFunction(parent) ? parent : enclosingFunction(parent);
    const { context } = tracker;
    if (context && context.callee === fn) {
      tracker.context = context.outer;
      tracker.value(context.call, path);
    } else if (fn) followFunction(tracker, fn, ts.isGetAccessor(fn) ? path : [CALL, ...path]);
  } else if (ts.isSpreadAssignment(parent) || ts.isJsxSpreadAttribute(parent)) {
    followLiteral(tracker, parent.parent, path);
  } else if (ts.isBinaryExpression(parent) && isWritten(parent.left)) {
    followStore(tracker, parent.left, path);
    tracker.value(parent, path);
  } else if (ts.isForOfStatement(parent)) {
    const { initializer } = parent;
    if (!ts.isVariableDeclarationList(initializer)) followStore(tracker, initializer, path);
    else for (const variable of initializer.declarations) tracker.declaration(variable, path);
  } else if (isInitialiser(parent)) {
    tracker.declaration(parent, path);
  } else {
    return false;
  }
  return true;
}

function isInitialiser(parent: ts.Node): parent is ts.NamedDeclaration {
  return (
    ts.isVariableDeclaration(parent) ||
    ts.isParameter(parent) ||
    ts.isBindingElement(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isShorthandPropertyAssignment(parent) ||
    ts.isJsxAttribute(parent) ||
    ts.isExportAssignment(parent)
  );
}

function followCall(tracker: Tracker, call: Invocation, [step, ...rest]: AccessPath): void {
  if (step === undefined) tracker.call(call);
  if (step !== CALL && step !== CONSTRUCT) return;
  if (step === CONSTRUCT && rest.length === 1) tracker.found.instances.add(call);
  const isGeneric = typeOf(tracker.project, call.expression)
    .getCallSignatures()
    .some(({ declaration }) => declaration && variesByCaller(tracker.project, declaration, declaration.type));
  if (isGeneric) tracker.amongOthers(call, rest);
  else tracker.value(call, rest);
}

function followRead(tracker: Tracker, access: MemberAccess, path: AccessPath): void {
  const { project } = tracker;
  const name = nameOf(access);
  const call = callOn(access);
  const keys = keysRead(project, access);
  if (name === 'constructor') {
    tracker.value(access, [CONSTRUCT, ...path]);
  } else if (
    startsAtFunction(path) &&
    name !== undefined &&
    ['bind', 'call', 'apply', 'toString', 'prototype'].includes(name)
  ) {
    followFunctionMember(tracker, access, path);
  } else if (name !== path[0] && readsCarrier(project, access)) {
    if (call) followCarried(tracker, call, path);
    else tracker.amongOthers(access, path);
  } else if (keys.some((key) => key === undefined || /^\d+$/.test(key)) && mayBeIndexed(tracker, access.expression)) {
    tracker.amongOthers(access, path);
  }
  if (!keys.some((key) => startsWithKey(path, key))) return;
  if (name === undefined && !isList(tracker, access.expression)) tracker.enumerate(access.expression, path);
  if (isWritten(access) && path.length === 1) tracker.escape(access, path, 'is replaced', 'reflection');
  else if (name === path[0]) tracker.value(access, path.slice(1));
  else if (path.length === 1 && !isList(tracker, access.expression)) tracker.value(access, []);
  else tracker.amongOthers(access, path.slice(1));
}

function isList({ project }: Tracker, node: ts.Expression): boolean {
  const type = typeOf(project, node);
  return project.checker.isArrayType(type) || project.checker.isTupleType(type);
}

function mayBeIndexed({ project }: Tracker, node: ts.Expression): boolean {
  return presentMembersOf(project, typeOf(project, node)).some(
    (type) => isAnyOrUnknown(type) || type.getNumberIndexType(),
  );
}

function followFunctionMember(tracker: Tracker, access: MemberAccess, path: AccessPath): void {
  const name = nameOf(access);
  const call = callOn(access);
  if (name === 'toString') followIntoText(tracker, access.expression, path);
  else if (name === 'prototype')
    tracker.value(access, path[0] === CONSTRUCT ? path.slice(1) : ['constructor', ...path]);
  else if (call && name === 'bind' && (path.length > 0 || call.arguments.length < 2)) tracker.value(call, path);
  else if (call && path[0] === CALL) tracker.value(call, path.slice(1));
  else tracker.escape(access.expression, path, `is called through \`${name}\``);
}

/** Follows a value into the variable, property or pattern that it is assigned to. */
function followStore(tracker: Tracker, place: ts.Expression, path: AccessPath): void {
  const { project } = tracker;
  const target = unwrap(place);
  const variable = variableNamed(project, target);
  if (variable) {
    tracker.declaration(variable.parent as ts.NamedDeclaration, path);
  } else if (ts.isArrayLiteralExpression(target)) {
    for (const element of target.elements) if (tracker.mayHoldAt(element, path)) followStore(tracker, element, path);
  } else if (ts.isObjectLiteralExpression(target)) {
    for (const member of target.properties) {
      if (ts.isSpreadAssignment(member)) followStore(tracker, member.expression, path);
      else if (startsWithKey(path, keyOfMember(member)))
        followStore(
          tracker,
          ts.isPropertyAssignment(member) ? member.initializer : (member.name as ts.Identifier),
          path.slice(1),
        );
    }
  } else if (isMemberAccess(target)) {
    followPropertyStore(tracker, target, path);
  } else {
    tracker.escape(target, path, 'is given it, and cannot be followed');
  }
}

function followPropertyStore(tracker: Tracker, target: MemberAccess, path: AccessPath): void {
  const { project } = tracker;
  // Any other call of the same function may read the property.
  tracker.context = undefined;
  const declarations = declarationsAt(project, target).filter((each) => isOwnCode(project, each));
  const fields = declarations.filter((each) => classOfMember(each));
  for (const field of fields) {
    const [parameter] = ts.isSetAccessor(field) && isFunctionNode(field) ? field.parameters : [];
    tracker.declaration(parameter ?? field, path);
  }
  if (fields.length > 0) return;
  const name = nameOf(target);
  for (const use of name === undefined || declarations.length === 0 ? [] : propertyUsesNamed(project, name)) {
    if (!declarationsAt(project, use).some((each) => declarations.includes(each))) continue;
    if (ts.isBindingElement(use)) tracker.declaration(use, path);
    else tracker.value(use, path);
  }
  if (tracker.followsContainers || declarations.length === 0)
    followIntoObject(
      tracker,
      target.expression,
      isList(tracker, target.expression) ? path : [name ?? ANY_KEY, ...path],
      path,
    );
}
