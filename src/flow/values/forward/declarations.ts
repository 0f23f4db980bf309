import ts from 'typescript';
import { isPlatformCode } from '../../../compiler/files/packages.js';
import {
  declarationsAt,
  isCalledByLanguage,
  mayStandFor,
  propertyUsesNamed,
  typeOfOwner,
  type PropertyUse,
} from '../../../compiler/members.js';
import type { Project } from '../../../compiler/project.js';
import { boundNames, isWritten, nodesNamedInProject, referencesTo } from '../../../compiler/references.js';
import { constructorOf, declarationOf } from '../../../compiler/symbols.js';
import { callOn } from '../../../compiler/syntax/calls.js';
import {
  baseExpressionOf,
  classOfMember,
  decoratorName,
  decoratorsOn,
  isStatic,
} from '../../../compiler/syntax/classes.js';
import { thisKeywordsOf } from '../../../compiler/syntax/functions.js';
import {
  hasModifier,
  isFunctionLiteral,
  isFunctionNode,
  isMemberAccess,
  nameOf,
  type FunctionNode,
} from '../../../compiler/syntax/nodes.js';
import { typeOf } from '../../../compiler/types.js';
import { isMember, isPrivateMember, isVisibleOutsideFile, usesOf } from '../../../compiler/uses.js';
import { apiOf } from '../../../taxonomy/frameworks/lookup.js';
import { mayDispatchTo } from '../../calls/dispatch.js';
import { CONSTRUCT, keyOfMember, startsAtFunction, startsWithKey, type AccessPath } from '../access-path.js';
import { isCarrierCode } from '../carriers.js';
import {
  ANY_TOKEN,
  containerOf,
  containerWith,
  givesOtherToken,
  injectionsOf,
  lookupsOf,
  parameterFilledBy,
  providerRequestsOf,
  type Token,
} from '../injection.js';
import { moduleUsesOf } from '../modules.js';
import type { Tracker } from './tracker.js';

/** Follows a function that has the tracked one at a path, or is it. */
export function followFunction(tracker: Tracker, fn: FunctionNode, path: AccessPath): void {
  if (ts.isConstructorDeclaration(fn))
    followClass(tracker, fn.parent, path.length > 0 ? [CONSTRUCT, ...path.slice(1)] : path);
  else if (!isFunctionLiteral(fn)) tracker.declaration(fn, path);
  else tracker.value(fn, path);
  if (ts.isFunctionExpression(fn) && fn.name)
    for (const use of referencesTo(tracker.project, fn.name)) tracker.value(use, path);
}

export function followDeclaration(tracker: Tracker, node: ts.NamedDeclaration, path: AccessPath): void {
  const { name } = node;
  if (name && (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name))) {
    followPattern(tracker, name, path);
  } else if (ts.isClassLike(node)) {
    followClass(tracker, node, path);
  } else {
    if (isMember(node) || ts.isJsxAttribute(node) || classOfMember(node)) followMember(tracker, node, path);
    if (!isMember(node) && !ts.isJsxAttribute(node)) followName(tracker, node, path);
  }
}

function followPattern(tracker: Tracker, pattern: ts.BindingPattern, path: AccessPath): void {
  const elements: readonly ts.ArrayBindingElement[] = pattern.elements;
  for (const element of elements.filter(ts.isBindingElement)) {
    if (ts.isArrayBindingPattern(pattern)) {
      if (boundNames(element.name).length > 0 && tracker.mayHoldAt(element.name, path))
        tracker.declaration(element, path);
    } else if (element.dotDotDotToken) {
      tracker.declaration(element, path);
    } else if (startsWithKey(path, nameOf(element.propertyName ?? element.name))) {
      tracker.declaration(element, path.slice(1));
    } else if (declarationsAt(tracker.project, element).some((each) => isCarrierCode(tracker.project, each))) {
      tracker.declaration(element, path);
    }
  }
}

