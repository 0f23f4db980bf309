import ts from 'typescript';
import { realParameters } from '../../compiler/syntax/functions.js';
import { isAsync, type FunctionNode } from '../../compiler/syntax/nodes.js';
import type { Ending } from '../plan/endings.js';
import type { FailurePoint } from '../plan/points.js';
import { nextParameterOf } from '../proof/routes.js';
import { codeOf, replacing, type Code, type Replacement } from '../text/code.js';
import { startsLine } from '../text/style.js';
import type { RenderContext } from './context.js';

/** The statement with which a route gives an error to its framework. */
export function endingStatement(
  { project, style }: RenderContext,
  { fn }: FailurePoint,
  ending: Ending,
  error: Code,
): Code {
  const next = (fn && nextParameterOf(project, fn)?.text) ?? 'next';
  const statements = { next: `return ${next}(${error})`, return: `return ${error}`, throw: `throw ${error}` };
  return statements[ending] + style.semicolon;
}

/** The edit that gives a route of Express its `next`, and the parameters before it that it has left out. */
function addedParameters({ writer, root }: RenderContext, route: FunctionNode): Replacement {
  const parameters = realParameters(route);
  const isTyped =
    parameters.some(({ type }) => type) || ts.isFunctionDeclaration(route) || ts.isMethodDeclaration(route);
  const added = Object.entries({ _req: 'Request', _res: 'Response', next: 'NextFunction' })
    .slice(parameters.length)
    .map(([name, type]) =>
      isTyped && !writer.style.isJavaScript
        ? `${name}: ${writer.fromPackage(['express'], type, { within: root, isType: true })}`
        : name,
    );
  const last = route.parameters.at(-1);
  if (!last) return { start: route.parameters.pos, end: route.parameters.pos, code: added.join(', ') };
  const hasParentheses = route.getChildren().some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
  if (!hasParentheses) return replacing(last, `(${[codeOf(last), ...added].join(', ')})`);
  const separator = startsLine(route.getSourceFile(), last.getStart()) ? ',\n' : ', ';
  return { start: last.end, end: last.end, code: added.map((parameter) => separator + parameter).join('') };
}

function asyncKeyword(route: FunctionNode): Replacement {
  const first =
    route.getChildren().find((child) => !ts.isJSDoc(child) && child.end > (route.modifiers?.end ?? route.pos)) ?? route;
  return { start: first.getStart(), end: first.getStart(), code: 'async ' };
}

/** The edits to the head of a route that its checks need: `async`, and a `next` parameter. */
export function routeHeadChanges(
  context: RenderContext,
  route: FunctionNode,
  points: readonly FailurePoint[],
): Replacement[] {
  const own = points.filter(({ fn }) => fn === route);
  const usesNext = own.some((point) => context.graph.propagations.get(point)?.ending === 'next');
  return [
    ...(own.some(({ gainsAwait }) => gainsAwait) && !isAsync(route) ? [asyncKeyword(route)] : []),
    ...(usesNext && !nextParameterOf(context.project, route) ? [addedParameters(context, route)] : []),
  ];
}
