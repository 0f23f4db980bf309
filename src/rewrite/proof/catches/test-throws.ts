import type ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { callTaking } from '../../../compiler/syntax/calls.js';
import { functionReturning } from '../../../compiler/syntax/functions.js';
import { withAwait } from '../../../compiler/syntax/nodes.js';
import { contains, enclosingFunction } from '../../../compiler/syntax/traversal.js';
import { isThenable, typeOf } from '../../../compiler/types.js';
import { loadsModulesLate } from '../../../flow/values/modules.js';
import { destinationsOf } from '../../../flow/values/value-flow.js';
import { externalImportersOf } from '../../../session/external-files.js';
import { apiOf, isListed } from '../../../taxonomy/frameworks/lookup.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';

/** The assertion that a value is given to, which neither keeps it nor hands it on. */
export function assertionTaking(project: Project, value: ts.Node): ts.Node | undefined {
  const call = callTaking(value)?.call;
  return call && isListed(apiOf(project, call.expression), ({ inspects }) => inspects) ? call : undefined;
}

/** Whether a throw propagates only through tests to their runner, and never through the given code. */
export function endsInTests(project: Project, start: ts.Node, code: readonly ts.Node[]): boolean {
  const places = new Set([start]);
  for (const node of places) {
    // A promise that is kept could be awaited anywhere.
    const isWaitedFor =
      withAwait(node) !== node || functionReturning(node) !== undefined || assertionTaking(project, node) !== undefined;
    if (!isInTestFile(project, node) || code.some((root) => contains(root, node))) return false;
    if (!isWaitedFor && isThenable(project, typeOf(project, node))) return false;
    const fn = enclosingFunction(node);
    if (!fn && loadsModulesLate(project)) return false;
    if (!fn) continue;
    const { calls, carriers, escapes, exports } = destinationsOf(project, fn);
    if ([...exports].some((each) => externalImportersOf(project, each, false).length > 0)) return false;
    for (const call of [...calls, ...carriers]) places.add(call);
    for (const escape of escapes) {
      const assertion = assertionTaking(project, escape.node);
      const taker = callTaking(escape.node)?.call;
      if (assertion) places.add(assertion);
      else if (!taker || !isListed(apiOf(project, taker.expression), ({ runsTests }) => runsTests)) return false;
    }
  }
  return true;
}
