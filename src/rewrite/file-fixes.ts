import type ts from 'typescript';
import type { Project } from '../compiler/project.js';
import { firstFrom } from '../compiler/syntax/traversal.js';
import { failuresReturnedBy } from '../flow/results/returned-failures.js';
import type { Excluded } from './plan/exclusions.js';
import type { PlanGraph } from './plan/graph.js';
import { rootOf, type Site } from './plan/points.js';
import type { Scope } from './plan/scope.js';
import type { Unit } from './plan/steps/units.js';
import { planRewrite } from './planner.js';
import { mergeEdits, type Edit } from './text/edits.js';
import { compilingPlan, withinFile } from './verify/file-plans.js';

interface Span {
  start: number;
  end: number;
}

/** The range that an edit at a node may touch. A new top-level name spans the file, since it must be unique there. */
function spanOf(node: ts.Node, isTopLevel: boolean): Span {
  const root = rootOf(node);
  return isTopLevel ? { start: 0, end: root.end } : { start: root.pos, end: root.end };
}

/** The declarations and uses that change with a unit, or whose change would alter what its calls get. */
function nodesOfUnit(project: Project, unit: Unit | undefined): ts.Node[] {
  const versions = unit?.wrappers.flatMap(({ resultVersion }) => [
    ...failuresReturnedBy(project, resultVersion).functions,
  ]);
  return unit && versions ? [...unit.signatures, ...unit.uses, ...versions] : [];
}

/**
 * ESLint applies no two fixes that overlap, and gives up after ten passes. So throws whose edits interleave share one
 * fix. This gives the ranges that do not overlap.
 */
function separateSpans({ project, propagations }: PlanGraph, file: ts.SourceFile): Span[] {
  const spans = [...propagations].flatMap(([{ node, fn, callee }, { receiver }]) => {
    const related = [callee, receiver?.unit].flatMap((unit) => nodesOfUnit(project, unit));
    const ends = [node, ...related]
      .filter((each) => each.getSourceFile() === file)
      .map((each) => spanOf(each, each === node && !fn));
    return ends.length > 0
      ? { start: Math.min(...ends.map(({ start }) => start)), end: Math.max(...ends.map(({ end }) => end)) }
      : [];
  });
  const merged: Span[] = [];
  for (const span of spans.sort((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && span.start < last.end) last.end = Math.max(last.end, span.end);
    else merged.push(span);
  }
  return merged;
}

/**
 * A fix that adds an import spans all from there to its function, and ESLint keeps and prints each report's copy.
 * Past this many characters in one file, the remaining fixes wait for the next pass, when the import is there.
 */
export const TEXT_BUDGET = 2_000_000;

/** Each moved call may add an import of its own, and only one such fix is applied in a pass. With more, all share one. */
const MAX_SEPARATE_MOVES = 2;

/**
 * The `--fix` for each of a file's sites that has one. Several may share an edit. `undefined` defers one to a later
 * pass.
 */
export function fixesFor(project: Project, given: Scope, sites: readonly Site[]): Map<ts.Node, Edit | undefined> {
  const fixes = new Map<ts.Node, Edit | undefined>();
  const file = sites[0]?.node.getSourceFile();
  // A program of one file, as the parser makes when it re-parses on its own, proves nothing about the rest.
  if (!file || project.program.getCompilerOptions().noResolve) return fixes;
  const scope = withinFile(given, file);
  const excluded: Excluded = new Map();

  const whole = compilingPlan(project, scope, sites, excluded);
  const rewritten = sites.filter(({ node }) => whole.graph.rewrites(node)).sort((a, b) => a.node.pos - b.node.pos);
  const nodes = rewritten.map(({ node }) => node);
  const spans =
    whole.graph.movedCalls.size > MAX_SEPARATE_MOVES ? [{ start: 0, end: file.end }] : separateSpans(whole.graph, file);
  let budget = TEXT_BUDGET + file.end * 4;
  for (const { start, end } of spans) {
    const group = rewritten.slice(firstFrom(nodes, start), firstFrom(nodes, end));
    const isWhole = group.length === rewritten.length;
    const plan = isWhole ? whole : budget > 0 ? planRewrite(project, scope, group, excluded) : undefined;
    const [edit] = [...(plan?.edits.values() ?? [])].map((own) => mergeEdits(file.text, own));
    for (const { node } of group.filter((site) => plan?.graph.rewrites(site.node) ?? true)) {
      fixes.set(node, budget > 0 ? edit : undefined);
      budget -= edit?.text.length ?? 0;
    }
  }
  return fixes;
}
