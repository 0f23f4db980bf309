import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import type { Handler } from '../../../flow/catching/handlers.js';
import { errorsCaughtBy } from '../../../flow/summaries/thrown-errors.js';
import type { Thrown } from '../../../flow/throwing/throw-sites.js';
import type { Edit } from '../../text/edits.js';
import { draft } from '../draft.js';
import { rethrowFirst } from '../handlers.js';

/** Answers with 500 in place of a 4xx that is written as a number, where no known error needs that 4xx. */
export function answerWithServerError(project: Project, handler: Handler, status: ts.Node): Edit | undefined {
  const hasOtherUse = errorsCaughtBy(project, handler).some(
    ({ error }) => error.classification?.kind !== 'infrastructure',
  );
  if (!ts.isNumericLiteral(status) || hasOtherUse) return undefined;
  return draft(project, status, (own) => {
    own.replace(status, '500');
  });
}

/** Throws a caught 4xx on, where the handler answers by a throw too, and so its framework is known to take one. */
export function rethrowRefusal(project: Project, handler: Handler, answer: ts.Node, thrown: Thrown): Edit | undefined {
  return ts.isThrowStatement(answer.parent) && thrown.error.symbol ? rethrowFirst(project, handler, thrown) : undefined;
}
