import type ts from 'typescript';
import { cached } from '../../compiler/project.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import type { Reason } from '../refusal.js';
import type { FailurePoint } from './points.js';
import type { Unit } from './steps/units.js';

/** An option for a function or a throw that can be excluded separately from its conversion. */
export interface Choice {
  of: ts.Node;
  to: 'split' | 'stay-inferred' | 'answer' | 'assert-on-value' | 'become-plain';
}

/** The functions, calls, `try`s, throws and choices to leave alone, with reasons. It grows with each attempt. */
export type Excluded = Map<ts.Node | Choice, Reason>;

export const splitOf = cached((fn: ts.Node): Choice => ({ of: fn, to: 'split' }));

/** What to exclude so that a function's return type is written out. */
export const inferenceOf = cached((fn: FunctionNode): Choice => ({ of: fn, to: 'stay-inferred' }));

/** What to exclude so that a route throws its failures, and does not return them or give them to `next`. */
export const answeringOf = cached((route: ts.Node): Choice => ({ of: route, to: 'answer' }));

/** What to exclude so that a test goes on asserting that a call throws. */
export const assertingOf = cached((call: ts.Node): Choice => ({ of: call, to: 'assert-on-value' }));

/** What to exclude so that a throw keeps its error. */
export const plainFormOf = cached((site: ts.Node): Choice => ({ of: site, to: 'become-plain' }));

/** What to exclude so that a unit's step is not taken. */
export function keysOfUnit({ step, signatures, calls }: Unit): (ts.Node | Choice)[] {
  if (step === 'split') return [splitOf(signatures[0])];
  return step === 'move' ? calls : signatures;
}

/** What to exclude so that no failure arises at a point. */
export function keysOfPoint({ node, callee }: FailurePoint): (ts.Node | Choice)[] {
  return callee ? keysOfUnit(callee) : [node];
}
