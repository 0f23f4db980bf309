import path from 'node:path';
import ts from 'typescript';
import { getOrCreate } from '../../../compiler/collections.js';
import { dependenciesOf, namesPackage, packageNameIn } from '../../../compiler/files/packages.js';
import { cachedInProject, type Project } from '../../../compiler/project.js';
import { nodesNamed } from '../../../compiler/references.js';
import { decoratorsOn } from '../../../compiler/syntax/classes.js';
import { functionName, namedDeclarationOf, qualifiedNameOf } from '../../../compiler/syntax/functions.js';
import { hasModifier, isFunctionLiteral, isFunctionNode, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { visitAll } from '../../../compiler/syntax/traversal.js';
import { importsOf, specifierOf } from '../../../rewrite/text/module-paths.js';
import { calleeApi } from '../../../taxonomy/entry-points.js';
import { FRAMEWORKS, isListed } from '../../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../../taxonomy/guesses/index.js';
import { isRoute } from '../../../taxonomy/places.js';
import { registrationsOf } from '../../../taxonomy/registrations.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';
import { locationOf, showLocation } from '../../terminal.js';
import { addressOfDecorators, addressOfFile, addressOfRegistration, pathOfProcedure } from './paths.js';

/** A route or a procedure, with the middleware that is listed beside its handler. */
export interface Route {
  /** What `--route` takes for it: `GET /notes/:id`, `notes.get` or `NotesResolver.note`. Undefined if only its line names it. */
  name: string | undefined;
  /** The call that registers it, or else its function. */
  node: ts.Node;
  handlers: FunctionNode[];
}

function namesOf(project: Project, fn: FunctionNode): Omit<Route, 'handlers'>[] {
  const registered = registrationsOf(project, fn).flatMap(({ call }) => {
    if (!call || isInTestFile(project, call)) return [];
    const isProcedure = isListed(calleeApi(project, call), ({ procedures }) => procedures);
    const name = isProcedure ? pathOfProcedure(project, call).join('.') : addressOfRegistration(project, call);
    return name ? { name, node: call } : [];
  });
  if (registered.length > 0) return registered;
  return [{ name: addressOfDecorators(project, fn) ?? addressOfFile(fn) ?? qualifiedNameOf(fn), node: fn }];
}

const SERVER_PACKAGES = FRAMEWORKS.flatMap(({ takesErrorsBy, packages }) => (takesErrorsBy ? packages : []));

/** Whether a file may have a route. Asking of each function costs seconds in a package that has none. */
function mayHaveRoutes(project: Project, file: ts.SourceFile): boolean {
  const packages = [
    ...dependenciesOf(project, path.dirname(file.fileName)),
    ...importsOf(file).map((each) => packageNameIn(specifierOf(each))),
  ];
  const isServer = (name: string): boolean => SERVER_PACKAGES.some((pattern) => namesPackage(pattern, name));
  return packages.some(isServer) || ['Response', 'Query', 'Mutation'].some((name) => nodesNamed(file, name).length > 0);
}

/** Whether a function may be a handler, by syntax alone. To be sure, the uses of each function have to be resolved. */
function mayBeHandler(fn: FunctionNode): boolean {
  const declaration = namedDeclarationOf(fn);
  const isGivenAway =
    declaration === fn
      ? isFunctionLiteral(fn)
      : ts.isObjectLiteralElement(declaration) || !!(declaration as ts.VariableDeclaration).type;
  const hasFrameworkType = fn.parameters.some(
    ({ type }) => !type || guesses.handlerParameterType.matches(type.getText()),
  );
  const isFoundByName = guesses.httpMethod.matches(functionName(fn)) || hasModifier(fn, ts.SyntaxKind.DefaultKeyword);
  return isGivenAway || hasFrameworkType || isFoundByName || decoratorsOn(declaration).length > 0;
}

export const routesIn = cachedInProject((project: Project, file: ts.SourceFile): Route[] => {
  const routes = new Map<ts.Node, Route>();
  if (!mayHaveRoutes(project, file)) return [];
  visitAll(file, (fn) => {
    if (!isFunctionNode(fn) || !mayBeHandler(fn) || !isRoute(project, fn)) return true;
    for (const { name, node } of namesOf(project, fn))
      getOrCreate(routes, node, (): Route => ({ name, node, handlers: [] })).handlers.push(fn);
    return false;
  });
  return [...routes.values()];
});

/** A route's name, or else its place. */
export function labelOf({ name, handlers: [first], node }: Route): string {
  return name ?? showLocation(locationOf(first ?? node));
}
