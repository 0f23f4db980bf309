import type ts from 'typescript';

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
  /** Whether a file may be edited. */
  isWritable?: (file: ts.SourceFile) => boolean;
}
