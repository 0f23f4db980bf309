import { cachedInProject, type Project } from '../../../compiler/project.js';
import { callOn } from '../../../compiler/syntax/calls.js';
import { referencedDeclarationOf } from '../../../compiler/syntax/functions.js';
import { isVisibleOutsideFile, usesOf } from '../../../compiler/uses.js';
import type { Wrapper, WrapperCall } from '../../../flow/results/wrappers.js';
import { idiomOfFunction } from '../../idioms/choose.js';
import { checkRunsInPlace } from '../../proof/signatures/function-text.js';
import { checkCallMayMove, nameOfWrapper } from '../../proof/signatures/moves.js';
import { failureClassesOfWrapper } from '../failures.js';
import { checkCall, type Unit } from './units.js';

/** The unit that sends one call of a wrapper to its Result version. Refuses if the call has to stay. */
export function moveUnitOf(project: Project, site: WrapperCall): Unit {
  const { node, wrapper } = site;
  const name = nameOfWrapper(wrapper);
  checkCall(project, wrapper.fn, node, name);
  checkCallMayMove(project, site);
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

/** The calls of a file-local wrapper, if it has no other uses. Once they have all moved, the wrapper is dead code. */
export const onlyCallsOf = cachedInProject((project: Project, { fn }: Wrapper) => {
  const declaration = referencedDeclarationOf(fn);
  const calls = isVisibleOutsideFile(project, declaration) ? undefined : usesOf(project, declaration).map(callOn);
  return calls?.every((call) => call !== undefined) ? calls : undefined;
});
