import { expectedErrorAt, isAvoidableThrow } from '../faults/throws/by-kind.js';
import { isRethrow } from '../flow/catching/handlers.js';
import { wrapperAround } from '../flow/results/wrappers.js';
import type { ThrowSite } from '../flow/throwing/throw-sites.js';
import { createRule } from './support/create-rule.js';
import { planRewrites, reportMistypedKinds, THROW_MESSAGES } from './support/throw-reports.js';
import { headOfThrow, visitErrorFlow } from './support/visitors.js';

export default createRule({
  name: 'no-throw',
  meta: {
    type: 'suggestion',
    docs: { description: 'Disallow every throw and rejection, but for assertions and signals' },
    fixable: 'code',
    hasSuggestions: true,
    schema: [],
    messages: {
      ...THROW_MESSAGES,
      thrown:
        'This policy allows no throws. Return the failure in a Result, or check for a bug with an assertion function.',
    },
  },
  create(context, file) {
    const { project } = file;
    const sites: ThrowSite[] = [];
    return {
      ...visitErrorFlow(file, {
        onThrow(site) {
          if (isAvoidableThrow(project, site)) sites.push(site);
        },
      }),
      'Program:exit'() {
        reportMistypedKinds(context, file, 'no-throw');
        const made = sites.filter(
          ({ node, value }) => value && !isRethrow(project, value) && !wrapperAround(project, node),
        );
        // `--fix` never converts the throw of a bug or an outage. For those, the same rewrite is a suggestion.
        const rewritesOf = planRewrites(
          file,
          made,
          made.filter((site) => expectedErrorAt(project, site)),
        );
        for (const site of sites) {
          const { fix, offers } = rewritesOf(site);
          context.report({
            loc: file.locate(site.node, headOfThrow(site)),
            messageId: 'thrown',
            fix,
            suggest: file.suggest(site.node, offers),
          });
        }
      },
    };
  },
});
