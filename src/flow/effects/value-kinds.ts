import { intersectionConstituents } from 'ts-api-utils';
import ts from 'typescript';
import { isPlatformCode } from '../../compiler/files/packages.js';
import { membersNamed, type PropertyUse } from '../../compiler/members.js';
import type { Project } from '../../compiler/project.js';
import { declarationOf } from '../../compiler/symbols.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { returnedExpressions } from '../../compiler/syntax/functions.js';
import { isAsync, nameOf } from '../../compiler/syntax/nodes.js';
import { alternativesOf } from '../../compiler/syntax/operators.js';
import { isAnyOrUnknown, isPlatformType, isThenable, membersOf, typeOf } from '../../compiler/types.js';
import { knownThrowOf } from '../../taxonomy/errors.js';
import { soleCalleeOf } from '../calls/callees.js';

// What a value can be at run time, where its type does not guarantee it.

const NOT_PRIMITIVE =
  ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive | ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable;

export function isPrimitiveType(project: Project, type: ts.Type): boolean {
  // A branded string is an intersection with an object.
  return membersOf(project, type).every((member) =>
    intersectionConstituents(member).some(({ flags }) => !(flags & NOT_PRIMITIVE)),
  );
}

export function isPrimitive(project: Project, expression: ts.Node): boolean {
  return isPrimitiveType(project, typeOf(project, expression));
}

const COLLECTIONS =
  'Array ReadonlyArray Map ReadonlyMap Set ReadonlySet RegExpMatchArray RegExpExecArray Uint8Array'.split(' ');

/** Whether iterating a value runs none of the project's code: it is no generator and has no custom iterator. */
export function iteratesPlainly(project: Project, expression: ts.Node): boolean {
  const isView =
    ts.isCallExpression(expression) &&
    ts.isPropertyAccessExpression(expression.expression) &&
    /^(keys|values|entries)$/.test(expression.expression.name.text);
  if (isView && iteratesPlainly(project, expression.expression.expression)) return true;
  return membersOf(project, typeOf(project, expression)).every(
    (type) =>
      isPrimitiveType(project, type) ||
      project.checker.isTupleType(type) ||
      isPlatformType(project, type, ...COLLECTIONS),
  );
}

const MAX_CALL_DEPTH = 4;

/** Whether a `void` call really returns nothing. A callback or an interface's method typed `void` may be async. */
function givesNothing(project: Project, call: ts.Expression, depth: number): boolean {
  if (!isInvocation(call)) return ts.isVoidExpression(call);
  const declaration = declarationOf(project, call.expression);
  if (declaration && isPlatformCode(project, declaration)) return !/^(call|apply)$/.test(nameOf(call.expression) ?? '');
  const fn = declaration && soleCalleeOf(project, call.expression);
  return (
    fn !== undefined &&
    depth < MAX_CALL_DEPTH &&
    !isAsync(fn) &&
    !returnedExpressions(fn).some((value) => mayBePromise(project, value, depth + 1))
  );
}

/** Whether an expression may evaluate to a promise, which returning it from an async function would wait for. */
export function mayBePromise(project: Project, expression: ts.Expression, depth = 0): boolean {
  return alternativesOf(expression).some((node) => {
    const isPlain =
      ts.isAwaitExpression(node) ||
      ts.isObjectLiteralExpression(node) ||
      (isInvocation(node) &&
        knownThrowOf(project, node)?.isParser === true &&
        !isThenable(project, typeOf(project, node)));
    const hidesPromise = (type: ts.Type): boolean =>
      type.flags & ts.TypeFlags.Void
        ? !givesNothing(project, node, depth)
        : isAnyOrUnknown(type) ||
          (type.flags & (ts.TypeFlags.Instantiable | ts.TypeFlags.NonPrimitive)) !== 0 ||
          ((type.flags & ts.TypeFlags.Object) !== 0 &&
            type.getProperties().length + type.getCallSignatures().length === 0 &&
            !type.getStringIndexType());
    const type = typeOf(project, node);
    return !isPlain && (isThenable(project, type) || membersOf(project, type).some(hidesPromise));
  });
}

/** The accessors that reading or writing a property may run, whatever type it is reached through. */
export function accessorsBehind(project: Project, use: PropertyUse): ts.AccessorDeclaration[] {
  const name = ts.isBindingElement(use) ? nameOf(use.propertyName ?? use.name) : nameOf(use);
  return (name === undefined ? [] : membersNamed(project, name)).filter(ts.isAccessor);
}
