import type ts from 'typescript';
import type { ThrowSite } from '../throwing/throw-sites.js';

/** All that some code does by itself. Unlike the analysis behind the rules, it errs towards "may". */
export interface Effects {
  throws: ThrowSite[];
  calls: [call: ts.Node, code: ts.Node][];
  /** It runs code that cannot be seen. */
  isOpen: boolean;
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
    callsFallible: false,
    writes: false,
    waits: false,
    passesPromise: false,
  };
}
