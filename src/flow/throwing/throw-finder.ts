import path from 'node:path';
import ts from 'typescript';
import { mayRunInline, runsCallbackAtOnce } from '../../compiler/callbacks.js';
import { getOrCreate } from '../../compiler/collections.js';
import { isOwnCode, isPlatformCode } from '../../compiler/packages.js';
import { cached, cachedInProject, type Project } from '../../compiler/project.js';
import { roughTypesOf } from '../../compiler/rough-types.js';
import { declarationOf, functionOf } from '../../compiler/symbols.js';
import { tagsOn } from '../../compiler/syntax/comments.js';
import {
  isFunctionLiteral,
  isInvocation,
  unwrap,
  type FunctionNode,
  type Invocation,
} from '../../compiler/syntax/nodes.js';
import { visitAll } from '../../compiler/syntax/traversal.js';
import { isThenable, typeOf } from '../../compiler/types.js';
import { errorOfClass, errorsOf, knownThrowOf, type ErrorValue } from '../../taxonomy/errors.js';
import { endingsFor, Fact } from '../catching/handler-paths.js';
import { isRethrow, type Handler } from '../catching/handlers.js';
import { parsesConstant } from './harmless-calls.js';
import { flightOf, flightPast, nextStop, type Flight, type Stop } from './propagation.js';
import { throwSiteAt } from './throw-sites.js';

/** Past this many calls, what a function throws is unknown. */
const MAX_CALL_DEPTH = 8;
/** Past this many, the further errors of one function are unknown. */
const MAX_ERRORS = 64;

/** An error that some code is known to throw. */
export interface Thrown {
  error: ErrorValue;
  /** The throw, the call into a library, or the documented function that it starts from. */
  source: ts.Node;
  /** Whether the project's own code throws it, and not a parser or a framework. */
  isOwn: boolean;
  /** Whether it comes as the rejection of a promise. */
  isRejection: boolean;
}

