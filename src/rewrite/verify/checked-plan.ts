import ts from 'typescript';
import { append } from '../../compiler/collections.js';
import type { Project } from '../../compiler/project.js';
import { nameIndexOf, wholeWord } from '../../compiler/references.js';
import { isFunctionNode } from '../../compiler/syntax/nodes.js';
import { isRoute } from '../../taxonomy/places.js';
import { answeringOf, assertingOf, inferenceOf, plainFormOf, type Choice, type Excluded } from '../plan/exclusions.js';
import { PlanGraph } from '../plan/graph.js';
import { plainFailuresAmong, type PlainFailure } from '../plan/plain/failure-class.js';
import type { Site } from '../plan/points.js';
import type { Scope } from '../plan/scope.js';
import { spansFiles } from '../plan/strategies.js';
import { excludeWork, workByRoot, type Work } from '../plan/work.js';
import { planRewrite, type Plan } from '../planner.js';
import type { Reason } from '../refusal.js';
import { FAILURE_TYPE } from '../result-module/failure-module.js';
import { failureAssertionAt } from '../tests/failure-assertions.js';
import type { Edit } from '../text/edits.js';

function positionBefore(edits: readonly Edit[], position: number): number {
  let shift = 0;
  for (const { start, end, text } of [...edits].sort((a, b) => a.start - b.start)) {
    if (position < start + shift) break;
    if (position < start + shift + text.length) return start;
    shift += text.length - (end - start);
  }
  return position - shift;
}

/** What some work can do without and still be done, in groups, the smallest loss first. */
function choicesToGiveUp(graph: PlanGraph, works: readonly Work[], error: ts.Diagnostic): (ts.Node | Choice)[][] {
  const formsOf = (failures: readonly PlainFailure[]): Choice[] =>
    failures.flatMap(({ thrown }) => (thrown ? plainFormOf(thrown.node) : []));
  const inModule = graph.newPlainFailures().filter(({ home }) => home.fileName === error.file?.fileName);
  if (inModule.length > 0) return [inModule.filter(({ recipe }) => recipe?.library), inModule].map(formsOf);
  const points = works.flatMap((work) => work.points).map((point) => ({ ...point, ...graph.propagations.get(point) }));
  // Each group that is given up in vain costs a type check.
  const isAboutFailures = ['code', 'Error', FAILURE_TYPE].some((word) =>
    wholeWord(word).test(ts.flattenDiagnosticMessageText(error.messageText, '\n')),
  );
  const inRoutes = points.filter(({ fn }) => spansFiles(graph.scope.strategy) && isRoute(graph.project, fn));
  return [
    works
      .flatMap((work) => work.points)
      .flatMap((point) => (failureAssertionAt(graph, point) ? assertingOf(point.node) : [])),
    inRoutes.flatMap(({ fn, ending }) => (fn && ending && ending !== 'throw' ? answeringOf(fn) : [])),
    inRoutes.flatMap(({ catches = [] }) => catches.map(({ statement }) => statement)),
    inRoutes.flatMap(({ node, gainsAwait }) => (gainsAwait ? node : [])),
    points.flatMap(({ node, callee }) => (callee?.follows ? node : [])),
    isAboutFailures ? formsOf(points.flatMap(({ classes }) => plainFailuresAmong(classes))) : [],
  ];
}

/**
 * Excludes the conversions that caused some errors: those at the error, else those that its file uses, else all.
 * @param givenUp For each root, the choices that were excluded first, in the hope that this would be enough.
 */
function excludeCauses(
  { graph, edits, inferredSignatures }: Plan,
  errors: readonly ts.Diagnostic[],
  excluded: Excluded,
  givenUp: Map<ts.Node, (ts.Node | Choice)[]>,
): void {
  const all = [...workByRoot(graph)];
  const known = new Set(excluded.keys());
  for (const error of errors) {
    const file = error.file && graph.project.program.getSourceFile(error.file.fileName);
    const position = positionBefore((file && edits.get(file)) ?? [], error.start ?? 0);
    const inFile = all.filter(([root]) => root.getSourceFile() === file);
    const atError = inFile.filter(([root]) => root.pos <= position && position <= root.end);
    const named = all.filter(([, { signatures }]) =>
      signatures.some((signature) => error.file && nameIndexOf(error.file).has(graph.units.get(signature)?.name ?? '')),
    );
    const [first = ''] = ts.flattenDiagnosticMessageText(error.messageText, '\n').split('\n');
    const reason: Reason = { id: 'compiler-error', message: first.replace(/\.$/, '') };
    const suspected = [atError, inFile, named].find((suspects) => suspects.length > 0) ?? all;
    const works = suspected.map(([, work]) => work);
    // The error may come from an inferred return type, so try an explicit one before giving up.
    const inferred = works
      .flatMap(({ signatures, points }) => [...signatures, ...points.flatMap(({ callee }) => callee?.signatures ?? [])])
      .filter((signature) => inferredSignatures.has(signature));
    for (const fn of inferred.filter(isFunctionNode)) excluded.set(inferenceOf(fn), reason);
    if (inferred.length > 0) continue;
    const choices = choicesToGiveUp(graph, works, error).find((some) => some.some((choice) => !known.has(choice)));
    for (const choice of choices ?? []) excluded.set(choice, reason);
    for (const [root, work] of suspected) {
      for (const choice of choices ?? []) append(givenUp, root, choice);
      if (choices) continue;
      // What was given up did not help, and other code may still make use of it.
      for (const choice of givenUp.get(root) ?? []) if ('to' in choice) excluded.delete(choice);
      givenUp.delete(root);
      excludeWork(graph, excluded, work, reason);
    }
  }
}

/** Plans, type-checks, and plans again without whatever added an error. */
export function checkedPlan(
  project: Project,
  scope: Scope,
  sites: readonly Site[],
  excluded: Excluded,
  errorsAddedByPlan: (plan: Plan) => readonly ts.Diagnostic[],
): Plan {
  const givenUp = new Map<ts.Node, (ts.Node | Choice)[]>();
  for (;;) {
    const plan = planRewrite(project, scope, sites, excluded);
    const errors = plan.edits.size > 0 ? errorsAddedByPlan(plan) : [];
    if (errors.length === 0) return plan;
    excludeCauses(plan, errors, excluded, givenUp);
  }
}
