import type ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';
import type { Reason } from '../refusal.js';
import type { Strategy } from './strategies.js';

/** How far a rewrite may go. */
export interface Scope {
  strategy: Strategy;
  /** Why a function's signature must stay, for reasons that the program does not show. */
  whySignatureStays?: ((declaration: ts.NamedDeclaration) => Reason | undefined) | undefined;
  /** Whether a function's split is put off, until the functions that it calls have had theirs. */
  isSplitDeferred?: (fn: FunctionNode) => boolean;
  /** Collects the files outside the program that caused a refusal, so that planning can be repeated with them. */
  externalFiles?: Set<string>;
  /** The path for the module that a migration makes, where the user has chosen one. */
  resultModule?: string | undefined;
  /** The project under a file's own policy, where the packages of a workspace differ. */
  projectAt?: (node: ts.Node) => Project;
  /** Whether every error goes into its Result as it is, and none becomes a plain failure. */
  keepsErrors?: boolean | undefined;
  /** Whether a node is in the code that one route runs, where a migration takes no more than that. */
  isInSlice?: ((node: ts.Node) => boolean) | undefined;
  /** Why a file may not be edited, or undefined if it may. Without this, every file may. */
  whyUnwritable?: (file: ts.SourceFile) => Unwritable | undefined;
}

/** Why a file may not be edited, and what the user can do about it. */
export interface Unwritable {
  why: string;
  remedy: string;
}

/** Whether a scope has checked that a file may be edited, as it must before a helper is put there. */
export function isKnownWritable({ whyUnwritable }: Scope, file: ts.SourceFile): boolean {
  return whyUnwritable !== undefined && whyUnwritable(file) === undefined;
}

/** The project whose policy says what a place is, and which Result is written there. */
export function projectAt(project: Project, scope: Scope, node: ts.Node): Project {
  return scope.projectAt?.(node.getSourceFile()) ?? project;
}
