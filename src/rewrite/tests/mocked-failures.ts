import type ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { constantValue } from '../../compiler/symbols.js';
import { isFunctionNode } from '../../compiler/syntax/nodes.js';
import { contains } from '../../compiler/syntax/traversal.js';
import { lineageOf } from '../../compiler/types.js';
import { failureCodeOf } from '../../flow/plain-failures/codes.js';
import { constructionAt, isSameRecipe } from '../../flow/plain-failures/recipes.js';
import { isExpected } from '../../policy/policy.js';
import { errorsOf, isPlatformClass } from '../../taxonomy/errors.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { PlanGraph } from '../plan/graph.js';
import type { FailureClass } from '../plan/plain/failure-class.js';
import type { Unit } from '../plan/steps/units.js';
import { settingOf } from './runners.js';

/**
 * The failure that a mock's error becomes: the error itself, or the plain failure of its construction. Undefined where
 * the function does not return such a failure, so that the mock goes on throwing it.
 */
export function failureMockedBy(project: Project, { failures }: Unit, error: ts.Expression): FailureClass | undefined {
  const construction = constructionAt(project, constantValue(project, error));
  const code = construction && failureCodeOf(project, construction);
  const [made, ...others] = errorsOf(project, error);
  const lineage = made?.symbol && others.length === 0 ? lineageOf(project, made.symbol) : [];
  const found = [...failures].find(({ plain, symbol }) =>
    plain
      ? plain.code === code && !!plain.recipe && !!construction && isSameRecipe(plain.recipe, construction.recipe)
      : lineage.includes(symbol) &&
        (isExpected(made?.classification?.kind) || !isPlatformClass(project, symbol, 'Error')),
  );
  return found?.plain && construction
    ? { ...found, plain: { ...found.plain, thrown: { node: error, construction } } }
    : found;
}

/** Whether an error is made for a mock that a plan has return it. */
export function isReturnedByMock({ project, units }: PlanGraph, error: ts.Expression): boolean {
  const isGivenBy = (mock: ts.Node): boolean =>
    contains(mock, error) && (isFunctionNode(mock) || settingOf(error.parent) === 'rejection');
  return (
    isInTestFile(project, error) &&
    [...units.values()].some(
      (unit) => !!unit.mocks?.some(isGivenBy) && failureMockedBy(project, unit, error) !== undefined,
    )
  );
}
