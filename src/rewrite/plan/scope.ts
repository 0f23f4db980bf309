import type ts from 'typescript';
import type { Project } from '../../compiler/project.js';

/** How far a rewrite may go. */
export interface Scope {
  /**
   * - `fix`: one file, and only where every failure ends in a catch or a Result.
   * - `suggestion`: one function whose callers are all in its file; they throw again what they do not catch.
   * - `migration`: every file; a failure that can travel no further is thrown again.
   */
  mode: 'fix' | 'suggestion' | 'migration';
  /** Why a function's signature must stay, for reasons that the program does not show. */
  whySignatureStays?: (declaration: ts.NamedDeclaration) => string | undefined;
  /** Gathers the files outside the program that stood in the way. A program that has them can tell what they do. */
  outsiders?: Set<string>;
  /** The path for the module that a migration makes, where the user has chosen one. */
  resultModule?: string | undefined;
  /** The project under a file's own policy, where the packages of a workspace differ. */
  projectAt?: (file: ts.SourceFile) => Project;
  /** Whether a file may be edited. */
  isWritable?: (file: ts.SourceFile) => boolean;
}

/** The project whose policy says what a place is, and which Result is written there. */
export function projectAt(project: Project, scope: Scope, node: ts.Node): Project {
  return scope.projectAt?.(node.getSourceFile()) ?? project;
}
