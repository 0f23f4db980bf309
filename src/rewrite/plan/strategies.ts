/**
 * The steps that a rewrite is made of. docs/autofix.md shows each.
 * - `return`: a throw becomes a failure of the Result that its function returns already.
 * - `convert`: a function's signature changes in place, with all of its calls.
 */
export type RewriteStep = 'return' | 'convert';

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

/** `migrate`: every file. A failure that can travel no further is thrown again. */
export const MIGRATION: Strategy = {
  steps: new Set(['return', 'convert']),
  reach: 'project',
  rethrows: true,
  convertsCallers: true,
  assumesWiderResult: false,
};

/** Whether a rewrite edits other files, and so can make the module that holds `orThrow`. */
export function spansFiles({ reach }: Strategy): boolean {
  return reach === 'project';
}
