import { statSync } from 'node:fs';
import type ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { visitAll } from '../../compiler/syntax/traversal.js';
import { handlerAt, type Handler } from '../../flow/catching/handlers.js';
import { throwSiteAt, type ThrowSite } from '../../flow/throwing/throw-sites.js';
import { fail, shortPath } from '../../session/messages.js';
import { placeOf } from '../propagation/wording.js';
import { plural, showLocation } from '../terminal.js';

export interface Target {
  file: string;
  line: number;
  column: number | undefined;
}

export type Subject = { site: ThrowSite } | { handler: Handler };

export function parseTarget(given: string): Target {
  const [, file, line, column] = /^(.+?):(\d+)(?::(\d+))?:?$/.exec(given) ?? [];
  if (file === undefined) fail(`"${given}" names no line; give a place such as src/orders.ts:42.`);
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) fail(`${file} ${stats ? 'is a folder; name a file in it' : 'does not exist'}.`);
  if (Number(line) === 0) fail(`"${given}" names line 0, and lines count from 1.`);
  return { file, line: Number(line), column: column === undefined ? undefined : Number(column) };
}

export function nodeOf(subject: Subject): ts.Node {
  return 'site' in subject ? subject.site.node : subject.handler.node;
}

function subjectsIn(project: Project, file: ts.SourceFile): Subject[] {
  const subjects: Subject[] = [];
  visitAll(file, (node) => {
    const site = throwSiteAt(project, node);
    const handler = handlerAt(project, node);
    if (site) subjects.push({ site });
    if (handler) subjects.push({ handler });
  });
  return subjects;
}

const MAX_NEAREST = 3;

function failWithNearest(subjects: readonly Subject[], file: ts.SourceFile, line: number): never {
  const name = shortPath(file.fileName);
  const lines = file.getLineStarts().length - Number(file.text.endsWith('\n'));
  const problem =
    line > lines ? `${name} has only ${plural(lines, 'line')}` : `${name}:${line} has no throw and no handler`;
  const nearest = subjects
    .map((subject) => ({ ...placeOf(nodeOf(subject)), sort: 'site' in subject ? 'a throw' : 'a handler' }))
    .sort((a, b) => Math.abs(a.line - line) - Math.abs(b.line - line))
    .slice(0, MAX_NEAREST)
    .sort((a, b) => a.line - b.line)
    .map((place) => `\n  ${showLocation(place)}  ${place.sort}`);
  return fail(
    nearest.length > 0
      ? `${problem}. The nearest:${nearest.join('')}`
      : `${name} has no throw and no handler; "npx error-policy inventory --places" lists where they are.`,
  );
}

/** The throws and handlers that start on a line, or else the throw that spans it. A column picks the nearest. */
export function subjectsAt(project: Project, file: ts.SourceFile, { line, column }: Target): Subject[] {
  const all = subjectsIn(project, file);
  const lineAt = (position: number): number => file.getLineAndCharacterOfPosition(position).line + 1;
  const starting = all.filter((subject) => placeOf(nodeOf(subject)).line === line);
  const covering = all.filter(
    (subject) =>
      'site' in subject && lineAt(subject.site.node.getStart()) <= line && line <= lineAt(subject.site.node.end),
  );
  const found = starting.length > 0 ? starting : covering.slice(-1);
  if (found.length === 0) failWithNearest(all, file, line);
  const columnOf = (subject: Subject): number => placeOf(nodeOf(subject)).column;
  const inOrder = found.sort((a, b) => columnOf(a) - columnOf(b));
  if (column === undefined) return inOrder;
  return [inOrder.findLast((subject) => columnOf(subject) <= column) ?? inOrder.slice(0, 1)].flat();
}
