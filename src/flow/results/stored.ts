import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isWritten, referencesTo } from '../../compiler/references.js';
import { conditionOfBranch } from '../../compiler/syntax/control.js';
import { isAssignment } from '../../compiler/syntax/nodes.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { isVisibleOutsideFile } from '../../compiler/uses.js';
import { truthWhenCalledOff } from '../paths/conditions.js';
import { isThrowing, onFeasiblePaths } from '../paths/exits.js';
import type { PathVisitor } from '../paths/visitor.js';
import { walkPathsAfter } from '../paths/walk.js';
import { exitsWithFailure, presenceTest, showsOtherFailure } from './failing-paths.js';

/** A Result that is stored in variables, and has yet to be checked. */
export interface StoredResult {
  /** The declaration or assignment that stores the Result. */
  store: ts.Node;
  variables: ts.Identifier[];
  isCheck: (reference: ts.Identifier) => boolean;
  /** The destructured value, whose presence proves success. */
  value?: ts.Identifier;
}

export type UncheckedPath = 'never-read' | 'overwritten' | 'some-path';

/** Step limits. At its limit the quick walk defers to the full walk, and the full walk reports nothing. */
const QUICK_STEPS = 300;
const MAX_STEPS = 5000;

/** The conditions that guard a store, by their text. A later test of the same condition is assumed to agree. */
function guardsOf(store: ts.Node): Map<string, boolean> {
  const guards = new Map<string, boolean>();
  for (let node = store; !ts.isFunctionLike(node) && !ts.isSourceFile(node); node = node.parent) {
    const branch = conditionOfBranch(node);
    if (branch) guards.set(branch.condition.getText(), branch.truth);
  }
  return guards;
}

/** With `isQuick`, no types are queried, and only the answer "checked" (undefined) is conclusive. */
function findUncheckedPath(project: Project, stored: StoredResult, isQuick: boolean): UncheckedPath | undefined {
  const { store, variables, isCheck } = stored;
  const owner = enclosingFunction(store);
  const references = variables.flatMap((variable) => referencesTo(project, variable));
  const checks = new Set<ts.Node>(references.filter((reference) => !isWritten(reference) && isCheck(reference)));
  const isShared = (variable: ts.Identifier): boolean =>
    enclosingFunction(variable) !== owner ||
    (!owner && isVisibleOutsideFile(project, variable.parent as ts.NamedDeclaration));
  if (variables.some(isShared) || [...checks].some((check) => enclosingFunction(check) !== owner)) return undefined;
  if (checks.size === 0) return 'never-read';

  let unchecked: UncheckedPath | undefined;
  let steps = 0;
  const guards = isQuick ? undefined : guardsOf(store);
  const visitor: PathVisitor<true> = {
    after(node) {
      if (unchecked || checks.has(node)) return undefined;
      if (++steps > (isQuick ? QUICK_STEPS : MAX_STEPS)) {
        if (isQuick) unchecked = 'some-path';
        return undefined;
      }
      const isOverwrite =
        node === store || (isAssignment(node) && references.some((reference) => reference === node.left));
      if (isOverwrite) unchecked = node === store && ts.isVariableDeclaration(store) ? 'some-path' : 'overwritten';
      // Abandon the path at a throw: a local handler would be dealing with that other failure.
      return isOverwrite || ts.isThrowStatement(node) ? undefined : true;
    },
    assume(condition, truth) {
      const [variable, whenPresent] = presenceTest(project, condition);
      if (variable && variables.includes(variable)) return truth === whenPresent || undefined;
      if (variable && variable === stored.value) return truth !== whenPresent || undefined;
      if (!guards) return true;
      return guards.get(condition.getText()) === !truth ||
        showsOtherFailure(project, condition, truth) ||
        truthWhenCalledOff(project, condition) === truth
        ? undefined
        : true;
    },
    exit(exit) {
      if (!isThrowing(exit) && (isQuick || !exitsWithFailure(project, exit))) unchecked ??= 'some-path';
    },
  };
  walkPathsAfter(store, true, isQuick ? visitor : onFeasiblePaths(project, visitor));
  return unchecked;
}

/** Whether syntax alone shows that a stored value is checked on every path, whatever its type. */
export function isPlainlyChecked(project: Project, stored: StoredResult): boolean {
  return findUncheckedPath(project, stored, true) === undefined;
}

/** How a stored Result can go unchecked, if it can. */
export function uncheckedPathOf(project: Project, stored: StoredResult): UncheckedPath | undefined {
  return findUncheckedPath(project, stored, false);
}
