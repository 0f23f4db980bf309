import ts from 'typescript';
import { isOwnCode } from '../../compiler/files/packages.js';
import { cached, cachedInProject, type Project } from '../../compiler/project.js';
import { nodesNamedInProject } from '../../compiler/references.js';
import { constantValue, declarationOf, declarationOfSymbol, functionOf } from '../../compiler/symbols.js';
import { callOn, callTaking } from '../../compiler/syntax/calls.js';
import { functionReturning } from '../../compiler/syntax/functions.js';
import { nameOf, withAwait } from '../../compiler/syntax/nodes.js';
import { hasOperator } from '../../compiler/syntax/operators.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { librariesDeclaring, resultOf, type ResultType } from '../../results/recognise.js';
import type { Framework } from '../../taxonomy/frameworks/framework.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { FLAG_NAMES } from '../../taxonomy/guesses/result-shapes.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { carrierOf } from '../results/uses.js';

/** How many of the project's functions below a registration are read. */
const MAX_DEPTH = 2;

function isResultTest(project: Project, node: ts.Node): boolean {
  if (!ts.isIdentifier(node) && !ts.isStringLiteralLike(node)) return false;
  if (guesses.resultTest.matches(node.text)) return true;
  if (!FLAG_NAMES.includes(node.text)) return false;
  if (!ts.isPropertyAccessExpression(node.parent)) return hasOperator(node.parent, ts.SyntaxKind.InKeyword);
  // The `ok` of a `Response`, or of what tRPC's `next` gives, says nothing of the route's own value.
  const declaration = declarationOf(project, node.parent);
  return (
    !declaration ||
    isOwnCode(project, declaration) ||
    librariesDeclaring(project, declaration.getSourceFile()).length > 0
  );
}

/** Whether some code, or one of the project's functions that it names, tells the sides of a Result apart. */
export function testsResults(project: Project, code: ts.Node, depth = MAX_DEPTH): boolean {
  return someNode(code, (node) => {
    if (ts.findAncestor(node, ts.isTypeNode)) return false;
    if (isResultTest(project, node)) return true;
    const isNamed =
      depth > 0 && ts.isExpression(node) && nameOf(node) !== undefined && (callOn(node) ?? callTaking(node));
    const fn = isNamed && functionOf(project, node);
    return !!fn && testsResults(project, fn.body, depth - 1);
  });
}

/** The code that is registered at a mention of an interceptor's name. */
function codeRegisteredAt(project: Project, mention: ts.Node): readonly ts.Node[] {
  const { parent } = mention;
  if (ts.isExpressionWithTypeArguments(parent)) return [parent.parent.parent];
  if (ts.isShorthandPropertyAssignment(parent)) return [functionOf(project, parent.name) ?? parent];
  if (ts.isPropertyAssignment(parent)) return [constantValue(project, parent.initializer)];
  if (ts.isMethodDeclaration(parent)) return [parent];
  const call = callTaking(mention)?.call ?? callOn(ts.isPropertyAccessExpression(parent) ? parent : mention);
  return call?.arguments ?? [];
}

/** Whether the project has an interceptor or a serialiser for a framework's responses that is written for Results. */
export const interceptsResults = cachedInProject((project: Project, { interceptors = [] }: Framework): boolean =>
  interceptors
    .flatMap((name) => nodesNamedInProject(project, name))
    .filter((mention) => !isInTestFile(project, mention))
    .some((mention) => codeRegisteredAt(project, mention).some((code) => testsResults(project, code))),
);

/** The Results that the project's own clients take a response's body for: `(await response.json()) as Outcome`. */
const resultsReadByClients = cached((project: Project): ResultType[] =>
  nodesNamedInProject(project, 'json').flatMap(({ parent }) => {
    const call = callOn(parent);
    if (!call || call.arguments.length > 0) return [];
    const value = carrierOf(call);
    const holder = ts.isVariableDeclaration(value.parent) ? value.parent : functionReturning(value);
    const cast = [call.parent, withAwait(call).parent, withAwait(call).parent.parent].find(ts.isAsExpression);
    const written = cast?.type ?? call.typeArguments?.[0] ?? holder?.type;
    return (written && resultOf(project, project.checker.getTypeFromTypeNode(written))) ?? [];
  }),
);

/** Whether a client in the project reads a response's body as a Result of the same declaration. */
export function isReadByClient(project: Project, { failures }: ResultType): boolean {
  const declared = failures.map((member) => declarationOfSymbol(member.getSymbol()));
  return resultsReadByClients(project).some((read) =>
    read.failures.some((member) => declared.includes(declarationOfSymbol(member.getSymbol()))),
  );
}
