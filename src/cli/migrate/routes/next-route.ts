import ts from 'typescript';
import { append } from '../../../compiler/collections.js';
import { cachedInProject, type Project } from '../../../compiler/project.js';
import type { FunctionNode } from '../../../compiler/syntax/nodes.js';
import { outcomesOf } from '../../../rewrite/plan/outcomes.js';
import type { Scope } from '../../../rewrite/plan/scope.js';
import { SPLITTING_MIGRATION } from '../../../rewrite/plan/strategies.js';
import { planRewrite } from '../../../rewrite/planner.js';
import { locationOf, showLocation, type Location } from '../../terminal.js';
import { unwritableAmong } from '../open-projects.js';
import { Slice, type SelectedThrow } from '../slice.js';
import { functionsRunFrom, functionsUsedBy, RouteReach } from './reach.js';
import { labelOf, routesIn, type Route } from './routes.js';

/** The route that is the least work to migrate. */
export interface NextRoute extends Location {
  /** What to give `--route`. */
  route: string;
  /** The functions that would change, with its handler. */
  functions: number;
  files: number;
}

/** Each candidate costs a plan, and a route whose throws all have to stay is passed over. */
const MAX_CANDIDATES = 12;

const sitesIn = cachedInProject((project: Project, fn: FunctionNode): SelectedThrow[] =>
  new Slice({}).throwsIn(project, fn),
);

/** The functions of a route from which an expected throw is reached. */
function failingFunctionsOf(project: Project, { handlers }: Route): Set<FunctionNode> {
  const reached = functionsRunFrom(project, handlers);
  const callers = new Map<FunctionNode, FunctionNode[]>();
  for (const fn of reached) for (const callee of functionsUsedBy(project, fn)) append(callers, callee, fn);
  const failing = new Set([...reached].filter((fn) => sitesIn(project, fn).length > 0));
  for (const fn of failing) for (const caller of callers.get(fn) ?? []) failing.add(caller);
  return failing;
}

function endsSomeFailure(project: Project, scope: Scope, route: Route, failing: ReadonlySet<FunctionNode>): boolean {
  const reach = new RouteReach();
  reach.add(project, route.handlers);
  const sites = [...new Set([...failing].flatMap((fn) => sitesIn(project, fn)))];
  const sliced: Scope = { ...scope, strategy: SPLITTING_MIGRATION, isInSlice: (node) => reach.has(node) };
  const { graph } = planRewrite(project, sliced, sites, unwritableAmong(scope, sites));
  return [...outcomesOf(graph).values()].some((outcome) => outcome !== 'rethrown');
}

export function bySize(a: Pick<NextRoute, 'functions' | 'files'>, b: Pick<NextRoute, 'functions' | 'files'>): number {
  return a.functions - b.functions || a.files - b.files;
}

/** The smallest route of some files in which a migration would end a failure. */
export function smallestRouteIn(
  project: Project,
  scope: Scope,
  files: readonly ts.SourceFile[],
): NextRoute | undefined {
  // Components have many functions to ask about, and hardly ever a route among them.
  const routes = files
    .filter(({ languageVariant }) => languageVariant !== ts.LanguageVariant.JSX)
    .flatMap((file) => routesIn(project, file));
  const candidates = routes
    .map((route) => {
      const failing = failingFunctionsOf(project, route);
      return {
        route,
        failing,
        functions: failing.size,
        files: new Set([...failing].map((fn) => fn.getSourceFile())).size,
      };
    })
    .filter(({ functions }) => functions > 0)
    // A middleware has no name of its own, and comes after the routes.
    .sort((a, b) => Number(a.route.name === undefined) - Number(b.route.name === undefined) || bySize(a, b));
  const best = candidates
    .slice(0, MAX_CANDIDATES)
    .find(({ route, failing }) => endsSomeFailure(project, scope, route, failing));
  if (!best) return undefined;
  const location = locationOf(best.route.handlers.at(-1) ?? best.route.node);
  const isNameShared = routes.some((other) => other !== best.route && other.name === best.route.name);
  return {
    route: isNameShared ? showLocation(location) : labelOf(best.route),
    ...location,
    functions: best.functions,
    files: best.files,
  };
}
