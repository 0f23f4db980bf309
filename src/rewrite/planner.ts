import ts from 'typescript';
import { getOrCreate } from '../compiler/collections.js';
import type { Project } from '../compiler/project.js';
import { contains } from '../compiler/syntax/traversal.js';
import type { ThrowSite } from '../flow/throwing/throw-sites.js';
import { solve, type Excluded, type Graph } from './plan/graph.js';
import { rootOf } from './plan/points.js';
import type { Scope } from './plan/scope.js';
import { spansFiles } from './plan/strategies.js';
import { attempt, blaming, Refusal, refuse, withPlace, type Reason } from './refusal.js';
import type { SharedContext } from './render/context.js';
import { docReplacement, withInnerDoc } from './render/doc-comments.js';
import { tidyUnusedNames } from './render/leftovers.js';
import { RootWriter, type Work } from './render/root-writer.js';
import { ResultModules } from './result-module/module-writer.js';
import { commentsMissingFrom, keepsDirectives, replacing } from './text/code.js';
import type { Edit } from './text/edits.js';
import { Writers, type FileWriter } from './text/file-writer.js';
import { Namer } from './text/names.js';
import { isBlankModule } from './text/style.js';

/** The edits that turn some throws into Results, and the reasons for the throws that stay. */
export interface Plan {
  graph: Graph;
  /** A module that does not exist yet stands here as a blank one. */
  edits: Map<ts.SourceFile, Edit[]>;
  /** The converted functions whose return types are left to the compiler. */
  inferredSignatures: Set<ts.Node>;
}

export function workByRoot(graph: Graph): Map<ts.Node, Work> {
  const work = new Map<ts.Node, Work>();
  const workAt = (node: ts.Node): Work => getOrCreate(work, rootOf(node), () => ({ points: [], signatures: [] }));
  for (const point of graph.routes.keys()) workAt(point.node).points.push(point);
  for (const unit of new Set(graph.units.values()))
    for (const signature of unit.signatures) workAt(signature).signatures.push(signature);
  return work;
}

function writeRoot(shared: SharedContext, writer: FileWriter, root: ts.Node, names: Namer, work: Work): string {
  const { graph } = shared;
  const context = new RootWriter(shared, writer, root, names, work);
  let code = context.write();
  if (commentsMissingFrom(code, root).length > 0) refuse('comment-lost');
  if (!keepsDirectives(code, root)) refuse('directive-line');
  for (const signature of work.signatures) {
    const unit = graph.units.get(signature);
    const doc = unit && docReplacement(context, unit, signature);
    if (doc && doc.end > root.getStart()) code = blaming(signature, () => withInnerDoc(code, writer.file, doc));
    else if (doc) writer.replacements.push(doc);
  }
  writer.replacements.push(replacing(root, code));
  return code;
}

/** Excludes all that is converted in a root, and all that is converted because of a call there. */
export function excludeWork(project: Project, excluded: Excluded, { points, signatures }: Work, reason: Reason): void {
  for (const signature of signatures) excluded.set(signature, withPlace(project, reason, signature));
  for (const { node, callee } of points)
    for (const converted of callee?.signatures ?? [node]) excluded.set(converted, withPlace(project, reason, node));
}

/** Excludes what a refusal names. Where that is excluded already, or is no part of the plan, the work near it is. */
function excludeCulprit(graph: Graph, excluded: Excluded, { reason, culprit }: Refusal, work: Work): void {
  const isKnown =
    culprit &&
    (ts.isTryStatement(culprit) || graph.units.has(culprit) || work.points.some(({ node }) => node === culprit));
  const near = work.points.filter(({ node }) => culprit && contains(culprit, node));
  if (isKnown && !excluded.has(culprit))
    for (const node of graph.units.get(culprit)?.signatures ?? [culprit])
      excluded.set(node, withPlace(graph.project, reason, culprit));
  else excludeWork(graph.project, excluded, near.length > 0 ? { points: near, signatures: [] } : work, reason);
}

/** The plan for a graph, or undefined if something in it had to be excluded. */
function writeGraph(graph: Graph, excluded: Excluded): Plan | undefined {
  const writers = new Writers(graph.project, spansFiles(graph.scope.strategy));
  const shared: SharedContext = { graph, modules: new ResultModules(graph, writers), inferredSignatures: new Set() };
  const work = workByRoot(graph);
  const namers = new Map<FileWriter, Namer>();
  const written = new Map<FileWriter, Map<ts.Node, string>>();
  let isWhole = true;
  for (const [root, own] of [...work].sort(([a], [b]) => a.pos - b.pos)) {
    const writer = writers.of(root);
    const names = getOrCreate(namers, writer, () => new Namer(writer.file, (name) => writer.hasAdded(name)));
    const code = attempt(() => writeRoot(shared, writer, root, names, own));
    isWhole &&= !(code instanceof Refusal);
    if (code instanceof Refusal) excludeCulprit(graph, excluded, code, own);
    else getOrCreate(written, writer, () => new Map<ts.Node, string>()).set(root, code);
  }
  if (!isWhole) return undefined;
  const modules = attempt(() => {
    shared.modules.write();
  });
  if (modules instanceof Refusal) {
    for (const own of work.values()) excludeWork(graph.project, excluded, own, modules.reason);
    return undefined;
  }

  const edits = new Map<ts.SourceFile, Edit[]>();
  for (const [file, writer] of writers.byFile) {
    const finished = attempt(() => {
      if (!isBlankModule(file) && graph.scope.isWritable?.(file) === false) refuse('unwritable-dependency');
      tidyUnusedNames(writer, written.get(writer) ?? new Map());
      return writer.edits();
    });
    if (!(finished instanceof Refusal)) {
      edits.set(file, finished);
      continue;
    }
    const suspects = [...work].filter(([root]) =>
      finished.culprit ? root === finished.culprit : !written.has(writer) || root.getSourceFile() === file,
    );
    for (const [, own] of suspects) excludeWork(graph.project, excluded, own, finished.reason);
  }
  return edits.size === writers.byFile.size
    ? { graph, edits, inferredSignatures: shared.inferredSignatures }
    : undefined;
}

/**
 * Plans the conversion of some throws. Whatever turns out not to be writable is left out, and the rest planned again.
 * @param excluded What to leave alone from the start.
 */
export function planRewrite(
  project: Project,
  scope: Scope,
  throwSites: readonly ThrowSite[],
  excluded: Excluded = new Map(),
): Plan {
  for (;;) {
    const graph = solve(project, scope, throwSites, excluded);
    const known = excluded.size;
    const plan = writeGraph(graph, excluded);
    if (plan) return plan;
    // Every try excludes something new, or the last one excludes everything, so this ends.
    if (excluded.size === known) for (const { node } of throwSites) excluded.set(node, { id: 'no-plain-rewrite' });
  }
}
