import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { asConstant, staticValue } from '../../../compiler/static-values.js';
import { constantValue, declarationOf } from '../../../compiler/symbols.js';
import { callTaking, endOfChain, isInvocation, receiverOf, type Invocation } from '../../../compiler/syntax/calls.js';
import { decoratorsOn } from '../../../compiler/syntax/classes.js';
import { isThisOrSuper, namedDeclarationOf, nearestFunctionName } from '../../../compiler/syntax/functions.js';
import {
  nameOf,
  isMemberAccess,
  outermost,
  propertyValue,
  unwrap,
  type FunctionNode,
} from '../../../compiler/syntax/nodes.js';
import { enclosingFunction } from '../../../compiler/syntax/traversal.js';
import { usesOf } from '../../../compiler/uses.js';
import { METHODS } from '../../../taxonomy/frameworks/servers.js';
import { guesses } from '../../../taxonomy/guesses/index.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';

const MOUNTS = ['use', 'route', 'register', 'mount'];

const MAX_MOUNTS = 6;

function textOf(project: Project, expression: ts.Expression | undefined): string | undefined {
  const value = expression && asConstant(staticValue(project, expression))?.value;
  return typeof value === 'string' ? value : undefined;
}

export function joinPaths(...parts: readonly (string | undefined)[]): string {
  return `/${parts
    .flatMap((part) => part?.split('/') ?? [])
    .filter(Boolean)
    .join('/')}`;
}

/** The calls and reads that an expression is a chain of, from its end to its start. */
function linksOf(expression: ts.Expression): ts.Expression[] {
  const node = unwrap(expression);
  return [node, ...(ts.isCallExpression(node) || isMemberAccess(node) ? linksOf(node.expression) : [])];
}

/** What stands for a router elsewhere: its variable, its class, or the function that is given it or makes it. */
function holdersOf(project: Project, router: ts.Expression): ts.Node[] {
  const start = linksOf(router).at(-1) ?? router;
  const end = endOfChain(router);
  const named = isThisOrSuper(start)
    ? ts.findAncestor(start, ts.isClassLike)
    : ts.isIdentifier(start)
      ? declarationOf(project, start)
      : end.parent;
  const fn = named && !ts.isClassLike(named) ? enclosingFunction(named) : undefined;
  const declarations = [named, fn && namedDeclarationOf(fn)].flatMap((each) =>
    each && 'name' in each ? (each as ts.NamedDeclaration) : [],
  );
  return [
    end,
    fn ?? [],
    ...declarations.filter(({ name }) => name).map((declaration) => usesOf(project, declaration)),
  ].flat();
}

/** The prefix that a router gives itself: `new Router({ prefix })`, `new Hono().basePath(prefix)`. */
function ownPrefixOf(project: Project, router: ts.Expression): string {
  const start = linksOf(router).at(-1) ?? router;
  const calls = [...linksOf(router), ...(ts.isIdentifier(start) ? linksOf(constantValue(project, start)) : [])].filter(
    isInvocation,
  );
  const prefixes = calls.map(({ expression, arguments: given }) =>
    textOf(project, nameOf(expression) === 'basePath' ? given?.[0] : propertyValue(given?.[0], 'prefix')),
  );
  return joinPaths(...prefixes.reverse());
}

/** The path under which a router is mounted, as far as it is written out. */
function prefixOf(project: Project, router: ts.Expression | undefined, depth = 0): string {
  if (!router || depth > MAX_MOUNTS) return '';
  const mount = holdersOf(project, router)
    .flatMap((holder) => callTaking(endOfChain(holder))?.call ?? [])
    .find((call) => MOUNTS.includes(nameOf(call.expression) ?? '') && !isInTestFile(project, call));
  const [first, options] = mount?.arguments ?? [];
  const prefix = textOf(project, first) ?? textOf(project, propertyValue(options, 'prefix'));
  return joinPaths(prefixOf(project, mount && receiverOf(mount), depth + 1), prefix, ownPrefixOf(project, router));
}

/** `GET /notes/:id`, for `router.get('/:id', ...)` or `app.route({ method, url, ... })`. */
export function addressOfRegistration(project: Project, call: Invocation): string | undefined {
  const [first] = call.arguments ?? [];
  const router = receiverOf(call);
  const name = nameOf(call.expression) ?? '';
  const isVerb = METHODS.includes(name);
  const method = isVerb ? name : textOf(project, propertyValue(first, 'method'));
  // `router.route('/notes').get(...)`
  const chained =
    router &&
    linksOf(router)
      .filter(ts.isCallExpression)
      .find(({ expression }) => nameOf(expression) === 'route');
  const own = isVerb
    ? (textOf(project, first) ?? textOf(project, chained?.arguments[0]))
    : textOf(project, propertyValue(first, 'url') ?? propertyValue(first, 'path'));
  return method === undefined || own === undefined
    ? undefined
    : `${method.toUpperCase()} ${joinPaths(prefixOf(project, router), own)}`;
}

/** `GET /notes/:id`, for `@Get(':id')` in `@Controller('notes')`. */
export function addressOfDecorators(project: Project, fn: FunctionNode): string | undefined {
  const callsOn = (node: ts.Node): ts.CallExpression[] =>
    decoratorsOn(node)
      .map(({ expression }) => expression)
      .filter(ts.isCallExpression);
  const verb = callsOn(fn).find(({ expression }) => METHODS.includes(nameOf(expression)?.toLowerCase() ?? ''));
  const [options] = callsOn(fn.parent).find(({ expression }) => nameOf(expression) === 'Controller')?.arguments ?? [];
  const prefix = textOf(project, propertyValue(options, 'path') ?? options);
  return verb && `${nameOf(verb.expression)?.toUpperCase()} ${joinPaths(prefix, textOf(project, verb.arguments[0]))}`;
}

/** `GET /notes/:id`, for the `GET` of `app/notes/[id]/route.ts`. */
export function addressOfFile(fn: FunctionNode): string | undefined {
  const method = nearestFunctionName(fn.body) ?? '';
  const folder = /.*\/(?:app|routes)(\/.*)?\/(?:route|\+server)\.\w+$/.exec(fn.getSourceFile().fileName);
  const path = folder?.[1]?.replace(/\/\([^/]*\)/g, '').replace(/\[+\.*(\w+)\]+/g, ':$1');
  return folder && guesses.httpMethod.matches(method) ? `${method} ${joinPaths(path)}` : undefined;
}

/** `notes.get`, for a procedure in nested routers. */
export function pathOfProcedure(project: Project, value: ts.Node, depth = 0): string[] {
  const { parent } = outermost(value);
  if (depth > MAX_MOUNTS * 2) return [];
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
    return [
      ...pathOfProcedure(project, callTaking(parent.parent)?.call ?? parent.parent, depth + 1),
      nameOf(parent.name) ?? '',
    ];
  const uses = ts.isVariableDeclaration(parent) ? usesOf(project, parent) : [];
  const use = uses.find((each) => ts.isObjectLiteralElement(outermost(each).parent) && !isInTestFile(project, each));
  return use ? pathOfProcedure(project, use, depth + 1) : [];
}
