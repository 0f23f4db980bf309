import ts from 'typescript';
import { cachedInProject, type Project } from '../compiler/project.js';
import { constructorOf, declaredName } from '../compiler/symbols.js';
import { tagsOn } from '../compiler/syntax/comments.js';
import { findOwn } from '../compiler/syntax/traversal.js';
import { lineageOf } from '../compiler/types.js';
import { ERROR_KINDS, isErrorKind, type ErrorKind } from '../policy/policy.js';
import type { Classification } from './classification.js';
import { apiOfSymbol, entryFor } from './frameworks/lookup.js';
import { kindOfName } from './names.js';
import { matchesSpecifier } from './specifiers.js';
import { builtInClassification } from './statuses.js';

export const KIND_TAG = 'errorKind';

/** The word that an `@errorKind` tag gives as the kind. Prose may follow it. */
export function kindWordOf(tagText: string): string {
  return /^\S*?(?=[.,;:]?(\s|$))/.exec(tagText)?.[0] ?? '';
}

const kindInPolicy = cachedInProject((project: Project, symbol: ts.Symbol): ErrorKind | undefined => {
  const matching = ERROR_KINDS.flatMap((kind) =>
    (project.policy.errors?.[kind] ?? [])
      .filter((specifier) => matchesSpecifier(project, symbol, specifier))
      .map((specifier) => ({ kind, isBareName: typeof specifier === 'string' })),
  );
  return (matching.find(({ isBareName }) => !isBareName) ?? matching[0])?.kind;
});

const taggedWord = cachedInProject((_project: Project, symbol: ts.Symbol): string | undefined => {
  const [tag] = (symbol.declarations ?? []).flatMap((declaration) => tagsOn(declaration, KIND_TAG));
  return tag && kindWordOf(tag.text);
});

/** The arguments that a class passes to its base: those of its `super` call, or its own if it has no constructor. */
function argumentsForBase(
  symbol: ts.Symbol,
  given: readonly ts.Expression[] | undefined,
): readonly ts.Expression[] | undefined {
  const declaration = symbol.declarations?.find(ts.isClassLike);
  if (!declaration?.members.some(ts.isConstructorDeclaration)) return given;
  const body = constructorOf(declaration)?.body;
  const calls = body ? findOwn(body, ts.isCallExpression) : [];
  return calls.find((call) => call.expression.kind === ts.SyntaxKind.SuperKeyword)?.arguments;
}

function inferredClassification(lineage: readonly ts.Symbol[]): Classification | undefined {
  for (const [index, member] of lineage.entries()) {
    const name = declaredName(member);
    const kind = kindOfName(name);
    if (kind) return { kind, origin: 'name', reason: index === 0 ? 'by its name' : `by the name of \`${name}\`` };
  }
  return undefined;
}

/**
 * The kind of a class: that of the nearest class in its lineage that has a stated one, or else what a name suggests.
 * @param constructedWith The constructor's arguments, where they are known. An HTTP error's status is among them.
 */
export function classifyClass(
  project: Project,
  symbol: ts.Symbol,
  constructedWith?: readonly ts.Expression[],
): Classification | undefined {
  const lineage = lineageOf(project, symbol);
  let given = constructedWith;
  for (const member of lineage) {
    const base = member === symbol ? undefined : `\`${declaredName(member)}\``;
    const configured = kindInPolicy(project, member);
    if (configured) return { kind: configured, origin: 'policy', reason: `by the policy${base ? ` on ${base}` : ''}` };

    const tagged = taggedWord(project, member);
    // A mistyped tag means that the author disagrees with whatever would be concluded without it.
    if (tagged !== undefined && !isErrorKind(tagged)) return undefined;
    if (tagged) return { kind: tagged, origin: 'tag', reason: base ? `by the tag on ${base}` : 'by its tag' };

    const api = apiOfSymbol(project, member);
    const source = entryFor(api, (framework) => framework.errors);
    const known =
      api && source !== undefined ? builtInClassification(project, api.framework, source, given) : undefined;
    if (known) return known;
    if (source !== undefined) break;
    given = argumentsForBase(member, given);
  }
  return project.policy.infer === false ? undefined : inferredClassification(lineage);
}
