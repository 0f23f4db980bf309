import ts from 'typescript';
import { isOwnCode } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { referencesTo } from '../../compiler/references.js';
import { isInvocation, type Invocation } from '../../compiler/syntax/calls.js';
import { realParameters } from '../../compiler/syntax/functions.js';
import {
  isFunctionNode,
  isMemberAccess,
  nameOf,
  outermost,
  unwrap,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { findAll } from '../../compiler/syntax/traversal.js';
import { lineageOf, membersOf, typeOf } from '../../compiler/types.js';
import type { CauseRule } from '../../taxonomy/frameworks/framework.js';
import { apiOf, apiOfSymbol } from '../../taxonomy/frameworks/lookup.js';

// Some servers build their response from an error's cause, so adding a cause may change what the client gets.

/** How many of the project's own constructors and factories are followed to reach a library's error. */
const MAX_DEPTH = 3;

/** The class that a call makes, or that `super` stands for, and all that it extends. */
function classesMadeBy(project: Project, call: Invocation): ts.Symbol[] {
  const isSuper = call.expression.kind === ts.SyntaxKind.SuperKeyword;
  const made = typeOf(project, isSuper ? call.expression : call).getSymbol();
  return made ? lineageOf(project, made) : [];
}

/** The rule of the library that an error comes from, and the name of its nearest class there. */
function libraryErrorOf(project: Project, call: Invocation): { rule: CauseRule; name: string } | undefined {
  const apis = classesMadeBy(project, call).map((symbol) => apiOfSymbol(project, symbol));
  const api = [...apis, apiOf(project, call.expression)].find((each) => each?.framework.answersWithCause);
  const rule = api?.framework.answersWithCause;
  return rule && { rule, name: api.names.at(-1) ?? '' };
}

/** The project's own constructor or function that a call runs. */
function ownCalleeOf(project: Project, call: Invocation): ts.Node | undefined {
  const declaration = project.checker.getResolvedSignature(call)?.declaration;
  return declaration && isOwnCode(project, declaration) ? declaration : undefined;
}

/** Whether a call creates an error of a library that responds with the cause, directly or through project code. */
function makesLibraryError(project: Project, call: Invocation, depth: number): boolean {
  if (libraryErrorOf(project, call)) return true;
  const callee = depth < MAX_DEPTH ? ownCalleeOf(project, call) : undefined;
  return !!callee && findAll(callee, isInvocation).some((inner) => makesLibraryError(project, inner, depth + 1));
}

function setsText(project: Project, options: ts.Expression, key: string): boolean {
  const property = typeOf(project, options).getProperty(key);
  const types = property ? membersOf(project, project.checker.getTypeOfSymbol(property)) : [];
  const isAlwaysThere = property !== undefined && !(property.flags & ts.SymbolFlags.Optional);
  return isAlwaysThere && types.every(({ flags }) => flags & ts.TypeFlags.StringLike);
}

/** The expressions by which a function reads the cause in a parameter: alone, or with the other options. */
function readsOfCause(project: Project, { name }: ts.ParameterDeclaration): ts.Node[] {
  if (ts.isIdentifier(name)) {
    return referencesTo(project, name).flatMap((use) => {
      const { parent } = outermost(use);
      const key = isMemberAccess(parent) ? nameOf(parent) : undefined;
      return key === undefined ? use : key === 'cause' ? parent : [];
    });
  }
  const elements: readonly ts.ArrayBindingElement[] = name.elements;
  return elements
    .filter(ts.isBindingElement)
    .filter((element) => element.dotDotDotToken ?? nameOf(element.propertyName ?? element.name) === 'cause')
    .flatMap((element): ts.Node[] => (ts.isIdentifier(element.name) ? referencesTo(project, element.name) : [element]));
}

/** Whether a project function only forwards the cause, to calls where it does not change the response. */
function onlyForwardsCause(project: Project, fn: FunctionNode, { index, options }: Slot, depth: number): boolean {
  const parameter = realParameters(fn)[index];
  if (
    !parameter ||
    parameter.dotDotDotToken ||
    parameter.modifiers ||
    (parameter.initializer && !options && !isEmpty(parameter.initializer))
  )
    return false;
  return readsOfCause(project, parameter).every((read) => {
    const { parent } = outermost(read);
    const isEntry = ts.isObjectLiteralElement(parent) && nameOf(parent.name) === 'cause';
    const argument = isEntry || ts.isSpreadAssignment(parent) ? parent.parent : outermost(read);
    const call = argument.parent;
    if (!isInvocation(call) || !ts.isExpression(argument) || (isMemberAccess(read) && !isEntry)) return false;
    const position = call.arguments?.indexOf(argument) ?? -1;
    const isWhole = argument === outermost(read) && ts.isIdentifier(parameter.name);
    const slot = { index: position, options: isWhole ? options : argument };
    return position >= 0 && takesCause(project, call, position) && isHarmless(project, call, slot, depth + 1);
  });
}

function isEmpty(value: ts.Expression): boolean {
  return ts.isObjectLiteralExpression(value) && value.properties.length === 0;
}

/** Whether an argument's declared type has a `cause`, so that the argument is not a response body. */
function takesCause(project: Project, call: Invocation, index: number): boolean {
  const argument = call.arguments?.[index];
  const declared = argument && project.checker.getContextualType(argument);
  return !!declared && membersOf(project, declared).some((type) => type.getProperty('cause') !== undefined);
}

/** Where a cause is put: the argument's index, and the options that are there already, if any. */
export interface Slot {
  index: number;
  options: ts.Expression | undefined;
}

function isHarmless(project: Project, call: Invocation, slot: Slot, depth: number): boolean {
  const callee = ownCalleeOf(project, call);
  if (callee) return depth < MAX_DEPTH && isFunctionNode(callee) && onlyForwardsCause(project, callee, slot, depth);
  const error = libraryErrorOf(project, call);
  if (!error) return true;
  const { rule, name } = error;
  const { options } = slot;
  if (rule.except?.includes(name)) return true;
  if (options) return rule.keys?.every((key) => setsText(project, options, key)) ?? false;
  // An object literal is the whole response body, so no description is added to it.
  const body = call.arguments?.[0];
  return rule.descriptions?.[name] !== undefined && !!body && ts.isObjectLiteralExpression(unwrap(body));
}

/** Whether a client gets the same response once a new error has a cause. */
export function causeKeepsAnswer(project: Project, call: Invocation, slot: Slot): boolean {
  return !makesLibraryError(project, call, 0) || isHarmless(project, call, slot, 0);
}

/** The default description of a library's error. Options that are passed in its place have to repeat it. */
export function defaultDescriptionOf(project: Project, call: Invocation): string | undefined {
  const error = ownCalleeOf(project, call) ? undefined : libraryErrorOf(project, call);
  return error?.rule.descriptions?.[error.name];
}
