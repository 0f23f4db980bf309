import ts from 'typescript';
import { inlineRunOf } from '../compiler/callbacks.js';
import { cached, cachedInProject, type Project } from '../compiler/project.js';
import { callOn } from '../compiler/syntax/calls.js';
import { tagsOn } from '../compiler/syntax/comments.js';
import { functionName, functionReturning, namedDeclarationOf } from '../compiler/syntax/functions.js';
import { isAsync, isFunctionNode, outermost, type FunctionNode } from '../compiler/syntax/nodes.js';
import { isDiscarded } from '../compiler/syntax/operators.js';
import { enclosingFunction } from '../compiler/syntax/traversal.js';
import { hasUseWhere, isMember, usesOf } from '../compiler/uses.js';
import {
  frameworkHandling,
  isEventCallback,
  isFetchHandler,
  isResolver,
  isServerAction,
  isUntypedMiddleware,
} from './entry-points.js';
import type { Framework } from './frameworks/framework.js';
import { guesses } from './guesses/index.js';
import { matchesGlobs } from './specifiers.js';

export const BOUNDARY_TAG = 'errorBoundary';
export const ADAPTER_TAG = 'errorAdapter';

/** The entry point of a unit of work. */
export interface Boundary {
  /** For messages: "a handler of Express". */
  description: string;
  /** Whether an expected error may be thrown here, for the framework or host to handle. */
  mayThrow: boolean;
  /** Whether it serves a request, so that its failure has an answer. */
  isRoute?: boolean;
  framework?: Framework;
}

const hasPlaceTags = cached(({ text }: ts.SourceFile) =>
  [BOUNDARY_TAG, ADAPTER_TAG].some((tag) => text.includes(`@${tag}`)),
);

function isTagged(node: ts.Node, tag: string): boolean {
  if (!hasPlaceTags(node.getSourceFile())) return false;
  const carriesTag = (host: ts.Node): boolean =>
    (isFunctionNode(host) || ts.isClassLike(host) || ts.isCatchClause(host) || ts.isStatement(host)) &&
    tagsOn(host, tag).some(({ startsLine }) => startsLine);
  return ts.findAncestor(node, carriesTag) !== undefined;
}

/** Whether the policy or a tag makes a node part of an adapter. */
export function isDeclaredAdapter(project: Project, node: ts.Node): boolean {
  return matchesGlobs(project, node.getSourceFile(), project.policy.adapters) || isTagged(node, ADAPTER_TAG);
}

/** Whether a promise chain is floating: nothing awaits, stores or returns it. */
export function isFloating(promise: ts.Node): boolean {
  for (let link = outermost(promise); ;) {
    const { parent } = link;
    const isChained = ts.isPropertyAccessExpression(parent) && ['then', 'catch', 'finally'].includes(parent.name.text);
    const next = isChained ? callOn(parent) : undefined;
    if (!next) return isDiscarded(link);
    link = outermost(next);
  }
}

/** Whether an async function is never awaited: each call is discarded, or returned by a timer or event callback. */
function isBackgroundTask(project: Project, fn: FunctionNode): boolean {
  if (!isAsync(fn)) return false;
  const immediate = callOn(fn);
  if (immediate) return isDiscarded(immediate);
  const declaration = namedDeclarationOf(fn);
  const isUnawaited = (call: ts.CallExpression | undefined): boolean => {
    const returner = call && functionReturning(call);
    return returner ? returner !== fn && isEventCallback(project, returner) : call !== undefined && isDiscarded(call);
  };
  const mayBeUnawaited = (use: ts.Node): boolean => {
    const call = callOn(use);
    return !!call && (functionReturning(call) !== undefined || isDiscarded(call));
  };
  return (
    !!declaration.name &&
    hasUseWhere(project, declaration, mayBeUnawaited) &&
    !hasUseWhere(project, declaration, (use) => !mayBeUnawaited(use)) &&
    usesOf(project, declaration).map(callOn).every(isUnawaited)
  );
}

/** Whether a function's signature has a response type, as its return type or in a parameter. */
function declaresResponse({ type, parameters }: FunctionNode): boolean {
  return [type, ...parameters.map((parameter) => parameter.type)].some((each) =>
    guesses.responseType.matches(each?.getText()),
  );
}

function isMainFunction(project: Project, fn: FunctionNode): boolean {
  const declaration = namedDeclarationOf(fn);
  if (!guesses.mainFunction.matches(functionName(fn)) || isMember(declaration)) return false;
  return hasUseWhere(project, declaration, (use) => !enclosingFunction(use));
}

/** The boundary that a function is, by how it is called. */
export const boundaryOfFunction = cachedInProject((project: Project, fn: FunctionNode): Boundary | undefined => {
  const framework = frameworkHandling(project, fn);
  if (framework) {
    const isRoute = framework.takesErrorsBy !== undefined;
    return { description: `a handler of ${framework.name}`, mayThrow: true, isRoute, framework };
  }
  if (isFetchHandler(project, fn)) return { description: 'a request handler', mayThrow: true, isRoute: true };
  if (isUntypedMiddleware(fn)) return { description: 'a middleware', mayThrow: true, isRoute: true };
  if (isResolver(fn)) return { description: 'a GraphQL resolver', mayThrow: true, isRoute: true };
  if (isEventCallback(project, fn)) return { description: 'an event or timer callback', mayThrow: true };
  if (isMainFunction(project, fn)) return { description: "the program's main function", mayThrow: true };
  // No framework handles a throw from these: a server action's is masked, and a background task's goes unhandled.
  if (guesses.requestHandler.matches(functionName(fn)) && declaresResponse(fn))
    return { description: 'a request handler', mayThrow: false, isRoute: true };
  if (isServerAction(fn)) return { description: 'a server action', mayThrow: false, isRoute: true };
  return isBackgroundTask(project, fn) ? { description: 'a task that nobody waits for', mayThrow: false } : undefined;
});

/** Whether a function serves a request: a route, a procedure, a resolver or a middleware. */
export function isRoute(project: Project, fn: FunctionNode | undefined): fn is FunctionNode {
  return fn !== undefined && boundaryOfFunction(project, fn)?.isRoute === true;
}

export function isDeclaredBoundary(project: Project, node: ts.Node): boolean {
  return matchesGlobs(project, node.getSourceFile(), project.policy.boundaries) || isTagged(node, BOUNDARY_TAG);
}

/** The boundary that a node is part of. Functions nested in a boundary are part of it. */
export function boundaryAt(project: Project, node: ts.Node): Boundary | undefined {
  if (isDeclaredBoundary(project, node)) return { description: 'a declared boundary', mayThrow: true };
  let runsWithModule = !ts.findAncestor(node, ts.isPropertyDeclaration);
  let weaker: Boundary | undefined;
  for (let fn = enclosingFunction(node); fn; fn = enclosingFunction(fn)) {
    const boundary = boundaryOfFunction(project, fn);
    if (boundary?.mayThrow) return boundary;
    weaker ??= boundary;
    runsWithModule &&= inlineRunOf(project, fn) !== undefined;
  }
  return runsWithModule ? { description: 'the top level of a module', mayThrow: true } : weaker;
}

/** Describes a function that is an inferred boundary, or the outermost function of a declared boundary. */
export function describeBoundary(project: Project, fn: FunctionNode): string | undefined {
  const outer = enclosingFunction(fn);
  const isDeclared = isDeclaredBoundary(project, fn.body) && !(outer && isDeclaredBoundary(project, outer.body));
  return boundaryOfFunction(project, fn)?.description ?? (isDeclared ? 'a declared boundary' : undefined);
}
