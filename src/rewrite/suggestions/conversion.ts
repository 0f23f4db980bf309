import path from 'node:path';
import type ts from 'typescript';
import { append } from '../../compiler/collections.js';
import type { Project } from '../../compiler/project.js';
import { namedDeclarationOf } from '../../compiler/syntax/functions.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import { usesOf } from '../../compiler/uses.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import { resultReturnedBy } from '../../results/recognise.js';
import { TEXT_BUDGET } from '../file-fixes.js';
import { pointOfThrow } from '../plan/points.js';
import type { Scope } from '../plan/scope.js';
import { CONVERT_SUGGESTION } from '../plan/strategies.js';
import { planRewrite } from '../planner.js';
import { unlessRefused } from '../refusal.js';
import { mergeEdits, type Edit } from '../text/edits.js';
import { keepsCompiling } from '../verify/edited-file.js';
import { withinFile } from '../verify/file-plans.js';
import { Draft } from './draft.js';
import { admitErrors } from './error-type.js';

/** A rewrite that is only suggested, since the user has to confirm its effect on the callers. */
export interface Conversion {
  edit: Edit;
  /** A sentence on what becomes of the callers. */
  effect: string;
}

const MAX_FILES_NAMED = 3;

function filesOf(uses: readonly ts.Node[]): string {
  const names = [...new Set(uses.map((use) => path.basename(use.getSourceFile().fileName)))].sort();
  const more = names.length - MAX_FILES_NAMED;
  return names.slice(0, MAX_FILES_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function convert(
  project: Project,
  fn: FunctionNode,
  sites: readonly ThrowSite[],
  whySignatureStays: Scope['whySignatureStays'],
): Conversion | undefined {
  const file = fn.getSourceFile();
  const { graph, edits } = planRewrite(
    project,
    withinFile({ strategy: CONVERT_SUGGESTION, whySignatureStays }, file),
    sites,
  );
  const own = edits.get(file);
  if (!own || !sites.every(({ node }) => graph.pointAt.has(node))) return undefined;
  if (graph.units.has(fn)) {
    const rethrows = [...graph.propagations.values()].some(({ stop }) => stop !== undefined);
    const effect = rethrows ? 'Callers in this file throw the error again.' : 'Callers in this file will check it.';
    return keepsCompiling(project, file, own) ? { edit: mergeEdits(file.text, own), effect } : undefined;
  }
  const widened = new Draft(project, fn);
  const widening = unlessRefused(() => {
    admitErrors(
      widened,
      fn,
      [...graph.propagations.keys()].flatMap(({ classes }) => [...classes]),
    );
    return widened.edits();
  });
  const overlaps = ({ start, end }: Edit): boolean => own.some((other) => start < other.end && other.start < end);
  if (!widening || widening.some(overlaps) || !keepsCompiling(project, file, [...own, ...widening], [...widened.users]))
    return undefined;
  const callers = usesOf(project, namedDeclarationOf(fn));
  const where = callers.length > 0 ? ` in ${filesOf(callers)}` : '';
  const effect = `The callers${where} will get it as a failure, and no catch will.`;
  return { edit: mergeEdits(file.text, [...own, ...widening]), effect };
}

/** The suggestion for each throw, which converts its function. A function's throws share one. */
export function conversionsFor(
  project: Project,
  sites: readonly ThrowSite[],
  whySignatureStays?: Scope['whySignatureStays'],
): Map<ts.Node, Conversion> {
  const byFunction = new Map<FunctionNode, ThrowSite[]>();
  for (const site of sites) {
    const fn = unlessRefused(() => pointOfThrow(project, site))?.fn;
    if (fn) append(byFunction, fn, site);
  }
  const conversions = new Map<ts.Node, Conversion>();
  let budget = TEXT_BUDGET;
  for (const [fn, group] of byFunction) {
    // A function that returns a Result already can change one throw at a time.
    for (const together of resultReturnedBy(project, fn) ? group.map((site) => [site]) : [group]) {
      const conversion = budget > 0 ? convert(project, fn, together, whySignatureStays) : undefined;
      budget -= (conversion?.edit.text.length ?? 0) * together.length;
      if (conversion) for (const { node } of together) conversions.set(node, conversion);
    }
  }
  return conversions;
}
