import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import {
  guardsOnlyOwnThrows,
  guardsOnlyParser,
  guardsOnlyProbe,
  guardsOnlyStreamCalls,
  onlyWaitsItsTurn,
} from '../../flow/catching/guarded-code.js';
import type { Handler } from '../../flow/catching/handlers.js';
import { isAdapter, isAtBoundary } from '../../flow/catching/places.js';
import {
  guardsCleanUp,
  isFollowedByThrow,
  isolatesListener,
  isRetry,
  onlyMarksHandled,
  skipsWhatFollows,
} from '../../flow/catching/purposes.js';

/** Whether a handler has a reason to take in any error at all. */
export const mayAbsorbAnything = cachedInProject(
  (project: Project, handler: Handler): boolean =>
    onlyMarksHandled(project, handler) ||
    guardsCleanUp(project, handler) ||
    isRetry(project, handler) ||
    isAdapter(project, handler) ||
    guardsOnlyParser(project, handler) ||
    onlyWaitsItsTurn(project, handler) ||
    guardsOnlyProbe(project, handler) ||
    guardsOnlyStreamCalls(project, handler) ||
    guardsOnlyOwnThrows(project, handler),
);

/** Whether a handler's own code holds a comment. */
export function isCommented({ body, callback }: Handler): boolean {
  const code = callback ?? body;
  if (!code) return false;
  const { text } = code.getSourceFile();
  const hasCommentAt = (position: number): boolean =>
    !!ts.getLeadingCommentRanges(text, position) || !!ts.getTrailingCommentRanges(text, position);
  return someNode(code, (node) => {
    const places = ts.isBlock(node) ? [node.statements.end] : [];
    return [...places, ...(node === code && !callback ? [] : [node.pos])].some(hasCommentAt);
  });
}

/** Whether a handler may carry on after any error, provided that it reports or keeps it. */
export function mayCatchAll(project: Project, handler: Handler): boolean {
  return (
    (!skipsWhatFollows(handler) && isFollowedByThrow(project, handler.owner)) ||
    isAtBoundary(project, handler) ||
    isolatesListener(handler) ||
    mayAbsorbAnything(project, handler)
  );
}
