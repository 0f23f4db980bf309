import ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { ownFiles } from '../../compiler/files/own-files.js';
import type { Project } from '../../compiler/project.js';
import { stepsLeadingTo, Tracer } from '../../flow/calls/tracer.js';
import { actionsOf, type HandlerAction } from '../../flow/catching/actions.js';
import type { Handler } from '../../flow/catching/handlers.js';
import type { SourceKind } from '../../flow/sources/call-failures.js';
import { ownCalleesAt, sourcesOf } from '../../flow/summaries/sources.js';
import { summaryOf } from '../../flow/summaries/summary.js';
import { errorsCaughtBy } from '../../flow/summaries/thrown-errors.js';
import type { ErrorKind } from '../../policy/policy.js';
import { describeCall } from '../../rules/support/wording.js';
import type { ErrorValue } from '../../taxonomy/errors.js';
import type { ProjectAt } from '../linting/eslint-config.js';
import { originsIn, pathsOfAll } from '../propagation/origins.js';
import { placeOf } from '../propagation/wording.js';
import { showLocation, type Location } from '../terminal.js';

/** An error that is known to reach a handler. */
export interface IncomingError {
  name: string;
  kind: ErrorKind | null;
  /** Where it is thrown. */
  from: Location[];
  fates: HandlerAction[];
}

/** A call in a handler's guarded code that can fail with errors of its own. */
export interface Source extends Location {
  kind: SourceKind;
  call: string;
  client: string | null;
  /** Where the failure starts, which may be some calls further down. */
  origin: Location;
  /** Whether the callee is the project's own, and logs or shows every failure. */
  isReported: boolean;
  /** Whether all that the call can fail with is known. */
  isComplete: boolean;
}

export function errorsReaching(handler: Handler, projectAt: ProjectAt): IncomingError[] {
  const project = projectAt(handler.node);
  const tracer = new Tracer(projectAt);
  const found = new Map<string, IncomingError>();
  const note = (error: ErrorValue, from: ts.Node): void => {
    const { name } = error;
    const kind = error.classification?.kind ?? null;
    const actions = actionsOf(project, handler, error);
    const incoming = getOrCreate(found, [name, kind, ...actions].join(' '), () => ({
      name,
      kind,
      from: [],
      fates: actions,
    }));
    const place = placeOf(from);
    if (!incoming.from.some((known) => showLocation(known) === showLocation(place))) incoming.from.push(place);
  };
  const origins = originsIn(ownFiles(project), projectAt).filter(
    ({ site }) => tracer.isInTest(handler.node) || !tracer.isInTest(site.node),
  );
  for (const [group, paths] of pathsOfAll(tracer, origins)) {
    const leading = stepsLeadingTo(paths, ({ node }) => node === handler.node);
    for (const { site, error } of group) if (leading.has(tracer.stepOf(site))) note(error, site.node);
  }
  // Errors known from a library table or a `@throws` tag have no throw statement to trace from.
  for (const { error, source } of errorsCaughtBy(project, handler)) {
    const isTraced = [...found.values()].some(({ name }) => name === error.name);
    if (!isTraced || ts.isCallExpression(source)) note(error, source);
  }
  return [...found.values()].sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

/** One source for each call. A service takes precedence over the call's other sources. */
export function sourcesAt(project: Project, handler: Handler): Source[] {
  const sources = new Map<ts.Node, Source>();
  for (const { kind, node, origin, client } of sourcesOf(project, handler)) {
    const known = sources.get(node);
    if (kind === 'own-throw' || (known && (known.kind === 'service' || kind !== 'service'))) continue;
    const call = describeCall(node).replaceAll('`', '');
    const summaries = ownCalleesAt(project, node).map((fn) => summaryOf(project, fn));
    const isOwn = summaries.length > 0;
    sources.set(node, {
      kind,
      call,
      client: client ?? null,
      ...placeOf(node),
      origin: placeOf(origin),
      isReported: isOwn && summaries.every(({ reportsFailures }) => reportsFailures),
      isComplete: isOwn ? summaries.every(({ isComplete }) => isComplete) : kind !== 'other' && kind !== 'lookup',
    });
  }
  return [...sources.values()];
}
