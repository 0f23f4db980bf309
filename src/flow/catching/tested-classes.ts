import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { caughtValueOf } from './caught-value.js';
import { formulaOf, formulaOfCase } from './conditions/error-tests.js';
import { testsIn } from './conditions/formulas.js';
import { pathsOf } from './handler-paths.js';
import type { Handler } from './handlers.js';

/** A condition or a case with which a handler identifies its error. */
export interface IdentifyingTest {
  node: ts.Node;
  /** The classes that it asks for. Undefined where it asks for something else, such as a code, or a helper does. */
  classes: ts.Symbol[] | undefined;
}

export function identifyingTestsOf(project: Project, handler: Handler): IdentifyingTest[] {
  const caught = caughtValueOf(project, handler);
  return [...pathsOf(project, handler).identifyingTests].map((node) => {
    const formula = ts.isCaseClause(node)
      ? formulaOfCase(project, node, caught)
      : formulaOf(project, node as ts.Expression, caught);
    const tests = testsIn(formula);
    const classes = tests.flatMap((test) => (test.kind === 'class' ? [test.classes] : []));
    return { node, classes: tests.length > 0 && classes.length === tests.length ? classes.flat() : undefined };
  });
}
