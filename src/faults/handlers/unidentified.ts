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
import { carriesOn, Fact, pathsOf } from '../../flow/catching/handler-paths.js';
import type { Handler } from '../../flow/catching/handlers.js';
import {
  guardsCleanUp,
  isAdapter,
  isAtBoundary,
  isFollowedByThrow,
  isolatesListener,
  isRetry,
  onlyMarksHandled,
  skipsWhatFollows,
} from './excuses.js';

/** The paths on which a handler takes in an error of which it knows nothing, and carries on. */
function blindEndings(project: Project, handler: Handler): number[] {
  return pathsOf(project, handler).endings.filter(
    (facts) => carriesOn(facts) && !(facts & (Fact.identified | Fact.calledOff)),
  );
}

const mayAbsorbAnything = cachedInProject(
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

/** Whether on some path an unidentified error is neither thrown on nor used. */
export function swallows(project: Project, handler: Handler): boolean {
  const endings = blindEndings(project, handler);
  const silent = endings.filter((facts) => !(facts & Fact.used));
  // The fault in `if (e instanceof Error) log(e.message)` is that it takes every Error, not that it skips the rest.
  const losesErrors = silent.some((facts) => !(facts & Fact.notAnError) || silent.length === endings.length);
  return losesErrors && !mayAbsorbAnything(project, handler);
}

/** Whether on some path an unidentified error is logged, stored or returned, and the code carries on. */
export function catchesAll(project: Project, handler: Handler): boolean {
  if (!blindEndings(project, handler).some((facts) => facts & Fact.used && !(facts & Fact.notAnError))) return false;
  if (!skipsWhatFollows(handler) && isFollowedByThrow(project, handler.owner)) return false;
  return !isAtBoundary(project, handler) && !isolatesListener(handler) && !mayAbsorbAnything(project, handler);
}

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
