import ts from 'typescript';
import { isWritten } from '../../../compiler/references.js';
import { isInvocation } from '../../../compiler/syntax/calls.js';
import { isMemberAccess, isWrapper, nameOf, unwrap, unwrapAwaited } from '../../../compiler/syntax/nodes.js';
import { alternativesOf } from '../../../compiler/syntax/operators.js';
import { visitAll } from '../../../compiler/syntax/traversal.js';
import { isAnyOrUnknown, typeArgumentsOf, typeOf } from '../../../compiler/types.js';
import { mayRunCode } from '../../../flow/effects/implicit-effects.js';
import { changesNothing } from '../../../flow/effects/reach.js';
import { isPrimitive } from '../../../flow/effects/value-kinds.js';
import { lowerFirst } from '../../../compiler/syntax/letter-case.js';
import { infersFromContext } from '../../proof/catches/moved-types.js';
import { isStable, isStableMethod } from '../../proof/stability.js';
import { refuse } from '../../refusal.js';
import { replacing, splice, type Code, type Replacement } from '../../text/code.js';
import type { Prelude, RenderContext } from '../context.js';
import { isCheckedCall } from './rethrows.js';

/** The expressions that a node evaluates, in order, before it does its own work. */
function operandsOf(node: ts.Node): ts.Expression[] {
  const operands: ts.Expression[] = [];
  node.forEachChild((child) => {
    const isName =
      (node as ts.NamedDeclaration).name === child &&
      !ts.isShorthandPropertyAssignment(node) &&
      !ts.isComputedPropertyName(child);
    const isTag = (node as ts.JsxOpeningLikeElement).tagName === child;
    if (isName || isTag || ts.isTypeNode(child) || ts.isJsxText(child) || ts.isFunctionLike(child)) return;
    const isCallee = (node as ts.CallExpression).expression === child && ts.isCallExpression(node);
    // A method call must keep its receiver, and an assignment its target, so only their parts count as operands.
    const isPlace = (isCallee || isWritten(child)) && isMemberAccess(child);
    const isValue =
      ts.isExpression(child) &&
      !ts.isSpreadElement(child) &&
      !ts.isJsxExpression(child) &&
      !ts.isJsxOpeningElement(child) &&
      !ts.isJsxAttributes(child);
    if (isPlace || !isValue) operands.push(...operandsOf(child));
    else if (!isWritten(child)) operands.push(child);
  });
  return operands;
}

export function spill(context: RenderContext, code: Code, source: ts.Node, prelude: Prelude): Code {
  const key = ts.isPropertyAssignment(source.parent) ? source.parent.name : undefined;
  const inner = ts.isExpression(source) ? unwrapAwaited(source) : source;
  const callee = ts.isCallExpression(inner) ? nameOf(inner.expression) : undefined;
  const name = context.names.fresh(nameOf(key), nameOf(inner), callee && `${lowerFirst(callee)}Value`, 'value');
  prelude.statements.push(`const ${name} = ${code}${context.style.semicolon}`);
  return name;
}

/** Refuses to move an expression into a variable if it depends on its contextual type. */
function checkSpillable({ project }: RenderContext, operand: ts.Expression): void {
  const inner = unwrap(operand);
  const takesTypeFromContext = (node: ts.Node): boolean =>
    ts.isArrayLiteralExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isFunctionLike(node) ||
    ts.isTemplateExpression(node);
  const expected = project.checker.getContextualType(operand);
  const isGenericCall =
    isInvocation(inner) &&
    !inner.typeArguments &&
    !inner.arguments?.length &&
    typeArgumentsOf(project, typeOf(project, inner)).length > 0;
  const signature =
    isInvocation(inner) && expected ? project.checker.getResolvedSignature(inner)?.declaration : undefined;
  const takesTypeArgument =
    isInvocation(inner) && signature && !ts.isJSDocSignature(signature) && infersFromContext(signature, inner);
  const isChoice = alternativesOf(inner).length > 1 && alternativesOf(inner).some(takesTypeFromContext);
  if (
    expected &&
    !isAnyOrUnknown(expected) &&
    !isWrapper(operand) &&
    ((isGenericCall && ts.isNewExpression(inner)) || isChoice || takesTypeArgument)
  ) {
    refuse('argument-loses-type');
  }
}

