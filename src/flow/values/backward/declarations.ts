import ts from 'typescript';
import { isNewPromise } from '../../../compiler/callbacks.js';
import {
  declarationsAt,
  mayStandFor,
  membersNamed,
  propertyUsesNamed,
  propertyWritesNamed,
  typeOfOwner,
  type PropertyUse,
} from '../../../compiler/members.js';
import type { Project } from '../../../compiler/project.js';
import { isWritten } from '../../../compiler/references.js';
import { declarationOfSymbol, isConstant } from '../../../compiler/symbols.js';
import { callOn, callTaking, isInvocation } from '../../../compiler/syntax/calls.js';
import { baseExpressionOf, classOfMember, decoratorsOn, isStatic } from '../../../compiler/syntax/classes.js';
import { realParameters, returnedExpressions } from '../../../compiler/syntax/functions.js';
import {
  isFunctionNode,
  isMemberAccess,
  nameOf,
  outermost,
  propertyValue,
  unwrap,
} from '../../../compiler/syntax/nodes.js';
import { findOwn } from '../../../compiler/syntax/traversal.js';
import { typeOf } from '../../../compiler/types.js';
import { usesOf } from '../../../compiler/uses.js';
import {
  ANY_KEY,
  CALL,
  CONSTRUCT,
  keyOfMember,
  startsWithKey,
  variesByCaller,
  type AccessPath,
} from '../access-path.js';
import { containerFilledBy, effectOfCall } from '../carriers.js';
import { chainOf, frameworkSharing } from '../contexts.js';
import { ANY_TOKEN, PROVIDED_BY, providersOf, tokenInjectedInto, type Token } from '../injection.js';
import { traceCarried, traceContents } from './containers.js';
import type { OriginSearch } from './origin-search.js';

/** Takes one step back from a variable, a member, a function or a class. */
export function traceDeclaration(search: OriginSearch, node: ts.Node, path: AccessPath): void {
  const [step, ...rest] = path;
  if (node.getSourceFile().isDeclarationFile) {
    search.giveUp(node);
  } else if (ts.isFunctionLike(node)) {
    traceFunction(search, node, path);
  } else if (ts.isClassLike(node)) {
    if (step === undefined || (step === CONSTRUCT && rest.length === 0)) search.origins.made.add(node);
    else traceMember(search, node, step !== CONSTRUCT, step === CONSTRUCT ? rest : path, false);
  } else if (ts.isPropertyAssignment(node) || ts.isExportAssignment(node) || ts.isShorthandPropertyAssignment(node)) {
    search.value(
      ts.isPropertyAssignment(node) ? node.initializer : ts.isExportAssignment(node) ? node.expression : node.name,
      path,
    );
  } else if (ts.isJsxAttribute(node)) {
    search.value(
      node.initializer && ts.isJsxExpression(node.initializer) ? node.initializer.expression : undefined,
      path,
    );
  } else if (
    ts.isVariableDeclaration(node) ||
    ts.isParameter(node) ||
    ts.isBindingElement(node) ||
    ts.isPropertyDeclaration(node)
  ) {
    traceVariable(search, node, path);
  } else if (ts.isModuleDeclaration(node)) {
    const member = declarationOfSymbol(typeOf(search.project, node.name).getProperty(step ?? ''));
    if (member) search.declaration(member, rest);
  } else if (!ts.isEnumDeclaration(node) && !ts.isTypeElement(node) && !ts.isInterfaceDeclaration(node)) {
    search.giveUp(node);
  }
}

function traceFunction(search: OriginSearch, fn: ts.SignatureDeclaration, path: AccessPath): void {
  if (!isFunctionNode(fn) || ts.isSetAccessor(fn)) return;
  if (!ts.isGetAccessor(fn) && path.length === 0) search.origins.made.add(fn);
  if (!ts.isGetAccessor(fn) && path[0] !== CALL) return;
  const rest = ts.isGetAccessor(fn) ? path : path.slice(1);
  const yielded = fn.asteriskToken
    ? findOwn(fn.body, ts.isYieldExpression).flatMap(({ expression }) => expression ?? [])
    : [];
  for (const returned of [...returnedExpressions(fn), ...yielded]) search.value(returned, rest);
}

