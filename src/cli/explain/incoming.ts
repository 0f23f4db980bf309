import ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import type { Project } from '../../compiler/project.js';
import type { Handler } from '../../flow/catching/handlers.js';
import type { SourceKind } from '../../flow/sources/call-failures.js';
import { sourcesOf } from '../../flow/sources/sources.js';
import { throwFinder } from '../../flow/throwing/throw-finder.js';
import { actionsOf, type HandlerAction } from '../../flow/catching/actions.js';
import { stepsLeadingTo, type Tracer } from '../../flow/throwing/tracer.js';
import type { ErrorKind } from '../../policy/policy.js';
import { describeCall } from '../../rules/support/wording.js';
import type { ErrorValue } from '../../taxonomy/errors.js';
import { showLocation, type Location } from '../terminal.js';
import { originsIn, waysOfAll } from '../propagation/origins.js';
import type { WholeProgram } from '../propagation/whole-program.js';
import { placeOf } from '../propagation/wording.js';
import { sameSubjectIn } from './target.js';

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
}

export function errorsReaching(
  own: Handler,
  whole: WholeProgram,
  tracer: Tracer,
  files: Iterable<string>,
): IncomingError[] {
  const project = whole.projectAt(own.node);
  const { handler } = sameSubjectIn(project, { handler: own });
  const arrivals = new Map<string, IncomingError>();
  const note = (error: ErrorValue, from: ts.Node): void => {
    const { name } = error;
    const kind = error.classification?.kind ?? null;
    const fates = actionsOf(project, handler, error);
    const incoming = getOrCreate(arrivals, [name, kind, ...fates].join(' '), () => ({ name, kind, from: [], fates }));
    const place = placeOf(from);
    if (!incoming.from.some((known) => showLocation(known) === showLocation(place))) incoming.from.push(place);
  };
  const origins = originsIn(whole, files).filter(
    ({ site }) => tracer.isInTest(handler.node) || !tracer.isInTest(site.node),
  );
  for (const [group, ways] of waysOfAll(tracer, origins)) {
    const leading = stepsLeadingTo(ways, ({ node }) => node === handler.node);
    for (const { site, error } of group) if (leading.has(tracer.stepOf(site))) note(error, site.node);
  }
  // What a library or a `@throws` tag is known for has no throw to start from.
  for (const { error, source } of throwFinder(project).errorsReaching(handler)) {
    const isTraced = [...arrivals.values()].some(({ name }) => name === error.name);
    if (!isTraced || ts.isCallExpression(source)) note(error, source);
  }
  return [...arrivals.values()].sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

/** One source for each call: a service, if it can get to one. */
export function sourcesAt(project: Project, handler: Handler): Source[] {
  const sources = new Map<ts.Node, Source>();
  for (const { kind, node, origin, client } of sourcesOf(project, handler)) {
    const known = sources.get(node);
    if (kind === 'own-throw' || (known && (known.kind === 'service' || kind !== 'service'))) continue;
    const call = describeCall(node).replaceAll('`', '');
    sources.set(node, { kind, call, client: client ?? null, ...placeOf(node), origin: placeOf(origin) });
  }
  return [...sources.values()];
}
