import type ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import { resultReturnedBy } from '../../results/recognise.js';
import { withPlace, type Reason } from '../refusal.js';
import { keysOfPoint, keysOfUnit, type Excluded } from './exclusions.js';
import type { PlanGraph } from './graph.js';
import { rootOf, type FailurePoint } from './points.js';
import { needsNewBranch } from './propagation.js';
import { failureTypeArgumentOf, notAdmittedBy } from './steps/extensions.js';
import type { Unit } from './steps/units.js';

/** A node that is rewritten for a unit, though it is not a failure point. */
export interface RewrittenUse {
  node: ts.Node;
  unit: Unit;
}

/** The changes inside one root (see `rootOf`). */
export interface Work {
  points: FailurePoint[];
  signatures: ts.SignatureDeclaration[];
  uses: RewrittenUse[];
}

/** The written failure type that an `extend` step has to widen, if it does not admit the new failures. */
function typeToWiden({ project }: PlanGraph, { signatures, failures }: Unit): ts.Node[] {
  const fn = signatures[0] as FunctionNode;
  const result = resultReturnedBy(project, fn);
  const argument =
    result && notAdmittedBy(project, result, failures).length > 0
      ? failureTypeArgumentOf(project, fn, result)
      : undefined;
  return argument ? [argument] : [];
}

export function workByRoot(graph: PlanGraph): Map<ts.Node, Work> {
  const work = new Map<ts.Node, Work>();
  const workAt = (node: ts.Node): Work =>
    getOrCreate(work, rootOf(node), () => ({ points: [], signatures: [], uses: [] }));
  for (const [point, propagation] of graph.propagations)
    if (point.form !== 'checked' || needsNewBranch(point, propagation)) workAt(point.node).points.push(point);
  for (const unit of new Set(graph.units.values())) {
    for (const signature of unit.signatures) workAt(signature).signatures.push(signature);
    const resultVersions = unit.wrappers.map(({ resultVersion }) => resultVersion);
    for (const node of [...unit.uses, ...resultVersions, ...(unit.mocks ?? [])]) workAt(node).uses.push({ node, unit });
  }
  for (const unit of graph.extensions.values())
    for (const node of typeToWiden(graph, unit)) workAt(node).uses.push({ node, unit });
  return work;
}

/** Excludes everything that is converted in a root, and the callees of its rewritten calls. */
export function excludeWork(
  graph: PlanGraph,
  excluded: Excluded,
  { points, signatures, uses }: Work,
  reason: Reason,
): void {
  const units = [
    ...signatures.map((node) => ({ node, unit: graph.units.get(node) })),
    ...uses,
    ...points.map(({ node, callee }) => ({ node, unit: callee })),
  ];
  // A function that cannot be converted in place may still be split, so its throws stay in the plan.
  const inPlace = graph.scope.strategy.steps.has('split') ? units.filter(({ unit }) => unit?.step === 'convert') : [];
  for (const { node, unit } of inPlace.length > 0 ? inPlace : units)
    for (const key of unit ? keysOfUnit(unit) : []) excluded.set(key, withPlace(graph.project, reason, node));
  for (const point of inPlace.length > 0 ? [] : points)
    for (const key of keysOfPoint(point)) excluded.set(key, withPlace(graph.project, reason, point.node));
}