/** A variable, a function or a class: wherever it is named, and wherever its module is used whole. */
function followName(tracker: Tracker, node: ts.NamedDeclaration, path: AccessPath): void {
  const { project } = tracker;
  for (const use of usesOf(project, node)) tracker.value(use, path);
  if (ts.isParameter(node) || !isVisibleOutsideFile(project, node)) return;
  tracker.found.exports.add(node);
  const whole = node.getSourceFile().statements.find((each) => ts.isExportAssignment(each) && each.isExportEquals);
  if (whole) tracker.escape(node, path, 'is in a module that uses `export =`,');
  const namespace = ts.findAncestor(node.parent, ts.isModuleDeclaration);
  if (namespace) tracker.declaration(namespace, [keyOfMember(node), ...path]);
  for (const use of moduleUsesOf(project, node)) {
    if (use.lost === undefined) tracker.value(use.node, [...use.steps, ...path]);
    else if (tracker.followsContainers) tracker.escape(use.node, path, use.lost);
  }
}

/** Whether a use that the types know nothing of may be on an instance of a class, as in `(service as any).store`. */
function mayBeUntypedUse(tracker: Tracker, use: PropertyUse): boolean {
  const { project } = tracker;
  if (declarationsAt(project, use).length > 0) return false;
  if (ts.isBindingElement(use)) return true;
  const { made, unknown } = tracker.steps.objectsAt(project, use.expression);
  return unknown.length > 0 || ![...made].every(ts.isObjectLiteralExpression);
}

/** Whether the types say that a use of a member's name can be of that member. */
function isUseOf(tracker: Tracker, use: PropertyUse, member: ts.NamedDeclaration): boolean {
  const { project, followsContainers } = tracker;
  const declarations = declarationsAt(project, use);
  if (declarations.includes(member) && classOfMember(member)) return true;
  if (isPrivateMember(member)) return followsContainers && mayBeUntypedUse(tracker, use);
  if (!classOfMember(member))
    return isMemberAccess(use) ? mayDispatchTo(project, use, member) : declarations.includes(member);
  return !followsContainers && declarations.some((declared) => mayStandFor(project, member, declared));
}

function followMember(tracker: Tracker, member: ts.NamedDeclaration, path: AccessPath): void {
  const { project, context } = tracker;
  const isInClass = classOfMember(member) !== undefined;
  // The types find the uses on objects that a library makes or hands back.
  const isFoundByType = isInClass || (!tracker.followsContainers && path.length === 0 && !ts.isJsxAttribute(member));
  for (const use of isFoundByType ? propertyUsesNamed(project, keyOfMember(member)) : []) {
    if (!isUseOf(tracker, use, member) || isWritten(use)) continue;
    tracker.context = undefined;
    if (ts.isBindingElement(use)) tracker.declaration(use, path);
    else tracker.value(use, path);
  }
  tracker.context = context;
  const decorator = ts.isParameter(member) || ts.isPropertyDeclaration(member) ? undefined : decoratorsOn(member)[0];
  if (decorator) tracker.escape(member, path, `is decorated with \`@${decoratorName(decorator).getText()}\``);
  if (isInClass && (!tracker.followsContainers || isPrivateMember(member))) return;
  // In a recursive structure, follow the cycle once.
  const isAround = isInClass && path.includes(keyOfMember(member));
  tracker.visit(member, isAround ? [] : path, isAround ? 'around' : 'owner', () => {
    followOwner(tracker, member, path);
  });
}

/** Follows the object literal or the class that has a member. */
export function followOwner(tracker: Tracker, member: ts.NamedDeclaration, path: AccessPath): void {
  const owner = classOfMember(member);
  const steps = [keyOfMember(member), ...path];
  if (owner) tracker.noteContainer(steps, typeOfOwner(tracker.project, member));
  if (owner) tracker.declaration(owner, isStatic(member) ? steps : [CONSTRUCT, ...steps]);
  else if (!ts.isTypeElement(member))
    followLiteral(tracker, member.parent as ts.ObjectLiteralExpression | ts.JsxAttributes, steps);
}