/** @param mayBeSubclass Whether the object may be of any class that extends this one. */
export function traceMember(
  search: OriginSearch,
  owner: ts.ClassLikeDeclaration,
  isOnClass: boolean,
  path: AccessPath,
  mayBeSubclass: boolean,
): void {
  const { project } = search;
  const sample = owner.members.find((member) => isStatic(member) === isOnClass);
  const type = sample ? typeOfOwner(project, sample) : isOnClass ? undefined : typeOf(project, owner);
  const members = (type?.getProperties() ?? []).filter(({ name }) => startsWithKey(path, name));
  for (const member of members.flatMap(({ declarations }) => declarations ?? [])) {
    const overrides = mayBeSubclass
      ? membersNamed(project, keyOfMember(member)).filter(
          (other) => classOfMember(other) && mayStandFor(project, other, member),
        )
      : [];
    for (const each of new Set([member, ...overrides])) search.declaration(each, path.slice(1));
  }
  if (!sample && isOnClass) search.value(baseExpressionOf(owner), path);
}

function traceVariable(
  search: OriginSearch,
  node: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement | ts.PropertyDeclaration,
  path: AccessPath,
): void {
  const { project } = search;
  const { parent } = node;
  search.value(node.initializer, path);
  if (
    nameOf(node.name) !== undefined &&
    !(isConstant(node) && node.initializer && ts.isFunctionLike(unwrap(node.initializer)))
  ) {
    const fieldUses = classOfMember(node) ? usesOfField(project, node) : [];
    for (const use of [...(ts.isPropertyDeclaration(node) ? [] : usesOf(project, node)), ...fieldUses])
      traceWrite(search, use, path);
  }
  if (ts.isBindingElement(node)) {
    const key =
      ts.isArrayBindingPattern(parent) || node.dotDotDotToken
        ? []
        : [nameOf(node.propertyName ?? node.name) ?? ANY_KEY];
    search.declaration(parent.parent, [...key, ...path]);
    if (key.length > 0) traceWritesTo(search, node, key[0], path);
  } else if (ts.isVariableDeclaration(node)) {
    if (ts.isForOfStatement(parent.parent)) search.value(parent.parent.expression, path);
    if (ts.isCatchClause(parent) || ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient) search.giveUp(node);
  } else {
    const token = tokenInjectedInto(project, node);
    if (token !== undefined && token !== ANY_TOKEN) traceToken(search, token, path);
    else if (decoratorsOn(node).length > 0) search.giveUp(node);
    if (ts.isParameter(node)) traceParameter(search, node, path, token !== undefined);
  }
}

function traceParameter(
  search: OriginSearch,
  parameter: ts.ParameterDeclaration,
  path: AccessPath,
  isInjected: boolean,
): void {
  const fn = parameter.parent;
  if (!isFunctionNode(fn)) return;
  const only = search.callOf?.(fn);
  const { calls, carriers, escapes } = only
    ? { calls: [only], carriers: [], escapes: [] }
    : search.steps.usesOfFunction(search.project, fn);
  const index = realParameters(fn).indexOf(parameter);
  for (const { node } of isInjected ? [] : escapes) {
    const taker = callTaking(node)?.call;
    const sharing = taker && frameworkSharing(search.project, taker, 'callbacks', path);
    const relayed = sharing ? chainOf(search.project, sharing).relays.flatMap((relay) => relay.arguments) : [];
    const sources = relayed.filter((argument) => search.mayHoldAt(argument, path));
    for (const source of sources) search.value(source, path);
    if (sources.length === 0) search.giveUp(parameter);
  }
  for (const carrier of carriers) {
    if (isNewPromise(search.project, carrier)) search.giveUp(parameter);
    else traceCarried(search, carrier, path, false);
  }
  const isGeneric = !only && variesByCaller(search.project, fn, parameter.type);
  for (const call of calls) {
    const given: readonly ts.Expression[] = isInvocation(call) ? (call.arguments ?? []) : [call.attributes];
    const spread = given.findIndex(ts.isSpreadElement);
    const from = spread < 0 ? index : Math.min(spread, index);
    const to = parameter.dotDotDotToken ? undefined : index + 1;
    for (const argument of given.slice(from, to)) {
      if (isGeneric) search.amongOthers(argument, path);
      else search.value(argument, path);
    }
  }
}

