/**
 * The steps that a rewrite is made of. docs/autofix.md shows each.
 * - `return`: a throw becomes a failure of the Result that its function returns already.
 * - `convert`: a function's signature changes in place, with all of its calls.
 * - `split`: a function gets a Result version beside it, and becomes a wrapper of that.
 * - `move`: a call of a wrapper goes to its Result version.
 * - `join`: a wrapper is removed, and its Result version takes its name.
 * - `extend`: a Result gets one more class of failure, and each caller does with it what it did with the throw.
 */
export type RewriteStep = 'return' | 'convert' | 'split' | 'move' | 'join' | 'extend';

/** Which steps a rewrite takes, and how far it goes with them. */
export interface Strategy {
  steps: ReadonlySet<RewriteStep>;
  /**
   * The functions whose signature may change in place.
   * - `local`: those that no other file can name.
   * - `file`: those whose callers are all in their own file.
   * - `project`: any. Other files are edited, helper modules are made, and all that depends on them is type-checked.
   */
  reach: 'local' | 'file' | 'project';
  /** Whether a caller may throw a failure again. Otherwise the function that it calls keeps its signature. */
  rethrows: boolean;
  /** Whether a caller that lets a failure pass gets a Result too. */
  convertsCallers: boolean;
  /** Whether a `return` step may need a wider failure type, which the caller of the planner then writes. */
  assumesWiderResult: boolean;
}

/** `--fix`: one file, and only where every failure ends in a catch or a Result. */
export const PROVED_FIX: Strategy = {
  steps: new Set(['return', 'convert']),
  reach: 'local',
  rethrows: false,
  convertsCallers: true,
  assumesWiderResult: false,
};

/** The suggestion `convert`: one function, whose callers throw again what they do not catch. */
export const CONVERT_SUGGESTION: Strategy = {
  steps: new Set(['return', 'convert']),
  reach: 'file',
  rethrows: true,
  convertsCallers: false,
  assumesWiderResult: true,
};

/** The suggestion `split`, and `--fix` under `autofix: 'split'`: one file, with no change that callers can observe. */
export const SPLITTING: Strategy = {
  steps: new Set(['convert', 'split', 'move', 'join', 'extend']),
  reach: 'local',
  rethrows: false,
  convertsCallers: true,
  assumesWiderResult: false,
};

/** `migrate`: every file. A failure that cannot propagate further as a Result is rethrown. */
export const MIGRATION: Strategy = {
  steps: new Set(['return', 'convert', 'move', 'join', 'extend']),
  reach: 'project',
  rethrows: true,
  convertsCallers: true,
  assumesWiderResult: false,
};

/** `migrate --split` and `--route`: a function that cannot change in place is split, and its known calls are moved. */
export const SPLITTING_MIGRATION: Strategy = { ...MIGRATION, steps: new Set([...MIGRATION.steps, 'split']) };

/** Whether a rewrite edits other files, and so can make the module that holds `orThrow`. */
export function spansFiles({ reach }: Strategy): boolean {
  return reach === 'project';
}
