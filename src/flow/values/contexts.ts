import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { nodesNamedInProject } from '../../compiler/references.js';
import { declarationOf } from '../../compiler/symbols.js';
import { callOn, type Invocation } from '../../compiler/syntax/calls.js';
import { nameOf } from '../../compiler/syntax/nodes.js';
import { typeOf } from '../../compiler/types.js';
import type { Framework } from '../../taxonomy/frameworks/framework.js';
import { apiOf, apiOfSymbol, FRAMEWORKS } from '../../taxonomy/frameworks/lookup.js';
import type { AccessPath } from './access-path.js';

/** The callbacks that a framework runs, and the calls through which one of them adds to the context of the next. */
interface Chain {
  callbacks: ts.Expression[];
  relays: ts.CallExpression[];
}

function callsOf(project: Project, framework: Framework, names: readonly string[]): ts.CallExpression[] {
  return names
    .flatMap((name) => nodesNamedInProject(project, name))
    .flatMap(
      (node) =>
        callOn(ts.isPropertyAccessExpression(node.parent) && node.parent.name === node ? node.parent : node) ?? [],
    )
    .filter((call) => memberOfFramework(project, call.expression) === framework);
}

/** The framework that declares a callee. `({ next }) => next()` counts as `options.next()` does. */
function memberOfFramework(project: Project, callee: ts.Expression): Framework | undefined {
  const declaration = nameOf(callee) === undefined ? undefined : declarationOf(project, callee);
  const property =
    declaration && ts.isBindingElement(declaration)
      ? typeOf(project, declaration.parent).getProperty(nameOf(declaration.propertyName ?? declaration.name) ?? '')
      : undefined;
  return (property ? apiOfSymbol(project, property) : apiOf(project, callee))?.framework;
}

export const chainOf = cachedInProject((project: Project, framework: Framework): Chain => {
  const { relays = [], callbacks = [] } = framework.context ?? {};
  return {
    callbacks: callsOf(project, framework, callbacks).flatMap((call) => call.arguments),
    relays: callsOf(project, framework, relays),
  };
});

/** The framework that a call gives a context or a callback to, if a path leads into that context. */
export function frameworkSharing(
  project: Project,
  call: Invocation,
  role: 'relays' | 'callbacks',
  path: AccessPath,
): Framework | undefined {
  const name = nameOf(call.expression) ?? '';
  const fits = ({ context }: Framework): boolean =>
    context !== undefined && context.key === path[0] && path.length > 2 && context[role].includes(name);
  const framework = FRAMEWORKS.some(fits) ? memberOfFramework(project, call.expression) : undefined;
  return framework && fits(framework) ? framework : undefined;
}
