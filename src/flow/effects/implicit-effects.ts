import ts from 'typescript';
import { ownFiles } from '../../compiler/files/own-files.js';
import { isOwnCode, isPlatformCode } from '../../compiler/files/packages.js';
import { declarationsAt, membersNamed, propertyUsesNamed, type PropertyUse } from '../../compiler/members.js';
import { cached, type Project } from '../../compiler/project.js';
import { isWritten, nodesNamedInProject } from '../../compiler/references.js';
import { callOn } from '../../compiler/syntax/calls.js';
import { decoratorsOn } from '../../compiler/syntax/classes.js';
import { isAssignment, isFunctionNode, isMemberAccess, isUsing, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { equalityOf, hasOperator, isNegation, isShortCircuit } from '../../compiler/syntax/operators.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { isCarrierCode } from '../values/carriers.js';
import { noEffects, type Effects } from './effects.js';
import { accessorsBehind, isPrimitive, iteratesPlainly } from './value-kinds.js';

/** The methods that the language calls implicitly, when an object is converted, spread or iterated. */
const HOOKS = ['toString', 'valueOf', 'toJSON', 'toPrimitive', 'iterator', 'asyncIterator', 'next', 'hasInstance'];

/** Whether the project uses `Proxy` or `defineProperty`, so that any property read may run its code. */
export const hasTraps = cached((project: Project): boolean =>
  ['Proxy', 'defineProperty', 'defineProperties'].some((name) =>
    nodesNamedInProject(project, name).some((node) => !ts.isTypeReferenceNode(node.parent)),
  ),
);

const hasAccessorsIn = cached(
  (file: ts.SourceFile): boolean => /\b[gs]et\s/.test(file.text) && someNode(file, ts.isAccessor),
);
const hasGeneratorsIn = cached((file: ts.SourceFile): boolean => /\byield\b/.test(file.text));

/** Whether looking into an object, as `String`, a spread or `JSON.stringify` does, can run the team's code. */
const hasHooks = cached(
  (project: Project): boolean =>
    hasTraps(project) ||
    ownFiles(project).some((file) => hasAccessorsIn(file) || hasGeneratorsIn(file)) ||
    HOOKS.some(
      (name) =>
        membersNamed(project, name).length > 0 ||
        propertyUsesNamed(project, name).some((use) => isWritten(use) || ts.isComputedPropertyName(use.parent)),
    ),
);

export function looksInto(project: Project, value: ts.Node, effects: Effects): void {
  effects.isOpen ||= !isPrimitive(project, value) && hasHooks(project);
}

/** A property may be a getter or a trap, whatever the type that it is read through says. */
export function addProperty(project: Project, use: PropertyUse, effects: Effects): void {
  const object = ts.isBindingElement(use) ? use.parent : use.expression;
  const isComputed = ts.isBindingElement(use)
    ? !!use.dotDotDotToken || nameOf(use.propertyName ?? use.name) === undefined
    : nameOf(use) === undefined;
  const declarations = isComputed ? [] : declarationsAt(project, use);
  if (
    isPrimitive(project, object) ||
    (declarations.length > 0 && declarations.every((each) => isPlatformCode(project, each)) && callOn(use))
  )
    return;
  for (const accessor of accessorsBehind(project, use))
    if (isFunctionNode(accessor)) effects.calls.push([use, accessor]);
  const isLibrarys = (each: ts.Declaration): boolean =>
    ts.isAccessor(each) && !isOwnCode(project, each) && !isPlatformCode(project, each) && !isCarrierCode(project, each);
  effects.isOpen ||=
    hasTraps(project) || declarations.some((each) => isLibrarys(each) || decoratorsOn(each).length > 0);
  if (isComputed && !iteratesPlainly(project, object)) looksInto(project, object, effects);
}

/** Adds the code that the language runs implicitly: iterators, disposal, conversions. */
export function addImplicit(project: Project, node: ts.Node, effects: Effects): void {
  const iterated =
    ts.isForOfStatement(node) || ts.isSpreadElement(node)
      ? node.expression
      : ts.isArrayBindingPattern(node)
        ? node
        : undefined;
  if (iterated) effects.isOpen ||= !iteratesPlainly(project, iterated);
  if (ts.isForOfStatement(node) && node.awaitModifier) effects.waits = effects.passesPromise = true;
  if (ts.isSpreadAssignment(node) || ts.isJsxSpreadAttribute(node) || ts.isTemplateSpan(node))
    looksInto(project, node.expression, effects);
  if (ts.isPrefixUnaryExpression(node) && !isNegation(node)) looksInto(project, node.operand, effects);
  effects.isOpen ||=
    ts.isTaggedTemplateExpression(node) ||
    ts.isYieldExpression(node) ||
    ts.isDecorator(node) ||
    ts.isJsxOpeningLikeElement(node) ||
    isUsing(node);
  if (!ts.isBinaryExpression(node) || isShortCircuit(node) || hasOperator(node, ts.SyntaxKind.CommaToken)) return;
  if (isAssignment(node)) effects.isOpen ||= !ts.isIdentifier(unwrap(node.left)) && !isMemberAccess(unwrap(node.left));
  else if (hasOperator(node, ts.SyntaxKind.InstanceOfKeyword))
    effects.isOpen ||= nodesNamedInProject(project, 'hasInstance').length > 0;
  else if (!equalityOf(node)) for (const operand of [node.left, node.right]) looksInto(project, operand, effects);
}

/** Whether a spread or a part of a template may run code by itself, apart from its operand's. */
export function mayRunCode(project: Project, node: ts.Node): boolean {
  const effects = noEffects();
  addImplicit(project, node, effects);
  return effects.isOpen;
}
