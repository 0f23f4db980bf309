import ts from 'typescript';
import { isOwnCode } from '../../compiler/files/packages.js';
import { declarationsAt, mayStandFor, propertyWritesNamed } from '../../compiler/members.js';
import type { Project } from '../../compiler/project.js';
import { isWritten, referencesTo, variableNamed } from '../../compiler/references.js';
import { declarationOf, isConstant } from '../../compiler/symbols.js';
import { classOfMember } from '../../compiler/syntax/classes.js';
import {
  dottedName,
  hasModifier,
  isMemberAccess,
  nameOf,
  unwrap,
  type MemberAccess,
} from '../../compiler/syntax/nodes.js';
import { contains, enclosingFunction, someNode } from '../../compiler/syntax/traversal.js';
import { hasTraps } from '../../flow/effects/implicit-effects.js';
import { changesNothing } from '../../flow/effects/reach.js';
import { accessorsBehind, isPrimitive } from '../../flow/effects/value-kinds.js';

/** Whether reading a property may run a getter. Any getter of that name may implement an interface's property. */
function isGetter(project: Project, node: ts.Node): boolean {
  return (
    isMemberAccess(node) &&
    (accessorsBehind(project, node).length > 0 || declarationsAt(project, node).some(ts.isAccessor))
  );
}

function isInConstructor(node: ts.Node): boolean {
  return ts.isConstructorDeclaration(enclosingFunction(node) ?? node);
}

/** Whether a property never changes. `readonly` binds only one type, so the writes are checked too. */
function isFixedProperty(project: Project, access: MemberAccess): boolean {
  const declaration = declarationOf(project, access);
  const name = nameOf(access);
  if (!declaration || name === undefined) return false;
  if (ts.isEnumMember(declaration) || ts.isSourceFile(declaration.parent) || isConstant(declaration)) return true;
  const isSetOnce = (write: MemberAccess): boolean =>
    write.expression.kind === ts.SyntaxKind.ThisKeyword && isInConstructor(write);
  return (
    classOfMember(declaration) !== undefined &&
    isOwnCode(project, declaration) &&
    hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword) &&
    propertyWritesNamed(project, name).every(
      (write) => isSetOnce(write) || writesUnrelatedClass(project, write, declaration),
    )
  );
}

function writesUnrelatedClass(project: Project, write: MemberAccess, field: ts.Declaration): boolean {
  const declarations = declarationsAt(project, write);
  return (
    declarations.length > 0 &&
    declarations.every((other) => !mayStandFor(project, field, other) && !mayStandFor(project, other, field))
  );
}

/** Whether a method lookup that is delayed until after `later` finds the same method, and runs no getter. */
export function isStableMethod(project: Project, callee: MemberAccess, later: readonly ts.Node[]): boolean {
  const name = nameOf(callee);
  const declarations = declarationsAt(project, callee);
  const isSame = (other: ts.Node): boolean =>
    declarations.length === 0 || declarations.some((each) => mayStandFor(project, other, each));
  const isReplaced =
    name === undefined ||
    propertyWritesNamed(project, name).some(
      (write) => declarationsAt(project, write).some(isSame) && !isInConstructor(write),
    );
  return !accessorsBehind(project, callee).some(isSame) && (!isReplaced || changesNothing(project, later));
}

/** Whether an expression is a variable or a property chain with no getter, so that it can be read twice. */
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

/** Whether an expression has the same value, and no effect, if it is evaluated after `later` and not before. */
export function isStable(project: Project, expression: ts.Expression, later: readonly ts.Node[]): boolean {
  const node = unwrap(expression);
  const stable = (part: ts.Expression): boolean => isStable(project, part, later);
  if (ts.isIdentifier(node)) return isFixedVariable(project, node, later);
  if (ts.isToken(node) || ts.isFunctionLike(node) || ts.isMetaProperty(node)) return true;
  if (isMemberAccess(node)) {
    const hasStableKey = ts.isPropertyAccessExpression(node) || stable(node.argumentExpression);
    return (
      stable(node.expression) &&
      hasStableKey &&
      !isGetter(project, node) &&
      (isFixedProperty(project, node) || (!hasTraps(project) && changesNothing(project, later)))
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
