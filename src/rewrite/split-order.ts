// `--fix` splits callees before their callers. A Result version cannot always gain a failure class later: its callers
// have branches only for the present ones, and a published function has unseen callers.
import ts from 'typescript';
import { isOwnCode, manifestOf } from '../compiler/files/packages.js';
import { mayStandFor, membersNamed } from '../compiler/members.js';
import { cachedInProject, type Project } from '../compiler/project.js';
import { functionOf } from '../compiler/symbols.js';
import { classOfMember } from '../compiler/syntax/classes.js';
import { implementationOf, referencedDeclarationOf } from '../compiler/syntax/functions.js';
import { nameOf, type FunctionNode } from '../compiler/syntax/nodes.js';
import { findOwn, visitOwn } from '../compiler/syntax/traversal.js';
import { isMember, isPrivateMember } from '../compiler/uses.js';
import { expectedErrorAt } from '../faults/throws/by-kind.js';
import { throwingCallAt } from '../faults/throws/wrapper-calls.js';
import { failuresReturnedBy } from '../flow/results/returned-failures.js';
import { wrapperAround, wrapperOf } from '../flow/results/wrappers.js';
import { errorsThrownAt, targetOfError } from '../flow/summaries/thrown-errors.js';
import { throwSiteAt, type Thrown } from '../flow/throwing/throw-sites.js';
import { isExpected } from '../policy/policy.js';
import { resultReturnedBy } from '../results/recognise.js';
import { isExportedToUsers, isPublicMember } from '../session/public-api.js';
import { functionOfSite, type Site } from './plan/points.js';
import { splitUnitOf } from './plan/steps/splits.js';
import { whyFailureStops } from './plan/steps/units.js';
import { SPLITTING } from './plan/strategies.js';
import { unlessRefused } from './refusal.js';
import { compilingPlan, withinFile } from './verify/file-plans.js';

const SCOPE = { strategy: SPLITTING };

/** The findings in a function's own code. */
function sitesIn(project: Project, fn: FunctionNode): Site[] {
  const sites: Site[] = [];
  visitOwn(fn.body, (node) => {
    const site = throwSiteAt(project, node);
    const call = !site && ts.isCallExpression(node) ? throwingCallAt(project, node) : undefined;
    if (call) sites.push(call);
    else if (site && expectedErrorAt(project, site)) sites.push(site);
  });
  return sites;
}

/** Whether a fix of the findings that a function has now gives it a Result, or gives its Result more failures. */
const gainsFailuresNow = cachedInProject((project: Project, fn: FunctionNode): boolean => {
  const file = fn.getSourceFile();
  // A disabled finding is never fixed, so no caller should wait for it.
  const sites = /eslint-disable\b(?![^\n]*\/(?!no-throw))/.test(file.text) ? [] : sitesIn(project, fn);
  const propagations =
    sites.length > 0 ? compilingPlan(project, withinFile(SCOPE, file), sites).graph.propagations : [];
  return [...propagations].some(([point, { receiver }]) => point.fn === fn && receiver !== undefined);
});

/** The functions whose failures a call will return once they are split: its callee, or a wrapper's Result version. */
function functionsBehind(project: Project, call: ts.CallExpression): FunctionNode[] {
  const fn = functionOf(project, call.expression);
  const manifestAt = (node: ts.Node): unknown => manifestOf(project, node.getSourceFile().fileName);
  // Another package may not be in this run.
  if (!fn || !isOwnCode(project, fn) || manifestAt(fn) !== manifestAt(call)) return [];
  const version = wrapperOf(project, fn)?.resultVersion ?? (resultReturnedBy(project, fn) && fn);
  return version ? [...failuresReturnedBy(project, version).functions] : [fn];
}

/** The functions whose expected errors, or whose wrappers' throws, get out of a function. */
const failingCalleesOf = cachedInProject((project: Project, fn: FunctionNode): FunctionNode[] => {
  const mayBecomeFailure = ({ error, isOwn, source }: Thrown): boolean =>
    isOwn && (isExpected(error.classification?.kind) || wrapperAround(project, source) !== undefined);
  const getsOut = (call: ts.Node, thrown: Thrown): boolean => {
    const target = targetOfError(project, call, thrown);
    return target !== undefined && 'leaves' in target && target.leaves === fn;
  };
  return findOwn(fn.body, ts.isCallExpression)
    .filter((call) => errorsThrownAt(project, call).some((thrown) => mayBecomeFailure(thrown) && getsOut(call, thrown)))
    .flatMap((call) => functionsBehind(project, call));
});

function canTakeFailures(project: Project, fn: FunctionNode): boolean {
  if (whyFailureStops(project, fn)) return false;
  return (
    resultReturnedBy(project, fn) !== undefined || unlessRefused(() => splitUnitOf(project, fn, SCOPE)) !== undefined
  );
}

/** Whether one of some functions will gain failures. In a recursive cycle, one function has to be split first. */
function willGainFailures(project: Project, start: readonly FunctionNode[], asking: FunctionNode | undefined): boolean {
  const below = new Set(start);
  for (const fn of below)
    for (const callee of canTakeFailures(project, fn) ? failingCalleesOf(project, fn) : []) below.add(callee);
  return !(asking && below.has(asking)) && [...below].some((fn) => gainsFailuresNow(project, fn));
}

function isPublished(project: Project, fn: FunctionNode): boolean {
  const declaration = referencedDeclarationOf(fn);
  return isMember(declaration)
    ? !isPrivateMember(declaration) && isPublicMember(project, declaration)
    : isExportedToUsers(project, declaration);
}

/** The methods in other files that a method overrides. */
function overriddenElsewhere(project: Project, fn: FunctionNode): FunctionNode[] {
  const member = referencedDeclarationOf(fn);
  const name = classOfMember(member) ? nameOf(member.name) : undefined;
  return (name === undefined ? [] : membersNamed(project, name))
    .filter((other) => other.getSourceFile() !== fn.getSourceFile() && classOfMember(other))
    .filter((other) => mayStandFor(project, member, other))
    .flatMap((other) => implementationOf(other) ?? []);
}

/**
 * Whether a function is split later. A published one could not take the failures of its callees afterwards. An override
 * lets its base go first: ESLint's workers do not see each other's fixes, and two Result versions would override each other.
 */
export const isSplitDeferred = cachedInProject((project: Project, fn: FunctionNode): boolean => {
  if (willGainFailures(project, overriddenElsewhere(project, fn), fn)) return true;
  const callees = failingCalleesOf(project, fn);
  return callees.length > 0 && isPublished(project, fn) && willGainFailures(project, callees, fn);
});

/** Whether `--fix` leaves a site for a later pass or run, since a function below it is still to be split. */
export function waitsForCallees(project: Project, site: Site): boolean {
  const fn = functionOfSite(site);
  if ('wrapper' in site && willGainFailures(project, functionsBehind(project, site.node), fn)) return true;
  return fn !== undefined && isSplitDeferred(project, fn);
}