/** Pins an operand: stores it in a variable if `later`, which is hoisted above it, could change its value. */
function pinned(
  context: RenderContext,
  operand: ts.Expression,
  later: readonly ts.Node[],
  prelude: Prelude,
): Replacement {
  const { project } = context;
  const { parent } = operand;
  const inner = unwrap(operand);
  const isLiteral =
    ts.isObjectLiteralExpression(inner) ||
    ts.isArrayLiteralExpression(inner) ||
    ts.isJsxElement(inner) ||
    ts.isJsxSelfClosingElement(inner);
  if (isLiteral) return replacing(operand, writeOperands(context, operand, prelude, later, inner));
  if (ts.isTemplateExpression(inner) && !context.hoisting.has(operand) && isStable(project, inner, later))
    return replacing(operand, context.render(operand));

  const isHoisted = context.hoisting.has(operand);
  let code = context.expression(operand, prelude);
  const isResultValue = isHoisted && isCheckedCall(context, inner);
  const isSpread = ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent) || ts.isJsxSpreadAttribute(parent);
  // Spreading and stringifying read an object's contents, which a later call could change, and may run its code.
  const readsInside =
    (isSpread || (ts.isTemplateSpan(parent) && !isPrimitive(project, operand))) &&
    (!changesNothing(project, later) || mayRunCode(project, parent));
  if (readsInside && ts.isSpreadElement(parent) && project.checker.isTupleType(typeOf(project, operand)))
    refuse('tuple-spread');
  if (readsInside) code = ts.isSpreadElement(parent) ? `[...${code}]` : isSpread ? `{ ...${code} }` : `\`\${${code}}\``;
  if (!readsInside && (isResultValue || (!isHoisted && isStable(project, operand, later))))
    return replacing(operand, code);
  checkSpillable(context, operand);
  const name = spill(context, code, operand, prelude);
  return replacing(operand, ts.isShorthandPropertyAssignment(parent) ? `${parent.name.text}: ${name}` : name);
}

/**
 * The replacements that hoist a node's calls into the prelude. Operands evaluated before such a call are pinned.
 * @param after Later code outside the node that is hoisted above it too.
 */
function operandReplacements(
  context: RenderContext,
  node: ts.Node,
  prelude: Prelude,
  after: readonly ts.Node[] = [],
): Replacement[] {
  const operands = operandsOf(node);
  const last = after.length > 0 ? operands.length : operands.findLastIndex((operand) => context.hoisting.has(operand));
  const callee = ts.isCallExpression(node) ? unwrap(node.expression) : undefined;
  const moved = operands.slice(0, last + 1).filter(({ pos }) => callee && pos >= callee.end);
  if (callee && isMemberAccess(callee) && moved.length > 0 && !isStableMethod(context.project, callee, moved))
    refuse('call-replaces-method');
  return operands.map((operand, index) => {
    if (index < last) return pinned(context, operand, [...operands.slice(index + 1, last + 1), ...after], prelude);
    const code = context.expression(operand, prelude);
    const isShorthand = ts.isShorthandPropertyAssignment(operand.parent) && code !== operand.getText();
    return replacing(operand, isShorthand && !code.includes(':') ? `${operand.getText()}: ${code}` : code);
  });
}

/** The function literals among a node's operands, which are never pinned and may hold changes of their own. */
function functionReplacements(context: RenderContext, node: ts.Node, taken: readonly Replacement[]): Replacement[] {
  const found: Replacement[] = [];
  visitAll(node, (inner) => {
    if (taken.some(({ start, end }) => start <= inner.getStart() && inner.end <= end)) return false;
    if (ts.isFunctionLike(inner) && !ts.isTypeNode(inner)) found.push(replacing(inner, context.render(inner)));
    return !ts.isFunctionLike(inner);
  });
  return found;
}

export function writeOperands(
  context: RenderContext,
  node: ts.Node,
  prelude: Prelude,
  after: readonly ts.Node[] = [],
  inner: ts.Node = node,
): Code {
  const replacements = operandReplacements(context, inner, prelude, after);
  // A method's name is not an operand, but a `move` step renames it.
  const method =
    ts.isCallExpression(inner) && ts.isPropertyAccessExpression(inner.expression) ? inner.expression.name : undefined;
  if (method && context.substitutes.has(method)) replacements.push(replacing(method, context.render(method)));
  return splice(node, [...replacements, ...functionReplacements(context, inner, replacements)]);
}
