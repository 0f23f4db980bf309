import { functionName } from '../compiler/syntax/functions.js';
import { nameOf } from '../compiler/syntax/nodes.js';
import { CALL_VERDICT, THROW_VERDICT } from '../faults/throws/verdict.js';
import { typeLackingResultVersion, type ThrowingCall } from '../faults/throws/wrapper-calls.js';
import type { ThrowSite } from '../flow/throwing/throw-sites.js';
import { tagClass } from '../rewrite/suggestions/tags.js';
import { describeClassification, howToCorrect } from '../taxonomy/classification.js';
import type { ClassifiedError } from '../taxonomy/errors.js';
import { createRule } from './support/create-rule.js';
import { planRewrites, reportMistypedKinds, THROW_MESSAGES } from './support/throw-reports.js';
import { headOf, headOfThrow, visitErrorFlow } from './support/visitors.js';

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
      expected: '`{{name}}` is {{classification}}. Return it in a Result, or {{correction}}.',
      wrapperCall:
        '`{{callee}}` throws `{{name}}`, which is {{classification}}. Call `{{resultVersion}}`, and check its Result.',
      interfaceCall:
        '`{{callee}}` throws `{{name}}`, which is {{classification}}. Add `{{resultVersion}}` to `{{type}}` and check its ' +
        'Result, or run `error-policy migrate` to convert `{{callee}}` there and in each implementation.',
      tagAsBug: 'Tag `{{name}}` as a bug.',
    },
  },
  create(context, file) {
    const { project } = file;
    const found = new Map<ThrowSite, ClassifiedError>();
    const calls: ThrowingCall[] = [];
    return {
      ...visitErrorFlow(file, {
        onThrow(site) {
          const error = file.faultOf(site, THROW_VERDICT, 'no-throw-expected');
          if (error) found.set(site, error);
        },
        onCall(call) {
          const fault = file.faultOf(call, CALL_VERDICT, 'no-throw-expected');
          if (fault) calls.push(fault);
        },
      }),
      'Program:exit'() {
        reportMistypedKinds(context, file, 'no-throw-expected');
        const sites = [...found.keys(), ...calls];
        const rewritesOf = planRewrites(file, sites, sites);
        for (const [site, error] of found) {
          const { name, classification } = error;
          const { fix, offers } = rewritesOf(site);
          context.report({
            loc: file.locate(site.node, headOfThrow(site)),
            messageId: 'expected',
            data: {
              name,
              classification: describeClassification(classification),
              correction: howToCorrect(classification),
            },
            fix,
            suggest: file.suggest(site.node, () => [
              ...offers(),
              ['tagAsBug', tagClass(project, error, 'bug', site.node), { name }],
            ]),
          });
        }
        for (const call of calls) {
          const { node, wrapper, error } = call;
          const { fix, offers } = rewritesOf(call);
          const type = typeLackingResultVersion(project, call);
          context.report({
            loc: file.locate(node, headOf(node)),
            messageId: type === undefined ? 'wrapperCall' : 'interfaceCall',
            data: {
              callee: nameOf(node.expression),
              name: error.name,
              classification: describeClassification(error.classification),
              resultVersion: functionName(wrapper.resultVersion),
              type,
            },
            fix,
            suggest: file.suggest(node, offers),
          });
        }
      },
    };
  },
});
