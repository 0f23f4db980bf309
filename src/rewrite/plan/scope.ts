import type ts from 'typescript';

/** How far a rewrite may go. */
export interface Scope {
  /**
   * - `fix`: one file, and only where every failure ends in a catch or a Result.
   * - `suggestion`: one function, with its callers in the same file.
   * - `migration`: every file; a failure that can travel no further is thrown again.
   */
  mode: 'fix' | 'suggestion' | 'migration';
  /** Why a function's signature must stay, for reasons that the program does not show. */
  whyFixed?: (declaration: ts.NamedDeclaration) => string | undefined;
  /** Whether a file may be edited. */
  isWritable?: (file: ts.SourceFile) => boolean;
}
