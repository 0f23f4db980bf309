import { distance } from 'fastest-levenshtein';
import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { declaredName } from '../../compiler/symbols.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { functionName, qualifiedNameOf } from '../../compiler/syntax/functions.js';
import { isFunctionNode, unwrap } from '../../compiler/syntax/nodes.js';
import { enclosingFunction, enclosingFunctions, visitAll } from '../../compiler/syntax/traversal.js';
import { isConstructable, lineageOf } from '../../compiler/types.js';
import { expectedErrorAt } from '../../faults/throws/by-kind.js';
import { errorMatchedByMessageAt } from '../../faults/throws/matched-messages.js';
import { expectedErrorsOf, throwingCallAt, type ThrowingCall } from '../../faults/throws/wrapper-calls.js';
import { untranslated } from '../../flow/plain-failures/to-http-error.js';
import { possibleWrappersIn, wrapperCalledBy, wrapperOf, wrapperOfResultVersion } from '../../flow/results/wrappers.js';
import { mayHaveThrowSite, throwSiteAt } from '../../flow/throwing/throw-sites.js';
import { isExpected } from '../../policy/policy.js';
import { nearestChoice } from '../../policy/validate.js';
import type { Site } from '../../rewrite/plan/points.js';
import { isDisabled } from '../../rules/support/disable-comments.js';
import { fail } from '../../session/messages.js';
import { errorsOf, type ErrorValue } from '../../taxonomy/errors.js';
import { mustThrowAt } from '../../taxonomy/must-throw.js';
import { boundaryAt, isRoute } from '../../taxonomy/places.js';
import { RouteReach } from './routes/reach.js';

/** An expected throw that was asked for, or the wrapper or the call at which a split has left one. */
export type SelectedThrow = Site & { error: ErrorValue };

/** The names of the functions around a node, each also as `Class.method`. */
export function functionNamesAt(node: ts.Node): string[] {
  return enclosingFunctions(node).flatMap((fn) => {
    const qualified = qualifiedNameOf(fn);
    return qualified === undefined ? [] : [...new Set([qualified, functionName(fn) ?? 'constructor'])];
  });
}

/** A route's call of a wrapper. No rule reports it, since a route may throw, but a migration ends its failure there. */
function wrapperCallInRoute(project: Project, node: ts.CallExpression): ThrowingCall | undefined {
  const wrapper = wrapperCalledBy(project, node);
  const [error] =
    wrapper && isRoute(project, enclosingFunction(node)) && !mustThrowAt(project, wrapper.call)
      ? expectedErrorsOf(project, wrapper)
      : [];
  return wrapper && error && { node, wrapper, error };
}

/** Whether a node throws an expected error in a route, where it is at its end already. */
export function isThrownInRoute(project: Project, node: ts.Node): boolean {
  const value = throwSiteAt(project, node)?.value;
  if (!value || !isInvocation(unwrap(value)) || untranslated(project, value).translator) return false;
  return (
    errorsOf(project, value).every(({ classification }) => isExpected(classification?.kind)) &&
    !!boundaryAt(project, node)?.isRoute
  );
}

/** The throws and wrapper calls at a node from which a migration can start. */
function selectableAt(project: Project, node: ts.Node): (SelectedThrow & { errors: ErrorValue[] }) | undefined {
  const joined =
    isFunctionNode(node) && possibleWrappersIn(node.getSourceFile()).includes(node)
      ? wrapperOf(project, node)
      : undefined;
  const [first, ...others] = joined && !mustThrowAt(project, joined.call) ? expectedErrorsOf(project, joined) : [];
  if (joined && first) return { node: joined.rethrow, joined, error: first, errors: [first, ...others] };
  const site = throwSiteAt(project, node);
  const error = site && (expectedErrorAt(project, site) ?? errorMatchedByMessageAt(project, site));
  if (site) return error && { ...site, error, errors: [error] };
  const call = ts.isCallExpression(node)
    ? (throwingCallAt(project, node) ?? wrapperCallInRoute(project, node))
    : undefined;
  return call && { ...call, errors: expectedErrorsOf(project, call.wrapper) };
}

/** The known name that a wrong one is likely a slip for. */
function hintFor(wrong: string, known: readonly string[]): string {
  const nearest = known.length > 0 ? nearestChoice(wrong, known) : '';
  const given = wrong.toLowerCase();
  const isNear = nearest.toLowerCase().includes(given) || distance(given, nearest.toLowerCase()) <= given.length / 3;
  return nearest && isNear ? ` Did you mean "${nearest}"?` : '';
}

/** The throws that `--error`, `--function` and `--route` pick. */
export class Slice {
  private readonly seen = { error: new Set<string>(), function: new Set<string>() };

  constructor(
    private readonly wanted: { error?: string[]; function?: string[] },
    readonly routes?: RouteReach,
  ) {}

  get isWhole(): boolean {
    return (this.wanted.error ?? this.wanted.function ?? this.routes) === undefined;
  }

  private picks(option: 'error' | 'function', names: readonly string[]): boolean {
    for (const name of names) this.seen[option].add(name);
    return this.wanted[option]?.some((name) => names.includes(name)) ?? true;
  }

  /** Whether a file's text may have a throw, or a name that was asked for. A project with none need not be compiled. */
  mayConcern(fileName: string, text: string): boolean {
    if (this.routes) return this.routes.hasFile(fileName);
    return (this.wanted.error ?? this.wanted.function) !== undefined || mayHaveThrowSite(text);
  }

  throwsIn(project: Project, code: ts.Node): SelectedThrow[] {
    const throwSites: SelectedThrow[] = [];
    visitAll(code, (node) => {
      // Note the name even with nothing left to convert, so that a second run does not reject it as unknown.
      if (ts.isClassLike(node) && node.name) this.seen.error.add(node.name.text);
      if (this.wanted.error && ts.isImportSpecifier(node) && isConstructable(project, node.name))
        this.seen.error.add((node.propertyName ?? node.name).text);
      if (this.wanted.function && isFunctionNode(node)) this.picks('function', functionNamesAt(node.body));
      const site = selectableAt(project, node);
      if (!site || isDisabled(site.node) || this.routes?.has(site.node) === false) return;
      const classes = site.errors.flatMap(({ symbol }) => (symbol ? lineageOf(project, symbol).map(declaredName) : []));
      // A Result version is also selected by its wrapper's name.
      const wrapper = enclosingFunctions(site.node)
        .map((fn) => wrapperOfResultVersion(project, fn))
        .find(Boolean);
      const names = [site.node, wrapper?.call ?? []].flat().flatMap(functionNamesAt);
      if (this.picks('error', classes) && this.picks('function', names)) throwSites.push(site);
    });
    return throwSites;
  }

  /** Fails on a name that none of the files has. */
  checkNames(): void {
    for (const option of ['error', 'function'] as const) {
      const known = [...this.seen[option]];
      const wrong = this.wanted[option]?.find((name) => !known.includes(name));
      if (wrong === undefined) continue;
      const listing = option === 'error' ? ' "npx error-policy inventory" lists the error classes.' : '';
      const hint = hintFor(wrong, known) || listing;
      fail(
        `--${option} names "${wrong}", which is no ${option === 'error' ? 'class' : option} in the selected files.${hint}`,
      );
    }
  }
}