export function followLiteral(
  tracker: Tracker,
  literal: ts.ObjectLiteralExpression | ts.JsxAttributes,
  path: AccessPath,
): void {
  tracker.noteContainer(path, tracker.project.checker.getWidenedType(typeOf(tracker.project, literal)));
  tracker.value(literal, path);
  for (const member of literal.properties) {
    const method = ts.isPropertyAssignment(member) ? member.initializer : member;
    if (isFunctionNode(method) && !ts.isArrowFunction(method))
      for (const keyword of thisKeywordsOf(method)) tracker.value(keyword, path);
  }
}

/** Follows a provided value to every place where its token is injected. */
export function followToken(tracker: Tracker, token: Token, path: AccessPath): void {
  const { project } = tracker;
  for (const slot of injectionsOf(project).get(token) ?? []) tracker.declaration(slot, path);
  for (const lookup of lookupsOf(project).get(token) ?? []) tracker.value(lookup, path);
  for (const request of providerRequestsOf(project).get(token) ?? []) {
    const parameter = parameterFilledBy(request);
    if (parameter) tracker.declaration(parameter, path);
    else tracker.escape(request, path, 'is handed on by a provider of the container');
  }
  if (token !== ANY_TOKEN) followComputedTokens(tracker, path);
}

/** A computed token may equal this one, so follow the value wherever the receiving type can hold it. */
function followComputedTokens(tracker: Tracker, path: AccessPath): void {
  const { project } = tracker;
  for (const slot of injectionsOf(project).get(ANY_TOKEN) ?? [])
    if (tracker.mayHoldAt(slot, path)) tracker.declaration(slot, path);
  for (const lookup of lookupsOf(project).get(ANY_TOKEN) ?? []) tracker.amongOthers(lookup, path);
  for (const request of providerRequestsOf(project).get(ANY_TOKEN) ?? []) {
    const parameter = parameterFilledBy(request);
    if (!parameter) tracker.escape(request, path, 'may be handed on by a provider of the container');
    else if (tracker.mayHoldAt(parameter, path)) tracker.declaration(parameter, path);
  }
}

function checkDecorators(tracker: Tracker, node: ts.ClassLikeDeclaration, path: AccessPath): void {
  const { project } = tracker;
  const isHarmless = (decorator: ts.Decorator): boolean => {
    const name = decoratorName(decorator);
    if (decorator.parent === node) return containerWith(project, name, 'constructs') !== undefined;
    return !!apiOf(project, name)?.framework.container?.marksMembers || !!containerWith(project, name, 'injects');
  };
  for (const decorator of [node, ...node.members].flatMap(decoratorsOn).filter((each) => !isHarmless(each))) {
    // A class decorator may wrap every method. A member decorator gets the prototype, but is assumed to leave private
    // members alone.
    const kind = decorator.parent === node ? 'reflection' : 'unseen';
    tracker.escape(decorator, path, `is an unknown decorator, applied`, kind);
  }
}

/** Whether a method is never referenced, so that only code which already holds the object could run it. */
function isNeverRun(project: Project, member: ts.ClassElement, owner: ts.ClassLikeDeclaration): boolean {
  const name = ts.isMethodDeclaration(member) ? nameOf(member.name) : undefined;
  const mayBeHook =
    baseExpressionOf(owner) !== undefined || [owner, member].some((node) => decoratorsOn(node).length > 0);
  return (
    name !== undefined && !mayBeHook && !isCalledByLanguage(name) && nodesNamedInProject(project, name).length === 1
  );
}

