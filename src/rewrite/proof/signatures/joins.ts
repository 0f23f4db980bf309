import ts from 'typescript';
import { overrideOf } from '../../../compiler/members.js';
import type { Project } from '../../../compiler/project.js';
import { decoratorsOn } from '../../../compiler/syntax/classes.js';
import { declaringStatementOf, functionName, namedDeclarationOf } from '../../../compiler/syntax/functions.js';
import { isAsync, isMemberAccess } from '../../../compiler/syntax/nodes.js';
import { isVisibleOutsideFile } from '../../../compiler/uses.js';
import type { Wrapper } from '../../../flow/results/wrappers.js';
import type { Scope } from '../../plan/scope.js';
import { spansFiles } from '../../plan/strategies.js';
import { refuse, whereIs } from '../../refusal.js';
import { directUsesOfResultVersion, provenCallsOf } from './callers.js';
import type { Family } from './families.js';
import { checkWrapperIsTransparent } from './moves.js';

/** The names that have to change when a Result version takes its wrapper's. Refuses unless all of them are seen. */
export function provenUsesToJoin(project: Project, scope: Scope, { name }: Family, wrapper: Wrapper): ts.Node[] {
  const { fn, resultVersion } = wrapper;
  const declaration = namedDeclarationOf(resultVersion);
  const versionName = functionName(resultVersion) ?? name;
  checkWrapperIsTransparent(project, wrapper);
  const isAlike =
    declaringStatementOf(fn)?.kind === declaringStatementOf(resultVersion)?.kind &&
    isAsync(fn) === isAsync(resultVersion);
  if (!isAlike || decoratorsOn(declaration).length > 0) refuse({ id: 'wrapper-differs', name });
  if (!spansFiles(scope.strategy) && isVisibleOutsideFile(project, declaration))
    refuse({ id: 'visible-outside-file', name: versionName });
  provenCallsOf(project, scope, { name: versionName, members: [declaration] }, false);

  const uses = directUsesOfResultVersion(project, namedDeclarationOf(fn));
  // Under the plain name, those calls would get to an override.
  const override = uses.length > 0 ? overrideOf(project, namedDeclarationOf(fn)) : undefined;
  if (override) refuse({ id: 'wrapper-replaced', name, place: whereIs(project, override) });
  const odd = uses.find((use) => !ts.isIdentifier(use) && !ts.isPropertyAccessExpression(use));
  if (odd)
    refuse({
      id: isMemberAccess(odd) ? 'computed-call' : 'used-as-value',
      name: versionName,
      place: whereIs(project, odd),
    });
  return uses;
}
