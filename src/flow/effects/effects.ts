import type ts from 'typescript';
import type { Invocation } from '../../compiler/syntax/calls.js';
import type { ThrowSite } from '../throwing/throw-sites.js';

/** The direct effects of some code. Unlike the analysis behind the rules, this over-approximates. */
export interface Effects {
  throws: ThrowSite[];
  calls: [call: ts.Node, code: ts.Node][];
  /** It runs code that cannot be seen. */
  isOpen: boolean;
  /** The calls among that code: into a library, through a value, or of a method that another may replace. */
  openCalls: Invocation[];
  /** It calls something of the platform's that fails on bad input, and runs none of the project's code. */
  callsFallible: boolean;
  /** It changes something outside itself. */
  writes: boolean;
  waits: boolean;
  /** It waits for, or hands on, a promise that may have been started elsewhere. */
  passesPromise: boolean;
}

export function noEffects(): Effects {
  return {
    throws: [],
    calls: [],
    isOpen: false,
    openCalls: [],
    callsFallible: false,
    writes: false,
    waits: false,
    passesPromise: false,
  };
}
