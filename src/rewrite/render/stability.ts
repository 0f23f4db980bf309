import ts from 'typescript';
import { isOwnCode } from '../../compiler/packages.js';
import type { Project } from '../../compiler/project.js';
import { isWritten, referencesTo, variableNamed } from '../../compiler/references.js';
import { declarationOf } from '../../compiler/symbols.js';
import { dottedName, hasModifier, isMemberAccess, unwrap } from '../../compiler/syntax.js';
import { contains, enclosingFunction, someNode } from '../../compiler/traversal.js';
import { membersOf, typeOf } from '../../compiler/types.js';
import { reachOf } from '../plan/reach.js';

function isGetter(project: Project, node: ts.Node): boolean {
  const declaration = isMemberAccess(node) ? declarationOf(project, node) : undefined;
  return declaration !== undefined && ts.isAccessor(declaration);
}

/** A variable or a chain of properties, which can be read twice. */
export function isPlainReference(project: Project, expression: ts.Expression): boolean {
  return dottedName(expression) !== undefined && !someNode(expression, (node) => isGetter(project, node));
}

function isFixedVariable(project: Project, name: ts.Identifier, later: readonly ts.Node[]): boolean {
  const variable = variableNamed(project, name);
  if (!variable || !isOwnCode(project, variable)) return true;
  const owner = enclosingFunction(variable);
  const isOutOfReach = (write: ts.Node): boolean =>
    enclosingFunction(write) === owner &&
    owner === enclosingFunction(name) &&
    !later.some((node) => contains(node, write));
  if (variable.getSourceFile() !== name.getSourceFile())
    return (variable.parent.parent.flags & ts.NodeFlags.Const) !== 0;
  return referencesTo(project, variable).filter(isWritten).every(isOutOfReach);
}

/** Whether code can change nothing that was there before it ran, and lets nothing else run meanwhile. */
export function changesNothing(project: Project, code: readonly ts.Node[]): boolean {
  const { isOpen, writes } = reachOf(project, code);
  return !isOpen && !writes && !code.some((node) => someNode(node, ts.isAwaitExpression));
}

/** Whether an expression has the same value, and no effect, if it is evaluated after `later` and not before. */
export function isStable(project: Project, expression: ts.Expression, later: readonly ts.Node[]): boolean {
  const node = unwrap(expression);
  const stable = (part: ts.Expression): boolean => isStable(project, part, later);
  if (ts.isIdentifier(node)) return isFixedVariable(project, node, later);
  if (ts.isToken(node) || ts.isFunctionLike(node) || ts.isMetaProperty(node)) return true;
  if (isMemberAccess(node)) {
    const declaration = declarationOf(project, node);
    const isFixed =
      declaration !== undefined &&
      (hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword) ||
        ts.isEnumMember(declaration) ||
        ts.isSourceFile(declaration.parent));
    const hasStableKey = ts.isPropertyAccessExpression(node) || stable(node.argumentExpression);
    return (
      stable(node.expression) && hasStableKey && !isGetter(project, node) && (isFixed || changesNothing(project, later))
    );
  }
  if (ts.isTypeOfExpression(node)) return stable(node.expression);
  if (ts.isPrefixUnaryExpression(node)) return !isWritten(node.operand) && stable(node.operand);
  if (ts.isConditionalExpression(node)) return [node.condition, node.whenTrue, node.whenFalse].every(stable);
  if (ts.isTemplateExpression(node))
    return node.templateSpans.every((span) => stable(span.expression) && isPrimitive(project, span.expression));
  return (
    ts.isBinaryExpression(node) &&
    !isWritten(node.left) &&
    [node.left, node.right].every((side) => stable(side) && isPrimitive(project, side))
  );
}

export function isPrimitive(project: Project, expression: ts.Expression): boolean {
  const isObject = ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive | ts.TypeFlags.Any | ts.TypeFlags.Unknown;
  return membersOf(project, typeOf(project, expression)).every(({ flags }) => !(flags & isObject));
}
