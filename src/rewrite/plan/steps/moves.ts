import type ts from 'typescript';
import { cachedInProject, type Project } from '../../../compiler/project.js';
import { callOn } from '../../../compiler/syntax/calls.js';
import { referencedDeclarationOf } from '../../../compiler/syntax/functions.js';
import { isVisibleOutsideFile, usesOf } from '../../../compiler/uses.js';
import type { Wrapper, WrapperCall } from '../../../flow/results/wrappers.js';
import { idiomOfFunction } from '../../idioms/choose.js';
import { checkRunsInPlace } from '../../proof/signatures/function-text.js';
import { checkCallMayMove, checkWrapperIsTransparent, nameOfWrapper } from '../../proof/signatures/moves.js';
import { failureClassesOfWrapper } from '../failures.js';
import { checkCall, type Split, type Unit } from './units.js';

/** The unit that sends one call of a wrapper to its Result version. Refuses if the call has to stay. */
export function moveUnitOf(project: Project, site: WrapperCall): Unit {
  const { node, wrapper } = site;
  const name = nameOfWrapper(wrapper);
  checkCall(project, wrapper.fn, node, name);
  checkCallMayMove(project, node, wrapper.fn);
  checkWrapperIsTransparent(project, wrapper);
  checkRunsInPlace(project, node);
  return {
    step: 'move',
    name,
    signatures: [wrapper.fn],
    givesPromise: wrapper.result.form !== 'settled',
    calls: [node],
    uses: [],
    idiom: idiomOfFunction(project, wrapper.resultVersion, wrapper.result),
    failures: new Set(),
    wrappers: [wrapper],
    earlierFailures: failureClassesOfWrapper(project, wrapper),
  };
}

/** The unit that sends one call of a function which this plan splits to its Result version. Refuses if it has to stay. */
export function plannedMoveUnitOf(project: Project, call: ts.CallExpression, follows: Unit, { fn }: Split): Unit {
  const { name, givesPromise, idiom } = follows;
  checkCall(project, fn, call, name);
  checkCallMayMove(project, call, fn);
  checkRunsInPlace(project, call);
  return {
    step: 'move',
    name,
    signatures: [fn],
    givesPromise,
    calls: [call],
    uses: [],
    idiom,
    failures: new Set(),
    wrappers: [],
    earlierFailures: [],
    follows,
  };
}

/** The calls of a file-local wrapper, if it has no other uses. Once they have all moved, the wrapper is dead code. */
export const onlyCallsOf = cachedInProject((project: Project, { fn }: Wrapper) => {
  const declaration = referencedDeclarationOf(fn);
  const calls = isVisibleOutsideFile(project, declaration) ? undefined : usesOf(project, declaration).map(callOn);
  return calls?.every((call) => call !== undefined) ? calls : undefined;
});
