import type ts from 'typescript';
import type { Project } from '../compiler/project.js';
import { firstFrom } from '../compiler/syntax/traversal.js';
import type { ThrowSite } from '../flow/throwing/throw-sites.js';
import type { Excluded, Graph } from './plan/graph.js';
import { rootOf } from './plan/points.js';
import type { Scope } from './plan/scope.js';
import { PROVED_FIX } from './plan/strategies.js';
import { planRewrite, type Plan } from './planner.js';
import { mergeEdits, type Edit } from './text/edits.js';
import { checkedPlan } from './verify/checked-plan.js';
import { errorsAddedBy } from './verify/edited-file.js';

interface Span {
  start: number;
  end: number;
}

/** The stretch of the file that an edit at a node may touch. New top-level names must be chosen for the file as a whole. */
function spanOf(node: ts.Node, isTopLevel: boolean): Span {
  const root = rootOf(node);
  return isTopLevel ? { start: 0, end: root.end } : { start: root.pos, end: root.end };
}

/**
 * ESLint applies no two fixes that overlap, and gives up after ten passes. So throws whose edits interleave share one
 * fix: these are the stretches that do not.
 */
function separateSpans(graph: Graph): Span[] {
  const spans = [...graph.routes.keys()].map(({ node, fn, callee }) => {
    const ends = [spanOf(node, !fn), ...(callee?.signatures ?? []).map((signature) => spanOf(signature, false))];
    return { start: Math.min(...ends.map(({ start }) => start)), end: Math.max(...ends.map(({ end }) => end)) };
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

/** The plan for some throws of one file that adds no compiler error. */
export function compilingPlan(
  project: Project,
  scope: Scope,
  sites: readonly ThrowSite[],
  excluded: Excluded = new Map(),
): Plan {
  return checkedPlan(project, scope, sites, excluded, ({ edits }) =>
    [...edits].flatMap(([file, own]) => errorsAddedBy(project, file, own)),
  );
}

/**
 * The `--fix` for each of a file's throws that has one. Several may share an edit; `undefined` is one that waits.
 * @param whySignatureStays Why a function's signature must stay, for reasons outside the program.
 */
export function fixesFor(
  project: Project,
  sites: readonly ThrowSite[],
  whySignatureStays?: Scope['whySignatureStays'],
): Map<ts.Node, Edit | undefined> {
  const fixes = new Map<ts.Node, Edit | undefined>();
  // A program of one file, as the parser makes when it re-parses on its own, proves nothing about the rest.
  if (project.program.getCompilerOptions().noResolve) return fixes;
  const scope: Scope = { strategy: PROVED_FIX, ...(whySignatureStays && { whySignatureStays }) };
  const excluded: Excluded = new Map();

  const whole = compilingPlan(project, scope, sites, excluded);
  const throwSites = sites.filter(({ node }) => whole.graph.pointAt.has(node)).sort((a, b) => a.node.pos - b.node.pos);
  const nodes = throwSites.map(({ node }) => node);
  let budget = TEXT_BUDGET + (nodes[0]?.getSourceFile().end ?? 0) * 4;
  for (const { start, end } of separateSpans(whole.graph)) {
    const group = throwSites.slice(firstFrom(nodes, start), firstFrom(nodes, end));
    const isWhole = group.length === sites.length;
    const plan = isWhole ? whole : budget > 0 ? planRewrite(project, scope, group, excluded) : undefined;
    const [edit] = [...(plan?.edits ?? [])].map(([file, own]) => mergeEdits(file.text, own));
    for (const { node } of group.filter((throwSite) => plan?.graph.pointAt.has(throwSite.node) ?? true)) {
      fixes.set(node, budget > 0 ? edit : undefined);
      budget -= edit?.text.length ?? 0;
    }
  }
  return fixes;
}
