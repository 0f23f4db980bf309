import ts from 'typescript';
import { hasOperator } from '../../compiler/operators.js';
import { isOwnCode, isPlatformCode } from '../../compiler/packages.js';
import { cached } from '../../compiler/project.js';
import { declarationOfSymbol, symbolOf } from '../../compiler/symbols.js';
import { callTaking } from '../../compiler/syntax.js';
import { contains } from '../../compiler/traversal.js';
import { lineageOf } from '../../compiler/types.js';
import { usesOf } from '../../compiler/uses.js';
import { caughtValueOf, holds, Share } from '../../flow/caught-value.js';
import { isLogger } from '../../flow/forwarding.js';
import { handlerAt, isCatchVariable, type Handler } from '../../flow/handlers.js';
import type { ThrowSite } from '../../flow/throw-sites.js';
import { errorsOf } from '../../taxonomy/errors.js';
import type { FailureClass } from './failures.js';
import type { Graph } from './graph.js';
import { reachOf } from './reach.js';

/** A place from which a converted failure may be thrown after all. */
interface Relapse {
  node: ts.Node;
  classes: readonly FailureClass[];
}

/** Whether a handler gives the whole error to something that might throw it. */
function letsErrorLoose({ project }: Graph, handler: Handler): boolean {
  const caught = caughtValueOf(project, handler);
  return [...caught.uses].some((use) => {
    const call = callTaking(use)?.call;
    return holds(caught, use, Share.whole) && !ts.isThrowStatement(use.parent) && !(call && isLogger(call.expression));
  });
}

const relapsesOf = cached((graph: Graph): Relapse[] =>
  [...graph.routes].flatMap(([point, { catches, escaping, stop }]) => {
    const passages = catches.map(({ statement, classes }) => ({
      handler: statement.catchClause && handlerAt(graph.project, statement.catchClause),
      classes,
    }));
    const loose = [...passages, { handler: point.handler, classes: [...point.classes] }].flatMap(
      ({ handler, classes }) =>
        handler?.body && letsErrorLoose(graph, handler) ? { node: handler.body, classes } : [],
    );
    return [...loose, ...(stop === undefined ? [] : [{ node: point.node, classes: escaping }])];
  }),
);

function areRelated({ project }: Graph, a: ts.Symbol, b: ts.Symbol, isExact: boolean): boolean {
  return lineageOf(project, a).includes(b) || (!isExact && lineageOf(project, b).includes(a));
}

function mayThrowAt(graph: Graph, { node, value }: ThrowSite, wanted: ts.Symbol): boolean {
  const { project } = graph;
  // A `catch` can throw on only what was thrown in its `try`, and that is seen where it is thrown.
  if (graph.pointAt.has(node) || !value || isCatchVariable(project, value)) return false;
  return errorsOf(project, value).some(({ symbol, isExact }) => !symbol || areRelated(graph, symbol, wanted, isExact));
}

/** Whether every instance of a class that the program makes is made in a throw that is converted. */
function isOnlyReturned(graph: Graph, symbol: ts.Symbol, depth = 0): boolean {
  const { project } = graph;
  const declaration = declarationOfSymbol(symbol);
  if (
    !declaration ||
    !isOwnCode(project, declaration) ||
    graph.scope.whyFixed?.(declaration) !== undefined ||
    depth > 8
  )
    return false;
  return usesOf(project, declaration).every((use) => {
    const { parent } = use;
    if (ts.isNewExpression(parent)) return graph.pointAt.has(parent.parent);
    const subclass =
      ts.isExpressionWithTypeArguments(parent) && ts.isClassLike(parent.parent.parent)
        ? parent.parent.parent.name
        : undefined;
    const subSymbol = subclass && symbolOf(project, subclass);
    if (subSymbol) return isOnlyReturned(graph, subSymbol, depth + 1);
    return (
      hasOperator(parent, ts.SyntaxKind.InstanceOfKeyword) ||
      ts.isTypeReferenceNode(parent) ||
      ts.isQualifiedName(use) ||
      ts.isQualifiedName(parent)
    );
  });
}

/** No call runs the top level of a module. */
function isCallable(node: ts.Node): boolean {
  return ts.findAncestor(node, (inner) => ts.isFunctionLike(inner) || ts.isClassElement(inner)) !== undefined;
}

/**
 * Whether some code may still throw an instance of a class once the rewrite is done.
 * @param except A handler that the code cannot get an error back from.
 */
export function mayStillThrow(graph: Graph, code: readonly ts.Node[], wanted: ts.Symbol, except?: ts.Node): boolean {
  const { project } = graph;
  const { throws, calls, isOpen, callsFallible } = reachOf(project, code);
  if (throws.some((site) => mayThrowAt(graph, site, wanted))) return true;
  const declaration = declarationOfSymbol(wanted);
  const isOwn = declaration !== undefined && isOwnCode(project, declaration);
  // The language's own functions throw the language's own errors.
  if (!isOwn && (isOpen || callsFallible || (declaration && isPlatformCode(project, declaration)))) return true;

  const relapses = relapsesOf(graph).filter(({ classes }) =>
    classes.some(({ symbol, error }) => areRelated(graph, symbol, wanted, error.isExact)),
  );
  const reached = [...code, ...calls.map(([, callee]) => callee)];
  if (relapses.some(({ node }) => reached.some((root) => contains(root, node)))) return true;
  return isOpen && (relapses.some(({ node }) => node !== except && isCallable(node)) || !isOnlyReturned(graph, wanted));
}
