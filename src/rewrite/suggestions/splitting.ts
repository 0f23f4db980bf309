import type ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { relativePath } from '../../compiler/files/paths.js';
import type { Project } from '../../compiler/project.js';
import { functionName, qualifiedNameOf } from '../../compiler/syntax/functions.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import { TEXT_BUDGET } from '../file-fixes.js';
import type { PlanGraph } from '../plan/graph.js';
import { functionOfSite, type Site } from '../plan/points.js';
import type { Scope } from '../plan/scope.js';
import { SPLITTING } from '../plan/strategies.js';
import { mergeEdits, type Edit } from '../text/edits.js';
import { shellWord } from '../text/shell.js';
import { compilingPlan, withinFile } from '../verify/file-plans.js';

/** A split or a move that edits one file, and that no caller can observe. */
export interface Splitting {
  edit: Edit;
  /** A description of the edit for the user, in a sentence or two. */
  action: string;
}

/** What a plan does at one of its sites. */
function describe({ project, propagations }: PlanGraph, site: Site): string {
  const [point, propagation] = [...propagations].find(([{ node }]) => node === site.node) ?? [];
  const { split } = propagation?.receiver?.unit ?? {};
  const call =
    point?.callee?.step === 'move'
      ? point.callee.wrappers.map(({ resultVersion }) => `\`${functionName(resultVersion)}\``).join()
      : undefined;
  const start = 'wrapper' in site ? `Check the Result${call ? ` of ${call}` : ''}, and ` : undefined;
  if (start && !propagation?.receiver) return `${start}turn the catch into a branch.`;
  const returns = start ? `${start}return its failure` : 'Return it in a Result';
  if (!split) return `${returns}.`;
  const path = relativePath(project.root, split.fn.getSourceFile().fileName);
  const name = qualifiedNameOf(split.fn);
  const command = [
    'error-policy migrate',
    shellWord(path),
    ...(name === undefined ? [] : ['--function', shellWord(name)]),
  ];
  return `${returns} from a new \`${split.name}\`. The callers stay as they are. To convert them too, run \`${command.join(' ')}\`.`;
}

/** The suggestion for each site, which splits its function or moves its call. A function's sites share one. */
export function splittingsFor(
  project: Project,
  sites: readonly Site[],
  whySignatureStays: Scope['whySignatureStays'],
): Map<ts.Node, Splitting> {
  const byFunction = new Map<FunctionNode, Site[]>();
  for (const site of sites) {
    const fn = functionOfSite(site);
    if (fn) append(byFunction, fn, site);
  }
  const splittings = new Map<ts.Node, Splitting>();
  let budget = TEXT_BUDGET;
  for (const [fn, group] of byFunction) {
    const file = fn.getSourceFile();
    if (budget <= 0) break;
    const { graph, edits } = compilingPlan(
      project,
      withinFile({ strategy: SPLITTING, whySignatureStays }, file),
      group,
    );
    const own = edits.get(file);
    const edit = own && mergeEdits(file.text, own);
    // Each type check reads the file again, so that counts towards the budget too.
    budget -= (edit?.text.length ?? 0) * group.length + file.end / 3;
    for (const site of group)
      if (edit && graph.rewrites(site.node)) splittings.set(site.node, { edit, action: describe(graph, site) });
  }
  return splittings;
}
