import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { constantValue, symbolOf } from '../../../compiler/symbols.js';
import { isInvocation, type Invocation } from '../../../compiler/syntax/calls.js';
import { nameOf, unwrap } from '../../../compiler/syntax/nodes.js';
import { enclosingFunctions } from '../../../compiler/syntax/traversal.js';
import { presentMembersOf } from '../../../compiler/types.js';
import { isCatchVariable } from '../../../flow/catching/handlers.js';
import { isInFailureBranch } from '../../../flow/results/failing-paths.js';
import { isConstructorName, sideConstructedBy } from '../../../results/operations.js';
import { resultReadBy } from '../../../results/payloads.js';
import { resultReturnedBy, valueTypesOf } from '../../../results/recognise.js';
import { extendsError } from '../../../taxonomy/errors.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';

/** Whether the function around a success declares that its value is of an error's type, as a parser of errors does. */
function isDeclaredValue(project: Project, call: Invocation): boolean {
  const fn = enclosingFunctions(call).find(({ type }) => type);
  const declared = fn && resultReturnedBy(project, fn);
  const isTelling = (type: ts.Type): boolean =>
    !!declared?.errorTypes.includes(type) ||
    presentMembersOf(project, type).every((member) => extendsError(project, member.getSymbol()));
  return !!declared && valueTypesOf(project, declared).some(isTelling);
}

function isError(project: Project, value: ts.Expression): boolean {
  if (isCatchVariable(project, value)) return true;
  const made = constantValue(project, value);
  if (ts.isNewExpression(made) && extendsError(project, symbolOf(project, unwrap(made.expression)))) return true;
  if (isInvocation(made)) return sideConstructedBy(project, made) === 'failure';
  return isInFailureBranch(project, value) && resultReadBy(project, made, 'failure') !== undefined;
}

/** The error that a call puts into a success: `ok(new SoldOut())`, `ok(error)` in a catch. */
export function errorInSuccessAt(project: Project, call: Invocation): ts.Node | undefined {
  const [value, ...others] = call.arguments ?? [];
  if (!value || others.length > 0 || !isConstructorName(nameOf(call.expression) ?? '', 'success')) return undefined;
  const isMistake = isError(project, value) && sideConstructedBy(project, call) === 'success';
  return isMistake && !isDeclaredValue(project, call) && !isInTestFile(project, call) ? call : undefined;
}
