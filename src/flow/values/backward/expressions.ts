import ts from 'typescript';
import { isOwnCode } from '../../../compiler/files/packages.js';
import { declarationsAt } from '../../../compiler/members.js';
import { isWritten } from '../../../compiler/references.js';
import { declarationOf, symbolOf } from '../../../compiler/symbols.js';
import { callOn, isInvocation, receiverOf, type Invocation } from '../../../compiler/syntax/calls.js';
import { isStatic } from '../../../compiler/syntax/classes.js';
import { isThisOrSuper, thisContainerOf } from '../../../compiler/syntax/functions.js';
import { isFunctionNode, isMemberAccess, nameOf, type MemberAccess } from '../../../compiler/syntax/nodes.js';
import { isNullishLiteral } from '../../../compiler/syntax/operators.js';
import { typeOf } from '../../../compiler/types.js';
import { isPrivateMember } from '../../../compiler/uses.js';
import {
  ANY_KEY,
  CALL,
  CONSTRUCT,
  keyOfMember,
  keysRead,
  mayHold,
  startsAtFunction,
  startsWithKey,
  type AccessPath,
} from '../access-path.js';
import { effectOfCall, readsCarrier } from '../carriers.js';
import { ANY_TOKEN, tokenLookedUpBy } from '../injection.js';
import { exportsAt } from '../modules.js';
import { traceCarried, traceContents } from './containers.js';
import { traceMember, traceToken, traceWritesTo } from './declarations.js';
import { traceGenericCall, type OriginSearch } from './origin-search.js';

/** Takes one step back from an expression. */
export function traceExpression(search: OriginSearch, node: ts.Expression, path: AccessPath): void {
  const { project } = search;
  if (ts.isAwaitExpression(node) || ts.isSpreadElement(node) || ts.isExpressionWithTypeArguments(node))
    search.value(node.expression, path);
  else if (ts.isBinaryExpression(node))
    search.value(
      isWritten(node.left) || node.operatorToken.kind === ts.SyntaxKind.CommaToken ? node.right : undefined,
      path,
    );
  else if (ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node)) traceLiteral(search, node, path);
  else if (ts.isArrayLiteralExpression(node)) traceContents(search, node, node.elements, path);
  else if (ts.isFunctionLike(node) || ts.isClassLike(node)) search.declaration(node, path);
  else if (isInvocation(node)) traceResult(search, node, path);
  else if (isMemberAccess(node)) traceProperty(search, node, path);
  else if (isThisOrSuper(node)) traceThis(search, node, path);
  else if (ts.isIdentifier(node) && !isNullishLiteral(node)) traceName(search, node, path);
  else if (mayHold(project, typeOf(project, node), path)) search.giveUp(node);
}

function traceName(search: OriginSearch, node: ts.Expression, path: AccessPath): void {
  const exported = exportsAt(search.project, node, path);
  for (const [declaration, rest] of exported ?? []) search.declaration(declaration, rest);
  const declaration = exported
    ? undefined
    : (symbolOf(search.project, node)?.declarations?.findLast((each) => isFunctionNode(each)) ??
      declarationOf(search.project, node));
  if (declaration && !declaration.getSourceFile().isDeclarationFile) search.declaration(declaration, path);
  else if (!exported) search.giveUp(node);
}

function traceLiteral(
  search: OriginSearch,
  literal: ts.ObjectLiteralExpression | ts.JsxAttributes,
  path: AccessPath,
): void {
  if (path.length === 0) search.origins.made.add(literal);
  for (const member of literal.properties) {
    if (ts.isSpreadAssignment(member) || ts.isJsxSpreadAttribute(member)) {
      if (!startsAtFunction(path)) search.amongOthers(member.expression, path);
    } else if (startsWithKey(path, keyOfMember(member) === ANY_KEY ? undefined : keyOfMember(member))) {
      search.declaration(member, path.slice(1));
    }
  }
}

function traceThis(search: OriginSearch, keyword: ts.Node, path: AccessPath): void {
  const container = thisContainerOf(keyword);
  const owner = container && (ts.isPropertyAssignment(container.parent) ? container.parent.parent : container.parent);
  if (owner && ts.isObjectLiteralExpression(owner)) traceLiteral(search, owner, path);
  else if (!owner || !ts.isClassLike(owner)) search.giveUp(keyword);
  else if (path.length === 0) search.origins.made.add(owner);
  else traceMember(search, owner, isStatic(container), path, true);
}

function traceProperty(search: OriginSearch, access: MemberAccess, path: AccessPath): void {
  const { project } = search;
  const declarations = declarationsAt(project, access);
  const [first] = declarations;
  if (first && isPrivateMember(first)) {
    for (const declaration of declarations) search.declaration(declaration, path);
    return;
  }
  if (first && !isOwnCode(project, first) && (startsAtFunction(path) || readsCarrier(project, access))) {
    if (readsCarrier(project, access) && !callOn(access)) search.value(access.expression, path);
    else search.giveUp(access);
    return;
  }
  for (const key of keysRead(project, access)) {
    const isIndex = key === undefined || /^\d+$/.test(key);
    if (isIndex) search.amongOthers(access.expression, path);
    if (!project.checker.isArrayType(typeOf(project, access.expression)))
      search.value(access.expression, [key ?? ANY_KEY, ...path]);
    if (!isIndex) traceWritesTo(search, access, key, path);
  }
}

function traceResult(search: OriginSearch, call: Invocation, path: AccessPath): void {
  const { project } = search;
  const given = call.arguments ?? [];
  const receiver = receiverOf(call);
  const effect = effectOfCall(project, call);
  const token = ts.isCallExpression(call) ? tokenLookedUpBy(project, call) : undefined;
  const exported = exportsAt(project, call, path);
  if (token === ANY_TOKEN) search.giveUp(call);
  else if (token !== undefined) traceToken(search, token, path);
  else if (exported) for (const [declaration, rest] of exported) search.declaration(declaration, rest);
  else if (effect === 'opens') for (const argument of given) search.value(argument, [ANY_KEY, ...path]);
  else if (effect === 'wraps') for (const argument of given) search.value(argument, path.slice(1));
  else if (effect === 'binds') search.value(receiver, nameOf(call.expression) === 'bind' ? path : [CALL, ...path]);
  else if (effect === 'assigns') for (const argument of given) search.value(argument, path);
  else if (effect === 'carries' && nameOf(call.expression) !== 'parse') traceCarried(search, call, path, true);
  else if (effect) search.giveUp(call);
  else if (
    ts.isNewExpression(call) &&
    path.length === 0 &&
    isOwnCode(project, declarationOf(project, call.expression) ?? call)
  )
    search.origins.made.add(call);
  else if (ts.isNewExpression(call)) search.value(call.expression, [CONSTRUCT, ...path]);
  else if (!traceGenericCall(search, call, path)) search.value(call.expression, [CALL, ...path]);
}
