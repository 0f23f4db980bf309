import type ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { functionName, namedDeclarationOf } from '../../../compiler/syntax/functions.js';
import { isRoute } from '../../../taxonomy/places.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';
import { directUsesOfResultVersion } from '../../proof/signatures/callers.js';
import { pointOfCall } from '../points.js';
import type { Scope } from '../scope.js';
import { whyFailureStops, type Unit } from './units.js';

/** Whether the migration of a call's own route would move it to a Result version. */
function wouldMove(project: Project, scope: Scope, unit: Unit, call: ts.CallExpression): boolean {
  const { form, fn } = pointOfCall(project, call, unit, scope, false);
  if (form === 'promise' || !fn) return false;
  return isRoute(project, fn) || (functionName(fn) !== undefined && !whyFailureStops(project, fn));
}

/** A call outside the slice that keeps a function from changing in place, or its wrapper from being joined. */
export function callOutsideSlice(project: Project, scope: Scope, unit: Unit): ts.CallExpression | undefined {
  const { isInSlice } = scope;
  if (!isInSlice) return undefined;
  const outside = unit.calls.filter((call) => !isInTestFile(project, call) && !isInSlice(call));
  // A call that no slice moves must not put off the join for ever, so a slice that is new to a wrapper takes it along.
  const isNewToWrapper =
    unit.wrappers.length > 0 &&
    !unit.wrappers.some(({ fn }) => directUsesOfResultVersion(project, namedDeclarationOf(fn)).some(isInSlice));
  return outside.find((call) => !isNewToWrapper || wouldMove(project, scope, unit, call));
}
