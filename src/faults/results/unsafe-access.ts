import type ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { isUnchecked } from '../../flow/results/success-checks.js';
import { valueAccessAt, type ValueAccess } from '../../flow/results/value-access.js';

/** How a node takes a Result's value with no check before it, if it does. */
export const unsafeAccessAt = cachedInProject((project: Project, node: ts.Node): ValueAccess | undefined => {
  const access = valueAccessAt(project, node);
  return access && isUnchecked(project, access.subject, node) ? access : undefined;
});
