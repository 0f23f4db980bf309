import type ts from 'typescript';
import { Instance } from '../compiler/instances.js';
import { cachedInProject, type Project } from '../compiler/project.js';
import type { Operand } from '../compiler/static-values.js';
import { declaredName } from '../compiler/symbols.js';
import { tagsOn } from '../compiler/syntax/comments.js';
import { ERROR_KINDS, isErrorKind, type ErrorKind, type Specifier } from '../policy/policy.js';
import type { Classification } from './classification.js';
import { apiOfSymbol, entryFor } from './frameworks/lookup.js';
import { codesCarriedBy, spellingOf, type ErrorCode } from './own-errors/carried.js';
import { inferredClassification } from './own-errors/inference.js';
import { matchesSpecifier } from './specifiers.js';
import { builtInClassification, builtInStatus } from './statuses.js';

export const KIND_TAG = 'errorKind';

/** The word that an `@errorKind` tag gives as the kind. Prose may follow it. */
export function kindWordOf(tagText: string): string {
  return /^\S*?(?=[.,;:]?(\s|$))/.exec(tagText)?.[0] ?? '';
}

/** The policy's entries for a class, the most specific first. */
const entriesInPolicy = cachedInProject((project: Project, symbol: ts.Symbol) => {
  const rank = (specifier: Specifier): number =>
    typeof specifier === 'string' ? 2 : specifier.code === undefined ? 1 : 0;
  return ERROR_KINDS.flatMap((kind) => (project.policy.errors?.[kind] ?? []).map((specifier) => ({ kind, specifier })))
    .filter(({ specifier }) => matchesSpecifier(project, symbol, specifier))
    .sort((a, b) => rank(a.specifier) - rank(b.specifier))
    .map(({ kind, specifier }) => ({ kind, codes: typeof specifier === 'string' ? undefined : specifier.code }));
});

function kindInPolicy(
  project: Project,
  symbol: ts.Symbol,
  codes: readonly ErrorCode[],
): { kind: ErrorKind; code?: string } | undefined {
  for (const { kind, codes: wanted } of entriesInPolicy(project, symbol)) {
    if (wanted === undefined) return { kind };
    const listed = [wanted].flat().map(String);
    const code = codes.find(
      ({ value, name }) => listed.includes(String(value)) || (name !== undefined && listed.includes(name)),
    );
    if (code) return { kind, code: spellingOf(code) };
  }
  return undefined;
}

const taggedWord = cachedInProject((_project: Project, symbol: ts.Symbol): string | undefined => {
  const [tag] = (symbol.declarations ?? []).flatMap((declaration) => tagsOn(declaration, KIND_TAG));
  return tag && kindWordOf(tag.text);
});

/** An error's codes: those in the fields of the project's classes, and the one passed to a library's base class. */
function codesOf(project: Project, instance: Instance): ErrorCode[] {
  const builtIn = instance.layers.map(({ symbol, frame }) =>
    builtInStatus(
      project,
      entryFor(apiOfSymbol(project, symbol), ({ errors }) => errors),
      frame.given,
    ),
  );
  return [
    ...codesCarriedBy(instance),
    ...builtIn.filter((value) => typeof value === 'string').map((value) => ({ value })),
  ];
}

/**
 * The kind of an error: that of its nearest class or base class with a declared kind, or else an inferred kind.
 * @param given The constructor's arguments, where they are known. A status or a code may be among them.
 * @param statusPut A status that is assigned to the error after construction.
 */
export function classifyError(
  project: Project,
  symbol: ts.Symbol,
  given: readonly Operand[] | undefined,
  statusPut?: number,
): Classification | undefined {
  const instance = new Instance(project, symbol, given);
  const codes = codesOf(project, instance);
  for (const { symbol: member, frame } of instance.layers) {
    const base = member === symbol ? undefined : `\`${declaredName(member)}\``;
    const configured = kindInPolicy(project, member, codes);
    const subject = configured?.code === undefined ? base : `the code ${configured.code}`;
    if (configured)
      return { ...configured, origin: 'policy', reason: `by the policy${subject ? ` on ${subject}` : ''}` };

    const tagged = taggedWord(project, member);
    // Even a mistyped tag shows that the author wants to override inference.
    if (tagged !== undefined && !isErrorKind(tagged)) return undefined;
    if (tagged) return { kind: tagged, origin: 'tag', reason: base ? `by the tag on ${base}` : 'by its tag' };

    const api = apiOfSymbol(project, member);
    const source = entryFor(api, (framework) => framework.errors);
    const known =
      api && source !== undefined ? builtInClassification(project, api.framework, source, frame.given) : undefined;
    if (known) return known;
    if (source !== undefined) break;
  }
  return project.policy.infer === false ? undefined : inferredClassification(project, instance, codes, statusPut);
}

/** The kind that all instances of a class have, whatever the constructor's arguments. */
export const classifyClass = cachedInProject((project: Project, symbol: ts.Symbol) =>
  classifyError(project, symbol, undefined),
);
