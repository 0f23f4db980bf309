import path from 'node:path';
import type ts from 'typescript';
import { realPathOf } from '../../../compiler/files/virtual-files.js';
import { cached, type Project } from '../../../compiler/project.js';
import { isInvocation } from '../../../compiler/syntax/calls.js';
import { nearestChoice } from '../../../policy/validate.js';
import { fail, shortPath } from '../../../session/messages.js';
import type { Tsconfig } from '../../../session/tsconfigs.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';
import { projectsOf } from '../../linting/eslint-config.js';
import { locationOf, showLocation } from '../../terminal.js';
import type { MigrationRequest } from '../open-projects.js';
import { functionNamesAt } from '../slice.js';
import { joinPaths } from './paths.js';
import { RouteReach } from './reach.js';
import { labelOf, routesIn, type Route } from './routes.js';
const MAX_SUGGESTED = 3;

interface Found {
  project: Project;
  route: Route;
}

/** A name without what may be spelled in several ways: the case of its method, and the names of its parameters. */
function normalised(name: string): string {
  const [, method = '', path] = /^(?:([a-z]+)\s+)?(\/.*)$/i.exec(name.trim()) ?? [];
  return path === undefined
    ? name
    : `${method.toUpperCase()} ${joinPaths(path.replace(/(?<=\/)(:[^/]*|\{[^/]*\}|\[[^/]*\])/g, ':'))}`;
}

/** Whether two names differ only by a prefix, which the user may leave out, and which the code may not show. */
function differsByPrefix(wanted: string, name: string): boolean {
  const [method, path] = wanted.split(' ');
  const [ownMethod, ownPath] = name.split(' ');
  if (path === undefined || ownPath === undefined) return name.endsWith(`.${wanted}`) || wanted.endsWith(`.${name}`);
  const hasWord = /\w/.test(ownPath);
  return [ownMethod, ''].includes(method) && (ownPath.endsWith(path) || (hasWord && path.endsWith(ownPath)));
}

function matchesByName(wanted: string, all: readonly Found[]): Found[] {
  const named = (test: (name: string) => boolean): Found[] =>
    all.filter(({ route: { name } }) => name !== undefined && test(normalised(name)));
  const byFunction = all.filter(({ route }) => route.handlers.some((fn) => functionNamesAt(fn.body).includes(wanted)));
  const tiers = [
    named((name) => name === normalised(wanted)),
    named((name) => differsByPrefix(normalised(wanted), name)),
    byFunction,
  ];
  return tiers.find((found) => found.length > 0) ?? [];
}

/** A second search keeps the checker that the first has warmed. */
const programsOf = cached(({ session }: RouteRequest) => cached((config: Tsconfig) => session.programOf(config)));

/** The routes in some files, from the program of the project that owns each. */
function routesOf(request: RouteRequest, isWanted: (fileName: string) => boolean): Found[] {
  const { session, source, progress } = request;
  const { selection } = session;
  return [...new Set(selection.owners.values())].flatMap((config) => {
    const fileNames = [...selection.owners]
      .filter(([fileName, owner]) => owner === config && isWanted(fileName))
      .map(([fileName]) => fileName);
    if (fileNames.length === 0) return [];
    progress(`Looking for routes in ${shortPath(config.path)}`);
    const program = programsOf(request)(config);
    const projectAt = projectsOf(program, source);
    const files = fileNames
      .flatMap((fileName) => program.getSourceFile(fileName) ?? [])
      .filter((file) => !isInTestFile(projectAt(file), file));
    return files.flatMap((file) =>
      routesIn(projectAt(file), file).map((route) => ({ project: projectAt(file), route })),
    );
  });
}

function lineOf(node: ts.Node, position: number): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(position).line + 1;
}

function describe({ route }: Found): string {
  const place = showLocation(locationOf(route.handlers.at(-1) ?? route.node));
  return `\n  ${route.name === undefined ? place : `${route.name}  ${place}`}`;
}

function routeAtLine(request: RouteRequest, wanted: string, file: string, line: number): Found {
  const fileName = realPathOf(path.resolve(file));
  if (!request.session.selection.owners.has(fileName))
    fail(`--route names ${shortPath(fileName)}, which is no file of the project.`);
  const isAtLine = (node: ts.Node): boolean => {
    // In a chain of routes, each call starts where the chain does.
    const start = isInvocation(node) ? node.expression.end : node.getStart();
    return node.getSourceFile().fileName === fileName && lineOf(node, start) <= line && line <= lineOf(node, node.end);
  };
  const covers = ({ route }: Found): boolean => [route.node, ...route.handlers].some(isAtLine);
  const inFile = routesOf(request, (each) => each === fileName);
  const owner = request.session.selection.owners.get(fileName);
  const found =
    inFile.find(covers) ??
    routesOf(request, (each) => request.session.selection.owners.get(each) === owner).find(covers);
  const distance = ({ route: { node } }: Found): number => Math.abs(lineOf(node, node.end) - line);
  const nearest = inFile.toSorted((a, b) => distance(a) - distance(b)).slice(0, MAX_SUGGESTED);
  return (
    found ??
    fail(
      `--route names ${wanted}, where there is no route.${nearest.length > 0 ? ` The nearest are:${nearest.map(describe).join('')}` : ''}`,
    )
  );
}

function nearestTo(wanted: string, all: readonly Found[]): Found[] {
  const nearest: Found[] = [];
  for (let rest = all.filter(({ route }) => route.name); rest.length > 0 && nearest.length < MAX_SUGGESTED;) {
    const name = nearestChoice(
      wanted,
      rest.map(({ route }) => labelOf(route)),
    );
    nearest.push(...rest.filter(({ route }) => route.name === name).slice(0, 1));
    rest = rest.filter(({ route }) => route.name !== name);
  }
  return nearest;
}

function routeNamed(request: RouteRequest, wanted: string): Found {
  // Most routes have their last word in their file, and a project with no such file need not be compiled.
  const word =
    wanted
      .replace(/:\w+|\{\w+\}|\[\w+\]/g, '')
      .match(/[\w-]+/g)
      ?.at(-1) ?? '';
  const likely = routesOf(request, (fileName) => `${fileName} ${request.session.textOnDisk(fileName)}`.includes(word));
  const exact = likely.filter(({ route: { name } }) => name !== undefined && normalised(name) === normalised(wanted));
  const all = exact.length > 0 ? exact : routesOf(request, () => true);
  const [first, ...others] = matchesByName(wanted, all);
  if (first && others.length > 0)
    fail(
      `--route names "${wanted}", which fits several routes. Give the FILE:LINE of one:${[first, ...others].map(describe).join('')}`,
    );
  const nearest = first ? [] : nearestTo(wanted, all);
  const hint = nearest.length > 0 ? `The nearest are:${nearest.map(describe).join('')}` : 'No route was found at all.';
  return first ?? fail(`--route names "${wanted}", which is no route of the project. ${hint}`);
}

type RouteRequest = Pick<MigrationRequest, 'session' | 'source' | 'progress'>;

/** The code that some routes run. Fails on a route that is not found. */
export function reachOfRoutes(request: RouteRequest, wanted: readonly string[]): RouteReach {
  const reach = new RouteReach();
  for (const each of wanted) {
    const [, file, line] = /^(.+\.\w+):(\d+)(?::\d+)?$/.exec(each) ?? [];
    const { project, route } =
      file === undefined ? routeNamed(request, each) : routeAtLine(request, each, file, Number(line));
    reach.add(project, route.handlers);
  }
  return reach;
}
