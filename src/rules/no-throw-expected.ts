import { expectedErrorAt } from '../faults/throws/by-kind.js';
import { jumpOf } from '../faults/throws/control-flow.js';
import type { ThrowSite } from '../flow/throwing/throw-sites.js';
import { tagClass } from '../rewrite/suggestions/tags.js';
import type { ErrorValue } from '../taxonomy/errors.js';
import { describeVerdict, howToCorrect, type Verdict } from '../taxonomy/verdict.js';
import { createRule } from './support/create-rule.js';
import { planRewrites, reportMistypedKinds, THROW_MESSAGES } from './support/throw-reports.js';
import { headOfThrow, visitErrorFlow } from './support/visitors.js';

export default createRule({
  name: 'no-throw-expected',
  meta: {
    type: 'suggestion',
    docs: { description: 'Require an expected failure to be returned in a Result, and not thrown' },
    fixable: 'code',
    hasSuggestions: true,
    schema: [],
    messages: {
      ...THROW_MESSAGES,
      expected: '`{{name}}` is {{verdict}}. Return it in a Result, or {{correction}}.',
      tagAsBug: 'Tag `{{name}}` as a bug.',
    },
  },
  create(context, file) {
    const { project } = file;
    const found = new Map<ThrowSite, ErrorValue & { verdict: Verdict }>();
    return {
      ...visitErrorFlow(file, {
        onThrow(site) {
          const error = expectedErrorAt(project, site);
          if (error && !(file.isOn('no-throw-for-control-flow') && jumpOf(project, site.node))) found.set(site, error);
        },
      }),
      'Program:exit'() {
        reportMistypedKinds(context);
        if (file.isOn('no-throw')) return;
        const sites = [...found.keys()];
        const rewritesOf = planRewrites(file, sites, sites);
        for (const [site, error] of found) {
          const { name, verdict } = error;
          const { fix, offers } = rewritesOf(site);
          context.report({
            loc: file.locate(site.node, headOfThrow(site)),
            messageId: 'expected',
            data: { name, verdict: describeVerdict(verdict), correction: howToCorrect(verdict) },
            fix,
            suggest: file.suggest(site.node, [
              ...offers,
              ['tagAsBug', tagClass(project, error, 'bug', site.node), { name }],
            ]),
          });
        }
      },
    };
  },
});
