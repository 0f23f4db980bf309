import type ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import { wrapperAround } from '../../flow/results/wrappers.js';
import { resultReturnedBy } from '../../results/recognise.js';
import type { Excluded } from '../plan/exclusions.js';
import type { PlanGraph } from '../plan/graph.js';
import type { Site } from '../plan/points.js';
import type { Scope } from '../plan/scope.js';
import { notAdmittedBy } from '../plan/steps/extensions.js';
import type { Plan } from '../planner.js';
import { checkedPlan } from './checked-plan.js';
import { errorsAddedBy } from './edited-file.js';
import { changesOnlyExits, exitsOf } from './exits.js';

/** A scope in which one file may change, as in an editor. */
export function withinFile(scope: Scope, file: ts.SourceFile): Scope {
  const cause = { why: 'a fix changes one file', remedy: 'Run `error-policy migrate`, which changes several.' };
  return { ...scope, whyUnwritable: (other) => (other === file ? undefined : cause) };
}

/** The files in which a Result whose type grows is read by more than its own wrapper. */
function filesUsingWiderResults({ project, extensions }: PlanGraph): ts.SourceFile[] {
  return [...extensions.values()].flatMap(({ signatures, failures, calls }) => {
    const result = resultReturnedBy(project, signatures[0] as FunctionNode);
    const grows = !result || notAdmittedBy(project, result, failures).length > 0;
    return calls.filter((call) => grows && !wrapperAround(project, call)).map((call) => call.getSourceFile());
  });
}

/** The plan for some sites of one file that adds no compiler error. */
export function compilingPlan(
  project: Project,
  scope: Scope,
  sites: readonly Site[],
  excluded: Excluded = new Map(),
): Plan {
  return checkedPlan(project, scope, sites, excluded, ({ graph, edits }) =>
    [...edits].flatMap(([file, own]) =>
      errorsAddedBy(project, file, own, filesUsingWiderResults(graph), changesOnlyExits(graph) ? exitsOf : undefined),
    ),
  );
}
