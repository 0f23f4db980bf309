import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { constantValue, declarationOf } from '../../compiler/symbols.js';
import { callTaking, receiverOf } from '../../compiler/syntax/calls.js';
import { isMemberAccess, nameOf } from '../../compiler/syntax/nodes.js';
import { presentMembersOf, typeOf } from '../../compiler/types.js';
import { resultAt } from '../../results/recognise.js';
import { extendsError } from '../../taxonomy/errors.js';
import { guesses } from '../../taxonomy/guesses/index.js';

/** Whether an expression is a failure, or the tag of one: a Result's error, an Error, or a type named for one. */
export function isAboutFailure(project: Project, expression: ts.Expression, depth = 0): boolean {
  const node = constantValue(project, expression);
  const declaration = ts.isIdentifier(node) ? declarationOf(project, node) : undefined;
  const declared =
    declaration && ts.isParameter(declaration) && declaration.type ? typeOf(project, declaration.type) : undefined;
  const types = [typeOf(project, node), ...(declared ? [declared] : [])];
  const isFailureType = (type: ts.Type): boolean =>
    guesses.failureType.matches(type.aliasSymbol?.name ?? type.getSymbol()?.name) ||
    presentMembersOf(project, type).some((member) => extendsError(project, member.getSymbol()));
  const isInline = declared !== undefined && !declared.aliasSymbol && guesses.failureVariable.matches(nameOf(node));
  if (isInline || types.some(isFailureType)) return true;
  if (declaration && ts.isBindingElement(declaration)) {
    const key = nameOf(declaration.propertyName ?? declaration.name);
    const pattern = declaration.parent.parent;
    const source = ts.isVariableDeclaration(pattern) ? pattern.initializer : undefined;
    if (key === resultAt(project, declaration.parent)?.errorKey) return true;
    return source !== undefined && depth === 0 && isAboutFailure(project, source, depth + 1);
  }
  if (declaration && ts.isParameter(declaration)) return isFailureCallbackParameter(project, declaration);
  if (!isMemberAccess(node)) return false;
  const result = resultAt(project, node.expression);
  return result ? nameOf(node) === result.errorKey : depth === 0 && isAboutFailure(project, node.expression, depth + 1);
}

/** The parameter of the callback in `r.mapErr(cb)` or `r.match(_, cb)`. */
function isFailureCallbackParameter(project: Project, parameter: ts.ParameterDeclaration): boolean {
  const call = callTaking(parameter.parent)?.call;
  const receiver = call && receiverOf(call);
  const errorTypes = (receiver && resultAt(project, receiver)?.errorTypes) ?? [];
  return errorTypes.includes(typeOf(project, parameter));
}
