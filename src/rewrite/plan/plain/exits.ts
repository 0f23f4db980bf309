import { getOrCreate } from '../../../compiler/collections.js';
import type { Project } from '../../../compiler/project.js';
import { isSameRecipe, type Recipe } from '../../../flow/plain-failures/recipes.js';
import { extendsError } from '../../../taxonomy/errors.js';
import type { Idiom } from '../../idioms/idiom.js';
import { canImportFrom } from '../../result-module/failure-module.js';
import type { FailurePoint } from '../points.js';
import { needsNewBranch, type Propagation } from '../propagation.js';
import { plainFailuresAmong, type FailureClass, type PlainFailure } from './failure-class.js';

// A plain failure is never thrown as it is. These checks find where one could not be made into its error again.

function canCarryPlainData({ templates, errorConstraint }: Idiom): boolean {
  return !templates.needsErrorInstance && !templates.untypedError && !errorConstraint;
}

/** The plain failures of one Result that a single `toHttpError` could not take, together with its other failures. */
export function untranslatableAmong(project: Project, failures: Iterable<FailureClass>): PlainFailure[] {
  const all = [...failures];
  const plain = plainFailuresAmong(all);
  // `toHttpError` lets an `Error` through, and nothing else.
  if (!all.every((failure) => failure.plain ?? extendsError(project, failure.symbol))) return plain;
  const first = plain.find(({ thrown }) => !thrown) ?? plain[0];
  return plain.filter(({ home }) => home !== first?.home);
}

/** The plain failures that cannot take their path from a point. */
export function untranslatableAt(project: Project, point: FailurePoint, propagation: Propagation): PlainFailure[] {
  const plain = plainFailuresAmong(point.classes);
  if (plain.length === 0) return [];
  const { receiver, escaping } = propagation;
  const { check, node } = point;
  const file = node.getSourceFile();
  // The callers of a Result that exists already may do anything with its failures, unless the plan has seen them all.
  const isReturnedBlindly =
    receiver !== undefined && (receiver.step === 'return' || !canCarryPlainData(receiver.idiom));
  const misses = ({ home }: PlainFailure): boolean =>
    !canImportFrom(project, file, home) ||
    (check?.kind === 'rethrows' && check.translator?.fn.getSourceFile() !== home);
  return [
    ...(needsNewBranch(point, propagation) ? plain : plain.filter(misses)),
    ...(isReturnedBlindly ? plainFailuresAmong(escaping) : []),
    ...untranslatableAmong(project, point.classes),
  ];
}

/** The new plain failures whose code an earlier one has taken for another kind of error. */
export function withTakenCodes(failures: readonly PlainFailure[]): PlainFailure[] {
  const owners = new Map<string, Recipe | undefined>();
  return failures.filter(({ home, code, recipe }) => {
    const owner = getOrCreate(owners, `${home.fileName} ${code}`, () => recipe);
    return !owner || !recipe || !isSameRecipe(owner, recipe);
  });
}