export function traceToken(search: OriginSearch, token: Token, path: AccessPath): void {
  if (typeof token !== 'string' && ts.isClassLike(token)) search.declaration(token, [CONSTRUCT, ...path]);
  const providers = providersOf(search.project, token);
  for (const provider of providers) {
    const options = [...PROVIDED_BY].filter(([key]) => propertyValue(provider, key));
    for (const [key, steps] of options) search.value(propertyValue(provider, key), [...steps, ...path]);
    if (options.length === 0) search.giveUp(provider);
  }
}

/** What is put into a variable or a property, or into the object that it holds, at one of its uses. */
function traceWrite(search: OriginSearch, use: ts.Node, path: AccessPath): void {
  const { parent } = outermost(use);
  if (isWritten(use)) {
    if (ts.isBinaryExpression(parent) || ts.isForOfStatement(parent))
      search.value(ts.isBinaryExpression(parent) ? parent.right : parent.expression, path);
    else traceUnpacking(search, use, path);
  } else if (isMemberAccess(parent) && parent.expression === outermost(use)) {
    const call = callOn(parent);
    if (call && containerFilledBy(search.project, call))
      traceContents(search, call, search.wantsContainer ? [] : call.arguments, path);
    if (!isWritten(parent)) return;
    if (startsWithKey(path, nameOf(parent))) traceWrite(search, parent, path.slice(1));
    if (nameOf(parent) === undefined && !search.wantsContainer) traceWrite(search, parent, path);
  } else if (ts.isCallExpression(parent) && parent.arguments[0] === outermost(use)) {
    traceWriteByCall(search, parent, path);
  }
}

const DEFINE_MEMBERS = ['defineProperty', 'defineProperties', 'set'];

/** What `Object.assign`, `Object.defineProperty` or `Reflect.set` puts into the object that it is given first. */
function traceWriteByCall(search: OriginSearch, call: ts.CallExpression, path: AccessPath): void {
  const effect = effectOfCall(search.project, call);
  const [, ...others] = call.arguments;
  if (effect === 'assigns') for (const source of others) search.amongOthers(source, path);
  if (effect !== 'reflects' || !DEFINE_MEMBERS.includes(nameOf(call.expression) ?? '')) return;
  const [key] = others;
  if (startsWithKey(path, key && ts.isStringLiteralLike(key) ? key.text : undefined)) search.giveUp(call);
}

/** A target in `({ a, b } = value)`. */
function traceUnpacking(search: OriginSearch, target: ts.Node, path: AccessPath): void {
  const { parent } = target;
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
    traceWrite(search, parent.parent, [keyOfMember(parent), ...path]);
  else if (ts.isArrayLiteralExpression(parent)) traceWrite(search, parent, path);
  else search.giveUp(target);
}

/** The uses of a class's field, and the writes that may reach it through a cast or `any`. */
function usesOfField(project: Project, field: ts.NamedDeclaration): ts.Node[] {
  return propertyUsesNamed(project, keyOfMember(field)).filter((use) => {
    const declarations = declarationsAt(project, use);
    return declarations.includes(field) || (declarations.length === 0 && isWritten(use));
  });
}

/** What is assigned, anywhere, to the property that a use reads. */
export function traceWritesTo(search: OriginSearch, use: PropertyUse, key: string | undefined, path: AccessPath): void {
  const { project } = search;
  const declarations = declarationsAt(project, use);
  for (const write of key === undefined ? [] : propertyWritesNamed(project, key)) {
    if (declarationsAt(project, write).some((each) => declarations.includes(each)))
      traceWrite(search.whole, write, path);
  }
}
