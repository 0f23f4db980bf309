import type { TSESLint } from '@typescript-eslint/utils';
import type ts from 'typescript';
import { tagsInComment } from '../../compiler/syntax/comments.js';
import { nameOf } from '../../compiler/syntax/nodes.js';
import { KIND_TAG_VERDICT } from '../../faults/throws/verdict.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import { ERROR_KINDS } from '../../policy/policy.js';
import { nearestChoice } from '../../policy/validate.js';
import { fixesFor } from '../../rewrite/file-fixes.js';
import type { Site } from '../../rewrite/plan/points.js';
import type { Scope } from '../../rewrite/plan/scope.js';
import { PROVED_FIX, SPLITTING } from '../../rewrite/plan/strategies.js';
import type { Reason } from '../../rewrite/refusal.js';
import { isSplitDeferred, waitsForCallees } from '../../rewrite/split-order.js';
import { conversionsFor, type Conversion } from '../../rewrite/suggestions/conversion.js';
import { splittingsFor, type Splitting } from '../../rewrite/suggestions/splitting.js';
import type { Edit } from '../../rewrite/text/edits.js';
import { KIND_TAG, kindWordOf } from '../../taxonomy/classes.js';
import type { LintedFile, Offer } from './linted-file.js';

/** The messages of the two rules that convert throws. */
export const THROW_MESSAGES = {
  convert: 'Return it in a Result. {{effect}}',
  split: '{{action}}',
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
      const nearest = nearestChoice(word, ERROR_KINDS);
      const end = tag.textPosition + word.length;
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
  offers: () => Offer<'convert' | 'split'>[];
}

function isThrow(site: Site): site is ThrowSite {
  return 'value' in site;
}

/** The fixes that are proved in place. Under `autofix: 'split'`, the splits and moves follow once none of those is left. */
function fixesOf(
  file: LintedFile,
  sites: readonly Site[],
  whySignatureStays: Scope['whySignatureStays'],
): Map<ts.Node, Edit | undefined> {
  const { project } = file;
  const proved = fixesFor(project, { strategy: PROVED_FIX, whySignatureStays }, sites.filter(isThrow));
  if (proved.size > 0 || project.policy.autofix !== 'split') return proved;
  const ready = sites.filter((site) => !waitsForCallees(project, site));
  const scope: Scope = {
    strategy: SPLITTING,
    whySignatureStays,
    isSplitDeferred: (fn) => isSplitDeferred(project, fn),
  };
  return fixesFor(project, scope, ready);
}

/**
 * Plans a file's throws and wrapper calls together, and gives each its fix or, failing that, its suggestion.
 * @param fixable Those of the sites that `--fix` may rewrite.
 */
export function planRewrites(
  file: LintedFile,
  sites: readonly Site[],
  fixable: readonly Site[],
): (site: Site) => Rewrites {
  const { project } = file;
  const isInTemplate = (declaration: ts.NamedDeclaration): Reason | undefined => {
    const name = nameOf(declaration.name);
    if (name === undefined || !file.isEmbedded(declaration)) return undefined;
    const count = (text: string): number => text.split(name).length;
    return count(file.text) > count(declaration.getSourceFile().text) ? { id: 'used-by-template' } : undefined;
  };
  const isEnabled = ({ node }: Site): boolean => !file.isThrowDisabled(node);
  const fixes = fixesOf(file, file.wantedEdits === 'none' ? [] : fixable.filter(isEnabled), isInTemplate);
  const unfixed = sites.filter(({ node }) => !fixes.has(node));
  let conversions: Map<ts.Node, Conversion> | undefined;
  let splittings: Map<ts.Node, Splitting> | undefined;
  return ({ node }) => ({
    fix: file.fix(node, fixes.get(node)) ?? null,
    offers() {
      const converted = (conversions ??= conversionsFor(project, unfixed.filter(isThrow), isInTemplate));
      splittings ??= splittingsFor(
        project,
        unfixed.filter((site) => !converted.has(site.node) && isEnabled(site)),
        isInTemplate,
      );
      const conversion = converted.get(node);
      const splitting = splittings.get(node);
      return [
        ['convert', conversion?.edit, { effect: conversion?.effect ?? '' }],
        ['split', splitting?.edit, { action: splitting?.action ?? '' }],
      ];
    },
  });
}
