import type { TSESLint } from '@typescript-eslint/utils';
import type ts from 'typescript';
import { tagsInComment } from '../../compiler/syntax/comments.js';
import { nameOf } from '../../compiler/syntax/nodes.js';
import { KIND_TAG_VERDICT } from '../../faults/throws/verdict.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import { ERROR_KINDS } from '../../policy/policy.js';
import { nearestChoice } from '../../policy/validate.js';
import { fixesFor } from '../../rewrite/file-fixes.js';
import type { Reason } from '../../rewrite/refusal.js';
import { conversionsFor, type Conversion } from '../../rewrite/suggestions/conversion.js';
import { KIND_TAG, kindWordOf } from '../../taxonomy/classes.js';
import { audience } from './audience.js';
import type { LintedFile, Offer } from './linted-file.js';

/** The messages of the two rules that convert throws. */
export const THROW_MESSAGES = {
  convert: 'Return it in a Result. {{care}}',
  unknownKind: '"{{word}}" is no kind of error. Did you mean "{{nearest}}"? The kinds are: {{kinds}}.',
  correctKind: 'Change it to "{{nearest}}".',
};

type Context = TSESLint.RuleContext<keyof typeof THROW_MESSAGES, readonly unknown[]>;

/** Reports each `@errorKind` tag that names no kind. */
export function reportMistypedKinds(
  context: Pick<Context, 'report' | 'sourceCode'>,
  file: LintedFile,
  rule: keyof typeof KIND_TAG_VERDICT,
): void {
  const { sourceCode } = context;
  for (const { range } of sourceCode.text.includes(`@${KIND_TAG}`) ? sourceCode.getAllComments() : []) {
    for (const tag of tagsInComment(sourceCode.text.slice(...range), range[0], KIND_TAG)) {
      const word = kindWordOf(tag.text);
      if (!file.faultOf(word, KIND_TAG_VERDICT, rule)) continue;
      const [nearest, end] = [nearestChoice(word, ERROR_KINDS), tag.textPosition + word.length];
      context.report({
        loc: { start: sourceCode.getLocFromIndex(tag.position), end: sourceCode.getLocFromIndex(end) },
        messageId: 'unknownKind',
        data: { word, nearest, kinds: ERROR_KINDS.join(', ') },
        suggest:
          word === '' || !file.mayBeEdited
            ? []
            : [
                {
                  messageId: 'correctKind',
                  data: { nearest },
                  fix: (fixer) => fixer.replaceTextRange([tag.textPosition, end], nearest),
                },
              ],
      });
    }
  }
}

export interface Rewrites {
  fix: TSESLint.ReportFixFunction | null;
  offers: () => Offer<'convert'>[];
}

/**
 * Plans a file's throws together, and gives each its fix or, failing that, its suggestion.
 * @param fixable Those of the sites that `--fix` may convert.
 */
export function planRewrites(
  file: LintedFile,
  sites: readonly ThrowSite[],
  fixable: readonly ThrowSite[],
): (site: ThrowSite) => Rewrites {
  const isInTemplate = (declaration: ts.NamedDeclaration): Reason | undefined => {
    const name = nameOf(declaration.name);
    if (name === undefined || !file.isEmbedded(declaration)) return undefined;
    const count = (text: string): number => text.split(name).length;
    return count(file.text) > count(declaration.getSourceFile().text) ? { id: 'used-by-template' } : undefined;
  };
  const fixes = fixesFor(
    file.project,
    audience.getsFixes ? fixable.filter(({ node }) => !file.isThrowDisabled(node)) : [],
    isInTemplate,
  );
  const unfixed = sites.filter(({ node }) => !fixes.has(node));
  let conversions: Map<ts.Node, Conversion> | undefined;
  return ({ node }) => ({
    fix: file.fix(node, fixes.get(node)) ?? null,
    offers() {
      const conversion = (conversions ??= conversionsFor(file.project, unfixed, isInTemplate)).get(node);
      return [['convert', conversion?.edit, { care: conversion?.care ?? '' }]];
    },
  });
}
