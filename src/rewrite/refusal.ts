import type ts from 'typescript';
import { fileAndLineOf } from '../compiler/files.js';
import type { Project } from '../compiler/project.js';

/**
 * Gives up on a rewrite midway.
 * @errorKind signal
 */
export class Refusal extends Error {
  /**
   * @param reason Completes "It is left as it is, because ...".
   * @param culprit What to leave alone on the next try: a function, a call, a `try` or a throw.
   */
  constructor(
    readonly reason: string,
    readonly culprit?: ts.Node,
  ) {
    super(reason);
  }
}

export function refuse(reason: string, culprit?: ts.Node): never {
  throw new Refusal(reason, culprit);
}

/** Runs something that may refuse, and gives the refusal back as a value. */
export function attempt<Value>(write: () => Value): Value | Refusal {
  try {
    return write();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** Runs something that may refuse, where the reason is of no use. */
export function unlessRefused<Value>(write: () => Value): Value | undefined {
  const written = attempt(write);
  return written instanceof Refusal ? undefined : written;
}

/** Runs something that may refuse, and lays any refusal that names nobody on `culprit`. */
export function blaming<Value>(culprit: ts.Node, write: () => Value): Value {
  const written = attempt(write);
  return written instanceof Refusal ? refuse(written.reason, written.culprit ?? culprit) : written;
}

/** "src/audit.ts:12" */
export function whereIs({ root }: Project, node: ts.Node): string {
  return fileAndLineOf(node, root);
}

/** A reason that names the place which blocks a rewrite, if it does not name one already. */
export function withPlace(project: Project, reason: string, node: ts.Node): string {
  return /\.\w+:\d+|not in this project/.test(reason) ? reason : `${reason} (${whereIs(project, node)})`;
}