/** The class that a `@throws` tag names: `{X}`, `{@link X}`, or a bare `X`. */
export function classNamesInThrowsTag(text: string): string[] {
  const written = /^\{(?:@link(?:code)?\s)?([^}]*)\}/.exec(text)?.[1] ?? /^`?([A-Z]\w*)/.exec(text)?.[1] ?? '';
  return written.split('|').map((name) => name.trim());
}

const documentedErrors = cachedInProject((project: Project, declaration: ts.Declaration): ErrorValue[] => {
  if (isPlatformCode(project, declaration)) return [];
  return tagsOn(declaration, 'throws').flatMap(({ text }) => {
    const classes = classNamesInThrowsTag(text)
      .flatMap((name) => project.checker.resolveName(name, declaration, ts.SymbolFlags.Type, false) ?? [])
      .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? project.checker.getAliasedSymbol(symbol) : symbol))
      .filter((symbol) => symbol.declarations?.length);
    const unnamed: ErrorValue = {
      name: 'an error',
      symbol: undefined,
      verdict: undefined,
      origin: declaration,
      isExact: false,
    };
    return classes.length > 0 ? classes.map((symbol) => errorOfClass(project, symbol, declaration)) : [unnamed];
  });
});

/** What a call throws by the tables and by its documentation, without looking into its code. */
const statedThrows = cachedInProject((project: Project, call: Invocation): Thrown[] => {
  const givesPromise = (): boolean =>
    (roughTypesOf(project, call) ?? [typeOf(project, call)]).some((type) => isThenable(project, type));
  const known = knownThrowOf(project, call);
  if (known) {
    if (known.isParser && parsesConstant(project, call)) return [];
    return [{ error: known.error, source: call, isOwn: false, isRejection: givesPromise() }];
  }
  const source = declarationOf(project, call.expression);
  if (!source) return [];
  const isOwn = isOwnCode(project, source);
  return documentedErrors(project, source).map((error) => ({ error, source, isOwn, isRejection: givesPromise() }));
});

/** The project's functions that a call runs: its callee, or the callback that `forEach` is given by name. */
const functionsRunBy = cachedInProject((project: Project, call: Invocation): FunctionNode[] => {
  const callback = runsCallbackAtOnce(project, call) ? call.arguments?.[0] : undefined;
  const target = callback ?? call.expression;
  const fn = isFunctionLiteral(unwrap(target)) ? undefined : functionOf(project, target);
  return fn && isOwnCode(project, fn) ? [fn] : [];
});

/** Narrows a search: says from its syntax alone whether a call is worth resolving. */
export type CallFilter = (call: Invocation) => boolean;

const EVERY_CALL: CallFilter = () => true;

/** Follows errors through calls. Answers are kept for each depth, so they never depend on who asked first. */
export class ThrowFinder {
  private readonly escapesByDepth = new Map<FunctionNode, Thrown[][]>();

  constructor(
    private readonly project: Project,
    private readonly isWorthResolving: CallFilter,
  ) {}

  /** What a throw, a rejection or a call raises by itself. */
  raisedBy(node: ts.Node, depth = MAX_CALL_DEPTH): Thrown[] {
    const { project } = this;
    const site = throwSiteAt(project, node);
    if (site) {
      const errors = site.value && !isRethrow(project, site.value) ? errorsOf(project, site.value) : [];
      return errors.map((error) => ({ error, source: node, isOwn: true, isRejection: site.promise !== undefined }));
    }
    if (!isInvocation(node) || !this.isWorthResolving(node)) return [];
    const called = depth > 0 ? functionsRunBy(project, node) : [];
    return [...called.flatMap((fn) => this.escapesOf(fn, depth - 1)), ...statedThrows(project, node)];
  }

  /** What gets out of a function. */
  escapesOf(fn: FunctionNode, depth = MAX_CALL_DEPTH): Thrown[] {
    const known = getOrCreate(this.escapesByDepth, fn, (): Thrown[][] => []);
    return (known[depth] ??= this.gather(fn, depth, (stop) => 'leaves' in stop && stop.leaves === fn));
  }

  /** What gets into a handler. */
  arrivalsAt(handler: Handler, depth = MAX_CALL_DEPTH): Thrown[] {
    return this.gather(handler.guarded, depth, (stop) => 'handler' in stop && stop.handler === handler);
  }

  /** Follows an error through the handlers that throw it on, to the first stop that is wanted or that keeps it. */
  stopOf(node: ts.Node, { error, isRejection }: Thrown, isWanted: (stop: Stop) => boolean): Stop | undefined {
    const site = throwSiteAt(this.project, node);
    let flight: Flight = site ? flightOf(site) : { at: node, isRejection };
    for (;;) {
      const stop = nextStop(this.project, flight);
      if (!stop || isWanted(stop) || 'leaves' in stop) return stop;
      // One path that throws it on is not enough where another may have singled it out.
      const endings = endingsFor(this.project, stop.handler, error);
      const isUnsure = endings.some((facts) => facts & Fact.perhapsIdentified && !(facts & Fact.rethrown));
      if (isUnsure || !endings.some((facts) => facts & Fact.rethrown)) return stop;
      flight = flightPast(stop.handler);
    }
  }

  private gather(root: ts.Node, depth: number, isWanted: (stop: Stop) => boolean): Thrown[] {
    const found = new Map<ErrorValue, Thrown>();
    for (const node of raisersIn(root)) {
      for (const thrown of found.size < MAX_ERRORS ? this.raisedBy(node, depth) : []) {
        const stop = found.has(thrown.error) ? undefined : this.stopOf(node, thrown, isWanted);
        if (stop && isWanted(stop))
          found.set(thrown.error, { ...thrown, isRejection: 'leaves' in stop && stop.isRejection });
      }
    }
    return [...found.values()];
  }
}

/** The throws and calls below a node, less those in functions that are plainly not run there. */
const raisersIn = cached((root: ts.Node): ts.Node[] => {
  const raisers: ts.Node[] = [];
  visitAll(root, (node) => {
    if (ts.isThrowStatement(node) || isInvocation(node)) raisers.push(node);
    return node === root || !ts.isFunctionLike(node) || mayRunInline(node);
  });
  return raisers;
});

export const throwFinder = cached((project: Project) => new ThrowFinder(project, EVERY_CALL));

/** "repository.ts:12" */
export function placeOf(node: ts.Node): string {
  const file = node.getSourceFile();
  return `${path.basename(file.fileName)}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}