/** Follows `this` in a class and in all that it extends. */
function followThis(tracker: Tracker, node: ts.ClassLikeDeclaration, path: AccessPath): void {
  tracker.visit(node, path, 'this', () => {
    const { project } = tracker;
    const isInstance = path[0] === CONSTRUCT;
    checkDecorators(tracker, node, path);
    for (const member of node.members.filter(
      (each) => (isInstance || isStatic(each)) && !isNeverRun(project, each, node),
    )) {
      const keywords = thisKeywordsOf(member).filter((keyword) => !callOn(keyword));
      for (const keyword of keywords) tracker.value(keyword, isStatic(member) ? path : path.slice(1));
    }
    const base = path.length > 0 ? baseExpressionOf(node) : undefined;
    const declaration = base && declarationOf(project, base);
    // A built-in base class calls only the methods that it declares, and those count as a library's interface.
    if (!base || (declaration && isPlatformCode(project, declaration))) return;
    const { made, unknown } = tracker.steps.functionsAt(project, base);
    for (const parent of [...made].filter(ts.isClassLike)) followThis(tracker, parent, path);
    if (unknown.length > 0 || made.size === 0) tracker.escape(base, path, "is a library's class, extended");
  });
}

function followClass(tracker: Tracker, node: ts.ClassLikeDeclaration, path: AccessPath): void {
  const { project } = tracker;
  if (ts.isClassExpression(node)) tracker.value(node, path);
  if (node.name ?? ts.isClassDeclaration(node)) followName(tracker, node, path);
  followThis(tracker, node, path);
  const [step, key] = path;
  if (step !== CONSTRUCT || key === undefined || hasModifier(node, ts.SyntaxKind.AbstractKeyword)) return;
  const container = containerOf(project, node);
  if (container && path.length === 2) tracker.found.instances.add(node);
  if (container) followToken(tracker, node, path.slice(1));
  const registration = decoratorsOn(node).find((decorator) => givesOtherToken(project, decorator));
  if (registration) tracker.escape(registration, path, 'registers its class under another token,');
  if (container?.calls.includes(key))
    tracker.escape(node, path, `is made by a framework that calls \`${key}\` by itself`);
}

/** A class inherits what its base has. With an empty path, the base's constructor is what is followed. */
export function followSubclass(tracker: Tracker, subclass: ts.ClassLikeDeclaration, path: AccessPath): void {
  const [key, ...rest] = path[0] === CONSTRUCT ? path.slice(1) : path;
  const isRival = (member: ts.ClassElement): boolean =>
    rest.length === 0 && nameOf(member.name) === key && isStatic(member) === (path[0] !== CONSTRUCT);
  for (const member of key === undefined ? [] : subclass.members.filter(isRival)) tracker.found.overrides.add(member);
  const own = path.length === 0 ? constructorOf(subclass) : undefined;
  if (!own) tracker.declaration(subclass, path);
  for (const keyword of own ? thisKeywordsOf(own) : []) {
    const call = callOn(keyword);
    if (call) tracker.call(call);
  }
}

export function followIntoText(tracker: Tracker, node: ts.Node, path: AccessPath): void {
  const isTagged = ts.isTemplateSpan(node.parent) && ts.isTaggedTemplateExpression(node.parent.parent.parent);
  if (isTagged) tracker.escape(node, path, 'is handed to a template tag');
  else if (startsAtFunction(path)) tracker.escape(node, path, 'is turned into text', 'text');
}

/**
 * Follows an object or a container that has been given the value, under all its names.
 * @param given The path from what was put in.
 */
export function followIntoObject(tracker: Tracker, object: ts.Expression, path: AccessPath, given: AccessPath): void {
  const { made, unknown } = tracker.steps.objectsAt(tracker.project, object);
  for (const origin of made) {
    if (ts.isClassLike(origin)) tracker.declaration(origin, [CONSTRUCT, ...path]);
    if (ts.isClassLike(origin)) tracker.declaration(origin, path);
    else if (isFunctionNode(origin)) followFunction(tracker, origin, path);
    else if (ts.isObjectLiteralExpression(origin)) followLiteral(tracker, origin, path);
    else tracker.value(origin, path);
  }
  if (unknown.length > 0 || made.size === 0)
    tracker.escape(object, given, 'is given it, and belongs to code that cannot be seen');
}
