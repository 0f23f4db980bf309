import ts from 'typescript';
import { getOrCreate } from '../compiler/collections.js';
import { relativePath } from '../compiler/files/paths.js';
import type { Project } from '../compiler/project.js';
import { contains } from '../compiler/syntax/traversal.js';
import { keysOfUnit, plainFormOf, type Excluded } from './plan/exclusions.js';
import { solve, type PlanGraph } from './plan/graph.js';
import type { Site } from './plan/points.js';
import type { Scope } from './plan/scope.js';
import { spansFiles } from './plan/strategies.js';
import { excludeWork, workByRoot, type Work } from './plan/work.js';
import { attempt, blaming, Refusal, refuse, withPlace } from './refusal.js';
import type { SharedContext } from './render/context.js';
import { docReplacement, withInnerDoc } from './render/doc-comments.js';
import { tidyUnusedNames } from './render/leftovers.js';
import { RootWriter } from './render/root-writer.js';
import { removalOf } from './render/split/joins.js';
import { FailureModules } from './result-module/failure-writer.js';
import { ResultModules } from './result-module/module-writer.js';
import { commentsMissingFrom, keepsDirectives, replacing } from './text/code.js';
import type { Edit } from './text/edits.js';
import { Writers, type FileWriter } from './text/file-writer.js';
import { Namer } from './text/names.js';
import { isBlankModule } from './text/style.js';

/** The edits that turn some throws into Results, and the reasons for the throws that stay. */
export interface Plan {
  graph: PlanGraph;
  /** The edits by file. A new module's key is a blank placeholder (see `blankModuleLike`). */
  edits: Map<ts.SourceFile, Edit[]>;
  /** The converted functions whose return types are left to the compiler. */
  inferredSignatures: Set<ts.Node>;
}

function writeRoot(shared: SharedContext, writer: FileWriter, root: ts.Node, names: Namer, work: Work): string {
  const { graph } = shared;
  const context = new RootWriter(shared, writer, root, names, work);
  if (context.removals.has(root)) {
    writer.replacements.push(removalOf(context, root));
    return '';
  }
  let code = context.write();
  const isKept = (comment: ts.CommentRange): boolean =>
    ![...context.removals.keys()].some(({ pos, end }) => pos <= comment.pos && comment.end <= end);
  if (commentsMissingFrom(code, root, isKept).length > 0) refuse('comment-lost');
  if (!keepsDirectives(code, root)) refuse('directive-line');
  for (const signature of work.signatures) {
    const unit = graph.units.get(signature);
    const doc =
      unit && !unit.wrappers.some(({ fn }) => fn === signature) ? docReplacement(context, unit, signature) : undefined;
    if (doc && doc.end > root.getStart())
      code = blaming(signature, () => withInnerDoc(code, writer.file, doc, unit?.step === 'split' ? 2 : 1));
    else if (doc) writer.replacements.push(doc);
  }
  writer.replacements.push(replacing(root, code));
  return code;
}

/** Excludes a refusal's culprit. If that is excluded already or is not in the plan, excludes the work near it. */
function excludeCulprit(graph: PlanGraph, excluded: Excluded, { reason, culprit }: Refusal, work: Work): void {
  if (reason.id === 'needs-error' && culprit && !excluded.has(plainFormOf(culprit))) {
    excluded.set(plainFormOf(culprit), reason);
    return;
  }
  const unit = culprit && graph.units.get(culprit);
  const isKnown = culprit && (ts.isTryStatement(culprit) || unit || work.points.some(({ node }) => node === culprit));
  const keys = unit ? keysOfUnit(unit) : [culprit ?? []].flat();
  const near = work.points.filter(({ node }) => culprit && contains(culprit, node));
  if (isKnown && keys.some((key) => !excluded.has(key)))
    for (const key of keys) excluded.set(key, withPlace(graph.project, reason, culprit));
  else excludeWork(graph, excluded, near.length > 0 ? { points: near, signatures: [], uses: [] } : work, reason);
}

/** The plan for a graph, or undefined if something in it had to be excluded. */
function writeGraph(graph: PlanGraph, excluded: Excluded): Plan | undefined {
  const writers = new Writers(graph.project, spansFiles(graph.scope.strategy));
  const shared: SharedContext = {
    graph,
    modules: new ResultModules(graph, writers),
    failureModules: new FailureModules(graph, writers),
    inferredSignatures: new Set(),
  };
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
    shared.failureModules.write();
  });
  if (modules instanceof Refusal) {
    for (const own of work.values()) excludeWork(graph, excluded, own, modules.reason);
    return undefined;
  }

  const edits = new Map<ts.SourceFile, Edit[]>();
  for (const [file, writer] of writers.byFile) {
    const finished = attempt(() => {
      const cause = isBlankModule(file) ? undefined : graph.scope.whyUnwritable?.(file);
      if (cause)
        refuse({ id: 'unwritable-dependency', place: relativePath(graph.project.root, file.fileName), ...cause });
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
    for (const [, own] of suspects) excludeWork(graph, excluded, own, finished.reason);
  }
  return edits.size === writers.byFile.size
    ? { graph, edits, inferredSignatures: shared.inferredSignatures }
    : undefined;
}

/**
 * Plans the conversion of some throws. Whatever cannot be written is excluded, and the rest is planned again.
 * @param excluded What to leave alone from the start.
 */
export function planRewrite(
  project: Project,
  scope: Scope,
  sites: readonly Site[],
  excluded: Excluded = new Map(),
): Plan {
  for (;;) {
    const graph = solve(project, scope, sites, excluded);
    const known = excluded.size;
    const plan = writeGraph(graph, excluded);
    if (plan) return plan;
    // The loop ends: each attempt excludes something new, or else every site is excluded here.
    if (excluded.size === known) for (const { node } of sites) excluded.set(node, { id: 'no-plain-rewrite' });
  }
}
