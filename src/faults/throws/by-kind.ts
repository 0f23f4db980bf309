import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { constantValue } from '../../compiler/symbols.js';
import { isMemberAccess } from '../../compiler/syntax/nodes.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { typeOf } from '../../compiler/types.js';
import { isRethrow } from '../../flow/catching/handlers.js';
import { untranslated } from '../../flow/plain-failures/to-http-error.js';
import { isInTranslator } from '../../flow/responses/translators.js';
import { wrapperAround } from '../../flow/results/wrappers.js';
import { followsCompleteSwitch, isInAssertionFunction, isUnreachable } from '../../flow/throwing/assertions.js';
import { nonCatchingHostOf } from '../../flow/throwing/hosts.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import { isExpected } from '../../policy/policy.js';
import { errorIfAll, errorsOf, type ClassifiedError, type ErrorValue } from '../../taxonomy/errors.js';
import { apiOf, entryFor } from '../../taxonomy/frameworks/lookup.js';
import { mustThrowAt } from '../../taxonomy/must-throw.js';
import { boundaryAt } from '../../taxonomy/places.js';
import { standsForAnyError } from '../handlers/wrong-statuses.js';

/** Describes the place around a node if expected errors may be thrown there: "a transaction". */
export function placeAllowingThrowAt(project: Project, node: ts.Node): string | undefined {
  const boundary = boundaryAt(project, node);
  return (
    (boundary?.mayThrow ? boundary.description : undefined) ??
    mustThrowAt(project, node) ??
    (wrapperAround(project, node) && 'the wrapper of a function that returns a Result') ??
    nonCatchingHostOf(project, node) ??
    (followsCompleteSwitch(project, node) ? 'code that no case of a complete switch reaches' : undefined)
  );
}

/** The expected error that a site throws, unless it is a rethrow or stands where a throw is the protocol. */
export function expectedErrorAt(project: Project, { node, value }: ThrowSite): ClassifiedError | undefined {
  if (!value || isRethrow(project, value)) return undefined;
  const error = errorIfAll(errorsOf(project, value), ({ classification }) => isExpected(classification?.kind));
  if (!error?.classification || placeAllowingThrowAt(project, node) !== undefined) return undefined;
  // An HTTP error that is made of a failure is where that failure ends.
  if (error.classification.status !== undefined && isInTranslator(project, node)) return undefined;
  return standsForAnyError(project, node, error) ? undefined : { ...error, classification: error.classification };
}

/** Whether a site throws a signal, or throws on what a framework's own test has shown to be one. */
function throwsSignal(project: Project, { node, value }: ThrowSite): boolean {
  if (value && errorIfAll(errorsOf(project, value), ({ classification }) => classification?.kind === 'signal'))
    return true;
  const guard = value && isRethrow(project, value) ? ts.findAncestor(node, ts.isIfStatement) : undefined;
  const isSignalTest = (part: ts.Node): boolean =>
    ts.isCallExpression(part) && !!entryFor(apiOf(project, part.expression), ({ signalTests }) => signalTests);
  return guard !== undefined && someNode(guard.expression, isSignalTest);
}

/** The unclassified error that a site creates and throws. Rethrows and unreachable throws do not count. */
export function unclassifiedErrorAt(project: Project, { node, value }: ThrowSite): ErrorValue | undefined {
  if (!value || isRethrow(project, value) || isInAssertionFunction(node)) return undefined;
  if (untranslated(project, value).translator) return undefined;
  const isMadeHere = ({ origin }: ErrorValue): boolean => {
    const made = constantValue(project, origin as ts.Expression);
    return !ts.isIdentifier(made) && !isMemberAccess(made) && !(typeOf(project, made).flags & ts.TypeFlags.Any);
  };
  const error = errorsOf(project, value).find((each) => !each.classification && isMadeHere(each));
  return error && !isUnreachable(project, node) && !mustThrowAt(project, node) ? error : undefined;
}

/** Whether a throw is one that a team which never throws would return instead. */
export function isAvoidableThrow(project: Project, site: ThrowSite): boolean {
  return !isInAssertionFunction(site.node) && !throwsSignal(project, site) && !mustThrowAt(project, site.node);
}
