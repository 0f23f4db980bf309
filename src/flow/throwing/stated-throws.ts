import ts from 'typescript';
import { isOwnCode, isPlatformCode } from '../../compiler/files/packages.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { roughTypesOf } from '../../compiler/rough-types.js';
import { declarationOf, resolveAlias } from '../../compiler/symbols.js';
import type { Invocation } from '../../compiler/syntax/calls.js';
import { tagsOn } from '../../compiler/syntax/comments.js';
import { isThenable, typeOf } from '../../compiler/types.js';
import { errorOfClass, knownThrowOf, type ErrorValue } from '../../taxonomy/errors.js';
import { parsesConstant } from './harmless-calls.js';
import type { Thrown } from './throw-sites.js';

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
      .map((symbol) => resolveAlias(project, symbol))
      .filter((symbol) => symbol.declarations?.length);
    const unnamed: ErrorValue = {
      name: 'an error',
      symbol: undefined,
      classification: undefined,
      origin: declaration,
      isExact: false,
    };
    return classes.length > 0 ? classes.map((symbol) => errorOfClass(project, symbol, declaration)) : [unnamed];
  });
});

/** What a call throws by the tables and by its documentation, without looking into its code. */
export const statedThrows = cachedInProject((project: Project, call: Invocation): Thrown[] => {
  const givesPromise = (): boolean =>
    (roughTypesOf(project, call) ?? [typeOf(project, call)]).some((type) => isThenable(project, type));
  const known = knownThrowOf(project, call);
  if (known) {
    if (known.isParser && parsesConstant(project, call)) return [];
    return [{ error: known.error, source: call, isOwn: false, isRejection: givesPromise(), distance: 0 }];
  }
  const source = declarationOf(project, call.expression);
  if (!source) return [];
  const isOwn = isOwnCode(project, source);
  return documentedErrors(project, source).map((error) => ({
    error,
    source,
    isOwn,
    isRejection: givesPromise(),
    distance: 0,
  }));
});
